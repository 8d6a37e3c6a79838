// A fraction of any length as a floating-point number of any precision.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

namespace byparts::detail {

/// A natural number, with just what long division needs.
class Natural {
  public:
    explicit Natural(std::string_view digits) {
        for (const char digit : digits) multiply_add(10, static_cast<std::uint32_t>(digit - '0'));
    }

    [[nodiscard]] bool is_zero() const { return words_.empty(); }

    void multiply_add(std::uint32_t factor, std::uint32_t addend) {
        std::uint64_t carry = addend;
        for (std::uint32_t& word : words_) {
            carry += std::uint64_t{word} * factor;
            word = static_cast<std::uint32_t>(carry);
            carry >>= 32U;
        }
        if (carry != 0) words_.push_back(static_cast<std::uint32_t>(carry));
    }

    [[nodiscard]] bool operator<(const Natural& other) const {
        if (words_.size() != other.words_.size()) return words_.size() < other.words_.size();
        return std::lexicographical_compare(words_.rbegin(), words_.rend(), other.words_.rbegin(),
                                            other.words_.rend());
    }

    /// One step of binary long division: subtracts the divisor if it fits, doubles, and says whether it did.
    bool next_quotient_bit(const Natural& divisor) {
        const bool fits = !(*this < divisor);
        std::uint64_t borrow = 0;
        for (std::size_t k = 0; fits && k < words_.size(); ++k) {
            const std::uint64_t difference =
                words_[k] - borrow - (k < divisor.words_.size() ? divisor.words_[k] : 0U);
            words_[k] = static_cast<std::uint32_t>(difference);
            borrow = difference >> 63U;
        }
        while (!words_.empty() && words_.back() == 0) words_.pop_back();
        multiply_add(2, 0);
        return fits;
    }

  private:
    std::vector<std::uint32_t> words_;  // from the least significant, without leading zeros
};

/// The bits to give a type. One that does not say, such as a dual number, gets more than it can use.
template <class Real>
constexpr int significant_bits() {
    using Limits = std::numeric_limits<Real>;
    constexpr int digits =
        Limits::is_specialized && Limits::digits > 0 ? std::min(Limits::digits, 8192) : 256;
    return Limits::is_specialized && Limits::radix == 10 ? 4 * digits : digits;
}

/// "p/q" or "p", correctly rounded (to nearest, ties to even) in any binary floating-point type.
template <class Real>
Real from_fraction(std::string_view text) {
    const bool negative = text.front() == '-';
    text.remove_prefix(negative ? 1 : 0);
    const std::size_t slash = text.find('/');
    Natural remainder(text.substr(0, slash));
    Natural divisor(slash == std::string_view::npos ? "1" : text.substr(slash + 1));
    if (remainder.is_zero()) return Real(0);
    int exponent = 0;
    for (; !(remainder < divisor); ++exponent) divisor.multiply_add(2, 0);
    for (; remainder < divisor; --exponent) remainder.multiply_add(2, 0);

    std::vector<bool> bits;
    while (bits.size() < static_cast<std::size_t>(significant_bits<Real>()))
        bits.push_back(remainder.next_quotient_bit(divisor));
    const bool half = remainder.next_quotient_bit(divisor);
    // Horner's rule from the last bit. Every step is exact.
    Real value(half && (bits.back() || !remainder.is_zero()) ? 2 : 0);
    for (auto bit = bits.rbegin(); bit != bits.rend(); ++bit) value = value / Real(2) + Real(*bit ? 1 : 0);
    for (; exponent > 0; --exponent) value = value * Real(2);
    for (; exponent < 0; ++exponent) value = value / Real(2);
    return negative ? Real(-value) : value;
}

}  // namespace byparts::detail
