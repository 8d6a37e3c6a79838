#include "byparts/cli/catalogue.hpp"
#include "byparts/cli/derived.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::cli {

namespace {

/// Only an exact table can be shared, so a rounded one gives way to its repair.
Exit share(const std::string& argument, exact::OperatorRequest& request) {
    const exact::Report report = exact::verify(load_table(argument), {std::nullopt, false});
    request.with_name = exact::one_line(argument);
    if (report.verdict > exact::Verdict::rounded) {
        tell(fmt::format("{} is {}, so its norm is not shared; `byparts verify` says more", request.with_name,
                         to_string(report.verdict)));
        return report.verdict == exact::Verdict::refuted ? Exit::no : Exit::undecided;
    }
    if (!report.repair) exact::fail("{} is an impossibility, which has no norm", request.with_name);
    if (report.verdict == exact::Verdict::rounded)
        tell(
            fmt::format("{} is rounded, so the norm is that of the exact table that `verify --repair` writes",
                        request.with_name));
    request.with = report.repair;
    return Exit::done;
}

}  // namespace

Command operator_command() {
    struct State {
        DerivationFlags flags;
        exact::OperatorRequest request;
        std::optional<std::string> shape;
        std::optional<std::string> max_radius;
        std::optional<std::string> kind;
        std::optional<std::string> with;
        std::optional<std::string> dual_grid;
    };
    const auto state = std::make_shared<State>();
    Command command{
        "operator",
        "Derive a summation-by-parts operator, or its norm",
        {"operator --order 6 --pin 'Q[0][5]=0'", "operator --order 8 --width 12 --max-radius 2.3 -o op.json",
         "operator --order 40 --norm-only", "operator --order 4 --norm full --family",
         "operator --order 8 --free-nodes", "operator --kind upwind --order 7",
         "operator --kind variable-second-derivative --order 6 --with optimised-6"},
        {
            {"--order", "P", "The order of the interior stencil", &state->flags.order, true},
            {"--kind", "K",
             "first-derivative (default), upwind, second-derivative, variable-second-derivative, staggered, "
             "dissipation or interpolation",
             &state->kind},
            {"--with", "TABLE", "Share the norm and nodes of this first derivative", &state->with},
            {"--dual-grid", "SORT", "Of a staggered pair: with-ends (default), or centres alone",
             &state->dual_grid},
            {"--norm", "SHAPE", "diagonal (default), full or restricted-full", &state->shape},
            {"--boundary-order", "T", "By default P/2 for a diagonal norm, and P-1 for the others",
             &state->request.boundary_order},
            {"--pin", "ENTRY=X", "Fix an entry such as Q[0][5] or H[0][2], counted from 0",
             &state->flags.pins},
            {"--objective", "NAME",
             "For Q: error (default), bandwidth or radius. For a diagonal H: max-min (default), "
             "least-squares or minimax",
             &state->flags.objectives},
            {"--max-radius", "RHO", "The least error with an operator norm of at most RHO",
             &state->max_radius},
            {"--free-nodes", "",
             "Move the first nodes too, for the least wave error; RHO is then for the mean spacing",
             &state->request.free_nodes},
            {"--norm-only", "", "Derive H, and skip Q", &state->request.norm_only},
        }};
    state->flags.add_options(command.options);
    command.run = [state] {
        if (state->shape) state->request.shape = exact::parse_norm_shape(*state->shape);
        if (state->max_radius)
            state->request.max_radius = number_argument(*state->max_radius, "--max-radius");
        if (state->kind) state->request.kind = exact::parse_kind(*state->kind);
        if (state->request.kind == exact::Kind::norm) {
            state->request.kind = exact::Kind::first_derivative;
            state->request.norm_only = true;
        }
        if (state->dual_grid && state->request.kind != exact::Kind::staggered)
            exact::fail("--dual-grid is for kind staggered");
        if (state->dual_grid) set_dual_grid(state->request, *state->dual_grid);
        if (const Exit refusal = state->with ? share(*state->with, state->request) : Exit::done;
            refusal != Exit::done)
            return refusal;
        return state->flags.run(state->request);
    };
    return command;
}

}  // namespace byparts::cli
