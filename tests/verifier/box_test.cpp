// Tables with irrational entries: the enclosure, and each way in which a box must be turned down.
#include "byparts/verifier/diagnose/box_search.hpp"
#include "rulings.hpp"

namespace tests {
namespace {

Table irrational(int order, bool hybrid, std::optional<Rational> singularity = {}, bool two_sided = false) {
    return found(RuleRequest{.order = order,
                             .hybrid = hybrid,
                             .singularity = std::move(singularity),
                             .two_sided = two_sided,
                             .digits = 16});
}

Document as_file(const Table& table) { return parse_document(coefficient_file(table), "t.json"); }

const std::vector<Table>& irrational_specimens() {
    static const std::vector<Table> all{irrational(5, true),           irrational(8, true),
                                        irrational(4, true, 0),        irrational(5, true, q("-1/3")),
                                        irrational(6, false, 0, true), irrational(3, false, q("3/2"))};
    return all;
}

/// Order 4 at width 3, whose first gap is a root of a polynomial.
Document minimal_operator() {
    return parse_document(R"({"format": 1, "kind": "first-derivative", "order": 4, "boundary_order": 2,
        "nodes": ["0", "0.7712298784"], "norm": ["0.2686424830", "1.0094667153", "0.9931206801"],
        "Q": [["-1/2", "0.6169724563", "-0.1169724563"], ["-0.6169724563", "0", "0.7003057896", "-1/12"],
              ["0.1169724563", "-0.7003057896", "0", "2/3", "-1/12"]]})",
                          "t.json");
}

}  // namespace

TEST_CASE("an irrational rule is rounded at its order, and not at the next") {
    for (const Table& truth : irrational_specimens()) {
        INFO(coefficient_file(truth));
        const Report report = verify(as_file(truth));
        CHECK((report.verdict == Verdict::rounded && report.is_enclosed && report.order == truth.order));
        CHECK((report.distance < power(10, -16) && report.places_right == 16 && !report.exact_table));
        CHECK(verify(as_file(report.repair.value())).distance < power(10, -40));
        CHECK(verify(as_file(truth), {Rational(0)}).verdict == Verdict::refuted);
        Table table = truth;
        table.order = *truth.order + 2;
        CHECK(verify(as_file(table), {std::nullopt, false}).verdict == Verdict::refuted);
        table.order.reset();
        CHECK(verify(as_file(table)).claim.order / (truth.further.two_sided ? 2 : 1) ==
              *truth.order / (truth.further.two_sided ? 2 : 1));
    }
}

TEST_CASE("a singular rule holds for its own singularity alone") {
    Table table = irrational(4, true, 0);
    table.further.singularity = q("1/1000");
    CHECK(verify(as_file(table)).verdict == Verdict::refuted);
    table = irrational(6, false, 0, true);
    table.further.two_sided = false;
    CHECK(verify(as_file(table)).verdict == Verdict::refuted);
    table.further.two_sided = true;
    table.weights[0] = q("1/1000");
    CHECK(contains(to_string(verify(as_file(table)).failures.at(0)), "no weight at the singular point"));
    CHECK_REFUSED(from_fields(R"("kind": "rule", "weights": [0], "singularity": "-1")"), "above -1");
    CHECK_REFUSED(verify(from_fields(R"("kind": "rule", "weights": [0], "two_sided": true)")), "needs a");
    CHECK_REFUSED(
        verify(from_fields(R"("kind": "rule", "weights": [1], "nodes": [-1], "singularity": "log")")),
        "no node before");
}

TEST_CASE("the enclosure agrees with a closed form") {
    // The node is 1 / (2 pi).
    const Report report = verify(as_file(irrational(2, true, 0)), {std::nullopt, false, 50});
    CHECK(report.repair.value().nodes[0] == q("0.15915494309189533576888376337251436203445964574046"));
}

