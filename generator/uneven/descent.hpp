// Levenberg-Marquardt on a mean of many wave errors, with barriers for the inequalities.
#pragma once

#include "byparts/generator/uneven/advected.hpp"

namespace byparts::exact::uneven {

/// The waves, and the bound on the norm, are for grids of this many nodes or more.
inline constexpr int shortest_grid = 45;

struct Goal {
    std::string task;  ///< For the report of progress.
    std::vector<Wave> waves;
    double radius = 0;      ///< The bound on the operator norm, for the mean spacing.
    double barrier = 0.03;  ///< Each inequality that binds costs about this share of the error.
    int held_gaps = 0;
};

/// The logarithm of the mean error, plus the barriers. It is finite even where an inequality fails.
double cost(const Closure& closure, const Goal& goal);

/// Whether the bound holds, the weights and gaps are away from 0, and the damping is definite.
bool is_feasible(const Closure& closure, const Goal& goal);

/// Sets the first gap that is not held, and moves the rest to make up for it.
Closure with_next_gap(const Closure& closure, const Goal& goal, Wide gap);

/// Stops when five steps together lower the cost by less than `worthwhile`.
Closure descend(Closure start, const Goal& goal, int most_steps, double worthwhile);

}  // namespace byparts::exact::uneven
