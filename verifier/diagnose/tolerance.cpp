#include "byparts/verifier/diagnose/tolerance.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::exact {
namespace {

const int unbounded = 1'000'000;

/// If each entry of H^-1 moves by at most eps, entry (i, j) of H moves by at most
/// eps r_i r_j / (1 - eps sum r), with r the absolute row sums of H (a Neumann series).
Rational radius_through_inverse(const Table& table, const Place& place, const Rational& eps) {
    const auto row_size = [&](int i) {
        Rational size = abs(at(table.diagonal_norm, i));
        for (const Rational& value : at(table.full_norm, i)) size += abs(value);
        return size;
    };
    Rational total = place.column < 0 ? row_size(place.row) : 0;
    for (int i = 0; i < length(table.full_norm); ++i) total += row_size(i);
    if (2 * eps * total >= 1) return unbounded;
    const Rational bound =
        eps * row_size(place.row) * row_size(place.column < 0 ? place.row : place.column) / (1 - eps * total);
    return bound == 0 ? bound : simplest_between(bound, bound * fraction(1001, 1000));
}

std::optional<Table> with_inverse_norm(Table table) {
    for (Rational& weight : table.diagonal_norm) {
        if (weight == 0) return std::nullopt;
        weight = 1 / weight;
    }
    const auto inverted = inverse(table.full_norm);
    if (!inverted) return std::nullopt;
    table.full_norm = *inverted;
    return table;
}

}  // namespace

std::optional<Precision> longest_decimal(const Document& document) {
    std::optional<Precision> longest;
    for (const auto& [place, spelling] : document.spellings) {
        const auto& next = spelling.precision;
        if (next && (!longest ||
                     std::pair(next->digits, -next->places) > std::pair(longest->digits, -longest->places)))
            longest = next;
    }
    return longest;
}

Rational default_tolerance(const Document& document) {
    const auto longest = longest_decimal(document);
    return power(10, -std::clamp(longest ? longest->places : 9, 4, 9));
}

Table padded(const Table& table) {
    Table result = table;
    if (!is_operator(table.kind)) return result;
    const int width = table.width();
    const int s = table.half_stencil();
    const int longest = std::max(
        {column_count(table.rows), column_count(table.minus_rows), length(table.boundary_derivative)});
    const auto pad = [&](RationalMatrix& rows, const RationalVector& stencil) {
        while (length(rows) < width) rows.push_back(half_line_row({}, stencil, length(rows)));
        for (int i = 0; i < width; ++i) {
            // H^-1 spreads each column of Q over the rows of a full norm.
            const bool spread = table.form == Form::derivative && i < length(table.full_norm);
            int size = std::max({length(rows[i]), width, (spread ? length(table.full_norm) : i + 1) + s});
            if (table.kind == Kind::second_derivative && (i == 0 || spread)) size = std::max(size, longest);
            rows[i].resize(size);
        }
    };
    pad(result.rows, table.interior);
    if (!table.minus_rows.empty()) pad(result.minus_rows, opposite_stencil(table.interior));
    if (table.kind == Kind::second_derivative) result.boundary_derivative.resize(result.rows[0].size());
    return result;
}

Table unpadded(Table table, const Table& original) {
    const auto trim = [](RationalVector& row, const RationalVector& written) {
        row.resize(std::max(reach(row), length(written)));
    };
    for (int i = 0; i < length(table.rows); ++i) trim(table.rows[i], at(original.rows, i));
    for (int i = 0; i < length(table.minus_rows); ++i) trim(table.minus_rows[i], at(original.minus_rows, i));
    trim(table.boundary_derivative, original.boundary_derivative);
    table.name = original.name;
    table.source = original.source;
    return table;
}

Tolerance Tolerance::sparing(std::set<Place> estimates) const {
    Tolerance result = *this;
    result.estimates_ = std::move(estimates);
    return result;
}

Rational Tolerance::radius(const Place& place) const {
    if (spares(place)) return 100 * size_;
    if (place.field == Field::norm && document_->inverse_norm)
        return radius_through_inverse(document_->table, place, size_);
    const auto spelling = document_->spellings.find(place);
    return spelling == document_->spellings.end() ? size_ : spelling->second.summands * size_;
}

Neighbourhood Tolerance::around(const Table& table) const {
    return {table, [this](const Place& place) { return radius(place); }};
}

Rational Tolerance::distance(const Table& from, const Table& to) const {
    std::optional<Table> inverse_from;
    std::optional<Table> inverse_to;
    if (document_->inverse_norm) {
        inverse_from = with_inverse_norm(from);
        inverse_to = with_inverse_norm(to);
        if (!inverse_from || !inverse_to) return unbounded;
    }
    const Table& a = inverse_from ? *inverse_from : from;
    const Table& b = inverse_to ? *inverse_to : to;
    Rational largest;
    for (const Table* table : {&a, &b}) {
        for (const Place& place : places(*table)) {
            if (spares(place)) continue;
            Rational change = value_at(a, place) - value_at(b, place);
            const auto spelling = document_->spellings.find(place);
            if (spelling != document_->spellings.end() && spelling->second.summands > 1) {
                // Row 0 of H D2 was written as M and S: this is the change of M.
                const Place part{Field::boundary_derivative, place.column};
                change += value_at(a, part) - value_at(b, part);
            }
            largest = std::max(largest, abs(change));
        }
    }
    return largest;
}

}  // namespace byparts::exact
