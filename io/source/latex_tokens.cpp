// Formulas and tables become MATLAB's tokens, with every number where it stands. Prose is passed over.
#include "byparts/core/characters.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/io/source/tokens.hpp"
#include "byparts/io/text/latex.hpp"

namespace byparts::exact::source {
namespace {

using text::char_at;
using text::is_listed;
using text::is_one_of;
using text::skip_while;

constexpr std::string_view displays =
    " equation align aligned alignat alignedat eqnarray gather gathered multline split flalign displaymath "
    "math ";
constexpr std::string_view tabulars = " tabular tabularx longtable ";

class LatexLexer {
  public:
    explicit LatexLexer(std::string_view text) : text_(text) {
        // A fragment may be all formula.
        formulas_ = text.find_first_of('$') == std::string_view::npos &&
                            text.find("\\begin{document}") == std::string_view::npos
                        ? 1
                        : 0;
    }

    Tokens run() {
        while (at_ < text_.size()) item();
        while (!grids_.empty()) close_grid();
        add(Token::Type::line_end, "", at_);
        add(Token::Type::end, "", at_);
        return std::move(result_);
    }

  private:
    /// An open matrix or table. If it turns out to hold equations, its cells are statements.
    struct Grid {
        std::size_t first_token = 0;
        bool has_equations = false;
    };

    [[nodiscard]] bool reading() const { return formulas_ > 0 || in_dollars_ || !grids_.empty(); }

    void add(Token::Type type, std::string_view spelling, std::size_t begin) {
        if (!reading() && type != Token::Type::end) return;
        const bool starts_operand =
            type == Token::Type::name || type == Token::Type::number || spelling == "(" || spelling == "[";
        const Span span{static_cast<int>(begin), static_cast<int>(at_)};
        if (starts_operand && !result_.list.empty()) {
            const Token& last = result_.list.back();
            const bool is_call = last.text == "diag" || last.text == "inv";
            if (!is_call && (last.type == Token::Type::name || last.type == Token::Type::number ||
                             last.is(")") || last.is("]")))
                result_.list.push_back({"*", {span.begin, span.begin}, Token::Type::symbol});
        }
        result_.list.push_back({spelling, span, type});
    }
    void symbol(std::string_view spelling) { add(Token::Type::symbol, spelling, at_); }
    void end_statement() { add(Token::Type::line_end, "", at_); }
    void skip_space() {
        at_ = skip_while(text_, at_, [](char c) { return is_one_of(c, " \t\n"); });
    }

    /// The text of a group, or else one character.
    std::string_view raw_argument() {
        skip_space();
        if (char_at(text_, at_) != '{') return at_ < text_.size() ? text_.substr(at_++, 1) : "";
        const std::size_t start = ++at_;
        for (int depth = 1; at_ < text_.size() && depth > 0; ++at_)
            depth += text_[at_] == '{' ? 1 : text_[at_] == '}' ? -1 : 0;
        return text_.substr(start, std::max(at_ - 1, start) - start);
    }

    void drop_option() {
        if (char_at(text_, at_) != '[') return;
        const std::size_t end =
            skip_while(text_, at_ + 1, [](char c) { return text::is_word(c) || is_one_of(c, ".-!,= "); });
        if (char_at(text_, end) == ']') at_ = end + 1;
    }

    void bracketed_argument() {
        skip_space();
        symbol("(");
        if (char_at(text_, at_) == '{' && depth_ < limits::nesting) {
            ++depth_;
            for (++at_; at_ < text_.size() && text_[at_] != '}';) item();
            at_ = std::min(at_ + 1, text_.size());
            --depth_;
        } else if (text::is_digit(char_at(text_, at_))) {
            ++at_;
            add(Token::Type::number, text_.substr(at_ - 1, 1), at_ - 1);
        }
        symbol(")");
    }

    void item() {
        const std::size_t start = at_++;
        const char c = text_[start];
        if (c == '%') {
            at_ = std::min(text_.find('\n', start), text_.size());
            result_.note_comment(text_, {static_cast<int>(start), static_cast<int>(at_)});
        } else if (c == '\\') {
            command(start);
        } else if (c == '$') {
            if (char_at(text_, at_) == '$') ++at_;
            if (grids_.empty()) end_statement();
            in_dollars_ = !in_dollars_;
        } else if (!reading()) {
            return;
        } else if (text::is_digit(c) || (c == '.' && text::is_digit(char_at(text_, at_)))) {
            number(start);
        } else if (text::is_ascii_letter(c)) {
            at_ = skip_while(text_, at_, text::is_ascii_letter);
            name(text_.substr(start, at_ - start), start);
        } else if (c == '^') {
            symbol("^");
            bracketed_argument();
        } else if (c == '&') {
            const bool aligns = char_at(text_, text::skip_blanks(text_, at_)) == '=' ||
                                (!result_.list.empty() && result_.list.back().is("="));
            if (!aligns) symbol(",");
        } else if (is_one_of(c, "=+-*/(),[]")) {
            if (c == '=' && !grids_.empty()) grids_.back().has_equations = true;
            add(Token::Type::symbol, text_.substr(start, 1), start);
        } else if (c == '\n' && grids_.empty() && char_at(text_, text::skip_blanks(text_, at_)) == '\n') {
            end_statement();
        }
    }

