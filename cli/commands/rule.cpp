#include "byparts/cli/derived.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::cli {

Command rule_command() {
    struct State {
        DerivationFlags flags;
        exact::RuleRequest request;
        std::optional<std::string> offset;
    };
    const auto state = std::make_shared<State>();
    Command command{
        "rule",
        "Derive the end weights of a trapezoid rule of any order",
        {"rule --order 6", "rule --order 20 --nonnegative -o rule.json", "rule --order 4 --offset 1/2",
         "rule --order 4 --pin 0=1/3"},
        {
            {"--order", "Q", "The error is O(h^Q)", &state->flags.order, true},
            {"--offset", "A", "The distance of the first node from the end; 1/2 gives a midpoint rule",
             &state->offset},
            {"--open", "", "Weight 0 at the end point", &state->request.open},
            {"--pin", "V=X", "Fix weight V, counted from 0", &state->flags.pins},
            {"--nonnegative", "", "No negative weight", &state->request.nonnegative},
            {"--objective", "NAME", "For spare weights: least-squares (default), max-min or minimax",
             &state->flags.objectives},
        }};
    state->flags.add_options(command.options);
    command.run = [state] {
        if (state->offset && state->flags.nodes)
            exact::fail("give --offset or --nodes, not both: an offset is the first node");
        if (state->offset) state->request.nodes = {number_argument(*state->offset, "--offset")};
        return state->flags.run(state->request);
    };
    return command;
}

}  // namespace byparts::cli
