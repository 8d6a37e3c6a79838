// Reads boundary rows as an operator: which kind, in which form, with which stencil and norm.
#pragma once

#include "byparts/audit/draft.hpp"

namespace byparts::audit {

/// Something of another piece that the operator may need.
template <class Thing>
struct Offer {
    int piece = -1;
    const Thing* thing = nullptr;
};

/// The nearest first.
struct Surroundings {
    std::vector<Offer<Weights>> norms;
    std::vector<Offer<Row>> lists;  ///< Stencils, halves of them, and boundary derivatives.
    std::vector<Offer<End>> partners;
};

/// Whether it is worth reading: enough rows annihilate constants, or a corner is skew or symmetric.
bool looks_like_rows(const End& end, double noise);

/// The reading that fits best.
std::optional<Draft> read_operator(const End& end, const Surroundings& surroundings, double noise);

/// The same operator with the rows of its other end. `model` is the end that it was read from.
std::optional<Draft> with_other_end(const Draft& draft, const End& model, const End& other);

}  // namespace byparts::audit
