#include "byparts/generator/uneven/advected.hpp"

namespace byparts::exact::uneven {
namespace {

/// The stencil of Q_minus.
WideVector interior_row(const Closure& closure) {
    const int reach = closure.reach();
    WideVector row(2 * reach + 1);
    Wide binomial = reach % 2 == 0 ? closure.interior_damping : -closure.interior_damping;
    for (int j = 0; j <= 2 * reach; ++j) {
        row(j) = binomial + (j < reach ? -closure.central(reach - j) : closure.central(j - reach));
        binomial *= Wide(j - 2 * reach) / (j + 1);
    }
    return row;
}

}  // namespace

Ends::Ends(Closure of)
    : closure(std::move(of)),
      x(closure.nodes(closure.width() + closure.reach())),
      inflow(closure.rows(1, closure.width())),
      outflow(-closure.rows(-1, closure.width())) {
    inflow(0, 0) += 1;
}

Advected::Advected(const Ends& ends, Wave wave)
    : wave_(wave), width_(ends.closure.width()), frequency_(frequency(ends)), roots_(roots_of_weights(ends)) {
    factorise(ends);
    Rows side = residual(ends, Eigen::VectorXcd::Zero(wave.nodes));
    solve(side);
    error_ = side;
}

Wide Advected::frequency(const Ends& ends) const {
    return Wide(wave_.number) * (wave_.nodes - 1) / ends.closure.span(wave_.nodes);
}

// A weight that is not positive yet still counts.
VectorXd Advected::roots_of_weights(const Ends& ends) const {
    VectorXd weights = VectorXd::Ones(wave_.nodes);
    weights.head(width_) = ends.closure.weights.cast<double>().cwiseMax(0.05);
    weights.tail(width_) = weights.head(width_).reverse();
    return (weights / static_cast<double>(ends.closure.span(wave_.nodes))).cwiseSqrt();
}

Eigen::VectorXcd Advected::residual(const Ends& ends, const Eigen::VectorXcd& error) const {
    using WideComplex = std::complex<Wide>;
    const int last = wave_.nodes - 1;
    const Wide k = frequency(ends);
    const WideComplex exit = std::polar<Wide>(1, -k * ends.closure.span(wave_.nodes));
    std::vector<WideComplex> entering;
    std::vector<WideComplex> leaving;
    const WideComplex turn = std::polar<Wide>(1, -k);
    WideComplex wave = 1;
    Complex first_inside;
    for (int j = 0; j < ends.x.size(); ++j) {
        if (j == width_) first_inside = wave;
        entering.push_back(wave + WideComplex(error(j)));
        leaving.push_back(exit * std::conj(wave) + WideComplex(error(last - j)));
        wave = j < ends.closure.gaps.size() ? std::polar<Wide>(1, -k * ends.x(j + 1)) : wave * turn;
    }
    const auto applied = [&](const WideMatrix& rows, const std::vector<WideComplex>& u, int i) {
        WideComplex total = WideComplex(0, k * ends.closure.weights(i)) * u[i];
        for (int j = 0; j < std::max(width_, i + ends.closure.reach() + 1); ++j) total += rows(i, j) * u[j];
        return total;
    };
    Eigen::VectorXcd result(wave_.nodes);
    for (int i = 0; i < width_; ++i) {
        result(i) = Wide(i == 0 ? 1 : 0) - applied(ends.inflow, entering, i);
        result(last - i) = -applied(ends.outflow, leaving, i);
    }
    // Inside, the stencil's own action on the error is the same for all closures, and is left out.
    WideComplex symbol;
    for (const Wide coefficient : interior_row(ends.closure).reverse().eval())
        symbol = symbol * turn + coefficient;
    for (int j = 0; j < ends.closure.reach(); ++j) symbol *= std::conj(turn);
    Complex missed = -Complex(symbol + WideComplex(0, k)) * first_inside;
    for (int i = width_; i <= last - width_; ++i, missed *= Complex(turn))
        result(i) = missed - Complex(0, static_cast<double>(k - frequency_)) * error(i);
    return result;
}

void Advected::factorise(const Ends& ends) {
    const int n = wave_.nodes;
    const int reach = ends.closure.reach();
    const VectorXd stencil = interior_row(ends.closure).cast<double>();
    band_ = Rows::Zero(n, 3 * width_ + 1);
    for (int i = 0; i < n; ++i) {
        const int depth = std::min(i, n - 1 - i);
        for (int j = -reach; depth >= width_ && j <= reach; ++j) entry(i, i + j) = stencil(j + reach);
        for (int j = 0; depth < width_ && j < std::max(width_, depth + reach + 1); ++j) {
            entry(i, i == depth ? j : n - 1 - j) =
                static_cast<double>((i == depth ? ends.inflow : ends.outflow)(depth, j));
        }
        entry(i, i) +=
            Complex(0, static_cast<double>(frequency_ * (depth < width_ ? ends.closure.weights(depth) : 1)));
        column_ends_.push_back(i >= n - width_ ? n : std::min(n, std::max(width_, i + reach + 1)));
    }
    row_ends_ = column_ends_;
    for (int j = 0; j < n; ++j) {
        int pivot = j;
        for (int i = j + 1; i < column_ends_[j]; ++i)
            pivot = std::norm(entry(i, j)) > std::norm(entry(pivot, j)) ? i : pivot;
        pivots_.push_back(pivot);
        for (int c = j; c < std::max(row_ends_[j], row_ends_[pivot]); ++c)
            std::swap(entry(j, c), entry(pivot, c));
        std::swap(row_ends_[j], row_ends_[pivot]);
        entry(j, j) = std::conj(entry(j, j)) / std::norm(entry(j, j));
        const int count = row_ends_[j] - j - 1;
        for (int i = j + 1; i < column_ends_[j]; ++i) {
            entry(i, j) *= entry(j, j);
            band_.row(i).segment(j + 1 - i + width_, count) -=
                entry(i, j) * band_.row(j).segment(width_ + 1, count);
            row_ends_[i] = std::max(row_ends_[i], row_ends_[j]);
        }
    }
}

void Advected::solve(Rows& sides) const {
    for (int j = 0; j < wave_.nodes; ++j) {
        sides.row(j).swap(sides.row(pivots_[j]));
        for (int i = j + 1; i < column_ends_[j]; ++i) sides.row(i) -= entry(i, j) * sides.row(j);
    }
    for (int i = wave_.nodes - 1; i >= 0; --i) {
        for (int j = i + 1; j < row_ends_[i]; ++j) sides.row(i) -= entry(i, j) * sides.row(j);
        sides.row(i) *= entry(i, i);
    }
}

VectorXd Advected::error() const {
    VectorXd parts(2 * wave_.nodes);
    parts << roots_.cwiseProduct(error_.real()), roots_.cwiseProduct(error_.imag());
    return parts;
}

MatrixXd Advected::changes(const std::vector<Ends>& nearby) const {
    Rows sides(wave_.nodes, length(nearby));
    for (int k = 0; k < length(nearby); ++k) sides.col(k) = residual(nearby[k], error_);
    solve(sides);
    MatrixXd parts(2 * wave_.nodes, length(nearby));
    for (int k = 0; k < length(nearby); ++k) {
        const Eigen::VectorXcd change =
            roots_.asDiagonal() * sides.col(k) + (roots_of_weights(nearby[k]) - roots_).asDiagonal() * error_;
        parts.col(k) << change.real(), change.imag();
    }
    return parts;
}

}  // namespace byparts::exact::uneven
