"""Compiles homework that lacks a return. Usage: forgotten_return_test.py COMPILER INCLUDE_FOLDER"""

import subprocess
import sys
import unittest

COMPILER = sys.argv.pop(1)
INCLUDE = sys.argv.pop(1)
PROGRAM = """#include <lockstep/tools/command.hpp>
using namespace lockstep;
int main(int argc, char** argv) {
  const auto solve = [](auto& machine, const auto& keys) { SOLVE machine.read(keys, 0); };
  const auto twin = [](const tools::Keys& keys) { TWIN keys.at(0); };
  return tools::run_command(argc, argv, {tools::program_on_keys("first", {}, solve, twin)});
}
"""


class ForgottenReturn(unittest.TestCase):
    def test_gets_one_short_error_at_the_call(self):
        for solve, twin in (("", "return"), ("return", "")):
            said = subprocess.run([COMPILER, "-std=c++20", "-fsyntax-only", "-w", "-I", INCLUDE,
                                   "-xc++", "-"],
                                  input=PROGRAM.replace("SOLVE", solve).replace("TWIN", twin),
                                  text=True, capture_output=True, check=False).stderr
            errors = [line for line in said.splitlines() if "error:" in line]
            self.assertEqual(len(errors), 1, said)
            self.assertRegex(errors[0], "^<stdin>:6:.*SolveOrItsTwinLacksAReturn")
            self.assertLess(len(said), 2000)


unittest.main()
