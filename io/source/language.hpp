// The languages whose source code is read, and how a file's is told.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace byparts::exact::source {

/// `c` stands for C++, CUDA and OpenCL too.
enum class Language { c, rust, fortran, fixed_fortran, matlab, julia, python, toml, latex };

/// With its dot, in lower case.
std::string extension_of(std::string_view file_name);

std::optional<Language> language_by_name(std::string_view file_name);

/// By the name where that settles it, otherwise by the look of the text.
Language language_of(std::string_view file_name, std::string_view text);

inline bool is_fortran(Language language) {
    return language == Language::fortran || language == Language::fixed_fortran;
}
inline bool has_braces(Language language) { return language == Language::c || language == Language::rust; }

/// Whether blanks and semicolons inside square brackets join matrices.
inline bool joins_matrices(Language language) {
    return language == Language::matlab || language == Language::julia || language == Language::latex;
}

/// Whether subscripts start at 1. Those languages also store a matrix by columns.
inline bool counts_from_one(Language language) { return is_fortran(language) || joins_matrices(language); }

}  // namespace byparts::exact::source
