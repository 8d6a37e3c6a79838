// Functions, the worlds in which they are read, and the recording of what they leave behind.
#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/io/source/evaluator.hpp"

namespace byparts::exact::source {
namespace {

/// The one array of a record such as {node = 0, taps = [...]}.
const Value* only_list(const Value& value) {
    const Record* record = as_record(value);
    if (record == nullptr) return nullptr;
    const auto is_array = [](const Value& item) {
        return as_array(item) != nullptr || as_record(item) != nullptr;
    };
    if (std::count_if(record->items.begin(), record->items.end(), is_array) != 1) return nullptr;
    const Value& found = *std::find_if(record->items.begin(), record->items.end(), is_array);
    return as_array(found) != nullptr && as_array(found)->is_list() ? &found : nullptr;
}

/// The statement that a comment follows on its line, or else the next.
Span subject_of_comment(const Node& node, Span comment, int line_start) {
    Span next{comment.end, comment.end};
    const bool holds_statements = node.is >= Node::Is::block && node.is != Node::Is::assignment &&
                                  node.is != Node::Is::declaration && node.is != Node::Is::data;
    if (!holds_statements) return node.span;
    for (const Node& part : node.parts) {
        if (part.span.end <= line_start || part.span.begin == part.span.end) continue;
        if (part.span.begin > comment.begin && part.is != Node::Is::block) return part.span;
        if (part.span.begin >= line_start && part.is != Node::Is::block)
            return node.is == Node::Is::block ? part.span : node.span;
        next = subject_of_comment(part, comment, line_start);
        if (next.begin != next.end) break;
    }
    return next;
}

}  // namespace

Harvest harvest(std::string_view text, Language language) {
    if (text::count_numbers(text) > limits::values)
        fail("it has more numbers than the limit of {}", limits::values);
    const Tokens tokens = tokenise(text, language);
    std::vector<int> fractions;
    for (std::size_t k = 1; k < tokens.list.size(); ++k) {
        const Token& token = tokens.list[k];

        if (token.type == Token::Type::number && (tokens.list[k - 1].is("/") || token.text.size() > 5))
            fractions.push_back(token.span.begin);
    }
    const Node file = parse(tokens, text, language);
    Harvest result{language};
    Evaluator evaluator(text, result, fractions);
    evaluator.run(file);
    evaluator.note_unread(tokens.list);
    add_variable_pieces(result, evaluator.coefficients(), [&](Harvest& trial, Supposition supposition) {
        Evaluator again(text, trial, fractions);
        again.suppose(std::move(supposition));
        again.run(file);
    });
    for (Piece& family : gather_families(result.numbers, result.sites))
        result.pieces.push_back(std::move(family));
    for (const Span words : tokens.directives)
        result.directives.push_back(
            {words,
             subject_of_comment(file, words, static_cast<int>(text.rfind('\n', words.begin - 1) + 1))});
    return result;
}

Evaluator::Evaluator(std::string_view text, Harvest& harvest, std::vector<int> fractions)
    : text_(text),
      harvest_(harvest),
      language_(harvest.language),
      base_(counts_from_one(language_) ? 1 : 0),
      fractions_(std::move(fractions)) {
    for (int site = 0; site < length(harvest.sites); ++site)
        site_at_.emplace(harvest.sites[site].span.key(), site);
}

void Evaluator::run(const Node& file) {
    const auto note_functions = [&](const auto& self, const Node& node) -> void {
        if (node.is == Is::function) functions_[node.text] = functions_.contains(node.text) ? nullptr : &node;
        for (const Node& part : node.parts) {
            if (part.is >= Is::block) self(self, part);
        }
    };
    note_functions(note_functions, file);
    run_unit(file);
}

// First each branch that cannot be decided is tried by itself. Then the whole is read again for each branch
// that holds coefficients, with its condition assumed, so that the code after it sees them.
void Evaluator::run_unit(const Node& unit) {
    const auto read = [&] {
        open_layer(true);
        if (!unit.text.empty()) harvest_.scopes.back().name = unit.text;
        harvest_.scopes.back().guards.clear();
        for (const auto& [subject, value] : world_) {
            harvest_.scopes.back().guards +=
                fmt::format("{} == {} ", subject, value != nullptr ? value->span.in(text_) : "else");
        }
        if (unit.is == Is::function) {
            for (const Node& parameter : unit.parts[0].parts)
                layers_.back().variables[std::string(parameter_name(parameter))] = {};
        }
        for (const auto& [subject, value] : world_) {
            if (value != nullptr && value->is == Is::number) bind(subject, evaluate(*value));
        }
        execute(unit.is == Is::block ? unit : unit.parts.back());
    };
    // Code without coefficients is not worth running far. MATLAB's statements take whole matrices.
    const Span span = layers_.empty() ? Span{0, length(text_)} : unit.span;
    const std::int64_t fractions = std::lower_bound(fractions_.begin(), fractions_.end(), span.end) -
                                   std::lower_bound(fractions_.begin(), fractions_.end(), span.begin);
    budget_.left = (language_ == Language::matlab ? 150'000 : 20'000) +
                   3 * std::int64_t{span.end - span.begin} + 1'500 * std::min<std::int64_t>(fractions, 400) +
                   50 * fractions;
    inner_units_.clear();
    free_lists_.clear();
    formulas_ = {};
    worlds_.clear();
    read();
    for (Piece& piece : formulas_.pieces(layers_.back().scope)) harvest_.pieces.push_back(std::move(piece));
    const std::vector<const Node*> inner = std::move(inner_units_);
    Layer general = close_layer();
    in_world_ = true;
    for (const World& world : std::vector(std::move(worlds_))) {
        const std::int64_t cost = (unit.span.end - unit.span.begin) / 50;
        if (budget_.left < 10 * cost) break;
        budget_.spend(cost);
        world_ = world;
        read();
        close_layer();
    }
    world_.clear();
    in_world_ = false;
    layers_.push_back(std::move(general));
    for (const Node* next : inner) {
        const std::vector<int>& wanted = supposed_.positions;
        if (wanted.empty() ||
            std::any_of(wanted.begin(), wanted.end(), [&](int at) { return next->span.holds(at); }))
            run_unit(*next);
    }
    layers_.pop_back();
}

void Evaluator::open_layer(bool is_scope, const std::string& guard) {
    int scope = layers_.empty() ? -1 : layers_.back().scope;
    if (is_scope && calls_ == 0) {
        harvest_.scopes.push_back(
            scope < 0 ? Scope{}
                      : Scope{scope, harvest_.scopes[scope].name, harvest_.scopes[scope].guards + guard});
        scope = length(harvest_.scopes) - 1;
    }
    layers_.push_back({{}, scope});
}

Evaluator::Layer Evaluator::close_layer() {
    Layer layer = std::move(layers_.back());
    layers_.pop_back();
    // An array has its own name rather than that of a record which holds it.
    for (const bool records : {false, true}) {
        for (const auto& [name, variable] : layer.variables) {
            if ((as_record(variable.value) != nullptr) == records) record(name, variable, layer.scope);
        }
    }
    return layer;
}

const Value* Evaluator::lookup(std::string_view name) const {
    for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer) {
        const auto found = layer->variables.find(name);
        if (found == layer->variables.end()) continue;
        if (!std::holds_alternative<Unknown>(found->second.value)) return &found->second.value;
        break;
    }
    return !name.empty() && name == supposed_.name ? &supposed_.value : nullptr;
}

