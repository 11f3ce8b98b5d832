"""Follows the advice in the readers' messages. Usage: advice_test.py LOCKSTEP [TEST]"""

import bz2
import lzma
import re
import shlex
import struct
import subprocess
import unittest
from typing import NamedTuple

from command_case import CommandTest

LINE = "LINESTRING (0 1, 2 3, 4 1)"
PARTS = "MULTILINESTRING ((0 1, 2 3), (4 9, 6 7))"
JOINED = "LINESTRING (0 1, 2 3, 4 9, 6 7)"
RING = "POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))"
TRACK = "LINESTRING (9 47, 9.5 47, 9.5 47.5)"


class Advice(NamedTuple):
    """A file whose message has `said`, and the shape that it is once the advice is followed."""

    content: str | bytes
    said: str
    shape: str
    options: str = ""  # By default, the first one that `said` spells out.
    edit: tuple[str, str] | None = None
    before: str = ""  # Options without which there is no message.


def npy(shape: tuple[int, ...], values: list[int], kind: str = "<i2") -> bytes:
    header = f"{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}}}\n".encode()
    numbers = struct.pack(f"<{len(values)}h", *values)
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header + numbers


def svg(body: str, root: str = "") -> str:
    return f"<svg {root}><g stroke='red'>{body}</g></svg>"


def dxf(entities: str, before: str = "") -> str:
    return f"{before}0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF".replace(" ", "\n")


def gpx(middle: str, last: str = "") -> str:
    return (
        f"<gpx><trk><trkseg><trkpt lon='9' lat='47'/>{middle}"
        f"<trkpt lon='9.5' lat='47.5'>{last}</trkpt></trkseg></trk></gpx>"
    )


TURN = "<trkpt lon='9.5' lat='47'/>"
ROWS = "0,1\n2,3\n4,1\n"
OUTLINE = "[[0,0],[4,0],[4,3],[0,3]]"
DOT = "POLYGON ((1 0.5, 1.5 1, 1 1.5, 0.5 1, 1 0.5))"  # The contour of the pixel [1, 1].
PIXELS = [0] * 6 + [1] + [0] * 18

