"""Each way of writing an operator passes; a typo anywhere in it is refuted, found and mended."""

import random

from programs import PROGRAMS, written
from support import Case, main


class Languages(Case):
    def states(self, status):
        report = self.json("audit src --patch typos.diff", status=status)
        self.assertEqual(report["unchecked"], [])
        return {table["file"]: table for table in report["tables"]}, len(report["tables"])

    def test_right_tables_pass_at_their_order_and_are_named(self):
        for known in ["diag-2-4", "mattsson-nordstrom-6"]:
            table = self.json(f"tables show {known}")
            for name in PROGRAMS:
                self.write(f"src/{name}", written(name, table)[0])
            found, count = self.states(0)
            self.assertEqual(count, len(PROGRAMS))
            for name, report in found.items():
                with self.subTest(name):
                    orders = (report["order"], report["boundary_order"], report["catalogue"])
                    self.assertEqual(orders, (table["order"], table["boundary_order"], known))

    def test_a_typo_anywhere_is_mended_in_its_own_spelling(self):
        table = self.json("tables show diag-3-6")
        right, chance = {}, random.Random(7)
        for name in PROGRAMS:
            text, count = written(name, table)
            for wrong in chance.sample(range(1, count + 1), 5):
                right[self.write(f"src/{wrong}-{name}", written(name, table, wrong)[0])] = text
        found, count = self.states(1)
        self.assertEqual(count, len(right))
        for name, text in right.items():
            with self.subTest(name):
                lines = zip(text.splitlines(), self.read(name).splitlines())
                (line,) = (number for number, (a, b) in enumerate(lines, 1) if a != b)
                self.assertEqual(found[name]["verdict"], "refuted")
                self.assertEqual([suspect["line"] for suspect in found[name]["suspects"]], [line])
        self.program("git", "apply", "typos.diff")
        self.states(0)
        for name, text in right.items():
            if "switch.m" not in name and "data.f" not in name:
                self.assertEqual(self.read(name), text, name)

    def test_however_the_file_was_saved(self):
        text = written("reshape.f90", self.json("tables show diag-2-4"), 6)[0].replace("next", "f\u00fcr")
        for name, saved in {
            "crlf": text.replace("\n", "\r\n").encode(),
            "latin": text.encode("latin-1"),
            "marked": text.encode("utf-8-sig"),
            "unended": text.rstrip().encode(),
            "odd name": text.upper().encode(),
        }.items():
            self.write(f"src/{name}.f90", saved)
        self.write("wide/a.f90", text.encode("utf-16"))
        self.assertEqual(self.states(1)[1], 5)
        self.program("git", "apply", "typos.diff")
        self.states(0)
        self.assertEqual((self.folder / "src/crlf.f90").read_bytes().count(b"\r\n"), text.count("\n"))
        self.assertIn("cannot hold the encoding", self.byparts("audit wide --patch w.diff", status=1).stderr)


if __name__ == "__main__":
    main()
