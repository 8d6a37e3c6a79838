"""Trees, reports, and `verify` on source code."""

import json
from html.parser import HTMLParser

from support import ROOT, Case, main
from test_recognition import RIGHT, WRONG


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags |= {tag, *(name for name, _ in attributes)}

    def handle_data(self, data):
        self.text += data


class Reports(Case):
    def test_lines_are_a_compilers(self):
        lines = self.byparts(f"audit {self.write('a.m', WRONG)}", status=1).stdout.splitlines()
        at = lines.index("a.m:2:13: error: 95/34 should be 59/34 (swapped digits in the numerator)")
        self.assertEqual(lines[at + 1].index("95/34"), lines[at + 2].index("^~~~~"))
        self.assertEqual(lines[-1], "1 file read; 1 table: 1 refuted")
        self.assertEqual(self.byparts(f"audit -q {self.write('b.m', RIGHT)}").stdout.count("\n"), 1)

    def test_sarif(self):
        self.write("src/a b#.m", "\u00e9 = 1; " + WRONG.replace("\n", " ", 1))
        self.write("src/b.m", RIGHT + "centre = 59/84;")
        (run,) = json.loads(self.byparts("audit src --sarif -", status=1).stdout)["runs"]
        levels = [(result["ruleId"], result["level"]) for result in run["results"]]
        self.assertEqual(levels, [("refuted", "error"), ("typo", "error"), ("unchecked", "warning")])
        (change,) = run["results"][1]["fixes"][0]["artifactChanges"]
        self.assertEqual(change["artifactLocation"]["uri"], "src/a%20b%23.m")
        region = change["replacements"][0]["deletedRegion"]
        self.assertEqual(
            self.read("src/a b#.m")[region["startColumn"] - 1 : region["endColumn"] - 1], "95/34"
        )

    def test_the_page_stands_alone_and_keeps_text_as_text(self):
        markup = "<img src=x onerror=alert(1)>"
        self.write(f"src/{markup}.m", WRONG.replace("0 0 0\n", f"0 0 0 % {markup} &amp;\n"))
        self.byparts("audit src --html page.html", status=1)
        page = Page(self.read("page.html"))
        self.assertEqual(page.tags & {"img", "script", "link", "src", "onerror"}, set())
        self.assertIn(f"{markup} &amp;", page.text)
        self.assertIn("<del>95/34</del><ins>59/34</ins>", self.read("page.html"))

    def test_no_source_is_ever_written(self):
        self.write("a.m", WRONG)
        self.refused("audit . --patch a.m", "never writes")
        self.refused("audit a.m --html r --sarif r", "both")
        self.refused("audit a.m missing --html r", "missing")
        self.refused("audit a.m --html r --sarif no/folder/s", "no/folder")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["a.m"])
        self.assertEqual(self.read("a.m"), WRONG)

    def test_what_is_not_sure_is_not_in_the_patch(self):
        self.write("a.m", RIGHT.replace("32/49 -4/49", "32/49 0"))
        self.assertIn("not in the patch: a.m:2", self.byparts("audit a.m --patch p.diff", status=1).stderr)
        self.assertEqual(self.read("p.diff"), "")


class Trees(Case):
    def test_what_is_passed_over_is_counted(self):
        self.write("src/deep/a.m", RIGHT)
        self.write("src/.git/b.m", WRONG)
        self.write("src/notes.pdf", WRONG)
        self.write("src/object.f", b"\x7fELF\x02\x01\x00\x00\x00" * 40)
        with open(self.folder / "src/huge.c", "wb") as huge:
            huge.truncate(40 << 20)
        (self.folder / "src/loop").symlink_to("..")
        report = self.json("audit src src/deep/a.m")
        self.assertEqual(len(report["tables"]), 1)
        self.assertEqual(
            [item["why"] for item in report["skipped"]], ["it is larger than 32 MiB", "it is binary"]
        )
        self.assertEqual(report["other_files"], {".pdf": 1})

    def test_no_table_is_no_pass(self):
        self.assertIn(
            "no table found", self.byparts(f"audit {self.write('a.c', 'int n = 3;')}", status=3).stdout
        )

    def test_a_list_past_the_limit(self):
        self.write("a.m", "w = [" + "1 " * 1_000_001 + "];")
        self.assertIn("limit", self.json("audit a.m", status=3)["unchecked"][0]["why"])
        self.refused("verify a.m", "limit")

    def test_what_byparts_writes_passes(self):
        for language, name in {
            "cpp": "a.hpp",
            "fortran": "a.f90",
            "python": "a.py",
            "latex": "a.tex",
        }.items():
            self.byparts(f"emit diag-3-6 --to {language} -o {name}")
        self.write("a.json", (ROOT / "tables/json/diag-3-6.json").read_text())
        self.assertEqual([table["catalogue"] for table in self.json("audit .")["tables"]], ["diag-3-6"] * 5)


class Verify(Case):
    def test_several_tables(self):
        self.write("a.m", RIGHT + WRONG)
        reports = self.json("verify a.m", status=1)
        self.assertEqual(
            [(one["table"], one["verdict"]) for one in reports], [("a.m:2", "exact"), ("a.m:5", "refuted")]
        )
        self.refused("verify a.m --repair r.json", "holds 2 tables")

    def test_what_is_unchecked_keeps_the_file_from_passing(self):
        second = "function b\nH = [1/2]; D = [-1 1];\nend\n"
        self.byparts(f"verify {self.write('a.m', f'function a{chr(10)}{RIGHT}end{chr(10)}{second}')}")
        self.write("a.m", f"function a\n{RIGHT}centre = 59/84;\nend\n{second}")
        self.assertIn("centre", self.byparts("verify a.m", status=3).stdout)

    def test_one_table_has_one_report(self):
        self.write("a.m", RIGHT + "for k = 1:n, u = u + dt*D*u; end")
        self.assertEqual(self.json("verify a.m")["table"], "a.m")


if __name__ == "__main__":
    main()
