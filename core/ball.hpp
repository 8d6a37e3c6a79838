// Real numbers with a proved bound on their error. Arb does the arithmetic.
#pragma once

#include <memory>

#include "byparts/core/rational.hpp"

namespace byparts::exact {

/// The bits to which this thread's balls are rounded while it lives.
class WorkingPrecision {
  public:
    explicit WorkingPrecision(int bits);
    WorkingPrecision(const WorkingPrecision&) = delete;
    WorkingPrecision& operator=(const WorkingPrecision&) = delete;
    ~WorkingPrecision();

    /// 0 outside all of them, where balls have 128 bits.
    static int bits();

  private:
    int outer_;
};

/// Every operation gives a ball that holds its result for all numbers in its operands.
class Ball {
  public:
    struct Storage;

    Ball();
    explicit Ball(const Rational& centre, const Rational& radius = 0);
    Ball(const Ball& other);
    Ball(Ball&& other) noexcept;
    Ball& operator=(Ball other) noexcept;
    ~Ball();

    /// After a division by a ball that holds 0, and the like, it is not. Its radius is then 10^1000.
    [[nodiscard]] bool is_finite() const;
    [[nodiscard]] Rational centre() const;
    [[nodiscard]] Rational radius() const;

    /// The centre alone, for searches.
    [[nodiscard]] Ball midpoint() const;

    /// Roughly the binary logarithm of the centre's size; very low for 0.
    [[nodiscard]] double magnitude() const;

    [[nodiscard]] Storage& storage() const { return *storage_; }

  private:
    std::unique_ptr<Storage> storage_;
};

Ball operator+(const Ball& a, const Ball& b);
Ball operator-(const Ball& a, const Ball& b);
Ball operator*(const Ball& a, const Ball& b);
Ball operator/(const Ball& a, const Ball& b);
Ball operator*(const Rational& a, const Ball& b);

Ball logarithm(const Ball& x);
Ball exponential(const Ball& x);
Ball raised(const Ball& x, const Rational& exponent);
Ball digamma(const Ball& x);

/// Hurwitz's zeta(z, a), and its derivative in z.
Ball hurwitz_zeta(const Rational& z, const Ball& a);
Ball hurwitz_zeta_slope(const Rational& z, const Ball& a);

/// By rows of one length.
using BallMatrix = std::vector<std::vector<Ball>>;

BallMatrix ball_product(const BallMatrix& a, const BallMatrix& b);

/// Near the x of least norm with a x = b, and with no bound on its error. Empty if the rows are dependent.
std::optional<BallMatrix> approximate_solution(const BallMatrix& a, const BallMatrix& b);

}  // namespace byparts::exact
