#include "byparts/io/text/tokens.hpp"

#include <array>
#include <utility>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/integers.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact::text {
namespace {

using Type = Token::Type;

class Lexer {
  public:
    Lexer(std::string_view text, const std::string& file_name, bool decimal_comma)
        : text_(text), file_name_(file_name), decimal_comma_(decimal_comma) {}

    Tokens run() {
        while (at_ < text_.size()) step();
        add(Type::end, "");
        return std::move(result_);
    }

  private:
    [[nodiscard]] char peek(std::size_t ahead = 0) const { return char_at(text_, at_ + ahead); }
    [[nodiscard]] std::size_t digits_from(std::size_t position) const {
        return skip_while(text_, position, is_digit) - position;
    }

    Token& add(Type type, std::string text) {
        constexpr std::size_t tokens_to_a_value = 8;
        if (type == Type::number) ++numbers_;
        if (numbers_ > limits::values || result_.list.size() > tokens_to_a_value * limits::values)
            fail("{} has more than the limit of {} values", file_name_, limits::values);
        return result_.list.emplace_back(Token{type, std::exchange(after_blank_, false), false, false,
                                               std::exchange(after_tab_, false), line_, std::move(text)});
    }

    void step() {
        const char c = peek();
        if (c == '\n' || c == row_break) {
            add(Type::newline, c == row_break ? "\\\\" : "");
            line_start_ = result_.list.size();
        }
        if (static_cast<unsigned char>(c) <= ' ') {
            if (c == '\n' || c == continued_line) ++line_;
            after_blank_ = true;
            after_tab_ = after_tab_ || c == '\t';
            ++at_;
        } else if (is_digit(c) || (c == '.' && is_digit(peek(1)))) {
            number();
        } else if (is_letter(c)) {
            name();
        } else if (c == '"') {
            string();
        } else {
            sign();
        }
    }

    /// A string that holds a number is that number.
    void string() {
        const std::size_t end = std::min(text_.find('"', at_ + 1), text_.size());
        std::string content(text_.substr(at_ + 1, end - at_ - 1));
        at_ = end + 1;
        const bool numeric = content.find_first_not_of("0123456789+-/.,eE ") == std::string::npos &&
                             std::any_of(content.begin(), content.end(), is_digit);
        if (numeric) std::replace(content.begin(), content.end(), ',', '.');
        add(numeric ? Type::number : Type::word, std::move(content));
    }

    void name() {
        std::size_t end = skip_while(text_, at_, is_word);
        // q1,2 = ..., as a subscript comes out of a PDF
        const std::size_t second =
            char_at(text_, end) == ',' && is_digit(text_[end - 1]) ? digits_from(end + 1) : 0;
        if (second > 0 && char_at(text_, skip_while(text_, end + 1 + second,
                                                    [](char c) { return is_one_of(c, " \n"); })) == '=')
            end += 1 + second;
        std::string text(text_.substr(at_, end - at_));
        static constexpr std::array<std::pair<std::string_view, std::string_view>, 6> marks{
            {{"^-1", "_inv"},
             {"-1", "_inv"},
             {"^+", "_plus"},
             {"^-", "_minus"},
             {"+", "_plus"},
             {"-", "_minus"}}};
        for (const auto& [mark, suffix] : marks) {
            if (!text_.substr(end).starts_with(mark)) continue;
            const std::size_t next = skip_blanks(text_, end + mark.size());
            if (char_at(text_, next) != '=' || (mark.size() == 1 && next == end + 1)) continue;
            text += suffix;
            end = next;
        }
        at_ = end;
        add(Type::name, std::move(text));
    }

    void sign() {
        static constexpr std::array<std::pair<std::string_view, std::string_view>, 12> pairs{{
            {"(/", "{"},
            {"/)", "}"},
            {"**", "^"},
            {".*", "*"},
            {"./", "/"},
            {".^", "^"},
            {".=", "="},
            {":=", "="},
            {"<-", "="},
            {"==", "=="},
            {"::", "::"},
            {"<<", "<<"},
        }};
        if (text_.substr(at_).starts_with("...")) {
            at_ = skip_while(text_, at_, [](char c) { return c == '.'; });
            add(Type::ellipsis, "...");
            return;
        }
        const auto* const pair = std::find_if(pairs.begin(), pairs.end(), [&](const auto& p) {
            return text_.substr(at_).starts_with(p.first);
        });
        const Token& token =
            add(Type::sign, std::string(pair == pairs.end() ? text_.substr(at_, 1) : pair->second));
        at_ += pair == pairs.end() ? 1 : 2;
        if (token.opens()) {
            open_.push_back(result_.list.size() - 1);
            if (length(open_) > limits::nesting)
                fail("{}:{}: brackets are nested deeper than the limit of {}", file_name_, line_,
                     limits::nesting);
        } else if (token.closes() && !open_.empty()) {
            open_.pop_back();
        } else if (token.is(",") || (token.is(";") && open_.empty())) {
            result_.list[open_.empty() ? line_start_ : open_.back()].with_commas = true;
        }
    }

