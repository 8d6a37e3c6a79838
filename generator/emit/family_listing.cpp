#include "byparts/generator/emit/family_listing.hpp"

#include "byparts/core/description.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/generator/emit/listing.hpp"
#include "byparts/io/coefficient_json.hpp"

namespace byparts::exact {
namespace {

/// How plain text and LaTeX differ.
struct Notation {
    std::string (*number)(const Rational&);
    const char* one_index;
    const char* two_indices;
    const char* times;
    const char* power;

    [[nodiscard]] std::string symbol(const Place& place) const {
        const char letter = place.field == Field::weights ? 'w' : place.field == Field::norm ? 'h' : 'q';
        return fmt::format(fmt::runtime(place.column < 0 ? one_index : two_indices), letter, place.row,
                           place.column);
    }

    void add_term(std::string& sum, const Rational& coefficient, const std::string& factor) const {
        if (coefficient == 0) return;
        sum += coefficient < 0 ? (sum.empty() ? "-" : " - ") : (sum.empty() ? "" : " + ");
        if (abs(coefficient) != 1 || factor.empty())
            sum += number(abs(coefficient)) + (factor.empty() ? "" : times);
        sum += factor;
    }

    [[nodiscard]] std::string expression(const Family& family, const FamilyEntry& entry) const {
        std::string sum;
        add_term(sum, entry.constant, "");
        for (const auto& [parameter, coefficient] : entry.terms)
            add_term(sum, coefficient, symbol(family.parameters[parameter]));
        return sum.empty() ? "0" : sum;
    }

    [[nodiscard]] std::string polynomial(const RationalVector& p, const std::string& variable) const {
        std::string sum;
        for (int k = length(p) - 1; k >= 0; --k)
            add_term(sum, p[k],
                     k == 0   ? ""
                     : k == 1 ? variable
                              : fmt::format(fmt::runtime(power), variable, k));
        return sum;
    }

