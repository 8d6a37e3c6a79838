#include "byparts/cli/judgement.hpp"

#include <set>

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

/// Whether a good rule is a norm too. Nothing where that has no meaning, or is undecided.
std::optional<bool> rule_is_norm(const Document& document, const Report& report,
                                 const VerifyOptions& options) {
    const int order = report.claim.order;
    if (document.table.kind != Kind::rule || !report.exact_table || order % 2 != 0 ||
        order > limits::positive_order)
        return std::nullopt;
    Document as_rule = document;
    as_rule.table.order = order;
    as_rule.table.boundary_order.reset();
    for (Table& right : as_rule.table.right) right.order = order;
    as_rule.unchecked.clear();
    ReadOptions as_norm;
    as_norm.kind = Kind::norm;
    const Verdict verdict =
        verify(with_options(as_rule, as_norm), {report.distance == 0 ? 0 : options.tolerance, false}).verdict;
    return verdict == Verdict::consistent ? std::nullopt : std::optional(verdict != Verdict::refuted);
}

std::string summary_lines(std::string_view label, const std::vector<std::string>& values) {
    std::string lines;
    for (const std::string& value : values) lines += summary_line(lines.empty() ? label : "", value);
    return lines;
}

std::vector<std::string> cut_short(std::vector<std::string> lines) {
    constexpr int most_shown = 12;
    const int more = length(lines) - most_shown;
    if (more <= 0) return lines;
    lines.resize(most_shown);
    lines.push_back(fmt::format("and {} more (--json has all)", more));
    return lines;
}

Json failure_json(const Failure& failure) {
    Json json = Json::object();
    json.set("condition", to_json(failure.condition))
        .set("field", to_json(failure.field))
        .set("row", to_json(failure.row));
    json.set("column", to_json(failure.column))
        .set("degree", to_json(failure.degree))
        .set("residual", to_json(failure.residual));
    return json.set("message", to_json(to_string(failure)));
}

Json suspect_json(const Suspect& suspect) {
    Json json = Json::object();
    json.set("field", to_json(suspect.field)).set("index", to_json(indices_of(suspect.place)));
    json.set("found", to_json(suspect.found))
        .set("suggested", to_json(suspect.suggested))
        .set("label", to_json(suspect.label));
    return json.set("line", suspect.line > 0 ? to_json(suspect.line) : Json{})
        .set("slip", suspect.slip.empty() ? Json{} : to_json(suspect.slip));
}

std::optional<double> as_double(const std::optional<Rational>& value) {
    return value ? std::optional(to_double(*value)) : std::nullopt;
}

}  // namespace

Judgement::Judgement(std::string name, Document document, Report report, const VerifyOptions& options)
    : name_(std::move(name)),
      document_(std::move(document)),
      report_(std::move(report)),
      is_norm_(rule_is_norm(document_, report_, options)),
      only_for_decimals_(!options.tolerance && report_.tolerance > power(10, -9)) {
    if (document_.table.width() > 0) figures_.emplace(document_.table, report_);
}

std::string Judgement::headline() const {
    const bool partly = report_.verdict == Verdict::consistent && !report_.unchecked.empty();
    return fmt::format("{}: {}{}\n", one_line(name_), to_string(report_.verdict),
                       partly ? " (not checked: " + to_string(report_.unchecked.front()) +
                                    (report_.unchecked.size() > 1 ? "; and more)" : ")")
                              : "");
}

std::string Judgement::rounding_text() const {
    if (report_.distance == 0) return "";
    std::string lines =
        summary_line("tolerance", to_decimal(report_.tolerance, 3) +
                                      (only_for_decimals_ ? " for decimals, 1e-9 for other entries" : ""));
    if (report_.distance)
        lines += summary_line(
            "distance",
            to_decimal(*report_.distance, 2) +
                (report_.is_enclosed ? " to a box that holds an exact table, whose digits --repair writes"
                                     : " to an exact table, which --repair writes"));
    if (report_.places_right) {
        const std::string printed =
            report_.places_printed ? fmt::format(", of {} printed", *report_.places_printed) : "";
        lines +=
            summary_line("digits right", fmt::format("{} decimal places{}", *report_.places_right, printed));
    }
    return lines;
}