    void number(std::size_t start) {
        at_ = start + Literal(text_.substr(start), Language::latex).size();
        std::string digits(text_.substr(start, at_ - start));
        while (text_.substr(at_).starts_with("\\,") && text::is_digit(char_at(text_, at_ + 2))) {
            const std::size_t group = at_ + 2;
            at_ = skip_while(text_, group, text::is_digit);
            digits += text_.substr(group, at_ - group);
        }
        if (digits.ends_with('.')) --at_;
        add(Token::Type::number, result_.spellings.emplace_back(std::move(digits)), start);
    }

    /// Scripts join their name, but for a subscript of whole numbers, which indexes it.
    void name(std::string_view stem, std::size_t start) {
        std::string spelling(stem);
        std::string indices;
        while (is_one_of(char_at(text_, at_), "_^")) {
            const std::size_t mark = at_++;
            std::string script(raw_argument());
            std::erase_if(script, [](char c) { return is_one_of(c, " {}\\"); });
            const bool numeric =
                !script.empty() && script.find_first_not_of("0123456789,") == std::string::npos;
            if (text_[mark] == '_' && numeric) {
                indices = script;
            } else if (text_[mark] == '^' && numeric) {
                at_ = mark;
                break;
            } else {
                spelling += script == "+"    ? "plus"
                            : script == "-"  ? "minus"
                            : script == "-1" ? "inv"
                                             : "_" + script + "_";
            }
        }
        std::replace(indices.begin(), indices.end(), ',', '_');
        add(Token::Type::name, result_.spellings.emplace_back(spelling + indices), start);
    }

    void close_grid() {
        const Grid grid = grids_.back();
        symbol("]");
        grids_.pop_back();
        if (!grid.has_equations) return;
        for (std::size_t k = grid.first_token; k < result_.list.size(); ++k) {
            Token& token = result_.list[k];
            if (k == grid.first_token || k + 1 == result_.list.size() || token.is(";"))
                token = {"", token.span, Token::Type::line_end};
        }
    }

    void environment(bool begins) {
        std::string_view name = raw_argument();
        if (name.ends_with('*')) name.remove_suffix(1);
        const bool is_table = is_listed(name, tabulars);
        if (is_table || is_listed(name, text::latex_matrices)) {
            if (!begins && !grids_.empty()) close_grid();
            if (!begins || std::ssize(grids_) >= limits::nesting) return;
            drop_option();
            if (is_table || name == "array") raw_argument();
            grids_.emplace_back();
            if (is_table) end_statement();
            symbol("[");
            grids_.back().first_token = result_.list.size() - 1;
        } else if (is_listed(name, displays)) {
            if (begins && name.starts_with("align") && name.ends_with("at")) raw_argument();
            end_statement();
            formulas_ = std::max(formulas_ + (begins ? 1 : -1), 0);
        }
    }

    void command(std::size_t start) {
        at_ = skip_while(text_, at_, text::is_ascii_letter);
        if (at_ == start + 1 && at_ < text_.size()) ++at_;
        const std::string_view word = text_.substr(start + 1, at_ - start - 1);
        if (word == "begin" || word == "end") {
            environment(word == "begin");
        } else if (is_listed(word, " [ ] ( ) ")) {
            if (grids_.empty()) end_statement();
            formulas_ = std::max(formulas_ + (word == "[" || word == "(" ? 1 : -1), 0);
        } else if (is_listed(word, " section subsection subsubsection paragraph ")) {
            raw_argument();
            result_.list.push_back(
                {"section", {static_cast<int>(start), static_cast<int>(at_)}, Token::Type::label});
        } else if (reading()) {
            formula_command(word, start);
        }
    }

    void formula_command(std::string_view word, std::size_t start) {
        if (word == "\\") {
            drop_option();
            symbol(";");
        } else if (is_listed(word, text::latex_fractions)) {
            symbol("(");
            result_.list.back().span.begin = static_cast<int>(start);
            bracketed_argument();
            symbol("/");
            bracketed_argument();
            symbol(")");
        } else if (is_listed(word, text::latex_with_idle_arguments)) {
            for (drop_option(); char_at(text_, at_) == '{'; drop_option()) raw_argument();
        } else if (word == "multicolumn" || word == "multirow") {
            raw_argument();
            raw_argument();
        } else if (word == "{" || word == "}") {
            symbol(word == "{" ? "[" : "]");
        } else if (word == "Delta") {
            at_ = text::skip_blanks(text_, at_);
        } else if (word.ends_with("quad")) {
            if (grids_.empty()) end_statement();
        } else if (const std::string plain = text::latex_plain_spelling(word);
                   word.size() > 1 && plain != " " && !is_listed(word, text::latex_typefaces)) {
            if (plain.starts_with(' ')) return name(word, start);
            add(plain == "..." ? Token::Type::name : Token::Type::symbol,
                result_.spellings.emplace_back(plain), start);
        }
    }

    std::string_view text_;
    Tokens result_;
    std::size_t at_ = 0;
    int formulas_ = 0;
    bool in_dollars_ = false;
    int depth_ = 0;
    std::vector<Grid> grids_;
};

}  // namespace

Tokens tokenise_latex(std::string_view text) { return LatexLexer(text).run(); }

}  // namespace byparts::exact::source
