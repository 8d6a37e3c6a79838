#include "byparts/cli/arrays_text.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/stiffness.hpp"
#include "byparts/io/coefficient_json.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

constexpr std::string_view rounded_remark = ", rounded (--json has the fractions)";

std::string digits_text(const Table& table, const RationalVector& nodes, std::size_t width) {
    std::size_t column = 4;
    for (const Rational& node : nodes) column = std::max(column, entry_text(node, table.digits).size());
    const std::string between = 2 * column + 4 > width ? "\n    " : "  ";
    std::string text = fmt::format("  {:<{}}{}weight\n", "node", between.size() > 2 ? 0 : column, between);
    for (int v = 0; v < length(nodes); ++v)
        text +=
            fmt::format("  {:<{}}{}{}\n", entry_text(nodes[v], table.digits), between.size() > 2 ? 0 : column,
                        between, entry_text(v < length(table.weights) ? table.weights[v] : 1, table.digits));
    return text;
}

std::string weights_text(const Table& table, std::size_t width) {
    RationalVector weights = table.quadrature_weights();
    const RationalVector nodes = table.first_nodes(std::max(length(weights), length(table.nodes)));
    if (table.digits > 0) return digits_text(table, nodes, width);
    weights.resize(nodes.size(), 1);
    std::size_t node_column = 5;
    std::size_t longest = 0;
    for (int v = 0; v < length(nodes); ++v) {
        node_column = std::max(node_column, to_brief(nodes[v]).size());
        longest = std::max(longest, to_string(weights[v]).size());
    }
    const bool fits = node_column + longest + 29 <= width;
    const char* title = table.norm_size() == 0 ? "weight" : "H";
    std::string text =
        fmt::format("  {:>{}}  {}\n", "node", node_column,
                    fits ? fmt::format("{:<24} exactly", title) : title + std::string(rounded_remark));
    for (int v = 0; v < length(nodes); ++v) {
        const std::string decimal = to_decimal(weights[v], 17);
        text += fmt::format("  {:>{}}  {}\n", to_brief(nodes[v]), node_column,
                            fits ? fmt::format("{:<24} {}", decimal, to_string(weights[v])) : decimal);
    }
    return text;
}

/// Columns that do not fit side by side go on below.
std::string rows_text(const std::string& title, const RationalMatrix& rows, std::size_t width) {
    constexpr std::size_t longest_fraction = 32;
    constexpr std::size_t margin = 8;
    const auto is_short = [](const RationalVector& row) {
        return std::all_of(row.begin(), row.end(), [](const Rational& x) {
            return size_in_bits(x) < 128 && to_string(x).size() <= longest_fraction;
        });
    };
    const bool as_fractions = std::all_of(rows.begin(), rows.end(), is_short);
    const auto cell = [&](int i, int j) {
        return j >= length(rows[i]) ? "" : as_fractions ? to_string(rows[i][j]) : to_decimal(rows[i][j], 17);
    };
    std::vector<std::size_t> sizes(column_count(rows));
    for (int i = 0; i < length(rows); ++i) {
        for (int j = 0; j < length(rows[i]); ++j) sizes[j] = std::max(sizes[j], cell(i, j).size() + 2);
    }
    std::string text = fmt::format("  {}{}\n", title, as_fractions ? "" : rounded_remark);
    for (int first = 0, end = 0; first < length(sizes); first = end) {
        for (std::size_t used = margin; end < length(sizes) && (end == first || used + sizes[end] <= width);
             ++end)
            used += sizes[end];
        if (end - first < length(sizes))
            text += fmt::format("{}    columns {} to {}\n", first > 0 ? "\n" : "", first, end - 1);
        for (int i = 0; i < length(rows); ++i) {
            if (length(rows[i]) <= first && first > 0) continue;
            text += rows.size() > 1 ? fmt::format("  {:>5}:", i) : "";
            for (int j = first; j < std::min(end, length(rows[i])); ++j)
                text += fmt::format("{:>{}}", cell(i, j), sizes[j]);
            text += '\n';
        }
    }
    return text;
}

}  // namespace

std::string arrays_text(const Table& table, std::size_t width) {
    std::string text =
        table.full_norm.empty() ? weights_text(table, width) : rows_text("H", table.full_norm, width);
    if (!table.full_norm.empty() && !table.nodes.empty())
        text += "\n" + rows_text("nodes", {table.nodes}, width);
    for (const bool stencils : {false, true}) {
        for (const FieldDescription& field : describe(table.kind).fields) {
            const auto rows = rows_of(table, field.field);
            const bool is_stencil =
                field.layout == FieldLayout::stencil || field.layout == FieldLayout::block;
            if (rows.empty() || is_stencil != stencils || field.field <= Field::norm) continue;
            const std::string name = field_name(table, field.field);
            const std::string title = name == "Q"          ? "Q = H D"
                                      : name == "interior" ? "interior stencil"
                                                           : name;
            if (field.layout != FieldLayout::blocks)
                text += "\n" + rows_text(title, {rows.begin(), rows.end()}, width);
            for (int k = 0; k < length(rows) && field.layout == FieldLayout::blocks; ++k)
                text += "\n" + rows_text(fmt::format("{}[{}]", name, k), unpacked_block(rows[k]), width);
        }
    }
    for (const Table& right : table.right)
        text += "\n  The right end, as a left end:\n" + arrays_text(right, width);
    return text;
}

}  // namespace byparts::cli
