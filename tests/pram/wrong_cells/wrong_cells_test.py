"""Compiles programs whose cells are no cells. Usage: wrong_cells_test.py COMPILER INCLUDE_FOLDER"""

import subprocess
import sys
import unittest

COMPILER = sys.argv.pop(1)
INCLUDE = sys.argv.pop(1)
PROGRAM = """#include <lockstep/pram/machine.hpp>
using namespace lockstep;
struct Pair { int a, b; FIELDS };
template <Machine M>
void run(M& machine) {
  const auto pairs = MAKE;
  machine.step("copy", 1, [=](auto& cpu) { cpu.write(pairs, 1, cpu.read(pairs, 0)); });
  machine.unload(pairs);
}
template void run(Simulator&);
template void run(Native&);
"""


def errors(make, fields=""):
    done = subprocess.run([COMPILER, "-std=c++20", "-fsyntax-only", "-I", INCLUDE, "-xc++", "-"],
                          input=PROGRAM.replace("MAKE", make).replace("FIELDS", fields),
                          text=True, capture_output=True, check=False)
    return [line for line in done.stderr.splitlines() if "error:" in line]


class WrongCells(unittest.TestCase):
    def test_get_one_error_that_names_the_cure(self):
        for make in ('allocate<Pair>(machine, "pairs", 2)',
                     'machine.load("pairs", std::vector<Pair>(2))',
                     'tabulate(machine, "pairs", 2, [](auto&, Index) { return Pair{}; })'):
            found = errors(make)
            self.assertEqual(len(found), 1, found)
            self.assertIn("LOCKSTEP_FIELDS(a, b)", found[0])

    def test_the_cure_works(self):
        self.assertEqual(errors('allocate<Pair>(machine, "pairs", 2)', "LOCKSTEP_FIELDS(a, b)"), [])


unittest.main()
