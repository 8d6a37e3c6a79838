// From the text of any language to one plain notation, with every line where it was.
#pragma once

#include <string>
#include <string_view>

namespace byparts::exact::text {

struct CleanText {
    std::string text;
    bool counts_from_one = false;  ///< Square brackets index from 1, as in Julia and Maple.
};

bool is_fortran_file(const std::string& file_name);

/// Removes comments and typography, joins continued lines, and translates LaTeX.
CleanText clean(std::string_view source, const std::string& file_name);

}  // namespace byparts::exact::text
