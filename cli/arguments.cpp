#include "byparts/cli/arguments.hpp"

#include <charconv>

#include "byparts/cli/terminal.hpp"
#include "byparts/core/description.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/file.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

std::string kinds_with_coefficients() {
    std::vector<std::string_view> names;
    for (const Kind kind : all_kinds()) {
        if (describe(kind).fields.size() > 1) names.push_back(describe(kind).name);
    }
    return fmt::format("{}", fmt::join(names, ", "));
}

/// "7", "7-12", or "7-" for the rest of the file.
std::pair<int, int> line_range(const std::string& text) {
    std::pair range{0, std::numeric_limits<int>::max()};
    const char* const end = text.data() + text.size();
    const char* next = std::from_chars(text.data(), end, range.first).ptr;
    if (next == end) range.second = range.first;
    if (next != end && *next == '-') next = std::from_chars(next + 1, end, range.second).ptr;
    if (next != end || range.first < 1 || range.second < range.first)
        fail("--ignore-lines takes lines such as 7, 7-12 or 7-, not {}", excerpt(text));
    return range;
}

}  // namespace

Rational number_argument(const std::string& text, std::string_view flag) {
    try {
        return parse_rational(text);
    } catch (const InputError& error) {
        fail("{}: {}", flag, error.what());
    }
}

RationalVector list_argument(const std::string& text, std::string_view flag) {
    RationalVector values;
    for (const std::string& item : split_at_commas({text})) values.push_back(number_argument(item, flag));
    return values;
}

Form form_argument(const std::string& text) {
    if (text != "D" && text != "Q") fail("the form is D or Q, not {}", excerpt(text));
    return text == "D" ? Form::derivative : Form::product;
}

std::vector<std::string> split_at_commas(const std::vector<std::string>& texts) {
    std::vector<std::string> items;
    for (const std::string& text : texts) {
        items.emplace_back();
        for (const char c : text) {
            if (c == ',') items.emplace_back();
            if (c != ',') items.back() += c;
        }
    }
    return items;
}

void Output::add_options(std::vector<Option>& options) {
    options.push_back({"--json", "", "Write one JSON value and nothing else", &json_});
    options.push_back(
        {"-o,--output", "FILE", "Write there, whole or not at all; a name in .json implies --json", &path_});
}

void Output::write(const std::string& text) const {
    if (to_file()) {
        write_files({{*path_, text}});
    } else {
        print(text);
    }
}

void Output::write_report(const std::string& text) const {
    json() || to_file() ? write(text) : print_report(text);
}

void ToleranceFlags::add_options(std::vector<Option>& options) {
    options.push_back({"--tolerance", "EPS",
                       "By default 1e-9; for decimals, one unit in the last place, up to 1e-4", &tolerance_});
    options.push_back({"--exact", "", "Tolerance 0", &only_exact_});
}

VerifyOptions ToleranceFlags::parsed() const {
    if (tolerance_ && only_exact_) fail("give --tolerance or --exact, not both: --exact is tolerance 0");
    VerifyOptions options;
    if (tolerance_) options.tolerance = number_argument(*tolerance_, "--tolerance");
    if (only_exact_) options.tolerance = 0;
    if (options.tolerance && *options.tolerance < 0) fail("--tolerance cannot be negative");
    return options;
}

void ReadingFlags::add_options(std::vector<Option>& options) {
    options.insert(
        options.end(),
        {
            {"--kind", "K", kinds_with_coefficients(), &kind_},
            {"--order", "Q", "The claimed order: of the rule, or of the interior stencil", &plain_.order},
            {"--boundary-order", "T", "The claimed order of the boundary rows", &plain_.boundary_order},
            {"--nodes", "X0,X1,...", "Distances of the first nodes from the boundary", &nodes_},
            {"--singularity", "log|G", "The rule is for log x or x^G at its end", &singularity_},
            {"--two-sided", "", "Its weights serve both sides of that point", &plain_.two_sided},
            {"--form", "D|Q", "Text: the rows are D, or Q = H D", &form_},
            {"--inverse-norm", "", "Text: the norm is given as its inverse", &plain_.inverse_norm},
            {"--transposed", "", "Text: indices are (column, row)", &plain_.transposed},
            {"--index-base", "0|1", "Text: the first index", &plain_.index_base},
            {"--decimal-comma", "", "Text: 0,25 is one number", &plain_.decimal_comma},
            {"--role", "NAME=ROLE", "What a name holds, as in b=norm or old=ignore", &roles_},
            {"--ignore-lines", "A-B,...", "Text: set these lines aside", &ignored_lines_},
        });
}

bool ReadingFlags::is_given() const {
    return singularity_ || plain_.two_sided || kind_ || form_ || nodes_ || !roles_.empty() ||
           !ignored_lines_.empty() || plain_.order || plain_.boundary_order || plain_.inverse_norm ||
           plain_.transposed || plain_.index_base || plain_.decimal_comma;
}

ReadOptions ReadingFlags::parsed() const {
    ReadOptions options = plain_;
    if (kind_) options.kind = parse_kind(*kind_);
    if (singularity_) options.singularity = parse_singularity(*singularity_);
    if (singularity_ && !kind_) options.kind = Kind::rule;
    if (form_) options.form = form_argument(*form_);
    if (nodes_) options.nodes = list_argument(*nodes_, "--nodes");
    if (options.index_base.value_or(0) != 0 && options.index_base != 1)
        fail("--index-base is 0 or 1, not {}", *options.index_base);
    for (const std::string& role : roles_) {
        const std::size_t equals = role.rfind('=');
        if (equals == std::string::npos) fail("--role takes NAME=ROLE, not {}", excerpt(role));
        options.roles[role.substr(0, equals)] = role.substr(equals + 1);
    }
    for (const std::string& range : split_at_commas(ignored_lines_))
        options.ignored_lines.push_back(line_range(range));
    return options;
}

}  // namespace byparts::cli
