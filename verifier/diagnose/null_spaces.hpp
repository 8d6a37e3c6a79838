// A semidefinite matrix of low rank becomes indefinite under almost any change. So an exact neighbour keeps
// the null vectors that are polynomials, which are rational, and makes the matrix slightly positive on the
// others.
#pragma once

#include "byparts/verifier/check/judge.hpp"

namespace byparts::exact {

/// Of the blocks of a table, as far as its digits show them.
class NullSpaces {
  public:
    explicit NullSpaces(const Judge& judge);

    /// These add identities.
    void keep_exact(Check<Enclosure>& c) const;
    void lift_the_rest(Check<Enclosure>& c) const;

  private:
    struct Block {
        int inequality = 0;
        std::vector<int> zero_rows;
        std::vector<int> powers;  ///< Of the distance from the block's node.
        RationalMatrix others;    ///< The vectors N,
        RationalMatrix lifted;    ///< and what N A N^T is to be.
    };

    static Block examine(const Inequality<Enclosure>& inequality, const Rational& noise);

    std::vector<Block> blocks_;
};

/// Adds that each semidefinite matrix on the half line annihilates x^k, for k below `degrees`.
void annihilate_powers(Check<Enclosure>& c, int degrees);

}  // namespace byparts::exact
