"""The runtime under the compiler flags that solvers use, and with headers that an earlier release emitted."""

import platform
import unittest
from pathlib import Path

from support import CXX, ROOT, Case, main

INCLUDES = ["-std=c++17", f"-I{ROOT}/runtime", f"-I{ROOT}/tables"]
HEADERS = "#include <byparts/quadrature.hpp>\n#include <byparts/tables/diag_2_4.hpp>\n#include <cstdio>\n"
SUMS = """
double NAME() {
    const std::vector<TYPE> ones(500001, 1), square(40 * 40, 1);
    std::vector<double> x, y;
    for (int k = 0; k < 40 * 40; ++k) x.push_back(k / 40), y.push_back(k % 40);
    const auto& table = byparts::tables::diag_2_4;
    return std::real(byparts::integrate(ones, 1.0) + byparts::inner_product(table, ones, ones, 1.0) +
                     byparts::integrate_curvilinear(table, {40, 40}, square, x, y));
}
"""
GUARDS = """
#include <cstdlib>
template <class Call> void refuses(const Call& call) {
    try { call(); std::printf("passes "); } catch (const byparts::Error&) { std::printf("refused "); }
}
int main(int, char** words) {
    const std::vector<double> u(20, 1);
    const double h = std::strtod(words[1], nullptr);
    refuses([&] { return byparts::integrate(u, h); });
    refuses([&] { return byparts::integrate(std::vector<long double>(20), h); });
    refuses([&] { return byparts::derivative(byparts::tables::diag_2_4, u, h); });
}
"""


class Builds(Case):
    @unittest.skipUnless(platform.machine() == "x86_64", "the flags are those of x86")
    def test_objects_for_different_processors_link_together(self):
        cpu = Path("/proc/cpuinfo").read_text().split()
        flags = ["-msse2"] + [f"-m{name}" for name in ["avx", "avx512f"] if name in cpu]
        names = [f"sum{k}" for k in range(len(flags))]
        for name, flag, kind in zip(names, flags, ["double", "std::complex<double>", "double"]):
            self.write(name + ".cpp", HEADERS + SUMS.replace("NAME", name).replace("TYPE", kind))
            self.program(CXX, *INCLUDES, "-O1", "-fno-inline", flag, "-c", name + ".cpp")
        calls = "".join(f'double {name}(); std::printf("%.3f ", {name}());' for name in names)
        self.write("main.cpp", f"#include <cstdio>\nint main() {{ {calls} }}")
        for order in [names, names[::-1]]:
            self.program(CXX, "main.cpp", *(name + ".o" for name in order))
            self.assertEqual(self.program("./a.out").stdout.split(), ["1001521.000"] * len(names))

    def test_the_guards_survive_fast_math(self):
        self.write("main.cpp", HEADERS + GUARDS)
        self.program(CXX, *INCLUDES, "-O2", "-ffast-math", "main.cpp")
        for h, wanted in [("nan", "rrr"), ("-inf", "rrr"), ("0", "ppr"), ("0.5", "ppp")]:
            self.assertEqual("".join(word[0] for word in self.program("./a.out", h).stdout.split()), wanted)

    def test_the_least_grid_is_enforced_and_earlier_headers_still_work(self):
        self.byparts(["emit", ROOT / "tests/cli/format-1/late.json", "--to", "cpp", "-o", "late.hpp"])
        self.write(
            "main.cpp",
            HEADERS
            + f"""#include "late.hpp"
            #include "{ROOT}/tests/install/release-0.1/upwind.hpp"
            template <class Table> void print_least(const Table& table) {{
                for (std::size_t n = 1;; ++n) {{
                    try {{ byparts::derivative(table, std::vector<double>(n), 1.0); }} catch (const byparts::Error&) {{ continue; }}
                    return void(std::printf("%zu ", n));
                }}
            }}
            int main() {{ print_least(byparts::tables::late); print_least(byparts::tables::upwind); }}""",
        )
        self.program(CXX, *INCLUDES, "main.cpp")
        self.assertEqual(self.program("./a.out").stdout, "19 4 ")


main()
