#include "byparts/verifier/report.hpp"

#include <array>

#include "byparts/core/fail.hpp"

namespace byparts::exact {

std::string to_string(Verdict verdict) {
    constexpr std::array names{"exact", "rounded", "consistent", "refuted"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::string to_string(const Failure& failure) {
    std::vector<std::string> where;
    if (failure.row) where.push_back(fmt::format("row {}", *failure.row));
    if (failure.column) where.push_back(fmt::format("column {}", *failure.column));
    if (failure.degree) where.push_back(fmt::format("degree {}", *failure.degree));
    std::string text = failure.condition;
    if (!where.empty()) text += fmt::format(": {} {}", failure.field, fmt::join(where, ", "));
    if (!failure.detail.empty()) text += ": " + failure.detail;
    if (failure.residual) text += ": residual " + to_brief(*failure.residual);
    return text;
}

}  // namespace byparts::exact
