#include "byparts/verifier/diagnose/hints.hpp"

#include <numbers>

#include "byparts/core/fail.hpp"
#include "byparts/core/floating.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/polynomial.hpp"
#include "byparts/verifier/check/definiteness.hpp"
#include "byparts/verifier/check/failures.hpp"

namespace byparts::exact {
namespace {

/// The symbol of a symmetric stencil is |difference(z)|^2 rest(z) on the unit circle.
struct FactoredSymbol {
    Polynomial difference{1};
    int zeros_at_one = 0;
    RationalVector rest;  ///< Entries from the diagonal on.
};

FactoredSymbol factor_symbol(const RationalVector& stencil) {
    FactoredSymbol symbol;
    const int size = reach(stencil);
    Polynomial whole;
    for (int v = 1 - size; v < size; ++v) whole.push_back(stencil[std::abs(v)]);
    for (const int root : {1, -1}) {
        while (length(whole) >= 3) {
            Division division = divide(whole, {-root, 2, -root});
            if (!division.remainder.empty()) break;
            whole = std::move(division.quotient);
            symbol.difference = multiply(symbol.difference, {-root, 1});
            symbol.zeros_at_one += root == 1 ? 1 : 0;
        }
    }
    symbol.rest.assign(whole.begin() + length(whole) / 2, whole.end());
    return symbol;
}

/// Whether rest_0 + 2 sum rest_v cos(v t) is negative anywhere, decided exactly in c = cos t.
bool dips_below_zero(const RationalVector& rest) {
    Polynomial p;
    Polynomial before{0, 1};
    Polynomial chebyshev{1};
    for (int v = 0; v < length(rest); ++v) {
        add_multiple(p, v == 0 ? rest[v] : 2 * rest[v], chebyshev);
        Polynomial next = multiply(chebyshev, {0, 2});
        add_multiple(next, -1, before);
        before = std::exchange(chebyshev, std::move(next));
    }
    if (reach(p) == 0) return false;
    RationalVector marks{-1, 1};
    for (const Root& root : real_roots(p)) marks.insert(marks.end(), {root.low, root.high});
    std::sort(marks.begin(), marks.end());
    for (std::size_t k = 1; k < marks.size(); ++k) {
        for (const Rational& c : {marks[k], (marks[k - 1] + marks[k]) / 2}) {
            if (abs(c) <= 1 && evaluate(p, c) < 0) return true;
        }
    }
    return false;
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

std::optional<RationalMatrix> interior_block(const Table& table) {
    const int s = table.half_stencil();
    const FactoredSymbol symbol = factor_symbol(energy_stencil(table));
    const auto inner = gram_matrix(symbol.rest);
    if (!inner) return std::nullopt;
    // A stencil with zeros at its ends gives a smaller block. Its mean over the positions that it can take in
    // the full size is the same from both ends.
    const int positions = s + 3 - length(*inner) - length(symbol.difference);
    RationalMatrix block = zero_matrix(s + 1, s + 1);
    for (int position = 0; position < positions; ++position) {
        RationalMatrix differences(inner->size());
        for (int i = 0; i < length(differences); ++i) {
            differences[i].resize(position + i);
            differences[i].insert(differences[i].end(), symbol.difference.begin(), symbol.difference.end());
        }
        const RationalMatrix part = product(transposed(differences), product(*inner, differences));
        for (int i = 0; i < length(part); ++i) add_multiple(block[i], fraction(1, positions), part[i]);
    }
    return block;
}

/// Whether some vector that continues as a polynomial, on which the interior stores no energy, has negative
/// energy. Cutting it off slowly costs ever less, so the matrix is then indefinite on large grids.
bool has_negative_tail(const Table& table, int degrees) {
    const int s = table.half_stencil();
    const int free = table.width() + 2 * s;
    const RationalMatrix rows = energy_rows(table, free + s);
    RationalMatrix vectors = diagonal_matrix(RationalVector(free, 1));
    for (int degree = 0; degree < degrees; ++degree) {
        RationalVector& tail = vectors.emplace_back(free);
        for (int j = 0; j < 2 * s; ++j) tail.push_back(power(j, degree));
    }
    return violating_direction(product(vectors, product(rows, transposed(vectors))), /*strict=*/false)
        .has_value();
}

std::optional<RationalMatrix> bound_factor(const Table& table) {
    constexpr double room_for_rounding = 1e-12;
    MatrixXd a = to_eigen(bound_matrix(table));
    a.diagonal().array() -= room_for_rounding * a.cwiseAbs().maxCoeff();
    const auto lower = cholesky(a);
    if (!lower) return std::nullopt;
    RationalMatrix rows;
    for (int i = 0; i < lower->rows(); ++i) rows.push_back(to_rationals(VectorXd(lower->row(i).head(i + 1))));
    return rows;
}

/// The eigenvector of the smallest eigenvalue of the symmetric part, if that is not clearly positive.
RationalVector lowest_direction(const MatrixXd& a) {
    const MatrixXd symmetric = a + a.transpose();
    if (!symmetric.allFinite() || cholesky(symmetric)) return {};
    MatrixXd vectors;
    eigenvalues(symmetric, &vectors);
    return to_rationals(VectorXd(vectors.col(0)));
}

bool violates_energy(const Table& table, const Neighbourhood& neighbourhood) {
    for (const int past_rows : {16, 96, 512}) {
        const int size = table.width() + past_rows;
        const MatrixXd rows = to_eigen(energy_rows(table, size));
        if (neighbourhood.violates(Inequality::energy, lowest_direction(rows.leftCols(size)))) return true;
    }
    return false;
}

bool bound_applies(const Table& table) {
    return table.norm_bound && table.norm_bound->nodes >= minimum_nodes(table);
}

bool has_energy(const Table& table) {
    return table.kind == Kind::upwind || table.kind == Kind::second_derivative;
}

}  // namespace

Findings check_with_hints(const Table& table, const Claim& claim) {
    Hints hints;
    if (has_energy(table)) hints.interior_block = interior_block(table);
    if (bound_applies(table)) {
        hints.bound_factor = bound_factor(table);
        // The exact factorisation is slow, and needless if a vector shows that the bound fails.
        const Neighbourhood itself(table, [](const Place&) { return Rational(0); });
        if (auto failures =
                hints.bound_factor ? std::vector<Failure>() : violated_inequalities(table, itself);
            !failures.empty()) {
            return {std::move(failures), false, {}, {}};
        }
    }
    Findings findings = check_exact(table, claim, hints);
    if (findings.exact() && findings.grid_sizes.most) {
        const FactoredSymbol symbol = factor_symbol(energy_stencil(table));
        findings.undecided = dips_below_zero(symbol.rest) || has_negative_tail(table, symbol.zeros_at_one);
    }
    return findings;
}

std::vector<Failure> violated_inequalities(const Table& table, const Neighbourhood& neighbourhood) {
    std::vector<Failure> failures;
    if (auto failure = check_norm_definite(table)) {
        const int row =
            table.full_norm.empty()
                ? static_cast<int>(std::min_element(table.diagonal_norm.begin(), table.diagonal_norm.end()) -
                                   table.diagonal_norm.begin())
                : *failure->row;
        RationalVector unit(row + 1);
        unit[row] = 1;
        bool violated = neighbourhood.violates(Inequality::norm, unit);
        if (table.full_norm.empty()) {
            failure->row = row;
            failure->residual = table.diagonal_norm[row];
        } else {
            violated =
                violated ||
                neighbourhood.violates(Inequality::norm, lowest_direction(to_eigen(table.full_norm))) ||
                neighbourhood.violates(Inequality::norm,
                                       *violating_direction(table.full_norm, /*strict=*/true));
        }
        if (violated) failures.push_back(std::move(*failure));
    }
    if (has_energy(table) && violates_energy(table, neighbourhood)) {
        failures.push_back(plain_failure(
            "semidefiniteness",
            fmt::format("{} on every large grid", table.kind == Kind::upwind
                                                      ? "H (D_plus - D_minus) has a positive eigenvalue"
                                                      : "M has a negative eigenvalue")));
    }
    if (bound_applies(table) &&
        neighbourhood.violates(Inequality::norm_bound, lowest_direction(to_eigen(bound_matrix(table))))) {
        failures.push_back(norm_bound_failure(*table.norm_bound));
    }
    return failures;
}

}  // namespace byparts::exact
