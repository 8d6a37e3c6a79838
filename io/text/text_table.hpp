// A table from source code, LaTeX, CSV or pasted text. See docs/text-input.md.
#pragma once

#include "byparts/io/table_file.hpp"

namespace byparts::exact {

/// `source` is UTF-8. Throws InputError, also when two readings remain.
Document document_from_text(std::string_view source, const std::string& file_name,
                            const ReadOptions& options);

}  // namespace byparts::exact
