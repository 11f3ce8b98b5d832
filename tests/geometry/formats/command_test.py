"""Runs the command on files as other programs write them. Usage: command_test.py LOCKSTEP [TEST]"""
import gzip
import http.server
import os
import resource
import sqlite3
import subprocess
import threading
import unittest
import zipfile
import zlib

from command_case import LINES, LOCKSTEP, PROBE, WKT, CommandTest, spelled


class Text(CommandTest):
    def test_one_shape_gives_one_distance(self):
        self.assertGreater(self.measure(PROBE, WKT)["distance"], 0.5)
        lines = LINES.values()
        segments = [a + b for line in lines for a, b in zip(line, line[1:])]
        files = {
            "a.wkt": WKT,
            "a.ewkt": WKT.lower().replace("line", "SRID=4326;line"),
            "a.tsv": "".join("\t".join(map(str, segment)) + "\n" for segment in segments),
            "a.txt": "".join(">\n" + spelled(line, " ", "\n") + "\n" for line in lines),
            "a.csv": "Survey\r\n\r\nid;x;y\r\n" + "".join(
                f"{name};{x};{y}\r\n".replace(".", ",") for name in LINES for x, y in LINES[name]),
            "a.svg": "<svg>%s</svg>" % "".join(f"<path d='M{spelled(line)}'/>" for line in lines),
        }
        for name, text in files.items():
            self.assert_same_shape(self.write(name, text))
            self.assert_same_shape("-", input=gzip.compress(text.encode("utf-16")))
        self.assert_same_shape(self.write("b.gz", b"".join(
            gzip.compress(line.encode()) for line in WKT.splitlines(keepends=True))))

    def test_arguments(self):
        self.write("a.json", "1 2\n")
        self.write("b.wkt", "POINT (4 6)")
        self.assert_refused("a.json:1:1: expected a GeoJSON object", "a.json", "b.wkt")
        for arguments in (["a.json", "b.wkt", "--format", "csv", "--format", "auto"],
                          ["--format", "csv", "a.json", "POINT (4 6)"],
                          ["-", "b.wkt", "--format", "csv"]):
            self.assertEqual(self.measure(*arguments, input=b"1 2")["distance"], 5)
        self.assert_refused("only one of the inputs", "-", "-")
        self.assert_refused("standard input: the shape is empty", "-", PROBE)
        self.assert_refused("B:1:1: expected a WKT geometry type", PROBE, "PIONT (1 2)")
        self.assert_refused("map (2).wkt: cannot open", "map (2).wkt", PROBE)
        self.assert_refused("is a folder", ".", PROBE)
        self.assert_refused("has a layer 'roads'", "b.wkt", PROBE, "--layer", "roads")
        self.assert_refused("damaged", self.write("c.gz", gzip.compress(WKT.encode())[:-9]), PROBE)

    def test_the_result_names_features_and_the_tolerance(self):
        self.write("a.svg", "<svg><circle id='dot' r='1'/><circle id='ring' r='5'/></svg>")
        result = self.measure("a.svg", "POINT (0 0)", "--tolerance", "0.1")
        self.assertEqual((result["tolerance"], result["a_to_b"]["from_feature"]), (0.1, "ring"))
        self.assertIn(b"tolerance of 0.1",
                      self.run_command("a.svg", "POINT (0 0)", "--tolerance", "0.1").stdout)

    def test_input_crs_and_implied_systems(self):
        self.write("a.json", '{"type":"Point","coordinates":[1,2]}')
        self.write("b.csv", "lon,lat\n4,6\n")
        result = self.measure("a.json", "b.csv", "--input-crs=27700")
        self.assertEqual(result["crs"], "EPSG:27700")
        self.assertIn("b.csv implies longitude and latitude, but", result["warnings"])
        for other in ("POINT (4 6)", "SRID=27700;POINT (4 6)"):
            self.assert_refused("only implied", "a.json", other, "--input-crs=27700")
            result = self.measure("a.json", other, "--input-crs=27700", "--input-crs=27700")
            self.assertEqual((result["distance"], result["warnings"]), (5, ""))
        result = self.measure("a.json", "SRID=4326;POINT (4 6)", "--input-crs=27700")
        self.assertIn("--input-crs is ignored for a.json", result["warnings"])

    def test_what_cannot_be_degrees_is_not_compared_in_degrees(self):
        self.write("a.json", '{"type":"Point","coordinates":[1,2]}')
        self.assert_refused("B declares no reference system and", "a.json", "POINT (1 102)")
        self.assert_refused("cannot be degrees", "POINT (361 2)", "a.json")
        self.assertEqual(self.measure("a.json", "POINT (360 2)")["distance"], 359)
        result = self.measure("a.json", "POINT (1 102)", "--input-crs=none")
        self.assertEqual((result["distance"], result["warnings"]), (100, ""))
        self.assertNotIn("crs", result)

    def test_options_for_tables_and_units(self):
        self.write("a.csv", "7,7\n0,0\n4,0\n")
        result = self.measure("a.csv", "MULTIPOINT (0 0, 4 0)", "--skip-rows=1", "--rows=points")
        self.assertEqual(result["distance"], 0)
        self.assert_refused("--rows: 'x'", "a.csv", PROBE, "--rows", "x")
        self.assert_refused("--skip-rows: '-1'", "a.csv", PROBE, "--skip-rows=-1")
        for name, size, length in (("in.svg", "1in", 1), ("mm.svg", "1mm", 25.4)):
            self.write(name, f"<svg width='{size}' viewBox='0 0 1 1'>"
                       f"<line stroke='red' x2='{length}'/></svg>")
        self.assertIn("in inches, but mm.svg in millimetres",
                      self.measure("in.svg", "mm.svg")["warnings"])
        result = self.measure("in.svg", "mm.svg", "--unit", "mm")
        self.assertAlmostEqual(result["distance"], 0)
        self.assertEqual((result["unit"], result["warnings"]), ("mm", ""))

    def test_plain_coordinates_that_we_write_are_not_degrees(self):
        wide = "LINESTRING (10 20, 340 20, 340 80)"
        subprocess.run([LOCKSTEP, "match", wide, wide, "--geojson", "a.json"], cwd=self.folder,
                       check=True, capture_output=True)
        result = self.measure("a.json", wide)
        self.assertEqual((result["distance"], result["warnings"]), (0, ""))

    def test_gdal_is_not_loaded(self):
        self.write("a.json", '{"type":"Point","coordinates":[1,2]}')
        result = self.measure("a.json", "SRID=4326;POINT (1 2)", env={"LD_DEBUG": "files"})
        self.assertIn("libsimdjson", result["warnings"])
        self.assertNotIn("gdal", result["warnings"])


