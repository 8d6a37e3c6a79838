#include "byparts/generator/operators/closure_system.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::exact {

Rational AffineForm::linear_part(const RationalVector& unknowns) const {
    Rational total;
    for (const auto& [unknown, coefficient] : terms) {
        if (!unknowns[unknown].is_zero()) total += coefficient * unknowns[unknown];
    }
    return total;
}

ClosureSystem::ClosureSystem(Posed posed, int width)
    : posed_(std::move(posed)),
      width_(width),
      stencil_(central_stencil(posed_.order())),
      nodes_(posed_.blank.first_nodes(width + posed_.order() / 2)) {
    for (const auto& [place, value] : posed_.problem.pins) {
        if (const auto fixed = known(place)) {
            pins_clash_ = pins_clash_ || *fixed != value;
            continue;
        }
        pinned_[{place.field, place.column, place.row}] = place.field == Field::rows ? -value : value;
        pinned_[place] = value;
    }
    for (const Field field : {Field::rows, Field::norm}) {
        for (int offset = 0; offset < width; ++offset) {
            for (int i = 0; i + offset < width; ++i) {
                const Place place{field, i, i + offset};
                if (known(place)) continue;
                index_[place] = length(unknowns_);
                unknowns_.push_back(place);
            }
        }
    }
}

std::optional<Rational> ClosureSystem::known(const Place& place) const {
    if (const auto pin = pinned_.find(place); pin != pinned_.end()) return pin->second;
    const auto [near, far] = std::minmax(place.row, place.column);
    if (place.field == Field::rows) {
        if (far >= width_) return at(stencil_, place.column - place.row + posed_.order() / 2);
        if (near == far) return far == 0 ? fraction(-1, 2) : 0;
    } else if (near == far) {
        if (far >= width_) return 1;
    } else if (far >= width_ ||
               posed_.problem.shape < (near == 0 ? NormShape::full : NormShape::restricted_full)) {
        return 0;
    }
    return std::nullopt;
}

void ClosureSystem::add_entry(AffineForm& form, const Place& place, const Rational& factor) const {
    if (factor == 0) return;
    if (const auto value = known(place)) {
        form.constant += factor * *value;
        return;
    }
    const auto [near, far] = std::minmax(place.row, place.column);
    form.terms.emplace_back(index_.at({place.field, near, far}),
                            place.field == Field::rows && place.row == far ? -factor : factor);
}

AffineForm ClosureSystem::entry_form(const Place& place) const {
    AffineForm form;
    add_entry(form, place, 1);
    return form;
}

AffineForm ClosureSystem::row_form(int i, const Rational& centre, int degree) const {
    AffineForm form;
    for (int j = 0; j < length(nodes_); ++j) {
        add_entry(form, {Field::rows, i, j}, power(nodes_[j] - centre, degree));
        if (degree > 0) add_entry(form, {Field::norm, i, j}, -degree * power(nodes_[j] - centre, degree - 1));
    }
    return form;
}

AffineForm ClosureSystem::error_form(int row, int degree) const {
    AffineForm form = row_form(row, nodes_[row], degree);
    const Rational scale = fraction(1, factorial(degree));
    form.constant *= scale;
    for (auto& term : form.terms) term.second *= scale;
    return form;
}

std::optional<AffineFamily> ClosureSystem::solve() const {
    if (pins_clash_) return std::nullopt;
    std::vector<Equation> equations;
    for (int i = 0; i < width_; ++i) {
        for (int k = 0; k <= posed_.boundary_order(); ++k) {
            AffineForm form = row_form(i, nodes_[i], k);
            equations.push_back({std::move(form.terms), -form.constant});
        }
    }
    return solve_linear(equations, length(unknowns_));
}

Table ClosureSystem::table(const RationalVector& values) const {
    const auto value = [&](Field field, int i, int j) {
        const AffineForm form = entry_form({field, i, j});
        return form.constant + form.linear_part(values);
    };
    Table result = posed_.blank;
    for (int i = 0; i < width_; ++i) {
        if (posed_.problem.shape == NormShape::diagonal) {
            result.diagonal_norm.push_back(value(Field::norm, i, i));
            continue;
        }
        RationalVector& row = result.full_norm.emplace_back();
        for (int j = 0; j < width_; ++j) row.push_back(value(Field::norm, i, j));
    }
    if (result.kind == Kind::norm) return result;
    result.form = Form::product;
    result.interior = stencil_;
    for (int i = 0; i < width_; ++i) {
        RationalVector& row = result.rows.emplace_back();
        for (int j = 0; j < length(nodes_); ++j) row.push_back(value(Field::rows, i, j));
        row.resize(std::max(reach(row), 1));
    }
    return result;
}

// The coefficients of the row polynomials are the multipliers that cancel every unknown: the transposed
// system.
Certificate ClosureSystem::certificate(RationalMatrix norm_weights, AffineForm pairing) const {
    const bool is_contradiction = norm_weights.empty() && pairing.terms.empty();
    const int count = posed_.boundary_order() + 1;
    Certificate result{posed_.problem, width_, {}, RationalMatrix(width_, {0}), std::move(norm_weights)};
    if (pins_clash_) return result;
    std::vector<Equation> equations(unknowns_.size());
    Equation contradiction{{}, 1};
    for (int i = 0; i < width_; ++i) {
        for (int k = 0; k < count; ++k) {
            const AffineForm form = row_form(i, 0, k);
            for (const auto& [unknown, coefficient] : form.terms)
                equations[unknown].terms.emplace_back(i * count + k, coefficient);
            contradiction.terms.emplace_back(i * count + k, form.constant);
        }
        for (int j = 0; j < width_; ++j)
            add_entry(pairing, {Field::norm, i, j}, at(at(result.norm_weights, i), j));
    }
    for (const auto& [unknown, coefficient] : pairing.terms) equations[unknown].right_side -= coefficient;
    if (is_contradiction) equations.push_back(std::move(contradiction));
    const RationalVector multipliers = solve_linear(equations, width_ * count).value().origin;
    auto next = multipliers.begin();
    for (RationalVector& polynomial : result.row_polynomials) {
        polynomial.assign(next, next + count);
        next += count;
    }
    return result;
}

}  // namespace byparts::exact
