#include "byparts/core/polynomial.hpp"
#include "naive.hpp"
#include "rulings.hpp"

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

HalfLine<Rational> symmetric_line(const RationalMatrix& rows, const std::string& stencil) {
    return closure(std::make_shared<const HalfGrid<Rational>>(), rows, list(stencil));
}

std::optional<Failure> fault_of_norm(Table table) {
    table.kind = Kind::norm;
    return check_definite(TableFields<Rational>(table).norm());
}

/// Whether a counterwitness shows a failure of this condition throughout the radius.
bool shows(const Table& table, const Rational& radius, const Counterwitness& counterwitness,
           const std::string& condition) {
    const Document document{table};
    const Ruling ruling =
        Judge(table, {*table.order, *table.boundary_order}, {document, radius}).refute(counterwitness);
    return std::any_of(ruling.failures.begin(), ruling.failures.end(),
                       [&](const Failure& failure) { return failure.condition == condition; });
}

/// The pair of order 2 whose Q_minus - Q_plus is twice the sum of the squares of `difference` at each node,
/// with the first of them times `first`.
Table damped_by(const RationalVector& difference, const Rational& first = 1) {
    Table table = in_form(sbp(2), Form::product);
    const int s = length(difference) - 1;
    RationalMatrix plus = assemble_product(table, 8 * s);
    for (int shift = 0; shift < 7 * s; ++shift) {
        for (int k = 0; k < (s + 1) * (s + 1); ++k)
            plus[shift + k / (s + 1)][shift + k % (s + 1)] -=
                (shift == 0 ? first : 1) * difference[k / (s + 1)] * difference[k % (s + 1)] / 16;
    }
    table.kind = Kind::upwind;
    std::tie(table.rows, table.interior) = closure_of(plus, s + 1, s);
    return table;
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
    CHECK((fault_of_norm(table).value().row == 1 && fault_of_norm(table)->residual == 0));
    table.full_norm[1][1] += power(10, -50);
    CHECK_FALSE(fault_of_norm(table));
    table = Table{};
    for (const char* weights : {"0 1", "1 0"}) {
        table.diagonal_norm = list(weights);
        CHECK(fault_of_norm(table));
    }
}

TEST_CASE("an upwind pair must damp") {
    for (const int order : {2, 4, 6}) {
        const Report report = verify(upwind(order));
        CHECK((report.verdict == Verdict::exact && !report.grid_sizes->most &&
               report.grid_sizes->least == minimum_nodes(upwind(order))));
        CHECK(verify(upwind(order, q("-1/100"))).verdict == Verdict::refuted);
    }
    Table implied = upwind(4);
    implied.minus_rows.clear();
    CHECK(is_exact(implied));
}

TEST_CASE("M is semidefinite up to the last digit, and no further") {
    CHECK(is_exact(stiffened(q("-1/2"))));
    const Table beyond = stiffened(q("-1/2") - power(10, -30));
    CHECK(verify(beyond).verdict == Verdict::refuted);
    CHECK(verify(Document{beyond}).verdict != Verdict::refuted);
}

TEST_CASE("dissipation must take energy away") {
    Table table = dissipation(4);
    for (const Place& place : places(table)) {
        if (place.field != Field::norm) entry(table, place) *= -1;
    }
    CHECK(failures_of(table) == "semidefiniteness: H A has a positive eigenvalue on every large grid\n");
}

