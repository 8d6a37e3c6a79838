#include "byparts/io/text/parts.hpp"

#include <set>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::exact::text {
namespace {

bool is_scalar(const Variable& variable) {
    return variable.whole() && variable.whole()->type != Value::Type::list;
}

/// The two indices in "12", "110" or "1011".
std::vector<Subscript> two_indices(const Variable& variable, const std::string& digits,
                                   const std::set<int>& rows) {
    std::vector<std::vector<Subscript>> splits;
    for (std::size_t cut = 1; cut < digits.size(); ++cut) {
        const bool padded = digits.size() == 4 && cut == 2;
        if (!padded && (digits.size() == 4 || (cut > 1 && digits[0] == '0') ||
                        (cut + 1 < digits.size() && digits[cut] == '0')))
            continue;
        splits.push_back({{std::stoi(digits.substr(0, cut))}, {std::stoi(digits.substr(cut))}});
    }
    if (splits.size() > 1)
        std::erase_if(splits,
                      [&](const std::vector<Subscript>& split) { return !rows.contains(*split[0].start); });
    if (splits.size() == 1) return splits.front();
    throw NotData{
        variable.line(),
        fmt::format("the indices in the name {} can be split in more than one way; write them as (i,j)",
                    excerpt(variable.name()))};
}

/// Gathers scalars whose names end in indices into one variable.
Variable gathered(const std::string& stem, const std::vector<const Variable*>& members) {
    std::set<int> rows;
    bool short_name = false;
    for (const Variable* member : members) {
        const IndexedName name = *split_indices(member->name());
        short_name = short_name || (name.first.size() == 1 && name.second.empty());
        if (name.first.size() % 2 == 0) rows.insert(std::stoi(name.first.substr(0, name.first.size() / 2)));
    }
    Variable whole(stem, members.front()->line());
    for (const Variable* member : members) {
        const IndexedName name = *split_indices(member->name());
        std::vector<Subscript> subscripts{{std::stoi(name.first)}};
        if (!name.second.empty()) subscripts.push_back({std::stoi(name.second)});
        if (name.second.empty() && !short_name) subscripts = two_indices(*member, name.first, rows);
        whole.assign(subscripts, *member->whole(), 0, member->name());
    }
    return whole;
}

bool same_values(const Grid& a, const Grid& b) {
    const auto value = [](const Grid& grid, int i, int j) {
        return at(at(grid, i), j).value_or(Cell{}).value;
    };
    for (int i = 0; i < std::max(length(a), length(b)); ++i) {
        for (int j = 0; j < std::max(length(at(a, i)), length(at(b, i))); ++j) {
            if (value(a, i, j) != value(b, i, j)) return false;
        }
    }
    return true;
}

void append(std::vector<int>& origins, const std::vector<int>& more) {
    origins.insert(origins.end(), more.begin(), more.end());
}

Role first_derivative_role(Form form) { return role_for({Kind::first_derivative, Field::rows, form}); }

class PartFinder {
  public:
    PartFinder(const Sheet& sheet, const ReadOptions& options, std::optional<Kind> kind_in_comment)
        : sheet_(sheet), options_(options) {
        const std::optional<Kind> stated = stated_kind(sheet, kind_in_comment);
        parts_.kind = stated ? stated : options.kind;
        parts_.states_kind = stated.has_value();
        for (const Statement& statement : sheet.statements) {
            seen_.insert(statement.name);
            if (stated && statement.name.ends_with("_quadrature_order"))
                prefix_ = statement.name.substr(0, statement.name.rfind("quadrature_order"));
        }
    }

    Parts run() {
        parts_.remarks = sheet_.remarks;
        std::map<std::string, std::vector<const Variable*>> families;
        for (const Variable& variable : sheet_.variables) {
            const auto indexed =
                is_scalar(variable) && variable.count() == 1 ? split_indices(variable.name()) : std::nullopt;
            const Role role = indexed ? meaning(indexed->stem).role : Role::unknown;
            if (indexed && (variable.referenced ? holds_coefficients(role) && role != Role::nodes
                                                : role == Role::unknown || holds_coefficients(role))) {
                families[indexed->stem].push_back(&variable);
            } else {
                take(variable);
            }
        }
        for (const auto& [stem, members] : families) take(gathered(stem, members));
        for (const auto& [name, role] : options_.roles) {
            if (!seen_.contains(name))
                throw NotData{0,
                              fmt::format("--role names {}, but the text has no such list", excerpt(name))};
        }
        for (auto& [role, part] : fractions_) {
            if (!parts_.by_role.try_emplace(role, part).second) overlay_fractions(parts_.by_role[role], part);
        }
        resolve_double_meanings();
        place_nameless();
        for (const Part& part : nameless_) {
            leave_out(part);
            // A list that lost to the user's choice of the weights was set aside by it.
            const Part* weights = parts_.find(Role::weights);
            if (weights != nullptr && options_.roles.contains(weights->name) && !has_rows())
                append(parts_.settled, part.origins);
        }
        note_unused_lines();
        return std::move(parts_);
    }

