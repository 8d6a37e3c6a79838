// Public. Exact numbers, and their conversions to and from text and double.
#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace byparts::exact {

// Without expression templates `auto` is safe, and the library compiles faster.
using Integer = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using Rational =
    boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;
using RationalVector = std::vector<Rational>;
using RationalMatrix = std::vector<RationalVector>;  ///< By rows. Entries past the end of a row are 0.

template <class Container>
int length(const Container& container) {
    return static_cast<int>(container.size());
}

/// In lowest terms. The denominator must not be 0.
Rational fraction(const Integer& numerator, const Integer& denominator);

Rational power(const Rational& base, int exponent);
Integer factorial(int n);
Integer floor_of(const Rational& x);

/// Reads "17/48", "-0.25", "1.5e-3" or a quotient of two decimals, exactly. Throws InputError.
Rational parse_rational(std::string_view text);

/// How a plain decimal was printed: its last digit is worth 10^-places.
struct Precision {
    int digits = 0;
    int places = 0;
};

/// Empty for integers, fractions and zero.
std::optional<Precision> printed_precision(std::string_view text);

/// "p/q", or "p" for an integer.
std::string to_string(const Rational& x);

/// Rounded to `digits` significant digits, at any magnitude.
std::string to_decimal(const Rational& x, int digits);

/// The fraction when it is short, otherwise a decimal: for messages.
std::string to_brief(const Rational& x);

/// The nearest double, ties to even; infinite past the largest.
double to_double(const Rational& x);

/// The largest e with 10^e <= |x|. x must not be 0.
int decimal_exponent(const Rational& x);

/// The nearest multiple of 10^-places.
Rational round_to_places(const Rational& x, int places);

/// The fraction of least denominator in [low, high].
Rational simplest_between(const Rational& low, const Rational& high);

/// The binary digits of numerator and denominator together.
std::size_t size_in_bits(const Rational& x);

}  // namespace byparts::exact
