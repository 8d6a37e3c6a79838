// Artificial dissipation leaves polynomials alone, and takes energy from all else.
#include "byparts/verifier/check/check.hpp"

namespace byparts::exact {

const Conditions dissipation_conditions = [](auto& c) {
    c.norm();
    const auto HA = c.table.product(Field::rows);
    c.symmetric({"H A symmetric"}, HA);
    c.has_order(Field::rows, std::nullopt);
    c.semidefinite({"H A negative semidefinite", "H A has a positive eigenvalue", -HA});
};

}  // namespace byparts::exact
