// A command as plain data, so that the argument parser is compiled in one file only.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace byparts::cli {

enum class Exit { done = 0, no = 1, bad_input = 2, undecided = 3 };

struct Option {
    std::string name;   ///< Without dashes, it is positional.
    std::string value;  ///< What the help calls its value.
    std::string help;
    std::variant<bool*, std::optional<bool>*, std::optional<int>*, std::optional<std::string>*,
                 std::vector<std::string>*>
        target;
    bool required = false;
};

struct Command {
    std::string name;
    std::string summary;
    std::vector<std::string> examples;
    std::vector<Option> options;  ///< They point into state that `run` keeps alive.
    std::function<Exit()> run;
    std::vector<Command> subcommands;
};

inline constexpr const char* exit_meanings =
    "0 done; 1 refuted, impossible or out of date; 2 bad usage or input; 3 undecided.";

/// All commands, with fresh state.
Command root_command();

/// Runs `work`, tells what it throws, and gives the exit for that.
Exit guarded(const std::function<Exit()>& work);

Command rule_command();
Command operator_command();
Command verify_command();
Command audit_command();
Command emit_command();
Command tables_command();
Command integrate_command();
Command study_command();
Command manual_command();
Command completions_command();

}  // namespace byparts::cli
