#include "byparts/io/text/misfit.hpp"

#include <cmath>
#include <numeric>

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/orthogonal_basis.hpp"

namespace byparts::exact::text {
namespace {

class Tally {
  public:
    void expect(double value, double wanted) {
        ++tests_;
        if (!(std::abs(value - wanted) <= 2e-3 * std::max(1.0, std::abs(wanted)))) ++failures_;
    }

    [[nodiscard]] double share() const { return failures_ / std::max(tests_, 1.0); }

  private:
    double tests_ = 0;
    double failures_ = 0;
};

/// Row i on 1, or on x.
double on_power(const HalfLine<double>& a, int i, int degree) {
    const DoubleVector x =
        degree == 0 ? DoubleVector(a.values(i).size(), 1) : a.from()->points(a.first(i), a.end(i));
    return std::inner_product(x.begin(), x.end(), a.values(i).begin(), 0.0);
}

/// The weights integrate 1 and, from order 3 on, x.
void test_quadrature(const HalfLine<double>& norm, bool linear, Tally& tally) {
    const int plain = norm.first_row_past(norm.to()->last_listed());
    const double a = norm.to()->point(plain);
    DoubleVector moments(2);
    for (int i = 0; i < plain; ++i) {
        moments[0] += on_power(norm, i, 0);
        moments[1] += on_power(norm, i, 0) * norm.to()->point(i);
    }
    tally.expect(moments[0] - a, -0.5);
    if (linear) tally.expect(moments[1] - (a * a - a) / 2, 1.0 / 12);
}

void test_operator(const TableFields<double>& table, Tally& tally) {
    const KindDescription& kind = table.kind();
    const HalfLine<double> norm = table.norm();
    const HalfLine<double> own = table.product(Field::rows);
    const HalfLine<double> other = table.product(kind.find(Field::rows)->partner);
    const DoubleVector slope = table.list(Field::boundary_derivative);
    for (int i = 0; i < table.width(); ++i) {
        for (const HalfLine<double>* rows : {&own, &other}) {
            tally.expect(on_power(*rows, i, 0), 0);
            if (kind.derivative > 0)
                tally.expect(on_power(*rows, i, 1), kind.derivative == 1 ? on_power(norm, i, 0) : 0);
        }
        for (int j = i; j < std::max(own.end(i), table.width() + length(table.list(Field::interior)) / 2);
             ++j) {
            if (own(i, j) == 0 && other(j, i) == 0) continue;
            const double boundary_term = i > 0 ? 0 : j > 0 ? -at(slope, j) : kind.parity() < 0 ? -1 : 0;
            tally.expect(own(i, j) - kind.parity() * other(j, i), boundary_term);
        }
    }
}

}  // namespace

double misfit(const Table& table) {
    const TableFields<double> doubles(
        table, [](const Place& /*place*/, const Rational& value) { return to_double(value); });
    Tally tally;
    test_quadrature(doubles.norm(), table.order.value_or(table.width() > 1 ? 3 : 2) > 2, tally);
    if (is_operator(table.kind)) test_operator(doubles, tally);
    return tally.share();
}

}  // namespace byparts::exact::text
