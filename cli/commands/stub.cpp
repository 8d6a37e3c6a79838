#include "byparts/cli/command.hpp"
namespace byparts::cli {
Command integrate_command() { return {"integrate"}; }
Command study_command() { return {"study"}; }
}  // namespace byparts::cli
