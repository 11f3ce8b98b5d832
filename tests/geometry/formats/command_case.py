"""What the tests of the command share. The program's first argument is the command's path."""
import json
import shutil
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

LOCKSTEP = sys.argv.pop(1)

# Its distance from PROBE is attained inside a segment of PROBE, and depends on both features.
LINES = {"west": [(8.125, 50.5), (8.25, 50.0625), (8.5, 50.25)], "east": [(9.5, 50.75), (9.75, 50)]}
PROBE = "LINESTRING (8.125 50.375, 9.75 50.25)"


def spelled(line, within=" ", between=", "):
    return between.join(f"{x}{within}{y}" for x, y in line)


WKT = "".join(f"LINESTRING ({spelled(line)})\n" for line in LINES.values())


class CommandTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        rows = (f'{name},"LINESTRING ({spelled(line)})"\n' for name, line in LINES.items())
        self.write("source.csv", "name,WKT\n" + "".join(rows))

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name):
        return (self.folder / name).read_bytes()

    def ogr2ogr(self, name, *options, source="source.csv", crs="EPSG:4326"):
        options += ("-a_srs", crs) if crs else ()
        options += ("-oo", "KEEP_GEOM_COLUMNS=NO") if source.endswith(".csv") else ()
        subprocess.run(["ogr2ogr", name, source, *options], cwd=self.folder, check=True,
                       capture_output=True)
        return name

    def zipped(self, name, files):
        with zipfile.ZipFile(self.folder / name, "w") as archive:
            for member, content in files.items():
                archive.writestr(member, content)
        return name

    def run_command(self, *arguments, **settings):
        settings.setdefault("input", b"")
        return subprocess.run([LOCKSTEP, "hausdorff", *arguments], cwd=self.folder,
                              capture_output=True, timeout=60, **settings)

    def measure(self, *arguments, **settings):
        done = self.run_command(*arguments, "--json", **settings)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout) | {"warnings": done.stderr.decode()}

    def assert_refused(self, cause, *arguments, **settings):
        done = self.run_command(*arguments, **settings)
        self.assertEqual((done.returncode, done.stdout), (2, b""), done.stderr)
        self.assertIn(cause, done.stderr.decode())

    def assert_same_shape(self, *arguments, **settings):
        with self.subTest(arguments):
            self.assertEqual(self.measure(WKT, *arguments, **settings)["distance"], 0)
            self.assertEqual(self.measure(PROBE, *arguments, **settings)["distance"],
                             self.measure(PROBE, WKT)["distance"])
