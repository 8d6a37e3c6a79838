#include "byparts/core/table.hpp"

#include <cmath>

#include "byparts/core/description.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {

int shell_size(int entries) { return static_cast<int>(std::ceil(std::sqrt(entries))); }

std::pair<int, int> shell_position(int index) {
    const int shell = shell_size(index + 1) - 1;
    const int rest = index - shell * shell;
    return rest < shell ? std::pair(rest, shell) : std::pair(shell, rest - shell);
}

std::vector<Place> places(const Table& table) {
    std::vector<Place> all;
    for_each_entry(table, [&](const Place& place, const Rational& /*value*/) { all.push_back(place); });
    return all;
}

Rational value_at(const Table& table, const Place& place) {
    const auto [field, i, j] = place;
    if (field == Field::nodes)
        return i < length(table.nodes) ? table.nodes[i] : table.first_nodes(i + 1).back();
    if (field == Field::weights) return i < length(table.weights) ? table.weights[i] : Rational(1);
    if (field == Field::norm) return table.norm_entry(i, j < 0 ? i : j);
    if (field == Field::dual_norm) {
        const int column = j < 0 ? i : j;
        if (std::max(i, column) < length(table.dual_full_norm)) return table.dual_full_norm[i][column];
        return i != column ? 0 : i < length(table.dual_diagonal_norm) ? table.dual_diagonal_norm[i] : 1;
    }
    const auto* matrix = array_of<RationalMatrix>(table, field);
    return matrix != nullptr ? at(at(*matrix, i), j) : at(array_at<RationalVector>(table, field), i);
}

int places_for(const Rational& value, int digits) {
    return value == 0 ? digits : std::max(digits, digits - 1 - decimal_exponent(value));
}

std::string entry_text(const Rational& value, int digits) {
    const int places = places_for(value, digits);
    if (digits == 0 || size_in_bits(value) < 12 || round_to_places(value, places) != value)
        return to_string(value);
    std::string text = to_string(abs(value) * power(10, places));
    text.insert(0, std::max(places + 1 - length(text), 0), '0');
    return (value < 0 ? "-" : "") + text.insert(text.size() - places, ".");
}

bool is_operator(Kind kind) { return describe(kind).has(Field::rows) || describe(kind).has(Field::blocks); }

int classical_boundary_order(NormShape shape, int order) {
    return shape == NormShape::diagonal ? order / 2 : order - 1;
}

NormShape norm_shape(const Table& table) {
    NormShape shape = NormShape::diagonal;
    for (int i = 0; i < length(table.full_norm); ++i) {
        for (int j = 0; j < length(table.full_norm[i]); ++j) {
            if (i == j || table.full_norm[i][j] == 0) continue;
            shape = std::max(shape, i == 0 || j == 0 ? NormShape::full : NormShape::restricted_full);
        }
    }
    return shape;
}

int first_even_node(const Table& table) {
    int first = table.last_listed_node();
    while (first > 0 && table.nodes[first] - table.nodes[first - 1] == 1) --first;
    return first;
}

}  // namespace byparts::exact
