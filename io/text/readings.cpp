#include "byparts/io/text/readings.hpp"

#include <set>

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/io/coefficient_json.hpp"
#include "byparts/io/text/layouts.hpp"

namespace byparts::exact::text {
namespace {

using Visitor = std::function<void(Reading)>;

RationalVector store_row(Document& document, const Row& row, Field field, int index = -1) {
    RationalVector values;
    for (int j = 0; j < length(row); ++j) {
        values.push_back(value_of(row[j]));
        if (row[j] && !row[j]->implied)
            document.spellings[index < 0 ? Place{field, j} : Place{field, index, j}] = row[j]->spelling;
    }
    return values;
}

RationalMatrix store_rows(Document& document, const Grid& grid, Field field) {
    RationalMatrix rows;
    for (int i = 0; i < length(grid); ++i) rows.push_back(store_row(document, grid[i], field, i));
    return rows;
}

/// In a list of weights, an empty cell is no 0. Only the first may be left out, by an open rule.
Row without_gaps(const Part& part, Row row) {
    const auto gap = std::find(row.begin() + (part.base ? 1 : 0), row.end(), std::nullopt);
    if (gap == row.end()) return row;
    const auto next = std::find_if(gap, row.end(), [](const auto& cell) { return cell.has_value(); });
    throw NotData{
        next == row.end() ? part.line : (*next)->spelling.line,
        fmt::format("entry {} of {} is missing", gap - row.begin() + part.base.value_or(1), part.title())};
}

void note_reading(Document& document, const Part& part, std::string_view what, const std::string& remark) {
    std::string line = fmt::format("{} is {}", part.title(), what);
    if (part.base) line += fmt::format(", indexed from {}", *part.base);
    document.reading.push_back(remark.empty() ? line : line + ", " + remark);
}

class Interpreter {
  public:
    Interpreter(const Parts& parts, const ReadOptions& options, const Visitor& visit)
        : parts_(parts), options_(options), visit_(visit) {}

    void run() {
        Document document;
        const std::optional<Role> rows = rows_role();
        document.table.kind = rows ? kind_of(*rows) : kind_without_rows();
        read_claims(document);
        read_nodes(document);
        if (!describe(document.table.kind).has(Field::norm)) return read_rule(document);
        for (const Document& with_norm : norm_readings(document)) {
            if (rows) {
                read_operator(with_norm, *rows);
            } else {
                offer({with_norm});
            }
        }
    }

  private:
    const Part* use(Role role) {
        used_.insert(role);
        const Part* part = parts_.find(role);
        if (part != nullptr && part->word)
            throw NotData{
                part->word->spelling.line,
                fmt::format("{} in {} is not a number", excerpt(part->word->spelling.text), part->title())};
        return part;
    }

    /// --kind chooses among the parts of several kinds, and --form between D and Q.
    [[nodiscard]] bool is_set_aside(Role role, const Table& table) const {
        const auto rows = rows_in(role);
        if (rows && rows->kind == table.kind) return options_.form && rows->form != options_.form;
        const KindDescription& kind = describe(table.kind);
        const bool foreign = rows || (role == Role::interior && !kind.has(Field::interior)) ||
                             (role == Role::boundary_derivative && !kind.has(Field::boundary_derivative));
        return (options_.kind && foreign) ||
               (options_.nodes && (role == Role::nodes || role == Role::gaps)) ||
               (role == (options_.inverse_norm == true ? Role::norm : Role::inverse_norm) &&
                options_.inverse_norm);
    }

    void offer(Reading reading) {
        const Table& table = reading.document.table;
        reading.origins = parts_.settled;
        for (const auto& [role, part] : parts_.by_role) {
            const bool checked =
                used_.contains(role) ||
                ((role == Role::weights || role == Role::inverse_norm) && repeats_norm(part, table, role));
            if (checked || is_set_aside(role, table))
                reading.origins.insert(reading.origins.end(), part.origins.begin(), part.origins.end());
            if (!checked)
                reading.document.reading.push_back(
                    fmt::format("line {}: {} was not used, and so not checked", part.line, part.title()));
        }
        visit_(std::move(reading));
    }

    /// Whether a part holds the row sums of H, or for a diagonal their reciprocals.
    static bool repeats_norm(const Part& part, const Table& table, Role role) {
        const RationalVector sums = table.quadrature_weights();
        const Row weights = flattened(part.grid);
        for (int i = 0; i < length(weights); ++i) {
            const Rational sum = i < length(sums) ? sums[i] : 1;
            if (abs(role == Role::weights ? value_of(weights[i]) - sum : value_of(weights[i]) * sum - 1) >
                power(10, -12))
                return false;
        }
        return role == Role::weights || table.full_norm.empty();
    }

