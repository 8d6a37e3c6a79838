#include "byparts/io/table_file.hpp"

#include "byparts/core/description.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/coefficient_json.hpp"
#include "byparts/io/encoding.hpp"
#include "byparts/io/file.hpp"
#include "byparts/io/text/text_table.hpp"

namespace byparts::exact {
namespace {

/// A JSON object, rather than a C initialiser: a brace, then a quoted key and a colon, or nothing more.
bool looks_like_json(std::string_view text) {
    constexpr std::string_view blanks = " \t\n";
    const std::size_t brace = text.find_first_not_of(blanks);
    if (text[brace] != '{') return false;
    const std::size_t key = text.find_first_not_of(blanks, brace + 1);
    if (key == std::string_view::npos || text[key] == '}') return true;
    const std::size_t key_end = text[key] == '"' ? text.find('"', key + 1) : std::string_view::npos;
    if (key_end == std::string_view::npos)
        return text[key] == '"' || text.find("\"format\"") != std::string_view::npos;
    const std::size_t colon = text.find_first_not_of(blanks, key_end + 1);
    return colon == std::string_view::npos || text[colon] == ':';
}

/// A coefficient file without the comments above it, or the Markdown fence around it. Its lines keep their
/// numbers.
std::optional<std::string> unwrapped_json(std::string text) {
    bool is_above = true;
    for (std::size_t start = 0, end = 0;
         (start = text.find_first_not_of(" \t\n", end)) != std::string::npos;) {
        end = std::min(text.find('\n', start), text.size());
        const std::string_view line = std::string_view(text).substr(start, end - start);
        if (is_above && line.starts_with('{')) is_above = false;
        if (!line.starts_with("```") && !is_above) continue;
        if (!line.starts_with("```") && !line.starts_with("//") && !line.starts_with('#'))
            return std::nullopt;
        text.replace(start, end - start, end - start, ' ');
    }
    if (is_above || !looks_like_json(text) || text.find("\"format\"") == std::string::npos)
        return std::nullopt;
    return text;
}

/// A weight that is the sum of a row of H may move as far as all its entries together.
Spelling spelling_of_sum(const Document& document, int row) {
    Spelling sum{.summands = 0};
    for (int j = 0; j < length(document.table.full_norm); ++j) {
        sum.summands += document.table.full_norm[row][j] != 0 ? 1 : 0;
        for (const Place& place : {Place{Field::norm, row, j}, Place{Field::norm, j, row}}) {
            const auto written = document.spellings.find(place);
            const auto precision =
                written == document.spellings.end() ? std::nullopt : written->second.precision;
            if (precision && (!sum.precision || precision->digits > sum.precision->digits))
                sum.precision = precision;
        }
    }
    sum.summands = std::max(sum.summands, 1);
    return sum;
}

/// A rule's weights can be tried as a norm; a norm, or an operator's, as a norm or a rule.
void change_kind(Document& document, Kind kind) {
    const Table& old = document.table;
    const auto weights_field = [](Kind of) {
        return describe(of).has(Field::norm) ? Field::norm : Field::weights;
    };
    const Field from = weights_field(old.kind);
    const Field to = weights_field(kind);
    if (old.further.singularity) fail("a singular rule cannot be read as kind {}", to_string(kind));
    if (is_operator(kind) || !describe(kind).has(to) || !describe(old.kind).has(from))
        fail("a table of kind {} cannot be read as kind {}", to_string(old.kind), to_string(kind));
    Table table{{.kind = kind, .nodes = old.nodes}, old.name, old.source, old.order};
    const bool summed = to == Field::weights && !old.full_norm.empty();
    if (to == Field::norm) table.boundary_order = old.boundary_order;
    if (to == Field::norm) table.full_norm = old.full_norm;
    if (table.full_norm.empty())
        (to == Field::norm ? table.diagonal_norm : table.weights) = old.quadrature_weights();

    std::map<Place, Spelling> spellings;
    for (const auto& [place, spelling] : document.spellings) {
        if (place.field == Field::nodes) spellings[place] = spelling;
        if (place.field == from && !summed) spellings[{to, place.row, place.column}] = spelling;
    }
    for (int i = 0; summed && i < length(table.weights); ++i)
        spellings[{to, i}] = spelling_of_sum(document, i);
    document.reading.push_back(fmt::format("the {} of this {} alone, as a {}", field_name(old, from),
                                           to_string(old.kind), to_string(kind)));
    document.inverse_norm = document.inverse_norm && !summed;
    document.spellings = std::move(spellings);
    document.statements = {};
    document.nested.clear();
    if (!old.right.empty()) {
        Document right{old.right.front(), document.right_spellings};
        change_kind(right, kind);
        table.right = {std::move(right.table)};
        document.right_spellings = std::move(right.spellings);
    }
    document.table = std::move(table);
}

}  // namespace

Document with_options(Document document, const ReadOptions& options) {
    if (options.kind && *options.kind != document.table.kind) change_kind(document, *options.kind);
    Table& table = document.table;
    const bool changes_claim = (options.order && options.order != table.order) ||
                               (options.boundary_order && options.boundary_order != table.boundary_order);
    if (changes_claim && table.certificate && table.kind != Kind::impossibility) {
        table.certificate.reset();
        document.reading.emplace_back(
            "\"narrower_impossible\" belongs to the file's own orders, and was not checked");
    }

    const auto claim = [&](Table& end) {
        if (options.order) end.order = options.order;
        if (options.boundary_order) end.boundary_order = options.boundary_order;
        if (options.boundary_order)
            std::erase_if(end.further.boundary_orders,
                          [](const auto& own) { return own.first != Field::compatible_rows; });
    };
    claim(table);
    if (options.singularity) table.further.singularity = options.singularity;
    if (options.two_sided) table.further.two_sided = true;
    std::for_each(table.right.begin(), table.right.end(), claim);
    if (options.nodes) {
        table.nodes = *options.nodes;
        std::erase_if(document.spellings, [](const auto& item) { return item.first.field == Field::nodes; });
        // The option has only their values. A node is taken for a decimal if it can be one.
        for (int v = 0; v < length(table.nodes); ++v)
            document.spellings[{Field::nodes, v}].decimal =
                denominator(table.nodes[v]) != 1 && round_to_places(table.nodes[v], 100) == table.nodes[v];
    }
    validate(table);
    return document;
}

Document parse_document(std::string_view bytes, const std::string& file_name, const ReadOptions& options) {
    std::string encoding;
    const std::string text = decode_text(bytes, file_name, &encoding);
    if (text.find_first_not_of(" \t\n") == std::string::npos) fail("{} is empty", file_name);
    if (const std::string_view heading = std::string_view(text).substr(0, text.find('\n'));
        heading.ends_with(", verified exact") || heading.ends_with(" digits proved"))
        fail("{} is output for a person; --json writes the coefficient file", file_name);
    const std::optional<std::string> json = looks_like_json(text) ? text : unwrapped_json(text);
    Document document = json ? document_from_json(parse_json(*json, file_name), file_name, options)
                             : document_from_text(text, file_name, options);
    if (!encoding.empty()) document.reading.push_back("the text is in " + encoding);
    try {
        validate(document.table);
        return with_options(std::move(document), options);
    } catch (const InputError& error) {
        fail("{}: {}", file_name, error.what());
    }
}

Document read_document(const std::string& path, const ReadOptions& options) {
    return parse_document(read_file(path), path == "-" ? "standard input" : one_line(path), options);
}

std::string coefficient_file(const Table& table) { return to_text(to_json(table)); }

}  // namespace byparts::exact
