#include "byparts/audit/names.hpp"

#include "byparts/core/characters.hpp"

namespace byparts::audit {
namespace {

using exact::text::is_listed;
using exact::text::lower_case;

std::string digits_of(std::string name) {
    std::erase_if(name, [](char c) { return !exact::text::is_digit(c); });
    return name;
}

/// Without its owner, digits and underscores.
std::string stem_of(const std::string& name) {
    std::string stem = lower_case(name.substr(name.rfind('.') + 1));
    std::erase_if(stem, [](char c) { return !exact::text::is_ascii_letter(c); });
    return stem;
}

bool mentions(const std::string& name, std::string_view word) {
    return lower_case(name).find(word) != std::string::npos;
}

}  // namespace

bool are_named_alike(const exact::source::Scope& a, const exact::source::Scope& b) {
    const std::string digits = digits_of(a.name + a.guards);
    return a.name != b.name && !digits.empty() && digits == digits_of(b.name + b.guards);
}

bool have_like_digits(const std::string& norm, const std::string& rows) {
    return digits_of(rows).ends_with(digits_of(norm)) &&
           (!digits_of(norm).empty() || digits_of(rows).size() < 2);
}

bool is_norm_name(const exact::source::Piece& piece, const exact::source::Scope& scope) {
    return is_listed(stem_of(piece.name), " h hi hinv hv hc hu p pinv ") ||
           mentions(piece.name + scope.name, "norm") || mentions(piece.name, "mass");
}

bool is_weights_name(const std::string& name) {
    return is_listed(stem_of(name), " w wt wts ") || mentions(name, "weight");
}

bool is_derivative_name(const std::string& name) {
    return is_listed(stem_of(name), " d dp dm dx dxx dplus dminus ") && digits_of(name) < "3";
}

}  // namespace byparts::audit
