#include "byparts/core/measures.hpp"
#include "byparts/core/wave.hpp"
#include "byparts/generator/uneven/descent.hpp"
#include "support.hpp"

namespace tests {
namespace {

double norm_for_mean_spacing(const Table& table, int nodes) {
    return operator_norm(table, nodes).value() * to_double(table.first_nodes(nodes / 2 + 1).back()) /
           (nodes / 2);
}

}  // namespace

TEST_CASE("free nodes halve the published error within the bound, and their pins repeat them") {
    // The best published operators of these orders have these wave errors, at a larger norm.
    for (const auto& [kind, order, bound, published] : {std::tuple{Kind::first_derivative, 4, "3", 2.77e-3},
                                                        {Kind::first_derivative, 6, "4.2", 7.32e-5},
                                                        {Kind::upwind, 4, "3.3", 4.34e-3}}) {
        INFO(to_string(kind), " of order ", order);
        const Outcome outcome =
            derive(OperatorRequest{.order = order, .max_radius = q(bound), .kind = kind, .free_nodes = true});
        REQUIRE(outcome.status == Status::found);
        const Table& table = outcome.table;
        const Report report = verify(table);
        CHECK((report.verdict == Verdict::exact && report.order == order &&
               report.boundary_order == order / 2));
        CHECK(wave_error(table).value() < published / 2);
        for (const int nodes : {45, 201}) CHECK(norm_for_mean_spacing(table, nodes) < to_double(q(bound)));
        CHECK(norm_for_mean_spacing(table, 45) > 0.9 * to_double(q(bound)));
        CHECK(table.norm_bound.value().bound * table.first_nodes(101).back() / 100 <= q(bound));
        for (const Rational& node : table.nodes) CHECK(denominator(node) <= 10'000);
        for (const Rational& weight : table.diagonal_norm) CHECK(weight > fraction(1, 20));
        const Outcome again = derive(OperatorRequest{.order = order,
                                                     .width = order + 4,
                                                     .nodes = table.nodes,
                                                     .pins = outcome.parameters,
                                                     .max_radius = table.norm_bound->bound,
                                                     .kind = kind});
        CHECK((again.table.rows == table.rows && !again.near_optimal));
    }
}

TEST_CASE("the search's banded solver agrees with the dense measure") {
    const Table table = sbp(4, NormShape::diagonal, {}, "0 4/5 7/4");
    REQUIRE(table.width() == 4);
    uneven::Closure closure(table.interior, 2, 4);
    closure.gaps << 0.8L, 0.95L;
    closure.project();
    const TableFields<double> fields(table,
                                     [](const Place& /*place*/, const Rational& x) { return to_double(x); });
    for (const int nodes : {12, 45, 90}) {
        for (const double number : {0.05, 0.4, 1.3})
            CHECK(uneven::Advected(uneven::Ends(closure), {number, nodes}).error().norm() /
                      WaveProblem(fields, nodes).response(number).size ==
                  doctest::Approx(1).epsilon(1e-7));
    }
}

TEST_CASE("free nodes are refused where they cannot apply, and undecided below the interior's norm") {
    CHECK_REFUSED(derive(OperatorRequest{.order = 4, .kind = Kind::staggered, .free_nodes = true}), "--with");
    CHECK_REFUSED(derive(OperatorRequest{.order = 6, .width = 5, .free_nodes = true}), "width 6 or more");
    CHECK_REFUSED(derive(OperatorRequest{.order = 4, .shape = NormShape::full, .free_nodes = true}),
                  "--norm");
    CHECK_REFUSED(derive(OperatorRequest{.order = 18, .free_nodes = true}), "limit");
    CHECK(derive(OperatorRequest{.order = 4, .max_radius = 1, .free_nodes = true}).status ==
          Status::undecided);
}

}  // namespace tests
