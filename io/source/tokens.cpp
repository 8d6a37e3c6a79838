#include "byparts/io/source/tokens.hpp"

#include <array>

#include "byparts/core/characters.hpp"

namespace byparts::exact::source {
namespace {

using text::char_at;
using text::is_digit;
using text::is_letter;
using text::is_one_of;
using text::is_word;
using text::skip_blanks;
using text::skip_while;
using Spelt = std::pair<std::string_view, std::string_view>;

constexpr std::array<Spelt, 17> fortran_symbols{{{".eq.", "=="},
                                                 {".ne.", "!="},
                                                 {".lt.", "<"},
                                                 {".le.", "<="},
                                                 {".gt.", ">"},
                                                 {".ge.", ">="},
                                                 {".and.", "&&"},
                                                 {".or.", "||"},
                                                 {".not.", "!"},
                                                 {".eqv.", "=="},
                                                 {".neqv.", "!="},
                                                 {".true.", "true"},
                                                 {".false.", "false"},
                                                 {"/=", "!="},
                                                 {"%", "."},
                                                 {"//", "&"},
                                                 {"=>", "="}}};
constexpr std::array<Spelt, 14> dotted_symbols{{{".'", "'"},
                                                {".+", "+"},
                                                {".-", "-"},
                                                {".*", ".*"},
                                                {".//", "./"},
                                                {"./", "./"},
                                                {".^", ".^"},
                                                {".==", "=="},
                                                {".=", "="},
                                                {"~=", "!="},
                                                {"~", "!"},
                                                {"//", "/"},
                                                {"===", "=="},
                                                {"\u00F7", "//"}}};
constexpr std::array<Spelt, 27> common_symbols{
    {{"...", "..."},   {"..=", "..="},   {"..", ".."},    {"**", "^"},  {"==", "=="},    {"!=", "!="},
     {"<=", "<="},     {">=", ">="},     {"&&", "&&"},    {"||", "||"}, {"::", "::"},    {"->", "->"},
     {"=>", "=>"},     {"+=", "+="},     {"-=", "-="},    {"*=", "*="}, {"/=", "/="},    {"++", "++"},
     {"--", "--"},     {"<<", "<<"},     {"//", "//"},    {":=", "="},  {"\u2212", "-"}, {"\u2264", "<="},
     {"\u2265", ">="}, {"\u2260", "!="}, {"\u2208", "in"}}};

class Lexer {
  public:
    Lexer(std::string_view text, Language language) : text_(text), language_(language) {
        if (is_fortran(language)) text_ = result_.spellings.emplace_back(text::lower_case(text));
    }

    Tokens run() {
        start_line();
        while (at_ < text_.size()) step();
        end_line();
        add(Token::Type::end, "", at_);
        return std::move(result_);
    }

  private:
    [[nodiscard]] bool next_is(std::string_view part) const { return text_.substr(at_).starts_with(part); }
    [[nodiscard]] std::size_t line_end(std::size_t from) const {
        return std::min(text_.find('\n', from), text_.size());
    }
    [[nodiscard]] std::size_t past(std::string_view mark, std::size_t from) const {
        const std::size_t found = text_.find(mark, from);
        return found == std::string_view::npos ? text_.size() : found + mark.size();
    }
    [[nodiscard]] bool follows_operand() const {
        return at_ > 0 && (is_word(text_[at_ - 1]) || is_one_of(text_[at_ - 1], ")]}'."));
    }

    void add(Token::Type type, std::string_view spelling, std::size_t end) {
        result_.list.push_back({spelling, {static_cast<int>(at_), static_cast<int>(end)}, type, spaced_});
        at_ = end;
        spaced_ = false;
    }
    void add_symbol(std::string_view spelling) { add(Token::Type::symbol, spelling, at_); }

    void skip_to(std::size_t end) {
        at_ = std::min(end, text_.size());
        spaced_ = true;
    }

    void skip_comment(std::size_t end) {
        result_.note_comment(text_, {static_cast<int>(at_), static_cast<int>(end)});
        skip_to(end);
    }

    void end_line() {
        if (!macro_end_.empty()) add_symbol(";");
        if (macro_end_ == "}") add_symbol("}");
        macro_end_ = {};
        if (!has_braces(language_)) add(Token::Type::line_end, "", at_);
    }

