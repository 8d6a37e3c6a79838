// The fewest units of variables whose change explains a linear model's residuals.
#pragma once

#include "byparts/verifier/diagnose/linear_model.hpp"

namespace byparts::exact {

/// A least-squares fit of some variables, in units of the model's scale.
struct Fit {
    std::vector<int> variables;
    VectorXd changes;
    double residual = 0;
    double noise = 0;    ///< What the other variables, within their radii, could explain.
    int confirming = 0;  ///< Conditions beyond those that the fit uses up.
    bool determined = true;

    [[nodiscard]] bool explains() const { return residual <= noise; }
};

class SparseSearch {
  public:
    /// The group of conditions, if any, in which two variables multiply each other. A fit leaves it out.
    using Interaction = std::function<std::optional<int>(int variable, int other)>;

    /// Sees each set of units that explains the residuals, as its variables.
    using Visitor = std::function<void(const std::vector<int>& variables)>;

    SparseSearch(const LinearModel& model, std::vector<std::vector<int>> units, Interaction interaction);

    [[nodiscard]] Fit fit(const std::vector<int>& variables, const VectorXd& residual) const;

    /// Visits every such set of `size` units that needs them all. False if the budget ran out first.
    bool visit_sets(int size, const Visitor& visitor);

    /// Ends the running visit.
    void stop() { budget_ = 0; }

  private:
    [[nodiscard]] Fit fit_groups(const std::vector<int>& variables, const std::vector<int>& groups,
                                 const VectorXd& residual) const;
    [[nodiscard]] std::vector<int> groups_of(const std::vector<int>& variables) const;
    [[nodiscard]] std::vector<int> chosen_variables() const;
    [[nodiscard]] std::vector<int> open_units(const std::vector<int>& groups) const;
    [[nodiscard]] bool can_cover(const std::vector<int>& groups, int units) const;
    void descend(const std::vector<int>& unexplained, int remaining, const Visitor& visitor);

    const LinearModel& model_;
    std::vector<std::vector<int>> units_;
    Interaction interaction_;
    std::vector<std::vector<std::pair<int, int>>> columns_of_variable_;  ///< (group, column in it)
    std::vector<std::vector<int>> units_of_group_;
    std::vector<std::vector<int>> groups_of_unit_;
    std::vector<int> failing_;
    std::vector<int> chosen_;
    std::vector<bool> closed_;
    double unit_noise_;
    mutable long budget_;
};

}  // namespace byparts::exact
