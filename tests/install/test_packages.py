"""The main job outside the checkout: installed, from the Debian package, and fetched by CMake."""

import os
import shutil

from support import BUILD, CXX, ROOT, Case, main

ORDER_PROGRAM = """#include <byparts/quadrature.hpp>
#include <byparts/tables.hpp>
#include <cstdio>
#include "my_rule.hpp"
long double error(int n) {
    std::vector<long double> samples;
    for (int i = 0; i <= n; ++i) samples.push_back(std::exp(4.0L * i / n));
    return std::expm1(4.0L) - byparts::integrate(byparts::tables::my_rule, samples, 4.0L / n);
}
int main() { std::printf("%.0Lf", std::log2(error(100) / error(200))); }
"""
WITHOUT_LIBRARIES = [
    "-DCMAKE_FIND_ROOT_PATH=/nowhere",
    "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY",
    "-DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY",
]


class Packages(Case):
    def run_main_job(self, prefix):
        command = self.folder / prefix / "bin" / "byparts"
        self.program(command, "rule", "--order", "7", "--width", "9", "-o", "rule.json")
        self.program(command, "verify", "rule.json", "diag-3-6")
        self.program(command, "emit", "rule.json", "--to", "cpp", "--name", "my_rule", "-o", "my_rule.hpp")
        self.write("main.cpp", ORDER_PROGRAM)
        self.program(CXX, "-std=c++17", "-Wall", "-Wextra", "-Werror", f"-I{prefix}/include", "main.cpp")
        self.assertEqual(self.program("./a.out").stdout, "7")

    def build(self, source, *options, targets=()):
        self.program("cmake", "-S", source, "-B", "out", *options)
        self.program(
            "cmake", "--build", "out", "--parallel", "2", *(["--target", *targets] if targets else [])
        )

    def project(self, *lines):
        self.write(
            "user/CMakeLists.txt",
            "\n".join(["cmake_minimum_required(VERSION 3.21)", "project(user CXX)", *lines]),
        )
        return "user"

    def runtime_user(self, *lines):
        return self.project(
            *lines,
            f"add_executable(samples {ROOT}/examples/samples.cpp)",
            "target_link_libraries(samples byparts::runtime)",
        )

    def fetch_lines(self):
        """From a new repository of the sources, so that the test needs no commit and no .git."""
        shutil.copytree(ROOT, self.folder / "origin", ignore=shutil.ignore_patterns("build*", ".git"))
        for words in [
            ["init", "-b", "main"],
            ["add", "."],
            [
                "-c",
                "user.name=test",
                "-c",
                "user.email=",
                "-c",
                "commit.gpgsign=false",
                "commit",
                "-m",
                "Sources",
            ],
        ]:
            self.program("git", "-C", "origin", *words)
        return [
            "include(FetchContent)",
            f"FetchContent_Declare(byparts GIT_REPOSITORY file://{self.folder}/origin GIT_TAG main)",
            "FetchContent_MakeAvailable(byparts)",
        ]

    def check_exact_examples(self, folder):
        certified = self.program(folder + "/certify").stdout
        self.assertIn("width 13: exact", certified)
        self.assertIn("weights[3] should be", certified)
        self.assertEqual(self.program(folder + "/own_tables").stdout, "Si(1) = 0.946083070\n")

    def test_installed_and_moved(self):
        self.program("cmake", "--install", BUILD, "--prefix", "first")
        (self.folder / "first").rename(self.folder / "prefix")
        self.run_main_job("prefix")
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        self.build("examples", f"-DCMAKE_PREFIX_PATH={self.folder}/prefix")
        self.assertRegex(self.program("out/samples").stdout, r"error \S+e-1\d\norder 8: error \S+e-1\d")
        self.assertIn("1.87500000", self.program("out/curvilinear").stdout)
        self.check_exact_examples("out")
        self.assertEqual(self.program("out/boundary_integral").stdout, "rate 6.6\n")

        as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
        mpirun = ["mpirun", *as_root, "--oversubscribe", "--mca", "btl", "self,vader", "-n"]
        self.assertRegex(self.program("out/advection").stdout, r"^rate [45]\.\d; the energy does not grow")
        wave = self.program("out/wave").stdout
        self.assertRegex(wave, r"rate (3\.[89]|4\.[0-4]); the energy does not grow")
        self.assertEqual(self.program(*mpirun, "3", "out/wave_ranks").stdout, wave)
        ranks = self.program(*mpirun, "2", "out/ranks")
        self.assertEqual(ranks.stdout, "2 ranks: u gives 1.718281828459, and u' gives 1.718281828459\n")

        self.write(
            "examples/recipes.json", self.read("examples/recipes.json").replace('"order": 5', '"order": 2')
        )
        self.program("cmake", "--build", "out", "--target", "own_tables")
        self.assertNotIn("0.946083070", self.program("out/own_tables").stdout)

    def test_programs_written_for_an_earlier_release(self):
        self.program("cmake", "--install", BUILD, "--prefix", "prefix")
        earlier = ROOT / "tests" / "install" / "release-0.1"
        self.build(earlier, f"-DCMAKE_PREFIX_PATH={self.folder}/prefix")
        self.check_exact_examples("out/examples")
        self.assertIn("1.87500000", self.program("out/examples/curvilinear").stdout)
        self.assertEqual(self.program("out/names").stdout, "exact 4 -0.5 12\n")

    def test_the_installation_demands_the_fmt_that_built_it(self):
        self.program("cmake", "--install", BUILD, "--prefix", "prefix")
        self.write("fmt/fmt-config.cmake", "add_library(fmt::fmt INTERFACE IMPORTED)")
        self.write(
            "fmt/fmt-config-version.cmake",
            "set(PACKAGE_VERSION 99.0.0)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)",
        )
        source = self.project("find_package(byparts REQUIRED exact)")
        options = [f"-DCMAKE_PREFIX_PATH={self.folder}/prefix", f"-Dfmt_DIR={self.folder}/fmt"]
        self.assertRegex(
            self.program("cmake", "-S", source, "-B", "out", *options, status=1).stderr, r"fmt\s+\d+\."
        )

    def test_the_installed_runtime_needs_no_library(self):
        self.program("cmake", "--install", BUILD, "--prefix", "prefix")
        options = [f"-DCMAKE_PREFIX_PATH={self.folder}/prefix", *WITHOUT_LIBRARIES]
        self.build(self.runtime_user("find_package(byparts REQUIRED)"), *options)
        self.assertIn("order 8", self.program("out/samples").stdout)
        refusal = self.program(
            "cmake",
            "-S",
            self.project("find_package(byparts REQUIRED exact)"),
            "-B",
            "other",
            *options,
            status=1,
        )
        self.assertIn("GMP", refusal.stderr)

    def test_debian_package(self):
        self.program("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "packed")
        (package,) = (self.folder / "packed").glob("*.deb")
        self.assertIn("libgmp", self.program("dpkg-deb", "--field", package, "Depends").stdout)
        self.assertNotIn("E: ", self.program("lintian", "--allow-root", package).stdout)
        self.program("dpkg-deb", "--extract", package, "root")
        self.run_main_job("root/usr")

    def test_the_fetched_runtime_builds_nothing_of_ours(self):
        source = self.runtime_user(*self.fetch_lines())
        for options in [WITHOUT_LIBRARIES, []]:
            shutil.rmtree(self.folder / "out", ignore_errors=True)
            self.build(source, *options)
            self.assertIn("order 8", self.program("out/samples").stdout)
            self.assertEqual([path.name for path in (self.folder / "out").rglob("*.o")], ["samples.cpp.o"])

    def test_the_fetched_exact_library(self):
        self.build(
            self.project(*self.fetch_lines(), f"add_subdirectory({ROOT}/examples examples)"),
            targets=["certify", "own_tables"],
        )
        self.check_exact_examples("out/examples")


main()
