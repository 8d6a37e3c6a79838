"""What is judged, what is solved for, what is only named, and what is left in peace."""

from fractions import Fraction

from support import Case, main

H = "[17/48 59/48 43/48 49/48]"
D = """[-24/17 59/34 -4/17 -3/34 0 0; -1/2 0 1/2 0 0 0
4/43 -59/86 0 59/86 -4/43 0; 3/98 0 -59/98 0 32/49 -4/49]"""
RIGHT = f"H = {H};\nD = {D};\n"
WRONG = RIGHT.replace("59/34", "95/34")
D2 = "D2 = [2 -5 4 -1 0 0; 1 -2 1 0 0 0; -4/43 59/43 -110/43 59/43 -4/43 0; -1/49 0 59/49 -118/49 64/49 -4/49];\n"
UPWIND = "w = [5/12 13/12];\ninner = [-1/3 -1/2 1 -1/6];\nQp = [-1/12 3/4; -5/12 -5/12];\n"


def matrix(rows, spell=str):
    width = max(map(len, rows))
    return "[" + ";\n".join(" ".join(map(spell, row + ["0"] * (width - len(row)))) for row in rows) + "]"


class Audited(Case):
    def audit(self, text, status, name="a.m"):
        report = self.json(f"audit {self.write(name, text)}", status=status)
        self.tables, self.unchecked = report["tables"], report["unchecked"]
        self.reading = " ".join(line for table in self.tables for line in table["reading"])
        self.why = " ".join(item["why"] for item in self.unchecked)
        self.mended = [suspect["mended"] for table in self.tables for suspect in table["suspects"]]
        return [(table["kind"], table["claim"]["order"], table["verdict"]) for table in self.tables]


class Kinds(Audited):
    def test_each_kind_holds_and_fails(self):
        damping = "A = [-48/17 96/17 -48/17 0 0 0; 96/59 -240/59 192/59 -48/59 0 0\n"
        damping += "-48/43 192/43 -288/43 192/43 -48/43 0; 0 -48/49 192/49 -288/49 192/49 -48/49];\n"
        for kind, order, text, right, wrong in [
            ("second-derivative", 4, f"H = {H};\nS = [-11/6 3 -3/2 1/3];\n{D2}", "-110/43", "-101/43"),
            ("second-derivative", 4, D2, "-118/49", "-181/49"),
            ("upwind", 3, UPWIND, "3/4", "3/5"),
            ("dissipation", 4, f"H = {H};\n{damping}", "-240/59", "-204/59"),
            ("rule", 6, "w = [95/288 317/240 23/30 793/720 157/160];", "793/720", "739/720"),
        ]:
            with self.subTest(kind):
                self.assertEqual(self.audit(text, 0), [(kind, order, "exact")])
                self.assertEqual(self.audit(text.replace(right, wrong), 1), [(kind, order, "refuted")])
                self.assertEqual(self.mended, [right])

    def test_branches_hold_tables_whatever_the_file_chooses(self):
        text = f"order = 2;\nif order == 2\nH = [1/2]; D = [-1 1];\nelse\n{WRONG}end\n"
        self.assertEqual([table[1:] for table in self.audit(text, 1)], [(2, "exact"), (4, "refuted")])

    def test_a_table_that_is_overwritten_is_judged_too(self):
        self.assertEqual([table[2] for table in self.audit(WRONG + RIGHT, 1)], ["refuted", "exact"])

    def test_comments_and_dead_code_are_not_read(self):
        self.audit(f"%{{\n{WRONG}%}}\n{RIGHT}", 0)
        self.audit("#if 0\ndouble w[] = {3./8, 7./9, 23./24};\n#endif\n", 3, "a.c")
        self.assertEqual(self.unchecked, [])


