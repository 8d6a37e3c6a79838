// NumPy's .npy, versions 1 to 3: one or two dimensions of real numbers, or records of them.
#pragma once

#include "byparts/io/samples/source.hpp"
#include "byparts/io/samples/stream.hpp"

namespace byparts::samples {

std::unique_ptr<Source> open_npy(ByteStream bytes);

}  // namespace byparts::samples
