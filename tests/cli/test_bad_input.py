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
            ("h = [1/2]; q = zeros(10^9, 10^9)", "past the limit"),
            (rule(order=10**9), "limit"),
            (rule(weights=["1/0"]), "1/0"),
            (rule(weights=["1"] * 5000), "limit"),
            ("w = [9^9^9^9, 1]", "limit"),
            ("w = [" + "1 " * 10**6 + "1]", "more than the limit of 1000000 values"),
            ("w = [" + "1" * 10**6 + "]", "limit of 50000 digits"),
            ("w = " + "-" * 10**6 + "1", "nested deeper"),
            ("", "empty"),
            (rule()[:-9], "cut off"),
            (rule(format=3), "later release"),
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

    def test_an_open_descriptor_is_written_as_it_was_opened(self):
        for name in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"]:
            self.write("log", "before\n")
            with open(self.folder / "log", "a") as log:
                self.byparts(f"rule --order 2 -o {name}", capture_output=False, stdout=log)
            self.assertRegex(self.read("log"), "^before\nrule of width 1")

    def test_a_read_only_file_stays(self):
        self.write("out.json", "old")
        (self.folder / "out.json").chmod(0o444)
        self.refused("rule --order 2 -o out.json", "read-only")
        self.assert_untouched()

    def test_links_owner_and_mode_stay(self):
        link, target = self.folder / "link.json", self.folder / "target.json"
        link.symlink_to("target.json")
        self.byparts("rule --order 2 -o link.json")
        owner = (1234, 4321) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
        os.chown(target, *owner)
        target.chmod(0o640)
        self.byparts("rule --order 4 -o link.json")
        status = target.stat()
        self.assertTrue(link.is_symlink())
        self.assertIn("23/24", target.read_text())
        self.assertEqual((status.st_uid, status.st_gid, status.st_mode & 0o777), (*owner, 0o640))
        (self.folder / "loop").symlink_to("loop")
        self.refused("rule --order 2 -o loop", "circle")

    def test_brackets_stay_in_arguments(self):
        self.byparts("rule --order 2 --json -o [a,b]")
        self.assertEqual(self.byparts("verify -q [a,b]").stdout, "[a,b]: exact\n")
        result = self.json("integrate - --column [V] --column=[A]", input="[V],[A]\n1,2\n3,4\n")
        self.assertEqual(result["integral"], [2, 3])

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
            self.assertEqual(run.wait(), -signal.SIGINT)
        os.close(screen)
        self.assert_untouched()


main()
