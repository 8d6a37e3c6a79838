#include "byparts/generator/operators/radius_proof.hpp"

#include "byparts/core/bound.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/generator/operators/semidefinite.hpp"

namespace byparts::exact {
namespace {

/// [[rho H, Q], [Q^T, rho H]] for a member, with its halves interleaved, as far as the right closure.
class BoundMatrix {
  public:
    BoundMatrix(const ClosureSystem& system, const Rational& bound)
        : system_(system),
          claim_{bound, measuring_nodes(system.table(RationalVector(system.unknowns().size())))},
          corner_(2 * system.width()),
          size_(2 * (claim_.nodes - system.width())) {}

    [[nodiscard]] int corner() const { return corner_; }
    [[nodiscard]] int size() const { return size_; }

    [[nodiscard]] RationalMatrix of(const RationalVector& member) const {
        RationalMatrix a = zero_matrix(size_, size_);
        for_each_bound_term(TableFields<Rational>(system_.table(member)), claim_,
                            [&](int i, int j, const Rational& factor, const Rational& entry) {
                                if (std::max(i, j) < size_) a[i][j] = factor * entry;
                            });
        return a;
    }

    /// The entries that an unknown enters, above the diagonal or on it, with their factors.
    [[nodiscard]] std::array<std::tuple<int, int, Rational>, 2> entries_of(int unknown) const {
        const auto [field, i, j] = system_.unknowns()[unknown];
        if (field == Field::rows) return {{{2 * i, 2 * j + 1, 1}, {2 * i + 1, 2 * j, -1}}};
        return {{{2 * i, 2 * j, claim_.bound}, {2 * i + 1, 2 * j + 1, claim_.bound}}};
    }

    /// The change of the corner along a direction.
    [[nodiscard]] MatrixXd slope(const DoubleVector& direction) const {
        MatrixXd a = MatrixXd::Zero(corner_, corner_);
        for (int unknown = 0; unknown < length(direction); ++unknown) {
            for (const auto& [i, j, factor] : entries_of(unknown))
                a(i, j) = a(j, i) = to_double(factor) * direction[unknown];
        }
        return a;
    }

    /// The factor of each unknown in <W, corner>.
    [[nodiscard]] RationalVector pairing(const RationalMatrix& w) const {
        RationalVector factors(system_.unknowns().size());
        for (int unknown = 0; unknown < length(factors); ++unknown) {
            for (const auto& [i, j, factor] : entries_of(unknown))
                factors[unknown] += (i == j ? 1 : 2) * factor * w[i][j];
        }
        return factors;
    }

    /// Changes W so that the factor of one unknown falls by this much.
    void lower(RationalMatrix& w, int unknown, const Rational& amount) const {
        const auto [i, j, factor] = entries_of(unknown)[0];
        w[j][i] = w[i][j] -= amount / ((i == j ? 1 : 2) * factor);
    }

    /// The outcome, if V^T W V has a negative product with this member's matrix.
    [[nodiscard]] std::optional<Outcome> proof(Certificate certificate, RationalMatrix v, RationalMatrix w,
                                               const RationalMatrix& a, const std::string& reason) const {
        const RationalMatrix reduced = product(product(v, a), transposed(v));
        Rational total;
        for (int i = 0; i < length(w); ++i) total += dot(w[i], reduced[i]);
        if (total >= 0 || violating_direction(w, /*strict=*/false)) return std::nullopt;
        for (RationalVector& row : v) row.resize(reach(row));
        certificate.problem.norm_bound = claim_;
        certificate.bound_vectors = std::move(v);
        certificate.bound_weights = std::move(w);
        return impossible(system_.posed(), std::move(certificate), reason);
    }

