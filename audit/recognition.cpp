#include "byparts/audit/recognition.hpp"

#include <numeric>

#include "byparts/audit/names.hpp"
#include "byparts/audit/operators.hpp"
#include "byparts/audit/parts.hpp"
#include "byparts/audit/rules.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::audit {
namespace {

constexpr int neighbours = 150;  // arrays on each side that one is tried with, which keeps the time linear

Candidate candidate_of(const Piece& piece, const Harvest& harvest) {
    Candidate candidate{&piece};
    std::set<int> sites;
    for (const auto& [place, cell] : piece.array->cells) {
        if (cell.site >= 0 && cell.value != 0) sites.insert(cell.site);
        sites.insert(cell.sources.begin(), cell.sources.end());
    }
    sites.erase(-1);
    candidate.sites.assign(sites.begin(), sites.end());
    Row samples;
    for (const int site : sites) samples.emplace_back().number.sources[0] = site;
    candidate.noise = noise_of({&samples, 1}, harvest.sites);
    const Array& array = *piece.array;
    candidate.is_mixed = std::count_if(array.cells.begin(), array.cells.end(),
                                       [](const auto& cell) { return cell.second.mixed; }) > 4;
    if (array.cells.size() > 50'000) return candidate;
    candidate.layouts =
        layouts_of(array, harvest.language == exact::source::Language::latex, candidate.noise);
    if (!candidate.layouts.empty() && candidate.layouts[0].ends[0].rows.empty())
        candidate.list = candidate.layouts[0].ends[0].stencil;
    std::erase_if(candidate.layouts, [&](const Layout& layout) {
        return std::none_of(layout.ends.begin(), layout.ends.end(),
                            [&](const End& end) { return looks_like_rows(end, candidate.noise); });
    });
    candidate.weights = weights_of(array, candidate.noise);
    if (array.is_list() && is_settled(array) && array.size() <= 1'000)
        candidate.list = trimmed(as_list(array), true);
    return candidate;
}

class Recogniser {
  public:
    Recogniser(const Harvest& harvest, const std::vector<Instruction>& instructions)
        : harvest_(harvest), instructions_(instructions), all_(result_.candidates) {
        std::vector<const Piece*> pieces;
        for (const Piece& piece : harvest.pieces) pieces.push_back(&piece);
        std::stable_sort(pieces.begin(), pieces.end(),
                         [](const Piece* a, const Piece* b) { return a->position < b->position; });
        std::map<std::pair<int, std::string>, int> latest;
        for (const Piece* piece : pieces) {
            Candidate& candidate = all_.emplace_back(candidate_of(*piece, harvest));
            const auto [before, is_first] = latest.try_emplace({piece->scope, piece->name}, length(all_) - 1);
            if (!is_first) all_[std::exchange(before->second, length(all_) - 1)].is_latest = false;
            candidate.is_ignored = instruction_for(candidate, true) >= 0;
        }
        result_.covered.resize(harvest.sites.size());
        tables_at_.resize(all_.size());
        ends_.resize(all_.size());
    }

    // What the program assembles comes before the blocks that it is made of, the latest version first. Whole
    // tables come before faulty ones, so that nothing computed from a right table is taken for a wrong one.
    Recognition run() {
        std::vector<int> order(all_.size());
        std::iota(order.rbegin(), order.rend(), 0);
        std::erase_if(order, [&](int k) { return all_[k].layouts.empty(); });
        std::stable_partition(order.begin(), order.end(), [&](int k) { return !all_[k].is_mixed; });
        for (const bool on_grid : {true, false}) {
            for (const bool whole : {true, false}) {
                for (const int k : order) {
                    if (all_[k].layouts[0].on_grid == on_grid) take_operator(k, whole);
                }
            }
        }
        for (const bool equal : {true, false}) {
            for (int k = length(all_) - 1; k >= 0; --k) take_repetition(k, equal);
        }
        for (int k = length(all_) - 1; k >= 0; --k) take_misplaced_norm(k);
        for (const int pass : {0, 1, 2}) {
            for (int k = length(all_) - 1; k >= 0; --k) take_rule(k, pass);
            for (int k = length(all_) - 1; k >= 0 && pass == 0; --k)
                take_repetition(k, true), take_repetition(k, false);
        }
        for (int k = 0; k < length(all_); ++k) doubt_derived(k);
        return std::move(result_);
    }

  private:
    [[nodiscard]] int scope_of(int k) const { return all_[k].piece->scope; }
    [[nodiscard]] bool are_near(int a, int b) const {
        return are_related(harvest_, scope_of(a), scope_of(b));
    }
    [[nodiscard]] bool share_function(int a, int b) const {
        return harvest_.scopes[scope_of(a)].name == harvest_.scopes[scope_of(b)].name;
    }
    [[nodiscard]] bool are_namesakes(int a, int b) const {
        return are_named_alike(harvest_.scopes[scope_of(a)], harvest_.scopes[scope_of(b)]);
    }

    [[nodiscard]] int instruction_for(const Candidate& candidate, bool ignoring) const {
        for (int k = length(instructions_) - 1; k >= 0; --k) {
            const Instruction& instruction = instructions_[k];
            if (instruction.ignores != ignoring || !instruction.error.empty()) continue;
            const auto within = std::count_if(candidate.sites.begin(), candidate.sites.end(), [&](int site) {
                return instruction.subject.holds(harvest_.sites[site].span.begin);
            });
            if (ignoring ? 2 * within > length(candidate.sites)
                         : within > 0 || instruction.subject.holds(candidate.piece->position))
                return k;
        }
        return -1;
    }

    /// The share of an array's fractions, or else of its integers, that tables hold.
    [[nodiscard]] double coverage(int k) const {
        std::array<Tally, 2> tallies;
        for (const int site : all_[k].sites)
            tallies.at(harvest_.sites[site].is_fractional() ? 1 : 0).count(result_.covered[site]);
        return tallies[1].all > 1 ? tallies[1].share() : std::min(tallies[0].share(), tallies[1].share());
    }

    [[nodiscard]] bool is_open(int k) const {
        return !all_[k].is_used && !all_[k].is_ignored && coverage(k) < 1;
    }

    /// The other arrays: those of the same scope first, then those of the function, and then by distance.
    [[nodiscard]] std::vector<int> around(int k) const {
        std::vector<std::pair<std::pair<int, int>, int>> ranked;
        for (int other = std::max(k - neighbours, 0); other < std::min(k + neighbours, length(all_));
             ++other) {
            const int rank = scope_of(other) == scope_of(k) ? 0
                             : are_near(k, other)           ? 1
                             : are_namesakes(k, other)      ? 2
                                                            : 3;
            if (!all_[other].is_ignored)
                ranked.push_back(
                    {{rank, std::abs(all_[other].piece->position - all_[k].piece->position)}, other});
        }
        std::sort(ranked.begin(), ranked.end());
        std::vector<int> order;
        for (const auto& [rank, other] : ranked) order.push_back(other);
        return order;
    }

    [[nodiscard]] Surroundings surroundings(int k) const {
        constexpr std::size_t most = 24;
        Surroundings found;
        const auto is_written = [&](int piece) {
            return !all_[piece].weights.empty() && !all_[piece].weights[0].inverse;
        };
        for (const int other : around(k)) {
            const Candidate& candidate = all_[other];
            for (const Weights& weights : candidate.weights) {
                // A norm comes before the inverse that is computed from it.
                const auto is_copy = [&](const Offer<Weights>& offer) {
                    return all_[offer.piece].sites == candidate.sites && offer.thing->inverse;
                };
                const auto place = is_written(other)
                                       ? std::find_if(found.norms.begin(), found.norms.end(), is_copy)
                                       : found.norms.end();
                if (other != k && found.norms.size() < most &&
                    !(weights.right && weights.on_grid && &weights != candidate.weights.data()))
                    found.norms.insert(place, {other, &weights});
            }
            if (!are_near(k, other) && !are_namesakes(k, other)) continue;
            if (other != k && !candidate.list.empty() && found.lists.size() < most)
                found.lists.push_back({other, &candidate.list});
            for (std::size_t e = 0; !candidate.layouts.empty() && e < candidate.layouts[0].ends.size() &&
                                    found.partners.size() < most;
                 ++e)
                found.partners.push_back({other, &candidate.layouts[0].ends[e]});
        }
        return found;
    }

    void read(int k) {
        Candidate& candidate = all_[k];
        const Surroundings found = surroundings(k);
        double noise = candidate.noise;
        for (const auto& [piece, norm] : found.norms)
            noise =
                are_near(k, piece) && all_[piece].noise < 1e-4 ? std::max(noise, all_[piece].noise) : noise;
        for (const Layout& layout : candidate.layouts) {
            for (const End& end : layout.ends) {
                const auto& best = candidate.reading;
                if (best && (best->fit.is_perfect() ||
                             (&end == layout.ends.data() && best->certainty == Certainty::sure &&
                              best->fit.score() > 0.8)))
                    return;
                auto draft = looks_like_rows(end, noise) ? read_operator(end, found, noise) : std::nullopt;
                const bool is_better = draft && (!candidate.reading || draft->fit.is_perfect() ||
                                                 draft->fit.score() > candidate.reading->fit.score() + 0.02);
                if (!is_better) continue;
                draft->pieces[0] = k;
                draft->certainty = certainty_of(*draft, layout.guessed);
                std::string& how = draft->how[Field::rows];
                how = layout.how + (how.empty() || layout.how.empty() ? "" : ", ") + how;
                candidate.reading = std::move(draft);
                ends_[k] = {&layout, &end};
            }
        }
    }

    /// One row such as (-1, 1) is a table only beside its norm or its stencil.
    [[nodiscard]] bool has_support(int k) const {
        const Draft& draft = *all_[k].reading;
        const bool is_tiny = std::max(length(draft.rows), length(draft.minus_rows)) < 2;
        if (draft.kind == Kind::dissipation && draft.norm_piece < 0 && is_tiny) return false;
        const auto is_named = [&](int norm) {
            return is_norm_name(*all_[norm].piece, harvest_.scopes[scope_of(norm)]) ||
                   is_weights_name(all_[norm].piece->name);
        };
        if (is_tiny && all_[k].piece->array->is_list() && all_[k].piece->array->size() > 4) return false;
        if (!is_tiny || !ends_[k].second->stencil.empty() ||
            (draft.norm_piece >= 0 && is_named(draft.norm_piece) &&
             (are_near(k, draft.norm_piece) || are_namesakes(k, draft.norm_piece))))
            return true;
        const std::vector<int> others = around(k);
        return std::any_of(others.begin(), others.end(), [&](int other) {
            const auto repetition = other != k && scope_of(other) == scope_of(k)
                                        ? repeats_list(draft, all_[other].list, draft.noise)
                                        : std::nullopt;
            return repetition && repetition->is_equal && repetition->field == Field::interior;
        });
    }

    /// The same numbers again, as for another direction.
    bool take_copy(int k) {
        const auto is_same = [](const auto& a, const auto& b) {
            return a.first == b.first && a.second.value == b.second.value;
        };
        for (int other = k + 1; other < std::min(k + neighbours, length(all_)); ++other) {
            const auto& cells = all_[other].piece->array->cells;
            const auto& own = all_[k].piece->array->cells;
            if (tables_at_[other].empty() || !all_[other].reading || scope_of(other) != scope_of(k) ||
                all_[other].reading->norm_piece >= 0 ||
                !std::equal(own.begin(), own.end(), cells.begin(), cells.end(), is_same))
                continue;
            use(k, tables_at_[other][0]);
            return true;
        }
        return false;
    }

    /// Whether the other end of its array holds too, or is another closure.
    [[nodiscard]] bool is_whole(int k) const {
        const Draft& draft = *all_[k].reading;
        const auto [layout, end] = ends_[k];
        const auto is_faulty = [&, model = end](const End& other) {
            const auto second = &other == model ? std::nullopt : with_other_end(draft, *model, other);
            return second && !second->fit.is_perfect() && is_retyped(*model, other, draft);
        };
        return draft.fit.is_perfect() && std::none_of(layout->ends.begin(), layout->ends.end(), is_faulty);
    }

    void take_operator(int k, bool whole) {
        Candidate& candidate = all_[k];
        if (!is_open(k) || take_copy(k)) return;
        if (whole) read(k);
        if (!candidate.reading || is_whole(k) != whole || !has_support(k)) return;
        Draft draft = *candidate.reading;
        const auto [layout, end] = ends_[k];
        if (instruction_for(candidate, false) >= 0 && draft.fit.score() > 0.4)
            draft.certainty = Certainty::sure;
        if (draft.certainty == Certainty::none ||
            (!whole && coverage(k) > 0.5 && !(candidate.is_latest && layout->on_grid)))
            return;
        const int table = add(draft);
        for (const End& other : layout->ends) {
            if (&other != end) take_other_end(k, table, draft, other);
        }
    }

    void take_other_end(int k, int table, const Draft& draft, const End& other) {
        const End& model = *ends_[k].second;
        const std::string_view side = other.right ? "right" : "left";
        auto second = with_other_end(draft, model, other);
        if (second && second->fit.is_perfect()) return add_to(table, std::move(*second));
        // It may be another closure, with a norm of its own; or no closure, but a boundary condition.
        auto own = looks_like_rows(other, draft.noise) ? read_operator(other, surroundings(k), draft.noise)
                                                       : std::nullopt;
        if (own && own->fit.is_perfect() && likeness(*own, draft) < 0.7 && !other.stencil.empty()) {
            own->pieces[0] = k;
            own->certainty = Certainty::sure;
            add(*own);
        } else if (own && own->fit.is_perfect() && other.stencil.empty()) {
            all_[k].doubt =
                fmt::format("its {} end has the wrong sign, unless that is turned where it is used", side);
        } else if (second && is_retyped(model, other, draft)) {
            add_to(table, std::move(*second));
        } else {
            all_[k].doubt = fmt::format("its {} end is not like the other, and was not judged", side);
        }
    }

    /// Whether most entries of two ends agree in size.
    static bool is_retyped(const End& model, const End& other, const Draft& draft) {
        Tally same;
        for (int i = 0; i < length(model.rows); ++i) {
            for (int j = 0; j < length(model.rows[i]); ++j) {
                const Row& row = i < length(other.rows) ? other.rows[i] : Row();
                const Row& column = j < length(other.rows) ? other.rows[j] : Row();
                const double size = std::abs(model.rows[i][j].x);
                if (size != 0)
                    same.count(is_near(size, std::abs(x_at(row, j)), draft.noise) ||
                               is_near(size, std::abs(x_at(column, i)), draft.noise));
            }
        }
        // In a row or two of small integers, a boundary condition looks like a typo.
        if (variety_of(draft) < 3) return same.is_whole() && other.rows.size() == model.rows.size();
        return same.share() >= 0.5 || (draft.kind == Kind::upwind && other.rows.size() > 1);
    }

    void use(int k, int table) {
        all_[k].is_used = true;
        for (const int site : all_[k].sites) result_.covered[site] = true;
        if (std::find(tables_at_[k].begin(), tables_at_[k].end(), table) == tables_at_[k].end())
            tables_at_[k].push_back(table);
    }

    void cover(const Draft& draft) {
        exact::for_each_entry(draft, [&](const exact::Place& /*place*/, const Entry& entry) {
            if (entry.is_written()) result_.covered[entry.number.site] = true;
            for (const int site : entry.number.sources) {
                if (site >= 0) result_.covered[site] = true;
            }
        });
    }

    void add_to(int table, Draft draft) {
        cover(draft);
        use(draft.pieces[0], table);
        for (const int piece : {draft.pieces[0], draft.norm_piece}) {
            const int stated = piece < 0 ? -1 : instruction_for(all_[piece], false);
            if (stated < 0) continue;
            const Instruction& claim = instructions_[stated];
            if (claim.kind == Kind::norm && draft.kind == Kind::rule)
                draft.diagonal_norm = std::exchange(draft.weights, {}), draft.kind = Kind::norm;
            if (claim.kind.value_or(draft.kind) != draft.kind) continue;
            draft.order = claim.order ? claim.order : draft.order;
            draft.boundary_order = draft.kind != Kind::rule ? claim.boundary_order : std::nullopt;
            draft.certainty = Certainty::sure;
            result_.applied.insert(stated);
            break;
        }
        if (draft.norm_piece >= 0) lenders_.insert(draft.norm_piece);
        result_.tables[table].drafts.push_back(std::move(draft));
    }

    /// A copy, the right end or the partner of a table that is known is a further draft of it.
    int add(const Draft& draft) {
        const int k = draft.pieces[0];
        int table = length(result_.tables);
        for (const int known : tables_around(k)) {
            const Draft& first = result_.tables[known].drafts[0];
            const double like = are_near(k, first.pieces[0]) ? likeness(draft, first) : 0;
            const bool is_counterpart =
                draft.right != first.right ||
                (draft.kind == Kind::upwind &&
                 (draft.rows.empty() != first.rows.empty() || first.pieces.back() == k ||
                  draft.pieces.back() == first.pieces[0]));
            if (like == 1 ||
                (like >= 0.7 && is_counterpart && !(draft.fit.is_perfect() && first.fit.is_perfect())))
                table = std::min(table, known);
        }
        if (table == length(result_.tables)) result_.tables.emplace_back();
        add_to(table, draft);
        return table;
    }

    [[nodiscard]] std::vector<int> tables_around(int k) const {
        std::vector<int> tables;
        for (const int other : around(k)) {
            for (const int table : tables_at_[other]) {
                if (tables.size() < 24 && std::find(tables.begin(), tables.end(), table) == tables.end())
                    tables.push_back(table);
            }
        }
        return tables;
    }

    /// A part that the table had only solved for or assumed takes its place; any other is a further draft.
    void adopt(int k, int table, Repetition repetition) {
        Draft& draft = repetition.draft;
        draft.pieces.push_back(k);
        draft.noise = std::max(draft.noise, all_[k].noise);
        if (repetition.field == Field::norm && draft.kind != Kind::rule) draft.norm_piece = k;
        draft.how.erase(repetition.field);
        if (exact::is_operator(draft.kind)) draft.fit = fit_of(draft);
        if (!repetition.is_equal && draft.kind == Kind::rule)
            draft.order = result_.tables[table].drafts[0].fit.slopes.all + 1;
        add_to(table, std::move(draft));
        std::vector<Draft>& drafts = result_.tables[table].drafts;
        if (!repetition.was_written && repetition.is_equal) std::swap(drafts.front(), drafts.back());
        use(k, table);
    }

    void take_repetition(int k, bool equal) {
        Candidate& candidate = all_[k];
        // A norm that a table uses may have a right end of its own.
        const bool lends = lenders_.contains(k) && !candidate.is_used;
        if ((!is_open(k) && !lends) || (candidate.list.empty() && candidate.weights.empty())) return;
        if (!equal && !lends && coverage(k) > 0.5 && !candidate.is_latest) return;
        for (const int table : tables_around(k)) {
            const Draft first = result_.tables[table].drafts[0];
            const bool is_near_by = are_near(k, first.pieces[0]) || are_namesakes(k, first.pieces[0]);
            const double noise = std::max(first.noise, candidate.noise);
            std::vector<Repetition> found;
            for (const Weights& weights : candidate.weights) {
                auto repetition = repeats_norm(first, weights, noise);
                const bool is_counterpart = first.kind != Kind::rule || weights.right != first.right ||
                                            (repetition && repetition->is_equal);
                if (repetition && is_counterpart &&
                    (is_near_by || !repetition->was_written || first.norm_piece == k))
                    found.push_back(std::move(*repetition));
            }
            const auto on_grid = std::count_if(candidate.weights.begin(), candidate.weights.end(),
                                               [](const Weights& weights) { return weights.on_grid; });
            if (!found.empty() && length(found) < on_grid)
                candidate.doubt = "one of its ends is not like the other, and was not judged";
            if (auto repetition = found.empty() ? repeats_list(first, candidate.list, noise) : std::nullopt) {
                if (is_near_by || (repetition->is_equal && candidate.list.size() > 1))
                    found.push_back(std::move(*repetition));
            }
            if (found.empty() || (equal && std::none_of(found.begin(), found.end(),
                                                        [](const Repetition& one) { return one.is_equal; })))
                continue;
            for (Repetition& repetition : found) adopt(k, table, std::move(repetition));
            // A faulty right end of the norm spoils every operator that has it.
            if (!is_near_by || candidate.weights.empty()) return;
        }
    }

    /// A norm that nothing uses, beside an operator that has none of its own, is meant for it.
    void take_misplaced_norm(int k) {
        const Candidate& candidate = all_[k];
        if (!is_open(k) || candidate.weights.empty() ||
            !is_norm_name(*candidate.piece, harvest_.scopes[scope_of(k)]))
            return;
        const auto rule = read_rule(candidate.weights[0], candidate.noise);
        if (!rule || rule->fit.slopes.held < 3) return;
        for (const int table : tables_around(k)) {
            Draft draft = result_.tables[table].drafts[0];
            const int rows = draft.pieces[0];
            const auto belongs = [&](int piece) {
                return piece >= 0 && (scope_of(piece) == scope_of(rows) ||
                                      (!share_function(piece, rows) && are_namesakes(piece, rows)));
            };
            if (!belongs(k) || belongs(draft.norm_piece) ||
                !have_like_digits(candidate.piece->name, all_[rows].piece->name) || !draft.fit.is_perfect() ||
                draft.kind == Kind::dissipation)
                continue;
            draft.set_norm(candidate.weights[0]);
            draft.order = std::max(draft.order.value_or(0),
                                   rule->fit.slopes.held + 1 - (rule->fit.slopes.held + 1) % 2);
            return adopt(k, table, {std::move(draft), Field::norm, false, true});
        }
    }

    /// First the rules that hold beyond chance; then those with a typo; then those that only their
    /// namesakes in other branches, or their names, show to be rules.
    void take_rule(int k, int pass) {
        const Candidate& candidate = all_[k];
        if (!is_open(k) || (coverage(k) > 0.5 && !candidate.is_latest)) return;
        std::vector<Draft> drafts;
        for (const Weights& weights : candidate.weights) {
            if (auto draft = read_rule(weights, candidate.noise)) drafts.push_back(std::move(*draft));
        }
        if (auto draft = read_unusual_rule(candidate.list, candidate.noise))
            drafts.push_back(std::move(*draft));
        const bool holds_any = std::any_of(drafts.begin(), drafts.end(),
                                           [](const Draft& draft) { return draft.fit.slopes.held >= 2; });
        const int stated = instruction_for(candidate, false);
        const bool is_claimed =
            stated >= 0 && !exact::is_operator(instructions_[stated].kind.value_or(Kind::first_derivative));
        for (Draft& draft : drafts) {
            const int held = draft.fit.slopes.held;
            const bool is_trapezoid = held == 1 && draft.width() <= 2 &&
                                      (has_rule_namesake(k) || (candidate.weights[0].on_grid &&
                                                                is_weights_name(candidate.piece->name)));
            if (pass == 0 ? held < 2 : pass == 1 ? holds_any || !draft.order : !is_trapezoid && !is_claimed)
                continue;
            draft.pieces = {k};
            draft.certainty = draft.kind == Kind::rule && (candidate.noise < 1e-4 || is_claimed)
                                  ? Certainty::sure
                                  : Certainty::if_mended;
            const int table = add(draft);
            for (const Weights& weights : candidate.weights) {
                if (!weights.on_grid || weights.right == draft.right) continue;
                if (auto repetition = repeats_norm(draft, weights, candidate.noise)) {
                    adopt(k, table, std::move(*repetition));
                } else if (auto other = read_rule(weights, candidate.noise);
                           other && (other->fit.slopes.held > 0 || other->order)) {
                    other->pieces = {k};
                    add(*other);
                } else {
                    all_[k].doubt = "one of its ends is not like the other, and was not judged";
                }
            }
            return;
        }
    }

    [[nodiscard]] bool has_rule_namesake(int k) const {
        const std::vector<int> others = around(k);
        return std::any_of(others.begin(), others.end(), [&](int other) {
            return !tables_at_[other].empty() && share_function(k, other) &&
                   all_[other].piece->name == all_[k].piece->name &&
                   result_.tables[tables_at_[other][0]].drafts[0].kind == Kind::rule;
        });
    }

    /// What is called D and assembled from a table should be that table.
    void doubt_derived(int k) {
        Candidate& candidate = all_[k];
        if (candidate.is_used || candidate.is_ignored || !candidate.is_latest || coverage(k) < 1 ||
            !is_derivative_name(candidate.piece->name) || candidate.layouts.empty() ||
            !candidate.layouts[0].on_grid)
            return;
        if (!candidate.reading) read(k);
        if (!candidate.reading || candidate.reading->certainty != Certainty::sure) return;
        bool holds = candidate.reading->fit.is_perfect();
        for (const End& other : ends_[k].first->ends) {
            const auto second = &other == ends_[k].second
                                    ? std::nullopt
                                    : with_other_end(*candidate.reading, *ends_[k].second, other);
            holds = holds && (!second || second->fit.is_perfect());
        }
        const auto is_faulty = [&](int table) {
            const std::vector<Draft>& drafts = result_.tables[table].drafts;
            return are_near(k, drafts[0].pieces[0]) &&
                   std::any_of(drafts.begin(), drafts.end(),
                               [](const Draft& draft) { return !draft.fit.is_perfect(); });
        };
        const std::vector<int> tables = tables_around(k);
        if (!holds && std::none_of(tables.begin(), tables.end(), is_faulty))
            candidate.doubt =
                "it is assembled from a table, but differs from it: by a boundary condition, or by a fault";
    }

    const Harvest& harvest_;
    const std::vector<Instruction>& instructions_;
    Recognition result_;
    std::vector<Candidate>& all_;
    std::vector<std::vector<int>> tables_at_;                 // for each array
    std::vector<std::pair<const Layout*, const End*>> ends_;  // that its reading is of
    std::set<int> lenders_;                                   // arrays that gave a norm
};

}  // namespace

const std::string& written_name(const Recognition& recognition, int candidate) {
    const std::vector<Candidate>& all = recognition.candidates;
    const auto is_source = [&](const Candidate& other) {
        return other.sites == all[candidate].sites && other.piece->name != "list";
    };
    return std::find_if(all.begin() + std::max(candidate - neighbours, 0), all.begin() + candidate, is_source)
        ->piece->name;
}

bool are_related(const Harvest& harvest, int first, int second) {
    const auto& scopes = harvest.scopes;
    if (scopes[first].name == scopes[second].name && !scopes[first].guards.empty() &&
        scopes[first].guards == scopes[second].guards)
        return true;
    int inner = std::max(first, second);
    while (inner > std::min(first, second)) inner = scopes[inner].parent;
    return inner == std::min(first, second);
}

Recognition recognise(const Harvest& harvest, const std::vector<Instruction>& instructions) {
    return Recogniser(harvest, instructions).run();
}

}  // namespace byparts::audit
