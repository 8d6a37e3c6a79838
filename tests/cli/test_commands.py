"""rule, operator, verify, tables and study: their exit codes, and what they print and write."""

import json
import re
import xml.dom.minidom

from support import ROOT, Case, main

TYPO = "H = [17/48 59/48 43/48 49/48];\nq(1,2) = 59/96; q(1,3) = -1/12; q(1,4) = -1/32;\nq(2,3) = 59/96; q(3,4) = 59/69;\n"
UNDECIDED = {"format": 1, "kind": "rule", "order": 2, "weights": ["1/2"], "last": ["1/3", "7/6"]}


class Usage(Case):
    def test_help_and_version_work_everywhere(self):
        for command in [
            "",
            "rule",
            "operator",
            "verify",
            "audit",
            "emit",
            "tables",
            "tables show",
            "integrate",
            "study",
        ]:
            self.assertIn("Examples:", self.byparts(command + " --help").stdout)
            self.assertRegex(self.byparts(command + " --version").stdout, r"^byparts \d")

    def test_bad_usage_names_the_cause(self):
        self.refused("", "a command is needed")
        self.refused("rule", "--order")
        self.refused("rule --order four", "four")
        self.refused("rule --order 4 --offset 1/0", "--offset")
        self.refused("rule --order 4 --objective best", "least-squares")
        self.refused("verify diag-9-9", "diag-3-6")
        self.refused("verify missing.json", "cannot read missing.json: No such file")
        self.refused("emit diag-2-4 --to cobol", "fortran")


class Generation(Case):
    def test_a_rule_is_printed_as_fractions_and_decimals(self):
        text = self.byparts("rule --order 4").stdout
        for part in ["23/24", "0.95833333", "19/720"]:
            self.assertIn(part, text)

    def test_a_result_verifies_from_a_file_and_from_a_pipe(self):
        self.byparts("operator --order 10 -o op.json")
        self.assertEqual(json.loads(self.read("op.json"))["narrower_impossible"]["width"], 10)
        self.assertEqual(self.json("verify op.json")["boundary_order"], 5)
        self.assertEqual(self.json("verify -", input=self.read("op.json"))["verdict"], "exact")

    def test_no_is_exit_1_with_a_certificate(self):
        proof = self.json("rule --order 20 --nonnegative --width 30", status=1)
        self.byparts("verify -", input=json.dumps(proof))
        self.byparts("verify -", input=json.dumps({**proof, "width": 31}), status=1)

    def test_a_bound_out_of_reach_is_proved_or_undecided(self):
        proof = self.json("operator --order 8 --width 8 --max-radius 2", status=1)
        self.byparts("verify -", input=json.dumps(proof))
        proof["problem"]["max_radius"]["bound"] = "2.3"
        self.byparts("verify -", input=json.dumps(proof), status=1)
        search = "operator --kind upwind --order 6 --width 6 --max-radius 2"
        self.assertIn("undecided", self.byparts(search, status=3).stderr)

    def test_an_impractical_operator_gets_a_warning(self):
        self.assertIn("warning", self.byparts("operator --order 6 --pin Q[0][5]=50").stderr)
        self.assertEqual(self.byparts("operator --order 6").stderr, "")

    def test_the_highest_promised_orders(self):
        self.assertEqual(len(self.json("rule --order 1000")["weights"]), 999)
        self.assertEqual(len(self.json("rule --order 100 --nonnegative")["weights"]), 711)
        self.assertEqual(len(self.json("operator --order 100 --norm-only")["norm"]), 726)
        self.assertEqual(len(self.json("operator --order 40")["Q"]), 122)
        self.assertLess(
            self.json("operator --order 14 --width 24 --max-radius 2.3")["properties"]["boundary_error"], 1e-3
        )


class Verification(Case):
    def test_a_typo_is_named_and_repaired(self):
        self.write("op.m", TYPO)
        report = self.json("verify op.m --order 4 --repair mended.json", status=1)
        self.assertEqual(
            [(s["label"], s["line"], s["suggested"]) for s in report["suspects"]], [("q(3,4)", 3, "59/96")]
        )
        self.byparts("verify mended.json --exact")

    def test_many_tables_end_with_a_summary_and_the_worst_status(self):
        self.write("op.m", TYPO)
        self.write("rounded.txt", "0.375000 1.166667 0.958333")
        self.write("open.json", json.dumps(UNDECIDED))
        self.assertIn("2 tables: 1 exact, 1 rounded", self.byparts("verify diag-2-4 rounded.txt").stdout)
        self.byparts("verify diag-2-4 open.json", status=3)
        self.byparts("verify op.m open.json", status=1)
        self.assertIn("1 refuted, 1 unreadable", self.byparts("verify missing.json op.m", status=2).stdout)
        self.byparts("verify rounded.txt --order 4 --exact", status=1)

    def test_only_verified_tables_are_used(self):
        self.write("op.m", TYPO)
        self.write("open.json", json.dumps(UNDECIDED))
        self.assertEqual(self.byparts("emit op.m --order 4 --to c", status=1).stdout, "")
        self.assertEqual(self.byparts("emit open.json --to c", status=3).stdout, "")
        self.assertIn("NOT certified", self.byparts("emit open.json --to c --allow-consistent").stdout)

    def test_a_wrapped_coefficient_file_keeps_its_claims(self):
        table = '{"format": 2, "kind": "rule", "order": 2,\n"singularity": "log", "weights": ["1/2"]}\n'
        for text in [table, "// saved\n" + table, f"```json\n{table}```\n"]:
            self.assertEqual(self.json("verify -", input=text, status=1)["singularity"], "log")

    def test_files_of_format_1_stay_readable(self):
        released = sorted((ROOT / "tests" / "cli" / "format-1").glob("*.json"))
        self.assertIn(f"{len(released)} exact", self.byparts(["verify", "--quiet", *released]).stdout)


