"""Emitted code, run by the real compilers and interpreters, and read back."""

import json
import re
import sys
from fractions import Fraction

from support import CXX, ROOT, Case, main

SAMPLES = ROOT / "tests" / "cli" / "format-1"
HOSTILE = 'x */ #error \\\n#error\r"""; raise SystemExit(1)\n%}\nexit(1) \\end{document} \\undefined $ & ??/\u2028stop \\'
# A table, and the array that is compared.
TABLES = [
    ("rule.json", "weights"),
    ("norm.json", "norm"),
    ("upwind.json", "D_minus"),
    ("second-derivative.json", "D2"),
    ("wide.json", "norm"),
    ("../format-2/dissipation.json", "A"),
    ("../format-2/compatible.json", "D2"),
    ("../format-2/variable.json", "M_interior"),
    ("../format-2/staggered.json", "dual_boundary"),
    ("../format-2/interpolation.json", "I_c2f"),
    ("../format-2/fourth-derivative.json", "D4"),
    ("../format-2/two-ends.json", "norm"),
]
EXTENSIONS = {
    "cpp": "hpp",
    "c": "h",
    "fortran": "f90",
    "python": "py",
    "julia": "jl",
    "matlab": "m",
    "latex": "tex",
}


class Emit(Case):
    def each_table(self, language):
        """Emits each table as t, and gives the array's name and its correctly rounded values by rows."""
        for name, field in TABLES:
            table = (
                self.json("operator --order 18")
                if name == "wide.json"
                else json.loads((SAMPLES / name).read_text())
            )
            self.write("t.json", json.dumps({**table, "name": HOSTILE, "source": HOSTILE}))
            file = "t." + EXTENSIONS[language]
            self.byparts(f"emit t.json --to {language} --name t -o {file}")
            report = self.json("verify " + file)
            self.assertIn(
                report["verdict"],
                ["exact", "rounded"] if language in ["c", "fortran", "matlab"] else ["exact"],
                name,
            )
            self.assertEqual((report["kind"], report["order"]), (table["kind"], table["order"]))
            self.assertRegex(self.read(file), rf"least_nodes\W+{report['grid_sizes']['least']}\b")
            rows = table[field] if isinstance(table[field][0], list) else [table[field]]
            columns = max(map(len, rows))
            yield field, [
                float(Fraction(text)) for row in rows for text in row + ["0"] * (columns - len(row))
            ]

    def check_printed(self, wanted, *program):
        self.assertEqual([float(word) for word in self.program(*program).stdout.split()], wanted)

    def test_the_name_of_a_table_gives_its_arrays_no_role(self):
        for name in ["inverse", "my_norm", "boundary", "left", "quadrature", "inv_r"]:
            for table, language in [("diag-2-4", "c"), ("diag-2-4", "fortran"), ("gregory-4", "c")]:
                self.byparts(f"emit {table} --to {language} --name {name} -o t.txt")
                report = self.json("verify t.txt")
                self.assertEqual((report["verdict"], report["claim"]["order"]), ("rounded", 4), name)

    def test_a_singular_rule_is_rounded_from_its_enclosure_and_reads_back(self):
        printed = {
            "format": 2,
            "kind": "rule",
            "order": 2,
            "singularity": "log",
            "nodes": ["0.15915494309", "1"],
            "weights": ["1/2"],
        }
        self.assertIn("0.15915494309189535,", self.byparts("emit - --to c", input=json.dumps(printed)).stdout)
        self.byparts("rule --order 4 --singularity=-1/3 --two-sided -o t.json")
        for language, extension in EXTENSIONS.items():
            self.byparts(f"emit t.json --to {language} -o t.{extension}")
            report = self.json(f"verify t.{extension}")
            self.assertEqual(
                [report[key] for key in ["verdict", "order", "singularity", "two_sided"]],
                [
                    "rounded",
                    5 if language == "latex" else 4,
                    "-1/3",
                    True,
                ],  # measured, where no order is claimed
            )

    def test_c_and_cpp(self):
        for language, standard, array in [("c", "c99", "t_{}"), ("cpp", "c++17", "byparts::tables::t.{}")]:
            for field, wanted in self.each_table(language):
                name = array.format(field)
                self.write(
                    "main",
                    f'#include "t.{EXTENSIONS[language]}"\n#include <stdio.h>\n#include <string.h>\nint main(void) {{'
                    f"double all[sizeof {name} / 8]; memcpy(all, {name}, sizeof all);"
                    'for (size_t k = 0; k < sizeof all / 8; ++k) printf("%.17g ", all[k]); }\n',
                )
                self.program(
                    CXX,
                    "-x",
                    standard[:-2],
                    "-std=" + standard,
                    "-Wall",
                    "-Wextra",
                    "-pedantic",
                    "-Werror",
                    "main",
                )
                self.check_printed(wanted, "./a.out")

    def test_fortran(self):
        for field, wanted in self.each_table("fortran"):
            array = (
                f"transpose(t_{field})"
                if re.search(rf"t_{field}\(\d+, ", self.read("t.f90"))
                else f"t_{field}"
            )
            self.write("main.f90", f"use t\nprint '(es26.17e3)', {array}\nend\n")
            self.program("gfortran", "-std=f2008", "-Wall", "-Werror", "t.f90", "main.f90")
            self.check_printed(wanted, "./a.out")

    def test_python(self):
        for field, wanted in self.each_table("python"):
            show = f"from t import t\nfor row in t.{field}: print(*map(float, row) if hasattr(row, '__len__') else [float(row)])"
            self.check_printed(wanted, sys.executable, "-B", "-c", show)

    def test_octave(self):
        for field, wanted in self.each_table("matlab"):
            self.check_printed(
                wanted,
                "octave-cli",
                "--norc",
                "--no-history",
                "--eval",
                f"s = t(); fprintf('%.17g ', s.{field}.')",
            )

    def typeset(self):
        self.write(
            "main.tex",
            "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\\input{t}\\end{document}",
        )
        return self.program(
            "latex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "main.tex"
        ).stdout

    def test_latex(self):
        for _ in self.each_table("latex"):
            self.typeset()

    def test_julia_is_read_back(self):
        self.assertEqual(len(list(self.each_table("julia"))), len(TABLES))

    def test_a_name_must_be_an_identifier(self):
        for name in ["a;b", "2x", "class"]:
            self.refused(
                f"emit diag-2-4 --to cpp --name {name}",
                "is reserved"
                if name.isidentifier() and name[0] != "_" and len(name) < 44
                else "is not an identifier",
            )
        for name in ["Real64", "RESHAPE", "ISO_Fortran_env"]:
            self.refused(f"emit diag-2-4 --to fortran --name {name}", "Fortran ignores case")

    def test_a_family_in_latex_stays_within_its_lines(self):
        for request in [
            "operator --order 10",
            "operator --order 8 --norm full",
            "rule --order 60 --width 62",
        ]:
            self.byparts(request + " --family --latex -o t.tex")
            self.assertNotIn("Overfull \\hbox", self.typeset())

    def test_two_tables_of_one_name_clash(self):
        self.byparts("emit gregory-4 --to cpp --name t -o a.hpp")
        self.byparts("emit gregory-6 --to cpp --name t -o b.hpp")
        compile = lambda second, status: self.program(
            CXX,
            "-std=c++17",
            "-fsyntax-only",
            "-include",
            "a.hpp",
            "-include",
            second,
            "-x",
            "c++",
            "/dev/null",
            status=status,
        )
        compile("a.hpp", 0)
        compile("b.hpp", 1)

    def test_the_runtime_applies_upwind_pairs_and_second_derivatives(self):
        self.byparts(["emit", SAMPLES / "upwind.json", "--to", "cpp", "-o", "a.hpp"])
        self.byparts(["emit", SAMPLES / "second-derivative.json", "--to", "cpp", "-o", "b.hpp"])
        self.write(
            "main.cpp",
            """#include <byparts/quadrature.hpp>
            #include <cstdio>
            #include "a.hpp"
            #include "b.hpp"
            int main() {
                using namespace byparts;
                const std::vector<double> u{0, 1, 4, 9, 16, 25, 36}, v{1, 5, 2, 8, 3, 7, 2};
                const auto& pair = tables::upwind;
                std::printf("%.9f ", inner_product(pair, v, derivative(pair, u, 0.5), 0.5) +
                                     inner_product(pair, derivative(minus_operator(pair), v, 0.5), u, 0.5));
                for (double x : derivative(tables::second_derivative, u, 0.5)) std::printf("%g ", x);
            }""",
        )
        self.program(
            CXX,
            "-std=c++17",
            "-fsanitize=address,undefined",
            f"-I{ROOT}/runtime",
            f"-I{ROOT}/tables",
            "main.cpp",
        )
        self.check_printed([72] + [8] * 7, "./a.out")


main()
