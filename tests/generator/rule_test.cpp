#include "support.hpp"

namespace tests {
namespace {

/// The error on x^degree over [0, n], summed node by node: a test that shares nothing with the library.
Rational error_on_power(const Table& rule, int degree) {
    const int half = rule.width() + length(rule.nodes) + 1;
    const RationalVector nodes = rule.first_nodes(half);
    const Rational n = 2 * nodes.back() + 1;
    Rational total = power(n, degree + 1) / (degree + 1);
    for (int v = 0; v < half; ++v)
        total -= (v < rule.width() ? rule.weights[v] : 1) *
                 (power(nodes[v], degree) + power(n - nodes[v], degree));
    return total;
}

Rational smallest(const RationalVector& weights) { return *std::min_element(weights.begin(), weights.end()); }

RationalVector corrections(RationalVector weights) {
    for (Rational& weight : weights) weight -= 1;
    return weights;
}

Rational largest_correction(const RationalVector& weights) {
    Rational largest;
    for (const Rational& correction : corrections(weights)) largest = std::max(largest, abs(correction));
    return largest;
}

}  // namespace

TEST_CASE("Gregory's rules have their known weights") {
    CHECK(gregory(2).weights == list("1/2"));
    CHECK(gregory(4).weights == list("3/8 7/6 23/24"));
    CHECK(gregory(6).weights == list("95/288 317/240 23/30 793/720 157/160"));
    CHECK(smallest(gregory(9).weights) > 0);
    CHECK(smallest(gregory(10).weights) < 0);
    CHECK(gregory(60).weights == found(RuleRequest{.order = 60, .nodes = list("0 1")}).weights);
}

TEST_CASE("a rule has its order and not the next") {
    for (int order = 2; order <= 24; ++order) {
        const Table rule = gregory(order);
        CHECK(verify(rule).order == order);
        // The two ends cancel on one more degree if the order is even.
        CHECK(error_on_power(rule, order - 1 - order % 2) == 0);
        CHECK(error_on_power(rule, order - order % 2) != 0);
    }
}

TEST_CASE("random requests give rules that meet them") {
    Dice dice(5);
    for (int trial = 0; trial < 150; ++trial) {
        RuleRequest request{.order = dice.between(2, 12)};
        for (Rational x = fraction(dice.between(-2, 3), 4); dice.between(0, 1) == 1;
             x += fraction(dice.between(2, 6), 4))
            request.nodes.push_back(x);
        request.nonnegative = trial % 2 == 0 && (request.nodes.empty() || request.nodes.front() <= 0);
        request.objective = static_cast<WeightObjective>(trial % 3);
        if (trial % 5 == 0) request.pins = pins("2=9/10");
        if (!request.nonnegative) request.width = request.order + dice.between(1, 5);
        INFO(command_line(request));
        const Outcome outcome = derive(request);
        REQUIRE(outcome.status != Status::undecided);
        REQUIRE(is_exact(outcome.table));
        if (outcome.status == Status::impossible) continue;
        for (int degree = 0; degree < request.order - 1; ++degree)
            CHECK(error_on_power(outcome.table, degree) == 0);
        if (request.nonnegative) CHECK(smallest(outcome.table.weights) >= 0);
        if (trial % 5 == 0) CHECK(outcome.table.weights.at(2) == q("9/10"));
    }
}

TEST_CASE("open and midpoint rules") {
    CHECK(found(RuleRequest{.order = 4, .open = true}).weights == list("0 55/24 -1/6 11/8"));
    CHECK(found(RuleRequest{.order = 4, .nodes = list("1/2")}).weights == list("13/12 7/8 25/24"));
}

TEST_CASE("each objective is best by its own measure") {
    const auto weights = [](WeightObjective objective) {
        return found(RuleRequest{.order = 8, .width = 12, .objective = objective}).weights;
    };
    const RationalVector squares = weights(WeightObjective::least_squares);
    const RationalVector max_min = weights(WeightObjective::max_min);
    const RationalVector minimax = weights(WeightObjective::minimax);
    RationalVector step = max_min;
    add_multiple(step, -1, squares);
    CHECK(dot(corrections(squares), step) == 0);
    CHECK(smallest(max_min) > smallest(squares));
    CHECK(largest_correction(minimax) < largest_correction(squares));
}

TEST_CASE("the narrowest non-negative rule is found, and one narrower is proved impossible") {
    for (const auto& [order, width] :
         std::map<int, int>{{4, 3}, {8, 7}, {10, 10}, {14, 17}, {20, 31}, {32, 75}, {50, 180}}) {
        const Table rule = found(RuleRequest{.order = order, .nonnegative = true});
        CHECK(rule.width() == width);
        CHECK(smallest(rule.weights) >= 0);
        CHECK(rule.certificate.value().width == width - 1);
        CHECK(is_exact(rule));
        const Outcome narrower = derive(RuleRequest{.order = order, .width = width - 1, .nonnegative = true});
        CHECK(narrower.status == Status::impossible);
        CHECK(is_exact(narrower.table));
    }
}

TEST_CASE("pins that contradict the conditions are named") {
    const Outcome outcome = derive(RuleRequest{.order = 4, .width = 3, .pins = pins("0=3/8 1=1")});
    CHECK(outcome.status == Status::impossible);
    CHECK(contains(outcome.reason, "1=1"));
    CHECK_FALSE(contains(outcome.reason, "0=3/8"));
    CHECK(is_exact(outcome.table));
}

TEST_CASE("a malformed request for a rule is refused") {
    CHECK_REFUSED(gregory(0), "order");
    CHECK_REFUSED(gregory(limits::rule_order + 1), "limit");
    CHECK_REFUSED(derive(RuleRequest{.order = limits::positive_order + 1, .nonnegative = true}), "limit");
    CHECK_REFUSED(derive(RuleRequest{.order = 4, .width = limits::width + 1}), "limit");
    CHECK_REFUSED(derive(RuleRequest{.order = 4, .nodes = list("0 0")}), "increase");
    CHECK_REFUSED(derive(RuleRequest{.order = 4, .width = 3, .pins = pins("7=1/2")}), "7=1/2");
}

}  // namespace tests
