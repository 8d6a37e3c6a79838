// Public. Certifies or refutes a table.
#pragma once

#include "byparts/io/table_file.hpp"
#include "byparts/verifier/report.hpp"

namespace byparts::exact {

struct VerifyOptions {
    /// By default it follows from the printed digits. 0 accepts only exact tables.
    std::optional<Rational> tolerance;
    bool search_typos = true;
    int digits = 40;  ///< Of the repair, if the exact table is irrational.
};

/// Throws InputError for a malformed table; a wrong one is a verdict.
Report verify(const Document& document, const VerifyOptions& options = {});

/// The verdict on the numbers exactly as they are, without searches. A table with `digits` has the default
/// tolerance.
Report verify(const Table& table);

}  // namespace byparts::exact
