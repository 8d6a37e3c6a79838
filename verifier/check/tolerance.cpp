#include "byparts/verifier/check/tolerance.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/fields.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

const int unbounded = 1'000'000;

/// If each entry of H^-1 moves by at most eps, entry (i, j) of H moves by at most eps r_i r_j / (1 - eps sum
/// r), with r the absolute row sums of H (a Neumann series).
Rational radius_through_inverse(const Table& table, const Place& place, const Rational& eps) {
    RationalVector sizes{abs(entry(table, place))};
    if (place.column >= 0) sizes = RationalVector(table.full_norm.size());
    for (int i = 0; i < length(table.full_norm); ++i) {
        for (const Rational& value : table.full_norm[i]) sizes[i] += abs(value);
    }
    if (2 * eps * sum(sizes) >= 1) return unbounded;
    const Rational pair = place.column < 0 ? sizes[0] * sizes[0] : sizes[place.row] * sizes[place.column];
    const Rational bound = eps * pair / (1 - eps * sum(sizes));
    return bound == 0 ? bound : simplest_between(bound, bound * fraction(1001, 1000));
}

std::optional<Table> with_inverse_norm(Table table) {
    for (Rational& weight : table.weights.empty() ? table.diagonal_norm : table.weights) {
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

Table padded(const Table& table) {
    Table result = table;
    const TableFields<Rational> fields(table);
    const KindDescription& kind = fields.kind();
    for (const FieldDescription& field : row_fields(table)) {
        if (fields.is_left_out(field.field)) continue;
        const int width = fields.width(field.field);
        RationalMatrix& rows = array_at<RationalMatrix>(result, field.field) =
            fields.written(field.field).rows(width);
        const int full = fields.norm(field.to).values(0).size() > 1 ? fields.norm(field.to).corner() : 0;
        // A stencil at the boundary enters the first row of H D, which may so be as long as any.
        int longest = 0;
        for (const Field stencil :
             {Field::boundary_derivative, Field::boundary_derivatives, Field::dual_boundary}) {
            if (field.field == Field::rows && !rows_of(table, stencil).empty())
                longest = std::max(column_count(fields.rows(stencil)), column_count(table.rows));
        }
        const int paired = fields.is_left_out(field.partner) && kind.dual != DualGrid::none
                               ? 0
                               : fields.width(field.partner);
        for (int i = 0; i < width; ++i) {
            // H^-1 spreads each column of Q over the rows of a full norm.
            const bool spread = table.form_of(field.field) == Form::derivative && i < full;
            const int reached = fields.stencil_row(field.field, spread ? full - 1 : i).end();
            rows[i].resize(std::max({length(rows[i]), paired, reached, i == 0 || spread ? longest : 0}));
        }
    }
    if (!result.rows.empty()) {
        for (RationalVector* stencil : {&result.boundary_derivative, &result.dual_boundary}) {
            if (!stencil->empty()) stencil->resize(result.rows[0].size());
        }
        for (RationalVector& stencil : result.boundary_derivatives) stencil.resize(result.rows[0].size());
    }
    for (int k = 0; k < length(result.blocks); ++k) {
        const int size = std::max(shell_size(length(result.blocks[k])), k + table.half_stencil() + 1);
        result.blocks[k].resize(std::size_t{1} * size * size);
    }
    return result;
}

Tolerance::Tolerance(const Document& document, const std::optional<Rational>& size)
    : document_(&document), for_others_(size.value_or(power(10, -9))) {
    if (for_others_ < 0) fail("the tolerance cannot be negative");
    const auto longest = longest_decimal(document);
    for_decimals_ = size || !longest ? for_others_ : power(10, -std::clamp(longest->places, 4, 9));
}

Tolerance Tolerance::at_most(const Rational& size) const {
    Tolerance result = *this;
    result.for_decimals_ = std::min(for_decimals_, size);
    result.for_others_ = std::min(for_others_, size);
    return result;
}

Tolerance Tolerance::sparing(std::set<Place> estimates) const {
    Tolerance result = *this;
    result.estimates_ = std::move(estimates);
    return result;
}

Tolerance Tolerance::holding(std::set<Field> fields) const {
    Tolerance result = *this;
    result.held_ = std::move(fields);
    return result;
}

const Spelling& Tolerance::spelling(const Place& place) const {
    static const Spelling unwritten;
    const auto found = document_->spellings.find(place);
    return found == document_->spellings.end() ? unwritten : found->second;
}

/// An entry that the notation implies, such as the mirror of a written one, must be free to follow that. The
/// identities tie the two together, so it gains nothing by it.
const Rational& Tolerance::size_at(const Table& table, const Place& place) const {
    static const Rational none;
    if (holds(place)) return none;
    const bool implied = !document_->spellings.contains(place) && value_at(table, place) != 0;
    return implied || spelling(place).precision || spelling(place).decimal ? for_decimals_ : for_others_;
}

bool Tolerance::is_inverted(const Place& place) const {
    return document_->inverse_norm && (place.field == Field::norm || place.field == Field::weights);
}

Rational Tolerance::radius(const Table& table, const Place& place) const {
    if (spares(place)) return 100 * for_decimals_;
    if (is_inverted(place))
        return radius_through_inverse(document_->table, place,
                                      place.column < 0 ? size_at(table, place) : for_decimals_);
    const Spelling& written = spelling(place);
    return written.summands * size_at(table, place) +
           (written.offset ? radius(table, written.offset->first) : 0);
}

Tolerance::Distance Tolerance::distance(const Table& from, const Table& to) const {
    const std::optional<Table> inverse_from =
        document_->inverse_norm ? with_inverse_norm(from) : std::nullopt;
    const std::optional<Table> inverse_to = document_->inverse_norm ? with_inverse_norm(to) : std::nullopt;
    if (document_->inverse_norm && !(inverse_from && inverse_to)) return {unbounded, false};
    const Table& a = inverse_from ? *inverse_from : from;
    const Table& b = inverse_to ? *inverse_to : to;
    const auto change_at = [&](const Place& place) { return value_at(a, place) - value_at(b, place); };
    Distance distance;
    std::vector<Place> all = places(a);
    if (const std::vector<Place> others = places(b); others != all)
        all.insert(all.end(), others.begin(), others.end());
    for (const Place& place : all) {
        if (spares(place)) continue;
        const Spelling& written = spelling(place);
        Rational change = change_at(place);
        if (written.offset) change -= written.offset->second * change_at(written.offset->first);
        change = abs(change) / written.summands;
        distance = {std::max(distance.largest, change), distance.within && change <= size_at(a, place)};
    }
    return distance;
}

}  // namespace byparts::exact
