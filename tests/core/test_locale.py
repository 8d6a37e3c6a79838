"""The library in a program that has set a locale with a decimal comma."""

import os

from support import BUILD, Case, main


class Locale(Case):
    def test_numbers_are_read_the_same(self):
        self.program("localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8")
        environment = {**os.environ, "LOCPATH": str(self.folder), "BYPARTS_TEST_LOCALE": "de_DE.UTF-8"}
        self.assertIn("Status: SUCCESS", self.program(BUILD / "tests" / "core_tests", env=environment).stdout)


main()
