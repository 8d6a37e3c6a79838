// Names every coefficient that no table holds.
#pragma once

#include "byparts/audit/findings.hpp"
#include "byparts/audit/recognition.hpp"

namespace byparts::audit {

/// Adds to `unchecked` and `ignored`.
void account(const Harvest& harvest, const Recognition& recognition,
             const std::vector<Instruction>& instructions, const Lines& lines, FileFindings& findings);

}  // namespace byparts::audit
