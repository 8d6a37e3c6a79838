#include "byparts/core/fields.hpp"

#include "support.hpp"

namespace tests {
namespace {

/// I + A^T A, which is definite and full.
RationalMatrix random_full_norm(int size, Dice& dice) {
    RationalMatrix factor = zero_matrix(size, size);
    for (RationalVector& row : factor) {
        for (Rational& value : row) value = dice.rational();
    }
    RationalMatrix norm = product(transposed(factor), factor);
    for (int i = 0; i < size; ++i) norm[i][i] += 1;
    return norm;
}

}  // namespace

TEST_CASE("a norm times its inverse is the identity, in the corner and past it") {
    Dice dice(23);
    Table table;
    table.kind = Kind::norm;
    for (int size = 1; size <= 6; ++size) {
        table.full_norm = random_full_norm(size, dice);
        const TableFields<Rational> fields(table);
        CHECK(dense(fields.norm() * fields.inverse_norm(), 9, 9) == diagonal_matrix(RationalVector(9, 1)));
    }
}

TEST_CASE("D and H D are the same whichever of them a table holds") {
    for (const NormShape shape : {NormShape::diagonal, NormShape::restricted_full}) {
        const Table table = sbp(4, shape);
        const TableFields<Rational> holds_d(in_form(table, Form::derivative));
        const TableFields<Rational> holds_q(in_form(table, Form::product));
        CHECK(dense(holds_q.divided(Field::rows), 12, 12) == dense(holds_d.written(Field::rows), 12, 12));
        CHECK(dense(holds_d.product(Field::rows), 12, 12) == dense(holds_q.written(Field::rows), 12, 12));
        CHECK(dense(holds_d.divided(Field::rows), 12, 12) != dense(holds_q.product(Field::rows), 12, 12));
    }
}

TEST_CASE("the width of a further field is that of its own rows, and at least that of the norm") {
    Table table;
    table.kind = Kind::staggered;
    table.diagonal_norm = list("1 2 3 4 5");
    table.dual_diagonal_norm = list("1 2");
    table.dual_rows = RationalMatrix(3, list("1"));
    CHECK(TableFields<Rational>(table).width(Field::dual_rows) == 3);
    table.dual_rows.resize(1);
    CHECK(TableFields<Rational>(table).width(Field::dual_rows) == 2);
}

TEST_CASE("the two operators of an upwind pair have one width") {
    Table table;
    table.kind = Kind::upwind;
    table.rows = RationalMatrix(3, list("1"));
    table.minus_rows = RationalMatrix(2, list("1"));
    CHECK(TableFields<Rational>(table).width(Field::minus_rows) == 3);
}

TEST_CASE("only a staggered pair gets a default for the value at the boundary") {
    Table table;
    table.diagonal_norm = list("1/2");
    table.kind = Kind::staggered;
    CHECK(TableFields<Rational>(table).list(Field::dual_boundary) == list("1"));
    table.kind = Kind::interpolation;
    CHECK(TableFields<Rational>(table).list(Field::dual_boundary).empty());
}

}  // namespace tests
