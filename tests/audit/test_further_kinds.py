"""The kinds that are put together from several arrays, as programs write them."""

from fractions import Fraction

from support import main
from test_recognition import Audited, matrix

VARIABLE = """function D2 = outer(m, h)
    H = ones(m, 1); H(1) = 1/2; H(m) = 1/2;
    S = [-3/2 2 -1/2];
    function M = inner(c)
        M = sparse(m, m);
        for i = 2:m-1
            M(i, i-1:i+1) = [-c(i-1)/2-c(i)/2, c(i-1)/2+c(i)+c(i+1)/2, -c(i)/2-c(i+1)/2];
        end
        M(1, 1:2) = [c(1)/2+c(2)/2, -c(1)/2-c(2)/2];
        M(m, m-1:m) = [-c(m)/2-c(m-1)/2, c(m)/2+c(m-1)/2];
    end
end
"""
TRIPLETS = """function stiffness(N, B)
    H = ones(N+1); H[1] = 1/2; H[N+1] = 1/2
    S = [-3/2 2 -1/2]
    (b1, b2) = B[1:2]
    rows = [1; 2:N+1; 2:N; 1:N; (N+1) * ones(1)]
    columns = [1; 1:N; 2:N; 2:N+1; N+1]
    values = [(1/2)b1 + (1/2)b2; -(B[1:N] + B[2:N+1])/2; (B[1:N-1] + 2B[2:N] + B[3:N+1])/2;
              -(B[1:N] + B[2:N+1])/2; (B[N] + B[N+1])/2]
    M = sparse(rows, columns, values)
end
"""
FOURTH = """H = [17/48 59/48 43/48 49/48];
d1 = [-11/6 3 -3/2 1/3]; d2 = [2 -5 4 -1]; d3 = [-1 3 -3 1];
inner = [-1/6 2 -13/2 28/3 -13/2 2 -1/6];
N = [8/3 -37/6 13/3 -5/6; -37/6 47/3 -13 11/3; 13/3 -13 44/3 -47/6; -5/6 11/3 -47/6 29/3];
"""


def listed(values):
    return "[" + " ".join(values) + "]"


