// From the arrays of a file to its tables: by mathematics first, and by nearness and names second.
#pragma once

#include <list>
#include <set>

#include "byparts/audit/directives.hpp"

namespace byparts::audit {

using exact::source::Harvest;
using exact::source::Piece;

/// One table. It has a further draft for each part that is written again and differently, such as a retyped
/// right end, and it passes only if all do.
struct Recognised {
    std::vector<Draft> drafts;
};

/// An array with what it could be.
struct Candidate {
    const Piece* piece = nullptr;
    double noise = least_noise;
    std::vector<int> sites;  ///< The written numbers in it.
    std::vector<Layout> layouts;
    std::vector<Weights> weights;
    Row list;
    bool is_latest = true;  ///< No later array has its name and scope.
    bool is_mixed = false;  ///< It is mostly sums, as the mean of two tables is.
    bool is_like_hybrid_rule = false;
    bool is_used = false;
    bool is_ignored = false;
    std::optional<Draft> reading;  ///< As an operator.
    std::string doubt;             ///< Why it was not judged, if that is known.
};

struct Recognition {
    std::vector<Recognised> tables;
    std::vector<Candidate> candidates;
    std::list<Piece> end_rows;  ///< The pieces that were cut from matrices of boundary derivatives.
    std::vector<bool> covered;  ///< For each site, whether a table holds it.
    std::set<int> applied;      ///< The instructions whose claims found a table.
};

/// The name under which the numbers of an array were first written, rather than that of a copy.
const std::string& written_name(const Recognition& recognition, int candidate);

/// Whether one scope is the other, lies within it, or is a branch with the same condition.
bool are_related(const Harvest& harvest, int first, int second);

Recognition recognise(const Harvest& harvest, const std::vector<Instruction>& instructions);

}  // namespace byparts::audit
