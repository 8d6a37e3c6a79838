#include "byparts/audit/stencils.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::audit {
namespace {

constexpr int most_reach = 12;

/// The first derivative of highest order on the nodes from -before to after.
Row lagrange_stencil(int before, int after) {
    const int half = std::max(before, after);
    exact::RationalVector stencil(2 * half + 1);
    for (int j = -before; j <= after; ++j) {
        if (j == 0) continue;
        stencil[half + j] =
            exact::fraction(exact::factorial(before) * exact::factorial(after) * (j % 2 == 0 ? -1 : 1),
                            exact::factorial(before + j) * exact::factorial(after - j) * j);
        stencil[half] -= stencil[half + j];
    }
    return plain_row(stencil);
}

/// For each kind, the usual stencils.
const std::vector<Row>& usual_stencils(Kind kind) {
    static const std::map<Kind, std::vector<Row>> all = [] {
        std::map<Kind, std::vector<Row>> made{{Kind::dissipation, {}}};
        for (int half = 1; half <= most_reach; ++half) {
            made[Kind::first_derivative].push_back(plain_row(exact::central_stencil(2 * half, 1)));
            made[Kind::second_derivative].push_back(plain_row(exact::central_stencil(2 * half, 2)));
            for (int less = std::max(half - 2, 0); less < half && half > 1; ++less) {
                made[Kind::upwind].push_back(lagrange_stencil(less, half));
                made[Kind::upwind].push_back(lagrange_stencil(half, less));
            }
        }
        return made;
    }();
    return all.at(kind);
}

int upper_reach(const Row& stencil) { return length(trimmed(stencil)) - 1 - length(stencil) / 2; }

/// From the entries after the centre, with the centre that annihilates constants.
Row from_upper_half(const Row& upper, int m) {
    Row stencil = times(reversed(upper), m == 1 ? -1 : 1);
    stencil.push_back(m == 1 ? Entry() : solved_entry(-2 * exact_moment(upper, 0, 0)));
    stencil.insert(stencil.end(), upper.begin(), upper.end());
    return stencil;
}

bool is_consistent(const Row& stencil, int m, double noise) {
    return is_difference(stencil, noise) && (m == 0 || is_near(central_moment(stencil, m), 1, 10 * noise));
}

/// A written list as a whole stencil about any of its entries, or as the half of one.
std::vector<Row> stencils_in(const Row& written, Kind kind, double noise) {
    const int m = exact::describe(kind).derivative;
    const Row list = trimmed(written, true);
    std::vector<Row> found;
    if (list.empty() || length(list) > 2 * most_reach + 1) return found;
    if (kind != Kind::upwind) {
        found = {from_upper_half(list, m), from_upper_half(Row(list.begin() + 1, list.end()), m)};
        if (m == 0 && !is_near(found[1][found[1].size() / 2].x, list[0].x, noise)) found.pop_back();
        if (list.size() % 2 == 1 && is_near(std::abs(list[0].x), std::abs(list.back().x), noise))
            found = {list};
    } else if (const double centre = moment(list, 0, 2);
               list.size() > 2 && centre > -0.5 && centre < length(list) - 0.5) {
        const int before = static_cast<int>(std::lround(centre));
        const int half = std::max(before, length(list) - 1 - before);
        found = {Row(2 * half + 1)};
        std::copy(list.begin(), list.end(), found[0].begin() + half - before);
    }
    for (Row& stencil : found) {
        if (m == 0 && stencil[stencil.size() / 2].x > 0) stencil = times(std::move(stencil), -1);
    }
    std::erase_if(found, [&](const Row& stencil) { return !is_consistent(stencil, m, noise); });
    return found;
}

/// From the entries on each side of the centre, both outwards. Empty unless that is a first derivative.
Row from_two_sides(const Row& lower, const Row& upper, double noise) {
    if (!is_near(moment(upper, -1, 1) - moment(lower, -1, 1), 1, 10 * noise)) return {};
    const int half = std::max(length(lower), length(upper));
    Row stencil(2 * half + 1);
    std::copy(lower.rbegin(), lower.rend(), stencil.begin() + half - length(lower));
    std::copy(upper.begin(), upper.end(), stencil.begin() + half + 1);
    stencil[half] = solved_entry(-exact_moment(stencil, 0, 0));
    return stencil;
}

}  // namespace

