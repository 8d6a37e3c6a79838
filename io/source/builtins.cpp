#include "byparts/io/source/builtins.hpp"

#include <functional>

#include "byparts/core/characters.hpp"

namespace byparts::exact::source {
namespace {

using text::is_listed;

class Builtins {
  public:
    Builtins(const Call& call, Budget& budget)
        : call_(call), budget_(budget), first_(as_array(argument(0))) {}

    using Function = Value (Builtins::*)();

    static Function find(std::string_view name) {
        static constexpr std::array<std::pair<std::string_view, Function>, 19> functions{{
            {" array asarray asanyarray Array Vector Matrix SMatrix SparseMatrixCSC matrix mat collect copy "
             "deepcopy clone tuple list "
             "vec arr1 arr2 from_vec from to_vec into unwrap tensor todense toarray tolil tocsr tocsc astype "
             "resize "
             "real dble double single float float32 float64 longdouble sym vpa big mpf convert oftype "
             "static_cast "
             "cmplx Base parse rationalize trim ",
             &Builtins::same},
            {" zeros ones empty spzeros spalloc Zero Ones zeros_like ones_like fill full ",
             &Builtins::uniform},
            {" eye speye identity Identity ", &Builtins::identity},
            {" sparse lil_matrix csr_matrix csc_matrix coo_matrix bsr_matrix dok_matrix lil_array csr_array "
             "csc_array coo_array ",
             &Builtins::sparse},
            {" diag Diagonal diagm spdiagm spdiag diagflat asDiagonal ", &Builtins::diagonal},
            {" spdiags diags diags_array ", &Builtins::bands},
            {" flip fliplr flipud flip_lr flip_ud flip_sign reverse reversed rev rot90 rotl90 rotr90 rot180 "
             "transpose "
             "permutedims T tril triu ",
             &Builtins::rearranged},
            {" reshape flatten ravel from_shape_vec ", &Builtins::reshape},
            {" repmat tile ", &Builtins::repeated},
            {" vcat hcat vertcat horzcat vstack hstack concatenate append ", &Builtins::concatenated},
            {" inv solve dot matmul mtimes outer tensordot pow powi Fraction Rational div mod ",
             &Builtins::algebra},
            {" size length len numel shape ", &Builtins::size},
            {" range xrange arange prange ", &Builtins::range},
            {" one zero abs min max floor ceil round fix int nint Int ", &Builtins::scalar},
            {" num2str int2str str string strcat sprintf ", &Builtins::string},
            {" toeplitz ", &Builtins::toeplitz},
            {" kron ", &Builtins::kronecker},
            {" sqrt dsqrt ", &Builtins::square_root},
            {" exp log sin cos tan atan atan2 sinh cosh tanh rand randn linspace ", &Builtins::opaque},
        }};
        for (const auto& [names, function] : functions) {
            if (is_listed(name, names)) return function;
        }
        return nullptr;
    }

  private:
    [[nodiscard]] bool is(std::string_view names) const { return is_listed(call_.name, names); }
    [[nodiscard]] int count() const { return length(call_.arguments); }
    [[nodiscard]] bool is_python() const { return call_.language == Language::python; }

    [[nodiscard]] const Value& argument(int k, std::string_view name = "") const {
        static const Value missing;
        if (const auto found = call_.named.find(name); found != call_.named.end()) return found->second;
        return k >= 0 && k < count() ? call_.arguments[k] : missing;
    }

    [[nodiscard]] bool has(int k, std::string_view name) const {
        return k < count() || call_.named.contains(name);
    }

    [[nodiscard]] std::optional<int> integer(int k, std::string_view name, int otherwise) const {
        return has(k, name) ? as_integer(argument(k, name)) : otherwise;
    }

