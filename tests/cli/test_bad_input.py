"""Input past the limits, and output that cannot be finished."""

import json
import os
import pty
import resource
import signal
import subprocess

from support import COMMAND, Case, main


def limit(kind, value):
    return lambda: resource.setrlimit(kind, (value, value))


def rule(**fields):
    return json.dumps({"format": 1, "kind": "rule", "weights": ["1/2"], **fields})


class Limits(Case):
    def test_each_is_exit_2_under_a_memory_cap(self):
        for content, cause in [
            (rule(weights=["1e999999999999"]), "limit"),
            ("w = [1e999999999999]", "limit"),
            ("[" * 10**6, "limit"),
            ('{"format": ' + "[" * 10**6, "limit"),
            ("\\frac{" * 10**6, "limit"),
            ("h = [1/2]; q(1,2000000000) = 1", "limit"),
            ("h = [1/2]; q = zeros(10^9, 10^9)", "in"),
            (rule(order=10**9), "limit"),
            (rule(weights=["1/0"]), "1/0"),
            (rule(weights=["1"] * 5000), "limit"),
            ("w = [9^9^9^9, 1]", "limit"),
            ("w = [" + "1 " * 10**6 + "1]", "more than the limit of 1000000 values"),
            ("w = [" + "1" * 10**6 + "]", "limit of 50000 digits"),
            ("w = " + "-" * 10**6 + "1", "in"),
            ("", "empty"),
            (rule()[:-9], "cut off"),
            (rule(format=2), "later release"),
            (b"\x7fELF" + bytes(range(256)), "not a text"),
        ]:
            with self.subTest(content[:40]):
                self.refused(
                    "verify " + self.write("in", content),
                    cause,
                    preexec_fn=limit(resource.RLIMIT_AS, 2 << 30),
                )
        self.refused("verify /dev/zero", "limit", preexec_fn=limit(resource.RLIMIT_AS, 2 << 30))
        self.refused("integrate /dev/zero", "limit", preexec_fn=limit(resource.RLIMIT_AS, 2 << 30))

    def test_requests(self):
        for request in [
            "rule --order 1000000000",
            "rule --order 99999999999999999999",
            "rule --order 4 --width 1000000000",
            "rule --order 4 --pin 2000000000=1",
            "operator --order 1000 --norm-only",
            "operator --order 100",
            "operator --order 40 --norm full",
            "study curvilinear --intervals 100000",
        ]:
            self.refused(request, "limit")


class Output(Case):
    def assert_untouched(self):
        self.assertEqual({path.name: path.read_text() for path in self.folder.iterdir()}, {"out.json": "old"})

    def test_a_full_disk_leaves_the_old_file(self):
        self.write("out.json", "old")
        self.refused(
            "rule --order 60 -o out.json", "cannot write", preexec_fn=limit(resource.RLIMIT_FSIZE, 1000)
        )
        self.assert_untouched()
        self.refused("rule --order 4 -o /dev/full", "No space")
        with open("/dev/full", "w") as full:
            self.assertIn(
                "No space",
                self.byparts(
                    "rule --order 4", status=2, capture_output=False, stdout=full, stderr=subprocess.PIPE
                ).stderr,
            )

    def test_a_closed_pipe_is_not_success(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.assertEqual(
            subprocess.run([COMMAND, "rule", "--order", "4"], stdout=writer).returncode, -signal.SIGPIPE
        )
        os.close(writer)

    def test_progress_shows_on_a_terminal_and_ctrl_c_writes_nothing(self):
        self.write("out.json", "old")
        screen, terminal = pty.openpty()
        # Standard input stays open and empty, so the command waits for as long as the test needs.
        with subprocess.Popen(
            [COMMAND, "verify", "-", "--repair", "out.json"],
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stderr=terminal,
        ) as run:
            os.close(terminal)
            self.assertIn(b" s)", os.read(screen, 200))
            run.send_signal(signal.SIGINT)
            self.assertEqual(run.wait(), 130)
        os.close(screen)
        self.assert_untouched()


main()