  private:
    [[nodiscard]] Meaning meaning(const std::string& name) const {
        const auto given = options_.roles.find(name);
        if (given != options_.roles.end()) return {parse_role(given->second)};
        return role_of(name.starts_with(prefix_) ? name.substr(prefix_.size()) : name, parts_.kind);
    }

    [[nodiscard]] bool has(Role role) const { return parts_.by_role.contains(role); }

    void leave_out(const Part& part) {
        parts_.remarks.push_back(fmt::format("line {}: {} was not used", part.line, part.title()));
    }

    void take(const Variable& variable) {
        seen_.insert(variable.name());
        const bool told = options_.roles.contains(variable.name());
        auto [role, exact] = variable.named || told ? meaning(variable.name()) : Meaning{};
        if (is_scalar(variable) && role > Role::ignore && role != Role::unknown) {
            parts_.settings[role] = variable.whole()->cell;
            parts_.settled.push_back(variable.whole()->cell.origin);
            return;
        }
        if (variable.count() == 0) return;
        Part part{variable.name(),        variable.named,     variable.line(), {},
                  variable.likely_base(), variable.origins(), variable.word};
        if (part.base && options_.index_base) part.base = options_.index_base;
        if (is_scalar(variable) && !told &&
            (variable.referenced || !is_listed(variable.name(), " H P W w weights norm ")))
            role = Role::ignore;
        if (role == Role::ignore || (variable.referenced && role == Role::unknown)) {
            if (!variable.referenced) leave_out(part);
            if (told) append(parts_.settled, part.origins);
            return;
        }
        if (role == Role::interior && part.base && variable.by_index().begin()->first < 0)
            part.base = variable.by_index().begin()->first;
        part.grid = variable.grid(part.base);
        if (!holds_coefficients(role)) {
            nameless_.push_back(std::move(part));
            return;
        }
        auto& parts = exact ? fractions_ : parts_.by_role;
        const auto [first, added] = parts.try_emplace(role, part);
        if (added) return;
        if (same_values(first->second.grid, part.grid)) return append(first->second.origins, part.origins);
        // What the user names wins, and so does what was computed from the other.
        const bool first_told = options_.roles.contains(first->second.name);
        if (!told && !first_told && !was_referenced(first->second)) throw rivals(first->second, part, role);
        if (!first_told) std::swap(first->second, part);
        if (told || first_told) append(parts_.settled, part.origins);
        leave_out(part);
    }

    [[nodiscard]] bool was_referenced(const Part& part) const {
        const Variable* variable = sheet_.find(part.name);
        return variable != nullptr && variable->referenced;
    }

    static NotData rivals(const Part& first, const Part& second, Role role) {
        return {second.line,
                fmt::format("both {} and {} could be the {}; choose with --role {}={}", first.title(),
                            second.title(), to_string(role), one_line(first.name), to_string(role))};
    }

    void move_role(Role from, Role to) {
        const Part* part = parts_.find(from);
        if (part == nullptr || has(to) || options_.roles.contains(part->name)) return;
        parts_.by_role[to] = *part;
        parts_.by_role.erase(from);
    }

    /// M is a mass or a stiffness matrix; S is a skew part or a boundary derivative.
    void resolve_double_meanings() {
        const Role derivative = first_derivative_role(Form::derivative);
        const Role stiffness = parse_role("M");
        if (!has(Role::inverse_norm)) move_role(stiffness, Role::norm);
        if (has(Role::boundary_derivative) && !parts_.find(Role::boundary_derivative)->is_list())
            move_role(Role::boundary_derivative, first_derivative_role(Form::product));
        if ((has(parse_role("D2")) || has(stiffness)) && has(derivative) &&
            parts_.find(derivative)->is_list())
            move_role(derivative, Role::boundary_derivative);
        // D and Q serve for the rows of any kind that the user names.
        for (const Form form : {Form::derivative, Form::product}) {
            if (options_.kind && is_operator(*options_.kind) &&
                (form == Form::derivative || describe(*options_.kind).stiffness.empty()))
                move_role(first_derivative_role(form), role_for({*options_.kind, Field::rows, form}));
        }
        // Alone, a list called s, alpha or x is not a stencil or the grid of anything.
        if (parts_.by_role.size() == 1 && nameless_.empty() &&
            parts_.by_role.begin()->first >= Role::boundary_derivative)
            move_role(parts_.by_role.begin()->first, Role::weights);
    }

    [[nodiscard]] bool has_rows() const {
        return std::any_of(parts_.by_role.begin(), parts_.by_role.end(),
                           [](const auto& item) { return rows_in(item.first).has_value(); });
    }

    /// The one nameless part that passes a test, if there is one.
    template <class Test>
    void place_one(Role role, Test test) {
        const auto first = std::find_if(nameless_.begin(), nameless_.end(), test);
        if (first == nameless_.end()) return;
        const auto second = std::find_if(first + 1, nameless_.end(), test);
        if (second != nameless_.end()) throw rivals(*first, *second, role);
        parts_.by_role[role] = std::move(*first);
        nameless_.erase(first);
    }

