"""The command's outputs, where they fail, are cut short or replace a file.

Arguments: the command and a trace.
"""

import os
import resource
import signal
import stat
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

LOCKSTEP, TRACE = (os.path.abspath(path) for path in sys.argv[1:3])
A, B = "LINESTRING (0 0, 8 0)", "LINESTRING (0 1, 3 2, 8 1)"
RUN = ["run", "prefix-sum", "--n", "8"]
VERIFY = ["verify", "prefix-sum", "--max-n", "1024", "--input", "random"]
RACE = ["race", "prefix-sum", "--n", "64", "--threads", "1"]
MEASURES = "hausdorff frechet deviation match pairs nearest first-last".split()
PRINTING = [["list"], RUN, ["run", "racy-histogram", "--n", "64"], VERIFY, RACE, ["trace", TRACE],
            ["voronoi", B], *([measure, A, B] for measure in MEASURES)]
# Each lacks only the file's name.
WRITING = [[*RUN, "--trace"], [*RUN, "--html"], [*VERIFY, "--plot"], [*VERIFY, "--html"],
           [*RACE, "--plot"], ["trace", TRACE, "--html"], ["trace", TRACE, "--perfetto"],
           ["voronoi", B, "--geojson"], ["voronoi", B, "--svg"], ["match", A, B, "--geojson"],
           ["deviation", A, B, "--within", "1", "--geojson"],
           *([measure, A, B, "--svg"] for measure in MEASURES[:4])]
DRAW = ["hausdorff", A, B, "--svg"]


class Outputs(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.old = self.folder / "old"
        self.old.write_text("old")

    def lockstep(self, *arguments, stdout=subprocess.DEVNULL, **options):
        return subprocess.run([LOCKSTEP, *arguments], stdout=stdout, stderr=subprocess.PIPE,
                              text=True, cwd=self.folder, timeout=120, check=False, **options)

    def assert_refused(self, cause, *arguments, **options):
        done = self.lockstep(*arguments, **options)
        self.assertEqual(done.returncode, 2, arguments)
        self.assertIn(cause, done.stderr, arguments)

    def assert_untouched(self):
        self.assertEqual(list(self.folder.iterdir()), [self.old])
        self.assertEqual(self.old.read_text(), "old")

    def test_standard_output_that_is_full_or_closed(self):
        cause = "cannot write to standard output"
        with open("/dev/full", "wb") as full:
            for words in ["--help"], ["--version"], *PRINTING, *([*w, "--json"] for w in PRINTING):
                self.assert_refused(cause, *words, stdout=full)
        self.assert_refused(cause, "pairs", A, B, preexec_fn=lambda: os.close(1))

    def test_a_warning_to_closed_standard_error_lands_in_no_file(self):
        self.lockstep(*RUN, "--trace", "old", "--machine", "crew", "--threads", "2",
                      preexec_fn=lambda: os.close(2))
        self.assertNotIn("warning", self.old.read_text())

    def test_a_disk_that_fills_up(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (16, 16))

        for words in WRITING:
            self.assert_refused("old: cannot write", *words, "old", preexec_fn=limit)
            self.assert_untouched()
        with self.old.open("wb") as file:
            self.assert_refused("standard output", "pairs", A, B, stdout=file, preexec_fn=limit)

    def test_a_signal_leaves_no_draft(self):
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGPIPE:
            with subprocess.Popen(
                [LOCKSTEP, "run", "bitonic-sort", "--n", "1000000", "--trace-level", "steps",
                 "--trace", "old", "--html", "new"], cwd=self.folder,
                preexec_fn=lambda number=number: signal.signal(number, signal.SIG_DFL),
            ) as process:
                while len(list(self.folder.glob("*.part"))) < 2 and process.poll() is None:
                    time.sleep(0.01)
                process.send_signal(number)
                self.assertEqual(process.wait(timeout=120), -number)
            self.assert_untouched()

    def test_a_replaced_file_keeps_its_mode_and_owner(self):
        if os.geteuid() == 0:
            os.chown(self.old, 1, 1)
        owner = self.old.stat().st_uid, self.old.stat().st_gid
        for mode in 0o600, 0o666, 0o750:
            self.old.chmod(mode)
            self.assertEqual(self.lockstep(*DRAW, "old", umask=0o022).returncode, 0)
            found = self.old.stat()
            self.assertEqual((stat.S_IMODE(found.st_mode), found.st_uid, found.st_gid),
                             (mode, *owner))
            self.assertIn("<svg", self.old.read_text())
        self.lockstep(*DRAW, "new", umask=0o027)
        self.assertEqual(stat.S_IMODE((self.folder / "new").stat().st_mode), 0o640)

    def test_a_read_only_file_is_refused_before_any_input_is_read(self):
        self.old.chmod(0o444)
        for words in *WRITING, ["hausdorff", "missing", "missing", "--machine", "crew", "--trace"]:
            self.assert_refused("old: cannot write: the file is read-only", *words, "old")
        self.assert_untouched()

    def test_the_file_behind_standard_output_is_not_replaced(self):
        with self.old.open("ab") as file:
            for name in "old", "/dev/stdout":
                self.assert_refused("own output goes to this file", *DRAW, name, stdout=file)
        self.assert_untouched()

    def test_a_picture_can_be_redirected_into_a_file(self):
        with self.old.open("wb") as file:
            self.assertEqual(self.lockstep(*DRAW, "/dev/stdout", stdout=file).returncode, 0)
        self.assertIn("<svg", self.old.read_text())

    def test_a_link_stays_and_its_file_is_written(self):
        for name in "old", "new":
            link = self.folder / f"to-{name}"
            link.symlink_to(name)
            self.assertEqual(self.lockstep(*DRAW, link.name).returncode, 0)
            self.assertTrue(link.is_symlink())
            self.assertIn("<svg", (self.folder / name).read_text())
        self.assert_refused("name the same file", *RUN, "--trace", "new", "--html", "to-new")
        self.old.chmod(0o444)
        self.assert_refused("read-only", *DRAW, "to-old")
        (self.folder / "circle").symlink_to("circle")
        self.assert_refused("circle: cannot write", *DRAW, "circle")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
