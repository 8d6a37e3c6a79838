#include <cmath>

#include "byparts/cli/arguments.hpp"
#include "byparts/cli/catalogue.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/names.hpp"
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
    std::optional<std::string> gaps;
    std::vector<std::string> missing_values;
    std::optional<std::string> period;
    samples::Dialect dialect;
    IntegrationJob job;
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
    dialect.allows_gaps = flags.gaps.has_value();
    return dialect;
}

samples::Selection selection_of(const IntegrateFlags& flags, const std::vector<samples::Column>& columns) {
    samples::Selection selection;
    if (flags.x_column) selection.x = find_column(columns, *flags.x_column);
    for (const std::string& column : flags.columns) selection.columns.push_back(find_column(columns, column));
    for (int k = 0; flags.columns.empty() && k < length(columns); ++k) {
        if (columns[k].numeric && k != selection.x) selection.columns.push_back(k);
    }
    if (selection.columns.empty()) fail("there is no column of numbers besides x");
    return selection;
}

IntegrationJob job_of(const IntegrateFlags& flags) {
    IntegrationJob job = flags.job;
    if (flags.step) job.step = to_double(number_argument(*flags.step, "--dx"));
    if (job.step == 0 || !std::isfinite(job.step)) fail("--dx must be finite and not 0");
    if (flags.gaps)
        job.gaps = parse_name<Gaps>(*flags.gaps, std::array<std::string_view, 3>{"refuse", "split", "bridge"},
                                    "--missing");
    for (const std::string& value : flags.missing_values)
        job.missing_values.push_back(to_double(number_argument(value, "--missing-value")));
    if (flags.period) job.period = to_double(number_argument(*flags.period, "--period"));
    job.periodic = job.periodic || job.period;
    if (flags.order) job.chosen = rule_of_order(*flags.order);
    return job;
}

std::string method_text(const Account& account) {
    const std::string grid = account.grading == Grading::even
                                 ? fmt::format("with spacing {:.15g}", account.step)
                             : account.grading == Grading::smooth ? "on a smoothly graded x"
                                                                  : "on x as it is written";
    return fmt::format("order {}: {}, over {} samples {}", account.order, account.method, account.count,
                       grid);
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
    for (std::size_t i = 0; i < result.positions.size(); ++i) {
        fmt::format_to(std::back_inserter(text), "\n{}", result.positions[i]);
        for (const std::vector<double>& running : result.running) {
            text += ',';
            if (!std::isnan(running[i])) fmt::format_to(std::back_inserter(text), "{}", running[i]);
        }
    }
    return text + "\n";
}

std::string errors_text(const Integration& result) {
    std::vector<std::string> errors;
    for (const double error : result.errors)
        errors.push_back(std::isfinite(error) ? fmt::format("{:.1e}", error)
                                              : "unknown, for too few samples");
    return fmt::format("estimated error: {}", fmt::join(errors, "; "));
}

std::string integrals_text(const Integration& result, const std::vector<std::string>& labels) {
    std::string text;
    for (std::size_t c = 0; c < labels.size(); ++c)
        text += fmt::format("{}: {}\n", labels[c], result.integrals[c]);
    return text + method_text(result.account) + "\n" + errors_text(result) + "\n";
}

std::string integrals_json(const Integration& result, const std::vector<std::string>& labels) {
    const auto per_column = [](const auto& values) {
        return values.size() == 1 ? to_json(values.front()) : to_json(values);
    };
    Json json = Json::object();
    json.set("integral", per_column(result.integrals))
        .set("error", per_column(result.errors))
        .set("column", per_column(labels));
    const Account& account = result.account;
    json.set("samples", {Json::Type::number, std::to_string(account.count)})
        .set("order", to_json(account.order))
        .set("method", to_json(account.method));
    json.set("spacing", to_json(account.grading == Grading::even     ? "even"
                                : account.grading == Grading::smooth ? "graded"
                                                                     : "irregular"));
    json.set("dx", account.grading == Grading::even ? to_json(account.step) : Json{})
        .set("snapped", to_json(account.snapped))
        .set("notes", to_json(result.notes));
    if (!result.running.empty())
        json.set("x", to_json(result.positions)).set("cumulative", per_column(result.running));
    return to_text(json);
}

