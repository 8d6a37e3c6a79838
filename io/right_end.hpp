#pragma once

#include "byparts/core/table.hpp"
#include "byparts/io/json.hpp"

namespace byparts::exact {

/// The object `right` of a coefficient file as a whole file, with what it leaves out taken from the left end.
/// One that has both a norm and rows of its own takes no nodes, nor any other optional array. `reading` says
/// what was taken.
Json completed_right_end(const Json& root, Json right, Kind kind, std::vector<std::string>& reading);

}  // namespace byparts::exact
