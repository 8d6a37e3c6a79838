// The rule for a user who names none.
#pragma once

#include "byparts/scheme.hpp"
#include "byparts/tables/gregory_2.hpp"
#include "byparts/tables/gregory_4.hpp"
#include "byparts/tables/gregory_6.hpp"
#include "byparts/tables/gregory_8.hpp"

namespace byparts::detail {

/// Gregory's rule of order 8, or lower for fewer than 7 samples. Its corrections w - 1 may overlap here, and
/// then add up: on 3, 5 and 7 samples that gives the Newton-Cotes rules. No weight is negative for any count.
template <class Real>
const Scheme<Real>& automatic_rule(std::size_t count) {
    if (count < 2)
        throw Error("too few samples: an integral needs at least 2, but there are " + std::to_string(count));
    if (count >= 7) return scheme<Real>(tables::gregory_8);
    if (count >= 5) return scheme<Real>(tables::gregory_6);
    return count >= 3 ? scheme<Real>(tables::gregory_4) : scheme<Real>(tables::gregory_2);
}

}  // namespace byparts::detail
