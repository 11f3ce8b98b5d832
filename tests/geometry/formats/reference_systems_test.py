"""Runs the command on files in reference systems. Usage: reference_systems_test.py LOCKSTEP"""
import json
import math
import os
import subprocess
import unittest

from command_case import PROBE, WKT, CommandTest


class ReferenceSystems(CommandTest):
    def test_reference_systems(self):
        self.ogr2ogr("degrees.shp")
        self.ogr2ogr("metres.gpkg", "-t_srs", "EPSG:32632", source="degrees.shp", crs=None)
        self.assertIn("in degrees", self.measure("degrees.shp", PROBE)["warnings"])
        self.assert_refused("systems, EPSG:4326 and EPSG:32632", "degrees.shp", "metres.gpkg")
        result = self.measure("degrees.shp", "metres.gpkg", "--crs", "EPSG:25832")
        self.assertLess(result["distance"], 1e-6)
        self.assertEqual((result["crs"], result["warnings"]), ("EPSG:25832", ""))
        # A degree of the equator, on the sphere of radius 6,378,137 m.
        result = self.measure("POINT (0 0)", "POINT (1 0)", "--input-crs=4326", "--crs=epsg:3857")
        self.assertAlmostEqual(result["distance"], 111319.4907932736, places=6)
        self.assertEqual(result["unit"], "metre")
        result = self.measure("POINT (-74 41)", "POINT (-74 40)", "--input-crs=4326", "--crs=2263")
        self.assertEqual(result["unit"], "US survey foot")
        self.assert_refused("--crs: the reference system EPSG:1 is unknown", "degrees.shp",
                            "metres.gpkg", "--crs", "EPSG:1")
        self.assert_refused("--input-crs: the reference system EPSG:1 is unknown", PROBE, PROBE,
                            "--input-crs=1", "--crs=3857")
        self.assert_refused("cannot project the vertex (0, 95)", "SRID=4326;POINT (0 95)",
                            "degrees.shp", "--crs", "EPSG:32632")

    def test_a_single_input_crs_leaves_an_implied_system_alone(self):
        self.write("a.json", '{"type":"Point","coordinates":[1,0]}')
        self.write("a.csv", "lon,lat\n1,0\n")
        self.write("b.csv", "easting,northing\n111319.4907932736,5\n")
        for pair in (["a.json", "b.csv"], ["b.csv", "a.csv"], ["-", "b.csv"]):
            result = self.measure(*pair, "--crs=3857", "--input-crs=3857",
                                  input=self.read("a.json"))
            self.assertAlmostEqual(result["distance"], 5, places=6)

    def test_one_system_in_the_spellings_of_different_formats(self):
        for crs in ("EPSG:27700", "+proj=laea +lat_0=51 +lon_0=9 +datum=WGS84"):
            names = [self.ogr2ogr(crs[1] + extension, crs=crs) for extension in (".shp", ".gpkg")]
            self.assertEqual(self.measure(*names)["distance"], 0)
        self.assert_refused("reference system", "P.shp", "p.gpkg")
        self.assertEqual(self.measure(self.ogr2ogr("none.gpkg", crs=None), WKT)["warnings"], "")

    def test_gml_may_not_mix_systems(self):
        def gml(*codes):
            members = (f"<gml:featureMember><n:a><n:g><gml:Point srsName='EPSG:{code}'>"
                       "<gml:coordinates>1,2</gml:coordinates></gml:Point></n:g></n:a>"
                       "</gml:featureMember>" for code in codes)
            return ("<n:All xmlns:n='n' xmlns:gml='http://www.opengis.net/gml'>"
                    + "".join(members) + "</n:All>")
        self.assertEqual(self.measure(self.write("a.gml", gml(25832, 25832)),
                                      "POINT (1 2)")["distance"], 0)
        for name in (self.write("b.gml", gml(25832, 25833)),
                     self.zipped("b.zip", {"b.gml": gml(25832, 25833)})):
            self.assert_refused("EPSG:25832 and EPSG:25833", name, PROBE)

    def test_datums_are_shifted_or_refused(self):
        # The same numbers are some 200 m apart on these datums.
        done = self.run_command("SRID=4202;POINT (151 -33.8)", "SRID=7844;POINT (151 -33.8)",
                                "--crs", "7856", "--json")
        self.assertTrue(b"no shift from the datum" in done.stderr if done.returncode
                        else 200 < json.loads(done.stdout)["distance"] < 212, done)
        # Just west of where the shift to this grid is said to hold.
        result = self.measure("SRID=4326;POINT (-9.00005 55)", "SRID=4326;POINT (-8.99995 55)",
                              "--crs", "27700", env={**os.environ, "PROJ_NETWORK": "ON"})
        self.assertAlmostEqual(result["distance"], 6.4, delta=0.1)
        result = self.measure("SRID=4490;POINT (117 40)", "SRID=4326;POINT (117 40)", "--crs=32650")
        self.assertIn("taken for one", result["warnings"])

    def test_a_coarse_shift_is_told_unless_both_inputs_share_it(self):
        grid, gps = "SRID=27700;POINT (91492.146 11318.804)", "SRID=4326;POINT (-6.29978 49.92226)"
        for crs in "auto", "27700", "32629":
            result = self.measure(gps, grid, "--crs", crs)
            # With the Ordnance Survey's grid installed, the two are one point.
            self.assertTrue(result["distance"] < 1 or "to within 2 m" in result["warnings"])
        self.assertEqual(self.measure(gps, gps, "--crs=27700")["warnings"], "")
        on_its_datum = "SRID=4277;POINT (-6.3 49.9)"
        self.assertEqual(self.measure(grid, on_its_datum, "--crs=auto")["warnings"], "")

    def test_what_is_geographic(self):
        def warnings(code):
            return self.measure("POINT (1 2)", "POINT (1 3)", "--input-crs", code)["warnings"]
        for code in "EPSG:9547", "EPSG:10475", "ESRI:37001", "ESRI:104013", "104013":
            self.assertIn("distances are in degrees", warnings(code))
        for code in "EPSG:9549", "ESRI:102022":
            self.assertNotIn("distances are in degrees", warnings(code))
        for code in "ESRI:102022", "EPSG:102022", "102022":
            result = self.measure("SRID=4326;POINT (25 0)", "SRID=102022;POINT (3 4)",
                                  "--crs", code)
            self.assertEqual(result["crs"], "ESRI:102022")
            self.assertAlmostEqual(result["distance"], 5, places=6)

    def test_metres_are_on_the_ellipsoid_of_the_data(self):
        # Clarke's of 1858 is given in feet, and the last is the Moon.
        for code, radius in ("4277", 6377563.396), ("4302", 6378293.645), ("ESRI:104903", 1737400):
            result = self.measure("POINT (0 0)", "POINT (1 0)", "--input-crs", code, "--crs=auto")
            self.assertAlmostEqual(result["distance"], math.radians(radius), delta=0.001)

    def test_the_plane_of_auto_is_one_that_proj_reads(self):
        for code in "4326", "4807":
            result = self.measure("POINT (3 50)", "POINT (4 51)", "--input-crs", code, "--crs=auto")
            command = ["gdaltransform", "-s_srs", result["crs"], "-t_srs", f"EPSG:{code}"]
            back = subprocess.run(command, input="{} {}".format(*result["a_to_b"]["from"]),
                                  text=True, capture_output=True, check=True).stdout.split()
            self.assertLess(math.dist(map(float, back[:2]), (3, 50)), 1e-8)

    def test_scale_and_area_of_use(self):
        pair = ("POINT (8 60)", "POINT (8 60.001)", "--input-crs=4326")
        result = self.measure(*pair, "--crs=3857")
        self.assertAlmostEqual(result["scale_error"], 1, delta=0.01)
        self.assertIn("scale factor reaches 1.99", result["warnings"])
        self.assertIn("outside the area of use", self.measure(*pair, "--crs=32640")["warnings"])
        self.assertEqual(self.measure(*pair, "--crs=32632")["warnings"], "")
        self.assertIn("scale factor", self.measure(*["SRID=3857;POINT (0 8e6)"] * 2)["warnings"])
        result = self.measure("SRID=4326;CIRCULARSTRING (9 0, 9.1 0.1, 9.2 0)",
                              "SRID=4326;POINT (9 0)", "--crs=32632", "--tolerance=1e-5")
        self.assertAlmostEqual(result["tolerance"], 1.113, delta=0.002)

    def test_a_seam_is_not_spanned(self):
        result = self.measure("LINESTRING (179.9 0, -179.9 0)",
                              "MULTILINESTRING ((179.9 0, 180 0), (-180 0, -179.9 0))",
                              "--input-crs=4326", "--crs=3857")
        self.assertLess(result["distance"], 0.01)
        self.assertIn("crosses the seam", result["warnings"])

    def test_metres_without_a_code(self):
        # Lengths of geodesics on WGS 84: the equator, and a meridian at the pole.
        for a, b, metres in (("10 0", "10.01 0", 1113.195), ("179.995 0", "-179.995 0", 1113.195),
                             ("0 89.995", "180 89.995", 1116.940)):
            result = self.measure(f"POINT ({a})", f"POINT ({b})", "--input-crs=4326", "--crs=auto")
            self.assertAlmostEqual(result["distance"], metres, delta=0.002)
            self.assertEqual((result["unit"], result["warnings"]), ("metre", ""))
            self.assertLess(result["scale_error"], 1e-8)
        result = self.measure("SRID=32632;POINT (5e5 0)", "SRID=4326;POINT (9.01 0)", "--crs=auto")
        self.assertAlmostEqual(result["distance"], 1113.195, delta=0.002)
        # A hundredth of a grad, from the meridian of Paris.
        result = self.measure("SRID=4807;POINT (0 50)", "SRID=4807;POINT (0 50.01)", "--crs=auto")
        self.assertAlmostEqual(result["distance"], 1000.2, delta=0.2)
        result = self.measure("POINT (-20 0)", "POINT (20 0)", "--input-crs=4326", "--crs=auto")
        angle = math.radians(20)
        self.assertAlmostEqual(result["scale_error"], angle / math.sin(angle) - 1, delta=0.001)
        self.assertIn("scale factor", result["warnings"])
        self.assert_refused("too wide", "POINT (-40 0)", "POINT (40 0)", "--input-crs=4326",
                            "--crs=auto")
        self.assert_refused("--input-crs", PROBE, PROBE, "--crs=auto")


unittest.main()
