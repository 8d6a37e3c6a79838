#include "byparts/cli/catalogue.hpp"

#include <filesystem>

#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/emit/emit.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

const Recipe* recipe_named(const RecipeFile& file, const std::string& name) {
    const auto matches = [&](const Recipe& recipe) {
        return recipe.name == name || identifier_for(recipe.name) == name;
    };
    const auto found = std::find_if(file.recipes.begin(), file.recipes.end(), matches);
    return found == file.recipes.end() ? nullptr : &*found;
}

std::string similar_names(const RecipeFile& file, const std::string& name) {
    std::vector<std::string> names;
    for (const Recipe& recipe : file.recipes) {
        if (recipe.name.substr(0, 4) == name.substr(0, 4)) names.push_back(recipe.name);
    }
    return names.empty() ? "`byparts tables list` shows the names"
                         : fmt::format("there are {}", fmt::join(names, ", "));
}

}  // namespace

const RecipeFile& catalogue() {
    static const RecipeFile file = parse_recipes(
#include "recipes.inc"
        , "the catalogue");
    return file;
}

const Recipe& find_recipe(const RecipeFile& file, const std::string& name) {
    const Recipe* recipe = recipe_named(file, name);
    if (recipe == nullptr) fail("no table is called {}; {}", excerpt(name), similar_names(file, name));
    return *recipe;
}

Document load_table(const std::string& argument, const ReadOptions& options) {
    std::error_code ignored;
    const auto status = std::filesystem::status(argument, ignored);
    const bool is_file = std::filesystem::exists(status) && !std::filesystem::is_directory(status);
    if (argument == "-" || is_file || argument.find_first_of("/.") != std::string::npos)
        return read_document(argument, options);
    const Recipe* recipe = recipe_named(catalogue(), argument);
    if (recipe == nullptr)
        fail("{} is neither a file nor in the catalogue; {}", excerpt(argument),
             similar_names(catalogue(), argument));
    return with_options({derive(*recipe).table}, options);
}

Report certify(const Table& generated) {
    report_progress("verifying");
    Report report = verify(generated);
    if (report.verdict != Verdict::exact) {
        throw std::logic_error("the verifier rejected what the generator made: " +
                               (report.failures.empty() ? "undecided" : to_string(report.failures.front())));
    }
    return report;
}

Usable usable_table(const std::string& argument, const ReadOptions& options, bool allow_consistent) {
    const Document document = load_table(argument, options);
    if (document.table.kind == Kind::impossibility)
        fail("{} is an impossibility, which has no coefficients", one_line(argument));
    Usable usable{{document.table, verify(document, {std::nullopt, false})}};
    const Report& report = usable.report;
    usable.table.order = report.claim.order;
    if (usable.table.norm_size() > 0) usable.table.boundary_order = report.claim.boundary_order;
    const std::string name = one_line(argument);
    for (const std::string& line : document.reading) tell(fmt::format("{}: {}", name, line));
    for (const Unchecked& item : report.unchecked)
        tell(fmt::format("{}: not checked: {}", name, to_string(item)));
    if (report.verdict == Verdict::refuted) {
        tell(fmt::format("{} is refuted, so it is not used ({}); `byparts verify` says more", name,
                         to_string(report.failures.front())));
        usable.refusal = Exit::no;
    } else if (report.verdict == Verdict::consistent && !allow_consistent) {
        tell(
            fmt::format("{} is only consistent: it is neither certified nor refuted; --allow-consistent uses "
                        "it all the same",
                        name));
        usable.refusal = Exit::undecided;
    } else if (report.verdict != Verdict::exact) {
        tell(fmt::format("{} is {}, not exact, and is used as written{}", name, to_string(report.verdict),
                         report.repair ? "; `byparts verify --repair` gives an exact table" : ""));
    }
    return usable;
}

}  // namespace byparts::cli
