// pandas calls unnamed columns 0, 1, 2, ..., which looks like a row of samples.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace byparts::samples {

/// Whether the first of these rows is such a header. Empty if the evidence points both ways, or there is
/// none.
std::optional<bool> has_numbered_header(const std::vector<std::vector<std::string_view>>& rows);

}  // namespace byparts::samples