TEST_CASE("a typo in an irrational rule is named and mended") {
    Dice dice(14);
    for (const Table& truth : irrational_specimens()) {
        Table table = truth;
        const Place place{truth.nodes.empty() || dice.between(0, 1) == 0 ? Field::weights : Field::nodes,
                          dice.between(truth.nodes.empty() ? 1 : 0, 1)};
        entry(table, place) += 3 * power(10, -dice.between(3, 7));
        INFO(coefficient_file(table));
        const Report report = verify(as_file(table));
        REQUIRE((report.verdict == Verdict::refuted && report.suspects.size() == 1));
        CHECK((report.suspects[0].place == place &&
               abs(entry(report.repair.value(), place) - entry(truth, place)) < power(10, -15)));
    }
}

TEST_CASE("a box is accepted only if it holds a solution, lies within the tolerance and keeps the signs") {
    for (const Document& document :
         {as_file(irrational(5, true)), as_file(irrational(4, true, 0)), minimal_operator()}) {
        const Claim claim{*document.table.order, document.table.boundary_order.value_or(0)};
        const Judge judge(document.table, claim, Tolerance(document, std::nullopt));
        const Box good = find_box(judge, 20).value().box;
        const auto passes = [&](const auto& change) {
            Box box = good;
            change(box);
            return judge.certify_box(box).passes();
        };
        CHECK(passes([](Box& box) { entry(box.centre, box.variables[0][0]) += box.radius / 2; }));
        for (const std::vector<Place>& variable : good.variables) {
            CHECK_FALSE(passes([&](Box& box) {
                for (const Place& place : variable) entry(box.centre, place) += box.radius * 3 / 2;
            }));
        }
        CHECK_FALSE(passes([](Box& box) { box.variables.back().clear(); }));
        CHECK_FALSE(passes([](Box& box) { box.variables.pop_back(); }));
        CHECK_FALSE(passes([](Box& box) { box.radius = power(10, -9); }));
        CHECK_FALSE(passes([](Box& box) { box.radius = 0; }));
        CHECK_FALSE(passes([](Box& box) { box.centre.nodes.emplace_back(box.centre.nodes.back() + 1); }));
        CHECK_FALSE(
            Judge(document.table, claim, Tolerance(document, power(10, -19))).certify_box(good).passes());
        // The centre is within the tolerance, and one face is not.
        const Place first = good.variables[0][0];
        Document distant = document;
        entry(distant.table, first) = entry(good.centre, first) + q("1e-6") - good.radius;
        CHECK_FALSE(Judge(distant.table, claim, Tolerance(distant, q("1e-6"))).certify_box(good).passes());
        CHECK_FALSE(prove_solution_in(good, {claim.order + 2, claim.boundary_order + 1}));
        Box wide = good;
        wide.radius = fraction(1, 5);
        CHECK_FALSE(prove_solution_in(wide, claim));
        wide.radius = power(10, -12);
        CHECK((prove_solution_in(wide, claim) && proved_digits(wide, 6) && !proved_digits(wide, 14)));
    }
    // The conditions alone do not order the nodes, nor make a weight positive.
    const Document document = as_file(irrational(5, true));
    Box swapped = find_box(Judge(document.table, {5, 0}, Tolerance(document, std::nullopt)), 20).value().box;
    CHECK(prove_solution_in(swapped, {5, 0}).value().back() == "positive weights");
    std::swap(swapped.centre.nodes[0], swapped.centre.nodes[1]);
    std::swap(swapped.centre.weights[0], swapped.centre.weights[1]);
    CHECK_FALSE(prove_solution_in(swapped, {5, 0}));
}

