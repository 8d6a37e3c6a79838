#include "byparts/audit/patch.hpp"
#include "byparts/audit/tree.hpp"
#include "byparts/cli/arguments.hpp"
#include "byparts/cli/audit/reports.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/file.hpp"
#include "byparts/io/source/language.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

struct AuditFlags {
    std::vector<std::string> paths;
    std::optional<std::string> sarif;
    std::optional<std::string> html;
    std::optional<std::string> patch;
    bool quiet = false;
    ToleranceFlags tolerance;
    Output output;
};

/// `audit --patch src/a.f90 src` is a likely slip, and must not cost the user a file.
void check_targets(const AuditFlags& flags) {
    std::vector<std::filesystem::path> targets;
    for (const std::optional<std::string>& target :
         {flags.sarif, flags.html, flags.patch, flags.output.path()}) {
        if (!target) continue;
        std::error_code error;
        const auto is_it = [&](const std::string& path) {
            return std::filesystem::equivalent(path, *target, error);
        };
        if (source::language_by_name(*target) || std::any_of(flags.paths.begin(), flags.paths.end(), is_it))
            fail("{} is source code by its name, or is to be audited; audit never writes to such a file",
                 one_line(*target));
        targets.push_back(*target == "-" ? std::filesystem::path("-")
                                         : std::filesystem::weakly_canonical(*target, error));
        if (std::count(targets.begin(), targets.end(), targets.back()) > 1)
            fail("two reports would both be written to {}", one_line(*target));
    }
}

Exit run_audit(const AuditFlags& flags) {
    check_targets(flags);
    const VerifyOptions options = flags.tolerance.parsed();
    const audit::Findings findings = audit::audit_paths(flags.paths, options);
    std::vector<OutputFile> files;
    if (flags.sarif) files.push_back({*flags.sarif, to_text(audit_sarif(findings))});
    if (flags.html) files.push_back({*flags.html, audit_html(findings)});
    const audit::Patch patch = flags.patch ? audit::patch_for(findings, options) : audit::Patch();
    if (flags.patch) files.push_back({*flags.patch, patch.diff});
    // A report that takes standard output leaves only the summary, on standard error.
    const auto piped =
        std::find_if(files.begin(), files.end(), [](const OutputFile& file) { return file.path == "-"; });
    const bool is_piped = piped != files.end();
    std::string printed = is_piped ? piped->content : "";
    if (is_piped) files.erase(piped);
    if (flags.output.to_file() || !is_piped) {
        std::string report =
            flags.output.json() ? to_text(audit_json(findings, options)) : audit_lines(findings, flags.quiet);
        if (flags.output.to_file()) files.push_back({*flags.output.path(), report});
        if (!flags.output.to_file()) printed = std::move(report);
    }
    write_files(files);
    is_piped || flags.output.json() ? print(printed) : print_report(printed);
    offer_report([&] { return audit_lines(findings, flags.quiet); });
    if (is_piped || flags.output.to_file()) tell(audit_summary(findings));
    if (flags.patch)
        tell(fmt::format("the patch mends {} number{}", patch.mended, patch.mended == 1 ? "" : "s"));
    for (const std::string& left : patch.left) tell("not in the patch: " + left);
    return audit_exit(findings);
}

}  // namespace

Command audit_command() {
    const auto flags = std::make_shared<AuditFlags>();
    Command command{
        "audit",
        "Find every table in source code, and judge it",
        {"audit src", "audit src --quiet --sarif byparts.sarif",
         "audit operators.f90 --patch typos.diff --html report.html"},
        {
            {"PATH", "", "Files or folders of Fortran, C, C++, MATLAB, Julia, Python, Rust, TOML or LaTeX",
             &flags->paths, true},
            {"--sarif", "OUT", "Write the findings for code scanning", &flags->sarif},
            {"--html", "OUT", "Write a page that shows each table", &flags->html},
            {"--patch", "OUT", "Write a unified diff that mends the sure typos", &flags->patch},
            {"-q,--quiet", "", "Only errors, warnings and the summary", &flags->quiet},
        },
        [flags] { return run_audit(*flags); }};
    flags->tolerance.add_options(command.options);
    flags->output.add_options(command.options);
    return command;
}

}  // namespace byparts::cli
