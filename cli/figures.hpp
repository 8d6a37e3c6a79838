// The figures by which tables are compared. Only the weights are exact.
#pragma once

#include "byparts/io/json.hpp"
#include "byparts/verifier/report.hpp"

namespace byparts::cli {

struct Figures {
    Figures(const exact::Table& table, const exact::Report& report);

    exact::Rational smallest_weight;
    exact::Rational largest_weight;
    std::optional<double> norm_condition;  ///< Of a full norm.
    std::optional<double> operator_norm;   ///< Of a first or second derivative.
    std::optional<double> boundary_error;
    std::optional<double> wave_error;
    int nodes = 0;  ///< On which the operator norm was taken.

    [[nodiscard]] std::string text() const;
    void add_to(exact::Json& object) const;
};

/// "  label   value", as a line of a summary.
std::string summary_line(std::string_view label, std::string_view value);

/// The fraction and a decimal; a long fraction is left out.
std::string with_decimal(const exact::Rational& value);

/// The orders, error constant and grid sizes of a report. With `whole_fractions`, no fraction is too long.
std::string orders_text(const exact::Table& table, const exact::Report& report, bool whole_fractions);

/// " (for log x)", or nothing for a regular table.
std::string singularity_text(const exact::Table& table);

}  // namespace byparts::cli
