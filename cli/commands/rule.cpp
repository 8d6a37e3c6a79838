#include "byparts/cli/derived.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::cli {

Command rule_command() {
    struct State {
        DerivationFlags flags;
        exact::RuleRequest request;
        std::optional<std::string> offset;
        std::optional<std::string> singularity;
    };
    const auto state = std::make_shared<State>();
    Command command{
        "rule",
        "Derive the end weights of a trapezoid rule of any order",
        {"rule --order 6", "rule --order 20 --nonnegative -o rule.json", "rule --order 4 --offset 1/2",
         "rule --order 4 --pin 0=1/3", "rule --order 16 --hybrid --singularity log"},
        {
            {"--order", "Q", "The error is O(h^Q)", &state->flags.order, true},
            {"--offset", "A", "The distance of the first node from the end; 1/2 gives a midpoint rule",
             &state->offset},
            {"--open", "", "Weight 0 at the end point", &state->request.open},
            {"--pin", "V=X", "Fix weight V, counted from 0", &state->flags.pins},
            {"--nonnegative", "", "No negative weight", &state->request.nonnegative},
            {"--hybrid", "", "Choose the nodes too: the fewest, with positive weights",
             &state->request.hybrid},
            {"--singularity", "log|G", "For integrands with a factor log x or x^G at this end",
             &state->singularity},
            {"--two-sided", "", "The singular point lies inside, or on a closed curve",
             &state->request.two_sided},
            {"--digits", "N", "Of irrational entries, each one proved; 40 by default",
             &state->request.digits},
            {"--objective", "NAME", "For spare weights: least-squares (default), max-min or minimax",
             &state->flags.objectives},
        }};
    state->flags.add_options(command.options);
    command.run = [state] {
        if (state->offset && state->flags.nodes)
            exact::fail("give --offset or --nodes, not both: an offset is the first node");
        if (state->offset) state->request.nodes = {number_argument(*state->offset, "--offset")};
        if (state->singularity) state->request.singularity = exact::parse_singularity(*state->singularity);
        return state->flags.run(state->request);
    };
    return command;
}

}  // namespace byparts::cli
