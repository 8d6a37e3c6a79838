// The kinds and claims of format 2 are read from text by their names in files alone, as emitted code has
// them.
#pragma once

#include "byparts/io/text/readings.hpp"

namespace byparts::exact::text {

/// Nothing if the text states no kind, or holds no more than the other reader takes. Throws InputError.
std::optional<Reading> read_named_arrays(const Sheet& sheet, const ReadOptions& options,
                                         std::optional<Kind> kind, const std::string& file_name);

}  // namespace byparts::exact::text