TEST_CASE("semidefiniteness on small grids alone is no pass") {
    // The symbol touches 0 at cos t = -3/10. The dip takes it below, on a band of waves that small grids may
    // miss.
    const auto with_dip = [](const Rational& dip) {
        Table table = damped_by(multiply(list("1 -2 1"), list("1 3/5 1")), 1);
        const RationalMatrix less = squared_differences(2, 30);
        for (int i = 0; i < length(table.rows); ++i)
            add_multiple(table.rows[i], dip, RationalVector(less[i].begin(), less[i].begin() + 9));
        add_multiple(table.interior, dip, list("0 0 1 -4 6 -4 1"));
        return table;
    };
    CHECK(is_exact(with_dip(q("-1e-2"))));
    CHECK(verify(with_dip(q("1e-5"))).verdict == Verdict::refuted);
    CHECK(verify(with_dip(q("1e-30"))).verdict != Verdict::exact);
    const Ruling unhelped = ruling_on(upwind(2));
    CHECK((unhelped.verdict == Verdict::consistent && contains(unhelped.unproved, "semidefinite")));
}

TEST_CASE("a symbol may vanish anywhere on the circle") {
    for (const char* factor : {"1 1 1", "1 0 1", "1 2 3 2 1", "1 -1 1"})
        CHECK(is_exact(damped_by(multiply(list("1 -2 1"), list(factor)))));
}

static std::optional<int> proved_from(const HalfLine<Rational>& a, const Splitting& splitting) {
    const auto depth = splitting_depth(a, splitting);
    return depth ? std::optional(semidefinite_from(a, a, 2 * *depth, 2)) : std::nullopt;
}

TEST_CASE("a wrong splitting proves nothing") {
    const auto a = symmetric_line({list("1 -1")}, "-1 2 -1");
    const auto from = [](const HalfLine<Rational>& matrix, const RationalMatrix& block, int shift = 0) {
        return proved_from(matrix, {block, shift});
    };
    const RationalMatrix block{list("1 -1"), list("-1 1")};
    CHECK((from(a, block) == 2 && from(a, block, 5) == 2));
    CHECK(splitting_depth(a, {block, 0}) == 1);
    CHECK_FALSE(from(a, block, -1));
    CHECK_FALSE(from(a, {list("1/2 -1/2"), list("-1/2 1/2")}));
    CHECK_FALSE(from(a, {}));
    CHECK_FALSE(from(symmetric_line({list("0.999 -1")}, "-1 2 -1"), block, 3));
    // The right sums, but indefinite; not symmetric; not the same from both ends.
    CHECK_FALSE(from(symmetric_line({list("9 2")}, "2 2 2"), {list("1 2"), list("2 1")}));
    const auto wide = symmetric_line({list("100 2")}, "0 2 30 2 0");
    CHECK(from(wide, {list("10 1 0"), list("1 10 1"), list("0 1 10")}));
    CHECK_FALSE(from(wide, {list("10 0 0"), list("2 10 2"), list("0 0 10")}));
    const auto heavy = symmetric_line({list("20 -1")}, "-1 4 -1");
    CHECK(from(heavy, {list("2 -1"), list("-1 2")}));
    CHECK_FALSE(from(heavy, {list("1 -1"), list("-1 3")}));
    const auto fine = std::make_shared<const HalfGrid<Rational>>(HalfGrid<Rational>{{0}, 2});
    const HalfLine<Rational> alternating(fine, fine, 0, [](int i) {
        return RowBand<Rational>{i, {1 - 2 * i}};
    });
    CHECK_FALSE((from(alternating, {list("1")}) || from(alternating, {list("1")}, 1)));
    // Two nodes hold no copy of the block, and [[1, -2], [-2, 1]] is indefinite.
    CHECK(from(symmetric_line({list("1 -2 1"), list("-2 5 -4 1")}, "1 -4 6 -4 1"),
               {list("1 -2 1"), list("-2 4 -2"), list("1 -2 1")}) > 2);
}

