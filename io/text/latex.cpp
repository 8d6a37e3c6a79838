#include "byparts/io/text/latex.hpp"

#include <array>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact::text {
namespace {

constexpr std::string_view idle =
    " left right big Big bigl bigr Bigl Bigr bigg biggl biggr displaystyle textstyle scriptstyle hline "
    "toprule midrule "
    "bottomrule nonumber notag centering small footnotesize scriptsize tiny noindent allowdisplaybreaks "
    "relax rm bf it ";

class Translator {
  public:
    Translator(std::string_view text, const std::string& file_name)
        : text_(text), file_name_(file_name), has_rows_(text.find("\\\\") != std::string_view::npos) {}

    std::string run() {
        while (at_ < text_.size()) item();
        return std::move(out_);
    }

  private:
    void skip_space() {
        while (is_one_of(char_at(text_, at_), " \t\n")) {
            if (text_[at_++] == '\n') out_.append({' ', continued_line});
        }
    }

    /// Translates one character, command or group.
    void item() {
        const char c = text_[at_];
        if (c == '\\') return command();
        if (c == '{') return group();
        if ((c == '_' || c == '^') && !out_.empty() && is_word(out_.back()) && script()) return;
        ++at_;
        if (c == '\n') {
            const bool paragraph = char_at(text_, skip_blanks(text_, at_)) == '\n';
            out_ += has_rows_ && !paragraph  ? std::string{' ', continued_line, ' '}
                    : paragraph && has_rows_ ? std::string{'\n', row_break}
                                             : "\n";
        } else if (c == '&') {
            const std::size_t last = out_.find_last_not_of(' ');
            const bool aligns = char_at(text_, skip_blanks(text_, at_)) == '=' ||
                                (last != std::string::npos && out_[last] == '=');
            out_ += aligns ? ' ' : ',';
        } else {
            out_ += is_one_of(c, "$~}|") ? ' ' : c;
        }
    }

    /// The content of a group, or else one character or command. `start` is where the construct began.
    void argument(std::size_t start) {
        if (++depth_ > limits::nesting)
            reject(start, fmt::format("is nested deeper than the limit of {}", limits::nesting));
        skip_space();
        if (at_ == text_.size()) reject(start, "is cut off");
        if (text_[at_] == '{') {
            for (++at_; char_at(text_, at_) != '}'; item()) {
                if (at_ == text_.size()) reject(start, "has no closing brace");
            }
            ++at_;
        } else {
            item();
        }
        --depth_;
    }

    void bracketed_argument(std::size_t start) {
        out_ += '(';
        argument(start);
        out_ += ')';
    }

    void group() {
        if (text_.substr(at_).starts_with("{,}") || text_.substr(at_).starts_with("{.}")) {
            out_ += '.';
            at_ += 3;
        } else if (text_.substr(at_).starts_with("{}") || text_.substr(at_).starts_with("{-}")) {
            argument(at_);
        } else {
            bracketed_argument(at_);
        }
    }

    void drop_argument(std::size_t start) {
        const std::size_t size = out_.size();
        argument(start);
        const auto lines = std::count_if(out_.begin() + static_cast<std::ptrdiff_t>(size), out_.end(),
                                         [](char c) { return c == '\n' || c == continued_line; });
        out_.resize(size);
        out_.append(lines, continued_line);
    }

    void drop_option() {
        if (char_at(text_, at_) != '[') return;
        const std::size_t end =
            skip_while(text_, at_ + 1, [](char c) { return is_word(c) || is_one_of(c, ".-!,= "); });
        if (char_at(text_, end) == ']') at_ = end + 1;
    }

    void drop_arguments(std::size_t start) {
        for (drop_option(); char_at(text_, at_) == '{'; drop_option()) drop_argument(start);
    }

    /// A subscript joins its name. A superscript does only in a name that is being defined.
    bool script() {
        const std::size_t start = at_;
        const bool braced = char_at(text_, start + 1) == '{';
        if (text_[start] == '^') {
            const std::size_t end =
                braced ? skip_while(text_, start + 2,
                                    [](char c) { return is_word(c) || is_one_of(c, "()+-"); }) +
                             1
                       : start + 2;
            const std::size_t next = skip_while(text_, end, [](char c) { return is_one_of(c, " &$"); });
            if (!is_one_of(char_at(text_, next), "=_")) return false;
        } else if (!braced && !is_one_of(char_at(text_, start + 1), "+-\\")) {
            return false;
        }
        ++at_;
        const std::size_t size = out_.size();
        argument(start);
        std::string script = out_.substr(size);
        out_.resize(size);
        std::erase(script, ' ');
        if (script == "+" || script == "-" || (script == "-1" && text_[start] == '^')) {
            out_ += script == "+" ? "_plus" : script == "-" ? "_minus" : "_inv";
        } else if (text_[start] == '_') {
            const bool indices = script.find_first_not_of("0123456789,") == std::string::npos &&
                                 script.find(',') != std::string::npos;
            out_ += indices || script.starts_with('-') ? "(" + script + ")" : "_" + script;
        }
        return true;
    }

