// Tables of odd shapes. Whatever is certified must meet the definitions once it is assembled on a grid.
#include "support.hpp"

namespace tests {
namespace {

/// A change that may or may not leave the same operator.
void reshape(Table& table, Dice& dice) {
    RationalVector& row = table.rows[dice.between(0, length(table.rows) - 1)];
    switch (dice.between(0, 7)) {
        case 0:
            return row.resize(std::max(length(row) + dice.between(-1, 6), 1));
        case 1:
            return table.rows.push_back(half_line_row({}, table.interior, length(table.rows)));
        case 2:
            return table.rows.resize(std::max(length(table.rows) - 1, 1));
        case 3:
            if (table.full_norm.empty()) table.diagonal_norm.emplace_back(1);
            return;
        case 4:
            table.interior.emplace(table.interior.begin());
            return table.interior.resize(table.interior.size() + 1);
        case 5:
            table.nodes = table.first_nodes(dice.between(2, 10));
            table.nodes.back() += fraction(dice.between(0, 1), 2);
            return;
        case 6:
            table.boundary_order = 0;
            return;
        default:
            return add_multiple(row, dice.rational(), list("1 -3 3 -1"));
    }
}

void check_on_grid(const Table& table, int n) {
    const RationalMatrix norm = assemble_norm(table, n);
    const RationalMatrix plus = assemble_product(table, n);
    const RationalMatrix minus = assemble_product(table, n, table.kind == Kind::upwind);
    RationalVector x = table.first_nodes(n);
    const Rational span = x[n / 2] + x[(n - 1) / 2];
    for (int i = 0; i < n / 2; ++i) x[n - 1 - i] = span - x[i];
    RationalMatrix boundary = zero_matrix(n, n);
    boundary.front().front() = -1;
    boundary.back().back() = 1;
    for (int i = 0; i < n; ++i) {
        for (int j = 0; j < n; ++j) boundary[i][j] -= plus[i][j] + minus[j][i];
        for (int k = 0; k <= (std::min(i, n - 1 - i) < table.width() ? table.boundary_order : table.order);
             ++k) {
            Rational error;
            for (int j = 0; j < n; ++j)
                error += plus[i][j] * power(x[j], k) - k * norm[i][j] * power(x[j], std::max(k - 1, 0));
            REQUIRE(error == 0);
        }
    }
    CHECK(boundary == zero_matrix(n, n));
}

}  // namespace

TEST_CASE("a certified operator is one on the least grid that the report states") {
    Dice dice(12);
    std::map<Verdict, int> verdicts;
    for (int round = 0; round < 8; ++round) {
        for (Table table : specimens()) {
            if (table.kind != Kind::first_derivative && table.kind != Kind::upwind) continue;
            for (int change = 0; change <= round % 2; ++change) reshape(table, dice);
            INFO(coefficient_file(table));
            const Report report = verify(round < 6 ? Document{table} : printed(table, 12), {{}, false});
            ++verdicts[report.verdict];
            if (!report.exact_table) continue;
            for (const int more : {0, 1}) check_on_grid(*report.exact_table, report.grid_sizes->least + more);
        }
    }
    CHECK(
        (verdicts[Verdict::exact] > 10 && verdicts[Verdict::rounded] > 2 && verdicts[Verdict::refuted] > 10));
}

}  // namespace tests
