"""What a person sees: widths, colour, the manual page and the completions."""

import os
import pty
import re
import subprocess

from support import COMMAND, Case, main


class Terminal(Case):
    def on_terminal(self, arguments, **variables):
        screen, terminal = pty.openpty()
        subprocess.run(
            [COMMAND, *arguments.split()], stdout=terminal, env={"TERM": "xterm", **variables}, check=True
        )
        os.close(terminal)
        with os.fdopen(screen, "rb", buffering=0) as shown:
            return shown.read(4096).decode()

    def test_matrices_fit_the_width_and_lose_no_entry(self):
        for name in ["optimised-8", "uneven-6", "variable-4", "full-3-4", "hybrid-8"]:
            numbers = set()
            for width in [60, 80, 200]:
                text = self.byparts("tables show " + name, env={"COLUMNS": str(width)}).stdout
                arrays = text[text.index("\n") : text.index("\n  order")]
                self.assertLessEqual(max(map(len, arrays.splitlines())), width, name)
                rows = re.findall(r"^ +\d+:(.*)", arrays, re.MULTILINE)
                numbers.add(tuple(sorted(" ".join(rows).split())))
            self.assertEqual(len(numbers), 1)
        rows = re.findall(r"^ +\d+:.*", self.byparts("tables show diag-2-4").stdout, re.MULTILINE)
        self.assertEqual(len({tuple(word.end() for word in re.finditer(r"\S+", row))[:4] for row in rows}), 1)
        self.refused("verify -", "--json", input=self.byparts("operator --order 4").stdout)

    def test_colour_is_for_reports_on_a_terminal(self):
        self.assertIn("\x1b[1;32mexact\x1b[0m", self.on_terminal("verify -q diag-1-2"))
        for plain in [
            self.on_terminal("verify -q diag-1-2", NO_COLOR="1"),
            self.on_terminal("verify --json diag-1-2"),
            self.byparts("verify diag-1-2").stdout,
        ]:
            self.assertNotIn("\x1b", plain)

    def test_the_manual_page_has_every_flag(self):
        page = self.program("man", "--warnings", "-l", self.write("byparts.1", self.byparts("manual").stdout))
        self.assertEqual(page.stderr, "")
        for command in ["operator", "tables regenerate", "integrate"]:
            flags = set(re.findall(r"--[a-z-]+", self.byparts(command + " --help").stdout))
            missing = {flag for flag in flags if flag not in page.stdout and not flag.startswith("--no-")}
            self.assertLessEqual(missing, {"--help", "--version"})

    def test_bash_completes_commands_flags_and_tables(self):
        self.write("done.bash", self.byparts("completions bash").stdout)
        for line, offered in [
            ("ver", "verify"),
            ("operator --fr", "--free-nodes"),
            ("tables show diag-3", "diag-3-6"),
        ]:
            script = f"source done.bash; COMP_WORDS=(byparts {line}); COMP_CWORD={len(line.split())}; _byparts; echo ${{COMPREPLY[*]}}"
            self.assertEqual(self.program("bash", "-c", script).stdout, offered + "\n")
        self.refused("completions csh", "bash, zsh")


main()
