#include "byparts/audit/matrices.hpp"

#include "byparts/audit/grids.hpp"
#include "byparts/audit/recovery.hpp"
#include "byparts/audit/source_file.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/io/source/arithmetic.hpp"

namespace byparts::audit {
namespace {

using exact::fail;
using exact::Verdict;

/// A matrix as its two ends and its stencil, for spacing 1.
struct Parts {
    std::string name;
    std::array<Rows, 2> ends;
    Row stencil;
    std::vector<int> strays;
    Rational scatter;  ///< How far the rows between the ends are from the stencil, strays apart.
};

Parts parts_of(std::string name, const Array& array, double noise) {
    Parts parts{std::move(name)};
    const auto layout = split_grid(array, noise, &parts.strays);
    if (!layout || layout->ends.empty() || layout->ends[0].stencil.empty())
        fail(
            "the rows in the middle of {} repeat no stencil; the grid must be even there, and have at least "
            "two such rows",
            parts.name);
    for (const End& end : layout->ends) {
        parts.ends.at(end.right ? 1 : 0) = end.rows;
        parts.stencil = end.right ? reversed(end.stencil) : end.stencil;
    }
    std::sort(parts.strays.begin(), parts.strays.end());
    return parts;
}

/// Every entry between the ends is held against the stencil exactly.
void measure_scatter(const Array& array, Parts& parts, const Rational& allowed) {
    const int half = length(parts.stencil) / 2;
    parts.strays.clear();
    auto cell = array.cells.lower_bound({length(parts.ends[0]), 0});
    for (int i = length(parts.ends[0]); i < array.rows - length(parts.ends[1]); ++i) {
        Rational largest;
        for (int k = 0; k < length(parts.stencil); ++k) {
            if (array.find(i, i - half + k) == nullptr)
                largest = std::max(largest, abs(parts.stencil[k].value()));
        }
        for (; cell != array.cells.end() && cell->first.first == i; ++cell) {
            const Rational& expected = exact::at(parts.stencil, cell->first.second - i + half).value();
            if (cell->second.value != expected)
                largest = std::max(largest, abs(cell->second.value - expected));
        }
        if (largest > 2 * allowed) parts.strays.push_back(i);
        if (largest <= 2 * allowed) parts.scatter = std::max(parts.scatter, largest);
    }
}

Kind kind_of(const Row& stencil) {
    const int half = length(stencil) / 2;
    if (10 * std::abs(moment(stencil, half, 1)) < size_of(stencil)) return Kind::second_derivative;
    return 1'000 * std::abs(stencil[half].x) > size_of(stencil) &&
                   stencil[half].x * moment(stencil, half, 0) < 0.5 * stencil[half].x * stencil[half].x
               ? Kind::upwind
               : Kind::first_derivative;
}

Draft draft_of(const Parts& h, const Parts& d, int side, Kind kind, const Rational& spacing, double noise) {
    const int m = exact::describe(kind).derivative;
    const Rational factor = exact::power(spacing, m) * (side == 1 ? exact::describe(kind).parity() : 1);
    Draft draft{{.kind = kind,
                 .interior = times(side == 1 ? reversed(d.stencil) : d.stencil, factor),
                 .rows = times(d.ends.at(side), factor)},
                false,
                side == 1,
                noise};
    // An end without a closure is the stencil, cut off.
    if (draft.rows.empty()) draft.rows = {row_of(draft, false, 0)};
    Rows corner = times(h.ends.at(side), 1 / spacing);
    const int size = std::max({length(corner), exact::column_count(corner), 1});
    bool is_diagonal = true;
    for (int i = 0; i < size; ++i) {
        if (i == length(corner)) corner.emplace_back(i).emplace_back(Number{1});
        corner[i].resize(size);
        is_diagonal = is_diagonal && nonzeros(corner[i]) == (corner[i][i].x != 0 ? 1 : 0);
        draft.diagonal_norm.push_back(corner[i][i]);
    }
    if (!is_diagonal) draft.set_norm({{}, corner});
    if (kind == Kind::upwind && draft.interior[draft.half_stencil()].x > 0) {
        if (!is_diagonal) fail("an upwind operator is read only with a diagonal norm");
        std::swap(draft.rows, draft.minus_rows);
        draft.interior = times(reversed(draft.interior), -1);
    }
    if (kind == Kind::second_derivative) draft.boundary_derivative = recover_boundary_derivative(draft);
    if (kind == Kind::second_derivative && draft.boundary_derivative.empty())
        draft.boundary_derivative.emplace_back();
    if (m == 1 && draft.width() <= 32 && fit_of(draft).slopes.share() < 0.7) {
        draft.nodes = recover_nodes(draft);
        if (fit_of(draft).higher.share() < 0.75) draft.nodes.clear();
    }
    return draft;
}

/// The suspects in the matrices' own rows, columns and scale.
void relabel(TableFinding& end, const Draft& draft, int n, const Rational& spacing) {
    std::erase_if(end.report.suspects, [&](const exact::Suspect& suspect) {
        return suspect.place.field == Field::rows && draft.rows.empty();
    });
    for (exact::Suspect& suspect : end.report.suspects) {
        const auto [field, i, j] = suspect.place;
        const auto index = [&](int k) { return draft.right ? n - 1 - k : k; };
        const auto& kind = exact::describe(draft.kind);
        if (field != Field::norm && !kind.holds_rows(field)) continue;
        suspect.label =
            fmt::format("{}[{}][{}]", field == Field::norm ? "H" : "D", index(i), index(j < 0 ? i : j));
        const Rational factor =
            field == Field::norm ? spacing
                                 : (draft.right ? kind.parity() : 1) / exact::power(spacing, kind.derivative);
        for (std::string* value : {&suspect.found, &suspect.suggested}) {
            const Rational scaled = exact::parse_rational(*value) * factor;
            *value = value->find('.') == std::string::npos
                         ? exact::to_brief(scaled)
                         : exact::to_decimal(scaled, std::clamp(length(*value) - 3, 4, 15));
        }
        const auto rows = rows_of(draft, field);
        const int row = j < 0 ? 0 : i;
        if (row < length(rows)) suspect.line = std::max(exact::at(rows[row], j < 0 ? i : j).number.site, 0);
    }
}

TableFinding judge_end(const Draft& draft, int n, const Rational& spacing,
                       const exact::VerifyOptions& options) {
    Draft bare = draft;
    exact::for_each_array(bare, [](Field /*field*/, auto& array) {
        for (auto& item : array) {
            if constexpr (std::is_same_v<decltype(item), Entry&>) {
                item.number.site = -1;
            } else {
                for (Entry& entry : item) entry.number.site = -1;
            }
        }
    });
    Task task{proposal_of(bare, {}).document};
    for (const exact::Place& place : places(task.document.table)) {
        const Rational& value = entry(task.document.table, place);
        const int places = -exact::decimal_exponent(Rational(std::max(draft.noise / 30, 1e-13)));
        if (draft.noise > least_noise && value != 0)
            task.document.spellings[place].precision = {places + exact::decimal_exponent(value) + 1, places};
    }
    task.run(options);
    if (!task.report) fail("{}", task.error);
    TableFinding end{"", {}, std::move(task.document), std::move(*task.report)};
    end.document.reading = describe_reading(draft);
    relabel(end, draft, n, spacing);
    return end;
}

}  // namespace

TableFinding verify_matrices(const exact::SavedMatrix& norm, const exact::SavedMatrix& derivative,
                             const exact::ReadOptions& claim, exact::VerifyOptions options) {
    const Array& D = derivative.array;
    const Array H = norm.array.is_list() ? exact::source::diagonal_of(norm.array, 0) : norm.array;
    const int n = D.rows;
    if (D.columns != n || H.rows != n || H.columns != n)
        fail("H is {} by {} and D is {} by {}; D must be square, and H as large or its diagonal",
             norm.array.rows, norm.array.columns, D.rows, D.columns);
    const Rational spacing =
        H.at(n / 2, n / 2).value == H.at(n / 2 - 1, n / 2 - 1).value || n < 9
            ? H.at(n / 2, n / 2).value
            : std::clamp(H.at(n / 2 + 1, n / 2 + 1).value,
                         std::min(H.at(n / 2, n / 2).value, H.at(n / 2 - 1, n / 2 - 1).value),
                         std::max(H.at(n / 2, n / 2).value, H.at(n / 2 - 1, n / 2 - 1).value));
    if (spacing <= 0)
        fail("the middle of the diagonal of H should be the spacing, but it is {}; H comes first, then D",
             exact::to_brief(spacing));

    // An error in the spacing goes into every entry, and those of D are up to about 10.
    const Rational norm_error = norm.accuracy / spacing;
    const auto error_for = [&](int m) {
        return std::max(derivative.accuracy * exact::power(spacing, m) + 5 * m * norm_error, 2 * norm_error);
    };
    const double rough = std::clamp(2 * exact::to_double(error_for(1)), 1e-9, 1e-4);
    Parts h = parts_of("H", H, rough);
    Parts d = parts_of("D", D, rough);
    if (h.stencil.size() != 1) fail("H is not diagonal in the middle of the grid; H comes first, then D");
    const Kind kind = claim.kind.value_or(kind_of(d.stencil));
    if (!exact::is_operator(kind) || exact::describe(kind).derivative == 0 ||
        !exact::describe(kind).is_plain())
        fail("--matrices takes a first or second derivative, or an upwind operator");
    const int m = exact::describe(kind).derivative;
    const Rational error = error_for(m);
    if (!options.tolerance) options.tolerance = std::max(error, exact::power(10, -9));
    const double noise = error == 0 ? least_noise : std::max(30 * exact::to_double(error), 2 * least_noise);
    measure_scatter(H, h, *options.tolerance * spacing);
    measure_scatter(D, d, *options.tolerance / exact::power(spacing, m));

    std::array<Draft, 2> drafts;
    std::vector<TableFinding> ends;
    for (const int side : {0, 1}) {
        Draft& draft = drafts.at(side) = draft_of(h, d, side, kind, spacing, noise);
        draft.order = claim.order;
        draft.boundary_order = claim.boundary_order;
        ends.push_back(judge_end(draft, n, spacing, options));
    }
    const auto rank = [](const exact::Report& report) {
        return std::pair(report.verdict, -report.boundary_order.value_or(0));
    };
    const int worst = rank(ends[1].report) > rank(ends[0].report) ? 1 : 0;
    TableFinding result = ends[worst];
    exact::Report& report = result.report;
    const exact::Report& other = ends[1 - worst].report;
    if (other.verdict == Verdict::refuted)
        report.suspects.insert(report.suspects.end(), other.suspects.begin(), other.suspects.end());
    if (other.distance && report.distance) report.distance = std::max(*report.distance, *other.distance);
    for (const auto* notes : {&norm.notes, &derivative.notes})
        result.document.reading.insert(result.document.reading.end(), notes->begin(), notes->end());
    result.document.reading.insert(
        result.document.reading.begin(),
        {fmt::format("{} nodes with spacing {}", n, exact::to_brief(spacing)),
         fmt::format("the {} end is {}, and the {} end {}", "left", to_string(ends[0].report.verdict),
                     "right", to_string(ends[1].report.verdict))});
    if (worst == 1)
        result.document.reading.emplace_back(
            "the figures are those of the right end, mirrored, so rows count from the last");

    const Rational size = exact_moment(times(d.stencil, exact::power(spacing, m)), length(d.stencil) / 2, m);
    if (report.verdict == Verdict::refuted && abs(size - 1) > exact::fraction(1, 100) &&
        is_difference(d.stencil, rough))
        report.notes.push_back(
            fmt::format("D is {} times what the spacing of H asks for", exact::to_decimal(size, 6)));
    for (const Parts* parts : {&h, &d}) {
        for (const int row : parts->strays) {
            report.verdict = Verdict::refuted;
            report.failures.push_back({.condition = "assembly",
                                       .field = parts->name,
                                       .row = row,
                                       .detail = "it is not the interior stencil"});
        }
    }
    if (report.verdict == Verdict::refuted || report.verdict == Verdict::consistent) return result;
    const Rational scatter = std::max(h.scatter / spacing, d.scatter * exact::power(spacing, m));
    if (scatter != 0) report.verdict = Verdict::rounded;
    report.distance = *report.distance + scatter;
    // Two ends join if they have one stencil; an inequality is proved only for an end and its mirror image.
    const std::string doubt =
        *report.distance > *options.tolerance ? "the interior rows scatter by nearly the tolerance"
        : error > exact::power(10, -4) && *options.tolerance == error
            ? "the matrices are saved with too few digits; --tolerance accepts that"
        : n < std::max(report.grid_sizes->least, other.grid_sizes->least)
            ? "the grid is smaller than those for which the ends are proved"
        : kind != Kind::first_derivative && likeness(drafts[0], drafts[1]) < 1
            ? "the ends differ, and the inequality is proved only for each with its mirror image"
            : "";
    if (!doubt.empty()) report.verdict = Verdict::consistent;
    if (!doubt.empty()) report.notes.push_back(doubt);
    return result;
}

}  // namespace byparts::audit
