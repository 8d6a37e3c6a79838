// Positions, measured from an origin near the first. A clock has more digits than a double holds, but its
// steps do not.
#pragma once

#include <cmath>
#include <optional>
#include <string_view>

#include "byparts/core/rational.hpp"
#include "byparts/io/samples/times.hpp"

namespace byparts::samples {

/// The most digits with which a value was printed: after the decimal mark, and from the first that is not 0.
struct Digits {
    int places = -400;
    int significant = 0;
};

class Axis {
  public:
    /// `plain` is the text of `rounded`, as from_chars takes it.
    double from_number(std::string_view plain, double rounded);

    /// Of a binary number, whose digits are for the caller to set.
    double from_exact(const exact::Rational& x);
    double from_double(double x);

    /// In seconds from the first. Empty if the text is no date or time. Throws InputError if it could be two.
    std::optional<double> from_time(std::string_view text);

    /// A limit that the user gives: a number as in the file; or for times, a time or the seconds from the
    /// first. Throws InputError.
    [[nodiscard]] double limit(const std::string& text) const;

    /// What to add to a position to get the number in the file. It is 0 for times, and where doubles could
    /// not tell the sums apart.
    [[nodiscard]] double shown_origin() const { return counts_time || is_shifted() ? 0 : rounded_origin_; }
    [[nodiscard]] bool is_shifted() const {
        return !counts_time && std::abs(rounded_origin_) >= largest_exact_integer;
    }

    /// The size of the numbers in the file, if they may have been doubles; it limits how exact they are.
    [[nodiscard]] double rounded_origin() const {
        return digits.places > 0 && digits.significant <= 17 && !counts_time ? std::abs(rounded_origin_) : 0;
    }

    Digits digits;  ///< Of all positions so far.
    TimeReader times;
    bool counts_time = false;

  private:
    static constexpr double largest_exact_integer = 0x1p53;
    void start_at(const exact::Rational& first);

    std::optional<exact::Rational> origin_;
    double rounded_origin_ = 0;
};

}  // namespace byparts::samples
