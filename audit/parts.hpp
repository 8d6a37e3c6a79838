// Lists that repeat a part of a table: its stencil or half of it, its norm, nodes or boundary derivative.
#pragma once

#include "byparts/audit/draft.hpp"

namespace byparts::audit {

/// A table with a part replaced by a list that is like it.
struct Repetition {
    Draft draft;
    Field field = Field::norm;
    bool is_equal = false;     ///< Within the noise. Otherwise a few entries differ.
    bool was_written = false;  ///< The table had that part from the source already.
};

std::optional<Repetition> repeats_norm(const Draft& draft, const Weights& weights, double noise);
std::optional<Repetition> repeats_list(const Draft& draft, const Row& list, double noise);

/// Whether a number is an entry of the table, but for its sign or as its reciprocal.
bool holds_number(const Draft& draft, double x);

/// Whether all entries of a list but one are those of a stencil of the table. That is too little for an
/// accusation.
bool nearly_repeats(const Draft& draft, const Row& list, double noise);

}  // namespace byparts::audit