    /// The sizes among the arguments from k on, whether listed or in a tuple. Empty if one is not known.
    [[nodiscard]] std::vector<int> extents(int k) const {
        std::vector<int> sizes;
        if (call_.language == Language::julia && count() > k + 1 && as_array(argument(k)) == nullptr &&
            is_type(argument(k)))
            ++k;
        const Value& shape = argument(k, "shape");
        std::vector<Value> given(call_.arguments.begin() + std::min(k, count()), call_.arguments.end());
        if (const Record* tuple = as_record(shape)) given = tuple->items;
        if (const Array* list = as_array(shape); list != nullptr && list->size() <= 3) {
            given.clear();
            for (int i = 0; i < list->size(); ++i) given.emplace_back(list->at(i));
        } else if (is_python() && as_record(shape) == nullptr) {
            given = {shape};
        }
        for (const Value& size : given) {
            if (!as_extent(size)) return {};
            sizes.push_back(*as_extent(size));
        }
        return sizes;
    }

    static bool is_type(const Value& value) {
        const auto* number = std::get_if<Number>(&value);
        const auto is_named = [&](std::string_view name) { return number->scale == monomial_of(name); };
        constexpr std::array<std::string_view, 7> types{"T",        "Float64", "Float32", "Rational",
                                                        "BigFloat", "Int",     "undef"};
        return number != nullptr && std::any_of(types.begin(), types.end(), is_named);
    }

    Value shaped(std::vector<int> sizes, const Number& entry) {
        if (sizes.size() == 1 && call_.language == Language::matlab) sizes.push_back(sizes[0]);
        if (sizes.empty() || sizes.size() > 2) return Unknown{};
        Array array = filled(sizes[0], sizes.size() == 1 ? 1 : sizes[1], entry, budget_);
        array.flat = sizes.size() == 1;
        return value_of(std::move(array));
    }

    Value same() {
        if (is(" convert oftype parse ")) return argument(1);
        if (call_.name == "vec" && first_ != nullptr && call_.language == Language::julia)
            return value_of(reshaped(*first_, first_->size(), 0, true));
        if (is(" Array Vector Matrix ") && is_type(argument(0))) return Unknown{};
        return is(" tuple SMatrix ") && count() > 1 ? list_of(call_.arguments) : argument(0);
    }

    Value uniform() {
        if (call_.name == "full" && !is_python()) return argument(0);
        if (call_.name == "spalloc" && count() == 3)
            return shaped({as_extent(argument(0)).value_or(0), as_extent(argument(1)).value_or(0)}, {});
        const auto entry = is(" fill full ") ? as_number(argument(is_python() ? 1 : 0))
                                             : Number{is(" ones Ones ones_like ") ? 1 : 0};
        if (!entry) return Unknown{};
        if (!call_.name.ends_with("_like")) return shaped(extents(call_.name == "fill" ? 1 : 0), *entry);
        if (first_ == nullptr) return Unknown{};
        return shaped(first_->flat ? std::vector{first_->rows} : std::vector{first_->rows, first_->columns},
                      *entry);
    }

    Value identity() {
        const auto size = as_extent(argument(0));
        const auto k = is_python() ? integer(2, "k", 0) : 0;
        if (!size || !k || (count() > 1 && as_extent(argument(1)) != size)) return Unknown{};
        return value_of(diagonal_of(filled(*size - std::abs(*k), 1, {1}, budget_), *k));
    }

    Value sparse() {
        const Record* triplets = as_record(argument(0));
        const Array* places =
            triplets != nullptr && triplets->items.size() == 2 ? as_array(triplets->items[1]) : nullptr;
        const bool is_shape = count() == 2
                                  ? first_ == nullptr
                                  : is_python() && first_ != nullptr && first_->flat && first_->rows == 2;
        if (is_shape) return shaped(extents(0), {});
        if (count() < 3 && places == nullptr) return first_ != nullptr ? argument(0) : Unknown{};
        const Array* values = as_array(places != nullptr ? triplets->items[0] : argument(2));
        const Array* columns = as_array(argument(1));
        if (values == nullptr || (places == nullptr && (first_ == nullptr || columns == nullptr)))
            return Unknown{};
        if (places != nullptr ? places->rows != 2 || places->columns != values->size()
                              : first_->size() != values->size() || columns->size() != values->size())
            return Unknown{};
        const std::vector<int> sizes = extents(3);
        Array result = sizes.size() == 2 ? Array{sizes[0], sizes[1]} : Array{};
        budget_.spend(values->size());
        for (int k = 0; k < values->size(); ++k) {
            const int base = is_python() ? 0 : 1;
            const int i = as_extent(places != nullptr ? places->at(0, k) : first_->at(k)).value_or(-1) - base;
            const int j =
                as_extent(places != nullptr ? places->at(1, k) : columns->at(k)).value_or(-1) - base;
            if (i < 0 || j < 0) return Unknown{};
            result.cells[{i, j}] = result.at(i, j) + values->at(k);
            result.rows = std::max(result.rows, i + 1);
            result.columns = std::max(result.columns, j + 1);
        }
        return value_of(std::move(result));
    }

