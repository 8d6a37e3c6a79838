#include "byparts/io/samples/axis.hpp"

#include <charconv>
#include <cmath>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::samples {
namespace {

using exact::Rational;

void widen(Digits& digits, std::string_view plain) {
    const std::size_t point = exact::text::skip_while(plain, 0, [](char c) { return c != '.'; });
    const std::size_t at =
        exact::text::skip_while(plain, 0, [](char c) { return c <= '9'; });  // the exponent
    std::size_t first = 0;
    while (first < at && (plain[first] < '1' || plain[first] > '9')) ++first;
    const int places = point < at ? static_cast<int>(at - point - 1) : 0;
    const int significant = static_cast<int>(at - first) - (first < point && point < at ? 1 : 0);
    short exponent = 0;
    if (at + 1 < plain.size())
        std::from_chars(&plain[at + (plain[at + 1] == '+' ? 2 : 1)], plain.data() + plain.size(), exponent);
    digits = {std::max(digits.places, places - exponent), std::max(digits.significant, significant)};
}

}  // namespace

void Axis::start_at(const Rational& first) {
    constexpr int far = 1 << 20;
    origin_ = counts_time ? first : abs(first) < far ? Rational(0) : Rational(exact::floor_of(first));
    rounded_origin_ = exact::to_double(*origin_);
}

double Axis::from_exact(const Rational& x) {
    if (!origin_) start_at(x);
    return exact::to_double(x - *origin_);
}

double Axis::from_double(double x) {
    if (!origin_) start_at(Rational(x));
    return x - rounded_origin_;
}

double Axis::from_number(std::string_view plain, double rounded) {
    widen(digits, plain);
    const bool is_whole = digits.places <= 0 && std::abs(rounded) < largest_exact_integer;
    return origin_ &&
                   (rounded_origin_ == 0 || (is_whole && std::abs(rounded_origin_) < largest_exact_integer))
               ? rounded - rounded_origin_
           : std::abs(rounded) < 1e-300 ? from_exact(0)
                                        : from_exact(exact::parse_rational(plain));
}

std::optional<double> Axis::from_time(std::string_view text) {
    const auto elapsed = times.read(text);
    if (!elapsed) return std::nullopt;
    counts_time = true;
    digits = {std::max(digits.places, elapsed->places), 400};
    return elapsed->seconds;
}

double Axis::limit(const std::string& text) const {
    if (const auto elapsed = counts_time ? TimeReader(times).read(text) : std::nullopt)
        return elapsed->seconds;
    return exact::to_double(exact::parse_rational(text) - (counts_time ? 0 : origin_.value_or(0)));
}

}  // namespace byparts::samples