TEST_CASE("the proved grids start exactly where the matrix turns semidefinite") {
    // On an odd grid, eliminate outwards from half of the middle row. The corner must pay for the last pivot.
    Rational pivot = 2;
    for (int nodes = 3; nodes <= 9; nodes += 2, pivot = 4 - 1 / pivot) {
        for (const int shift : {nodes / 2 + 1, 12}) {
            const auto least = [&](const Rational& lack) {
                return proved_from(symmetric_line({{1 / pivot - lack, -1}}, "-1 4 -1"),
                                   {{list("2 -1"), list("-1 2")}, shift});
            };
            CHECK((least(0) == nodes && least(power(10, -60)) == nodes + 1));
        }
    }
    // The rest may reach further than the first block, and two of them may clash.
    const auto far =
        symmetric_line({list("1 0 0 1"), list("0 1/100"), list("0 0 1/100"), list("1 0 0 2")}, "1/100");
    CHECK(proved_from(far, {{list("1/100")}, 0}) >= 4);
}

TEST_CASE("the report starts at the grid from which a pair damps") {
    const Table table = from_fields(
        R"("kind": "upwind", "norm": ["1/2"], "interior": ["-1/32", "7/128", "-7/16", "-11/64", "9/16", "7/128", "-1/32"],
        "Q_plus": [["-1661/3200", "811/1600", "139/3200", "-1/32"], ["-789/1600", "-69/3200", "393/800", "7/128", "-1/32"],
                   ["139/3200", "-407/800", "-193/1600", "9/16", "7/128", "-1/32"]])");
    const int least = verify(table).grid_sizes.value().least;
    CHECK(NaiveGrid(table, least - 1).fault({2, 1}) == "semidefinite");
    for (int n = least; n < least + 12; ++n) CHECK(NaiveGrid(table, n).fault({2, 1}) == "");
}

TEST_CASE("semidefiniteness is not claimed while an identity fails") {
    Table table = narrow_second_derivative();
    const std::vector<Splitting> splittings{{{}, 0}, {{list("1 -1"), list("-1 1")}, 1}, {{}, 0}};
    CHECK(ruling_on(table, splittings).proved.back() == "M positive semidefinite");
    table.rows[0][0] -= 1;
    for (const std::string& statement : ruling_on(table, splittings).proved)
        CHECK_FALSE(contains(statement, "semidefinite"));
}

TEST_CASE("a bound on the operator norm is proved or refuted") {
    Table table = sbp(4);
    const double norm = operator_norm(table, 21).value();
    table.norm_bound = {Rational(norm + 1e-9), 21};
    CHECK((is_exact(table) && contains(ruling_on(table).proved.back(), "operator norm at most")));
    table.norm_bound->bound = Rational(norm - 1e-9);
    CHECK(contains(failures_of(table), "operator norm"));
    CHECK(ruling_on(table, {}, diagonal_matrix(RationalVector(42, 1))).verdict == Verdict::refuted);
    table.norm_bound->bound = q("1.5");
    CHECK(verify(Document{table}).verdict == Verdict::refuted);
    table.norm_bound = {3, 8};
    CHECK(is_exact(table));
    table.norm_bound->nodes = 7;
    CHECK_REFUSED(verify(table), "needs 8");
    CHECK(ruling_on(table).verdict == Verdict::consistent);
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
    const auto against_norm = [&](const char* radius, const char* v) {
        return shows(table, q(radius), {.against_norm = {list(v)}}, "positive definite norm");
    };
    CHECK(against_norm("1/10", "1"));
    CHECK_FALSE((against_norm("0.11", "1") || against_norm("0", "0") || against_norm("0", "1 1")));
    const auto against_energy = [](const char* amount, const char* v) {
        return shows(stiffened(q(amount)), 0, {.against_inequalities = {{list(v)}}}, "semidefiniteness");
    };
    CHECK_FALSE((against_energy("-1/2", "0 1") || against_energy("-1", "1")));
    CHECK(against_energy("-2", "1"));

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
        CHECK_FALSE(shows(table, 0, {.against_bound = {v}}, "operator norm"));
        table.norm_bound->bound -= power(10, -20);
        CHECK(shows(table, 0, {.against_bound = {v}}, "operator norm"));
    }
}

}  // namespace tests
