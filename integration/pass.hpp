// One pass over a file of samples. Which kind of grid it has is known only at its end, so each kind's sum is
// kept.
#pragma once

#include "byparts/integration/methods.hpp"
#include "byparts/integration/spacing.hpp"

namespace byparts::integration {

struct IntegrationJob {
    std::optional<int> x_column;
    std::vector<int> columns;
    double step = 1;  ///< Without an x column.
    bool cumulative = false;
};

struct Integration {
    std::size_t count = 0;
    Grading grading = Grading::even;
    double step = 0;      ///< If it is even.
    double roughest = 0;  ///< If it is irregular: the x where that shows most.
    std::string method;
    int order = 0;
    std::vector<double> integrals;  ///< One for each column.
    // If cumulative:
    std::vector<double> positions;
    std::vector<std::vector<double>> running;
};

/// The memory is constant unless the job is cumulative. Throws InputError, or the runtime's Error.
Integration integrate_source(samples::Source& source, const IntegrationJob& job,
                             const std::optional<Method>& chosen);

}  // namespace byparts::integration
