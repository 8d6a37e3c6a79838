#include "byparts/verifier/diagnose/explanation.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/verifier/diagnose/box_search.hpp"
#include "byparts/verifier/diagnose/claims.hpp"
#include "byparts/verifier/diagnose/inequalities.hpp"
#include "byparts/verifier/diagnose/neighbour.hpp"
#include "byparts/verifier/diagnose/refutation.hpp"
#include "byparts/verifier/diagnose/slips.hpp"

namespace byparts::exact {
namespace {

constexpr int repair_digits = 40;

Table digits_of(const Box& box) {
    return box.variables.empty() ? box.centre : proved_digits(box, repair_digits).value_or(box.centre);
}

/// A rule with no freedom left is the solution that Newton's method finds from it. The digits of the entries
/// that agree with that confirm it, however many others are wrong.
bool mend_by_solving(const Judge& judge, Report& report) {
    const Rational noise = likely_noise(judge.tolerance);
    if (!is_likely_irrational(judge.table, judge.claim) || noise == 0) return false;
    const Tolerance any(judge.tolerance.document(), power(10, 30));
    const auto found = find_box(Judge(judge.table, judge.claim, any), repair_digits);
    if (!found) return false;
    Mending mending;
    int confirmed = 0;
    for (const Place& place : places(judge.table)) {
        const Rational& value = entry(found->box.centre, place);
        const bool agrees =
            abs(value - entry(judge.table, place)) <= noise * std::max(abs(value), Rational(1));
        if (!agrees) mending[place] = value;
        confirmed += agrees && abs(value - Rational(floor_of(value + fraction(1, 2)))) > 1'000 * noise &&
                             size_in_bits(value) > 64
                         ? 1
                         : 0;
    }
    if (mending.empty() || confirmed < 2 || noise > power(10, -5)) return false;
    report.suspects =
        name_suspects(judge.tolerance.document(), mended(judge.table, mending), mending, noise / 1'000);
    report.repair = presentable(digits_of(found->box), judge);
    return true;
}

/// A repair counts only if the mended table, inequalities and all, is no longer refuted.
bool mend(const Judge& judge, const TypoSearch& search, Report& report) {
    Table result = mended(judge.table, search.mending);
    std::set<Place> changed;
    for (const auto& [place, value] : search.mending) changed.insert(place);
    const Judge again(result, judge.claim, judge.tolerance.sparing(changed));
    Rational accuracy = search.accuracy;
    std::optional<Table> repair;
    if (try_witness(again, again.table).passes()) {
        repair = result;
    } else if (const Judge quick = affordable_judge(result, judge.claim, again.tolerance);
               judge.tolerance.size() == 0 ||
               quick.refute(weakest_vectors(quick)).verdict == Verdict::refuted) {
        return false;
    } else if (const auto box = is_likely_irrational(result, judge.claim) ? find_box(again, repair_digits)
                                                                          : std::nullopt) {
        for (const Place& place : changed) entry(result, place) = entry(box->box.centre, place);
        accuracy = box->ruling.distance;
        repair = digits_of(box->box);
    } else if (const auto near = is_affordable(result, judge.claim) && !result.further.singularity
                                     ? find_neighbours(again)
                                     : std::nullopt) {
        for (const Place& place : changed) entry(result, place) = value_at(near->nearest.table, place);
        accuracy = near->nearest.ruling.distance;
        // Short fractions only if they stay well within the tolerance of the mended entries too.
        const bool close =
            2 * judge.tolerance.distance(result, near->shortest.table).largest <= judge.tolerance.size();
        repair = close ? near->shortest.table : near->nearest.table;
    } else {
        report.notes.emplace_back(
            "the mended table is consistent, but no exact table was constructed near it");
        for (const Place& place : changed)
            entry(result, place) =
                round_to_places(entry(result, place), 1 - decimal_exponent(accuracy + power(10, -40)));
    }
    report.suspects = name_suspects(judge.tolerance.document(), result, search.mending, accuracy);
    report.repair = presentable(repair.value_or(result), judge);
    return true;
}

/// A repair of most entries fits any table, and blames the innocent.
bool rewrites(const Table& table, const TypoSearch& search) {
    const std::vector<Place> all = places(table);
    const auto in_rows = [&](const Place& place) {
        return describe(table.kind).holds_rows(place.field) && entry(table, place) != 0;
    };
    const auto changed = std::count_if(search.mending.begin(), search.mending.end(),
                                       [&](const auto& change) { return in_rows(change.first); });
    return search.size > 3 && 2 * changed > std::count_if(all.begin(), all.end(), in_rows);
}

/// The last boundary row may have been left to the stencil. It is named only if the others are accurate.
bool supply_missing_row(const Judge& judge, Report& report) {
    const int width = judge.table.width();
    const auto is_inaccurate = [&](const Failure& failure) { return failure.degree && failure.row < width; };
    if (judge.table.rows.empty() || width >= 64 || !judge.table.full_norm.empty() ||
        describe(judge.table.kind).is_pair() ||
        std::any_of(report.failures.begin(), report.failures.end(), is_inaccurate))
        return false;
    Table wider = judge.table;
    wider.rows = TableFields<Rational>(wider).written(Field::rows).rows(width + 1);
    const Judge again(wider, judge.claim, judge.tolerance);
    const TypoSearch search =
        find_typos(again.table, judge.claim, judge.tolerance.at_most(likely_noise(judge.tolerance)));
    const auto is_in_new_row = [&](const auto& change) {
        return change.first.field == Field::rows && change.first.row == width;
    };
    if (search.outcome != TypoSearch::Outcome::found ||
        !std::all_of(search.mending.begin(), search.mending.end(), is_in_new_row) ||
        !mend(again, search, report))
        return false;
    for (Suspect& suspect : report.suspects) {
        suspect.found = to_string(entry(again.table, suspect.place));
        suspect.slip = "missing row";
    }
    return true;
}

}  // namespace

// The precision of the print comes first, since that tells near rivals apart.
void explain(const Judge& judge, const std::optional<TypoSearch>& exact_search, Report& report) {
    if (mend_by_solving(judge, report)) return;
    TypoSearch search;
    for (const Rational& noise : std::set{likely_noise(judge.tolerance), judge.tolerance.size()}) {
        const TypoSearch next = noise == 0 && exact_search
                                    ? *exact_search
                                    : find_typos(judge.table, judge.claim, judge.tolerance.at_most(noise));
        if (next.outcome != TypoSearch::Outcome::none_small || next.size >= search.size) search = next;
        if (search.outcome != TypoSearch::Outcome::none_small) break;
    }
    const bool is_small = search.outcome == TypoSearch::Outcome::found && search.size <= 2;
    if (!is_small && supply_missing_row(judge, report)) return;
    if (search.outcome == TypoSearch::Outcome::found && !rewrites(judge.table, search) &&
        mend(judge, search, report))
        return;
    const std::string entries = fmt::format("{} {}", search.size, search.size == 1 ? "entry" : "entries");
    if (search.outcome == TypoSearch::Outcome::several) {
        report.notes.push_back(
            fmt::format("several different repairs of {} fit equally well, so none is named", entries));
    } else if (search.outcome != TypoSearch::Outcome::none_small) {
        report.notes.push_back(fmt::format(
            "a change of {} would meet the identities, but nothing confirms it, so none is named", entries));
    } else if (search.size > 0) {
        report.notes.push_back(
            fmt::format("no change of up to {} mends the table, so none is named", entries));
    }
}

std::vector<Suspect> name_suspects(const Document& document, const Table& result, const Mending& mending,
                                   const Rational& accuracy) {
    std::vector<Suspect> suspects;
    for (const auto& [place, value] : mending) {
        // An entry that the notation implies is wrong only because the written one is.
        const auto mirror = document.spellings.find({place.field, place.column, place.row});
        const bool implied = !document.spellings.contains(place) && mirror != document.spellings.end() &&
                             mending.contains(mirror->first) && value_at(document.table, place) != 0;
        if (!implied) suspects.push_back(describe_suspect(document, result, place, accuracy));
    }
    return suspects;
}

Table presentable(Table table, const Judge& judge) {
    const Table& original = judge.tolerance.document().table;
    const auto trim = [](RationalVector& row, std::span<const RationalVector> written, int i) {
        row.resize(std::max(reach(row), i < length(written) ? length(written[i]) : 0));
    };
    const KindDescription& kind = describe(table.kind);
    for (const FieldDescription& field : kind.fields) {
        const auto written = rows_of(original, field.field);
        if (field.layout == FieldLayout::boundary_stencil && !written.empty())
            trim(array_at<RationalVector>(table, field.field), written, 0);
        if (field.layout != FieldLayout::rows && field.layout != FieldLayout::boundary_stencils &&
            field.layout != FieldLayout::blocks)
            continue;
        RationalMatrix& rows = array_at<RationalMatrix>(table, field.field);
        for (int i = 0; i < length(rows); ++i) trim(rows[i], written, i);
    }
    for (RationalVector& block : table.blocks) block = packed_block(unpacked_block(block));
    table.order = judge.claim.order;
    if (kind.has(Field::norm)) table.boundary_order = judge.claim.boundary_order;
    return table;
}

}  // namespace byparts::exact
