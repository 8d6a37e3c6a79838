#include "byparts/io/source/value.hpp"

#include "byparts/core/limits.hpp"

namespace byparts::exact::source {
namespace {

/// Repeated products double the digits, which no budget of steps would stop in time.
Number within_limit(Number x) {
    constexpr std::size_t most_bits = 40'000;
    if (size_in_bits(x.value) > most_bits) x = unknown_number();
    return x;
}

}  // namespace

Monomial monomial_of(std::string_view name) { return std::hash<std::string_view>()(name) | 1U; }

void Number::add_sources(const Number& other) {
    for (const int source : other.sources) {
        auto* const slot = std::find_if(sources.begin(), sources.end(),
                                        [&](int held) { return held < 0 || held == source; });
        if (source >= 0 && slot != sources.end()) *slot = source;
    }
    moving = moving || other.moving;
    mixed = mixed || other.mixed;
    compound = compound || other.compound;
    rounded = rounded || other.rounded;
    known = known && other.known;
    literal = saved = false;
    extent.reset();
}

Number operator-(Number x) {
    x.value.backend().negate();
    x.extent.reset();
    x.literal = false;
    return x;
}

Number operator+(Number x, const Number& y) {
    if (y.known && y.value == 0) return x;
    if (x.known && x.value == 0) return y;
    x.known = x.known && x.scale == y.scale;
    x.mixed = x.mixed || (x.sources[0] >= 0 && y.sources[0] >= 0);
    x.value += y.value;
    if (x.site < 0) x.site = y.site;
    x.add_sources(y);
    return within_limit(std::move(x));
}

Number operator*(Number x, const Number& y) {
    const bool vanishes = (x.known && x.value == 0) || (y.known && y.value == 0);
    if (y.site >= 0 && x.value != 0 && (x.site < 0 || abs(x.value) == 1)) x.site = y.site;
    const auto is_one = [](const Number& factor) { return factor.is_constant() && factor.value == 1; };
    const std::optional<int> extent = x.extent && is_one(y)   ? x.extent
                                      : y.extent && is_one(x) ? y.extent
                                                              : std::nullopt;
    x.value *= y.value;
    x.scale = vanishes ? 0 : x.scale + y.scale;
    x.add_sources(y);
    x.extent = extent;
    x.known = x.known || vanishes;
    return within_limit(std::move(x));
}

Number reciprocal(Number x) {
    if (x.value == 0) return unknown_number();
    x.value = 1 / x.value;
    x.scale = -x.scale;
    x.extent.reset();
    x.literal = false;
    return x;
}

const Number* Array::find(int i, int j) const {
    const auto found = cells.find({i, j});
    return found == cells.end() ? nullptr : &found->second;
}

Number Array::at(int i, int j) const {
    const Number* cell = find(i, j);
    return cell != nullptr ? *cell : Number{.known = complete};
}

Value value_of(Array array) { return std::make_shared<Array>(std::move(array)); }
Value value_of(std::optional<Array> array) { return array ? value_of(std::move(*array)) : Unknown{}; }

Value record_of(std::vector<Value> items, std::vector<std::string> keys) {
    keys.resize(items.size());
    Record record{std::move(keys), std::move(items)};
    for (const Value& item : record.items) {
        if (const Record* inner = as_record(item)) record.depth = std::max(record.depth, inner->depth + 1);
    }
    if (record.depth > limits::nesting) return Unknown{};
    return std::make_shared<const Record>(std::move(record));
}

Value list_of(std::vector<Value> items) {
    const auto all = [&](auto test) { return std::all_of(items.begin(), items.end(), test); };
    const auto is_entry = [](const Value& item) { return item.index() <= 2; };
    const auto is_row = [](const Value& item) {
        return as_array(item) != nullptr && as_array(item)->is_list();
    };
    Array array{length(items), 1, all(is_entry)};
    if (!array.flat && !all(is_row)) return record_of(std::move(items));
    for (int i = 0; i < array.rows; ++i) {
        if (array.flat) {
            Number* number = std::get_if<Number>(&items[i]);
            array.cells.emplace_hint(
                array.cells.end(), std::pair(i, 0),
                number != nullptr ? std::move(*number) : as_number(items[i]).value_or(unknown_number()));
            continue;
        }
        const Array& row = *as_array(items[i]);
        array.columns = std::max<int>(array.columns, row.size());
        for (const auto& [place, cell] : row.cells)
            array.cells.emplace_hint(array.cells.end(), std::pair(i, place.first + place.second), cell);
    }
    return value_of(std::move(array));
}

const Array* as_array(const Value& value) {
    const auto* pointer = std::get_if<ArrayPointer>(&value);
    return pointer != nullptr ? pointer->get() : nullptr;
}

const Record* as_record(const Value& value) {
    const auto* pointer = std::get_if<RecordPointer>(&value);
    return pointer != nullptr ? pointer->get() : nullptr;
}

const Number* as_literal(const Value& value) {
    const auto* number = std::get_if<Number>(&value);
    return number != nullptr && number->literal ? number : nullptr;
}

std::optional<Number> as_number(const Value& value) {
    if (const auto* number = std::get_if<Number>(&value)) return *number;
    const auto* sum = std::get_if<Sum>(&value);
    if (sum == nullptr) return std::nullopt;
    Number whole = sum->size() == 1 ? sum->front().factor : Number{1};
    for (const Term& term : *sum) {
        const Monomial own =
            term.factor.scale + term.identity + std::hash<double>()(to_double(term.factor.value));
        whole.scale += sum->size() == 1 ? term.identity : monomial_of(std::to_string(own));
        whole.moving = whole.moving || term.factor.moving;
    }
    whole.compound = whole.compound || sum->size() > 1;
    if (sum->size() > 1 && sum->size() < 4) whole.extent = as_extent(value);
    return whole;
}

std::optional<int> as_integer(const Value& value) {
    const auto* number = std::get_if<Number>(&value);
    if (number == nullptr || !number->is_constant() || abs(number->value) > 100'000'000) return std::nullopt;
    return static_cast<int>(numerator(number->value) / denominator(number->value));
}

std::optional<int> as_extent(const Value& value) {
    if (const auto whole = as_integer(value)) return whole;
    if (const auto* number = std::get_if<Number>(&value); number != nullptr && number->extent)
        return number->extent;
    const Sum terms = as_sum(value);
    Number total;
    for (const Term& term : terms) {
        if (!term.factor.known || term.factor.moving || (term.factor.compound && term.factor.scale != 0))
            return std::nullopt;
        total.value += term.factor.value * (term.factor.scale == 0 && term.identity == 0 ? 1 : large_grid);
    }
    return terms.empty() ? std::nullopt : as_integer(total);
}

Sum as_sum(Value value) {
    if (auto* sum = std::get_if<Sum>(&value)) return std::move(*sum);
    Sum sum;
    if (auto* number = std::get_if<Number>(&value)) sum.push_back({std::move(*number)});
    return sum;
}

}  // namespace byparts::exact::source
