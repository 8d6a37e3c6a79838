// One page that needs nothing else, and runs no script.
#include "byparts/cli/audit/reports.hpp"
#include "byparts/core/description.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>byparts audit</title><style>
:root { color-scheme: light dark; --error: #b3261e; --warning: #8a5a00; --note: #1b6e3c; --mark: #ffd9d4; --rule: #8884; }
@media (prefers-color-scheme: dark) { :root { --error: #ff8a80; --warning: #ffcc66; --note: #7fd8a0; --mark: #6b1f18; } }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 75rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h2 { font: 600 1rem ui-monospace, monospace; margin-top: 2rem; }
.item { border-left: 4px solid var(--level); padding: .2rem .8rem; margin: .5rem 0; }
.error { --level: var(--error); } .warning { --level: var(--warning); } .note { --level: var(--note); }
b { color: var(--level); } summary { cursor: pointer; } p, ul { margin: .4rem 0; }
.wide { overflow-x: auto; } pre { margin: .3rem 0; white-space: pre-wrap; }
table { border-collapse: collapse; font: 13px ui-monospace, monospace; margin: .5rem 0; }
caption { text-align: left; font-weight: 600; white-space: nowrap; }
td { border: 1px solid var(--rule); padding: .15rem .5rem; text-align: right; white-space: nowrap; }
mark, td.suspect { background: var(--mark); color: inherit; } ins { display: block; text-decoration: none; font-weight: 600; }
</style></head><body><h1>byparts audit</h1>
)";

std::string html_text(std::string_view text) {
    std::string escaped;
    for (const char c : one_line(text))
        escaped += c == '&'   ? "&amp;"
                   : c == '<' ? "&lt;"
                   : c == '>' ? "&gt;"
                   : c == '"' ? "&quot;"
                              : std::string{c};
    return escaped;
}

std::string cell_text(const Rational& value) {
    return size_in_bits(value) < 72 && (denominator(value) < 10'000 || round_to_places(value, 30) != value)
               ? to_string(value)
               : to_decimal(value, 12);
}

std::string field_html(const audit::TableFinding& finding, Field field) {
    const Table& table = finding.document.table;
    const auto rows = rows_of(table, field);
    if (rows.empty()) return "";
    const bool is_list = array_of<RationalVector>(table, field) == rows.data();
    std::string html = fmt::format("<div class=\"wide\"><table><caption>{}</caption>\n",
                                   html_text(field_name(table, field)));
    for (int i = 0; i < length(rows); ++i) {
        html += "<tr>";
        for (int j = 0; j < length(rows[i]); ++j) {
            const Place place = is_list ? Place{field, j} : Place{field, i, j};
            const auto& suspects = finding.report.suspects;
            const bool is_suspect =
                finding.report.repair && value_at(*finding.report.repair, place) != rows[i][j] &&
                std::any_of(suspects.begin(), suspects.end(),
                            [&](const Suspect& suspect) { return suspect.place == place; });
            const Rational mended = is_suspect ? value_at(*finding.report.repair, place) : 0;
            const bool is_decimal = finding.report.tolerance != 0 && size_in_bits(mended) > 32;
            html += is_suspect ? fmt::format("<td class=\"suspect\"><del>{}</del><ins>{}</ins></td>",
                                             cell_text(rows[i][j]),
                                             is_decimal ? to_decimal(mended, 12) : cell_text(mended))
                               : fmt::format("<td>{}</td>", cell_text(rows[i][j]));
        }
        html += "</tr>\n";
    }
    return html + "</table></div>\n";
}

std::string table_html(const audit::TableFinding& table) {
    constexpr std::size_t most_failures = 12;
    std::vector<std::string> lines = table.document.reading;
    for (const Failure& failure :
         std::span(table.report.failures).first(std::min(most_failures, table.report.failures.size())))
        lines.push_back("fails " + to_string(failure));
    lines.insert(lines.end(), table.report.notes.begin(), table.report.notes.end());
    std::string html = "<ul>";
    for (const std::string& line : lines) html += "<li>" + html_text(line) + "</li>";
    html += "</ul>\n";
    for (const FieldDescription& field : describe(table.document.table.kind).fields)
        html += field_html(table, field.field);
    return html;
}

/// The source around a place, with the place marked.
std::string source_html(const audit::Lines& lines, const audit::Location& location) {
    constexpr int margin = 80;
    std::array<std::string, 3> parts;
    int column = 0;
    for (const char c : lines.line(location.line)) {
        column += (c & 0xC0) != 0x80 ? 1 : 0;
        if (column + margin >= location.column && column < location.column + location.width + margin)
            parts.at(column < location.column ? 0 : column < location.column + location.width ? 1 : 2) += c;
    }
    return fmt::format("<pre>{}<mark>{}</mark>{}</pre>", html_text(parts[0]), html_text(parts[1]),
                       html_text(parts[2]));
}

}  // namespace

std::string audit_html(const audit::Findings& findings) {
    std::string index;
    std::string body;
    for (int k = 0; k < length(findings.files); ++k) {
        const audit::FileFindings& file = findings.files[k];
        const audit::Lines lines(file.text);
        body += fmt::format("<h2 id=\"f{}\">{}</h2>\n", k, html_text(file.path));
        for (const Diagnostic& diagnostic : diagnostics_of(file)) {
            const std::string place =
                diagnostic.location.line > 0 ? fmt::format("line {}", diagnostic.location.line) : "file";
            const std::string title = fmt::format("<b>{}</b> {}", place, html_text(diagnostic.message));
            if (diagnostic.topic == Diagnostic::Topic::refuted)
                index +=
                    fmt::format("<li><a href=\"#f{}\">{}</a>, {}</li>\n", k, html_text(file.path), place);
            if (diagnostic.table != nullptr && diagnostic.typo == nullptr) {
                body += fmt::format("<details class=\"item {}\"{}><summary>{}</summary>\n{}</details>\n",
                                    diagnostic.level(), diagnostic.level() == "note" ? "" : " open", title,
                                    table_html(*diagnostic.table));
            } else {
                body +=
                    fmt::format("<div class=\"item {}\">{}{}</div>\n", diagnostic.level(), title,
                                diagnostic.location.width > 0 ? source_html(lines, diagnostic.location) : "");
            }
        }
    }
    return fmt::format("{}<p>{}.</p>\n{}{}</body></html>\n", page_head, audit_summary(findings),
                       index.empty() ? "" : "<p>Refuted:</p><ul>\n" + index + "</ul>\n", body);
}

}  // namespace byparts::cli
