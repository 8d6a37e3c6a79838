// The findings of an audit, for a person and for other programs.
#pragma once

#include "byparts/audit/findings.hpp"
#include "byparts/cli/command.hpp"
#include "byparts/io/json.hpp"

namespace byparts::cli {

/// One line of a compiler's kind.
struct Diagnostic {
    enum class Topic { passed, undecided, refuted, typo, unchecked, ignored, skipped };

    Topic topic = Topic::passed;
    audit::Location location;
    std::string message;
    const audit::TableFinding* table = nullptr;
    const audit::Typo* typo = nullptr;

    /// error, warning or note.
    [[nodiscard]] std::string_view level() const;
};
using Topic = Diagnostic::Topic;

/// In the order of the file, but with a table's typos after it.
std::vector<Diagnostic> diagnostics_of(const audit::FileFindings& file);

/// The catalogue entry that has the same numbers. Empty if there is none.
std::string catalogue_name(const audit::TableFinding& table);

std::string audit_summary(const audit::Findings& findings);
Exit audit_exit(const audit::Findings& findings);

/// `quiet` leaves out the notes.
std::string audit_lines(const audit::Findings& findings, bool quiet);
exact::Json audit_json(const audit::Findings& findings, const exact::VerifyOptions& options);
exact::Json audit_sarif(const audit::Findings& findings);
std::string audit_html(const audit::Findings& findings);

}  // namespace byparts::cli
