"""verify --matrices, on matrices as programs assemble and save them."""

import random
import struct
from fractions import Fraction

from programs import Operator
from support import Case, main


def on_grid(rows, stencil, n, sign, last_rows=None):
    half = len(stencil) // 2
    matrix = [[stencil[j - i + half] if abs(j - i) <= half else 0 for j in range(n)] for i in range(n)]
    for i, (first, last) in enumerate(zip(rows, last_rows or rows)):
        matrix[i] = [*first, *[0] * (n - len(first))]
        matrix[n - 1 - i] = [*[0] * (n - len(last)), *(sign * x for x in reversed(last))]
    return matrix


def scaled(matrix, factor):
    return [[Fraction(x) * factor for x in row] for row in matrix]


def diagonal(weights, n):
    return on_grid([[0] * i + [w] for i, w in enumerate(weights)], [1], n, 1)


def market(matrix):
    cells = [f"{i + 1} {j + 1} {float(x)!r}" for i, row in enumerate(matrix) for j, x in enumerate(row) if x]
    return "\n".join(
        ["%%MatrixMarket matrix coordinate real general", f"{len(matrix)} {len(matrix)} {len(cells)}", *cells]
    )


def delimited(matrix, spell=lambda x: f"{float(x):.16e}"):
    return "".join(",".join(map(spell, row)) + "\n" for row in matrix)


def npy(matrix, code="d"):
    n = len(matrix)
    header = (
        f"{{'descr': '<f{struct.calcsize(code)}', 'fortran_order': False, 'shape': ({n}, {n})}}\n".encode()
    )
    return (
        b"\x93NUMPY\x01\x00"
        + struct.pack("<H", len(header))
        + header
        + struct.pack(f"<{n * n}{code}", *sum(matrix, []))
    )


class Matrices(Case):
    def assemble(self, name="diag-3-6", n=31, spacing=Fraction(1, 30)):
        op = Operator(self.json(f"tables show {name}"))
        return scaled(diagonal(op.h, n), spacing), scaled(on_grid(op.d, op.stencil, n, -1), 1 / spacing)

    def verify(self, H, D, save=market, flags="", status=0):
        return self.json(
            f"verify --matrices {self.write('H', save(H))} {self.write('D', save(D))} {flags}", status=status
        )

    def test_every_format(self):
        H, D = self.assemble()
        for save in [market, delimited, npy, lambda m: delimited(m, lambda x: f"{float(x):.9g}")]:
            report = self.verify(H, D, save)
            self.assertEqual(
                (report["verdict"], report["order"], report["boundary_order"]), ("rounded", 6, 3)
            )
        self.assertEqual(self.verify(H, D, lambda m: delimited(m, str))["verdict"], "exact")
        self.verify([[row[i]] for i, row in enumerate(H)], D, delimited)

    def test_an_order_holds_and_the_next_does_not(self):
        self.verify(*self.assemble(), flags="--order 6")
        self.verify(*self.assemble(), flags="--order 8", status=1)

    def test_a_fault_anywhere_is_refuted(self):
        chance = random.Random(3)
        for _ in range(40):
            H, D = self.assemble("diag-2-4", 21, Fraction(1, 20))
            i = chance.randrange(21)
            j = chance.choice([i, min(i + 1, 20), max(i - 2, 0), chance.randrange(21)])
            matrix = chance.choice([H, D, D])
            matrix[i][j] += Fraction(1, chance.choice([7, 1000, 10**5]))
            with self.subTest(i=i, j=j, norm=matrix is H):
                self.verify(H, D, status=1)

    def test_suspects_are_in_the_matrix_own_terms(self):
        H, D = self.assemble()
        D[28][27] *= -1
        (suspect,) = self.verify(H, D, status=1)["suspects"]
        self.assertEqual(suspect["label"], "D[28][27]")
        self.assertAlmostEqual(float(Fraction(suspect["suggested"])), float(-D[28][27]), 8)

    def test_faults_of_assembly(self):
        H, D = self.assemble()
        self.assertIn(
            "times what the spacing", str(self.verify(H, scaled(D, Fraction(31, 30)), status=1)["notes"])
        )
        self.verify(H, D[:25] + scaled(D[25:], -1), status=1)
        D[15] = D[14]
        self.assertEqual(self.verify(H, D, status=1)["failures"][-1]["row"], 15)

    def test_other_kinds(self):
        H = diagonal([Fraction(1, 4), Fraction(5, 4)], 15)
        plus = [[-3, 5, -2], [Fraction(x, 5) for x in [-1, -5, 8, -2]]]
        stencil = [0, 0, Fraction(-3, 2), 2, Fraction(-1, 2)]
        D = on_grid(plus, stencil, 15, -1, [[-1, 1], [-1, 1]])
        self.assertEqual(self.verify(H, D)["kind"], "upwind")
        self.verify(H, scaled([row[::-1] for row in D[::-1]], -1))
        D[14][13] = -2
        self.verify(H, D, status=1)
        second = on_grid([[1, -2, 1]], [1, -2, 1], 15, 1)
        self.assertEqual(self.verify(diagonal([Fraction(1, 2)], 15), second)["kind"], "second-derivative")
        self.verify(H, second, status=1)

    def test_uneven_nodes_are_found(self):
        op = Operator(self.json("operator --order 4 --nodes 0,3/4,7/4 --width 5"))
        report = self.verify(diagonal(op.h, 25), on_grid(op.d, op.stencil, 25, -1))
        self.assertEqual(report["boundary_order"], 2)

    def test_headings_are_passed_over_and_named(self):
        H, D = self.assemble()
        self.write("H", market(H))
        self.write("D", "```csv\nDerivative,,\n" + delimited(D) + "\n```\n")
        self.assertIn("line 2 of D is taken for a heading", self.json("verify --matrices H D")["reading"])

    def test_bad_input(self):
        H, D = self.assemble()
        self.write("H", market(H))
        for text, cause in [
            (market(D).rsplit("\n", 1)[0], "ends before the last entry"),
            (market(D).replace("real", "complex"), "only a real matrix"),
            (delimited(D[:-1]), "must be square"),
            (delimited(D).replace(",", ",x", 40), "D:1"),
            ("," + delimited(D).split(",", 1)[1], "D:1: a cell is empty"),
            ("", "holds no matrix"),
        ]:
            self.refused(f"verify --matrices H {self.write('D', text)}", cause)
        self.refused(f"verify --matrices {self.write('D', market(D))} H", "H comes first")
        self.refused("verify --matrices H", "two files")


if __name__ == "__main__":
    main()
