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
        self.refused("integrate data --order 20", "needs at least 48")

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

    def test_an_irregular_grid_keeps_its_order(self):
        dice = random.Random(1)
        jittered = lambda n, size: [0] + [(i + dice.uniform(-size, size)) / n for i in range(1, n)] + [1]
        for xs in [EVEN[:20] + EVEN[21:], jittered(40, 1e-6), jittered(40, 0.05), jittered(20000, 0.05)]:
            result = self.result(rows(xs))
            self.assertEqual(result["spacing"], "irregular")
            self.assertAlmostEqual(result["integral"], EXACT, delta=1e-11)
        # Degree 7 is exact, and 8 is not.
        xs = jittered(20, 0.001)
        error = lambda k: abs(self.result("".join(f"{x!r},{x**k!r}\n" for x in xs))["integral"] - 1 / (k + 1))
        self.assertLess(error(7), 1e-15)
        self.assertGreater(error(8), 1e-10)

    def test_the_order_falls_only_where_a_weight_would_be_negative(self):
        xs = [x / 2 for x in EVEN] + [0.5001] + [0.6 + 0.4 * x for x in EVEN]
        result = self.result(rows(xs))
        self.assertRegex(result["notes"][0], r"lowered on \d of the 82 intervals, first near x = 0\.[45]")
        self.assertAlmostEqual(result["integral"], EXACT, delta=2e-4)

    def test_positive_samples_have_a_positive_area_on_any_grid(self):
        dice = random.Random(2)
        grids = [sorted(dice.random() for _ in range(n)) for n in [3, 4, 7, 9, 30]]
        grids += [[(i / 24) ** p for i in range(25)] for p in [1.5, 2.5, 4]] + [[1.4**i for i in range(25)]]
        for xs in grids:
            # Column k is the unit vector of node k, so the integrals are the weights.
            content = "".join(f"{x!r} " + " ".join("01"[x == y] for y in xs) + "\n" for x in xs)
            weights = self.result(content)["integral"]
            self.assertGreaterEqual(min(weights), -1e-12, xs)
            self.assertAlmostEqual(sum(weights) / (xs[-1] - xs[0]), 1, delta=1e-9)
            for start in [0.1, 0.45]:
                limits = f"--x 1 --from {xs[0] + start * (xs[-1] - xs[0])} --to {(xs[0] + xs[-1]) / 2}"
                self.assertGreaterEqual(min(self.result(content, limits)["integral"]), -1e-12, xs)

    def test_x_is_snapped_on_evidence_alone_and_on_request(self):
        square = lambda xs: "x y\n" + "".join(f"{x} {x * x}\n" for x in xs)
        for xs in [
            [0, 2, 5],
            [0, 2, 5, 7, 10, 12, 15],
            [0, 100, 200, 301, 400, 500],
            [10**8, 10**8 + 2, 10**8 + 5],
        ]:
            result = self.result(square(xs))
            self.assertFalse(result["snapped"])
            self.assertAlmostEqual(result["integral"] * 3 / (xs[-1] ** 3 - xs[0] ** 3), 1, delta=1e-12)
        self.assertAlmostEqual(self.result(square([0, 2, 5]), "--x 1 --even")["integral"], 41 * 2.5 / 3)
        rounded = rows((i / 30 for i in range(31)), "{:.3f},{!r}\n")
        self.assertIn("--no-even", self.result(rounded)["notes"][0])
        self.assertEqual(self.result(rounded, "--x 1 --no-even")["spacing"], "irregular")
        self.assertEqual(self.result(rows(EVEN))["notes"], [])

    def test_limits(self):
        for xs in [EVEN, EVEN[::-1], [x * (1 + x) / 2 for x in EVEN]]:
            for a, b in [(0.11, 0.87), (0.87, 0.11), (0.5, 0.51), (0.25, 0.5), (0.001, 0.999), (0, 1)]:
                result = self.result(rows(xs), f"--x 1 --from {a} --to {b}")
                self.assertAlmostEqual(result["integral"], math.exp(b) - math.exp(a), delta=1e-11)
        counted = self.result(rows(EVEN), "--column 2 --dx 1/40 --to 0.33")
        self.assertAlmostEqual(counted["integral"], math.expm1(0.33), delta=1e-12)
        running = self.result(rows(EVEN), "--x 1 --from 0.11 --to 0.87 --cumulative")
        self.assertEqual((running["x"][0], running["x"][1], running["x"][-1]), (0.11, 0.125, 0.87))
        for x, value in zip(running["x"], running["cumulative"], strict=True):
            self.assertAlmostEqual(value, math.exp(x) - math.exp(0.11), delta=1e-12)
        self.refused("integrate data --x 1 --to 1.01", "lies outside the samples")
        gap = "0 NaN\n1 2\n2 4\n3 6\n"
        self.assertAlmostEqual(self.result(gap, "--x 1 --from 1.5")["integral"], 6.75)
        self.refused("integrate data --x 1 --from 0.5", "lies outside the samples")

    def test_missing_samples_on_request(self):
        for marker, flag in [("NaN", ""), ("", ""), ("#DIV/0!", ""), ("-9999", "--missing-value -9999")]:
            content = "x,f\n" + rows(EVEN[:20]) + f"0.5,{marker}\n" + rows(EVEN[21:])
            for grid in ["--x x", "--column f --dx 1/40"]:
                bridged = self.result(content, f"{grid} {flag} --missing bridge")
                self.assertAlmostEqual(bridged["integral"], EXACT, delta=1e-11)
                split = self.result(content, f"{grid} {flag} --missing split")
                self.assertAlmostEqual(
                    split["integral"], EXACT - math.exp(0.525) + math.exp(0.475), delta=1e-12
                )
                self.assertIn("1 of the samples of f is missing", split["notes"][0])
                self.refused(f"integrate data {grid} {flag}", "data:22:")
        self.assertIn("--missing-value=-9999", self.result(content)["notes"][0])
        self.assertEqual(self.result("".join(f"{i}\n" for i in range(9990, 10010)), "--dx 1")["notes"], [])
        self.assertAlmostEqual(self.result("1\n1\n\n\n1\n1\n", "--dx 1 --missing bridge")["integral"], 5)
        two = self.result("a,b\n1,1\n1,\n1,1\n1,1\n", "--dx 1 --missing split --cumulative")
        self.assertEqual(two["cumulative"][1], [0, None, 0, 1])

    def test_periodic_samples(self):
        wanted = 2 * math.pi * 1.2660658777520082  # 2 pi I_0(1)
        line = lambda x: f"{x!r},{math.exp(math.cos(x))!r}\n"
        for count, shift in [(16, 0), (17, 0), (16, 0.5), (17, 0.3)]:
            content = "".join(line((i + shift) * math.pi / 8) for i in range(count))
            for grid in ["--x 1", f"--column 2 --dx {math.pi / 8!r}"]:
                self.assertAlmostEqual(
                    self.result(content, grid + " --periodic")["integral"], wanted, delta=1e-13
                )
        self.assertEqual(self.result("1\n1\n1\n", "--dx 1 --period 3")["integral"], 3)
        self.refused("integrate data --dx 1 --period 7", "does not fit")
        self.assertIn("may not be periodic", self.result(rows(EVEN), "--x 1 --periodic")["notes"][1])
        self.refused("integrate - --x 1 --periodic", "--period", input="0 1\n1 2\n3 3\n")

    def test_running_integrals(self):
        for xs, tolerance in [
            (EVEN, 1e-12),
            ([x * (1 + x) / 2 for x in EVEN], 1e-9),
            (EVEN[:9] + EVEN[10:], 1e-9),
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
        self.refused("integrate -", ":2:", input="f\nabout 1.5\n2.5\n3.5\n")
        for label in ["2026-03-01", "first"]:
            self.refused("integrate -", ":2:", input=f"day,f\n{label},\n2026-03-02,1\n2026-03-03,1\n")
        self.refused("integrate - --column g", '"x", "f"', input="x,f\n0,1\n1,2\n")
        self.refused("integrate -", "at least 2", input="1\n")
        self.refused("integrate -", "overflows", input="1e308\n" * 9)

    def test_a_line_that_starts_like_a_comment_may_be_a_row(self):
        for cell in ["#¡DIV/0!", "#WERT!", "#ИМЯ?", "#N/D", "#NV", "########", "********"]:
            self.refused("integrate -", ":3:", input=f"1\n2\n{cell}\n3\n")
            self.refused("integrate -", ":2:", input=f"load\n{cell}\n2\n3\n")
            self.refused("integrate - --x 1", ":2:", input=f"0 1\n1 {cell}\n2 3\n3 4\n")
        for labels in ["a #2 c", "#1 b c", "#1 #2 #3", "%1 !2 c"]:
            content = "".join(f"{label},{value}\n" for label, value in zip(labels.split(), [1, 4, 1]))
            for heading in ["", "shot,f\n"]:
                self.assertAlmostEqual(self.result(heading + content, "--dx 3 --column 2")["integral"], 18)
        self.assertEqual(self.result("######\n# run\n######\n1\n# pause\n3\n", "--dx 1")["integral"], 2)
        commented = "0 1\n#1 7\n2 1\n"
        self.assertEqual(self.result(commented)["integral"], 2)
        self.refused("integrate data --column 2", "data:2: a row is commented out")
        self.assertEqual(self.result(commented, "--column 2 --skip-comments")["integral"], 1)

    def test_a_header_of_numbers(self):
        column = "".join(f"{1 + i / 10!r}\n" for i in range(11))
        self.assertAlmostEqual(self.result("0\n" + column, "--dx 0.1")["integral"], 1.5)
        indexed = ",0\n" + "".join(f"{i},7\n" for i in range(5))
        self.assertAlmostEqual(self.result(indexed, "--dx 1 --column 2")["integral"], 28)
        self.assertEqual(
            self.result("".join(f"{math.sin(i / 9):g}\n" for i in range(9)), "--dx 1")["samples"], 9
        )
        noise = "0\n0.3\n-1.2\n0.8\n0.1\n-0.5\n"
        self.refused("integrate -", "--header or --no-header", input=noise)
        self.assertEqual(
            [self.result(noise, flag)["samples"] for flag in ["--header", "--no-header"]], [5, 6]
        )

    def test_two_data_sets_are_not_joined(self):
        for content in ["0 1\n1 1\n\n\n2 5\n3 5\n", "0 1\n1 1\n\n0 5\n1 5\n"]:
            self.refused("integrate - --column 2", ":3: a second data set", input=content)
            self.assertEqual(self.result(content, "--column 2 --skip-empty")["samples"], 4)
        self.assertAlmostEqual(self.result("0 1\n1 1\n\n2 1\n")["integral"], 2)

    def test_clocks_keep_their_digits(self):
        for clock, unit in [
            ("17662752001234567{}1", 10),
            ("1766275200.00000000{}", 1e-9),
            ("1.76627520012345678{}e18", 1),
        ]:
            content = "".join(clock.format(i) + " 2\n" for i in range(9))
            self.assertAlmostEqual(self.result(content)["integral"] / unit, 16, delta=1e-12)
        stamps = [2**60 + 3 * i for i in range(3)]
        self.assertAlmostEqual(
            self.result(npy("'<i8'", (3, 2), struct.pack("<6q", *(v for t in stamps for v in (t, 1)))))[
                "integral"
            ],
            6,
        )
        records = npy(
            "[('t', '<M8[ms]'), ('f', '<f8')]", (2,), struct.pack("<qdqd", 2**40, 1, 2**40 + 1500, 1)
        )
        self.assertEqual(self.result(records)["integral"], 1.5)

    def test_dates_and_times(self):
        for first, second, seconds in [
            ("2024-02-28T23:59:59.25Z", "2024-03-01T00:00:00Z", 86400.75),
            ("2026-03-29 01:30:00+01:00", "2026-03-29 03:30:00+02:00", 3600),
            ("2026-03-29T01:30:00-05:00", "2026-03-29T01:30:00-0630", 5400),
            ("2026-12-31", "2027-01-01", 86400),
            ("31.12.2026 23:59", "01.01.2027 00:01", 120),
            ("12/31/2026 11:00:00 AM", "12/31/2026 1:00:00 PM", 7200),
            ("1/13/2026 12:30 AM", "1/13/2026 12:15 pm", 42300),
            ("01/02/2026 10:00", "01/02/2026 10:05", 300),
            ("01/02/2026", "13/02/2026", 12 * 86400),
            ("01-Mar-2026 10:00:00", "01-Mar-2026 10:00:07", 7),
            ("9:59:59.5", "10:00:01", 1.5),
        ]:
            self.assertEqual(self.result(f"when,f\n{first},1\n{second},1\n")["integral"], seconds)
        self.assertEqual(self.result("2026-03-01 23:59:59 1\n2026-03-02 00:00:02 1\n")["integral"], 3)
        days = "day,f\n01/02/2026,1\n01/03/2026,1\n"
        self.refused("integrate - --x day", "--time-format", input=days)
        self.assertEqual(self.result(days, "--x day --time-format %d/%m/%Y")["integral"], 28 * 86400)
        self.refused("integrate - --x 1", ":3:", input="d,f\n2026-02-28,1\n2026-02-30,1\n")
        hours = "t,f\n" + "".join(f"2026-03-01T0{h}:00:00Z,2\n" for h in range(9))
        self.assertAlmostEqual(
            self.result(hours, "--x t --from 2026-03-01T01:30:00Z --to 9000")["integral"], 7200
        )
        for content in [hours, "Time [s],f\n0,1\n1,1\n"]:
            self.assertIn("looks like time", self.result(content, "--column f --dx 1")["notes"][0])

    def test_files_of_instruments_and_fortran(self):
        for content in [
            "f\n 1.0-174\n 0.3-173\n",
            "X,f,Start,Increment,\nSequence,Volt,0.0e+00,1.0e-01,\n0,1e-174,\n1,3e-174,\n",
            "Version\t2\nChannels\t1\t\nSamples\t2\t\n***End_of_Header***\t\nX\tf\tComment\n0\t1e-174\n1\t3e-174\n",
        ]:
            self.assertAlmostEqual(self.result(content, "--dx 1e174 --column f")["integral"], 2)
        self.assertEqual(self.result('t,"5"""\n0,1\n1,3\n', '--x t --column 5"')["integral"], 2)

    def test_npy_records(self):
        fields = "[('id', '|S2'), ('', '|V6'), ('°', '<f8')]"
        header = f"{{'shape': (2,), 'descr': {fields}, 'fortran_order': False}}\n".encode("latin-1")
        content = (
            b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header + struct.pack("<8xd8xd", 1, 3)
        )
        self.assertEqual(self.result(content, "--dx 1 --column °")["integral"], 2)
        self.refused("integrate data --column id", "holds no numbers")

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


class Honesty(Case):
    def run_on(self, f, x, flags=""):
        self.write("d.csv", "x,f\n" + "".join(f"{p!r},{f(p)!r}\n" for p in x))
        return self.json("integrate d.csv --x x " + flags)

    def test_the_estimate_covers_the_error_on_every_sort_of_grid(self):
        for n in [40, 200, 20000]:
            even = [i / n for i in range(n + 1)]
            graded = [(p + p * p) / 2 for p in even]
            jittered = [p + 0.3 / n * math.sin(i * i) * (0 < i < n) for i, p in enumerate(even)]
            for x in [even, graded, jittered]:
                for f, whole, part in [
                    (lambda p: math.sin(9 * p), (1 - math.cos(9)) / 9, (math.cos(0.909) - math.cos(9)) / 9),
                    (math.sqrt, 2 / 3, 2 / 3 * (1 - 0.101**1.5)),
                    (lambda p: abs(p - 0.333), (0.333**2 + 0.667**2) / 2, (0.232**2 + 0.667**2) / 2),
                ]:
                    for flags, wanted in [("", whole), ("--from 0.101", part)][: 1 + (n < 1000)]:
                        result = self.run_on(f, x, flags)
                        error = abs(result["integral"] - wanted)
                        self.assertTrue(
                            error <= result["error"] < 1e4 * error + 1e-13, (n, x[1], wanted, result)
                        )
        self.assertIsNone(self.run_on(math.exp, [0, 1, 2])["error"])
        self.assertIn("estimated error: unknown", self.byparts("integrate d.csv --x x").stdout)

    def test_the_notes_say_which_order_suits(self):
        x = [i / 50 for i in range(51)]
        wave = lambda p: math.exp(math.sin(2 * math.pi * p + 1))
        self.assertEqual(self.run_on(math.exp, x)["notes"], [])
        self.assertIn("looks periodic", self.run_on(wave, x)["notes"][0])
        self.assertEqual(self.run_on(wave, x, "--order 2")["notes"], [])
        self.assertIn("--periodic", self.run_on(wave, x[:-1])["notes"][0])
        self.assertLess(self.run_on(wave, x[:-1], "--periodic")["error"], 1e-12)
        self.assertIn("--order 2 suits", self.run_on(lambda p: p + (p > 0.3), x)["notes"][0])

    def test_a_running_integral_warns_where_it_rings(self):
        pulse = self.run_on(lambda p: float(p == 20), range(41), "--cumulative --order 8")
        self.assertTrue(-0.08 < min(pulse["cumulative"]) < 0)
        self.assertRegex(pulse["notes"][-1], "rings, first near x = (16|17|18)")
        self.assertEqual(self.run_on(lambda p: math.sin(p / 2), range(41), "--cumulative")["notes"], [])

    def test_the_order_that_is_reported_can_be_asked_for(self):
        for count in range(2, 16):
            default = self.run_on(math.exp, range(count))
            asked = self.run_on(math.exp, range(count), f"--order {default['order']}")
            self.assertEqual(asked["integral"], default["integral"])
        self.run_on(math.exp, range(6))
        self.refused("integrate d.csv --x x --order 8", "at least 7, but there are 6")


main()
