// How many values of an integrand give a relative error of 1e-13, with a hybrid rule and with Boost's
// tanh-sinh.
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <byparts/singular.hpp>
#include <byparts/tables/hybrid_24.hpp>
#include <byparts/tables/log_hybrid_16.hpp>
#include <byparts/tables/root_hybrid_16.hpp>
#include <cstdio>

namespace {

constexpr double wanted = 1e-13;

enum class Factor { none, log, root };

template <class Real>
Real integrand(Factor factor, double frequency, const Real& x) {
    using std::cos, std::exp, std::log, std::sqrt;
    const Real smooth = exp(x) * (2 + cos(frequency * x));
    return factor == Factor::log    ? Real(smooth * log(x))
           : factor == Factor::root ? Real(smooth / sqrt(x))
                                    : smooth;
}

/// In extended precision, on pieces that are shorter than a wave.
double reference(Factor factor, double frequency) {
    using namespace boost::math::quadrature;
    const auto f = [&](long double x) { return integrand(factor, frequency, x); };
    constexpr int pieces = 1'024;
    long double total = tanh_sinh<long double>().integrate(f, 0.0L, 1.0L / pieces, 1e-17L);
    for (int k = 1; k < pieces; ++k)
        total += gauss<long double, 20>::integrate(f, 1.0L * k / pieces, (k + 1.0L) / pieces);
    return static_cast<double>(total);
}

template <class Rule>
void compare(const char* name, Factor factor, const Rule& rule, double frequency) {
    const double exact = reference(factor, frequency);
    int calls = 0;
    const auto f = [&](double x) { return ++calls, integrand(factor, frequency, x); };
    const auto is_good = [&](double value) { return std::abs(value / exact - 1) < wanted; };
    // The least count from which the next ten are good too.
    std::size_t ours = 28;
    for (std::size_t n = ours; n < ours + 10; ++n) {
        if (n > 20'000) throw std::runtime_error("the hybrid rule does not reach the reference");
        if (!is_good(byparts::integrate(rule, byparts::tables::hybrid_24, f, 0.0, 1.0, n))) ours = n + 1;
    }
    // Boost stops by its own estimate, so it gets the loosest tolerance that suffices.
    int theirs = 0;
    for (int digits = 1; digits <= 15 && theirs == 0; ++digits) {
        calls = 0;
        if (is_good(
                boost::math::quadrature::tanh_sinh<double>().integrate(f, 0.0, 1.0, std::pow(10, -digits))))
            theirs = calls;
    }
    std::printf("%s, frequency %g: %zu values; tanh_sinh: ", name, frequency, ours);
    if (theirs == 0) std::puts("stops short of the error at every tolerance");
    if (theirs > 0) std::printf("%d; ratio %.2f\n", theirs, theirs / static_cast<double>(ours));
}

}  // namespace

int main() {
    for (const double frequency : {1, 30, 300, 3'000}) {
        compare("smooth", Factor::none, byparts::tables::hybrid_24, frequency);
        compare("log x", Factor::log, byparts::tables::log_hybrid_16, frequency);
        compare("1 / sqrt x", Factor::root, byparts::tables::root_hybrid_16, frequency);
    }
}