    /// "a < x < b", with decimals for irrational ends.
    [[nodiscard]] std::string interval(const Family& family) const {
        const auto end = [&](const RangeEnd& e) {
            return e.polynomial.empty() ? number(e.low) : to_decimal(e.high, 15);
        };
        const PositiveRange& range = *family.range;
        return (range.from ? end(*range.from) + " < " : "") + symbol(family.parameters.front()) +
               (range.to ? " < " + end(*range.to) : "");
    }
};

const Notation plain{[](const Rational& x) { return to_string(x); }, "{0}{1}", "{0}{1}_{2}", "*", "{}^{}"};
/// The width of a line of a standard page, in digits.
constexpr std::size_t line_digits = 52;

/// Digits that no line can hold stand in several.
std::string stacked_digits(const Integer& value) {
    constexpr std::size_t piece = line_digits - 8;
    std::string digits = value.str();
    if (digits.size() <= piece) return digits;
    for (std::size_t at = (digits.size() - 1) / piece * piece; at > 0; at -= piece)
        digits.insert(at, R"({\ldots}\\)");
    return "\\begin{array}{l}" + digits + "\\end{array}";
}

std::string stacked_fraction(const Rational& value) {
    const std::string top = stacked_digits(abs(numerator(value)));
    return (value < 0 ? "-" : "") +
           (denominator(value) == 1
                ? top
                : fmt::format("\\frac{{{}}}{{{}}}", top, stacked_digits(denominator(value))));
}

const Notation typeset{stacked_fraction, "{0}_{{{1}}}", "{0}_{{{1},{2}}}", "\\,", "{}^{{{}}}"};

/// "name &= ...", on as many lines as its terms need.
std::vector<std::string> typeset_lines(const std::string& name,
                                       const std::vector<std::pair<Rational, std::string>>& terms) {
    constexpr std::size_t sign_and_symbol = 8;
    std::vector<std::string> lines{name + " &= "};
    std::string sum;
    std::size_t used = 0;
    for (const auto& [coefficient, factor] : terms) {
        if (coefficient == 0) continue;
        const std::size_t digits = sign_and_symbol + std::max(numerator(coefficient).str().size(),
                                                              denominator(coefficient).str().size());
        if (used > 0 && used + digits > line_digits) {
            lines.back() += std::exchange(sum, "{}");
            lines.emplace_back("&\\quad ");
            used = 0;
        }
        typeset.add_term(sum, coefficient, factor);
        used += digits;
    }
    lines.back() += sum.empty() ? "0" : sum;
    return lines;
}

/// TeX holds a whole environment in its memory, so there are several.
std::string aligned_lines(const std::vector<std::string>& lines) {
    constexpr std::ptrdiff_t per_environment = 40;
    std::string text;
    for (auto first = lines.begin(); first != lines.end();) {
        const auto last = first + std::min(per_environment, lines.end() - first);
        text += fmt::format("\\begin{{align*}}\n{}\n\\end{{align*}}\n", fmt::join(first, last, " \\\\\n"));
        first = last;
    }
    return text;
}

/// The polynomial whose roots end the range, if one is irrational.
RationalVector range_polynomial(const PositiveRange& range) {
    return range.from && !range.from->polynomial.empty() ? range.from->polynomial
           : range.to                                    ? range.to->polynomial
                                                         : RationalVector{};
}

std::string family_heading(const Family& family) {
    const Table& table = family.origin;
    const std::string boundary =
        table.boundary_order ? fmt::format(", boundary order {}", *table.boundary_order) : "";
    return fmt::format("family of kind {}: order {}{}, width {}, {} free {}", to_string(table.kind),
                       *table.order, boundary, table.width(), family.parameters.size(),
                       family.parameters.size() == 1 ? "parameter" : "parameters");
}

const char* family_conventions(const Family& family) {
    if (family.origin.norm_size() == 0) return "Indices start at 0, and later weights are 1.";
    if (!is_operator(family.origin.kind))
        return "Indices start at 0. H is symmetric, and the identity after its corner.";
    return "Indices start at 0. H is symmetric. Q + Q^T = B, and the central stencil continues the corner of "
           "Q.";
}

/// What is known of positivity, with the range in the given notation.
std::string positivity(const Family& family, const Notation& notation, std::string_view quote) {
    const bool rule = family.origin.norm_size() == 0;
    const std::string subject = rule ? "The free weights are positive" : "H is positive definite";
    if (family.norm_parameters > 1 || (rule && !family.range)) return "";
    if (!family.range) {
        const Table& table = family.origin;
        const bool definite = !violating_direction(
            table.full_norm.empty() ? diagonal_matrix(table.diagonal_norm) : table.full_norm,
            /*strict=*/true);
        return definite ? "H is the same in all members, and positive definite.\n"
                        : "H is the same in all members, and not positive definite.\n";
    }
    if (family.range->empty) return subject + " in no member.\n";
    std::string text = fmt::format("{0} exactly for {1}{2}{1}", subject, quote, notation.interval(family));
    const RationalVector p = range_polynomial(*family.range);
    if (!p.empty())
        text += fmt::format(", where a decimal stands for a root of {0}{1}{0}", quote,
                            notation.polynomial(p, notation.symbol(family.parameters.front())));
    return text + ".\n";
}

Json range_end_json(const std::optional<RangeEnd>& end) {
    if (!end || end->polynomial.empty()) return end ? to_json(end->low) : Json{};
    return Json::object()
        .set("root_of", to_json(end->polynomial))
        .set("between", to_json(RationalVector{end->low, end->high}))
        .set("decimal", to_json(to_decimal(end->high, 17)));
}

}  // namespace

std::string family_text(const Family& family) {
    std::vector<std::string> names;
    for (const Place& place : family.parameters) names.push_back(plain.symbol(place));
    std::string text = fmt::format("{}{}{}\n{}\n\n", family_heading(family), names.empty() ? "" : ": ",
                                   fmt::join(names, ", "), family_conventions(family));
    for (const FamilyEntry& entry : family.entries)
        text += fmt::format("  {} = {}\n", plain.symbol(entry.place), plain.expression(family, entry));
    const std::string positive = positivity(family, plain, "");
    return positive.empty() ? text : text + "\n" + positive;
}

std::string family_latex(const Family& family) {
    std::vector<std::string> lines;
    for (const FamilyEntry& entry : family.entries) {
        const std::string name = typeset.symbol(entry.place);
        if (std::find(family.parameters.begin(), family.parameters.end(), entry.place) !=
            family.parameters.end()) {
            lines.push_back(name + " &\\quad \\text{is free}");
            continue;
        }
        std::vector<std::pair<Rational, std::string>> terms{{entry.constant, ""}};
        for (const auto& [parameter, coefficient] : entry.terms)
            terms.emplace_back(coefficient, typeset.symbol(family.parameters[parameter]));
        for (std::string& line : typeset_lines(name, terms)) lines.push_back(std::move(line));
    }
    const std::string positive = positivity(family, typeset, "$");
    return fmt::format("% {}\n% {}\n\\allowdisplaybreaks\n{}{}", family_heading(family),
                       family_conventions(family), aligned_lines(lines),
                       positive.empty() ? "" : "\\begin{flushleft}\n" + positive + "\\end{flushleft}\n");
}

std::string family_json(const Family& family) {
    const Table& table = family.origin;
    Json json = Json::object();
    json.set("format", to_json(1)).set("kind", to_json("family")).set("of", to_json(to_string(table.kind)));
    json.set("source", to_json(table.source)).set("order", to_json(table.order));
    if (table.boundary_order) json.set("boundary_order", to_json(table.boundary_order));
    json.set("width", to_json(table.width()));
    if (!table.nodes.empty()) json.set("nodes", to_json(table.nodes));
    if (!table.interior.empty()) json.set("interior", to_json(table.interior));
    Json parameters = Json::array();
    for (const Place& place : family.parameters) parameters.add(to_json(plain.symbol(place)));
    Json entries = Json::array();
    for (const FamilyEntry& entry : family.entries) {
        const auto [field, i, j] = entry.place;
        Json coefficients = Json::object();
        for (const auto& [parameter, coefficient] : entry.terms)
            coefficients.set(plain.symbol(family.parameters[parameter]), to_json(coefficient));
        Json item = Json::object();
        item.set("name", to_json(plain.symbol(entry.place))).set("field", to_json(field_name(table, field)));
        item.set("index", to_json(j < 0 ? std::vector{i} : std::vector{i, j}))
            .set("expression", to_json(plain.expression(family, entry)));
        entries.add(std::move(
            item.set("constant", to_json(entry.constant)).set("coefficients", std::move(coefficients))));
    }
    json.set("parameters", std::move(parameters)).set("entries", std::move(entries));
    if (family.range) {
        Json range = Json::object()
                         .set("parameter", to_json(plain.symbol(family.parameters.front())))
                         .set("empty", to_json(family.range->empty));
        if (!family.range->empty)
            range.set("from", range_end_json(family.range->from)).set("to", range_end_json(family.range->to));
        json.set("positive_range", std::move(range));
    }
    return to_text(json);
}

}  // namespace byparts::exact
