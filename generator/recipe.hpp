// Public. Named requests, from which tables are derived again whenever they are needed. See
// docs/catalogue.md.
#pragma once

#include <variant>

#include "byparts/generator/request.hpp"

namespace byparts::exact {

struct Recipe {
    std::string name;
    std::string source;  ///< A citation. Without one, the table carries its command.
    std::variant<RuleRequest, OperatorRequest> request;
    std::vector<Recipe> with;  ///< At most one: the recipe of the table whose norm it shares.
};

struct RecipeFile {
    std::string prefix = "tables";  ///< Headers go to PREFIX/NAME.hpp, and PREFIX.hpp includes them all.
    std::vector<Recipe> recipes;
};

/// Reads a file's bytes, in any encoding. Throws InputError.
RecipeFile parse_recipes(std::string_view bytes, const std::string& file_name);

Outcome derive(const Recipe& recipe);

}  // namespace byparts::exact
