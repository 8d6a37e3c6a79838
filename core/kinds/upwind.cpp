// Two first derivatives that lean to opposite sides.
#include "byparts/core/description.hpp"

namespace byparts::exact {

KindDescription describe_upwind() {
    FieldDescription interior = shared_fields::interior;
    interior.meaning = "The interior stencil of the plus operator, centred on its node.";
    const FieldDescription plus{.names = {"D_plus", "d^{+}", " dp dplus d1p d1plus "},
                                .product_names = {"Q_plus", "q^{+}", " qp qplus "},
                                .partner = Field::minus_rows};
    const FieldDescription minus{.field = Field::minus_rows,
                                 .names = {"D_minus", "d^{-}", " dm dminus d1m d1minus "},
                                 .product_names = {"Q_minus", "q^{-}", " qm qminus "},
                                 .partner = Field::rows,
                                 .derived = true};
    return {.name = "upwind",
            .fields = {shared_fields::nodes, shared_fields::norm, interior, plus, minus},
            .derivative = 1};
}

}  // namespace byparts::exact
