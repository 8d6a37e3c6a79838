#include "byparts/io/text/named_arrays.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/io/coefficient_json.hpp"
#include "byparts/io/text/layouts.hpp"

namespace byparts::exact::text {
namespace {

std::string letters_of(std::string_view name) {
    std::string letters = lower_case(name.starts_with("\\mathrm") ? name.substr(7) : name);
    std::erase_if(letters, [](char c) { return is_one_of(c, "_{}^ "); });
    if (name.ends_with("{+}") || name.ends_with("{-}"))
        letters.replace(letters.size() - 1, 1, name.ends_with("{+}") ? "plus" : "minus");
    return letters;
}

/// A decimal keeps its digits, since the tolerance depends on them.
Json number_json(const std::optional<Cell>& cell) {
    Json json = to_json(value_of(cell));
    if (cell && cell->spelling.precision) {
        const int places = cell->spelling.precision->places;
        json.text = fmt::format(
            "{}e{}", exact::to_string(round_to_places(cell->value, places) * power(10, places)), -places);
    }
    json.line = cell ? cell->spelling.line : 0;
    return json;
}

Json list_json(const Row& row) {
    Json list = Json::array();
    for (const auto& cell : row) list.add(number_json(cell));
    return list;
}

/// With `size` the rows are filled to a square.
Json matrix_json(Grid grid, int size = 0) {
    Json rows = Json::array();
    grid.resize(std::max(length(grid), size));
    for (Row& row : grid) {
        row.resize(std::max(length(row), size));
        rows.add(list_json(row));
    }
    return rows;
}

class NamedArrays {
  public:
    NamedArrays(const Sheet& sheet, const ReadOptions& options, Kind kind)
        : options_(options), kind_(describe(kind)) {
        std::string prefix;
        for (const Variable& variable : sheet.variables) {
            if (variable.name().ends_with("_quadrature_order"))
                prefix = variable.name().substr(0, variable.name().rfind("quadrature_order"));
        }
        for (const Variable& variable : sheet.variables) {
            const auto role = options.roles.find(variable.name());
            if (role != options.roles.end() && role->second == "ignore") use(variable);
            std::string_view name = role != options.roles.end() ? role->second : variable.name();
            name.remove_prefix(name.starts_with(prefix) ? prefix.size() : 0);
            if (variable.count() > 0) by_name_[letters_of(name.substr(name.rfind('.') + 1))] = &variable;
        }
    }

    [[nodiscard]] bool is_needed() const {
        return !kind_.is_plain() || std::any_of(by_name_.begin(), by_name_.end(), [](const auto& named) {
            return is_listed(named.first,
                             " singularity rightsingularity rightnorm rightweights borrowing "
                             "compatibleinterior boundaryderivativeorder ");
        });
    }

    Reading read(const std::string& file_name) {
        Json root = end_json("").set("format", to_json(2)).set("kind", to_json(std::string(kind_.name)));
        if (Json right = end_json("right"); !right.keys.empty()) root.set("right", std::move(right));
        Reading reading{document_from_json(root, file_name, options_)};
        reading.document.reading.emplace_back("the arrays go by their names in a coefficient file");
        Statements& statements = reading.document.statements;
        if (const auto least = grid_of("leastnodes")) statements.least_nodes = whole(*least);
        if (const auto order = grid_of("quadratureorder")) statements.quadrature_order = whole(*order);
        if (const auto constant = grid_of("errorconstant"))
            statements.error_constant = value_of(constant->front().front());
        if (const auto norm = grid_of("operatornorm"))
            statements.operator_norm = value_of(norm->front().front());
        reading.origins = origins_;
        return reading;
    }

  private:
    void use(const Variable& variable) {
        const std::vector<int> more = variable.origins();
        origins_.insert(origins_.end(), more.begin(), more.end());
    }

    static int whole(const Grid& grid) {
        return static_cast<int>(std::clamp(to_double(value_of(grid.front().front())), -1e6, 1e6));
    }

    /// The fractions beside the doubles take their place.
    std::optional<Grid> grid_of(const std::string& name) {
        const auto part_of = [&](const std::string& key) -> std::optional<Part> {
            const auto found = by_name_.find(key);
            if (found == by_name_.end()) return std::nullopt;
            const Variable& variable = *found->second;
            const std::optional<int> base =
                variable.likely_base() && options_.index_base ? options_.index_base : variable.likely_base();
            return Part{variable.name(),     true, variable.line(),
                        variable.grid(base), base, variable.origins()};
        };
        std::optional<Part> part = part_of(name);
        if (!part) return std::nullopt;
        if (const auto fractions = part_of(name + "exact")) overlay_fractions(*part, *fractions);
        origins_.insert(origins_.end(), part->origins.begin(), part->origins.end());
        return part->grid;
    }

    std::optional<Grid> grid_of(const std::string& end, const FieldNames& names) {
        if (names.file.empty()) return std::nullopt;
        auto grid = grid_of(end + letters_of(names.file));
        // A symbol that is another field's name belongs to that field.
        const auto is_taken = [&](const FieldDescription& other) {
            return letters_of(other.names.file) == letters_of(names.latex);
        };
        return grid || !end.empty() || names.latex.empty() ||
                       std::any_of(kind_.fields.begin(), kind_.fields.end(), is_taken)
                   ? grid
                   : symbol_grid(letters_of(names.latex));
    }

