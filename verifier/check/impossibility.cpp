#include "byparts/verifier/check/impossibility.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/polynomial.hpp"
#include "byparts/verifier/check/failures.hpp"

namespace byparts::exact {
namespace {

using Objection = std::optional<std::string>;

/// The values of sum_v w_v x_v^k that the claim requires of the first `width` weights.
/// They are read off the residuals of a table whose weights are 0.
RationalVector required_moments(const Table& table, const Claim& claim, int needed) {
    const Certificate& certificate = *table.certificate;
    Coefficients<Rational> zero;
    zero.nodes = table.nodes;
    zero.kind = certificate.problem.kind == Kind::rule ? Kind::rule : Kind::norm;
    (zero.kind == Kind::rule ? zero.weights : zero.diagonal_norm).resize(certificate.width);
    RationalVector moments;
    if (zero.kind == Kind::norm) {
        const RationalMatrix residuals =
            norm_residuals(zero, central_stencil(claim.order), claim.boundary_order);
        for (int n = 1; n <= 2 * claim.boundary_order; ++n)
            moments.push_back(-residuals[n / 2][n - n / 2] / n);
        return moments;
    }
    // Residual k belongs to ((x + 1)^(k+1) - x^(k+1)) / (k+1), which is x^k plus lower powers.
    RationalVector binomials{1};
    for (const Rational& residual : quadrature_residuals(zero, std::min(claim.order - 1, needed))) {
        binomials = multiply(binomials, {1, 1});
        moments.push_back(-residual - dot(binomials, moments) / (length(moments) + 1));
    }
    return moments;
}

/// Any solution has sum_v w_v p(x_v) = L(p). The signs of p make that impossible.
Objection check_polynomial(const Table& table, const Claim& claim) {
    const Certificate& certificate = *table.certificate;
    const Problem& problem = certificate.problem;
    const bool positive = problem.kind != Kind::rule;
    const bool signed_weights = positive || problem.nonnegative;
    if (positive && problem.shape != NormShape::diagonal)
        return "a polynomial proves nothing about a full norm";
    const Polynomial& p = certificate.polynomial;
    const RationalVector moments = required_moments(table, claim, reach(p));
    if (reach(p) > length(moments)) {
        return fmt::format("the polynomial has degree {}, but the conditions end at degree {}", reach(p) - 1,
                           length(moments) - 1);
    }

    RationalVector values = evaluate(p, table.first_nodes(certificate.width));
    Rational free_part = dot(p, moments);
    for (const auto& [place, weight] : problem.pins) {
        const bool on_weight =
            place.field == Field::weights || (place.field == Field::norm && place.row == place.column);
        if (!on_weight || place.row >= certificate.width) continue;
        if (signed_weights && (weight < 0 || (positive && weight == 0))) return std::nullopt;
        free_part -= weight * values[place.row];
        values[place.row] = 0;
    }
    for (int v = 0; v < length(values); ++v) {
        if (signed_weights ? values[v] < 0 : values[v] != 0) {
            return fmt::format("the polynomial is {} at node {}", to_brief(values[v]), v);
        }
    }
    if (signed_weights ? free_part < 0 : free_part != 0) return std::nullopt;
    if (positive && free_part == 0 && reach(values) > 0) return std::nullopt;
    return fmt::format("the polynomial's moment is {}, which contradicts nothing", to_brief(free_part));
}

/// The entries of H and Q that the definition or a pin fixes.
class KnownEntries {
  public:
    KnownEntries(const Certificate& certificate, const Claim& claim)
        : stencil_(central_stencil(claim.order)),
          width_(certificate.width),
          shape_(certificate.problem.shape) {}

    [[nodiscard]] std::optional<Rational> value(const Place& place) const {
        const auto [field, i, j] = place;
        if (const auto pinned = pins_.find(place); pinned != pins_.end()) return pinned->second;
        const bool outside = std::max(i, j) >= width_;
        if (field == Field::rows) {
            if (outside) return at(stencil_, j - i + length(stencil_) / 2);
            return i == j ? std::optional(fraction(i == 0 ? -1 : 0, 2)) : std::nullopt;
        }
        if (outside) return Rational(i == j ? 1 : 0);
        const bool zero =
            i != j && (shape_ == NormShape::diagonal || (shape_ == NormShape::restricted_full && i * j == 0));
        return zero ? std::optional(Rational(0)) : std::nullopt;
    }

    /// False when the entry is already known to be something else.
    bool pin(const Pin& pin) {
        if (const auto known = value(pin.place)) return *known == pin.value;
        const auto [field, i, j] = pin.place;
        pins_[{field, j, i}] = field == Field::rows ? -pin.value : pin.value;
        pins_[pin.place] = pin.value;
        return true;
    }