    Value diagonal() {
        const auto k = integer(1, "k", 0);
        if (!call_.named.empty() && call_.language == Language::julia) return paired_diagonals();
        if (first_ == nullptr && call_.language == Language::latex && count() > 1)
            return list_of(call_.arguments);
        if (first_ == nullptr || !k) return Unknown{};
        if (first_->is_list()) return value_of(diagonal_of(*first_, *k));
        Array list{std::max(std::min(first_->rows, first_->columns) - std::abs(*k), 0), 1,
                   call_.language != Language::matlab, first_->complete};
        for (const auto& [place, cell] : first_->cells) {
            const int i = std::min(place.first, place.second);
            if (place.second - place.first == *k && i < list.rows) list.cells[{i, 0}] = cell;
        }
        return value_of(std::move(list));
    }

    /// Julia's diagm(-1 => a, 1 => b).
    Value paired_diagonals() {
        Value total = Unknown{};
        // A pair that was not understood would leave its diagonal out.
        if (!std::all_of(call_.arguments.begin(), call_.arguments.end(), as_extent)) return total;
        for (const auto& [key, band] : call_.named) {
            if (as_array(band) == nullptr || key.size() > 4 || !text::is_digit(key.back())) return Unknown{};
            Value next = value_of(diagonal_of(*as_array(band), std::atoi(std::string(key).c_str())));
            total = as_array(total) == nullptr ? next : apply("+", total, next, {}, budget_);
        }
        return total;
    }

    /// MATLAB's bands are columns, and SciPy's are rows or single numbers. Those of spdiags are as long as
    /// the matrix, and aligned with its columns.
    Value bands() {
        const Value offsets_given = has(1, "offsets") ? argument(1, "offsets") : constant(0);
        const Value offsets = as_array(offsets_given) != nullptr ? offsets_given : list_of({offsets_given});
        const Array* ks = as_array(offsets);
        if (first_ == nullptr || ks == nullptr) return Unknown{};
        const bool constant_bands =
            is_python() ? first_->flat && first_->size() == ks->size() : first_->rows == 1;
        const Array data = is_python() == (first_->flat && !constant_bands) ? transposed(*first_) : *first_;
        std::vector<int> sizes =
            call_.name == "spdiags" && is_python()
                ? std::vector{as_extent(argument(2)).value_or(-1), as_extent(argument(3)).value_or(-1)}
                : extents(2);
        if (!has(2, "shape"))
            sizes.assign(2,
                         data.columns + (ks->size() == 1 ? std::abs(as_integer(ks->at(0)).value_or(0)) : 0));
        if (sizes.size() != 2 || sizes[0] < 0 || sizes[1] < 0 || data.rows != ks->size()) return Unknown{};
        Array result{sizes[0], sizes[1]};
        for (int band = 0; band < data.rows; ++band) {
            const auto k = as_integer(ks->at(band));
            if (!k) return Unknown{};
            budget_.spend(result.rows);
            for (int i = std::max(-*k, 0); i < result.rows && i + *k < result.columns; ++i) {
                const bool by_column =
                    call_.name == "spdiags" && (is_python() || result.rows >= result.columns);
                const int along = constant_bands            ? 0
                                  : by_column               ? i + *k
                                  : call_.name == "spdiags" ? i
                                                            : std::min(i, i + *k);
                if (along >= data.columns) return Unknown{};
                result.cells[{i, i + *k}] = data.at(band, along);
            }
        }
        return value_of(std::move(result));
    }

