// Calls: of library functions, of types, and of functions that fill an array.
#include "byparts/core/characters.hpp"
#include "byparts/io/source/evaluator.hpp"

namespace byparts::exact::source {

Value Evaluator::called(const Node& node) {
    const Node& callee = node.parts[0];
    // JAX's a.at[i].set(x).
    if (callee.text == "set" && node.parts.size() == 2 && callee.is == Is::member &&
        callee.parts[0].is == Is::index && callee.parts[0].parts[0].text == "at" &&
        callee.parts[0].parts[0].is == Is::member) {
        const std::string name = name_of(callee.parts[0].parts[0].parts[0]);
        store({name, access_of(callee.parts[0]).subscripts}, evaluate(node.parts[1]));
        return lookup(name) != nullptr ? *lookup(name) : Unknown{};
    }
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
    // The values of a matrix that is made from triplets were gathered by the statements before.
    if (call.name == "sparse" && call.arguments.size() >= 3) {
        for (const auto& [list, count] : std::exchange(free_lists_, {})) coefficients_[list] += count;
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

// A(i, j, x), set(A, i, j, x), list.push_back(Triplet(i, j, x)), list.append(x) and A.setIdentity().
bool Evaluator::fill_by_call(const Node& call, const std::string& owner) {
    const Node& callee = call.parts[0];
    const auto arguments = std::span(call.parts).subspan(1);
    const bool is_setter = callee.text.find("set") != std::string_view::npos;
    if (call.text != "(" || (!is_setter && (is_fortran(language_) ||
                                            (callee.is == Is::name && functions_.contains(callee.text)))))
        return false;
    const std::string name =
        !owner.empty() ? owner : name_of(callee.is == Is::member ? callee.parts[0] : callee);
    if (callee.is == Is::member && arguments.empty() && text::is_listed(callee.text, " eye setIdentity ")) {
        bind(name, value_of(diagonal_of(filled(large_grid, 1, {1}, budget_), 0)));
        return true;
    }
    if (arguments.size() == 1 && text::is_listed(callee.text, " push_back emplace_back append push ")) {
        if (arguments[0].is == Is::call && arguments[0].parts.size() == 4)
            return fill_by_call(arguments[0], name);
        Value item = evaluate(arguments[0]);
        const Value* held = lookup(name);
        const Array* list = held != nullptr ? as_array(*held) : nullptr;
        if (const Array* row = as_array(item); row != nullptr && row->flat) item = value_of(transposed(*row));
        if (as_array(item) == nullptr && !(as_number(item) && as_number(item)->site >= 0)) return false;
        Value longer =
            list != nullptr ? joined({*held, item}, false, budget_) : joined({item}, false, budget_);
        layers_.back().variables[name] = {std::move(longer), position_};
        return true;
    }
    const std::size_t first = arguments.size() > 3 ? 1 : 0;
    if (arguments.size() < 3 || arguments.size() > 5 ||
        (first == 1 && arguments[0].is != Is::name && arguments[0].is != Is::member))
        return false;
    for (const Node& subscript : arguments.subspan(first, 2)) {
        const Sum terms = as_sum(evaluate(subscript));
        if (terms.empty() || std::any_of(terms.begin(), terms.end(), [](const Term& term) {
                return denominator(term.factor.value) != 1;
            }))
            return false;
    }
    const Value value = evaluate(arguments[first + 2]);
    const auto number = as_number(value);
    const Access access{first == 1 ? name_of(arguments[0]) : name,
                        {&arguments[first], &arguments[first + 1]}};
    const Value* held = lookup(access.name);
    if (!number || (number->site < 0 && !reads_table_ && (held == nullptr || as_array(*held) == nullptr)))
        return false;
    store(access, value);
    return true;
}

Value Evaluator::call_function(const Node& function, const std::vector<Value>& arguments) {
    constexpr int deepest = 4;
    const std::int64_t cost = 20 + (function.span.end - function.span.begin) / 10;
    if (calls_ >= deepest || budget_.left < 100 * cost) return Unknown{};
    budget_.spend(cost);
    // The callee sees the file's variables, and none of the caller's.
    std::vector<Layer> callers(std::make_move_iterator(layers_.begin() + 1),
                               std::make_move_iterator(layers_.end()));
    layers_.resize(1);
    ++calls_;
    const int position = position_;
    const World world = std::exchange(world_, {});
    const int loops = std::exchange(loops_, 0);
    open_layer(false);
    const std::vector<Node>& parameters = function.parts[0].parts;
    for (std::size_t k = 0; k < parameters.size(); ++k) {
        const bool has_default =
            parameters[k].is == Is::keyed && as_integer(evaluate(parameters[k].parts[0]));
        bind(std::string(parameter_name(parameters[k])), k < arguments.size() ? arguments[k]
                                                         : has_default ? evaluate(parameters[k].parts[0])
                                                                       : Unknown{});
    }
    execute_within_budget(function.parts[2]);
    Value result = std::exchange(result_, Unknown{});
    if (!function.parts[1].parts.empty()) {
        const Value* first = lookup(function.parts[1].parts[0].text);
        result = first != nullptr && function.parts[1].parts.size() == 1 ? *first : Unknown{};
    }
    layers_.resize(1);
    std::move(callers.begin(), callers.end(), std::back_inserter(layers_));
    --calls_;
    position_ = position;
    world_ = world;
    loops_ = loops;
    return result;
}

}  // namespace byparts::exact::source
