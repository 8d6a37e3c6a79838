"""`byparts integrate`: its methods, and files as people save them."""

import math
import random
import struct
import subprocess

from support import COMMAND, Case, main

EXACT = math.e - 1
EVEN = [i / 40 for i in range(41)]


def rows(xs, pattern="{!r},{!r}\n"):
    return "".join(pattern.format(x, math.exp(x)) for x in xs)


def npy(description, shape, data, fortran=False):
    header = f"{{'descr': {description}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n".encode()
    return b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header + data


class Integrating(Case):
    def result(self, content, flags="--x 1"):
        return self.json(f"integrate {self.write('data', content)} {flags}")


class Methods(Integrating):
    def test_the_default_order_follows_the_count(self):
        for count, order in [(2, 2), (4, 4), (5, 6), (7, 8), (30000, 8)]:
            result = self.result(rows(i / (count - 1) for i in range(count)))
            self.assertEqual((result["order"], result["spacing"]), (order, "even"))
            self.assertAlmostEqual(result["integral"], EXACT, delta=max((count - 1) ** -order / 4, 1e-14))

    def test_a_chosen_order_or_rule(self):
        error = lambda flags: abs(
            self.result(rows(EVEN), "--column 2 --dx 1/40 " + flags)["integral"] - EXACT
        )
        self.assertAlmostEqual(error("--order 2"), EXACT / 12 / 1600, delta=1e-8)
        self.assertLess(error("--order 12"), 1e-15)
        self.assertLess(error("--rule diag-3-6"), 1e-11)
        self.refused("integrate data --order 20", "needs at least 62")

    def test_rounded_positions_count_as_even(self):
        for pattern in ["{:.3f},{!r}\n", "{:.3g},{!r}\n", "{:.6e},{!r}\n"]:
            self.assertAlmostEqual(
                self.result(rows((i / 30 for i in range(31)), pattern))["integral"], EXACT, delta=1e-12
            )
        self.assertAlmostEqual(self.result(rows(reversed(EVEN)))["integral"], -EXACT, delta=1e-12)

    def test_a_graded_grid_keeps_the_order(self):
        for n in [60, 20000]:
            result = self.result(rows(math.sinh(i / n) / math.sinh(1) for i in range(n + 1)))
            self.assertEqual((result["spacing"], result["order"]), ("graded", 8))
            self.assertAlmostEqual(result["integral"], EXACT, delta=1e-12)
        self.assertEqual(self.result(rows(x + 1e-4 * x * (1 - x) for x in EVEN))["spacing"], "graded")

    def test_an_irregular_grid_gets_a_warning_and_the_trapezoid_rule(self):
        dice = random.Random(1)
        for xs in [EVEN[:20] + EVEN[21:], sorted(dice.random() for _ in range(9000))]:
            result = self.result(rows(xs))
            trapezoid = math.fsum((math.exp(a) + math.exp(b)) * (b - a) / 2 for a, b in zip(xs, xs[1:]))
            self.assertEqual((result["spacing"], result["order"]), ("irregular", 2))
            self.assertAlmostEqual(result["integral"], trapezoid, delta=1e-14)
            self.assertIn("warning", self.byparts("integrate data --x 1").stderr)

    def test_running_integrals(self):
        for xs, tolerance in [
            (EVEN, 1e-12),
            ([x * (1 + x) / 2 for x in EVEN], 1e-9),
            (EVEN[:9] + EVEN[10:], 2e-4),
        ]:
            for x, value in zip(xs, self.result(rows(xs), "--x 1 --cumulative")["cumulative"], strict=True):
                self.assertAlmostEqual(value, math.expm1(x), delta=tolerance)
        self.assertEqual(
            self.byparts("integrate - --dx 2 --cumulative", input="=f\n1\n3\n").stdout, 'x,"\'=f"\n0,0\n2,4\n'
        )

    def test_memory_does_not_grow_with_the_file(self):
        def peak_kilobytes(pieces):
            with subprocess.Popen(
                [COMMAND, "integrate", "-", "--dx", "1"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
            ) as run:
                for _ in range(pieces):
                    run.stdin.write(b"0.5\n" * 250_000)
                with open(f"/proc/{run.pid}/status") as status:
                    return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))

        self.assertLess(peak_kilobytes(20), peak_kilobytes(2) + 2000)


