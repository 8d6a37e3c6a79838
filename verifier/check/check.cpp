#include "byparts/verifier/check/check.hpp"

#include "byparts/core/integers.hpp"

namespace byparts::exact {
namespace {

/// Row i of a on (x - origin)^k, for k < count.
template <class Number>
std::vector<Number> on_powers(const HalfLine<Number>& a, int i, const Number& origin, int count) {
    return power_sums(a.values(i), a.from()->points(a.first(i), a.end(i), origin), count);
}

template <class Number>
void append_degrees(Identities<Number>& list, Label label, std::vector<Number> residuals) {
    for (label.degree = 0; label.degree < length(residuals); ++label.degree)
        list.push_back({label, std::move(residuals[label.degree])});
}

}  // namespace

template <class Number>
int Approximation<Number>::first_plain_row() const {
    return std::max({boundary_rows, matrix.to()->last_listed(),
                     matrix.first_row_past(matrix.from()->last_listed()),
                     weight.first_row_past(weight.from()->last_listed())});
}

template <class Number>
std::vector<Number> Approximation<Number>::errors(int i, int count) const {
    if (count <= 0) return {};
    const Number origin = matrix.to()->point(i);
    std::vector<Number> result = on_powers(matrix, i, origin, count);
    const std::vector<Number> weighted = on_powers(weight, i, origin, count - std::min(derivative, 0));
    for (int k = std::max(derivative, 0); k < count; ++k) {
        const Rational factor = coefficient_power ? Rational(k * (k + *coefficient_power - 1))
                                                  : fraction(factorial(k), factorial(k - derivative));
        result[k] -= Number(factor) * weighted[k - derivative];
    }
    return result;
}

template <class Number>
Check<Number>::Check(TableFields<Number> fields, const Claim& claimed)
    : table(std::move(fields)), claim(claimed) {
#define BYPARTS_CONDITIONS(kind) {&describe(Kind::kind), &kind##_conditions},
    static const std::map<const KindDescription*, const Conditions*> all{BYPARTS_KINDS(BYPARTS_CONDITIONS)};
#undef BYPARTS_CONDITIONS
    if constexpr (std::is_same_v<Number, Rational>) {
        all.at(&table.kind())->exact(*this);
    } else {
        all.at(&table.kind())->enclosed(*this);
    }
}

template <class Number>
HalfLine<Number> Check<Number>::norm() {
    require([first = table.grid()->point(0)](Identities<Number>& list) {
        list.push_back({{"first node on the boundary", Field::nodes, 0}, first});
    });
    symmetric_and_definite(Field::norm, table.norm());
    return table.norm();
}

template <class Number>
void Check<Number>::dual_norm() {
    require([offset = table.exact_shift() - Number(table.shift())](Identities<Number>& list) {
        list.push_back({{"stencil lands on the second grid", Field::nodes}, offset});
    });
    symmetric_and_definite(Field::dual_norm, table.norm(Side::dual));
}

template <class Number>
void Check<Number>::symmetric_and_definite(Field field, const HalfLine<Number>& h) {
    require([=](Identities<Number>& list) {
        for (int i = 0; i < h.corner(); ++i) {
            for (int j = i + 1; j < h.end(i); ++j)
                list.push_back({{"norm symmetry", field, i, j}, h(i, j) - h(j, i)});
        }
    });
    definite_norms.emplace(field, h);
}

template <class Number>
Claim Check<Number>::claim_for(Field field) const {
    const auto own = [&](const std::map<Field, int>& orders, int usual) {
        return orders.contains(field) ? orders.at(field) : usual;
    };
    // A compatible derivative that claims nothing need only be a derivative.
    const Claim usual = field == Field::compatible_rows ? Claim{1, 1} : claim;
    return {own(table.further().orders, usual.order),
            own(table.further().boundary_orders, usual.boundary_order)};
}

template <class Number>
void Check<Number>::has_order(Field field, std::optional<int> derivative) {
    const Side side = table.kind().find(field)->to;
    const bool left_out = table.is_left_out(field);
    const bool weighted = left_out || table.form(field) == Form::product;
    const HalfLine<Number> matrix = weighted ? table.product(field) : table.written(field);
    const auto multiple_of_identity = [&](int factor) {
        return closure<Number>(table.grid(side), {}, {Number(factor)});
    };
    // All rows that are left out and do not yet repeat count as boundary rows, and `in_form` writes them so.
    has_order({field, matrix,
               derivative && weighted ? table.norm(side) : multiple_of_identity(derivative ? 1 : 0),
               derivative.value_or(0),
               left_out ? std::max(matrix.corner(), table.width(field)) : table.width(field)});
}

template <class Number>
void Check<Number>::has_order(Approximation<Number> approximation) {
    const Field stencil = table.kind().find(approximation.field)->stencil;
    require([a = approximation, claimed = claim_for(approximation.field), stencil](Identities<Number>& list) {
        const int plain = a.first_plain_row();
        const int power = a.coefficient_power.value_or(-1);
        for (int i = plain; i < plain + a.matrix.period(); ++i)
            append_degrees(list,
                           {.law = "interior accuracy (Lemma 1)",
                            .field = stencil,
                            .row = a.field == Field::dual_rows ? i : -1,
                            .part = power},
                           a.errors(i, claimed.order + a.derivative));
        for (int i = 0; i < plain; ++i) {
            const int order = i < a.boundary_rows ? claimed.boundary_order : claimed.order;
            append_degrees(list, {.law = "accuracy", .field = a.field, .row = i, .part = power},
                           a.errors(i, order + a.derivative));
        }
    });
    approximations.push_back(std::move(approximation));
}

template <class Number>
HalfLine<Number> Check<Number>::boundary_stencil(Field field, std::string_view law, int derivative,
                                                 int degree) {
    const int row = field == Field::boundary_derivatives ? derivative - 1 : -1;
    const Approximation<Number>& a = boundary_stencils.emplace_back(Approximation<Number>{
        field, table.first_row(table.rows(field)[std::max(row, 0)], table.kind().find(field)->from),
        table.first_row({Number(1)}), derivative, 1});
    require([=](Identities<Number>& list) {
        append_degrees(list, {law, field, row}, a.errors(0, degree + 1));
    });
    return a.matrix;
}

template <class Number>
void Check<Number>::vanishes(const Label& where, const HalfLine<Number>& a) {
    const Field stencil = table.kind().find(where.field)->stencil;
    require([where, a, stencil, half = (length(table.list(stencil)) - 1) / 2,
             law = table.kind().is_pair() ? where.law : "interior symmetry"](Identities<Number>& list) {
        for (int i = a.corner(); i < a.corner() + a.period(); ++i) {
            for (int j = a.first(i); j < a.end(i); ++j)
                list.push_back({{law, stencil, -1, half + j - i * a.from()->density}, a(i, j)});
        }
        Label label = where;
        for (label.row = 0; label.row < a.corner(); ++label.row) {
            for (label.column = a.first(label.row); label.column < a.end(label.row); ++label.column)
                list.push_back({label, a(label.row, label.column)});
        }
    });
}

template <class Number>
void Check<Number>::symmetric(const Label& where, const HalfLine<Number>& a) {
    vanishes(where, triangle(a, 1) - transpose(triangle(a, -1)));
}

template <class Number>
void Check<Number>::skew(const Label& where, const HalfLine<Number>& a) {
    vanishes(where, triangle(a, 1) + transpose(triangle(a, -1)));
}

template <class Number>
Identities<Number> Check<Number>::identities() const {
    Identities<Number> list;
    for (const auto& append : identities_) append(list);
    return list;
}

template struct Approximation<Rational>;
template struct Approximation<Enclosure>;
template class Check<Rational>;
template class Check<Enclosure>;

}  // namespace byparts::exact
