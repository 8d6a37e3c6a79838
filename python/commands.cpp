// The commands, run in this process with keywords for their options; and the loading of tables.
#include <pybind11/stl.h>

#include <charconv>

#include "bindings.hpp"
#include "byparts/cli/arrays_text.hpp"
#include "byparts/cli/catalogue.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::python {
namespace {

using Words = std::vector<std::string>;
using exact::fail;

/// `--max-radius` is max_radius, `-o,--output` is output, and TABLE stays.
std::string keyword_of(const cli::Option& option) {
    std::string name = option.name.substr(option.name.starts_with('-') ? option.name.rfind("--") + 2 : 0);
    std::replace(name.begin(), name.end(), '-', '_');
    return name;
}

struct Setter {
    const cli::Option& option;
    const Words& words;

    [[nodiscard]] bool truth() const {
        if (words != Words{"True"} && words != Words{"False"})
            fail("{} is True or False", keyword_of(option));
        return words.front() == "True";
    }
    void operator()(bool* flag) const { *flag = truth(); }
    void operator()(std::optional<bool>* flag) const { *flag = truth(); }
    void operator()(Words* list) const { *list = words; }
    void operator()(std::optional<std::string>* text) const {
        *text = fmt::format("{}", fmt::join(words, ","));
    }
    void operator()(std::optional<int>* number) const {
        const std::string text = fmt::format("{}", fmt::join(words, ","));
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number->emplace());
        if (error != std::errc() || end != text.data() + text.size())
            fail("{}: {} is {}", option.name, text,
                 error == std::errc::result_out_of_range ? "past the limit" : "not a whole number");
    }
};

cli::Command command_with(const Words& path, std::map<std::string, Words> keywords) {
    cli::Command command = cli::root_command();
    for (const std::string& name : path) {
        const auto is_named = [&](const cli::Command& other) { return other.name == name; };
        const auto found = std::find_if(command.subcommands.begin(), command.subcommands.end(), is_named);
        if (found == command.subcommands.end()) fail("there is no command {}", name);
        command = cli::Command(*found);
    }
    Words known;
    for (const cli::Option& option : command.options) {
        const auto given = keywords.extract(known.emplace_back(keyword_of(option)));
        if (given) std::visit(Setter{option, given.mapped()}, option.target);
        if (option.required && (!given || given.mapped().empty())) fail("{} is required", option.name);
    }
    if (!keywords.empty())
        fail("{} has no option {}; it has {}", command.name, keywords.begin()->first, fmt::join(known, ", "));
    if (!command.run) fail("a command is needed");
    return command;
}

py::tuple run_command(const Words& path, std::map<std::string, Words> keywords, Files files) {
    struct Result {
        cli::Exit exit = cli::Exit::done;
        std::string printed;
        std::string report;
        Words told;
    };
    const auto result = std::make_shared<Result>();
    run_interruptibly(std::move(files), [result, command = command_with(path, std::move(keywords))] {
        cli::Capture capture;
        const cli::Exit exit = cli::guarded(command.run);
        *result = {exit, std::move(capture.printed), std::move(capture.report), std::move(capture.told)};
    });
    py::list told;
    for (const std::string& line : result->told) told.append(py::bytes(line));
    return py::make_tuple(static_cast<int>(result->exit), py::bytes(result->printed),
                          py::bytes(result->report), told);
}

template <class Make>
auto made_interruptibly(Files files, Make make) {
    const auto result = std::make_shared<std::optional<decltype(make())>>();
    run_interruptibly(std::move(files), [result, make] { *result = make(); });
    return std::move(result->value());
}

Prepared prepare(const std::string& argument, Files files) {
    return made_interruptibly(std::move(files), [argument] {
        cli::Capture capture;
        const cli::Usable usable = cli::usable_table(argument, {}, false);
        if (usable.refusal != cli::Exit::done) throw exact::InputError(capture.told.back());
        return Prepared{{"the table " + argument, integration::scheme_of<double>(usable)},
                        std::move(capture.told)};
    });
}

/// The coefficient file as it is written, and then with its rows in each form that they have.
Words coefficient_files(const exact::Table& table) {
    Words files{exact::coefficient_file(table)};
    if (is_operator(table.kind))
        files.push_back(exact::coefficient_file(in_form(table, exact::Form::derivative)));
    if (describe(table.kind).has_product_form())
        files.push_back(exact::coefficient_file(in_form(table, exact::Form::product)));
    return files;
}

}  // namespace

void bind_commands(py::module_& module) {
    module.def("run", run_command);
    py::class_<exact::Table>(module, "Coefficients", py::module_local())
        .def(py::init([](const std::string& argument, Files files) {
            return made_interruptibly(std::move(files),
                                      [argument] { return cli::load_table(argument).table; });
        }))
        .def("files", coefficient_files, py::call_guard<py::gil_scoped_release>())
        .def("text", cli::arrays_text);
    py::class_<Prepared>(module, "Prepared", py::module_local())
        .def(py::init(&prepare))
        .def(py::init([](int order) {
            return made_interruptibly({}, [order] { return Prepared{integration::rule_of_order(order)}; });
        }))
        .def_readonly("notes", &Prepared::notes);
}

}  // namespace byparts::python
