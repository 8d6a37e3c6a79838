#include "byparts/generator/uneven/closure.hpp"

namespace byparts::exact::uneven {
namespace {

WideMatrix wide_product(const WideMatrix& a, const WideMatrix& b) { return a.lazyProduct(b); }

/// Makes column k of length 1 and orthogonal to those before it, on the first `rows`. The later rows follow.
void orthonormalise(WideMatrix& a, Eigen::Index k, Eigen::Index rows) {
    for (int pass = 0; pass < 2; ++pass) {
        for (Eigen::Index j = 0; j < k; ++j)
            a.col(k) -= a.col(j).head(rows).dot(a.col(k).head(rows)) * a.col(j);
    }
    a.col(k) /= a.col(k).head(rows).norm();
}

/// An orthonormal basis of what is orthogonal to these orthonormal columns.
WideMatrix complement(const WideMatrix& columns) {
    const Eigen::Index size = columns.rows();
    WideMatrix all = WideMatrix::Zero(size, size);
    all.leftCols(columns.cols()) = columns;
    for (Eigen::Index k = columns.cols(); k < size; ++k) {
        Eigen::Index furthest = 0;
        all.rowwise().squaredNorm().minCoeff(&furthest);
        all(furthest, k) = 1;
        orthonormalise(all, k, size);
    }
    return all.rightCols(size - columns.cols());
}

/// Accuracy is S X = H X' + rest, for polynomials X that are orthonormal on the boundary nodes.
struct Conditions {
    explicit Conditions(const Closure& closure) {
        const int width = closure.width();
        const int count = width + closure.reach();
        const WideVector x = closure.nodes(count);
        WideMatrix both = WideMatrix::Zero(count + width, closure.boundary_order + 1);
        both.col(0).head(count).setOnes();
        for (int k = 0; k < both.cols(); ++k) {
            if (k > 0) {
                const WideVector last = both.col(k - 1);
                both.col(k) << x.cwiseProduct(last.head(count)),
                    x.head(width).cwiseProduct(last.tail(width)) + last.head(width);
            }
            orthonormalise(both, k, width);
        }
        values = both.topRows(width);
        slopes = both.bottomRows(width);
        rest = WideMatrix::Zero(width, both.cols());
        rest.row(0) = values.row(0) / 2;
        for (int j = width; j < count; ++j) {
            for (int i = std::max(j - closure.reach(), 0); i < width; ++i)
                rest.row(i) -= closure.central(j - i) * both.row(j);
        }
    }

    /// X^T (H X' + rest) must be skew, which is one condition for each sum of two degrees. A column holds
    /// orthonormal factors of the weights, and then a constant.
    [[nodiscard]] WideMatrix on_weights() const {
        WideMatrix all(values.rows() + 1, 2 * (values.cols() - 1));
        for (int k = 0; k < all.cols(); ++k) {
            const int a = (k + 1) / 2;
            const int b = k + 1 - a;
            all.col(k) << values.col(a).cwiseProduct(slopes.col(b)) +
                              values.col(b).cwiseProduct(slopes.col(a)),
                values.col(a).dot(rest.col(b)) + values.col(b).dot(rest.col(a));
            orthonormalise(all, k, values.rows());
        }
        return all;
    }

