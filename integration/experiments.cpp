#include "byparts/integration/experiments.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <future>

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/curvilinear.hpp"
#include "byparts/divergence.hpp"
#include "byparts/integration/schemes.hpp"
#include "byparts/integration/work.hpp"
#include "byparts/singular.hpp"

namespace byparts::integration {
namespace {

using Quad = boost::multiprecision::cpp_bin_float_quad;
using std::acos, std::cos, std::exp, std::pow, std::sin;

double root(double x) { return std::sqrt(x); }

/// Two steps of Newton's method, which take a tenth of the time of Boost's bit-by-bit root.
Quad root(const Quad& x) {
    const Quad guess = std::sqrt(static_cast<double>(x));
    const Quad better = (guess + x / guess) / 2;
    return (better + x / better) / 2;
}

/// x^2 - y^2 = 3 xi + 1 and x y = 2 eta + 1.
template <class Real>
std::pair<Real, Real> mapped_point(const Real& xi, const Real& eta) {
    const Real a = 3 * xi + 1;
    const Real b = 2 * eta + 1;
    const Real x = root(Real((root(Real(a * a + 4 * b * b)) + a) / 2));
    return {x, b / x};
}

/// An experiment's samples on one grid.
template <class Real>
class Sampled {
  public:
    Sampled(Experiment experiment, std::vector<Real> line) : experiment_(experiment), line_(std::move(line)) {
        const Real pi = acos(Real(-1));
        if (experiment == Experiment::quadrature) {
            exact_ = -4 * pi;
            for (const Real& x : line_) f_.push_back(16 * pi * pi * x * sin(4 * pi * x));
            return;
        }
        const bool flux = experiment == Experiment::divergence;
        exact_ = flux ? Real(2 / pi) : Real(3 * (1 - exp(Real(-1))) * (1 - cos(Real(1))));
        std::vector<std::array<Real, 2>> of_eta;
        for (const Real& eta : line_)
            of_eta.push_back({flux ? Real(exp(-eta) / 2) : Real(sin(eta)), 2 * pow(eta, 7) / 3});
        for (const Real& xi : line_) {
            const std::array<Real, 2> of_xi{flux ? Real(cos(2 * pi * xi)) : Real(exp(-xi)), sin(pi * xi)};
            for (std::size_t j = 0; j < line_.size(); ++j) {
                const auto [x, y] = mapped_point(xi, line_[j]);
                const Real first = of_xi[0] * of_eta[j][0];
                const Real second = of_xi[1] * of_eta[j][1];
                x_.push_back(x);
                y_.push_back(y);
                f_.push_back(flux ? x * first + y * second : (x * x + y * y) * first);
                if (flux) g_.push_back(x * second - y * first);
            }
        }
    }

    [[nodiscard]] const std::vector<Real>& line() const { return line_; }

    [[nodiscard]] double error(const Scheme<Real>& s) const {
        const Shape shape{line_.size(), line_.size()};
        const Real computed = experiment_ == Experiment::quadrature
                                  ? integrate(s, f_, grid_spacing<Real>(s, 0, 1, line_.size()))
                              : experiment_ == Experiment::curvilinear
                                  ? integrate_curvilinear(s, shape, f_, x_, y_)
                                  : integrate_divergence(s, shape, f_, g_, x_, y_);
        return static_cast<double>(exact_ - computed);
    }

