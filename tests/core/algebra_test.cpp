#include "byparts/core/linear_system.hpp"
#include "byparts/core/polynomial.hpp"
#include "support.hpp"

namespace tests {
namespace {

RationalMatrix random_matrix(Dice& dice, int rows, int columns) {
    RationalMatrix a = zero_matrix(rows, columns);
    for (RationalVector& row : a) std::generate(row.begin(), row.end(), [&] { return dice.rational(); });
    return a;
}

}  // namespace

TEST_CASE("definiteness is decided, with a witness") {
    Dice dice(3);
    for (int size = 2; size < 8; ++size) {
        const RationalMatrix factor = random_matrix(dice, size - 1, size);
        RationalMatrix a = product(transposed(factor), factor);
        CHECK_FALSE(violating_direction(a, false));
        CHECK(violating_direction(a, true));
        for (int i = 0; i < size; ++i) a[i][i] -= power(10, -40);
        const auto v = violating_direction(a, false);
        REQUIRE(v);
        CHECK(dot(*v, product({*v}, a).front()) < 0);
    }
    CHECK(violating_direction({list("0 1"), list("1 5")}, false));
}

TEST_CASE("a linear system gives all its solutions, or none") {
    Dice dice(4);
    const RationalMatrix a = random_matrix(dice, 4, 7);
    std::vector<Equation> equations;
    for (const RationalVector& row : a) equations.push_back(dense_equation(row, sum(row)));
    const auto family = solve_linear(equations, 7);
    REQUIRE(family);
    CHECK(family->free.size() == 3);
    for (const RationalVector& row : a) CHECK(dot(row, family->member(list("2 -1/3 5"))) == sum(row));
    equations.push_back(dense_equation(a[0], sum(a[0]) + 1));
    CHECK_FALSE(solve_linear(equations, 7));
}

TEST_CASE("real roots are exact where they are rational") {
    const std::vector<Root> roots = real_roots(multiply(with_roots(list("1/3 1/3")), list("-2 0 1")));
    REQUIRE(roots.size() == 3);
    CHECK((roots[1].low == q("1/3") && roots[1].high == q("1/3")));
    CHECK((power(roots[2].low, 2) < 2 && power(roots[2].high, 2) > 2));
}

}  // namespace tests