class Solving(Audited):
    def test_a_full_norm_from_its_rows(self):
        table = self.json("operator --order 4 --norm restricted-full")
        norm, rows = ([[Fraction(x) for x in row] for row in table[field]] for field in ["norm", "Q"])
        rows = [row + [0] * (7 - len(row)) for row in rows]
        for k in range(5):
            for i in range(5):
                ratio = 1 - 1 / norm[k][k] if i == k else norm[i][k] / norm[k][k]
                for side in [rows, norm] if i != k else []:
                    side[i] = [a - ratio * b for a, b in zip(side[i], side[k])]
        text = "D = " + matrix([[x / norm[i][i] for x in row] for i, row in enumerate(rows)])
        self.assertEqual(self.audit(text, 0), [("first-derivative", 4, "exact")])
        self.assertIn("no norm is written", self.reading)

    def test_uneven_nodes_from_the_rows(self):
        table = self.json("operator --order 4 --nodes 0,3/4,7/4 --width 5")
        text = f"H = {matrix([table['norm']])};\nQ = {matrix(table['Q'])};\n"
        self.audit(text, 0)
        self.assertEqual(self.tables[0]["boundary_order"], 2)
        self.assertIn("D x = 1", self.reading)
        self.audit(text.replace(table["Q"][2][3], "1/7", 1), 1)

    def test_a_written_part_is_checked_and_not_replaced(self):
        for part, right, wrong in [
            ("inner = [1/12 -2/3 0 2/3 -1/12];", "-1/12", "-1/21"),
            ("last = [49/48 43/48 59/48 17/48];", "43/48", "34/48"),
            ("inverse = [48/17 48/59 48/43 48/49];", "48/59", "48/95"),
        ]:
            with self.subTest(part):
                self.audit(RIGHT + part, 0)
                self.audit(RIGHT + part.replace(right, wrong), 1)
                self.assertEqual(self.mended, [right])

    def test_a_first_weight_that_is_far_off_at_one_end(self):
        text = f"D = {D};\ninverse = [48/17 48/59 48/43 48/49 1 48/49 48/43 48/59 48/17];\n"
        self.audit(text, 0)
        for wrong in [text.replace("[48/17", "[48/47"), text.replace("48/17]", "48/47]")]:
            self.audit(wrong, 1)
            self.assertEqual(self.mended, ["48/17"])

    def test_a_skew_triangle_without_its_last_row(self):
        text = f"H = {H};\nq(1,2) = 59/96; q(1,3) = -1/12; q(1,4) = -1/32;\nq(2,3) = 59/96; q(3,4) = 59/96;\n"
        self.assertEqual(self.audit(text, 0), [("first-derivative", 4, "exact")])
        for right, wrong in [("-1/12", "-1/21"), ("4) = 59/96", "4) = 59/69")]:
            self.assertEqual(self.audit(text.replace(right, wrong), 1), [("first-derivative", 4, "refuted")])
            self.assertEqual(self.mended, [right.split()[-1]])

    def test_a_boundary_derivative_in_the_end_rows_of_a_matrix(self):
        text = (
            f"H = {H};\n{D2}S = speye(n);\nS(1,1:4) = [-11/6 3 -3/2 1/3];\nS(n,n-3:n) = [-1/3 3/2 -3 11/6];\n"
        )
        self.assertEqual(self.audit(text, 0), [("second-derivative", 4, "exact")])
        self.assertNotIn("no boundary derivative", self.reading)
        self.audit(text.replace("-3 11/6", "-3 11/9"), 1)
        self.assertEqual(self.mended, ["11/6"])

    def test_square_roots_are_never_exact(self):
        # Adding a fourth difference keeps order 5, whatever its factor.
        text = "r = sqrt(2)/100;\nw = [251/720+r 299/240-4*r 211/240+6*r 739/720-4*r 1+r];\n"
        self.assertEqual(self.audit(text, 0), [("rule", 5, "rounded")])
        self.assertIn("square roots", self.reading)
        self.assertEqual(self.audit(text.replace("(2)", "(9/4)"), 0), [("rule", 5, "exact")])
        self.audit(text.replace("6*r", "9*r"), 1)

    def test_rows_that_are_deleted(self):
        text = f"H = {H};\nD = [{D}; 1 2 3 4 5 6];\nD(end,:) = [];\nE = [ones(4,1) D];\nE(:,1) = [];\n"
        self.assertEqual(self.audit(text, 0), [("first-derivative", 4, "exact")])

    def test_diagonals_below_the_main_one_in_julia(self):
        text = "D = spdiagm(-2=>(1/12)*ones(m-2), -1=>(-8/12)*ones(m-1), 1=>(8/12)*ones(m-1), 2=>(-1/12)*ones(m-2))\n"
        text += f"D[1:4, 1:6] = {D}\nD[m-3:m, m-5:m] = rotr90(-D[1:4, 1:6], 2)\n"
        self.assertEqual(self.audit(text, 0, "a.jl"), [("first-derivative", 4, "exact")])
        self.audit(text.replace("(1/12)", "(1/21)"), 1, "a.jl")

    def test_the_norm_of_another_order(self):
        self.audit(f"H = [13649/43200 12013/8640 2711/4320 5359/4320 7877/8640 43801/43200];\nD = {D};", 1)

    def test_a_quotient_that_the_compiler_truncates(self):
        self.audit("double w[] = {3.0/8, 7/6, 23.0/24};\n", 1, "a.c")
        self.assertEqual(self.mended, ["7.0/6.0"])
        self.audit("w = [3.0/8, 7/6, 23.0/24]\n", 0, "a.py")


