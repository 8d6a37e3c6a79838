// derivative_along against a plain loop, Eigen's sparse product and memcpy. Each line is a case and four
// times.
#include <cstdio>
#include <cstdlib>
#include <string>

#include "byparts/eigen.hpp"
#include "byparts/operators.hpp"
#include "byparts/tables/diag_2_4.hpp"
#include "byparts/tables/diag_4_8.hpp"
#include "byparts/tables/narrow_12.hpp"
#include "timing.hpp"

namespace {

/// What a careful author writes: coefficients that the compiler knows, no zeros, paired terms, one pass, and
/// arrays that cannot overlap.
template <class Table>
struct PlainLoop {
    static constexpr std::ptrdiff_t rows = std::size(Table::D);
    static constexpr std::ptrdiff_t columns = std::size(Table::D[0]);
    static constexpr std::ptrdiff_t half = std::size(Table::interior) / 2;

    [[gnu::always_inline]] static double boundary(std::ptrdiff_t i, const double* u, std::ptrdiff_t step) {
        double total = 0;
#pragma GCC unroll 32
        for (std::ptrdiff_t j = 0; j < columns; ++j) {
            if (Table::D[i][j] != 0) total += Table::D[i][j] * u[j * step];
        }
        return total;
    }

    [[gnu::always_inline]] static double inside(const double* u, std::ptrdiff_t step) {
        double total = Table::interior[half + 1] * (u[step] - u[-step]);
#pragma GCC unroll 32
        for (std::ptrdiff_t j = 2; j <= half; ++j)
            total += Table::interior[half + j] * (u[j * step] - u[-j * step]);
        return total;
    }

    [[gnu::noinline]] static void along(const double* __restrict u, double* __restrict out,
                                        std::ptrdiff_t outer, std::ptrdiff_t n, double h) {
        const double scale = 1 / h;
        for (std::ptrdiff_t slab = 0; slab < outer; ++slab, u += n, out += n) {
#pragma GCC unroll 32
            for (std::ptrdiff_t i = 0; i < rows; ++i) {
                out[i] = scale * boundary(i, u, 1);
                out[n - 1 - i] = -scale * boundary(i, u + n - 1, -1);
            }
            for (std::ptrdiff_t i = rows; i < n - rows; ++i) out[i] = scale * inside(u + i, 1);
        }
    }

    [[gnu::noinline]] static void across(const double* __restrict u, double* __restrict out,
                                         std::ptrdiff_t outer, std::ptrdiff_t n, std::ptrdiff_t inner,
                                         double h) {
        const double scale = 1 / h;
        for (std::ptrdiff_t slab = 0; slab < outer; ++slab, u += n * inner, out += n * inner) {
#pragma GCC unroll 32
            for (std::ptrdiff_t i = 0; i < rows; ++i) {
                for (std::ptrdiff_t k = 0; k < inner; ++k)
                    out[i * inner + k] = scale * boundary(i, u + k, inner);
                for (std::ptrdiff_t k = 0; k < inner; ++k)
                    out[(n - 1 - i) * inner + k] = -scale * boundary(i, u + (n - 1) * inner + k, -inner);
            }
            for (std::ptrdiff_t i = rows; i < n - rows; ++i) {
                for (std::ptrdiff_t k = 0; k < inner; ++k)
                    out[i * inner + k] = scale * inside(u + i * inner + k, inner);
            }
        }
    }
};

using Values = std::vector<double>;

template <class Table>
[[gnu::noinline]] void ours(const Values& u, const std::vector<int>& sizes, std::size_t axis, double h,
                            Values& out) {
    if (sizes.size() == 1) byparts::derivative_along(Table{}, u, {sizes[0]}, axis, h, out);
    if (sizes.size() == 2) byparts::derivative_along(Table{}, u, {sizes[0], sizes[1]}, axis, h, out);
    if (sizes.size() == 3)
        byparts::derivative_along(Table{}, u, {sizes[0], sizes[1], sizes[2]}, axis, h, out);
}

template <class Table>
void time_case(const std::vector<int>& sizes, std::size_t axis) {
    std::ptrdiff_t outer = 1;
    std::ptrdiff_t inner = 1;
    std::string name;
    for (std::size_t k = 0; k < sizes.size(); ++k) {
        (k < axis ? outer : inner) *= k == axis ? 1 : sizes[k];
        name += (k > 0 ? "x" : "") + std::to_string(sizes[k]);
    }
    const std::ptrdiff_t n = sizes[axis];
    Values u(outer * n * inner);
    for (std::size_t i = 0; i < u.size(); ++i) u[i] = std::sin(0.37 * static_cast<double>(i));
    Values out(u.size());
    const volatile double hidden = 0.01;
    const double h = hidden;
    const auto matrix = byparts::derivative_matrix(Table{}, n, h);
    const std::size_t repeats = 1 + 1'000'000 / u.size();
    const auto repeated = [&](const auto& action) {
        return [&, action] {
            for (std::size_t k = 0; k < repeats; ++k) {
                action();
                asm volatile("" : : : "memory");
            }
        };
    };
    const auto library = repeated([&] { ours<Table>(u, sizes, axis, h, out); });
    const auto loop = repeated([&] {
        inner == 1 ? PlainLoop<Table>::along(u.data(), out.data(), outer, n, h)
                   : PlainLoop<Table>::across(u.data(), out.data(), outer, n, inner, h);
    });
    const auto sparse = repeated([&] {
        using Lines = Eigen::Map<Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>>;
        for (std::ptrdiff_t first = 0; first < outer * n * inner; first += n * inner) {
            if (inner == 1)
                Eigen::VectorXd::Map(&out[first], n).noalias() = matrix * Eigen::VectorXd::Map(&u[first], n);
            if (inner > 1) Lines(&out[first], n, inner).noalias() = matrix * Lines(&u[first], n, inner);
        }
    });
    const auto copy = repeated([&] { std::memcpy(out.data(), u.data(), u.size() * sizeof(double)); });
    loop();
    const Values wanted = out;
    library();
    for (std::size_t i = 0; i < u.size(); ++i) {
        if (!(std::abs(out[i] - wanted[i]) < 1e-9)) std::abort();
    }
    const auto [our_time, loop_time] = bench::race(15, library, loop);
    const auto [sparse_time, copy_time] = bench::race(3, sparse, copy);
    const auto each = static_cast<double>(repeats);
    std::printf("%d %s %zu %g %g %g %g\n", Table::order, name.c_str(), axis, our_time / each,
                loop_time / each, sparse_time / each, copy_time / each);
}

template <class Table>
void time_order(const Table& /*table*/) {
    for (const std::vector<int>& sizes : std::vector<std::vector<int>>{
             {101}, {1001}, {1 << 15}, {1 << 21}, {101, 101}, {1024, 1024}, {32, 32, 32}, {128, 128, 128}}) {
        for (std::size_t axis = 0; axis < sizes.size(); ++axis) time_case<Table>(sizes, axis);
    }
    time_case<Table>({10001, 5}, 0);
    for (const std::size_t axis : {0, 1}) time_case<Table>({101, 101, 5}, axis);
}

}  // namespace

int main() {
    time_order(byparts::tables::diag_2_4);
    time_order(byparts::tables::diag_4_8);
    time_order(byparts::tables::narrow_12);
}
