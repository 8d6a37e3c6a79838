#include "byparts/cli/audit/reports.hpp"
#include "byparts/cli/judgement.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

Json placed(Json json, const std::string& file, const audit::Location& location) {
    return json.set("file", to_json(file))
        .set("line", to_json(location.line))
        .set("column", to_json(location.column));
}

Json finding_json(const audit::FileFindings& file, const audit::TableFinding& table,
                  const VerifyOptions& options) {
    Json json = placed(Judgement(table.name, table.document, table.report, options).json(), file.path,
                       table.location);
    const std::string known = catalogue_name(table);
    Json& suspects =
        json.items[std::find(json.keys.begin(), json.keys.end(), "suspects") - json.keys.begin()];
    for (std::size_t k = 0; k < table.typos.size(); ++k) {
        const audit::Typo& typo = table.typos[k];
        const auto unless_empty = [](const std::string& text) {
            return text.empty() ? Json{} : to_json(text);
        };
        suspects.items[k]
            .set("column", typo.location.column > 0 ? to_json(typo.location.column) : Json{})
            .set("written", unless_empty(typo.written))
            .set("mended", unless_empty(typo.mended));
    }
    return json.set("name", to_json(table.name)).set("catalogue", known.empty() ? Json{} : to_json(known));
}

}  // namespace

Json audit_json(const audit::Findings& findings, const VerifyOptions& options) {
    Json tables = Json::array();
    Json unchecked = Json::array();
    Json ignored = Json::array();
    Json skipped = Json::array();
    for (const audit::FileFindings& file : findings.files) {
        for (const audit::TableFinding& table : file.tables) tables.add(finding_json(file, table, options));
        for (const auto& [remarks, list] :
             {std::pair(&file.unchecked, &unchecked), std::pair(&file.ignored, &ignored)}) {
            for (const auto& [location, name, why] : *remarks)
                list->add(placed(Json::object(), file.path, location)
                              .set("name", to_json(name))
                              .set("why", to_json(why)));
        }
        if (!file.skipped.empty())
            skipped.add(Json::object().set("file", to_json(file.path)).set("why", to_json(file.skipped)));
    }
    Json others = Json::object();
    for (const auto& [extension, count] : findings.other_files) others.set(extension, to_json(count));
    return Json::object()
        .set("tables", std::move(tables))
        .set("unchecked", std::move(unchecked))
        .set("ignored", std::move(ignored))
        .set("skipped", std::move(skipped))
        .set("files_read", to_json(findings.files_read))
        .set("other_files", std::move(others));
}

}  // namespace byparts::cli