OPTIONS = [
    Advice("t,x,y\n1,0,1\n3,4,1\n2,2,3\n", "give --rows time", LINE),
    Advice(
        "seen,x,y\n1,0,1\n3,4,1\n2,2,3\n",
        "call it time in the header or in --columns",
        LINE,
        "--columns=time,x,y --rows=time",
        before="--rows time",
    ),
    Advice("id,t,x,y\n7,1,0,1\n8,2,2,3\n9,3,4,1\n", "to join them, give --rows time", LINE),
    Advice(
        "time,x,y\n1/2/2024 9:00,0,1\n1/2/2024 9:02,4,1\n1/2/2024 9:01,2,3\n",
        "write dates as 2024-12-31 and give --rows time",
        LINE,
        edit=("1/2/2024", "2024-02-01"),
    ),
    Advice(
        "id,x,y\n7,0,1\n8,2,3\n9,4,1\n",
        "--columns with - in place of the id",
        LINE,
        "--columns=-,x,y",
    ),
    Advice(
        "zone_id,x,y\na,0,1\na,2,3\n", "for points, give --rows points", "MULTIPOINT (0 1, 2 3)"
    ),
    Advice(
        "id,x,y\na,0,1\nb,4,9\na,2,3\nb,6,7\n",
        "give --rows runs",
        "MULTIPOINT (0 1, 2 3, 4 9, 6 7)",
    ),
    Advice(
        "name,x,y\na,0,1\na,2,3\nb,4,1\n",
        "changes; if that is wrong, give --columns",
        LINE,
        "--columns=-,x,y",
    ),
    Advice(
        "k,x,y\na,0,1\na,2,3\nb,4,9\nb,6,7\n",
        "name it id in the header or with --columns",
        PARTS,
        "--columns=id,x,y",
    ),
    Advice(
        "x,y,seq\n0,1,2\n2,3,1\n4,1,3\n",
        "of the file; if that is wrong, give --columns",
        LINE,
        "--columns=x,y,-",
    ),
    Advice(
        "k,x,y,seq\na,0,1,2\na,2,3,3\nb,4,9,3\nb,6,7,2\n",
        "if lines need an id, give --columns",
        PARTS,
        "--columns=id,x,y",
    ),
    Advice(
        "a,b\n1,0\n3,2\n1,4\n",
        "read as x,y; if that is wrong, give --columns",
        LINE,
        "--columns=y,x",
    ),
    Advice("x,q\n" + ROWS, "to name the columns yourself, give --columns", LINE, "--columns=x,y"),
    Advice("1,0,1,7,7,7\n2,2,3,7,7,7\n3,4,1,7,7,7\n", "as in --columns -,x,y", LINE),
    Advice("[[1,0,1,7,7],[2,2,3,7,7],[3,4,1,7,7]]", "as in --columns -,x,y", LINE),
    Advice(
        "[[5,0,1],[6,2,3],[7,4,1]]",
        "x,y,z; if that is wrong, give --columns",
        LINE,
        "--columns=-,x,y",
    ),
    Advice("[[47.5,9.5],[47,9.5],[47,9]]", "for latitude first, give --columns lat,lon", TRACK),
    Advice("[[[0,1]],[[2,3]],[[4,1]]]", "give --rows runs", LINE),
    Advice("[[[0,0]],[[4,0]],[[4,3]],[[0,3]]]", "--close for a contour", RING, "--close"),
    Advice("0,1\n2,3\n4,1\n", "give --skip-rows 1", "LINESTRING (2 3, 4 1)"),
    Advice("0,1\n90,1\n91,1\n", "give --skip-rows 0", "LINESTRING (0 1, 91 1)"),
    Advice(
        "2 2\n0 0\n1 0\n0 0\n1 1\n", "give --skip-rows 0", "LINESTRING (2 2, 0 0, 1 0, 0 0, 1 1)"
    ),
    Advice("Dike\n2 2\n40 3\n41 1\n", "give --skip-rows 1", "LINESTRING (2 2, 40 3, 41 1)"),
    Advice("x;y\n1.300;2\n", "give --decimal-mark comma", "POINT (1300 2)"),
    Advice("x\ty\n1,300\t2\n", "give --decimal-mark point", "POINT (1300 2)"),
    Advice('x,y\n"1,300",2\n', "give --decimal-mark point or comma", "POINT (1300 2)"),
    Advice("x,y\n0,1\n2,3\n\n4,9\n6,7\n", "give --gaps split", PARTS),
    Advice("x,y,n\n0,1,1\n2,3,2\n,,3\n4,9,4\n6,7,5\n", "give --gaps split", PARTS),
    Advice("x,y\n0,1\n2,3\nNA,NA\n4,9\n6,7\n", "give --gaps join", JOINED),
    Advice("1 2\n3 4\n999 999\n", "give --gaps keep", "LINESTRING (1 2, 3 4, 999 999)"),
    Advice("500 9\n501 9\n0 0\n502 9\n", "or --gaps join", "LINESTRING (500 9, 502 9)"),
    Advice(gpx("<trkpt lon='0' lat='0'/>"), "give --gaps keep", "LINESTRING (9 47, 0 0, 9.5 47.5)"),
    Advice(gpx("<trkpt lon='' lat=''/>"), "give --gaps split", "MULTIPOINT (9 47, 9.5 47.5)"),
    Advice(
        gpx(
            "<trkpt lon='9' lat='48'><time>2024-03-01T10:00Z</time></trkpt>",
            "<time>2024-03-01T09:00Z</time>",
        ),
        "give --rows time",
        "LINESTRING (9 47, 9.5 47.5, 9 48)",
    ),
    Advice(OUTLINE, "give --close", RING),
    Advice(OUTLINE, "give --rows points", "MULTIPOINT (0 0, 4 0, 4 3, 0 3)"),
    Advice(npy((4, 1, 2), [0, 0, 4, 0, 4, 3, 0, 3]), "give --close", RING),
    Advice(
        npy((5, 5, 2), [0, 0, 1, 0, 1, 1, 0, 1, 0, 0] * 5),
        "or give --columns x,y",
        "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))",
    ),
    Advice('{"a":[[0,1],[2,3],[4,1]],"b":[[9,9]]}', "with --layer: a, b", LINE, "--layer=a"),
    Advice(
        '[{"image_id":1,"bbox":[0,0,4,3]},{"image_id":2,"bbox":[0,0,1,1]}]',
        "with --layer: 1, 2",
        RING,
        "--layer=1",
    ),
    Advice(
        gpx(TURN).replace("<trk>", "<wpt lon='1' lat='1'/><trk>"),
        "unless --layer names one",
        TRACK,
        "--layer=tracks",
    ),
    Advice(
        dxf(
            "0 POINT 10 9 20 9 0 POINT 8 off 10 1 20 2",
            "0 SECTION 2 TABLES 0 LAYER 2 off 70 1 0 ENDSEC ",
        ),
        "skipped unless --layer names one",
        "POINT (1 2)",
        "--layer=off",
    ),
    Advice(
        '{"type":"LineString","coordinates":[[10,20],[340,20]]}',
        "--input-crs none",
        "LINESTRING (10 20, 340 20)",
    ),
    Advice("_p~iF~ps|U", "name it with --format", "POINT (-120.2 38.5)", "--format=polyline"),
    Advice(
        "_izlhA~rlgdF", "give --format polyline6", "POINT (-120.2 38.5)", before="--format=polyline"
    ),
    Advice(ROWS, "give wkt, wkb, geojson, csv", LINE, "--format=csv", before="--format=txt"),
    Advice(
        "CIRCULARSTRING (0 1, 2 3, 4 1)",
        "give a larger --tolerance",
        LINE,
        "--tolerance=9",
        before="--tolerance=1e-300",
    ),
    Advice(
        svg(
            "<line x2='1' y2='1'/>",
            "width='1mm' height='2mm' viewBox='0 0 1 1' preserveAspectRatio='none'",
        ),
        "give --unit mm",
        "LINESTRING (0 0, 1 2)",
    ),
    Advice("0,0,0,0,0,0\n0,1,0,0,0,0\n", "a mask or an image, give --mask", DOT),
    Advice("[[0,0,0,0,0],[0,1,0,0,0]]", "a mask or an image, give --mask", DOT),
    Advice(npy((5, 5), PIXELS), "a mask or an image, give --mask", DOT),
    Advice(npy((5, 5, 1), PIXELS), "give --mask to trace it", DOT, "--mask"),
    Advice(npy((1, 1, 5, 5), PIXELS), "for a mask, give --mask", DOT),
    Advice(npy((2, 2), [0, 256], "|b1"), "is a mask; give --mask", DOT),
    Advice("0,0\n0,1\n", "add --mask", DOT, "--mask --spacing=1", before="--spacing=1"),
    Advice("0,.2\n0,.9\n", "give --threshold 0.5", DOT, "--mask --threshold=0.5", None, "--mask"),
    Advice("2,0\n0,1\n", "as in --label 1", DOT, "--mask --label=1", before="--mask"),
    Advice("-1,0\n0,1\n", "give --threshold 0", DOT, "--mask --threshold=0", before="--mask"),
    Advice("a,b\n0,0\n0,1\n", "with --skip-rows 1", DOT, "--mask --skip-rows=1", before="--mask"),
    Advice(
        "0,1,2,3\n0,0,0,0\n0,1,0,0\n",
        "give --skip-rows 1",
        DOT,
        "--mask --skip-rows=1",
        before="--mask",
    ),
]

