// The Kreiss-Scherer conditions as one linear system in H and Q: for full norms, pins on Q, families and
// joint optimisation, where the closed form does not reach.
#pragma once

#include <map>

#include "byparts/core/linear_system.hpp"
#include "byparts/generator/posed.hpp"

namespace byparts::exact {

/// constant + sum of coefficient * unknown.
struct AffineForm {
    Rational constant;
    std::vector<std::pair<int, Rational>> terms;

    [[nodiscard]] Rational linear_part(const RationalVector& unknowns) const;
};

class ClosureSystem {
  public:
    ClosureSystem(Posed posed, int width);

    /// The upper triangle of Q, diagonal by diagonal, then that of H, without entries that are fixed or
    /// pinned. So the free parameters of Q are far from its diagonal, and H depends on no parameter of Q.
    [[nodiscard]] const std::vector<Place>& unknowns() const { return unknowns_; }
    [[nodiscard]] const Posed& posed() const { return posed_; }
    [[nodiscard]] int width() const { return width_; }

    /// Nothing if the conditions and pins contradict each other.
    [[nodiscard]] std::optional<AffineFamily> solve() const;

    /// Any entry of H or Q in a boundary row.
    [[nodiscard]] AffineForm entry_form(const Place& place) const;

    /// The error of row i of Q on (x - x_i)^degree / degree!.
    [[nodiscard]] AffineForm error_form(int row, int degree) const;

    /// The operator, or the norm if that alone was asked for, with these values of the unknowns.
    [[nodiscard]] Table table(const RationalVector& values) const;

    /// The proof that there is no solution. Without `norm_weights` the system must be contradictory. With
    /// them, a semidefinite Z, the product <Z, H> must be the same for all solutions, and not positive.
    /// The same goes for its sum with `pairing`.
    [[nodiscard]] Certificate certificate(RationalMatrix norm_weights, AffineForm pairing = {}) const;

  private:
    [[nodiscard]] std::optional<Rational> known(const Place& place) const;

    /// Row i of Q p - H p' for p = (x - centre)^degree.
    [[nodiscard]] AffineForm row_form(int i, const Rational& centre, int degree) const;
    void add_entry(AffineForm& form, const Place& place, const Rational& factor) const;

    Posed posed_;
    int width_;
    RationalVector stencil_;
    RationalVector nodes_;
    std::map<Place, Rational> pinned_;
    bool pins_clash_ = false;
    std::vector<Place> unknowns_;
    std::map<Place, int> index_;
};

}  // namespace byparts::exact
