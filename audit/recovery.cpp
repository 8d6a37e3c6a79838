#include "byparts/audit/recovery.hpp"

#include "byparts/core/floating.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::audit {
namespace {

using exact::RationalMatrix;
using exact::RationalVector;

const Rational& value_at(const Row& row, int j) { return exact::at(row, j).value(); }

/// What comes from decimals needs no more digits than they have.
Entry shortened(const Rational& value, const Draft& draft) {
    const Row& first = draft.rows.empty() ? draft.minus_rows[0] : draft.rows[0];
    const bool is_long = std::any_of(first.begin(), first.end(), [](const Entry& entry) {
        return exact::size_in_bits(entry.value()) > 130;
    });
    return solved_entry(draft.noise > least_noise ? exact::round_to_places(value, is_long ? 45 : 20) : value);
}

/// Each equation has its right side last. Empty if the unknowns are not determined.
RationalVector least_squares(const RationalMatrix& equations, int unknowns, bool exactly) {
    const exact::MatrixXd all = exact::to_eigen(equations);
    if (all.rows() <= unknowns || all.cols() <= unknowns) return {};
    const exact::MatrixXd lower = exact::gram_factor(all);
    if (!(lower.diagonal().head(unknowns).cwiseAbs().minCoeff() > 1e-9) || !lower.allFinite()) return {};
    // Equations that contradict each other are not worth exact arithmetic.
    if (!exactly || std::abs(lower(unknowns, unknowns)) > 1e-6)
        return exact::to_rationals(exact::solve_lower_transposed(
            lower.topLeftCorner(unknowns, unknowns), lower.row(unknowns).head(unknowns).transpose()));
    RationalVector solution;
    RationalMatrix normal = exact::product(exact::transposed(equations), equations);
    normal.resize(unknowns);
    RationalMatrix right;
    for (RationalVector& row : normal) {
        right.push_back({exact::at(row, unknowns)});
        row.resize(unknowns);
    }
    for (const RationalVector& row : exact::solve_square(normal, right).value_or(RationalMatrix()))
        solution.push_back(row[0]);
    return solution;
}

Rows first_rows(const Draft& draft, bool minus, int count) {
    Rows rows;
    for (int i = 0; i < count; ++i) rows.push_back(row_of(draft, minus, i));
    return rows;
}

/// Row i of H D.
RationalVector product_row(const Draft& draft, const Rows& rows, int i) {
    RationalVector product;
    for (int k = 0; k < length(rows); ++k) {
        const Rational factor =
            draft.form == Form::derivative ? draft.exact_weight(i, k) : Rational(i == k ? 1 : 0);
        if (factor == 0) continue;
        product.resize(std::max(product.size(), rows[k].size()));
        for (int j = 0; j < length(rows[k]); ++j) product[j] += factor * rows[k][j].value();
    }
    return product;
}

/// With one operator of a pair, 1^T H D = -e^T is all that there is.
Row norm_from_column_sums(const Draft& draft, const Rows& rows, int width) {
    RationalMatrix equations(width + draft.half_stencil(), RationalVector(width + 1));
    for (int j = 0; j < length(equations); ++j) {
        for (int i = 0; i < length(rows); ++i)
            equations[j][std::min(i, width)] += (i < width ? 1 : -1) * value_at(rows[i], j);
    }
    equations[0][width] -= 1;
    equations.emplace_back(width + 1);
    Row norm;
    for (const Rational& weight : least_squares(equations, width, draft.noise <= least_noise))
        norm.push_back(shortened(weight, draft));
    return norm;
}

/// h_i D(i, j) = -+ h_j D'(j, i): each j whose weight is known has a vote on h_i.
Row norm_by_votes(const Draft& draft, const Rows& rows, const Rows& partner, int width) {
    const int m = exact::describe(draft.kind).derivative;
    const int first = m == 2 ? 1 : 0;
    Row norm(width);
    for (int step = 0; step < 2 * width; ++step) {
        const int i = width - 1 - step % width;
        std::vector<std::pair<double, std::pair<int, int>>> votes;  // the value, the column, the operator
        const auto sides = [&](int side) {
            return side == 0 ? std::pair(&rows, &partner) : std::pair(&partner, &rows);
        };
        for (int side = 0; side < (&rows == &partner ? 1 : 2) && i >= first; ++side) {
            const auto [own, other] = sides(side);
            for (int j = first; j < length(rows); ++j) {
                const double weight = j < width ? norm[j].x : 1;
                const double vote = (m == 1 ? -1 : 1) * weight * x_at((*other)[j], i) / x_at((*own)[i], j);
                if (j != i && vote > 0 && std::isfinite(vote)) votes.push_back({vote, {j, side}});
            }
        }
        if (m == 1 && i == 0) votes.push_back({-1 / (x_at(rows[0], 0) + x_at(partner[0], 0)), {0, 0}});
        double best = 0;
        for (const auto& [vote, source] : votes) {
            const auto [j, side] = source;
            const auto [own, other] = sides(side);
            const double size = std::abs(x_at((*own)[i], j));
            // Of equal votes, the one from the largest entry has the most digits.
            double support = size / (1 + size);
            for (const auto& [rival, from] : votes)
                support += is_near(vote, rival, 300 * draft.noise) ? (from.first < width ? 1 : 1.01) : 0;
            if (support <= best || !std::isfinite(vote)) continue;
            best = support;
            norm[i] = shortened(i == j ? -1 / (value_at(rows[0], 0) + value_at(partner[0], 0))
                                       : (m == 1 ? -1 : 1) * (j < width ? norm[j].value() : 1) *
                                             value_at((*other)[j], i) / value_at((*own)[i], j),
                                draft);
        }
    }
    // Row 0 of H D2 is not symmetric, but the weights integrate constants.
    if (m == 2) norm[0] = solved_entry(width - exact::fraction(1, 2) - exact_moment(norm, 0, 0));
    return norm;
}

}  // namespace