EDITS = [
    Advice(
        "id,x,y\na,0,1\na,2,3\nb,7,7\nb,8,8\na,4,1\n",
        "sort them by id",
        f"GEOMETRYCOLLECTION ({LINE}, LINESTRING (7 7, 8 8))",
        edit=(r"(b,7,7\nb,8,8\n)(.*\n)", r"\2\1"),
    ),
    Advice(
        "id,x,y,n\na,0,1,1\na,2,3,2\nb,7,7,1\nb,8,8,2\na,4,1,3\n",
        "or add a column seq",
        f"GEOMETRYCOLLECTION ({LINE}, LINESTRING (7 7, 8 8))",
        edit=(",n", ",seq"),
    ),
    Advice(
        "k,x,y\na,0,1\na,2,3\nb,4,9\nb,6,7\n", "name it id in the header", PARTS, edit=("k", "id")
    ),
    Advice(
        "lat,ns,lon,ew\n4730.0,N,9,E\n",
        "convert it first",
        "POINT (9 47.5)",
        edit=("4730.0", "47.5"),
    ),
    Advice("nan,0\n0,1\n", "replace such pixels", DOT, "--mask", ("nan", "0"), "--mask"),
    Advice(
        '{"shapes":[{"shape_type":"mask","points":%s}]}' % OUTLINE,
        "draw it as a polygon",
        RING,
        edit=("mask", "polygon"),
    ),
    Advice(
        '[{"image_id":1,"segmentation":{"counts":"04"}}]',
        "save their contours as polygons",
        RING,
        edit=('{"counts":"04"}', "[[0,0,4,0,4,3,0,3]]"),
    ),
    Advice("<svg><path d='M0 0H4V3H0'/></svg>", "end it with z", RING, edit=("H0", "H0z")),
    Advice(
        svg("<line y1='1' x2='2' y2='3'/><text>I</text>"),
        "convert it to paths",
        PARTS,
        edit=("<text>I</text>", "<path d='M4 9L6 7'/>"),
    ),
    Advice(
        f"<?xml version='1.0' encoding='x-own'?><!--\xe9-->{gpx(TURN)}".encode("latin-1"),
        "save the file as UTF-8",
        TRACK,
        edit=("x-own", "UTF-8"),
    ),
    Advice(
        "<gpx><rte><rtept lon='9' lat='47'><gpxx:rpt lon='9.5' lat='47'/></rtept></rte></gpx>",
        "save it as a track",
        TRACK,
        edit=(".+", gpx(TURN)),
    ),
    Advice(
        dxf("0 POINT 10 4 20 0 0 ARC 10 0 20 0 40 4 50 0 51 0"),
        "runs from 0 to 360",
        "CIRCULARSTRING (4 0, -4 0, 4 0)",
        edit=("51\n0", "51\n360"),
    ),
]

