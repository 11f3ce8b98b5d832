"""Follows the advice of each message on metres and on pairing.
Usage: metres_advice_test.py LOCKSTEP [WithoutGdal] [WithGdal]"""
import json
import shutil
import subprocess
import unittest
from pathlib import Path

from command_case import LOCKSTEP, CommandTest

SAMPLES = Path(__file__).parents[3] / "tools/samples"
AFRICA = [SAMPLES / "africa-110m.geojson", SAMPLES / "africa-50m.geojson"]
AUTO = ["--crs", "auto"]
DEGREE = 111319.4908  # Of the equator.


class Advice(CommandTest):
    program = LOCKSTEP

    def ask(self, *arguments):
        """The JSON, with all that was said. A refusal has only that."""
        done = subprocess.run([self.program, *arguments, "--json"], cwd=self.folder, text=True,
                              capture_output=True, timeout=60)
        self.assertIn(done.returncode, (0, 2), done.stderr)
        return json.loads(done.stdout or "{}") | {"said": done.stderr}

    def assert_says(self, advice, *arguments):
        said = self.ask(*arguments)["said"]
        self.assertIn(advice, said)
        return said

    def assert_metres(self, metres, *arguments):
        answer = self.ask(*arguments)
        self.assertEqual((answer["said"], answer["unit"]), ("", "metre"))
        found = answer.get("matches", [answer])[0]["distance"]
        self.assertAlmostEqual(found, metres, delta=1e-4 * metres)

    def assert_africa_in_metres(self):
        answer = self.ask("pairs", *AFRICA, "--on", "name", *AUTO)
        self.assertEqual([warning["code"] for warning in answer["warnings"]], ["no_partner"])
        self.assertEqual((len(answer["matches"]), answer["unit"]), (51, "metre"))
        self.assertLessEqual(answer["scale_error"], 1e-4)
        # To the Prince Edward Islands, which only the finer map has.
        farthest = max(answer["matches"], key=lambda match: match["distance"])
        self.assertEqual((farthest["a"], round(farthest["distance"], -5)), ("South Africa", 18e5))


