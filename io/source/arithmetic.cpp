#include "byparts/io/source/arithmetic.hpp"

namespace byparts::exact::source {
namespace {

constexpr std::size_t most_terms = 400;

Value simplified(Sum sum) {
    if (sum.size() > most_terms) return Unknown{};
    if (sum.empty()) return constant(0);
    if (sum.size() == 1 && sum[0].references.empty()) return std::move(sum[0].factor);
    return sum;
}

Value add_sums(Sum left, Sum right) {
    for (Term& term : right) {
        const auto like = std::find_if(left.begin(), left.end(), [&](const Term& other) {
            return other.identity == term.identity && other.factor.scale == term.factor.scale;
        });
        if (like == left.end()) {
            left.push_back(std::move(term));
        } else {
            like->factor = std::move(like->factor) + term.factor;
        }
    }
    std::erase_if(left, [](const Term& term) {
        return term.references.empty() && term.factor.known && term.factor.value == 0;
    });
    return simplified(std::move(left));
}

bool has_references(const Sum& sum) {
    return std::any_of(sum.begin(), sum.end(), [](const Term& term) { return !term.references.empty(); });
}

Value multiply_sums(Sum left, Sum right) {
    if (left.size() > 1 && right.size() > 1) {
        if (has_references(left)) std::swap(left, right);
        if (has_references(left)) return Unknown{};
        left = {{*as_number(left)}};
    }
    if (left.size() < right.size()) std::swap(left, right);
    Term& single = right.front();
    // A factor of a whole difference formula is only a weight, wherever it is taken.
    if (left.size() > 1) {
        for (const Reference& reference : single.references) single.factor.scale += reference.array;
        single.references.clear();
        single.identity = 0;
    }
    for (Term& term : left) {
        term.factor = std::move(term.factor) * single.factor;
        std::move(single.references.begin(), single.references.end(), std::back_inserter(term.references));
        term.identity += single.identity;
        if (term.references.size() > most_terms) return Unknown{};
    }
    return simplified(std::move(left));
}

Number raised(Number base, const Number& exponent) {
    const auto times = denominator(exponent.value) == 1 ? as_integer(exponent) : std::nullopt;
    if (!times || std::abs(*times) * size_in_bits(base.value) > 20'000 || (base.value == 0 && *times < 0))
        return unknown_number();
    base.value = power(base.value, *times);
    base.scale *= *times;
    base.literal = false;
    return base;
}

Number combine(char operation, Number x, const Number& y) {
    if (operation == '+') return std::move(x) + y;
    if (operation == '-') return std::move(x) + -y;
    if (operation == '*') return std::move(x) * y;
    return operation == '/' ? std::move(x) * reciprocal(y) : raised(std::move(x), y);
}

Value apply_to_scalars(std::string_view operation, Value left, Value right) {
    auto* x = std::get_if<Number>(&left);
    const auto* y = std::get_if<Number>(&right);
    if (operation == "//" || operation == "%") {
        if (x == nullptr || y == nullptr || !x->is_constant() || !y->is_constant() || y->value == 0)
            return operation == "%" ? Unknown{} : apply_to_scalars("/", std::move(left), std::move(right));
        const Rational quotient(floor_of(x->value / y->value));
        return Number{operation == "%" ? x->value - quotient * y->value : quotient};
    }
    const char sign = operation.back();
    if (x != nullptr && y != nullptr && (x->scale == y->scale || (sign != '+' && sign != '-')))
        return combine(sign, std::move(*x), *y);
    if (sign == '^') return combine(sign, *as_number(left), *as_number(right));
    Sum others = as_sum(std::move(right));
    if (sign == '/') {
        // A divisor such as dx(i) or J(i, j) is a weight too.
        Number divisor = others.size() == 1 ? others[0].factor : *as_number(others);
        for (const Reference& reference : others[0].references)
            divisor.scale += others.size() == 1 ? reference.array : 0;
        others = {{reciprocal(std::move(divisor))}};
    }
    for (Term& term : others) term.factor = sign == '-' ? -std::move(term.factor) : std::move(term.factor);
    return (sign == '+' || sign == '-' ? add_sums : multiply_sums)(as_sum(std::move(left)),
                                                                   std::move(others));
}

/// Entry by entry. An extent of 1 stretches.
std::optional<Array> entrywise(char operation, const Array& a, const Array& b, Budget& budget) {
    Array result = a.size() >= b.size() ? Array{a.rows, a.columns, a.flat, a.complete && b.complete, a.low}
                                        : Array{b.rows, b.columns, b.flat, a.complete && b.complete, b.low};
    const auto fits = [&](const Array& x) {
        return (x.rows == result.rows || x.rows == 1) && (x.columns == result.columns || x.columns == 1);
    };
    if (!fits(a) || !fits(b)) return std::nullopt;
    const bool is_sum = operation == '+' || operation == '-';
    if (!result.complete && a.size() > 1 && b.size() > 1) return std::nullopt;
    const auto compute = [&](int i, int j) {
        const Number x = a.at(i % a.rows, j % a.columns);
        const Number y = b.at(i % b.rows, j % b.columns);
        result.cells.emplace(std::pair(i, j),
                             operation == '*' && a.size() == 1 ? y * x : combine(operation, x, y));
    };
    const bool a_is_whole = a.size() == result.size();
    const bool b_is_whole = b.size() == result.size();
    const bool follows_a = a_is_whole && (is_sum ? b_is_whole : operation != '^');
    const bool follows_b = b_is_whole && (is_sum ? a_is_whole : operation == '*' && !follows_a);
    budget.spend(follows_a || follows_b ? std::ssize(a.cells) + std::ssize(b.cells) : result.size());
    for (const Array* leading : {follows_a ? &a : nullptr, follows_b ? &b : nullptr}) {
        if (leading == nullptr) continue;
        for (const auto& [place, cell] : leading->cells) {
            if (!result.cells.contains(place)) compute(place.first, place.second);
        }
    }
    for (int k = 0; !follows_a && !follows_b && k < result.size(); ++k)
        compute(k / result.columns, k % result.columns);
    return result;
}

auto row_range(const Array& a, int i) {
    return std::pair(a.cells.lower_bound({i, 0}), a.cells.lower_bound({i + 1, 0}));
}

std::optional<Array> matrix_product(const Array& a, const Array& b, Budget& budget) {
    if (a.columns != b.rows || !a.complete || !b.complete) return std::nullopt;
    Array result{a.rows, b.columns, b.flat};
    for (const auto& [place, x] : a.cells) {
        budget.spend(1);
        if (x.known && x.value == 0) continue;
        for (auto [cell, end] = row_range(b, place.second); cell != end; ++cell) {
            budget.spend(2);
            Number& total = result.cells[{place.first, cell->first.second}];
            total = std::move(total) + cell->second * x;
        }
    }
    return result;
}

Value apply_to_arrays(std::string_view operation, const Array& a, const Array& b, ArrayRules rules,
                      Budget& budget) {
    if (a.size() == 0 || b.size() == 0) return Unknown{};
    const bool has_scalar = a.size() == 1 || b.size() == 1;
    if (operation == "\\")
        return value_of(a.size() == 1 ? entrywise('/', b, a, budget) : solve(a, b, budget));
    if (operation == "//" || operation == "%") return Unknown{};
    if (operation == "@" || (operation == "*" && rules.star_is_matrix_product && !has_scalar))
        return value_of(matrix_product(a.flat && rules.flat_is_row ? transposed(a) : a, b, budget));
    if (rules.star_is_matrix_product &&
        ((operation == "/" && b.size() > 1 && a.size() > 1) || operation == "^"))
        return Unknown{};
    if (rules.flat_is_row && a.flat != b.flat && !has_scalar)
        return value_of(
            entrywise(operation.back(), a.flat ? transposed(a) : a, b.flat ? transposed(b) : b, budget));
    // In Python, the star of two matrix objects is their product. Shapes that fit no other way show it.
    auto result = entrywise(operation.back(), a, b, budget);
    return value_of(!result && operation == "*" ? matrix_product(a, b, budget) : std::move(result));
}

}  // namespace

Value apply(std::string_view operation, Value left, Value right, ArrayRules rules, Budget& budget) {
    const auto is_scalar = [](const Value& x) {
        return std::holds_alternative<Number>(x) || std::holds_alternative<Sum>(x);
    };
    if (is_scalar(left) && is_scalar(right)) {
        if (operation == "\\") std::swap(left, right);
        if (operation == "@") return Unknown{};
        return apply_to_scalars(operation == "\\" ? "/" : operation, std::move(left), std::move(right));
    }
    const auto* first = std::get_if<std::string>(&left);
    const auto* second = std::get_if<std::string>(&right);
    if (first != nullptr && second != nullptr && first->size() + second->size() < 1'000)
        return *first + *second;
    std::array<Array, 2> scalars;
    std::array<const Array*, 2> arrays{as_array(left), as_array(right)};
    for (const int k : {0, 1}) {
        const auto number = arrays.at(k) == nullptr ? as_number(k == 0 ? left : right) : std::nullopt;
        // A free name beside an array may be a factor, but it cannot be added.
        if (number && (number->scale == 0 || (operation != "+" && operation != "-" && operation != "@")))
            arrays.at(k) = &(scalars.at(k) = {1, 1, true, true, {}, {{{0, 0}, *number}}});
    }
    if (arrays[0] == nullptr || arrays[1] == nullptr) return Unknown{};
    return apply_to_arrays(operation, *arrays[0], *arrays[1], rules, budget);
}

Array transposed(const Array& array) {
    Array result{array.columns, array.rows, false, array.complete};
    for (const auto& [place, cell] : array.cells)
        result.cells.emplace(std::pair(place.second, place.first), cell);
    return result;
}

Array flipped(const Array& array, bool rows, bool columns) {
    Array result{array.rows, array.columns, array.flat, array.complete};
    for (const auto& [place, cell] : array.cells)
        result.cells.emplace(std::pair(rows ? array.rows - 1 - place.first : place.first,
                                       columns ? array.columns - 1 - place.second : place.second),
                             cell);
    return result;
}

// Gauss-Jordan on the rows of (a b), without pivoting: a is a norm.
std::optional<Array> solve(const Array& a, const Array& b, Budget& budget) {
    if (a.rows != a.columns || a.rows != b.rows || !a.complete || !b.complete) return std::nullopt;
    const int n = a.rows;
    budget.spend(n + std::ssize(a.cells) + std::ssize(b.cells));
    std::vector<std::map<int, Number>> rows(n);
    std::vector<std::vector<int>> rows_in_column(n);
    for (const auto& [place, cell] : a.cells) {
        if (!cell.known) return std::nullopt;
        if (cell.value != 0) rows[place.first][place.second] = cell;
        if (cell.value != 0) rows_in_column[place.second].push_back(place.first);
    }
    for (const auto& [place, cell] : b.cells) rows[place.first][n + place.second] = cell;
    for (int k = 0; k < n; ++k) {
        const Number inverse = reciprocal(rows[k][k]);
        if (!inverse.known) return std::nullopt;
        rows[k].erase(k);
        for (auto& [j, cell] : rows[k]) cell = std::move(cell) * inverse;
        for (const int i : rows_in_column[k]) {
            const auto factor = rows[i].extract(k);
            if (factor.empty()) continue;
            budget.spend(4 * std::ssize(rows[k]));
            for (const auto& [j, cell] : rows[k]) {
                if (j < n && !rows[i].contains(j)) rows_in_column[j].push_back(i);
                rows[i][j] = std::move(rows[i][j]) + cell * -factor.mapped();
            }
        }
    }
    Array result{n, b.columns, b.flat};
    for (int i = 0; i < n; ++i) {
        for (auto& [j, cell] : rows[i]) result.cells.emplace(std::pair(i, j - n), std::move(cell));
    }
    return result;
}

Array diagonal_of(const Array& list, int k) {
    const int size = static_cast<int>(list.size()) + std::abs(k);
    Array result{size, size, false, list.complete};
    for (const auto& [place, cell] : list.cells) {
        const int i = place.first + place.second;
        result.cells.emplace(std::pair(i + std::max(-k, 0), i + std::max(k, 0)), cell);
    }
    return result;
}

Array filled(int rows, int columns, const Number& value, Budget& budget) {
    Array result{std::max(rows, 0), std::max(columns, 0)};
    if (value.known && value.value == 0) return result;
    budget.spend(result.size());
    for (int k = 0; k < result.size(); ++k)
        result.cells.emplace_hint(result.cells.end(), std::pair(k / columns, k % columns), value);
    return result;
}

Value joined(const std::vector<Value>& parts, bool side_by_side, Budget& budget) {
    Array result{0, 0, !side_by_side};
    for (const Value& part : parts) {
        const Array* array = as_array(part);
        Array scalar{1, 1, true};
        if (array == nullptr) {
            if (part.index() > 2) return record_of(parts);
            scalar.cells[{0, 0}] = as_number(part).value_or(unknown_number());
            array = &scalar;
        }
        budget.spend(std::ssize(array->cells));
        if (array->size() == 0) continue;
        if (side_by_side && result.rows > 0 && array->rows != result.rows) return Unknown{};
        for (const auto& [place, cell] : array->cells)
            result.cells.emplace_hint(result.cells.end(),
                                      side_by_side ? std::pair(place.first, result.columns + place.second)
                                                   : std::pair(result.rows + place.first, place.second),
                                      cell);
        result.rows = side_by_side ? array->rows : result.rows + array->rows;
        result.columns =
            side_by_side ? result.columns + array->columns : std::max(result.columns, array->columns);
        result.flat = result.flat && array->flat;
        result.complete = result.complete && array->complete;
        if (std::max(result.rows, result.columns) > 100'000'000) return Unknown{};
    }
    return value_of(std::move(result));
}

}  // namespace byparts::exact::source
