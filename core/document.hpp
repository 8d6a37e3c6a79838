// Public. A table as a user wrote it.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// How one entry was written.
struct Spelling {
    std::string text;
    std::string label;  ///< The user's name for it, such as q(2,1), where that is not the field and index.
    int line = 0;
    std::optional<Precision> precision;  ///< Of a decimal.
    int summands = 1;  ///< How many written numbers, each within the tolerance, were added to make the entry.
    bool negated = false;  ///< The table holds the negative of what was written.
    bool decimal = false;  ///< A decimal that has no precision, since it is whole: 0.000 or 1.000.
    /// The entry is what was written plus this other entry, times 1 or -1: a node is a gap plus the node
    /// before.
    std::optional<std::pair<Place, int>> offset;
};

/// Coefficients or a claim that a file holds, and that its table does not.
struct Unchecked {
    int line = 0;
    std::string name;
    std::string why;
};

/// One line, such as `line 7: "H" is overwritten`.
std::string to_string(const Unchecked& item);

/// What emitted code says about its table.
struct Statements {
    std::optional<int> least_nodes;
    std::optional<int> quadrature_order;
    std::optional<Rational> error_constant;
    std::optional<Rational> operator_norm;
};

struct Document {
    Table table;
    std::map<Place, Spelling> spellings;  ///< Entries that the notation implies have none.
    bool inverse_norm = false;         ///< H was written as its inverse, and the tolerance applies to that.
    std::vector<std::string> reading;  ///< How the input was read, and what in it was not used.
    std::vector<Unchecked> unchecked;  ///< A document that has any does not pass.
    Statements statements;
    /// Tables inside this one that claim more than it needs of them. They must pass by themselves.
    std::vector<Document> nested;
    std::map<Place, Spelling> right_spellings;  ///< Of the table's right end, if it has its own.
};

}  // namespace byparts::exact
