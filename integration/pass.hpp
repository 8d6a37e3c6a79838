// One pass over a file of samples.
#pragma once

#include "byparts/integration/stretch.hpp"
#include "byparts/io/samples/source.hpp"

namespace byparts::integration {

/// What to do about a missing sample.
enum class Gaps {
    refuse,
    split,   ///< Add up the stretches on both sides.
    bridge,  ///< Interpolate across it.
};

struct IntegrationJob {
    samples::Selection selection;
    std::optional<Method> chosen;
    double step = 1;                  ///< Without an x column.
    std::optional<bool> snap;         ///< As in `StretchOptions`.
    std::optional<std::string> from;  ///< As the axis reads a limit.
    std::optional<std::string> to;
    Gaps gaps = Gaps::refuse;
    std::vector<double> missing_values;
    bool periodic = false;
    std::optional<double> period;
    bool cumulative = false;
};

struct Integration {
    Account account;                 ///< Of the column with the lowest order.
    std::vector<double> integrals;   ///< One for each column.
    std::vector<double> errors;      ///< Their estimates; infinite if the samples are too few to tell.
    std::vector<std::string> notes;  ///< What the user must know to trust them.
    // If cumulative:
    std::vector<double> positions;
    std::vector<std::vector<double>> running;  ///< NaN where a sample is missing.
};

/// The memory is constant unless the job is cumulative. Throws InputError, or the runtime's Error.
Integration integrate_source(samples::Source& source, const IntegrationJob& job);

}  // namespace byparts::integration