  private:
    const ClosureSystem& system_;
    NormBound claim_;
    int corner_;
    int size_;
};

RationalVector in_decimals(const VectorXd& values, int places) {
    RationalVector rounded = to_rationals(values);
    for (Rational& value : rounded) value = round_to_places(value, places);
    return rounded;
}

}  // namespace

std::optional<Outcome> interior_exceeds(const Posed& posed, const Rational& bound) {
    constexpr int widest = 50;
    const ClosureSystem system(posed, posed.width.value_or(std::max(widest, posed.least_width)));
    const BoundMatrix matrix(system, bound);
    const RationalMatrix a = matrix.of(RationalVector(system.unknowns().size()));
    const int rest = matrix.size() - matrix.corner();
    MatrixXd vectors;
    eigenvalues(to_eigen(a).bottomRightCorner(rest, rest), &vectors);
    RationalVector wave = in_decimals(vectors.col(0), 8);
    wave.insert(wave.begin(), matrix.corner(), 0);
    return matrix.proof({posed.problem, system.width(), {}, RationalMatrix(system.width(), {0})}, {wave},
                        {{1}}, a,
                        fmt::format("the interior stencil of order {} alone has an operator norm above {:g}",
                                    posed.order(), to_double(bound)));
}

std::optional<Outcome> closure_exceeds(const ClosureSystem& system, const AffineFamily& family,
                                       const Rational& bound) {
    const BoundMatrix matrix(system, bound);
    const int corner = matrix.corner();
    const int rest = matrix.size() - corner;
    const OrthogonalBasis basis(family.directions);
    RationalVector towards_zero = basis.project(family.origin);
    for (Rational& value : towards_zero) value = -value;
    const RationalMatrix a =
        matrix.of(family.member(basis.combination(towards_zero, shortest_decimal, fraction(1, 1000))));
    const MatrixXd rough = to_eigen(a);
    const auto lower = cholesky(rough.bottomRightCorner(rest, rest));
    if (!lower) return std::nullopt;

    // Each vector of the corner goes on as the interior favours most.
    const MatrixXd onward = -solve_cholesky(*lower, rough.bottomLeftCorner(rest, corner));
    RationalMatrix v;
    for (int k = 0; k < corner; ++k) {
        v.push_back(in_decimals(onward.col(k), 9));
        v.back().insert(v.back().begin(), corner, 0);
        v.back()[k] = 1;
    }
    MatrixInequality reduced{rough.topLeftCorner(corner, corner) +
                             times(rough.topRightCorner(corner, rest), onward)};
    for (const DoubleVector& direction : basis.unit_vectors())
        reduced.slopes.push_back(matrix.slope(direction));
    const VectorXd cost = VectorXd::Unit(length(reduced.slopes) + 1, length(reduced.slopes));
    reduced.slopes.emplace_back(MatrixXd::Identity(corner, corner));
    const double shift = 1 + 2 * std::abs(eigenvalues(reduced.constant)(0));
    std::vector<MatrixXd> dual;
    minimise(
        {cost, {reduced}}, shift * cost, shift,
        [](double value, double least) { return value < 0 || least > 0.95 * value; }, &dual);
    RationalMatrix w;
    const MatrixXd symmetric = (dual[0] + dual[0].transpose()) / dual[0].trace();
    for (int k = 0; k < corner; ++k) w.push_back(in_decimals(symmetric.col(k), 14));

    // The pairing must be the same for all members: first nearly, by the least change, and then exactly.
    const RationalVector excess = basis.combination(basis.project(matrix.pairing(w)));
    RationalVector change(system.unknowns().size());
    for (int k = 0; k < length(excess); ++k) add_multiple(change, excess[k], family.directions[k]);
    for (int unknown = 0; unknown < length(change); ++unknown)
        matrix.lower(w, unknown, round_to_places(change[unknown], 30));
    const RationalVector nearly = matrix.pairing(w);
    for (int k = 0; k < length(family.free); ++k)
        matrix.lower(w, family.free[k], dot(nearly, family.directions[k]));

    AffineForm pairing;
    pairing.terms = dense_equation(matrix.pairing(w), 0).terms;
    Certificate certificate =
        pairing.terms.empty()
            ? Certificate{system.posed().problem, system.width(), {}, RationalMatrix(system.width(), {0})}
            : system.certificate({}, pairing);
    return matrix.proof(std::move(certificate), std::move(v), std::move(w), a,
                        fmt::format("no operator of order {} and width {} has an operator norm of at most "
                                    "{:g}; --objective radius gives the least",
                                    system.posed().order(), system.width(), to_double(bound)));
}

}  // namespace byparts::exact
