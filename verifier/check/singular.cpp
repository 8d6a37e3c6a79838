#include "byparts/verifier/check/singular.hpp"

namespace byparts::exact {
namespace {

/// The continued sums of f(a), f(a + 1), ... for f = x^(k+g), or with `logs` for f = x^k log x.
std::vector<Enclosure> tail_sums(const Enclosure& a, const Rational& g, bool logs, int count) {
    const Ball at(a.value);
    const Ball range(a.value, a.radius());
    const std::vector<Enclosure> plain = logs ? tail_sums(a, 0, false, count) : std::vector<Enclosure>();
    const auto whole = [](const Enclosure& x) { return Ball(x.value, x.radius()); };
    std::vector<Enclosure> sums;
    for (int k = 0; k < count; ++k) {
        // Each is the derivative of the next, up to a factor. That spares zeta a wide argument.
        Ball slope = k > 0    ? (k + g) * whole(sums.back())
                     : logs   ? -1 * digamma(range)
                     : g == 0 ? Ball(-1)
                              : g * hurwitz_zeta(1 - g, range);
        if (logs && k > 0) slope = slope + whole(plain[k - 1]);
        sums.push_back(through(a, logs ? -1 * hurwitz_zeta_slope(-k, at) : hurwitz_zeta(-k - g, at), slope));
    }
    return sums;
}

Enclosure singular_factor(const Enclosure& x, const Rational& g) {
    const Ball range(x.value, x.radius());
    return g == 0 ? through(x, logarithm(Ball(x.value)), Ball(1) / range)
                  : through(x, raised(Ball(x.value), g), g * raised(range, g - 1));
}

Identities<Enclosure> identities_of(std::vector<Enclosure> weights, std::vector<Enclosure> nodes,
                                    const FurtherClaims& claims, int order) {
    const Rational& g = claims.singularity.value();
    const int count = std::max(order - 1, 0);
    std::size_t longest = 0;
    for (const Enclosure& weight : weights) longest = std::max(longest, size_in_bits(weight.value));
    const WorkingPrecision precision(WorkingPrecision::bits() > 0
                                         ? WorkingPrecision::bits()
                                         : 256 + 24 * count +
                                               static_cast<int>(std::min<std::size_t>(longest, 8'000)));
    const Enclosure first_plain = nodes.back();
    nodes.pop_back();
    Identities<Enclosure> list;
    if (nodes.front().value == 0) {
        list.push_back({{"no weight at the singular point", Field::weights, 0}, weights.front()});
        list.push_back({{"no weight at the singular point", Field::nodes, 0}, nodes.front()});
        weights.erase(weights.begin());
        nodes.erase(nodes.begin());
    }
    std::vector<Enclosure> scaled;
    for (int v = 0; v < length(weights); ++v) scaled.push_back(weights[v] * singular_factor(nodes[v], g));
    const std::array sums{power_sums(weights, nodes, count), power_sums(scaled, nodes, count)};
    const std::array tails{tail_sums(first_plain, 0, false, count), tail_sums(first_plain, g, g == 0, count)};
    for (int k = 0; k < count; k += claims.two_sided ? 2 : 1) {
        // One law and one key, so that the searches treat the two nearly dependent families together.
        for (const int family : {0, 1})
            list.push_back({{.law = "order for a singular integrand", .field = Field::weights, .degree = k},
                            sums.at(family)[k] + tails.at(family)[k]});
    }
    return list;
}

/// With the first plain node after them.
template <class Number>
Identities<Enclosure> identities_of(const TableFields<Number>& table, int order) {
    const HalfLine<Number> norm = table.norm();
    const int plain = std::max(norm.corner(), table.grid()->last_listed());
    std::vector<Enclosure> weights;
    std::vector<Enclosure> nodes;
    for (int v = 0; v < plain; ++v) weights.emplace_back(norm(v, v));
    for (int v = 0; v <= plain; ++v) nodes.emplace_back(table.grid()->point(v));
    return identities_of(std::move(weights), std::move(nodes), table.further(), order);
}

}  // namespace

Identities<Enclosure> singular_identities(const TableFields<Enclosure>& table, int order) {
    return identities_of(table, order);
}

Identities<Rational> singular_identities(const TableFields<Rational>& table, int order) {
    Identities<Rational> list;
    for (const Identity<Enclosure>& identity : identities_of(table, order))
        list.push_back({identity, can_vanish(identity.residual) ? 0 : identity.residual.value});
    return list;
}

}  // namespace byparts::exact
