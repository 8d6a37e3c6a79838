// What an expression is worth, as far as that can be known without running the program.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <variant>

#include "byparts/core/rational.hpp"

namespace byparts::exact::source {

/// What a free grid size is taken to be, once it sizes or indexes an array.
inline constexpr int large_grid = 96;

/// Of an irrational square root.
inline constexpr int root_places = 60;

/// A product of free names, such as 1/h, as the sum of their hashes. The empty product is 0.
using Monomial = std::uint64_t;
Monomial monomial_of(std::string_view name);

/// A rational times a monomial. As a coefficient it is the rational: a free spacing is 1.
struct Number {
    Rational value;
    Monomial scale = 0;
    int site = -1;  ///< The written number that it is, or that it chiefly comes from.
    std::array<int, 6> sources{-1, -1, -1, -1, -1, -1};  ///< The written fractions that went into it.
    std::optional<int> extent;  ///< If it stands for a sum such as n - 2, the size that this gives.
    bool compound = false;      ///< It stands for a sum, or has such a factor. Only `extent` tells its size.
    bool known = true;
    bool literal = false;  ///< It is still being written: no variable has held it.
    bool moving = false;   ///< It depends on the counter of a loop that was not run.
    bool mixed = false;    ///< It is a sum of written fractions.
    bool rounded = false;  ///< An irrational number went into it.
    bool saved = false;    ///< Its array has been recorded since it was stored.

    [[nodiscard]] bool is_constant() const { return known && scale == 0; }
    void add_sources(const Number& other);
};

Number operator-(Number x);
Number operator+(Number x, const Number& y);
Number operator*(Number x, const Number& y);
Number reciprocal(Number x);
inline Number unknown_number() { return {.known = false}; }

/// A subscript: a whole number plus whole multiples of monomials.
struct Subscript {
    std::map<Monomial, int> terms;  ///< The constant is at 0.
    bool moving = false;
};

/// An entry of an array whose content is unknown, such as u(i+1, j).
struct Reference {
    Monomial array = 0;
    std::vector<Subscript> subscripts;
};

struct Term {
    Number factor;
    std::vector<Reference> references;  ///< Their product.
    Monomial identity = 0;              ///< Of the references.
};

/// A sum that does not reduce to one number: n - 3, or a difference formula.
using Sum = std::vector<Term>;

/// A list or a matrix, of which only the entries that were given are stored.
struct Array {
    int rows = 0;
    int columns = 0;
    bool flat = false;             ///< It has one subscript, and is stored as a column.
    bool complete = true;          ///< Entries that are not stored are 0, and not unknown.
    std::array<int, 2> low{0, 0};  ///< How far the first subscripts lie above the language's own.
    std::map<std::pair<int, int>, Number> cells;

    [[nodiscard]] bool is_list() const { return rows == 1 || columns == 1; }
    [[nodiscard]] std::int64_t size() const { return std::int64_t{rows} * columns; }
    [[nodiscard]] const Number* find(int i, int j) const;
    [[nodiscard]] Number at(int i, int j) const;

    /// Where entry k is, counted along the columns.
    [[nodiscard]] std::pair<int, int> linear(int k) const { return {k % rows, k / rows}; }
    [[nodiscard]] Number at(int k) const { return at(k % rows, k / rows); }
};

struct Record;
using ArrayPointer = std::shared_ptr<Array>;
using RecordPointer = std::shared_ptr<const Record>;
struct Unknown {};
using Value = std::variant<Unknown, Number, Sum, std::string, ArrayPointer, RecordPointer>;

/// A tuple, a structure or a dictionary. Keys may be empty.
struct Record {
    std::vector<std::string> keys;
    std::vector<Value> items;
    int depth = 1;
};

inline Value constant(int value) { return Number{value}; }
Value value_of(Array array);
Value value_of(std::optional<Array> array);
Value record_of(std::vector<Value> items, std::vector<std::string> keys = {});

/// A list, or the matrix whose rows are these lists, or else a record.
Value list_of(std::vector<Value> items);

const Array* as_array(const Value& value);
const Record* as_record(const Value& value);
const Number* as_literal(const Value& value);

/// As a factor or an entry: a sum counts as one free name. Empty for anything but a number or a sum.
std::optional<Number> as_number(const Value& value);

/// Rounded towards 0, and only if it is constant and of a moderate size.
std::optional<int> as_integer(const Value& value);

/// A size or a subscript. A free name in it counts as `large_grid`.
std::optional<int> as_extent(const Value& value);

Sum as_sum(Value value);

}  // namespace byparts::exact::source
