#include "byparts/audit/respelling.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::audit {
namespace {

using exact::Rational;
using exact::source::Language;
using exact::source::Literal;
using exact::source::Site;

struct Written {
    int begin = 0;
    Literal literal;

    [[nodiscard]] Rational value() const { return exact::parse_rational(literal.plain()); }
    [[nodiscard]] bool is_integer() const {
        return literal.exponent.empty() && literal.mantissa.find('.') == std::string_view::npos;
    }
};

/// The least number of places that give a value exactly, up to a limit.
int places_needed(const Rational& value, int most) {
    int places = 0;
    while (places < most && exact::round_to_places(value, places) != value) ++places;
    return places;
}

/// With the exponent, suffix and at least the places of the model.
std::string spelt_like(const Literal& model, const Rational& value, bool as_real) {
    std::string exponent(model.exponent);
    int power = exponent.empty() ? 0 : std::stoi(exponent.substr(1));
    // Maple's 0.59e2 keeps its leading zero.
    if (!exponent.empty() && value != 0 && model.mantissa.starts_with("0.") && power > 0) {
        power = exact::decimal_exponent(value) + 1;
        exponent = exponent[0] + std::to_string(power);
    }
    const Rational mantissa = value / exact::power(10, power);
    const std::size_t point = model.mantissa.find('.');
    const bool is_fitted = model.mantissa.starts_with("0.") && power > 0;
    const int given = point == std::string_view::npos || is_fitted
                          ? 0
                          : static_cast<int>(model.mantissa.size() - point - 1);
    const int places = std::max(given, places_needed(mantissa, std::max(given, 17)));
    std::string digits =
        exact::to_string(exact::round_to_places(mantissa, places) * exact::power(10, places));
    digits.insert(0, std::max(places + 1 - exact::length(digits), 0), '0');
    if (places > 0 || point != std::string_view::npos) digits.insert(digits.size() - places, ".");
    if (as_real && digits.find('.') == std::string::npos && exponent.empty()) digits += ".0";
    return digits + exponent + std::string(model.suffix);
}

Edit replaced(const Written& written, std::string text) {
    return {written.begin, written.begin + static_cast<int>(written.literal.size()), std::move(text)};
}

/// A minus within the number goes; otherwise the operator before it turns, or a minus comes.
Edit turned_sign(std::string_view text, const Site& site, int first_digit) {
    const std::size_t minus = text.substr(0, first_digit).find_last_of("+-");
    if (minus != std::string_view::npos && static_cast<int>(minus) >= site.span.begin)
        return {static_cast<int>(minus), static_cast<int>(minus) + 1, text[minus] == '-' ? "" : "-"};
    const std::size_t before = text.substr(0, site.span.begin).find_last_not_of(" \t");
    if (before != std::string_view::npos && before == minus)
        return {static_cast<int>(minus), static_cast<int>(minus) + 1, text[minus] == '-' ? "+" : "-"};
    return {site.span.begin, site.span.begin, "-"};
}

}  // namespace

std::vector<Edit> respell(std::string_view text, const Site& site, const Rational& value, Language language) {
    std::vector<Written> literals;
    for (int k = site.span.begin; k < site.span.end; ++k) {
        const bool starts = exact::text::is_digit(text[k]) ||
                            (text[k] == '.' && exact::text::is_digit(exact::text::char_at(text, k + 1)));
        if (!starts || (k > site.span.begin && exact::text::is_word(text[k - 1]))) continue;
        literals.push_back({k, Literal(text.substr(k, site.span.end - k), language)});
        k += static_cast<int>(literals.back().literal.size()) - 1;
    }
    const Rational size = abs(value);
    const bool truncates = exact::source::has_braces(language) || exact::source::is_fortran(language);
    std::vector<Edit> edits;
    if (literals.size() == 1 && literals[0].value() == abs(site.value)) {
        const Literal& model = literals[0].literal;
        const std::string p = spelt_like(model, Rational(numerator(size)), truncates);
        const std::string q = spelt_like(model, Rational(denominator(size)), truncates);
        const bool as_decimal = site.precision || denominator(size) == 1 ||
                                (!literals[0].is_integer() && places_needed(size, 18) < 18);
        edits = {replaced(literals[0], as_decimal                    ? spelt_like(model, size, false)
                                       : language == Language::latex ? fmt::format("\\frac{{{}}}{{{}}}", p, q)
                                                                     : p + "/" + q)};
    } else if (literals.size() == 2 && literals[1].value() != 0 &&
               literals[0].value() / literals[1].value() == abs(site.value)) {
        // Of the two, one is usually right.
        Rational q = literals[1].value();
        if (denominator(size * q) != 1)
            q = denominator(literals[0].value() / size) == 1 ? literals[0].value() / size
                                                             : Rational(denominator(size));
        edits = {replaced(literals[0], spelt_like(literals[0].literal, size * q, site.truncated)),
                 replaced(literals[1], spelt_like(literals[1].literal, q, site.truncated))};
    }
    if (!edits.empty() && value != 0 && (value < 0) != (site.value < 0))
        edits.insert(edits.begin(), turned_sign(text, site, literals[0].begin));
    std::erase_if(
        edits, [&](const Edit& edit) { return text.substr(edit.begin, edit.end - edit.begin) == edit.text; });
    return edits;
}

std::string edited(std::string_view text, int begin, int end, std::vector<Edit> edits) {
    std::stable_sort(edits.begin(), edits.end(), [](const Edit& a, const Edit& b) {
        return std::pair(a.begin, a.end) < std::pair(b.begin, b.end);
    });
    const auto is_same = [](const Edit& a, const Edit& b) { return a.begin == b.begin && a.end == b.end; };
    edits.erase(std::unique(edits.begin(), edits.end(), is_same), edits.end());
    std::string result;
    for (const Edit& edit : edits) {
        if (edit.begin < begin || edit.end > end) continue;
        result.append(text.substr(begin, edit.begin - begin)).append(edit.text);
        begin = edit.end;
    }
    return result.append(text.substr(begin, end - begin));
}

}  // namespace byparts::audit
