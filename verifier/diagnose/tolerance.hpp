#pragma once

#include <set>

#include "byparts/io/table_file.hpp"
#include "byparts/verifier/check/neighbourhood.hpp"

namespace byparts::exact {

/// The decimal with the most significant digits; of several, the one whose last digit is worth most.
std::optional<Precision> longest_decimal(const Document& document);

/// 1e-9, or one unit in the last place of the longest decimal if that is more, but at most 1e-4.
Rational default_tolerance(const Document& document);

/// The table with every entry written out that could be non-zero in an exact table of its shape.
Table padded(const Table& table);

/// The opposite: without trailing zeros that `original` does not have, and with its labels.
Table unpadded(Table table, const Table& original);

/// What "within the tolerance" means for one document: in the terms in which it was written.
class Tolerance {
  public:
    Tolerance(const Document& document, Rational size) : document_(&document), size_(std::move(size)) {}

    [[nodiscard]] const Document& document() const { return *document_; }
    [[nodiscard]] const Rational& size() const { return size_; }

    /// The same, but these entries are only estimates: they may move further, and count in no distance.
    [[nodiscard]] Tolerance sparing(std::set<Place> estimates) const;
    [[nodiscard]] bool spares(const Place& place) const { return estimates_.contains(place); }

    /// No table within the tolerance moves this entry further.
    [[nodiscard]] Rational radius(const Place& place) const;
    [[nodiscard]] Neighbourhood around(const Table& table) const;

    /// The largest change of a written number between two padded tables.
    [[nodiscard]] Rational distance(const Table& from, const Table& to) const;

  private:
    const Document* document_;
    Rational size_;
    std::set<Place> estimates_;
};

}  // namespace byparts::exact
