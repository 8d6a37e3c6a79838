#include "byparts/audit/plans.hpp"

#include "byparts/core/fields.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/polynomial.hpp"

namespace byparts::audit {
namespace {

using Offers = std::vector<Offer<Candidate>>;
using Choices = std::vector<Choice>;

constexpr std::size_t most_choices = 8;

const Array& array_of(const Offer<Candidate>& offer) { return *offer.thing->piece->array; }

const Choice none{[](Draft& /*draft*/) {}};

/// A choice for each offer that `read` makes something of, but one for the same numbers.
template <class Read, class Apply>
Choices choices_from(const Offers& near, const Read& read, const Apply& apply) {
    Choices choices;
    std::set<std::vector<double>> seen;
    for (const Offer<Candidate>& offer : near) {
        std::vector<double> values;
        for (const Entry& entry : read(offer)) values.push_back(entry.x);
        if (!values.empty() && choices.size() < most_choices && seen.insert(values).second)
            choices.push_back({[=](Draft& draft) { apply(draft, offer); }, offer.piece});
    }
    return choices;
}

/// Those on a grid come first, since they have a right end to check.
Choices norms(Offers near, Field field) {
    std::stable_partition(near.begin(), near.end(),
                          [](const auto& offer) { return array_of(offer).size() > widest; });
    return choices_from(
        near, [](const auto& offer) { return diagonal_of(array_of(offer)); },
        [field](Draft& draft, const auto& offer) {
            exact::array_at<Row>(draft, field) = diagonal_of(array_of(offer), draft.right);
            if (field == Field::norm) draft.norm_piece = offer.piece;
        });
}

template <class Store>
Choices boundary_stencils(const Offers& near, int k, const Store& store) {
    const auto read = [k](const auto& offer) {
        const Array& array = array_of(offer);
        const bool holds_several =
            !array.is_list() && array.rows <= 3 && array.columns <= widest && is_settled(array);
        for (const Row& list : holds_several ? dense(array) : Rows{offer.thing->list}) {
            if (Row stencil = one_sided(list, k, offer.thing->noise); !stencil.empty()) return stencil;
        }
        return Row();
    };
    return choices_from(near, read, [=](Draft& draft, const auto& offer) { store(draft, read(offer)); });
}

Choices joined(Choices first, const Choices& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Choice assumed_stencil(const exact::RationalVector& stencil, int order) {
    return {[=](Draft& draft) {
        draft.interior = plain_row(stencil);
        draft.how[Field::interior] = "the usual one of order " + std::to_string(order);
    }};
}

/// The rows of an array on a grid, whose middle gives the scale and, for `Field::rows`, the stencil; or those
/// of a block.
Choice rows_from(const Offer<Candidate>& offer, Field field, int sign = 1) {
    return {[=](Draft& draft) {
                const int m = exact::describe(draft.kind).derivative;
                const Corner corner = corner_of(array_of(offer), draft.right, m % 2 == 0 ? 1 : -1);
                const Row model = corner_of(array_of(offer)).stencil;
                const Rational scale = model.empty() || m == 0 ? sign : scale_for(model, m, draft.noise);
                if (field == Field::rows && !model.empty()) draft.interior = times(corner.stencil, scale);
                set_rows(draft, field, corner, scale);
            },
            offer.piece};
}

/// From the energy matrix, M, R or N, to the operator. An entry that gains a term is no longer one written
/// number.
void add_boundary_terms(Draft& draft) {
    const int m = exact::describe(draft.kind).derivative;
    const Rows d = m == 2 ? Rows{draft.boundary_derivative} : draft.boundary_derivatives;
    const int count = std::max({length(draft.rows), draft.norm_size(), m == 2 ? 0 : length(d[0])});
    while (length(draft.rows) < count) draft.rows.push_back(row_of(draft, false, length(draft.rows)));
    const auto add = [&](int i, const Row& row, const Rational& factor) {
        draft.rows[i].resize(std::max(draft.rows[i].size(), row.size()));
        for (int j = 0; j < length(row) && factor != 0; ++j) {
            Entry& entry = draft.rows[i][j] = draft.rows[i][j].plus(factor * row[j].value());
            entry.number.sources[1] = std::max(entry.number.sources[1], entry.number.site);
        }
    };
    add(0, d.back(), -1);
    for (int i = 0; m > 2 && i < length(d[0]); ++i) add(i, d[m - 3], d[0][i].value() / (m == 3 ? 2 : 1));
    for (int i = 0; i < draft.norm_size(); ++i)
        draft.rows[i] = times(draft.rows[i], 1 / draft.diagonal_norm[i].value());
    draft.how[Field::rows] = "they are the energy matrix, to which the boundary terms were added";
}

/// The lowest moment that is not 0, even if one entry is wrong.
int derivative_of(const Row& stencil) {
    int m = 0;
    while (m < 5 && std::abs(central_moment(stencil, m)) < 0.2) ++m;
    return m;
}

/// The first two rows of an energy matrix agree in size where they cross.
bool is_bare(const Corner& corner) {
    return corner.rows.size() > 1 &&
           is_near(std::abs(x_at(corner.rows[0], 1)), std::abs(x_at(corner.rows[1], 0)), 1e-6);
}

Plan higher_derivative(Kind kind, const Offer<Candidate>& rows, const Corner& corner, const Offers& near) {
    const int m = exact::describe(kind).derivative;
    Plan plan{kind};
    if (corner.stencil.empty()) {
        const auto written = [m](const Offer<Candidate>& offer) {
            const Row& list = offer.thing->list;
            const bool fits = list.size() % 2 == 1 && length(list) > m && derivative_of(list) == m;
            return fits ? times(list, scale_for(list, m, offer.thing->noise)) : Row();
        };
        Choices& stencils = plan.parts.emplace_back(choices_from(
            near, written, [=](Draft& draft, const auto& offer) { draft.interior = written(offer); }));
        for (int order = 2; order <= 10; order += 2)
            stencils.push_back(assumed_stencil(
                exact::lagrange_weights(exact::unit_points(-order / 2 - 1, order + 3), m), order));
    }
    plan.parts.push_back({rows_from(rows, Field::rows)});
    plan.parts.push_back(norms(near, Field::norm));
    for (int k = 1; k < m; ++k) {
        plan.parts.push_back(boundary_stencils(near, k, [m](Draft& draft, Row row) {
            (m == 2 ? draft.boundary_derivative : draft.boundary_derivatives.emplace_back()) = std::move(row);
        }));
    }
    plan.parts.push_back(is_bare(corner) ? Choices{{add_boundary_terms}, none}
                                         : Choices{none, {add_boundary_terms}});
    return plan;
}

exact::RationalVector staggered_stencil(int order) {
    return exact::lagrange_weights(exact::unit_points(exact::fraction(1 - order, 2), order), 1);
}

/// How many rows are exact on constants and on the square of the distance from their node.
int accurate_rows(const Corner& corner, const std::vector<double>& stencil, bool centres, double noise) {
    int count = 0;
    for (int i = 0; i < length(corner.rows); ++i) {
        const int first = i - length(stencil) / 2 + (centres ? 0 : 1);
        std::array<double, 2> sums{};
        for (int j = 0; j < std::max(length(corner.rows[i]), first + length(stencil)); ++j) {
            const double entry = j < corner.columns ? x_at(corner.rows[i], j) : exact::at(stencil, j - first);
            sums[0] += entry;
            sums[1] += entry * std::pow((centres ? j + 0.5 : std::max(j - 0.5, 0.0)) - i, 2);
        }
        count += std::abs(sums[0]) + std::abs(sums[1]) < 100 * noise && size_of(corner.rows[i]) > 0 ? 1 : 0;
    }
    return count;
}

/// The sorts of dual grid and the stencils with which the rows could go from it to the nodes.
Choices staggered_grids(const Array& array, const Corner& corner, double noise) {
    static const std::vector<exact::RationalVector> usual{staggered_stencil(2),  staggered_stencil(4),
                                                          staggered_stencil(6),  staggered_stencil(8),
                                                          staggered_stencil(10), staggered_stencil(12)};
    const auto on_grid = [](bool centres, const Choice& stencil) {
        return Choice{[=](Draft& draft) {
            if (centres) draft.dual_nodes = plain_row({exact::fraction(1, 2)});
            stencil.apply(draft);
        }};
    };
    if (!corner.stencil.empty()) {
        const bool fits = std::abs(array.rows - array.columns) == 1 && corner.stencil.size() % 2 == 0;
        return fits ? Choices{on_grid(array.columns < array.rows, none)} : Choices();
    }
    Choices best;
    int most = std::max(length(corner.rows) / 2, 1);
    for (const bool centres : {false, true}) {
        for (const exact::RationalVector& stencil : usual) {
            std::vector<double> near(stencil.size());
            std::transform(stencil.begin(), stencil.end(), near.begin(),
                           [](const Rational& x) { return exact::to_double(x); });
            const int count = accurate_rows(corner, near, centres, noise);
            if (count > most) best.clear();
            if (count > most || (count == most && !best.empty()))
                best.push_back(on_grid(centres, assumed_stencil(stencil, length(stencil))));
            most = std::max(most, count);
        }
    }
    return best;
}

/// The other operator of a pair is a matrix of the same sort.
Choices partners(const Offer<Candidate>& rows, const Offers& near) {
    const Array& own = array_of(rows);
    Choices choices;
    for (const Offer<Candidate>& offer : near) {
        const Array& other = array_of(offer);
        const bool fits = is_on_grid(own) ? other.rows == own.columns && other.columns == own.rows
                                          : !other.is_list() && !is_on_grid(other);
        if (fits && choices.size() < most_choices && !corner_of(other).rows.empty())
            choices.push_back(rows_from(offer, Field::dual_rows));
    }
    return choices;
}

void solve_for_dual_boundary(Draft& draft) {
    if (draft.diagonal_norm.empty() || draft.dual_diagonal_norm.empty()) return;
    const exact::TableFields<Rational> fields(values_of(draft));
    const auto defect = fields.product(Field::rows) + transpose(fields.product(Field::dual_rows));
    for (int j = 0; j < defect.end(0); ++j)
        draft.dual_boundary.push_back(solved_entry(
            std::abs(exact::to_double(defect(0, j))) < draft.noise ? 0 : Rational(-defect(0, j))));
    draft.dual_boundary = trimmed(draft.dual_boundary);
}

Plan staggered(const Choices& grids, const Offer<Candidate>& rows, const Corner& corner, const Offers& near) {
    const Choice as_product{[](Draft& draft) { draft.form = Form::product; }};
    const bool has_slope = std::abs(moment(corner.rows[0], 0, 1)) > 0.8;
    const Choice solved{[](Draft& draft) {
        if (draft.form == Form::derivative &&
            (draft.diagonal_norm.empty() || draft.dual_diagonal_norm.empty()))
            solve_for_norms(draft);
    }};
    return {Kind::staggered,
            {grids,
             has_slope ? Choices{none, as_product} : Choices{as_product, none},
             {rows_from(rows, Field::rows)},
             partners(rows, near),
             joined(norms(near, Field::norm), {none}),
             joined(norms(near, Field::dual_norm), {none}),
             {solved},
             joined(joined({none},
                           boundary_stencils(
                               near, 0, [](Draft& draft, Row row) { draft.dual_boundary = std::move(row); })),
                    {{solve_for_dual_boundary}})}};
}

Plan interpolation(const Offer<Candidate>& rows, const Corner& corner, const Offers& near) {
    const auto restriction = [](const Offer<Candidate>& offer) {
        const Row& list = offer.thing->list;
        return list.size() % 2 == 1 && list.size() > 1 && list.front().x == list.back().x &&
                       std::abs(moment(list, 0, 0) - 1) < 0.1
                   ? list
                   : Row();
    };
    const Choices stencils =
        corner.stencil.empty()
            ? choices_from(near, restriction,
                           [=](Draft& draft, const auto& offer) { draft.interior = restriction(offer); })
            : Choices{none};
    const Choice solved{[](Draft& draft) {
        if (draft.diagonal_norm.empty()) solve_for_norms(draft);
    }};
    return {
        Kind::interpolation,
        {stencils,
         {rows_from(rows, Field::rows)},
         corner.stencil.empty() ? joined({none}, partners(rows, near)) : joined(partners(rows, near), {none}),
         joined(norms(near, Field::norm), {none}),
         joined({none}, norms(near, Field::dual_norm)),
         {solved}}};
}

/// Of the rows of a block, if it is the third or fourth; else 0.
int high_derivative_of(const Corner& corner, double noise) {
    const Row& first = corner.rows[0];
    if (is_bare(corner) && is_difference(first, noise)) {
        if (first[0].x == 0) return 3;
        if (std::abs(moment(first, 0, 1)) < 100 * noise) return 4;
    }
    Tally blind_to_squares;
    Tally exact_on_cubes;
    for (int i = 0; i < length(corner.rows); ++i) {
        const Row& row = corner.rows[i];
        blind_to_squares.count(is_difference(row, noise) &&
                               std::abs(moment(row, i, 1)) + std::abs(moment(row, i, 2)) < 100 * noise);
        exact_on_cubes.count(is_near(std::abs(moment(row, i, 3)), 1, 100 * noise));
    }
    return blind_to_squares.share() <= 0.4 ? 0 : exact_on_cubes.share() > 0.5 ? 3 : 4;
}

}  // namespace

std::vector<Plan> plans_for(const Offer<Candidate>& rows, const std::function<Offers()>& near) {
    const Array& array = array_of(rows);
    const Corner corner = array.is_list() ? Corner() : corner_of(array);
    const double noise = rows.thing->noise;
    if (corner.rows.empty() || nonzeros(corner.rows[0]) < 2) return {};
    if (!rows.thing->piece->responses.empty())
        return {higher_derivative(Kind::second_derivative, rows, corner, near())};
    std::vector<Plan> plans;
    Tally means;
    for (const Row& row : corner.rows) means.count(is_near(moment(row, 0, 0), 1, 10 * noise));
    if (means.share() >= 0.5 && array.columns >= 2 * array.rows - 1)
        plans.push_back(interpolation(rows, corner, near()));
    if (const Choices grids = staggered_grids(array, corner, noise); !grids.empty())
        plans.push_back(staggered(grids, rows, corner, near()));
    const int m = corner.stencil.empty()        ? high_derivative_of(corner, noise)
                  : array.rows == array.columns ? derivative_of(corner.stencil)
                                                : 0;
    if (m == 3 || m == 4)
        plans.push_back(higher_derivative(m == 3 ? Kind::third_derivative : Kind::fourth_derivative, rows,
                                          corner, near()));
    return plans;
}

}  // namespace byparts::audit
