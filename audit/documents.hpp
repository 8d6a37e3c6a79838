// From a draft to the document that the verifier judges, in the form in which the numbers are written.
#pragma once

#include <set>

#include "byparts/audit/draft.hpp"
#include "byparts/audit/findings.hpp"

namespace byparts::audit {

/// An entry of a table is `factor` times a written number, or times its reciprocal.
struct Origin {
    int site = -1;
    Rational factor;
};

struct Proposal {
    exact::Document document;
    std::map<exact::Place, Origin> origins;
    std::set<exact::Place> solved;
    bool has_roots = false;  ///< Irrational entries were rounded for the reading.
};

/// Spellings get their precision, but no text or line.
Proposal proposal_of(Draft draft, const std::vector<Site>& sites);

/// What was solved for or assumed, and how the rest was read.
std::vector<std::string> describe_reading(const Draft& draft);

}  // namespace byparts::audit
