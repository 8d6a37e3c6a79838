#include "byparts/generator/weights/exchange.hpp"

#include <cmath>
#include <stdexcept>

#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

struct Bounds {
    Rational low;
    std::optional<Rational> high;
};

/// A basic weight outside its bounds.
struct Violation {
    int member = 0;
    bool above = false;
};

/// `count` ascending positions in [first, last], at least `gap` apart, crowded towards the ends as Chebyshev
/// points are. Integer arithmetic keeps the certificates the same on every machine.
std::vector<int> crowded_positions(int count, int first, int last, int gap) {
    std::vector<int> positions;
    const long long span = count + 1;
    for (int k = 1; k <= count; ++k) {
        const auto smooth =
            static_cast<int>((last - first) * (3 * span - 2LL * k) * k * k / (span * span * span));
        const int earliest = positions.empty() ? first : positions.back() + gap;
        positions.push_back(std::clamp(first + smooth, earliest, last - gap * (count - k)));
    }
    return positions;
}

double approximate_ratio(const Integer& a, const Integer& b, const Integer& c) {
    long a_exponent = 0;
    long b_exponent = 0;
    long c_exponent = 0;
    const double mantissa = mpz_get_d_2exp(&a_exponent, raw(a)) / mpz_get_d_2exp(&b_exponent, raw(b)) /
                            mpz_get_d_2exp(&c_exponent, raw(c));
    return std::ldexp(std::abs(mantissa),
                      static_cast<int>(std::clamp(a_exponent - b_exponent - c_exponent, -1000L, 1000L)));
}

/// The basis is one node for each moment. With omega the product of x - x_k over it, another node sits at its
/// lower bound where orientation * omega > 0, and at its upper bound elsewhere. That is dual feasibility for
/// the cost x^n. No reduced cost is ever 0, so the method cannot cycle.
class Exchange {
  public:
    Exchange(const MomentSystem& system, bool two_sided)
        : system_(system),
          scaled_(system),
          basic_(system.nodes.size()),
          orientation_(system.moments.size() % 2 == 0 ? -1 : 1) {
        choose_first_basis(two_sided);
        for (const int node : basis_) {
            basic_[node] = true;
            x_.push_back(scaled_.nodes[node]);
        }
        IntegerVector all_sums(basis_.size());
        IntegerVector upper_sums(basis_.size());
        const std::vector<bool> upper = at_upper();
        Integer term;
        for (std::size_t v = 0; v < basic_.size(); ++v) {
            term = 1;
            for (std::size_t k = 0; k < basis_.size(); ++k, term *= scaled_.nodes[v]) {
                all_sums[k] += term;
                if (upper[v]) upper_sums[k] += term;
            }
        }
        wanted_ = lagrange_numerators(x_, scaled_.moments);
        all_ = lagrange_numerators(x_, all_sums);
        upper_ = two_sided ? lagrange_numerators(x_, upper_sums) : upper_sums;
        for (int k = 0; k < length(x_); ++k) divisors_.push_back(lagrange_denominator(x_, k));
    }

    /// Exchanges nodes until the bounds hold. If they cannot, it returns the weight that shows so.
    std::optional<Violation> run(const Bounds& bounds) {
        const Rational gap = bounds.high.value_or(bounds.low) - bounds.low;
        const ScaledVector factors =
            over_common_denominator(RationalVector{fraction(1, scaled_.denominator), bounds.low, gap});
        while (const auto violation = worst_violation(factors, bounds.high.has_value())) {
            // The ratio test picks the nearest other node on one side.
            const int step = orientation_ * divisors_[violation->member].sign() * (violation->above ? 1 : -1);
            int entering = basis_[violation->member];
            while (entering >= 0 && entering < length(basic_) && basic_[entering]) entering += step;
            if (entering < 0 || entering == length(basic_)) return violation;
            pivot(*violation, entering);
        }
        return std::nullopt;
    }

