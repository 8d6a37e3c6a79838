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
    const Number origin = matrix.to()->point(i);
    std::vector<Number> result = on_powers(matrix, i, origin, count);
    const std::vector<Number> weighted = on_powers(weight, i, origin, count);
    for (int k = derivative; k < count; ++k)
        result[k] -= Number(fraction(factorial(k), factorial(k - derivative))) * weighted[k - derivative];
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
    require([h = table.norm()](Identities<Number>& list) {
        list.push_back({{"first node on the boundary", Field::nodes, 0}, h.to()->point(0)});
        for (int i = 0; i < h.corner(); ++i) {
            for (int j = i + 1; j < h.end(i); ++j)
                list.push_back({{"norm symmetry", Field::norm, i, j}, h(i, j) - h(j, i)});
        }
    });
    return definite_norm.emplace(table.norm());
}

template <class Number>
void Check<Number>::has_order(Field field, std::optional<int> derivative) {
    const bool left_out = table.is_left_out(field);
    const bool weighted = left_out || table.form() == Form::product;
    const HalfLine<Number> matrix = weighted ? table.product(field) : table.written(field);
    const auto multiple_of_identity = [&](int factor) {
        return closure<Number>(table.grid(), {}, {Number(factor)});
    };
    // All rows that are left out and do not yet repeat count as boundary rows, and `in_form` writes them so.
    has_order({field, matrix,
               derivative && weighted ? table.norm() : multiple_of_identity(derivative ? 1 : 0),
               derivative.value_or(0), left_out ? matrix.corner() : table.width()});
}

template <class Number>
void Check<Number>::has_order(Approximation<Number> approximation) {
    require([a = approximation, claimed = claim](Identities<Number>& list) {
        const int plain = a.first_plain_row();
        for (int i = plain; i < plain + a.matrix.period(); ++i)
            append_degrees(list, {"interior accuracy (Lemma 1)", Field::interior},
                           a.errors(i, claimed.order + a.derivative));
        for (int i = 0; i < plain; ++i) {
            const int order = i < a.boundary_rows ? claimed.boundary_order : claimed.order;
            append_degrees(list, {"accuracy", a.field, i}, a.errors(i, order + a.derivative));
        }
    });
    approximations.push_back(std::move(approximation));
}

template <class Number>
HalfLine<Number> Check<Number>::boundary_stencil(Field field, std::string_view law, int derivative,
                                                 int degree) {
    const Approximation<Number> a{field, table.first_row(table.list(field)), table.first_row({Number(1)}),
                                  derivative, 1};
    require([=](Identities<Number>& list) { append_degrees(list, {law, field}, a.errors(0, degree + 1)); });
    return a.matrix;
}

template <class Number>
void Check<Number>::vanishes(std::string_view law, const HalfLine<Number>& a) {
    require([law, a, half = length(table.list(Field::interior)) / 2,
             own_law = table.kind().mirrors_itself()](Identities<Number>& list) {
        for (int i = a.corner(); i < a.corner() + a.period(); ++i) {
            for (int j = a.first(i); j < a.end(i); ++j)
                list.push_back(
                    {{own_law ? "interior symmetry" : law, Field::interior, -1, half + j - i}, a(i, j)});
        }
        for (int i = 0; i < a.corner(); ++i) {
            for (int j = a.first(i); j < a.end(i); ++j) list.push_back({{law, Field::rows, i, j}, a(i, j)});
        }
    });
}

template <class Number>
void Check<Number>::symmetric(std::string_view law, const HalfLine<Number>& a) {
    vanishes(law, triangle(a, 1) - transpose(triangle(a, -1)));
}

template <class Number>
void Check<Number>::skew(std::string_view law, const HalfLine<Number>& a) {
    vanishes(law, triangle(a, 1) + transpose(triangle(a, -1)));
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
