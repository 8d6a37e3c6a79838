#include "byparts/core/characters.hpp"
#include "byparts/io/source/evaluator.hpp"

namespace byparts::exact::source {

Evaluator::Flow Evaluator::execute(const Node& statement) {
    if (statement.is != Is::block) position_ = statement.span.begin;
    reads_table_ = false;
    switch (statement.is) {
        case Is::block:
            for (const Node& part : statement.parts) {
                const Flow flow = loops_ > 0 ? execute(part) : execute_within_budget(part);
                // What follows a return at the top is still read: a label or a macro may lead there.
                if (flow != Flow::onward && (calls_ > 0 || loops_ > 0 || !is_fortran(language_))) return flow;
            }
            break;
        case Is::function:
        case Is::section:
            if (calls_ == 0 && !in_world_ &&
                std::find(inner_units_.end() - std::min<int>(length(inner_units_), 64), inner_units_.end(),
                          &statement) == inner_units_.end())
                inner_units_.push_back(&statement);
            break;
        case Is::branch:
            return branch(statement);
        case Is::loop:
            return loop(statement);
        case Is::declaration:
            declare(statement);
            break;
        case Is::data:
            if (const Value values = evaluate(statement.parts[1]); as_array(values) != nullptr) {
                int next = 0;
                spread_data(statement.parts[0], *as_array(values), next);
            }
            break;
        case Is::leave:
            result_ = statement.parts.empty() ? Unknown{} : evaluate(statement.parts[0]);
            note_anonymous(result_, "result");
            return statement.text == "return"  ? Flow::out_of_function
                   : statement.text == "break" ? Flow::out_of_loop
                                               : Flow::next_round;
        default: {
            if (statement.is == Is::call && fill_by_call(statement, "")) break;
            result_ = evaluate(statement);
            if (statement.is != Is::assignment) note_anonymous(result_, "result");
            const Node& callee = statement.is == Is::call ? statement.parts[0] : statement;
            if (text::is_listed(callee.text, " error throw raise abort exit panic unreachable ") &&
                callee.is == Is::name)
                return Flow::out_of_function;
        }
    }
    return Flow::onward;
}

Evaluator::Flow Evaluator::execute_within_budget(const Node& statement) {
    // No statement may use up what the rest of the file needs.
    const bool is_simple = statement.is != Is::block && statement.is != Is::branch;
    const std::int64_t allowed =
        budget_.left / 3 + 10 * std::int64_t{statement.span.end - statement.span.begin};
    const std::int64_t reserve = is_simple ? std::max<std::int64_t>(budget_.left - allowed, 0) : 0;
    const std::size_t layers = layers_.size();
    const std::size_t guards = guards_.size();
    const int loops = loops_;
    Flow flow = Flow::onward;
    // A function that is called in a loop must not earn more than the loop spends.
    budget_.left += (calls_ == 0 ? 100 : 0) - reserve;
    try {
        flow = execute(statement);
    } catch (const OverBudget&) {
        // A loop works in a layer of its own, so what it had begun to change is known.
        while (layers_.size() > layers) {
            const Layer unfinished = std::move(layers_.back());
            layers_.pop_back();
            forget(unfinished);
        }
        if (statement.is == Is::assignment) bind(access_of(statement.parts[0]).name, Unknown{});
        guards_.resize(guards);
        loops_ = loops;
        last_index_.reset();
        if (calls_ == 0) harvest_.unfinished.push_back(statement.span);
    }
    budget_.left += reserve;
    return flow;
}

Evaluator::Flow Evaluator::branch(const Node& node) {
    for (std::size_t k = 0; k + 1 < node.parts.size(); k += 2) {
        const auto holds = node.parts[k].is == Is::none ? true : decide(node.parts[k]);
        if (!holds) return try_each_arm(node, k);
        if (!*holds) continue;
        // A branch that the file's own settings do not take holds tables all the same.
        if (loops_ == 0 && calls_ == 0 && !in_world_ && node.parts.size() > 2) break;
        const Flow flow = execute(node.parts[k + 1]);
        return flow == Flow::out_of_loop && node.text == "switch" ? Flow::onward : flow;
    }
    return loops_ == 0 && calls_ == 0 && !in_world_ ? try_each_arm(node, 0) : Flow::onward;
}

void Evaluator::assume(const Node& condition, World& world) {
    if (condition.is == Is::prefix && condition.text == "(") return assume(condition.parts[0], world);
    if (condition.is != Is::chain) return;
    if (condition.parts[1].joint == "&&") {
        for (const Node& part : condition.parts) assume(part, world);
    }
    const Node* value = &condition.parts[1];
    if (value->joint == "in" && value->is == Is::list && value->parts.size() == 1) {
        value = value->parts.data();
    } else if (value->joint != "==") {
        return;
    }
    const std::string subject = subject_of(condition.parts[0]);
    const Value assumed = evaluate(*value);
    const bool is_scalar = std::holds_alternative<Number>(assumed) || std::holds_alternative<Sum>(assumed);
    world[subject] = value;
    guards_.push_back({subject, std::string(value->span.in(text_)),
                       is_scalar ? std::optional(symbolic({value})[0]) : std::nullopt});
    if (is_scalar && condition.parts[0].is == Is::name) bind(subject, assumed);
}

Evaluator::Flow Evaluator::try_each_arm(const Node& node, std::size_t first) {
    std::map<std::string, std::pair<int, Variable>> changes;  // how many arms make each, and the last
    World otherwise = world_;
    for (std::size_t k = first; k + 1 < node.parts.size(); k += 2) {
        const Node& condition = node.parts[k];
        if ((loops_ > 0 || calls_ > 0 || in_world_) && condition.is != Is::none && decide(condition) == false)
            continue;
        const World outer = world_;
        const std::size_t guards = guards_.size();
        const std::size_t pieces = harvest_.pieces.size();
        const std::size_t numbers = harvest_.numbers.size();
        const std::size_t worlds = worlds_.size();
        open_layer(false);
        if (condition.is == Is::none) world_ = otherwise;
        assume(condition, world_);
        for (std::size_t g = guards; g < guards_.size(); ++g) otherwise[guards_[g].subject] = nullptr;
        open_layer(loops_ == 0, guards_.size() > guards
                                    ? guards_.back().subject + " == " + guards_.back().value + " "
                                    : "");
        const Flow flow = execute(node.parts[k + 1]);
        Layer arm = close_layer();
        layers_.pop_back();
        const bool has_coefficients =
            harvest_.pieces.size() > pieces ||
            std::any_of(harvest_.numbers.begin() + numbers, harvest_.numbers.end(),
                        [](const NamedNumber& named) { return named.number.sources[0] >= 0; });
        if (has_coefficients && world_ != outer && worlds_.size() == worlds && loops_ == 0 && !in_world_)
            worlds_.push_back(world_);
        world_ = outer;
        guards_.resize(guards);
        if (flow == Flow::out_of_function) continue;
        for (auto& [name, variable] : arm.variables)
            changes[name] = {changes[name].first + 1, std::move(variable)};
    }
    // What a single arm adds to an array is kept: such branches ask whether there is a boundary.
    for (auto& [name, change] : changes) {
        const bool is_kept =
            change.first == 1 && (lookup(name) == nullptr || as_array(change.second.value) != nullptr);
        bind(name, is_kept ? std::move(change.second.value) : Unknown{});
        layers_.back().variables[name].position = change.second.position;
    }
    result_ = Unknown{};
    return Flow::onward;
}

// A long loop is read once, with a free counter. It is run only if that shows it to store numbers.
Evaluator::Flow Evaluator::loop(const Node& node) {
    constexpr int few_rounds = 24;
    const Node& range = node.parts[1];
    const bool has_counter = node.parts[0].is == Is::name;
    const auto is_settled = [&](const Node& bound) {
        return bound.is == Is::none || as_integer(evaluate(bound));
    };
    const auto is_long = [&](const Node& bound) {
        return bound.is != Is::none && std::abs(*as_integer(evaluate(bound))) > few_rounds;
    };
    const auto bounds = std::span(range.parts).subspan(range.is == Is::call ? 1 : 0);
    const bool is_count =
        range.is == Is::range || (range.is == Is::call && range.parts[0].text.ends_with("range"));
    if (has_counter && (!is_count || (std::all_of(bounds.begin(), bounds.end(), is_settled) &&
                                      std::none_of(bounds.begin(), bounds.end(), is_long)))) {
        if (const Value through = evaluate(range); as_array(through) != nullptr)
            return run_rounds(node, through);
    }
    const bool outer_wants = std::exchange(wants_rounds_, false);
    const std::size_t pieces = harvest_.pieces.size();
    open_layer(false);
    if (has_counter)
        bind(std::string(node.parts[0].text),
             Number{.value = 1, .scale = monomial_of(node.parts[0].text), .moving = true});
    ++loops_;
    execute(node.parts[2]);
    --loops_;
    const Layer changed = close_layer();
    const bool wanted = wants_rounds_;
    const Value through = wanted && has_counter ? evaluate(range) : Unknown{};
    const auto is_moving = [&](const Layer& layer) {
        return std::any_of(layer.variables.begin(), layer.variables.end(), [](const auto& variable) {
            const auto* number = std::get_if<Number>(&variable.second.value);
            return number != nullptr && number->moving;
        });
    };
    wants_rounds_ = outer_wants || wanted;
    if (as_array(through) == nullptr || std::any_of(layers_.begin(), layers_.end(), is_moving)) {
        forget(changed);
        return Flow::onward;
    }
    for (; harvest_.pieces.size() > pieces; harvest_.pieces.pop_back())
        recorded_.erase({harvest_.pieces.back().array.get(), harvest_.pieces.back().scope});
    return run_rounds(node, through);
}

Evaluator::Flow Evaluator::run_rounds(const Node& node, const Value& through) {
    const Array& values = *as_array(through);
    Flow flow = Flow::onward;
    open_layer(false);
    ++loops_;
    for (int k = 0; values.is_list() && k < values.size() && flow <= Flow::next_round; ++k) {
        budget_.spend(10 + (node.span.end - node.span.begin) / 8);
        bind(std::string(node.parts[0].text), values.at(k));
        flow = execute(node.parts[2]);
    }
    --loops_;
    Layer rounds = std::move(layers_.back());
    layers_.pop_back();
    for (auto& [name, variable] : rounds.variables) {
        // What an outer round had made of an array is only a stage of it.
        if (loops_ > 0) layers_.back().variables.erase(name);
        bind(name, name == node.parts[0].text ? Unknown{} : std::move(variable.value));
    }
    return flow == Flow::out_of_function ? flow : Flow::onward;
}

void Evaluator::declare(const Node& node) {
    const std::string name(node.text);
    const std::vector<Node>& extents = node.parts[0].parts;
    Array shape{0, 1, extents.size() == 1, false};
    for (std::size_t k = 0; k < extents.size() && extents.size() <= 2; ++k) {
        const bool has_bounds = extents[k].is == Is::range;
        const int low = has_bounds ? as_integer(evaluate(extents[k].parts[0])).value_or(base_) : base_;
        const int high =
            as_integer(evaluate(has_bounds ? extents[k].parts[2] : extents[k])).value_or(low - base_);
        shape.low.at(k) = low - base_;
        (k == 0 ? shape.rows : shape.columns) = std::max(high - low + base_, 0);
    }
    bind(name, extents.empty() || extents.size() > 2 ? Unknown{} : value_of(shape));
    if (node.parts[1].is != Is::none) assign({Is::name, node.text}, evaluate(node.parts[1]));
}

void Evaluator::spread_data(const Node& target, const Array& values, int& next) {
    if (target.is == Is::list) {
        for (const Node& part : target.parts) spread_data(part, values, next);
    } else if (target.is == Is::comprehension) {
        const Value through = evaluate(target.parts[2]);
        for (int k = 0; as_array(through) != nullptr && k < as_array(through)->size(); ++k) {
            bind(std::string(target.parts[1].text), as_array(through)->at(k));
            spread_data(target.parts[0], values, next);
        }
        bind(std::string(target.parts[1].text), Unknown{});
    } else {
        const Value* held = target.is == Is::name ? lookup(target.text) : nullptr;
        const Array* whole = held != nullptr ? as_array(*held) : nullptr;
        const auto count = whole == nullptr ? 1 : whole->size() > 0 ? whole->size() : values.size();
        std::vector<Value> taken;
        while (length(taken) < count && next < values.size()) taken.emplace_back(values.at(next++));
        if (!taken.empty()) assign(target, whole != nullptr ? list_of(std::move(taken)) : taken[0]);
    }
}

void Evaluator::assign(const Node& target, Value value) {
    if (target.is == Is::list || target.is == Is::matrix || (target.is == Is::prefix && target.text == "(")) {
        const std::vector<Node>& names =
            target.is == Is::matrix && !target.parts.empty() ? target.parts[0].parts : target.parts;
        const Array* list = as_array(value);
        const Record* tuple = as_record(value);
        if (names.size() == 1) return assign(names[0], std::move(value));
        for (int k = 0; k < length(names); ++k) {
            assign(names[k], tuple != nullptr && k < length(tuple->items)      ? tuple->items[k]
                             : list != nullptr && list->flat && k < list->rows ? list->at(k)
                                                                               : Value{});
        }
        return;
    }
    const Access access = access_of(target);
    if (const auto* sum = std::get_if<Sum>(&value); sum != nullptr && calls_ == 0 && !in_world_)
        formulas_.add(*sum, access.name, symbolic(access.subscripts), guards_, position_);
    if (!access.subscripts.empty()) return store(access, value);
    const Value* held = lookup(access.name);
    const Array* before =
        held != nullptr && (is_fortran(language_) || language_ == Language::c) ? as_array(*held) : nullptr;
    const auto* number = std::get_if<Number>(&value);
    if (before != nullptr && number != nullptr && is_fortran(language_)) {
        Array array = filled(before->rows > 0 || number->value == 0 ? before->rows : large_grid,
                             std::max(before->columns, 1), *number, budget_);
        array.flat = before->flat;
        array.low = before->low;
        value = value_of(std::move(array));
    } else if (const Array* given = as_array(value);
               before != nullptr && given != nullptr && before->cells.empty()) {
        // The declaration gives the bounds, and the shape to a flat initialiser.
        budget_.spend(std::ssize(given->cells));
        Array array = given->flat && !before->flat
                          ? reshaped(*given, before->rows, before->columns, base_ == 1).value_or(*given)
                          : *given;
        array.low = before->low;
        value = value_of(std::move(array));
    } else if (number != nullptr && number->known && number->site >= 0 && calls_ == 0 && loops_ == 0) {
        harvest_.numbers.push_back({access.name, layers_.back().scope, *number});
    }
    // A difference formula that a variable holds is from here on a quantity of its own.
    const auto* sum = std::get_if<Sum>(&value);
    const bool is_formula =
        sum != nullptr && loops_ == 0 &&
        std::count_if(sum->begin(), sum->end(), [](const Term& term) { return term.identity != 0; }) > 40;
    bind(access.name, is_formula ? Unknown{} : std::move(value));
}

}  // namespace byparts::exact::source