    Value rearranged() {
        if (call_.name == "T" && !is_python()) return argument(0);  // the type of a template
        if (first_ == nullptr) return Unknown{};
        const Array& a = *first_;
        budget_.spend(std::ssize(a.cells));
        if (is(" transpose permutedims T "))
            return a.flat && is_python() ? argument(0) : value_of(transposed(a));
        if (is(" flip_sign ")) return apply("*", argument(0), constant(-1), {}, budget_);
        if (is(" fliplr flip_lr flipud flip_ud "))
            return value_of(flipped(a, call_.name.ends_with("ud"), call_.name.ends_with("lr")));
        if (is(" tril triu ")) return triangle(integer(1, "k", 0));
        if (is(" rot90 rotl90 rotr90 ")) {
            const auto turns = integer(1, "k", 1);
            if (!turns) return Unknown{};
            const int k = ((is(" rotr90 ") ? -*turns : *turns) % 4 + 4) % 4;
            return value_of(flipped(k % 2 == 0 ? a : transposed(a), k == 1 || k == 2, k >= 2));
        }
        const std::string_view key = is_python() ? "axis" : "dims";
        if (!has(1, key))
            return value_of(flipped(a, true, a.is_list() || call_.language != Language::matlab));
        const auto axis = as_integer(argument(1, key));
        if (!axis) return Unknown{};
        const bool along_rows = *axis == (is_python() ? 0 : 1) || a.flat;
        return value_of(flipped(a, along_rows, !along_rows));
    }

    Value triangle(std::optional<int> k) {
        if (!k) return Unknown{};
        Array result = *first_;
        std::erase_if(result.cells, [&](const auto& cell) {
            const int diagonal = cell.first.second - cell.first.first;
            return call_.name == "tril" ? diagonal > *k : diagonal < *k;
        });
        return value_of(std::move(result));
    }

    Value reshape() {
        const bool shape_first = call_.name == "from_shape_vec";
        const Array* array = as_array(argument(shape_first ? 1 : 0, "source"));
        if (array == nullptr) return Unknown{};
        budget_.spend(std::ssize(array->cells));
        bool by_columns =
            counts_from_one(call_.language) || std::get_if<std::string>(&argument(-1, "order")) != nullptr;
        if (const Array* order = as_array(argument(-1, "order"))) by_columns = as_integer(order->at(0)) == 1;
        std::vector<int> sizes = is(" flatten ravel ") ? std::vector{-1} : extents(shape_first ? 0 : 1);
        if (is_python() && count() == 3)
            sizes = {as_extent(argument(1)).value_or(0), as_extent(argument(2)).value_or(0)};
        // Without a shape the entries are still there, in their order.
        if (sizes.size() != 2) return value_of(reshaped(*array, array->size(), 0, by_columns));
        if (sizes[0] == -1 && sizes[1] > 0) sizes[0] = array->size() / sizes[1];
        if (sizes[1] == -1 && sizes[0] > 0) sizes[1] = array->size() / sizes[0];
        return value_of(reshaped(*array, sizes[0], sizes[1], by_columns));
    }

    Value repeated() {
        const std::vector<int> times = extents(1);
        if (first_ == nullptr || times.size() != 2 || times[0] < 1 || times[1] < 1) return Unknown{};
        budget_.spend(times[0] + times[1]);
        const Value row = joined(
            std::vector(times[1], first_->flat && is_python() ? value_of(transposed(*first_)) : argument(0)),
            true, budget_);
        return joined(std::vector(times[0], row), false, budget_);
    }

    Value concatenated() {
        if (!is_python())
            return is(" append ") ? Unknown{} : joined(call_.arguments, is(" hcat horzcat "), budget_);
        if (is(" append "))
            return count() == 2 && first_ != nullptr && first_->flat ? joined(call_.arguments, false, budget_)
                                                                     : Unknown{};
        // A tuple of lists has become a matrix with ragged rows.
        if (first_ != nullptr) return is(" vstack ") ? argument(0) : stored_entries(*first_);
        const Record* parts = as_record(argument(0));
        if (parts == nullptr) return Unknown{};
        std::vector<Value> blocks = parts->items;
        for (Value& block : blocks) {
            if (as_array(block) == nullptr) return Unknown{};
            if (as_array(block)->flat) block = value_of(transposed(*as_array(block)));
        }
        return joined(blocks, is(" hstack ") || integer(1, "axis", 0) != 0, budget_);
    }

