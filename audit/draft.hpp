// A table as it is proposed from pieces of source code, and a quick estimate of how well it holds.
#pragma once

#include "byparts/audit/weights.hpp"
#include "byparts/core/description.hpp"

namespace byparts::audit {

using exact::Field;
using exact::Form;
using exact::Kind;

/// The conditions of lowest degree, in floating point. It proposes; the verifier decides.
struct Fit {
    Tally constants;        ///< Rows that annihilate them.
    Tally slopes;           ///< Rows that give their derivative of the lowest power right.
    Tally higher;           ///< And of the next.
    Tally pairs;            ///< Entries (i, j) and (j, i) of H D that match.
    int telling_rows = 0;   ///< Boundary rows that are accurate, and not by construction.
    int telling_pairs = 0;  ///< Those that match although they are no entries of the stencil.

    [[nodiscard]] bool is_accurate() const { return constants.is_whole() && slopes.is_whole(); }
    [[nodiscard]] bool is_perfect() const { return is_accurate() && pairs.is_whole(); }
    [[nodiscard]] double score() const {
        return (constants.share() + slopes.share() + 2 * pairs.share()) / 4;
    }
};

/// How sure the reading is, should the table fail.
enum class Certainty { none, if_mended, sure };

struct Draft : exact::Coefficients<Entry> {
    bool inverse_norm = false;
    bool right = false;  ///< It is the right end.
    double noise = least_noise;
    bool from_minus = false;   ///< The rows that were read first are those of D_minus.
    bool is_rescaled = false;  ///< The rows needed a factor other than a sign.
    std::optional<int> order;  ///< A claim.
    std::optional<int> boundary_order;
    Fit fit;
    Certainty certainty = Certainty::none;
    std::vector<int> pieces;  ///< Those that it is read from; the first holds its rows or weights.
    int norm_piece = -1;
    std::map<Field, std::string> how;  ///< Each field was found.

    void set_norm(const Weights& norm);
    [[nodiscard]] double node(int j) const;
    [[nodiscard]] double weight(int i, int j) const;
    [[nodiscard]] Rational exact_weight(int i, int j) const;
};

/// Row i of an operator, or of its partner, wherever it is.
Row row_of(const Draft& draft, bool minus, int i);

/// The first rows of H D in floating point, for D_plus or D_minus.
std::vector<std::vector<double>> products_of(const Draft& draft, bool minus, int count);

Fit fit_of(const Draft& draft);

/// How many different sizes the written entries of the rows have, halves of whole numbers apart: those meet
/// by chance.
int variety_of(const Draft& draft);

/// A table that fails is accused only if most of it holds, and holds by more than chance.
Certainty certainty_of(const Draft& draft, bool guessed);

/// The share of the entries of H and H D that two drafts have in common.
double likeness(const Draft& a, const Draft& b);

}  // namespace byparts::audit
