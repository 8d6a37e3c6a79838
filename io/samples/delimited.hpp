// CSV, TSV and plain columns.
#pragma once

#include "byparts/io/samples/source.hpp"
#include "byparts/io/samples/stream.hpp"

namespace byparts::samples {

std::unique_ptr<Source> open_delimited(ByteStream bytes, const Dialect& dialect);

}  // namespace byparts::samples
