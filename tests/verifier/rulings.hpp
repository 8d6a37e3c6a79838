// The judge without the searches that usually help it.
#pragma once

#include "byparts/verifier/check/judge.hpp"
#include "support.hpp"

namespace tests {

/// A witness that offers these splittings for every matrix.
inline Witness offering(const Table& table, const std::vector<Splitting>& splittings,
                        const RationalMatrix& factor = {}) {
    return {table, [splittings](const HalfLine<Rational>& /*a*/) { return splittings; }, factor};
}

/// The ruling on a table by itself, with no help but this.
inline Ruling ruling_on(const Table& table, const std::vector<Splitting>& splittings = {},
                        const RationalMatrix& factor = {}) {
    const Document document{table};
    const Judge judge(table, {*table.order, table.boundary_order.value_or(0)}, {document, 0});
    return judge.certify(offering(table, splittings, factor));
}

}  // namespace tests
