#include "byparts/cli/catalogue.hpp"
#include "byparts/cli/derived.hpp"
#include "byparts/cli/figures.hpp"
#include "byparts/cli/parallel.hpp"
#include "byparts/cli/regeneration.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/file.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

struct BrowseFlags {
    std::optional<std::string> name;
    std::optional<std::string> recipes;
    Output output;

    void add_options(std::vector<Option>& options) {
        options.push_back({"--recipes", "FILE", "Your own recipe file, in place of the catalogue", &recipes});
        output.add_options(options);
    }

    [[nodiscard]] RecipeFile file() const {
        return recipes ? parse_recipes(read_file(*recipes), one_line(*recipes)) : catalogue();
    }
};

struct Listed {
    Outcome outcome;
    Report report;
    std::optional<Figures> figures;  ///< If there is a table.
};

Listed listed(const Recipe& recipe) {
    Listed entry{derive(recipe)};
    if (entry.outcome.status != Status::found) return entry;
    entry.report = certify(entry.outcome);
    entry.figures.emplace(entry.outcome.table, entry.report);
    return entry;
}

Exit list_tables(const BrowseFlags& flags) {
    constexpr const char* columns = "{:<26} {:<26} {:>5} {:>5} {:>6} {:>9} {:>9}\n";
    std::string text = fmt::format(columns, "name", "kind", "order", "width", "norm", "error", "wave");
    Json list = Json::array();
    const RecipeFile file = flags.file();
    const std::vector<Listed> entries = in_parallel(file.recipes, listed);
    for (std::size_t k = 0; k < entries.size(); ++k) {
        const Listed& entry = entries[k];
        if (!entry.figures) return refuse_recipe(file.recipes[k], entry.outcome);
        const Table& table = entry.outcome.table;
        const Report& report = entry.report;
        const Figures& figures = *entry.figures;
        const auto figure = [](std::optional<double> value) {
            return value ? fmt::format("{:.4g}", *value) : "-";
        };
        const bool rule = table.norm_size() == 0;
        text += fmt::format(
            columns, table.name, to_string(table.kind),
            rule ? std::to_string(*table.order) : fmt::format("{}/{}", *table.order, *table.boundary_order),
            table.width(), figure(figures.operator_norm), figure(figures.boundary_error),
            figure(figures.wave_error));
        Json item = Json::object();
        item.set("name", to_json(table.name))
            .set("kind", to_json(to_string(table.kind)))
            .set("order", to_json(table.order));
        item.set("boundary_order", to_json(table.boundary_order)).set("width", to_json(table.width()));
        if (!rule) item.set("norm", to_json(to_string(norm_shape(table))));
        figures.add_to(item);
        list.add(item.set("error_constant", report.is_enclosed
                                                ? to_json(to_decimal(*report.error_constant, 17))
                                                : to_json(report.error_constant))
                     .set("source", to_json(table.source)));
    }
    text +=
        "\norder: inside/at the boundary. norm: the operator norm, which bounds the time step.\n"
        "error: the boundary error. wave: the wave error. --json has more.\n";
    flags.output.write(flags.output.json() ? to_text(list) : text);
    return Exit::done;
}

}  // namespace

Command tables_command() {
    const auto browse = std::make_shared<BrowseFlags>();
    Command list{"list",
                 "List the tables, with their orders, operator norm and errors",
                 {"tables list"},
                 {},
                 [browse] { return list_tables(*browse); }};
    Command show{
        "show",
        "Print one table",
        {"tables show diag-2-4", "tables show gregory-6 --json"},
        {{"NAME", "", "A name from the list", &browse->name, true}},
        [browse] { return present(derive(find_recipe(browse->file(), *browse->name)), browse->output); }};
    browse->add_options(list.options);
    browse->add_options(show.options);

    const auto job = std::make_shared<Regeneration>();
    const Command regenerate{
        "regenerate",
        "Derive every recipe, and write the headers and coefficient files",
        {"tables regenerate --check", "tables regenerate --recipes my_recipes.json --output include"},
        {
            {"--check", "", "Write nothing; exit 1 if a file is out of date", &job->check},
            {"--recipes", "FILE", "By default the catalogue's, tables/recipes.json", &job->recipes},
            {"-o,--output", "FOLDER", "By default that of the recipe file", &job->folder},
            {"--json", "", "Report as JSON", &job->json},
        },
        [job] { return job->run(); }};
    return {"tables",
            "The catalogue of ready tables",
            {"tables list", "tables show diag-2-4", "tables regenerate --check"},
            {},
            {},
            {list, show, regenerate}};
}

}  // namespace byparts::cli
