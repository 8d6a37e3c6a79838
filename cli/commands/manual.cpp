// The manual page, from the definitions of the commands.
#include "byparts/cli/command.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::cli {
namespace {

std::string roff(std::string_view text) {
    std::string result = "\\&";
    for (const char c : text)
        result += c == '\\'                           ? "\\e"
                  : c == '-'                          ? "\\-"
                  : c == '\''                         ? "\\(aq"
                  : c == '^'                          ? "\\(ha"
                  : c == ',' && text.starts_with('-') ? ", "
                                                      : std::string(1, c);
    return result;
}

std::string manual_section(const Command& command, const std::string& path) {
    std::string text = command.run ? fmt::format(".SS {}\n{}.\n", roff(path), roff(command.summary)) : "";
    for (const Option& option : command.options)
        text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.{}\n", roff(option.name), roff(option.value),
                            roff(option.help), option.required ? " Required." : "");
    if (command.run) {
        text += ".PP\nExamples:\n.RS\n";
        for (const std::string& example : command.examples) text += roff("byparts " + example) + "\n.br\n";
        text += ".RE\n";
    }
    for (const Command& subcommand : command.subcommands)
        text += manual_section(subcommand, path + " " + subcommand.name);
    return text;
}

Exit print_manual() {
    const Command root = root_command();
    print(fmt::format(R"(.TH BYPARTS 1 "" "byparts {}" "User Commands"
.ad l
.nh
.SH NAME
byparts \- exact summation\-by\-parts operators and quadrature rules
.SH SYNOPSIS
.B byparts
.I COMMAND
.RI [ OPTIONS ]
.SH DESCRIPTION
{}
.SH COMMANDS
{}.SH EXIT STATUS
{}
.SH ENVIRONMENT
.TP
.B NO_COLOR
If it is set, reports have no colour.
.TP
.B COLUMNS
The width into which matrices must fit.
.SH SEE ALSO
The tutorials and the reference, in share/doc/byparts under the prefix of the installation.
)",
                      BYPARTS_VERSION, roff(root.summary), manual_section(root, root.name),
                      roff(exit_meanings)));
    return Exit::done;
}

}  // namespace

Command manual_command() {
    return {"manual", "Print the manual page", {"manual | man -l -"}, {}, print_manual};
}

}  // namespace byparts::cli