class Files(Integrating):
    def test_text_as_people_save_it(self):
        clean = "t,Höhe\n" + rows(EVEN, "{:.3f},{:.12f}\n")
        german = clean.replace(",", ";").replace(".", ",")
        wanted = self.result(clean, "--x t --column Höhe")["integral"]
        for content in [
            clean.replace(",", "\t"),
            clean.replace(",", "   "),
            clean.replace(",", " | "),
            german,
            german.replace(";", "\t"),
            german.replace(";", " "),
            "sep=;\r\n" + german.replace("\n", "\r\n"),
            "".join('"' + line.replace(";", '","') + '"\n' for line in german.splitlines()),
            "Run 7, 2020\n\nsamples,41\n" + clean.replace("\n", "\ns,m\n", 1) + "\nTotal,3\n",
            "# " + clean,
            clean.replace("\n", ",\n"),
            clean.replace("\n", "\r\r\n"),
            clean.rstrip(),
            clean.replace("Höhe", "HÖHE [m]"),
            clean.replace("0\n", "0D+00\n"),
            *(
                german.encode(page)
                for page in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850"]
            ),
        ]:
            with self.subTest(content[:60]):
                self.assertEqual(self.result(content, "--x t --column Höhe")["integral"], wanted)

    def test_single_columns_rows_and_thousands(self):
        for content in ["0,5\n1,05\n", "f\n0,5\n1,05\n", "0.5 1.05\n", "0.5,1.05", "A title\n0.5\n+1.05\n\n"]:
            self.assertEqual(self.result(content, "--dx 2")["integral"], 1.55)
        for content in [
            'f\n"1,000.5"\n"2,000"\n',
            "a;f\nx;1.000,5\ny;2.000\n",
            "a;f\nx;1\u202f000,5\ny;2\u00a0000\n",
        ]:
            self.assertEqual(self.result(content, "--dx 2")["integral"], 3000.5)
        self.assertEqual(self.result("a,b\n1,2\n3,4\n", "--dx 2")["integral"], [4, 6])

    def test_two_readings_ask_for_a_flag(self):
        self.refused("integrate -", "--decimal-comma", input="0,5\n1,25\n")
        self.assertEqual(self.result("0,5\n1,25\n", "--decimal-comma")["integral"], 0.875)
        self.assertEqual(self.result("0,5\n1,25\n", "--x 1")["integral"], 15)
        self.refused("integrate - --x 1", "--decimal-comma", input="0\t1,250\n1\t2,500\n")

    def test_a_missing_or_spoiled_sample_gives_its_line(self):
        lines = ("x,f\n" + rows(i / 999 for i in range(1000))).splitlines()
        for number in [2, 3, 700, 1001]:
            for cell in ["", "NaN", "n/a", "#N/A", "inf", "1.2.3", "about 2", "1,5"]:
                spoiled = (
                    lines[: number - 1] + [lines[number - 1].split(",")[0] + "," + cell] + lines[number:]
                )
                self.refused("integrate - --x x --column f", f":{number}:", input="\n".join(spoiled))
        self.refused("integrate -", ":3:", input="1\n2\n\n3\n")
        self.refused("integrate -", ":3:", input="1\n2\n#DIV/0!\n3\n")
        self.refused("integrate - --column 1", ":2:", input="1 2\n3\n5 6\n7 8\n")
        self.refused("integrate - --x 1", ":3:", input="0 2\n1 3\n1 4\n")
        self.refused("integrate - --column g", '"x", "f"', input="x,f\n0,1\n1,2\n")
        self.refused("integrate -", "at least 2", input="1\n")
        self.refused("integrate -", "overflows", input="1e308\n" * 9)

    def test_npy(self):
        pairs = [0, 2, 1, 4, 2, 6]
        for content in [
            npy("'<f8'", (3, 2), struct.pack("<6d", *pairs)),
            npy("'>f4'", (3, 2), struct.pack(">6f", *pairs)),
            npy("'<f2'", (3, 2), struct.pack("<6e", *pairs)),
            npy("'<i2'", (3, 2), struct.pack("<6h", -1, 0, 1, 2, 4, 6), fortran=True),
            npy("[('t', '|u1'), ('f', '<f8')]", (3,), struct.pack("<BdBdBd", *pairs)),
        ]:
            self.assertAlmostEqual(self.result(content)["integral"], 8, delta=1e-14)
        self.assertEqual(self.result(npy("'<f8'", (2,), struct.pack("<2d", 1, 2)), "--dx 2")["integral"], 3)
        for content, cause in [
            (npy("'<f8'", (10**15,), bytes(16)), "cut off"),
            (npy("'<c16'", (2,), bytes(32)), "c16"),
            (npy("'|O'", (2,), bytes(32)), "|O"),
            (npy("'<f8'", (2, 2, 2), bytes(64)), "dimensions"),
            (npy("'<f8'", (2,), struct.pack("<2d", 1, math.nan)), "row 2"),
        ]:
            self.refused("integrate " + self.write("bad.npy", content), cause)


main()
