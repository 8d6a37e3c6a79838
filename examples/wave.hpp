// u_tt = div(b grad u) + f on the unit square, with no flux through its sides. Each rank has a strip of rows.
#pragma once

#include <byparts/quadrature.hpp>
#include <byparts/tables/variable_4.hpp>
#include <cstdio>

#include "runge_kutta.hpp"

/// `Ranks` has rank and count, sum(x), and fill_halo(values, block, row_length).
template <class Ranks>
class Wave {
  public:
    Wave(const Ranks& ranks, std::size_t n)
        : ranks_(ranks),
          x_(byparts::grid_points(table, 0, 1, n)),
          h_(byparts::grid_spacing(table, 0, 1, n)),
          d2_(byparts::variable_operator_of(table, h_)),
          shape_{d2_.with_halo({n * ranks.rank / ranks.count,
                                n * (ranks.rank + 1) / ranks.count - n * ranks.rank / ranks.count, n}),
                 n},
          b_(sampled([](double x, double y) { return 1 + x * y; })),
          size_(b_.size()) {
        for (const byparts::End end : {byparts::End::left, byparts::End::right})
            sides_.push_back({byparts::boundary_value(table, end, h_),
                              byparts::boundary_derivative(table, end, h_),
                              end == byparts::End::left ? 1.0 : -1.0});
    }

    /// At t = 1/2, of u = cos(2 pi x) cos(pi y) cos t.
    double error() {
        const double pi = std::acos(-1.0);
        const auto mode = [=](double x, double y) { return std::cos(2 * pi * x) * std::cos(pi * y); };
        const std::vector<double> force = sampled([=](double x, double y) {
            return (5 * pi * pi * (1 + x * y) - 1) * mode(x, y) +
                   2 * pi * y * std::sin(2 * pi * x) * std::cos(pi * y) +
                   pi * x * std::cos(2 * pi * x) * std::sin(pi * y);
        });
        const std::vector<double> start = sampled(mode);
        std::vector<double> state = start;
        run(state, force, [] {});
        state.resize(size_);
        for (std::size_t k = 0; k < size_; ++k) state[k] -= start[k] * std::cos(0.5);
        return std::sqrt(product(state.data(), state.data()));
    }

    /// Of rough data without a force.
    bool energy_grows() {
        std::vector<double> state =
            sampled([](double x, double y) { return std::sin(1e4 * x * x + 1e3 * y * y); });
        std::vector<double> pull(size_);
        double before = INFINITY;
        bool grows = false;
        run(state, std::vector<double>(size_), [&] {
            accelerate(state.data(), pull.data());
            const double energy = product(&state[size_], &state[size_]) - product(state.data(), pull.data());
            grows = grows || !(energy <= std::exchange(before, energy));
        });
        return grows;
    }

  private:
    static constexpr const auto& table = byparts::tables::variable_4;

    struct Side {
        byparts::Trace<> value;
        byparts::Trace<> derivative;
        double inward;
    };

    template <class Function>
    [[nodiscard]] std::vector<double> sampled(const Function& f) const {
        std::vector<double> values;
        for (std::size_t i = shape_[0].offset - shape_[0].before; i < shape_[0].end() + shape_[0].after;
             ++i) {
            for (const double y : x_) values.push_back(f(x_[i], y));
        }
        return values;
    }

    [[nodiscard]] double product(const double* u, const double* v) const {
        return ranks_.sum(byparts::inner_product_over(table, byparts::Strided(u, size_),
                                                      byparts::Strided(v, size_), shape_, h_ * h_));
    }

    /// The penalty terms take out the flux that D2 lets through each side.
    void accelerate(double* u, double* result) {
        const byparts::View out(result, size_);
        ranks_.fill_halo(u, shape_[0], x_.size());
        for (const std::size_t axis : {1, 0}) {
            d2_.apply(b_, u, out, shape_, axis, 1, axis == 1 ? 0 : 1);
            flux_.resize(shape_[1 - axis].stored());
            weight_.resize(flux_.size());
            for (const Side& side : sides_) {
                side.derivative.read(u, flux_, shape_, axis);
                side.value.read(b_, weight_, shape_, axis);
                for (std::size_t k = 0; k < flux_.size(); ++k) flux_[k] *= weight_[k];
                side.value.lift(flux_, out, shape_, axis, side.inward);
            }
        }
    }

    /// The state is u and then u_t, which starts at 0.
    template <class Watch>
    void run(std::vector<double>& state, const std::vector<double>& force, const Watch& watch) {
        state.resize(2 * size_);
        const auto slope = [&](double t, std::vector<double>& y, std::vector<double>& out) {
            std::copy_n(&y[size_], size_, out.begin());
            accelerate(y.data(), &out[size_]);
            for (std::size_t k = 0; k < size_; ++k) out[size_ + k] += force[k] * std::cos(t);
        };
        // The speed is at most the root of 2, on each of two axes.
        const double steps = std::ceil(0.5 / byparts::time_step(table, h_, 2 * std::sqrt(2)));
        RungeKutta method(state.size());
        for (int k = 0; k < steps; ++k) {
            method.step(slope, 0.5 * k / steps, 0.5 / steps, state);
            watch();
        }
    }

    const Ranks& ranks_;
    std::vector<double> x_;
    double h_;
    byparts::VariableOperator<> d2_;
    byparts::Shape shape_;
    std::vector<double> b_;
    std::size_t size_;
    std::vector<Side> sides_;
    std::vector<double> flux_;
    std::vector<double> weight_;
};

template <class Ranks>
void report(const Ranks& ranks) {
    const double coarse = Wave(ranks, 81).error();
    const double fine = Wave(ranks, 161).error();
    const bool grows = Wave(ranks, 41).energy_grows();
    if (ranks.rank == 0)
        std::printf("error %.3e, rate %.1f; the energy %s\n", fine, std::log2(coarse / fine),
                    grows ? "grows" : "does not grow");
}
