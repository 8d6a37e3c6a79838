"""Builds the extension and the command with CMake. BYPARTS_BUILD may name a build folder to use again."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.install_scripts import install_scripts

ROOT = Path(__file__).resolve().parent


class InstallCommand(install_scripts):
    """The command is a program that the build puts among the scripts."""

    def run(self) -> None:
        super().run()
        self.outfiles += self.copy_tree(self.build_dir, self.install_dir)


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(os.environ.get("BYPARTS_BUILD", scratch))
            if not (folder / "python").exists():
                options = ["-DBYPARTS_PYTHON=ON", f"-DPython3_EXECUTABLE={sys.executable}"]
                if (pybind11 := find_spec("pybind11")) and pybind11.origin:
                    options.append(f"-DCMAKE_PREFIX_PATH={Path(pybind11.origin).parent}")
                if shutil.which("ninja") and not (folder / "CMakeCache.txt").exists():
                    options.append("-GNinja")
                subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *options], check=True)
            jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
            targets = ["--target", "byparts_command", "byparts_python"]
            subprocess.run(["cmake", "--build", str(folder), "--parallel", jobs, *targets], check=True)
            module = Path(self.get_ext_fullpath(extension.name))
            scripts = Path(getattr(self.get_finalized_command("build"), "build_scripts"))
            for built, place in [
                (folder / "python" / "byparts" / module.name, module.parent),
                (folder / "byparts", scripts),
            ]:
                place.mkdir(parents=True, exist_ok=True)
                shutil.copy(built, place)


setup(
    version=re.findall(r"project\(byparts VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("byparts._core", [])],
    cmdclass={"build_ext": BuildWithCMake, "install_scripts": InstallCommand},
    options={"build": {"build_base": "build-wheel"}},
)