class FurtherKinds(Audited):
    def test_a_variable_coefficient_is_judged_for_every_b(self):
        self.assertEqual(self.audit(VARIABLE, 0), [("variable-second-derivative", 2, "exact")])
        right_for_ones = VARIABLE.replace("[c(1)/2+c(2)/2,", "[c(1)/2+c(3)/2,")
        self.assertEqual({table[2] for table in self.audit(right_for_ones, 1)}, {"refuted"})

    def test_a_variable_coefficient_in_triplets_on_a_grid_of_intervals(self):
        self.assertEqual(self.audit(TRIPLETS, 0, "a.jl"), [("variable-second-derivative", 2, "exact")])
        self.audit(TRIPLETS.replace("(B[N] + B[N+1])/2", "(B[N-1] + B[N+1])/2"), 1, "a.jl")

    def test_an_interpolation_without_its_norms(self):
        table = self.json("operator --kind interpolation --order 4")
        rows = [[Fraction(x) for x in row] for row in table["I_f2c"]]
        weights = [Fraction(x) for x in table["norm"]] + [1] * 40
        stencil = [Fraction(x) for x in table["interior"]]
        for i in range(len(rows), 12):
            rows.append([0] * (2 * i - len(stencil) // 2) + stencil)
        columns = [[row[j] if j < len(row) else 0 for row in rows] for j in range(14)]
        back = [[2 * x * weights[i] / weights[j] for i, x in enumerate(row)] for j, row in enumerate(columns)]
        text = f"s = {listed(table['interior'])};\nA = {matrix(table['I_f2c'])};\n"
        self.assertEqual(
            self.audit(text + f"B = {matrix([list(map(str, row)) for row in back])};", 0)[0][2], "exact"
        )
        self.audit(text, 3)

    def test_a_term_without_its_factor_does_not_pass(self):
        self.write("a.m", VARIABLE.replace("[c(1)/2+c(2)/2,", "[c(1)/2+1/2,"))
        self.assertIn("not linear", self.byparts("audit a.m", status=1).stdout)

    def test_an_energy_matrix_gets_its_boundary_terms(self):
        self.assertEqual(self.audit(FOURTH, 0), [("fourth-derivative", 4, "exact")])
        self.assertEqual(self.audit(FOURTH.replace("44/3", "41/3"), 1), [("fourth-derivative", 4, "refuted")])

    def test_a_norm_that_the_rows_do_not_depend_on(self):
        text = "H = [1/2];\nd1 = [-3/2 2 -1/2]; d2 = [1 -2 1]; d3 = [-1 3 -3 1];\ninner = [1 -4 6 -4 1];\n"
        text += (
            "N = [13/10 -12/5 9/10 1/5; -12/5 26/5 -16/5 2/5; 9/10 -16/5 47/10 -17/5; 1/5 2/5 -17/5 29/5];\n"
        )
        self.assertEqual(self.audit(text, 0), [("fourth-derivative", 2, "exact")])
        self.audit(text.replace("[1/2]", "[1/5]"), 3)
        self.assertIn("does not integrate constants", self.why)

    def test_a_staggered_pair_and_an_interpolation(self):
        for kind, lists, matrices in [
            ("staggered", ["norm", "dual_norm"], ["Q", "Q_dual"]),
            ("interpolation", ["norm", "interior"], ["I_f2c"]),
        ]:
            with self.subTest(kind):
                table = self.json(f"operator --kind {kind} --order 4")
                text = "".join(f"v{k} = {listed(table[name])};\n" for k, name in enumerate(lists))
                text += "".join(f"m{k} = {matrix(table[name])};\n" for k, name in enumerate(matrices))
                self.assertEqual(self.audit(text, 0), [(kind, 4, "exact")])
                right = table[matrices[0]][2][1]
                wrong = text.replace(f" {right} ", f" {Fraction(right) * 10} ", 1)
                self.assertEqual(self.audit(wrong, 1), [(kind, 4, "refuted")])
                self.assertEqual([Fraction(text) for text in self.mended], [Fraction(right)])

    def test_the_stencil_of_another_function_accuses_no_table(self):
        first = "function a(order)\nif order == 4\nH = [17/48 59/48 43/48 49/48];\nahead = [2/3 -1/12];\n"
        first += f"D = {matrix(self.json('tables show diag-2-4')['Q'])};\nend\nend\n"
        other = "function b(order)\nif order == 4\nahead = [4/3 -1/12];\nend\nend\n"
        self.assertEqual(self.audit(first + other, 0), [("first-derivative", 4, "exact")])


class IrrationalRules(Audited):
    def rule(self, flags):
        table = self.json(f"rule {flags} --digits 16")
        return table.get("nodes", [])[:-1], table["weights"]

    def test_nodes_and_weights_with_their_offset(self):
        for flags, order in [("--singularity log", 6), ("--singularity=-1/2", 4), ("", 8)]:
            with self.subTest(flags):
                nodes, weights = self.rule(f"--order {order} --hybrid {flags}")
                lists = f"x = {listed(nodes)};\nw = {listed(weights)};\n"
                self.assertEqual(self.audit(lists, 0), [("rule", order, "rounded")])
                self.assertIn("must start at", self.reading)
                offset = round(float(nodes[-1])) + 1
                self.audit(f"a = {offset};\n{lists}", 0)
                self.audit(f"a = {offset + 1};\n{lists}", 1)
                wrong = weights[1][:5] + str((int(weights[1][5]) + 3) % 10) + weights[1][6:]
                self.assertEqual(
                    self.audit(lists.replace(weights[1], wrong), 1), [("rule", order, "refuted")]
                )
                self.assertAlmostEqual(float(self.mended[0]), float(weights[1]), 13)

    def test_corrections_that_lost_their_powers_of_ten(self):
        corrections = [
            float(weight) - 1 for weight in self.rule("--order 10 --singularity log --two-sided")[1][1:]
        ]
        right = listed(f"{value:.15e}" for value in corrections)
        self.assertEqual(self.audit(f"g = {right};", 0), [("rule", 10, "rounded")])
        self.audit("g = " + right.replace("e+01", "").replace("e+02", ""), 1)
        for mended, value in zip(self.mended, corrections[1:-1], strict=True):
            self.assertAlmostEqual(float(mended), value, 10)

    def test_gauss_rules_and_unknown_exponents_are_not_accused(self):
        gauss = "x = [0.1127016653792583 0.5 0.8872983346207417];\nw = [0.2777777777777778 0.4444444444444444 0.2777777777777778];"
        self.assertEqual(self.audit(gauss, 3), [])
        nodes, weights = self.rule("--order 5 --hybrid --singularity 1/7")
        self.assertEqual(self.audit(f"x = {listed(nodes)};\nw = {listed(weights)};\n", 3), [])
        self.assertIn("look of a hybrid end rule", self.why)

    def test_a_node_out_of_order_does_not_hide_its_rule(self):
        nodes, weights = self.rule("--order 5 --hybrid --singularity log")
        self.audit(f"x = {listed(['9' + nodes[0][1:], *nodes[1:]])};\nw = {listed(weights)};\n", 3)
        self.assertIn("look of a hybrid end rule", self.why)

    def test_a_margin_is_no_rule(self):
        brackets = "eps = 1e-8\na = solve(f, bracket=[eps, 1-eps])\nb = solve(f, bracket=[0.5+eps, 1-eps])\n"
        self.assertEqual(self.audit(brackets, 3, "a.py"), [])

    def test_the_columns_of_a_rule_are_no_second_rule(self):
        for order in [2, 4]:
            pairs = matrix(
                [list(pair) for pair in zip(*self.rule(f"--order {order} --hybrid --singularity log"))]
            )
            text = f"M = {pairs};\nx = M(:,1);\nw = M(:,2);\n"
            self.assertEqual(self.audit(text, 0), [("rule", order, "rounded")])


if __name__ == "__main__":
    main()
