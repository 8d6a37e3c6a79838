// Completions for the shells, from the definitions of the commands.
#include <array>

#include "byparts/cli/arguments.hpp"
#include "byparts/cli/catalogue.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/names.hpp"

namespace byparts::cli {
namespace {

/// What may follow the words of one command.
struct Completion {
    std::string path;
    std::vector<std::string> words;
};

/// Later commands come before the ones that they extend.
void add_completions(const Command& command, const std::string& path, std::vector<Completion>& all) {
    Completion own{path, {"--help", "--version"}};
    for (const Command& subcommand : command.subcommands) {
        add_completions(subcommand, path + subcommand.name + " ", all);
        own.words.push_back(subcommand.name);
    }
    bool takes_table = path == "tables show ";
    for (const Option& option : command.options) {
        takes_table = takes_table || option.name == "TABLE" || option.value == "TABLE";
        for (const std::string& name :
             option.name.starts_with('-') ? split_at_commas({option.name}) : std::vector<std::string>())
            own.words.push_back(name);
        if (std::holds_alternative<std::optional<bool>*>(option.target))
            own.words.push_back("--no-" + option.name.substr(2));
    }
    if (takes_table) own.words.emplace_back("$tables");
    all.push_back(std::move(own));
}

struct Shell {
    const char* head;
    const char* branch;
    const char* tail;
};

constexpr std::array<std::string_view, 3> shell_names{"bash", "zsh", "fish"};
constexpr std::array<Shell, 3> shells{{
    {"_byparts() {{\n    local tables='{}' offered\n    case \"${{COMP_WORDS[*]:1:COMP_CWORD-1}} \" in\n",
     "        '{}'*) offered=\"{}\" ;;\n",
     "    esac\n    local word=${COMP_WORDS[COMP_CWORD]}\n"
     "    mapfile -t COMPREPLY < <(compgen -W \"$offered\" -- \"$word\"; ((COMP_CWORD > 1)) && compgen -f -- "
     "\"$word\")\n}\n"
     "complete -o filenames -F _byparts byparts\n"},
    {"#compdef byparts\nlocal -a offered tables=({})\ncase \"${{words[2,CURRENT-1]}} \" in\n",
     "    '{}'*) offered=({}) ;;\n", "esac\ncompadd -a offered\n_files\n"},
    {"function __byparts_words\n    set -l tables {}\n    switch (string join ' ' -- (commandline -opc)[2..] "
     "'')\n",
     "        case '{}*'\n            printf '%s\\n' {}\n",
     "    end\nend\ncomplete -c byparts -a '(__byparts_words)'\n"},
}};

Exit print_completions(const std::string& name) {
    const Shell& shell = shells.at(exact::parse_name<std::size_t>(name, shell_names, "shell"));
    std::vector<Completion> all;
    add_completions(root_command(), "", all);
    std::vector<std::string> tables;
    for (const exact::Recipe& recipe : catalogue().recipes) tables.push_back(recipe.name);
    std::string text = fmt::format(fmt::runtime(shell.head), fmt::join(tables, " "));
    for (const Completion& one : all)
        text += fmt::format(fmt::runtime(shell.branch), one.path, fmt::join(one.words, " "));
    print(text + shell.tail);
    return Exit::done;
}

}  // namespace

Command completions_command() {
    const auto shell = std::make_shared<std::optional<std::string>>();
    return {"completions",
            "Print the completions for a shell",
            {"completions bash > ~/.local/share/bash-completion/completions/byparts"},
            {{"SHELL", "", "bash, zsh or fish", shell.get(), true}},
            [shell] { return print_completions(**shell); }};
}

}  // namespace byparts::cli
