#include "byparts/verifier/diagnose/splitting.hpp"

#include <numbers>
#include <set>

#include "byparts/core/floating.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/polynomial.hpp"

namespace byparts::exact {
namespace {

/// The symbol of a symmetric stencil is |root(z)|^2 rest(z) on the unit circle. Here `rest` is the whole
/// stencil.
struct FactoredSymbol {
    Polynomial root{1};
    Polynomial rest;

    /// Moves |factor|^2 over as often as it divides the rest.
    void take_out(const Polynomial& factor) {
        const Polynomial square = multiply(factor, {factor.rbegin(), factor.rend()});
        while (length(factor) > 1 && length(rest) >= length(square)) {
            Division division = divide(rest, square);
            if (!division.remainder.empty()) return;
            rest = std::move(division.quotient);
            root = multiply(root, factor);
        }
    }

    [[nodiscard]] RationalVector rest_from_diagonal() const {
        return {rest.begin() + length(rest) / 2, rest.end()};
    }
};

Polynomial common_divisor(Polynomial a, Polynomial b) {
    for (b.resize(reach(b)); !b.empty();) a = std::exchange(b, primitive_part(divide(a, b).remainder));
    return primitive_part(a);
}

/// The product of x - r over the multiple roots r of p.
Polynomial multiple_roots(const Polynomial& p) {
    const Polynomial common = common_divisor(p, differentiate(p));
    return length(common) < 2 ? common
                              : divide(common, common_divisor(common, differentiate(common))).quotient;
}

/// A semidefinite matrix whose diagonals add up to `rest`, if that symbol is positive: g g^T for the spectral
/// factor g of the symbol less a margin (Bauer's method), with what is missing spread evenly along each
/// diagonal.
std::optional<RationalMatrix> gram_matrix(const RationalVector& rest) {
    constexpr int samples = 2048;
    constexpr int toeplitz_size = 400;
    const int size = length(rest);
    if (size <= 1) return RationalMatrix{{at(rest, 0)}};
    const DoubleVector b = to_doubles(rest);
    double margin = b[0];
    for (int k = 0; k <= samples; ++k) {
        double value = -b[0];
        for (int v = 0; v < size; ++v) value += 2 * b[v] * std::cos(std::numbers::pi * v * k / samples);
        margin = std::min(margin, value);
    }
    MatrixXd toeplitz(toeplitz_size, toeplitz_size);
    for (int i = 0; i < toeplitz_size; ++i) {
        for (int j = 0; j < toeplitz_size; ++j)
            toeplitz(i, j) = at(b, std::abs(i - j)) - (i == j ? margin / 2 : 0);
    }
    const auto lower = margin > 0 ? cholesky(toeplitz) : std::nullopt;
    if (!lower) return std::nullopt;
    RationalVector g = to_rationals(VectorXd(lower->row(toeplitz_size - 1).tail(size)));
    for (Rational& value : g)
        value = shortest_decimal(value, Rational(margin / std::sqrt(b[0])) / (100 * size * size));

    RationalMatrix block = zero_matrix(size, size);
    for (int offset = 0; offset < size; ++offset) {
        Rational missing = rest[offset];
        for (int i = 0; i + offset < size; ++i) missing -= g[i] * g[i + offset];
        for (int i = 0, j = offset; j < size; ++i, ++j) {
            block[i][j] = block[j][i] =
                (g[i] * g[j] + g[size - 1 - i] * g[size - 1 - j]) / 2 + missing / (size - offset);
        }
    }
    return block;
}

std::optional<RationalMatrix> block_of(const FactoredSymbol& symbol) {
    const auto inner = gram_matrix(symbol.rest_from_diagonal());
    if (!inner) return std::nullopt;
    RationalMatrix shifts(inner->size());
    for (int i = 0; i < length(shifts); ++i) {
        shifts[i].resize(i);
        shifts[i].insert(shifts[i].end(), symbol.root.begin(), symbol.root.end());
    }
    return product(transposed(shifts), product(*inner, shifts));
}

/// Blocks whose copies add up to the stencil.
std::vector<RationalMatrix> interior_blocks(Polynomial stencil) {
    stencil.resize(reach(stencil));
    stencil.erase(stencil.begin(),
                  std::find_if(stencil.begin(), stencil.end(), [](const Rational& x) { return x != 0; }));
    if (stencil.empty()) return {{{0}}};
    FactoredSymbol symbol{{1}, stencil};
    for (const int zero : {1, -1}) symbol.take_out({-zero, 1});
    std::vector<RationalMatrix> blocks;
    // A symbol that is not negative has its other zeros on the circle in pairs too.
    for (std::size_t before = 0; std::exchange(before, symbol.rest.size()) != symbol.rest.size();
         symbol.take_out(multiple_roots(symbol.rest))) {
        if (auto block = block_of(symbol)) blocks.push_back(std::move(*block));
    }
    return blocks;
}

}  // namespace

std::vector<Splitting> propose_splittings(const HalfLine<Rational>& a) {
    std::vector<Splitting> splittings;
    for (const RationalMatrix& block : interior_blocks(a.values(a.corner()))) {
        // A later first shift leaves more in the corner, which helps it, and more small grids to factorise.
        const int s = length(block) - 1;
        for (const int past_corner : std::set{-s, -s / 2, 0, s, 4 * s, 4 * s + 16, 4 * s + 48})
            splittings.push_back({block, std::max(least_corner(a) + past_corner, 0)});
    }
    return splittings;
}

}  // namespace byparts::exact