    void step() {
        const char c = text_[at_];
        if (c == '\n') {
            const bool continued = continues();
            if (!continued) end_line();
            if (!continued) skip_to(at_ + 1);
            if (!continued) start_line();
        } else if (static_cast<unsigned char>(c) <= ' ') {
            skip_to(at_ + 1);
        } else if (next_is("\u00A0")) {
            skip_to(at_ + 2);
        } else if (is_digit(c) || (c == '.' && is_digit(char_at(text_, at_ + 1)) && !follows_operand())) {
            const std::size_t size = Literal(text_.substr(at_), language_).size();
            add(Token::Type::number, text_.substr(at_, size), at_ + size);
        } else if (!take_comment() && !take_string() && !take_continuation() && !take_symbol()) {
            take_name();
        }
    }

    void take_name() {
        const auto in_name = [&](std::size_t k) {
            const char c = char_at(text_, k);
            if (language_ == Language::julia && c == '!') return char_at(text_, k + 1) != '=';
            return (is_word(c) && !text_.substr(k).starts_with("\u2212") &&
                    !text_.substr(k).starts_with("\u00A0")) ||
                   (c == '-' && language_ == Language::toml);
        };
        std::size_t end = at_ + 1;
        while (in_name(end)) ++end;
        const std::string_view name = text_.substr(at_, end - at_);
        // Rust's macros are calls, and a prefix does not change a string.
        if (language_ == Language::rust && char_at(text_, end) == '!' && char_at(text_, end + 1) != '=')
            ++end;
        if (is_one_of(char_at(text_, end), "\"'") && text::is_listed(name, " r f b u rb fr R raw big ") &&
            (language_ == Language::python || text_[end] == '"')) {
            at_ = end;
            if (take_string() && name == "f") result_.list.back().span.begin -= 1;
            return;
        }
        add(Token::Type::name, name, end);
    }

    /// Fixed form marks the line that continues, not the one before.
    bool continues() {
        if (language_ != Language::fixed_fortran) return false;
        std::size_t start = at_ + 1;
        while (start < text_.size() && is_fixed_comment(start)) start = line_end(start) + 1;
        const std::string_view head = text_.substr(std::min(start, text_.size()), 6);
        const bool tabbed = head.size() > 1 && head[0] == '\t' && is_digit(head[1]) && head[1] != '0';
        if (!tabbed && !(head.size() == 6 && head.starts_with("     ") && !is_one_of(head[5], " 0\n\t")))
            return false;
        skip_to(start + (tabbed ? 2 : 6));
        return true;
    }

    [[nodiscard]] bool is_fixed_comment(std::size_t start) const {
        const std::size_t first = skip_blanks(text_, start);
        return is_one_of(text_[start], "cd*") || char_at(text_, first) == '\n' ||
               (char_at(text_, first) == '!' && first != start + 5);
    }

    void start_line() {
        while (language_ == Language::fixed_fortran && at_ < text_.size() && is_fixed_comment(at_))
            skip_comment(std::min(line_end(at_) + 1, text_.size()));
        const std::size_t first = skip_blanks(text_, at_);
        if (is_fortran(language_) && is_digit(char_at(text_, first))) {
            const std::size_t end = skip_while(text_, first, is_digit);
            if (is_letter(char_at(text_, skip_blanks(text_, end))) && !is_letter(char_at(text_, end))) {
                at_ = first;
                add(Token::Type::label, text_.substr(first, end - first), end);
            }
        } else if ((language_ == Language::c || is_fortran(language_)) && char_at(text_, first) == '#') {
            take_preprocessor_line(skip_blanks(text_, first + 1));
        }
    }

