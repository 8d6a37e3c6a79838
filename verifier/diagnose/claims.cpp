#include "byparts/verifier/diagnose/claims.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/verifier/check/failures.hpp"
#include "byparts/verifier/check/orders.hpp"
#include "byparts/verifier/diagnose/box_search.hpp"
#include "byparts/verifier/diagnose/refutation.hpp"

namespace byparts::exact {
namespace {

/// Measures a table's orders, taking its entries to be good to some noise.
class Gauge {
  public:
    explicit Gauge(const Tolerance& noise)
        : judge_(without_side_claims(noise.document().table), {2, 0}, noise),
          table_(judge_.table),
          kind_(describe(table_.kind)) {}

    /// Empty when the table does not reach the least claim that means anything.
    [[nodiscard]] std::optional<Claim> measure() const {
        if (is_operator(table_.kind)) return operator_claim();
        return kind_.has(Field::norm) ? norm_claim() : rule_claim();
    }

    /// The claim of a faulty table.
    [[nodiscard]] Claim guess() const {
        if (!kind_.has(Field::norm)) return {2, 0};
        if (!is_operator(table_.kind))
            return with_classical_boundary(std::max(quadrature_order() / 2 * 2, 2));
        const int span = length(table_.interior_block) + reach(table_.interior) +
                         reach(opposite_stencil(table_.interior)) - length(table_.interior);
        const int measured = interior_order();
        const int widest = kind_.dual == DualGrid::staggered ? span
                           : kind_.dual == DualGrid::halved || kind_.derivative > 2
                               ? (kind_.derivative > 2 ? span - 3 : (span + 1) / 4 * 2)
                               : span - 1;
        const int order = table_.order.value_or(measured >= 2 ? measured : std::max(widest, 1));
        const int classical =
            with_classical_boundary(order).boundary_order - std::max(kind_.derivative - 2, 0);
        std::vector<int> orders = row_orders(classical);
        const int rows = length(orders);
        std::erase_if(orders, [&](int row_order) { return row_order < 1 + kind_.least_boundary_order(); });
        const int usual = order == 1 ? 0 : classical;
        return {order, table_.boundary_order.value_or(2 * length(orders) > rows && order > 1
                                                          ? *std::min_element(orders.begin(), orders.end())
                                                          : usual)};
    }

  private:
    [[nodiscard]] bool is_exact() const { return judge_.tolerance.size() == 0; }

    template <class Measure>
    [[nodiscard]] auto measured(Measure measure) const {
        return is_exact() ? measure(exact_check(table_, judge_.claim))
                          : measure(judge_.neighbourhood().check);
    }

    [[nodiscard]] int quadrature_order() const {
        const int cap = is_exact() ? limits::rule_order : affordable(table_, {limits::rule_order, 0}).order;
        const int most = std::min(2 * (table_.width() + length(table_.nodes)) + 2, cap);
        return measured([&](const auto& table) { return measure_quadrature(table, 8, most).order; });
    }

    [[nodiscard]] int interior_order() const {
        return measured(
            [&](const auto& table) { return measure_interior(table, 2 * table_.half_stencil() + 1); });
    }

    [[nodiscard]] std::vector<int> row_orders(int most) const {
        return measured([&](const auto& table) { return measure_rows(table, most, most); });
    }

    [[nodiscard]] bool holds(const Claim& claim) const {
        if (!is_exact()) return !identities_refuted(table_, claim, judge_.tolerance);
        return failures_among(table_, exact_check(table_, claim).identities()).empty();
    }

    [[nodiscard]] Claim with_classical_boundary(int order) const {
        return {order, table_.boundary_order.value_or(
                           std::max(classical_boundary_order(norm_shape(table_), order), 1))};
    }

    [[nodiscard]] std::optional<Claim> rule_claim() const {
        // One condition at a time overestimates the order of a rounded rule.
        const bool is_singular = table_.further.singularity.has_value();
        int fails = is_singular ? std::min(2 * table_.width() + 3, limits::singular_order + 1)
                                : quadrature_order() + 1;
        int works = is_exact() && !is_singular ? fails - 1 : 1;
        while (fails - works > 1) {
            const int middle = (works + fails) / 2;
            (holds({middle, 0}) ? works : fails) = middle;
        }
        // Small residuals show no order: Alpert's rule of order 16 meets the conditions of 20 to 1e-13.
        for (int order = works; order >= 2 && is_likely_irrational(table_, {order, 0}); --order) {
            if (find_box(Judge(table_, {order, 0}, judge_.tolerance), 1)) return Claim{order, 0};
            if (2 * order < works) break;
        }
        return works >= 2 ? std::optional(Claim{works, 0}) : std::nullopt;
    }