    void symbol(char c) {
        if (c == '\\') {
            drop_option();
            out_ += row_break;
        } else if (c == ',' && !out_.empty() && is_digit(out_.back()) && is_digit(char_at(text_, at_))) {
            // A thin space that groups digits.
        } else if (is_one_of(c, "{}_")) {
            out_ += c == '_' ? c : c == '{' ? '[' : ']';
        } else {
            out_ += c == '\n' ? c : is_one_of(c, "[]") ? row_break : ' ';
        }
    }

    void environment(bool begins, std::size_t start) {
        const std::size_t size = out_.size();
        argument(start);
        const std::string name = out_.substr(size, out_.find('*', size) - size);
        out_.resize(size);
        if (begins && is_listed(name, " array tabular tabularx longtable table alignat alignedat "))
            drop_arguments(start);
        if (begins && is_listed(name, latex_matrices)) drop_option();
        out_ += is_listed(name, latex_matrices) ? (begins ? " [" : "] ") : std::string(2, row_break);
    }

    void command() {
        const std::size_t start = at_++;
        const std::string_view name = text_.substr(at_, skip_while(text_, at_, is_ascii_letter) - at_);
        at_ += name.size();
        if (name.empty()) {
            if (at_ < text_.size()) symbol(text_[at_++]);
        } else if (is_listed(name, latex_fractions)) {
            out_ += " (";
            bracketed_argument(start);
            out_ += '/';
            bracketed_argument(start);
            out_ += ')';
        } else if (is_listed(name, latex_typefaces)) {
            argument(start);
        } else if (is_listed(name, latex_with_idle_arguments)) {
            if (char_at(text_, at_) == '*') ++at_;
            drop_arguments(start);
        } else if (name == "multicolumn" || name == "multirow") {
            drop_argument(start);
            drop_argument(start);
        } else if (name == "begin" || name == "end") {
            environment(name == "begin", start);
        } else if (name == "Delta") {
            out_ += " d";
            at_ = skip_blanks(text_, at_);
        } else {
            if ((name == "left" || name == "right") && char_at(text_, at_) == '.') ++at_;
            out_ += latex_plain_spelling(name);
        }
    }

    [[noreturn]] void reject(std::size_t start, std::string_view cause) const {
        const std::string_view rest = text_.substr(start);
        fail("{}:{}: {} {}", file_name_, 1 + std::count(text_.begin(), text_.begin() + start, '\n'),
             excerpt(rest.substr(0, rest.find_first_of("$&,\n"))), cause);
    }

    std::string_view text_;
    const std::string& file_name_;
    bool has_rows_;  // rows end at \\, so that the lines of the file mean nothing
    std::size_t at_ = 0;
    int depth_ = 0;
    std::string out_;
};

}  // namespace

std::string latex_plain_spelling(std::string_view name) {
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 6> spellings{{
        {idle, " "},
        {" times cdot ast ", "*"},
        {" over div ", "/"},
        {" dots ldots cdots ddots vdots dotsc hdots ", "..."},
        {" approx coloneqq simeq equiv ", "="},
        {" quad qquad enspace ", "  "},
    }};
    for (const auto& [names, spelling] : spellings) {
        if (is_listed(name, names)) return std::string(spelling);
    }
    return " " + std::string(name);
}

bool is_latex(std::string_view text) {
    constexpr std::array<std::string_view, 10> marks{"frac{",   "\\frac",  "\\tfrac", "\\begin", "\\\\",
                                                     "\\times", "\\sigma", "_{",      "^{",      "$"};
    return std::any_of(marks.begin(), marks.end(),
                       [&](std::string_view mark) { return text.find(mark) != std::string_view::npos; });
}

std::string translate_latex(std::string_view text, const std::string& file_name) {
    return Translator(text, file_name).run();
}

}  // namespace byparts::exact::text