Row recover_diagonal_norm(const Draft& draft) {
    const int width = std::max(length(draft.rows), length(draft.minus_rows));
    const int count = width + 2 * draft.half_stencil();
    const int m = exact::describe(draft.kind).derivative;
    const Rows rows = first_rows(draft, draft.rows.empty(), count);
    Row norm;
    if (draft.form == Form::product) {
        for (int i = 0; i < width && m > 0; ++i)
            norm.push_back(shortened(exact_moment(rows[i], i, m), draft));
    } else if (draft.kind != Kind::upwind) {
        norm = norm_by_votes(draft, rows, rows, width);
    } else if (draft.rows.empty() || draft.minus_rows.empty()) {
        norm = norm_from_column_sums(draft, rows, width);
    } else {
        norm = norm_by_votes(draft, rows, first_rows(draft, true, count), width);
    }
    return std::all_of(norm.begin(), norm.end(), [](const Entry& weight) { return weight.x > 0; }) ? norm
                                                                                                   : Row();
}

Rows recover_full_norm(const Draft& draft, bool restricted) {
    const int width = length(draft.rows);
    const int count = std::max(width + draft.half_stencil(), exact::column_count(draft.rows));
    const int unknowns = width * (width + 1) / 2;
    const Rows rows = first_rows(draft, false, count);
    const auto unknown = [](int i, int j) {
        return std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j);
    };
    RationalMatrix equations;
    for (int j = 1; restricted && j < width; ++j) equations.emplace_back(unknowns + 1)[unknown(0, j)] = 1;
    for (int i = 0; i < width; ++i) {
        for (int j = i; j < count; ++j) {
            RationalVector& equation = equations.emplace_back(unknowns + 1);
            for (int k = 0; k < width; ++k) {
                equation[unknown(i, k)] += value_at(rows[k], j);
                if (j < width) equation[unknown(j, k)] += value_at(rows[k], i);
            }
            equation[unknowns] = j >= width ? -value_at(rows[j], i) : Rational(j == 0 ? -1 : 0);
        }
    }
    const RationalVector solution = least_squares(equations, unknowns, draft.noise <= least_noise);
    Rows norm(solution.empty() ? 0 : width);
    for (int k = 0; k < length(norm) * width; ++k)
        norm[k / width].push_back(restricted && (k < width) != (k % width == 0)
                                      ? Entry()
                                      : shortened(solution[unknown(k / width, k % width)], draft));
    return norm;
}

