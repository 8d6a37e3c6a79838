// Rules whose nodes and weights match given moments of a Chebyshev system. All here only proposes.
#pragma once

#include "byparts/core/ball.hpp"
#include "byparts/generator/request.hpp"

namespace byparts::exact {

/// The functions x^k, and x^k s(x) if there is a singular factor, that a rule of some order must integrate.
class ChebyshevSystem {
  public:
    explicit ChebyshevSystem(const RuleRequest& request);

    [[nodiscard]] int size() const { return length(terms_); }

    /// What the weights before the plain nodes a, a + 1, ... must give for each function.
    [[nodiscard]] std::vector<Ball> moments(const Rational& a) const;

    /// Each function at x > 0, and x times its derivative.
    [[nodiscard]] std::vector<std::pair<Ball, Ball>> at(const Ball& x) const;

    /// More than the bits that solving for the weights loses.
    [[nodiscard]] int lost_bits() const { return 64 + 8 * size(); }

  private:
    struct Term {
        int degree = 0;
        bool is_singular = false;
    };
    std::vector<Term> terms_;
    Rational exponent_;
};

struct BallRule {
    std::vector<Ball> nodes;
    std::vector<Ball> weights;
    int first_plain = 0;
};

/// Gauss's rule for the system, or Radau's with its last node at a - 1, for the least whole a at which one is
/// found. Its entries are right to about `bits`.
std::optional<BallRule> hybrid_rule(const ChebyshevSystem& system, bool is_singular, int bits);

}  // namespace byparts::exact
