#include "byparts/verifier/diagnose/slips.hpp"

#include "byparts/core/description.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

/// How one string of digits became another, by a single slip. With `open_end`, only `typed` is known to its
/// end.
std::string digit_slip(const std::string& typed, const std::string& right, bool open_end) {
    const std::size_t at =
        std::mismatch(typed.begin(), typed.end(), right.begin(), right.end()).first - typed.begin();
    const auto rest_agrees = [&](std::size_t in_typed, std::size_t in_right) {
        if (in_typed > typed.size() || in_right > right.size()) return false;
        const std::size_t common = std::min(typed.size() - in_typed, right.size() - in_right);
        if (open_end && common < 2) return false;
        return typed.substr(in_typed, open_end ? common : std::string::npos) ==
               right.substr(in_right, open_end ? common : std::string::npos);
    };
    if (typed == right) return "";
    if (rest_agrees(at + 1, at + 1)) return "one wrong digit";
    if (rest_agrees(at + 2, at + 2) && typed[at] == right[at + 1] && typed[at + 1] == right[at])
        return "swapped digits";
    if (rest_agrees(at, at + 1)) return "dropped digit";
    if (rest_agrees(at + 1, at)) return "extra digit";
    return "";
}

std::string fraction_slip(const std::string& text, const Rational& found, const Rational& right) {
    Rational top = abs(Rational(numerator(found)));
    Rational bottom(denominator(found));
    // The fraction may have been written unreduced.
    const std::size_t slash = text.find_last_of("/{");
    const std::size_t digits = slash == std::string::npos ? slash : text.find_first_not_of(' ', slash + 1);
    if (digits != std::string::npos) {
        const std::string written =
            text.substr(digits, text.find_first_not_of("0123456789", digits) - digits);
        if (!written.empty() && parse_rational(written) != 0 &&
            denominator(parse_rational(written) * found) == 1) {
            bottom = parse_rational(written);
            top = abs(found) * bottom;
        }
    }
    const std::string above = digit_slip(to_string(top), to_string(abs(right) * bottom), false);
    if (!above.empty() && denominator(right * bottom) == 1)
        return above + (bottom == 1 ? "" : " in the numerator");
    const std::string below = digit_slip(to_string(bottom), to_string(top / abs(right)), false);
    return !below.empty() && denominator(top / right) == 1 ? below + " in the denominator" : "";
}

std::string decimal_slip(const Rational& found, const Rational& right, int printed_places, int sure_places) {
    const auto digits = [&](const Rational& x, int places) {
        const std::string text = floor_of(abs(x) * power(10, places)).str();
        const int whole = std::max({decimal_exponent(found), decimal_exponent(right), 0}) + 1;
        return std::string(std::max(whole + places - length(text), 0), '0') + text;
    };
    // The last printed digit is rounded, so it is left out.
    const int places = std::max(std::min(printed_places, sure_places) - 1, 0);
    std::string slip = digit_slip(digits(found, places), digits(right, places), true);
    if (!slip.empty()) return slip;
    return digit_slip(digits(found, printed_places),
                      digits(round_to_places(right, printed_places), printed_places), false);
}

Rational inverse_entry(const Table& table, const Place& place) {
    if (place.column < 0) return entry(table, place) == 0 ? Rational(0) : 1 / entry(table, place);
    const auto inverted = inverse(table.full_norm);
    return inverted ? (*inverted)[place.row][place.column] : Rational(0);
}

std::string fixed_point(const Rational& x, int places) {
    return x == 0 ? "0"
                  : to_decimal(round_to_places(x, places), std::max(places + decimal_exponent(x) + 2, 1));
}

}  // namespace

Suspect describe_suspect(const Document& document, const Table& mended, const Place& place,
                         const Rational& accuracy) {
    const Table& table = document.table;
    const auto written = document.spellings.find(place);
    const Spelling spelling = written == document.spellings.end() ? Spelling{} : written->second;
    const bool inverted =
        document.inverse_norm && (place.field == Field::norm || place.field == Field::weights);
    const int sign = spelling.negated ? -1 : 1;
    const Rational found = sign * (inverted ? inverse_entry(table, place) : value_at(table, place));
    Rational right = sign * (inverted ? inverse_entry(mended, place) : value_at(mended, place));

    Suspect suspect{place,
                    field_name(table, place.field),
                    spelling.label.empty() ? place_name(table, place) : spelling.label,
                    spelling.line,
                    "",
                    "",
                    ""};
    const Rational window = 10 * accuracy;
    const int sure_places = accuracy == 0 ? 1000 : std::max(-decimal_exponent(window) - 1, 1);
    int places = std::min(spelling.precision ? spelling.precision->places : sure_places, sure_places);
    bool as_fraction = accuracy == 0 && !spelling.precision;
    if (accuracy != 0 && !spelling.precision) {
        const Rational simplest = simplest_between(right - window, right + window);
        as_fraction = 100 * window * Rational(denominator(simplest) * denominator(simplest)) < 1;
        if (as_fraction) right = simplest;
    }

    if (describe(table.kind).holds_rows(place.field) &&
        place.column >= length(at(array_at<RationalMatrix>(table, place.field), place.row))) {
        suspect.slip = "row cut short";
    } else if (found == 0) {
        suspect.slip = "missing entry";
    } else if (right != 0) {
        const int shift = decimal_exponent(3 * right / found);
        const Rational scaled = found * power(10, shift) * found.sign() * right.sign();
        const Rational printed_error =
            spelling.precision && accuracy != 0 ? power(10, shift - spelling.precision->places) : 0;
        if (abs(scaled - right) <= window + printed_error && scaled != found) {
            const bool flipped = found.sign() != right.sign();
            suspect.slip = shift == 0 ? "sign" : fmt::format("{}power of ten", flipped ? "sign and " : "");
            right = scaled;
            if (spelling.precision) places = spelling.precision->places - shift;
        } else if (found.sign() == right.sign()) {
            if (as_fraction) suspect.slip = fraction_slip(spelling.text, found, right);
            if (spelling.precision)
                suspect.slip = decimal_slip(found, right, spelling.precision->places, sure_places);
        }
    }
    suspect.found = spelling.precision ? fixed_point(found, spelling.precision->places + (inverted ? 0 : 2))
                                       : to_string(found);
    suspect.suggested = as_fraction ? to_string(right) : fixed_point(right, places);
    return suspect;
}

}  // namespace byparts::exact
