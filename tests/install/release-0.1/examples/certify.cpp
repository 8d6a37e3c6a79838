// Derives the narrowest non-negative rule of order 12, certifies it, and refutes a copy with a typo.
#include <byparts/exact.hpp>
#include <iostream>

int main() {
    using namespace byparts::exact;

    RuleRequest request;
    request.order = 12;
    request.nonnegative = true;
    const Outcome outcome = derive(request);
    if (outcome.status != Status::found) return 1;

    const Report report = verify(outcome.table);
    std::cout << "width " << outcome.table.width() << ": " << to_string(report.verdict) << '\n';
    for (const std::string& statement : report.proved) std::cout << "  proved: " << statement << '\n';

    Document copy;
    copy.table = outcome.table;
    copy.table.weights[3] *= 10;
    for (const Suspect& suspect : verify(copy).suspects)
        std::cout << suspect.label << " should be " << suspect.suggested << '\n';
}