    void require_digits_within_limit(std::size_t count) const {
        if (count > limits::digits)
            fail("{}:{}: a number has more than the limit of {} digits", file_name_, line_, limits::digits);
    }

    /// Digits, across Python's underscores and across a continued line.
    std::size_t take_digits(std::string& text) {
        const std::size_t size = text.size();
        for (;; ++at_) {
            if (is_digit(peek())) {
                text += peek();
                require_digits_within_limit(text.size() - size);
            } else if (text.size() > size && peek() == continued_line && is_digit(peek(1))) {
                ++line_;
            } else if (text.size() == size || peek() != '_' || digits_from(at_ + 1) < 3) {
                return text.size() - size;
            }
        }
    }

    /// One comma between digits, and not in the indices of a name.
    [[nodiscard]] bool at_decimal_comma(std::size_t start) const {
        if (!decimal_comma_ || peek() != ',' || !is_digit(peek(1))) return false;
        const std::size_t end = at_ + 1 + digits_from(at_ + 1);
        const char before = start == 0 ? ' ' : text_[start - 1];
        const bool listed = (char_at(text_, end) == ',' && is_digit(char_at(text_, end + 1))) ||
                            (before == ',' && start > 1 && is_digit(text_[start - 2]));
        const bool index = is_one_of(before, "([") && start > 1 && is_word(text_[start - 2]);
        return !listed && !index && before != '/' && !is_one_of(char_at(text_, end), "/.");
    }

    [[nodiscard]] std::size_t exponent_length(std::size_t position, std::string_view letters) const {
        if (!is_one_of(char_at(text_, position), letters)) return 0;
        const std::size_t first = position + (is_one_of(char_at(text_, position + 1), "+-") ? 2 : 1);
        return digits_from(first) == 0 ? 0 : first + digits_from(first) - position;
    }

    /// Blanks inside the decimals: groups of equal length as in print, or any before Fortran's exponent.
    void take_digit_groups(std::string& text, std::size_t group) {
        std::size_t end = at_;
        std::size_t even_end = at_;
        for (bool even = group >= 3; char_at(text_, end) == ' ' && digits_from(end + 1) > 0;) {
            const std::size_t size = digits_from(end + 1);
            end += 1 + size;
            if (is_one_of(char_at(text_, end), "./")) break;
            if (even && (size == group || (size < group && even_end > at_))) even_end = end;
            even = even && size == group;
        }
        const std::size_t exponent = skip_blanks(text_, end);
        const std::size_t last =
            exponent_length(exponent, "dD") > 0 && char_at(text_, skip_blanks(text_, exponent + 2)) != '='
                ? exponent
                : even_end;
        if (last > at_) ++result_.joined_numbers;
        for (; at_ < last; ++at_) {
            if (peek() != ' ') text += peek();
        }
    }

    /// "1.5 * 10^-3", and the same from a PDF, which loses the caret.
    void take_power_of_ten(std::string& text) {
        const std::size_t times = skip_blanks(text_, at_);
        std::size_t next = skip_blanks(text_, times + 1);
        const bool divisor =
            !result_.list.empty() && (result_.list.back().is("/") || result_.list.back().is("^"));
        if (divisor || !is_one_of(char_at(text_, times), "*x") ||
            !text_.substr(std::min(next, text_.size())).starts_with("10"))
            return;
        next += 2;
        const bool caret = char_at(text_, next) == '^';
        const bool bracket = caret && char_at(text_, next + 1) == '(';
        const std::size_t mark = bracket ? next + 1 : caret ? next : next - 1;
        const std::size_t size = exponent_length(mark, caret ? "^(" : "0");
        if (size == 0 || (!caret && char_at(text_, next) != '-') ||
            (bracket && char_at(text_, mark + size) != ')'))
            return;
        text.append("e").append(text_.substr(mark + 1, size - 1));
        at_ = mark + size + (bracket ? 1 : 0);
    }

    void hexadecimal() {
        const std::size_t end =
            skip_while(text_, at_ + 2, [](char c) { return is_one_of(c, "0123456789abcdefABCDEF"); });
        require_digits_within_limit(end - at_);
        add(Type::number, Integer(std::string(text_.substr(at_, end - at_))).str());
        at_ = end;
    }