  private:
    Experiment experiment_;
    std::vector<Real> line_;
    Real exact_;
    std::vector<Real> x_;
    std::vector<Real> y_;
    std::vector<Real> f_;
    std::vector<Real> g_;
};

template <class Real>
std::vector<Convergence> run_at_precision(Experiment experiment, const std::vector<Contestant>& contestants,
                                          const std::vector<int>& intervals) {
    const bool mapped = experiment != Experiment::quadrature;
    std::vector<Scheme<Real>> schemes;
    std::vector<Convergence> results;
    const auto least = [&](const Scheme<Real>& s) {
        return static_cast<int>(mapped ? s.least_nodes() : s.least_samples()) - 1;
    };
    for (const auto& [name, jacobian, norm] : contestants) {
        const Scheme<Real>& s =
            schemes.emplace_back(norm ? mixed_scheme<Real>(scheme_of<Real>(jacobian), scheme_of<Real>(*norm))
                                      : scheme_of<Real>(jacobian));
        if (mapped && s.derivative != 1)
            exact::fail("{} has no first derivative, which this study needs for the Jacobian", name);
        if (least(s) > intervals.back())
            exact::fail("{} needs {} intervals or more; give them with --intervals", name, least(s));
        results.push_back({name, {}, {}});
    }
    for (const int n : intervals) {
        exact::report_progress(fmt::format("{} intervals", n));
        std::shared_ptr<const Sampled<Real>> samples;
        std::map<std::size_t, std::future<double>> errors;
        for (std::size_t k = 0; k < schemes.size(); ++k) {
            if (n < least(schemes[k])) continue;
            std::vector<Real> line = grid_points<Real>(schemes[k], 0, 1, n + 1);
            if (!samples || samples->line() != line)
                samples = std::make_shared<Sampled<Real>>(experiment, std::move(line));
            errors[k] = std::async([samples, &s = schemes[k]] { return samples->error(s); });
        }
        for (auto& [k, error] : errors) {
            results[k].intervals.push_back(n);
            results[k].errors.push_back(error.get());
        }
    }
    return results;
}

/// cos(12 x + 1) (1 + s(x)) on [0, 1], or with s(|x|) on [-1, 1]. The cosine's series gives the integral.
template <class Real>
Convergence singular_convergence(const Contestant& contestant, const std::vector<int>& intervals) {
    const Scheme<Real> inner = scheme_of<Real>(contestant.jacobian);
    const Scheme<Real> outer = scheme_of<Real>(contestant.norm.value());
    const Real g = detail::from_fraction<Real>(
        exact::to_string(contestant.jacobian.table.further.singularity.value_or(0)));
    const auto f = [&](const Real& x) {
        using std::abs, std::log;
        return Real(cos(12 * x + 1) * (1 + (g == 0 ? Real(log(abs(x))) : Real(pow(abs(x), g)))));
    };
    if (inner.node(0) <= 0 && inner.weights.front() != 0)
        exact::fail("{} needs the integrand at the singular point", contestant.name);
    Quad integral = 0;
    Quad term = 1;
    const std::array<Quad, 4> turning{cos(Quad(1)), -sin(Quad(1)), -cos(Quad(1)), sin(Quad(1))};
    for (int k = 0; k < 120; term = term * 12 / ++k) {
        const int sides = inner.two_sided ? 2 * (1 - k % 2) : 1;
        const Quad moment = g == 0 ? Quad(-1) / ((k + 1) * (k + 1)) : 1 / (k + 1 + Quad(g));
        integral += sides * term * turning.at(k % 4) * (moment + Quad(1) / (k + 1));
    }
    Convergence result{contestant.name};
    for (const int n : intervals) {
        if (2 * static_cast<std::size_t>(n) < inner.least_samples() + outer.least_samples()) continue;
        const Real computed = inner.two_sided
                                  ? integrate_across(inner, outer, f, Real(-1), Real(0), Real(1), n + 1)
                                  : integrate(inner, outer, f, Real(0), Real(1), n + 1);
        result.intervals.push_back(n);
        result.errors.push_back(static_cast<double>(integral - computed));
    }
    if (result.errors.empty())
        exact::fail("{} needs more intervals; give them with --intervals", contestant.name);
    return result;
}

}  // namespace

std::vector<double> Convergence::rates() const {
    std::vector<double> values;
    for (std::size_t k = 1; k < errors.size(); ++k)
        values.push_back(std::log(std::abs(errors[k - 1] / errors[k])) /
                         std::log(static_cast<double>(intervals[k]) / intervals[k - 1]));
    return values;
}

std::vector<Convergence> run_experiment(Experiment experiment, const std::vector<Contestant>& contestants,
                                        const std::vector<int>& intervals, bool extended) {
    if (experiment != Experiment::singular && experiment != Experiment::operators)
        return (extended ? run_at_precision<Quad> : run_at_precision<double>)(experiment, contestants,
                                                                              intervals);
    const auto run = experiment == Experiment::operators ? error_and_work
                     : extended                          ? singular_convergence<Quad>
                                                         : singular_convergence<double>;
    std::vector<Convergence> results;
    for (const Contestant& contestant : contestants) results.push_back(run(contestant, intervals));
    return results;
}

std::pair<double, double> domain_point(double xi, double eta) { return mapped_point(xi, eta); }

}  // namespace byparts::integration
