#include "byparts/generator/operators/simplex.hpp"

#include "byparts/core/matrix.hpp"

namespace byparts::exact {
namespace {

/// min cost . z over z >= 0 with given equations. The last column is the right side.
class Tableau {
  public:
    explicit Tableau(RationalMatrix equations) : rows_(std::move(equations)), basis_(rows_.size()) {}

    /// The equations must be independent and have a solution. The dual simplex method with no cost finds one.
    void make_feasible() {
        RationalVector no_cost(rows_.front().size());
        for (int i = 0; i < length(rows_); ++i)
            pivot(i, first_column(rows_[i], [](const Rational& x) { return x != 0; }), no_cost);
        for (;;) {
            int leaving = -1;
            for (int i = 0; i < length(rows_); ++i) {
                if (rows_[i].back() < 0 && (leaving < 0 || basis_[i] < basis_[leaving])) leaving = i;
            }
            if (leaving < 0) return;
            pivot(leaving, first_column(rows_[leaving], is_negative), no_cost);
        }
    }

    /// The primal simplex method with Bland's rule. Returns the reduced costs, and last minus the optimum.
    RationalVector minimise(RationalVector cost) {
        cost.emplace_back();
        for (int i = 0; i < length(rows_); ++i) add_multiple(cost, -cost[basis_[i]], rows_[i]);
        for (int entering = 0; (entering = first_column(cost, is_negative)) + 1 < length(cost);) {
            std::optional<std::tuple<Rational, int, int>> tightest;
            for (int i = 0; i < length(rows_); ++i) {
                if (rows_[i][entering] <= 0) continue;
                const std::tuple candidate(rows_[i].back() / rows_[i][entering], basis_[i], i);
                if (!tightest || candidate < *tightest) tightest = candidate;
            }
            pivot(std::get<2>(tightest.value()), entering, cost);
        }
        return cost;
    }

    [[nodiscard]] RationalVector solution() const {
        RationalVector z(rows_.front().size() - 1);
        for (std::size_t i = 0; i < rows_.size(); ++i) z[basis_[i]] = rows_[i].back();
        return z;
    }

  private:
    static bool is_negative(const Rational& x) { return x < 0; }

    static int first_column(const RationalVector& row, bool (*test)(const Rational&)) {
        return static_cast<int>(std::find_if(row.begin(), row.end() - 1, test) - row.begin());
    }

    void pivot(int row, int column, RationalVector& cost) {
        const Rational scale = 1 / rows_[row][column];
        for (Rational& value : rows_[row]) value *= scale;
        for (int i = 0; i < length(rows_); ++i) {
            if (i != row) add_multiple(rows_[i], -rows_[i][column], rows_[row]);
        }
        add_multiple(cost, -cost[column], rows_[row]);
        basis_[row] = column;
    }

    RationalMatrix rows_;
    std::vector<int> basis_;
};

}  // namespace

// The dual problem is in standard form, and its reduced costs are the primal optimum less its smallest entry.
MaxMin maximise_smallest_entry(const RationalVector& origin, const RationalMatrix& directions) {
    RationalMatrix equations = directions;
    for (RationalVector& equation : equations) equation.emplace_back();
    equations.emplace_back(origin.size() + 1, 1);
    Tableau tableau(std::move(equations));
    tableau.make_feasible();
    RationalVector point = tableau.minimise(origin);
    const Rational smallest = -point.back();
    point.pop_back();
    for (Rational& value : point) value += smallest;
    return {point, tableau.solution()};
}

}  // namespace byparts::exact
