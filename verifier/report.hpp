// Public. What the verifier says about a table. See docs/certificates.md for what each verdict proves.
#pragma once

#include "byparts/core/document.hpp"

namespace byparts::exact {

enum class Verdict { exact, rounded, consistent, refuted };

std::string to_string(Verdict verdict);

struct Claim {
    int order = 0;
    int boundary_order = 0;  ///< Unused for a rule.
};

/// A condition that does not hold.
struct Failure {
    std::string condition;
    std::string field;
    std::optional<int> row;
    std::optional<int> column;
    std::optional<int> degree;
    std::optional<Rational> residual;
    std::string detail;
};

/// One line, such as "accuracy: D row 2, degree 0: residual 1/43".
std::string to_string(const Failure& failure);

/// The numbers of grid nodes for which the result holds.
struct GridSizes {
    int least = 0;
    std::optional<int> most;  ///< Never set: what is proved for some grids only is no pass.
};

/// An entry that is probably a typo.
struct Suspect {
    Place place;
    std::string field;
    std::string label;  ///< In the user's notation.
    int line = 0;       ///< 0 if the entry is not written anywhere.
    std::string found;
    std::string suggested;
    std::string slip;    ///< What seems to have happened, if that shows.
    bool right = false;  ///< It belongs to a right end of its own.
};

struct Report {
    Verdict verdict = Verdict::consistent;
    Claim claim;         ///< The one that was judged: the table's, or a measured one.
    Rational tolerance;  ///< For decimals, which may have a wider one than other entries.

    // As measured: on the exact table if there is one, otherwise within the tolerance.
    std::optional<int> order;
    std::optional<int> boundary_order;
    std::optional<int> quadrature_order;
    std::optional<Rational> error_constant;  ///< Only approximate unless `exact_table` is set.
    std::optional<GridSizes> grid_sizes;
    std::vector<std::string> proved;  ///< The conditions that passed the exact check.

    std::optional<Table> exact_table;  ///< The table itself, or the nearest exact one.
    std::optional<Rational> distance;  ///< The largest change of an entry on the way there.
    std::optional<int> places_right;
    std::optional<int> places_printed;

    std::vector<Failure> failures;
    std::vector<Suspect> suspects;
    std::optional<Table> repair;  ///< An exact table with short fractions, or the mended table.
    std::optional<Rational> repair_distance;
    std::vector<std::string> notes;
    std::vector<Unchecked>
        unchecked;  ///< What the document holds or says besides. It keeps a table from passing.
    /// As measured, by their names in files: of a boundary derivative, or of each direction of an
    /// interpolation.
    std::map<std::string, int> further_orders;
    /// A pass without an `exact_table`: a box is proved to hold one, and `repair` has its digits.
    bool is_enclosed = false;
};

}  // namespace byparts::exact
