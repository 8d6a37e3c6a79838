// The tables that one argument of `verify` holds, judged.
#pragma once

#include "byparts/audit/findings.hpp"

namespace byparts::cli {

/// A file is read as one table, unless it is source code that only the reader of `audit` makes sense of. That
/// reader takes no advice, so it is not asked if the user gave any. Throws InputError.
std::vector<audit::TableFinding> judge_argument(const std::string& argument, bool is_advised,
                                                const exact::ReadOptions& reading,
                                                const exact::VerifyOptions& options);

}  // namespace byparts::cli
