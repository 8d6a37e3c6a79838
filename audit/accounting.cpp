#include "byparts/audit/accounting.hpp"

#include "byparts/audit/names.hpp"
#include "byparts/audit/operators.hpp"
#include "byparts/audit/parts.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::audit {
namespace {

/// Written as coefficients are: as a fraction that no short decimal could give, or with many digits.
bool is_elaborate(const Site& site) {
    if (!site.is_fractional() || abs(site.value) > 1'000 || 1'000'000 * abs(site.value) < 1) return false;
    return site.precision ? site.precision->digits >= 6 : exact::round_to_places(site.value, 2) != site.value;
}

/// Whether end weights draw near 1, as those of Gauss, Simpson and Newton-Cotes do not.
bool tend_to_one(const Weights& weights) {
    const Row& w = weights.diagonal;
    const double sum = moment(w, 0, 0);
    return !weights.rescaled &&
           (w.empty() ? weights.on_grid ||
                            (weights.full.size() > 3 && std::abs(weights.full.back().back().x - 1) < 0.2)
                      : w.size() > 1 && std::abs(sum - (length(w) - 0.5)) < 0.2 * length(w) + 0.5 &&
                            std::abs(w.back().x - 1) < 0.35 && w[1].x > 0.5 &&
                            std::max_element(w.begin(), w.end(), [](const Entry& a, const Entry& b) {
                                return a.x < b.x;
                            })->x > 1);
}

bool is_symmetric(const Row& list) {
    return std::equal(list.begin(), list.end(), list.rbegin(),
                      [](const Entry& a, const Entry& b) { return is_near(a.x, b.x, 1e-6); });
}

/// Whether a list approximates a derivative at one of its nodes to the highest order that it can. It is then
/// right.
bool is_textbook_stencil(const Row& list, double noise) {
    for (int centre = 0; centre < length(list) && length(list) <= 25; ++centre) {
        int others = 0;
        for (int k = 1; k < length(list) && others < 2; ++k)
            others += std::abs(moment(list, centre, k)) > 100 * noise * size_of(list) ? 1 : 0;
        if (others == 1) return true;
    }
    return false;
}

class Accountant {
  public:
    Accountant(const Harvest& harvest, const Recognition& recognition,
               const std::vector<Instruction>& instructions, const Lines& lines, FileFindings& findings)
        : harvest_(harvest),
          recognition_(recognition),
          instructions_(instructions),
          lines_(lines),
          findings_(findings),
          seen_(recognition.covered) {
        for (const Recognised& table : recognition.tables)
            tables_in_[recognition.candidates[table.drafts[0].pieces[0]].piece->scope].push_back(&table);
        for (const Instruction& instruction : instructions) {
            for (int site = 0; instruction.ignores && site < length(seen_); ++site)
                seen_[site] = seen_[site] || instruction.subject.holds(harvest.sites[site].span.begin);
        }
    }

    void run() {
        for (int k = 0; k < length(instructions_); ++k)
            account_for(instructions_[k], recognition_.applied.contains(k));
        // Arrays that look like tables claim their numbers before those that only hold the same.
        std::vector<const Candidate*> unrelated;
        for (auto candidate = recognition_.candidates.rbegin(); candidate != recognition_.candidates.rend();
             ++candidate) {
            if (!candidate->is_ignored && !account_for(*candidate)) unrelated.push_back(&*candidate);
        }
        for (const Candidate* candidate : unrelated) {
            if (!is_settled(*candidate->piece->array)) continue;
            for (const int site : candidate->sites) seen_[site] = true;
        }
        for (const auto& named : harvest_.numbers) account_for(named);
        account_for_loose_numbers();
    }

  private:
    void note(Span span, std::string name, std::string why) {
        findings_.unchecked.push_back({lines_.locate(span.begin, span.end), std::move(name), std::move(why)});
    }

    void account_for(const Instruction& instruction, bool is_applied) {
        const Span comment{instruction.position, instruction.position};
        if (instruction.ignores) {
            const int last = lines_.locate(std::max(instruction.subject.end - 1, 0), 0).line;
            findings_.ignored.push_back(
                {lines_.locate(comment.begin, comment.end),
                 fmt::format("lines {} to {}", lines_.locate(instruction.subject.begin, 0).line, last),
                 instruction.words});
        } else if (!instruction.error.empty()) {
            note(comment, instruction.words, "the comment is not understood: " + instruction.error);
        } else if (!is_applied) {
            note(comment, instruction.words,
                 "no such table was found in the statement that this claim is about");
        }
    }

    /// Only the first tables are tried, which keeps the time linear.
    [[nodiscard]] bool any_table(const std::function<bool(const Recognised&)>& test) const {
        const std::vector<Recognised>& tables = recognition_.tables;
        return std::any_of(tables.begin(), tables.begin() + std::min(length(tables), 100), test);
    }

    /// Whether some of these numbers are entries of a table and others are not, as in a copy with a typo.
    [[nodiscard]] bool is_inexact_copy(const std::set<Rational>& sizes) const {
        const auto is_like = [&](const Recognised& table) {
            const auto held = std::count_if(sizes.begin(), sizes.end(), [&](const Rational& size) {
                return holds_number(table.drafts[0], exact::to_double(size));
            });
            return held >= 2 && held < std::ssize(sizes) && 2 * held >= std::ssize(sizes);
        };
        return sizes.size() < 100 && any_table(is_like);
    }

    /// Whether a table of its scope has every number of a list.
    [[nodiscard]] bool is_held_nearby(const Candidate& candidate) const {
        const std::vector<const Recognised*>& tables = tables_in_.at(candidate.piece->scope);
        return std::any_of(tables.begin(), tables.end(), [&](const Recognised* table) {
            return std::all_of(candidate.list.begin(), candidate.list.end(), [&](const Entry& entry) {
                return entry.x == 0 || holds_number(table->drafts[0], entry.x);
            });
        });
    }

    /// Why an array is worth naming; empty if it is unrelated to any table.
    [[nodiscard]] std::string reason(const Candidate& candidate, int fractions, int elaborate) const {
        const Array& array = *candidate.piece->array;
        const bool beside_table = tables_in_.contains(candidate.piece->scope);
        if (!is_settled(array) && (elaborate >= 3 || (beside_table && fractions > 0)))
            return "some of its entries depend on values that are not known here";
        if (candidate.is_like_hybrid_rule && elaborate > 1)
            return "it has the look of a hybrid end rule, but is none for a smooth integrand or a usual "
                   "singularity";
        // Such as the normals of a square.
        const auto is_unit = [](const auto& cell) {
            return cell.second.value == 0 || abs(cell.second.value) == 1;
        };
        if (!beside_table && std::all_of(array.cells.begin(), array.cells.end(), is_unit)) return "";
        if (beside_table && is_difference(candidate.list, candidate.noise) &&
            is_textbook_stencil(candidate.list, candidate.noise) && is_held_nearby(candidate))
            return "";
        const auto has_differences = [&](const Layout& layout) {
            const Rows& rows = layout.ends[0].rows;
            return std::count_if(rows.begin(), rows.end(), [&](const Row& row) {
                       return is_difference(row, candidate.noise) && (beside_table || nonzeros(row) > 2);
                   }) > (array.is_list() ? 1 : 0);
        };
        if (candidate.reading && candidate.reading->fit.is_accurate() &&
            (beside_table || candidate.reading->width() > 1 || nonzeros(candidate.reading->interior) > 3))
            return "its rows are accurate, but they do not sum by parts with any norm that was found; it may "
                   "be no SBP operator";
        if (std::any_of(candidate.layouts.begin(), candidate.layouts.end(), has_differences) ||
            (candidate.reading && elaborate >= 3))
            return candidate.is_latest
                       ? "it has the look of boundary rows, but fits no kind of table that byparts certifies"
                       : "it has the look of boundary rows, but is overwritten";
        if (is_difference(candidate.list, candidate.noise) &&
            nonzeros(candidate.list) > (beside_table ? 2 : 3) && !is_sorted(candidate.list) &&
            (beside_table || (fractions > 0 && !is_textbook_stencil(candidate.list, candidate.noise))))
            return "it is a difference stencil that belongs to no table that was found";
        if (fractions > 1 && (elaborate > 0 || beside_table) &&
            std::any_of(candidate.weights.begin(), candidate.weights.end(), tend_to_one))
            return "it has the look of end weights, but is no end rule on even nodes, nor a slip away from "
                   "one";
        const bool is_half = fractions == 1 && elaborate == 0 && !array.is_list();  // of the boundary matrix
        const auto is_stray = [&](int site) {
            const auto holds = [&](const Recognised& table) {
                return holds_number(table.drafts[0], exact::to_double(harvest_.sites[site].value));
            };
            return !seen_[site] && abs(harvest_.sites[site].value) != 1 && !any_table(holds);
        };
        const bool is_other_norm = beside_table && is_norm_name(*candidate.piece, {}) &&
                                   std::any_of(candidate.sites.begin(), candidate.sites.end(), is_stray);
        if (is_other_norm ||
            (beside_table && fractions > 0 && !is_half && (elaborate > 0 || array.size() <= 2)))
            return "it stands beside a table, but is no part of it";
        std::set<Rational> sizes;
        for (const int site : candidate.sites) {
            if (!seen_[site] && is_elaborate(harvest_.sites[site]))
                sizes.insert(abs(harvest_.sites[site].value));
        }
        const auto is_model = [&](const Recognised& table) {
            return nearly_repeats(table.drafts[0], candidate.list, candidate.noise);
        };
        if (is_inexact_copy(sizes) || (fractions > 0 && any_table(is_model)))
            return "it repeats some entries of a table, but is no part of it";
        Tally negative;
        for (const auto& [place, cell] : array.cells) negative.count(cell.value < 0);
        // Sorted or symmetric lists are nodes, and lists of one sign are weights of other rules.
        const bool is_regular =
            !candidate.list.empty() && (is_sorted(candidate.list) || is_symmetric(candidate.list));
        if (elaborate >= 8 && 4 * elaborate > 3 * fractions && negative.share() > 0.2 &&
            negative.share() < 0.7 && !is_regular)
            return "it holds coefficients in no layout that is known";
        return "";
    }

    bool account_for(const Candidate& candidate) {
        int fractions = 0;
        int elaborate = 0;
        int unseen = 0;
        for (const int site : candidate.sites) {
            unseen += seen_[site] ? 0 : 1;
            fractions += !seen_[site] && harvest_.sites[site].is_fractional() ? 1 : 0;
            elaborate += !seen_[site] && is_elaborate(harvest_.sites[site]) ? 1 : 0;
        }
        const bool has_own = fractions > 0 || (unseen == length(candidate.sites) && unseen > 1);
        const bool is_doubted = !candidate.doubt.empty() && (candidate.is_latest || candidate.is_used);
        const std::string why = is_doubted ? candidate.doubt
                                : has_own  ? reason(candidate, fractions, elaborate)
                                           : "";
        if (why.empty()) return false;
        const auto own = std::min_element(candidate.sites.begin(), candidate.sites.end(), [&](int a, int b) {
            return std::pair(bool(seen_[a]), harvest_.sites[a].span.begin) <
                   std::pair(bool(seen_[b]), harvest_.sites[b].span.begin);
        });
        const int position = candidate.piece->position;
        if (named_.emplace(position, candidate.piece->name).second)
            note(!is_doubted ? harvest_.sites[*own].span : Span{position, position}, candidate.piece->name,
                 why);
        for (const int site : candidate.sites) seen_[site] = true;
        return true;
    }

    /// A fraction by itself beside a table, such as the centre of its stencil, should be one of its entries.
    void account_for(const exact::source::NamedNumber& named) {
        const int site = named.number.site;
        const auto tables = tables_in_.find(named.scope);
        if (seen_[site] || tables == tables_in_.end() || !named.number.is_constant() ||
            !harvest_.sites[site].is_fractional())
            return;
        const double x = exact::to_double(named.number.value);
        seen_[site] = true;
        const bool is_entry =
            std::any_of(tables->second.begin(), tables->second.end(),
                        [&](const Recognised* table) { return holds_number(table->drafts[0], x); });
        const bool is_pi = is_near(x, M_PI, 1e-5);
        if (!is_entry && !is_pi && (is_elaborate(harvest_.sites[site]) || !harvest_.sites[site].precision))
            note(harvest_.sites[site].span, named.name,
                 "it stands beside a table, but is none of its entries");
    }

    /// Numbers that reached no array: in formulas, or in code that was not understood.
    void account_for_loose_numbers() {
        constexpr int fewest = 6;
        std::vector<Span> loose;
        std::map<int, Rational> values;
        for (int site = 0; site < length(seen_); ++site) {
            if (seen_[site] || harvest_.sites[site].absorbed || !is_elaborate(harvest_.sites[site])) continue;
            loose.push_back(harvest_.sites[site].span);
            values[loose.back().begin] = harvest_.sites[site].value;
        }
        std::sort(loose.begin(), loose.end(), [](Span a, Span b) { return a.begin < b.begin; });
        const auto line_of = [&](std::size_t k) { return lines_.locate(loose[k].begin, 0).line; };
        for (std::size_t first = 0, last = 0; first < loose.size(); first = ++last) {
            while (last + 1 < loose.size() &&
                   (loose[last + 1].begin - loose[last].end < 80 || line_of(last + 1) - line_of(last) <= 3))
                ++last;
            std::set<Rational> sizes;
            for (std::size_t k = first; k <= last; ++k) sizes.insert(abs(values.at(loose[k].begin)));
            if (sizes.size() >= fewest || is_inexact_copy(sizes))
                note(loose[first], fmt::format("{} numbers, to line {}", last - first + 1, line_of(last)),
                     "they could be coefficients, but form no table that could be evaluated");
        }
        for (const Span statement : harvest_.unfinished) {
            const auto is_ignored = [&](const Instruction& instruction) {
                return instruction.ignores && instruction.subject.holds(statement.begin);
            };
            const auto is_within = [&](const Site& site) {
                return statement.holds(site.span.begin) && is_elaborate(site);
            };
            const bool matters =
                !tables_in_.empty() || std::any_of(harvest_.sites.begin(), harvest_.sites.end(), is_within);
            if (matters && std::none_of(instructions_.begin(), instructions_.end(), is_ignored) &&
                named_.emplace(statement.begin, "").second)
                note(statement, "statement",
                     "it computes with coefficients, and its evaluation passed the budget");
        }
    }

    const Harvest& harvest_;
    const Recognition& recognition_;
    const std::vector<Instruction>& instructions_;
    const Lines& lines_;
    FileFindings& findings_;
    std::vector<bool> seen_;
    std::map<int, std::vector<const Recognised*>> tables_in_;
    std::set<std::pair<int, std::string>> named_;  // the same statement is read in several worlds
};

}  // namespace

void account(const Harvest& harvest, const Recognition& recognition,
             const std::vector<Instruction>& instructions, const Lines& lines, FileFindings& findings) {
    Accountant(harvest, recognition, instructions, lines, findings).run();
}

}  // namespace byparts::audit
