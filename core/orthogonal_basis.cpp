#include "byparts/core/orthogonal_basis.hpp"

#include <gmpxx.h>

#include <stdexcept>

#include "byparts/core/integers.hpp"

namespace byparts::exact {
namespace {

// gmpxx keeps the precision in each number. Boost's is process-wide, which would not be thread-safe.
using FloatVector = std::vector<mpf_class>;

FloatVector to_floats(const RationalVector& values, int bits) {
    FloatVector floats(values.size(), mpf_class(0, bits));
    for (std::size_t j = 0; j < values.size(); ++j) mpf_set_q(floats[j].get_mpf_t(), raw(values[j]));
    return floats;
}

Rational exact_value(const mpf_class& x) {
    Rational value;
    mpq_set_f(raw(value), x.get_mpf_t());
    return value;
}

mpf_class inner_product(const FloatVector& a, const FloatVector& b, int bits) {
    mpf_class total(0, bits);
    mpf_class term(0, bits);
    for (std::size_t j = 0; j < a.size(); ++j) {
        if (sgn(a[j]) == 0 || sgn(b[j]) == 0) continue;
        term = a[j] * b[j];
        total += term;
    }
    return total;
}

void subtract_multiple(FloatVector& a, const mpf_class& factor, const FloatVector& b, std::size_t count) {
    if (sgn(factor) == 0) return;
    mpf_class term = factor;
    for (std::size_t j = 0; j < count; ++j) {
        if (sgn(b[j]) == 0) continue;
        term = factor * b[j];
        a[j] -= term;
    }
}

long binary_exponent(const mpf_class& x) {
    long exponent = 0;
    mpf_get_d_2exp(&exponent, x.get_mpf_t());
    return exponent;
}

}  // namespace

struct OrthogonalBasis::Factors {
    int bits = 0;
    std::vector<FloatVector> q;
    std::vector<FloatVector> r;  // r[k][l] = R_lk

    /// False when the cancellation leaves too few bits. It is charged twice, as a bound on the loss of
    /// orthogonality.
    bool compute(const RationalMatrix& vectors, int spare_bits) {
        q.clear();
        r.clear();
        for (const RationalVector& vector : vectors) {
            FloatVector v = to_floats(vector, bits);
            const mpf_class before = inner_product(v, v, bits);
            FloatVector column;
            for (const FloatVector& unit : q) {
                column.push_back(inner_product(v, unit, bits));
                subtract_multiple(v, column.back(), unit, v.size());
            }
            mpf_class size = inner_product(v, v, bits);
            if (sgn(size) == 0 || binary_exponent(before) - binary_exponent(size) > bits - spare_bits)
                return false;
            size = sqrt(size);
            for (mpf_class& x : v) x /= size;
            column.push_back(size);
            q.push_back(std::move(v));
            r.push_back(std::move(column));
        }
        return true;
    }
};

OrthogonalBasis::OrthogonalBasis(const RationalMatrix& vectors, int spare_bits) {
    constexpr int most_bits = 1 << 17;
    auto factors = std::make_shared<Factors>();
    factors->bits = spare_bits + 96;
    while (!factors->compute(vectors, spare_bits)) {
        factors->bits *= 2;
        if (factors->bits > most_bits) throw std::logic_error("OrthogonalBasis: the vectors are dependent");
    }
    factors_ = std::move(factors);
}

DoubleMatrix OrthogonalBasis::unit_vectors() const {
    DoubleMatrix units;
    for (const FloatVector& unit : factors_->q) {
        DoubleVector& row = units.emplace_back();
        for (const mpf_class& x : unit) row.push_back(binary_exponent(x) < -400 ? 0.0 : x.get_d());
    }
    return units;
}

RationalVector OrthogonalBasis::project(const RationalVector& x) const {
    const FloatVector floats = to_floats(x, factors_->bits);
    RationalVector c;
    for (const FloatVector& unit : factors_->q)
        c.push_back(exact_value(inner_product(floats, unit, factors_->bits)));
    return c;
}

RationalVector OrthogonalBasis::convert_products(const RationalVector& products) const {
    FloatVector c = to_floats(products, factors_->bits);
    RationalVector result;
    for (std::size_t k = 0; k < c.size(); ++k) {
        for (std::size_t l = 0; l < k; ++l) c[k] -= factors_->r[k][l] * c[l];
        c[k] /= factors_->r[k][k];
        result.push_back(exact_value(c[k]));
    }
    return result;
}

RationalVector OrthogonalBasis::combination(const RationalVector& c, const Rounding& rounding,
                                            const Rational& error) const {
    FloatVector rest = to_floats(c, factors_->bits);
    RationalVector z(c.size());
    for (std::size_t k = c.size(); k-- > 0;) {
        const mpf_class& diagonal = factors_->r[k][k];
        rest[k] /= diagonal;
        z[k] = exact_value(rest[k]);
        if (rounding) {
            z[k] = rounding(z[k], error / exact_value(diagonal));
            mpf_set_q(rest[k].get_mpf_t(), raw(z[k]));
        }
        subtract_multiple(rest, rest[k], factors_->r[k], k);
    }
    return z;
}

DoubleVector to_doubles(const RationalVector& values) {
    DoubleVector doubles;
    for (const Rational& value : values) doubles.push_back(mpq_get_d(raw(value)));  // truncation will do here
    return doubles;
}

RationalVector to_rationals(const DoubleVector& values) {
    RationalVector rationals;
    for (const double value : values) rationals.emplace_back(std::isfinite(value) ? value : 0.0);
    return rationals;
}

Rational shortest_decimal(const Rational& value, const Rational& window) {
    for (int places = std::min(0, -decimal_exponent(window));; ++places) {
        Rational rounded = round_to_places(value, std::max(places, 0));
        if (abs(rounded - value) <= window) return rounded;
    }
}

}  // namespace byparts::exact
