#include "byparts/generator/operators/radius_model.hpp"

#include <limits>

#include "byparts/core/matrix.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::exact {
namespace {

std::vector<Place> corner_entries(const ClosureSystem& system) {
    std::vector<Place> entries;
    for (int i = 0; i < system.width(); ++i) {
        for (int j = i; j < system.width(); ++j) {
            if (j > i) entries.push_back({Field::rows, i, j});
            if (j == i || system.posed().problem.shape != NormShape::diagonal)
                entries.push_back({Field::norm, i, j});
        }
    }
    return entries;
}

/// The errors are among the forms because in double precision they could not be recovered from the entries.
Chart chart_of(const ClosureSystem& system, AffineFamily family, const std::vector<Place>& entries) {
    const int s = system.posed().order() / 2;
    const DoubleVector stencil = to_doubles(central_stencil(2 * s));
    std::vector<AffineForm> forms;
    DoubleVector aim;
    for (const Place& place : entries) {
        const int offset = place.column - place.row;
        forms.push_back(system.entry_form(place));
        aim.push_back(place.field == Field::rows ? at(stencil, s + offset)
                                                 : static_cast<double>(offset == 0));
    }
    for (int i = 0; i < system.width(); ++i)
        forms.push_back(system.error_form(i, system.posed().boundary_order() + 1));
    aim.resize(forms.size());
    return {std::move(family), std::move(forms), aim};
}

/// An orthonormal basis of the grid functions that are even (parity 1) or odd (-1) about the middle.
MatrixXd symmetric_functions(int nodes, int parity) {
    MatrixXd basis = MatrixXd::Zero(nodes, (nodes + (parity > 0 ? 1 : 0)) / 2);
    for (int i = 0; i < basis.cols(); ++i) {
        basis(nodes - 1 - i, i) = parity;
        basis(i, i) = 1;
        basis.col(i).normalize();
    }
    return basis;
}

MatrixXd blocks(const MatrixXd& top_left, const MatrixXd& top_right, const MatrixXd& bottom_right) {
    MatrixXd whole(top_left.rows() + bottom_right.rows(), top_left.rows() + bottom_right.rows());
    whole << top_left, top_right, top_right.transpose(), bottom_right;
    return whole;
}

}  // namespace

RadiusModel::RadiusModel(const ClosureSystem& system, AffineFamily family)
    : shape_(system.table(RationalVector(system.unknowns().size()))),
      width_(system.width()),
      grid_nodes_(measuring_nodes(shape_)),
      entries_(corner_entries(system)),
      chart_(chart_of(system, std::move(family), entries_)),
      outside_(outside(grid_nodes_)) {}

MatrixXd RadiusModel::outside(int nodes) const {
    MatrixXd q = to_eigen(assemble_product(shape_, nodes));
    q.topLeftCorner(width_, width_).setZero();
    q.bottomRightCorner(width_, width_).setZero();
    return q;
}

MatrixXd RadiusModel::corner(const VectorXd& forms, Field field) const {
    MatrixXd matrix = MatrixXd::Zero(width_, width_);
    for (int k = 0; k < length(entries_); ++k) {
        if (entries_[k].field != field) continue;
        matrix(entries_[k].column, entries_[k].row) = field == Field::rows ? -forms(k) : forms(k);
        matrix(entries_[k].row, entries_[k].column) = forms(k);
    }
    return matrix;
}

MatrixInequality RadiusModel::inequality(const std::function<MatrixXd(const VectorXd&)>& linear) const {
    MatrixInequality result{linear(chart_.centre()), {}};
    for (Eigen::Index k = 0; k < chart_.axes().cols(); ++k)
        result.slopes.push_back(linear(chart_.axes().col(k)));
    return result;
}

// Q maps even functions to odd ones and back, so [[rho H, Q], [Q^T, rho H]] falls into two halves.
// In each, only the corner varies, and the interior is eliminated once (a Schur complement).
std::optional<std::vector<MatrixInequality>> RadiusModel::norm_below(double rho) const {
    MatrixInequality shared = inequality([&](const VectorXd& forms) {
        const MatrixXd norm = rho * corner(forms, Field::norm);
        return blocks(norm, corner(forms, Field::rows), norm);
    });
    shared.constant(0, width_) = shared.constant(width_, 0) = -0.5;
    std::vector<MatrixInequality> halves;
    for (const int parity : {1, -1}) {
        const MatrixXd q = times(symmetric_functions(grid_nodes_, parity).transpose(),
                                 times(outside_, symmetric_functions(grid_nodes_, -parity)));
        const Eigen::Index rows = q.rows() - width_;
        const Eigen::Index columns = q.cols() - width_;
        const auto interior =
            cholesky(blocks(rho * MatrixXd::Identity(rows, rows), q.bottomRightCorner(rows, columns),
                            rho * MatrixXd::Identity(columns, columns)));
        if (!interior) return std::nullopt;
        MatrixXd coupling = MatrixXd::Zero(rows + columns, shared.constant.cols());
        coupling.topRightCorner(rows, width_) = q.bottomLeftCorner(rows, width_);
        coupling.bottomLeftCorner(columns, width_) = q.topRightCorner(width_, columns).transpose();
        halves.emplace_back(shared).constant -= gram(solve_lower(*interior, coupling));
    }
    return halves;
}

MatrixInequality RadiusModel::error_below() const {
    return inequality([&](const VectorXd& forms) {
        return blocks(corner(forms, Field::norm), forms.tail(width_), MatrixXd::Zero(1, 1));
    });
}

MatrixInequality RadiusModel::norm_positive() const {
    return inequality([&](const VectorXd& forms) { return corner(forms, Field::norm); });
}

double RadiusModel::squared_error(const VectorXd& coordinates) const {
    const VectorXd values = forms(coordinates);
    const auto lower = cholesky(corner(values, Field::norm));
    return lower ? solve_lower(*lower, values.tail(width_)).squaredNorm()
                 : std::numeric_limits<double>::infinity();
}

}  // namespace byparts::exact
