#include "byparts/io/source/language.hpp"

#include <array>

#include "byparts/core/characters.hpp"

namespace byparts::exact::source {
namespace {

bool holds(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

/// Free form shows in a statement that starts in the first five columns, or in an ampersand that ends a line
/// which the next does not continue in the fixed way.
bool is_free_form(std::string_view code) {
    for (std::size_t start = 0; start < code.size();) {
        const std::size_t end = std::min(code.find('\n', start), code.size());
        const std::string_view line = code.substr(start, end - start);
        start = end + 1;
        const std::size_t first = line.find_first_not_of(' ');
        if (first == std::string_view::npos || text::is_one_of(line[0], "cCdD*!#") || line[first] == '!')
            continue;
        if (first < 5 && text::is_letter(line[first])) return true;
        if (line[line.find_last_not_of(' ')] == '&' && text::char_at(code, start + 5) == ' ') return true;
    }
    return false;
}

Language guess(std::string_view code) {
    if (holds(code, "\\begin{") || holds(code, "\\frac")) return Language::latex;
    if (holds(code, "import numpy") || holds(code, "\ndef ")) return Language::python;
    const std::string lower = text::lower_case(code.substr(0, 1 << 16));
    if (holds(lower, "(/") || holds(lower, "subroutine ") || holds(lower, " :: ") || holds(lower, "&\n") ||
        holds(lower, "d0"))
        return is_free_form(code) ? Language::fortran : Language::fixed_fortran;
    if (holds(code, "#include") || holds(code, "};") || holds(code, "][")) return Language::c;
    return holds(code, "//") ? Language::julia : Language::matlab;
}

}  // namespace

std::string extension_of(std::string_view file_name) {
    const std::size_t dot = file_name.find_last_of("./");
    return dot == std::string_view::npos || file_name[dot] == '/' ? ""
                                                                  : text::lower_case(file_name.substr(dot));
}

std::optional<Language> language_by_name(std::string_view file_name) {
    static constexpr std::array<std::pair<std::string_view, Language>, 9> extensions{{
        {" .c .h .cc .cpp .cxx .c++ .hh .hpp .hxx .h++ .ipp .tpp .tcc .inl .cu .cuh .cl .hip .okl ",
         Language::c},
        {" .rs ", Language::rust},
        {" .f90 .f95 .f03 .f08 .f18 .fpp .fypp .cuf ", Language::fortran},
        {" .f .for .f77 .ftn ", Language::fixed_fortran},
        {" .m ", Language::matlab},
        {" .jl ", Language::julia},
        {" .py .pyx ", Language::python},
        {" .toml ", Language::toml},
        {" .tex .ltx ", Language::latex},
    }};
    const std::string extension = extension_of(file_name);
    for (const auto& [list, language] : extensions) {
        if (text::is_listed(extension, list)) return language;
    }
    return std::nullopt;
}

Language language_of(std::string_view file_name, std::string_view text) {
    const auto named = language_by_name(file_name);
    if (named == Language::fixed_fortran && is_free_form(text)) return Language::fortran;
    // Fortran programs include .h files too.
    const bool may_be_fortran = !holds(text, ";") || text.starts_with('!') || holds(text, "\n!\n");
    const bool doubtful = extension_of(file_name) == ".h" && may_be_fortran && is_fortran(guess(text));
    return named && !doubtful ? *named : guess(text);
}

}  // namespace byparts::exact::source
