import enum
import json
import math
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import geopandas
import numpy as np
import pytest
import shapely

import lockstep

ROAD = "LINESTRING (0 0, 8 0)"
DETOUR = "LINESTRING (0 0, 3 2, 8 0)"
SAMPLES = Path(__file__).resolve().parents[3] / "tools/samples"
COASTS = [SAMPLES / "britain-110m.wkt", SAMPLES / "britain-50m.wkt"]


class Foreign:
    __geo_interface__ = {"type": "LineString", "coordinates": np.array([[0, 0], [3, 2], [8, 0]])}


@pytest.mark.parametrize(
    "detour",
    [
        DETOUR,
        shapely.from_wkt(DETOUR),
        shapely.from_wkt(DETOUR).wkb,
        shapely.from_wkt(DETOUR).wkb_hex,
        Foreign(),
        Foreign.__geo_interface__,
        lockstep.line([[0, 0], [3, 2], [8, 0]]),
        lockstep.segments([[0, 0, 3, 2], [3, 2, 8, 0]]),
        ["LINESTRING (0 0, 3 2)", "LINESTRING (3 2, 8 0)"],
        lockstep.line(np.array([[0, 3, 8], [0, 2, 0]], dtype=np.float32).T),
    ],
)
def test_every_form_of_a_shape_is_the_same_shape(detour):
    assert lockstep.hausdorff(ROAD, detour).distance == 2
    assert lockstep.frechet(detour, ROAD).from_ == (3, 2)


def test_a_stretch_comes_with_its_coupling_and_its_picture():
    back = "LINESTRING (6 1, 2 1)"
    found = lockstep.frechet(back, ROAD, partial=True, either_direction=True, coupling=True)
    assert (found.distance, found.start, found.end, found.reversed) == (1, 0.75, 0.25, True)
    assert found.coupling.tolist() == [[0, 0.75], [1, 0.25]]
    assert "Fréchet distance: 1," in found.svg()
    assert lockstep.frechet(DETOUR, ROAD).coupling is None


def test_points_are_not_a_line_and_bare_numbers_are_refused():
    towns = np.array([[0.0, 3], [8, 3]])
    assert lockstep.hausdorff(ROAD, lockstep.points(towns)).distance == 5
    assert lockstep.hausdorff(ROAD, lockstep.line(towns)).distance == 3
    for bare in towns, towns.tolist():
        with pytest.raises(TypeError, match=r"lockstep.line\(b\) or lockstep.points\(b\)"):
            lockstep.hausdorff(ROAD, bare)


def same(value, wanted):
    if isinstance(wanted, dict):
        return all(
            same(value[float(key)] if isinstance(value, dict) else getattr(value, key), item)
            for key, item in wanted.items()
            if key not in ("compute_ms", "notes")
        )
    return value == (tuple(wanted) if isinstance(wanted, list) else wanted)


@pytest.mark.parametrize(
    "measure, words, options",
    [
        ("hausdorff", [], {}),
        ("frechet", [], {}),
        ("match", ["--gap", "0.01"], {"gap": 0.01}),
        ("deviation", ["--within", "0.1"], {"within": 0.1}),
        ("deviation", ["--within=9", "--require-share=1"], {"within": 9, "require_share": 1}),
    ],
)
def test_results_have_the_commands_keys_and_pickle_and_draw(measure, words, options):
    printed = subprocess.check_output(
        [sys.executable, "-m", "lockstep", measure, *COASTS, *words, "--json"]
    )
    result = getattr(lockstep, measure)(lockstep.read(COASTS[0]), COASTS[1], **options)
    assert same(result, json.loads(printed))
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert ElementTree.fromstring(copy._repr_svg_()).tag.endswith("svg")


def test_a_required_share_gives_a_verdict():
    lines = "LINESTRING (0 0, 4 0)", "LINESTRING (0 0, 10 0)"
    for share, verdict in (None, None), (0, True), (0.5, True), (0.6, False):
        assert lockstep.deviation(*lines, within=1, require_share=share).share_reached is verdict
    with pytest.raises(ValueError, match="from 0 to 1"):
        lockstep.deviation(*lines, within=1, require_share=float("nan"))


