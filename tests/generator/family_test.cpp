#include "support.hpp"

namespace tests {

TEST_CASE("families have the known numbers of parameters") {
    for (int s = 2; s <= 5; ++s) {
        const auto count = [&](NormShape shape, int width) {
            return length(derive_family(OperatorRequest{.order = 2 * s, .width = width, .shape = shape})
                              .family.value()
                              .parameters);
        };
        CHECK(count(NormShape::diagonal, 2 * s) == (s - 1) * (s - 2) / 2);
        CHECK(count(NormShape::full, 2 * s) == s);
        CHECK(count(NormShape::restricted_full, 2 * s + 1) == s + 1);
    }
}

TEST_CASE("the norm is positive exactly inside the family's range") {
    const Family family = derive_family(OperatorRequest{.order = 10, .norm_only = true}).family.value();
    const PositiveRange range = family.range.value();
    const Rational tiny = power(10, -30);
    CHECK(is_exact(family.member({range.from->low + tiny})));
    CHECK(is_exact(family.member({range.to->high - tiny})));
    CHECK_FALSE(is_exact(family.member({range.from->low})));
    CHECK_FALSE(is_exact(family.member({range.to->high})));
}

TEST_CASE("a family is written as text, JSON and LaTeX") {
    const Family family = derive_family(RuleRequest{.order = 2, .width = 2}).family.value();
    CHECK_MESSAGE(contains(family_text(family), "w0 = 3/2 - w1"), family_text(family));
    CHECK(contains(family_json(family), "\"3/2\""));
    CHECK(contains(family_latex(family), "\\frac{3}{2}"));
}

TEST_CASE("a recipe file is read strictly") {
    const auto recipes = [](const std::string& items) {
        return parse_recipes(R"({"format": 1, "recipes": [)" + items + "]}", "r.json").recipes;
    };
    const std::string rule = R"({"name": "a-b", "kind": "rule", "order": 4})";
    CHECK(derive(recipes(rule).front()).table.weights == gregory(4).weights);
    CHECK_REFUSED(recipes(rule + R"(, {"name": "a_b", "kind": "rule", "order": 2})"), "same header");
    CHECK_REFUSED(recipes(R"({"name": "../a", "kind": "rule", "order": 4})"), "a name is");
    CHECK_REFUSED(recipes(R"({"name": "a", "kind": "rule", "order": 4, "widht": 5})"), "widht");
}

}  // namespace tests
