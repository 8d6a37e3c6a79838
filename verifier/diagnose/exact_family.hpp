#pragma once

#include <set>

#include "byparts/core/linear_system.hpp"
#include "byparts/verifier/check/neighbourhood.hpp"

namespace byparts::exact {

/// The tables that meet a claim's identities and differ from a given one only at some places.
struct ExactFamily {
    Table base;
    std::vector<Place> unknowns;
    AffineFamily values;

    [[nodiscard]] Table member(const RationalVector& parameters) const;
    [[nodiscard]] RationalVector coordinates(const Table& table) const;
};

/// Solves the identities that are linear in the unknowns, with those that `extra` adds; products of two
/// unknowns are left out. In product form with fixed nodes that is all of them. Empty when they contradict
/// each other.
std::optional<ExactFamily> exact_family(const Table& table, const Claim& claim,
                                        const std::set<Place>& unknowns,
                                        const std::function<void(Check<Enclosure>&)>& extra = {});

}  // namespace byparts::exact
