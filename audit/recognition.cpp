#include <numeric>

#include "byparts/audit/recogniser.hpp"
#include "byparts/audit/stencils.hpp"

namespace byparts::audit {
namespace {

Candidate candidate_of(const Piece& piece, const Harvest& harvest) {
    Candidate candidate{&piece};
    std::set<int> sites;
    const auto note_sites = [&](const Array& array) {
        for (const auto& [place, cell] : array.cells) {
            if (cell.site >= 0 && cell.value != 0) sites.insert(cell.site);
            sites.insert(cell.sources.begin(), cell.sources.end());
        }
    };
    note_sites(*piece.array);
    std::for_each(piece.responses.begin(), piece.responses.end(), note_sites);
    sites.erase(-1);
    candidate.sites.assign(sites.begin(), sites.end());
    Row samples;
    for (const int site : sites) samples.emplace_back().number.sources[0] = site;
    candidate.noise = noise_of({&samples, 1}, harvest.sites);
    const Array& array = *piece.array;
    candidate.is_mixed = std::count_if(array.cells.begin(), array.cells.end(),
                                       [](const auto& cell) { return cell.second.mixed; }) > 4;
    if (array.cells.size() > 50'000 || !piece.responses.empty()) return candidate;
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

}  // namespace

Recogniser::Recogniser(const Harvest& harvest, const std::vector<Instruction>& instructions)
    : harvest_(harvest), instructions_(instructions), all_(result_.candidates) {
    std::vector<const Piece*> pieces;
    for (const Piece& piece : harvest.pieces) {
        const std::vector<Array> rows =
            piece.responses.empty() ? boundary_derivatives_in(*piece.array) : std::vector<Array>();
        if (rows.empty()) pieces.push_back(&piece);
        for (const Array& row : rows)
            pieces.push_back(&result_.end_rows.emplace_back(
                Piece{piece.name, piece.scope, piece.position, std::make_shared<Array>(row)}));
    }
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

Recognition Recogniser::run() {
    take_irrational_rules();
    take_further_kinds();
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

bool Recogniser::are_near(int a, int b) const { return are_related(harvest_, scope_of(a), scope_of(b)); }

bool Recogniser::share_function(int a, int b) const {
    return harvest_.scopes[scope_of(a)].name == harvest_.scopes[scope_of(b)].name;
}

bool Recogniser::are_namesakes(int a, int b) const {
    return are_named_alike(harvest_.scopes[scope_of(a)], harvest_.scopes[scope_of(b)]);
}

int Recogniser::instruction_for(const Candidate& candidate, bool ignoring) const {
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

double Recogniser::coverage(int k) const {
    std::array<Tally, 2> tallies;
    for (const int site : all_[k].sites)
        tallies.at(harvest_.sites[site].is_fractional() ? 1 : 0).count(result_.covered[site]);
    return tallies[1].all > 1 ? tallies[1].share() : std::min(tallies[0].share(), tallies[1].share());
}

bool Recogniser::is_open(int k) const { return !all_[k].is_used && !all_[k].is_ignored && coverage(k) < 1; }

std::vector<int> Recogniser::around(int k) const {
    std::vector<std::pair<std::pair<int, int>, int>> ranked;
    for (int other = std::max(k - neighbours, 0); other < std::min(k + neighbours, length(all_)); ++other) {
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

void Recogniser::use(int k, int table) {
    all_[k].is_used = true;
    for (const int site : all_[k].sites) result_.covered[site] = true;
    if (std::find(tables_at_[k].begin(), tables_at_[k].end(), table) == tables_at_[k].end())
        tables_at_[k].push_back(table);
}

void Recogniser::cover(const Draft& draft) {
    exact::for_each_entry(draft, [&](const exact::Place& /*place*/, const Entry& entry) {
        if (entry.is_written()) result_.covered[entry.number.site] = true;
        for (const int site : entry.number.sources) {
            if (site >= 0) result_.covered[site] = true;
        }
    });
}

void Recogniser::add_to(int table, Draft draft) {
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

int Recogniser::add(const Draft& draft) {
    const int k = draft.pieces[0];
    int table = length(result_.tables);
    for (const int known : tables_around(k)) {
        const Draft& first = result_.tables[known].drafts[0];
        const double like = are_near(k, first.pieces[0]) ? likeness(draft, first) : 0;
        const bool is_counterpart = draft.right != first.right || coverage(k) > 0.5 ||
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

std::vector<int> Recogniser::tables_around(int k) const {
    std::vector<int> tables;
    for (const int other : around(k)) {
        for (const int table : tables_at_[other]) {
            if (tables.size() < 24 && std::find(tables.begin(), tables.end(), table) == tables.end())
                tables.push_back(table);
        }
    }
    return tables;
}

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
