#include <cmath>

#include "byparts/cli/arguments.hpp"
#include "byparts/cli/catalogue.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/integration/pass.hpp"
#include "byparts/io/json.hpp"

namespace byparts::cli {

using namespace exact;
using namespace integration;

namespace {

struct IntegrateFlags {
    std::optional<std::string> data;
    std::optional<int> order;
    std::optional<std::string> rule;
    std::optional<std::string> step;
    std::optional<std::string> x_column;
    std::vector<std::string> columns;
    std::optional<std::string> delimiter;
    samples::Dialect dialect;
    bool cumulative = false;
    bool allow_consistent = false;
    Output output;
};

samples::Dialect dialect_of(const IntegrateFlags& flags) {
    samples::Dialect dialect = flags.dialect;
    if (const auto& text = flags.delimiter) {
        if (text->size() != 1 && text != "tab" && text != "\\t" && text != "space")
            fail("--delimiter is one character, tab or space, not {}", excerpt(*text));
        dialect.delimiter = text->size() == 1 ? text->front() : text == "space" ? ' ' : '\t';
    }
    dialect.several_columns =
        flags.x_column || std::count(flags.columns.begin(), flags.columns.end(), "2") > 0;
    return dialect;
}

IntegrationJob job_of(const IntegrateFlags& flags, const std::vector<samples::Column>& columns) {
    IntegrationJob job;
    job.cumulative = flags.cumulative;
    if (flags.step) job.step = to_double(number_argument(*flags.step, "--dx"));
    if (job.step == 0 || !std::isfinite(job.step)) fail("--dx must be finite and not 0");
    if (flags.x_column) job.x_column = find_column(columns, *flags.x_column);
    for (const std::string& column : flags.columns) job.columns.push_back(find_column(columns, column));
    for (int k = 0; flags.columns.empty() && k < length(columns); ++k) {
        if (columns[k].numeric && k != job.x_column) job.columns.push_back(k);
    }
    if (job.columns.empty()) fail("there is no column of numbers besides x");
    return job;
}

std::string method_text(const Integration& result) {
    const std::string grid = result.grading == Grading::even
                                 ? fmt::format("with spacing {:.15g}", result.step)
                             : result.grading == Grading::smooth ? "on a smoothly graded x"
                                                                 : "on an irregular x";
    return fmt::format("order {}: {}, over {} samples {}", result.order, result.method, result.count, grid);
}

/// In quotes, and never a formula to a spreadsheet.
std::string csv_cell(const std::string& text) {
    std::string cell = text.find_first_of("=+-@") == 0 ? "\"'" : "\"";
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

std::string running_text(const Integration& result, const std::vector<std::string>& labels) {
    std::string text = "x";
    for (const std::string& label : labels) text += "," + csv_cell(label);
    for (std::size_t i = 0; i < result.count; ++i) {
        fmt::format_to(std::back_inserter(text), "\n{}", result.positions[i]);
        for (const std::vector<double>& running : result.running)
            fmt::format_to(std::back_inserter(text), ",{}", running[i]);
    }
    return text + "\n";
}

std::string integrals_text(const Integration& result, const std::vector<std::string>& labels) {
    std::string text;
    for (std::size_t c = 0; c < labels.size(); ++c)
        text += fmt::format("{}: {}\n", labels[c], result.integrals[c]);
    return text + method_text(result) + "\n";
}

std::string integrals_json(const Integration& result, const std::vector<std::string>& labels) {
    const auto per_column = [](const auto& values) {
        return values.size() == 1 ? to_json(values.front()) : to_json(values);
    };
    Json json = Json::object();
    json.set("integral", per_column(result.integrals)).set("column", per_column(labels));
    json.set("samples", {Json::Type::number, std::to_string(result.count)})
        .set("order", to_json(result.order))
        .set("method", to_json(result.method));
    json.set("spacing", to_json(result.grading == Grading::even     ? "even"
                                : result.grading == Grading::smooth ? "graded"
                                                                    : "irregular"));
    json.set("dx", result.grading == Grading::even ? to_json(result.step) : Json{});
    if (!result.running.empty())
        json.set("x", to_json(result.positions)).set("cumulative", per_column(result.running));
    return to_text(json);
}

Exit run_integrate(const IntegrateFlags& flags) {
    if (flags.step && flags.x_column) fail("give --dx or --x, not both");
    if (flags.data == "-" && flags.rule == "-")
        fail("standard input can hold the samples or the rule, not both");
    if (flags.order && flags.rule) fail("give --order or --rule, not both");
    std::optional<Method> chosen;
    if (flags.order) chosen = rule_of_order(*flags.order);
    if (flags.rule) {
        const Usable usable = usable_table(*flags.rule, {}, flags.allow_consistent);
        if (usable.refusal != Exit::done) return usable.refusal;
        chosen = {"the table " + one_line(*flags.rule), scheme_of<double>(usable)};
    }
    const std::unique_ptr<samples::Source> source = open_source(*flags.data, dialect_of(flags));
    const IntegrationJob job = job_of(flags, source->columns);
    const Integration result = integrate_source(*source, job, chosen);

    std::vector<std::string> labels;
    for (const int column : job.columns) {
        const bool named = !flags.columns.empty() &&
                           flags.columns[labels.size()].find_first_not_of("0123456789") != std::string::npos;
        labels.push_back(named ? one_line(flags.columns[labels.size()])
                               : column_label(source->columns, column));
        if (!std::isfinite(result.integrals[labels.size() - 1]))
            fail("the integral of {} overflows double precision", labels.back());
    }
    for (const std::string& note : source->notes) tell(note);
    if (!flags.step && !flags.x_column) tell("the spacing is taken as 1; --dx or --x sets it");
    if (result.grading == Grading::irregular)
        tell(
            fmt::format("warning: x is irregular{}, so high order is out of reach: this is the trapezoid "
                        "rule, of order 2",
                        result.count < 5 ? "" : fmt::format(", most of all near {}", result.roughest)));
    if (result.grading == Grading::smooth && chosen && chosen->scheme.derivative != 1)
        tell(fmt::format("x is graded, which takes an operator and not a rule; {} has order {}",
                         result.method.substr(0, result.method.find(',')), result.order));
    if (flags.cumulative && !flags.output.json()) tell(method_text(result));
    flags.output.write((flags.output.json() ? integrals_json
                        : flags.cumulative  ? running_text
                                            : integrals_text)(result, labels));
    return Exit::done;
}

}  // namespace

Command integrate_command() {
    const auto flags = std::make_shared<IntegrateFlags>();
    Command command{
        "integrate",
        "Integrate columns of samples from CSV, TSV, plain text or .npy",
        {"integrate run.csv --x time --column power", "integrate samples.npy --dx 0.01 --order 12",
         "integrate - --dx 1/64 --cumulative"},
        {
            {"DATA", "", "A file, or - for standard input", &flags->data, true},
            {"--order", "Q", "Use a non-negative rule of this order; by default 8, or less for few samples",
             &flags->order},
            {"--rule", "TABLE", "Use this rule, or this operator's norm", &flags->rule},
            {"--dx", "H", "The spacing; by default 1", &flags->step},
            {"--x", "COLUMN", "The positions: even, smoothly graded or irregular", &flags->x_column},
            {"--column", "COLUMN", "A name, or a number from 1; by default every column of numbers",
             &flags->columns},
            {"--cumulative", "", "The integral up to each sample, as CSV", &flags->cumulative},
            {"--delimiter", "C", "One character, tab or space; by default it is detected", &flags->delimiter},
            {"--decimal-comma", "", "0,25 is one number; by default it is detected",
             &flags->dialect.decimal_comma},
            {"--skip", "N", "Pass over the first N lines", &flags->dialect.skipped_lines},
            {"--skip-empty", "", "An empty line in a single column is not a missing sample",
             &flags->dialect.skip_empty},
            {"--allow-consistent", "", "Also use a rule that is neither certified nor refuted",
             &flags->allow_consistent},
        },
        [flags] { return run_integrate(*flags); }};
    flags->output.add_options(command.options);
    return command;
}

}  // namespace byparts::cli
