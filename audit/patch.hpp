// A unified diff that mends the typos that are sure.
#pragma once

#include "byparts/audit/findings.hpp"

namespace byparts::audit {

struct Patch {
    std::string diff;
    int mended = 0;                 ///< Numbers.
    std::vector<std::string> left;  ///< For each refuted table that it does not mend: where, and why.
};

/// A typo is sure if the mended text, audited again, no longer has that table refuted.
Patch patch_for(const Findings& findings, const exact::VerifyOptions& options);

}  // namespace byparts::audit
