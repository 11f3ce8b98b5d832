"""The command on masks. Usage: masks_test.py LOCKSTEP [TEST]"""

import json
import struct
import subprocess
import unittest
import zlib
from xml.etree import ElementTree

from command_case import LOCKSTEP, CommandTest

DOT = "0 0 0\n0 0 1\n"
DIAMOND = "POLYGON ((2 0.5, 2.5 1, 2 1.5, 1.5 1, 2 0.5))"


def keys(result):
    """With the keys of the objects within."""
    return {key: keys(value) if isinstance(value, dict) else None for key, value in result.items()}


class Text(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("dot", DOT)
        self.write("none", DOT.replace("1", "0"))

    def ask(self, line):
        return subprocess.run([LOCKSTEP, *line.split(), "--mask"], cwd=self.folder, text=True,
                              capture_output=True, timeout=60)

    def answer(self, line):
        done = self.ask(line + " --json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def test_one_input_may_be_another_shape(self):
        self.write("outline.wkt", DIAMOND)
        self.write("outline.csv", "2,0.5\n2.5,1\n2,1.5\n1.5,1\n2,0.5\n")
        for other in ([DIAMOND, "--mask"], ["outline.wkt", "--mask"],
                      ["outline.csv", "--format=mask", "--format=auto", "--spacing=1"]):
            self.assertEqual(self.measure("dot", *other)["distance"], 0)
        piped = self.measure("-", "outline.csv", "--format=mask", input=DOT.encode())
        self.assertEqual(piped["distance"], 0)
        self.assertIn("--mask is ignored", self.measure(DIAMOND, DIAMOND, "--mask")["warnings"])

    def test_spacing(self):
        for spacing, centre, distance in ("10,2", "4 10", 5), ("2,12", "24 2", 6), ("8", "16 8", 4):
            found = self.measure("dot", f"POINT ({centre})", "--mask", "--spacing", spacing)
            self.assertEqual(found["distance"], distance)
        for spacing in "0", "1,-1", "nan", "1,2,3", "1,", "wide":
            self.assert_refused("--spacing", "dot", "dot", "--mask", f"--spacing={spacing}")

    def test_a_mask_is_an_area(self):
        self.write("full", "1 1 1\n" * 3)
        self.write("ring", "1 1 1\n1 0 1\n1 1 1\n")
        self.assertAlmostEqual(self.answer("hausdorff full ring --filled")["distance"], 0.125**0.5)
        self.assertEqual(self.answer("deviation ring full --signed")["a_to_b"]["signed"]["max"], 0)
        self.assertAlmostEqual(self.answer("medial-axis full")["radius"], 1.5)

    def test_an_empty_mask_gets_the_usual_keys(self):
        for options in ("", "--directed", "--machine crew", "--signed --percentile 50",
                        "--per-feature --signed --within 1",
                        "--within 1 --percentile 5 --percentile 5"):
            usual = keys(self.answer(f"deviation dot dot {options}"))
            for inputs in "dot none", "none dot", "none none":
                found = keys(self.answer(f"deviation {inputs} {options}"))
                if "cost" in usual:
                    found["cost"] = usual["cost"]
                self.assertEqual(found, usual | {"empty_mask": None, "warnings": None})

    def test_the_figures_of_empty_masks(self):
        for inputs, which, distance, share in (
                ("dot none", "B", "inf", 0), ("none dot", "A", "inf", 0),
                ("none none", "both", "nan", None)):
            found = self.answer(f"deviation {inputs} --within 1")
            self.assertEqual((found["empty_mask"], found["hd95"], found["surface_dice"]),
                             (which, None, share))
            self.assertIsNone(self.answer(f"hausdorff {inputs}")["distance"])
            done = self.ask(f"hausdorff {inputs}")
            self.assertIn(f"Hausdorff distance: {distance}\n", done.stdout)
            self.assertRegex(done.stderr, "warning: .*none.* empty")
            for test in "hausdorff --within 9", "deviation --within 9 --require-share 0.1":
                self.assertEqual(self.ask(f"{test} {inputs}").returncode, 1)
            for measure in "hausdorff", "deviation":
                (row,) = self.answer(f"pairs {inputs} --measure {measure}")["matches"]
                self.assertIsNone(row["distance" if measure == "hausdorff" else "hd95"])
            (row,) = self.answer(f"deviation {inputs} --per-feature --geojson out")["features"]
            self.assertIsNone(row["p95"])
            self.assertEqual(json.loads(self.read("out"))["features"][0]["properties"], row)
            self.assertEqual(self.ask(f"nearest {inputs} --filled --machine crew").returncode, 0)

    def test_the_files_of_an_empty_mask(self):
        self.answer("deviation none dot --within 1 --svg out.svg --geojson out.json")
        self.assertIn("empty", "".join(ElementTree.fromstring(self.read("out.svg")).itertext()))
        (beyond,) = json.loads(self.read("out.json"))["features"]
        self.assertEqual(beyond["properties"]["shape"], "B")
        self.assertEqual(self.measure("out.json", DIAMOND)["distance"], 0)

    def test_other_questions_refuse_an_empty_mask(self):
        for line in ("frechet dot none", "match none dot", "first-last dot none", "voronoi none",
                     "medial-axis none"):
            done = self.ask(line)
            self.assertEqual(done.returncode, 2)
            self.assertIn("none: the mask is empty", done.stderr)


class Gis(CommandTest):
    def image(self, name, *options, mark="P5", pixel=b"\7"):
        self.write("in.pnm", f"{mark} 3 2 255\n".encode() + bytes(5 * len(pixel)) + pixel)
        subprocess.run(["gdal_translate", "in.pnm", name, *options], cwd=self.folder, check=True,
                       capture_output=True)
        return name

    def assert_dot(self, name, label):
        found = self.measure(name, DIAMOND, "--mask", f"--label={label}")
        self.assertEqual((found["distance"], found["warnings"]), (0, ""), name)

    def test_images_keep_their_labels(self):
        for name in "in.png", "in.tif", "in.bmp", "in.gif":
            self.assert_dot(self.image(name), 7)
        self.assert_dot(self.image("deep.png", *"-ot UInt16 -scale 0 7 0 700".split()), 700)
        self.assert_dot(self.image("grey.png", mark="P6", pixel=b"\7\7\7"), 7)
        self.assert_dot(self.image("colour.png", mark="P6", pixel=b"\1\2\3"), 0x010203)
        on_white = "-b 1 -b 1 -scale_1 0 7 9 9".split()
        self.assert_dot(self.image("transparent.png", *on_white), 9)

    def test_palettes(self):
        def png(colours, pixels):
            parts = (b"IHDR" + struct.pack(">IIBBBBB", 3, 2, 8, 3, 0, 0, 0), b"PLTE" + colours,
                     b"IDAT" + zlib.compress(b"\0" + pixels[:3] + b"\0" + pixels[3:]), b"IEND")
            return self.write("in.png", b"\x89PNG\r\n\x1a\n" + b"".join(
                struct.pack(">I", len(part) - 4) + part + struct.pack(">I", zlib.crc32(part))
                for part in parts))

        self.assert_dot(png(b"\0\0\0\x80\0\0", b"\0\0\0\0\0\1"), 1)
        self.assert_dot(png(b"\xff\xff\xff\0\0\0", b"\1\1\1\1\1\0"), 255)

    def test_what_is_no_flat_image_is_refused(self):
        self.assert_refused("several pages or channels", self.image("2.tif", "-b", "1", "-b", "1"),
                            DIAMOND, "--mask")
        self.image("pages.tif")
        self.image("pages.tif", "-co", "APPEND_SUBDATASET=YES")
        self.assert_refused("several pages or channels", "pages.tif", DIAMOND, "--mask")
        for length in 12, 45:
            self.write("cut.png", self.read(self.image("in.png"))[:length])
            self.assert_refused("cut.png: the image is damaged", "cut.png", DIAMOND, "--mask")


unittest.main()
