#include "byparts/verifier/diagnose/inequalities.hpp"

#include "byparts/core/floating.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/verifier/diagnose/splitting.hpp"

namespace byparts::exact {
namespace {

/// Empty if the matrix is not clearly positive definite.
RationalMatrix approximate_factor(MatrixXd a) {
    constexpr double room_for_rounding = 1e-12;
    a.diagonal().array() -= room_for_rounding * a.cwiseAbs().maxCoeff();
    const auto lower = cholesky(a);
    RationalMatrix rows;
    for (int i = 0; lower && i < lower->rows(); ++i)
        rows.push_back(to_rationals(VectorXd(lower->row(i).head(i + 1))));
    return rows;
}

/// Adds the eigenvector of the smallest eigenvalue of the symmetric part, unless that is above -slack.
/// True if it is below it many times over.
bool add_lowest_direction(const MatrixXd& a, RationalMatrix& directions, double slack = 0) {
    MatrixXd symmetric = a + a.transpose();
    symmetric.diagonal().array() += slack;
    if (!symmetric.allFinite() || cholesky(symmetric)) return false;
    MatrixXd vectors;
    const double lowest = eigenvalues(symmetric, &vectors)(0);
    directions.push_back(to_rationals(VectorXd(vectors.col(0))));
    return lowest < -1e7 * slack;
}

MatrixXd leading_block(const HalfLine<Enclosure>& a, int size) {
    MatrixXd block = MatrixXd::Zero(size, size);
    for (int i = 0; i < size; ++i) {
        for (int j = a.first(i); j < std::min(a.end(i), size); ++j) block(i, j) = to_double(a(i, j).value);
    }
    return block;
}

RationalMatrix against_norm(const Table& table) {
    RationalMatrix directions;
    for (const Field field : {Field::norm, Field::dual_norm}) {
        const RationalVector& diagonal = array_at<RationalVector>(table, field);
        const RationalMatrix& full = array_at<RationalMatrix>(table, field);
        for (int i = 0; i < length(diagonal) + length(full); ++i) {
            if (value_at(table, {field, i, i}) <= 0) directions.emplace_back(i + 1).back() = 1;
        }
        if (auto direction = violating_direction(full, /*strict=*/true)) {
            directions.push_back(std::move(*direction));
            add_lowest_direction(to_eigen(full), directions);
        }
    }
    return directions;
}

}  // namespace

Ruling try_witness(const Judge& judge, const Table& witness) {
    const RationalMatrix factor =
        witness.norm_bound ? approximate_factor(to_eigen(bound_matrix(witness))) : RationalMatrix();
    if (witness.norm_bound && factor.empty()) {
        // The exact factorisation is slow, and needless if a vector shows that the bound fails.
        const Judge alone(witness, judge.claim, judge.tolerance.at_most(0));
        if (alone.refute(weakest_vectors(alone)).verdict == Verdict::refuted) return {};
    }
    return judge.certify({witness, propose_splittings, factor});
}

Counterwitness weakest_vectors(const Judge& judge) {
    Counterwitness vectors{.against_norm = against_norm(judge.table)};
    for (const Inequality<Enclosure>& inequality : judge.neighbourhood().check.inequalities) {
        const int corner = inequality.matrix.corner();
        RationalMatrix& directions = vectors.against_inequalities.emplace_back();
        // What the tolerance covers many times over refutes nothing.
        const double slack = std::min(to_double(judge.tolerance.size()), 1e-9) / 100;
        for (const int past_corner : inequality.block ? std::vector{0} : std::vector{16, 96, 512}) {
            const bool is_enough = add_lowest_direction(
                leading_block(inequality.matrix, corner + past_corner), directions, slack);
            if (is_enough && slack > 0 && judge.tolerance.size() <= power(10, -9)) break;
        }
        // Without a tolerance, a vector may be needed that double precision cannot resolve.
        if (judge.tolerance.size() != 0) continue;
        RationalMatrix block = zero_matrix(corner + 16, corner + 16);
        for (int i = 0; i < length(block); ++i) {
            for (int j = 0; j < length(block); ++j) block[i][j] = inequality.matrix(i, j).value;
        }
        if (auto exact = violating_direction(block, /*strict=*/false))
            directions.push_back(std::move(*exact));
    }
    if (judge.table.norm_bound)
        add_lowest_direction(to_eigen(bound_matrix(judge.table)), vectors.against_bound);
    return vectors;
}

bool has_definite_norm(const Table& table) { return against_norm(table).empty(); }

}  // namespace byparts::exact
