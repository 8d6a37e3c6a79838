#include "byparts/audit/source_file.hpp"

#include "byparts/audit/accounting.hpp"
#include "byparts/audit/respelling.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::audit {
namespace {

using exact::Verdict;

bool passes(const exact::Report& report) {
    return report.verdict == Verdict::exact || report.verdict == Verdict::rounded;
}

/// A doubtful reading is borne out if one written number, or two with plain slips, make the table whole.
/// If half of what is written must change, and not by slips, any reading was wrong.
bool is_sure(const TableFinding& refuted, Certainty certainty, const Proposal& proposal) {
    const std::vector<exact::Suspect>& suspects = refuted.report.suspects;
    if (refuted.report.claim.order < 2) return refuted.document.table.order.has_value();
    const auto is_placed = [](const Typo& typo) { return !typo.written.empty() && typo.location.line > 0; };
    const auto is_slip = [](const exact::Suspect& suspect) {
        return !suspect.slip.empty() && suspect.found != "0";
    };
    std::set<int> written;
    for (const auto& [place, origin] : proposal.origins) written.insert(origin.site);
    const bool are_slips = std::all_of(suspects.begin(), suspects.end(), is_slip);
    if (!written.empty() && !are_slips && refuted.document.table.kind != exact::Kind::rule &&
        2 * suspects.size() >= std::max<std::size_t>(written.size(), 6))
        return false;
    return certainty == Certainty::sure ||
           (std::all_of(refuted.typos.begin(), refuted.typos.end(), is_placed) &&
            (suspects.size() == 1 || (suspects.size() == 2 && are_slips)));
}

/// Where the first row, or else the first weight, is written.
int position_of(const Proposal& proposal, const std::vector<Site>& sites, const Piece& piece) {
    for (const Field field : {Field::rows, Field::minus_rows, Field::blocks, Field::weights, Field::norm}) {
        std::vector<int> positions;
        for (const auto& [place, origin] : proposal.origins) {
            if (place.field == field && place.row == 0 && (place.column != 0 || abs(origin.factor) == 1) &&
                sites[origin.site].value != 0 && (sites[origin.site].value != 1 || !piece.from_formulas))
                positions.push_back(sites[origin.site].span.begin);
        }
        // Entry (0, 0) may come from elsewhere, as B/2 does.
        if (positions.size() > 1 && std::abs(positions[0] - positions[1]) > 200)
            positions.erase(positions.begin());
        if (!positions.empty()) return *std::min_element(positions.begin(), positions.end());
    }
    return piece.position;
}

}  // namespace

void Task::run(const exact::VerifyOptions& options) {
    try {
        report = exact::verify(document, options);
        // With no claim, rows that fail on x would pass at boundary order 0.
        if (passes(*report) && report->boundary_order == 0 && !document.table.boundary_order &&
            report->order > 1 && exact::describe(document.table.kind).derivative <= 2) {
            exact::Document claimed = document;
            claimed.table.boundary_order = 1;
            report = exact::verify(claimed, options);
        }
    } catch (const exact::InputError& refusal) {
        error = refusal.what();
    }
}

std::string Task::key() const {
    std::string key = fmt::format("{} {} {}", exact::coefficient_file(document.table), document.inverse_norm,
                                  fmt::join(document.reading, ""));
    for (const auto& [place, spelling] : document.spellings) {
        const exact::Precision precision = spelling.precision.value_or(exact::Precision{});
        key += fmt::format("{} {} {} {} {} {} {} {} {};", static_cast<int>(place.field), place.row,
                           place.column, precision.digits, precision.places, spelling.summands,
                           spelling.negated, spelling.decimal, spelling.line);
    }
    for (const exact::Unchecked& item : document.unchecked) key += to_string(item);
    const auto& [least_nodes, quadrature_order, error_constant, operator_norm] = document.statements;
    return key + fmt::format("{} {} {} {}", least_nodes.value_or(-1), quadrature_order.value_or(-1),
                             exact::to_string(error_constant.value_or(0)),
                             exact::to_string(operator_norm.value_or(0)));
}

