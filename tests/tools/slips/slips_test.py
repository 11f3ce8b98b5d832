"""The paper's claims, lower ones, and planted slips. Usage: slips_test.py PLANTED COMMAND"""

import json
import os
import subprocess
import sys
import unittest

from slips import SLIPS

PLANTED = sys.argv.pop(1)
PLAIN = sys.argv.pop(1)
LOWER_TIME = {"first-last": "log n", "first-last-wide": "1", "cascaded-search": "log n",
              "voronoi": "log n", "hausdorff": "log n"}


def verify(command, *arguments, slip=-1):
    sizes = [] if "--max-n" in arguments else ["--max-n", "2048"]
    done = subprocess.run([command, "verify", *arguments, *sizes, "--seconds", "0", "--json"],
                          env={**os.environ, "LOCKSTEP_SLIP": str(slip)}, stdout=subprocess.PIPE,
                          check=False)
    return json.loads(done.stdout)["programs"][0]


class ThePaper(unittest.TestCase):
    def test_its_bounds_are_derived_whole(self):
        for name in LOWER_TIME:
            with self.subTest(name):
                result = verify(PLAIN, name)
                self.assertEqual(result["verdict"], "holds", result["reason"])
                for cost in ("time", "work"):
                    self.assertEqual(result["derivation"][cost], result["claim"][cost])
                    self.assertFalse(result["derivation"][cost + "_measured"])

    def test_a_logarithm_less_is_rejected(self):
        claims = [(name, option, bound) for name, time in LOWER_TIME.items()
                  for option, bound in (("--time", time), ("--work", "n log n"))]
        for name, option, bound in [*claims, ("first-last-wide", "--processors", "n")]:
            with self.subTest(f"{name} {option} {bound}"):
                result = verify(PLAIN, name, option, bound, "--input",
                                "rings" if name == "voronoi" else "grid")
                self.assertEqual(result["verdict"], "exceeds-bound", result["reason"])


class Slips(unittest.TestCase):
    def test_each_is_rejected_at_its_place(self):
        for number, (name, slip) in enumerate(SLIPS.items()):
            with self.subTest(name):
                result = verify(PLANTED, *slip.arguments.split(), slip=number)
                self.assertEqual(result["verdict"], "exceeds-bound", result["reason"])
                self.assertIn(slip.place, result["reason"])

    def test_the_same_runs_pass_without_them(self):
        for arguments in {slip.arguments.split(" --time")[0] for slip in SLIPS.values()}:
            with self.subTest(arguments):
                result = verify(PLANTED, *arguments.split())
                self.assertEqual(result["verdict"], "holds", result["reason"])


if __name__ == "__main__":
    unittest.main()
