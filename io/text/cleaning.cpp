#include "byparts/io/text/cleaning.hpp"

#include <array>
#include <vector>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/encoding.hpp"
#include "byparts/io/missing.hpp"
#include "byparts/io/source/language.hpp"
#include "byparts/io/text/latex.hpp"

namespace byparts::exact::text {
namespace {

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

std::string_view line_from(std::string_view text, std::size_t position) {
    const std::string_view rest = text.substr(std::min(position, text.size()));
    return rest.substr(0, rest.find('\n'));
}

/// A thin space inside a number groups its digits. Page and row marks of our own are taken out too.
std::string without_thin_spaces(std::string_view source) {
    constexpr std::array<std::string_view, 4> thin{"\u2009", "\u202F", "\u2006", "\u200A"};
    std::string text;
    for (std::size_t k = 0; k < source.size(); ++k) {
        const char c = source[k];
        if (c == thin[0][0] && !text.empty() && is_digit(text.back()) &&
            std::find(thin.begin(), thin.end(), source.substr(k, 3)) != thin.end()) {
            const std::size_t end = skip_while(source, k + 3, is_digit);
            if (end == k + 6 && char_at(source, end) != '.') {
                k += 2;
                continue;
            }
        }
        text += c == continued_line || c == row_break || c == '\x1A' ? ' ' : c;
    }
    return text;
}

/// Every line is a comment from column 1, or has its statement from column 7.
bool is_fixed_form(std::string_view text) {
    bool marked = false;
    for (std::size_t start = 0; start < text.size(); start += line_from(text, start).size() + 1) {
        const std::string_view line = line_from(text, start);
        if (line.empty() || is_one_of(line[0], "cC*!")) continue;
        if (line.substr(0, 5).find_first_not_of(" 0123456789") != std::string_view::npos) return false;
        const std::string lower = lower_case(line);
        marked =
            marked || (line.starts_with("      ") && (contains(lower, "data ") || contains(lower, "d0") ||
                                                      contains(lower, "d+0") || contains(lower, "d-0")));
    }
    return marked;
}

std::string as_free_form(std::string_view text) {
    std::string free;
    std::size_t statement_end = 0;
    for (std::size_t start = 0; start < text.size(); start += line_from(text, start).size() + 1) {
        std::string_view line = line_from(text, start);
        line = line.substr(0, line.find('!'));
        if (line.size() > 6 && !is_one_of(line[0], "cC*")) {
            if (!is_one_of(line[5], " 0"))
                std::replace(free.begin() + static_cast<std::ptrdiff_t>(statement_end), free.end(), '\n',
                             continued_line);
            free += line.substr(6, line.find_last_not_of(' ') - 5);
            statement_end = free.size();
        }
        free += '\n';
    }
    return free;
}

class CommentStripper {
  public:
    CommentStripper(std::string_view text, const std::string& file_name)
        : text_(text),
          file_name_(file_name),
          is_c_(!file_name.ends_with(".jl") && !contains(text, "Rational{") &&
                (contains(text, "double ") || contains(text, "#include") || contains(text, "#pragma") ||
                 contains(text, "f64"))) {}

    CleanText run() {
        while (at_ < text_.size()) {
            if (!skip_block_comment() && !skip_line_comment() && !take_string()) take_character();
        }
        return std::move(result_);
    }

  private:
    [[nodiscard]] bool next_is(std::string_view part) const { return text_.substr(at_).starts_with(part); }
    [[nodiscard]] char previous() const { return result_.text.empty() ? '\n' : result_.text.back(); }

