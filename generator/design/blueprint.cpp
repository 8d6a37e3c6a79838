#include "byparts/generator/design/blueprint.hpp"

#include <numeric>

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {

std::vector<Affine> constants(const RationalVector& values) { return {values.begin(), values.end()}; }

std::vector<bool> spread_points(const RationalVector& points, int count) {
    std::vector<bool> chosen(points.size());
    RationalVector distances(points.size(), 1);
    for (int k = 0; k < std::min(count, length(points)); ++k) {
        const auto next = std::max_element(distances.begin(), distances.end()) - distances.begin();
        chosen[next] = true;
        for (int i = 0; i < length(points); ++i) distances[i] *= abs(points[i] - points[next]);
    }
    return chosen;
}

Blueprint::Blueprint(Kind kind, const Brief& brief, const RationalVector& interior)
    : table{.kind = kind,
            .form = Form::product,
            .nodes = constants(brief.nodes),
            .diagonal_norm = constants(brief.norm),
            .interior = constants(interior)},
      order_(brief.order),
      boundary_order_(brief.boundary_order) {
    if (brief.norm.empty()) table.diagonal_norm = unknown_norm(Field::norm, brief.width);
}

RationalVector Blueprint::points(Side side, int count) const {
    RationalVector x;
    for (const Affine& point : TableFields<Affine>(table).grid(side)->points(0, count))
        x.push_back(point.constant);
    return x;
}

Affine Blueprint::unknown(const Place& place, int rank) {
    Affine value;
    value.terms.emplace_back(length(unknowns_), 1);
    unknowns_.emplace_back(rank, place);
    return value;
}

std::vector<Affine> Blueprint::unknown_norm(Field field, int size) {
    const std::vector<bool> solved =
        spread_points(points(field == Field::norm ? Side::nodes : Side::dual, size), 2 * boundary_order_);
    std::vector<Affine> weights;
    for (int i = 0; i < size; ++i) weights.push_back(unknown({field, i, i}, solved[i] ? 5 : 6));
    return weights;
}

std::vector<Affine> Blueprint::unknown_stencil(Field field, int size, int derivative, int degree) {
    const RationalVector x = points(describe(table.kind).find(field)->from, size);
    const std::vector<bool> solved = spread_points(x, degree + 1);
    std::vector<Affine> stencil;
    for (int j = 0; j < size; ++j) stencil.push_back(unknown({field, j}, solved[j] ? 3 : 4));
    for (int k = 0; k <= degree; ++k) {
        Affine error(k == derivative ? -1 : 0);
        for (int j = 0; j < size; ++j) error += Affine(power(x[j], k)) * stencil[j];
        require(error);
    }
    return stencil;
}

void Blueprint::unknown_corner(Field field, int rows, int columns, int degrees, int mirror) {
    const FieldDescription& about = *describe(table.kind).find(field);
    const std::vector<bool> solved_rows = spread_points(points(about.to, rows), degrees);
    const std::vector<bool> solved_columns = spread_points(points(about.from, columns), degrees);
    RowsOf<Affine> corner = TableFields<Affine>(table).written(field).rows(rows);
    for (int i = 0; i < rows; ++i) {
        corner[i].resize(std::max(length(corner[i]), columns));
        for (int j = 0; j < (mirror == 0 ? columns : mirror > 0 ? i + 1 : i); ++j) {
            corner[i][j] = unknown({field, i, j}, (solved_rows[i] ? 0 : 1) + (solved_columns[j] ? 0 : 1));
            if (mirror != 0 && j < i) corner[j][i] = Affine(mirror) * corner[i][j];
        }
        if (mirror < 0) corner[i][i] = Affine(fraction(i == 0 ? -1 : 0, 2));
    }
    array_at<RowsOf<Affine>>(table, field) = std::move(corner);
}

void Blueprint::require_accuracy(Field field, int derivative) {
    const TableFields<Affine> all(table);
    const FieldDescription& about = *all.kind().find(field);
    const HalfLine<Affine> q = all.product(field);
    const HalfLine<Affine> norm = all.norm(about.to);
    const int boundary_rows =
        all.is_left_out(field) ? std::max(q.corner(), all.width(field)) : all.width(field);
    const int rows =
        std::max({boundary_rows, q.to()->last_listed(), q.first_row_past(q.from()->last_listed())});
    const RationalVector to = points(about.to, rows);
    const RationalVector from = points(about.from, std::max(q.end(rows), column_count(q.rows(rows))));
    for (int i = 0; i < rows; ++i) {
        std::vector<Affine> terms = q.values(i);
        for (int k = 0; k < (i < boundary_rows ? boundary_order_ : order_) + derivative; ++k) {
            Affine error = k == derivative ? Affine(Rational(-factorial(k))) * norm(i, i) : Affine();
            for (int j = 0; j < length(terms); ++j) {
                error += terms[j];
                terms[j] = Affine(from[q.first(i) + j] - to[i]) * terms[j];
            }
            require(error);
        }
    }
}

std::optional<AffineFamily> Blueprint::solve(const std::vector<Pin>& pins) const {
    std::vector<Equation> equations = equations_;
    const TableFields<Affine> all(table);
    for (const auto& [place, value] : pins) {
        const FieldDescription* about = all.kind().find(place.field);
        if (about == nullptr || all.rows(place.field).empty())
            fail("this table has no entry for the pin {}", to_string(Pin{place, value}));
        const Affine held =
            about->layout == FieldLayout::rows   ? all.product(place.field)(place.row, place.column)
            : about->layout == FieldLayout::norm ? all.norm(about->to)(place.row, place.column)
                                                 : at(all.rows(place.field).front(), place.row);
        equations.push_back({held.terms, value - held.constant});
    }
    std::vector<int> by_rank(unknowns_.size());
    std::iota(by_rank.begin(), by_rank.end(), 0);
    std::stable_sort(by_rank.begin(), by_rank.end(),
                     [&](int a, int b) { return unknowns_[a].first < unknowns_[b].first; });
    std::vector<int> position(by_rank.size());
    for (int k = 0; k < length(by_rank); ++k) position[by_rank[k]] = k;
    for (Equation& equation : equations) {
        for (auto& term : equation.terms) term.first = position[term.first];
        std::sort(equation.terms.begin(), equation.terms.end(),
                  [](const auto& a, const auto& b) { return a.first < b.first; });
    }
    // Equations in late unknowns alone come first, which keeps the elimination sparse.
    const auto lead = [](const Equation& e) {
        return e.terms.size() < 2 ? std::numeric_limits<int>::max() : e.terms.front().first;
    };
    std::stable_sort(equations.begin(), equations.end(),
                     [&](const Equation& a, const Equation& b) { return lead(a) > lead(b); });
    auto family = solve_linear(equations, length(by_rank));
    if (!family) return std::nullopt;
    const auto restore = [&](RationalVector& values) {
        RationalVector own;
        for (const int k : position) own.push_back(std::move(values[k]));
        values = std::move(own);
    };
    restore(family->origin);
    std::for_each(family->directions.begin(), family->directions.end(), restore);
    for (int& free : family->free) free = by_rank[free];
    return family;
}

Table Blueprint::exact_table(const RationalVector& values) const {
    Table result{{.kind = table.kind, .form = table.form}, "", "", order_, boundary_order_};
    for_each_entry(table, [&](const Place& place, const Affine& entry) {
        if (place.column < 0)
            return array_at<RationalVector>(result, place.field).push_back(entry.at(values));
        RationalMatrix& rows = array_at<RationalMatrix>(result, place.field);
        rows.resize(place.row + 1);
        rows.back().push_back(entry.at(values));
    });
    for (const FieldDescription& field : row_fields(result)) {
        for (RationalVector& row : array_at<RationalMatrix>(result, field.field))
            row.resize(std::max(reach(row), 1));
    }
    return result;
}

TableFields<double> Blueprint::fields(const std::vector<double>& values) const {
    return {table, [&](const Place& /*place*/, const Affine& entry) { return entry.at(values); }};
}

}  // namespace byparts::exact
