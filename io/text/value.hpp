// What an expression comes to, and the arithmetic on it.
#pragma once

#include "byparts/io/table_file.hpp"
#include "byparts/io/text/provenance.hpp"

namespace byparts::exact::text {

struct Cell {
    Rational value;
    Spelling spelling;
    bool implied = false;  ///< By the layout, as the mirror of a written entry is.
    int origin = -1;       ///< See `Provenance`.
};

struct Value {
    enum class Type {
        blank,    ///< An empty cell.
        number,   ///< `cell`
        word,     ///< A string, in `cell.spelling.text`.
        list,     ///< `items`
        stencil,  ///< A sum of multiples of u(j); `items[j]` is the multiple.
        ellipsis,
    };

    Type type = Type::blank;
    Cell cell;
    std::vector<Value> items;

    [[nodiscard]] bool is_matrix() const {
        return type == Type::list && !items.empty() && items.front().type == Type::list;
    }
};

Value number_value(Rational value, int line);
Value list_value(std::vector<Value> items);

/// An expression that is not a table's: it uses an unknown name, say. That is normal in source code.
struct NotData {
    int line = 0;
    std::string cause;
};

/// Exact arithmetic under a budget, so that a short file cannot ask for a long computation.
/// It throws NotData for operands that do not fit, and InputError past a limit or for a division by zero.
class Arithmetic {
  public:
    Arithmetic(const std::string& file_name, Provenance& provenance)
        : file_name_(file_name), provenance_(provenance) {}

    /// The number of the token at `position`.
    Value literal(const std::string& text, int line, std::size_t position);
    Value copy(const Value& value, int line);
    Value negated(Value value, int line);

    /// `operation` is one of + - * / ^. A number combines with each item of a list.
    Value apply(char operation, Value left, Value right, int line);

    /// Exact for a square, and otherwise a decimal of 60 places.
    Value square_root(const Value& value, int line);

    void charge(std::size_t work, int line);

  private:
    Cell apply(char operation, const Cell& left, const Cell& right, int line);

    const std::string& file_name_;
    Provenance& provenance_;
    std::size_t work_ = 0;
};

}  // namespace byparts::exact::text
