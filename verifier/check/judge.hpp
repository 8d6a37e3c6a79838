// The verdict. Searches propose witnesses, and only what passes here counts. Start reading here.
#pragma once

#include "byparts/verifier/check/box.hpp"
#include "byparts/verifier/check/definiteness.hpp"
#include "byparts/verifier/check/neighbourhood.hpp"
#include "byparts/verifier/check/tolerance.hpp"

namespace byparts::exact {

struct Ruling {
    Verdict verdict = Verdict::consistent;
    std::vector<Failure> failures;  ///< If it is refuted: why. Otherwise, why a witness was turned down.
    std::string
        unproved;  ///< An inequality that was neither proved nor refuted, although the identities hold.
    // For a pass:
    std::vector<std::string> proved;
    int least_nodes = 0;
    Rational distance;

    [[nodiscard]] bool passes() const { return verdict == Verdict::exact || verdict == Verdict::rounded; }
};

/// What a search proposes for a pass: an exact table, and help with its inequalities.
struct Witness {
    const Table& table;
    std::function<std::vector<Splitting>(const HalfLine<Rational>&)>
        splittings;                  ///< Asked for once the identities hold.
    RationalMatrix cholesky_factor;  ///< Approximate; of `bound_matrix`.
};

/// What a search proposes for a refutation. Any part may be empty.
struct Counterwitness {
    RationalVector multipliers;  ///< Of the identities, for a combination that is nowhere 0.
    // Vectors on which a quadratic form is too low:
    RationalMatrix against_norm;
    std::vector<RationalMatrix> against_inequalities;  ///< For each in turn.
    RationalMatrix against_bound;
};

/// Rules on one claim about one table, which must be valid.
class Judge {
  public:
    Judge(const Table& written, const Claim& claimed, Tolerance allowed)
        : table(padded(written)), claim(claimed), tolerance(std::move(allowed)) {}

    /// `exact` or `rounded`, if the witness is the table or lies within the tolerance of it, and meets every
    /// condition on every grid from some size on. `refuted`, if the witness is the only table within the
    /// tolerance, and fails.
    [[nodiscard]] Ruling certify(const Witness& witness) const;

    /// `rounded`, if the whole box lies within the tolerance, and is proved to hold a table that meets every
    /// condition.
    [[nodiscard]] Ruling certify_box(const Box& box) const;

    /// `refuted`, if one condition by itself, or one that the counterwitness shows, fails throughout the
    /// tolerance.
    [[nodiscard]] Ruling refute(const Counterwitness& counterwitness) const;

    /// All tables within the tolerance, and their identities.
    [[nodiscard]] const Neighbourhood& neighbourhood() const;
    [[nodiscard]] const Identities<Enclosure>& enclosed_identities() const;

    const Table table;  ///< Padded.
    const Claim claim;
    const Tolerance tolerance;

  private:
    mutable std::optional<Neighbourhood> neighbourhood_;
    mutable std::optional<Identities<Enclosure>> enclosed_;
};

/// The conditions on the numbers as they are.
Check<Rational> exact_check(const Table& table, const Claim& claim);

/// The least grid for a table with a right end of its own, each of whose ends is exact when it is mirrored.
/// Empty if their stencils differ, or an inequality is not proved for the two together.
std::optional<int> join_ends(const Witness& both, const Claim& left_claim, const Claim& right_claim);

/// A verdict covers all that a file says. So a pass becomes `consistent` if the document holds anything else,
/// or states more than the report has proved; the report then lists that.
void require_whole_document(const Document& document, Report& report);

}  // namespace byparts::exact
