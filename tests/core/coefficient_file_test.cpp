#include "support.hpp"

namespace tests {

TEST_CASE("every kind of table is written and read back unchanged") {
    for (const Table& table : specimens()) {
        const Table again = parse_document(coefficient_file(table), "t.json").table;
        REQUIRE(places(again) == places(table));
        for (const Place& place : places(table)) CHECK(entry(again, place) == entry(table, place));
        CHECK(coefficient_file(again) == coefficient_file(table));
    }
}

TEST_CASE("a bare JSON number does not pass through a double") {
    CHECK(
        from_fields(
            R"("kind": "rule", "weights": [0.1, 0.123456789012345678901234567890, 123456789012345678901234567890])")
            .weights == list("1/10 0.123456789012345678901234567890 123456789012345678901234567890"));
}

TEST_CASE("a malformed coefficient file is refused with its cause and line") {
    CHECK_REFUSED(from_fields(R"("kind": "rule", "weights": ["1/0"])"),
                  R"(t.json:2: weights[0]: "1/0" divides by zero)");
    CHECK_REFUSED(from_fields(R"("kind": "rule", "weights": [])"), "at least one");
    CHECK_REFUSED(from_fields(R"("kind": "rule", "weights": [1], "weights": [2])"), "weights");
    CHECK_REFUSED(from_fields(R"("kind": "rule", "weights": [1], "norm": [2])"), "unchecked");
    CHECK_REFUSED(from_fields(R"("kind": "rule", "weights": [1], "order": 1000000000)"), "limit");
    CHECK_REFUSED(from_fields(R"("kind": "rule", "weights": [1], "nodes": [1, 1])"), "must increase");
    CHECK_REFUSED(from_fields(R"("kind": "norm", "norm": [[1, 0], [0]])"), "row 1");
    CHECK_REFUSED(from_fields(R"("kind": "first-derivative", "norm": [1], "D": [[1]], "interior": [1, 2])"),
                  "odd length");
    CHECK_REFUSED(from_fields(R"("kind": "spline")"), "unknown kind");
    CHECK_REFUSED(from_fields(R"("source": "\cite{strand}")"), "backslash twice");
    CHECK_REFUSED(from_fields("\"name\": \"\x95\x5C\x82\xCC\""), "Shift-JIS");
    CHECK_REFUSED(parse_document(R"({"format": 3, "kind": "rule"})", "t.json"), "later release");
    CHECK_REFUSED(parse_document(R"({"format": 1, "kind": "ru)", "t.json"), "not valid JSON");
}

TEST_CASE("no claim of a coefficient file is passed over") {
    const std::string rule = R"("kind": "RULE", "order": 2, "weights": ["1/2"], )";
    const auto verdict = [&](const std::string& more, const ReadOptions& options = {}) {
        return verify(parse_document("{\"format\": 1, " + rule + more + "}", "t.json", options)).verdict;
    };
    for (const char* remark :
         {R"("year": 1670)", R"("comment": "see page 3")", R"("width": 1)", R"("tags": ["a", "b"])"})
        CHECK(verdict(remark) == Verdict::exact);
    for (const char* claim : {R"("Boundary-Order": 3)", R"("w2": [1, 2])", R"("last": "1/3")",
                              R"("width": 2)", R"("pins": ["0=1"])"})
        CHECK(verdict(claim) == Verdict::consistent);
    CHECK(verdict(R"("w2": [1, 2])", {.roles = {{"w2", "ignore"}}}) == Verdict::exact);
    CHECK(verdict(R"("right": {"weights": ["1"]})") == Verdict::refuted);
    CHECK(verdict(R"("singularity": "log")") == Verdict::refuted);
    CHECK_REFUSED(verdict(R"("narrower_impossible": {"width": 0, "polynomial": [1], "order": 4})"),
                  "\"order\" does not belong");

    const auto proof = [](const std::string& problem, const std::string& more = "") {
        return from_fields(
            R"("kind": "impossibility", "order": 4, "width": 3, "polynomial": [1], "problem": {"kind": "norm", )" +
            problem + "}" + more);
    };
    CHECK(proof(R"("boundary_order": 1)").boundary_order == 1);
    CHECK(proof(R"("nodes": [0, "1/2"], "order": 4, "width": 3)").nodes == list("0 1/2"));
    for (const char* clash : {R"("order": 6)", R"("width": 4)"}) CHECK_REFUSED(proof(clash), "given twice");
    CHECK_REFUSED(proof(R"("stencil": [1])"), "\"stencil\" does not belong");
    CHECK_REFUSED(proof(R"("norm": "diagonal")", R"(, "max_radius": {"bound": 2, "nodes": 9, "upto": 99})"),
                  "\"upto\"");
}

TEST_CASE("a flag replaces the one claim that it names") {
    Table table = sbp(6);
    table.interior.clear();
    const Report modest =
        verify(parse_document(coefficient_file(table), "t.json", {.order = 4, .boundary_order = 2}));
    CHECK((modest.verdict == Verdict::exact && modest.order == 6));
    table = sbp(4);
    table.order = 6;
    table.boundary_order = 3;
    CHECK(verify(with_options({table}, {.order = 4})).verdict == Verdict::refuted);
    CHECK(verify(with_options({table}, {.order = 4, .boundary_order = 2})).verdict == Verdict::exact);
}

TEST_CASE("a table is written in the first format that holds it") {
    CHECK(contains(coefficient_file(upwind(2)), "\"format\": 1"));
    CHECK(contains(coefficient_file(dissipation(2)), "\"format\": 2"));
    CHECK_REFUSED(from_fields(R"("kind": "dissipation", "norm": [1], "A": [[0]], "interior": [0])"),
                  "cannot be 0");
}

TEST_CASE("the encoding and the line ends change nothing") {
    const std::string text = coefficient_file(gregory(4));
    std::string little = "\xFF\xFE";
    std::string big;
    std::string old_mac = text;
    std::replace(old_mac.begin(), old_mac.end(), '\n', '\r');
    for (const char c : text) {
        little += {c, '\0'};
        big += {'\0', c};
    }
    for (const std::string& bytes : {"\xEF\xBB\xBF" + text, little, big, old_mac})
        CHECK(parse_document(bytes, "t").table.weights == gregory(4).weights);
}

}  // namespace tests