    [[nodiscard]] std::optional<Claim> norm_claim() const {
        const int highest = std::min(std::max(quadrature_order(), 2 * table_.boundary_order.value_or(0)),
                                     limits::operator_order);
        for (int order = highest / 2 * 2; order >= std::max(2, table_.boundary_order.value_or(0));
             order -= 2) {
            if (holds(with_classical_boundary(order))) return with_classical_boundary(order);
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Claim> operator_claim() const {
        const int order = table_.order.value_or(interior_order());
        if (order < 1) return std::nullopt;
        if (table_.boundary_order) return Claim{order, *table_.boundary_order};
        const std::vector<int> orders = row_orders(order);
        // At boundary order 0, no condition on H D involves H, and any typo in H would pass. So that is
        // measured only where D is written, or where no more is to be had. Dissipation of order 0 would
        // hide a typo on its diagonal.
        const bool shows_norm = table_.form == Form::derivative && !kind_.has(Field::blocks);
        const int least =
            kind_.derivative > 0 && (order == 1 || shows_norm) ? kind_.least_boundary_order() : 1;
        for (int tau = *std::min_element(orders.begin(), orders.end()); tau >= least; --tau) {
            if (holds({order, tau})) return Claim{order, tau};
        }
        return std::nullopt;
    }

    Judge judge_;
    const Table& table_;
    const KindDescription& kind_;
};

}  // namespace

Rational likely_noise(const Tolerance& tolerance) {
    const auto longest = longest_decimal(tolerance.document());
    return longest && longest->places > 3 ? std::min(tolerance.size(), power(10, 3 - longest->places))
                                          : Rational(0);
}

FurtherClaims measured_claims(const Tolerance& tolerance, const Claim& claim) {
    const Table& table = tolerance.document().table;
    FurtherClaims claims = table.further;
    if (describe(table.kind).derivative != 2) return claims;
    const Judge judge(table, claim, tolerance.at_most(likely_noise(tolerance)));
    const Check<Enclosure>& c = judge.neighbourhood().check;
    claims.boundary_derivative_order =
        std::max(claims.boundary_derivative_order.value_or(1), measure_boundary_derivative(c));
    if (const Field field = Field::compatible_rows; !table.compatible_rows.empty()) {
        const int order = std::max(measure_interior(c, length(table.compatible_interior), field), 1);
        const std::vector<int> rows = measure_rows(c, order, order, field);
        claims.orders.try_emplace(field, order);
        claims.boundary_orders.try_emplace(field, std::max(*std::min_element(rows.begin(), rows.end()), 1));
    }
    return claims;
}

Claim complete_claim(const Tolerance& tolerance, std::vector<std::string>& notes) {
    const Table& table = tolerance.document().table;
    // An impossibility makes the claim of the table that it rules out.
    const bool posed = table.kind == Kind::impossibility;
    const bool has_norm = describe(posed ? table.certificate->problem.kind : table.kind).has(Field::norm);
    if (table.order && (!has_norm || table.boundary_order))
        return {*table.order, table.boundary_order.value_or(0)};
    if (table.order && !is_operator(table.kind)) {
        const int tau = classical_boundary_order(posed ? table.certificate->problem.shape : norm_shape(table),
                                                 *table.order);
        notes.push_back(
            fmt::format("no boundary order is claimed, so it is {}, the usual one for this norm", tau));
        return {*table.order, tau};
    }
    const std::string missing = table.order ? "boundary order" : "order";
    for (const Rational& noise : std::set{likely_noise(tolerance), tolerance.size()}) {
        if (const auto claim = Gauge(tolerance.at_most(noise)).measure()) {
            notes.push_back(fmt::format("no {} is claimed, so it was measured", missing));
            return *claim;
        }
    }
    notes.push_back(
        fmt::format("no {} is claimed and none holds, so a likely one was tested; --order and "
                    "--boundary-order choose another",
                    missing));
    return Gauge(tolerance).guess();
}

}  // namespace byparts::exact
