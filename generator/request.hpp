// Public. What can be asked of the generator, and what it answers.
#pragma once

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// How spare weights of a rule or a diagonal norm are chosen.
enum class WeightObjective {
    least_squares,  ///< The least sum of (w - 1)^2.
    max_min,        ///< The largest smallest weight.
    minimax,        ///< The least largest |w - 1|.
};

/// How spare entries of Q are chosen.
enum class OperatorObjective {
    error,      ///< The least leading boundary error.
    bandwidth,  ///< Zeros furthest from the diagonal.
    radius,     ///< The least operator norm, over H and Q together.
};

struct RuleRequest {
    int order = 0;
    std::optional<int> width;  ///< By default the narrowest that works.
    RationalVector nodes;      ///< As in a table. One node is an offset.
    bool open = false;         ///< Weight 0 at the end point.
    bool nonnegative = false;
    std::vector<Pin> pins;
    WeightObjective objective = WeightObjective::least_squares;
    bool hybrid = false;                  ///< The nodes are free too: the fewest, with positive weights.
    std::optional<Rational> singularity;  ///< As in a table.
    bool two_sided = false;
    std::optional<int> digits;  ///< Of irrational entries; 40 by default.
};

struct OperatorRequest {
    int order = 0;
    std::optional<int> boundary_order;  ///< By default the highest for the norm's shape.
    std::optional<int> width;           ///< By default the narrowest that works.
    RationalVector nodes;
    NormShape shape = NormShape::diagonal;
    bool norm_only = false;
    std::vector<Pin> pins;
    std::optional<WeightObjective> norm_objective;  ///< By default max_min.
    OperatorObjective objective = OperatorObjective::error;
    /// A bound on the operator norm. H and Q are then optimised together.
    std::optional<Rational> max_radius;
    Kind kind = Kind::first_derivative;
    /// An exact table whose norm and nodes another kind is to share, and its name for `source`.
    std::optional<Table> with;
    std::string with_name;
    bool cell_centres = false;  ///< The dual grid of a staggered pair has no point on the boundary.
    bool free_nodes = false;    ///< The nodes are optimised too. `max_radius` is then for the mean spacing.
};

enum class Status { found, impossible, undecided };

/// The generator's word is not a proof: pass `table` to `verify`.
struct Outcome {
    Status status = Status::undecided;
    Table table;                  ///< The result, or the impossibility with its certificate.
    std::string reason;           ///< Why there is no result.
    bool near_optimal = false;    ///< The conditions are exact, but the objective was met in floating point.
    std::vector<Pin> parameters;  ///< After a joint search: the pins that give this table again without one.
    std::vector<std::string> notes;  ///< Choices that the request left open.
    /// If the table has `digits`: the same to more of them, from which `verify` proves those.
    std::optional<Table> guide;
};

// These throw InputError for a malformed request, or one past the limits.
Outcome derive(const RuleRequest& request);
Outcome derive(const OperatorRequest& request);

/// Sets the objective of that name, as on the command line. Throws InputError.
void set_objective(RuleRequest& request, std::string_view name);
void set_objective(OperatorRequest& request, std::string_view name);

/// Sets `cell_centres` from "with-ends" or "centres". Throws InputError.
void set_dual_grid(OperatorRequest& request, std::string_view name);

/// The command that makes the same request.
std::string command_line(const RuleRequest& request);
std::string command_line(const OperatorRequest& request);

}  // namespace byparts::exact
