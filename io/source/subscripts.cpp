// Reading and writing entries and slices, and references to arrays that are not known.
#include <numeric>

#include "byparts/core/fail.hpp"
#include "byparts/io/source/evaluator.hpp"

namespace byparts::exact::source {
namespace {

/// A field with a boundary value or two set is still a field, and not a table.
bool is_field(const Array& array) {
    return !array.complete && array.cells.size() < 3 &&
           std::none_of(array.cells.begin(), array.cells.end(),
                        [](const auto& cell) { return cell.second.sources[0] >= 0; });
}

bool is_whole_slice(const Node& subscript) {
    return subscript.is == Node::Is::range &&
           std::all_of(subscript.parts.begin(), subscript.parts.end(),
                       [](const Node& bound) { return bound.is == Node::Is::none; });
}

/// Whether a call has an argument that cannot be a subscript.
bool takes_data(const Node& call) {
    return std::any_of(call.parts.begin() + 1, call.parts.end(), [](const Node& part) {
        return part.is == Node::Is::list || part.is == Node::Is::matrix || part.is == Node::Is::keyed ||
               part.is == Node::Is::junk;
    });
}

/// Makes room below the first row or column, or past the last.
void make_room(Array& array, std::array<int, 2> least, std::array<int, 2> most) {
    const int down = std::max(-least[0], 0);
    const int right = std::max(-least[1], 0);
    if (down > 0 || right > 0) {
        std::map<std::pair<int, int>, Number> moved;
        for (auto& [place, cell] : array.cells)
            moved.emplace(std::pair(place.first + down, place.second + right), std::move(cell));
        array.cells = std::move(moved);
        array.low = {array.low[0] - down, array.low[1] - right};
    }
    array.rows = std::max(array.rows, most[0] + 1) + down;
    array.columns = std::max(array.columns, most[1] + 1) + right;
}

}  // namespace

// a[i][j] is a(i, j).
Evaluator::Access Evaluator::access_of(const Node& node) const {
    if (node.is != Is::call && node.is != Is::index) return {name_of(node)};
    Access access = node.parts[0].is == Is::index ? access_of(node.parts[0]) : Access{name_of(node.parts[0])};
    for (const Node& part : std::span(node.parts).subspan(1)) access.subscripts.push_back(&part);
    return access;
}

std::optional<Evaluator::Selection> Evaluator::select(const Node& subscript, int extent, int low) {
    const int first = base_ + low;
    const std::optional<int> outer =
        std::exchange(last_index_, (extent > 0 ? extent : large_grid) - 1 + first);
    const auto place = [&](const Value& value) -> std::optional<int> {
        const auto index = as_extent(value);
        if (!index) return std::nullopt;
        return language_ == Language::python && *index < 0 ? *index + *last_index_ + 1 : *index - first;
    };
    std::optional<Selection> selection = Selection{};
    if (subscript.is == Is::range) {
        const auto step = subscript.parts[1].is == Is::none ? 1 : as_integer(evaluate(subscript.parts[1]));
        const bool is_open = subscript.parts[2].is == Is::none;
        const int last = extent - 1;
        const auto from =
            subscript.parts[0].is == Is::none ? (step < 0 ? last : 0) : place(evaluate(subscript.parts[0]));
        auto to = is_open ? (step < 0                                           ? 0
                             : from > last && subscript.parts[0].is != Is::none ? *last_index_ - first
                                                                                : last)
                          : place(evaluate(subscript.parts[2]));
        if (to && !is_open && subscript.text == "..") *to += step < 0 ? 1 : -1;
        if (!step || step == 0 || !from || !to) selection.reset();
        if (selection) budget_.spend(std::abs(*to - *from) / 4);
        for (int k = from.value_or(0); selection && (*step > 0 ? k <= *to : k >= *to); k += *step)
            selection->places.push_back(k);
    } else {
        const Value value = evaluate(subscript);
        const Array* list = as_array(value);
        selection->is_single = list == nullptr;
        if (list != nullptr) budget_.spend(list->size());
        for (int k = 0; selection && k < (list != nullptr ? list->size() : 1); ++k) {
            const auto next = place(list != nullptr ? list->at(k) : value);
            if (next) selection->places.push_back(*next);
            if (!next) selection.reset();
        }
    }
    last_index_ = outer;
    return selection;
}

std::optional<std::array<Evaluator::Selection, 2>> Evaluator::select_all(
    const Array& array, const std::vector<const Node*>& subscripts) {
    if (subscripts.empty() || subscripts.size() > 2 ||
        (subscripts.size() == 2 && array.flat && !array.cells.empty()))
        return std::nullopt;
    // One subscript runs along a list; of a matrix it takes a row, where those are stored whole.
    const bool along_row = subscripts.size() == 1 && array.rows == 1 && array.columns > 1 && base_ == 1;
    auto first = select(*subscripts[0], along_row ? array.columns : array.rows, array.low[0]);
    std::optional<Selection> second = Selection{{0}, true};
    if (subscripts.size() == 2) {
        second = select(*subscripts[1], array.flat ? 0 : array.columns, array.low[1]);
    } else if (base_ == 0 && !array.flat && array.columns > 0) {
        second = select({Is::range, ":", {}, std::vector<Node>(3)}, array.columns, 0);
    } else if (!along_row && array.columns > 1) {
        return std::nullopt;
    }
    if (!first || !second) return std::nullopt;
    return along_row ? std::array{*second, *first} : std::array{*first, *second};
}

Value Evaluator::read(const Array& array, const std::vector<const Node*>& subscripts) {
    if (subscripts.size() == 1 && base_ == 1 && is_whole_slice(*subscripts[0])) {
        budget_.spend(std::ssize(array.cells));
        return value_of(reshaped(array, array.size(), language_ == Language::matlab ? 1 : 0, true));
    }
    const auto selected = select_all(array, subscripts);
    if (!selected) return Unknown{};
    const auto& [rows, columns] = *selected;
    budget_.spend(std::ssize(rows.places) * std::ssize(columns.places) / 4);
    Array part{length(rows.places), length(columns.places), false, array.complete};
    for (int i = 0; i < part.rows; ++i) {
        for (int j = 0; j < part.columns; ++j) {
            const auto [row, column] = std::pair(rows.places[i], columns.places[j]);
            if (row < 0 || column < 0 || row >= array.rows || column >= array.columns) return Unknown{};
            if (const Number* cell = array.find(row, column))
                part.cells.emplace_hint(part.cells.end(), std::pair(i, j), *cell);
        }
    }
    if (rows.is_single && columns.is_single) {
        Number entry = part.at(0, 0);
        entry.literal = false;
        return entry.known ? Value(entry) : Unknown{};
    }
    if (language_ != Language::matlab && (rows.is_single || columns.is_single))
        return value_of(reshaped(part, part.size(), 0, true));
    return value_of(std::move(part));
}

Value Evaluator::subscripted(const Node& node) {
    const bool may_index =
        node.is == Is::index || (node.text == "(" && (language_ == Language::matlab ||
                                                      is_fortran(language_) || language_ == Language::c));
    if (!may_index) return called(node);
    const Node* root = &node;
    do root = root->parts.data();
    while (root->is == Is::index);
    const Access access = access_of(node);
    const bool is_variable = root->is == Is::name || (root->is == Is::member && node.is == Is::call);
    const Value* held = is_variable ? lookup(access.name) : nullptr;
    if (is_variable && held == nullptr && node.is == Is::call) {
        const bool has_slice = std::any_of(node.parts.begin() + 1, node.parts.end(),
                                           [](const Node& part) { return part.is == Is::range; });
        const bool is_function = takes_data(node) || language_ == Language::c ||
                                 (root->is == Is::name && (is_builtin(root->text) ||
                                                           (functions_.contains(root->text) && !has_slice)));
        if (is_function) return called(node);
    }
    Value whole = held != nullptr ? *held : is_variable ? Unknown{} : evaluate(*root);
    std::vector<const Node*> subscripts = access.subscripts;
    while (as_record(whole) != nullptr && !subscripts.empty()) {
        const Record& fields = *as_record(whole);
        const Value key = evaluate(*subscripts[0]);
        const std::string spelt = std::holds_alternative<std::string>(key)
                                      ? std::get<std::string>(key)
                                      : std::to_string(as_integer(key).value_or(-1));
        const auto named = std::find(fields.keys.begin(), fields.keys.end(), spelt);
        const auto k = named != fields.keys.end() ? named - fields.keys.begin()
                       : fields.keys.empty() || !fields.keys[0].empty()
                           ? -1
                           : as_integer(key).value_or(-1) - base_;
        whole = k >= 0 && k < length(fields.items) ? Value(fields.items[k]) : Unknown{};
        subscripts.erase(subscripts.begin());
    }
    if (subscripts.empty()) return whole;
    if (const Array* array = as_array(whole); array != nullptr && !is_field(*array)) {
        Value part = read(*array, subscripts);
        if (!std::holds_alternative<Unknown>(part)) return part;
        note_anonymous(whole, "");
        reads_table_ = true;
    }
    return reference(access.name, access.subscripts);
}

std::vector<Subscript> Evaluator::symbolic(const std::vector<const Node*>& subscripts) {
    std::vector<Subscript> result;
    const std::optional<int> outer = std::exchange(last_index_, std::nullopt);
    for (const Node* node : subscripts) {
        // An index macro, such as IDX(i, j, k), stands for its arguments.
        const bool is_macro = node->is == Is::call && node->parts.size() > 2 && language_ == Language::c;
        if (is_macro) {
            for (Subscript& inner : symbolic(access_of(*node).subscripts)) result.push_back(std::move(inner));
            continue;
        }
        Subscript& subscript = result.emplace_back();
        const bool is_slice = node->is == Is::range;
        const Node& start = is_slice ? node->parts[0] : *node;
        const Sum terms = as_sum(start.is == Is::none ? constant(base_) : evaluate(start));
        for (const Term& term : terms) {
            const auto count =
                denominator(term.factor.value) == 1 ? as_integer(Number{term.factor.value}) : std::nullopt;
            if (count != 0)
                subscript
                    .terms[count ? term.factor.scale + term.identity : monomial_of(start.span.in(text_))] +=
                    count.value_or(1);
            subscript.moving = subscript.moving || term.factor.moving;
        }
        if (terms.empty()) subscript.terms[monomial_of(start.span.in(text_))] = 1;
        if (language_ == Language::python && subscript.terms.size() == 1 &&
            subscript.terms.begin()->first == 0 && subscript.terms[0] < 0)
            subscript.terms[monomial_of("end")] = 1;
        if (is_slice) subscript.terms[monomial_of(":")] = 1;
        subscript.moving = subscript.moving || is_slice;
    }
    last_index_ = outer;
    return result;
}

Value Evaluator::reference(std::string_view name, const std::vector<const Node*>& subscripts) {
    if (subscripts.size() == 1) {
        last_free_list_ = {std::string(name), position_};
        ++free_lists_[last_free_list_.first];
    }
    Sum sum(1);
    Term& term = sum[0];
    term.factor.value = 1;
    const Reference& entry = term.references.emplace_back(Reference{monomial_of(name), symbolic(subscripts)});
    term.identity = entry.array;
    for (const Subscript& subscript : entry.subscripts) {
        for (const auto& [monomial, count] : subscript.terms) term.identity += (monomial | 1U) * count;
        term.identity = (term.identity ^ (term.identity >> 31U)) * 0x9E3779B97F4A7C15U;
        term.factor.moving = term.factor.moving || subscript.moving;
    }
    return sum;
}

Array& Evaluator::writable(const std::string& name) {
    const Value* held = lookup(name);
    const auto* shared = held != nullptr ? std::get_if<ArrayPointer>(held) : nullptr;
    Variable& own = layers_.back().variables[name];
    if (shared == nullptr) {
        // Fortran's a = 0 before a(1) = ... was an array all along.
        own.value = value_of(Array{.flat = true, .complete = held != nullptr && as_integer(*held) == 0});
    } else if (held != &own.value || shared->use_count() > 1) {
        budget_.spend(std::ssize((*shared)->cells) / 2);
        own.value = value_of(**shared);
    }
    own.position = position_;
    return *std::get<ArrayPointer>(own.value);
}

// MATLAB's A(i, :) = [] and A(:, j) = [].
void Evaluator::remove(const Access& access) {
    const Value* held = lookup(access.name);
    const Array* array = held != nullptr ? as_array(*held) : nullptr;
    const auto selected = array != nullptr ? select_all(*array, access.subscripts) : std::nullopt;
    if (!selected) return bind(access.name, Unknown{});
    const bool takes_rows = length((*selected)[1].places) == array->columns;
    const std::vector<int>& places = selected->at(takes_rows ? 0 : 1).places;
    const std::set<int> gone(places.begin(), places.end());
    budget_.spend(std::ssize(array->cells) * (1 + std::ssize(gone) / 8));
    Array rest{array->rows, array->columns, array->flat, array->complete};
    int& extent = takes_rows ? rest.rows : rest.columns;
    if (gone.empty() || *gone.begin() < 0 || *gone.rbegin() >= extent) return bind(access.name, Unknown{});
    extent -= static_cast<int>(gone.size());
    for (const auto& cell : array->cells) {
        auto place = cell.first;
        int& index = takes_rows ? place.first : place.second;
        if (gone.contains(index)) continue;
        index -= static_cast<int>(std::distance(gone.begin(), gone.lower_bound(index)));
        rest.cells.emplace(place, cell.second);
    }
    bind(access.name, value_of(std::move(rest)));
}

void Evaluator::store(Access access, const Value& value) {
    // Of three subscripts, the one that varies slowest in memory names a matrix of its own.
    if (access.subscripts.size() == 3) {
        const auto outer = base_ == 1 ? access.subscripts.end() - 1 : access.subscripts.begin();
        if (const auto page = (*outer)->is == Is::range ? std::nullopt : as_integer(evaluate(**outer))) {
            access.name += fmt::format("[{}]", *page);
            access.subscripts.erase(outer);
        }
    }
    if (access.subscripts.size() == 2) note_matrix();
    const Array* given = as_array(value);
    const auto number = as_number(value);
    const Value* held = lookup(access.name);
    const Array none{.flat = true};
    const Array& before = held != nullptr && as_array(*held) != nullptr ? *as_array(*held) : none;
    auto selected = select_all(before, access.subscripts);
    const bool is_numeric = given != nullptr || (std::holds_alternative<Number>(value) && number->site >= 0 &&
                                                 number->value != 0);
    const bool is_list_of_arrays = given != nullptr && given->size() > 1 && selected &&
                                   (*selected)[0].is_single && (*selected)[1].is_single;
    if (!selected || as_record(value) != nullptr ||
        (is_list_of_arrays && (language_ != Language::c || !given->flat))) {
        wants_rounds_ =
            wants_rounds_ ||
            (!selected && (is_numeric || (reads_table_ && number &&
                                          (as_sum(value).size() == 1 || !supposed_.name.empty()))));
        if (!std::holds_alternative<Sum>(value)) note_anonymous(value, access.name);
        if (!selected) bind(access.name, Unknown{});
        return;
    }
    if (!is_numeric && before.cells.empty() && !(number && number->is_constant()))
        return before.complete && &before != &none ? bind(access.name, Unknown{}) : void();
    const Selection& rows = (*selected)[0];
    const Selection& columns = (*selected)[1];
    // An open slice of an array without a size takes that of the value.
    for (const int k : {0, 1}) {
        Selection& open = selected->at(k);
        const bool is_unsized =
            (open.places.empty() ||
             (!before.complete && k < length(access.subscripts) && is_whole_slice(*access.subscripts[k])) ||
             (is_list_of_arrays && k == 1)) &&
            given != nullptr;
        if (!is_unsized) continue;
        open.places.resize(given->is_list() ? given->size() : k == 0 ? given->rows : given->columns);
        std::iota(open.places.begin(), open.places.end(), 0);
    }
    const std::int64_t count = std::ssize(rows.places) * std::ssize(columns.places);
    if (count == 0) return;
    budget_.spend(count);
    const bool is_whole =
        given != nullptr && given->rows == length(rows.places) && given->columns == length(columns.places);
    const bool is_along = given != nullptr && given->is_list() && given->size() == count;
    const auto overwrites = [&](int i, int j) {
        const Number* cell = before.find(i, j);
        return cell != nullptr && !cell->saved && cell->sources[0] >= 0 && cell->value != 0;
    };
    const bool loses = std::any_of(rows.places.begin(), rows.places.end(), [&](int i) {
        return std::any_of(columns.places.begin(), columns.places.end(),
                           [&](int j) { return overwrites(i, j); });
    });
    if (loses) record(access.name, {*held, position_ - 1}, layers_.back().scope);
    Array& array = writable(access.name);
    if (loses) {
        budget_.spend(std::ssize(array.cells));
        for (auto& [place, cell] : array.cells) cell.saved = true;
    }
    array.flat = array.flat && access.subscripts.size() == 1 && !is_list_of_arrays;
    const auto [top, bottom] = std::minmax_element(rows.places.begin(), rows.places.end());
    const auto [left, right] = std::minmax_element(columns.places.begin(), columns.places.end());
    make_room(array, {*top, *left}, {*bottom, *right});
    for (int k = 0; k < count; ++k) {
        const auto [i, j] = std::pair(k / length(columns.places), k % length(columns.places));
        const std::pair place(rows.places[i] + std::max(-*top, 0), columns.places[j] + std::max(-*left, 0));
        const Number* cell = is_whole   ? given->find(i, j)
                             : is_along ? given->find(given->linear(k).first, given->linear(k).second)
                                        : nullptr;
        Number entry = cell != nullptr                          ? *cell
                       : is_whole || is_along                   ? Number{}
                       : given != nullptr && given->size() == 1 ? given->at(0)
                                                                : number.value_or(unknown_number());
        entry.literal = entry.saved = false;
        array.cells[place] = std::move(entry);
    }
    if (given != nullptr && !is_whole && !is_along) note_anonymous(value, access.name);
}

}  // namespace byparts::exact::source
