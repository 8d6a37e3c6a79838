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

TEST_CASE("irrational nodes leave a rule consistent") {
    // Two free nodes and weights reach order 5 only at the roots of a quadratic.
    const Report report = verify(parse_document(
        R"({"format": 1, "kind": "rule", "order": 5, "nodes": ["0.2245784979812614", "1.013719374359164", "2"],
        "weights": ["0.5540781643606372", "0.9459218356393628"]})",
        "a.json"));
    CHECK((report.verdict == Verdict::consistent && !report.repair && report.failures.empty()));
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
