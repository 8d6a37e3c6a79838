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

    def test_a_term_without_its_factor_does_not_pass(self):
        self.write("a.m", VARIABLE.replace("[c(1)/2+c(2)/2,", "[c(1)/2+1/2,"))
        self.assertIn("not linear", self.byparts("audit a.m", status=1).stdout)

    def test_an_energy_matrix_gets_its_boundary_terms(self):
        self.assertEqual(self.audit(FOURTH, 0), [("fourth-derivative", 4, "exact")])
        self.assertEqual(self.audit(FOURTH.replace("44/3", "41/3"), 1), [("fourth-derivative", 4, "refuted")])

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


if __name__ == "__main__":
    main()
