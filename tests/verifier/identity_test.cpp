#include "byparts/verifier/check/judge.hpp"
#include "support.hpp"

namespace tests {
namespace {

/// The conditions of one law, without those that others imply.
int count_of(const Table& table, const std::string& law, bool implied = false) {
    const auto all = exact_check(table, {*table.order, table.boundary_order.value_or(0)}).identities();
    return static_cast<int>(std::count_if(all.begin(), all.end(), [&](const auto& c) {
        return c.law.starts_with(law) && c.implied == implied;
    }));
}

bool fails(const Table& table, const std::string& part) { return contains(failures_of(table), part); }

}  // namespace

TEST_CASE("a table has its orders, and not the next") {
    for (const Table& table : specimens()) {
        INFO(coefficient_file(table));
        const Report report = verify(table);
        REQUIRE(report.verdict == Verdict::exact);
        CHECK((report.order == table.order && report.boundary_order == table.boundary_order));
        Table higher = table;
        *higher.order += table.kind == Kind::norm ? 2 : 1;
        CHECK(verify(higher).verdict == Verdict::refuted);
        if (table.kind == Kind::rule) continue;
        higher = table;
        ++*higher.boundary_order;
        CHECK(verify(higher).verdict == Verdict::refuted);
        CHECK(verify(higher).boundary_order == table.boundary_order);
        Table modest = table;
        modest.boundary_order = 0;
        CHECK(verify(modest).boundary_order == table.boundary_order);
    }
}

TEST_CASE("the least change to any entry ends exactness") {
    for (const Table& truth : specimens()) {
        for (const Place& place : places(truth)) {
            // H A is dissipation with any norm.
            if (truth.kind == Kind::dissipation && truth.form == Form::product && place.field == Field::norm)
                continue;
            Table table = truth;
            entry(table, place) += power(10, -60);
            INFO(place_name(table, place), " of ", coefficient_file(truth));
            REQUIRE(verify(table).verdict == Verdict::refuted);
        }
    }
}

TEST_CASE("a failure names its condition, row, degree and residual") {
    Table table = in_form(sbp(4), Form::derivative);
    add_multiple(table.rows[2], q("1/7"), list("0 1 -2 1"));
    const std::vector<Failure> failures = verify(table).failures;
    const auto accuracy = std::find_if(failures.begin(), failures.end(),
                                       [](const Failure& f) { return f.condition == "accuracy"; });
    REQUIRE(accuracy != failures.end());
    CHECK((accuracy->field == "D" && accuracy->row == 2 && accuracy->degree == 2 &&
           accuracy->residual == q("2/7")));
    table = sbp(4);
    table.rows[0][0] = 0;
    const Failure corner = verify(table).failures.front();
    CHECK((corner.condition == "Q + Q^T = B" && corner.row == 0 && corner.column == 0 && !corner.degree &&
           corner.residual == 1));
}

TEST_CASE("accuracy does not stand in for summation by parts") {
    for (const Table& truth : specimens()) {
        for (int row = 0; row < length(truth.rows); ++row) {
            for (const int first : {0, length(truth.rows) + truth.half_stencil()}) {
                // A difference of a high degree changes no row's accuracy.
                Table table = truth;
                RationalVector difference(first);
                for (const Rational& c : list("1 -7 21 -35 35 -21 7 -1")) difference.push_back(c / 1000);
                add_multiple(
                    table.kind == Kind::upwind && row % 2 == 0 ? table.minus_rows[row] : table.rows[row], 1,
                    difference);
                CHECK(fails(table, table.kind == Kind::second_derivative || table.kind == Kind::dissipation
                                       ? "symmetric"
                                       : "^T = B"));
                if (table.nodes.empty()) CHECK_FALSE(fails(table, "accuracy"));
            }
        }
    }
}

TEST_CASE("summation by parts does not stand in for accuracy") {
    Table table = sbp(6);
    table.rows[4][5] += 1;
    table.rows[5][4] -= 1;
    CHECK((fails(table, "Q row 4, degree 0") && fails(table, "Q row 5, degree 0") && !fails(table, "= B")));
    Table pair = upwind(4);
    add_multiple(pair.rows[1], 1, list("1 -3 3 -1"));
    for (int i = 0; i < 4; ++i) pair.minus_rows[i][1] -= list("1 -3 3 -1")[i];
    CHECK((fails(pair, "accuracy: Q_minus") && !fails(pair, "accuracy: Q_plus") && !fails(pair, "= B")));
    CHECK(verify(pair).boundary_order == -1);
    Table second = narrow_second_derivative();
    second.boundary_order = 0;
    second.boundary_derivative = list("-3 4 -1");
    CHECK(fails(second, "boundary derivative"));
}

TEST_CASE("the interior is checked too") {
    Table table = sbp(2);
    table.interior = list("0 -1 1");
    table.order = 1;
    CHECK((fails(table, "interior symmetry") && !fails(table, "interior accuracy")));
    table.interior = list("-1 0 1");
    CHECK((fails(table, "interior accuracy") && !fails(table, "interior symmetry")));
    table.interior = list("-1/2 1 1/2");
    CHECK(fails(table, "interior symmetry"));
    CHECK(verify(table).order == -1);
    // The stencil of row 1 meets an uneven node.
    table = sbp(2);
    table.nodes = list("0 1/2");
    CHECK(fails(table, "accuracy: Q row 1"));
    CHECK(verify(table).order == 0);
}

TEST_CASE("an operator starts on the boundary, and its norm is symmetric") {
    Table table = sbp(4);
    table.nodes = list("1/2");
    CHECK(fails(table, "first node"));
    for (const Place place : {Place{Field::norm, 0, 1}, Place{Field::norm, 3, 2}}) {
        table = norm_of(sbp(4, NormShape::full));
        entry(table, place) += 1;
        CHECK(fails(table, "norm symmetry"));
    }
}

TEST_CASE("a good rule need not be a norm") {
    const Table as_norm = with_options({gregory(4)}, {.kind = Kind::norm}).table;
    CHECK((fails(as_norm, "Proposition 2") && !fails(as_norm, "quadrature")));
    CHECK(verify(as_norm).boundary_order == 1);
    CHECK(verify(gregory(4)).error_constant == q("19/720"));
    Table full = norm_of(sbp(4, NormShape::full));
    for (int k = 0; k < 16; ++k)
        full.full_norm[k / 4][k % 4] += list("1 -1 0 0")[k / 4] * list("1 -1 0 0")[k % 4];
    CHECK((fails(full, "Proposition 1") && !fails(full, "quadrature")));
}

TEST_CASE("the conditions are as many as the definitions have") {
    CHECK(count_of(gregory(6), "quadrature") == 5);
    const Table diagonal = sbp(6);
    CHECK(count_of(diagonal, "accuracy") == 6 * 4);
    CHECK(count_of(diagonal, "interior accuracy") == 7);
    CHECK(count_of(diagonal, "interior symmetry") == 4);
    CHECK(count_of(diagonal, "Q + Q^T") == 6 + 5 + 4 + 4 + 4 + 4);
    CHECK(count_of(diagonal, "quadrature", true) == 5);
    CHECK(count_of(diagonal, "Kreiss", true) == 9);
    CHECK(count_of(norm_of(diagonal), "Kreiss") == 6);
    const Table full = norm_of(sbp(4, NormShape::full));
    CHECK(count_of(full, "norm symmetry") == 6);
    CHECK(count_of(full, "Kreiss") == 9);
    CHECK(count_of(full, "quadrature", true) == 3);
}

TEST_CASE("a result states the least grid") {
    CHECK(verify(sbp(6)).grid_sizes.value().least == 12);
    CHECK(verify(gregory(6)).grid_sizes.value().least == 10);
    CHECK_FALSE(verify(sbp(6)).grid_sizes.value().most);
    // On two nodes the ends would share the gap of 5/6.
    CHECK(verify(from_fields(R"("kind": "rule", "order": 3, "nodes": ["1/6", 1], "weights": ["1/2"])"))
              .grid_sizes.value()
              .least == 3);
}

TEST_CASE("a rule is measured past a modest claim") {
    Table table = gregory(6);
    for (int claim = 1; claim < 6; ++claim) {
        table.order = claim;
        CHECK(verify(table).order == 6);
    }
}

TEST_CASE("the first row past the closure is held to the interior order") {
    Table table = sbp(2);
    table.nodes = list("0 1/2");
    table.boundary_order = 0;
    CHECK(fails(table, "accuracy: Q row 1, degree 1"));
}

TEST_CASE("the second operator of a pair is checked in its own terms, given or implied") {
    Table pair = in_form(upwind(2), Form::derivative);
    pair.minus_rows[0].resize(12);
    pair.minus_rows[0][11] = 1;
    CHECK(fails(pair, "row 11, column 0"));
    CHECK(fails(pair, "D_minus row 0, degree 0: residual 1\n"));
    pair.minus_rows.clear();
    CHECK(is_exact(pair));
    // The row of D_plus stays accurate, but its far entries spoil rows of D_minus far past the width.
    add_multiple(pair.rows[0], q("1/100"), list("0 0 0 0 0 0 0 1 -2 1"));
    CHECK((fails(pair, "accuracy: D_minus row 9, degree 0") && !fails(pair, "D_plus")));
}

TEST_CASE("boundary order 0 is measured, unless it would hide a wrong norm") {
    const Report first = verify(from_fields(
        R"("kind": "upwind", "order": 1, "norm": [1], "interior": [0, -1, 1], "Q_plus": [[-1, 1]])"));
    CHECK((first.verdict == Verdict::exact && first.boundary_order == 0));
    Table table = sbp(4);
    table.boundary_order.reset();
    table.diagonal_norm[1] = q("95/48");
    CHECK(verify(table).verdict == Verdict::refuted);
    CHECK(verify(in_form(table, Form::derivative)).boundary_order == 0);
}

TEST_CASE("a norm's conditions follow its boundary order") {
    Table diagonal = norm_of(sbp(4));
    diagonal.boundary_order = 4;
    CHECK(count_of(diagonal, "Kreiss") == 10);
    Table full = norm_of(sbp(4, NormShape::full));
    full.boundary_order = 1;
    CHECK(count_of(full, "quadrature", true) == 1);
}

TEST_CASE("of each row or list, the lowest failing degree alone is reported") {
    Table rule = gregory(6);
    rule.weights[2] += 1;
    CHECK(verify(rule).failures.size() == 1);
    Table norm = norm_of(sbp(6));
    add_multiple(norm.diagonal_norm, q("1/100"), list("1 -2 1"));
    CHECK(verify(norm).failures.size() == 2);
    CHECK(fails(norm, "norm degree 2: on x^1 and x^2"));
}

}  // namespace tests
