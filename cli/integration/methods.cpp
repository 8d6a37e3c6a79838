#include "byparts/cli/integration/methods.hpp"

#include "byparts/cli/schemes.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

Method mapped_method(const std::string& name) {
    return {"the operator " + name, scheme_of<double>(usable_table(name, {}, false))};
}

}  // namespace

Methods::Methods(std::optional<int> order, const std::optional<std::string>& table, bool allow_consistent) {
    if (order && table) fail("give --order or --rule, not both");
    if (order) {
        RuleRequest request;
        request.order = *order;
        request.nonnegative = true;
        const Table rule = derive(request).table;
        chosen_ = {fmt::format("the non-negative rule of width {}", rule.width()),
                   scheme_of<double>({rule, certify(rule)})};
    } else if (table) {
        const Usable usable = usable_table(*table, {}, allow_consistent);
        refusal_ = usable.refusal;
        if (refusal_ == Exit::done) chosen_ = {"the table " + one_line(*table), scheme_of<double>(usable)};
    }
}

Method Methods::graded(std::size_t count) const {
    if (chosen_ && chosen_->scheme.derivative == 1) return *chosen_;
    const int wanted = chosen_ ? chosen_->scheme.order : 8;
    for (int order = std::min(wanted + wanted % 2, 16); order > 2; order -= 2) {
        if (count < 2 * static_cast<std::size_t>(order)) continue;
        Method method = mapped_method(order <= 8 ? fmt::format("diag-{}-{}", order / 2, order)
                                                 : fmt::format("optimised-{}", order));
        if (method.scheme.least_nodes() <= count) return method;
    }
    return mapped_method("diag-1-2");
}

Method Methods::trapezoid() { return {"the trapezoid rule", mapped_method("diag-1-2").scheme}; }

}  // namespace byparts::cli
