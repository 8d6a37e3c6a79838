"""Runs the built command, and other programs, in a scratch folder."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("BYPARTS_BUILD", ROOT / "build"))
COMMAND = str(BUILD / "byparts")
CXX = os.environ.get("CXX", "c++")


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def program(self, *words, status=0, **options):
        options = {"cwd": self.folder, "capture_output": True, "text": True, "errors": "replace", **options}
        result = subprocess.run([str(word) for word in words], **options)
        self.assertEqual(result.returncode, status, f"{words}\n{result.stdout}\n{result.stderr}"[-6000:])
        return result

    def byparts(self, arguments, **options):
        return self.program(
            COMMAND, *(arguments.split() if isinstance(arguments, str) else arguments), **options
        )

    def json(self, arguments, **options):
        return json.loads(self.byparts(arguments + " --json", **options).stdout)

    def refused(self, arguments, cause, **options):
        result = self.byparts(arguments, status=2, **options)
        self.assertIn(cause, result.stderr)
        self.assertEqual(result.stdout, "")


def main():
    unittest.main(module="__main__")
