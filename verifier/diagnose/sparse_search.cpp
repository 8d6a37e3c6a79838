#include "byparts/verifier/diagnose/sparse_search.hpp"

#include <algorithm>
#include <numeric>

namespace byparts::exact {
namespace {

// In rough floating-point operations: about a second. It is a count, so every machine gives the same answer.
constexpr long search_budget = 1'000'000'000;
constexpr long cost_of_a_call = 600;

// Residuals are scaled to 1, and double precision resolves no more than this of them.
constexpr double least_noise = 1e-12;

void sort_unique(std::vector<int>& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

bool holds_value(const std::vector<int>& sorted, int value) {
    return std::binary_search(sorted.begin(), sorted.end(), value);
}

/// Least squares by modified Gram-Schmidt on [a | b]. A column that depends on the earlier ones is left at 0.
void solve_least_squares(MatrixXd& augmented, Fit& fit) {
    const auto count = augmented.cols() - 1;
    MatrixXd r = MatrixXd::Identity(count, count + 1);
    for (int k = 0; k < count; ++k) {
        const double size = augmented.col(k).norm();
        if (size < 1e-9) {
            fit.determined = false;
            continue;
        }
        --fit.confirming;
        r(k, k) = size;
        augmented.col(k) /= size;
        for (int j = k + 1; j <= count; ++j) {
            r(k, j) = augmented.col(k).dot(augmented.col(j));
            augmented.col(j) -= r(k, j) * augmented.col(k);
        }
    }
    fit.residual = augmented.col(count).norm();
    fit.changes = VectorXd::Zero(count);
    for (auto k = count; k-- > 0;)
        fit.changes[k] = -(r(k, count) + r.row(k).head(count).dot(fit.changes)) / r(k, k);
}

}  // namespace

SparseSearch::SparseSearch(const LinearModel& model, std::vector<std::vector<int>> units,
                           Interaction interaction)
    : model_(model),
      units_(std::move(units)),
      interaction_(std::move(interaction)),
      columns_of_variable_(model.variable_count),
      units_of_group_(model.groups.size()),
      closed_(units_.size()),
      unit_noise_(std::max(to_double(1 / model.scale), least_noise)),
      budget_(search_budget) {
    for (int g = 0; g < length(model.groups); ++g) {
        const std::vector<int>& variables = model.groups[g].variables;
        for (int column = 0; column < length(variables); ++column)
            columns_of_variable_[variables[column]].emplace_back(g, column);
    }
    for (int unit = 0; unit < length(units_); ++unit) {
        groups_of_unit_.push_back(groups_of(units_[unit]));
        for (const int g : groups_of_unit_.back()) units_of_group_[g].push_back(unit);
    }
    for (int g = 0; g < length(model.groups); ++g) {
        if (!fit_groups({}, {g}, model.residual).explains()) failing_.push_back(g);
    }
}

std::vector<int> SparseSearch::groups_of(const std::vector<int>& variables) const {
    std::vector<int> groups;
    for (const int variable : variables) {
        for (const auto& [g, column] : columns_of_variable_[variable]) groups.push_back(g);
    }
    sort_unique(groups);
    return groups;
}

Fit SparseSearch::fit_groups(const std::vector<int>& variables, const std::vector<int>& groups,
                             const VectorXd& residual) const {
    std::vector<int> waived;
    for (const int variable : variables) {
        for (const int other : variables) {
            if (const auto g = interaction_(variable, other)) waived.push_back(*g);
        }
    }
    sort_unique(waived);
    Fit fit{variables, {}, 0, 0, 0, true};
    std::vector<int> first_rows;
    int rows = 0;
    for (const int g : groups) {
        first_rows.push_back(holds_value(waived, g) ? -1 : rows);
        if (first_rows.back() < 0) continue;
        rows += length(model_.groups[g].conditions);
        fit.confirming += std::min(length(model_.groups[g].conditions), length(model_.groups[g].variables));
        fit.noise += static_cast<double>(model_.groups[g].slopes.cols());
    }
    fit.noise = unit_noise_ * std::sqrt(fit.noise);
    MatrixXd augmented = MatrixXd::Zero(rows, length(variables) + 1);
    for (std::size_t k = 0; k < groups.size(); ++k) {
        if (first_rows[k] < 0) continue;
        const LinearModel::Group& group = model_.groups[groups[k]];
        auto block = augmented.middleRows(first_rows[k], group.slopes.rows());
        block.rightCols(1) = residual.segment(group.first_row, group.slopes.rows());
        for (int v = 0; v < length(variables); ++v) {
            const auto found = std::lower_bound(group.variables.begin(), group.variables.end(), variables[v]);
            if (found != group.variables.end() && *found == variables[v])
                block.col(v) = group.slopes.col(found - group.variables.begin());
        }
    }
    budget_ -= cost_of_a_call + (rows + 20) * augmented.cols() * augmented.cols();
    solve_least_squares(augmented, fit);
    return fit;
}

Fit SparseSearch::fit(const std::vector<int>& variables, const VectorXd& residual) const {
    std::vector<int> groups = groups_of(variables);
    groups.insert(groups.end(), failing_.begin(), failing_.end());
    sort_unique(groups);
    return fit_groups(variables, groups, residual);
}

std::vector<int> SparseSearch::chosen_variables() const {
    std::vector<int> variables;
    for (const int unit : chosen_)
        variables.insert(variables.end(), units_[unit].begin(), units_[unit].end());
    return variables;
}

std::vector<int> SparseSearch::open_units(const std::vector<int>& groups) const {
    std::vector<int> units;
    for (const int g : groups) {
        std::copy_if(units_of_group_[g].begin(), units_of_group_[g].end(), std::back_inserter(units),
                     [&](int unit) { return !closed_[unit]; });
    }
    sort_unique(units);
    return units;
}

/// A group costs the share 1 / c of a unit, where c is the most groups that any unit in it touches.
bool SparseSearch::can_cover(const std::vector<int>& groups, int units) const {
    std::vector<int> touched(units_.size());
    for (const int g : groups) {
        for (const int unit : units_of_group_[g]) touched[unit] += closed_[unit] ? 0 : 1;
        budget_ -= 4L * length(units_of_group_[g]);
    }
    double needed = 0;
    for (const int g : groups) {
        int most = 0;
        for (const int unit : units_of_group_[g]) most = std::max(most, touched[unit]);
        if (most == 0) return false;
        needed += 1.0 / most;
    }
    return needed <= units + 1e-9;
}

void SparseSearch::descend(const std::vector<int>& unexplained, int remaining, const Visitor& visitor) {
    std::vector<int> branches;
    if (unexplained.empty()) {
        const std::vector<int> variables = chosen_variables();
        if (remaining == 0) {
            if (fit(variables, model_.residual).explains()) visitor(variables);
            return;
        }
        // Each group is explained, but not all at once: another unit must share one with these.
        branches = open_units(groups_of(variables));
    } else {
        if (remaining == 0 || !can_cover(unexplained, remaining)) return;
        // Some unit must touch each unexplained group: branch on the group that has the fewest.
        const auto fewer = [&](int a, int b) {
            return units_of_group_[a].size() < units_of_group_[b].size();
        };
        branches = open_units({*std::min_element(unexplained.begin(), unexplained.end(), fewer)});
    }
    for (const int unit : branches) {
        closed_[unit] = true;  // later branches leave it out, so no set is met twice
        const std::vector<int>& touched = groups_of_unit_[unit];
        std::vector<int> still;
        std::set_difference(unexplained.begin(), unexplained.end(), touched.begin(), touched.end(),
                            std::back_inserter(still));
        budget_ -= cost_of_a_call / 4;
        if (budget_ <= 0 || (remaining == 1 && !still.empty())) continue;
        chosen_.push_back(unit);
        const std::vector<int> variables = chosen_variables();
        for (const int g : unexplained) {
            if (!holds_value(touched, g)) continue;
            std::vector<int> own;
            std::copy_if(variables.begin(), variables.end(), std::back_inserter(own),
                         [&](int variable) { return holds_value(model_.groups[g].variables, variable); });
            if (!fit_groups(own, {g}, model_.residual).explains()) still.push_back(g);
        }
        std::sort(still.begin(), still.end());
        descend(still, remaining - 1, visitor);
        chosen_.pop_back();
    }
    for (const int unit : branches) closed_[unit] = false;
}

bool SparseSearch::visit_sets(int size, const Visitor& visitor) {
    descend(failing_, size, visitor);
    return budget_ > 0;
}

}  // namespace byparts::exact
