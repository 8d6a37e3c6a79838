// Written numbers, and where they stand.
#include "byparts/core/characters.hpp"
#include "byparts/core/error.hpp"
#include "byparts/io/source/evaluator.hpp"
#include "byparts/io/source/parser.hpp"

namespace byparts::exact::source {

Value Evaluator::written(Span span, Site site) {
    const auto [place, is_new] = site_at_.try_emplace(span.key(), length(harvest_.sites));
    site.span = span;
    if (is_new) harvest_.sites.push_back(std::move(site));
    const Site& known = harvest_.sites[place->second];
    Number number{.value = known.value, .site = place->second, .literal = true};
    if (known.is_fractional()) number.sources[0] = number.site;
    return number;
}

Value Evaluator::literal(const Node& node) {
    const bool quoted = node.is == Is::string;
    const Span span =
        quoted ? Span{static_cast<int>(node.span.end - node.text.size() - 1), node.span.end - 1} : node.span;
    const Literal parts(node.text, language_);
    std::string digits = quoted ? std::string(node.text) : parts.plain();
    std::erase(digits, ' ');
    Site site;
    site.integer_type = !quoted && digits.find_first_of(".e") == std::string::npos &&
                        parts.suffix.find('f') == std::string_view::npos;
    if (site.integer_type && digits.size() < 10) {
        site.value = std::stoi(digits);
    } else {
        try {
            site.value = parse_rational(digits);
        } catch (const InputError&) {
            return Unknown{};
        }
    }
    if (!quoted && text::is_one_of(text::char_at(parts.suffix, 0), "xXbBij") &&
        !parts.suffix.starts_with("i3"))
        return Unknown{};
    if (site.is_fractional()) site.precision = printed_precision(digits);
    site.single = is_fortran(language_) && parts.suffix.empty() &&
                  !text::is_one_of(text::char_at(parts.exponent, 0), "dq") && site.precision &&
                  site.precision->digits > 8;
    return written(span, std::move(site));
}

// An operation on literals is one written number.
Value Evaluator::merged(Value result, const Number& first, const Number& second, Span span, bool divides) {
    const auto* number = std::get_if<Number>(&result);
    if (number == nullptr || !number->known) return result;
    Site& a = harvest_.sites[first.site];
    Site& b = harvest_.sites[second.site];
    a.absorbed = b.absorbed = true;
    Site site{span,
              number->value,
              a.precision ? a.precision : b.precision,
              a.integer_type && b.integer_type,
              a.truncated || b.truncated,
              a.single || b.single};
    site.truncated = site.truncated || (divides && site.integer_type && site.is_fractional() &&
                                        (has_braces(language_) || is_fortran(language_)));
    if (site.precision && site.value != 0)
        site.precision->places = site.precision->digits - 1 - decimal_exponent(site.value);
    return written(span, std::move(site));
}

void Evaluator::note_unread(const std::vector<Token>& tokens) {
    const auto is_unread = [&](std::size_t k) {
        return k < tokens.size() && tokens[k].type == Token::Type::number &&
               !site_at_.contains(tokens[k].span.key());
    };
    if (layers_.empty()) open_layer(true);
    budget_.left += std::ssize(tokens);
    for (std::size_t k = 0; k < tokens.size(); ++k) {
        if (!is_unread(k)) continue;
        Node number{Is::number, tokens[k].text, tokens[k].span};
        if (is_unread(k + 2) && tokens[k + 1].is("/"))
            number = make_chain(number, "/", {Is::number, tokens[k + 2].text, tokens[k + 2].span});
        evaluate(number);
    }
}

}  // namespace byparts::exact::source
