// Public. All solutions of a request's linear conditions, symbolically.
#pragma once

#include "byparts/generator/request.hpp"

namespace byparts::exact {

/// An end of a range: the rational `low` = `high`, or the one root of `polynomial` between them.
struct RangeEnd {
    Rational low;
    Rational high;
    RationalVector polynomial;
};

/// The open interval of the first parameter's values for which the weights are positive, or the norm positive
/// definite.
struct PositiveRange {
    bool empty = false;
    std::optional<RangeEnd> from;  ///< Absent where the range has no end.
    std::optional<RangeEnd> to;
};

struct FamilyEntry {
    Place place;
    Rational constant;
    std::vector<std::pair<int, Rational>> terms;  ///< Parameter and coefficient.
};

struct Family {
    Table origin;                        ///< The member whose parameters are all 0.
    std::vector<Place> parameters;       ///< Each parameter is the value of one entry. Those of H come first.
    std::vector<FamilyEntry> entries;    ///< The weights, or the upper triangles of the corners of H and Q.
    int norm_parameters = 0;             ///< How many of the parameters the weights or H depend on.
    std::optional<PositiveRange> range;  ///< If that is one.

    [[nodiscard]] Table member(const RationalVector& values) const;
};

/// A family, or why the request has none.
struct FamilyOutcome {
    std::optional<Family> family;
    Outcome failure;
};

// Without a width, these take that of `derive`. Objectives play no part. They throw InputError as `derive`
// does.
FamilyOutcome derive_family(const RuleRequest& request);
FamilyOutcome derive_family(const OperatorRequest& request);

}  // namespace byparts::exact
