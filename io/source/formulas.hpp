// Rows that are written as sums over a field, such as du(2) = (u(3) - u(1)) / (2 h), gathered into matrices.
#pragma once

#include "byparts/io/source/harvest.hpp"

namespace byparts::exact::source {

/// A branch's condition that a free name has some value.
struct Guard {
    std::string subject;
    std::string value;
    std::optional<Subscript> position;  ///< The value, if it could be a subscript.
};

class Formulas {
  public:
    /// Notes the differences within a sum that is assigned to `target`.
    void add(const Sum& sum, const std::string& target, const std::vector<Subscript>& target_subscripts,
             const std::vector<Guard>& guards, int position);

    /// Each operator as a matrix on a grid; a stencil alone, or a quadrature, as a list.
    [[nodiscard]] std::vector<Piece> pieces(int scope) const;

  private:
    using Terms = std::map<Monomial, int>;

    /// Entries at whole steps from a base: 0, a free size, or the counter of a loop.
    struct Row {
        std::string target;
        Monomial field = 0;  ///< Tells apart the fields, their components and the directions.
        Terms base;
        std::map<int, Number> entries;
        bool moving = false;
        std::optional<int> own_step;  ///< Where the target is.
        std::vector<Guard> guards;
        int position = 0;
    };

    void add_row(const std::vector<const Term*>& terms, Row row,
                 const std::vector<Subscript>& target_subscripts);

    std::vector<Row> rows_;
};

}  // namespace byparts::exact::source
