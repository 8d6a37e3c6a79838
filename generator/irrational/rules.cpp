#include "byparts/generator/irrational/rules.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/generator/irrational/hybrid.hpp"

namespace byparts::exact {
namespace {

/// The verifier's Newton method starts from so many more digits than are asked for.
constexpr int guard_digits = 40;

void check_irrational(const RuleRequest& request) {
    if (request.two_sided && !request.singularity) fail("--two-sided needs --singularity");
    if (!request.hybrid && !request.singularity)
        fail("--digits is for --hybrid and --singularity; other rules are exact");
    const int most = request.singularity ? limits::singular_order : limits::hybrid_order;
    if (request.order < 2) fail("the order must be at least 2, not {}", request.order);
    if (request.order > most)
        fail("order {} is past the limit of {} for a {} rule", request.order, most,
             request.singularity ? "singular" : "hybrid");
    if (request.digits && (*request.digits < 1 || *request.digits > limits::proved_digits))
        fail("the digits go from 1 to the limit of {}, not {}", limits::proved_digits, *request.digits);
    if (!request.pins.empty() || request.objective != WeightObjective::least_squares)
        fail("a hybrid or singular rule takes neither --pin nor --objective");
    if (request.hybrid && (request.width || !request.nodes.empty()))
        fail("--hybrid chooses the nodes, so it takes no --width, --nodes or --offset");
    if (!request.hybrid && request.nonnegative)
        fail("a singular rule has positive weights with --hybrid, and takes no --nonnegative");
    if (request.width > limits::singular_width)
        fail("width {} is past the limit of {} for a singular rule", *request.width, limits::singular_width);
}

/// The weights nearest to 1 on given nodes.
bool solve_on_nodes(const ChebyshevSystem& system, std::optional<int> width, Table& table) {
    const int first = table.first_nodes(1).front() == 0 ? 1 : 0;
    const int least = std::max(first + system.size(), table.last_listed_node());
    if (width.value_or(least) < least) return false;
    const RationalVector nodes = table.first_nodes(width.value_or(least) + 1);
    BallMatrix values(system.size());
    BallMatrix residuals;
    for (const Ball& moment : system.moments(nodes.back())) residuals.push_back({moment});
    for (int v = first; v + 1 < length(nodes); ++v) {
        const auto column = system.at(Ball(nodes[v]));
        for (int k = 0; k < system.size(); ++k)
            residuals[k][0] = residuals[k][0] - values[k].emplace_back(column[k].first);
    }
    const auto corrections = approximate_solution(values, residuals);
    table.weights.assign(first, 0);
    for (const std::vector<Ball>& correction : corrections.value_or(BallMatrix()))
        table.weights.push_back(1 + correction[0].centre());
    return corrections.has_value();
}

/// If every entry is a simple fraction, the table is exact. Otherwise only the simplest stay so.
Table to_digits(Table table, int digits, const Rational& error) {
    Table simple = table;
    table.digits = digits;
    bool is_exact = !table.further.singularity;
    for (const Place& place : places(table)) {
        Rational& value = entry(table, place);
        const Rational& near = entry(simple, place) =
            simplest_between(value - error * abs(value), value + error * abs(value));
        value = size_in_bits(near) < 12 ? near : round_to_places(value, places_for(value, digits));
        is_exact = is_exact && size_in_bits(near) < 40;
    }
    return is_exact ? simple : table;
}

}  // namespace

bool is_irrational(const RuleRequest& request) {
    return request.hybrid || request.singularity || request.two_sided || request.digits;
}

Outcome derive_irrational(const RuleRequest& request) {
    check_irrational(request);
    Table table{{.kind = Kind::rule, .nodes = request.nodes, .weights = {fraction(1, 2)}},
                "",
                command_line(request),
                request.order};
    table.further.singularity = request.singularity;
    table.further.two_sided = request.two_sided;
    validate(table);
    const ChebyshevSystem system{request.order, request.singularity, request.two_sided};
    if (system.size() == 1) return {Status::found, table};

    const int digits = request.digits.value_or(40);
    // Some weights of a hybrid rule are 1 to many places.
    const int known = digits + guard_digits + system.size();
    const int bits = 10 * known / 3 + 64;
    const WorkingPrecision precision(bits + 2 * system.lost_bits());
    if (request.hybrid) {
        const auto rule = hybrid_rule(system, bits);
        if (!rule)
            return {Status::undecided,
                    {},
                    "no rule with positive weights was found, and none is proved impossible"};
        table.weights.clear();
        for (const Ball& node : rule->nodes) table.nodes.push_back(node.centre());
        for (const Ball& weight : rule->weights) table.weights.push_back(weight.centre());
        table.nodes.emplace_back(rule->first_plain);
    } else if (!solve_on_nodes(system, request.width, table)) {
        return {Status::undecided,
                {},
                fmt::format("order {} has {} conditions, and this width has fewer weights for them",
                            request.order, system.size())};
    }
    Outcome outcome{Status::found, to_digits(table, digits, power(10, -known))};
    if (outcome.table.digits > 0) outcome.guide = to_digits(table, known, power(10, -known));
    return outcome;
}

}  // namespace byparts::exact