FIXES = [("0900.000", "4700.000"), ("0930.000", "4700.000"), ("0930.000", "4730.000")]
LOGS = {
    "gtrnctr": "<TrainingCenterDatabase><Activities><Activity><Lap><Track>%s</Track></Lap>"
    "</Activity></Activities></TrainingCenterDatabase>"
    % "".join(
        f"<Trackpoint><Position><LatitudeDegrees>{y}</LatitudeDegrees><LongitudeDegrees>"
        f"{x}</LongitudeDegrees></Position></Trackpoint>"
        for x, y in ((9, 47), (9.5, 47), (9.5, 47.5))
    ),
    "nmea": "".join(
        f"$GPRMC,09000{i},A,{y},N,0{x},E,0.0,0.0,010324,,\n" for i, (x, y) in enumerate(FIXES)
    ),
    "igc": "AXXX001\r\nHFDTE010324\r\n"
    + "".join(
        f"B09000{i}{y}N0{x}EA0000000000\r\n".replace(".", "") for i, (x, y) in enumerate(FIXES)
    ),
}
PDF = (
    "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
    "2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
    "3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]/Contents 4 0 R>>endobj\n"
    "4 0 obj<</Length 19>>stream\n0 8 m 2 6 l 4 8 l S\nendstream endobj\n"
    "trailer<</Root 1 0 R>>\n"
)


