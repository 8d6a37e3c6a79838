#include "byparts/cli/catalogue.hpp"

#include <filesystem>

#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/emit/emit.hpp"
#include "byparts/verifier/check/tolerance.hpp"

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

Report certify(const Outcome& outcome) {
    const Table& table = outcome.table;
    if (!outcome.guide) return certify(table);
    report_progress("verifying");
    Report report = verify(Document{*outcome.guide}, {std::nullopt, false, table.digits});
    if (!report.repair || report.repair->nodes != table.nodes || report.repair->weights != table.weights)
        throw std::logic_error("the verifier could not prove the digits that the generator made");
    return report;
}

integration::Verified verified_for_use(const Document& document) {
    // Enough to round correctly in quadruple precision.
    const auto longest = longest_decimal(document);
    const int digits = std::clamp(longest ? longest->places : 0, 60, limits::proved_digits);
    integration::Verified verified{
        document.table,
        verify(document, {std::nullopt, false,
                          std::max(digits, std::min(document.table.digits, limits::proved_digits))})};
    const Report& report = verified.report;
    if (report.is_enclosed && report.repair) verified.table = *report.repair;
    verified.table.order = report.claim.order;
    if (verified.table.norm_size() > 0) verified.table.boundary_order = report.claim.boundary_order;
    return verified;
}

Usable usable_table(const std::string& argument, const ReadOptions& options, bool allow_consistent) {
    const Document document = load_table(argument, options);
    if (document.table.kind == Kind::impossibility)
        fail("{} is an impossibility, which has no coefficients", one_line(argument));
    Usable usable{verified_for_use(document)};
    const Report& report = usable.report;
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
    } else if (report.is_enclosed && report.repair) {
        if (document.table.digits == 0)
            tell(fmt::format("{} is rounded from an irrational table, whose first {} digits are used", name,
                             usable.table.digits));
    } else if (report.verdict != Verdict::exact) {
        tell(fmt::format("{} is {}, not exact, and is used as written{}", name, to_string(report.verdict),
                         report.repair ? "; `byparts verify --repair` gives an exact table" : ""));
    }
    return usable;
}

}  // namespace byparts::cli