    static Kind kind_of(Role rows) { return rows_in(rows)->kind; }

    /// The part that gives the boundary rows. Where there are several, the options must choose.
    [[nodiscard]] std::optional<Role> rows_role() const {
        std::vector<Role> roles;
        for (const auto& [role, part] : parts_.by_role) {
            const auto rows = rows_in(role);
            if (rows && rows->field == Field::rows && options_.kind.value_or(rows->kind) == rows->kind)
                roles.insert(roles.begin(), role);
        }
        if (roles.empty()) {
            if (options_.kind && is_operator(*options_.kind))
                throw NotData{0, fmt::format("no boundary rows of kind {} were found; --role can name them",
                                             to_string(*options_.kind))};
            return std::nullopt;
        }
        if (roles.size() == 1) return roles.front();
        const Part& second = *parts_.find(roles[1]);
        const bool two_kinds = kind_of(roles.front()) != kind_of(roles.back());
        if (!two_kinds && options_.form) return roles[*options_.form == Form::derivative ? 0 : 1];
        throw NotData{
            second.line,
            fmt::format("the text has both {} and {}; choose with {}", parts_.find(roles[0])->title(),
                        parts_.find(roles.back())->title(), two_kinds ? "--kind" : "--form D or --form Q")};
    }

    [[nodiscard]] Kind kind_without_rows() const {
        const Part* weights = parts_.find(Role::weights);
        const bool square =
            weights != nullptr && !weights->is_list() && column_count(weights->grid) == length(weights->grid);
        const bool has_norm =
            parts_.find(Role::norm) != nullptr || parts_.find(Role::inverse_norm) != nullptr;
        if (weights == nullptr && !has_norm)
            throw NotData{0, "no weights or norm were found; --role can name them"};
        return has_norm || (options_.kind == Kind::norm) || (square && !options_.kind) ? Kind::norm
                                                                                       : Kind::rule;
    }

    /// "Order" means too many things in print. It is taken as a claim only beside a kind, as `emit` writes
    /// it.
    void read_claims(Document& document) const {
        Table& table = document.table;
        const auto setting = [&](Role role) -> std::optional<int> {
            const auto cell = parts_.settings.find(role);
            if (!(parts_.states_kind || parts_.settings.contains(Role::kind)) ||
                cell == parts_.settings.end() || (role == Role::order && cell->second.value == 0))
                return std::nullopt;
            return floor_of(std::clamp<Rational>(cell->second.value, -1, std::numeric_limits<int>::max()))
                .convert_to<int>();
        };
        table.order = options_.order ? options_.order : setting(Role::order);
        // Code for a table without a claim has 0 for both orders.
        if (describe(table.kind).has(Field::norm) &&
            (setting(Role::order) || setting(Role::boundary_order) != 0))
            table.boundary_order = setting(Role::boundary_order);
        if (table.kind != parts_.kind) return;
        document.statements = {setting(Role::least_nodes), setting(Role::quadrature_order)};
        if (const auto cell = parts_.settings.find(Role::error_constant); cell != parts_.settings.end())
            document.statements.error_constant = cell->second.value;
        if (const auto cell = parts_.settings.find(Role::operator_norm); cell != parts_.settings.end())
            document.statements.operator_norm = cell->second.value;
    }

    void read_nodes(Document& document) {
        if (options_.nodes) {
            document.table.nodes = *options_.nodes;
        } else if (const Part* nodes = use(Role::nodes)) {
            Row row = flattened(nodes->grid);
            // A list that starts at x_1 leaves the boundary out.
            if (describe(document.table.kind).has(Field::norm) && value_of(row.front()) > 0)
                row.insert(row.begin(), std::nullopt);
            document.table.nodes = store_row(document, row, Field::nodes);
            note_reading(document, *nodes, "the nodes", "");
        } else if (const Part* gaps = use(Role::gaps)) {
            Row row(1);
            for (const auto& gap : flattened(gaps->grid)) {
                const Rational before = value_of(row.back());
                add_to(row.emplace_back(gap), before);
                row.back()->spelling.offset = {{Field::nodes, length(row) - 2}, 1};
            }
            document.table.nodes = store_row(document, row, Field::nodes);
            note_reading(document, *gaps, "the gaps between the first nodes", "");
        }
    }

