// A rule meets the Euler-Maclaurin conditions of its order, or their extension to a singular end.
#include "byparts/verifier/check/quadrature.hpp"
#include "byparts/verifier/check/singular.hpp"

namespace byparts::exact {

const Conditions rule_conditions = []<class Number>(Check<Number>& c) {
    if (!c.table.further().singularity) return has_quadrature_order(c, c.claim.order);
    c.require([table = c.table, order = c.claim.order](Identities<Number>& list) {
        for (Identity<Number>& identity : singular_identities(table, order))
            list.push_back(std::move(identity));
    });
};

}  // namespace byparts::exact
