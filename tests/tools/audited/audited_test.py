"""Audits every built-in program. Usage: audited_test.py AUDITED_COMMAND PLAIN_COMMAND"""

import json
import os
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor

AUDITED = sys.argv.pop(1)
PLAIN = sys.argv.pop(1)


def run(command, *arguments):
    done = subprocess.run([command, *arguments, "--json"], stdout=subprocess.PIPE, check=False)
    return json.loads(done.stdout)


class BuiltInPrograms(unittest.TestCase):
    def test_nothing_grows_uncounted(self):
        programs = run(PLAIN, "list")["programs"]
        cubic = [one["name"] for one in programs if "n³" in one["processors"]]
        dear = {"frechet-decision": 256, "frechet": 64}
        for name, largest in dear.items():
            self.audit([name], [n for n in (4, 8, 16, 32, 64, 128, 256) if n <= largest])
        # A steeper bound needs more sizes.
        steep = [one["name"] for one in programs if one["time"] == "n² log² n"]
        self.audit(steep, [16, 32, 64, 128, 256, 512, 1024])
        apart = (*cubic, *dear, *steep, "racy-histogram")
        others = [one["name"] for one in programs if one["name"] not in apart]
        self.audit(others, [64, 128, 256, 512, 1024])
        self.audit(cubic, [4, 8, 16, 32, 64, 128])

    def audit(self, names, sizes):
        def verify(name):
            return run(AUDITED, "verify", name, "--max-n", str(sizes[-1]), "--repeats", "1",
                       "--seconds", "0")["programs"][0]

        # Backwards, so that the dear `voronoi` is not left to run alone at the end.
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            results = list(pool.map(verify, names[::-1]))[::-1]
        self.assertEqual([result["program"] for result in results], names)
        for result in results:
            with self.subTest(result["program"]):
                self.assertTrue(result["audited"], result["notes"])
                self.assertEqual(result["sizes"], sizes, result["reason"])
                # So few sizes say little of the bounds, which `verify` judges at larger ones.
                self.assertIn(result["verdict"], ("holds", "undecided", "exceeds-bound"),
                              result["reason"])
                self.assertEqual(result["host_phases"], [])
                if result["program"] in ("deviation", "feature-deviations", "match", "pairs"):
                    self.assertIn("strip tree", json.dumps(result["derivation"]))

    def test_the_audited_programs_are_the_same_programs(self):
        for program in run(PLAIN, "list")["programs"]:
            words = ["run", program["name"], "--n", "70", "--machine", "crcw-priority"]
            with self.subTest(program["name"]):
                self.assertEqual(run(AUDITED, *words)["cost"], run(PLAIN, *words)["cost"])


if __name__ == "__main__":
    unittest.main()