Row recover_nodes(const Draft& draft) {
    const int width = std::max(length(draft.rows), length(draft.minus_rows));
    const Rows rows = first_rows(draft, draft.rows.empty(), width);
    const auto solve = [&](int last, int first_omitted, int second_omitted) -> Row {
        RationalMatrix equations;
        for (int i = 0; i < width; ++i) {
            if (i == first_omitted || i == second_omitted) continue;
            RationalVector& equation = equations.emplace_back(last + 1);
            for (int j = 0; j < width && draft.form == Form::product; ++j)
                equation[last] += draft.exact_weight(i, j);
            if (draft.form == Form::derivative) equation[last] = 1;
            for (int j = 1; j < length(rows[i]); ++j) {
                equation[std::min(j, last) - 1] += rows[i][j].value();
                equation[last] -= std::max(j - last, 0) * rows[i][j].value();
            }
        }
        RationalVector x = least_squares(equations, last, false);
        x.push_back(-1);
        const auto holds = [&](const RationalVector& equation) {
            return std::abs(exact::to_double(exact::dot(equation, x))) < 10 * draft.noise;
        };
        if (x.size() == 1 || !std::all_of(equations.begin(), equations.end(), holds)) return {};
        x = least_squares(equations, last, true);
        Row nodes{Entry()};
        for (int j = 0; j < last && j < length(x); ++j) {
            if (x[j] <= nodes.back().value()) return {};
            nodes.push_back(shortened(x[j], draft));
        }
        return nodes;
    };
    for (int last = 1; last < width; ++last) {
        if (Row nodes = solve(last, -1, -1); !nodes.empty()) return nodes;
    }
    // The rows that are wrong mostly show in their sums.
    std::vector<int> wrong;
    for (int i = 0; i < width; ++i) {
        if (!is_difference(rows[i], draft.noise)) wrong.push_back(i);
    }
    for (int last = 1; length(wrong) <= 2 && last < width - std::max(length(wrong), 1); ++last) {
        for (int omitted = 0; omitted < (wrong.empty() ? width : 1); ++omitted) {
            if (Row nodes =
                    wrong.empty() ? solve(last, omitted, -1) : solve(last, wrong.front(), wrong.back());
                !nodes.empty())
                return nodes;
        }
    }
    return {};
}

Row recover_boundary_derivative(const Draft& draft) {
    const int count = std::max({draft.width() + draft.half_stencil(), exact::column_count(draft.rows)});
    const Rows rows = first_rows(draft, false, count);
    const RationalVector first = product_row(draft, rows, 0);
    Row slope(count);
    for (int j = 1; j < count; ++j) {
        const Rational entry = exact::at(product_row(draft, rows, j), 0) - exact::at(first, j);
        if (std::abs(exact::to_double(entry)) > draft.noise) slope[j] = shortened(entry, draft);
    }
    slope[0] = solved_entry(-exact_moment(slope, 0, 0));
    return trimmed(std::move(slope));
}

Rows recover_plus_rows(const Draft& draft) {
    const int width = std::max(draft.width(), exact::column_count(draft.minus_rows) - draft.half_stencil());
    const Rows minus = first_rows(draft, true, width + draft.half_stencil());
    Rows plus(width);
    for (int i = 0; i < width; ++i) {
        const Rational weight = draft.form == Form::derivative ? draft.exact_weight(i, i) : 1;
        for (int j = 0; j < length(minus); ++j) {
            const Rational transposed =
                value_at(minus[j], i) * (draft.form == Form::derivative ? draft.exact_weight(j, j) : 1);
            plus[i].push_back(solved_entry((-transposed - (i + j == 0 ? 1 : 0)) / weight));
        }
        plus[i] = trimmed(std::move(plus[i]));
    }
    return plus;
}

}  // namespace byparts::audit