    void read_rule(const Document& start) {
        const Part& part = *use(Role::weights);
        const auto offer_rule = [&](const Row& row, const std::string& remark,
                                    const std::optional<Row>& nodes = std::nullopt) {
            Document document = start;
            document.table.weights = store_row(document, row, Field::weights);
            if (nodes) document.table.nodes = store_row(document, *nodes, Field::nodes);
            note_reading(document, part, "the weights", remark);
            offer({std::move(document)});
        };
        const bool even = start.table.nodes.empty();
        Row row = without_gaps(part, flattened(part.grid));
        std::string scaled = divide_by_denominator(row);
        offer_rule(row, part.is_list() ? scaled : "its lines as one list");
        if (even && column_count(part.grid) == 2 && length(part.grid) > 1) {
            const Grid columns = transposed(part.grid);
            offer_rule(columns[1], "after a column of nodes", columns[0]);
        }
        Row corrected = row;
        for (auto& cell : corrected) add_to(cell, 1);
        offer_rule(corrected, "as corrections to weights of 1");
        add_to(corrected.front(), fraction(-1, 2));
        offer_rule(corrected, "as corrections to the trapezoid rule");
        if (!even) return;
        offer_rule(row, "on the midpoints 1/2, 3/2, ...", Row{Cell{fraction(1, 2), {}, true}});
        row.insert(row.begin(), std::nullopt);
        offer_rule(row, "of an open rule, whose weight at the end point is 0");
    }

    /// Integers over one denominator, which is named or comes last.
    std::string divide_by_denominator(Row& row) const {
        if (row.size() < 2 || !std::all_of(row.begin(), row.end(),
                                           [](const auto& cell) { return denominator(value_of(cell)) == 1; }))
            return "";
        const auto named = parts_.settings.find(Role::denominator);
        const Rational divisor = named != parts_.settings.end() ? named->second.value : value_of(row.back());
        Rational total;
        for (const auto& cell : row) total += value_of(cell);
        if (divisor <= 1 || (named == parts_.settings.end() && 2 * total != (2 * length(row) - 1) * divisor))
            return "";
        for (auto& cell : row) add_to(cell, value_of(cell) / divisor - value_of(cell));
        return "over the denominator " + to_brief(divisor);
    }

    std::vector<Document> norm_readings(const Document& start) {
        Role role = Role::norm;
        for (const Role other : {Role::inverse_norm, Role::weights}) {
            if (parts_.find(role) == nullptr ||
                (other == Role::inverse_norm && options_.inverse_norm == true &&
                 parts_.find(other) != nullptr))
                role = other;
        }
        const Part* part = use(role);
        if (part == nullptr)
            throw NotData{0, "the boundary rows were found, but no norm; --role can name it"};
        const Layout layout = norm_layout(*part);
        std::vector<Document> documents;
        for (const bool inverse : {false, true}) {
            if (inverse != options_.inverse_norm.value_or(inverse || role == Role::inverse_norm)) continue;
            Document document = start;
            Table& table = document.table;
            if (layout.grid.size() == 1)
                table.diagonal_norm =
                    store_row(document, without_gaps(*part, layout.grid.front()), Field::norm);
            if (layout.grid.size() > 1) table.full_norm = store_rows(document, layout.grid, Field::norm);
            if (inverse && !invert_norm(table)) continue;
            document.inverse_norm = inverse;
            note_reading(document, *part, inverse ? "the inverse of the norm" : "the norm", layout.remark);
            documents.push_back(std::move(document));
        }
        if (documents.empty())
            throw NotData{
                part->line,
                fmt::format("{} is singular or too large, so it is not read as the inverse of a norm",
                            part->title())};
        return documents;
    }

    static bool invert_norm(Table& table) {
        constexpr int largest_inverted = 24;
        for (Rational& weight : table.diagonal_norm) {
            if (weight == 0) return false;
            weight = 1 / weight;
        }
        const auto inverted =
            length(table.full_norm) <= largest_inverted ? inverse(table.full_norm) : std::nullopt;
        if (inverted) table.full_norm = *inverted;
        return inverted.has_value();
    }