    /// Moves the bounds, which are affine in the parameter, just as far as each proof of impossibility
    /// demands (Dinkelbach). The parameter must start on the impossible side of its optimum, or at it.
    template <class BoundsAt>
    Rational tighten(Rational parameter, BoundsAt bounds_at) {
        while (const auto violation = run(bounds_at(parameter))) {
            const auto excess = [&](const Bounds& bounds) {
                return basic_weight(violation->member, bounds) -
                       (violation->above ? *bounds.high : bounds.low);
            };
            const Rational here = excess(bounds_at(parameter));
            const Rational slope = excess(bounds_at(parameter + 1)) - here;
            if (slope == 0) throw std::logic_error("Exchange: no parameter meets the bounds");
            parameter -= here / slope;
            last_proof_ = {basis_, violation->member};
        }
        return parameter;
    }

    Rational maximise_smallest() {
        return tighten(system_.moments.front() / length(basic_), [](const Rational& low) {
            return Bounds{low, {}};
        });
    }

    [[nodiscard]] RationalVector weights(const Bounds& bounds) const {
        RationalVector values;
        for (const bool upper : at_upper()) values.push_back(upper ? *bounds.high : bounds.low);
        for (int k = 0; k < length(basis_); ++k) values[basis_[k]] = basic_weight(k, bounds);
        return values;
    }

    [[nodiscard]] bool degenerate(const Bounds& bounds) const {
        for (int k = 0; k < length(basis_); ++k) {
            if (basic_weight(k, bounds) == bounds.low) return true;
        }
        return false;
    }

    [[nodiscard]] Polynomial proof(const Violation& violation) const {
        return lagrange(basis_, violation.member);
    }

    /// The polynomial that set the last parameter. Before the first, the constant bounds it.
    [[nodiscard]] Polynomial last_proof() const {
        return last_proof_ ? lagrange(last_proof_->first, last_proof_->second) : Polynomial{1};
    }

  private:
    /// With one bound, omega must keep one sign: the first node, adjacent pairs and, for an even count, the
    /// last.
    void choose_first_basis(bool two_sided) {
        const int count = length(system_.moments);
        const int last = length(basic_) - 1;
        if (two_sided) {
            basis_ = crowded_positions(count, 0, last, 1);
            return;
        }
        basis_ = {0};
        for (const int node : crowded_positions((count - 1) / 2, 1, last - (count % 2 == 0 ? 2 : 1), 2))
            basis_.insert(basis_.end(), {node, node + 1});
        if (count % 2 == 0) basis_.push_back(last);
    }

    [[nodiscard]] std::vector<bool> at_upper() const {
        std::vector<bool> upper(basic_.size());
        int sign = orientation_;
        for (std::size_t v = basic_.size(); v-- > 0;) {
            if (basic_[v]) sign = -sign;
            upper[v] = !basic_[v] && sign < 0;
        }
        return upper;
    }

    [[nodiscard]] Polynomial lagrange(const std::vector<int>& basis, int member) const {
        RationalVector nodes;
        for (const int node : basis) nodes.push_back(system_.nodes[node]);
        return lagrange_polynomial(std::move(nodes), member);
    }

    [[nodiscard]] Rational basic_weight(int k, const Bounds& bounds) const {
        Rational total = fraction(wanted_[k], scaled_.denominator) - bounds.low * Rational(all_[k]);
        if (bounds.high) total -= (*bounds.high - bounds.low) * Rational(upper_[k]);
        return bounds.low + total / Rational(divisors_[k]);
    }

    /// `factors` holds 1 / denominator, the lower bound, and the gap to the upper. Signs are exact; sizes
    /// need not be.
    [[nodiscard]] std::optional<Violation> worst_violation(const ScaledVector& factors,
                                                           bool two_sided) const {
        std::optional<Violation> worst;
        double worst_size = -1;
        Integer excess;
        const auto consider = [&](int k, bool above) {
            if (excess.sign() * divisors_[k].sign() != (above ? 1 : -1)) return;
            const double size = approximate_ratio(excess, divisors_[k], factors.denominator);
            if (size <= worst_size) return;
            worst = {k, above};
            worst_size = size;
        };
        for (int k = 0; k < length(basis_); ++k) {
            mpz_mul(raw(excess), raw(wanted_[k]), raw(factors.numerators[0]));
            subtract_product(excess, all_[k], factors.numerators[1]);
            subtract_product(excess, upper_[k], factors.numerators[2]);
            consider(k, false);
            if (!two_sided) continue;
            subtract_product(excess, divisors_[k], factors.numerators[2]);
            consider(k, true);
        }
        return worst;
    }