class WithoutGdal(Advice):
    """As pip installs the command: away from its module."""

    def setUp(self):
        super().setUp()
        self.program = shutil.copy(LOCKSTEP, self.folder)

    def test_africa_by_name_and_in_metres(self):
        said = self.assert_says("Tanzania meets Zimbabwe", "pairs", *AFRICA)
        self.assertIn("--on name", said)
        self.assert_says("for metres, give --crs auto", "pairs", *AFRICA, "--on", "name")
        self.assert_africa_in_metres()

    def test_africa_as_a_whole_is_sent_to_pairs_or_nearest(self):
        for options in [], AUTO:
            said = self.assert_says("with pairs or nearest", "hausdorff", *AFRICA, *options)
            self.assertNotIn("give --crs auto", said)
        answer = self.ask("nearest", *AFRICA, "--directed", *AUTO)
        self.assertEqual(answer["said"], "")
        self.assertTrue(all(match["a"] == match["b"] for match in answer["matches"]))
        for path in AFRICA:
            features = json.loads(path.read_text(encoding="utf-8"))["features"]
            chad = next(one for one in features if one["properties"]["name"] == "Chad")
            self.write(path.name, json.dumps(chad))
        answer = self.ask("deviation", *(path.name for path in AFRICA), *AUTO)
        self.assertEqual((answer["said"], answer["unit"]), ("", "metre"))

    def test_ids_in_another_order(self):
        a = self.write("a.csv", "id,x,y\n1,0,0\n1,1,0\n2,5,5\n2,6,5\n")
        b = self.write("b.csv", "id,x,y\n2,5,5\n2,6,5\n1,0,0\n1,1,0\n")
        self.assert_says("--on id", "pairs", a, b)
        answer = self.ask("pairs", a, b, "--on", "id")
        self.assertEqual([match["distance"] for match in answer["matches"]], [0, 0])
        other = self.write("c.csv", "id,x,y\n7,5,5\n7,6,5\n1,0,0\n1,1,0\n")
        for quiet in a, other:
            self.assertEqual(self.ask("pairs", a, quiet)["said"], "")

    def test_the_antimeridian(self):
        lines = ["SRID=4326;LINESTRING (179.9 0, -179.9 0)", "SRID=4326;POINT (179.9 0)"]
        for question in "hausdorff", "frechet", "pairs", "nearest":
            self.assert_says("unless you give --crs auto", question, *lines)
            self.assert_metres(DEGREE / 5, question, *lines, *AUTO)

    def test_an_input_without_a_system(self):
        points = ["SRID=4258;POINT (0 0)", "POINT (0.01 0)"]
        self.assert_says("name the system of B with --input-crs", "hausdorff", *points)
        self.assert_says("name it with --input-crs", "hausdorff", *points, *AUTO)
        self.assert_metres(DEGREE / 100, "hausdorff", *points, *AUTO, "--input-crs", "4258")

    def test_what_needs_gdal_is_not_advised(self):
        points = ["SRID=4326;POINT (0 0)", "SRID=3857;POINT (1113.2 0)"]
        self.assert_says("convert the data to EPSG:4326 first", "hausdorff", *points)
        for crs in "auto", "EPSG:32631":
            self.assert_says("--crs auto takes inputs that share one system of longitude",
                             "hausdorff", *points, "--crs", crs)
        self.assert_metres(DEGREE / 100, "hausdorff", points[0], "SRID=4326;POINT (0.01 0)", *AUTO)

    def test_an_ellipsoid_that_is_not_known(self):
        answer = self.ask("pairs", "SRID=4277;POINT (0 0)", "SRID=4277;POINT (1 0)", *AUTO)
        self.assertIn("taken to be that of WGS 84", answer["said"])
        self.assertAlmostEqual(answer["matches"][0]["distance"], DEGREE, delta=1)

    def test_long_lines(self):
        lines = ["SRID=4326;LINESTRING (0 0, 60 40, 20 30, 90 50)",
                 "SRID=4326;LINESTRING (0 1, 90 51)", *AUTO]
        answer = self.ask("pairs", *lines, "--measure", "frechet")
        self.assertIn("--measure hausdorff has no such limit", answer["said"])
        self.assertTrue(1e-4 < answer["scale_error"] < 0.2)
        answer = self.ask("pairs", *lines, "--measure", "hausdorff")
        self.assertEqual(answer["said"], "")
        self.assertLessEqual(answer["scale_error"], 1e-4)

    def test_latitude_first(self):
        points = ["SRID=4326;POINT (0 100)", "SRID=4326;POINT (0 101)"]
        self.assertNotIn("--crs auto", self.assert_says("cannot be degrees", "pairs", *points))
        self.assert_says("A: line 1 has the vertex (0, 100), which is no longitude and latitude",
                         "pairs", *points, *AUTO)
        self.assert_metres(DEGREE, "pairs", "SRID=4326;POINT (100 0)", "SRID=4326;POINT (101 0)",
                           *AUTO)


class WithGdal(Advice):
    def test_africa_in_a_projection(self):
        albers = [*AFRICA, "--crs", "ESRI:102022"]
        self.assert_says("for true metres, give --crs auto", "pairs", *albers, "--on", "name")
        self.assert_africa_in_metres()
        said = self.assert_says("with pairs or nearest", "hausdorff", *albers)
        self.assertNotIn("give --crs auto", said)

    def test_two_systems(self):
        near = ["SRID=4326;POINT (0 0)", "SRID=3857;POINT (1000 0)"]
        self.assert_says("give --crs auto or EPSG:n", "hausdorff", *near)
        self.assert_metres(1000, "hausdorff", *near, *AUTO)
        far = [near[0], "SRID=3857;POINT (1e7 0)"]
        self.assert_says("give --crs auto or EPSG:n", "pairs", *far)
        self.assert_metres(1e7, "pairs", *far, *AUTO)
        said = self.assert_says("give --crs EPSG:n", "hausdorff", *far)
        self.assertNotIn("give --crs auto", said)
        self.assert_metres(1e7, "hausdorff", *far, "--crs", "EPSG:3857")

    def test_web_mercator_and_its_seam(self):
        points = ["SRID=3857;POINT (0 8399737.89)", "SRID=3857;POINT (1000 8399737.89)"]
        self.assert_says("for true metres, give --crs auto", "hausdorff", *points)
        self.assert_metres(501.26, "hausdorff", *points, *AUTO)
        lines = ["SRID=4326;LINESTRING (179.9 0, -179.9 0)", "SRID=4326;POINT (179.9 0)"]
        self.assert_says("unless you give --crs auto", "pairs", *lines, "--crs", "3857")
        self.assert_metres(DEGREE / 5, "pairs", *lines, "--measure", "frechet", *AUTO)


unittest.main()
