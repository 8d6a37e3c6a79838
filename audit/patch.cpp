#include "byparts/audit/patch.hpp"

#include <set>

#include "byparts/audit/respelling.hpp"
#include "byparts/audit/source_file.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/encoding.hpp"
#include "byparts/io/file.hpp"

namespace byparts::audit {
namespace {

std::vector<Edit> edits_of(const TableFinding& table) {
    std::vector<Edit> edits;
    for (const Typo& typo : table.typos) edits.insert(edits.end(), typo.edits.begin(), typo.edits.end());
    return edits;
}

/// The same edit in the file's own bytes. Decoding changes only what is not ASCII, and the ends of lines, so
/// the ASCII characters before it tell where it is.
Edit in_bytes(const Edit& edit, const Lines& text, const Lines& bytes) {
    const int number = text.locate(edit.begin, edit.end).line;
    const auto is_ascii = [](char c) { return (c & 0x80) == 0; };
    const std::string_view before = text.line(number).substr(0, edit.begin - text.start(number));
    const std::string_view line = bytes.line(number);
    auto left = std::count_if(before.begin(), before.end(), is_ascii);
    int column = 0;
    for (; column < length(line) && (left > 0 || !is_ascii(line[column])); ++column)
        left -= is_ascii(line[column]) ? 1 : 0;
    return {bytes.start(number) + column, bytes.start(number) + column + edit.end - edit.begin, edit.text};
}

/// As `git apply` and `patch -p1` take it.
std::string header_name(std::string_view side, const std::string& path) {
    std::error_code error;
    const std::filesystem::path relative = std::filesystem::proximate(path, error);
    const std::string name = fmt::format("{}/{}", side, error ? path : relative.string());
    std::string quoted;
    for (const char c : name)
        quoted += c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ' ? fmt::format("\\{:03o}", c)
                                                                               : std::string(1, c);
    return quoted != name ? '"' + quoted + '"' : name.find(' ') != std::string::npos ? name + "\t" : name;
}

std::string unified_diff(const std::string& path, const std::string& before, const std::string& after) {
    constexpr int context = 3;
    const Lines old_lines(before);
    const Lines new_lines(after);
    const auto differs = [&](int line) { return old_lines.line(line) != new_lines.line(line); };
    const auto shown = [&](char mark, int line) {
        const bool is_unended = line == old_lines.count() && !before.ends_with('\n');
        return fmt::format("{}{}\n{}", mark, (mark == '+' ? new_lines : old_lines).line(line),
                           is_unended ? "\\ No newline at end of file\n" : "");
    };
    std::string diff = fmt::format("--- {}\n+++ {}\n", header_name("a", path), header_name("b", path));
    for (int line = 1; line <= old_lines.count(); ++line) {
        if (!differs(line)) continue;
        const int first = std::max(line - context, 1);
        for (int next = line + 1; next <= line + 2 * context; ++next) line = differs(next) ? next : line;
        const int last = std::min(line + context, old_lines.count());
        diff += fmt::format("@@ -{0},{1} +{0},{1} @@\n", first, last - first + 1);
        for (int k = first; k <= last; ++k)
            diff += differs(k) ? shown('-', k) + shown('+', k) : shown(' ', k);
    }
    return diff;
}

}  // namespace

Patch patch_for(const Findings& findings, const exact::VerifyOptions& options) {
    Patch patch;
    for (const FileFindings& file : findings.files) {
        std::vector<Edit> proposed;
        for (const TableFinding& table : file.tables) {
            for (Edit& edit : edits_of(table)) proposed.push_back(std::move(edit));
        }
        const FileFindings again =
            proposed.empty()
                ? FileFindings()
                : audit_text(file.path, edited(file.text, 0, length(file.text), proposed), options);
        const std::string bytes = proposed.empty() || file.path == "-" ? "" : exact::read_file(file.path);
        const Lines text_lines(file.text);
        const Lines byte_lines(bytes);
        const bool has_like_lines =
            byte_lines.count() == text_lines.count() && bytes.find('\0') == std::string::npos;
        std::vector<Edit> edits;
        std::set<std::pair<int, int>> numbers;
        for (const TableFinding& table : file.tables) {
            const auto is_wrong = [](const TableFinding& one) {
                return one.report.verdict == exact::Verdict::refuted;
            };
            const auto is_it = [&](const TableFinding& other) {
                return other.name == table.name && other.document.table.kind == table.document.table.kind;
            };
            const auto still_wrong = [&](const TableFinding& other) {
                return is_wrong(other) && other.location.line == table.location.line;
            };
            const std::vector<Edit> own = edits_of(table);
            const bool is_sure = !own.empty() && again.unchecked.size() <= file.unchecked.size() &&
                                 std::any_of(again.tables.begin(), again.tables.end(), is_it) &&
                                 std::none_of(again.tables.begin(), again.tables.end(), still_wrong);
            if (is_sure && has_like_lines) {
                for (const Edit& edit : own) edits.push_back(in_bytes(edit, text_lines, byte_lines));
                for (const Typo& typo : table.typos)
                    numbers.emplace(typo.location.line, typo.location.column);
            } else if (is_wrong(table)) {
                patch.left.push_back(
                    fmt::format("{}:{}: {}", exact::one_line(file.path), table.location.line,
                                is_sure ? "a diff cannot hold the encoding or the line ends of this file"
                                        : "no change of written numbers is sure to mend it"));
            }
        }
        if (edits.empty()) continue;
        const std::string mended = edited(bytes, 0, length(bytes), edits);
        if (exact::decode_text(bytes, file.path) != file.text)
            exact::fail("{} has changed since it was read", exact::one_line(file.path));
        patch.diff += unified_diff(file.path, bytes, mended);
        patch.mended += length(numbers);
    }
    return patch;
}

}  // namespace byparts::audit
