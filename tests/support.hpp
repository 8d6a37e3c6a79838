// Tables for the tests of the exact library. Upwind pairs, second derivatives and dissipation are built here,
// from their definitions.
#pragma once

#include <doctest/doctest.h>

#include <random>
#include <sstream>

#include "byparts/core/half_line.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/exact.hpp"

namespace tests {

using namespace byparts::exact;

inline Rational q(std::string_view text) { return parse_rational(text); }

inline RationalVector list(const std::string& text) {
    std::istringstream words(text);
    RationalVector values;
    for (std::string word; words >> word;) values.push_back(q(word));
    return values;
}

inline std::vector<Pin> pins(const std::string& text) {
    std::istringstream words(text);
    std::vector<Pin> result;
    for (std::string word; words >> word;) result.push_back(parse_pin(word));
    return result;
}

inline bool contains(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
}

/// The message of the InputError that `action` throws; empty if it throws none.
template <class Action>
std::string error_of(const Action& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

#define CHECK_REFUSED(expression, part)                                 \
    {                                                                   \
        const std::string said = error_of([&] { (void)(expression); }); \
        CHECK_MESSAGE(contains(said, part), said);                      \
    }

template <class Request>
Table found(const Request& request) {
    const Outcome outcome = derive(request);
    REQUIRE_MESSAGE(outcome.status == Status::found, outcome.reason);
    return outcome.table;
}

inline Table gregory(int order) { return found(RuleRequest{.order = order}); }

/// Without its certificate, so that it can be changed.
inline Table sbp(int order, NormShape shape = NormShape::diagonal, std::optional<int> width = {},
                 const std::string& nodes = "") {
    Table table =
        found(OperatorRequest{.order = order, .width = width, .nodes = list(nodes), .shape = shape});
    table.certificate.reset();
    return table;
}

inline Table norm_of(const Table& table) { return with_options({table}, {.kind = Kind::norm}).table; }

inline bool is_exact(const Table& table) { return verify(table).verdict == Verdict::exact; }

inline std::string failures_of(const Table& table) {
    std::string text;
    for (const Failure& failure : verify(table).failures) text += to_string(failure) + "\n";
    return text;
}

/// The first rows and columns, with the zeros that a band leaves out.
inline RationalMatrix dense(const HalfLine<Rational>& a, int rows, int columns) {
    RationalMatrix matrix = a.rows(rows);
    for (RationalVector& row : matrix) row.resize(columns);
    return matrix;
}

/// The boundary rows and the stencil of a matrix on a grid.
inline std::pair<RationalMatrix, RationalVector> closure_of(const RationalMatrix& matrix, int width,
                                                            int half) {
    RationalMatrix rows(matrix.begin(), matrix.begin() + width);
    for (RationalVector& row : rows) row.resize(width + half);
    const RationalVector& middle = matrix[width + half];
    RationalVector stencil;
    for (int j = width; j <= width + 2 * half; ++j) stencil.push_back(at(middle, j));
    return {rows, stencil};
}

/// A^T A on n nodes, where A takes differences of a degree.
inline RationalMatrix squared_differences(int degree, int n) {
    RationalMatrix differences = diagonal_matrix(RationalVector(n, 1));
    for (int pass = 0; pass < degree; ++pass, differences.pop_back()) {
        for (int i = 0; i + 1 < length(differences); ++i)
            add_multiple(differences[i], -1, differences[i + 1]);
    }
    return product(transposed(differences), differences);
}

/// H A is minus that, for half the order.
inline Table dissipation(int order, NormShape shape = NormShape::diagonal) {
    Table table = sbp(order, shape);
    table.kind = Kind::dissipation;
    table.boundary_order = order / 2;
    RationalMatrix damping = squared_differences(order / 2, 8 * order);
    for (RationalVector& row : damping) add_multiple(row, -2, RationalVector(row));
    std::tie(table.rows, table.interior) = closure_of(damping, table.width(), order / 2);
    return table;
}

/// Q -+ strength A^T A, where A takes differences of the degree order/2 + 1.
inline Table upwind(int order, const Rational& strength = fraction(1, 100)) {
    Table table = in_form(sbp(order), Form::product);
    const int degree = order / 2 + 1;
    const int n = 8 * order + 8;
    const RationalMatrix damping = squared_differences(degree, n);
    RationalMatrix plus = assemble_product(table, n);
    RationalMatrix minus = plus;
    for (int i = 0; i < n; ++i) {
        add_multiple(plus[i], -strength, damping[i]);
        add_multiple(minus[i], strength, damping[i]);
    }
    const int width = std::max(table.width(), degree);
    table.kind = Kind::upwind;
    std::tie(table.rows, table.interior) = closure_of(plus, width, degree);
    table.minus_rows = closure_of(minus, width, degree).first;
    return table;
}

/// D applied twice.
inline Table wide_second_derivative(int order) {
    Table table = sbp(order);
    const int n = 8 * order + 8;
    const RationalMatrix d = *solve_square(assemble_norm(table, n), assemble_product(table, n));
    const int width = table.width() + order / 2;
    table.kind = Kind::second_derivative;
    table.form = Form::derivative;
    table.boundary_order = order / 2 - 1;
    table.boundary_derivative = d[0];
    table.boundary_derivative.resize(reach(d[0]));
    std::tie(table.rows, table.interior) = closure_of(product(d, d), width, order);
    return table;
}

inline Table narrow_second_derivative() {
    return parse_document(
               R"({"format": 1, "kind": "second-derivative", "order": 2, "boundary_order": 1, "norm": ["1/2"],
        "interior": [1, -2, 1], "D2": [[1, -2, 1]], "boundary_derivative": ["-3/2", 2, "-1/2"]})",
               "narrow")
        .table;
}

