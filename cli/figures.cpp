#include "byparts/cli/figures.hpp"

#include "byparts/core/description.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/core/progress.hpp"

namespace byparts::cli {

using namespace exact;

Figures::Figures(const Table& table, const Report& report) {
    const RationalVector weights = table.quadrature_weights();
    smallest_weight = *std::min_element(weights.begin(), weights.end());
    largest_weight = *std::max_element(weights.begin(), weights.end());
    if (report.verdict == Verdict::refuted) return;
    if (norm_shape(table) != NormShape::diagonal) norm_condition = exact::norm_condition(table);
    const int derivative = describe(table.kind).derivative;
    if (derivative != 1 && derivative != 2) return;
    report_progress("measuring the operator");
    nodes = measuring_nodes(table);
    operator_norm = exact::operator_norm(table, nodes);
    if (operator_norm)
        boundary_error = exact::boundary_error(table, report.claim.boundary_order + derivative);
    if (operator_norm) wave_error = exact::wave_error(table);
}

std::string Figures::text() const {
    std::string lines = summary_line("smallest weight", with_decimal(smallest_weight)) +
                        summary_line("largest weight", with_decimal(largest_weight));
    if (norm_condition) lines += summary_line("condition of H", fmt::format("{:.5g}", *norm_condition));
    if (operator_norm)
        lines += summary_line("operator norm", fmt::format("{:.6g} on {} nodes", *operator_norm, nodes));
    if (boundary_error) lines += summary_line("boundary error", fmt::format("{:.6g}", *boundary_error));
    if (wave_error) lines += summary_line("wave error", fmt::format("{:.4g}", *wave_error));
    return lines;
}

void Figures::add_to(Json& object) const {
    object.set("smallest_weight", to_json(to_double(smallest_weight)))
        .set("largest_weight", to_json(to_double(largest_weight)));
    if (norm_condition) object.set("norm_condition", to_json(norm_condition));
    if (operator_norm)
        object.set("operator_norm", to_json(operator_norm)).set("boundary_error", to_json(boundary_error));
    if (wave_error) object.set("wave_error", to_json(wave_error));
}

std::string summary_line(std::string_view label, std::string_view value) {
    return fmt::format("  {:<17} {}\n", label, value);
}

std::string with_decimal(const Rational& value) {
    constexpr std::size_t most_bits = 160;
    std::string decimal = to_decimal(value, 10);
    if (size_in_bits(value) > most_bits) return decimal;
    if (denominator(value) == 1) return to_string(value);
    // A number that was printed as a decimal says no more as a fraction.
    const bool printed = denominator(value) > 100'000 && round_to_places(value, 50) == value;
    return printed ? decimal : fmt::format("{} = {}", to_string(value), decimal);
}

std::string singularity_text(const Table& table) {
    const auto& exponent = table.further.singularity;
    if (!exponent) return "";
    return fmt::format(" ({}for {})", table.further.two_sided ? "two-sided, " : "",
                       *exponent == 0 ? "log x" : fmt::format("x^({})", to_string(*exponent)));
}

std::string orders_text(const Table& table, const Report& report, bool whole_fractions) {
    const auto measured = [&](std::optional<int> order, int claimed) {
        const std::string value =
            order >= describe(table.kind).least_boundary_order() ? std::to_string(*order) : "none";
        return order == claimed ? value : fmt::format("{}, for a claim of {}", value, claimed);
    };
    std::string lines = summary_line("order", measured(report.order, report.claim.order));
    if (report.boundary_order)
        lines += summary_line("boundary order", measured(report.boundary_order, report.claim.boundary_order));
    for (const auto& [name, order] : report.further_orders) {
        lines += name == "boundary_derivative_order"
                     ? summary_line("du/dx at the end", fmt::format("exact to degree {}", order))
                     : summary_line(name.ends_with("f2c") ? "  fine to coarse" : "  coarse to fine",
                                    std::to_string(order));
    }
    if (const auto& amount = table.further.borrowing)
        lines += summary_line("borrowing", with_decimal(*amount));
    if (report.quadrature_order && table.norm_size() > 0)
        lines += summary_line("quadrature order", std::to_string(*report.quadrature_order));
    if (report.error_constant && !table.further.singularity && report.verdict != Verdict::refuted) {
        const Rational& constant = *report.error_constant;
        const std::string whole = fmt::format("{} = {}", to_string(constant), to_decimal(constant, 10));
        lines += summary_line("error constant", !report.exact_table ? "about " + to_decimal(constant, 6)
                                                : whole_fractions   ? whole
                                                                    : with_decimal(constant));
    }
    if (const auto& sizes = report.grid_sizes)
        lines += summary_line("holds on", fmt::format("every grid of {} nodes or more", sizes->least));
    return lines;
}

}  // namespace byparts::cli
