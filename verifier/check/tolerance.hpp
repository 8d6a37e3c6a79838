// What "within the tolerance" means. It applies to the numbers as they were written.
#pragma once

#include <set>

#include "byparts/core/document.hpp"

namespace byparts::exact {

/// The decimal with the most significant digits; of several, the one whose last digit is worth most.
std::optional<Precision> longest_decimal(const Document& document);

/// The table with every entry written out that could be non-zero in an exact table of its shape.
Table padded(const Table& table);

class Tolerance {
  public:
    /// `size` for every entry. Without one it is 1e-9; but for decimals, one unit in the last place of the
    /// longest if that is more, and at most 1e-4.
    Tolerance(const Document& document, const std::optional<Rational>& size);

    [[nodiscard]] const Document& document() const { return *document_; }

    /// For decimals, and for the other entries.
    [[nodiscard]] const Rational& size() const { return for_decimals_; }
    [[nodiscard]] const Rational& least_size() const { return for_others_; }

    [[nodiscard]] Tolerance at_most(const Rational& size) const;

    /// The same, but these entries are only estimates: they may move further, and count in no distance.
    [[nodiscard]] Tolerance sparing(std::set<Place> estimates) const;
    [[nodiscard]] bool spares(const Place& place) const { return estimates_.contains(place); }

    /// The same, but these fields may not change at all.
    [[nodiscard]] Tolerance holding(std::set<Field> fields) const;
    [[nodiscard]] bool holds(const Place& place) const { return held_.contains(place.field); }

    /// No table within the tolerance of `table` moves this entry further.
    [[nodiscard]] Rational radius(const Table& table, const Place& place) const;

    struct Distance {
        Rational largest;  ///< The largest change of a written number.
        bool within = true;
    };
    [[nodiscard]] Distance distance(const Table& from, const Table& to) const;

  private:
    [[nodiscard]] const Spelling& spelling(const Place& place) const;
    [[nodiscard]] const Rational& size_at(const Table& table, const Place& place) const;
    [[nodiscard]] bool is_inverted(const Place& place) const;

    const Document* document_;
    Rational for_decimals_;
    Rational for_others_;
    std::set<Place> estimates_;
    std::set<Field> held_;
};

}  // namespace byparts::exact
