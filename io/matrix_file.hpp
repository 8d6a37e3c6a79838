// A matrix as a program saved it: Matrix Market, NumPy's .npy, or delimited text.
#pragma once

#include "byparts/io/source/value.hpp"

namespace byparts::exact {

struct SavedMatrix {
    source::Array array;  ///< Without its zeros. The `site` of an entry is its line in a text.
    Rational accuracy;    ///< One unit in the last place of its longest decimal; 0 if none is rounded.
    std::vector<std::string> notes;  ///< What was passed over.
};

/// Throws InputError.
SavedMatrix read_matrix(const std::string& path);

}  // namespace byparts::exact
