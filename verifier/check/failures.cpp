#include "byparts/verifier/check/failures.hpp"

#include "byparts/core/fail.hpp"

namespace byparts::exact {

std::string law_name(const Table& table, Law law) {
    switch (law) {
        case Law::boundary_node:
            return "first node on the boundary";
        case Law::interior_symmetry:
            return "interior symmetry";
        case Law::interior_accuracy:
            return "interior accuracy (Lemma 1)";
        case Law::norm_symmetry:
            return "norm symmetry";
        case Law::accuracy:
            return "accuracy";
        case Law::boundary_derivative:
            return "boundary derivative";
        case Law::norm_compatibility:
            return fmt::format("Kreiss-Scherer conditions (Proposition {})", table.full_norm.empty() ? 2 : 1);
        case Law::quadrature:
            return fmt::format("quadrature order ({} 1)", table.kind == Kind::rule ? "Theorem" : "Corollary");
        case Law::summation_by_parts:
            break;
    }
    if (table.kind == Kind::second_derivative) return "H D2 = -M + B S with M symmetric";
    return table.kind == Kind::upwind ? "Q_plus + Q_minus^T = B" : "Q + Q^T = B";
}

Failure describe(const Table& table, const Condition<Rational>& condition) {
    const auto if_set = [](int index) { return index < 0 ? std::nullopt : std::optional(index); };
    Failure failure{law_name(table, condition.law),
                    field_name(table, condition.field),
                    if_set(condition.row),
                    if_set(condition.column),
                    if_set(condition.degree),
                    condition.residual,
                    ""};
    if (condition.law == Law::norm_compatibility) {
        failure.row = failure.column = std::nullopt;
        failure.detail = fmt::format("on x^{} and x^{}", condition.row, condition.column);
    }
    return failure;
}

Failure plain_failure(std::string condition, std::string detail) {
    Failure failure;
    failure.condition = std::move(condition);
    failure.detail = std::move(detail);
    return failure;
}

Failure norm_bound_failure(const NormBound& claim) {
    return plain_failure("operator norm",
                         fmt::format("it is above {} on {} nodes", to_decimal(claim.bound, 12), claim.nodes));
}

}  // namespace byparts::exact