def test_a_simulated_run_has_costs():
    assert lockstep.hausdorff(ROAD, DETOUR).cost is None
    cost = lockstep.frechet(ROAD, DETOUR, engine="parallel", machine="crew").cost
    assert cost["processors"] == 2 and 0 < cost["time"] < cost["work"]
    assert lockstep.deviation(ROAD, DETOUR, machine="crew", processors=5).cost["processors"] == 5


def test_a_fit_leaves_out_a_stray_and_tells_of_a_mirror_image():
    hook = "LINESTRING (0 5, 0 0, 2 0)"
    scan = "MULTIPOINT (0 5, 0 4, 0 3, 0 2, 0 1, 0 0, -1 0, -1.5 0, -2 0, 900 900)"
    with pytest.warns(lockstep.LockstepWarning, match="mirror image"):
        plain = lockstep.match(scan, hook, directed=True, fit="rms", trim=10)
    assert plain.if_mirrored < 1e-9 < plain.rms and not plain.mirrored
    found = lockstep.match(scan, hook, directed=True, fit="rms", trim=10, mirror=True)
    assert found.transform == pytest.approx((-1, 0, 0, 1, 0, 0), abs=1e-9) and found.mirrored
    assert found.lower_bound is None and not found.has_lower_bound
    assert found.trimmed_distance < 1e-9 and found.distance > 1000
    assert "without 1 far outside B" in found.svg()


def test_limits_and_the_moved_shape():
    assert lockstep.hausdorff_within(ROAD, DETOUR, 2) and not lockstep.frechet_within(
        ROAD, DETOUR, 1.9
    )
    turned = shapely.affinity.rotate(shapely.from_wkt(DETOUR), 100)
    found = lockstep.match(turned, DETOUR)
    assert lockstep.hausdorff(found.moved, DETOUR).distance == found.distance < 1e-5
    assert lockstep.hausdorff_within(
        shapely.affinity.affine_transform(turned, found.transform), DETOUR, 1e-5
    )


