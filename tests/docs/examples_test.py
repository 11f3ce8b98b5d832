"""Installs Lockstep, follows the links of the installed manual, and runs its examples against the
installed command and libraries. Usage: examples_test.py BUILD_FOLDER"""

import json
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
  target_link_libraries(${name} PRIVATE lockstep::geometry lockstep::command)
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
        cls.tutorial = cls.manual / "docs/tutorial.md"
        cls.examples = [one for page in manual.pages(cls.manual) if page != cls.tutorial
                        for one in manual.examples(page)]

    def new_folder(self):
        """A copy of the manual's folder, where tools/run is the checkout's without its build."""
        folder = Path(tempfile.mkdtemp(dir=self.scratch)) / "manual"
        shutil.copytree(self.manual, folder)
        shutil.copy(ROOT / "tools/run", folder / "tools")
        (folder / "build").mkdir()
        (folder / "build/bin").symlink_to(self.prefix / "bin")
        (folder / "build/build.ninja").write_text("build lockstep: phony\n")
        (folder / "tools/install-packages").symlink_to(shutil.which("true"))
        return folder

    def run_example(self, command, folder=None):
        path = f"{self.prefix / 'bin'}:{os.environ['PATH']}"
        return subprocess.run(command, cwd=folder or self.new_folder(), text=True, check=False,
                              env={**os.environ, "PATH": path}, capture_output=True)

    def check(self, example, command, folder=None):
        with self.subTest(example.place):
            done = self.run_example(command, folder)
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

    def test_the_tutorial_can_be_followed(self):
        folder = self.new_folder()
        for example in manual.examples(self.tutorial):
            if example.language == "sh":
                self.check(example, ["bash", "-c", strict(example.code)], folder)
                continue
            file = folder / example.language.split()[1]
            whole = "int main" in example.code
            file.write_text(example.code if whole else re.sub(
                r"template <.*?\n}\n", example.code, file.read_text(), count=1, flags=re.DOTALL))
        self.assertIn("cpu.write(sums, cpu.id() + gap, sum)", (folder / "sums.html").read_text())

    def test_the_starter_is_marked_by_its_exit_status(self):
        folder = self.new_folder()
        source = folder / "tools/examples/starter/homework.cpp"
        honest = source.read_text()
        start = "  const auto counts = tabulate("

        def marked(text, *arguments):
            source.write_text(text)
            script = ("cmake -S tools/examples/starter -B b -G Ninja -DCMAKE_BUILD_TYPE=Debug >&2"
                      " && ninja -C b homework >&2 && b/homework " + " ".join(arguments))
            done = self.run_example(["bash", "-c", script], folder)
            self.assertTrue(done.stdout, done.stderr)
            return done.returncode, json.loads(done.stdout)

        status, report = marked(honest, "verify --strict --json --max-n 1024")
        self.assertEqual((status, report["programs"][0]["audited"]), (0, True))
        shared = 'long sum = 0; machine.step("add", 2, [&](auto&) { ++sum; });'
        status, report = marked(honest.replace(start, shared + start), "run --n 4 --json")
        self.assertEqual((status, list(report)), (1, ["uncounted"]))
        on_host = 'machine.host_phase("look", [] {});'
        status, report = marked(honest.replace(start, on_host + start),
                                "verify --strict --json --max-n 1024")
        self.assertEqual((status, report["passed"]), (1, False))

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
