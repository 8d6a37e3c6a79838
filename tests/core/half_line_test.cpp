#include "byparts/core/half_line.hpp"

#include "support.hpp"

namespace tests {
namespace {

using Line = HalfLine<Rational>;

Line::GridPointer points(const std::string& listed, int density = 1) {
    return std::make_shared<const HalfGrid<Rational>>(HalfGrid<Rational>{list(listed), density});
}

/// Rows of any length, anywhere.
Line random_line(const Line::GridPointer& to, const Line::GridPointer& from, Dice& dice) {
    return {to, from, dice.between(0, 4), [&](int /*i*/) {
                RowBand<Rational> row{dice.between(0, 6), RationalVector(dice.between(0, 5))};
                for (Rational& value : row.values) value = dice.rational();
                return row;
            }};
}

}  // namespace

TEST_CASE("sums, products and transposes are those of the dense matrices, far past the corner") {
    Dice dice(20);
    const std::vector grids{points("0"), points("0 1/2"), points("0", 2)};
    for (int trial = 0; trial < 54; ++trial) {
        const auto& x = grids[trial % 3];
        const auto& y = grids[trial / 3 % 3];
        const auto& z = grids[trial / 9 % 3];
        const Line a = random_line(x, y, dice);
        const Line b = random_line(x, y, dice);
        const Line c = random_line(y, z, dice);
        RationalMatrix difference = dense(a, 30, 80);
        for (int i = 0; i < 30; ++i) add_multiple(difference[i], -1, dense(b, 30, 80)[i]);
        CHECK(dense(a - b, 30, 80) == difference);
        CHECK(dense(a * c, 30, 40) == product(dense(a, 30, 80), dense(c, 80, 40)));
        CHECK(dense(transpose(a), 40, 90) == transposed(dense(a, 90, 40)));
    }
}

TEST_CASE("matrices on different grids do not combine") {
    Dice dice(22);
    const auto x = points("0");
    const auto y = points("0 1/2");
    const Line across = random_line(x, y, dice);
    CHECK_THROWS_AS(across * across, std::logic_error);
    CHECK_THROWS_AS(across + random_line(x, x, dice), std::logic_error);
    CHECK_THROWS_AS(across + random_line(y, y, dice), std::logic_error);
    CHECK_THROWS_AS(triangle(across, 1), std::logic_error);
}

TEST_CASE("a corner is no larger than the shapes demand") {
    const Line central = closure<Rational>(points("0"), {}, list("-1 0 1"));
    CHECK((central.first_row_past(0) == 1 && central.first_row_past(3) == 4));
    CHECK(closure<Rational>(points("0"), {list("1")}, {}).first_row_past(9) == 1);
    const Line ahead(central.to(), central.to(), 0, [](int i) { return RowBand<Rational>{i + 2, {1}}; });
    CHECK((transpose(ahead).corner() == 2 && transpose(ahead).values(5).size() == 1));
}

TEST_CASE("the least corner ends with the last row that differs from the stencil") {
    const auto grid = points("0");
    const RationalVector stencil = list("1 2 3");
    CHECK(least_corner(closure<Rational>(grid, {list("2 3"), list("1 2 3 0"), list("0 1 2 3")}, stencil)) ==
          1);
    CHECK(least_corner(
              closure<Rational>(grid, {list("2 3"), list("1 2 3 0 0 0 7"), list("0 1 2 3")}, stencil)) == 2);
    CHECK(least_corner(closure<Rational>(grid, {list("2 3")}, list("0 2 3"))) == 0);
}

TEST_CASE("a grid goes on evenly after its listed points") {
    CHECK(points("0 1/3", 2)->points(0, 4, 1) == list("-1 -2/3 -1/6 1/3"));
}

}  // namespace tests
