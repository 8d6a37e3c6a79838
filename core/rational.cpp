#include "byparts/core/rational.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <limits>

#include "byparts/core/fail.hpp"
#include "byparts/core/integers.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact {
namespace {

struct Decimal {
    bool negative = false;
    bool has_point = false;
    std::string digits;
    int places = 0;
};

std::string_view trimmed(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t");
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

bool take_sign(std::string_view& text) {
    constexpr std::string_view unicode_minus = "\u2212";
    const bool negative = text.starts_with('-') || text.starts_with(unicode_minus);
    if (text.starts_with(unicode_minus)) {
        text.remove_prefix(unicode_minus.size());
    } else if (negative || text.starts_with('+')) {
        text.remove_prefix(1);
    }
    return negative;
}

std::string_view take_digits(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
}

std::optional<Decimal> scan_decimal(std::string_view whole) {
    std::string_view text = trimmed(whole);
    Decimal decimal;
    decimal.negative = take_sign(text);
    const std::string_view before = take_digits(text);
    decimal.has_point = text.starts_with('.');
    if (decimal.has_point) text.remove_prefix(1);
    const std::string_view after = take_digits(text);
    if (before.size() + after.size() > limits::digits) {
        fail("{} has more than the limit of {} digits", excerpt(whole), limits::digits);
    }
    decimal.digits = std::string(before).append(after);
    decimal.places = length(after);
    if (decimal.digits.empty()) return std::nullopt;
    if (text.empty()) return decimal;

    if (std::string_view("eEdDqQ").find(text[0]) == std::string_view::npos) return std::nullopt;
    text.remove_prefix(1);
    const bool negative_exponent = take_sign(text);
    const std::string_view exponent_digits = take_digits(text);
    if (exponent_digits.empty() || !text.empty()) return std::nullopt;
    int exponent = 0;
    for (const char digit : exponent_digits) {
        exponent = 10 * exponent + (digit - '0');
        if (exponent > limits::exponent) {
            fail("{} has an exponent past the limit of {}", excerpt(whole), limits::exponent);
        }
    }
    decimal.places += negative_exponent ? exponent : -exponent;
    return decimal;
}

Rational value_of(const Decimal& decimal) {
    Integer digits;
    mpz_set_str(raw(digits), decimal.digits.c_str(), 10);  // Boost would read a leading 0 as octal
    const Rational value(decimal.negative ? -digits : digits);
    return decimal.places == 0 ? value : value * power(10, -decimal.places);
}

Integer round_half_even(const Rational& x) {
    const Integer below = floor_of(x);
    const Rational twice_rest = 2 * (x - Rational(below));
    return twice_rest > 1 || (twice_rest == 1 && below % 2 != 0) ? below + 1 : below;
}

/// The largest e with base^e <= |x|.
int exponent_in_base(const Rational& x, int base) {
    int exponent = static_cast<int>(mpz_sizeinbase(mpq_numref(raw(x)), base)) -
                   static_cast<int>(mpz_sizeinbase(mpq_denref(raw(x)), base)) + 1;
    const Rational size = abs(x);
    while (power(base, exponent) > size) --exponent;
    return exponent;
}

}  // namespace

Rational fraction(const Integer& numerator, const Integer& denominator) {
    Rational x;
    mpq_set_num(raw(x), raw(numerator));
    mpq_set_den(raw(x), raw(denominator));
    mpq_canonicalize(raw(x));
    return x;
}

Rational power(const Rational& base, int exponent) {
    Rational x;
    mpz_pow_ui(mpq_numref(raw(x)), mpq_numref(raw(base)), std::abs(exponent));
    mpz_pow_ui(mpq_denref(raw(x)), mpq_denref(raw(base)), std::abs(exponent));
    return exponent < 0 ? 1 / x : x;
}

Integer factorial(int n) {
    Integer product;
    mpz_fac_ui(raw(product), n);
    return product;
}

Integer floor_of(const Rational& x) {
    Integer below;
    mpz_fdiv_q(raw(below), mpq_numref(raw(x)), mpq_denref(raw(x)));
    return below;
}

Rational parse_rational(std::string_view text) {
    const std::size_t slash = text.find('/');
    const auto top = scan_decimal(text.substr(0, slash));
    const auto bottom = scan_decimal(slash == std::string_view::npos ? "1" : text.substr(slash + 1));
    if (!top || !bottom) fail("{} is not a number (write it like 17/48, -0.25 or 1.5e-3)", excerpt(text));
    const Rational divisor = value_of(*bottom);
    if (divisor == 0) fail("{} divides by zero", excerpt(text));
    return value_of(*top) / divisor;
}

std::optional<Precision> printed_precision(std::string_view text) {
    if (text.find('/') != std::string_view::npos) return std::nullopt;
    const auto decimal = scan_decimal(text);
    if (!decimal || decimal->places <= 0) return std::nullopt;
    const std::size_t first = decimal->digits.find_first_not_of('0');
    if (first == std::string::npos) return std::nullopt;
    return Precision{length(decimal->digits) - static_cast<int>(first), decimal->places};
}

std::string to_string(const Rational& x) { return x.str(); }

int decimal_exponent(const Rational& x) { return exponent_in_base(x, 10); }

std::string to_decimal(const Rational& x, int digits) {
    if (x == 0) return "0";
    int exponent = decimal_exponent(x);
    std::string text = round_half_even(abs(x) * power(10, digits - 1 - exponent)).str();
    exponent += length(text) - digits;  // 9.99 may round up to 10.0
    text.erase(text.find_last_not_of('0') + 1);
    if (exponent < -4 || exponent >= digits) {
        if (text.size() > 1) text.insert(1, ".");
        text += fmt::format("e{}", exponent);
    } else if (exponent < 0) {
        text.insert(0, "0." + std::string(-exponent - 1, '0'));
    } else if (length(text) > exponent + 1) {
        text.insert(exponent + 1, ".");
    } else {
        text.resize(exponent + 1, '0');
    }
    return x < 0 ? "-" + text : text;
}

std::string to_brief(const Rational& x) { return size_in_bits(x) <= 80 ? to_string(x) : to_decimal(x, 6); }

double to_double(const Rational& x) {
    // The quotient of two exact doubles is correctly rounded.
    constexpr std::size_t exact_bits = 53;
    const mpq_srcptr q = x.backend().data();
    if (FLT_EVAL_METHOD == 0 && mpz_sizeinbase(mpq_numref(q), 2) <= exact_bits &&
        mpz_sizeinbase(mpq_denref(q), 2) <= exact_bits)
        return mpz_get_d(mpq_numref(q)) / mpz_get_d(mpq_denref(q));
    using Double = std::numeric_limits<double>;
    if (x == 0) return 0;
    const int last_bit = std::max(exponent_in_base(x, 2) + 1, Double::min_exponent) - Double::digits;
    return std::ldexp(mpz_get_d(raw(round_half_even(x * power(2, -last_bit)))), last_bit);
}

Rational round_to_places(const Rational& x, int places) {
    const Rational scale = power(10, places);
    return Rational(round_half_even(x * scale)) / scale;
}

Rational simplest_between(const Rational& low, const Rational& high) {
    if (low <= 0 && high >= 0) return 0;
    if (high < 0) return -simplest_between(-high, -low);
    // The continued fractions of both ends, up to the first term in which they differ.
    Rational from = low;
    Rational to = high;
    Integer p = 1;
    Integer q = 0;
    Integer p_before = 0;
    Integer q_before = 1;
    while (true) {
        const Integer ceiling = -floor_of(-from);
        const bool last = Rational(ceiling) <= to;
        const Integer term = last ? ceiling : ceiling - 1;
        p_before = std::exchange(p, term * p + p_before);
        q_before = std::exchange(q, term * q + q_before);
        if (last) return fraction(p, q);
        to = 1 / (std::exchange(from, 1 / (to - Rational(term))) - Rational(term));
    }
}

std::size_t size_in_bits(const Rational& x) {
    return mpz_sizeinbase(mpq_numref(raw(x)), 2) + mpz_sizeinbase(mpq_denref(raw(x)), 2);
}

}  // namespace byparts::exact