class Catalogue(Case):
    def test_every_entry_is_exact_or_enclosed(self):
        names = [entry["name"] for entry in self.json("tables list")]
        self.assertGreaterEqual(len(names), 100)
        for report in self.json("verify " + " ".join(names)):
            is_irrational = re.search("hybrid|log", report["table"]) and report["table"] != "hybrid-4"
            self.assertEqual(report["verdict"], "rounded" if is_irrational else "exact", report["table"])
            self.assertLess(report["distance"], 1e-30)

    def test_no_recipe_runs_a_floating_point_search(self):
        self.assertEqual(self.byparts("tables regenerate --output fresh").stderr, "")

    def test_regeneration_notices_every_kind_of_drift(self):
        recipes = [{"name": "a", "kind": "rule", "order": 4}, {"name": "b", "kind": "operator", "order": 2}]
        save = lambda: self.write("r.json", json.dumps({"format": 1, "recipes": recipes}))
        regenerate = "tables regenerate --recipes r.json --output out"
        save()
        self.byparts(regenerate + " --check", status=1)
        self.byparts(regenerate)
        self.byparts(regenerate + " --check")
        self.write("out/tables/mine.hpp", "// mine")
        self.write("out/tables/a.hpp", self.read("out/tables/a.hpp").replace("0.375", "0.376"))
        self.assertEqual(self.json(regenerate + " --check", status=1)["changed"], ["tables/a.hpp"])
        recipes.pop()
        save()
        self.byparts(regenerate)
        self.assertEqual(
            sorted(p.name for p in (self.folder / "out/tables").iterdir()), ["a.hpp", "mine.hpp"]
        )

    def test_a_failing_recipe_writes_nothing(self):
        recipes = [
            {"name": "a", "kind": "rule", "order": 4},
            {"name": "b", "kind": "operator", "order": 10, "width": 10},
        ]
        self.write("r.json", json.dumps({"format": 1, "recipes": recipes}))
        self.byparts("tables regenerate --recipes r.json --output out", status=1)
        self.assertFalse((self.folder / "out").exists())


class Study(Case):
    def test_rates_hold_below_double_precision(self):
        rates = {row["scheme"]: row["rate"][-1] for row in self.json("study curvilinear")}
        self.assertEqual(
            {name: round(rate) for name, rate in rates.items()},
            {
                "diag-1-2": 2,
                "diag-2-4": 4,
                "diag-3-6": 6,
                "jacobian diag-2-4, norm diag-3-6": 3,
                "jacobian diag-3-6, norm diag-2-4": 4,
            },
        )
        self.assertLess(self.json("study curvilinear --table diag-3-6 --precision double")[0]["rate"][-1], 5)
        self.assertAlmostEqual(self.json("study divergence --table diag-2-4")[0]["rate"][-1], 4, delta=0.05)

    def test_any_table_is_studied_and_its_name_stays_text(self):
        self.byparts("operator --order 4 --nodes 0,4/5,7/4 -o <a&b>.json")
        row = self.json("study curvilinear --table <a&b>.json --intervals 4,100,200 --plot p.svg")[0]
        self.assertEqual(row["n"], [100, 200])
        self.assertAlmostEqual(row["rate"][0], 4, delta=0.2)
        texts = xml.dom.minidom.parseString(self.read("p.svg")).getElementsByTagName("text")
        self.assertTrue(any(text.firstChild.data.startswith("<a&b>.json") for text in texts))
        self.refused("study divergence --table gregory-4", "no first derivative")

    def test_operators_are_ranked_by_error_against_work(self):
        even, uneven = self.json(
            "study operators --table optimised-8 --table uneven-8 --intervals 64,128 --plot p.svg"
        )
        self.assertLess(uneven["work"][0], even["work"][1])
        self.assertLess(uneven["error"][0], even["error"][1])
        self.assertEqual(even["work"][0], 65 * 55)
        self.assertIn("nodes times steps", self.read("p.svg"))
        self.assertAlmostEqual(
            self.json("study operators --table diag-1-2 --intervals 200,400")[0]["rate"][0], 2, delta=0.1
        )
        self.refused("study operators --table gregory-4", "first and second derivatives")


main()