class NoAccusation(Audited):
    def test_other_mathematics(self):
        for name, text in {
            "Simpson": "w = [1 4 2 4 2 4 2 4 1] / 3;",
            "Boole": "w = [14/45 64/45 24/45 64/45 28/45];",
            "Gauss": "w = [0.3478548451374539 0.6521451548625461 0.6521451548625461 0.3478548451374539];",
            "Butcher": "a = [0 0 0 0; 1/4 0 0 0; 3/32 9/32 0 0; 1932/2197 -7200/2197 7296/2197 0];",
            "one-sided": "D = [-25/12 4 -3 4/3 -1/4; -1/4 -5/6 3/2 -1/2 1/12];",
            "staggered": "H = [3/8 7/6 23/24];\nD = [-23/24 7/8 1/8 -1/24 0; 1/24 -9/8 9/8 -1/24 0];",
            "third derivative": f"H = {H};\nQ = [0 -3/7 5/9 -1/8; 3/7 0 -9/11 2/13; -5/9 9/11 0 -5/6; 1/8 -2/13 5/6 0];",
            "Runge-Kutta": "weight = [1/6 2/6 2/6 1/6];",
            "damping of half the rows": "H = [1/2 1/2 1/2];\nA = [-3/5 1 0 0; 1 -7/5 2/5 0; 0 2/5 -6/5 2];",
            "arguments": "solve(200, 2.0, 1e-14, 1);",
        }.items():
            with self.subTest(name):
                self.assertNotIn("refuted", [table[2] for table in self.audit(text, 3)])

    def test_two_opposite_nodes_are_no_operator(self):
        for size in ["0.774596669241483377035853079956", "1.0"]:
            text = f"x = [-{size} {size}];\nw = [1.0 1.0];\nif n == 3\nx = [-{size} 0 {size}];\nend\n"
            self.assertEqual(self.audit(text, 3), [])

    def test_small_numbers_that_fit_by_chance_are_no_table(self):
        for text in [
            "t0 = -6; t1 = 6; box = [-1 1];",
            "normal = [1 1; -1 0; 0 -1];",
            "for j = 2:n, for i = 2:n, d = (u(i,j+1) - 2*u(i,j) + u(i,j-1)) / h^2; r(i,j) = f(i,j) - d; end, end",
        ]:
            self.assertEqual(self.audit(text, 3), [])

    def test_an_irrational_spacing(self):
        scaled = f"H = {H};\nD = 15.915494309189533576888 * {D};\n"
        self.assertEqual([table[2] != "refuted" for table in self.audit(scaled, 0)], [True])

    def test_a_boundary_condition_in_an_assembled_operator(self):
        text = f"D = spdiags(ones(n,1)*[1/12 -2/3 0 2/3 -1/12], -2:2, n, n);\nD(1:4,1:6) = {D};\n"
        text += "D(n-3:n,n-5:n) = -rot90(D(1:4,1:6), 2);\n"
        self.audit(text, 0)
        self.audit(text + "A = D; A(1,:) = 0; A(1,1) = 1;", 0)
        self.audit(text.replace("-rot90", "rot90"), 1)

    def test_unrelated_numbers_do_not_keep_a_table_from_passing(self):
        self.audit(RIGHT + "colour = [0.2 0.4 0.9]; offsets = [-2 -1 0 1 2]; cfl = 0.45; u = D*sin(x);", 0)