@pytest.mark.parametrize(
    "call, kind, cause",
    [
        (lambda: lockstep.line([[0, 0], [1, math.nan]]), ValueError, "row 1 of xy"),
        (lambda: lockstep.line([[0, 0, 0]]), ValueError, r"\(n, 2\), not \(1, 3\)"),
        (lambda: lockstep.hausdorff(ROAD, "LINESTRING (0 0, 1 x)"), ValueError, "b:1:20"),
        (lambda: lockstep.hausdorff(ROAD, "POINT EMPTY"), ValueError, "b is empty"),
        (
            lambda: lockstep.hausdorff(ROAD, [ROAD, object()]),
            TypeError,
            r"b\[1\] is of the type object",
        ),
        (lambda: lockstep.hausdorff(ROAD, ROAD, threads=0), ValueError, "threads"),
        (lambda: lockstep.hausdorff(ROAD, ROAD, machine="vax"), ValueError, "'crew'"),
        (lambda: lockstep.frechet(ROAD, "MULTIPOINT (0 0, 1 1)"), ValueError, "b has 2 lines"),
        (lambda: lockstep.deviation(ROAD, ROAD, 101), ValueError, "from 0 to 100"),
        (lambda: lockstep.deviation(ROAD, ROAD, within="1"), TypeError, "within must be a number"),
        (lambda: lockstep.frechet("missing.gpx", ROAD), ValueError, "missing.gpx.*No such file"),
        (lambda: lockstep.run("no-such-program"), ValueError, "no-such-program"),
    ],
)
def test_bad_input_says_where_and_why(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()


def test_warnings_are_pythons_and_point_at_the_caller(tmp_path):
    (tmp_path / "high.wkt").write_text("LINESTRING Z (0 0 1, 8 0 1)")
    with pytest.warns(lockstep.LockstepWarning, match="Z values") as caught:
        lockstep.hausdorff(tmp_path / "high.wkt", ROAD)
    assert caught[0].filename == __file__
    with pytest.warns(lockstep.LockstepWarning, match="reversed"):
        assert lockstep.frechet(DETOUR, "LINESTRING (8 0, 0 0)").distance_reversed == 2
    with pytest.warns(lockstep.LockstepWarning, match="budget"):
        assert not lockstep.match(ROAD, DETOUR, budget=10).within_gap


def test_run_and_verify_give_plain_data():
    assert lockstep.run("prefix-sum", [3, 1, 4, 1])["result"] == [3, 4, 8, 9]
    assert lockstep.run("frechet", [[0, 0], [8, 0]], [[0, 0], [3, 2], [8, 0]])["result"] == 2
    assert lockstep.run("sort", n=64)["cost"]["time"] < lockstep.run("sort", n=1024)["cost"]["time"]
    judged = lockstep.verify("prefix-sum", max_n=1024, seconds=0)
    assert judged["sizes"][-1] == 1024 and judged["verdict"] in ("holds", "undecided")
    assert "cole-sort" in [program["name"] for program in lockstep.programs()]


def test_a_changed_result_draws_as_it_now_is():
    found = lockstep.hausdorff(ROAD, DETOUR)
    assert replace(found, b_to_a=None).svg() == lockstep.hausdorff(ROAD, DETOUR, True).svg()
    assert getattr(replace(lockstep.frechet(ROAD, DETOUR), from_=(9, 9)), "from") == (9, 9)
    moved = lockstep.match(ROAD, DETOUR, gap=0.1, directed=None)
    assert moved.directed is False
    assert replace(moved, transform=(1, 0, 0, 1, -99, 99)).svg() != moved.svg()


def test_shapes_and_options_of_a_users_own_making():
    class Engine(str, enum.Enum):  # noqa: UP042
        paper = "voronoi"

    shape = lockstep.Shape(np.array([[0.0, 0, 3, 2], [3, 2, 8, 9]]), [0, 1, 2], [10, "y\udcff"], 7)
    assert lockstep.hausdorff(shape, ROAD, engine=Engine.paper).a_to_b.from_feature == "y\udcff"
    assert lockstep.frechet(shape, ROAD).distance == 9


@pytest.mark.parametrize(
    "wkt",
    [
        "POINT (1 2)",
        "MULTIPOINT (1 2, 3 4)",
        "LINESTRING (0 0, 0 0, 3 2, 0 0)",
        "MULTILINESTRING ((0 0, 1 0), (7 7, 8 3, 9 9))",
        "GEOMETRYCOLLECTION (POINT (9 9), LINESTRING (0 1, 1 1))",
    ],
)
def test_a_shape_is_a_geometry_for_other_libraries(tmp_path, wkt):
    (tmp_path / "a.wkt").write_text(wkt)
    assert shapely.geometry.shape(lockstep.read(tmp_path / "a.wkt")) == shapely.from_wkt(wkt)


def test_the_geometry_of_a_shape_is_plain_json_that_keeps_features_apart():
    apart = lockstep.segments([[0, 0, 1, 0], [1, 0, 2, 0]]).__geo_interface__
    assert json.loads(json.dumps(apart))["coordinates"] == [[[0, 0], [1, 0]], [[1, 0], [2, 0]]]
    assert shapely.geometry.shape(lockstep.points([])).is_empty


def test_voronoi_is_the_commands(tmp_path):
    files = {kind: tmp_path / f"diagram.{kind}" for kind in ("svg", "geojson")}
    flags = [f"--{kind}={file}" for kind, file in files.items()]
    printed = subprocess.check_output(
        [sys.executable, "-m", "lockstep", "voronoi", COASTS[0], "--seed=3", "--json", *flags]
    )
    diagram = pickle.loads(pickle.dumps(lockstep.voronoi(COASTS[0], seed=3)))
    assert same(diagram, json.loads(printed))
    assert diagram._repr_svg_() == files["svg"].read_text(encoding="utf-8")
    assert diagram.__geo_interface__ == json.loads(files["geojson"].read_text())


def test_voronoi_finds_the_centre_of_a_circle():
    diagram = lockstep.voronoi(lockstep.points([[0, 0], [6, 0], [0, 8]]), machine="crew")
    assert (diagram.sites, diagram.vertices, diagram.edges, diagram.cost["processors"]) == (
        3,
        1,
        3,
        3,
    )
    features = geopandas.GeoDataFrame.from_features(diagram)
    (vertex,) = features.geometry[features["kind"] == "vertex"]
    assert vertex.coords[0] == pytest.approx((3, 4), abs=1e-13)
