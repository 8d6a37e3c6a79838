// The best member of a family, by semidefinite programs. It only proposes.
#pragma once

#include "byparts/generator/design/family_model.hpp"

namespace byparts::exact {

/// Without a bound, the operator norm is left free.
class DesignSearch {
  public:
    explicit DesignSearch(FamilyModel model);

    [[nodiscard]] const FamilyModel& model() const { return model_; }

    /// With `comfort` no weight that is free may be tiny, nor the borrowing constant.
    [[nodiscard]] bool reaches(std::optional<double> rho, bool comfort = false) const {
        return well_inside(rho, comfort).has_value();
    }

    /// To within this factor. Empty if no member meets the inequalities, whatever its norm.
    [[nodiscard]] std::optional<double> least_radius(double factor) const;

    /// The parameters of least error, as short decimals. Empty if no rounding stays within the inequalities.
    /// The borrowing constant stays near 0.2 if it can, unless `error_first`.
    [[nodiscard]] std::optional<RationalVector> best(std::optional<double> rho, bool error_first) const;

  private:
    struct Inside {
        std::vector<MatrixInequality> inequalities;
        VectorXd point;
        double margin = 0;
    };

    [[nodiscard]] std::optional<Inside> well_inside(std::optional<double> rho, bool comfort = false) const;

    FamilyModel model_;
    std::vector<MatrixInequality> always_;
};

}  // namespace byparts::exact
