#include "support.hpp"

namespace tests {
namespace {

Table from_fields(const std::string& fields) {
    return parse_document("{\"format\": 1,\n" + fields + "}", "t.json").table;
}

}  // namespace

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
    CHECK_REFUSED(from_fields(R"("kind": "rule", "weights": ["1/0"])"), "t.json:2");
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
    CHECK_REFUSED(parse_document(R"({"format": 2, "kind": "rule"})", "t.json"), "later release");
    CHECK_REFUSED(parse_document(R"({"format": 1, "kind": "ru)", "t.json"), "not valid JSON");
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
