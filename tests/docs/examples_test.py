"""Installs Lockstep, follows the links of the installed manual, and runs its examples against the
installed command and libraries. Usage: examples_test.py BUILD_FOLDER"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import manual

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv.pop(1)).resolve()
PROJECT = """cmake_minimum_required(VERSION 3.21)
project(Examples CXX)
find_package(Lockstep 0.1 REQUIRED)
file(GLOB sources *.cpp)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_compile_options(${name} PRIVATE -Wall -Werror)
  target_link_libraries(${name} PRIVATE lockstep::geometry)
endforeach()
"""


def strict(script):
    """The script, made to stop at a command whose exit status is not the one that it states."""
    lines = ["set -e"]
    for line in script.splitlines():
        stated = re.fullmatch(r"(.*?)#.*exits with (\d+)", line)
        lines.append(f"status=0; {stated[1]} || status=$?; [ $status = {stated[2]} ]"
                     if stated else line)
    return "\n".join(lines)


class InstalledManual(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scratch = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.scratch)
        cls.prefix = cls.scratch / "installed"
        subprocess.run(["cmake", "--install", BUILD, "--prefix", cls.prefix], check=True,
                       stdout=subprocess.DEVNULL)
        cls.manual = cls.prefix / "share/doc/lockstep"
        cls.examples = [one for page in manual.pages(cls.manual) for one in manual.examples(page)]

    def run_example(self, command):
        """In a copy of the manual's folder, where tools/run is the checkout's without its build."""
        folder = Path(tempfile.mkdtemp(dir=self.scratch)) / "manual"
        shutil.copytree(self.manual, folder)
        shutil.copy(ROOT / "tools/run", folder / "tools")
        (folder / "build").mkdir()
        (folder / "build/bin").symlink_to(self.prefix / "bin")
        (folder / "build/build.ninja").write_text("build lockstep: phony\n")
        (folder / "tools/install-packages").symlink_to(shutil.which("true"))
        path = f"{self.prefix / 'bin'}:{os.environ['PATH']}"
        return subprocess.run(command, cwd=folder, env={**os.environ, "PATH": path}, text=True,
                              capture_output=True, check=False)

    def check(self, example, command):
        with self.subTest(example.place):
            done = self.run_example(command)
            self.assertEqual(done.returncode, 0, done.stderr)
            if example.output is not None:
                self.assertEqual(done.stdout.strip(), example.output.strip())

    def test_every_link_leads_somewhere(self):
        self.assertEqual(len(manual.pages(self.manual)), len(manual.pages(ROOT)))
        for page in manual.pages(self.manual):
            self.assertEqual(manual.broken_links(page), [], page.name)

    def test_the_shell_examples_run(self):
        scripts = [example for example in self.examples if example.language == "sh"]
        self.assertTrue(scripts)
        for example in scripts:
            self.check(example, ["bash", "-c", strict(example.code)])

    def test_a_wrong_exit_status_is_noticed(self):
        for script, passes in (("false\ntrue", False), ("true # exits with 1\ntrue", False),
                               ("false # so it exits with 1\ntrue", True)):
            done = self.run_example(["bash", "-c", strict(script)])
            self.assertEqual(done.returncode == 0, passes, script)

    def test_the_programs_compile_and_run(self):
        programs = [example for example in self.examples if example.language == "cpp"]
        self.assertTrue(programs)
        source, build = self.scratch / "source", self.scratch / "build"
        source.mkdir()
        (source / "CMakeLists.txt").write_text(PROJECT)
        names = [re.sub(r"\W", "_", example.place) for example in programs]
        for name, example in zip(names, programs):
            (source / f"{name}.cpp").write_text(example.code, encoding="utf-8")
        subprocess.run(["cmake", "-S", source, "-B", build, "-G", "Ninja", "--log-level=WARNING",
                        f"-DCMAKE_PREFIX_PATH={self.prefix}"], check=True)
        subprocess.run(["ninja", "-C", build, "-j", "1", "--quiet"], check=True)
        for name, example in zip(names, programs):
            self.check(example, [build / name])


if __name__ == "__main__":
    unittest.main()