    bool skip_block_comment() {
        static constexpr std::array<std::pair<std::string_view, std::string_view>, 6> delimiters{
            {{"/*", "*/"},
             {"%{\n", "%}"},
             {"#=", "=#"},
             {R"(""")", R"(""")"},
             {"'''", "'''"},
             {"#if 0", "#e"}}};
        if (!is_one_of(text_[at_], "/%#\"'") || next_is("#==")) return false;
        for (const auto& [open, close] : delimiters) {
            if (!next_is(open)) continue;
            const std::size_t end = text_.find(close, at_ + open.size());
            if (end == std::string_view::npos) {
                fail("{}:{}: the comment that starts with {} has no end", file_name_,
                     1 + std::count(text_.begin(), text_.begin() + at_, '\n'), excerpt(open));
            }
            result_.text += ' ';
            const std::string_view comment = text_.substr(at_, end - at_);
            result_.text.append(std::count(comment.begin(), comment.end(), '\n'), '\n');
            at_ = end + close.size() + (open == "#if 0" ? line_from(text_, end + close.size()).size() : 0);
            return true;
        }
        return false;
    }

    /// Julia's 5//12, and not a comment of C.
    [[nodiscard]] bool at_exact_quotient() const {
        const std::size_t before = result_.text.find_last_not_of(' ');
        if (is_c_ || before == std::string::npos ||
            !(is_word(result_.text[before]) || is_one_of(result_.text[before], ")]")))
            return false;
        const std::size_t next = skip_blanks(text_, at_ + 2);
        const std::size_t end = skip_while(text_, next, is_word);
        if (char_at(text_, end) == '(' || next_is("//-") || char_at(text_, next) == '(') return true;
        const bool integer = end > next && text_.substr(next, end - next).find_first_not_of("0123456789_") ==
                                               std::string_view::npos;
        return text_.substr(next).starts_with("big\"") ||
               (integer && (next == at_ + 2 || !is_letter(char_at(text_, skip_blanks(text_, end)))));
    }

    /// Fortran's op%h(1) = ..., and not a comment of MATLAB.
    [[nodiscard]] bool at_component() const {
        const std::size_t end = skip_while(text_, at_ + 1, is_word);
        return (is_letter(previous()) || previous() == ')') && is_letter(char_at(text_, at_ + 1)) &&
               (is_fortran_file(file_name_) || is_one_of(char_at(text_, skip_blanks(text_, end)), "(=%"));
    }

    /// A cell such as #N/A, and not a comment.
    [[nodiscard]] bool at_spreadsheet_error() const {
        const std::string_view rest = text_.substr(at_, 40);
        const std::string_view cell = rest.substr(0, rest.find_first_of(",;\t\n"));
        return is_one_of(previous(), ",;\t\n") && is_spreadsheet_error(cell) &&
               (previous() != '\n' || cell.back() != '#');
    }

    bool skip_line_comment() {
        const char c = text_[at_];
        if (c == '/' && next_is("//") && at_exact_quotient()) {
            result_.text += '/';
            result_.counts_from_one = true;
            at_ += 2;
        } else if (c == '%' && at_component()) {
            result_.text += '.';
            ++at_;
        } else if (c == '!' && is_letter(previous()) && is_one_of(char_at(text_, at_ + 1), "([")) {
            ++at_;
        } else if (c == '#' && at_spreadsheet_error()) {
            result_.text += "NaN";
            at_ = std::min(text_.find_first_of(",;\t\n", at_), text_.size());
        } else if (is_one_of(c, "!%#") || (c == '/' && next_is("//"))) {
            at_ += line_from(text_, at_).size();
        } else {
            return false;
        }
        return true;
    }

    /// Strings hide comment marks. Short ones may be names or numbers; prose is dropped.
    bool take_string() {
        const char quote = text_[at_];
        if (quote != '"' && (quote != '\'' || is_word(previous()) || is_one_of(previous(), ")]}.'")))
            return false;
        std::size_t end = at_ + 1;
        for (; end < text_.size() && text_[end] != '\n'; ++end) {
            const bool escaped = (quote == '"' && text_[end] == '\\') ||
                                 (text_[end] == quote && char_at(text_, end + 1) == quote);
            if (!escaped && text_[end] == quote) break;
            if (escaped && char_at(text_, end + 1) != '\n') ++end;
        }
        if (char_at(text_, end) != quote) return false;
        const std::string_view content = text_.substr(at_ + 1, end - at_ - 1);
        const bool plain = std::all_of(content.begin(), content.end(),
                                       [](char c) { return is_word(c) || is_one_of(c, " +-/.,"); });
        result_.text.append("\"").append(plain ? content : "?").append("\"");
        at_ = end + 1;
        return true;
    }

    void take_character() {
        // In LaTeX a backslash takes the power from a comment mark.
        if (text_[at_] == '\\' && is_one_of(char_at(text_, at_ + 1), "\\!%#\"'"))
            result_.text += text_[at_++];
        result_.counts_from_one = result_.counts_from_one || (text_[at_] == ':' && next_is(":="));
        result_.text += text_[at_] == '"' ? ' ' : text_[at_];
        ++at_;
    }

    std::string_view text_;
    const std::string& file_name_;
    bool is_c_;
    std::size_t at_ = 0;
    CleanText result_;
};

/// Joins lines that end in &, ... or a backslash. An & elsewhere, like a |, separates columns.
std::string joined(std::string_view text) {
    std::string result;
    for (std::size_t k = 0; k < text.size(); ++k) {
        const char c = text[k];
        const bool dots = c == '.' && text.substr(k).starts_with("...");
        const std::size_t next = dots || c == '&' || c == '\\' ? skip_blanks(text, k + (dots ? 3 : 1)) : k;
        if (next == k || char_at(text, next) != '\n') {
            result += c == '&' || c == '|' ? ',' : c;
            continue;
        }
        if (dots) result += ' ';
        const std::size_t resume =
            c == '\\' ? next + 1
                      : skip_while(text, next, [](char blank) { return is_one_of(blank, " \t\n"); });
        result.append(std::count(text.begin() + next, text.begin() + resume, '\n'), continued_line);
        const bool marked = c == '&' && char_at(text, resume) == '&';
        if (!marked && c != '\\') result += ' ';
        k = marked ? resume : resume - 1;
    }
    return result;
}

}  // namespace

bool is_fortran_file(const std::string& file_name) {
    const auto language = source::language_by_name(file_name);
    return language && source::is_fortran(*language);
}

CleanText clean(std::string_view source, const std::string& file_name) {
    std::string text = plain_typography(without_thin_spaces(source));
    if (is_fixed_form(text)) text = as_free_form(text);
    CleanText result = CommentStripper(text, file_name).run();
    result.counts_from_one = result.counts_from_one || file_name.ends_with(".jl");
    result.text = is_latex(result.text) ? translate_latex(result.text, file_name) : joined(result.text);
    return result;
}

}  // namespace byparts::exact::text
