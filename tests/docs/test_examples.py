"""The README and the docs: their sessions and programs give what they show, and their links lead somewhere."""

import os
import re
import subprocess
import sys

from support import BUILD, COMMAND, CXX, ROOT, Case, main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(text):
    return re.findall(r"^```(\w*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def shows(shown, output):
    """A line of three dots stands for any lines, and three dots within a line for any characters."""
    lines = [
        r"(?:.*\n)*" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
        for line in shown.splitlines()
    ]
    return re.fullmatch("".join(lines), output) is not None


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Docs(Case):
    def run_session(self, session):
        steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE)
        self.assertTrue(steps)
        for (line, shown), following in zip(steps, steps[1:] + [("", "")]):
            if line.startswith("cat "):
                self.write(line.removeprefix("cat "), shown)
            elif line != "echo $?":
                output = self.program(
                    *["bash", "-o", "pipefail", "-c", line],
                    status=int(following[1]) if following[0] == "echo $?" else 0,
                    env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"},
                    capture_output=False,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                ).stdout
                self.assertTrue(shows(shown, output), f"$ {line}\n{output}")

    def run_program(self, source, shown):
        includes = [f"-I{ROOT}/runtime", f"-I{ROOT}/tables"]
        self.program(CXX, "-std=c++17", "-Wall", "-Werror", *includes, self.write("main.cpp", source))
        self.assertEqual(self.program("./a.out").stdout, shown)

    def run_page(self, text):
        self.setUp()
        (self.folder / "scripts").mkdir()
        (self.folder / "scripts" / "run").symlink_to(COMMAND)
        found = blocks(text)
        for index, (language, body) in enumerate(found):
            if language == "console":
                self.run_session(body)
            elif language == "cpp":
                self.run_program(body, found[index + 1][1])
            elif language == "python":
                printed = self.program(sys.executable, self.write("main.py", body)).stdout
                self.assertEqual(printed, found[index + 1][1])

    def test_sessions_and_programs(self):
        for page in PAGES:
            with self.subTest(page.name):
                self.run_page(page.read_text())

    def test_a_wrong_session_is_noticed(self):
        for session in ["$ echo a\nb\n", "$ echo a\n", "$ echo a\na\n...\nb\n", "$ false\n"]:
            with self.assertRaises(AssertionError):
                self.run_page(f"```console\n{session}```\n")

    def test_links(self):
        for page in PAGES:
            prose = re.sub(r"(?ms)^```\w*\n.*?^```$", "", page.read_text())
            for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", prose):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    self.assertIn(anchor, anchors(target), f"{page.name}: {path}")

    def test_the_index_has_every_page(self):
        index = PAGES[0].read_text().split("## The manual")[1]
        self.assertEqual(set(re.findall(r"docs/(\S+?\.md)", index)), {page.name for page in PAGES[1:]})

    def test_every_flag_is_documented(self):
        manual = "".join(page.read_text() for page in PAGES)
        for command in [
            "rule",
            "operator",
            "verify",
            "audit",
            "emit",
            "tables regenerate",
            "integrate",
            "study",
        ]:
            for flag in re.findall(r"--[a-z-]+", self.byparts(command + " --help").stdout):
                self.assertRegex(manual, flag + r"[ `]", command)


main()
