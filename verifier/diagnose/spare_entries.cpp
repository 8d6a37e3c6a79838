#include "byparts/verifier/diagnose/spare_entries.hpp"

#include "byparts/core/description.hpp"
#include "byparts/core/floating.hpp"

namespace byparts::exact {
namespace {

/// Columns on which interpolation is well conditioned, and in which few entries are fixed.
std::vector<int> pivot_columns(const Table& table, const std::vector<double>& share_unknown, int count) {
    RationalMatrix powers(count, table.first_nodes(table.width()));
    for (int k = 0; k < count; ++k) {
        for (Rational& x : powers[k]) x = power(x, k);
    }
    MatrixXd polynomials = to_eigen(OrthogonalBasis(powers).unit_vectors());
    for (int j = 0; j < table.width(); ++j)
        polynomials.col(j) *= share_unknown[j] == 1 ? 1 : share_unknown[j] / 100;
    return dominant_columns(polynomials);
}

}  // namespace

std::optional<std::vector<Place>> spare_entries(const Table& table, const std::set<Place>& unknowns,
                                                int degrees) {
    constexpr int small_family = 60;
    constexpr int largest_family = 400;
    if (!describe(table.kind).is_plain()) return std::vector<Place>();
    const bool mirrored = describe(table.kind).mirrors_itself();
    const int width = length(table.rows);
    const auto is_unknown = [&](int i, int j) { return unknowns.contains({Field::rows, i, j}); };
    std::vector<Place> entries;
    std::vector<double> share_unknown(width);
    for (int i = 0; i < width; ++i) {
        for (int j = 0; j < width; ++j) {
            if (j != i && is_unknown(i, j) && (j > i || !mirrored)) entries.push_back({Field::rows, i, j});
            share_unknown[j] += i == j || is_unknown(i, j) ? 1 : 0;
        }
    }
    const int settled = (mirrored ? 1 : 2) * (width * degrees - degrees * (degrees + 1) / 2);
    if (degrees < 1 || degrees >= width || length(entries) - settled <= small_family)
        return std::vector<Place>();

    for (double& share : share_unknown) share /= width;
    const std::vector<int> pivots = pivot_columns(table, share_unknown, degrees);
    std::vector<bool> settles(width);
    for (int i = 0; i < width; ++i)
        settles[i] = std::all_of(pivots.begin(), pivots.end(),
                                 [&](int p) { return p != i && is_unknown(i, p) && is_unknown(p, i); });
    const auto left = std::erase_if(
        entries, [&](const Place& place) { return !settles[place.row] || !settles[place.column]; });
    return static_cast<int>(left) - settled > largest_family ? std::nullopt : std::optional(entries);
}

}  // namespace byparts::exact