/// One table of each kind and shape.
inline const std::vector<Table>& specimens() {
    static const std::vector<Table> all{gregory(5),
                                        found(RuleRequest{.order = 4, .nodes = list("-1/2 1/3 3/2")}),
                                        norm_of(sbp(4)),
                                        norm_of(sbp(4, NormShape::full)),
                                        sbp(2),
                                        sbp(4),
                                        in_form(sbp(6), Form::derivative),
                                        sbp(4, NormShape::full),
                                        in_form(sbp(4, NormShape::restricted_full), Form::derivative),
                                        sbp(4, NormShape::diagonal, {}, "0 4/5 7/4"),
                                        upwind(2),
                                        in_form(upwind(4), Form::derivative),
                                        narrow_second_derivative(),
                                        wide_second_derivative(4),
                                        dissipation(2),
                                        in_form(dissipation(4), Form::derivative)};
    return all;
}

inline Table from_fields(const std::string& fields) {
    return parse_document("{\"format\": 1,\n" + fields + "}", "t.json").table;
}

inline Table generated(Kind kind, int order, std::optional<Table> with = {}, bool cell_centres = false) {
    return found(
        OperatorRequest{.order = order, .kind = kind, .with = std::move(with), .cell_centres = cell_centres});
}

/// D applied three times.
inline Table wide_third_derivative() {
    Table table = sbp(4);
    const RationalMatrix d = *solve_square(assemble_norm(table, 40), assemble_product(table, 40));
    const RationalMatrix square = product(d, d);
    table.kind = Kind::third_derivative;
    table.form = Form::derivative;
    table.boundary_order = 0;
    table.boundary_derivatives = {d[0], square[0]};
    for (RationalVector& row : table.boundary_derivatives) row.resize(reach(row));
    std::tie(table.rows, table.interior) = closure_of(product(d, square), 8, 6);
    return table;
}

/// N is the square of second differences.
inline Table narrow_fourth_derivative() {
    return parse_document(
               R"({"format": 2, "kind": "fourth-derivative", "order": 2, "boundary_order": -2, "norm": ["1/2"],
        "interior": [1, -4, 6, -4, 1], "D4": [[1, -4, 5, -2], [0, 1, -2, 1], ["1/2", -3, "11/2", -4, 1]],
        "boundary_derivatives": [["-3/2", 2, "-1/2"], [1, -2, 1], [-1, 3, -3, 1]]})",
               "narrow")
        .table;
}

/// One table of each kind and claim that format 1 cannot hold, but dissipation.
inline const std::vector<Table>& further_specimens() {
    static const std::vector<Table> all{generated(Kind::second_derivative, 4, sbp(4)),
                                        generated(Kind::variable_second_derivative, 2, sbp(2)),
                                        generated(Kind::variable_second_derivative, 4),
                                        generated(Kind::staggered, 2),
                                        in_form(generated(Kind::staggered, 4, {}, true), Form::derivative),
                                        generated(Kind::interpolation, 2),
                                        generated(Kind::interpolation, 4),
                                        wide_third_derivative(),
                                        narrow_fourth_derivative()};
    return all;
}

/// As a paper would print it.
inline Document printed(const Table& table, int places) {
    Document document{table};
    for (const Place& place : byparts::exact::places(table)) {
        Rational& value = entry(document.table, place);
        if (denominator(value) == 1 || holds_nodes(place.field)) continue;
        value = round_to_places(value, places);
        if (value == 0) continue;
        const int digits = decimal_exponent(value) + 1 + places;
        document.spellings[place] = {to_decimal(value, digits), "", 0, Precision{digits, places}};
    }
    return document;
}

/// The same numbers on every platform, which the standard distributions do not promise.
class Dice {
  public:
    explicit Dice(unsigned seed) : engine_(seed) {}
    int between(int low, int high) {
        return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
    }
    Rational rational() {
        const int top = between(-99, 99);
        return fraction(top, between(1, 99));
    }

  private:
    std::mt19937 engine_;
};

}  // namespace tests