    WideMatrix values;
    WideMatrix slopes;
    WideMatrix rest;
};

/// Row j annihilates the polynomials below a degree on the nodes from j on, and has the size of the plain
/// difference. It is stored from that node.
WideMatrix differences(const WideVector& x, int degree) {
    WideMatrix rows = WideMatrix::Ones(x.size() - degree, degree + 1);
    for (int j = 0; j < rows.rows(); ++j) {
        for (int a = 0; a <= degree; ++a) {
            for (int b = 0; b <= degree; ++b) rows(j, a) *= a == b ? 1 : x(j + a) - x(j + b);
        }
        rows.row(j) = rows.row(j).cwiseInverse();
        rows.row(j) *= std::ldexp(Wide(1), degree) / rows.row(j).cwiseAbs().sum();
    }
    return rows;
}

}  // namespace

Wide to_wide(const Rational& x) {
    const double leading = to_double(x);
    return Wide(leading) + to_double(x - Rational(leading));
}

Rational to_rational(Wide x) {
    const auto leading = static_cast<double>(x);
    return Rational(leading) + Rational(static_cast<double>(x - leading));
}

Closure::Closure(const RationalVector& minus_stencil, int accuracy, int width)
    : boundary_order(accuracy), central(length(minus_stencil) / 2 + 1), weights(WideVector::Ones(width)) {
    for (int j = 0; j <= reach(); ++j)
        central(j) = to_wide((minus_stencil[reach() + j] - minus_stencil[reach() - j]) / 2);
    interior_damping = to_wide(abs(minus_stencil.front() + minus_stencil.back()) / 2);
    gaps = WideVector::Ones(width - reach());
    weights(0) = 0.5;
    skew = WideMatrix::Zero(width, width);
    for (int j = 1; j <= reach(); ++j) {
        skew.diagonal(j).setConstant(central(j));
        skew.diagonal(-j).setConstant(-central(j));
    }
    if (interior_damping > 0) damping = WideMatrix::Identity(gaps.size(), gaps.size());
}

Closure Closure::extended_to(Closure blank) const {
    const Eigen::Index moved = std::min(gaps.size(), blank.gaps.size());
    blank.gaps.head(moved) = gaps.head(moved);
    blank.weights.head(width()) = weights;
    const WideMatrix corner = (rows(1, width()) + rows(-1, width())).leftCols(width()) / 2;
    blank.skew.topLeftCorner(width(), width()) = (corner - corner.transpose()) / 2;
    if (blank.reach() == reach()) blank.damping.topLeftCorner(damping.rows(), damping.cols()) = damping;
    return blank;
}

WideVector Closure::nodes(int count) const {
    WideVector x = WideVector::Zero(count);
    for (int i = 1; i < count; ++i) x(i) = x(i - 1) + (i <= gaps.size() ? gaps(i - 1) : 1);
    return x;
}

WideMatrix Closure::rows(int sign, int count) const {
    const int size = count + reach();
    WideMatrix q = WideMatrix::Zero(size, size);
    for (int j = 1; j <= reach(); ++j) {
        q.diagonal(j).setConstant(central(j));
        q.diagonal(-j).setConstant(-central(j));
    }
    q.topLeftCorner(width(), width()) = skew;
    q(0, 0) = -0.5;
    if (interior_damping > 0) {
        const WideMatrix delta = differences(nodes(size), reach());
        const auto add = [&](int a, int b, Wide factor) {
            q.block(a, b, reach() + 1, reach() + 1) +=
                (sign * interior_damping * factor * delta.row(a).transpose()).lazyProduct(delta.row(b));
        };
        for (int a = 0; a < count; ++a) {
            if (a >= damping.rows()) add(a, a, 1);
            for (int b = 0; a < damping.rows() && b < damping.rows(); ++b) add(a, b, damping(a, b));
        }
    }
    return q.topRows(count);
}

VectorXd Closure::entries() const {
    WideVector all(gaps.size() + weights.size() + skew.size() + damping.size());
    all << gaps, weights, skew.reshaped() / 2, damping.reshaped() / 20;
    return all.cast<double>();
}

void Closure::project() {
    const Conditions c(*this);
    const WideMatrix on_weights = c.on_weights();
    for (const auto& condition : on_weights.colwise())
        weights -= (condition.head(width()).dot(weights) + condition(width())) * condition.head(width());
    const WideMatrix missing = weights.asDiagonal() * c.slopes + c.rest - wide_product(skew, c.values);
    const WideMatrix half =
        wide_product(missing - wide_product(c.values, wide_product(c.values.transpose(), missing)) / 2,
                     c.values.transpose());
    skew += half - half.transpose();
}

Chart::Chart(Closure centre, int held_gaps) : centre_(std::move(centre)), held_gaps_(held_gaps) {
    const Conditions c(centre_);
    spare_weights_ = complement(c.on_weights().topRows(centre_.width()));
    spare_vectors_ = complement(c.values);
}

int Chart::size() const {
    const Eigen::Index vectors = spare_vectors_.cols();
    const Eigen::Index damped = centre_.damping.rows();
    return gap_count() +
           static_cast<int>(spare_weights_.cols() + vectors * (vectors - 1) / 2 + damped * (damped + 1) / 2);
}

Closure Chart::at(const VectorXd& step) const {
    Closure moved = centre_;
    int next = 0;
    for (Wide& gap : moved.gaps.tail(gap_count())) gap += step(next++);
    for (const auto& change : spare_weights_.colwise()) moved.weights += Wide(step(next++)) * change;
    WideMatrix half = WideMatrix::Zero(spare_vectors_.cols(), spare_vectors_.cols());
    for (int a = 0; a < half.rows(); ++a) {
        for (int b = 0; b < a; ++b) half(a, b) = step(next++);
    }
    half = wide_product(spare_vectors_, wide_product(half, spare_vectors_.transpose()));
    moved.skew += half - half.transpose();
    for (int a = 0; a < moved.damping.rows(); ++a) {
        for (int b = 0; b <= a; ++b) moved.damping(b, a) = moved.damping(a, b) += step(next++);
    }
    moved.project();
    return moved;
}

}  // namespace byparts::exact::uneven
