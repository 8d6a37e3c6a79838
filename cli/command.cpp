#include "byparts/cli/command.hpp"

#include <cstring>

#include "byparts/cli/terminal.hpp"
#include "byparts/core/error.hpp"
#include "byparts/samples.hpp"

namespace byparts::cli {

Command root_command() {
    return {
        "byparts",
        "Derives, certifies and emits summation-by-parts operators and end-corrected trapezoid rules, "
        "exactly.",
        {"rule --order 6", "verify diag-3-6", "audit src", "emit diag-3-6 --to fortran", "verify --help"},
        {},
        {},
        {rule_command(), operator_command(), verify_command(), audit_command(), emit_command(),
         tables_command(), integrate_command(), study_command(), manual_command(), completions_command()}};
}

Exit guarded(const std::function<Exit()>& work) {
    try {
        return work();
    } catch (const exact::InputError& error) {
        tell(error.what());
    } catch (const Error& error) {
        tell(std::strchr(error.what(), ' ') + 1);  // past its own "byparts:"
    } catch (const std::bad_alloc&) {
        tell("out of memory");
    } catch (const std::exception& error) {
        tell(std::string("internal error, so nothing is decided: ") + error.what());
        return Exit::undecided;
    }
    return Exit::bad_input;
}

}  // namespace byparts::cli
