"""`emit --functions` in each language and `--to mtx`: they must agree, and the matrices must be right."""

import json
import shutil
import sys
import unittest
from math import sin

from support import CXX, ROOT, Case, main

# A table, and for each operator the suffix of its routines and the name of its matrix.
TABLES = {
    "uneven-4": {"": "D"},
    "full-3-4": {"": "D"},
    "upwind-4": {"": "D_plus", "_minus": "D_minus"},
    "variable-4": {"": "D2", "_compatible": "compatible_D"},
    "staggered-4": {"": "D", "_dual": "D_dual"},
    "staggered-centres-4": {"": "D", "_dual": "D_dual"},
    "interpolation-4": {"": "I_f2c", "_c2f": "I_c2f"},
    "midpoint-4": {},
}
NODES = 27
STEP = 0.5


def dense(text):
    size, *lines = [line.split() for line in text.splitlines() if line[0] != "%"]
    if len(size) == 2:
        return [float(line[0]) for line in lines]
    matrix = [[0.0] * int(size[1]) for _ in range(int(size[0]))]
    for i, j, value in lines:
        matrix[int(i) - 1][int(j) - 1] = float(value)
    return matrix


class Routines(Case):
    def check_language(self, language, extension, program):
        """program(name, n, operators) prints the points of [1, 3], the integral of sin i, and for each operator
        (suffix, columns, rows, takes b) its product with sin j, twice: applied, and by the matrix."""
        wanted, cases = [], []
        for index, (table, operators) in enumerate(TABLES.items()):
            name = f"t{index}"
            self.byparts(f"emit {table} --to {language} --functions --name {name} -o {name}.{extension}")
            self.byparts(f"emit {table} --to mtx --nodes-count {NODES} -o {name}/")
            x, h = (dense(self.read(f"{name}/{part}.mtx")) for part in "xH")
            wanted += [1 + 2 * point / (x[0] + x[-1]) for point in x]
            wanted.append(STEP * sum(sum(row) * sin(i + 1) for i, row in enumerate(h)))
            cases.append((name, []))
            for suffix, part in operators.items():
                matrix = dense(self.read(f"{name}/{part}.mtx"))
                power = 2 if part == "D2" else 0 if part[0] == "I" else 1
                wanted += 2 * [
                    sum(a * sin(j + 1) for j, a in enumerate(row)) / STEP**power for row in matrix
                ]
                cases[-1][1].append((suffix, len(matrix[0]), len(matrix), part == "D2"))
        printed = [float(word) for word in program(cases).split()]
        self.assertEqual(len(printed), len(wanted))
        self.assertLess(max(abs(a - b) for a, b in zip(printed, wanted)), 1e-11)

    def test_c(self):
        def program(cases):
            text = "".join(f'#include "{name}.h"\n' for name, _ in cases)
            text += """#include <math.h>\n#include <stdio.h>
            static void show(const double* v, int n) { for (int i = 0; i < n; ++i) printf("%.17g ", v[i]); }
            int main(void) { static double u[99], b[99], out[99], a[9999], h;
            for (int i = 0; i < 99; ++i) u[i] = sin(i + 1), b[i] = 1;\n"""
            for name, operators in cases:
                text += f"{name}_grid({NODES}, 1, 3, out, &h); show(out, {NODES});"
                text += f"{name}_integrate({NODES}, u, {STEP}, out); show(out, 1);\n"
                for suffix, n, m, variable in operators:
                    b = "b, " * variable
                    text += f"""{name}_apply{suffix}({n}, {b}u, {STEP}, out); show(out, {m});
                    {name}_matrix{suffix}({n}, {b}{STEP}, a);
                    for (int i = 0; i < {m}; ++i) {{ h = 0; for (int j = 0; j < {n}; ++j) h += a[i * {n} + j] * u[j];
                    show(&h, 1); }}
                    if ({name}_apply{suffix}(5, {b}u, 1, out) != -1) return 1;\n"""
            self.write(
                "main.c", text + "return t0_grid(15, 0, 1, out, &h) + t6_apply(54, u, 1, out) + 2; }\n"
            )
            flags = (
                "-x c -std=c99 -Wall -Wextra -pedantic -Werror -Wno-misleading-indentation -fsanitize=address"
            )
            self.program(CXX, *flags.split(), "main.c", "-lm")
            return self.program("./a.out").stdout

        self.check_language("c", "h", program)

    def test_fortran(self):
        def program(cases):
            text = "program main\n" + "".join(f"use {name}\n" for name, _ in cases)
            text += "double precision :: u(99), b(99), v(99), a(99, 99), h\nu = sin([(dble(i), i = 1, 99)])\nb = 1\n"
            for name, operators in cases:
                text += f"call {name}_grid(1d0, 3d0, v(:{NODES}), h)\n"
                text += f"h = {name}_integrate(u(:{NODES}), {STEP}d0)\nprint *, v(:{NODES}), h\n"
                for suffix, n, m, variable in operators:
                    b = f"b(:{n}), " * variable
                    text += f"call {name}_apply{suffix}({b}u(:{n}), {STEP}d0, v(:{m}))\n"
                    text += f"call {name}_matrix{suffix}({b}{STEP}d0, a(:{m}, :{n}))\n"
                    text += f"print *, v(:{m}), matmul(a(:{m}, :{n}), u(:{n}))\n"
            self.write("main.f90", text + "call t0_apply(u(:15), h, v(:15))\nend program\n")
            sources = [f"{name}.f90" for name, _ in cases]
            self.program("gfortran", "-std=f2008", "-Wall", "-Werror", "-fcheck=bounds", *sources, "main.f90")
            result = self.program("./a.out", status=1)
            self.assertIn("at least", result.stderr)
            return result.stdout

        self.check_language("fortran", "f90", program)

    def script(self, cases, head, grid, operator, too_few):
        text = head
        for name, operators in cases:
            text += grid.format(t=name, n=NODES, h=STEP)
            for suffix, n, _, variable in operators:
                text += operator.format(t=name, s=suffix, n=n, h=STEP, b=f"ones1({n}), " * variable)
        return text + too_few

    def test_python(self):
        def program(cases):
            text = self.script(
                cases,
                "from numpy import sin, arange, ones as ones1\n",
                "from {t} import *\nprint(*{t}_grid(1, 3, {n})[0], {t}_integrate(sin(1 + arange({n})), {h}))\n",
                "u = sin(1 + arange({n}))\nprint(*{t}_apply{s}({b}u, {h}), *{t}_matrix{s}({b}{n}, {h}) @ u)\n",
                "t0_matrix(15, 1)\n",
            )
            result = self.program(sys.executable, self.write("main.py", text), status=1)
            self.assertIn("at least", result.stderr)
            return result.stdout

        self.check_language("python", "py", program)

    def test_matlab(self):
        def program(cases):
            text = self.script(
                cases,
                "ones1 = @(n) ones(n, 1); show = @(v) fprintf('%.17g ', v);\n",
                "t = {t}(); show(t.grid(1, 3, {n})); show(t.integrate(sin(1:{n}), {h}));\n",
                "u = sin(1:{n}); show(t.apply{s}({b}u, {h})); show(t.matrix{s}({b}{n}, {h}) * u');\n",
                "t = t0(); t.matrix(15, 1);\n",
            )
            result = self.program("octave", "--no-init-file", "-q", self.write("main.m", text), status=1)
            self.assertIn("at least", result.stderr)
            return result.stdout

        self.check_language("matlab", "m", program)

    @unittest.skipUnless(shutil.which("julia"), "Debian has no Julia")
    def test_julia(self):
        def program(cases):
            text = self.script(
                cases,
                'ones1 = ones\nput(v) = println(join(v, " "))\n',
                'include("{t}.jl")\nput({t}_grid(1, 3, {n})[1])\nput({t}_integrate(sin.(1:{n}), {h}))\n',
                "put({t}_apply{s}({b}sin.(1:{n}), {h}))\nput({t}_matrix{s}({b}{n}, {h}) * sin.(1:{n}))\n",
                "t0_matrix(15, 1)\n",
            )
            result = self.program("julia", self.write("main.jl", text), status=1)
            self.assertIn("at least", result.stderr)
            return result.stdout

        self.check_language("julia", "jl", program)

    def test_a_variable_coefficient_is_read_from_its_own_end(self):
        self.byparts("emit variable-4 --to python --functions --name t -o t.py")
        check = """from t import *
for n in (t.least_nodes, 41):
    x, h = t_grid(0, 1, n)
    print(max(abs(a - 4 * p) for a, p in zip(t_apply(x, [p * p for p in x], h), x)) < 1e-10)"""
        self.assertEqual(self.program(sys.executable, "-c", check).stdout.split(), ["True", "True"])

    def test_assembled_matrices_are_certified_with_both_ends(self):
        for table in ["uneven-6", "full-3-4", str(ROOT / "tests/cli/format-2/two-ends.json")]:
            self.byparts(["emit", table, "--to", "mtx", "--nodes-count", "60", "-o", "m/"])
            self.assertIn(self.json("verify --matrices m/H.mtx m/D.mtx")["verdict"], ["exact", "rounded"])
        self.assertEqual(
            dense(self.byparts("emit diag-1-2 --to mtx --nodes-count 3 --matrix Q").stdout)[2], [0, -0.5, 0.5]
        )

    def test_what_cannot_be_written_is_refused(self):
        self.refused("emit diag-2-4 --to mtx --nodes-count 7", "at least 8 nodes")
        self.refused("emit diag-2-4 --to mtx", "--nodes-count")
        self.refused("emit diag-2-4 --to mtx --nodes-count 9 --matrix M", "D, Q, H")
        self.refused("emit diag-2-4 --to cpp --functions", "the runtime")
        self.refused("emit diag-2-4 --to python --functions --name h", "--name")
        self.refused(
            ["emit", ROOT / "tests/cli/format-2/two-ends.json", "--to", "c", "--functions"], "right end"
        )

    def test_a_header_that_understates_its_operator_norm_does_not_pass(self):
        header = self.byparts("emit diag-2-4 --to cpp").stdout
        self.assertRegex(header, r"operator_norm = 1\.9\d+;")
        self.assertEqual(self.json("verify " + self.write("t.hpp", header))["verdict"], "exact")
        self.write("t.hpp", header.replace("operator_norm = 1.9", "operator_norm = 1.8"))
        self.assertIn("operator_norm", json.dumps(self.json("verify t.hpp", status=3)["unchecked"]))


main()
