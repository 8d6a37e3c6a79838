// The tables with which `integrate` works, for each kind of grid.
#pragma once

#include "byparts/cli/command.hpp"
#include "byparts/scheme.hpp"

namespace byparts::cli {

struct Method {
    std::string description;
    Scheme<double> scheme;
};

class Methods {
  public:
    /// From --order or --rule, if either is given. Throws InputError.
    Methods(std::optional<int> order, const std::optional<std::string>& table, bool allow_consistent);

    /// Otherwise the table must not be used, and the user has been told why.
    [[nodiscard]] Exit refusal() const { return refusal_; }

    /// For even spacing. Nothing where the runtime is to pick the rule.
    [[nodiscard]] const std::optional<Method>& chosen() const { return chosen_; }

    /// For a smoothly graded line: the chosen table if it is an operator; else one of its order, or as near
    /// to that as `count` nodes allow.
    [[nodiscard]] Method graded(std::size_t count) const;

    /// The trapezoid rule on any nodes is u^T Q x with the operator of order 2.
    [[nodiscard]] static Method trapezoid();

  private:
    std::optional<Method> chosen_;
    Exit refusal_ = Exit::done;
};

}  // namespace byparts::cli