    void read_operator(const Document& start, Role role) {
        const Part& part = *use(role);
        const KindDescription& kind = describe(start.table.kind);
        const Form named_form = rows_in(role)->form;
        const Field partner = kind.find(Field::rows)->partner;
        const Part* minus =
            kind.mirrors_itself() ? nullptr : use(role_for({start.table.kind, partner, named_form}));
        const int width = start.table.norm_size();
        if (width > limits::operator_rows)
            throw NotData{part.line, fmt::format("the norm is past the limit of {} boundary rows",
                                                 limits::operator_rows)};
        const int parity = kind.mirrors_itself() ? kind.parity() : 0;
        const std::vector<Layout> minus_layouts =
            minus != nullptr ? row_layouts(*minus, width, 0) : std::vector<Layout>{};
        for (const Layout& layout : row_layouts(part, width, parity)) {
            if (layout.transposed != options_.transposed.value_or(layout.transposed) ||
                (layout.interior && parts_.find(Role::interior) != nullptr))
                continue;
            const auto same =
                std::find_if(minus_layouts.begin(), minus_layouts.end(),
                             [&](const Layout& other) { return other.remark == layout.remark; });
            if (minus != nullptr && same == minus_layouts.end()) continue;
            for (const Form form : {Form::product, Form::derivative}) {
                // The letter Q may mean D, but other names mean what they say.
                const Form usual = named_form == Form::product && kind.derivative == 1 ? form : named_form;
                if (form != (kind.stiffness.empty() ? options_.form.value_or(usual) : usual)) continue;
                bool is_fallback = false;
                for (Document& document : interior_readings(start, layout)) {
                    document.table.form = form;
                    store_operator(document, part, layout, Field::rows);
                    if (minus != nullptr) store_operator(document, *minus, *same, partner);
                    offer({std::move(document), layout.transposed,
                           std::exchange(is_fallback, start.table.order.has_value())});
                }
            }
        }
    }

    /// The stencil that is given, or the central one of each order that could fit, from the claimed one on.
    std::vector<Document> interior_readings(const Document& start, const Layout& rows) {
        constexpr int highest_guessed_order = 24;
        const Kind kind = start.table.kind;
        std::vector<Document> documents;
        if (const Part* part = use(Role::interior); part != nullptr || rows.interior) {
            const Layout layout =
                interior_layout(part != nullptr ? *part : Part{"", true, 0, {*rows.interior}, {}}, kind);
            Document& document = documents.emplace_back(start);
            document.table.interior = store_row(document, layout.grid.front(), Field::interior);
            if (part != nullptr) note_reading(document, *part, "the interior stencil", layout.remark);
            return documents;
        }
        if (!describe(kind).central)
            throw NotData{0, fmt::format("a table of kind {} needs its interior stencil; --role can name it",
                                         to_string(kind))};
        const int highest = std::max(start.table.order.value_or(0),
                                     std::min(2 * (length(rows.grid) + 1), highest_guessed_order));
        for (int order = start.table.order.value_or(2); order <= highest; order += 2)
            supply_central_stencil(documents.emplace_back(start), order);
        return documents;
    }

    void store_operator(Document& document, const Part& part, Layout layout, Field field) {
        Table& table = document.table;
        const KindDescription& kind = describe(table.kind);
        if (kind.has(Field::boundary_derivative)) read_boundary_derivative(document);
        const bool stiffness = !kind.stiffness.empty() && table.form == Form::product;
        if (table.form == Form::product) complete_product(layout, table, kind.find(field)->derived);
        array_at<RationalMatrix>(table, field) = store_rows(document, layout.grid, field);
        note_reading(document, part, stiffness ? "M, with H D2 = B S - M" : field_name(table, field),
                     layout.remark);
    }

    void read_boundary_derivative(Document& document) {
        const Part* part = use(Role::boundary_derivative);
        if (part == nullptr)
            throw NotData{
                0, "a second derivative needs the stencil of du/dx at the boundary; --role can name it"};
        Row row = flattened(part->grid);
        const bool outward = value_of(row.front()) > 0 && value_of(at(row, 1)) < 0;
        if (outward) std::for_each(row.begin(), row.end(), negate);
        document.table.boundary_derivative = store_row(document, row, Field::boundary_derivative);
        note_reading(document, *part, "the boundary derivative", outward ? "the outward one" : "");
    }

    const Parts& parts_;
    const ReadOptions& options_;
    const Visitor& visit_;
    std::set<Role> used_;
};

}  // namespace

void for_each_reading(const Parts& parts, const ReadOptions& options,
                      const std::function<void(Reading)>& visit) {
    Interpreter(parts, options, visit).run();
}

}  // namespace byparts::exact::text
