// Entries for an appendix, in amsmath's align*. They break across pages, which a wide matrix cannot.

#include "byparts/generator/emit/listing.hpp"

namespace byparts::exact {
namespace {

std::vector<std::string> latex_equations(const NamedArray& array) {
    std::vector<std::string> equations;
    for (int i = 0; i < length(array.rows); ++i) {
        for (int j = 0; j < array.columns(); ++j) {
            if (array.is_matrix && array.rows[i][j] == 0) continue;
            const bool two_indices = array.is_matrix || array.is_diagonal;
            const std::string index = two_indices ? fmt::format("{},{}", (array.is_matrix ? i : j) + 1, j + 1)
                                                  : std::to_string(j + 1);
            equations.push_back(
                fmt::format("{}_{{{}}} &= {}", array.symbol, index, latex_fraction(array.rows[i][j])));
        }
    }
    return equations;
}

std::string aligned(const std::vector<std::string>& equations) {
    constexpr std::size_t line_budget = 180;
    std::size_t longest = 1;
    for (const std::string& equation : equations) longest = std::max(longest, equation.size());
    const std::size_t per_line = std::clamp<std::size_t>(line_budget / longest, 1, 3);
    // TeX holds a whole environment in its memory.
    const std::size_t per_environment = 30 * per_line;
    std::string text;
    for (std::size_t k = 0; k < equations.size(); ++k) {
        if (k % per_environment == 0) text += "\\begin{align*}\n";
        const bool last = k + 1 == equations.size() || (k + 1) % per_environment == 0;
        text += equations[k] + (last ? "\n\\end{align*}\n" : (k + 1) % per_line == 0 ? " \\\\\n" : " & ");
    }
    return text;
}

}  // namespace

std::string write_latex(const Listing& listing) {
    std::string text = listing.comment_block("%");
    // The weights of a two-sided rule mean nothing without that word, so it is printed.
    for (const auto& [key, order] : listing.orders)
        text += key == "two_sided" ? "\\[ \\text{twosided} = 1 \\]\n" : fmt::format("% {} {}\n", key, order);
    text +=
        "% Needs amsmath. Indices start at 1, and entries of a matrix that are not listed are "
        "0.\n\\allowdisplaybreaks\n";
    for (const NamedArray& array : listing.arrays) {
        text += fmt::format("% {}\n", array.meaning);
        if (!array.symbol.empty()) {
            text += aligned(latex_equations(array));
            continue;
        }
        std::vector<std::string> entries;
        for (const Rational& value : array.rows.front()) entries.push_back(latex_fraction(value));
        std::string letters = array.name;
        std::erase(letters, '_');
        text +=
            fmt::format("\\[ \\text{{{}}} = \\left( {} \\right) \\]\n", letters, fmt::join(entries, ", "));
    }
    return text;
}

}  // namespace byparts::exact
