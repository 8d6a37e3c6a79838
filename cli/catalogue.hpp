// Where tables come from, and the verification that each passes before it is used.
#pragma once

#include "byparts/cli/command.hpp"
#include "byparts/generator/recipe.hpp"
#include "byparts/integration/schemes.hpp"
#include "byparts/verifier/verify.hpp"

namespace byparts::cli {

/// The recipes that the command carries.
const exact::RecipeFile& catalogue();

/// Throws InputError, with similar names, if there is none of this name.
const exact::Recipe& find_recipe(const exact::RecipeFile& file, const std::string& name);

/// A TABLE argument: a file, "-" for standard input, or a catalogue name.
exact::Document load_table(const std::string& argument, const exact::ReadOptions& options = {});

/// The verifier's report on what the generator made. Throws std::logic_error unless that is exact.
exact::Report certify(const exact::Table& generated);

/// The same, or that every digit of an irrational table is proved.
exact::Report certify(const exact::Outcome& outcome);

/// The table as it is written; but an irrational one to more digits, from its enclosure.
integration::Verified verified_for_use(const exact::Document& document);

struct Usable : integration::Verified {
    Exit refusal = Exit::done;  ///< Otherwise the table must not be used, and the user has been told why.
};

/// Loads and verifies a table that is to be used. It must be exact or rounded, or if allowed, consistent.
Usable usable_table(const std::string& argument, const exact::ReadOptions& options, bool allow_consistent);

}  // namespace byparts::cli
