#include "support.hpp"

namespace tests {

TEST_CASE("a hybrid rule has the fewest nodes, in order and with positive weights") {
    for (const RuleRequest& request : {RuleRequest{.order = 7, .hybrid = true},
                                       {.order = 12, .hybrid = true},
                                       {.order = 6, .hybrid = true, .singularity = 0},
                                       {.order = 5, .hybrid = true, .singularity = q("-9/10")},
                                       {.order = 4, .hybrid = true, .singularity = q("5/2")}}) {
        const Table table = found(request);
        INFO(coefficient_file(table));
        CHECK(table.width() == (request.singularity ? request.order - 1 : request.order / 2));
        const Report report = verify(table);
        CHECK((report.verdict == Verdict::rounded && report.proved.back() == "positive weights"));
        CHECK((report.repair.value().nodes == table.nodes && report.repair->weights == table.weights));
    }
}

TEST_CASE("a hybrid rule that is rational is exact") {
    const Table table = found(RuleRequest{.order = 4, .hybrid = true});
    CHECK((table.digits == 0 && is_exact(table) && table.nodes == list("1/5 1 2")));
}

TEST_CASE("more digits extend fewer") {
    const Table few = found(RuleRequest{.order = 6, .singularity = 0, .two_sided = true, .digits = 5});
    const Table many = found(RuleRequest{.order = 6, .singularity = 0, .two_sided = true, .digits = 300});
    for (int v = 0; v < few.width(); ++v)
        CHECK(few.weights[v] == round_to_places(many.weights[v], places_for(many.weights[v], 5)));
    CHECK(verify(many).distance < power(10, -300));
}

TEST_CASE("spare weights of a singular rule make it smaller") {
    const auto largest = [](std::optional<int> width) {
        const Table table = found(RuleRequest{.order = 4, .width = width, .singularity = q("-1/2")});
        CHECK(verify(table).verdict == Verdict::rounded);
        return *std::max_element(table.weights.begin(), table.weights.end());
    };
    CHECK(largest(20) < largest({}) / 4);
    CHECK(derive(RuleRequest{.order = 4, .width = 6, .singularity = 0}).status == Status::undecided);
}

TEST_CASE("flags that an irrational rule cannot meet are refused") {
    CHECK_REFUSED(derive(RuleRequest{.order = 4, .two_sided = true}), "needs --singularity");
    CHECK_REFUSED(derive(RuleRequest{.order = 4, .digits = 20}), "other rules are exact");
    CHECK_REFUSED(derive(RuleRequest{.order = 4, .hybrid = true, .digits = 1'001}), "limit");
    CHECK_REFUSED(derive(RuleRequest{.order = 4, .width = 3, .hybrid = true}), "chooses the nodes");
    CHECK_REFUSED(derive_family(RuleRequest{.order = 4, .hybrid = true}), "no --family");
}

}  // namespace tests
