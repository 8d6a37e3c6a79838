#include <set>

#include "support.hpp"

namespace tests {
namespace {

/// Changes up to `count` entries that are not 0, and gives their places.
std::set<Place> corrupt(Document& document, int count, Dice& dice) {
    std::vector<Place> candidates = places(document.table);
    std::erase_if(candidates, [&](const Place& place) {
        return abs(entry(document.table, place)) < q("1e-3") || place.field == Field::nodes;
    });
    std::set<Place> changed;
    while (length(changed) < count) {
        const Place place = candidates[dice.between(0, length(candidates) - 1)];
        if (!changed.insert(place).second) continue;
        Rational& value = entry(document.table, place);
        const int slip = dice.between(0, 2);
        value = slip == 0 ? -value : slip == 1 ? value * 10 : value + power(10, -dice.between(2, 5));
        if (document.spellings.contains(place)) document.spellings[place].text.clear();
    }
    return changed;
}

std::set<Place> suspects_of(const Report& report) {
    std::set<Place> named;
    for (const Suspect& suspect : report.suspects) named.insert(suspect.place);
    return named;
}

Report verify_text(const std::string& text, int order) {
    return verify(parse_document(text, "a.m", {.order = order}));
}

}  // namespace

TEST_CASE("one to three wrong entries are never certified, and are found") {
    Dice dice(6);
    const std::vector<Table> tables{sbp(4), in_form(sbp(6), Form::derivative), sbp(8),
                                    in_form(sbp(6, NormShape::diagonal, 8), Form::derivative),
                                    in_form(upwind(4), Form::derivative)};
    for (int trial = 0; trial < 60; ++trial) {
        const Table& truth = tables[trial % tables.size()];
        Document document = trial % 2 == 0 ? Document{truth} : printed(truth, 15);
        const std::set<Place> changed = corrupt(document, 1 + trial % 3, dice);
        INFO("trial ", trial, ": ", coefficient_file(document.table));
        const Report report = verify(document);
        REQUIRE(report.verdict == Verdict::refuted);
        CHECK(suspects_of(report) == changed);
        if (!report.repair) continue;
        CHECK(is_exact(*report.repair));
        for (const Place& place : changed)
            CHECK(abs(value_at(*report.repair, place) - entry(truth, place)) < q("1e-9"));
    }
}

TEST_CASE("a typo is told in the user's terms, with its slip") {
    const auto with_third_row = [](const std::string& row) {
        return verify_text("H = [17/48 59/48 43/48 49/48];\nD = [-24/17 59/34 -4/17 -3/34\n-1/2 0 1/2\n" +
                               row + "\n3/98 0 -59/98 0 32/49 -4/49];",
                           4)
            .suspects;
    };
    for (const auto& [row, slip] :
         std::map<std::string, std::string>{{"4/43 59/86 0 59/86 -4/43", "sign"},
                                            {"4/43 -59/860 0 59/86 -4/43", "power of ten"},
                                            {"4/43 -95/86 0 59/86 -4/43", "swapped"},
                                            {"4/43 -9/86 0 59/86 -4/43", "dropped"}}) {
        const std::vector<Suspect> suspects = with_third_row(row);
        REQUIRE(suspects.size() == 1);
        CHECK((suspects[0].field == "D" && suspects[0].line == 4 && suspects[0].suggested == "-59/86"));
        CHECK_MESSAGE(contains(suspects[0].slip, slip), suspects[0].slip);
    }
    CHECK(contains(with_third_row("4/43 -59/86 0 59/86").at(0).slip, "short"));
}

TEST_CASE("a mirrored pair counts as one typo") {
    Table table = sbp(6);
    table.rows[1][4] += q("1/100");
    table.rows[4][1] -= q("1/100");
    const Report report = verify(Document{table});
    CHECK(report.repair.value().rows == sbp(6).rows);
}

TEST_CASE("a stray entry past the end of a row should be 0") {
    Document document = printed(in_form(sbp(4), Form::derivative), 12);
    document.table.rows[1].resize(8);
    document.table.rows[1][7] = q("0.25");
    const Report report = verify(document);
    CHECK(suspects_of(report) == std::set<Place>{{Field::rows, 1, 7}});
    CHECK((report.suspects.at(0).suggested == "0" && is_exact(report.repair.value())));
}

TEST_CASE("no entry is blamed without evidence") {
    Table rule = gregory(2);
    rule.weights = list("1/2 1.1");
    Table noise = sbp(4);
    Dice dice(7);
    for (const Place& place : places(noise)) entry(noise, place) += dice.rational() / 1000;
    for (const Table& table : {rule, noise}) {
        const Report report = verify(Document{table});
        CHECK((report.verdict == Verdict::refuted && report.suspects.empty() && !report.repair &&
               !report.failures.empty()));
    }
}

}  // namespace tests
