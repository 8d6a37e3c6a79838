#include "byparts/core/ball.hpp"

#include <cmath>
#include <utility>

// Arb is part of FLINT from version 3.
#if __has_include(<flint/arb.h>)
#include <flint/arb.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#include <flint/fmpq.h>
#else
#include <arb.h>
#include <arb_mat.h>
#include <arb_poly.h>
#endif

namespace byparts::exact {

struct Ball::Storage {
    Storage() { arb_init(&value); }
    Storage(const Storage&) = delete;
    Storage& operator=(const Storage&) = delete;
    ~Storage() { arb_clear(&value); }

    arb_struct value{};
};

namespace {

thread_local int working_bits = 0;

slong precision() { return working_bits > 0 ? working_bits : 128; }

arb_ptr raw(const Ball& x) { return &x.storage().value; }

template <class Operation, class... Operands>
Ball result_of(const Operation& operation, Operands... operands) {
    Ball result;
    operation(raw(result), operands..., precision());
    return result;
}

struct FlintFraction {
    explicit FlintFraction(const Rational& x = 0) {
        fmpq_init(&value);
        fmpq_set_mpq(&value, x.backend().data());
    }
    FlintFraction(const FlintFraction&) = delete;
    FlintFraction& operator=(const FlintFraction&) = delete;
    ~FlintFraction() { fmpq_clear(&value); }

    fmpq value{};
};

Rational exact_midpoint(const Ball& x) {
    FlintFraction fraction;
    arf_get_fmpq(&fraction.value, arb_midref(raw(x)));
    Rational result;
    fmpq_get_mpq(result.backend().data(), &fraction.value);
    return result;
}

struct FlintMatrix {
    FlintMatrix(slong rows, slong columns) { arb_mat_init(&value, rows, columns); }
    explicit FlintMatrix(const BallMatrix& a) : FlintMatrix(length(a), a.empty() ? 0 : length(a.front())) {
        for (slong i = 0; i < value.r; ++i) {
            for (slong j = 0; j < value.c; ++j) arb_set(arb_mat_entry(&value, i, j), raw(a[i][j]));
        }
    }
    FlintMatrix(const FlintMatrix&) = delete;
    FlintMatrix& operator=(const FlintMatrix&) = delete;
    ~FlintMatrix() { arb_mat_clear(&value); }

    BallMatrix release() {
        BallMatrix a(value.r, std::vector<Ball>(value.c));
        for (slong i = 0; i < value.r; ++i) {
            for (slong j = 0; j < value.c; ++j) arb_swap(arb_mat_entry(&value, i, j), raw(a[i][j]));
        }
        return a;
    }

