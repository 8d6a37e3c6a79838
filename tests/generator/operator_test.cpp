#include "support.hpp"

namespace tests {
namespace {

Table pinned(int order, const std::string& entries, NormShape shape = NormShape::diagonal) {
    return found(OperatorRequest{.order = order, .shape = shape, .pins = pins(entries)});
}

double norm_on_grid(const Table& table) { return operator_norm(table, measuring_nodes(table)).value(); }

}  // namespace

TEST_CASE("the norms of the paper's Table 1, and their error constants") {
    CHECK(sbp(2).diagonal_norm == list("1/2"));
    CHECK(sbp(4).diagonal_norm == list("17/48 59/48 43/48 49/48"));
    CHECK(sbp(6).diagonal_norm == list("13649/43200 12013/8640 2711/4320 5359/4320 7877/8640 43801/43200"));
    const Table full = pinned(4, "H[0][2]=0 H[0][3]=0", NormShape::full);
    CHECK(full.quadrature_weights() == list("43/144 67/48 35/48 155/144"));
    CHECK(verify(full).error_constant == q("-1/20"));
    for (int s = 1; s <= 8; ++s)
        CHECK(verify(sbp(2 * s)).error_constant ==
              power(Rational(factorial(s)), 4) / Rational(factorial(2 * s) * factorial(2 * s + 1)));
}

TEST_CASE("an operator has its orders and not the next, on an assembled grid") {
    for (const Table& table :
         {sbp(2), sbp(8), sbp(12), sbp(6, NormShape::full), sbp(6, NormShape::restricted_full)}) {
        const int n = minimum_nodes(table) + 3;
        const RationalMatrix product_matrix = assemble_product(table, n);
        const RationalMatrix h = assemble_norm(table, n);
        const auto exact_on = [&](int degree) {
            RationalVector u;
            RationalVector slope;
            for (int i = 0; i < n; ++i) {
                u.push_back(power(i, degree));
                slope.push_back(degree * power(i, std::max(degree - 1, 0)));
            }
            return product({u}, transposed(product_matrix)) == product({slope}, h);
        };
        for (int degree = 0; degree <= *table.boundary_order; ++degree) CHECK(exact_on(degree));
        CHECK_FALSE(exact_on(*table.boundary_order + 1));
        for (int k = 0; k < n * n; ++k)
            REQUIRE(product_matrix[k / n][k % n] + product_matrix[k % n][k / n] == (k == 0           ? -1
                                                                                    : k == n * n - 1 ? 1
                                                                                                     : 0));
    }
}

TEST_CASE("the narrowest positive norm is found, and one narrower is proved impossible") {
    for (const auto& [order, width] :
         std::map<int, int>{{4, 4}, {8, 8}, {10, 11}, {16, 23}, {30, 71}, {40, 122}, {64, 302}}) {
        const Table norm = found(OperatorRequest{.order = order, .norm_only = true});
        CHECK(norm.width() == width);
        CHECK(norm.certificate.value().width == width - 1);
        CHECK(is_exact(norm));
        const Outcome narrower =
            derive(OperatorRequest{.order = order, .width = width - 1, .norm_only = true});
        CHECK(narrower.status == Status::impossible);
        CHECK(is_exact(narrower.table));
    }
    CHECK(found(OperatorRequest{.order = 10, .boundary_order = 3}).width() < 11);
}

TEST_CASE("full norms are positive definite at their classical widths") {
    for (int order = 4; order <= 12; order += 2) {
        const Table full = sbp(order, NormShape::full);
        CHECK((is_exact(full) && full.width() == order));
        if (order == 12) continue;
        const Table restricted = sbp(order, NormShape::restricted_full);
        CHECK((is_exact(restricted) && restricted.width() == order + 1));
        CHECK(norm_shape(restricted) == NormShape::restricted_full);
    }
}

TEST_CASE("the objectives for Q") {
    const Table narrow = found(OperatorRequest{.order = 6, .objective = OperatorObjective::bandwidth});
    CHECK(value_at(narrow, {Field::rows, 0, 5}) == 0);
    const Table best = sbp(6);
    for (const char* step : {"1e-4", "-1e-4"}) {
        const Rational near = value_at(best, {Field::rows, 0, 5}) + q(step);
        CHECK(boundary_error(pinned(6, "Q[0][5]=" + to_string(near)), 4) > boundary_error(best, 4));
    }
}

TEST_CASE("impossible pins and shapes come with a proof") {
    for (const OperatorRequest& request :
         {OperatorRequest{.order = 4, .width = 4, .pins = pins("Q[0][1]=1")},
          OperatorRequest{.order = 4, .width = 6, .pins = pins("H[0]=5")},
          OperatorRequest{.order = 4, .width = 4, .shape = NormShape::full, .pins = pins("H[0][0]=-1")},
          OperatorRequest{
              .order = 4, .width = 6, .shape = NormShape::full, .pins = pins("H[0][0]=1 H[3][3]=0")},
          OperatorRequest{.order = 4, .shape = NormShape::restricted_full, .pins = pins("H[2][2]=-1")},
          OperatorRequest{.order = 4, .boundary_order = 3}}) {
        const Outcome outcome = derive(request);
        CHECK(outcome.status == Status::impossible);
        CHECK(is_exact(outcome.table));
    }
    CHECK_REFUSED(sbp(5), "even");
    CHECK_REFUSED(sbp(limits::complete_order + 2), "limit");
}

TEST_CASE("the joint search reaches the optimum under a bound that is then proved") {
    struct Target {
        int order;
        int width;
        const char* bound;
        double optimum;
        double published;
    };
    for (const Target& target :
         {Target{4, 6, "2.082", 0.01595, 0.01751}, Target{6, 6, "2.109", 0.47087, 0.47488},
          Target{6, 8, "2.232", 0.00223, 0.00271}, Target{8, 8, "2.235", 0.81058, 0.83298},
          Target{10, 11, "2.299", 1.73973, 2.16318}, Target{12, 15, "2.263", 6.38956, 9.90247},
          Target{8, 12, "2.3", 0.00099, 1}}) {
        const OperatorRequest request{
            .order = target.order, .width = target.width, .max_radius = q(target.bound)};
        const Outcome outcome = derive(request);
        CHECK(boundary_error(outcome.table, target.order / 2 + 1) <
              std::min(1.005 * target.optimum, target.published));
        CHECK(norm_on_grid(outcome.table) <= to_double(q(target.bound)));
        CHECK((outcome.table.norm_bound && is_exact(outcome.table)));
        OperatorRequest again = request;
        again.pins = outcome.parameters;
        const Outcome rebuilt = derive(again);
        CHECK((rebuilt.table.rows == outcome.table.rows && !rebuilt.near_optimal));
    }
}

TEST_CASE("the least operator norm, and a bound that is out of reach") {
    const Table least = found(OperatorRequest{.order = 8, .objective = OperatorObjective::radius});
    CHECK(norm_on_grid(least) < 2.235);
    const Rational lower = least.norm_bound.value().bound * q("0.99");
    const Outcome refusal = derive(OperatorRequest{.order = 8, .width = 8, .max_radius = lower});
    CHECK((refusal.status == Status::impossible && is_exact(refusal.table)));
    // The proof does not reach a bound that a table meets.
    Table overdrawn = refusal.table;
    overdrawn.certificate->problem.norm_bound->bound = least.norm_bound->bound;
    CHECK(verify(overdrawn).verdict == Verdict::refuted);
    CHECK(found(OperatorRequest{.order = 8, .max_radius = lower}).width() > 8);
}

}  // namespace tests
