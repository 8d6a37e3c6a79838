"""The Python package, from the build folder and from a wheel."""

import os
import pickle
import shutil
import signal
import sys
import threading
import time
import tracemalloc
from fractions import Fraction

import byparts
import numpy as np
from support import BUILD, ROOT, Case, main

TYPO = "H = [17/48 59/48 43/48 49/48];\nq(1,2) = 59/96; q(1,3) = -1/12; q(1,4) = -1/32;\nq(2,3) = 59/96; q(3,4) = 59/69;\n"


def layouts(a):
    """The same values, lying differently in memory."""
    padded = np.zeros([2 * n + 1 for n in a.shape], a.dtype)
    padded[1::2, -2::-2, 1::2] = a
    record = np.zeros(a.shape, [("flag", "u1"), ("value", a.dtype)])
    record["value"] = a
    turned = a.transpose(1, 0, 2).copy().transpose(1, 0, 2)
    return [
        a,
        np.asfortranarray(a),
        padded[1::2, -2::-2, 1::2],
        turned,
        record["value"],
        a.astype(a.dtype.newbyteorder()),
        a.tolist(),
    ]


class Arrays(Case):
    def test_every_layout_axis_and_type_agrees_with_the_matrices(self):
        random = np.random.default_rng(1)
        t = byparts.table("diag-2-4")
        real = random.random((9, 12, 11))
        for values in [real, real + 1j * random.random(real.shape)]:
            for axis in [0, 1, -1]:
                n = values.shape[axis]
                x = np.cumsum(1 + random.random(n) / 3)
                by = lambda matrix: np.moveaxis(np.tensordot(matrix, values, (1, axis)), 0, axis)
                running = np.array([byparts.cumulative_integral(e, dx=0.5) for e in np.eye(n)]).T
                weights = np.array([[byparts.integrate(e, x) for e in np.eye(n)]])
                everywhere = np.broadcast_to(
                    np.expand_dims(x, [k for k in range(3) if k != axis % 3]), values.shape
                )
                for a in layouts(values):
                    for found, wanted in [
                        (byparts.derivative(t, a, 0.5, axis), by(t.matrix(n, 0.5).toarray())),
                        (
                            byparts.integrate(a, dx=0.5, axis=axis, table=t),
                            by(t.norm_matrix(n, 0.5).toarray()).sum(axis),
                        ),
                        (byparts.cumulative_integral(a, dx=0.5, axis=axis), by(running)),
                        (byparts.integrate(a, x, axis=axis), by(weights).sum(axis)),
                        (byparts.integrate(a, everywhere, axis=axis), by(weights).sum(axis)),
                        (
                            byparts.derivative("variable-2", a, 1, axis, coefficient=x),
                            by(byparts.table("variable-2").matrix(n, coefficient=x).toarray()),
                        ),
                    ]:
                        self.assertEqual(found.shape, wanted.shape)
                        self.assertLess(abs(found - wanted).max(), 1e-12)

    def test_the_orders_hold_and_no_higher(self):
        def rate(integral):
            return np.log2(abs((integral(40) - np.expm1(4)) / (integral(80) - np.expm1(4))))

        even = lambda n: np.linspace(0, 4, n + 1)
        graded = lambda n: even(n) * (4 + even(n)) / 8
        self.assertAlmostEqual(rate(lambda n: byparts.integrate(np.exp(even(n)), dx=4 / n)), 8, delta=0.3)
        self.assertAlmostEqual(
            rate(lambda n: byparts.integrate(np.exp(even(n)), even(n), order=4)), 4, delta=0.2
        )
        self.assertAlmostEqual(
            rate(lambda n: byparts.integrate(np.exp(graded(n)), graded(n), order=6)), 6, delta=0.5
        )
        self.assertAlmostEqual(byparts.integrate([1, 4, 9]), 26 / 3)
        self.assertAlmostEqual(byparts.integrate([9, 4, 1], [3, 2, 1]), -26 / 3)
        self.assertEqual(byparts.integrate(np.ones((0, 5))).shape, (0,))

    def test_pairs_lead_to_their_second_grid(self):
        t = byparts.table("staggered-4")
        x, dual, h = t.grid(0, 1, 21), t.grid(0, 1, 22, second=True), t.spacing(0, 1, 21)
        self.assertLess(abs(t.matrix(21, h) @ dual**2 - 2 * x).max(), 1e-12)
        self.assertLess(abs(byparts.derivative(t, x**2, h, partner=True) - 2 * dual).max(), 1e-12)
        self.assertAlmostEqual(t.norm_matrix(22, h, second=True).sum(), 1)

    def test_no_array_is_copied(self):
        a = np.ones((1000, 1000))
        tracemalloc.start()
        for view in [a, a.T, a[::2, ::-1]]:
            for axis in [0, 1]:
                byparts.integrate(view, axis=axis)
        self.assertLess(tracemalloc.get_traced_memory()[1], 100_000)
        tracemalloc.stop()

    def test_bad_input_is_a_value_error_that_names_the_cause(self):
        for call, cause in [
            (lambda: byparts.integrate([1]), "at least 2"),
            (lambda: byparts.integrate([1, 2], axis=1), "no axis 1"),
            (lambda: byparts.integrate([1, 2, 3], [0, 1, 1]), r"x\[2\]"),
            (lambda: byparts.integrate([1, 2, 3], [0, 1]), "one line of 3"),
            (lambda: byparts.integrate([1, 2], dx=np.nan), "not finite"),
            (lambda: byparts.integrate(["1", "2"]), "not numbers"),
            (lambda: byparts.integrate(np.ma.masked_equal([1, 2, 3], 2)), "masked"),
            (lambda: byparts.integrate(np.ones(6), order=8), "at least 7"),
            (lambda: byparts.derivative("diag-2-4", np.ones(7)), "at least 8"),
            (lambda: byparts.derivative("gregory-4", np.ones(9)), "no derivative"),
            (lambda: byparts.table("diag-9"), "diag-3-6"),
            (lambda: byparts.table("diag-1-2").grid(0, 1, -3), "not negative"),
            (lambda: byparts.rule(order=4.5), "not a whole number"),
            (lambda: byparts.rule(order=4, hybird=True), "no option hybird"),
            (lambda: byparts.rule(), "--order is required"),
            (lambda: byparts.operator(order=5), "even"),
            (lambda: byparts.verify_matrices(np.ones(5), 1j * np.eye(5)), "real"),
        ]:
            with self.assertRaisesRegex(ValueError, cause):
                call()


