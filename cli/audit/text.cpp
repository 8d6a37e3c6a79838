#include "byparts/cli/audit/reports.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::cli {
namespace {

/// The source line with a mark under the place. Of a long line, the part around it.
std::string quoted_line(const audit::Lines& lines, const audit::Location& location) {
    constexpr int most = 100;
    const std::string line = exact::one_line(lines.line(location.line));
    const int first = location.column + location.width > most ? std::max(location.column - most / 2, 0) : 0;
    std::string shown = first > 0 ? "..." : "";
    int column = 0;
    for (const char c : line) {
        column += (c & 0xC0) != 0x80 ? 1 : 0;
        if (column > first && column <= first + most) shown += c;
    }
    const int indent = location.column - 1 - first + (first > 0 ? 3 : 0);
    return fmt::format("{:>6} | {}{}\n       | {:{}}^{:~<{}}\n", location.line, shown,
                       column > first + most ? "..." : "", "", std::max(indent, 0), "",
                       std::clamp(location.width - 1, 0, most / 2));
}

}  // namespace

std::string audit_lines(const audit::Findings& findings, bool quiet) {
    std::string text;
    for (const audit::FileFindings& file : findings.files) {
        const audit::Lines lines(file.text);
        for (const Diagnostic& diagnostic : diagnostics_of(file)) {
            if (quiet && diagnostic.level() == "note") continue;
            const auto [line, column, width] = diagnostic.location;
            text += fmt::format("{}{}: {}: {}\n", exact::one_line(file.path),
                                line > 0 ? fmt::format(":{}:{}", line, column) : "", diagnostic.level(),
                                diagnostic.message);
            if (diagnostic.typo != nullptr ||
                (diagnostic.topic == Topic::refuted && diagnostic.table->typos.empty()))
                text += quoted_line(lines, diagnostic.location);
            if (diagnostic.table == nullptr || diagnostic.typo != nullptr || quiet) continue;
            text += fmt::format(
                "    read as: {}\n",
                exact::one_line(fmt::format("{}", fmt::join(diagnostic.table->document.reading, "; "))));
            for (const std::string& note : diagnostic.table->report.notes) {
                if (note.find(" is claimed") == std::string::npos) text += fmt::format("    {}\n", note);
            }
        }
    }
    return text + audit_summary(findings) + "\n";
}

}  // namespace byparts::cli