    /// A list may stand as separate numbers: s_1, s_2, ...
    std::optional<Grid> symbol_grid(const std::string& symbol) {
        if (auto whole = grid_of(symbol)) return whole;
        Row list;
        while (const auto next = grid_of(fmt::format("{}{}", symbol, list.size() + 1))) {
            const Row entries = flattened(*next);
            list.insert(list.end(), entries.begin(), entries.end());
        }
        return list.empty() ? std::nullopt : std::optional(Grid{list});
    }

    /// One square below the other, or M0, M1, ...
    Json blocks_json(const std::string& end, const std::optional<Grid>& stacked) {
        Json blocks = Json::array();
        const int size = stacked ? column_count(*stacked) : 0;
        for (int first = 0; stacked && first < length(*stacked); first += size)
            blocks.add(matrix_json(
                {stacked->begin() + first, stacked->begin() + std::min(first + size, length(*stacked))}));
        while (const auto block =
                   stacked ? std::nullopt : grid_of(fmt::format("{}m{}", end, blocks.items.size())))
            blocks.add(matrix_json(*block));
        return blocks;
    }

    static Json array_json(const Grid& grid, FieldLayout layout) {
        const int size = std::max(length(grid), column_count(grid));
        if (layout == FieldLayout::block) return matrix_json(grid, size);
        if (layout == FieldLayout::rows || layout == FieldLayout::boundary_stencils) return matrix_json(grid);
        if (layout != FieldLayout::norm || grid.size() == 1 || column_count(grid) == 1)
            return list_json(flattened(grid));
        Row diagonal;
        for (int i = 0; i < length(grid); ++i) {
            for (int j = 0; j < length(grid[i]); ++j) {
                if (i != j && grid[i][j]) return matrix_json(grid, size);
            }
            diagonal.push_back(at(grid[i], i));
        }
        return list_json(diagonal);
    }

    /// The weights beside a full norm are its row sums. If they are not, they stay unchecked.
    void take_row_sums(const std::string& end, const Grid& norm) {
        const std::size_t used = origins_.size();
        const auto weights = grid_of(end, shared_fields::weights.names);
        const Row given = weights ? flattened(*weights) : Row();
        for (int i = 0; i < std::max(length(norm), length(given)) && weights; ++i) {
            Rational total = -value_of(at(given, i));
            for (const auto& cell : at(norm, i)) total += value_of(cell);
            if (abs(total) > power(10, -14)) origins_.resize(used);
        }
    }

    Json end_json(const std::string& end) {
        Json json = Json::object();
        Json first = Json::object();
        for (const FieldDescription& field : kind_.fields) {
            const bool is_nested =
                field.field == Field::compatible_rows || field.field == Field::compatible_interior;
            for (const FieldNames& names : {field.names, field.product_names}) {
                const auto grid = grid_of(end, names);
                const std::string key(names.file.substr(is_nested ? names.file.find('_') + 1 : 0));
                if (field.layout == FieldLayout::blocks && !key.empty()) {
                    if (Json blocks = blocks_json(end, grid); !blocks.items.empty())
                        json.set(key, std::move(blocks));
                } else if (grid) {
                    (is_nested ? first : json).set(key, array_json(*grid, field.layout));
                    if (field.field == Field::norm && grid->size() > 1) take_row_sums(end, *grid);
                }
            }
        }
        for (const std::string key : {"order", "boundary_order", "boundary_order_f2c", "boundary_order_c2f",
                                      "boundary_derivative_order"}) {
            if (const auto order = grid_of(end + letters_of(key))) json.set(key, to_json(whole(*order)));
            if (const auto order = grid_of(end + "compatible" + letters_of(key)))
                first.set(key, to_json(whole(*order)));
        }
        if (const auto amount = grid_of(end + "borrowing"))
            json.set("borrowing", number_json(amount->front().front()));
        if (const auto exponent = grid_of(end + "singularity")) {
            // A double stands for the simplest fraction that rounds to it.
            const auto& cell = exponent->front().front();
            const Rational window = cell && cell->spelling.precision ? power(2, -52) * abs(cell->value) : 0;
            json.set("singularity", to_json(singularity_name(
                                        simplest_between(value_of(cell) - window, value_of(cell) + window))));
        }
        if (const auto claim = grid_of(end + "twosided")) json.set("two_sided", to_json(whole(*claim) != 0));
        if (const auto claim = grid_of(end + "contractive"))
            json.set("contractive", to_json(whole(*claim) != 0));
        if (const auto stencil =
                end.empty() || first.keys.empty() ? std::nullopt : grid_of("compatibleinterior"))
            first.set("interior", list_json(flattened(*stencil)));
        return first.keys.empty() ? json : json.set("compatible_with", std::move(first));
    }

    const ReadOptions& options_;
    const KindDescription& kind_;
    std::map<std::string, const Variable*> by_name_;
    std::vector<int> origins_;
};

}  // namespace

std::optional<Reading> read_named_arrays(const Sheet& sheet, const ReadOptions& options,
                                         std::optional<Kind> kind, const std::string& file_name) {
    if (!kind) return std::nullopt;
    NamedArrays arrays(sheet, options, *kind);
    return arrays.is_needed() ? std::optional(arrays.read(file_name)) : std::nullopt;
}

}  // namespace byparts::exact::text
