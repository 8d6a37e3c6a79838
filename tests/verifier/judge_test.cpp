// The parts of the kernel by themselves, on inputs that no search would propose.
#include "byparts/verifier/check/judge.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/verifier/check/failures.hpp"
#include "byparts/verifier/check/orders.hpp"
#include "rulings.hpp"

namespace tests {
namespace {

std::vector<int> padded_lengths(const Table& table) {
    std::vector<int> lengths;
    for (const RationalVector& row : padded(table).rows) lengths.push_back(length(row));
    return lengths;
}

/// The verdict, and then the name of each thing that was not checked.
std::string outcome(const Document& document) {
    const Report report = verify(document);
    std::string text(to_string(report.verdict));
    for (const Unchecked& item : report.unchecked) text += " " + item.name;
    return text;
}

std::string outcome(Document document, const Statements& statements) {
    document.statements = statements;
    return outcome(document);
}

}  // namespace

TEST_CASE("no document passes that holds more than its table") {
    for (Document document : {Document{sbp(4)}, printed(sbp(4), 12)}) {
        document.unchecked = {{7, "Q_right", "is not the mirror image"}};
        CHECK(outcome(document) == "consistent Q_right");
        document.table.diagonal_norm[0] += 1;
        CHECK(outcome(document, {1, 9}) == "refuted Q_right");
    }
}

TEST_CASE("what a document states about its table must be proved") {
    const Document exact{gregory(4)};
    const Report report = verify(exact);
    const int least = report.grid_sizes.value().least;
    const Rational constant = report.error_constant.value();
    CHECK(outcome(exact, {least, 4, constant}) == "exact");
    CHECK(outcome(exact, {least - 1, 4, constant}) == "consistent least_nodes");
    CHECK(outcome(exact, {least, 5}) == "consistent quadrature_order");
    CHECK(outcome(exact, {least, 4, -constant}) == "consistent error_constant");
    // The constant of a lower order is another one, and that of a rounded table is not its neighbour's.
    CHECK(outcome(exact, {least, 3, Rational(0)}) == "exact");
    CHECK(outcome(printed(exact.table, 12), {least, 4, constant + q("1e-12")}) == "rounded");
    CHECK(outcome(printed(exact.table, 12), {least, 5}) == "consistent quadrature_order");
    CHECK(outcome({derive(RuleRequest{.order = 4, .width = 2}).table}, {1}) == "exact");
}

TEST_CASE("a stated operator norm may not be less than the table's") {
    const Document document{sbp(4)};
    const Rational norm(operator_norm(document.table, measuring_nodes(document.table)).value());
    CHECK(outcome(document, {.operator_norm = norm}) == "exact");
    CHECK(outcome(document, {.operator_norm = norm * q("0.999999")}) == "consistent operator_norm");
    Table beyond_doubles = dissipation(2);
    beyond_doubles.diagonal_norm[0] = power(10, -400);
    CHECK(outcome({beyond_doubles}, {.operator_norm = norm}) == "consistent operator_norm");
}

TEST_CASE("the neighbour has the stated quadrature order, although its kind does not need that") {
    Table table = dissipation(2);
    table.diagonal_norm = sbp(8).diagonal_norm;
    table.rows = {list("-1 1")};
    for (int i = 1; i < 8; ++i) {
        RationalVector& row = table.rows.emplace_back(i - 1);
        row.insert(row.end(), {1, -2, 1});
    }
    const Document document = printed(in_form(table, Form::derivative), 12);
    CHECK(outcome(document, {{}, 8}) == "rounded");
    CHECK(outcome(document, {{}, 9}) == "consistent quadrature_order");
}

TEST_CASE("rounded nodes do not cost a rule its least grid") {
    const std::string text =
        "nodes = [-0.5 0.3333333333333333 1.5 2.5];\n"
        "weights = [-0.031166666666666665 0.9397142857142857 1.091452380952381];";
    CHECK(verify(parse_document(text, "t.m", {.order = 2})).grid_sizes.value().least == 6);
}

TEST_CASE("every kind with a norm has its conditions, each named once") {
    std::vector<Table> tables = specimens();
    tables.insert(tables.end(), further_specimens().begin(), further_specimens().end());
    for (Table table : tables) {
        if (!describe(table.kind).has(Field::norm)) continue;
        const std::vector<std::string> proved = verify(table).proved;
        CHECK(std::count(proved.begin(), proved.end(), "positive definite norm") == 1);
        CHECK(std::count(proved.begin(), proved.end(), "first node on the boundary") == 1);
        CHECK(std::set(proved.begin(), proved.end()).size() == proved.size());
        table.nodes = table.first_nodes(4);
        for (Rational& node : table.nodes) node += 1;
        CHECK(contains(failures_of(table), "first node on the boundary"));
    }
}

TEST_CASE("the boundary derivative needs first order, and no more") {
    Table table = narrow_second_derivative();
    table.boundary_order = 0;
    table.rows = {list("0 0")};
    table.boundary_derivative = list("-1 1");
    CHECK(is_exact(table));
    table.rows = {list("2 -2")};
    table.boundary_derivative = list("-2 2");
    CHECK(contains(failures_of(table), "boundary derivative"));
}

TEST_CASE("a combination is told by its heaviest terms, unless one identity fails alone") {
    Identities<Enclosure> identities;
    for (int row = 0; row < 6; ++row)
        identities.push_back({{"law", Field::rows, row, -1, 2, 0}, Enclosure(1)});
    const auto rows_named = [&](const std::string& multipliers) {
        std::vector<int> rows;
        for (const Failure& failure : heaviest_terms(sbp(2), identities, list(multipliers))) {
            rows.push_back(failure.row.value());
            CHECK(failure.detail == "on x^0 and x^3");
        }
        return rows;
    };
    CHECK(rows_named("5 1 -6 2 3 4") == std::vector{2, 0, 5, 4});
    CHECK(rows_named("0 1") == std::vector{1});

    Document document{gregory(6)};
    document.table.weights[2] += 1;
    const Judge judge(document.table, {6, 0}, {document, q("1e-9")});
    CHECK(judge.refute({list("0 0 1")}).failures.at(0).degree == 0);
}

TEST_CASE("a failure names its block, or its power of the coefficient") {
    const auto failure = [](int degree, int part) {
        const Label label{.law = "law", .field = Field::blocks, .degree = degree, .part = part};
        const Table table{{.kind = Kind::variable_second_derivative}};
        const Failure first = failures_among(table, Identities<Rational>{{label, 1}}).at(0);
        return first.field + ";" + first.detail;
    };
    CHECK((failure(-1, -1) == "M;" && failure(0, -1) == "M;" && failure(-1, 0) == "M[0];"));
    CHECK(failure(0, 0) == "M;for b of degree 0");
}

TEST_CASE("a failure of the stencil's symmetry names the entry right of the centre") {
    Table table = sbp(4);
    table.interior[0] += 1;
    const std::vector<Failure> failures = failures_among(table, exact_check(table, {0, 0}).identities());
    CHECK(std::any_of(failures.begin(), failures.end(), [](const Failure& failure) {
        return failure.condition == "interior symmetry" && failure.column == 4;
    }));
}

TEST_CASE("an order is measured on the operator that is asked for") {
    Table table = generated(Kind::second_derivative, 4, sbp(4));
    table.compatible_interior = list("0 -1/2 0 1/2 0");
    const Check<Rational> c = exact_check(table, {4, 2});
    CHECK((measure_interior(c, 9) == 4 && measure_interior(c, 9, Field::compatible_rows) == 2));
    CHECK(length(measure_rows(c, 2, 9)) == table.width());
}

TEST_CASE(
    "a variable coefficient is tried on every power up to the stencil's length, and no order is higher") {
    Check<Rational> c = exact_check(generated(Kind::variable_second_derivative, 2), {2, 1});
    CHECK(c.approximations.back().coefficient_power == 3);
    const auto identity = closure<Rational>(c.table.grid(), {}, list("1"));
    c.approximations = {{Field::blocks, identity, identity, 0, 1}};
    CHECK(measure_rows(c, 1, 9) == std::vector{3});
}

TEST_CASE("two ends join only with one stencil, and with each inequality proved for both") {
    const auto joins = [](Table left, const auto& change, const RationalMatrix& block) {
        Table right = left;
        change(right);
        left.right = {right};
        return join_ends(offering(left, {{block}}), {2, 1}, {2, 1}).has_value();
    };
    const auto keep = [](Table& /*right*/) {};
    const RationalMatrix differences{list("1 -1"), list("-1 1")};
    CHECK((joins(dissipation(2), keep, differences) && !joins(dissipation(2), keep, {})));
    CHECK_FALSE(joins(
        dissipation(2), [](Table& right) { right.rows[0][0] += 1; }, differences));
    CHECK_FALSE(joins(generated(Kind::second_derivative, 2, sbp(2)), keep, {}));
    Table variable = generated(Kind::variable_second_derivative, 2, sbp(2));
    variable.further.borrowing.reset();
    CHECK((joins(sbp(2), keep, {}) && joins(variable, keep, {})));
    CHECK_FALSE(joins(sbp(2), [](Table& right) { right.interior[0] += 1; }, {}));
    CHECK_FALSE(joins(variable, [](Table& right) { right.interior_block[0][0] += 1; }, {}));
    CHECK_FALSE(joins(variable, [](Table& right) { right.compatible_interior[0] += 1; }, {}));
}

TEST_CASE("a witness may lengthen a stencil at the boundary, and may drop no claim") {
    Table second = narrow_second_derivative();
    second.further.boundary_derivative_order = 2;
    const Document document{second};
    const Judge judge(second, {2, 1}, {document, q("1e-9")});
    const Splitting differences{{list("1 -1"), list("-1 1")}};
    Table longer = second;
    longer.boundary_derivative.resize(9);
    CHECK(judge.certify(offering(longer, {differences})).passes());
    CHECK_FALSE(judge.certify(offering(narrow_second_derivative(), {differences})).passes());
}

TEST_CASE("an enclosure keeps its remainder, and is 0 only if all of it is") {
    Enclosure loose(1);
    loose.remainder = 1;
    CHECK((lowest(Enclosure(3) * loose) == 0 && highest(Enclosure(3) * loose) == 6));
    CHECK((must_vanish(Enclosure()) && !must_vanish(loose) && !must_vanish(-loose)));
    const std::vector<Enclosure> values = evaluate(list("1 2"), {loose, Enclosure(3)});
    CHECK((lowest(values.at(0)) == 1 && highest(values.at(0)) == 5 && centre(values.at(1)) == 7));
}

TEST_CASE("rows are padded as far as an exact table could fill them") {
    Table table = sbp(4);
    table.rows = RationalMatrix(4, list("1"));
    CHECK(padded_lengths(table) == std::vector{4, 4, 5, 6});
    table.form = Form::derivative;
    CHECK(padded_lengths(table) == std::vector{4, 4, 5, 6});
    table.form = Form::product;
    table.diagonal_norm.clear();
    table.full_norm = diagonal_matrix(list("1 1 1"));
    CHECK(padded_lengths(table) == std::vector{4, 4, 5, 6});
    table.form = Form::derivative;
    CHECK(padded_lengths(table) == std::vector{5, 5, 5, 6});

    table.kind = Kind::second_derivative;
    table.boundary_derivative = RationalVector(9, 1);
    CHECK(padded_lengths(table) == std::vector{9, 9, 9, 6});
    table.form = Form::product;
    CHECK(padded_lengths(table) == std::vector{9, 4, 5, 6});
}

TEST_CASE("stencils at the boundary, blocks, and the rows of a pair are padded too") {
    Table second = generated(Kind::second_derivative, 2, sbp(2));
    second.rows[0].resize(9);
    CHECK((padded(second).boundary_derivative.size() == 9 && padded(second).compatible_rows[0].size() < 9));

    Table variable = generated(Kind::variable_second_derivative, 2);
    variable.blocks = {list("1"), list("1")};
    CHECK((padded(variable).blocks[0].size() == 4 && padded(variable).blocks[1].size() == 9));

    Table pair = upwind(4);
    pair.minus_rows.clear();
    pair.rows = RationalMatrix(7, list("1"));
    CHECK(padded_lengths(pair).front() == 7);

    Table staggered = generated(Kind::staggered, 2);
    staggered.dual_diagonal_norm.resize(9, 1);
    staggered.dual_rows = RationalMatrix(9, list("1"));
    CHECK(padded_lengths(staggered).front() == 9);

    Table interpolation = generated(Kind::interpolation, 2);
    interpolation.dual_diagonal_norm.resize(9, 1);
    interpolation.dual_rows.clear();
    CHECK(padded_lengths(interpolation).front() < 9);
}

TEST_CASE("the radius of an entry follows from how it was written") {
    Document document{sbp(4, NormShape::full)};
    const Place decimal{Field::rows, 0, 1};
    const Place mirror{Field::rows, 1, 0};
    const Place zero{Field::rows, 1, 1};
    const Place below{Field::norm, 1, 0};
    const Place above{Field::norm, 0, 1};
    document.spellings[decimal] = {.precision = Precision{5, 5}};
    document.spellings[{Field::rows, 0, 0}] =
        document.spellings[{Field::rows, 2, 3}] = {.precision = Precision{1, 1}};
    document.spellings[below] = document.spellings[above] = {};
    const Tolerance tolerance(document, {});
    const auto radius = [&](const Place& place) { return tolerance.radius(document.table, place); };
    CHECK((radius(decimal) == q("1e-5") && radius(mirror) == q("1e-5")));
    CHECK((radius(zero) == q("1e-9") && radius(below) == q("1e-9")));
    const Tolerance holding = tolerance.holding({Field::norm});
    CHECK((holding.radius(document.table, below) == 0 && holding.radius(document.table, zero) == q("1e-9")));

    // Every entry of the inverse moves every entry of H, and none of Q.
    document.inverse_norm = true;
    CHECK((radius(below) == radius(above) && radius(below) > q("1e-7") && radius(decimal) == q("1e-5")));

    document.inverse_norm = false;
    Table moved = document.table;
    entry(moved, decimal) += q("1e-4");
    const Tolerance sparing = tolerance.sparing({decimal});
    CHECK((sparing.radius(moved, decimal) > q("1e-4") && sparing.distance(document.table, moved).within));
    CHECK_FALSE(tolerance.distance(document.table, moved).within);
}

TEST_CASE("a norm without an inverse is near no norm that was written as its inverse") {
    const Document document{from_fields(R"("kind": "norm", "norm": [1])"), {}, true};
    Table singular = document.table;
    singular.diagonal_norm[0] = 0;
    const Tolerance tolerance(document, 2);
    CHECK(tolerance.distance(document.table, document.table).within);
    CHECK_FALSE(tolerance.distance(document.table, singular).within);
    CHECK_FALSE(tolerance.distance(singular, document.table).within);
}

}  // namespace tests
