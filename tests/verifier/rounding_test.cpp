#include "byparts/verifier/check/judge.hpp"
#include "support.hpp"

namespace tests {

TEST_CASE("a table in decimals is rounded, and its repair is exact and near") {
    for (const Table& table : specimens()) {
        for (const int digits : {7, 16}) {
            const Document document = printed(table, digits);
            if (is_exact(document.table)) continue;
            INFO(coefficient_file(document.table));
            const Report report = verify(document);
            REQUIRE(report.verdict == Verdict::rounded);
            CHECK(is_exact(report.repair.value()));
            CHECK(report.distance.value() <= 2 * power(10, -digits));
            for (const Place& place : places(table)) {
                CHECK(abs(value_at(*report.repair, place) - entry(document.table, place)) <=
                      report.tolerance);
                if (entry(table, place) == 0) CHECK(value_at(*report.repair, place) == 0);
            }
            CHECK(verify(document, {Rational(0)}).verdict == Verdict::refuted);
        }
    }
}

TEST_CASE("the repair has the shortest fractions") {
    CHECK(verify(printed(sbp(4), 12)).repair.value().rows == sbp(4).rows);
}

TEST_CASE("the default tolerance follows the print") {
    CHECK(verify(printed(gregory(6), 16)).tolerance == q("1e-9"));
    CHECK(verify(printed(gregory(6), 6)).tolerance == q("1e-6"));
    CHECK(verify(printed(gregory(6), 2)).tolerance == q("1e-4"));
}

TEST_CASE("a short decimal widens the tolerance of decimals alone") {
    const auto verdict = [](const std::string& weights) {
        return verify(parse_document(
                          R"({"format": 1, "kind": "rule", "order": 4, "weights": [)" + weights + "]}",
                          "t.json"))
            .verdict;
    };
    CHECK(verdict(R"("0.375", "70001/60000", "23/24")") == Verdict::refuted);
    CHECK(verdict(R"("0.375", "1.1667", "23/24")") == Verdict::rounded);
    // Order 2 asks only that the weights add up.
    const auto sum_of = [](const std::string& text) {
        return verify(parse_document(text, "a.m", {.order = 2})).verdict;
    };
    CHECK(sum_of("w = [0.49985 1.00000 1.00000]") == Verdict::refuted);
    CHECK(sum_of("w = [0.4997 1.0000 1.0000]") == Verdict::rounded);
    CHECK(sum_of("w = [0.4997 1 1]") == Verdict::refuted);
}

TEST_CASE("the tolerance applies to the numbers as they were written") {
    const auto verdict = [](const std::string& text, const ReadOptions& options) {
        return verify(parse_document(text, "a.m", options), {q("1e-6"), false}).verdict;
    };
    // H^-1 = 2; M = [1 -1] with S; and gaps of 1.
    for (const Kind kind : {Kind::norm, Kind::rule}) {
        const auto inverse = [&](const std::string& written) {
            return verify(with_options(parse_document("Hinv = [" + written + "];", "a.m", {.order = 2}),
                                       {.kind = kind}),
                          {q("1e-6"), false})
                .verdict;
        };
        CHECK((inverse("2.000001") == Verdict::rounded && inverse("1.999999") == Verdict::rounded &&
               inverse("2.00000102") == Verdict::refuted));
    }
    const auto stiffness = [&](const std::string& m) {
        return verdict("H = [1/2];\nM = [" + m + " -1];\nS = [-1.4999991 2 -0.5];",
                       {.order = 2, .boundary_order = 1});
    };
    CHECK((stiffness("1.0000009") == Verdict::rounded && stiffness("0.9999991") == Verdict::rounded &&
           stiffness("1.0000015") != Verdict::rounded));
    const std::string rule = "w = [3/8 7/6 23/24];\ngaps = [1.0000009 1.0000009 1.0000009];";
    CHECK(verdict(rule, {.order = 4}) != Verdict::refuted);

    // The entries of a row of H may all err to one side.
    Table norm = norm_of(sbp(4, NormShape::full));
    for (const auto& [shift, wanted] :
         {std::pair("0.9e-6", Verdict::rounded), std::pair("1.1e-6", Verdict::refuted)}) {
        Document document{norm};
        for (const Place& place : places(norm)) entry(document.table, place) += q(shift);
        CHECK(verify(with_options(document, {.kind = Kind::rule}), {q("1e-6"), false}).verdict == wanted);
    }
}

TEST_CASE("a full norm may move as far as its inverse lets it") {
    Dice dice(21);
    Document document{norm_of(sbp(4, NormShape::full)), {}, true};
    const Tolerance tolerance(document, q("1e-4"));
    for (int trial = 0; trial < 12; ++trial) {
        RationalMatrix written = inverse(document.table.full_norm).value();
        for (int k = 0; k < 16; ++k)
            written[k / 4][k % 4] += q("1e-4") * (trial == 0 ? -1 : 2 * dice.between(0, 1) - 1);
        Table moved = document.table;
        moved.full_norm = inverse(written).value();
        const auto [largest, within] = tolerance.distance(document.table, moved);
        CHECK((largest == q("1e-4") && within));
        for (const Place& place : places(moved))
            CHECK(abs(entry(moved, place) - entry(document.table, place)) <=
                  tolerance.radius(document.table, place));
    }
    Table singular = document.table;
    singular.full_norm[0] = singular.full_norm[1];
    CHECK_FALSE((tolerance.distance(document.table, singular).within ||
                 tolerance.distance(singular, document.table).within));
    CHECK(Tolerance(document, 1).radius(document.table, {Field::norm, 0, 0}) > 1'000);
    CHECK_REFUSED(Tolerance(document, -1), "negative");
}

TEST_CASE("the judge takes no witness that is another table, or too far away") {
    Document document{found(OperatorRequest{.order = 4})};
    document.table.norm_bound = {3, 8};
    const Judge judge(document.table, {4, 2}, {document, q("1e-3")});
    const auto passes = [&](const auto& change) {
        Table witness = judge.table;
        change(witness);
        return judge.certify({witness, {}, {}}).passes();
    };
    CHECK(passes([](Table& t) { t.rows[0].resize(9); }));
    CHECK_FALSE(passes([](Table& t) { t.certificate.reset(); }));
    CHECK_FALSE(passes([](Table& t) { t.norm_bound.reset(); }));
    CHECK_FALSE(passes([](Table& t) { t.nodes = list("0"); }));
    CHECK_FALSE(passes([](Table& t) { t.weights = list("1"); }));
    const Document stray = [&] {
        Document copy = document;
        copy.table.rows[0].resize(9);
        copy.table.rows[0][8] = 1;
        return copy;
    }();
    CHECK_FALSE(Judge(stray.table, {4, 2}, {stray, q("1e-3")}).certify({document.table, {}, {}}).passes());
    CHECK(judge.tolerance.distance(document.table, stray.table).largest == 1);
}

TEST_CASE("a wide table in decimals is decided without a system in all its entries") {
    for (const Form form : {Form::product, Form::derivative}) {
        const Table table = in_form(sbp(6, NormShape::diagonal, 26), form);
        Document document = printed(table, form == Form::product ? 8 : 15);
        const Report report = verify(document);
        CHECK((report.verdict == Verdict::rounded && is_exact(report.repair.value()) &&
               report.places_right == report.places_printed));
        entry(document.table, {Field::rows, 9, 11}) += q("1e-5");
        CHECK(verify(document, {{}, false}).verdict == Verdict::refuted);
    }
}

TEST_CASE("the verdict turns exactly at the tolerance") {
    Table table = gregory(4);
    table.weights[1] += q("1e-6");
    CHECK(verify(Document{table}, {q("1e-6")}).verdict == Verdict::rounded);
    CHECK(verify(Document{table}, {q("0.999e-6")}).verdict == Verdict::refuted);
}

TEST_CASE("a table with an exact one within the tolerance is never refuted") {
    Dice dice(8);
    for (const Table& truth : specimens()) {
        Table table = truth;
        for (const Place& place : places(table))
            entry(table, place) += dice.between(0, 1) == 0 ? q("1e-7") : q("-1e-7");
        INFO(coefficient_file(table));
        const Verdict verdict = verify(Document{table}, {q("1e-7"), false}).verdict;
        CHECK((verdict == Verdict::rounded || verdict == Verdict::consistent));
    }
}

TEST_CASE("digits that are printed but wrong are reported") {
    Document document = printed(gregory(6), 20);
    document.table.weights[2] += q("3e-14");
    const Report report = verify(document);
    CHECK((report.verdict == Verdict::rounded && report.places_right == 13 && report.places_printed == 20));
}

TEST_CASE("a rule with irrational nodes is rounded from an enclosure") {
    // Two free nodes and weights reach order 5 only at the roots of a quadratic.
    const Report report = verify(parse_document(
        R"({"format": 1, "kind": "rule", "order": 5, "nodes": ["0.2245784979812614", "1.013719374359164", "2"],
        "weights": ["0.5540781643606372", "0.9459218356393628"]})",
        "a.json"));
    CHECK((report.verdict == Verdict::rounded && report.is_enclosed && report.failures.empty()));
}

TEST_CASE("without a claim the orders are measured") {
    for (const Table& truth : specimens()) {
        Table table = truth;
        table.order = table.boundary_order = std::nullopt;
        const Report report = verify(printed(table, 14));
        CHECK(report.order == truth.order);
        CHECK(report.boundary_order == truth.boundary_order);
    }
}

}  // namespace tests
