#include <array>
#include <set>

#include "byparts/cli/arguments.hpp"
#include "byparts/cli/catalogue.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/names.hpp"
#include "byparts/integration/plot.hpp"
#include "byparts/io/file.hpp"
#include "byparts/io/json.hpp"

namespace byparts::cli {

using namespace exact;
using namespace integration;

namespace {

constexpr std::array<std::string_view, 5> experiment_names{"quadrature", "curvilinear", "divergence",
                                                           "singular", "operators"};
constexpr std::array<const char*, 5> experiment_titles{
    "Quadrature on a line", "Quadrature on a curvilinear grid", "The discrete divergence theorem",
    "Quadrature of a singular integrand", "Waves on a line"};

struct StudyFlags {
    std::optional<std::string> experiment;
    std::vector<std::string> tables;
    std::optional<std::string> intervals;
    std::optional<std::string> precision;
    std::optional<std::string> plot;
    bool mixed = false;
    bool allow_consistent = false;
    Output output;
};

bool is_on_line(Experiment experiment) {
    return experiment != Experiment::curvilinear && experiment != Experiment::divergence;
}

std::vector<int> intervals_of(const StudyFlags& flags, Experiment experiment) {
    const bool waves = experiment == Experiment::operators;
    const int most = waves                    ? limits::wave_intervals
                     : is_on_line(experiment) ? limits::line_intervals
                                              : limits::plane_intervals;
    const char* usual = waves ? "48,64,96,128,192,256,384" : "16,32,64,128,256,512";
    std::set<int> intervals;
    for (const Rational& n : list_argument(flags.intervals.value_or(usual), "--intervals")) {
        if (denominator(n) != 1 || n < 1 || n > most)
            fail("--intervals takes whole numbers from 1 to the limit of {}, not {}", most, to_brief(n));
        intervals.insert(static_cast<int>(numerator(n)));
    }
    return {intervals.begin(), intervals.end()};
}

/// Adds each ordered pair of the tables from `first` on.
void add_mixed(std::vector<Contestant>& contestants, std::size_t first) {
    const std::vector<Contestant> pure(contestants.begin() + static_cast<std::ptrdiff_t>(first),
                                       contestants.end());
    for (const Contestant& jacobian : pure) {
        for (const Contestant& norm : pure) {
            if (&jacobian != &norm)
                contestants.push_back({fmt::format("jacobian {}, norm {}", jacobian.name, norm.name),
                                       jacobian.jacobian, norm.jacobian});
        }
    }
}

std::string study_text(const char* title, const std::vector<Convergence>& results) {
    const bool has_work = !results.front().work.empty();
    std::string text =
        fmt::format("{}: {}, on n intervals\n", title,
                    has_work ? "work = nodes times steps, and the error" : "error = exact - computed");
    for (const Convergence& result : results) {
        text += fmt::format("\n{}\n  {:>7}{} {:>13} {:>8}\n", result.name, "n", has_work ? "      work" : "",
                            "error", "rate");
        const std::vector<double> rates = result.rates();
        for (std::size_t k = 0; k < result.errors.size(); ++k)
            text += fmt::format("  {:>7}{} {:>13.5e}{}\n", result.intervals[k],
                                has_work ? fmt::format(" {:>9.0f}", result.work[k]) : "", result.errors[k],
                                k == 0 ? "" : fmt::format(" {:>8.4f}", rates[k - 1]));
    }
    return text;
}

std::string study_json(const std::vector<Convergence>& results) {
    Json list = Json::array();
    for (const Convergence& result : results) {
        Json item = Json::object();
        item.set("scheme", to_json(result.name)).set("n", to_json(result.intervals));
        item.set("error", to_json(result.errors)).set("rate", to_json(result.rates()));
        if (!result.work.empty()) item.set("work", to_json(result.work));
        list.add(std::move(item));
    }
    return to_text(list);
}

Exit run_study(const StudyFlags& flags) {
    const auto experiment = parse_name<Experiment>(*flags.experiment, experiment_names, "study");
    const bool extended =
        parse_name<int>(flags.precision.value_or("quad"), std::array<std::string_view, 2>{"double", "quad"},
                        "precision") == 1;
    if (flags.mixed && experiment != Experiment::curvilinear) fail("--mixed is for the curvilinear study");
    const std::vector<int> intervals = intervals_of(flags, experiment);
    std::vector<std::string> tables = flags.tables;
    if (tables.empty()) tables = {"diag-1-2", "diag-2-4", "diag-3-6"};
    if (flags.tables.empty() && experiment == Experiment::quadrature)
        tables.insert(tables.end() - 1, "full-3-4");
    if (flags.tables.empty() && experiment == Experiment::operators)
        tables = {"optimised-4", "uneven-4", "optimised-8", "uneven-8", "uneven-12"};
    if (flags.precision && extended && experiment == Experiment::operators)
        fail("the study of operators runs in double precision");
    std::optional<Verified> far_end;
    if (experiment == Experiment::singular) {
        far_end = usable_table("hybrid-32", {}, false);
        if (flags.tables.empty())
            tables = {"open-4", "log-two-sided-6", "log-hybrid-4", "root-hybrid-8", "log-hybrid-10"};
    }
    std::vector<Contestant> contestants;
    for (const std::string& table : tables) {
        const Usable usable = usable_table(table, {}, flags.allow_consistent);
        if (usable.refusal != Exit::done) return usable.refusal;
        contestants.push_back({one_line(table), usable, far_end});
    }
    if (flags.mixed || (flags.tables.empty() && experiment == Experiment::curvilinear))
        add_mixed(contestants, flags.mixed ? 0 : 1);

    const std::vector<Convergence> results = run_experiment(experiment, contestants, intervals, extended);
    const char* title = experiment_titles.at(static_cast<std::size_t>(experiment));
    if (flags.plot) write_files({{*flags.plot, convergence_svg(title, results, !is_on_line(experiment))}});
    flags.output.write(flags.output.json() ? study_json(results) : study_text(title, results));
    return Exit::done;
}

}  // namespace

Command study_command() {
    const auto flags = std::make_shared<StudyFlags>();
    Command command{
        "study",
        "Measure how the error falls with the grid",
        {"study quadrature", "study curvilinear --plot errors.svg",
         "study divergence --table diag-4-8 --table op.json",
         "study operators --table uneven-8 --table op.json"},
        {
            {"STUDY", "", "quadrature, curvilinear, divergence, singular or operators", &flags->experiment,
             true},
            {"--table", "TABLE", "A table to study; by default the paper's", &flags->tables},
            {"--mixed", "", "Also each table's Jacobian with each other's norm", &flags->mixed},
            {"--intervals", "N1,N2,...", "By default 16, 32, ..., 512; for operators, 48 to 384",
             &flags->intervals},
            {"--precision", "quad|double", "By default quad, which has 113 bits", &flags->precision},
            {"--plot", "OUT.svg", "Draw the errors, and the grid if it is curvilinear", &flags->plot},
            {"--allow-consistent", "", "Also use a table that is neither certified nor refuted",
             &flags->allow_consistent},
        },
        [flags] { return run_study(*flags); }};
    flags->output.add_options(command.options);
    return command;
}

}  // namespace byparts::cli
