#include "byparts/io/table_file.hpp"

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

/// A rule's weights can be tried as a norm; a norm, or an operator's, as a norm or a rule.
void change_kind(Document& document, Kind kind) {
    const Table& old = document.table;
    if ((kind != Kind::rule && kind != Kind::norm) || old.kind == Kind::impossibility) {
        fail("a table of kind {} cannot be read as kind {}", to_string(old.kind), to_string(kind));
    }
    Table table;
    table.kind = kind;
    table.name = old.name;
    table.source = old.source;
    table.order = old.order;
    table.nodes = old.nodes;
    if (kind == Kind::rule) {
        table.weights = old.quadrature_weights();
    } else {
        table.boundary_order = old.boundary_order;
        table.diagonal_norm = old.kind == Kind::rule ? old.weights : old.diagonal_norm;
        table.full_norm = old.full_norm;
    }
    std::map<Place, Spelling> spellings;
    for (const auto& [place, spelling] : document.spellings) {
        if (place.field == Field::nodes) spellings[place] = spelling;
        if (place.field != Field::weights && place.field != Field::norm) continue;
        spellings[{kind == Kind::rule ? Field::weights : Field::norm, place.row,
                   kind == Kind::rule ? -1 : place.column}] =
            kind == Kind::rule && place.column >= 0 ? Spelling{"", "", 0, spelling.precision} : spelling;
    }
    document.reading.push_back(fmt::format("the {} of this {} alone, as a {}",
                                           old.kind == Kind::rule ? "weights" : "norm", to_string(old.kind),
                                           to_string(kind)));
    document.inverse_norm = document.inverse_norm && kind == Kind::norm;
    document.spellings = std::move(spellings);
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
    if (options.order && table.order && options.order != table.order) table.boundary_order.reset();
    if (options.order) table.order = options.order;
    if (options.boundary_order) table.boundary_order = options.boundary_order;
    if (options.nodes) {
        table.nodes = *options.nodes;
        std::erase_if(document.spellings, [](const auto& item) { return item.first.field == Field::nodes; });
    }
    validate(table);
    return document;
}

Document parse_document(std::string_view bytes, const std::string& file_name, const ReadOptions& options) {
    std::string encoding;
    const std::string text = decode_text(bytes, file_name, &encoding);
    if (text.find_first_not_of(" \t\n") == std::string::npos) fail("{} is empty", file_name);
    Document document = looks_like_json(text)
                            ? document_from_json(parse_json(text, file_name), file_name, options)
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
