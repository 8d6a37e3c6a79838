#pragma once

#include <map>
#include <string>

namespace byparts::exact {

/// Bytes by name, which `read_file` gives on this thread in place of files. They are for callers that hold a
/// table or a matrix in memory.
std::map<std::string, std::string>& lent_files();

}  // namespace byparts::exact
