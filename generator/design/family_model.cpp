#include "byparts/generator/design/family_model.hpp"

#include <complex>
#include <numbers>

#include "byparts/core/bound.hpp"
#include "byparts/generator/design/corners.hpp"

namespace byparts::exact {
namespace {

/// The matrix of a bound on the first nodes, with its two halves interleaved. A symmetric one needs only one
/// half.
MatrixXd bound_corner(const TableFields<double>& table, const Bounded<double>& a, bool right, double rho,
                      int size) {
    const MatrixXd q = dense_corner(right ? a.right : a.left, size, size);
    if (table.kind().derivative == 2) return rho * dense_corner(table.norm(), size, size) - q;
    MatrixXd whole = MatrixXd::Zero(2 * q.rows(), 2 * q.rows());
    const auto even = Eigen::seqN(0, size, 2);
    const auto odd = Eigen::seqN(1, size, 2);
    whole(even, even) = rho * dense_corner(table.norm(a.to), size, size);
    whole(odd, odd) = rho * dense_corner(table.norm(a.from), size, size);
    whole(even, odd) = q;
    whole(odd, even) = q.transpose();
    return whole;
}

}  // namespace

FamilyModel::FamilyModel(Design design, AffineFamily family)
    : design_(std::move(design)), family_(std::move(family)) {
    for (const int unknown : family_.free)
        start_.emplace_back(holds_norm(design_.blueprint.place_of(unknown).field) ? 1 : 0);
    const DoubleVector base = to_doubles(family_.member(start_));
    members_.push_back(design_.blueprint.fields(base));
    for (const RationalVector& direction : family_.directions) {
        DoubleVector values = to_doubles(direction);
        for (std::size_t k = 0; k < values.size(); ++k) values[k] += base[k];
        members_.push_back(design_.blueprint.fields(values));
    }
}

MatrixInequality FamilyModel::inequality(const MatrixOf& matrix) const {
    MatrixInequality result{matrix(members_.front())};
    for (std::size_t k = 1; k < members_.size(); ++k) {
        MatrixXd& slope = result.slopes.emplace_back(matrix(members_[k]) - result.constant);
        if (slope.isZero(1e-11)) slope.resize(0, 0);
    }
    return result;
}

MatrixInequality FamilyModel::weights() const {
    return inequality([](const TableFields<double>& table) {
        std::vector<double> all = table.list(Field::norm);
        for (const double weight : table.list(Field::dual_norm)) all.push_back(weight);
        return MatrixXd(to_eigen(DoubleMatrix{all}).row(0).asDiagonal());
    });
}

// Only the corner varies, so the rest of a long line is eliminated once.
std::optional<std::vector<MatrixInequality>> FamilyModel::norm_below(double rho) const {
    constexpr int line = 220;
    const TableFields<double>& start = members_.front();
    const int size = std::max(start.width(), length(start.list(Field::boundary_derivative)));
    const std::vector<Bounded<double>> bounded = bounded_matrices(start);
    std::vector<MatrixInequality> all;
    for (std::size_t k = 0; k < bounded.size(); ++k) {
        for (const bool right :
             start.kind().mirrors_itself() ? std::vector{false} : std::vector{false, true}) {
            const MatrixXd whole = bound_corner(start, bounded[k], right, rho, line);
            const Eigen::Index corner = whole.rows() / line * size;
            const Eigen::Index rest = whole.rows() - corner;
            const auto lower = cholesky(whole.bottomRightCorner(rest, rest));
            if (!lower) return std::nullopt;
            all.push_back(inequality([&](const TableFields<double>& table) {
                return bound_corner(table, bounded_matrices(table)[k], right, rho, size);
            }));
            all.back().constant -= gram(solve_lower(*lower, whole.bottomLeftCorner(rest, corner)));
        }
    }
    return all;
}

double FamilyModel::interior_norm() const {
    constexpr int samples = 512;
    const std::vector<double> stencil = members_.front().list(Field::interior);
    double largest = 0;
    for (int k = 0; k <= samples; ++k) {
        std::complex<double> symbol;
        for (int j = 0; j < length(stencil); ++j)
            symbol += stencil[j] * std::polar(1.0, std::numbers::pi * j * k / samples);
        largest = std::max(largest, std::abs(symbol));
    }
    return largest;
}

std::vector<MatrixInequality> FamilyModel::errors() const {
    constexpr double wave_number = 0.2;
    const Blueprint& blueprint = design_.blueprint;
    std::vector<MatrixInequality> all;
    for (const FieldDescription& field : row_fields(blueprint.table)) {
        const int leading =
            blueprint.boundary_order() +
            (field.field == Field::compatible_rows ? 1 : describe(blueprint.table.kind).derivative);
        for (int next = 0; next < 3; ++next) {
            const double scale = std::pow(wave_number, next) / std::tgamma(leading + next + 1);
            all.push_back(inequality([&](const TableFields<double>& table) {
                const HalfLine<double> q = table.product(field.field);
                VectorXd errors = VectorXd::Zero(q.corner());
                for (int i = 0; i < q.corner(); ++i) {
                    const std::vector<double> x = q.from()->points(q.first(i), q.end(i), q.to()->point(i));
                    for (int j = 0; j < length(x); ++j)
                        errors(i) += scale * q.values(i)[j] * std::pow(x[j], leading + next);
                }
                return bordered(dense_corner(table.norm(field.to), q.corner(), q.corner()), errors,
                                MatrixXd::Zero(1, 1));
            }));
        }
    }
    return all;
}

std::pair<RationalVector, VectorXd> FamilyModel::rounded(const VectorXd& point, double window) const {
    std::pair<RationalVector, VectorXd> result{{}, point};
    for (int k = 0; k < parameter_count(); ++k) {
        result.first.push_back(shortest_decimal(start_[k] + Rational(point(k)), Rational(window)));
        result.second(k) = to_double(result.first.back() - start_[k]);
    }
    return result;
}

Table FamilyModel::table(const RationalVector& parameters) const {
    return design_.blueprint.exact_table(family_.member(parameters));
}

std::vector<Pin> FamilyModel::pins(const RationalVector& parameters) const {
    std::vector<Pin> all;
    for (int k = 0; k < parameter_count(); ++k)
        all.push_back({design_.blueprint.place_of(family_.free[k]), parameters[k]});
    return all;
}

}  // namespace byparts::exact