std::vector<Stencil> stencils_for(Kind kind, const Rows& rows, bool any_width,
                                  const Surroundings& surroundings, double noise) {
    const int m = exact::describe(kind).derivative;
    const int count = length(rows);
    // A typo may lengthen or shorten one row, so the last two both have a say.
    const int reach = length(rows.back()) - count;
    const int other_reach =
        count > 2 ? std::max(length(rows[count - 2]) - count + 1, exact::column_count(rows) - count) : reach;
    std::vector<Stencil> found;
    const auto add = [&](Stencil stencil) {
        const int own = upper_reach(stencil.entries);
        const auto is_same = [&](const Stencil& other) {
            return std::equal(other.entries.begin(), other.entries.end(), stencil.entries.begin(),
                              stencil.entries.end(),
                              [&](const Entry& a, const Entry& b) { return is_near(a.x, b.x, 10 * noise); });
        };
        const bool fits = any_width ? length(stencil.entries) / 2 <= count
                                    : own == reach || own == other_reach || (count == 1 && own == 1);
        if (fits && std::none_of(found.begin(), found.end(), is_same)) found.push_back(std::move(stencil));
    };

    for (const auto& [piece, list] : surroundings.lists) {
        for (Row& stencil : stencils_in(*list, kind, noise)) add({std::move(stencil), piece});
        for (const auto& [other, lower] : surroundings.lists) {
            if (Row stencil = kind == Kind::upwind ? from_two_sides(*lower, *list, noise) : Row();
                !stencil.empty())
                add({std::move(stencil), piece});
        }
    }
    for (const Row& usual : usual_stencils(kind)) add({usual, -1, "the usual one"});
    if (kind != Kind::upwind && reach > 0 && count > 1) {
        Row tail(rows.back().begin() + count, rows.back().end());
        for (Entry& entry : tail) entry.solved = true;
        const Row stencil = from_upper_half(tail, m);
        const Rational size = m == 0 ? 1 : exact_moment(stencil, reach, m);
        // Undivided rows do not show their scale, but the norm does.
        for (const auto& [piece, norm] : surroundings.norms) {
            if (m == 0 && length(norm->diagonal) == count)
                add({times(stencil, norm->diagonal.back().value()), -1, "from the end of the last row"});
        }
        if (size != 0) add({times(stencil, 1 / size), -1, "from the end of the last row"});
    }
    return found;
}

Row as_boundary_derivative(const Row& list, double noise) {
    Row slope = trimmed(list, true);
    if (slope.size() < 2 || length(slope) > most_reach) return {};
    if (std::abs(slope.back().x) > std::abs(slope[0].x)) slope = reversed(std::move(slope));
    if (slope[0].x > 0) slope = times(std::move(slope), -1);
    const bool is_accurate = is_difference(slope, noise) && is_near(moment(slope, 0, 1), 1, 10 * noise) &&
                             (slope.size() == 2 || std::abs(moment(slope, 0, 2)) < 100 * noise);
    return is_accurate ? slope : Row();
}

std::vector<Array> boundary_derivatives_in(const Array& array) {
    if (array.rows != array.columns || array.rows < 2 * most_reach) return {};
    std::vector<Array> ends(2, Array{most_reach, 1, true});
    for (const auto& [place, cell] : array.cells) {
        const auto [i, j] = place;
        const int inwards = i == 0 ? j : array.columns - 1 - j;
        const bool is_end = (i == 0 || i == array.rows - 1) && inwards < most_reach;
        if (is_end) ends[i == 0 ? 0 : 1].cells[{inwards, 0}] = cell;
        if (!is_end && (!cell.known || (cell.value != 0 && (i != j || cell.sources[0] >= 0)))) return {};
    }
    std::erase_if(ends, [](const Array& end) { return end.cells.empty(); });
    const auto is_slope = [](const Array& end) {
        return is_settled(end) && as_boundary_derivative(as_list(end), 1e-6).size() > 2;
    };
    return std::any_of(ends.begin(), ends.end(), is_slope) ? ends : std::vector<Array>();
}

}  // namespace byparts::audit