void Evaluator::note_matrix() {
    if (last_free_list_.second == position_) ++coefficients_[last_free_list_.first];
}

bool Evaluator::is_held(const Value& value) const {
    const auto* array = std::get_if<ArrayPointer>(&value);
    const auto holds = [&](const Layer& layer) {
        return layer.variables.size() < 500 &&
               std::any_of(layer.variables.begin(), layer.variables.end(), [&](const auto& variable) {
                   return as_array(variable.second.value) == array->get();
               });
    };
    return array != nullptr && array->use_count() > 1 && std::any_of(layers_.begin(), layers_.end(), holds);
}

void Evaluator::bind(const std::string& name, Value value) {
    if (as_array(value) != nullptr && !as_array(value)->is_list()) note_matrix();
    Variable& variable = layers_.back().variables[name];
    if (as_array(value) == nullptr || as_array(value) != as_array(variable.value))
        record(name, variable, layers_.back().scope);
    if (auto* number = std::get_if<Number>(&value)) {
        number->literal = false;
        if (!number->known) value = Unknown{};
    }
    variable = {std::move(value), position_};
}

void Evaluator::forget(const Layer& layer) {
    for (const auto& [name, variable] : layer.variables) bind(name, Unknown{});
}

void Evaluator::record(const std::string& name, const Variable& variable, int scope) {
    constexpr std::size_t most_pieces = 50'000;
    if (calls_ > 0) return;
    if (const auto* array = std::get_if<ArrayPointer>(&variable.value)) {
        // What a loop computes again and again is recorded when it has a new number.
        const auto is_written = [&](const auto& cell) {
            return cell.second.site >= 0 && cell.second.value != 0 &&
                   (loops_ == 0 || !recorded_sites_[cell.second.site]);
        };
        recorded_sites_.resize(harvest_.sites.size());
        if (harvest_.pieces.size() < most_pieces && !recorded_.contains({array->get(), scope}) &&
            std::any_of((*array)->cells.begin(), (*array)->cells.end(), is_written)) {
            recorded_.emplace(array->get(), scope);
            harvest_.pieces.push_back({name, scope, variable.position, *array});
            for (const auto& [place, cell] : (*array)->cells) {
                if (cell.site >= 0) recorded_sites_[cell.site] = true;
            }
        }
    }
    const Record* fields = as_record(variable.value);
    if (fields == nullptr || budget_.left < std::ssize(fields->items)) return;
    budget_.spend(std::ssize(fields->items));
    std::vector<Value> rows;
    for (const Value& item : fields->items) {
        if (only_list(item) != nullptr) rows.push_back(*only_list(item));
    }
    if (!rows.empty() && rows.size() == fields->items.size() && fields->keys[0].empty())
        return record(name, {list_of(rows), variable.position}, scope);
    for (int k = 0; k < length(fields->items); ++k) {
        if (is_held(fields->items[k])) continue;
        const std::string& key = fields->keys[k];
        const std::string inner =
            key.empty() ? fmt::format("{}[{}]", name, k + base_) : fmt::format("{}.{}", name, key);
        // A record within a record is likely one table of several.
        const bool is_table = as_record(fields->items[k]) != nullptr;
        if (is_table)
            harvest_.scopes.push_back(
                {scope, harvest_.scopes[scope].name, harvest_.scopes[scope].guards + key});
        record(inner, {fields->items[k], variable.position}, is_table ? length(harvest_.scopes) - 1 : scope);
    }
}

}  // namespace byparts::exact::source
