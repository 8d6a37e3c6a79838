// SARIF 2.1.0, as code scanning services take it.
#include <filesystem>

#include "byparts/cli/audit/reports.hpp"
#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

struct SarifRule {
    Topic topic;
    const char* id;
    const char* meaning;
};

constexpr std::array<SarifRule, 4> sarif_rules{{
    {Topic::refuted, "refuted", "No table within the tolerance of these coefficients meets its conditions."},
    {Topic::typo, "typo", "This coefficient is wrong; with the value given, its table holds."},
    {Topic::undecided, "undecided", "The table could be neither certified nor refuted."},
    {Topic::unchecked, "unchecked", "These numbers look like part of a table, and were not judged."},
}};

Json sarif_text(const std::string& text) { return Json::object().set("text", to_json(text)); }

/// Brackets would start a link, and braces a placeholder.
Json sarif_message(const std::string& text) {
    std::string escaped;
    for (const char c : text)
        escaped += c == '[' || c == ']'   ? std::string{'\\', c}
                   : c == '{' || c == '}' ? std::string{c, c}
                                          : std::string{c};
    return sarif_text(escaped);
}

/// Relative to the working folder, if it lies within that.
Json artifact(const std::string& path) {
    std::error_code error;
    const std::filesystem::path absolute = std::filesystem::absolute(path, error).lexically_normal();
    const std::string relative = absolute.lexically_relative(std::filesystem::current_path(error)).string();
    const bool is_within = !relative.empty() && !relative.starts_with("../");
    std::string uri = is_within ? "" : "file://";
    for (const char c : is_within ? relative : absolute.string())
        uri += text::is_ascii_letter(c) || text::is_digit(c) || text::is_one_of(c, "/-._~")
                   ? std::string{c}
                   : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    return Json::object().set("uri", to_json(uri));
}

Json region(const audit::Location& location) {
    Json json =
        Json::object().set("startLine", to_json(location.line)).set("startColumn", to_json(location.column));
    return location.width > 0 ? json.set("endColumn", to_json(location.column + location.width)) : json;
}

Json locations(const std::string& path, const audit::Location& location) {
    Json physical = Json::object().set("artifactLocation", artifact(path));
    if (location.line > 0) physical.set("region", region(location));
    return Json::array().add(Json::object().set("physicalLocation", std::move(physical)));
}

}  // namespace

Json audit_sarif(const audit::Findings& findings) {
    Json rules = Json::array();
    for (const SarifRule& rule : sarif_rules)
        rules.add(
            Json::object().set("id", to_json(rule.id)).set("shortDescription", sarif_text(rule.meaning)));
    Json results = Json::array();
    Json notes = Json::array();
    for (const audit::FileFindings& file : findings.files) {
        for (const Diagnostic& diagnostic : diagnostics_of(file)) {
            const auto* rule =
                std::find_if(sarif_rules.begin(), sarif_rules.end(),
                             [&](const SarifRule& one) { return one.topic == diagnostic.topic; });
            Json result = Json::object();
            if (rule != sarif_rules.end()) result.set("ruleId", to_json(rule->id));
            result.set("level", to_json(std::string(diagnostic.level())))
                .set("message", sarif_message(diagnostic.message))
                .set("locations", locations(file.path, diagnostic.location));
            const audit::Typo* typo = diagnostic.typo;
            if (diagnostic.topic == Topic::typo && !typo->mended.empty() &&
                typo->written.find('\n') == std::string::npos) {
                const Json replacement = Json::object()
                                             .set("deletedRegion", region(typo->location))
                                             .set("insertedContent", sarif_text(typo->mended));
                const Json change = Json::object()
                                        .set("artifactLocation", artifact(file.path))
                                        .set("replacements", Json::array().add(replacement));
                result.set("fixes", Json::array().add(
                                        Json::object().set("artifactChanges", Json::array().add(change))));
            }
            (rule != sarif_rules.end() ? results : notes).add(std::move(result));
        }
    }
    const Json driver = Json::object()
                            .set("name", to_json("byparts"))
                            .set("version", to_json(BYPARTS_VERSION))
                            .set("rules", std::move(rules));
    const Json invocation = Json::object()
                                .set("executionSuccessful", to_json(true))
                                .set("toolExecutionNotifications", std::move(notes));
    Json run = Json::object()
                   .set("tool", Json::object().set("driver", driver))
                   .set("columnKind", to_json("unicodeCodePoints"));
    run.set("invocations", Json::array().add(invocation)).set("results", std::move(results));
    return Json::object()
        .set("$schema", to_json("https://json.schemastore.org/sarif-2.1.0.json"))
        .set("version", to_json("2.1.0"))
        .set("runs", Json::array().add(std::move(run)));
}

}  // namespace byparts::cli