    /// A macro is an assignment or a function. Both arms of a condition are read, but not the body of #if 0.
    void take_preprocessor_line(std::size_t start) {
        const std::size_t end = skip_while(text_, start, is_word);
        const std::size_t name = skip_blanks(text_, end);
        const std::size_t name_end = skip_while(text_, name, is_word);
        const std::string_view directive = text_.substr(start, end - start);
        if (directive == "define" && name_end > name) {
            skip_to(name);
            const bool takes_arguments = char_at(text_, name_end) == '(';
            if (takes_arguments && language_ != Language::c) return skip_to(line_end(at_));
            add(Token::Type::name, takes_arguments ? "macro" : text_.substr(name, name_end - name), name_end);
            if (takes_arguments) {
                add_symbol("(");
                add_symbol(")");
                skip_to(std::min(past(")", at_), line_end(at_)));
            }
            add_symbol(takes_arguments ? "{" : "=");
            macro_end_ = takes_arguments ? "}" : ";";
        } else if (directive == "if" && text_.substr(name, name_end - name) == "0") {
            for (int depth = 1; depth > 0 && at_ < text_.size();) {
                skip_to(skip_blanks(text_, line_end(at_) + 1));
                if (next_is("#if")) ++depth;
                if (next_is("#endif") || (depth == 1 && next_is("#el"))) --depth;
            }
            skip_to(line_end(at_));
        } else {
            skip_to(line_end(at_));
            while (at_ < text_.size() && text_[at_ - 1] == '\\') skip_to(line_end(at_ + 1));
        }
    }

    bool take_comment() {
        const char c = text_[at_];
        const bool alone = char_at(text_, skip_blanks(text_, std::min(at_ + 2, text_.size()))) == '\n';
        if ((has_braces(language_) && next_is("/*")) || (language_ == Language::julia && next_is("#=")) ||
            (language_ == Language::matlab && next_is("%{") && alone)) {
            skip_comment(past(c == '/' ? "*/" : c == '#' ? "=#" : "%}", at_ + 2));
        } else if (has_braces(language_)   ? next_is("//") || (language_ == Language::rust && c == '#')
                   : is_fortran(language_) ? c == '!'
                                           : c == '#' || (c == '%' && language_ == Language::matlab)) {
            // A Rust attribute may have code after it.
            skip_comment(c == '#' && language_ == Language::rust ? past("]", at_) : line_end(at_));
        } else if (c == '@' && language_ == Language::julia) {
            skip_to(skip_while(text_, at_ + 1, [](char next) { return is_word(next) || next == '.'; }));
        } else {
            return false;
        }
        return true;
    }

    bool take_string() {
        const char quote = text_[at_];
        if (!is_one_of(quote, "\"'")) return false;
        if (quote == '\'' && joins_matrices(language_) && follows_operand()) return false;
        if (quote == '\'' && language_ == Language::rust && char_at(text_, at_ + 2) != '\'' &&
            char_at(text_, at_ + 1) != '\\') {
            skip_to(skip_while(text_, at_ + 1, is_word));  // a lifetime
            return true;
        }
        const bool doubles_quotes = is_fortran(language_) || language_ == Language::matlab;
        const std::string mark(
            !doubles_quotes && !has_braces(language_) && next_is(std::string(3, quote)) ? 3 : 1, quote);
        const bool spans_lines =
            mark.size() == 3 ||
            (quote == '"' && (language_ == Language::julia || language_ == Language::rust));
        std::size_t end = at_ + mark.size();
        for (; end < text_.size() && (spans_lines || text_[end] != '\n'); ++end) {
            if (doubles_quotes ? text_[end] == quote && char_at(text_, end + 1) == quote
                               : text_[end] == '\\') {
                ++end;
            } else if (text_.substr(end).starts_with(mark)) {
                break;
            }
        }
        end = std::min(end, text_.size());
        add(Token::Type::string, text_.substr(at_ + mark.size(), end - at_ - mark.size()),
            char_at(text_, end) == quote ? end + mark.size() : end);
        return true;
    }

    bool take_continuation() {
        const std::size_t next = skip_blanks(text_, at_ + 1);
        if (language_ == Language::matlab && next_is("...")) {
            skip_comment(std::min(line_end(at_) + 1, text_.size()));
        } else if (text_[at_] == '\\' && char_at(text_, next) == '\n' && !joins_matrices(language_)) {
            skip_to(next + 1);
        } else if (text_[at_] == '&' && is_fortran(language_)) {
            skip_to(next);
            if (language_ == Language::fixed_fortran) return true;
            while (is_one_of(char_at(text_, at_), "\n!#")) {
                skip_comment(line_end(at_));
                skip_to(skip_blanks(text_, at_ + 1));
            }
            if (next_is("&")) skip_to(at_ + 1);
        } else {
            return false;
        }
        return true;
    }