    /// Adds a node outside the basis to the sum over those at the upper bound, or with sign -1 takes it out.
    void count_as_upper(const Integer& x, int sign) {
        Integer omega = sign;
        for (const Integer& root : x_) omega *= x - root;
        for (std::size_t k = 0; k < x_.size(); ++k) upper_[k] += omega / (x - x_[k]);
    }

    void pivot(const Violation& leaving, int entering) {
        const int i = leaving.member;
        const Integer old_x = x_[i];
        const Integer& new_x = scaled_.nodes[entering];
        const auto later =
            std::count_if(basis_.begin(), basis_.end(), [&](int node) { return node > entering; });
        if ((later % 2 == 0 ? orientation_ : -orientation_) < 0) count_as_upper(new_x, -1);
        // x - new_x is an affine combination of x - x_k and x - old_x, so each numerator needs only two old
        // ones.
        const Integer move = new_x - old_x;
        Integer to_new;
        Integer to_old;
        for (int k = 0; k < length(x_); ++k) {
            if (k == i) continue;
            set_difference(to_new, x_[k], new_x);
            set_difference(to_old, x_[k], old_x);
            for (IntegerVector* numerators : {&wanted_, &all_, &upper_}) {
                if ((*numerators)[k].is_zero() && (*numerators)[i].is_zero()) continue;
                (*numerators)[k] *= to_new;
                add_product((*numerators)[k], (*numerators)[i], move);
                divide_exactly((*numerators)[k], to_old);
            }
            divisors_[k] *= to_new;
            divide_exactly(divisors_[k], to_old);
        }
        basic_[basis_[i]] = false;
        basic_[entering] = true;
        basis_[i] = entering;
        x_[i] = new_x;
        divisors_[i] = lagrange_denominator(x_, i);
        if (leaving.above) count_as_upper(old_x, 1);
    }

    const MomentSystem& system_;
    IntegerSystem scaled_;
    std::vector<bool> basic_;
    int orientation_;
    std::vector<int> basis_;
    IntegerVector x_;
    // Three functionals of omega / (x - x_k): the wanted moments, the sum over all nodes, and over those at
    // the upper bound.
    IntegerVector wanted_;
    IntegerVector all_;
    IntegerVector upper_;
    IntegerVector divisors_;  // its value at x_k
    std::optional<std::pair<std::vector<int>, int>> last_proof_;
};

}  // namespace

std::optional<Polynomial> obstacle_to_bound(const MomentSystem& system, const Rational& low, bool strict) {
    Exchange exchange(system, /*two_sided=*/false);
    if (const auto violation = exchange.run({low, {}})) return exchange.proof(*violation);
    // If no basic weight is at the bound, the others can be lifted off it.
    if (!strict || !exchange.degenerate({low, {}}) || exchange.maximise_smallest() > low) return std::nullopt;
    return exchange.last_proof();
}

RationalVector max_min_solution(const MomentSystem& system) {
    Exchange exchange(system, /*two_sided=*/false);
    const Rational smallest = exchange.maximise_smallest();
    return exchange.weights({smallest, {}});
}

RationalVector minimax_solution(const MomentSystem& system, const std::optional<Rational>& low) {
    Exchange exchange(system, /*two_sided=*/true);
    const Rational radius = exchange.tighten(0, [](const Rational& r) { return Bounds{-r, r}; });
    if (!low || -radius >= *low) return exchange.weights({-radius, radius});
    const Rational high = exchange.tighten(radius, [&](const Rational& r) { return Bounds{*low, r}; });
    return exchange.weights({*low, high});
}

}  // namespace byparts::exact
