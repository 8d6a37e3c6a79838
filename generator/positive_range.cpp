#include "byparts/generator/positive_range.hpp"

#include "byparts/core/matrix.hpp"
#include "byparts/core/polynomial.hpp"
#include "byparts/generator/weights/vandermonde.hpp"

namespace byparts::exact {
namespace {

/// Each weight bounds the parameter on one side. Fixed weights of a rule, such as an open one's 0, do not
/// count.
PositiveRange range_of_weights(const Family& family) {
    PositiveRange range;
    for (const FamilyEntry& weight : family.entries) {
        if (weight.place.field == Field::rows) continue;
        if (weight.terms.empty()) {
            range.empty = range.empty || weight.constant < 0 ||
                          (weight.constant == 0 && weight.place.field == Field::norm);
            continue;
        }
        const Rational& slope = weight.terms.front().second;
        const Rational zero = -weight.constant / slope;
        std::optional<RangeEnd>& end = slope > 0 ? range.from : range.to;
        if (!end || slope * (zero - end->low) > 0) end = {zero, zero, {}};
    }
    range.empty = range.empty || (range.from && range.to && range.from->low >= range.to->low);
    return range;
}

Rational determinant(RationalMatrix a) {
    Rational result = 1;
    for (int k = 0; k < length(a); ++k) {
        const auto pivot =
            std::find_if(a.begin() + k, a.end(), [&](const RationalVector& row) { return row[k] != 0; });
        if (pivot == a.end()) return 0;
        result *= pivot == a.begin() + k ? (*pivot)[k] : -(*pivot)[k];
        std::iter_swap(pivot, a.begin() + k);
        for (int i = k + 1; i < length(a); ++i) add_multiple(a[i], -a[i][k] / a[k][k], a[k]);
    }
    return result;
}

/// The determinant of H as a polynomial in the parameter, by interpolation.
Polynomial norm_determinant(const Family& family) {
    RationalVector nodes;
    for (int k = 0; k <= family.origin.width(); ++k) nodes.emplace_back(k);
    Polynomial total;
    for (int k = 0; k < length(nodes); ++k) {
        const Polynomial lagrange = lagrange_polynomial(nodes, k);
        add_multiple(total, determinant(family.member({k}).full_norm) / evaluate(lagrange, nodes[k]),
                     lagrange);
    }
    total.resize(reach(total));
    return total;
}

/// The definite matrices on a line are one interval, between neighbouring roots of the determinant.
PositiveRange range_of_full_norm(const Family& family) {
    const Polynomial p = norm_determinant(family);
    std::vector<std::optional<RangeEnd>> ends(1);
    for (const Root& root : p.empty() ? std::vector<Root>{} : real_roots(p)) {
        ends.emplace_back(
            RangeEnd{root.low, root.high, root.low == root.high ? Polynomial{} : primitive_part(p)});
    }
    ends.emplace_back();
    for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
        const auto& from = ends[k];
        const auto& to = ends[k + 1];
        Rational inside = from ? from->high + 1 : 0;
        if (to) inside = from ? (from->high + to->low) / 2 : to->low - 1;
        if (!violating_direction(family.member({inside}).full_norm, /*strict=*/true))
            return {false, from, to};
    }
    return {true, {}, {}};
}

}  // namespace

PositiveRange positive_range(const Family& family) {
    return family.origin.full_norm.empty() ? range_of_weights(family) : range_of_full_norm(family);
}

}  // namespace byparts::exact
