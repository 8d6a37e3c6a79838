#include "byparts/cli/audit/reports.hpp"
#include "byparts/cli/catalogue.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

bool has_same_numbers(const Table& a, const Table& b, const Rational& tolerance) {
    const int count = std::max(a.width(), b.width()) + a.half_stencil();
    const auto agree = [&](const RationalVector& x, const RationalVector& y) {
        for (int j = 0; j < std::max(length(x), length(y)); ++j) {
            if (abs(at(x, j) - at(y, j)) > tolerance) return false;
        }
        return true;
    };
    RationalVector weights = a.quadrature_weights();
    RationalVector others = b.quadrature_weights();
    weights.resize(count, 1);
    others.resize(count, 1);
    if (!agree(weights, others) || !agree(a.first_nodes(count), b.first_nodes(count)) ||
        norm_shape(a) != norm_shape(b))
        return false;
    if (!a.right.empty()) return false;
    if (!is_operator(a.kind)) return true;
    if (!describe(a.kind).is_plain()) {
        const std::array<Table, 2> both{in_form(a, Form::derivative), in_form(b, Form::derivative)};
        const std::vector<Place> all = places(both[0]);
        return places(both[1]).size() <= all.size() &&
               std::all_of(all.begin(), all.end(), [&](const Place& place) {
                   return abs(value_at(both[0], place) - value_at(both[1], place)) <= tolerance;
               });
    }
    const RationalMatrix first = product_rows(a, false, count);
    const RationalMatrix second = product_rows(b, false, count);
    return std::equal(first.begin(), first.end(), second.begin(), agree);
}

/// It saves deriving the others.
bool may_give(const Recipe& recipe, Kind kind, int order) {
    if (const auto* rule = std::get_if<RuleRequest>(&recipe.request))
        return kind == Kind::rule && rule->order == order;
    const auto& request = std::get<OperatorRequest>(recipe.request);
    return request.order == order && (request.norm_only ? Kind::norm : request.kind) == kind;
}

std::string title_of(const audit::TableFinding& table) {
    const Report& report = table.report;
    const Table& read = table.document.table;
    const bool is_refuted = report.verdict == Verdict::refuted;
    std::string title = fmt::format("{}: {} of order {}", one_line(table.name), to_string(read.kind),
                                    is_refuted ? report.claim.order : report.order.value_or(0));
    if (report.boundary_order && !is_refuted)
        title += fmt::format(", boundary order {}", *report.boundary_order);
    title += ": " + to_string(report.verdict);
    if (report.verdict == Verdict::rounded && report.places_right)
        title += fmt::format(" to {} places", *report.places_right);
    if (is_refuted)
        title += fmt::format(
            " ({}{})", to_string(report.failures.front()),
            report.failures.size() > 1 ? fmt::format("; and {} more", report.failures.size() - 1) : "");
    const std::string known = catalogue_name(table);
    return known.empty() ? title : title + "; it is " + known + " of the catalogue";
}

std::string describe_typo(const audit::Typo& typo, const Suspect& suspect) {
    const std::string slip = suspect.slip.empty() ? "" : " (" + suspect.slip + ")";
    if (!typo.mended.empty())
        return fmt::format("{} should be {}{}", one_line(typo.written), one_line(typo.mended), slip);
    return fmt::format("{} is {} and should be {}{}", one_line(suspect.label), suspect.found,
                       suspect.suggested, slip);
}

}  // namespace

std::string_view Diagnostic::level() const {
    return topic == Topic::refuted || topic == Topic::typo          ? "error"
           : topic == Topic::undecided || topic == Topic::unchecked ? "warning"
                                                                    : "note";
}

std::string catalogue_name(const audit::TableFinding& table) {
    static std::map<std::string, Table> derived;
    const Table& read = table.document.table;
    if (!table.report.exact_table) return "";
    for (const Recipe& recipe : catalogue().recipes) {
        if (!may_give(recipe, read.kind, table.report.claim.order)) continue;
        if (!derived.contains(recipe.name)) derived[recipe.name] = derive(recipe).table;
        const Table& known = derived[recipe.name];
        if (known.kind == read.kind &&
            has_same_numbers(read, known,
                             table.report.verdict == Verdict::exact ? 0 : 4 * table.report.tolerance))
            return recipe.name;
    }
    return "";
}

