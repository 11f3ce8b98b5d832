"""The command where threads cannot start. Arguments: the command, refuse_threads, the suites."""

import math
import os
import pty
import resource
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

LOCKSTEP, REFUSE_THREADS = sys.argv[1:3]


def allowing(threads):
    return {**os.environ, "LD_PRELOAD": REFUSE_THREADS, "ALLOWED_THREADS": str(threads)}


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (400000 * 1024,) * 2)


def run(*arguments, stderr=subprocess.PIPE, **options):
    return subprocess.run([LOCKSTEP, *arguments], stdout=subprocess.PIPE, stderr=stderr, text=True,
                          check=False, **options)


class Threads(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.waves = [Path(folder.name, name) for name in ("low.wkt", "high.wkt")]
        for height, path in enumerate(cls.waves):
            points = (f"{i / 100} {height + math.sin(i / 50)}" for i in range(20000))
            path.write_text(f"LINESTRING ({', '.join(points)})")

    def within(self, limit, threads, **options):
        return run("hausdorff", *self.waves, "--within", limit, "--threads", threads, **options)

    def assert_answers(self, threads, **options):
        yes, no = (self.within(limit, threads, **options) for limit in ("2", "0.5"))
        self.assertEqual((yes.returncode, no.returncode), (0, 1), (yes.stderr, no.stderr))
        self.assertFalse(no.stderr)

    def test_goes_on_under_a_cap_on_memory(self):
        self.assert_answers("64", preexec_fn=cap_memory)

    def test_goes_on_when_the_chosen_stacks_do_not_fit(self):
        self.assert_answers("4", preexec_fn=cap_memory, env={**os.environ, "OMP_STACKSIZE": "1G"})

    def test_goes_on_alone(self):
        self.assert_answers("4", env=allowing(0))
        verdict = run("verify", "prefix-sum", "--max-n", "1024", "--repeats", "4", "--threads", "4",
                      env=allowing(0))
        self.assertEqual(verdict.returncode, 0, verdict.stderr)

    def test_goes_on_without_showing_progress_on_a_terminal(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.assert_answers("4", env=allowing(0), stderr=terminal)

    def test_shows_progress_on_a_terminal_while_it_works(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        # It is stopped at its first count, so the size only has to outlast a fast computer.
        with subprocess.Popen([LOCKSTEP, "run", "voronoi", "--n", "200000", "--machine", "native",
                               "--threads", "1"], stdout=subprocess.DEVNULL,
                              stderr=terminal) as process:
            os.close(terminal)
            try:
                shown = b""
                while b"segments inserted" not in shown:
                    shown += os.read(screen, 1000)  # Fails if the command ends first.
            finally:
                process.kill()
        self.assertRegex(shown, rb"\d s  \d+ of \d+ segments inserted")

    def test_exits_with_2_if_a_thread_fails_after_its_trial(self):
        result = self.within("2", "2", env=allowing(1))
        self.assertEqual((result.returncode, result.stdout), (2, ""))


class Gis(unittest.TestCase):
    def test_says_that_gdal_lacks_its_thread(self):
        # A BLAS that GDAL may load would start threads of its own.
        result = run("hausdorff", "POINT (0 0)", "POINT (1 1)", "--input-crs", "EPSG:4326",
                     "--crs", "EPSG:3857", env={**allowing(0), "OPENBLAS_NUM_THREADS": "1"})
        self.assertEqual(result.returncode, 2)
        self.assertIn("GDAL needs a thread", result.stderr)


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], *sys.argv[3:]])
