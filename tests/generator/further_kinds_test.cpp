#include "byparts/core/measures.hpp"
#include "support.hpp"

namespace tests {

TEST_CASE("every further kind is generated exactly, at its orders and no higher") {
    for (const Kind kind : {Kind::upwind, Kind::second_derivative, Kind::variable_second_derivative,
                            Kind::staggered, Kind::dissipation, Kind::interpolation}) {
        for (int order = 2; order <= 6; order += kind == Kind::upwind ? 1 : 2) {
            INFO(to_string(kind), " of order ", order);
            const Report report = verify(generated(kind, order));
            CHECK((report.verdict == Verdict::exact && report.order == order &&
                   report.boundary_order == order / 2));
        }
    }
}

TEST_CASE("a shared norm keeps its uneven nodes, and second derivatives are compatible") {
    const Table first = sbp(4, NormShape::diagonal, {}, "0 4/5 7/4");
    for (const Kind kind : {Kind::second_derivative, Kind::variable_second_derivative, Kind::dissipation}) {
        INFO(to_string(kind));
        const Table table = generated(kind, 4, first);
        CHECK((is_exact(table) && table.first_nodes(9) == first.first_nodes(9)));
        for (int i = 0; i < 12; ++i) CHECK(table.norm_entry(i, i) == first.norm_entry(i, i));
        CHECK(table.compatible_rows.empty() == (kind == Kind::dissipation));
    }
}

TEST_CASE("a further kind meets its bound, and its pins give it again without a search") {
    for (const auto& [kind, bound] :
         {std::pair{Kind::upwind, "2.7"}, {Kind::second_derivative, "5.5"}, {Kind::staggered, "2.4"}}) {
        INFO(to_string(kind));
        OperatorRequest request{.order = 4, .width = 6, .max_radius = q(bound), .kind = kind};
        const Outcome outcome = derive(request);
        REQUIRE((outcome.status == Status::found && outcome.near_optimal));
        CHECK((outcome.table.norm_bound.value().bound == q(bound) && is_exact(outcome.table)));
        Table tighter = outcome.table;
        tighter.norm_bound->bound =
            Rational(0.99 * operator_norm(tighter, tighter.norm_bound->nodes).value());
        CHECK(verify(tighter).verdict == Verdict::refuted);
        request.pins = outcome.parameters;
        const Outcome again = derive(request);
        CHECK((again.table.rows == outcome.table.rows && !again.near_optimal));
        request.pins.clear();
        request.max_radius = 1;
        CHECK(derive(request).status == Status::undecided);
    }
}

TEST_CASE("a request that a kind cannot meet is refused") {
    CHECK_REFUSED(derive(OperatorRequest{.order = 5, .kind = Kind::staggered}), "even");
    CHECK_REFUSED(derive(OperatorRequest{.order = 4, .kind = Kind::third_derivative}), "does not generate");
    CHECK_REFUSED(generated(Kind::second_derivative, 4, sbp(4, NormShape::full)), "diagonal norm");
    CHECK(derive(OperatorRequest{.order = 8, .kind = Kind::second_derivative, .with = sbp(4)}).status ==
          Status::undecided);
}

}  // namespace tests