class AdviceTest(CommandTest):
    def said(self, *arguments: str) -> str:
        return self.run_command(*arguments).stderr.decode()

    def assert_is(self, shape: str, name: str, *options: str) -> str:
        result = self.measure(name, shape, *options)
        self.assertLess(result["distance"], 1e-3)
        return result["warnings"]


class Text(AdviceTest):
    def test_options_and_edits(self) -> None:
        for case in OPTIONS + EDITS:
            with self.subTest(case):
                self.write("in", case.content)
                before = self.run_command("in", case.shape, "--within=1e-3", *case.before.split())
                self.assertIn(case.said, before.stderr.decode())
                self.assertNotEqual(before.returncode, 0, "the advice is not needed")
                spelled = re.search(r"(--[a-z-]+)(?: (\S+))?", case.said)
                given = case.options or (
                    "=".join(filter(None, spelled.groups())) if spelled else ""
                )
                if case.edit:
                    self.write("in", re.sub(*case.edit, self.read("in").decode("latin-1")))
                self.assert_is(case.shape, "in", *given.split())

    def test_units(self) -> None:
        self.write("mm", svg("<line x2='25.4'/>", "width='1mm' viewBox='0 0 1 1'"))
        self.write("px", svg("<line x2='96'/>", "viewBox='0 0 96 96'"))
        self.assertIn("the SVG in pixels needs a width", self.said("mm", "px"))
        self.write("px", svg("<line x2='96'/>", "width='96' viewBox='0 0 96 96'"))
        self.assertIn(
            "px in pixels; their numbers are compared as they are, unless --unit mm",
            self.said("mm", "px"),
        )
        self.assertIn("96 to the inch", self.assert_is("px", "mm", "--unit=mm"))

    def test_packed_files(self) -> None:
        for packer in (bz2, lzma):
            self.write("in", packer.compress(ROWS.encode()))
            self.assertIn("unpack it first", self.said("in", LINE))
            self.assert_is(LINE, self.write("in", packer.decompress(self.read("in"))))

    def test_types_of_arrays(self) -> None:
        self.write("in", npy((1, 2), [0] * 8, "<c8"))
        self.assertIn("save it as array.astype(float)", self.said("in", LINE))
        self.write("in", npy((1, 2), [], "<f8") + struct.pack("<2d", 1, 2))
        self.assert_is("POINT (1 2)", "in")
        self.write("two", 2 * self.read("in"))
        self.assertIn("save one array to a file", self.said("two", LINE))

    def test_masks_with_more_dimensions(self) -> None:
        self.write("in", npy((5, 5, 2), [value for pixel in PIXELS for value in (pixel, 0)]))
        self.assertIn("save one slice or channel and give --mask", self.said("in", DOT))
        self.assertIn("take one slice or channel", self.said("in", DOT, "--mask"))
        self.assert_is(DOT, self.write("in", npy((5, 5), PIXELS)), "--mask")

    def test_one_mask_of_two_inputs(self) -> None:
        self.write("mask", "0,0\n0,1\n")
        self.write("table", "x,y\n1,0.5\n1.5,1\n1,1.5\n0.5,1\n1,0.5\n")
        said = self.said("mask", "table", "--mask")
        self.assertIn("--format mask for that and --format auto for this", said)
        self.assert_is("table", "mask", "--format=mask", "--format=auto")

    def test_masks_of_two_sizes(self) -> None:
        self.write("coarse", "1,1\n1,1\n")
        self.write("fine", "1,1,1,1\n" * 4)
        self.assertIn("give each its own --spacing", self.said("coarse", "fine", "--mask"))
        found = self.measure("coarse", "fine", "--mask", "--spacing=2", "--spacing=1")
        self.assertEqual(found["warnings"], "")
        self.assertLess(found["distance"], 2)  # A coarse pixel.