class Commands(Case):
    def test_tables_are_exact_and_take_the_options_of_the_command(self):
        self.assertEqual(byparts.rule(order=4).weights, [Fraction(3, 8), Fraction(7, 6), Fraction(23, 24)])
        t = byparts.operator(order=6, pin={"Q[0][5]": 0})
        self.assertEqual((t.D, t.Q[0][0]), (byparts.table("diag-3-6").D, Fraction(-1, 2)))
        self.assertEqual(byparts.operator(order=4, nodes=[0, Fraction(4, 5), 1.75]).nodes[2], Fraction(7, 4))
        self.assertEqual(byparts.operator(order=6, kind="dissipation", with_=t).norm, t.norm)
        self.assertEqual(pickle.loads(pickle.dumps(t)).fields, t.fields)
        self.assertEqual(
            byparts.emit("diag-2-4", "c", as_="Q"), self.byparts("emit diag-2-4 --to c --as Q").stdout
        )
        with self.assertRaises(byparts.Impossible) as raised:
            byparts.operator(order=10, width=10)
        self.assertEqual(byparts.verify(raised.exception.certificate).verdict, "exact")
        with self.assertRaises(byparts.Undecided):
            byparts.operator(order=4, kind="upwind", max_radius=1)
        with self.assertWarnsRegex(UserWarning, "operator norm"):
            byparts.operator(order=8, objective="bandwidth")

    def test_a_typo_is_reported_and_never_used(self):
        path = self.folder / self.write("op.m", TYPO)
        t = byparts.table(path)
        for report in [
            byparts.verify(t, order=4),
            byparts.verify(path),
            byparts.audit(self.folder).tables[0],
        ]:
            self.assertFalse(report)
            self.assertEqual((report.verdict, report.suspects[0]["suggested"]), ("refuted", "59/96"))
        self.assertIn("should be 59/96", repr(byparts.audit(path)))
        self.assertEqual(repr(byparts.verify("diag-2-4")) + "\n", self.byparts("verify diag-2-4").stdout)
        for use in [lambda: t.matrix(20), lambda: byparts.emit(t, "c")]:
            self.assertRaisesRegex(ValueError, "refuted", use)

    def test_assembled_matrices_pass_only_if_they_are_right(self):
        t = byparts.table("diag-3-6")
        H, D = t.norm_matrix(40, 0.1), t.matrix(40, 0.1)
        for pair in [(H, D), (H.diagonal(), D.toarray()), (H.astype("f"), D.astype("f"))]:
            self.assertTrue(byparts.verify_matrices(*pair, order=6))
        self.assertFalse(byparts.verify_matrices(H, D, order=8))
        for place in [(2, 4), (20, 21), (38, 36), (20, 5)]:
            wrong = D.toarray()
            wrong[place] += 1e-5
            self.assertEqual(byparts.verify_matrices(H, wrong, order=6).verdict, "refuted")

    def test_names_stay_text_in_a_notebook(self):
        path = self.folder / self.write(
            "<b>.json", '{"format":1,"kind":"rule","name":"<i>\\u001b","weights":["1/2"]}'
        )
        for shown in [byparts.table(path), byparts.verify(path)]:
            self.assertNotRegex(shown._repr_html_() + repr(shown)[:4].replace("<i>", ""), "<b>\\.|<i>|\x1b")
        self.assertIn("<td>-24/17</td>", byparts.table("diag-2-4")._repr_html_())
        self.assertIn("M[0]", byparts.table("variable-2")._repr_html_())

    def test_long_work_lets_other_threads_run_and_ctrl_c_stops_it(self):
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        with self.assertRaises(KeyboardInterrupt):
            byparts.operator(order=16, free_nodes=True)
        for _ in range(600):
            before = time.process_time()
            time.sleep(0.1)
            if time.process_time() - before < 0.01:
                return
        self.fail("the search goes on")


class Wheel(Case):
    def test_it_installs_with_the_command(self):
        pip = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
        shutil.copytree(ROOT, self.folder / "source", ignore=shutil.ignore_patterns("build*", ".git"))
        self.program(
            *pip,
            "wheel",
            "--no-build-isolation",
            "--no-deps",
            "./source",
            env={**os.environ, "BYPARTS_BUILD": str(BUILD)},
        )
        self.program(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env")
        outside = {"PATH": os.environ["PATH"]}
        self.program(
            "env/bin/python", *pip[1:], "install", "--no-index", *self.folder.glob("*.whl"), env=outside
        )
        self.assertEqual(
            self.program("env/bin/byparts", "--version").stdout, f"byparts {byparts.__version__}\n"
        )
        shown = self.program(
            "env/bin/python", "-c", "import byparts as b; print(b.rule(2).weights, b.__file__)", env=outside
        )
        self.assertRegex(shown.stdout, r"Fraction\(1, 2\).*/env/")
        self.assertLessEqual(
            {"_core.pyi", "py.typed"}, {path.name for path in self.folder.glob("env/**/byparts/*")}
        )


main()
