// What a request leaves open: the width, and the claims that may be out of reach.
#pragma once

#include "byparts/generator/design/blueprint.hpp"
#include "byparts/generator/request.hpp"

namespace byparts::exact {

/// Attempts with more and more freedom, so that all after one that works do too.
struct Ladder {
    std::vector<Brief> briefs;
    std::string note;  ///< What is given up by taking this ladder and not the one before.
};

/// The ladders of a request, the most wanted first. `first` is the table that it shares, in product form.
/// Throws InputError for a request that makes no sense for its kind.
std::vector<Ladder> ladders_for(const OperatorRequest& request, const Table* first);

}  // namespace byparts::exact