class Converters(AdviceTest):
    def convert(self, name: str) -> str:
        command = shlex.split(self.said(name, LINE).split("convert it with: ")[1])
        subprocess.run(
            [name if word == "FILE" else word for word in command],
            cwd=self.folder,
            check=True,
            capture_output=True,
        )
        return command[-1]

    def test_logs(self) -> None:
        for name, content in LOGS.items():
            with self.subTest(name):
                self.assert_is(TRACK, self.convert(self.write(name, content)))
        subprocess.run(
            "gpsbabel -i nmea -f nmea -o garmin_fit -F fit".split(), cwd=self.folder, check=True
        )
        self.assert_is(TRACK, self.convert("fit"), "--layer=tracks")

    def test_pdf(self) -> None:
        self.assert_is(LINE, self.convert(self.write("in", PDF)))


class Frames(AdviceTest):
    def test_parquet_and_feather(self) -> None:
        import geopandas

        frame = geopandas.GeoDataFrame(geometry=geopandas.GeoSeries.from_wkt([TRACK]), crs=4326)
        for write in (frame.to_parquet, frame.to_feather):
            write(self.folder / "in")
            _, is_refused, call = self.said("in", TRACK).partition("convert it in Python with: ")
            if is_refused:  # Some builds of GDAL read them.
                call = call.replace("'out.gpkg'", "OUT")
                eval(
                    call,
                    {
                        "geopandas": geopandas,
                        "FILE": self.folder / "in",
                        "OUT": self.folder / "out.gpkg",
                    },
                )
            self.assert_is(TRACK, "out.gpkg" if is_refused else "in")


class Gis(AdviceTest):
    def test_archives(self) -> None:
        shapes = "shape_id,shape_pt_lon,shape_pt_lat\na,0,1\na,2,3\na,4,1\n"
        point = '{"type":"Point","coordinates":[1,2]}'
        for files, said, name, shape in (
            (
                {
                    "shapes.txt": shapes,
                    "stops.txt": "",
                    "routes.txt": "",
                    "trips.txt": "",
                    "agency.txt": "",
                },
                "unzip it and name shapes.txt",
                "shapes.txt",
                LINE,
            ),
            ({"a.dat": ROWS, "b.dat": ""}, "unzip it and name one of", "a.dat", LINE),
            (
                {"a.geojson": point, "b.geojson": point},
                "unpack it and name one",
                "a.geojson",
                "POINT (1 2)",
            ),
        ):
            with self.subTest(said):
                self.assertIn(said, self.said(self.zipped("in.zip", files), shape))
                self.assert_is(shape, self.write(name, files[name]))

    def test_an_image(self) -> None:
        self.write("in.pgm", b"P5 2 2 255\n\0\0\0\1")
        subprocess.run(["gdal_translate", "-q", "in.pgm", "in.png"], cwd=self.folder, check=True)
        self.assertIn("if it is a mask, give --mask", self.said("in.png", DOT))
        self.assert_is(DOT, "in.png", "--mask")

    def test_text_that_looks_like_another_format(self) -> None:
        self.write("in.gml", ROWS)
        self.assertIn("name its format with --format", self.said("in.gml", LINE))
        self.assert_is(LINE, "in.gml", "--format=csv")

    def test_deleted_nodes(self) -> None:
        kept = "<node id='1' lon='9' lat='47'><tag k='name' v='a'/></node>"
        deleted = "<node id='2' action='delete' lon='8' lat='47'><tag k='name' v='b'/></node>"
        self.write("in.osm", f"<osm version='0.6'>{kept}{deleted}</osm>")
        self.assertIn("purge it and save again", self.said("in.osm", LINE, "--layer=points"))
        self.write("in.osm", f"<osm version='0.6'>{kept}</osm>")
        self.assert_is("POINT (9 47)", "in.osm", "--layer=points")


unittest.main()
