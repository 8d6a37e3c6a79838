// Verifies and prints what the generator made: for `rule`, `operator` and `tables show`.
#pragma once

#include "byparts/cli/arguments.hpp"
#include "byparts/generator/family.hpp"

namespace byparts::cli {

Exit present(const exact::Outcome& outcome, const Output& output);
Exit present(const exact::FamilyOutcome& outcome, const Output& output, bool latex);

/// The options that `rule` and `operator` share.
struct DerivationFlags {
    std::optional<int> order;
    std::optional<int> width;
    std::optional<std::string> nodes;
    std::vector<std::string> pins;
    std::vector<std::string> objectives;
    bool family = false;
    bool latex = false;
    Output output;

    void add_options(std::vector<Option>& options);

    /// Completes the request, derives it and prints the result.
    template <class Request>
    [[nodiscard]] Exit run(Request request) const {
        request.order = *order;
        request.width = width;
        if (nodes) request.nodes = list_argument(*nodes, "--nodes");
        for (const std::string& pin : pins) request.pins.push_back(exact::parse_pin(pin));
        for (const std::string& name : split_at_commas(objectives)) set_objective(request, name);
        require_fitting_format();
        return family ? present(derive_family(request), output, latex) : present(derive(request), output);
    }

  private:
    void require_fitting_format() const;
};

}  // namespace byparts::cli
