// The runtime against Eigen. Each line is a name, our time, Eigen's time and a relative difference.
#include <cmath>
#include <cstdio>
#include <unsupported/Eigen/KroneckerProduct>

#include "byparts/eigen.hpp"
#include "byparts/quadrature.hpp"
#include "byparts/tables/diag_3_6.hpp"
#include "timing.hpp"

namespace {

using Eigen::VectorXd;
using Sparse = byparts::SparseMatrix<>;
constexpr const auto& table = byparts::tables::diag_3_6;

/// Makes the compiler compute the value, and read memory again afterwards.
void keep(double& value) { asm volatile("" : "+m"(value) : : "memory"); }

/// The difference is from a compensated sum in long double.
void time_sum(int power) {
    const VectorXd samples = VectorXd::Random(Eigen::Index{1} << power).array() + 1;
    const int repeats = power < 20 ? 200 : 1;
    double ours = 0;
    double plain = 0;
    const auto repeated = [&](double& result, const auto& sum) {
        return [&result, sum, repeats] {
            for (int k = 0; k < repeats; ++k) keep(result = sum());
        };
    };
    const auto [our_time, peer_time] =
        bench::race(30, repeated(ours, [&] { return byparts::integrate(table, samples, 1.0); }),
                    repeated(plain, [&] { return samples.sum(); }));
    const long double precise = byparts::integrate(table, samples.cast<long double>(), 1.0L);
    std::printf("sum-%d %g %g %Lg\n", power, our_time / repeats, peer_time / repeats,
                std::abs(ours / precise - 1));
}

/// The Kronecker product with `matrix` along one axis, and `other` along the rest.
Sparse along(int axis, int dimension, const Sparse& matrix, const Sparse& other) {
    Sparse product = axis == 0 ? matrix : other;
    for (int next = 1; next < dimension; ++next)
        product = Eigen::kroneckerProduct(product, axis == next ? matrix : other).eval();
    return product;
}

/// The peer's matrices are built before the clock starts.
void time_curvilinear(int dimension, int n) {
    const auto count = static_cast<Eigen::Index>(std::pow(n, dimension));
    std::vector<VectorXd> x(dimension, VectorXd(count));
    for (Eigen::Index k = 0; k < count; ++k) {
        std::array<double, 3> t{};
        for (Eigen::Index c = dimension, rest = k; c-- > 0; rest /= n)
            t.at(c) = static_cast<double>(rest % n) / (n - 1);
        for (int c = 0; c < dimension; ++c) x[c](k) = t.at(c) + 0.1 * std::sin(3 * t.at((c + 1) % dimension));
    }
    const VectorXd f = x[0].array().exp();
    Sparse identity(n, n);
    identity.setIdentity();
    const Sparse h =
        along(0, dimension, byparts::norm_matrix(table, n, 1.0), byparts::norm_matrix(table, n, 1.0));
    std::vector<Sparse> d;
    for (int axis = 0; axis < dimension; ++axis)
        d.push_back(along(axis, dimension, byparts::derivative_matrix(table, n, 1.0), identity));

    double ours = 0;
    double theirs = 0;
    const auto fused = [&] {
        keep(ours = dimension == 2 ? byparts::integrate_curvilinear(table, {n, n}, f, x[0], x[1])
                                   : byparts::integrate_curvilinear(table, {n, n, n}, f, x[0], x[1], x[2]));
    };
    const auto formula = [&] {
        std::vector<Eigen::ArrayXd> m;
        for (int k = 0; k < dimension * dimension; ++k) m.emplace_back(d[k / dimension] * x[k % dimension]);
        VectorXd jacobian;
        if (dimension == 2) jacobian = m[0] * m[3] - m[1] * m[2];
        if (dimension == 3)
            jacobian = m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) +
                       m[2] * (m[3] * m[7] - m[4] * m[6]);
        keep(theirs = jacobian.dot(h * f));
    };
    const auto [our_time, peer_time] = bench::race(4, fused, formula);
    std::printf("curvilinear-%d %g %g %g\n", dimension, our_time, peer_time, std::abs(ours / theirs - 1));
}

}  // namespace

int main(int argc, char** argv) {
    if (argc > 1 && std::string(argv[1]) == "sums") {
        time_sum(12);
        time_sum(16);
        time_sum(26);
    } else {
        time_curvilinear(2, 2048);
        time_curvilinear(3, 256);
    }
}
