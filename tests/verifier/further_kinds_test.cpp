// The kinds and claims of format 2: each verdict, and each condition failing by itself.
#include "byparts/verifier/check/judge.hpp"
#include "naive_kinds.hpp"

namespace tests {
namespace {

Table first_of(Kind kind) {
    return *std::find_if(further_specimens().begin(), further_specimens().end(),
                         [&](const Table& table) { return table.kind == kind; });
}

Claim claim_of(const Table& table) { return {*table.order, *table.boundary_order}; }

/// Both opinions find the fault, and `verify` names it.
void check_fails(const Table& table, const std::string& law) {
    CHECK(verify(table).verdict == Verdict::refuted);
    CHECK_MESSAGE(contains(failures_of(table), law), failures_of(table));
    CHECK(NaiveKinds(table, 36).fault(claim_of(table)) != "");
}

}  // namespace

TEST_CASE("each further kind has its orders, and not the next") {
    for (const Table& truth : further_specimens()) {
        INFO(coefficient_file(truth));
        const Report report = verify(truth);
        CHECK((report.verdict == Verdict::exact && report.order == truth.order &&
               report.boundary_order == truth.boundary_order));
        CHECK(NaiveKinds(truth, 36).fault(claim_of(truth)) == "");
        Table table = truth;
        ++*table.order;
        check_fails(table, "accuracy");
        table = truth;
        ++*table.boundary_order;
        check_fails(table, "degree");
    }
}

TEST_CASE("a printed table of a further kind is rounded, and its repair is exact") {
    for (const Table& truth : further_specimens()) {
        INFO(coefficient_file(truth));
        const Report report = verify(printed(truth, 13));
        REQUIRE(report.verdict <= Verdict::rounded);
        CHECK(NaiveKinds(report.repair.value(), 36).fault(claim_of(truth)) == "");
    }
}

TEST_CASE("a wrong entry of a further kind is refuted, named and mended") {
    Dice dice(5);
    int mended = 0;
    for (const Table& truth : further_specimens()) {
        for (int trial = 0; trial < 4; ++trial) {
            const Place place = places(truth)[dice.between(0, length(places(truth)) - 1)];
            if (holds_nodes(place.field) || value_at(truth, place) == 0) continue;
            Table table = truth;
            entry(table, place) *= -1;
            INFO(place_name(table, place), " of ", coefficient_file(table));
            const Report report = verify(Document{table});
            CHECK(report.verdict == Verdict::refuted);
            for (const Suspect& suspect : report.suspects) CHECK(suspect.place == place);
            if (report.repair && is_exact(*report.repair) &&
                value_at(*report.repair, place) == value_at(truth, place))
                ++mended;
        }
    }
    CHECK(mended > 20);
}

TEST_CASE("a variable second derivative must hold for every coefficient, not only for b = 1") {
    const Table truth = generated(Kind::variable_second_derivative, 4);
    // What one block loses its neighbour gains.
    const auto moved = [&](const RationalVector& v, const Rational& amount) {
        Table table = truth;
        for (const int node : {0, 1}) {
            RationalVector& block = table.blocks[node];
            block.resize(std::max(block.size(), v.size() * v.size()));
            for (int k = 0; k < length(v) * length(v); ++k)
                block[k] +=
                    (2 * node - 1) * amount * v[shell_position(k).first] * v[shell_position(k).second];
        }
        return table;
    };
    check_fails(moved(list("1 -1"), q("1/1000")), "accuracy");
    check_fails(moved(list("1"), q("1/1000")), "zero row sums");
    check_fails(moved(list("1 -4 6 -4 1"), 1), "M[0] has a negative eigenvalue");
    Table table = truth;
    table.blocks[1][shell_index(0, 1)] += 1;
    check_fails(table, "M_k symmetric");
    table = truth;
    add_multiple(table.boundary_derivative, q("1/100"), list("1 -3 3 -1"));
    check_fails(table, "boundary derivative");
}

TEST_CASE("the first block and the interior block are checked to their last entry") {
    const Table truth = first_of(Kind::variable_second_derivative);
    Table table = truth;
    table.blocks[0][shell_index(0, 1)] += 1;
    check_fails(table, "M_k symmetric: M[0]");
    table = truth;
    table.interior_block[2][2] += 1;
    check_fails(table, "zero row sums: M_interior row 2");
    std::vector<int> nodes;
    for (const auto& inequality : exact_check(truth, claim_of(truth)).inequalities) {
        if (inequality.statement.ends_with("(compatible)")) nodes.push_back(inequality.block.value());
    }
    CHECK((nodes.at(0) == 0 && nodes.back() == length(truth.blocks)));
}

TEST_CASE("a second grid needs a definite norm, and points on which the stencil lands") {
    for (const Kind kind : {Kind::staggered, Kind::interpolation}) {
        Table table = first_of(kind);
        table.dual_diagonal_norm = list("-1");
        CHECK_MESSAGE(contains(failures_of(table), field_name(table, Field::dual_norm)), failures_of(table));
    }
    Table table = first_of(Kind::staggered);
    table.dual_nodes.back() += q("1/10");
    CHECK(contains(failures_of(table), "stencil lands on the second grid"));
}

TEST_CASE("a staggered stencil that is not antisymmetric fails at both of its entries") {
    Table table = first_of(Kind::staggered);
    table.interior = list("-1 2");
    std::set<int> columns;
    for (const Failure& failure : verify(table).failures) {
        if (failure.field == "interior" && failure.column) columns.insert(*failure.column);
    }
    CHECK(columns == std::set{0, 1});
}

TEST_CASE("each operator of a staggered pair is held to the order") {
    Table table = in_form(first_of(Kind::staggered), Form::derivative);
    ++*table.boundary_order;
    for (const Field field : {Field::rows, Field::dual_rows})
        CHECK_MESSAGE(contains(failures_of(table), "accuracy: " + field_name(table, field) + " row"),
                      failures_of(table));
}

TEST_CASE("borrowing holds up to its true value") {
    Table table = narrow_second_derivative();
    table.further.borrowing = q("2/5");
    CHECK((is_exact(table) && NaiveKinds(table, 12).fault(claim_of(table)).empty()));
    table.further.borrowing = q("0.4000001");
    check_fails(table, "M - a d d^T has a negative eigenvalue");
}

TEST_CASE("a compatible derivative must sum by parts, and leave a semidefinite rest") {
    for (const Kind kind : {Kind::second_derivative, Kind::variable_second_derivative}) {
        const Table truth = first_of(kind);
        REQUIRE(!truth.compatible_rows.empty());
        Table table = truth;
        table.compatible_rows[0][1] += 1;
        check_fails(table, "Q + Q^T = B");
        // A skew term that no low power sees keeps D an operator, but makes it large.
        table = truth;
        table.forms[Field::compatible_rows] = Form::product;
        const Table first = in_form(sbp(*truth.order), Form::product);
        table.compatible_rows = closure_of(assemble_product(first, 30), 5, first.half_stencil()).first;
        CHECK(is_exact(table));
        const RationalVector u = list("1 -3 3 -1 0");
        const RationalVector v = list("0 1 -3 3 -1");
        for (int i = 0; i < 5; ++i) {
            add_multiple(table.compatible_rows[i], u[i], v);
            add_multiple(table.compatible_rows[i], -v[i], u);
        }
        check_fails(table, "D^T H D has a negative eigenvalue");
    }
}

TEST_CASE("the identities of staggered pairs, interpolation and higher derivatives fail by themselves") {
    const auto with_blind_term = [](Kind kind, const char* term, int row = 0) {
        Table table = first_of(kind);
        add_multiple(table.rows[row], q("1/100"), list(term));
        return table;
    };
    check_fails(with_blind_term(Kind::staggered, "0 1 -2 1"), "Q + Q_dual^T = -e l^T");
    check_fails(with_blind_term(Kind::third_derivative, "1 -3 3 -1"), "R antisymmetric");
    check_fails(with_blind_term(Kind::fourth_derivative, "1 -3 3 -1"), "N symmetric");
    Table table = with_blind_term(Kind::interpolation, "1 -2 1");
    REQUIRE(!table.dual_rows.empty());
    check_fails(table, "H_f I_c2f = I_f2c^T H_c");
    table = narrow_fourth_derivative();
    for (int i = 0; i < 3; ++i) add_multiple(table.rows[i], i == 2 ? -2 : i == 1 ? 4 : -4, list("1 -2 1"));
    check_fails(table, "N has a negative eigenvalue");
}

TEST_CASE("an interpolation that gains is not contractive") {
    Table table = parse_document(R"({"format": 2, "kind": "interpolation", "order": 2, "boundary_order": 1,
        "norm": ["1/2"], "interior": ["1/4", "1/2", "1/4"], "I_f2c": [["1/2", "1/2"]], "contractive": true})",
                                 "i")
                      .table;
    CHECK(is_exact(table));
    table.rows = {list("5/2 -3/2"), list("-1 5/4 1/2 1/4")};
    check_fails(table, "increases the norm");
    table.further.contractive = false;
    CHECK(is_exact(table));
}

TEST_CASE("a right end of its own is judged, and named") {
    Table table = sbp(4);
    table.right = {sbp(4, NormShape::diagonal, 6)};
    const Report report = verify(table);
    CHECK((report.verdict == Verdict::exact && report.grid_sizes->least >= 10));
    CHECK(is_exact(parse_document(coefficient_file(table), "t.json").table));
    table.right[0].rows[1][2] *= -1;
    const Report faulty = verify(Document{table});
    REQUIRE((faulty.verdict == Verdict::refuted && faulty.suspects.size() == 1));
    CHECK((faulty.suspects[0].right && is_exact(faulty.repair.value())));
    table.right = {sbp(6)};
    CHECK_REFUSED(verify(table), "interior");
}

TEST_CASE("the order of a boundary derivative is measured, and fails only as a claim") {
    Table table = narrow_second_derivative();
    CHECK(verify(table).further_orders.at("boundary_derivative_order") == 2);
    table.further.boundary_derivative_order = 2;
    CHECK(is_exact(table));
    table.further.boundary_derivative_order = 3;
    CHECK(contains(failures_of(table), "boundary derivative"));
}

}  // namespace tests