  private:
    RationalVector stencil_;
    int width_;
    NormShape shape_;
    std::map<Place, Rational> pins_;
};

/// Row i of any solution has sum_j Q_ij p_i(x_j) - H_ij p_i'(x_j) = 0. Adding these rows to <Z, H> leaves a
/// number in which no unknown takes part. As Z is semidefinite and H definite, it is positive, or 0 if Z is.
Objection check_row_polynomials(const Table& table, const Claim& claim) {
    const Certificate& certificate = *table.certificate;
    const int width = certificate.width;
    const int s = claim.order / 2;
    if (certificate.problem.kind == Kind::rule) return "row polynomials prove nothing about a rule";
    if (width < first_even_node(table) + s) return "the interior stencil does not fit this width";
    if (length(certificate.row_polynomials) != width)
        return fmt::format("there must be {} row polynomials", width);
    const RationalMatrix& z = certificate.norm_weights;
    if (z != transposed(z) || length(z) > width || violating_direction(z, /*strict=*/false)) {
        return "the norm weights are not a symmetric semidefinite matrix within the width";
    }
    KnownEntries known(certificate, claim);
    for (const Pin& pin : certificate.problem.pins) {
        if (!known.pin(pin)) return std::nullopt;
    }

    const RationalVector nodes = table.first_nodes(width + s);
    Rational constant;
    std::map<Place, Rational> unknown;
    const auto add = [&](const Place& place, const Rational& factor) {
        const auto [field, i, j] = place;
        if (const auto value = known.value(place)) {
            constant += factor * *value;
        } else {
            unknown[{field, std::min(i, j), std::max(i, j)}] +=
                field == Field::rows && i > j ? -factor : factor;
        }
    };
    for (int i = 0; i < width; ++i) {
        const Polynomial& p = certificate.row_polynomials[i];
        if (reach(p) > claim.boundary_order + 1)
            return fmt::format("the polynomial of row {} is past the boundary order", i);
        const RationalVector values = evaluate(p, nodes);
        const RationalVector slopes = evaluate(differentiate(p), nodes);
        for (int j = 0; j < width + s; ++j) {
            add({Field::rows, i, j}, values[j]);
            add({Field::norm, i, j}, at(at(z, i), j) - slopes[j]);
        }
    }
    for (const auto& [place, factor] : unknown) {
        if (factor != 0)
            return fmt::format("{}[{}][{}] does not cancel", place.field == Field::norm ? "H" : "Q",
                               place.row, place.column);
    }
    const bool z_is_zero =
        std::all_of(z.begin(), z.end(), [](const RationalVector& row) { return reach(row) == 0; });
    if (z_is_zero ? constant != 0 : constant <= 0) return std::nullopt;
    return fmt::format("the rows add up to {}, which contradicts nothing", to_brief(constant));
}

Objection check_solves_problem(const Table& table, const Rational& tolerance) {
    const Certificate& certificate = *table.certificate;
    if (certificate.problem.kind != table.kind || certificate.problem.shape < norm_shape(table)) {
        return "it is about another kind of table";
    }
    if (certificate.width != table.width() - 1) {
        return fmt::format("it is for width {}, but the table has width {}", certificate.width,
                           table.width());
    }
    for (int v = 0; v < length(table.weights) && certificate.problem.nonnegative; ++v) {
        if (table.weights[v] < -tolerance)
            return fmt::format("it is about non-negative rules, but weight {} is negative", v);
    }
    for (const Pin& pin : certificate.problem.pins) {
        const auto [field, i, j] = pin.place;
        if (field == Field::rows && (table.kind != Kind::first_derivative || i >= table.width())) {
            return fmt::format("the table has no row for the pin {}", to_string(pin));
        }
        const Rational value =
            field == Field::rows ? at(product_rows(table, false, i + 1)[i], j) : value_at(table, pin.place);
        if (abs(value - pin.value) > tolerance)
            return fmt::format("the table does not meet its pin {}", to_string(pin));
    }
    return std::nullopt;
}

std::optional<Failure> as_failure(const Objection& objection) {
    return objection ? std::optional(plain_failure("certificate of impossibility", *objection))
                     : std::nullopt;
}

}  // namespace

std::optional<Failure> check_impossibility(const Table& table, const Claim& claim) {
    const Certificate& certificate = *table.certificate;
    if (certificate.problem.kind != Kind::rule &&
        (claim.order % 2 != 0 || claim.boundary_order > claim.order)) {
        return as_failure("it needs a central stencil, of an order no lower than the boundary order");
    }
    return as_failure(certificate.row_polynomials.empty() ? check_polynomial(table, claim)
                                                          : check_row_polynomials(table, claim));
}

std::optional<Failure> check_narrowest(const Table& table, const Claim& claim, const Rational& tolerance) {
    if (auto failure = as_failure(check_solves_problem(table, tolerance))) return failure;
    return check_impossibility(table, claim);
}

std::string impossibility_statement(const Certificate& certificate, const Claim& claim) {
    const Problem& problem = certificate.problem;
    std::string what =
        fmt::format("{}rule of order {}", problem.nonnegative ? "non-negative " : "", claim.order);
    if (problem.kind != Kind::rule) {
        what = fmt::format("{}positive {} norm for the central stencil of order {} and boundary order {}",
                           problem.kind == Kind::norm ? "" : "operator with a ", to_string(problem.shape),
                           claim.order, claim.boundary_order);
    }
    std::vector<std::string> pins;
    for (const Pin& pin : problem.pins) pins.push_back(to_string(pin));
    if (!pins.empty()) what += fmt::format(", with the pins {},", fmt::join(pins, " "));
    return fmt::format("no {} has width {} or less on these nodes", what, certificate.width);
}

}  // namespace byparts::exact
