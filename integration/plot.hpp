#pragma once

#include "byparts/integration/experiments.hpp"

namespace byparts::integration {

/// The errors on logarithmic axes as SVG, and beside them the curvilinear grid if it is asked for.
std::string convergence_svg(const std::string& title, const std::vector<Convergence>& results,
                            bool with_grid);

}  // namespace byparts::integration
