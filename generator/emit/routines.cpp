#include "byparts/generator/emit/routines.hpp"

#include "byparts/core/bound.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

using Fields = TableFields<Rational>;

std::string array_name(const Fields& table, Field field) {
    return table.rows(field).empty() ? "" : std::string(table.kind().find(field)->names.file);
}

/// Names as they are, and numbers in brackets where a sign needs them.
std::string blank(int value) { return value < 0 ? fmt::format("({})", value) : std::to_string(value); }

Blanks grid_blanks(const Table& table, const Fields& fields, Side side, int least_nodes) {
    const bool dual = side == Side::dual;
    const bool halved = fields.kind().dual == DualGrid::halved;
    const Field nodes = dual && !halved ? Field::dual_nodes : Field::nodes;
    if (dual && fields.rows(Field::dual_norm).size() > 1)
        fail("--functions takes only a diagonal norm on the second grid");
    const bool has_diagonal = fields.kind().has(Field::norm) && !fields.has_full_norm();
    return {{"grid", !dual    ? ""
                     : halved ? "fine_"
                              : "dual_"},
            {"least", blank(point_count(fields, side, least_nodes))},
            {"nodes", array_name(fields, nodes)},
            {"listed", blank(length(fields.list(nodes)))},
            {"weights", dual           ? array_name(fields, Field::dual_norm)
                        : has_diagonal ? "norm"
                                       : "weights"},
            {"width", blank(length(dual ? fields.list(Field::dual_norm) : table.quadrature_weights()))}};
}

/// Entry t of the stencil stands in row i at column (step i + shift + direction t) / divisor, if that is
/// whole. On n columns there are (divisor n + excess) / step rows.
Blanks operator_blanks(const Fields& fields, const FieldDescription& field, int least_nodes) {
    const KindDescription& kind = fields.kind();
    const int half = length(fields.list(field.stencil)) / 2;
    const bool back = field.derived || (kind.dual != DualGrid::none && field.from == Side::nodes);
    const int ratio = kind.dual == DualGrid::halved ? 2 : 1;
    const int lead = kind.dual == DualGrid::none ? -half : fields.stencil_row(Field::rows, 0).first;
    const int excess = kind.dual == DualGrid::none ? 0 : point_count(fields, Side::dual, 0);
    const Field mirror = kind.mirror_of(field.field);
    const std::string name = array_name(fields, field.field);
    const int columns = std::max(column_count(fields.rows(field.field)), column_count(fields.rows(mirror)));
    return {{"name", name},
            {"variant", field.field == Field::rows
                            ? ""
                            : "_" + (field.field == Field::compatible_rows ? "compatible" : name.substr(2))},
            {"least", blank(point_count(fields, field.from, least_nodes))},
            {"left", name},
            {"leftrows", blank(length(fields.rows(field.field)))},
            {"leftcolumns", blank(column_count(fields.rows(field.field)))},
            {"right", array_name(fields, mirror)},
            {"rightrows", blank(length(fields.rows(mirror)))},
            {"rightcolumns", blank(column_count(fields.rows(mirror)))},
            {"sign", blank(field.field == Field::compatible_rows ? -1 : kind.parity())},
            {"stencil", array_name(fields, field.stencil)},
            {"taps", blank(length(fields.list(field.stencil)))},
            {"factor", blank(!back        ? 1
                             : ratio == 2 ? 2
                                          : -1)},
            {"step", blank(back ? 1 : ratio)},
            {"divisor", blank(back ? ratio : 1)},
            {"shift", blank(back ? -lead : lead)},
            {"direction", blank(back ? -1 : 1)},
            {"excess", blank(back ? excess : -excess)},
            {"halved", ratio == 2 && !back ? "yes" : ""},
            {"power", blank(field.field == Field::compatible_rows ? 1 : kind.derivative)},
            {"most", blank(std::max(columns, 2 * half + 1))},
            {"b", ""}};
}

Blanks variable_blanks(const Table& table, const Fields& fields, int least_nodes) {
    if (fields.has_full_norm())
        fail("--functions takes a variable second derivative only with a diagonal norm");
    const int size = table.blocks.empty() ? 0 : shell_size(column_count(table.blocks));
    const int half = length(fields.rows(Field::interior_block)) / 2;
    const int reach = length(table.boundary_derivative);
    return {{"name", "D2(b)"},
            {"variant", ""},
            {"least", blank(least_nodes)},
            {"blocks", blank(length(table.blocks))},
            {"size", blank(size)},
            {"half", blank(half)},
            {"reach", blank(reach)},
            {"width", blank(length(table.diagonal_norm))},
            {"step", "1"},
            {"divisor", "1"},
            {"excess", "0"},
            {"halved", ""},
            {"power", "2"},
            {"most", blank(length(table.blocks) * size + (2 * half + 1) * (2 * half + 1) + reach)},
            {"b", "b, "}};
}

std::string filled(std::string_view text, Blanks blanks, const std::string& identifier) {
    blanks["id"] = identifier;
    std::string result;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
        end = text.find('\n', start) + 1;
        std::string_view line = text.substr(start, end - start);
        if (line.starts_with('?')) {
            const std::size_t first = line[1] == '!' ? 2 : 1;
            const std::size_t blank_at = line.find(' ');
            if (blanks.at(std::string(line.substr(first, blank_at - first))).empty() != (first == 2))
                continue;
            line.remove_prefix(blank_at + 1);
        }
        for (std::size_t mark = line.find('$'); mark != std::string_view::npos; mark = line.find('$')) {
            const std::size_t close = line.find('$', mark + 1);
            result += line.substr(0, mark);
            result += blanks.at(std::string(line.substr(mark + 1, close - mark - 1)));
            line.remove_prefix(close + 1);
        }
        result += line;
    }
    return result;
}

}  // namespace

Routines routines_of(const Table& table, int least_nodes) {
    if (!table.right.empty())
        fail("--functions mirrors the left end, and this table has a right end of its own");
    if (table.further.two_sided)
        fail("--functions is for the ends of an interval, and this rule is two-sided");
    const Fields fields(table);
    Routines routines{{grid_blanks(table, fields, Side::nodes, least_nodes)}};
    if (fields.kind().dual != DualGrid::none)
        routines.grids.push_back(grid_blanks(table, fields, Side::dual, least_nodes));
    if (fields.kind().has(Field::blocks))
        routines.operators.push_back(variable_blanks(table, fields, least_nodes));
    for (const FieldDescription& field : row_fields(table))
        routines.operators.push_back(operator_blanks(fields, field, least_nodes));
    return routines;
}

std::string routines_text(const Routines& routines, const RoutineTexts& texts,
                          const std::string& identifier) {
    std::string text;
    for (const Blanks& grid : routines.grids) text += filled(texts.grid, grid, identifier);
    for (const Blanks& one : routines.operators)
        text += filled(one.at("b").empty() ? texts.constant_row : texts.variable_row, one, identifier) +
                filled(texts.use_of_row, one, identifier);
    return text;
}

}  // namespace byparts::exact