    void number() {
        if (peek() == '0' && peek(1) == 'x' && is_one_of(peek(2), "0123456789abcdef")) return hexadecimal();
        const std::size_t start = at_;
        const int first_line = line_;
        std::string text;
        take_digits(text);
        const bool comma = at_decimal_comma(start);
        const bool point = comma || (peek() == '.' && !text_.substr(at_).starts_with("..."));
        if (point) {
            ++at_;
            result_.decimal_commas += comma ? 1 : 0;
            take_digit_groups(text, take_digits(text += '.'));
        }
        const std::size_t exponent = exponent_length(at_, "eEdDqQ");
        bool bare = exponent == 0 || is_one_of(peek(), "eE");
        text += text_.substr(at_, exponent);
        at_ += exponent;
        const std::string_view suffix = text_.substr(at_, skip_while(text_, at_, is_word) - at_);
        if (suffix.starts_with('_') || is_listed(lower_case(suffix), " f l ll u ul ull q f0 f32 f64 ")) {
            at_ += suffix.size();
            bare = false;
        } else if (point && exponent == 0) {
            take_power_of_ten(text);
        }
        Token& token = add(Type::number, std::move(text));
        token.bare_literal = bare;
        token.line = first_line;
    }

    std::string_view text_;
    const std::string& file_name_;
    bool decimal_comma_;
    std::size_t at_ = 0;
    int line_ = 1;
    bool after_blank_ = false;
    bool after_tab_ = false;
    std::size_t line_start_ = 0;
    std::size_t numbers_ = 0;
    std::vector<std::size_t> open_;
    Tokens result_;
};

/// "17 59 43" over "48 48 48".
bool restack_rows(std::vector<Token>& tokens) {
    std::vector<std::vector<Token>> lines(1);
    for (const Token& token : tokens) {
        if (token.type == Type::name || token.opens()) return false;
        if (token.type == Type::number || token.is("-")) lines.back().push_back(token);
        if (token.ends_line() && !lines.back().empty()) lines.emplace_back();
    }
    const auto numbers = [](const std::vector<Token>& line) {
        return std::count_if(line.begin(), line.end(), [](const Token& t) { return t.is_integer(); });
    };
    if (lines.size() != 3 || numbers(lines[0]) != length(lines[1]) || numbers(lines[1]) != length(lines[1]))
        return false;
    auto denominator = lines[1].begin();
    for (Token& token : lines[0]) {
        if (token.type == Type::number) token.text += "/" + (denominator++)->text;
    }
    tokens = std::move(lines[0]);
    tokens.emplace_back();
    return true;
}

}  // namespace

Tokens tokenise(std::string_view text, const std::string& file_name, bool decimal_comma) {
    return Lexer(text, file_name, decimal_comma).run();
}

bool close_gaps(std::vector<Token>& tokens) {
    std::vector<bool> dropped(tokens.size());
    int cells_before = 0;
    std::size_t gap = 0;  // just past the latest line that is not empty
    for (std::size_t start = 0, end = 0; start < tokens.size(); start = ++end) {
        int cells = 0;
        bool bare = true;
        bool empty = true;
        for (; !tokens[end].ends_line(); ++end) {
            const Token& token = tokens[end];
            cells += token.type == Type::number ? 1 : token.is("/") ? -1 : 0;
            bare = bare && (token.type == Type::number ||
                            (token.type == Type::sign && !token.opens() && !token.closes()));
            empty = empty && (token.is(",") || token.is(";"));
        }
        if (empty) continue;
        if (bare && cells > 0 && cells == cells_before)
            std::fill(dropped.begin() + static_cast<std::ptrdiff_t>(gap),
                      dropped.begin() + static_cast<std::ptrdiff_t>(start), true);
        cells_before = bare ? cells : 0;
        gap = end + 1;
    }
    return std::erase_if(tokens, [&](const Token& token) { return dropped[&token - tokens.data()]; }) > 0;
}

bool restack_fractions(std::vector<Token>& tokens) {
    const auto whole = [](const Token& token) {
        return !token.is("/") && (token.type != Type::number || token.is_integer());
    };
    if (!std::all_of(tokens.begin(), tokens.end(), whole)) return false;
    if (restack_rows(tokens)) return true;
    std::vector<Token> stacked;
    for (std::size_t k = 0; k < tokens.size(); ++k) {
        stacked.push_back(tokens[k]);
        if (!tokens[k].is_integer() || tokens[k].text == "0" || tokens[k + 1].type != Type::newline) continue;
        const Token& below = tokens[k + 2];
        if (!below.is_integer() || below.text == "0" || below.text == "1") continue;
        stacked.back().text += "/" + below.text;
        k += 2;
    }
    const bool changed = stacked.size() != tokens.size();
    tokens = std::move(stacked);
    return changed;
}

}  // namespace byparts::exact::text
