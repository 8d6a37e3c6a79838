#include "byparts/io/text/functions.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact::text {
namespace {

constexpr std::string_view number_types =
    " t realt real double float long dble float32 float64 longdouble bigfloat big int int32 int64 int128 "
    "bigint integer "
    "scalar real_t cctk_real f64 decimal mpf sym vpa evalf rat convert static_cast ";
constexpr std::string_view containers =
    " array asarray matrix vector vectorxd svector smatrix mvector tuple list vec c sparse full diag diagm "
    "diagonal diagonalmatrix ";
constexpr std::string_view quotients = " fraction rational frac fr f r mpq ";

/// A positive whole number, or 0.
int size_in(const Value& value) {
    const Rational& x = value.cell.value;
    const bool whole =
        value.type == Value::Type::number && denominator(x) == 1 && x > 0 && x <= limits::width;
    return whole ? numerator(x).convert_to<int>() : 0;
}

/// reshape(list, rows, columns) and reshape(list, [rows, columns]) fill by columns.
Value reshape_call(std::vector<Value> arguments, int line) {
    const Value& shape = arguments.size() == 1 ? Value{} : arguments[1];
    const int rows = size_in(shape.items.empty() ? shape : shape.items.front());
    const bool by_rows =
        arguments.size() == 3 && !arguments[2].items.empty() && size_in(arguments[2].items.front()) == 2;
    return rows == 0 ? std::move(arguments.front())
                     : reshaped(std::move(arguments.front()), rows, by_rows, line);
}

}  // namespace

bool is_number_type(std::string_view name) { return is_listed(lower_case(name), number_types); }

bool is_quotient(std::string_view name) { return is_listed(lower_case(name), quotients); }

bool is_known_function(std::string_view name) {
    const std::string lower = lower_case(name);
    return is_number_type(name) || is_listed(lower, containers) || is_quotient(name) ||
           is_listed(lower, " sqrt reshape transpose ");
}

Value call_function(std::string_view name, std::vector<Value> arguments, Arithmetic& arithmetic, int line) {
    const std::string lower = lower_case(name);
    if (arguments.empty()) throw NotData{line, fmt::format("{} has no numbers in it", excerpt(name))};
    if (lower == "sqrt") return arithmetic.square_root(arguments.front(), line);
    if (lower == "transpose") return transposed(std::move(arguments.front()), arithmetic, line);
    if (lower == "reshape") return reshape_call(std::move(arguments), line);
    if (is_quotient(name) && arguments.size() == 2)
        return arithmetic.apply('/', std::move(arguments[0]), std::move(arguments[1]), line);
    if (!is_listed(lower, containers))
        return std::move(arguments.front());  // what follows is a kind or a precision

    // Sizes may stand before the entries, as in Maple's Matrix(4, 6, [...]); diag(v, 1) is off the diagonal.
    if (arguments.back().type == Value::Type::list &&
        (arguments.size() == 1 || size_in(arguments.front()) > 0))
        return std::move(arguments.back());
    if (arguments.front().type == Value::Type::list && arguments.back().type != Value::Type::list) {
        if (arguments.back().cell.value != 0)
            throw NotData{line, fmt::format("{} with these arguments is not read", excerpt(name))};
        return std::move(arguments.front());
    }
    return list_value(std::move(arguments));
}

Value reshaped(Value list, int rows, bool by_rows, int line) {
    if (list.is_matrix() || list.items.empty() || length(list.items) % rows != 0) {
        throw NotData{
            line, fmt::format("a list of {} entries cannot be reshaped to {} rows", list.items.size(), rows)};
    }
    const int columns = length(list.items) / rows;
    std::vector<Value> matrix(rows, list_value({}));
    for (int k = 0; k < length(list.items); ++k)
        matrix[by_rows ? k / columns : k % rows].items.push_back(std::move(list.items[k]));
    return list_value(std::move(matrix));
}

Value transposed(Value matrix, Arithmetic& arithmetic, int line) {
    if (!matrix.is_matrix()) return matrix;
    std::size_t columns = 0;
    for (const Value& row : matrix.items) columns = std::max(columns, row.items.size());
    arithmetic.charge(columns * matrix.items.size(), line);
    std::vector<Value> result(columns, list_value(std::vector<Value>(matrix.items.size())));
    for (std::size_t i = 0; i < matrix.items.size(); ++i) {
        for (std::size_t j = 0; j < matrix.items[i].items.size(); ++j)
            result[j].items[i] = std::move(matrix.items[i].items[j]);
    }
    return list_value(std::move(result));
}

}  // namespace byparts::exact::text
