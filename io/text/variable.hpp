// A name in the user's text, and the entries that have been assigned to it.
#pragma once

#include <array>
#include <memory>

#include "byparts/io/text/value.hpp"

namespace byparts::exact::text {

/// Rows of entries. A list is one row.
using Row = std::vector<std::optional<Cell>>;
using Grid = std::vector<Row>;

/// One subscript: an index, the start of a range, or a range from the first entry on.
struct Subscript {
    std::optional<int> start;
    bool range = false;
};

class Variable {
  public:
    Variable(std::string name, int line) : name_(std::move(name)), line_(line) {}

    /// `base` is the first index of the language. It matters only where a whole list meets an index.
    void assign(const std::vector<Subscript>& subscripts, const Value& value, int base,
                const std::string& label);

    /// Null if there is none.
    [[nodiscard]] const Cell* find(const std::vector<Subscript>& subscripts, int base) const;

    /// The value that was assigned as a whole, if no part has changed since.
    [[nodiscard]] const std::optional<Value>& whole() const { return whole_; }

    /// 0 if an index is 0, otherwise 1; nothing if no index was written.
    [[nodiscard]] std::optional<int> likely_base() const;

    /// The entries by position. Throws NotData if an index is below the base, or the size is past the limits.
    [[nodiscard]] Grid grid(std::optional<int> base) const;

    /// The entries by their indices, which may be negative. For a list.
    [[nodiscard]] std::map<int, Cell> by_index() const;

    /// Of its entries, and of the numbers that repeat them.
    [[nodiscard]] std::vector<int> origins() const;

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] int line() const { return line_; }
    [[nodiscard]] int count() const { return length(cells_); }

    bool referenced = false;  ///< Another expression uses it.
    bool named = true;
    std::optional<Cell> word;  ///< The first text among its entries.

  private:
    void place(const Value& value, const std::vector<Subscript>& subscripts, std::size_t dimension,
               std::array<int, 2> index, const std::string& label);
    void compare_right_end(const std::vector<Value>& items, std::size_t ellipsis);

    std::string name_;
    int line_;
    std::optional<Value> whole_;
    std::map<std::array<int, 2>, Cell> cells_;
    std::vector<int> repeated_;
    std::size_t rank_ = 0;
    // whether the user's own indices run along a dimension, or positions from 0
    std::array<bool, 2> written_{};
};

/// An assignment, or a list or block of numbers, by the positions of its tokens.
struct Statement {
    std::string name;  ///< Empty if it has none.
    int line = 0;
    std::size_t value = 0;
    std::size_t end = 0;
    bool indexed = false;  ///< It sets a part of its target.
    bool stored = false;   ///< A variable got its value.
    bool is_block = false;
    std::size_t start = value;  ///< Of its target.
};

/// The variables of a text, in the order in which they first appear.
struct Sheet {
    std::shared_ptr<Provenance> provenance;
    std::vector<Statement> statements;
    std::vector<Variable> variables;
    std::map<std::string, std::size_t> index;
    std::map<int, int> unused;  ///< For each line, how many of its numbers are in no variable.
    std::optional<NotData> first_failure;
    std::vector<std::string> remarks;

    [[nodiscard]] const Variable* find(const std::string& name) const;
    Variable* find(const std::string& name);
    Variable& find_or_add(const std::string& name, int line);
};

}  // namespace byparts::exact::text