TEST_CASE("a box of one point proves an exact table, and nothing that it does not check") {
    const auto proves = [](const Table& table, const Rational& radius = 1) {
        const Claim claim{*table.order, table.boundary_order.value_or(0)};
        return prove_solution_in({table, {}, radius, 128}, claim);
    };
    for (const Table& truth : {sbp(4), sbp(4, NormShape::diagonal, {}, "0 4/5 7/4"), norm_of(sbp(6))}) {
        CHECK(proves(truth).value().back() == "positive definite norm");
        CHECK((!proves(truth, -1) && !proves(truth, 0)));
        for (const Place& place : places(truth)) {
            if (holds_nodes(place.field)) continue;
            Table table = truth;
            entry(table, place) += q("1/1000");
            CHECK_MESSAGE(!proves(table), place_name(table, place));
        }
    }
    CHECK(proves(found(RuleRequest{.order = 4, .nodes = list("-1/2 1/3 3/2")})));
    CHECK(proves(gregory(12)).value().back() != "positive weights");
    Table bounded = sbp(4);
    bounded.norm_bound = {.bound = 1, .nodes = 20};
    Table certified = sbp(4);
    certified.certificate.emplace();
    for (const Table& table : {bounded, certified, narrow_second_derivative(), sbp(4, NormShape::full),
                               generated(Kind::staggered, 2)})
        CHECK_FALSE(proves(table));
    const std::string norm = R"("kind": "norm", "order": 2, "boundary_order": 1, "norm": )";
    CHECK(proves(from_fields(norm + R"(["1/4", "5/4"])")) == std::nullopt);
    CHECK(proves(from_fields(norm + R"(["1/4", "3/2", "3/4"])")));
    CHECK_FALSE(proves(from_fields(norm + R"(["0", "2", "1/2"])")));
    CHECK_FALSE(proves(from_fields(norm + R"(["-1/4", "5/2", "1/4"])")));
    // The first row is positive, and the determinant is not.
    CHECK_FALSE(proves(from_fields(R"("kind": "norm", "order": 2, "boundary_order": 0,
                                      "norm": [["1/4", "1/2"], ["1/2", "1/4"]])")));
    Table trapezoid = gregory(2);
    trapezoid.weights = list("0 1/2");
    trapezoid.nodes = list("-1/2 0");
    CHECK(proves(trapezoid));
    trapezoid.nodes = list("1/2 0");
    CHECK_FALSE(proves(trapezoid));
}

TEST_CASE("a box without variables is not taken for a table far from it") {
    Document document{gregory(4)};
    document.table.weights[0] += 1;
    const Judge judge(document.table, {4, 0}, Tolerance(document, std::nullopt));
    CHECK_FALSE(judge.certify_box({gregory(4), {}, 1, 128}).passes());
}

TEST_CASE("no number of digits makes a singular rule exact, unless it has no irrational condition") {
    Table table = irrational(2, true, 0);
    const WorkingPrecision coarse(32);
    CHECK(ruling_on(table).unproved == "its irrational conditions");
    table.order = 1;
    CHECK(ruling_on(table).verdict == Verdict::exact);
}

TEST_CASE("a solution on the face of a box is not inside it") {
    Table table = gregory(2);
    table.weights = list("3/4");
    CHECK(prove_solution_in({table, {{{Field::weights, 0}}}, q("1/2"), 128}, {2, 0}));
    CHECK_FALSE(prove_solution_in({table, {{{Field::weights, 0}}}, q("1/4"), 128}, {2, 0}));
}

TEST_CASE("a singular rule may list the singular point as a node, and none before it") {
    const Document document = as_file(irrational(3, false, q("3/2")));
    Box box = find_box(Judge(document.table, {3, 0}, Tolerance(document, std::nullopt)), 20).value().box;
    box.centre.nodes = box.centre.first_nodes(box.centre.width());
    CHECK(prove_solution_in(box, {3, 0}));
    Box loose = box;
    loose.variables.push_back({{Field::nodes, 0}});
    const WorkingPrecision precision(box.bits);
    CHECK(essential_identities(box_check(loose, {3, 0})).at(0).field == Field::nodes);
    box.centre.nodes.front() = -1;
    CHECK_FALSE(prove_solution_in(box, {3, 0}));
}

TEST_CASE("only a first derivative with a diagonal norm leaves the accuracy of rows to the theorem") {
    // The numbers of conditions on accuracy from a degree on: those that are stated, and those that are kept.
    const auto counts = [](const Table& table, const Claim& claim, int least_degree = 0) {
        Box box{table, {}, q("1/1000"), 128};
        for (const Place& place : places(table)) box.variables.push_back({place});
        const Check<Enclosure> c = box_check(box, claim);
        const auto count = [&](const Identities<Enclosure>& all) {
            return std::count_if(all.begin(), all.end(), [&](const Identity<Enclosure>& identity) {
                return identity.law.find("accuracy") != std::string::npos &&
                       identity.degree >= least_degree && !identity.implied &&
                       !must_vanish(identity.residual);
            });
        };
        return std::pair(count(c.identities()), count(essential_identities(c)));
    };
    for (const auto& [stated, kept] : {counts(sbp(4), {4, 2}), counts(sbp(4), {2, 2})}) CHECK(kept < stated);
    Table listed = sbp(2);
    listed.nodes = list("0 1");
    for (const auto& [stated, kept] :
         {counts(sbp(4, NormShape::full), {4, 3}), counts(dissipation(4), {4, 2}),
          counts(narrow_second_derivative(), {2, 1}), counts(sbp(4), {2, 3}), counts(sbp(4), {4, 2}, 3),
          counts(listed, {2, 1}, 2)})
        CHECK((kept == stated && stated > 0));
}

TEST_CASE("a box around 0 has no significant digit") {
    Table table = gregory(2);
    table.weights = {0};
    for (const Rational& radius : {power(10, -150), Rational(0)})
        CHECK_FALSE(proved_digits({table, {{{Field::weights, 0}}}, radius, 1024}, 5));
}

TEST_CASE("digits are proved only if each binary type rounds the whole box one way") {
    for (const int bits : {24, 53, 64, 113}) {
        // Three quarters, and half a unit in the last place.
        const Rational tie = q("3/4") + power(2, -bits - 1);
        const auto digits = [&](const Rational& weight, int count) {
            Table table = gregory(2);
            table.weights = {weight, q("1/3") + power(10, -90)};
            return proved_digits({table, {{{Field::weights, 0}}}, power(10, -150), 1024}, count);
        };
        CHECK((digits(tie, 49) && !digits(tie, 50) && !digits(tie, 120) && !digits(-tie, 120)));
        for (const Rational& beside : {q("-1"), q("1"), q("-1/2"), q("1/2")})
            CHECK(digits(tie + beside * power(2, -bits - 1), 120));
        CHECK(digits(tie, 3).value().weights == list("0.75 0.333"));
    }
}

TEST_CASE("the conditions that a box leaves to a theorem hold at its centre") {
    const Report report = verify(minimal_operator(), {std::nullopt, false, 80});
    REQUIRE(report.is_enclosed);
    for (const auto& identity : exact_check(report.repair.value(), report.claim).identities())
        CHECK(abs(identity.residual) < power(10, -75));
}

TEST_CASE("a function of an enclosure holds its values") {
    Enclosure x(2);
    x.slopes[0] = fraction(1, 10);
    const Enclosure y = through(x, logarithm(Ball(2)), Ball(1) / Ball(2, x.radius()));
    for (const int t : {-1, 1})
        CHECK(abs(logarithm(Ball(2 + fraction(t, 10))).centre() - y.value - t * y.slopes.at(0)) <=
              y.remainder);
    CHECK(y.remainder < fraction(1, 100));
    CHECK(through(x, Ball(0), Ball(1) / Ball(0, 1)).remainder > power(10, 900));
    // An unbounded slope spoils any neighbourhood, however small, and no single point.
    x.slopes[0] = power(10, -2'000);
    CHECK(through(x, Ball(0), Ball(1) / Ball(0, 1)).remainder > power(10, 900));
    CHECK(through(Enclosure(2), Ball(0), Ball(1) / Ball(0, 1)).remainder == 0);
}

TEST_CASE("the singular conditions enclose their values throughout a neighbourhood") {
    for (const Table& truth : {irrational(4, true, 0), irrational(4, true, q("-1/2"))}) {
        const Rational radius = power(10, -4);
        const Neighbourhood around(truth, {4, 0}, [&](const Place& /*place*/) { return radius; });
        const auto enclosed = around.check.identities();
        for (int v = 0; v < length(around.variables); ++v) {
            Table moved = truth;
            entry(moved, around.variables[v]) += radius;
            const auto values = exact_check(moved, {4, 0}).identities();
            REQUIRE(values.size() == enclosed.size());
            for (int k = 0; k < length(values); ++k) {
                Enclosure e = enclosed[k].residual;
                CHECK(abs(values[k].residual - e.value - e.slopes[v]) <= e.remainder + power(10, -100));
                CHECK(e.remainder < power(10, -4));
            }
        }
    }
}

}  // namespace tests