std::vector<Diagnostic> diagnostics_of(const audit::FileFindings& file) {
    std::multimap<int, Diagnostic> by_line;
    if (!file.skipped.empty()) by_line.insert({0, {Topic::skipped, {}, "passed over: " + file.skipped}});
    for (const audit::TableFinding& table : file.tables) {
        const Verdict verdict = table.report.verdict;
        const Topic topic = verdict == Verdict::refuted      ? Topic::refuted
                            : verdict == Verdict::consistent ? Topic::undecided
                                                             : Topic::passed;
        by_line.insert({table.location.line, {topic, table.location, title_of(table), &table}});
        for (std::size_t k = 0; k < table.typos.size(); ++k) {
            const audit::Typo& typo = table.typos[k];
            if (topic != Topic::refuted && typo.mended.empty()) continue;
            by_line.insert({table.location.line,
                            {topic == Topic::refuted ? Topic::typo : Topic::passed,
                             typo.location.line > 0 ? typo.location : table.location,
                             describe_typo(typo, table.report.suspects[k]), &table, &typo}});
        }
    }
    for (const auto& [location, name, why] : file.unchecked)
        by_line.insert({location.line,
                        {Topic::unchecked, location, one_line(fmt::format("{}: unchecked: {}", name, why))}});
    for (const auto& [location, name, why] : file.ignored)
        by_line.insert({location.line,
                        {Topic::ignored, location,
                         one_line(fmt::format("{} are set aside{}{}", name, why.empty() ? "" : ": ", why))}});
    std::vector<Diagnostic> diagnostics;
    for (auto& [line, diagnostic] : by_line) diagnostics.push_back(std::move(diagnostic));
    return diagnostics;
}

std::string audit_summary(const audit::Findings& findings) {
    std::map<Verdict, int> verdicts;
    int tables = 0;
    std::array<int, 4> others{};
    for (const audit::FileFindings& file : findings.files) {
        for (const audit::TableFinding& table : file.tables) ++verdicts[table.report.verdict];
        tables += length(file.tables);
        others = {others[0] + length(file.unchecked), others[1] + length(file.ignored),
                  others[2] + (file.skipped.empty() ? 0 : 1)};
    }
    for (const auto& [extension, count] : findings.other_files) others[3] += count;
    std::vector<std::string> parts;
    for (const auto& [verdict, count] : verdicts)
        parts.push_back(fmt::format("{} {}", count, to_string(verdict)));
    std::string summary =
        fmt::format("{} file{} read; ", findings.files_read, findings.files_read == 1 ? "" : "s");
    summary += tables == 0
                   ? "no table found"
                   : fmt::format("{} table{}: {}", tables, tables == 1 ? "" : "s", fmt::join(parts, ", "));
    const std::array<std::string_view, 4> labels{"unchecked", "set aside", "passed over",
                                                 "in no language that is read"};
    for (std::size_t k = 0; k < labels.size(); ++k) {
        if (others.at(k) > 0)
            summary += fmt::format("; {} {}{}", others.at(k),
                                   k < 2               ? ""
                                   : others.at(k) == 1 ? "file "
                                                       : "files ",
                                   labels.at(k));
    }
    return summary;
}

Exit audit_exit(const audit::Findings& findings) {
    bool any = false;
    bool undecided = false;
    for (const audit::FileFindings& file : findings.files) {
        for (const audit::TableFinding& table : file.tables) {
            if (table.report.verdict == Verdict::refuted) return Exit::no;
            undecided = undecided || table.report.verdict == Verdict::consistent;
            any = true;
        }
        undecided = undecided || !file.unchecked.empty();
    }
    return undecided || !any ? Exit::undecided : Exit::done;
}

}  // namespace byparts::cli
