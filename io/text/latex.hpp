// LaTeX as plain notation: fractions become quotients, matrices become brackets, subscripts join their names.
#pragma once

#include <string>
#include <string_view>

namespace byparts::exact::text {

// Names of commands and environments, each between blanks.
inline constexpr std::string_view latex_fractions = " frac tfrac dfrac cfrac nicefrac sfrac ";
inline constexpr std::string_view latex_typefaces =
    " text textrm textbf textit texttt mathrm mathbf mathit mathsf mathcal mathtt operatorname boldsymbol bm "
    "num mbox "
    "hat tilde bar widehat widetilde ensuremath smash numprint ";
inline constexpr std::string_view latex_with_idle_arguments =
    " phantom hphantom vphantom label caption tag cite citep citet ref eqref hspace vspace cline cmidrule "
    "rule "
    "documentclass usepackage setlength setcounter renewcommand newcommand section subsection paragraph "
    "title ";
inline constexpr std::string_view latex_matrices =
    " matrix pmatrix bmatrix Bmatrix vmatrix smallmatrix bsmallmatrix psmallmatrix array ";

/// What a command without arguments stands for: a symbol, a blank, or a blank and its name.
std::string latex_plain_spelling(std::string_view name);

// Both take text without comments.
bool is_latex(std::string_view text);
std::string translate_latex(std::string_view text, const std::string& file_name);

}  // namespace byparts::exact::text