class Limits(CommandTest):
    def assert_refused_in_little_memory(self, cause, name):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))

        self.assert_refused(cause, name, PROBE, preexec_fn=cap)

    def test_gzip_bomb(self):
        packer = zlib.compressobj(wbits=31)
        start, more = (packer.compress(b" " * (8 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
                       for _ in range(2))
        self.write("a.gz", start + more * 999)
        self.assert_refused_in_little_memory("expands beyond", "a.gz")

    def test_use_bomb(self):
        groups = (f"<g id='n{i + 1}'>" + f"<use href='#n{i}'/>" * 10 + "</g>" for i in range(30))
        self.write("a.svg", "<svg><line id='n0'/>" + "".join(groups) + "</svg>")
        self.assert_refused_in_little_memory("expands beyond", "a.svg")

    def test_sizes(self):
        os.truncate(self.folder / self.write("a.wkt", WKT), 17 << 30)
        self.assert_refused_in_little_memory("larger than the limit", "a.wkt")
        os.truncate(self.folder / "a.wkt", 1 << 30)
        self.assert_refused_in_little_memory("a.wkt: there is not enough memory", "a.wkt")
        self.assert_refused_in_little_memory("a device", "/dev/zero")


class Gis(CommandTest):
    def test_one_shape_gives_one_distance(self):
        for name in ("a.shp", "a.gpkg", "a.kml", "a.kmz", "a.dxf", "a.fgb", "a.gml", "a.mif",
                     "a.gmt", "a.geojson", "a.geojsonl", "a.gdb"):
            self.assert_same_shape(self.ogr2ogr(name, "-nlt", "LINESTRING"))
        self.assert_same_shape(self.ogr2ogr("a.gpx", "-nlt", "MULTILINESTRING"))
        with zipfile.ZipFile(self.folder / "a.zip", "w") as archive:
            for extension in ("shp", "shx", "dbf", "prj"):
                archive.writestr(f"maps/a.{extension}", self.read(f"a.{extension}"))
        self.assert_same_shape("a.zip")
        for name in ("a.dxf", "a.kml", "a.gpx", "a.geojson", "a.gpkg"):
            self.assert_same_shape(self.zipped("b.zip", {f"in/{name}": self.read(name)}))
        for name in ("a.dxf", "a.kml", "a.kmz"):
            self.assert_same_shape(name, "--format", "auto", "--format", "gdal")
        self.assert_same_shape("-", input=gzip.compress(self.read("a.gpkg")))
        self.assert_same_shape(self.write("b.kml", self.read("a.kml").decode().encode("utf-16")))

        self.ogr2ogr("a.sqlite", "-nln", "lines")
        database = sqlite3.connect(self.folder / "a.sqlite")
        self.addCleanup(database.close)
        blobs = [row[0] for row in database.execute("SELECT geometry FROM lines")]
        self.assert_same_shape(self.write("a.wkb", b"".join(blobs)))
        self.assert_same_shape(self.write("a.hex", "\n".join(blob.hex() for blob in blobs)))

    def test_workbooks_keep_every_digit(self):
        self.write("b.csv", "x,y\n0.123456789012345,2\n3,4.5\n")
        for name in ("a.xlsx", "a.ods"):
            self.ogr2ogr(name, "-oo", "AUTODETECT_TYPE=YES", source="b.csv", crs=None)
            self.assertEqual(self.measure(name, "b.csv")["distance"], 0)

    def test_layers(self):
        self.ogr2ogr("a.gpkg", "-nln", "both")
        self.ogr2ogr("a.gpkg", "-update", "-nln", "one", "-where", "name='west'")
        self.assert_refused("--layer: both, one", "a.gpkg", PROBE)
        self.assert_refused("no layer 'two'", "a.gpkg", PROBE, "--layer", "two")
        result = self.measure("a.gpkg", self.ogr2ogr("b.shp"), "--layer", "both")
        self.assertEqual(result["distance"], 0)
        result = self.measure("a.gpkg", "a.gpkg", "--layer", "both", "--layer", "one")
        self.assertEqual(result["a_to_b"]["from_feature"], "east")
        self.assertEqual(result["b_to_a"]["distance"], 0)

    def test_text_and_layers_of_a_drawing(self):
        self.write("b.csv", 'Layer,OGR_STYLE,WKT\nwalls,,"LINESTRING (0 0,1 0)"\n'
                   'walls,"LABEL(t:""door"")",POINT (9 9)\npipes,,"LINESTRING (0 2,1 2)"\n')
        self.ogr2ogr("a.dxf", source="b.csv", crs=None)
        result = self.measure("a.dxf", "LINESTRING (0 0, 1 0)")
        self.assertEqual(result["distance"], 2)
        self.assertEqual(result["warnings"], "warning: a.dxf: text is skipped\n")
        result = self.measure("a.dxf", "LINESTRING (0 0, 1 0)", "--layer", "walls")
        self.assertEqual(result["distance"], 0)

    def test_a_table_without_geometry_is_no_layer(self):
        self.ogr2ogr("a.gpkg", "-nln", "lines")
        self.ogr2ogr("a.gpkg", "-update", "-nln", "notes", "-nlt", "NONE", crs=None)
        self.assert_same_shape("a.gpkg")

    def test_heights_and_damage(self):
        self.write("b.csv", "id,WKT\n1,POINT Z (1 2 3)\n")
        self.ogr2ogr("b.gpkg", source="b.csv")
        self.assertIn("Z values", self.measure("b.gpkg", PROBE)["warnings"])
        self.assert_refused("empty", self.ogr2ogr("c.gpkg", "-where", "name='none'"), PROBE)
        for name in ("a.shp", "a.gpkg", "a.kml", "a.fgb"):
            content = self.read(self.ogr2ogr(name))
            self.assert_refused(name, self.write(name, content[:-20 - len(content) // 10]), PROBE)

    def test_archives_that_are_not_read_are_named(self):
        self.assert_refused("GTFS", self.zipped("a.zip", {"stops.txt": "a"}), PROBE)
        self.assert_refused("NumPy archive", self.zipped("a.npz", {"x.npy": "a"}), PROBE)
        self.assert_refused("GeoParquet", self.write("a.parquet", b"PAR1\0\0\0\0PAR1"), PROBE)

    def test_a_file_cut_between_features(self):
        whole = self.read(self.ogr2ogr("a.fgb", "-lco", "SPATIAL_INDEX=NO"))
        first = self.read(self.ogr2ogr("b.fgb", "-lco", "SPATIAL_INDEX=NO", "-limit", "1"))
        self.assert_refused("after 1 of its 2", self.write("a.fgb", whole[:len(first)]), PROBE)

    def test_mapinfo_has_curves_and_text(self):
        for mif, wkt in (
                ("Ellipse 0 0 200 200", "CIRCULARSTRING (0 100, 200 100, 0 100)"),
                ("Arc 0 0 200 200\n0 90", "CIRCULARSTRING (200 100, 180 160, 100 200)"),
                ("Roundrect 0 0 200 100 100", "COMPOUNDCURVE ((50 0, 150 0), CIRCULARSTRING (150 0,"
                 "200 50, 150 100), (150 100, 50 100), CIRCULARSTRING (50 100, 0 50, 50 0))")):
            self.write("a.mid", "1\n2\n")
            self.write("a.mif", 'Version 300\nCharset "Neutral"\nColumns 1\n id Integer\nData\n\n'
                       f'{mif}\nText\n "Title"\n 0 900 50 910\n')
            result = self.measure("a.mif", wkt, "--tolerance", "1e-5")
            self.assertLess(result["distance"], 2e-5, mif)
            self.assertIn("text is skipped", result["warnings"])

    def test_a_large_osm_file_with_an_editors_ids(self):
        n = 120000
        nodes = (f"<node id='{-i}' lat='{i / n}' lon='0'><tag k='name' v='a'/></node>"
                 for i in range(1, n + 1))
        self.write("a.osm", f"<osm version='0.6'>{''.join(nodes)}<way id='-1'><nd ref='-{n // 2}'/>"
                   f"<nd ref='-{n}'/><tag k='highway' v='path'/></way></osm>")
        self.assert_refused("--layer: points, lines", "a.osm", PROBE)
        result = self.measure("a.osm", "LINESTRING (0 0.5, 0 1)", "--layer", "lines")
        self.assertEqual(result["distance"], 0)

    def test_nothing_is_written_beside_the_input(self):
        self.ogr2ogr("a.gml", "-dsco", "XSISCHEMA=OFF")
        before = sorted(self.folder.iterdir())
        self.measure("a.gml", PROBE)
        self.assertEqual(sorted(self.folder.iterdir()), before)

    def test_only_local_files_are_read(self):
        requests = []

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                requests.append(self.path)
                self.send_error(404)

            do_HEAD = do_GET

            def log_message(self, *_):
                pass

        server = http.server.HTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        url = f"http://127.0.0.1:{server.server_port}/a"
        direct = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}

        self.write("a.vrt", "<OGRVRTDataSource><OGRVRTLayer name='a'>"
                   f"<SrcDataSource>/vsicurl/{url}.gpkg</SrcDataSource>"
                   "</OGRVRTLayer></OGRVRTDataSource>")
        self.write("wfs.xml", f"<OGRWFSDataSource><URL>{url}</URL></OGRWFSDataSource>")
        self.write("a.gml", '<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs" '
                   'xmlns:gml="http://www.opengis.net/gml" xmlns:n="n" '
                   'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="n '
                   f'{url}?SERVICE=WFS&amp;VERSION=1.0.0&amp;REQUEST=DescribeFeatureType'
                   '&amp;TYPENAME=n:a">'
                   "<gml:featureMember><n:a><n:g><gml:Point><gml:coordinates>1,2</gml:coordinates>"
                   "</gml:Point></n:g></n:a></gml:featureMember></wfs:FeatureCollection>")
        for name in ("a.vrt", "wfs.xml", "a.gml"):
            subprocess.run(["ogrinfo", "-ro", "-al", name], cwd=self.folder, capture_output=True,
                           env=direct)
            self.assertTrue(requests, f"{name} is no test, since GDAL itself stays local")
            requests.clear()
        (self.folder / "a.gfs").unlink(missing_ok=True)

        for name in (url + ".gpkg", f"/vsicurl/{url}.gpkg", "WFS:" + url, "a.vrt", "wfs.xml"):
            self.assert_refused("only local files", name, PROBE, env=direct)
        self.assertEqual(self.measure("a.gml", "POINT (1 2)", env=direct)["distance"], 0)
        self.write("a.svg", f"<!DOCTYPE svg SYSTEM '{url}.dtd'>"
                   f"<svg><use href='{url}#b'/><line/></svg>")
        self.assertEqual(self.measure("a.svg", "POINT (0 0)", env=direct)["distance"], 0)
        self.assertEqual(requests, [])


unittest.main()
