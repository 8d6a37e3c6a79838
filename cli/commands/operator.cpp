#include "byparts/cli/derived.hpp"

namespace byparts::cli {

Command operator_command() {
    struct State {
        DerivationFlags flags;
        exact::OperatorRequest request;
        std::optional<std::string> shape;
        std::optional<std::string> max_radius;
    };
    const auto state = std::make_shared<State>();
    Command command{
        "operator",
        "Derive a summation-by-parts first derivative, or its norm",
        {"operator --order 6 --pin 'Q[0][5]=0'", "operator --order 8 --width 12 --max-radius 2.3 -o op.json",
         "operator --order 40 --norm-only", "operator --order 4 --norm full --family"},
        {
            {"--order", "2S", "The order of the central interior stencil", &state->flags.order, true},
            {"--norm", "SHAPE", "diagonal (default), full or restricted-full", &state->shape},
            {"--boundary-order", "T", "By default S for a diagonal norm, and 2S-1 for the others",
             &state->request.boundary_order},
            {"--pin", "ENTRY=X", "Fix an entry such as Q[0][5] or H[0][2], counted from 0",
             &state->flags.pins},
            {"--objective", "NAME",
             "For Q: error (default), bandwidth or radius. For a diagonal H: max-min (default), "
             "least-squares or minimax",
             &state->flags.objectives},
            {"--max-radius", "RHO", "The least boundary error with an operator norm of at most RHO",
             &state->max_radius},
            {"--norm-only", "", "Derive H, and skip Q", &state->request.norm_only},
        }};
    state->flags.add_options(command.options);
    command.run = [state] {
        if (state->shape) state->request.shape = exact::parse_norm_shape(*state->shape);
        if (state->max_radius)
            state->request.max_radius = number_argument(*state->max_radius, "--max-radius");
        return state->flags.run(state->request);
    };
    return command;
}

}  // namespace byparts::cli
