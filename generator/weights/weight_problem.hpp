// The weights of a rule or a diagonal norm, at any width: whether they exist, and the best ones.
#pragma once

#include <map>

#include "byparts/core/polynomial.hpp"
#include "byparts/generator/request.hpp"
#include "byparts/generator/weights/bounded_least_squares.hpp"

namespace byparts::exact {

enum class Sign { any, nonnegative, positive };

class WeightProblem {
  public:
    /// `nodes` is as in a table, and `moments` are those of the corrections. Pins off the diagonal of H, or
    /// on Q, are ignored.
    WeightProblem(RationalVector nodes, RationalVector moments, const std::vector<Pin>& pins, Sign sign);

    [[nodiscard]] WeightProblem with_pins(const std::vector<Pin>& pins) const {
        return {grid_.nodes, moments_, pins, sign_};
    }

    [[nodiscard]] WeightProblem with_sign(Sign sign) const;

    /// False when a pin has the wrong sign, so that no width works.
    [[nodiscard]] bool pins_allowed() const;

    /// The certificate that this width cannot work; nothing if it can.
    [[nodiscard]] std::optional<Polynomial> obstacle(int width) const;

    /// The first width from `least` on that works; nothing unless the pins are allowed.
    /// Throws InputError past the limit on widths.
    [[nodiscard]] std::optional<int> narrowest(int least) const;

    /// The width must work. Choices that it had to make are added to `notes`.
    [[nodiscard]] Solution solve(int width, WeightObjective objective, std::vector<std::string>& notes) const;

    /// The weights without a pin.
    [[nodiscard]] std::vector<int> free_indices(int width) const;

    /// The conditions on their corrections.
    [[nodiscard]] MomentSystem system(int width) const;

    /// All weights, from the corrections of the free ones.
    [[nodiscard]] RationalVector weights(int width, const RationalVector& corrections) const;

  private:
    [[nodiscard]] bool allows(const Rational& weight) const;
    [[nodiscard]] Solution corrections(const MomentSystem& system, WeightObjective objective,
                                       std::vector<std::string>& notes) const;

    Coefficients<Rational> grid_;
    RationalVector moments_;
    std::map<int, Rational> pins_;
    Sign sign_;
};

}  // namespace byparts::exact
