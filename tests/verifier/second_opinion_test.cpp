// Seeded tables of every kind and odd shapes, judged twice: by `verify`, and densely on many grids.
#include <set>

#include "byparts/core/fields.hpp"
#include "byparts/core/polynomial.hpp"
#include "naive_kinds.hpp"

namespace tests {
namespace {

/// Differences of a degree, from some node on. They are blind to lower powers.
RationalVector difference(int degree, int first) {
    RationalVector row(first);
    for (int k = 0; k <= degree; ++k)
        row.push_back(
            fraction((k % 2 == 0 ? 1 : -1) * factorial(degree), factorial(k) * factorial(degree - k)));
    return row;
}

void write_out(RationalMatrix& rows, const RationalVector& stencil, int count) {
    while (length(rows) < count) rows.push_back(half_line_row({}, stencil, length(rows)));
}

/// Adds a term to H D that keeps the accuracy and the symmetry, and may reach far past the stencil. Whether
/// it keeps the sign is left to chance.
void add_coupling(Table& table, Dice& dice) {
    const bool implied = table.minus_rows.empty();
    table = in_form(table, Form::product);
    const int degree = *table.boundary_order + 2;
    const RationalVector u = difference(degree, dice.between(0, 1));
    const RationalVector v = difference(degree, dice.between(0, 7));
    const Rational size = fraction(dice.between(-2, 6), 2'000);
    const auto add = [&](RationalMatrix& rows, const RationalVector& stencil, const Rational& factor,
                         const RationalVector& a, const RationalVector& b) {
        write_out(rows, stencil, length(a));
        for (int i = 0; i < length(a); ++i) add_multiple(rows[i], factor * a[i], b);
    };
    add(table.rows, table.interior, -size, u, v);
    if (table.kind == Kind::upwind) add(table.minus_rows, opposite_stencil(table.interior), size, v, u);
    if (table.kind != Kind::upwind)
        add(table.rows, table.interior, table.kind == Kind::first_derivative ? size : -size, v, u);
    if (implied) table.minus_rows.clear();
}

/// A change that may or may not leave a correct table.
void vary(Table& table, Dice& dice) {
    if (table.rows.empty()) {
        RationalVector& weights = table.weights.empty() ? table.diagonal_norm : table.weights;
        const int choice = dice.between(0, 3);
        if (choice == 0 && !weights.empty()) weights.emplace_back(1);
        if (choice == 1 && !weights.empty())
            add_multiple(weights, dice.rational() / 1'000,
                         difference(dice.between(1, length(weights) - 1), 0));
        if (choice >= 2) table.nodes = table.first_nodes(dice.between(4, 8));
        if (choice == 3) table.nodes.back() += fraction(1, 3);
        return;
    }
    RationalVector& row = table.rows[dice.between(0, length(table.rows) - 1)];
    switch (dice.between(0, 11)) {
        case 0:
            return row.resize(std::max(length(row) + dice.between(-1, 9), 1));
        case 1:
            return write_out(table.rows, table.interior, length(table.rows) + 2);
        case 2:
            return table.rows.resize(std::max(length(table.rows) - 1, 1));
        case 3:
            if (table.full_norm.empty()) table.diagonal_norm.emplace_back(1);
            return;
        case 4:
            table.interior.emplace(table.interior.begin());
            return table.interior.resize(table.interior.size() + 1);
        case 5:
            table.nodes = table.first_nodes(dice.between(2, 10));
            table.nodes.back() += fraction(dice.between(0, 1), 2);
            return;
        case 6:
            table.boundary_order = std::max(*table.boundary_order - 1, 0);
            return;
        case 7:
            return add_multiple(row, dice.rational() / 100,
                                difference(*table.boundary_order + 2, dice.between(0, 6)));
        default:
            return add_coupling(table, dice);
    }
}

/// Each optional field is dropped now and then.
Document random_document(Table table, Dice& dice) {
    if (dice.between(0, 1) == 0) table.minus_rows.clear();
    for (int changes = dice.between(1, 2); changes > 0; --changes) vary(table, dice);
    if (dice.between(0, 3) == 0) table.boundary_order.reset();
    if (dice.between(0, 5) == 0) table.order.reset();
    if (table.kind == Kind::first_derivative && dice.between(0, 7) == 0)
        table.norm_bound = {9, std::max(minimum_nodes(table), 12)};
    return dice.between(0, 4) == 0 ? printed(table, 12) : Document{table};
}

void check_passes_again(const Report& report, std::string_view language) {
    const int least = report.grid_sizes.value().least;
    const Report repaired =
        verify(parse_document(coefficient_file(report.repair.value()), "repair.json"), {Rational(0)});
    REQUIRE((repaired.verdict == Verdict::exact && repaired.grid_sizes->least <= least));
    const std::string code = emit(*report.exact_table, language, {.least_nodes = least});
    CHECK(contains(code, "grids of " + std::to_string(least) + " nodes"));
    const Verdict again = verify(parse_document(code, "emitted"), {{}, false}).verdict;
    CHECK_MESSAGE((again == Verdict::exact || again == Verdict::rounded), code);
}

/// Blind to the powers below a degree, on the points of a grid from `first` on.
RationalVector divided_difference(const Table& table, Side side, int degree, int first) {
    RationalVector row =
        lagrange_weights(TableFields<Rational>(table).grid(side)->points(first, first + degree + 1), degree);
    row.insert(row.begin(), first, Rational(0));
    return row;
}

/// Adds factor a b^T to H times the rows of a field.
void add_outer(Table& table, Field field, const Rational& factor, const RationalVector& a,
               const RationalVector& b) {
    const TableFields<Rational> fields(table);
    const HalfLine<Rational> h = fields.norm(describe(table.kind).find(field)->to);
    RationalMatrix& rows = array_at<RationalMatrix>(table, field);
    for (int i = 0; i < length(a) && !fields.is_left_out(field); ++i) {
        if (i == length(rows)) {
            const RowBand<Rational> band = fields.stencil_row(field, i);
            rows.emplace_back();
            for (int j = 0; j < band.end(); ++j) rows[i].push_back(at(band.values, j - band.first));
        }
        add_multiple(rows[i], factor * a[i] / (table.form_of(field) == Form::product ? 1 : h(i, i)), b);
    }
}

/// As `add_coupling`, for the further kinds.
void couple_further(Table& table, Dice& dice) {
    const KindDescription& kind = describe(table.kind);
    const int degree = std::max(*table.boundary_order + kind.derivative, 1);
    const RationalVector u = divided_difference(table, Side::nodes, degree, dice.between(0, 1));
    const RationalVector v = divided_difference(table, Side::dual, degree, dice.between(0, 5));
    const Rational size = fraction(dice.between(-3, 6), 2'000);
    if (table.kind == Kind::variable_second_derivative) {
        RationalVector& block = table.blocks[dice.between(0, length(table.blocks) - 1)];
        block.resize(std::max(block.size(), v.size() * v.size()));
        for (int k = 0; k < length(v) * length(v); ++k)
            block[k] += size * v[shell_position(k).first] * v[shell_position(k).second];
        return;
    }
    const int sign = table.kind == Kind::interpolation ? 2 : kind.parity();
    add_outer(table, Field::rows, size, u, v);
    add_outer(table, kind.find(Field::rows)->partner, sign * size, v, u);
}

void vary_further(Table& table, Dice& dice) {
    switch (dice.between(0, 8)) {
        case 0:
            entry(table, places(table)[dice.between(0, length(places(table)) - 1)]) += fraction(1, 64);
            return;
        case 1:
            table.diagonal_norm.emplace_back(1);
            return;
        case 2:
            if (!table.rows.empty()) table.rows.back().resize(table.rows.back().size() + dice.between(1, 9));
            return;
        case 3:
            if (describe(table.kind).derivative == 2)
                table.further.borrowing = fraction(dice.between(1, 10), 20);
            if (table.kind == Kind::interpolation) table.dual_rows.clear();
            return;
        default:
            return couple_further(table, dice);
    }
}

int round_count(int usual) {
    const char* more = std::getenv("BYPARTS_ROUNDS");
    return more != nullptr ? std::stoi(more) : usual;
}

}  // namespace

TEST_CASE("verify agrees with the dense definitions of the further kinds, whose ends may differ") {
    Dice dice(13);
    std::map<Verdict, int> verdicts;
    std::set<Kind> passed;
    for (int round = 0; round < round_count(6); ++round) {
        for (const Table& specimen : further_specimens()) {
            Table table = specimen;
            vary_further(table, dice);
            if (dice.between(0, 2) == 0) {
                Table right = specimen;
                couple_further(right, dice);
                right.further = table.further;
                if (table.dual_rows.empty()) right.dual_rows.clear();
                table.right = {right};
            }
            INFO("round ", round, ": ", coefficient_file(table));
            const Report report = verify(Document{table}, {Rational(0), false});
            ++verdicts[report.verdict];
            if (!report.exact_table) {
                CHECK(NaiveKinds(table, 44).fault(report.claim) != "");
                continue;
            }
            passed.insert(specimen.kind);
            const int least = report.grid_sizes->least;
            for (const int n : {least, least + 1, least + 9})
                REQUIRE_MESSAGE(NaiveKinds(table, n).fault(report.claim) == "", n, " nodes");
            if (table.right.empty())
                check_passes_again(report, languages()[dice.between(0, length(languages()) - 1)]);
        }
    }
    CHECK((verdicts[Verdict::exact] > 20 && verdicts[Verdict::refuted] > 8 && passed.size() == 6));
}

TEST_CASE("verify agrees with the dense definitions, and what passes passes again") {
    Dice dice(12);
    std::map<Verdict, int> verdicts;
    std::set<Kind> passed;
    for (int round = 0; round < round_count(8); ++round) {
        for (const Table& specimen : specimens()) {
            const Document document = random_document(specimen, dice);
            INFO("round ", round, ": ", coefficient_file(document.table));
            const Report report = verify(document, {{}, false});
            ++verdicts[report.verdict];
            if (!report.exact_table) {
                const bool bound_fails =
                    !report.failures.empty() && report.failures.front().condition == "operator norm";
                CHECK((bound_fails || NaiveGrid(document.table, 70).fault(report.claim) != ""));
                continue;
            }
            passed.insert(specimen.kind);
            const int least = report.grid_sizes->least;
            for (const int n : {least, least + 1, least + 2, least + 3, 2 * least + 1, least + 40})
                REQUIRE_MESSAGE(NaiveGrid(*report.exact_table, n).fault(report.claim) == "", n, " nodes");
            check_passes_again(report, languages()[dice.between(0, length(languages()) - 1)]);
        }
    }
    CHECK(
        (verdicts[Verdict::exact] > 30 && verdicts[Verdict::rounded] > 4 && verdicts[Verdict::refuted] > 20));
    CHECK(passed.size() == 6);
}

TEST_CASE("the second opinion notices each sort of fault") {
    for (const Table& truth : specimens()) {
        const Claim claim{*truth.order, truth.boundary_order.value_or(0)};
        CHECK(NaiveGrid(truth, 25).fault(claim) == "");
        Table table = truth;
        entry(table, places(table).back()) += q("1/1000");
        CHECK(NaiveGrid(table, 25).fault(claim) != "");
    }
    CHECK(NaiveGrid(upwind(2, q("-1/100")), 12).fault({2, 1}) == "semidefinite");
}

}  // namespace tests
