// The grammar of numbers:
//   sum     = product {("+" | "-") product}
//   product = signed {["*" | "/"] signed}
//   signed  = {"+" | "-"} primary ["^" signed]
//   primary = number | name [subscripts] | function list | list
//   list    = bracket rows of sums bracket
#pragma once

#include "byparts/io/text/tokens.hpp"
#include "byparts/io/text/variable.hpp"

namespace byparts::exact::text {

/// What blanks mean where an expression stands.
enum class Context {
    alone,        ///< Nothing; a blank may even multiply.
    with_commas,  ///< They separate two values, but "1 -2" is one.
    with_blanks,  ///< They separate, and "1 -2" is two.
};

struct Subscripts {
    std::vector<Subscript> list;
    int base = 1;         ///< Of the language.
    bool literal = true;  ///< False if one is not a known integer.
    std::string text;
};

/// Each method reads from `position` on, and throws NotData where the text is not what it reads.
class ExpressionParser {
  public:
    ExpressionParser(const std::vector<Token>& tokens, Sheet& sheet, const std::string& file_name,
                     bool counts_from_one)
        : arithmetic(file_name, *sheet.provenance),
          tokens_(tokens),
          sheet_(sheet),
          file_name_(file_name),
          counts_from_one_(counts_from_one) {}

    Value sum(Context context);

    /// All the bracketed subscripts that follow a name.
    Subscripts subscripts();

    /// Past the bracket that closes the one at `from`, or the end of the text.
    [[nodiscard]] std::size_t after_brackets(std::size_t from);

    /// Where the "=" or ":" is, if an assignment starts at `from`.
    [[nodiscard]] std::optional<std::size_t> assignment_sign(std::size_t from);

    [[nodiscard]] const Token& token(std::size_t index) const {
        return tokens_[std::min(index, tokens_.size() - 1)];
    }
    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const { return token(position + ahead); }
    [[nodiscard]] bool at_value() const;
    bool accept(std::string_view sign);
    void skip_newlines();

    std::size_t position = 0;
    Arithmetic arithmetic;
    bool used_spacing = false;            ///< h or dx was taken to be 1.
    bool missed_name = false;             ///< A name was unknown, which a later line may define.
    const Sheet* earlier_pass = nullptr;  ///< Where to look such names up.

  private:
    Value product(Context context);
    Value signed_factor(Context context);
    Value primary(Context context);
    Value postfix(Value value);
    Value named();
    Value variable(const std::string& name, int line);
    Value list();
    std::vector<Value> arguments();
    Subscript subscript(bool& literal);
    [[nodiscard]] bool multiplies(Context context, const Value& left);
    void continue_past_newline();

    const std::vector<Token>& tokens_;
    Sheet& sheet_;
    const std::string& file_name_;
    bool counts_from_one_;
    int depth_ = 0;
};

/// A name for the grid spacing, which is 1 in a table.
bool is_spacing(std::string_view name);

}  // namespace byparts::exact::text
