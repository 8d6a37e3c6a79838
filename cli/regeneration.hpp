// `tables regenerate`: from recipes to headers and coefficient files.
#pragma once

#include "byparts/cli/command.hpp"
#include "byparts/generator/recipe.hpp"

namespace byparts::cli {

struct Regeneration {
    std::optional<std::string> recipes;
    std::optional<std::string> folder;
    bool check = false;
    bool json = false;

    /// Nothing is written unless every recipe gives a verified table, and then only the files that differ.
    [[nodiscard]] Exit run() const;
};

/// Tells the user why a recipe gave no table.
Exit refuse_recipe(const exact::Recipe& recipe, const exact::Outcome& outcome);

}  // namespace byparts::cli
