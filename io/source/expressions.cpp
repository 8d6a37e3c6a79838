#include "byparts/core/characters.hpp"

#include "byparts/io/source/evaluator.hpp"

namespace byparts::exact::source {
namespace {

Value truth(std::optional<bool> holds) { return holds ? constant(*holds ? 1 : 0) : Unknown{}; }

bool looks_numeric(std::string_view words) {
    return words.find_first_of("0123456789") != std::string_view::npos &&
           words.find_first_not_of("0123456789+-./eE ") == std::string_view::npos;
}

bool is_empty_matrix(const Node& node) {
    return node.is == Node::Is::matrix && std::all_of(node.parts.begin(), node.parts.end(),
                                                      [](const Node& row) { return row.parts.empty(); });
}

}  // namespace

Value Evaluator::evaluate(const Node& node) {
    // Some operands are evaluated twice, which in a deep nest would take exponential time.
    constexpr int evaluations_in_a_step = 32;
    if (!node.parts.empty() && ++evaluations_ % evaluations_in_a_step == 0) budget_.spend(1);
    switch (node.is) {
        case Is::number:
            return literal(node);
        case Is::string:
            return looks_numeric(node.text) && node.text.size() > (language_ == Language::matlab ? 2U : 0U)
                       ? literal(node)
                       : std::string(node.text);
        case Is::name:
        case Is::member:
            return named(node);
        case Is::prefix:
            return prefixed(node);
        case Is::chain:
            return chained(node);
        case Is::call:
        case Is::index:
            return subscripted(node);
        case Is::list:
            return listed(node);
        case Is::matrix:
            return stacked(node);
        case Is::range:
            return ranged(node);
        case Is::comprehension:
            return comprehended(node);
        case Is::keyed:
        case Is::spread:
            return evaluate(node.parts[0]);
        case Is::transpose: {
            Value value = evaluate(node.parts[0]);
            if (as_array(value) == nullptr) return value;
            budget_.spend(std::ssize(as_array(value)->cells));
            return value_of(transposed(*as_array(value)));
        }
        case Is::choice:
            if (const auto holds = decide(node.parts[0]); holds && (loops_ > 0 || calls_ > 0 || in_world_))
                return evaluate(node.parts[*holds ? 1 : 2]);
            break;
        case Is::assignment: {
            if (language_ == Language::matlab && node.parts[0].is == Is::call &&
                is_empty_matrix(node.parts[1])) {
                remove(access_of(node.parts[0]));
                return Unknown{};
            }
            const int position = position_;
            Value value = evaluate(node.parts[1]);
            position_ = position;
            if (node.text != "=")
                value = operate(node.text.substr(0, 1), evaluate(node.parts[0]), std::move(value));
            const bool is_reused = !std::holds_alternative<Sum>(value);
            Value result = is_reused ? value : Unknown{};
            assign(node.parts[0], std::move(value));
            return result;
        }
        case Is::block:
        case Is::branch:
            execute(node);
            return result_;
        default:
            break;
    }
    for (const Node& part : node.parts) note_anonymous(evaluate(part), "");
    return Unknown{};
}

Value Evaluator::operate(std::string_view operation, Value left, Value right) {
    const Array* list = as_array(left) != nullptr ? as_array(left) : as_array(right);
    // Python's n * [x] repeats; nobody scales a single number that way.
    if (language_ == Language::python && operation == "*" && list != nullptr && list->size() == 1 &&
        list->flat) {
        const auto times = as_extent(as_array(left) != nullptr ? right : left);
        if (times > 1) return value_of(reshaped(filled(*times, 1, list->at(0), budget_), *times, 0, true));
    }
    return apply(operation, std::move(left), std::move(right),
                 {joins_matrices(language_), language_ == Language::python}, budget_);
}

Value Evaluator::prefixed(const Node& node) {
    if (node.text == "!") {
        const auto holds = decide(node.parts[0]);
        return truth(holds ? std::optional(!*holds) : holds);
    }
    Value value = evaluate(node.parts[0]);
    if (node.text == "++" || node.text == "--") {
        assign(node.parts[0], operate(node.text.substr(1), value, constant(1)));
        return node.span.begin == node.parts[0].span.begin ? value : evaluate(node.parts[0]);
    }
    if (const Number* number = as_literal(value)) {
        const Number operand = *number;
        Value result = merged(node.text == "-" ? -operand : operand, operand, operand, node.span, false);
        if (node.text == "real") harvest_.sites[std::get<Number>(result).site].integer_type = false;
        return result;
    }
    return node.text == "-" ? apply("*", std::move(value), constant(-1), {}, budget_) : value;
}

Value Evaluator::chained(const Node& node) {
    const std::string_view joint = node.parts[1].joint;
    if (joint == "&&" || joint == "||") {
        std::optional<bool> result = joint == "&&";
        for (const Node& part : node.parts) {
            const auto holds = decide(part);
            if (holds == (joint == "||")) return truth(holds);
            if (!holds) result.reset();
        }
        return truth(result);
    }
    if (text::is_one_of(joint[0], "=!<>in")) {
        std::optional<bool> result = true;
        for (std::size_t k = 1; k < node.parts.size(); ++k) {
            const auto holds = as_integer(compared(node.parts[k - 1], node.parts[k]));
            if (holds == 0) return truth(false);
            if (!holds) result.reset();
        }
        return truth(result);
    }
    Value total = evaluate(node.parts[0]);
    for (std::size_t k = 1; k < node.parts.size(); ++k) {
        const Node& part = node.parts[k];
        Value next = evaluate(part);
        if (as_literal(total) != nullptr && as_literal(next) != nullptr) {
            const Number first = *as_literal(total);
            const Number second = *as_literal(next);
            total = merged(operate(part.joint, first, second), first, second,
                           {node.span.begin, part.span.end}, part.joint == "/");
        } else if (language_ == Language::python && part.joint == "+" && part.is == Is::list &&
                   part.text == "[") {
            total = as_array(total) != nullptr ? joined({total, next}, false, budget_) : Unknown{};
        } else {
            const Value operands[] = {as_array(total) != nullptr ? total : Value{},
                                      as_array(next) != nullptr ? next : Value{}};
            total = operate(part.joint, std::move(total), std::move(next));
            for (const Value& operand : operands) {
                if (std::holds_alternative<Unknown>(total)) note_anonymous(operand, "");
            }
        }
    }
    return total;
}

Value Evaluator::compared(const Node& left, const Node& right) {
    const std::string_view relation = right.joint;
    const auto equal = [&](const Node& other) -> std::optional<bool> {
        const auto assumed = world_.find(subject_of(left));
        const Value a =
            evaluate(assumed != world_.end() && assumed->second != nullptr ? *assumed->second : left);
        const Value b = evaluate(other);
        if (assumed != world_.end() && assumed->second == nullptr) return false;
        if (a.index() == 3 && b.index() == 3) return std::get<std::string>(a) == std::get<std::string>(b);
        const auto difference = as_number(apply("-", a, b, {}, budget_));
        if (difference && difference->is_constant()) return difference->value == 0;
        // Two names of an enumeration differ.
        return assumed != world_.end() && in_world_ ? std::optional(false) : std::nullopt;
    };
    if (relation.ends_with("in")) {
        std::optional<bool> found = right.is == Is::list ? std::optional(false) : std::nullopt;
        for (std::size_t k = 0; right.is == Is::list && k < right.parts.size() && found != true; ++k) {
            const auto same = equal(right.parts[k]);
            if (same != false) found = same;
        }
        return truth(found ? std::optional(*found == (relation == "in")) : found);
    }
    if (relation == "==" || relation == "!=") {
        if (const auto same = equal(right)) return truth(*same == (relation == "=="));
    }
    const Value a = evaluate(left);
    const Value b = evaluate(right);
    if (as_array(a) != nullptr || as_array(b) != nullptr || relation == "<<") {
        note_anonymous(b, "");
        return Unknown{};
    }
    const Sum difference = as_sum(apply("-", a, b, {}, budget_));
    Rational size;
    for (const Term& term : difference) {
        const bool is_size = loops_ > 0 && grid_sizes_.contains(term.factor.scale) && !term.factor.moving;
        if (!term.factor.known || term.identity != 0 || (term.factor.scale != 0 && !is_size))
            return Unknown{};
        size += term.factor.value * (is_size ? large_grid : 1);
    }
    if (difference.empty()) return Unknown{};
    return truth(size == 0 ? relation.ends_with('=') && relation != "!="
                           : relation == "!=" || relation[0] == (size < 0 ? '<' : '>'));
}

std::optional<bool> Evaluator::decide(const Node& condition) {
    const Value value = evaluate(condition);
    const auto* number = std::get_if<Number>(&value);
    return number != nullptr && number->is_constant() ? std::optional(number->value != 0) : std::nullopt;
}

Value Evaluator::listed(const Node& node) {
    std::vector<Value> items;
    std::vector<std::string> keys;
    for (const Node& part : node.parts) {
        Value item = evaluate(part);
        const Array* array = as_array(item);
        if (array != nullptr) budget_.spend(std::ssize(array->cells));
        if (array != nullptr && (part.is == Is::spread || is_fortran(language_))) {
            budget_.spend(array->size());
            for (int k = 0; k < array->size(); ++k) items.emplace_back(array->at(k));
            continue;
        }
        if (part.is == Is::keyed) {
            keys.resize(items.size());
            keys.emplace_back(part.text);
        }
        items.push_back(std::move(item));
    }
    // A tuple of sizes keeps its sums, and a tuple of variables its parts.
    const bool is_tuple = node.text == "(" && node.is == Is::list &&
                          (std::any_of(items.begin(), items.end(),
                                       [](const Value& item) { return std::holds_alternative<Sum>(item); }) ||
                           std::all_of(node.parts.begin(), node.parts.end(),
                                       [](const Node& part) { return part.is == Is::name; }));
    if (!keys.empty() || (is_tuple && items.size() < 3)) return record_of(std::move(items), std::move(keys));
    // The outer braces of std::array.
    if (language_ == Language::c && items.size() == 1 && as_array(items[0]) != nullptr &&
        !as_array(items[0])->flat)
        return items[0];
    return list_of(std::move(items));
}

Value Evaluator::stacked(const Node& node) {
    std::vector<Value> rows;
    for (const Node& row : node.parts) {
        std::vector<Value> entries;
        for (const Node& part : row.parts)
            entries.push_back(part.is == Is::none ? constant(0) : evaluate(part));
        if (std::all_of(entries.begin(), entries.end(),
                        [](const Value& entry) { return std::holds_alternative<std::string>(entry); }) &&
            node.parts.size() == 1)
            return entries.empty() ? Unknown{} : *call_builtin({"strcat", entries}, budget_);
        rows.push_back(entries.size() == 1 && language_ == Language::julia ? std::move(entries[0])
                                                                           : joined(entries, true, budget_));
    }
    return joined(rows, false, budget_);
}

Value Evaluator::comprehended(const Node& node) {
    const Value through = evaluate(node.parts[2]);
    const Array* values = as_array(through);
    if (values == nullptr || !values->is_list() || node.parts[1].is != Is::name) {
        note_anonymous(through, "");
        return Unknown{};
    }
    std::vector<Value> items;
    open_layer(false);
    for (int k = 0; k < values->size(); ++k) {
        budget_.spend(5 + (node.span.end - node.span.begin) / 8);
        bind(std::string(node.parts[1].text), values->at(k));
        items.push_back(evaluate(node.parts[0]));
        if (const Array* row = as_array(items.back())) budget_.spend(std::ssize(row->cells));
    }
    layers_.pop_back();
    return is_fortran(language_) ? joined(items, false, budget_) : list_of(std::move(items));
}

Value Evaluator::ranged(const Node& node) {
    const auto bound = [&](int k, int otherwise) {
        return node.parts[k].is == Is::none ? constant(otherwise) : evaluate(node.parts[k]);
    };
    Value list = node.parts[2].is == Is::none
                     ? Unknown{}
                     : counted(bound(0, 0), bound(1, 1), bound(2, 0), node.text == ":", budget_);
    return language_ == Language::matlab && as_array(list) != nullptr ? value_of(transposed(*as_array(list)))
                                                                      : list;
}

std::string Evaluator::name_of(const Node& node) const {
    if (node.is == Is::name) return std::string(node.text);
    if (node.is == Is::member) return name_of(node.parts[0]) + "." + std::string(node.text);
    if (node.is == Is::prefix && !node.parts.empty() && text::is_listed(node.text, " ( * & "))
        return name_of(node.parts[0]);
    return std::string(node.span.in(text_).substr(0, 100));
}

std::string Evaluator::subject_of(const Node& node) const {
    std::string name = name_of(node);
    return is_fortran(language_) ? text::lower_case(name) : name;
}

Value Evaluator::named(const Node& node) {
    const std::string name = name_of(node);
    if (const Value* value = lookup(name)) return *value;
    if (node.is == Is::member) {
        const Value owner = node.parts[0].is == Is::name && lookup(node.parts[0].text) == nullptr
                                ? Unknown{}
                                : evaluate(node.parts[0]);
        if (const Record* fields = as_record(owner)) {
            const auto key = std::find(fields->keys.begin(), fields->keys.end(), node.text);
            if (key != fields->keys.end()) return fields->items[key - fields->keys.begin()];
        }
        if (as_array(owner) != nullptr)
            return call_builtin({node.text, {owner}, {}, language_}, budget_).value_or(Unknown{});
    }
    if (name == "end" && last_index_) return constant(*last_index_);
    if (text::is_listed(name, " true True false False ")) return constant(name.size() == 4 ? 1 : 0);
    if (name == "...") return Unknown{};
    return Number{1, monomial_of(name)};
}

void Evaluator::note_anonymous(const Value& value, const std::string& name) {
    // What a variable holds is recorded under its name.
    if (is_held(value)) return;
    const std::string label = name.empty() ? "list" : name;
    record(label, {value, position_}, layers_.back().scope);
    if (const auto* sum = std::get_if<Sum>(&value); sum != nullptr && calls_ == 0 && !in_world_)
        formulas_.add(*sum, label, {}, guards_, position_);
}

}  // namespace byparts::exact::source