SourceFile::SourceFile(std::string path, std::string text)
    : findings_{std::move(path), std::move(text)},
      language_(exact::source::language_of(findings_.path, findings_.text)) {
    const std::string_view start = std::string_view(findings_.text).substr(0, 2'000);
    // What byparts wrote says what it is.
    const bool is_json = exact::source::extension_of(findings_.path) == ".json";
    if ((is_json || start.find("A table of kind ") != std::string_view::npos) &&
        read_as_one_table(Certainty::sure))
        return;
    if (!is_json) read_source();
    if (attempts_.empty() && !exact::source::language_by_name(findings_.path) &&
        findings_.text.size() < 200'000 && !exact::source::extension_of(findings_.path).empty())
        read_as_one_table(Certainty::if_mended);
    // Other text is full of numbers that are nobody's coefficients.
    if (attempts_.empty() && !is_json && !exact::source::language_by_name(findings_.path))
        std::erase_if(findings_.unchecked,
                      [](const Remark& remark) { return remark.why.starts_with("they could be"); });
    if (attempts_.empty() && findings_.unchecked.empty() && findings_.ignored.empty()) findings_.text = {};
}

bool SourceFile::read_as_one_table(Certainty certainty) {
    try {
        exact::Document document = exact::parse_document(findings_.text, findings_.path);
        findings_.unchecked.clear();
        attempts_.push_back(
            {0, document.table.name.empty() ? "table" : document.table.name, certainty, {document}});
        tasks.push_back(std::make_shared<Task>(Task{std::move(document)}));
        return true;
    } catch (const exact::InputError& error) {
        if (exact::source::extension_of(findings_.path) == ".json")
            findings_.unchecked.push_back({{1, 1}, "file", error.what()});
        return false;
    }
}

void SourceFile::read_source() {
    Harvest harvest = exact::source::harvest(findings_.text, language_);
    const std::vector<Instruction> instructions = read_directives(harvest, findings_.text);
    const Recognition recognition = recognise(harvest, instructions);
    const Lines lines(findings_.text);
    account(harvest, recognition, instructions, lines, findings_);
    for (int table = 0; table < length(recognition.tables); ++table) {
        for (const Draft& draft : recognition.tables[table].drafts) {
            const Piece& piece = *recognition.candidates[draft.pieces[0]].piece;
            const std::string& name = written_name(recognition, draft.pieces[0]);
            Proposal proposal = proposal_of(draft, harvest.sites);
            tasks.push_back(std::make_shared<Task>(Task{proposal.document}));
            std::vector<std::string>& reading = proposal.document.reading = describe_reading(draft);
            std::string parts =
                fmt::format("{} from {}{}", exact::is_operator(draft.kind) ? "rows" : "weights",
                            piece.from_formulas ? "the formulas for " : "", exact::excerpt(name));
            if (draft.norm_piece >= 0)
                parts += ", norm from " + exact::excerpt(written_name(recognition, draft.norm_piece));
            reading.insert(reading.begin(), parts);
            const int position = position_of(proposal, harvest.sites, piece);
            attempts_.push_back({table, name, draft.certainty, std::move(proposal), position, draft.right});
        }
    }
    if (!attempts_.empty()) sites_ = std::move(harvest.sites);
}

TableFinding SourceFile::finding_of(const Attempt& attempt, const exact::Report& report,
                                    const Lines& lines) const {
    TableFinding finding{attempt.name, lines.locate(attempt.position, attempt.position),
                         attempt.proposal.document, report};
    if (attempt.right)
        finding.document.reading.emplace_back("this is the right end, mirrored, so rows count from the last");
    if (attempt.proposal.has_roots) {
        finding.document.reading.push_back(
            fmt::format("its square roots were taken to {} places", exact::source::root_places));
        finding.report.verdict = std::max(report.verdict, Verdict::rounded);
    }
    const auto& origins = attempt.proposal.origins;
    // What was solved for from a wrong entry is wrong with it, and is mended with it.
    std::erase_if(finding.report.suspects, [&](const exact::Suspect& suspect) {
        return attempt.proposal.solved.contains(suspect.place);
    });
    for (exact::Suspect& suspect : finding.report.suspects) {
        Typo& typo = finding.typos.emplace_back(Typo{{suspect.line, suspect.line > 0 ? 1 : 0}});
        const auto origin = origins.find(suspect.place);
        if (origin == origins.end()) continue;
        const Site& site = sites_[origin->second.site];
        typo.location = lines.locate(site.span.begin, site.span.end);
        typo.written = site.span.in(findings_.text);
        suspect.line = typo.location.line;
        const Rational& factor = origin->second.factor;
        if (factor == 0) continue;
        const Rational suggested = exact::parse_rational(suspect.suggested);
        const Rational shift = exact::parse_rational(suspect.found) - site.value;
        // Q is written without B/2, and weights as corrections.
        const bool is_shifted =
            abs(factor) != 1 && denominator(2 * shift) == 1 &&
            (suspect.place.row + suspect.place.column <= 0 || suspect.place.field == Field::weights);
        typo.edits = respell(findings_.text, site,
                             abs(factor) == 1 ? suggested
                             : is_shifted     ? suggested - shift
                                              : suggested / factor,
                             language_);
        if (typo.edits.empty()) continue;
        const bool is_wrapped = typo.written.find('\n') != std::string::npos && typo.edits.size() == 1;
        const int begin = is_wrapped ? typo.edits[0].begin : std::min(site.span.begin, typo.edits[0].begin);
        const int end = is_wrapped ? typo.edits[0].end : site.span.end;
        typo.written = findings_.text.substr(begin, end - begin);
        typo.mended = edited(findings_.text, begin, end, typo.edits);
        typo.location = lines.locate(begin, end);
        suspect.line = typo.location.line;
    }
    add_compiler_traps(attempt, lines, finding);
    return finding;
}

// The numbers were read as they are meant, which is not always what a compiler makes of them.
void SourceFile::add_compiler_traps(const Attempt& attempt, const Lines& lines, TableFinding& finding) const {
    exact::Report& report = finding.report;
    std::set<int> seen;
    int single = 0;
    const bool is_compiled = exact::source::language_by_name(findings_.path).has_value();
    for (const auto& [place, origin] : attempt.proposal.origins) {
        const Site& site = sites_[origin.site];
        if (!seen.insert(origin.site).second || (!site.single && !site.truncated) || !is_compiled) continue;
        const Location location = lines.locate(site.span.begin, site.span.end);
        if (site.single && single == 0) single = location.line;
        if (!site.truncated) continue;
        const std::string cut = exact::to_string(Rational(numerator(site.value) / denominator(site.value)));
        const std::string field = exact::field_name(finding.document.table, place.field);
        report.verdict = Verdict::refuted;
        report.failures.push_back(
            {.condition = "integer division",
             .field = field,
             .row = place.row,
             .detail = fmt::format("the compiler makes {} of {}", cut, exact::to_string(site.value))});
        report.suspects.push_back({place, field, exact::place_name(finding.document.table, place),
                                   location.line, cut, exact::to_string(site.value), "integer division"});
        std::vector<Edit> edits = respell(findings_.text, site, site.value, language_);
        finding.typos.push_back(
            {location, std::string(site.span.in(findings_.text)),
             edits.empty() ? "" : edited(findings_.text, site.span.begin, site.span.end, edits), edits});
    }
    if (single > 0)
        report.notes.push_back(fmt::format(
            "line {}: every digit was read, but Fortran takes a literal without a kind as single precision",
            single));
}

FileFindings SourceFile::findings() && {
    const Lines lines(findings_.text);
    std::map<int, std::vector<TableFinding>> tables;
    std::set<int> doubted;
    for (std::size_t k = 0; k < attempts_.size(); ++k) {
        const Attempt& attempt = attempts_[k];
        const Task& task = *tasks[k];
        std::string doubt = task.error;
        if (task.report) {
            TableFinding finding = finding_of(attempt, *task.report, lines);
            for (const exact::Unchecked& item : finding.report.unchecked)
                findings_.unchecked.push_back({{std::max(item.line, 1), 1}, item.name, item.why});
            if (finding.report.verdict != Verdict::refuted ||
                is_sure(finding, attempt.certainty, attempt.proposal)) {
                tables[attempt.table].push_back(std::move(finding));
                continue;
            }
            doubt = fmt::format("it is nearest to kind {} and fails as that ({}), but it may be of another",
                                to_string(finding.document.table.kind),
                                to_string(finding.report.failures.front()));
        }
        if (doubted.insert(attempt.table).second)
            findings_.unchecked.push_back(
                {lines.locate(attempt.position, attempt.position), attempt.name, doubt});
    }
    // A table is as good as the worst of its parts. Each faulty part is shown, unless its faults have been.
    for (auto& [table, parts] : tables) {
        const auto rank = [](const TableFinding& part) {
            return std::pair(part.report.verdict, !part.typos.empty());
        };
        std::stable_sort(parts.begin(), parts.end(),
                         [&](const TableFinding& a, const TableFinding& b) { return rank(a) > rank(b); });
        TableFinding& worst = findings_.tables.emplace_back(parts[0]);
        worst.typos.clear();
        worst.report.suspects.clear();
        for (const TableFinding& part : parts) {
            for (std::size_t k = 0; k < part.typos.size() && part.report.verdict == worst.report.verdict;
                 ++k) {
                const Location& at = part.typos[k].location;
                const auto is_known = [&](const Typo& typo) {
                    return typo.location.line == at.line && typo.location.column == at.column;
                };
                if (at.width == 0 ? &part != parts.data()
                                  : std::any_of(worst.typos.begin(), worst.typos.end(), is_known))
                    continue;
                worst.typos.push_back(part.typos[k]);
                worst.report.suspects.push_back(part.report.suspects[k]);
            }
        }
    }
    const auto by_place = [](const auto& a, const auto& b) {
        return std::pair(a.location.line, a.location.column) < std::pair(b.location.line, b.location.column);
    };
    std::stable_sort(findings_.tables.begin(), findings_.tables.end(), by_place);
    std::stable_sort(findings_.unchecked.begin(), findings_.unchecked.end(), by_place);
    return std::move(findings_);
}

FileFindings audit_text(std::string path, std::string text, const exact::VerifyOptions& options) {
    SourceFile file(std::move(path), std::move(text));
    for (const std::shared_ptr<Task>& task : file.tasks) task->run(options);
    return std::move(file).findings();
}

}  // namespace byparts::audit
