#include "byparts/io/text/value.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact::text {
namespace {

constexpr std::size_t most_bits = std::size_t{7} * limits::digits;  // a numerator and a denominator

std::size_t cost_of(const Rational& value) {
    const std::size_t words = size_in_bits(value) / 512;
    return 1 + words + words * words / 32;
}

/// A decimal keeps its digits through a product with an exact number, or a quotient by one.
std::optional<Precision> precision_after(char operation, const Cell& left, const Cell& right) {
    const auto& first = left.spelling.precision;
    const auto& second = right.spelling.precision;
    if (operation == '+' || operation == '-')
        return first && (!second || first->digits > second->digits) ? first : second;
    if (operation == '^' || first.has_value() == second.has_value() || (second && operation == '/'))
        return std::nullopt;
    const Rational& exact = first ? right.value : left.value;
    if (exact == 0) return std::nullopt;
    const Precision given = first ? *first : *second;
    const int places = given.places + decimal_exponent(operation == '/' ? exact : 1 / exact);
    return places > 0 ? std::optional(Precision{given.digits, places}) : std::nullopt;
}

}  // namespace

Value number_value(Rational value, int line) {
    return {Value::Type::number, {std::move(value), {"", "", line}}, {}};
}

Value list_value(std::vector<Value> items) { return {Value::Type::list, {}, std::move(items)}; }

void Arithmetic::charge(std::size_t work, int line) {
    constexpr std::size_t steps_to_a_value = 4;
    work_ += work;
    if (work_ > steps_to_a_value * limits::values) {
        fail("{}:{}: the arithmetic up to here is past the limit, which is that of {} plain values",
             file_name_, line, limits::values);
    }
}

Value Arithmetic::literal(const std::string& text, int line, std::size_t position) {
    constexpr std::size_t longest_worth_keeping = 400;
    Value result = number_value(0, line);
    try {
        result.cell.value = parse_rational(text);
    } catch (const InputError& error) {
        fail("{}:{}: {}", file_name_, line, error.what());
    }
    charge(cost_of(result.cell.value), line);
    // Maple writes integers as 0.17e2.
    const bool integer = denominator(result.cell.value) == 1;
    if (!integer) result.cell.spelling.precision = printed_precision(text);
    result.cell.spelling.decimal = integer && text.find('.') != std::string::npos;
    result.cell.origin = static_cast<int>(position);
    if (size_in_bits(result.cell.value) < 3 * longest_worth_keeping)
        result.cell.spelling.text =
            integer ? exact::to_string(result.cell.value) : text.substr(0, longest_worth_keeping);
    return result;
}

Value Arithmetic::copy(const Value& value, int line) {
    charge(cost_of(value.cell.value), line);
    Value result{value.type, value.cell, {}};
    for (const Value& item : value.items) result.items.push_back(copy(item, line));
    return result;
}

Value Arithmetic::negated(Value value, int line) {
    if (value.type == Value::Type::word) throw NotData{line, "a string is not a number"};
    charge(1, line);
    for (Value& item : value.items) item = negated(std::move(item), line);
    value.cell.value = -value.cell.value;
    std::string& text = value.cell.spelling.text;
    if (!text.empty()) text = text.starts_with('-') ? text.substr(1) : "-" + text;
    return value;
}

Cell Arithmetic::apply(char operation, const Cell& left, const Cell& right, int line) {
    if ((operation == '/' && right.value == 0) || (operation == '^' && left.value == 0 && right.value < 0)) {
        fail("{}:{}: {} divides by zero", file_name_, line,
             excerpt(to_brief(left.value) + operation + to_brief(right.value)));
    }
    if (operation == '*' && left.value == 1) return right;
    if ((operation == '*' || operation == '/') && right.value == 1) return left;
    Cell result{0, {"", "", left.spelling.line, precision_after(operation, left, right)}};
    if (operation == '^') {
        if (denominator(right.value) != 1) throw NotData{line, "a power needs a whole exponent"};
        if (abs(right.value) > limits::exponent || size_in_bits(left.value) * abs(right.value) > most_bits) {
            fail("{}:{}: a power is past the limit of {} digits, or of {} in the exponent", file_name_, line,
                 limits::digits, limits::exponent);
        }
        result.value = power(left.value, numerator(right.value).convert_to<int>());
    } else if (operation == '+' || operation == '-') {
        result.value = operation == '+' ? left.value + right.value : left.value - right.value;
    } else {
        result.value = operation == '*' ? left.value * right.value : left.value / right.value;
    }
    if (size_in_bits(result.value) > most_bits)
        fail("{}:{}: a result has more than the limit of {} digits", file_name_, line, limits::digits);
    charge(cost_of(result.value), line);
    const auto is_written_integer = [](const Cell& cell) {
        return denominator(cell.value) == 1 && !cell.spelling.text.empty();
    };
    if (operation == '/' && is_written_integer(left) && is_written_integer(right))
        result.spelling.text = left.spelling.text + "/" + right.spelling.text;
    return result;
}

Value Arithmetic::apply(char operation, Value left, Value right, int line) {
    if (left.type == Value::Type::number && right.type == Value::Type::number) {
        Cell result = apply(operation, left.cell, right.cell, line);
        result.origin = provenance_.join(left.cell.origin, right.cell.origin);
        return {Value::Type::number, std::move(result), {}};
    }
    if (left.type == Value::Type::stencil && right.type == Value::Type::stencil &&
        (operation == '+' || operation == '-')) {
        if (operation == '-') right = negated(std::move(right), line);
        left.items.resize(std::max(left.items.size(), right.items.size()));
        for (std::size_t j = 0; j < right.items.size(); ++j) {
            if (right.items[j].type == Value::Type::blank) continue;
            left.items[j] = left.items[j].type == Value::Type::blank
                                ? std::move(right.items[j])
                                : apply('+', left.items[j], right.items[j], line);
        }
        return left;
    }
    const bool left_is_number = left.type == Value::Type::number;
    Value& many = left_is_number ? right : left;
    const Value& one = left_is_number ? left : right;
    const bool scales = operation == '*' || (operation == '/' && !left_is_number);
    if (one.type != Value::Type::number || many.type == Value::Type::word ||
        (many.type == Value::Type::stencil && !scales)) {
        throw NotData{line, fmt::format("\"{}\" is read only between numbers, or between a number and a list",
                                        operation)};
    }
    charge(many.items.size(), line);
    for (Value& item : many.items)
        if (item.type != Value::Type::word)
            item = left_is_number ? apply(operation, one, std::move(item), line)
                                  : apply(operation, std::move(item), one, line);
    return std::move(many);
}

Value Arithmetic::square_root(const Value& value, int line) {
    constexpr int places = 60;
    if (value.type != Value::Type::number || value.cell.value < 0)
        throw NotData{line, "sqrt needs a number that is not negative"};
    const Integer scale = pow(Integer(10), places);
    const Integer divisor = denominator(value.cell.value);
    Value root = number_value(
        fraction(sqrt(numerator(value.cell.value) * divisor * scale * scale), divisor * scale), line);
    charge(cost_of(root.cell.value), line);
    root.cell.origin = value.cell.origin;
    if (root.cell.value * root.cell.value != value.cell.value)
        root.cell.spelling.precision = {places, places};
    return root;
}

}  // namespace byparts::exact::text
