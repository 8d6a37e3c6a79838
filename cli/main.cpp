// Parses the arguments, and runs one command.
#include <CLI/CLI.hpp>

#include "byparts/cli/command.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/error.hpp"

namespace byparts::cli {
namespace {

constexpr const char* version = "byparts " BYPARTS_VERSION;

/// Base 10 only, so that a leading zero does not make an order octal.
const CLI::Validator decimal_integer(
    [](std::string& text) {
        const std::size_t first = text.starts_with('-') ? 1 : 0;
        if (text.size() == first || text.find_first_not_of("0123456789", first) != std::string::npos)
            return text + " is not a whole number";
        text.erase(first, std::min(text.find_first_not_of('0', first), text.size() - 1) - first);
        return text.size() > 10 || std::abs(std::stoll(text)) > std::numeric_limits<int>::max()
                   ? text + " is past the limit"
                   : std::string();
    },
    "");

/// CLI11 reads a value in square brackets as a list, but [V] is a column and [1].json a file. So while it
/// parses, every argument that ends in a bracket has this mark after it.
constexpr char shield = '\x1F';

std::string unshielded(std::string text) {
    if (text.ends_with(shield)) text.pop_back();
    return text;
}

/// In reverse, as CLI11 takes them.
std::vector<std::string> shielded_arguments(int argc, char** argv) {
    std::vector<std::string> arguments;
    for (int k = argc - 1; k > 0; --k) {
        std::string& argument = arguments.emplace_back(argv[k]);
        if (argument.ends_with(']') || argument.ends_with(shield)) argument += shield;
    }
    return arguments;
}

struct OptionAdder {
    CLI::App& app;
    const Option& option;

    CLI::Option* operator()(bool* flag) const { return app.add_flag(option.name, *flag, option.help); }

    CLI::Option* operator()(std::optional<bool>* flag) const {
        const auto set = [flag](std::int64_t count) { *flag = count > 0; };
        return app.add_flag_function(option.name + ",!--no-" + option.name.substr(2), set, option.help);
    }

    CLI::Option* operator()(std::optional<int>* number) const {
        const auto set = [number](const std::string& text) { *number = std::stoi(text); };
        return app.add_option_function<std::string>(option.name, set, option.help)
            ->transform(decimal_integer);
    }

    CLI::Option* operator()(std::optional<std::string>* text) const {
        return app.add_option_function<std::string>(
            option.name, [text](const std::string& value) { *text = unshielded(value); }, option.help);
    }

    CLI::Option* operator()(std::vector<std::string>* list) const {
        const auto set = [list](const std::vector<std::string>& values) {
            std::transform(values.begin(), values.end(), std::back_inserter(*list), unshielded);
        };
        return app.add_option_function<std::vector<std::string>>(option.name, set, option.help)
            ->allow_extra_args(!option.name.starts_with('-'));
    }
};

void declare(CLI::App& app, const Command& command, const Command*& chosen) {
    app.set_version_flag("--version", version);
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) footer += "\n  byparts " + example;
    app.footer(footer + "\n\nExit: " + exit_meanings);
    for (const Option& option : command.options)
        std::visit(OptionAdder{app, option}, option.target)
            ->type_name(option.value)
            ->required(option.required);
    for (const Command& subcommand : command.subcommands)
        declare(*app.add_subcommand(subcommand.name, subcommand.summary), subcommand, chosen);
    if (command.run) {
        app.callback([&] { chosen = &command; });
    } else {
        app.require_subcommand(0, 1);
    }
}

Exit run(int argc, char** argv) {
    const Command root = root_command();
    CLI::App app(root.summary, root.name);
    app.get_formatter()->column_width(34);
    const Command* chosen = nullptr;
    declare(app, root, chosen);
    try {
        app.parse(shielded_arguments(argc, argv));
    } catch (const CLI::Success& request) {
        std::ostringstream text;
        app.exit(request, text);
        print(text.str());
        return Exit::done;
    } catch (const CLI::ParseError& error) {
        std::string message = error.what();
        std::erase(message, shield);
        throw exact::InputError(message + " (see --help)");
    }
    if (chosen == nullptr) throw exact::InputError("a command is needed\n" + app.help());
    const ProgressDisplay progress;
    return chosen->run();
}

}  // namespace
}  // namespace byparts::cli

int main(int argc, char** argv) {
    byparts::cli::handle_signals();
    return static_cast<int>(byparts::cli::guarded([&] { return byparts::cli::run(argc, argv); }));
}
