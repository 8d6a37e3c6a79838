#ifdef _OPENMP
#include <omp.h>
#endif

#include "grids.hpp"

namespace tests {
namespace {

/// The unit square or cube with its inside bent. The field is the gradient of exp(x + y + z), over the
/// dimension.
struct BentBox {
    BentBox(std::size_t dimension, std::size_t n) : shape(dimension, n + 1), coordinates(dimension) {
        const Values line = sampled(n, [](double t) { return t; });
        for (std::size_t k = 0; k < (dimension == 2 ? 1 : n + 1) * (n + 1) * (n + 1); ++k) {
            const std::array<double, 3> t{line[k / (n + 1) / (dimension == 2 ? 1 : n + 1)],
                                          line[(dimension == 2 ? k : k / (n + 1)) % (n + 1)],
                                          line[k % (n + 1)]};
            double sum = 0;
            for (std::size_t c = 0; c < dimension; ++c)
                sum += coordinates[c].emplace_back(t[c] + 0.2 * t[c] * (1 - t[c]) *
                                                              std::exp(t[(c + 1) % dimension] - t[c]));
            f.push_back(std::exp(sum));
        }
    }

    template <class Table>
    [[nodiscard]] double integral(const Table& table) const {
        const auto& c = coordinates;
        return c.size() == 2 ? byparts::integrate_curvilinear(table, shape, f, c[0], c[1])
                             : byparts::integrate_curvilinear(table, shape, f, c[0], c[1], c[2]);
    }

    /// Of the field (f, ..., f), over the dimension: as a volume sum and as a boundary sum.
    template <class Table>
    [[nodiscard]] std::pair<double, double> divergence(const Table& table) const {
        const auto& c = coordinates;
        if (c.size() == 2)
            return {byparts::integrate_divergence(table, shape, f, f, c[0], c[1]) / 2,
                    byparts::boundary_flux(table, shape, f, f, c[0], c[1]) / 2};
        return {byparts::integrate_divergence(table, shape, f, f, f, c[0], c[1], c[2]) / 3,
                byparts::boundary_flux(table, shape, f, f, f, c[0], c[1], c[2]) / 3};
    }

    [[nodiscard]] double error(double value) const {
        return value - std::pow(std::expm1(1.0), static_cast<double>(shape.size()));
    }

    byparts::Shape shape;
    std::vector<Values> coordinates;
    Values f;
};

}  // namespace

TEST_CASE("mapped quadrature keeps the operator's order") {
    const auto graded = [](std::size_t n) {
        return sampled(n, [](double t) { return std::expm1(t) / std::expm1(1.0); });
    };
    const auto values = [&](std::size_t n) {
        Values u = graded(n);
        for (double& x : u) x = std::exp(x);
        return u;
    };
    CHECK_NEAR(rate(100,
                    [&](std::size_t n) {
                        return byparts::integrate_mapped(tables::diag_2_4, values(n), graded(n)) -
                               std::expm1(1.0);
                    }),
               4, 0.1);
    const auto worst_running = [&](std::size_t n) {
        const Values running = byparts::cumulative_mapped(tables::diag_2_4, values(n), graded(n));
        double worst = 0;
        for (std::size_t i = 0; i <= n; ++i) worst = std::max(worst, std::abs(running[i] - values(n)[i] + 1));
        return worst;
    };
    CHECK_NEAR(rate(40, worst_running), 4, 0.2);
    CHECK_THROWS_AS(byparts::integrate_mapped(tables::gregory_4, values(20), graded(20)), byparts::Error);
    CHECK_THROWS_AS(byparts::integrate_mapped(tables::diag_2_4, values(20), graded(21)), byparts::Error);
}

TEST_CASE("curvilinear quadrature and the divergence theorem keep it too") {
    for (const std::size_t dimension : {2, 3}) {
        const BentBox coarse(dimension, dimension == 2 ? 48 : 16);
        const BentBox fine(dimension, dimension == 2 ? 96 : 32);
        const auto order = [&](double first, double second) {
            return std::log2(std::abs(coarse.error(first) / fine.error(second)));
        };
        CHECK_NEAR(order(coarse.integral(tables::diag_2_4), fine.integral(tables::diag_2_4)), 4, 0.4);
        CHECK_NEAR(order(coarse.integral(tables::full_3_4), fine.integral(tables::full_3_4)), 4, 0.4);
        const auto [volume, boundary] = coarse.divergence(tables::diag_2_4);
        CHECK_NEAR(volume, boundary, 1e-13);
        CHECK_NEAR(order(volume, fine.divergence(tables::diag_2_4).second), 4, 0.4);
    }
}

TEST_CASE("mixing two operators loses order") {
    const auto mixed = byparts::mixed_scheme(tables::diag_2_4, tables::diag_3_6);
    CHECK_NEAR(rate(96,
                    [&](std::size_t n) {
                        const BentBox box(2, n);
                        return box.error(box.integral(mixed));
                    }),
               3, 0.3);
}

TEST_CASE("blocks of a plane add up to the whole") {
    const std::size_t count = 21;
    const BentBox box(2, count - 1);
    std::array<double, 3> totals{};
    for (int k = 0; k < 4; ++k) {
        const auto half = [&](bool second, std::size_t cut) {
            return byparts::with_halo(tables::full_3_4, second ? byparts::Block(cut, count - cut, count)
                                                               : byparts::Block(0, cut, count));
        };
        const byparts::Shape shape{half(k / 2 == 1, 2), half(k % 2 == 1, 11)};
        const auto local = [&](const Values& all) {
            Values part;
            for (std::size_t i = shape[0].offset - shape[0].before; i < shape[0].end() + shape[0].after;
                 ++i) {
                const double* first = all.data() + i * count + shape[1].offset - shape[1].before;
                part.insert(part.end(), first, first + shape[1].stored());
            }
            return part;
        };
        const Values f = local(box.f);
        const Values x = local(box.coordinates[0]);
        const Values y = local(box.coordinates[1]);
        totals[0] += byparts::integrate_curvilinear(tables::full_3_4, shape, f, x, y);
        totals[1] += byparts::integrate_divergence(tables::full_3_4, shape, f, f, x, y) / 2;
        totals[2] += byparts::boundary_flux(tables::full_3_4, shape, f, f, x, y) / 2;
    }
    CHECK_NEAR(totals[0], box.integral(tables::full_3_4), 1e-13);
    CHECK_NEAR(totals[1], box.divergence(tables::full_3_4).first, 1e-13);
    CHECK_NEAR(totals[2], totals[1], 1e-13);
    CHECK_THROWS_AS(byparts::integrate_curvilinear(tables::diag_2_4, {21, 20}, box.f, box.f, box.f),
                    byparts::Error);
    CHECK_THROWS_AS(byparts::integrate_curvilinear(tables::diag_2_4, {441}, box.f, box.f, box.f),
                    byparts::Error);
}

#ifdef _OPENMP
TEST_CASE("any number of threads gives the same bits") {
    BentBox box(2, 330);
    box.f = noise(box.f.size(), 11);
    omp_set_num_threads(1);
    const double alone = box.integral(tables::diag_3_6);
    for (const int threads : {2, 7}) {
        omp_set_num_threads(threads);
        CHECK(box.integral(tables::diag_3_6) == alone);
    }
}
#endif

}  // namespace tests
