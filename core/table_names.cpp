// The names of kinds, fields, entries and pins.
#include <array>
#include <charconv>

#include "byparts/core/characters.hpp"
#include "byparts/core/description.hpp"
#include "byparts/core/document.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/names.hpp"
#include "byparts/core/table.hpp"

namespace byparts::exact {
namespace {

constexpr std::array<std::string_view, 3> shape_names{"diagonal", "restricted-full", "full"};

struct PinName {
    std::string_view name;
    Field field;
    std::size_t indices;
};

constexpr std::array<PinName, 4> further_pins{{{"H_dual", Field::dual_norm, 2},
                                               {"d", Field::boundary_derivative, 1},
                                               {"l", Field::dual_boundary, 1},
                                               {"Q_first", Field::compatible_rows, 2}}};

std::string subscripts(const Place& place) { return fmt::format("[{}]", fmt::join(indices_of(place), "][")); }

}  // namespace

std::string to_string(Kind kind) { return std::string(describe(kind).name); }
std::string to_string(NormShape shape) {
    return std::string(shape_names.at(static_cast<std::size_t>(shape)));
}
Kind parse_kind(std::string_view text) {
    std::vector<std::string_view> names;
    for (const Kind kind : all_kinds()) names.push_back(describe(kind).name);
    return parse_name<Kind>(text, names, "kind");
}
NormShape parse_norm_shape(std::string_view text) { return parse_name<NormShape>(text, shape_names, "norm"); }

Rational parse_singularity(std::string_view text) {
    if (text::lower_case(text) == "log") return 0;
    const bool is_number = text.find_first_not_of("0123456789+-./eE ") == std::string_view::npos;
    Rational exponent = is_number ? parse_rational(text) : 0;
    if (exponent <= -1 || denominator(exponent) == 1)
        fail("a singularity is log, or an exponent above -1 that is no whole number, such as -1/2; not {}",
             excerpt(text));
    return exponent;
}

std::string singularity_name(const Rational& exponent) { return exponent == 0 ? "log" : to_string(exponent); }

std::string field_name(const Table& table, Field field) {
    const FieldDescription* found = describe(table.kind).find(field);
    // A field that the kind lacks goes by its name in the first kind that has it.
    for (const Kind kind : all_kinds()) found = found != nullptr ? found : describe(kind).find(field);
    const bool product = found->layout == FieldLayout::rows && table.form_of(field) == Form::product;
    if (product && found->product_names.file.empty()) return fmt::format("H {}", found->names.file);
    return std::string((product ? found->product_names : found->names).file);
}

std::vector<int> indices_of(const Place& place) {
    if (place.column < 0) return {place.row};
    if (place.field != Field::blocks) return {place.row, place.column};
    const auto [i, j] = shell_position(place.column);
    return {place.row, i, j};
}

std::string place_name(const Table& table, const Place& place) {
    return field_name(table, place.field) + subscripts(place);
}

std::string to_string(const Unchecked& item) {
    return fmt::format("{}{}{}", item.line > 0 ? fmt::format("line {}: ", item.line) : "",
                       item.name.empty() ? "" : excerpt(item.name) + " ", item.why);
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
    } else if (const auto* other = std::find_if(further_pins.begin(), further_pins.end(),
                                                [&](const PinName& p) { return p.name == name; });
               other != further_pins.end() && indices.size() == other->indices) {
        pin.place = {other->field, indices.front(), indices.size() == 2 ? indices.back() : -1};
    } else {
        reject();
    }
    return pin;
}

std::string to_string(const Pin& pin) {
    if (pin.place.field == Field::weights) return fmt::format("{}={}", pin.place.row, to_string(pin.value));
    std::string_view name = pin.place.field == Field::norm ? "H" : "Q";
    for (const PinName& other : further_pins) name = other.field == pin.place.field ? other.name : name;
    return fmt::format("{}{}={}", name, subscripts(pin.place), to_string(pin.value));
}

}  // namespace byparts::exact