    static Value stored_entries(const Array& rows) {
        std::vector<Value> entries;
        for (const auto& [place, cell] : rows.cells) entries.emplace_back(cell);
        return list_of(std::move(entries));
    }

    Value algebra() {
        const Array* second = as_array(argument(1));
        const auto operation = [&](std::string_view symbol) {
            return apply(symbol, argument(0), argument(1), {false, is_python()}, budget_);
        };
        if (call_.name == "inv") {
            if (first_ == nullptr) return apply("/", constant(1), argument(0), {}, budget_);
            return value_of(solve(*first_, diagonal_of(filled(first_->rows, 1, {1}, budget_), 0), budget_));
        }
        if (is(" Fraction Rational ")) return count() == 1 ? argument(0) : operation("/");
        if (!is(" outer tensordot "))
            return operation(is(" solve ")      ? "\\"
                             : is(" pow powi ") ? "^"
                             : is(" div ")      ? "//"
                             : is(" mod ")      ? "%"
                                                : "@");
        if (first_ == nullptr || second == nullptr || !second->flat ||
            integer(2, "axes", is(" outer ") ? 0 : 2) != 0)
            return Unknown{};
        return apply("@", argument(0), value_of(transposed(*second)), {}, budget_);
    }

    Value size() {
        if (first_ == nullptr)
            return as_record(argument(0)) != nullptr ? constant(length(as_record(argument(0))->items))
                                                     : Unknown{};
        const bool wants_shape = is(" shape ") || (is(" size ") && joins_matrices(call_.language));
        if (count() > 1) return constant(as_integer(argument(1)) == 1 ? first_->rows : first_->columns);
        if (wants_shape)
            return first_->flat ? list_of({constant(first_->rows)})
                                : list_of({constant(first_->rows), constant(first_->columns)});
        if (is(" length ") && call_.language == Language::matlab)
            return constant(std::max(first_->rows, first_->columns));
        return is(" len ") ? constant(first_->rows) : Number{first_->size()};
    }

    Value range() {
        if (!is_python()) return Unknown{};
        return counted(count() > 1 ? argument(0) : constant(0), count() > 2 ? argument(2) : constant(1),
                       argument(count() > 1 ? 1 : 0), false, budget_);
    }

    Value scalar() {
        if (is(" one zero ")) return constant(is(" one ") ? 1 : 0);
        std::vector<Rational> values;
        for (const Value& given : call_.arguments) {
            const auto* number = std::get_if<Number>(&given);
            if (is_type(given)) continue;
            if (number == nullptr || !number->is_constant())
                return is(" int Int nint round ") ? given : Unknown{};
            values.push_back(number->value);
        }
        if (values.empty()) return Unknown{};
        if (is(" min max "))
            return Number{is(" min ") ? *std::min_element(values.begin(), values.end())
                                      : *std::max_element(values.begin(), values.end())};
        const Rational& x = values[0];
        return Number{is(" abs ")
                          ? abs(x)
                          : Rational(is(" ceil ") ? -floor_of(-x)
                                                  : floor_of(is(" round nint ") ? x + fraction(1, 2) : x))};
    }

    Value string() {
        std::vector<std::string> pieces;
        for (const Value& given : call_.arguments) {
            const auto* words = std::get_if<std::string>(&given);
            if (words == nullptr && !as_integer(given)) return Unknown{};
            pieces.push_back(words != nullptr ? *words : std::to_string(*as_integer(given)));
        }
        std::string result;
        for (const std::string& piece : pieces) {
            const std::size_t field = is(" sprintf ") ? result.find('%') : std::string::npos;
            result.replace(std::min(field, result.size()), 2, piece);
        }
        return result.size() < 1'000 ? Value(result) : Unknown{};
    }

