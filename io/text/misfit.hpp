// How far a reading of a text is from making sense. This chooses among readings, and proves nothing.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact::text {

/// The share of the lowest-order conditions that clearly fail, in floating point. A few typos fail a few;
/// a wrong reading fails most.
double misfit(const Table& table);

}  // namespace byparts::exact::text
