#include "byparts/integration/methods.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/generator/request.hpp"
#include "byparts/integration/schemes.hpp"
#include "byparts/tables/diag_1_2.hpp"
#include "byparts/tables/diag_2_4.hpp"
#include "byparts/tables/diag_3_6.hpp"
#include "byparts/tables/diag_4_8.hpp"
#include "byparts/tables/optimised_10.hpp"
#include "byparts/tables/optimised_12.hpp"
#include "byparts/tables/optimised_14.hpp"
#include "byparts/tables/optimised_16.hpp"
#include "byparts/verifier/verify.hpp"

namespace byparts::integration {

Method rule_of_order(int order) {
    const exact::Table rule = derive(exact::RuleRequest{.order = order, .nonnegative = true}).table;
    const exact::Report report = verify(rule);
    if (report.verdict != exact::Verdict::exact)
        throw std::logic_error("the verifier rejected the rule that the generator made");
    return {fmt::format("the non-negative rule of width {}", rule.width()), scheme_of<double>({rule, report}),
            true};
}

Method graded_method(const std::optional<Method>& chosen, std::size_t count) {
    if (chosen && chosen->scheme.derivative == 1) return *chosen;
    static const std::vector<Method> by_falling_order{
        {"the operator optimised-16", scheme(tables::optimised_16)},
        {"the operator optimised-14", scheme(tables::optimised_14)},
        {"the operator optimised-12", scheme(tables::optimised_12)},
        {"the operator optimised-10", scheme(tables::optimised_10)},
        {"the operator diag-4-8", scheme(tables::diag_4_8)},
        {"the operator diag-3-6", scheme(tables::diag_3_6)},
        {"the operator diag-2-4", scheme(tables::diag_2_4)},
        {"the operator diag-1-2", scheme(tables::diag_1_2)}};
    const int wanted = chosen ? chosen->scheme.order : 8;
    return *std::find_if(by_falling_order.begin(), by_falling_order.end() - 1, [&](const Method& method) {
        return method.scheme.order <= wanted + wanted % 2 && method.scheme.least_nodes() <= count;
    });
}

}  // namespace byparts::integration
