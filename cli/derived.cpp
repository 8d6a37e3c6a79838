#include "byparts/cli/derived.hpp"

#include "byparts/cli/catalogue.hpp"
#include "byparts/cli/figures.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/core/stiffness.hpp"
#include "byparts/generator/emit/family_listing.hpp"
#include "byparts/io/coefficient_json.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

std::string digits_text(const Table& table, const RationalVector& nodes) {
    std::size_t column = 4;
    for (const Rational& node : nodes) column = std::max(column, entry_text(node, table.digits).size());
    std::string text = fmt::format("  {:<{}}  weight\n", "node", column);
    for (int v = 0; v < length(nodes); ++v)
        text += fmt::format("  {:<{}}  {}\n", entry_text(nodes[v], table.digits), column,
                            entry_text(v < length(table.weights) ? table.weights[v] : 1, table.digits));
    return text;
}

std::string weights_text(const Table& table) {
    const RationalVector weights = table.quadrature_weights();
    const RationalVector nodes = table.first_nodes(std::max(length(weights), length(table.nodes)));
    if (table.digits > 0) return digits_text(table, nodes);
    std::string text =
        fmt::format("  {:>5}  {:<24} {}\n", "node", table.norm_size() == 0 ? "weight" : "H", "exactly");
    for (int v = 0; v < length(nodes); ++v) {
        const Rational weight = v < length(weights) ? weights[v] : 1;
        text += fmt::format("  {:>5}  {:<24} {}\n", to_string(nodes[v]), to_decimal(weight, 17),
                            to_string(weight));
    }
    return text;
}

std::string rows_text(const std::string& title, const RationalMatrix& rows) {
    constexpr std::size_t most_bits = 400;
    const auto is_short = [](const RationalVector& row) {
        return std::all_of(row.begin(), row.end(),
                           [](const Rational& x) { return size_in_bits(x) <= most_bits; });
    };
    const bool as_fractions = std::all_of(rows.begin(), rows.end(), is_short);
    std::string text =
        fmt::format("  {}{}\n", title, as_fractions ? "" : ", rounded (--json has the fractions)");
    for (int i = 0; i < length(rows); ++i) {
        if (rows.size() > 1) text += fmt::format("  {:>5}:", i);
        for (const Rational& value : rows[i])
            text += "  " + (as_fractions ? to_string(value) : to_decimal(value, 17));
        text += '\n';
    }
    return text;
}

/// All arrays but the nodes and the norm.
std::string operator_text(const Table& table) {
    std::string text;
    const KindDescription& kind = describe(table.kind);
    for (const bool stencils : {false, true}) {
        for (const FieldDescription& field : kind.fields) {
            const auto rows = rows_of(table, field.field);
            const bool is_stencil =
                field.layout == FieldLayout::stencil || field.layout == FieldLayout::block;
            if (rows.empty() || is_stencil != stencils || field.field <= Field::norm) continue;
            const std::string name = field_name(table, field.field);
            for (int k = 0; k < length(rows) && field.layout == FieldLayout::blocks; ++k)
                text += "\n" + rows_text(fmt::format("{}[{}]", name, k), unpacked_block(rows[k]));
            if (field.layout != FieldLayout::blocks)
                text += "\n" + rows_text(name == "Q"          ? "Q = H D"
                                         : name == "interior" ? "interior stencil"
                                                              : name,
                                         {rows.begin(), rows.end()});
        }
    }
    return text;
}

std::string table_text(const Outcome& outcome, const Report& report, const Figures& figures) {
    const Table& table = outcome.table;
    std::string text = table.name.empty() ? "" : table.name + ": ";
    text += to_string(table.kind);
    if (table.norm_size() > 0) text += fmt::format(" ({})", to_string(norm_shape(table)));
    text += fmt::format(
        "{} of width {}, {}\n\n", singularity_text(table), table.width(),
        table.digits > 0 ? fmt::format("every one of {} digits proved", table.digits) : "verified exact");
    text += table.full_norm.empty() ? weights_text(table) : rows_text("H", table.full_norm);
    if (!table.full_norm.empty() && !table.nodes.empty()) text += "\n" + rows_text("nodes", {table.nodes});
    text += operator_text(table);
    text += "\n" + orders_text(table, report, /*whole_fractions=*/true) + figures.text();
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
    output.write((output.json() ? table_json : table_text)(outcome, report, figures));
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
