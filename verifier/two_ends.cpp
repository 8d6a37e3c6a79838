#include "byparts/verifier/two_ends.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/verifier/check/judge.hpp"
#include "byparts/verifier/diagnose/splitting.hpp"

namespace byparts::exact {
namespace {

bool share_stencils(const Table& a, const Table& b) {
    return a.interior == b.interior && a.interior_block == b.interior_block &&
           a.compatible_interior == b.compatible_interior;
}

Table joined(Table left, const Table& right) {
    left.right = {right};
    return left;
}

/// The left report, with all that the right one adds or lowers.
Report merged(Report left, const Report& right) {
    const auto lower = [](auto& own, const auto& other) {
        own = own && other ? std::min(own, other) : std::max(own, other);
    };
    left.verdict = std::max(left.verdict, right.verdict);
    if (right.quadrature_order < left.quadrature_order) left.error_constant = right.error_constant;
    for (const auto member : {&Report::order, &Report::boundary_order, &Report::quadrature_order,
                              &Report::places_right, &Report::places_printed})
        lower(left.*member, right.*member);
    for (auto& [name, order] : left.further_orders) order = std::min(order, right.further_orders.at(name));
    left.tolerance = std::max(left.tolerance, right.tolerance);
    left.distance = std::max(left.distance, right.distance);
    left.repair_distance = std::max(left.repair_distance, right.repair_distance);
    for (Failure failure : right.failures) {
        failure.field = failure.field.empty() ? "right" : "right." + failure.field;
        left.failures.push_back(std::move(failure));
    }
    for (Suspect suspect : right.suspects) {
        const auto is_same_number = [&](const Suspect& other) {
            return other.line > 0 && other.line == suspect.line && other.place == suspect.place &&
                   other.suggested == suspect.suggested &&
                   (suspect.place.field == Field::interior || suspect.place.field == Field::interior_block);
        };
        if (std::any_of(left.suspects.begin(), left.suspects.end(), is_same_number)) continue;
        suspect.right = true;
        if (suspect.label.starts_with(suspect.field + "[")) suspect.label = "right." + suspect.label;
        suspect.field = "right." + suspect.field;
        left.suspects.push_back(std::move(suspect));
    }
    for (const std::string& note : right.notes) {
        if (std::find(left.notes.begin(), left.notes.end(), note) == left.notes.end())
            left.notes.push_back("at the right end, " + note);
    }
    return left;
}

}  // namespace

Report verify_both_ends(const Document& document, const EndVerifier& verify_end) {
    const Table& table = document.table;
    if (!share_stencils(table, table.right.front())) fail("the two ends must have the same interior stencil");
    Document first{table, document.spellings, document.inverse_norm};
    first.table.right.clear();
    Document second{table.right.front(), document.right_spellings, document.inverse_norm};
    Document whole = document;
    if (std::exchange(first.table.norm_bound, std::nullopt) || second.table.norm_bound)
        whole.unchecked.push_back({0, "max_radius", "is not proved for a table whose ends differ"});
    second.table.norm_bound.reset();

    const Report left = verify_end(first, {});
    if (!second.table.order) second.table.order = table.order;
    if (!second.table.boundary_order) second.table.boundary_order = table.boundary_order;
    Report right = verify_end(second, {});
    Report report = merged(left, right);
    if (left.exact_table && right.exact_table && !share_stencils(*left.exact_table, *right.exact_table)) {
        // The stencil has a free parameter, and the ends must round it alike.
        second.table.interior = left.exact_table->interior;
        second.table.interior_block = left.exact_table->interior_block;
        second.table.compatible_interior = left.exact_table->compatible_interior;
        right = verify_end(second, {Field::interior, Field::interior_block, Field::compatible_interior});
        if (right.exact_table) report = merged(left, right);
    }

    const auto least_grid = [&](const std::optional<Table>& a, const std::optional<Table>& b) {
        return a && b ? join_ends({joined(*a, *b), propose_splittings}, left.claim, right.claim)
                      : std::nullopt;
    };
    // Kinds that are enclosed have no inequality that the two ends share.
    const auto& left_end = left.is_enclosed ? left.repair : left.exact_table;
    const auto& right_end = right.is_enclosed ? right.repair : right.exact_table;
    const auto least = least_grid(left_end, right_end);
    report.is_enclosed = least && (left.is_enclosed || right.is_enclosed);
    report.exact_table = report.repair = std::nullopt;
    report.grid_sizes.reset();
    if (least) {
        report.grid_sizes = {*least, std::nullopt};
        if (!report.is_enclosed) report.exact_table = joined(*left_end, *right_end);
        const bool has_short_repair = report.verdict == Verdict::rounded &&
                                      least_grid(left.repair, right.repair).value_or(*least + 1) <= *least;
        report.repair =
            has_short_repair ? joined(*left.repair, *right.repair) : joined(*left_end, *right_end);
        if (!has_short_repair && report.repair_distance) report.repair_distance = report.distance;
    } else {
        report.proved.clear();
        report.distance = report.repair_distance = std::nullopt;
        if (report.verdict < Verdict::consistent)
            report.notes.emplace_back("each end holds by itself, but the two were not proved together");
        report.verdict = std::max(report.verdict, Verdict::consistent);
        if (report.verdict == Verdict::refuted && left.repair && right.repair &&
            share_stencils(*left.repair, *right.repair))
            report.repair = joined(*left.repair, *right.repair);
    }
    require_whole_document(whole, report);
    return report;
}

}  // namespace byparts::exact
