#include "byparts/generator/recipe.hpp"

#include <set>

#include "byparts/core/characters.hpp"
#include "byparts/core/description.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/generator/emit/emit.hpp"
#include "byparts/io/coefficient_json.hpp"
#include "byparts/io/encoding.hpp"

namespace byparts::exact {
namespace {

/// Names become file names, so they hold nothing that could leave the output folder.
bool is_plain_name(std::string_view name, std::string_view marks) {
    const auto allowed = [&](char c) {
        return text::is_ascii_letter(c) || text::is_digit(c) || text::is_one_of(c, marks);
    };
    return !name.empty() && name.size() <= 40 && text::is_ascii_letter(name.front()) && name.back() != '/' &&
           std::all_of(name.begin(), name.end(), allowed);
}

class RecipeReader {
  public:
    RecipeReader(const JsonReader& reader, const Json& object) : reader_(reader), object_(object) {}

    Recipe read(const std::vector<Recipe>& earlier) {
        Recipe recipe;
        const Json& name = need("name");
        recipe.name = reader_.string(name, "\"name\"");
        if (!is_plain_name(recipe.name, "-_"))
            reader_.reject(name, "a name is a letter, then up to 39 letters, digits, - and _, unlike " +
                                     excerpt(recipe.name));
        if (const Json* source = take("source")) recipe.source = reader_.string(*source, "\"source\"");
        const Json& kind = need("kind");
        recipe.request = kind.text == "rule" ? decltype(recipe.request)(rule()) : sbp_operator(kind);
        if (const Json* with = kind.text != "rule" ? take("with") : nullptr) {
            const auto is_named = [&](const Recipe& other) {
                return other.name == reader_.string(*with, "\"with\"");
            };
            const auto shared = std::find_if(earlier.begin(), earlier.end(), is_named);
            if (shared == earlier.end() || !shared->with.empty())
                reader_.reject(*with,
                               R"("with" names an earlier recipe of this file that has no "with" itself)");
            recipe.with = {*shared};
        }
        for (std::size_t k = 0; k < object_.keys.size(); ++k) {
            if (!used_.contains(object_.keys[k]))
                reader_.reject(object_.items[k], fmt::format("a recipe of kind {} has no field {}", kind.text,
                                                             excerpt(object_.keys[k])));
        }
        return recipe;
    }

  private:
    const Json* take(const std::string& key) { return object_.find(*used_.insert(key).first); }
    const Json& need(const std::string& key) { return reader_.required(object_, *used_.insert(key).first); }

    bool flag(const std::string& key) {
        const Json* value = take(key);
        return value != nullptr && reader_.boolean(*value, key);
    }

    std::optional<int> count(const std::string& key) {
        const Json* value = take(key);
        return value != nullptr ? std::optional(reader_.integer(*value, key)) : std::nullopt;
    }

    template <class Request>
    Request shared() {
        Request request;
        request.order = reader_.integer(need("order"), "\"order\"");
        request.width = count("width");
        if (const Json* nodes = take("nodes")) request.nodes = reader_.vector(*nodes, "nodes");
        if (const Json* pins = take("pins")) {
            for (const Json& pin : reader_.list(*pins, "\"pins\""))
                request.pins.push_back(reader_.parsed(pin, "a pin", parse_pin));
        }
        if (const Json* objective = take("objective")) {
            for (const Json& name :
                 objective->type == Json::Type::array ? objective->items : std::vector{*objective}) {
                reader_.parsed(name, "an objective",
                               [&](std::string_view text) { set_objective(request, text); });
            }
        }
        return request;
    }

    RuleRequest rule() {
        auto request = shared<RuleRequest>();
        request.open = flag("open");
        request.nonnegative = flag("nonnegative");
        request.hybrid = flag("hybrid");
        request.two_sided = flag("two_sided");
        request.digits = count("digits");
        if (const Json* exponent = take("singularity"))
            request.singularity = reader_.parsed(*exponent, "\"singularity\"", parse_singularity);
        if (const Json* offset = take("offset")) {
            if (!request.nodes.empty()) reader_.reject(*offset, R"(give "offset" or "nodes", not both)");
            request.nodes = {reader_.rational(*offset, "\"offset\"")};
        }
        return request;
    }

    OperatorRequest sbp_operator(const Json& kind) {
        const auto is_named = [&](Kind known) {
            return is_operator(known) && describe(known).name == kind.text;
        };
        const std::vector<Kind> kinds = all_kinds();
        const auto named = std::find_if(kinds.begin(), kinds.end(), is_named);
        if (named == kinds.end() && kind.text != "operator")
            reader_.reject(
                kind,
                R"(the "kind" of a recipe is "rule" or "operator", or a kind of operator such as "upwind")");
        auto request = shared<OperatorRequest>();
        if (named != kinds.end()) request.kind = *named;
        if (const Json* grid = take("dual_grid"))
            reader_.parsed(*grid, "\"dual_grid\"",
                           [&](std::string_view text) { set_dual_grid(request, text); });
        request.boundary_order = count("boundary_order");
        request.norm_only = flag("norm_only");
        request.free_nodes = flag("free_nodes");
        if (const Json* shape = take("norm"))
            request.shape = reader_.parsed(*shape, "\"norm\"", parse_norm_shape);
        if (const Json* bound = take("max_radius"))
            request.max_radius = reader_.rational(*bound, "\"max_radius\"");
        return request;
    }

    const JsonReader& reader_;
    const Json& object_;
    std::set<std::string> used_;
};

}  // namespace

RecipeFile parse_recipes(std::string_view bytes, const std::string& file_name) {
    const Json root = parse_json(decode_text(bytes, file_name), file_name);
    const JsonReader reader(file_name);
    require_known_format(reader, root, 2);
    RecipeFile file;
    if (const Json* prefix = root.find("prefix")) {
        file.prefix = reader.string(*prefix, "\"prefix\"");
        if (!is_plain_name(file.prefix, "-_/"))
            reader.reject(*prefix, R"("prefix" must be a plain relative path, such as "solver/tables")");
    }
    std::set<std::string> identifiers;
    for (const Json& object : reader.list(reader.required(root, "recipes"), "\"recipes\"")) {
        const Recipe& recipe = file.recipes.emplace_back(RecipeReader(reader, object).read(file.recipes));
        if (!identifiers.insert(text::lower_case(identifier_for(recipe.name))).second) {
            reader.reject(object, fmt::format("{} would have the same header as an earlier recipe",
                                              excerpt(recipe.name)));
        }
    }
    return file;
}

Outcome derive(const Recipe& recipe) {
    try {
        auto whole = recipe.request;
        if (auto* request = std::get_if<OperatorRequest>(&whole);
            request != nullptr && !recipe.with.empty()) {
            const Outcome shared = derive(recipe.with.front());
            if (shared.status != Status::found)
                return {Status::undecided, {}, fmt::format("{} gives no table", recipe.with.front().name)};
            request->with = shared.table;
            request->with_name = shared.table.name;
        }
        Outcome outcome = std::visit([](const auto& request) { return derive(request); }, whole);
        outcome.table.name = recipe.name;
        if (!recipe.source.empty()) outcome.table.source = recipe.source;
        return outcome;
    } catch (const InputError& error) {
        fail("the recipe {}: {}", recipe.name, error.what());
    }
}

}  // namespace byparts::exact
