#include "byparts/verifier/check/certificate.hpp"
#include "byparts/core/polynomial.hpp"
#include "byparts/verifier/check/judge.hpp"
#include "support.hpp"

namespace tests {
namespace {

Table impossibility(int order, Problem problem, int width, const std::string& polynomial) {
    Table table;
    table.kind = Kind::impossibility;
    table.order = order;
    if (problem.kind != Kind::rule) table.boundary_order = order / 2;
    table.certificate = {std::move(problem), width, list(polynomial)};
    return table;
}

Table proof_for(const OperatorRequest& request) {
    const Outcome outcome = derive(request);
    REQUIRE((outcome.status == Status::impossible && is_exact(outcome.table)));
    return outcome.table;
}

template <class Change>
std::string objection(Table table, const Change& change) {
    change(*table.certificate);
    return failures_of(table);
}

Problem nonnegative(const std::string& fixed = "") {
    return {Kind::rule, NormShape::diagonal, true, pins(fixed)};
}
Problem any_sign(const std::string& fixed = "") {
    return {Kind::rule, NormShape::diagonal, false, pins(fixed)};
}
Problem positive(const std::string& fixed = "") {
    return {Kind::norm, NormShape::diagonal, false, pins(fixed)};
}

}  // namespace

// At order 2 the one condition on a rule is that its r weights add up to r - 1/2.
TEST_CASE("a polynomial is held to its degree, its signs and its moment") {
    CHECK(is_exact(impossibility(2, nonnegative("0=2"), 2, "1")));
    CHECK_FALSE(is_exact(impossibility(2, nonnegative("0=3/2"), 2, "1")));
    CHECK_FALSE(is_exact(impossibility(2, nonnegative("0=0"), 2, "1")));
    CHECK_FALSE(is_exact(impossibility(2, nonnegative(), 2, "-1")));
    CHECK_FALSE(is_exact(impossibility(2, nonnegative(), 2, "0")));
    CHECK_FALSE(is_exact(impossibility(2, nonnegative("2=5"), 2, "1")));
    CHECK(is_exact(impossibility(2, nonnegative("0=-1"), 2, "0")));
    CHECK_FALSE(is_exact(impossibility(2, any_sign("0=-1"), 2, "1")));
    CHECK_FALSE(is_exact(impossibility(2, any_sign("0=2"), 2, "1")));
    CHECK(is_exact(impossibility(2, any_sign("0=1/4"), 1, "1")));
    CHECK_FALSE(is_exact(impossibility(2, any_sign("0=1/2"), 1, "1")));
    CHECK(is_exact(impossibility(3, any_sign(), 1, "0 1")));
    CHECK(contains(failures_of(impossibility(2, any_sign(), 1, "0 1")),
                   "degree 1, but the conditions end at degree 0"));
    CHECK_FALSE(is_exact(impossibility(3, nonnegative(), 2, "-1 1")));
}

TEST_CASE("for a norm, a weight that must be 0 is a contradiction too") {
    CHECK(is_exact(impossibility(2, positive(), 2, "0 1")) == false);
    CHECK(is_exact(impossibility(2, positive("H[0]=3/2"), 2, "1")));
    CHECK(is_exact(impossibility(2, positive("H[0]=0"), 2, "0")));
    CHECK_FALSE(is_exact(impossibility(2, positive("H[0]=1/2"), 1, "1")));
    CHECK_FALSE(is_exact(impossibility(2, positive("H[0]=1/2"), 2, "1")));
    CHECK_FALSE(is_exact(impossibility(2, positive("H[0][1]=0"), 2, "1")));
    CHECK_FALSE(is_exact(impossibility(2, positive(), 2, "0")));
    CHECK_FALSE(is_exact(impossibility(2, positive("Q[0][0]=-1/2"), 2, "0")));
}

TEST_CASE("a proof does not carry over to a problem that has a solution") {
    const Table proof = proof_for({.order = 10, .width = 10});
    CHECK(objection(proof, [](Certificate& c) { ++c.width; }) != "");
    CHECK(contains(objection(proof, [](Certificate& c) { c.problem.shape = NormShape::full; }), "full norm"));
    CHECK(objection(proof, [](Certificate& c) { c.problem = nonnegative(); }) != "");
    Table lower = proof;
    lower.boundary_order = 4;
    CHECK_FALSE(is_exact(lower));
    Dice dice(11);
    for (int trial = 0; trial < 200; ++trial) {
        RationalVector roots;
        for (int k = 0; k < 4; ++k)
            roots.insert(roots.end(), {dice.between(0, 9), roots.empty() ? 0 : roots.back()});
        for (std::size_t k = 1; k < roots.size(); k += 2) roots[k] = roots[k - 1] + 1;
        if (trial % 2 == 0) roots.emplace_back(0);
        REQUIRE(objection(proof, [&](Certificate& c) { c = {c.problem, 11, with_roots(roots)}; }) != "");
    }
}

TEST_CASE("a table must solve the problem that its certificate is about, one node wider") {
    const Table rule = found(RuleRequest{.order = 10, .nonnegative = true});
    Table wider = found(RuleRequest{.order = 10, .width = 11, .nonnegative = true});
    wider.certificate = rule.certificate;
    CHECK(contains(failures_of(wider), "has width 11"));
    CHECK(contains(objection(rule, [](Certificate& c) { c.polynomial = list("1"); }), "contradicts nothing"));
    CHECK(contains(objection(rule, [](Certificate& c) { c.problem.pins = pins("0=1/3"); }), "pin"));
    CHECK(contains(objection(rule, [](Certificate& c) { c.problem = positive(); }), "another kind"));
    for (const char* fixed : {"0=-1/1000", "9=-1/1000"}) {
        Table negative = found(RuleRequest{.order = 10, .width = 10, .pins = pins(fixed)});
        negative.certificate = rule.certificate;
        CHECK(contains(failures_of(negative), fixed[0] == '0' ? "weight 0 is negative" : "is negative"));
    }
    CHECK(is_exact(found(RuleRequest{.order = 4, .open = true, .nonnegative = true})));

    const Table diagonal = found(OperatorRequest{.order = 4});
    CHECK(objection(diagonal, [](Certificate& c) { c.problem.pins = pins("Q[2][3]=59/96"); }) == "");
    CHECK(contains(objection(diagonal, [](Certificate& c) { c.problem.pins = pins("Q[2][3]=1"); }), "pin"));
    CHECK(contains(objection(diagonal, [](Certificate& c) { c.problem.pins = pins("Q[4][5]=2/3"); }),
                   "no row"));
    Table full = sbp(4, NormShape::full);
    full.certificate = diagonal.certificate;
    CHECK(contains(failures_of(full), "another kind"));
}

TEST_CASE("row polynomials must cancel every unknown, and contradict") {
    const Table proof = proof_for({.order = 4, .width = 4, .pins = pins("Q[0][1]=1")});
    CHECK(contains(objection(proof, [](Certificate& c) { c.problem.pins.clear(); }), "does not cancel"));
    CHECK(contains(objection(proof, [](Certificate& c) { c.problem.pins = pins("Q[0][1]=59/96"); }),
                   "contradicts nothing"));
    CHECK(contains(objection(proof, [](Certificate& c) { c.problem.pins = pins("Q[1][0]=-59/96"); }),
                   "contradicts nothing"));
    CHECK(contains(objection(proof, [](Certificate& c) { c.problem.shape = NormShape::full; }),
                   "does not cancel"));
    CHECK(contains(objection(proof, [](Certificate& c) { c.row_polynomials.pop_back(); }), "must be 4"));
    CHECK(contains(objection(proof, [](Certificate& c) { c.row_polynomials[3] = list("0 0 0 1"); }),
                   "past the boundary order"));
    CHECK(contains(objection(proof, [](Certificate& c) { c.problem = any_sign(); }), "about a rule"));
    CHECK(contains(objection(proof,
                             [](Certificate& c) {
                                 c = {c.problem, 1, {}, {list("1")}};
                             }),
                   "does not fit"));
}

TEST_CASE("the weights on H must be semidefinite, and what is known of H and Q must be right") {
    const auto holds = [](NormShape shape, const std::string& fixed, const RationalMatrix& z) {
        Table table = impossibility(4, {Kind::first_derivative, shape, false, pins(fixed)}, 2, "");
        table.certificate->row_polynomials.resize(2);
        table.certificate->norm_weights = z;
        return is_exact(table);
    };
    const std::string corner = "H[0][0]=1 H[1][1]=1 ";
    const RationalMatrix square{list("1 -1"), list("-1 1")};
    CHECK(holds(NormShape::full, corner + "H[0][1]=1", square));
    CHECK_FALSE(holds(NormShape::full, corner + "H[0][1]=0.99", square));
    CHECK_FALSE(holds(NormShape::full, corner, square));
    CHECK_FALSE(holds(NormShape::full, corner, {list("-1")}));
    CHECK_FALSE(holds(NormShape::full, corner + "H[0][1]=1/2", {list("1 0"), list("-4 1")}));
    CHECK_FALSE(holds(NormShape::full, "", {list("0 0 0"), list("0 0 0"), list("0 0 1")}));
    CHECK_FALSE(holds(NormShape::full, "", {}));
    CHECK_FALSE(holds(NormShape::diagonal, "", {list("1")}));
    CHECK_FALSE(holds(NormShape::full, "H[0][0]=0 H[1][1]=0", square));
    // A pin that differs from what the definition fixes is a contradiction by itself; one that agrees is
    // none.
    CHECK_FALSE(holds(NormShape::restricted_full,
                      "Q[0][0]=-1/2 Q[1][1]=0 Q[1][2]=2/3 Q[0][2]=-1/12 H[0][1]=0 H[2][2]=1 H[1][2]=0", {}));
    for (const char* fixed : {"Q[0][0]=0", "Q[1][1]=1", "Q[1][2]=1", "H[0][1]=1", "H[2][2]=2", "H[1][2]=1",
                              "Q[0][1]=1 Q[1][0]=1"})
        CHECK(holds(NormShape::restricted_full, fixed, {}));
}

TEST_CASE("a row reaches to the end of the stencil, and a restricted norm is free inside") {
    const auto holds = [](int width, const std::string& fixed, const std::string& last_row) {
        Table table = impossibility(
            4, {Kind::first_derivative, NormShape::restricted_full, false, pins(fixed)}, width, "");
        table.certificate->row_polynomials.resize(width, {});
        table.certificate->row_polynomials.back() = list(last_row);
        return is_exact(table);
    };
    CHECK_FALSE(holds(2, "Q[0][1]=7/12", "1"));
    CHECK(holds(2, "Q[0][1]=2/3", "1"));
    CHECK_FALSE(holds(3, "H[1][2]=1", ""));
    CHECK(holds(3, "H[0][2]=1", ""));
}

TEST_CASE("a proof about norms needs a central stencil of a high enough order") {
    const Table proof = impossibility(2, positive("H[0]=0"), 2, "0");
    CHECK_FALSE(check_certificate(exact_check(proof, {2, 2}), proof));
    for (const Claim claim : {Claim{3, 1}, Claim{2, 3}})
        CHECK(contains(check_certificate(exact_check(proof, claim), proof).value().detail,
                       "it needs a central stencil"));
    CHECK(is_exact(impossibility(2, {Kind::rule, NormShape::full, true, pins("0=2")}, 2, "1")));
}

TEST_CASE("signs and pins bind a table only as its problem says") {
    Table rule = gregory(10);
    rule.certificate = {any_sign(), 8, with_roots(list("0 1 2 3 4 5 6 7"))};
    CHECK(is_exact(rule));
    rule = found(RuleRequest{.order = 10, .nonnegative = true});
    rule.weights.back() = -1;
    CHECK(contains(failures_of(rule), "weight 9 is negative"));
    const Table norm = found(OperatorRequest{.order = 4, .norm_only = true});
    CHECK(contains(objection(norm, [](Certificate& c) { c.problem.pins = pins("Q[0][1]=0"); }), "no row"));
}

TEST_CASE("a certificate is part of the claim, within the tolerance too") {
    Table pinned = gregory(4);
    pinned.certificate = {nonnegative("0=0.3750000005"), 2, list("0 -1 1")};
    CHECK(verify(Document{pinned}).verdict == Verdict::refuted);
    pinned.certificate->problem.pins = pins("0=3/8");
    CHECK(verify(printed(pinned, 12)).repair.value().certificate == pinned.certificate);

    // The polynomial is 0 at nodes that have no decimal.
    for (const Outcome& outcome :
         {derive(RuleRequest{.order = 4, .nodes = list("2/3"), .nonnegative = true}),
          derive(RuleRequest{.order = 4, .width = 2, .nodes = list("2/3"), .nonnegative = true})}) {
        Document document = printed(outcome.table, 16);
        document.table.nodes = list("0.6666666666666667");
        document.spellings[{Field::nodes, 0}].precision = {16, 16};
        CHECK(verify(document).verdict == Verdict::rounded);
        CHECK(verify(document, {Rational(0)}).verdict == Verdict::refuted);
        document.table.certificate->polynomial[0] -= q("1e-6");
        CHECK(verify(document).verdict == Verdict::refuted);
    }
}

TEST_CASE("nodes past the width of a proof have weight 1") {
    // On the nodes 0, 1, 5/2, ... order 2 needs w_0 + 1 = 2.
    for (const auto& [pin, impossible] : {std::pair("w0=1", false), std::pair("w0=2", true)}) {
        Table table = impossibility(2, {.pins = pins(pin)}, 1, "1");
        table.nodes = list("0 1 5/2");
        CHECK(is_exact(table) == impossible);
    }
}

TEST_CASE("a pin may lie in the first column") {
    Table table = found(OperatorRequest{.order = 4});
    for (const auto& [value, holds] : {std::pair("-59/96", true), std::pair("0", false)}) {
        table.certificate.value().problem.pins = {{{Field::rows, 1, 0}, q(value)}};
        CHECK(contains(failures_of(table), "pin of the certificate") != holds);
    }
}

TEST_CASE("a certificate says nothing of a table with another stencil") {
    Table table = found(OperatorRequest{.order = 4});
    table.interior = list("0 1/12 -2/3 0 2/3 -1/12 0");
    CHECK(is_exact(table));
    for (const int end : {0, 6}) {
        Table other = table;
        other.interior[end] = q("1/100");
        CHECK(contains(failures_of(other),
                       "central stencil of the certificate: interior column " + std::to_string(end)));
    }
    table.interior = list("-1/2 0 1/2");
    CHECK(contains(failures_of(table), "central stencil of the certificate: residual -1/12"));
}

TEST_CASE("row polynomials need even nodes wherever the stencil reaches") {
    const auto fits = [](const std::string& nodes, int width = 4) {
        Table table =
            impossibility(4, {Kind::first_derivative, NormShape::full, false, pins("Q[0][0]=0")}, width, "");
        table.certificate->row_polynomials.resize(width);
        table.nodes = list(nodes);
        return is_exact(table);
    };
    CHECK((fits("0 1 5/2") && fits("0 1", 2) && fits("0 1 2 3 4 5 6 7 8")));
    CHECK_FALSE((fits("0 1 2 7/2") || fits("0 1/2", 2) || fits("0 1 2 3 4 5 6 7 17/2")));
}

TEST_CASE("the report says exactly which problem has no solution") {
    CHECK(verify(impossibility(2, nonnegative("0=2"), 2, "1")).proved.at(0) ==
          "no non-negative rule of order 2, with the pins 0=2, has width 2 or less on these nodes");
    CHECK(contains(
        verify(proof_for({.order = 10, .width = 10, .norm_only = true})).proved.at(0),
        "no positive diagonal norm for the central stencil of order 10 and boundary order 5 has width 10"));
}

// With every entry pinned, one vector (u, v) refutes the bounds below -2 u^T Q v / (u^T H u + v^T H v).
TEST_CASE("a vector refutes every bound on the operator norm below its quotient, and no other") {
    Dice dice(15);
    for (const int order : {2, 4, 6}) {
        const Table truth = sbp(order);
        const int width = truth.width();
        const int count = 2 * width + 3;
        const int nodes = count + width;
        const RationalMatrix product = assemble_product(truth, nodes);
        Problem problem{.kind = Kind::first_derivative};
        for (int i = 0; i < width; ++i) {
            problem.pins.push_back({{Field::norm, i, i}, truth.norm_entry(i, i)});
            for (int j = 0; j < i; ++j) problem.pins.push_back({{Field::rows, i, j}, product[i][j]});
        }
        RationalVector u(count);
        for (Rational& value : u) value = dice.between(1, 99);
        RationalVector interleaved;
        Rational energy;
        Rational flux;
        for (int j = 0; j < count; ++j) {
            Rational v;
            for (int i = 0; i < count; ++i) v -= u[i] * product[i][j];
            interleaved.insert(interleaved.end(), {u[j], v});
            energy += truth.norm_entry(j, j) * (u[j] * u[j] + v * v);
            flux += 2 * v * v;
        }
        problem.norm_bound = {.bound = flux / energy - power(10, -30), .nodes = nodes};
        Table proof = impossibility(order, problem, width, "");
        proof.certificate->row_polynomials = RationalMatrix(width, list("0"));
        proof.certificate->bound_vectors = {interleaved, RationalVector(interleaved.size())};
        proof.certificate->bound_weights = {list("1 0"), list("0 0")};
        CHECK_MESSAGE(is_exact(proof), failures_of(proof));
        CHECK(contains(impossibility_statement(*proof.certificate, {order, order / 2}), "norm of at most"));
        const auto objects = [&](const std::string& reason, const auto& change) {
            return contains(objection(proof, change), reason);
        };
        CHECK(objects("contradicts nothing",
                      [](Certificate& c) { c.problem.norm_bound.value().bound += power(10, -30); }));
        CHECK(objects("right closure", [](Certificate& c) { --c.problem.norm_bound.value().nodes; }));
        CHECK(objects("right closure", [](Certificate& c) { c.bound_vectors[0].emplace_back(1); }));
        CHECK(objects("no bound", [](Certificate& c) { c.problem.norm_bound.reset(); }));
        CHECK(objects("bound weights", [](Certificate& c) { c.bound_weights[1][1] = -1; }));
        CHECK(objects("bound weights", [](Certificate& c) { c.bound_weights = {list("9 1"), list("0 9")}; }));
        CHECK(objects("bound weights", [](Certificate& c) { c.bound_vectors.pop_back(); }));
        CHECK(objects("bound weights", [](Certificate& c) { c.bound_vectors.clear(); }));
        CHECK(objects("bound weights", [](Certificate& c) { c.bound_weights.clear(); }));
    }
}

TEST_CASE("a certificate under a bound on the operator norm is for a table that claims this bound") {
    Table table = found(OperatorRequest{.order = 4});
    table.norm_bound = {.bound = 3, .nodes = 20};
    table.certificate.value().problem.kind = Kind::first_derivative;
    CHECK_MESSAGE(is_exact(table), failures_of(table));
    CHECK(objection(table, [&](Certificate& c) { c.problem.norm_bound = table.norm_bound; }).empty());
    CHECK(contains(objection(table, [](Certificate& c) { c.problem.norm_bound = {.bound = 2, .nodes = 20}; }),
                   "another bound"));
}

}  // namespace tests
