#include "byparts/verifier/check/definiteness.hpp"
#include "byparts/verifier/check/exact_check.hpp"
#include "byparts/verifier/check/neighbourhood.hpp"
#include "support.hpp"

namespace tests {
namespace {

/// The narrow second derivative with `amount` times the square of the first second difference added to M.
Table stiffened(const Rational& amount) {
    Table table = narrow_second_derivative();
    table.boundary_order = 0;
    table.rows = {list("1 -2 1"), list("1 -2 1"), list("0 1 -2 1")};
    for (int i = 0; i < 3; ++i) add_multiple(table.rows[i], -amount * list("2 -2 1")[i], list("1 -2 1"));
    return table;
}

/// Its M has this first row and this interior stencil. It is no derivative.
Table with_energy(const RationalVector& first_row, const std::string& stencil) {
    Table table;
    table.kind = Kind::second_derivative;
    table.diagonal_norm = {1};
    add_multiple(table.rows.emplace_back(), -1, first_row);
    add_multiple(table.interior, -1, list(stencil));
    return table;
}

Neighbourhood within(const Table& table, const Rational& radius) {
    return {table, [=](const Place&) { return radius; }};
}

}  // namespace

TEST_CASE("a norm must be positive definite, not just meet the identities") {
    const Family diagonal =
        derive_family(OperatorRequest{.order = 4, .width = 5, .norm_only = true}).family.value();
    const Table singular = diagonal.member({diagonal.range->from->low});
    CHECK(verify(singular).failures.size() == 1);
    CHECK(contains(failures_of(singular), "positive definite"));
    Table table;
    table.full_norm = {list("1 2 0"), list("2 4 0"), list("0 0 1")};
    CHECK((check_norm_definite(table).value().row == 1 && check_norm_definite(table)->residual == 0));
    table.full_norm[1][1] += power(10, -50);
    CHECK_FALSE(check_norm_definite(table));
    table = Table{};
    for (const char* weights : {"0 1", "1 0"}) {
        table.diagonal_norm = list(weights);
        CHECK(check_norm_definite(table));
    }
}

TEST_CASE("an upwind pair must damp") {
    for (const int order : {2, 4, 6}) {
        const Report report = verify(upwind(order));
        CHECK((report.verdict == Verdict::exact && !report.grid_sizes->most &&
               report.grid_sizes->least == minimum_nodes(upwind(order))));
        CHECK(verify(upwind(order, q("-1/100"))).verdict == Verdict::refuted);
        CHECK_FALSE(check_exact(upwind(order, q("-1/100")), {order, order / 2}, {}).exact());
    }
    Table implied = upwind(4);
    implied.minus_rows.clear();
    CHECK(is_exact(implied));
}

TEST_CASE("M is semidefinite up to the last digit, and no further") {
    CHECK(is_exact(stiffened(q("-1/2"))));
    const Table beyond = stiffened(q("-1/2") - power(10, -30));
    CHECK(verify(beyond).verdict == Verdict::refuted);
    CHECK_FALSE(prove_semidefinite(beyond, RationalMatrix{list("1 -1"), list("-1 1")}));
}

TEST_CASE("a wrong splitting proves nothing about large grids") {
    const auto covers_all = [](const Table& table, const RationalMatrix& block) {
        return !prove_semidefinite(table, block).value_or(GridSizes{0, 0}).most;
    };
    const Table table = narrow_second_derivative();
    CHECK(covers_all(table, {list("1 -1"), list("-1 1")}));
    CHECK_FALSE(covers_all(table, {list("1/2 -1/2"), list("-1/2 1/2")}));
    CHECK_FALSE(covers_all(table, {list("1 -1"), list("0 1")}));
    CHECK_FALSE(covers_all(table, {list("1 -1"), list("-1 1"), list("0 0 0")}));
    CHECK_FALSE(covers_all(table, {}));
    const Table pair = upwind(2, q("1/2"));
    CHECK(covers_all(pair, {list("1 -2 1"), list("-2 4 -2"), list("1 -2 1")}));
    CHECK_FALSE(covers_all(pair, {list("0 -2 1"), list("-2 6 -2"), list("1 -2 0")}));
    // Semidefinite and with the right sums, but the right end would see another block.
    Table shifted = table;
    shifted.interior = list("1 -4 1");
    shifted.rows = {list("-20 -2 1")};
    CHECK(covers_all(shifted, {list("2 -1"), list("-1 2")}));
    CHECK_FALSE(covers_all(shifted, {list("1 -1"), list("-1 3")}));
    const GridSizes few = prove_semidefinite(table, std::nullopt).value();
    CHECK((few.least == minimum_nodes(table) && few.most == few.least + 31));
}

TEST_CASE("the block of a splitting must be symmetric") {
    const Table table = with_energy(list("100 2"), "0 2 30 2 0");
    CHECK_FALSE(
        prove_semidefinite(table, RationalMatrix{list("10 1 0"), list("1 10 1"), list("0 1 10")})->most);
    CHECK(prove_semidefinite(table, RationalMatrix{list("10 0 0"), list("2 10 2"), list("0 0 10")})->most);
}

TEST_CASE("the corner of a splitting is what the later blocks leave") {
    // The energy of this pair is the sum of the block over all shifts.
    const Table pair = upwind(2, q("1/2"));
    const RationalMatrix block{list("1 -2 1"), list("-2 4 -2"), list("1 -2 1")};
    CHECK(corner_remainder(pair, block, 0) == zero_matrix(2, 2));
    CHECK(corner_remainder(pair, block, 1) == block);
}

TEST_CASE("the proved grids start exactly where the matrix turns semidefinite") {
    // On an odd grid, eliminate outwards from half of the middle row. The corner must pay for the last pivot.
    Rational pivot = 2;
    for (int nodes = 3; nodes <= 33; nodes += 2, pivot = 4 - 1 / pivot) {
        if (nodes > 5 && nodes < 33) continue;
        const auto sizes = [&](const Rational& lack) {
            return prove_semidefinite(with_energy({1 / pivot - lack, -1}, "-1 4 -1"), std::nullopt);
        };
        CHECK(sizes(0).value().least == nodes);
        const auto later = sizes(power(10, -60));
        CHECK((nodes == 33 ? !later : later.value().least == nodes + 1));
    }
}

TEST_CASE("semidefiniteness is not claimed while an identity fails") {
    Table table = narrow_second_derivative();
    table.rows[0][0] -= 1;
    for (const std::string& statement : check_exact(table, {2, 1}, {}).proved)
        CHECK_FALSE(contains(statement, "semidefinite"));
}

TEST_CASE("a bound on the operator norm is proved or refuted") {
    Table table = sbp(4);
    const double norm = operator_norm(table, 21).value();
    const Claim claim{4, 2};
    table.norm_bound = {Rational(norm + 1e-9), 21};
    CHECK((is_exact(table) && check_exact(table, claim, {}).exact()));
    table.norm_bound->bound = Rational(norm - 1e-9);
    CHECK(contains(failures_of(table), "operator norm"));
    CHECK_FALSE(check_exact(table, claim, {{}, diagonal_matrix(RationalVector(42, 1))}).exact());
    table.norm_bound->bound = q("1.5");
    CHECK(verify(Document{table}).verdict == Verdict::refuted);
    table.norm_bound = {3, 8};
    CHECK(is_exact(table));
    table.norm_bound->nodes = 7;
    CHECK_REFUSED(verify(table), "needs 8");
}

TEST_CASE("a factor proves semidefiniteness only if the rest is dominant") {
    const RationalMatrix a{list("2 3"), list("3 5")};
    CHECK(dominates_square(a, {list("1"), list("2")}));
    CHECK_FALSE(dominates_square(a, {list("1"), list("1.9")}));
    CHECK_FALSE(dominates_square(a, {list("1"), list("2 1/100")}));
}

TEST_CASE("an enclosure holds every value that its variables allow") {
    Dice dice(9);
    for (int trial = 0; trial < 100; ++trial) {
        const RationalVector point{dice.between(-1, 1), dice.between(-1, 1)};
        std::vector<Enclosure> factors(3);
        RationalVector values;
        for (Enclosure& factor : factors) {
            factor.value = dice.rational();
            factor.slopes = {{0, dice.rational()}, {1, dice.rational()}};
            values.push_back(factor.value + factor.slopes[0] * point[0] + factor.slopes[1] * point[1]);
        }
        Enclosure result =
            power_sums({-factors[0]}, {factors[1]}, 3)[2] - factors[2] * factors[0] + factors[1];
        const Rational truth = -values[0] * values[1] * values[1] - values[2] * values[0] + values[1];
        CHECK(abs(truth - result.value) <= result.radius());
        CHECK(abs(truth - result.value - result.slopes[0] * point[0] - result.slopes[1] * point[1]) <=
              result.remainder);
    }
    Enclosure around_zero;
    around_zero.slopes[0] = 1;
    CHECK(power_sums({around_zero}, {Enclosure(2)}, 2)[1].radius() == 2);
    CHECK(can_vanish(around_zero + Enclosure(1)));
    CHECK_FALSE(can_vanish(around_zero + Enclosure(q("1.001"))));
}

TEST_CASE("an inequality is violated only if it is for every table nearby") {
    Table table = norm_of(sbp(2));
    table.diagonal_norm = list("-1/10");
    CHECK(within(table, q("1/10")).violates(Inequality::norm, list("1")));
    CHECK_FALSE(within(table, q("0.11")).violates(Inequality::norm, list("1")));
    CHECK_FALSE(within(table, 0).violates(Inequality::norm, list("0")));
    CHECK_FALSE(within(table, 0).violates(Inequality::norm, list("1 1")));
    CHECK_FALSE(within(stiffened(q("-1/2")), 0).violates(Inequality::energy, list("0 1")));
    CHECK_FALSE(within(stiffened(-1), 0).violates(Inequality::energy, list("1")));
    CHECK(within(stiffened(-2), 0).violates(Inequality::energy, list("1")));

    // The form on a grid is that of the assembled matrix: it changes sign at the bound that this one gives.
    Dice dice(10);
    table = sbp(4, NormShape::full);
    for (const int n : {9, 10}) {
        RationalVector v(2 * static_cast<std::size_t>(n));
        std::generate(v.begin(), v.end(), [&] { return dice.rational(); });
        const auto form = [&](const Rational& bound) {
            table.norm_bound = {bound, n};
            return dot(v, product({v}, bound_matrix(table)).front());
        };
        const Rational turning = form(0) / (form(0) - form(1));
        table.norm_bound = {turning, n};
        CHECK_FALSE(within(table, 0).violates(Inequality::norm_bound, v));
        table.norm_bound->bound -= power(10, -20);
        CHECK(within(table, 0).violates(Inequality::norm_bound, v));
    }
}

}  // namespace tests
