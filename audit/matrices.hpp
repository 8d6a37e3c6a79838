// Judges the matrices H and D that a program has assembled: both ends, and every row between them.
#pragma once

#include "byparts/audit/findings.hpp"
#include "byparts/io/matrix_file.hpp"

namespace byparts::audit {

/// H may be its diagonal alone. Of `claim`, the kind and the orders count. Throws InputError if the matrices
/// do not fit together, or have no interior.
TableFinding verify_matrices(const exact::SavedMatrix& norm, const exact::SavedMatrix& derivative,
                             const exact::ReadOptions& claim, exact::VerifyOptions options);

}  // namespace byparts::audit