    template <class Table>
    bool take_from(const Table& symbols) {
        for (const auto& [written, meant] : symbols) {
            if (written[0] != text_[at_] || !next_is(written)) continue;
            // Only C has increments; elsewhere these are two signs.
            if (language_ != Language::c && (written == "++" || written == "--")) return false;
            add(is_letter(meant[0]) ? Token::Type::name : Token::Type::symbol, meant, at_ + written.size());
            return true;
        }
        return false;
    }

    bool take_symbol() {
        if (is_fortran(language_)) {
            const bool opens = next_is("(/") && !is_one_of(char_at(text_, at_ + 2), ")=/");
            const std::size_t next = skip_blanks(text_, at_ + 1);
            if (opens || (open_lists_ > 0 && next_is("/") && char_at(text_, next) == ')')) {
                open_lists_ += opens ? 1 : -1;
                add(Token::Type::symbol, opens ? "[" : "]", opens ? at_ + 2 : next + 1);
                return true;
            }
            if (take_from(fortran_symbols)) return true;
        }
        if ((joins_matrices(language_) && take_from(dotted_symbols)) || take_from(common_symbols))
            return true;
        if (is_letter(text_[at_])) return false;
        add(Token::Type::symbol, text_.substr(at_, 1), at_ + 1);
        return true;
    }

    std::string_view text_;
    Language language_;
    Tokens result_;
    std::size_t at_ = 0;
    bool spaced_ = false;
    int open_lists_ = 0;
    std::string_view macro_end_;
};

}  // namespace

Literal::Literal(std::string_view text, Language language) {
    const auto digits_from = [&](std::size_t k) {
        const char separator = language == Language::c ? '\'' : is_fortran(language) ? '0' : '_';
        while (is_digit(char_at(text, k)) ||
               (char_at(text, k) == separator && is_digit(char_at(text, k + 1))))
            ++k;
        return k;
    };
    const auto exponent_from = [&](std::size_t k) {
        const std::string_view letters = language == Language::julia ? "eEf"
                                         : has_braces(language)      ? "eE"
                                                                     : "eEdDqQ";
        const std::size_t first = k + (is_one_of(char_at(text, k + 1), "+-") ? 2 : 1);
        return is_one_of(char_at(text, k), letters) && is_digit(char_at(text, first))
                   ? skip_while(text, first, is_digit)
                   : k;
    };
    std::size_t end = digits_from(0);
    // The dot may belong to what follows: 1..n, 1.eq.n, 1.max(n).
    const char next = char_at(text, end + 1);
    const bool starts_word =
        text::is_ascii_letter(next) && exponent_from(end + 1) == end + 1 && language != Language::c;
    if (char_at(text, end) == '.' && next != '.' && !starts_word) end = digits_from(end + 1);
    const std::size_t exponent_end = exponent_from(end);
    mantissa = text.substr(0, end);
    exponent = text.substr(end, exponent_end - end);
    // In Julia and in formulas, a name after a number is a factor.
    if (language != Language::julia && language != Language::latex)
        suffix = text.substr(exponent_end, skip_while(text, exponent_end, is_word) - exponent_end);
}

std::string Literal::plain() const {
    std::string digits(mantissa);
    std::erase_if(digits, [](char c) { return c == '_' || c == '\''; });
    return exponent.empty() ? digits : digits.append("e").append(exponent.substr(1));
}

void Tokens::note_comment(std::string_view text, Span comment) {
    constexpr std::string_view mark = "byparts:";
    const std::string_view words = comment.in(text);
    const std::size_t found = words.find(mark);
    // It must open the comment, so that prose about the command is no directive.
    if (found == std::string_view::npos ||
        words.substr(0, found).find_first_not_of(" \t!#%/*=c.") != std::string_view::npos)
        return;
    const std::size_t end =
        std::min({words.find('\n', found), words.find("*/", found), words.find("=#", found), words.size()});
    directives.push_back(
        {comment.begin + static_cast<int>(found + mark.size()), comment.begin + static_cast<int>(end)});
}

Tokens tokenise(std::string_view text, Language language) {
    return language == Language::latex ? tokenise_latex(text) : Lexer(text, language).run();
}

}  // namespace byparts::exact::source
