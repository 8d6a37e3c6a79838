"""What a sceptic must read depends on nothing that searches or parses."""

import re

from support import ROOT, Case, main


class Kernel(Case):
    def test_it_includes_only_the_core_and_itself(self):
        sources = list((ROOT / "verifier" / "check").rglob("*.?pp"))
        included = {
            name for path in sources for name in re.findall(r'#include "byparts/(.*)"', path.read_text())
        }
        self.assertIn("core/fields.hpp", included)
        outside = {name for name in included if not name.startswith(("core/", "verifier/check/"))}
        self.assertEqual(outside, {"verifier/report.hpp"})
        self.assertFalse(included & {"core/floating.hpp", "core/orthogonal_basis.hpp"})


main()
