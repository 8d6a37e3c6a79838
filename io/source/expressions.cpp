#include "byparts/core/characters.hpp"
#include "byparts/core/error.hpp"
#include "byparts/io/source/evaluator.hpp"
#include "byparts/io/source/parser.hpp"

namespace byparts::exact::source {
namespace {

Value truth(std::optional<bool> holds) { return holds ? constant(*holds ? 1 : 0) : Unknown{}; }

std::uint64_t key_of(Span span) { return std::uint64_t(span.begin) << 32U | std::uint64_t(span.end); }

const Number* as_literal(const Value& value) {
    const auto* number = std::get_if<Number>(&value);
    return number != nullptr && number->literal ? number : nullptr;
}

bool looks_numeric(std::string_view words) {
    return words.find_first_of("0123456789") != std::string_view::npos &&
           words.find_first_not_of("0123456789+-./eE ") == std::string_view::npos;
}

}  // namespace

Value Evaluator::evaluate(const Node& node) {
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

Value Evaluator::written(Span span, Site site) {
    const auto [place, is_new] = site_at_.try_emplace(key_of(span), length(harvest_.sites));
    site.span = span;
    if (is_new) harvest_.sites.push_back(std::move(site));
    const Site& known = harvest_.sites[place->second];
    Number number{.value = known.value, .site = place->second, .literal = true};
    if (known.is_fractional()) number.sources[0] = number.site;
    return number;
}

Value Evaluator::literal(const Node& node) {
    const bool quoted = node.is == Is::string;
    const Span span =
        quoted ? Span{static_cast<int>(node.span.end - node.text.size() - 1), node.span.end - 1} : node.span;
    const Literal parts(node.text, language_);
    std::string digits = quoted ? std::string(node.text) : parts.plain();
    std::erase(digits, ' ');
    Site site;
    site.integer_type = !quoted && digits.find_first_of(".e") == std::string::npos &&
                        parts.suffix.find('f') == std::string_view::npos;
    if (site.integer_type && digits.size() < 10) {
        site.value = std::stoi(digits);
    } else {
        try {
            site.value = parse_rational(digits);
        } catch (const InputError&) {
            return Unknown{};
        }
    }
    if (!quoted && text::is_one_of(text::char_at(parts.suffix, 0), "xXbBij") &&
        !parts.suffix.starts_with("i3"))
        return Unknown{};
    if (site.is_fractional()) site.precision = printed_precision(digits);
    site.single = is_fortran(language_) && parts.suffix.empty() &&
                  !text::is_one_of(text::char_at(parts.exponent, 0), "dq") && site.precision &&
                  site.precision->digits > 8;
    return written(span, std::move(site));
}

// An operation on literals is one written number.
Value Evaluator::merged(Value result, const Number& first, const Number& second, Span span, bool divides) {
    const auto* number = std::get_if<Number>(&result);
    if (number == nullptr || !number->known) return result;
    Site& a = harvest_.sites[first.site];
    Site& b = harvest_.sites[second.site];
    a.absorbed = b.absorbed = true;
    Site site{span,
              number->value,
              a.precision ? a.precision : b.precision,
              a.integer_type && b.integer_type,
              a.truncated || b.truncated,
              a.single || b.single};
    site.truncated = site.truncated || (divides && site.integer_type && site.is_fractional() &&
                                        (has_braces(language_) || is_fortran(language_)));
    if (site.precision && site.value != 0)
        site.precision->places = site.precision->digits - 1 - decimal_exponent(site.value);
    return written(span, std::move(site));
}

void Evaluator::note_unread(const std::vector<Token>& tokens) {
    const auto is_unread = [&](std::size_t k) {
        return k < tokens.size() && tokens[k].type == Token::Type::number &&
               !site_at_.contains(key_of(tokens[k].span));
    };
    for (std::size_t k = 0; k < tokens.size(); ++k) {
        if (!is_unread(k)) continue;
        Node number{Is::number, tokens[k].text, tokens[k].span};
        if (is_unread(k + 2) && tokens[k + 1].is("/"))
            number = make_chain(number, "/", {Is::number, tokens[k + 2].text, tokens[k + 2].span});
        evaluate(number);
    }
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

Value Evaluator::called(const Node& node) {
    const Node& callee = node.parts[0];
    Call call{callee.text, {}, {}, language_};
    if (callee.is == Is::member) {
        Value owner = evaluate(callee.parts[0]);
        if (as_array(owner) != nullptr || as_literal(owner) != nullptr)
            call.arguments.push_back(std::move(owner));
    }
    for (const Node& part : std::span(node.parts).subspan(1)) {
        const bool is_pair = part.is == Is::junk && part.parts.size() == 3 && part.parts[1].text == "=>";
        if (part.is == Is::keyed || is_pair) {
            call.named[is_pair ? part.parts[0].span.in(text_) : part.text] = evaluate(part.parts.back());
        } else {
            call.arguments.push_back(evaluate(part));
        }
    }
    if (call.name == "eval" && call.arguments.size() == 1 &&
        std::holds_alternative<std::string>(call.arguments[0])) {
        const Value* value = lookup(std::get<std::string>(call.arguments[0]));
        return value != nullptr ? *value : Unknown{};
    }
    if (text::is_listed(call.name, " zeros ones eye speye sparse spdiags identity spzeros ")) {
        for (const Value& size : call.arguments) {
            for (const Term& term : as_sum(
                     as_array(size) != nullptr && as_array(size)->size() > 0 ? as_array(size)->at(0) : size))
                grid_sizes_.insert(term.factor.scale);
        }
        grid_sizes_.erase(0);
    }
    const auto function = functions_.find(call.name);
    const bool has_numbers =
        std::any_of(call.arguments.begin(), call.arguments.end(), [](const Value& argument) {
            return as_array(argument) != nullptr || as_literal(argument) != nullptr;
        });
    std::optional<Value> result;
    if (function != functions_.end() && function->second != nullptr && callee.is == Is::name &&
        (has_numbers || call.arguments.empty()) && !call.name.empty()) {
        result = call_function(*function->second, call.arguments);
        if (as_array(*result) == nullptr &&
            !(std::holds_alternative<Number>(*result) && std::get<Number>(*result).is_constant()))
            result.reset();
    } else {
        result = call_builtin(call, budget_);
    }
    if (!result) result = constructed(node, call);
    if (call.name == "one" && as_integer(*result)) return written(node.span, {.value = 1});
    // A conversion makes a real of an integer: real(1)/2.
    if (const Number* number = as_literal(*result)) {
        result = merged(*number, *number, *number, node.span, false);
        harvest_.sites[std::get<Number>(*result).site].integer_type = false;
    }
    if (as_array(*result) != nullptr || as_record(*result) != nullptr) return *result;
    for (const Value& argument : call.arguments) note_anonymous(argument, "");
    for (const auto& [key, argument] : call.named) note_anonymous(argument, std::string(key));
    return *result;
}

// A call of a type holds its arguments. Any other unknown function of subscripts may as well be an array.
Value Evaluator::constructed(const Node& node, const Call& call) {
    const bool may_be_type = language_ != Language::matlab && !is_fortran(language_);
    const bool is_type = may_be_type && !call.name.empty() &&
                         (node.text == "{" || text::is_upper(call.name[0]) || call.name.ends_with("_t") ||
                          call.name == "dict");
    const auto is_data = [](const Value& argument) {
        const auto* number = std::get_if<Number>(&argument);
        return number != nullptr ? number->is_constant()
                                 : as_array(argument) != nullptr || as_record(argument) != nullptr;
    };
    const auto data = std::count_if(call.arguments.begin(), call.arguments.end(), is_data);
    if (is_type && call.named.empty() && data == length(call.arguments) && data > 0) {
        const bool is_list = call.name.ends_with("Vector") || call.name.ends_with("Tuple");
        if (data == 1 && !(is_list && std::holds_alternative<Number>(call.arguments[0])))
            return call.arguments[0];
        if (node.text == "{" || std::holds_alternative<Number>(call.arguments[0]) ||
            language_ == Language::julia)
            return list_of(call.arguments);
    }
    if (is_type &&
        (!call.named.empty() || std::any_of(call.arguments.begin(), call.arguments.end(), as_array))) {
        std::vector<Value> items = call.arguments;
        std::vector<std::string> keys(items.size());
        for (const auto& [key, value] : call.named) {
            keys.emplace_back(key);
            items.push_back(value);
        }
        return record_of(std::move(items), std::move(keys));
    }
    const auto is_fractional = [](const Value& argument) {
        return std::holds_alternative<Number>(argument) && std::get<Number>(argument).sources[0] >= 0;
    };
    if (std::any_of(call.arguments.begin(), call.arguments.end(), is_fractional)) {
        std::vector<Value> numbers;
        std::copy_if(call.arguments.begin(), call.arguments.end(), std::back_inserter(numbers), is_data);
        if (data >= 3) note_anonymous(list_of(std::move(numbers)), std::string(call.name));
        return Unknown{};
    }
    const auto is_plain = [](const Node& part) {
        return part.is != Is::list && part.is != Is::matrix && part.is != Is::call && part.is != Is::index &&
               part.is != Is::junk;
    };
    if (!std::all_of(node.parts.begin() + 1, node.parts.end(), is_plain) ||
        std::any_of(call.arguments.begin(), call.arguments.end(), as_array))
        return Unknown{};
    return reference(name_of(node.parts[0]), access_of(node).subscripts);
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