Exit run_integrate(const IntegrateFlags& flags) {
    if (flags.step && flags.x_column) fail("give --dx or --x, not both");
    if (flags.data == "-" && flags.rule == "-")
        fail("standard input can hold the samples or the rule, not both");
    if (flags.order && flags.rule) fail("give --order or --rule, not both");
    IntegrationJob job = job_of(flags);
    if (flags.rule) {
        const Usable usable = usable_table(*flags.rule, {}, flags.allow_consistent);
        if (usable.refusal != Exit::done) return usable.refusal;
        job.chosen = {"the table " + one_line(*flags.rule), scheme_of<double>(usable)};
    }
    const std::unique_ptr<samples::Source> source = open_source(*flags.data, dialect_of(flags));
    job.selection = selection_of(flags, source->columns);
    Integration result = integrate_source(*source, job);

    std::vector<std::string> labels;
    for (const int column : job.selection.columns) {
        const bool named = !flags.columns.empty() &&
                           flags.columns[labels.size()].find_first_not_of("0123456789") != std::string::npos;
        labels.push_back(named ? one_line(flags.columns[labels.size()])
                               : column_label(source->columns, column));
    }
    result.notes.insert(result.notes.begin(), source->notes.begin(), source->notes.end());
    if (!flags.step && !flags.x_column)
        result.notes.emplace_back("the spacing is taken as 1; --dx or --x sets it");
    for (const std::string& note : result.notes) tell(note);
    if (job.cumulative && !flags.output.json())
        tell(method_text(result.account) + "; " + errors_text(result));
    flags.output.write((flags.output.json() ? integrals_json
                        : job.cumulative    ? running_text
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
            {"--x", "COLUMN", "The positions: numbers, or dates and times", &flags->x_column},
            {"--column", "COLUMN", "A name, or a number from 1; by default every column of numbers",
             &flags->columns},
            {"--cumulative", "", "The integral up to each sample, as CSV", &flags->job.cumulative},
            {"--from", "A", "The lower limit, which may lie between samples", &flags->job.from},
            {"--to", "B", "The upper limit", &flags->job.to},
            {"--missing", "split|bridge",
             "Add up the stretches between missing samples, or interpolate across them", &flags->gaps},
            {"--missing-value", "V", "A number that marks a missing sample, such as -9999",
             &flags->missing_values},
            {"--periodic", "", "The samples cover one period", &flags->job.periodic},
            {"--period", "P", "Its length; by default it is inferred", &flags->period},
            {"--even", "", "Take x for an even grid, or as it is written; by default the evidence decides",
             &flags->job.snap},
            {"--time-format", "FORMAT", "Of dates in x, such as '%d/%m/%Y %H:%M'; by default it is detected",
             &flags->dialect.time_format},
            {"--header", "", "The first line of numbers names the columns", &flags->dialect.header},
            {"--skip-comments", "", "A line that starts like a comment is never a row",
             &flags->dialect.skip_comments},
            {"--delimiter", "C", "One character, tab or space; by default it is detected", &flags->delimiter},
            {"--decimal-comma", "", "0,25 is one number; by default it is detected",
             &flags->dialect.decimal_comma},
            {"--skip", "N", "Pass over the first N lines", &flags->dialect.skipped_lines},
            {"--skip-empty", "", "Empty lines are no missing samples, and part no data sets",
             &flags->dialect.skip_empty},
            {"--allow-consistent", "", "Also use a rule that is neither certified nor refuted",
             &flags->allow_consistent},
        },
        [flags] { return run_integrate(*flags); }};
    flags->output.add_options(command.options);
    return command;
}

}  // namespace byparts::cli
