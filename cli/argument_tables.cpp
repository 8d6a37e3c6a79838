#include "byparts/cli/argument_tables.hpp"

#include "byparts/audit/source_file.hpp"
#include "byparts/cli/catalogue.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/io/encoding.hpp"
#include "byparts/io/file.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

/// What the file leaves unchecked keeps its last table that passes from passing, and so the file.
std::vector<audit::TableFinding> as_verified(audit::FileFindings file) {
    for (audit::TableFinding& table : file.tables)
        table.name =
            file.tables.size() == 1 ? file.path : fmt::format("{}:{}", file.path, table.location.line);
    Report& last = file.tables.back().report;
    for (const auto& [location, name, why] : file.unchecked)
        last.unchecked.push_back({location.line, name, why});
    if (!file.unchecked.empty()) last.verdict = std::max(last.verdict, Verdict::consistent);
    return std::move(file.tables);
}

}  // namespace

std::vector<audit::TableFinding> judge_argument(const std::string& argument, bool is_advised,
                                                const ReadOptions& reading, const VerifyOptions& options) {
    const auto judged = [&](const Document& document) {
        return std::vector<audit::TableFinding>{{argument, {}, document, verify(document, options)}};
    };
    std::error_code ignored;
    if (is_advised || !source::language_by_name(argument) ||
        !std::filesystem::is_regular_file(argument, ignored))
        return judged(load_table(argument, reading));
    const std::string bytes = read_file(argument);
    std::vector<audit::TableFinding> alone;
    std::string refusal;
    try {
        alone = judged(parse_document(bytes, argument, reading));
        if (alone[0].report.verdict <= Verdict::rounded) return alone;
    } catch (const InputError& error) {
        refusal = error.what();
    }
    audit::FileFindings file;
    try {
        if (bytes.size() <= limits::text_bytes)
            file = audit::audit_text(argument, decode_text(bytes, argument), options);
    } catch (const InputError&) {
        // The first reader has named the same cause.
    }
    const bool is_clear = file.tables.size() == 1 && file.unchecked.empty() &&
                          (alone.empty() || alone[0].report.verdict != file.tables[0].report.verdict);
    if (file.tables.size() > 1 || is_clear) return as_verified(std::move(file));
    if (alone.empty()) throw InputError(refusal);
    return alone;
}

}  // namespace byparts::cli