std::string Judgement::faults_text() const {
    std::vector<std::string> failures;
    std::set<int> rows;
    for (const Failure& failure : report_.failures) {
        failures.push_back(to_string(failure));
        if (failure.row && failure.degree && !failure.column) rows.insert(*failure.row);
    }
    std::vector<std::string> suspects;
    for (const Suspect& suspect : report_.suspects) {
        suspects.push_back(fmt::format("{}{} is {} and should be {}{}",
                                       suspect.line > 0 ? fmt::format("line {}: ", suspect.line) : "",
                                       one_line(suspect.label), suspect.found, suspect.suggested,
                                       suspect.slip.empty() ? "" : " (" + suspect.slip + ")"));
    }
    std::string lines = summary_lines("fails", cut_short(failures));
    if (!rows.empty())
        lines += summary_line("inaccurate rows", fmt::format("{} (counted from 0)", fmt::join(rows, ", ")));
    return lines + summary_lines("suspect", suspects);
}

std::string Judgement::unchecked_text() const {
    std::vector<std::string> lines;
    for (const Unchecked& item : report_.unchecked) lines.push_back(to_string(item));
    lines = cut_short(lines);
    if (!lines.empty() && report_.verdict != Verdict::refuted)
        lines.emplace_back(
            "so the file does not pass; --role NAME=ignore and --ignore-lines set things aside");
    return summary_lines("not checked", lines);
}

std::string Judgement::text() const {
    const Table& table = document_.table;
    std::string kind = to_string(table.kind);
    if (table.norm_size() > 0) kind += fmt::format(", {} norm", to_string(norm_shape(table)));
    kind += singularity_text(table);
    if (table.width() > 0) kind += fmt::format(", width {}", table.width());
    std::string lines = headline() + summary_lines("read as", document_.reading) + summary_line("kind", kind);
    lines += orders_text(table, report_, /*whole_fractions=*/false) + rounding_text();
    if (figures_ && report_.verdict != Verdict::refuted) lines += figures_->text();
    if (is_norm_) {
        lines += summary_line(
            "SBP norm",
            fmt::format(
                fmt::runtime(*is_norm_
                                 ? "yes, also a diagonal norm of order {}"
                                 : "no: a good rule, but not a norm of order {} (--kind norm shows why)"),
                report_.claim.order));
    }
    return lines + summary_lines("proved", report_.proved) + faults_text() + unchecked_text() +
           summary_lines("note", report_.notes);
}

Json Judgement::json() const {
    Json json = Json::object();
    json.set("table", to_json(name_))
        .set("verdict", to_json(to_string(report_.verdict)))
        .set("kind", to_json(to_string(document_.table.kind)));
    if (const auto& exponent = document_.table.further.singularity)
        json.set("singularity", to_json(singularity_name(*exponent)))
            .set("two_sided", to_json(document_.table.further.two_sided));
    json.set("order", to_json(report_.order))
        .set("boundary_order", to_json(report_.boundary_order))
        .set("quadrature_order", to_json(report_.quadrature_order));
    for (const auto& [name, order] : report_.further_orders) json.set(name, to_json(order));
    const auto& constant = report_.error_constant;
    json.set("error_constant",
             constant && !report_.exact_table ? to_json(to_decimal(*constant, 10)) : to_json(constant));
    Json claim = Json::object().set("order", to_json(report_.claim.order));
    json.set("claim", claim.set("boundary_order",
                                report_.boundary_order ? to_json(report_.claim.boundary_order) : Json{}));
    json.set("tolerance", to_json(to_double(report_.tolerance)))
        .set("distance", to_json(as_double(report_.distance)));
    json.set("enclosed", to_json(report_.is_enclosed));
    json.set("repair_distance", to_json(as_double(report_.repair_distance)));
    json.set("digits_right", to_json(report_.places_right))
        .set("digits_printed", to_json(report_.places_printed));
    const auto& sizes = report_.grid_sizes;
    json.set("grid_sizes",
             sizes ? Json::object().set("least", to_json(sizes->least)).set("most", to_json(sizes->most))
                   : Json{});
    if (figures_) figures_->add_to(json.set("width", to_json(document_.table.width())));
    if (is_norm_) json.set("sbp_norm", to_json(is_norm_));
    Json failures = Json::array();
    for (const Failure& failure : report_.failures) failures.add(failure_json(failure));
    Json suspects = Json::array();
    for (const Suspect& suspect : report_.suspects) suspects.add(suspect_json(suspect));
    json.set("proved", to_json(report_.proved))
        .set("failures", std::move(failures))
        .set("suspects", std::move(suspects));
    Json unchecked = Json::array();
    for (const auto& [line, name, why] : report_.unchecked)
        unchecked.add(Json::object()
                          .set("line", line > 0 ? to_json(line) : Json{})
                          .set("name", to_json(name))
                          .set("why", to_json(why)));
    return json.set("unchecked", std::move(unchecked))
        .set("reading", to_json(document_.reading))
        .set("notes", to_json(report_.notes));
}

}  // namespace byparts::cli