    /// Without names, the shapes decide: the norm comes before the rows, and a stencil sums to 0.
    void place_nameless() {
        const auto is_matrix = [](const Part& part) { return !part.is_list(); };
        const auto sums_to_zero = [](const Part& part) {
            Rational total;
            for (const auto& cell : part.grid.front()) total += cell.value_or(Cell{}).value;
            const Row& row = part.grid.front();
            const bool holds_offsets = row.front().value_or(Cell{}).value == -length(row) / 2 &&
                                       row.back().value_or(Cell{}).value == length(row) / 2;
            return part.is_list() && row.size() % 2 == 1 && abs(total) < fraction(1, 1000) && !holds_offsets;
        };
        if (nameless_.size() > 1 || !parts_.by_role.empty()) {
            std::erase_if(nameless_, [&](const Part& part) {
                return part.is_list() && part.grid.front().size() == 1 && (leave_out(part), true);
            });
        }
        const bool has_norm = has(Role::norm) || has(Role::inverse_norm) || has(Role::weights);
        const bool wants_rows = !options_.kind || is_operator(*options_.kind);
        if (!has_norm && !has_rows() && nameless_.size() > 1 && wants_rows &&
            std::all_of(nameless_.begin(), nameless_.begin() + 2, is_matrix)) {
            parts_.by_role[Role::norm] = std::move(nameless_.front());
            nameless_.erase(nameless_.begin());
        }
        if (!has_rows() && wants_rows && (has_norm || has(Role::norm) || nameless_.size() > 1)) {
            const Form form = options_.kind && !describe(*options_.kind).stiffness.empty() ? Form::derivative
                                                                                           : Form::product;
            place_one(
                options_.kind ? role_for({*options_.kind, Field::rows, form}) : first_derivative_role(form),
                is_matrix);
        }
        if (has_rows() && !has(Role::interior)) place_one(Role::interior, sums_to_zero);
        if (!has_norm && !has(Role::norm))
            place_one(Role::weights, [&](const Part& part) { return part.is_list() || !has_rows(); });
        if (parts_.by_role.empty())
            throw sheet_.first_failure.value_or(
                NotData{0, "no list, matrix or assignment of numbers was found"});
    }

    void note_unused_lines() {
        constexpr std::size_t most_listed = 12;
        std::vector<std::string> lines;
        int total = 0;
        for (const auto& [line, count] : sheet_.unused) {
            total += count;
            if (lines.size() <= most_listed)
                lines.push_back(lines.size() < most_listed ? std::to_string(line) : "...");
        }
        if (total == 0) return;
        parts_.remarks.push_back(fmt::format(
            "{} {} on {} {} {} not used", total, total == 1 ? "number" : "numbers",
            lines.size() == 1 ? "line" : "lines", fmt::join(lines, ", "), total == 1 ? "was" : "were"));
    }

    const Sheet& sheet_;
    const ReadOptions& options_;
    std::string prefix_;  ///< The table's own name, in emitted code. It says nothing of a role.
    Parts parts_;
    std::map<Role, Part> fractions_;
    std::vector<Part> nameless_;
    std::set<std::string> seen_;
};

}  // namespace

void overlay_fractions(Part& doubles, const Part& fractions) {
    if (fractions.origins.size() == doubles.origins.size()) append(doubles.origins, fractions.origins);
    for (int i = 0; i < length(doubles.grid); ++i) {
        for (int j = 0; j < length(doubles.grid[i]); ++j) {
            std::optional<Cell>& cell = doubles.grid[i][j];
            const std::optional<Cell>& exact = at(at(fractions.grid, i), j);
            if (cell && exact &&
                (cell->value == exact->value || to_double(cell->value) == to_double(exact->value))) {
                cell = exact;
            } else if (cell) {
                throw NotData{cell->spelling.line,
                              fmt::format("{} in {} is not the rounding of its fraction in {}; --role "
                                          "{}=ignore checks the doubles alone",
                                          to_decimal(cell->value, 17), doubles.title(), fractions.title(),
                                          one_line(fractions.name))};
            }
        }
    }
}

std::optional<Kind> stated_kind(const Sheet& sheet, std::optional<Kind> kind_in_comment) {
    for (const Variable& variable : sheet.variables) {
        for (const Kind kind : all_kinds()) {
            if (variable.word && variable.word->spelling.text == describe(kind).name &&
                role_of(variable.name()).role == Role::kind)
                kind_in_comment = kind;
        }
    }
    return kind_in_comment;
}

std::string Part::title() const {
    return named ? excerpt(name) : fmt::format("{} (from line {})", name, line);
}

const Part* Parts::find(Role role) const {
    const auto part = by_role.find(role);
    return part == by_role.end() ? nullptr : &part->second;
}

Parts find_parts(const Sheet& sheet, const ReadOptions& options, std::optional<Kind> kind_in_comment) {
    return PartFinder(sheet, options, kind_in_comment).run();
}

}  // namespace byparts::exact::text