class Accounting(Audited):
    def test_what_cannot_be_judged_is_named(self):
        for text, why in [
            (RIGHT + f"E = {D.replace('59/34', 'a + b*c')};", "not known"),
            (RIGHT + "filter = [1/16 -1/4 3/8 -1/4 1/16];", "stencil"),
            ("H = [1/2];\nD2 = [1 -2 1];\ninner = [1 -2 1];\nS = [-3/5 2 -1/2];", "repeats some entries"),
            (
                f"function a\nH = {H};\n{D2}end\nfunction b\nd = [-88/17 144/17 -27/17 16/17];\nend",
                "repeats some",
            ),
            ("H = [1/2];\nD2 = [1 -2 1];\ninner = [1 -2 1];\nS = [1/2 -2 0];", "repeats some entries"),
            (RIGHT + "centre = 59/84;", "none of its entries"),
            (RIGHT + "y = f(17/48) + g(59/84) * k(43/48, x) - f(49/48);", "could be coefficients"),
            (RIGHT + "for i = 1:1e7, for j = 1:1e7, D(i,j) = 1/3; end, end", "budget"),
            ("D = [-25/12 4 -3 4/3 -1/4; -1/4 -5/6 3/2 -1/2 1/12];", "boundary rows"),
        ]:
            with self.subTest(why):
                self.audit(text, 3)
                self.assertIn(why, self.why)

    def test_a_norm_of_order_two_is_not_replaced(self):
        text = "D = spdiags(ones(n,1)*[-1/2 1/2], [-1 1], n, n); D(1,1:2) = [-1 1]; D(n,n-1:n) = [-1 1];\n"
        text += "H = speye(n); H(1,1) = 1/2; H(n,n) = 1/2;\n"
        self.audit(text, 0)
        for wrong, why in [
            (text.replace("n) = 1/2", "n) = 2"), "not like the other"),
            (text + "P = [1/5 1 1];", "no part"),
            (text + "P = [1/2 7 1];", "no part"),
        ]:
            self.audit(wrong, 3)
            self.assertIn(why, self.why)

    def test_a_result_that_equals_a_stencil_vouches_for_nothing(self):
        text = "h = [5/12 7/6 11/12];\nQ = [-1/2 7/12 -1/12 0; -7/12 0 7/12 0; 1/12 -7/12 0 1/2];\n"
        text += "miss = diag(h) \\ Q * [1; 2; 3; 4] - 1;\n"
        self.audit(text, 0)
        self.audit(text.replace("7/6", "7/9"), 1)

    def test_calls_in_a_nest_of_loops_stay_within_the_budget(self):
        nest = "".join(f"for (int {i} = 0; {i} < 20; {i}++) " for i in "abcdefg")
        text = "double f(double x) { x; x; x; return x; }\nvoid g() { double w[20];\n"
        self.audit(text + nest + "w[a] = f(17./48); }", 3, "a.c")
        self.assertIn("budget", self.why)

    def test_operands_that_are_evaluated_twice_stay_within_the_budget(self):
        for nest in ["--" * 50 + "x", "a[" * 50 + "i" + "]" * 50, "(" * 50 + "x" + " == y)" * 50]:
            text = f"void f() {{ double a[] = {{.5, .7}}; z = {nest}; }}\n"
            self.assertEqual(self.audit(text, 3, "a.c"), [])

    def test_a_fortran_fragment_in_a_header(self):
        self.audit("! End weights.\nw(1) = 3d0/8; w(2) = 7d0/6; w(3) = 23d0/24\n", 0, "a.h")

    def test_code_that_is_not_understood_hides_nothing(self):
        self.audit(RIGHT + "return\nE = [1/17 3/34 5/43 7/86 9/98 11/49];", 3)
        self.audit(
            "x = " + "(" * 5000 + "1/17 + 3/34 + 5/43 + 7/86 + 9/98 + 11/49" + ")" * 5000 + "\n" + RIGHT, 3
        )


class Directives(Audited):
    def test_a_claim_holds_and_the_next_does_not(self):
        for claim, status in [
            ("order=4", 0),
            ("order=6", 1),
            ("boundary-order=2", 0),
            ("boundary-order=3", 1),
        ]:
            with self.subTest(claim):
                self.audit(f"H = {H};\n% byparts: {claim}\nD = {D};", status)

    def test_a_claim_makes_a_rule_of_any_list(self):
        self.audit("w = [1/3 4/3 2/3]; % byparts: kind=rule order=4", 1)

    def test_a_claim_without_its_table(self):
        for comment, why in [("order=4", "no such table"), ("ordre=4", "not understood")]:
            self.audit(f"{RIGHT}% byparts: {comment}\nn = 3;", 3)
            self.assertIn(why, self.why)

    def test_setting_aside(self):
        old = f"function old\n{WRONG}end\n"
        self.audit(f"% byparts: ignore kept for the paper\n{old}function new\n{RIGHT}end\n", 0)
        self.assertIn("lines 2 to 6 are set aside: kept for the paper", self.byparts("audit a.m").stdout)
        self.audit(f"% byparts: ignore\nn = 3;\n{WRONG}", 1)
        self.audit(f"{WRONG}% byparts: ignore-file\n", 3)
        self.audit(f"% run byparts: ignore nothing\n{old}", 1)


if __name__ == "__main__":
    main()
