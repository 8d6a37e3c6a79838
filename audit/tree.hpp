// The audit of files and folders, on all cores.
#pragma once

#include "byparts/audit/findings.hpp"

namespace byparts::audit {

/// Throws InputError for a path that does not exist.
Findings audit_paths(const std::vector<std::string>& paths, const exact::VerifyOptions& options = {});

}  // namespace byparts::audit
