#include "byparts/verifier/check/certificate.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/integers.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/polynomial.hpp"
#include "byparts/verifier/check/quadrature.hpp"

namespace byparts::exact {
namespace {

using Objection = std::optional<std::string>;

template <class Number>
Number combination(const RationalVector& factors, const std::vector<Number>& values) {
    Number total{};
    for (int k = 0; k < length(values); ++k) total += Number(at(factors, k)) * values[k];
    return total;
}

/// The values of sum_v w_v x_v^k that the claim requires of the first `width` weights. They are read off the
/// residuals of weights that are 0.
template <class Number>
std::vector<Number> required_moments(const Check<Number>& c, const Certificate& certificate, int needed) {
    const HalfLine<Number> zero(c.table.grid(), c.table.grid(), certificate.width, [&](int i) {
        return RowBand<Number>{i, {Number(i < certificate.width ? 0 : 1)}};
    });
    std::vector<Number> moments;
    if (certificate.problem.kind != Kind::rule) {
        const RationalVector central = central_stencil(c.claim.order);
        const RowsOf<Number> residuals =
            norm_residuals(zero, {central.begin(), central.end()}, c.claim.boundary_order);
        for (int n = 1; n <= 2 * c.claim.boundary_order; ++n)
            moments.push_back(Number(fraction(-1, n)) * residuals[n / 2][n - n / 2]);
        return moments;
    }
    // Residual k belongs to ((x + 1)^(k+1) - x^(k+1)) / (k+1), which is x^k plus lower powers.
    RationalVector binomials{1};
    for (const Number& residual : quadrature_residuals(zero, std::min(c.claim.order - 1, needed))) {
        binomials = multiply(binomials, {1, 1});
        moments.push_back(-residual -
                          Number(fraction(1, length(moments) + 1)) * combination(binomials, moments));
    }
    return moments;
}

/// Any solution has sum_v w_v p(x_v) = L(p). The signs of p make that impossible.
template <class Number>
Objection check_polynomial(const Check<Number>& c, const Certificate& certificate) {
    const Problem& problem = certificate.problem;
    const bool positive = problem.kind != Kind::rule;
    const bool signed_weights = positive || problem.nonnegative;
    if (positive && problem.shape != NormShape::diagonal)
        return "a polynomial proves nothing about a full norm";
    const Polynomial& p = certificate.polynomial;
    const std::vector<Number> moments = required_moments(c, certificate, reach(p));
    if (reach(p) > length(moments)) {
        return fmt::format("the polynomial has degree {}, but the conditions end at degree {}", reach(p) - 1,
                           length(moments) - 1);
    }

    std::vector<Number> values = evaluate(p, c.table.grid()->points(0, certificate.width));
    Number free_part = combination(p, moments);
    for (const auto& [place, weight] : problem.pins) {
        const bool on_weight =
            place.field == Field::weights || (place.field == Field::norm && place.row == place.column);
        if (!on_weight || place.row >= certificate.width) continue;
        if (signed_weights && (weight < 0 || (positive && weight == 0))) return std::nullopt;
        free_part -= Number(weight) * values[place.row];
        values[place.row] = Number{};
    }
    for (int v = 0; v < length(values); ++v) {
        if (signed_weights ? highest(values[v]) < 0 : !can_vanish(values[v]))
            return fmt::format("the polynomial is {} at node {}", to_brief(centre(values[v])), v);
    }
    if (signed_weights ? lowest(free_part) < 0 : !must_vanish(free_part)) return std::nullopt;
    if (positive && can_vanish(free_part) && !std::all_of(values.begin(), values.end(), must_vanish<Number>))
        return std::nullopt;
    return fmt::format("the polynomial's moment is {}, which contradicts nothing",
                       to_brief(centre(free_part)));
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

/// Adds <V^T W V, [[rho H, Q], [Q^T, rho H]]>, which is not negative if the bound holds. The vectors have the
/// two halves interleaved, and stop short of the right closure.
template <class Add>
Objection add_bound_terms(const Certificate& certificate, int s, const Add& add) {
    const RationalMatrix& v = certificate.bound_vectors;
    const RationalMatrix& w = certificate.bound_weights;
    if (v.empty() && w.empty()) return std::nullopt;
    const auto& bound = certificate.problem.norm_bound;
    if (!bound) return "its problem has no bound on the operator norm";
    if (w != transposed(w) || w.size() != v.size() || violating_direction(w, /*strict=*/false))
        return "the bound weights are not a symmetric semidefinite matrix with a row for each vector";
    const int count = (column_count(v) + 1) / 2;
    if (count > bound->nodes - certificate.width) return "the bound vectors reach the right closure";
    const RationalMatrix columns = transposed(v);
    const RationalMatrix weighted = transposed(product(w, v));
    const auto pairing = [&](int a, int b) { return dot(at(columns, a), at(weighted, b)); };
    for (int i = 0; i < count; ++i) {
        const int first = i < certificate.width ? 0 : std::max(i - s, 0);
        for (int j = first; j < std::min(std::max(i + 1, certificate.width) + s, count); ++j) {
            add({Field::rows, i, j}, 2 * pairing(2 * i, 2 * j + 1));
            add({Field::norm, i, j}, bound->bound * (pairing(2 * i, 2 * j) + pairing(2 * i + 1, 2 * j + 1)));
        }
    }
    return std::nullopt;
}

/// Row i of any solution has sum_j Q_ij p_i(x_j) - H_ij p_i'(x_j) = 0. Adding these rows to <Z, H> leaves a
/// number in which no unknown takes part. As Z is semidefinite and H definite, it is positive, or 0 if Z is.
template <class Number>
Objection check_row_polynomials(const Check<Number>& c, const Certificate& certificate) {
    const Claim& claim = c.claim;
    const int width = certificate.width;
    const int s = claim.order / 2;
    if (certificate.problem.kind == Kind::rule) return "row polynomials prove nothing about a rule";
    const std::vector<Number> nodes =
        c.table.grid()->points(0, std::max(width + s, c.table.grid()->last_listed() + 1));
    bool fits = width >= s;
    for (int v = std::max(width - s, 0) + 1; v < length(nodes); ++v)
        fits = fits && can_vanish(nodes[v] - nodes[v - 1] - Number(1));
    if (!fits) return "the interior stencil does not fit this width";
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

    Number constant{};
    std::map<Place, Number> unknown;
    const auto add = [&](const Place& place, const auto& term) {
        const Number factor(term);  // NOLINT(performance-unnecessary-copy-initialization): it may convert
        const auto [field, i, j] = place;
        if (const auto value = known.value(place)) {
            constant += factor * Number(*value);
        } else {
            unknown[{field, std::min(i, j), std::max(i, j)}] +=
                field == Field::rows && i > j ? -factor : factor;
        }
    };
    for (int i = 0; i < width; ++i) {
        const Polynomial& p = certificate.row_polynomials[i];
        if (reach(p) > claim.boundary_order + 1)
            return fmt::format("the polynomial of row {} is past the boundary order", i);
        const std::vector<Number> values = evaluate(p, nodes);
        const std::vector<Number> slopes = evaluate(differentiate(p), nodes);
        for (int j = 0; j < width + s; ++j) {
            add({Field::rows, i, j}, values[j]);
            add({Field::norm, i, j}, Number(at(at(z, i), j)) - slopes[j]);
        }
    }
    if (Objection objection = add_bound_terms(certificate, s, add)) return objection;
    for (const auto& [place, factor] : unknown) {
        if (!can_vanish(factor))
            return fmt::format("{}[{}][{}] does not cancel", place.field == Field::norm ? "H" : "Q",
                               place.row, place.column);
    }
    const bool z_is_zero =
        std::all_of(z.begin(), z.end(), [](const RationalVector& row) { return reach(row) == 0; });
    if (!z_is_zero                          ? lowest(constant) <= 0
        : certificate.bound_vectors.empty() ? !must_vanish(constant)
                                            : lowest(constant) < 0)
        return std::nullopt;
    return fmt::format("the rows add up to {}, which contradicts nothing", to_brief(centre(constant)));
}

template <class Number>
Objection check_fits_table(const Check<Number>& c, const Table& table) {
    const Problem& problem = table.certificate->problem;
    if (problem.kind != table.kind || problem.shape < norm_shape(table))
        return "it is about another kind of table";
    if (problem.norm_bound && problem.norm_bound != table.norm_bound)
        return "it is about another bound on the operator norm";
    if (table.certificate->width != table.width() - 1)
        return fmt::format("it is for width {}, but the table has width {}", table.certificate->width,
                           table.width());
    const std::vector<Number> weights = c.table.list(Field::weights);
    for (int v = 0; v < length(weights) && problem.nonnegative; ++v) {
        if (highest(weights[v]) < 0)
            return fmt::format("it is about non-negative rules, but weight {} is negative", v);
    }
    for (const Pin& pin : problem.pins) {
        if (pin.place.field == Field::rows && pin.place.row >= length(table.rows))
            return fmt::format("the table has no row for the pin {}", to_string(pin));
    }
    return std::nullopt;
}

}  // namespace

template <class Number>
void solves_certified_problem(Check<Number>& c, const Table& table) {
    if (!table.certificate) return;
    c.require([fields = c.table, pins = table.certificate->problem.pins,
               order = c.claim.order](Identities<Number>& list) {
        for (const auto& [place, value] : pins) {
            const auto [field, i, j] = place;
            if (!fields.kind().has(field)) continue;
            const HalfLine<Number> matrix = field == Field::rows ? fields.product(field) : fields.norm();
            list.push_back(
                {{"pin of the certificate", field, i, j}, matrix(i, j < 0 ? i : j) - Number(value)});
        }
        if (!fields.kind().has(Field::interior)) return;
        const RationalVector central = central_stencil(order);
        const std::vector<Number> stencil = fields.list(Field::interior);
        const int half = length(stencil) / 2;
        for (int v = -std::max(half, order / 2); v <= std::max(half, order / 2); ++v)
            list.push_back({{"central stencil of the certificate", Field::interior, -1, half + v},
                            at(stencil, half + v) - Number(at(central, order / 2 + v))});
    });
}

template <class Number>
std::optional<Failure> check_certificate(const Check<Number>& c, const Table& table) {
    const Certificate& certificate = *table.certificate;
    Objection objection = table.kind == Kind::impossibility ? std::nullopt : check_fits_table(c, table);
    if (!objection && certificate.problem.kind != Kind::rule &&
        (c.claim.order % 2 != 0 || c.claim.boundary_order > c.claim.order))
        objection = "it needs a central stencil, of an order no lower than the boundary order";
    if (!objection)
        objection = certificate.row_polynomials.empty() ? check_polynomial(c, certificate)
                                                        : check_row_polynomials(c, certificate);
    return objection
               ? std::optional(Failure{.condition = "certificate of impossibility", .detail = *objection})
               : std::nullopt;
}

template void solves_certified_problem(Check<Rational>&, const Table&);
template void solves_certified_problem(Check<Enclosure>&, const Table&);
template std::optional<Failure> check_certificate(const Check<Rational>&, const Table&);
template std::optional<Failure> check_certificate(const Check<Enclosure>&, const Table&);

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
    if (const auto& bound = problem.norm_bound)
        what += fmt::format(" and an operator norm of at most {} on {} nodes", to_decimal(bound->bound, 12),
                            bound->nodes);
    if (!pins.empty()) what += fmt::format(", with the pins {},", fmt::join(pins, " "));
    return fmt::format("no {} has width {} or less on these nodes", what, certificate.width);
}

}  // namespace byparts::exact