    arb_mat_struct value{};
};

}  // namespace

WorkingPrecision::WorkingPrecision(int bits) : outer_(std::exchange(working_bits, bits)) {}
WorkingPrecision::~WorkingPrecision() { working_bits = outer_; }
int WorkingPrecision::bits() { return working_bits; }

Ball::Ball() : storage_(std::make_unique<Storage>()) {}
Ball::Ball(const Ball& other) : Ball() { arb_set(raw(*this), raw(other)); }
Ball::Ball(Ball&& other) noexcept = default;
Ball::~Ball() = default;

Ball::Ball(const Rational& centre, const Rational& radius) : Ball() {
    const FlintFraction fraction(centre);
    arb_set_fmpq(raw(*this), &fraction.value, precision());
    if (radius != 0) arb_add_error(raw(*this), raw(Ball(radius)));
}

Ball& Ball::operator=(Ball other) noexcept {
    storage_.swap(other.storage_);
    return *this;
}

bool Ball::is_finite() const {
    // Past this, a centre or a radius would not fit in memory as a fraction.
    constexpr slong most_bits = 1 << 22;
    return arb_is_finite(raw(*this)) != 0 && arf_cmpabs_2exp_si(arb_midref(raw(*this)), most_bits) < 0 &&
           mag_cmp_2exp_si(arb_radref(raw(*this)), most_bits) < 0 &&
           (arf_is_zero(arb_midref(raw(*this))) != 0 ||
            arf_cmpabs_2exp_si(arb_midref(raw(*this)), -most_bits) > 0);
}

Rational Ball::centre() const { return is_finite() ? exact_midpoint(*this) : 0; }

Rational Ball::radius() const {
    if (!is_finite()) return power(10, 1'000);
    const Ball size;
    arb_get_rad_arb(raw(size), raw(*this));
    return exact_midpoint(size);
}

Ball Ball::midpoint() const {
    Ball result;
    arb_get_mid_arb(raw(result), raw(*this));
    return result;
}

double Ball::magnitude() const {
    if (arf_is_zero(arb_midref(raw(*this))) != 0) return -1e9;
    const slong exponent = arf_abs_bound_lt_2exp_si(arb_midref(raw(*this)));
    const Ball scaled;
    arb_mul_2exp_si(raw(scaled), raw(*this), -exponent);
    return static_cast<double>(exponent) +
           std::log2(std::abs(arf_get_d(arb_midref(raw(scaled)), ARF_RND_NEAR)));
}

Ball operator+(const Ball& a, const Ball& b) { return result_of(arb_add, raw(a), raw(b)); }
Ball operator-(const Ball& a, const Ball& b) { return result_of(arb_sub, raw(a), raw(b)); }
Ball operator*(const Ball& a, const Ball& b) { return result_of(arb_mul, raw(a), raw(b)); }
Ball operator/(const Ball& a, const Ball& b) { return result_of(arb_div, raw(a), raw(b)); }
Ball operator*(const Rational& a, const Ball& b) { return Ball(a) * b; }

Ball logarithm(const Ball& x) { return result_of(arb_log, raw(x)); }
Ball exponential(const Ball& x) { return result_of(arb_exp, raw(x)); }
Ball digamma(const Ball& x) { return result_of(arb_digamma, raw(x)); }
Ball raised(const Ball& x, const Rational& exponent) {
    return result_of(arb_pow, raw(x), raw(Ball(exponent)));
}

Ball hurwitz_zeta(const Rational& z, const Ball& a) {
    return result_of(arb_hurwitz_zeta, raw(Ball(z)), raw(a));
}

Ball hurwitz_zeta_slope(const Rational& z, const Ball& a) {
    FlintMatrix series(BallMatrix{{Ball(z), Ball(1)}, {Ball(), Ball()}});
    _arb_poly_zeta_series(arb_mat_entry(&series.value, 1, 0), arb_mat_entry(&series.value, 0, 0), 2, raw(a),
                          0, 2, precision());
    return series.release()[1][1];
}

BallMatrix ball_product(const BallMatrix& a, const BallMatrix& b) {
    const FlintMatrix left(a);
    const FlintMatrix right(b);
    FlintMatrix result(left.value.r, right.value.c);
    arb_mat_mul(&result.value, &left.value, &right.value, precision());
    return result.release();
}

std::optional<BallMatrix> approximate_solution(const BallMatrix& a, const BallMatrix& b) {
    const FlintMatrix left(a);
    if (left.value.r != left.value.c) {
        FlintMatrix turned(left.value.c, left.value.r);
        arb_mat_transpose(&turned.value, &left.value);
        const BallMatrix transpose = turned.release();
        // The normal equations square the condition.
        const WorkingPrecision doubled(2 * static_cast<int>(precision()));
        const auto multipliers =
            left.value.r < left.value.c ? approximate_solution(ball_product(a, transpose), b) : std::nullopt;
        return multipliers ? std::optional(ball_product(transpose, *multipliers)) : std::nullopt;
    }
    const FlintMatrix right(b);
    FlintMatrix result(right.value.r, right.value.c);
    if (arb_mat_approx_solve(&result.value, &left.value, &right.value, precision()) == 0) return std::nullopt;
    return result.release();
}

}  // namespace byparts::exact
