// The names of kinds, fields, entries and pins.
#include <array>
#include <charconv>

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/names.hpp"
#include "byparts/core/table.hpp"

namespace byparts::exact {
namespace {

constexpr std::array<std::string_view, 6> kind_names{
    "rule", "norm", "first-derivative", "upwind", "second-derivative", "impossibility"};
constexpr std::array<std::string_view, 3> shape_names{"diagonal", "restricted-full", "full"};

std::string subscripts(const Place& place) {
    return place.column < 0 ? fmt::format("[{}]", place.row)
                            : fmt::format("[{}][{}]", place.row, place.column);
}

}  // namespace

std::string to_string(Kind kind) { return std::string(kind_names.at(static_cast<std::size_t>(kind))); }
std::string to_string(NormShape shape) {
    return std::string(shape_names.at(static_cast<std::size_t>(shape)));
}
Kind parse_kind(std::string_view text) { return parse_name<Kind>(text, kind_names, "kind"); }
NormShape parse_norm_shape(std::string_view text) { return parse_name<NormShape>(text, shape_names, "norm"); }

std::string field_name(const Table& table, Field field) {
    const std::string letter = table.form == Form::derivative ? "D" : "Q";
    switch (field) {
        case Field::nodes:
            return "nodes";
        case Field::weights:
            return "weights";
        case Field::norm:
            return "norm";
        case Field::interior:
            return "interior";
        case Field::minus_rows:
            return letter + "_minus";
        case Field::boundary_derivative:
            return "boundary_derivative";
        case Field::rows:
            break;
    }
    if (table.kind == Kind::second_derivative) return letter + "2";
    return table.kind == Kind::upwind ? letter + "_plus" : letter;
}

std::string place_name(const Table& table, const Place& place) {
    return field_name(table, place.field) + subscripts(place);
}

Pin parse_pin(std::string_view text) {
    const auto reject = [&] { fail("the pin {} is not like 0=1/2, H[0][2]=0 or Q[0][5]=0", excerpt(text)); };
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos) reject();
    std::string target;
    for (const char c : text.substr(0, equals)) {
        target += std::string_view("[](),").find(c) == std::string_view::npos ? c : ' ';
    }
    const std::size_t first_digit = target.find_first_of("0123456789");
    std::string name = target.substr(0, first_digit);
    std::erase(name, ' ');
    std::vector<int> indices;
    for (std::size_t next = first_digit; next < target.size(); next = target.find_first_not_of(' ', next)) {
        int& index = indices.emplace_back();
        const auto [end, error] = std::from_chars(target.data() + next, target.data() + target.size(), index);
        if (error == std::errc::invalid_argument || index < 0) reject();
        if (error != std::errc{} || index >= limits::width) {
            fail("the pin {} has an index past the limit of {}", excerpt(text), limits::width - 1);
        }
        next = end - target.data();
    }
    Pin pin{{}, parse_rational(text.substr(equals + 1))};
    if ((name.empty() || name == "w" || name == "weights") && indices.size() == 1) {
        pin.place = {Field::weights, indices[0]};
    } else if ((name == "H" || name == "h" || name == "norm") && !indices.empty() && indices.size() <= 2) {
        pin.place = {Field::norm, indices.front(), indices.back()};
    } else if ((name == "Q" || name == "q") && indices.size() == 2) {
        pin.place = {Field::rows, indices[0], indices[1]};
    } else {
        reject();
    }
    return pin;
}

std::string to_string(const Pin& pin) {
    if (pin.place.field == Field::weights) return fmt::format("{}={}", pin.place.row, to_string(pin.value));
    return fmt::format("{}{}={}", pin.place.field == Field::norm ? "H" : "Q", subscripts(pin.place),
                       to_string(pin.value));
}

}  // namespace byparts::exact