    Value toeplitz() {
        const Array* row = count() > 1 ? as_array(argument(1)) : first_;
        if (first_ == nullptr || row == nullptr || !first_->is_list() || !row->is_list()) return Unknown{};
        Array result{static_cast<int>(first_->size()), static_cast<int>(row->size())};
        budget_.spend(result.size());
        for (int k = 0; k < result.size(); ++k) {
            const auto [i, j] = result.linear(k);
            const Number entry = i >= j ? first_->at(i - j) : row->at(j - i);
            if (!entry.known || entry.value != 0) result.cells[{i, j}] = entry;
        }
        return value_of(std::move(result));
    }

    /// Of two lists. That of larger matrices is an operator in several dimensions, and no table.
    Value kronecker() {
        const Array* second = as_array(argument(1));
        if (first_ == nullptr || second == nullptr || !first_->is_list() || !second->is_list() ||
            first_->size() * second->size() > 20 * large_grid)
            return Unknown{};
        Array result{first_->rows * second->rows, first_->columns * second->columns,
                     first_->flat && second->flat};
        budget_.spend(result.size());
        for (int k = 0; k < result.size(); ++k) {
            const auto [i, j] = result.linear(k);
            result.cells[{i, j}] = first_->at(i / second->rows, j / second->columns) *
                                   second->at(i % second->rows, j % second->columns);
        }
        return value_of(std::move(result));
    }

    /// An irrational root gets far more digits than any tolerance needs.
    Value square_root() {
        const auto* square = std::get_if<Number>(&argument(0));
        if (square == nullptr || !square->is_constant() || square->value <= 0 ||
            size_in_bits(square->value) > 200)
            return Unknown{};
        const Rational unit = power(10, root_places) * Rational(denominator(square->value));
        Number root{Rational(Integer(sqrt(numerator(square->value * unit * unit)))) / unit};
        root.rounded = root.value * root.value != square->value;
        root.add_sources(*square);
        return root;
    }

    /// These are no subscripts, and their values are not rational.
    Value opaque() { return Unknown{}; }  // NOLINT(readability-convert-member-functions-to-static)

    const Call& call_;
    Budget& budget_;
    const Array* first_;
};

}  // namespace

std::optional<Value> call_builtin(const Call& call, Budget& budget) {
    const Builtins::Function function = Builtins::find(call.name);
    return function != nullptr ? std::optional((Builtins(call, budget).*function)()) : std::nullopt;
}

bool is_builtin(std::string_view name) { return name == "eval" || Builtins::find(name) != nullptr; }

Value counted(const Value& first, const Value& step, const Value& last, bool inclusive, Budget& budget) {
    const auto from = as_extent(first);
    const auto to = as_extent(last);
    const auto stride = as_integer(step);
    const auto* start = std::get_if<Number>(&first);
    if (!from || !to || !stride || *stride == 0 || (start != nullptr && denominator(start->value) != 1))
        return Unknown{};
    const int span = (*to - *from) * (*stride > 0 ? 1 : -1) - (inclusive ? 0 : 1);
    Array list{span < 0 ? 0 : span / std::abs(*stride) + 1, 1, true};
    budget.spend(list.rows);
    for (int k = 0; k < list.rows; ++k)
        list.cells.emplace_hint(list.cells.end(), std::pair(k, 0), Number{*from + k * *stride});
    return value_of(std::move(list));
}

std::optional<Array> reshaped(const Array& array, int rows, int columns, bool by_columns) {
    Array result{rows, std::max(columns, 1), columns == 0, array.complete};
    if (rows < 1 || result.size() != array.size()) return std::nullopt;
    for (const auto& [place, cell] : array.cells) {
        const std::int64_t k = by_columns ? std::int64_t{place.second} * array.rows + place.first
                                          : std::int64_t{place.first} * array.columns + place.second;
        result.cells.emplace(by_columns ? std::pair<int, int>(k % rows, k / rows)
                                        : std::pair<int, int>(k / result.columns, k % result.columns),
                             cell);
    }
    return result;
}

}  // namespace byparts::exact::source
