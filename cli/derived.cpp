#include "byparts/cli/derived.hpp"

#include "byparts/cli/arrays_text.hpp"
#include "byparts/cli/catalogue.hpp"
#include "byparts/cli/figures.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/emit/family_listing.hpp"
#include "byparts/io/coefficient_json.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

std::string table_text(const Outcome& outcome, const Report& report, const Figures& figures) {
    const Table& table = outcome.table;
    std::string text = table.name.empty() ? "" : table.name + ": ";
    text += to_string(table.kind);
    if (table.norm_size() > 0) text += fmt::format(" ({})", to_string(norm_shape(table)));
    text += fmt::format(
        "{} of width {}, {}\n\n", singularity_text(table), table.width(),
        table.digits > 0 ? fmt::format("every one of {} digits proved", table.digits) : "verified exact");
    text += arrays_text(table, terminal_width());
    text += "\n" +
            orders_text(table, report, /*whole_fractions=*/!report.error_constant ||
                                           size_in_bits(*report.error_constant) < 160) +
            figures.text();
    if (!table.compatible_rows.empty()) text += summary_line("compatible", "with the first derivative above");
    if (table.further.contractive)
        text += summary_line("contractive", "neither direction increases the norm");
    if (table.norm_bound)
        text += summary_line(
            "proved bound",
            fmt::format("{} on {} nodes", to_decimal(table.norm_bound->bound, 12), table.norm_bound->nodes));
    if (table.certificate)
        text += summary_line("narrowest", fmt::format("width {} is proved impossible (certificate: --json)",
                                                      table.certificate->width));
    if (outcome.near_optimal)
        text += summary_line("near-optimal",
                             "the objective was met in floating point; the conditions hold exactly");
    if (!table.name.empty()) text += summary_line("source", one_line(table.source));
    return text;
}

std::string table_json(const Outcome& outcome, const Report& report, const Figures& figures) {
    Json properties = Json::object();
    properties.set("width", to_json(outcome.table.width()))
        .set("quadrature_order", to_json(report.quadrature_order));
    properties
        .set("error_constant", report.is_enclosed ? to_json(to_decimal(*report.error_constant, 17))
                                                  : to_json(report.error_constant))
        .set("near_optimal", to_json(outcome.near_optimal));
    figures.add_to(properties);
    if (!outcome.parameters.empty()) properties.set("pins", to_json(outcome.parameters));
    return to_text(to_json(outcome.table).set("properties", std::move(properties)));
}

void warn_if_impractical(const Table& table, const Figures& figures) {
    const int derivative = describe(table.kind).derivative;
    const double largest_practical = std::pow(10, derivative);
    if (derivative == 0 || figures.operator_norm.value_or(largest_practical + 1) <= largest_practical) return;
    const std::string size =
        figures.operator_norm ? fmt::format("is {:.4g}", *figures.operator_norm) : "is too large to measure";
    tell(
        fmt::format("warning: the operator norm {}, where good operators have {}, so explicit time steps may "
                    "be impractical; --max-radius bounds it",
                    size, derivative == 1 ? "2 to 3" : "4 to 9"));
}

/// The conditions are affine in the parameters, so the origin and one step along each settle them for all
/// members.
void certify_family(const Family& family) {
    for (int k = 0; k <= length(family.parameters); ++k) {
        report_progress(fmt::format("verifying parameter {} of {}", k, family.parameters.size()));
        RationalVector values(k);
        if (k > 0) values.back() = 1;
        for (const Failure& failure : verify(family.member(values)).failures) {
            if (failure.condition != "positive definite norm")
                throw std::logic_error("the verifier rejected a member of the family: " + to_string(failure));
        }
    }
}

}  // namespace

Exit present(const Outcome& outcome, const Output& output) {
    if (outcome.status == Status::undecided) {
        tell("undecided: " + outcome.reason);
        return Exit::undecided;
    }
    const Report report = certify(outcome);
    for (const std::string& note : outcome.notes) tell(note);
    if (outcome.status == Status::impossible) {
        if (output.json() || output.to_file()) output.write(coefficient_file(outcome.table));
        tell(outcome.reason + (output.json() || output.to_file() ? "" : " (certificate: --json)"));
        return Exit::no;
    }
    const Figures figures(outcome.table, report);
    output.write_report((output.json() ? table_json : table_text)(outcome, report, figures));
    warn_if_impractical(outcome.table, figures);
    return Exit::done;
}

Exit present(const FamilyOutcome& outcome, const Output& output, bool latex) {
    if (!outcome.family) return present(outcome.failure, output);
    certify_family(*outcome.family);
    output.write((latex ? family_latex : output.json() ? family_json : family_text)(*outcome.family));
    return Exit::done;
}

void DerivationFlags::add_options(std::vector<Option>& options) {
    options.insert(
        options.end(),
        {
            {"--width", "R",
             "The number of end weights or boundary rows; by default the narrowest that works", &width},
            {"--nodes", "X0,X1,...",
             "Distances of the first nodes from the boundary; the spacing is 1 after them", &nodes},
            {"--family", "", "Give all solutions, in terms of free parameters", &family},
            {"--latex", "", "Write the family as LaTeX", &latex},
        });
    output.add_options(options);
}

void DerivationFlags::require_fitting_format() const {
    if (latex && !family) fail("--latex is for --family; `byparts emit --to latex` writes a single table");
    if (latex && output.json()) fail("choose --latex or --json, not both");
}

}  // namespace byparts::cli
