#include "byparts/io/text/variable.hpp"

#include <utility>

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact::text {
namespace {

/// x_1, x1 and x_{1} are one name.
std::string canonical(std::string name) {
    std::erase(name, '_');
    return name;
}

bool starts_with_ellipsis(const Value& value) {
    const auto first = std::find_if(value.items.begin(), value.items.end(),
                                    [](const Value& item) { return item.type != Value::Type::blank; });
    return value.type == Value::Type::ellipsis ||
           (first != value.items.end() && first->type == Value::Type::ellipsis);
}

}  // namespace

void Variable::assign(const std::vector<Subscript>& subscripts, const Value& value, int base,
                      const std::string& label) {
    // Subscripts that the value adds are ranges, as in D[0] = [...].
    std::vector<Subscript> all = subscripts;
    const auto ranges = [&] {
        return std::count_if(all.begin(), all.end(), [](const Subscript& s) { return s.range; });
    };
    const bool column =
        value.is_matrix() && std::all_of(value.items.begin(), value.items.end(),
                                         [](const Value& row) { return row.items.size() == 1; });
    if (column || (value.is_matrix() && value.items.size() == 1)) {
        Value flat = column ? list_value({}) : value.items.front();
        for (std::size_t i = 0; column && i < value.items.size(); ++i)
            flat.items.push_back(value.items[i].items.front());
        return assign(subscripts, flat, base, label);
    }
    const int depth = value.is_matrix() ? 2 : value.type == Value::Type::list ? 1 : 0;
    while (ranges() < depth) all.push_back({std::nullopt, true});
    if (all.size() > 2) throw NotData{line_, fmt::format("{} has more than two dimensions", excerpt(label))};

    if (subscripts.empty() || all.size() != rank_) {
        cells_.clear();
        written_ = {};
        word.reset();
        repeated_.clear();
    }
    whole_ = subscripts.empty() ? std::optional(value) : std::nullopt;
    rank_ = all.size();
    for (std::size_t d = 0; d < rank_; ++d) {
        if (all[d].start && !written_.at(d)) {
            std::map<std::array<int, 2>, Cell> shifted;
            for (auto& [index, cell] : cells_)
                shifted[{index[0] + (d == 0 ? base : 0), index[1] + (d == 1 ? base : 0)}] = std::move(cell);
            cells_ = std::move(shifted);
            written_.at(d) = true;
        }
        if (!all[d].start) all[d].start = written_.at(d) ? base : 0;
    }
    place(value, all, 0, {}, depth == 0 ? label : "");
}

void Variable::place(const Value& value, const std::vector<Subscript>& subscripts, std::size_t dimension,
                     std::array<int, 2> index, const std::string& label) {
    if (dimension == subscripts.size()) {
        if (value.type == Value::Type::list && value.items.size() == 1)
            return place(value.items.front(), subscripts, dimension, index, label);
        if (value.type == Value::Type::list)
            throw NotData{line_, fmt::format("the lists of {} are nested unevenly", excerpt(name_))};
        if (value.type == Value::Type::word && !word) word = value.cell;
        if (value.type != Value::Type::number) return;
        Cell& cell = cells_[index];
        if (cell.origin >= 0 && cell.value == value.cell.value) repeated_.push_back(cell.origin);
        (cell = value.cell).spelling.label = label;
        return;
    }
    index.at(dimension) = *subscripts[dimension].start;
    if (!subscripts[dimension].range || value.type != Value::Type::list)
        return place(value, subscripts, dimension + 1, index, label);
    for (const Value& item : value.items) {
        if (starts_with_ellipsis(item)) return compare_right_end(value.items, &item - value.items.data());
        place(item, subscripts, dimension + 1, index, label);
        ++index.at(dimension);
    }
}

/// What follows the dots in a list is the right end, as far as it mirrors the left.
void Variable::compare_right_end(const std::vector<Value>& items, std::size_t ellipsis) {
    for (std::size_t k = ellipsis + 1; k < items.size(); ++k) {
        const std::size_t mirror = items.size() - 1 - k;
        if (items[k].cell.value == (mirror < ellipsis ? items[mirror].cell.value : 1))
            repeated_.push_back(items[k].cell.origin);
    }
}

const Cell* Variable::find(const std::vector<Subscript>& subscripts, int base) const {
    if (subscripts.size() != rank_) return nullptr;
    std::array<int, 2> index{};
    for (std::size_t d = 0; d < rank_; ++d) {
        if (subscripts[d].range) return nullptr;
        index.at(d) = *subscripts[d].start - (written_.at(d) ? 0 : base);
    }
    const auto cell = cells_.find(index);
    return cell == cells_.end() ? nullptr : &cell->second;
}

std::vector<int> Variable::origins() const {
    std::vector<int> all = repeated_;
    for (const auto& [index, cell] : cells_) all.push_back(cell.origin);
    return all;
}

std::optional<int> Variable::likely_base() const {
    if (!written_[0] && !written_[1]) return std::nullopt;
    const auto has_zero = [&](const auto& cell) {
        return (written_[0] && cell.first[0] == 0) || (written_[1] && cell.first[1] == 0);
    };
    return std::any_of(cells_.begin(), cells_.end(), has_zero) ? 0 : 1;
}

Grid Variable::grid(std::optional<int> base) const {
    const int first = base ? *base : likely_base().value_or(0);
    Grid rows;
    for (const auto& [index, cell] : cells_) {
        const int outer = index[0] - (written_[0] ? first : 0);
        const int i = rank_ == 2 ? outer : 0;
        const int j = rank_ == 2 ? index[1] - (written_[1] ? first : 0) : outer;
        if (i < 0 || j < 0)
            throw NotData{cell.spelling.line, fmt::format("{} has an index below {}", excerpt(name_), first)};
        const int most = rank_ == 2 ? 2 * limits::operator_rows : static_cast<int>(limits::values);
        if (std::max(i, j) >= most)
            throw NotData{cell.spelling.line,
                          fmt::format("{} is past the limit of {} rows or columns", excerpt(name_), most)};
        if (length(rows) <= i) rows.resize(i + 1);
        rows[i].resize(j + 1);
        rows[i][j] = cell;
    }
    return rows;
}

std::map<int, Cell> Variable::by_index() const {
    std::map<int, Cell> entries;
    for (const auto& [index, cell] : cells_) entries[index[0]] = cell;
    return entries;
}

const Variable* Sheet::find(const std::string& name) const {
    const auto known = index.find(canonical(name));
    return known == index.end() ? nullptr : &variables[known->second];
}

Variable* Sheet::find(const std::string& name) {
    return const_cast<Variable*>(std::as_const(*this).find(name));
}

Variable& Sheet::find_or_add(const std::string& name, int line) {
    if (Variable* known = find(name)) return *known;
    index[canonical(name)] = variables.size();
    return variables.emplace_back(name, line);
}

}  // namespace byparts::exact::text
