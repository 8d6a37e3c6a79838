// A request after its defaults and checks, and the ways to answer it that rules and operators share.
#pragma once

#include <functional>

#include "byparts/generator/weights/weight_problem.hpp"

namespace byparts::exact {

struct Posed {
    Problem problem;
    Table blank;  ///< The kind, orders, nodes and source of the result.
    std::optional<int> width;
    int least_width = 1;  ///< The narrowest that holds the pins.

    [[nodiscard]] int order() const { return *blank.order; }
    [[nodiscard]] int boundary_order() const { return *blank.boundary_order; }
};

/// These throw InputError.
Posed pose(const RuleRequest& request);
Posed pose(const OperatorRequest& request);

/// Of a rule, or of a diagonal norm whose boundary order is at most half its order.
WeightProblem weight_problem(const Posed& posed);

Outcome impossible(const Posed& posed, Certificate certificate, std::string reason);

/// The answer when the weights have an obstacle at this width.
Outcome impossible_weights(const Posed& posed, const WeightProblem& weights, int width);

/// The certificate for one less than `width`, if there is one. It uses the pins only if it must and they set
/// the width.
std::optional<Certificate> narrower_certificate(const Posed& posed, const WeightProblem& weights, int width);

/// Says which pins are enough to make a problem impossible, none of which can be spared. Empty if it needs
/// none.
std::string blame_pins(std::vector<Pin> pins, int width,
                       const std::function<bool(const std::vector<Pin>&)>& impossible_with);

}  // namespace byparts::exact
