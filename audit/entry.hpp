// A coefficient as the recogniser handles it: exact, with a double for quick tests, and with its origin.
#pragma once

#include <span>

#include "byparts/io/source/harvest.hpp"

namespace byparts::audit {

using exact::length;
using exact::Rational;
using exact::source::Number;
using exact::source::Site;

struct Tally {
    int held = 0;
    int all = 0;

    void count(bool holds) {
        held += holds ? 1 : 0;
        ++all;
    }
    [[nodiscard]] double share() const { return all == 0 ? 1 : static_cast<double>(held) / all; }
    [[nodiscard]] int misses() const { return all - held; }
    [[nodiscard]] bool is_whole() const { return held == all; }
};

struct Entry {
    Number number;
    double x = 0;
    bool solved = false;  ///< It is written nowhere, but follows from entries that are.

    Entry() = default;
    explicit Entry(Number exact, bool is_solved = false)
        : number(std::move(exact)), x(mpq_get_d(number.value.backend().data())), solved(is_solved) {}

    [[nodiscard]] const Rational& value() const { return number.value; }
    [[nodiscard]] bool is_written() const { return number.site >= 0 && !solved; }
    [[nodiscard]] Entry times(const Rational& factor) const;
    [[nodiscard]] Entry plus(const Rational& shift) const;
};

using Row = std::vector<Entry>;
using Rows = std::vector<Row>;

inline Entry solved_entry(Rational value) { return Entry({std::move(value)}, true); }

Row plain_row(const exact::RationalVector& values);
Row times(Row row, const Rational& factor);
Rows times(Rows rows, const Rational& factor);
Row reversed(Row row);

/// Entry j as a double; 0 outside the row.
inline double x_at(const Row& row, int j) { return j >= 0 && j < length(row) ? row[j].x : 0; }

/// Without the zeros at its end, or at both.
Row trimmed(Row row, bool both_ends = false);
int nonzeros(const Row& row);

/// Upwards or downwards, as nodes are.
bool is_sorted(const Row& row);

/// The sum of c_j (j - centre)^k / k!.
double moment(const Row& row, double centre, int k);
inline double central_moment(const Row& stencil, int k) {
    return moment(stencil, (length(stencil) - 1) / 2.0, k);
}
Rational exact_moment(const Row& row, int centre, int k);
double size_of(const Row& row);

inline bool is_near(double a, double b, double noise) {
    return std::abs(a - b) <= noise * std::max({1.0, std::abs(a), std::abs(b)});
}

/// Whether a row is not 0, and annihilates constants.
inline bool is_difference(const Row& row, double noise) {
    return size_of(row) > 0 && std::abs(moment(row, 0, 0)) <= noise * size_of(row);
}

/// How far sums of these entries may be off for the digits that they are printed with.
double noise_of(std::span<const Row> rows, const std::vector<Site>& sites);

/// The simplest fraction within the noise of a factor that was computed from decimals.
Rational tidied(const Rational& factor, double noise);

/// The noise of entries that are fractions.
inline constexpr double least_noise = 1e-11;

}  // namespace byparts::audit
