#include "byparts/verifier/diagnose/null_spaces.hpp"

#include "byparts/core/floating.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/verifier/diagnose/claims.hpp"

namespace byparts::exact {
namespace {

/// A power of the distance from the block's node, at each of its points.
RationalVector block_power(const Inequality<Enclosure>& inequality, int degree) {
    const int size = inequality.matrix.corner();
    const HalfGrid<Enclosure>& grid = *inequality.matrix.to();
    RationalVector values;
    for (int i = 0; i < size; ++i) {
        const Rational distance = inequality.block < 0
                                      ? Rational(i - size / 2)
                                      : grid.point(i).value - grid.point(*inequality.block).value;
        values.push_back(power(distance, degree));
    }
    return values;
}

Enclosure row_times(const HalfLine<Enclosure>& a, int i, const RationalVector& v) {
    Enclosure total;
    for (int j = a.first(i); j < a.end(i); ++j) total.add(at(v, j), a(i, j));
    return total;
}

/// The orthogonal projection on the span of some vectors, which may be dependent.
MatrixXd projection_on(const RationalMatrix& vectors, int size) {
    MatrixXd projection = MatrixXd::Zero(size, size);
    for (const RationalVector& vector : vectors) {
        VectorXd v = to_eigen(vector).normalized();
        for (int pass = 0; pass < 2; ++pass) v -= projection * v;
        if (v.norm() > 1e-10) projection += v.normalized() * v.normalized().transpose();
    }
    return projection;
}

}  // namespace

NullSpaces::NullSpaces(const Judge& judge) {
    const Rational noise = likely_noise(judge.tolerance);
    const auto& inequalities = judge.neighbourhood().check.inequalities;
    for (int k = 0; k < length(inequalities); ++k) {
        if (!inequalities[k].block) continue;
        blocks_.push_back(examine(inequalities[k], noise == 0 ? judge.tolerance.size() : noise));
        blocks_.back().inequality = k;
    }
}

NullSpaces::Block NullSpaces::examine(const Inequality<Enclosure>& inequality, const Rational& noise) {
    const int size = inequality.matrix.corner();
    RationalMatrix a = zero_matrix(size, size);
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j)
            a[i][j] = (inequality.matrix(i, j).value + inequality.matrix(j, i).value) / 2;
    }
    Block block;
    RationalMatrix exact;
    for (int i = 0; i < size; ++i) {
        if (reach(a[i]) > 0) continue;
        block.zero_rows.push_back(i);
        exact.emplace_back(size)[i] = 1;
    }
    // Any positive part is made of differences, so the powers end where the first fails after the slope.
    Rational seen;
    for (int degree = 0; degree < size - length(block.zero_rows); ++degree) {
        RationalVector v = block_power(inequality, degree);
        for (const int i : block.zero_rows) v[i] = 0;
        Rational largest;
        Rational defect;
        for (int i = 0; i < size; ++i) {
            largest = std::max(largest, abs(v[i]));
            defect = std::max(defect, abs(dot(a[i], v)));
        }
        if (defect > std::min(noise, power(10, -7)) * largest * 10 && degree > 1) break;
        if (defect > noise * largest * 10 || largest == 0) continue;
        seen = std::max(seen, defect / largest);
        block.powers.push_back(degree);
        exact.push_back(std::move(v));
    }

    const MatrixXd rough = to_eigen(a);
    MatrixXd vectors;
    const VectorXd spectrum = eigenvalues(rough + projection_on(exact, size), &vectors);
    const double small = std::max(1e-12, 30 * to_double(noise));
    for (int k = 0; k < size && spectrum(k) < small; ++k)
        block.others.push_back(to_rationals(VectorXd(vectors.col(k))));
    if (block.others.empty()) return block;
    block.lifted = product(product(block.others, a), transposed(block.others));
    // By Gershgorin's theorem, this much makes it definite.
    Rational lift = std::max(seen, noise / 100'000);
    for (int i = 0; i < length(block.lifted); ++i) {
        Rational lack = -2 * block.lifted[i][i];
        for (const Rational& value : block.lifted[i]) lack += abs(value);
        lift = std::max(lift, 2 * lack);
    }
    for (int i = 0; i < length(block.lifted); ++i) block.lifted[i][i] += lift;
    return block;
}

void NullSpaces::keep_exact(Check<Enclosure>& c) const {
    for (const Block& block : blocks_) {
        c.require([&block, inequality = c.inequalities[block.inequality]](Identities<Enclosure>& list) {
            const HalfLine<Enclosure>& a = inequality.matrix;
            for (const int i : block.zero_rows) {
                for (int j = a.first(i); j < a.end(i); ++j)
                    list.push_back(
                        {{.law = "zero row", .row = i, .column = j, .part = block.inequality}, a(i, j)});
            }
            for (const int degree : block.powers) {
                const RationalVector v = block_power(inequality, degree);
                for (int i = 0; i < a.corner(); ++i)
                    list.push_back(
                        {{.law = "null vector", .row = i, .degree = degree, .part = block.inequality},
                         row_times(a, i, v)});
            }
        });
    }
}

void NullSpaces::lift_the_rest(Check<Enclosure>& c) const {
    for (const Block& block : blocks_) {
        c.require([&block, a = c.inequalities[block.inequality].matrix](Identities<Enclosure>& list) {
            for (int p = 0; p < length(block.others); ++p) {
                std::vector<Enclosure> image;
                for (int i = 0; i < a.corner(); ++i) image.push_back(row_times(a, i, block.others[p]));
                for (int q = p; q < length(block.others); ++q) {
                    Enclosure form(-block.lifted[p][q]);
                    for (int i = 0; i < a.corner(); ++i) form.add(block.others[q][i], image[i]);
                    list.push_back(
                        {{.law = "lift", .row = p, .column = q, .part = block.inequality}, std::move(form)});
                }
            }
        });
    }
}

void annihilate_powers(Check<Enclosure>& c, int degrees) {
    for (const Inequality<Enclosure>& inequality : c.inequalities) {
        c.require([degrees, a = inequality.matrix](Identities<Enclosure>& list) {
            for (int i = 0; i < a.corner() && degrees > 0; ++i) {
                for (Enclosure& sum :
                     power_sums(a.values(i), a.from()->points(a.first(i), a.end(i)), degrees))
                    list.push_back({{}, std::move(sum)});
            }
        });
    }
}

}  // namespace byparts::exact
