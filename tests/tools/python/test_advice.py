"""Each test provokes a message, does what that advises, and gets the right answer."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import geopandas
import numpy as np
import pandas
import pytest
import shapely
from test_front_ends import drawing, package

import lockstep
import lockstep.dask

ROOT = Path(__file__).resolve().parents[3]
ROAD = "LINESTRING (0 0, 8 0)"


def message(call, advice):
    """The refusal or else the first warning, which must give the advice."""
    try:
        result, said = package(call)
    except TypeError as error:
        result = error
    text = str(result if isinstance(result, Exception) else said[0])
    assert advice in text and "--" not in text
    return text


def written(folder, content, name="a"):
    (folder / name).write_text(content)
    return folder / name


def test_bare_numbers():
    for b, make in ([[0, 3], [8, 3]], "line"), ([[0, 3]], "points"), ([[0, 3, 8, 3]], "segments"):
        message(lambda: lockstep.hausdorff(ROAD, b), f"lockstep.{make}(b)")  # noqa: B023
        assert lockstep.hausdorff(getattr(lockstep, make)(b), ROAD, directed=True).distance == 3


def test_every_form_that_is_offered_for_what_is_no_shape(tmp_path):
    offered = "give a Shapely geometry, WKT, WKB, GeoJSON, a path or a lockstep.Shape"
    message(lambda: lockstep.hausdorff(ROAD, object()), offered)
    line, path = shapely.from_wkt(ROAD), written(tmp_path, ROAD)
    for form in line, line.wkt, line.wkb, line.__geo_interface__, path, lockstep.read(path):
        assert lockstep.hausdorff(ROAD, form).distance == 0


@pytest.mark.parametrize("measure", ["hausdorff", "frechet"])
def test_a_limit(measure):
    message(lambda: getattr(lockstep, measure)(ROAD, ROAD, within=1), f"call {measure}_within")
    assert getattr(lockstep, f"{measure}_within")(ROAD, ROAD, 1)


@pytest.mark.parametrize("given", [list, np.array, geopandas.GeoSeries])
def test_rows_that_are_merged(given):
    a = given(shapely.from_wkt(["LINESTRING (0 0, 1 0)", "LINESTRING (1 0, 8 0)"]))
    b = given(shapely.from_wkt(["LINESTRING (0 0, 7 0)", "LINESTRING (7 0, 8 0)"]))
    for call, options, wanted in (
        (lockstep.hausdorff_within, {}, [False, False]),
        (lockstep.hausdorff_within, {"directed": True}, [True, False]),
        (lockstep.frechet_within, {}, [False, False]),
    ):
        text = message(lambda: call(a, b, 1, **options), "give together=True")  # noqa: B023
        advised = re.search("write (.*), or give", text)[1]
        assert list(eval(advised, {"lockstep": lockstep, "a": a, "b": b, "limit": 1})) == wanted
        assert call(a, b, 1, together=True, **options)
    message(lambda: lockstep.deviation(a, b), 'b, "deviation"), or give together=True')
    assert [*lockstep.pairs(a, b, "deviation")["a_to_b_max"]] == [0, 6]
    assert lockstep.deviation(a, b, together=True).a_to_b.max == 0
    assert lockstep.hausdorff(a, b).distance == 0 and lockstep.hausdorff_within(a, ROAD, 0)


def test_a_true_scale_and_one_system():
    spots = geopandas.GeoSeries(shapely.points([[10, 60], [10, 60.001]]), crs=4326)
    for series in spots, spots.to_crs(3857):
        message(lambda: lockstep.hausdorff(series[:1], series[1:]), 'give crs="auto"')  # noqa: B023
        found = lockstep.hausdorff(series[:1], series[1:], crs="auto")
        assert found.distance == pytest.approx(111.412, abs=1e-3)
    true = spots.to_crs(32632)
    for advice in 'give crs="auto" if they are the two inputs', "project one to the other's":
        message(lambda: lockstep.hausdorff(true, true.to_crs(32633)), advice)
    assert lockstep.hausdorff(true, true.to_crs(32633), crs="auto").distance < 1e-6
    assert lockstep.hausdorff(true, spots.to_crs(true.crs)).distance < 1e-6


def test_metres_need_a_system():
    a, b = shapely.points([[0, 0], [1, 0]])
    message(lambda: lockstep.hausdorff_distance(a, b, crs="auto"), 'as in input_crs="EPSG:4326"')
    message(lambda: lockstep.hausdorff_distance(a, b, input_crs="EPSG:4326"), 'add crs="auto"')
    found = lockstep.hausdorff_distance(a, b, crs="auto", input_crs="EPSG:4326")
    assert found == pytest.approx(111_319.49)
    series = geopandas.GeoSeries([a, b], crs=4326)
    message(lambda: lockstep.hausdorff(series[:1], series[1:], crs=3857), "GeoPandas' to_crs")
    assert lockstep.hausdorff(*series.to_crs(3857)).distance == pytest.approx(found)


def test_a_system_that_a_file_only_implies(tmp_path):
    a, b = (
        written(tmp_path, f'{{"type": "Point", "coordinates": [{x}, 0]}}', f"{x}.json")
        for x in (0, 9)
    )
    message(lambda: lockstep.pairs(a, b, crs="auto", input_crs=3857), "input_crs to lockstep.read")
    a, b = (lockstep.read(path, input_crs=3857) for path in (a, b))
    assert lockstep.pairs(a, b, crs="auto")[0] == pytest.approx(9)


def test_africa_by_name_and_in_metres():
    paths = [ROOT / f"tools/samples/africa-{scale}.geojson" for scale in ("110m", "50m")]
    message(lambda: lockstep.hausdorff(*paths, crs="auto"), "with pairs or nearest")
    old, new = (geopandas.read_file(path).set_index("name") for path in paths)
    message(lambda: lockstep.pairs(old, new.loc[old.index]), 'give crs="auto"')
    metres = lockstep.pairs(old, new.loc[old.index], crs="auto")
    assert (metres.idxmax(), round(metres.max(), -5)) == ("South Africa", 18e5)


def test_names_in_another_order(tmp_path):
    rows = "west,POINT (0 0)\n", "east,POINT (5 0)\n"
    texts = ("name,WKT\n" + "".join(rows[::way]) for way in (1, -1))
    shapes = [lockstep.read(written(tmp_path, text, "a.csv")) for text in texts]
    message(lambda: lockstep.pairs(*shapes), "two series that have the names for their index")
    series = [pandas.Series([*map(one.feature, (0, 1))], one.names) for one in shapes]
    assert (
        lockstep.pairs(*series).tolist() == lockstep.pairs(shapes[0], shapes[0]).tolist() == [0, 0]
    )


def test_long_lines():
    lines = "SRID=4326;LINESTRING (0 0, 60 40, 20 30, 90 50)", "SRID=4326;LINESTRING (0 1, 90 51)"
    message(lambda: lockstep.pairs(*lines, "frechet", crs="auto"), 'measure="hausdorff" has no')
    assert lockstep.pairs(*lines, "hausdorff", crs="auto")[0] > 1e5


def test_the_antimeridian(tmp_path):
    crossing = '{"type": "LineString", "coordinates": [[179.9, 0], [-179.9, 0]]}'
    path = written(tmp_path, crossing, "a.geojson")
    _, (_, warning) = package(lambda: lockstep.read(path))
    assert 'the file or text itself to the function that measures, with crs="auto"' in str(warning)
    for measure in lockstep.hausdorff, lockstep.frechet:
        found = measure(path, "SRID=4326;POINT (180 0)", crs="auto")
        assert found.distance == pytest.approx(11_131.95)


def test_coordinates_that_are_not_degrees(tmp_path):
    path = written(tmp_path, '{"type": "Point", "coordinates": [9, 0]}', "a.geojson")
    other = "POINT (500000 0)"
    for advice in "give b its system and project both", '`read` it with input_crs="none"':
        message(lambda: lockstep.hausdorff(path, other), advice)
    assert lockstep.hausdorff(lockstep.read(path, input_crs="none"), other).distance == 499_991
    located = geopandas.GeoSeries.from_wkt([other], crs=32632)
    assert lockstep.hausdorff(geopandas.read_file(path).to_crs(32632), located).distance < 1e-6


def test_open_outline_and_pixels(tmp_path):
    contour = tmp_path / "contour.npy"
    np.save(contour, [[[0, 0]], [[4, 0]], [[4, 3]]])
    message(lambda: lockstep.read(contour), "give `close`")
    assert lockstep.read(contour, close=True).segments[-1].tolist() == [4, 3, 0, 0]

    picture, drawing = tmp_path / "picture.svg", tmp_path / "drawing.svg"
    picture.write_text("<svg><line stroke='red' x2='96'/></svg>")
    drawing.write_text("<svg width='1in' viewBox='0 0 1 1'><line stroke='red' x2='1'/></svg>")
    message(lambda: lockstep.hausdorff(picture, drawing), "in pixels needs a width")


def test_two_units(tmp_path):
    paths = [written(tmp_path, drawing(size), size) for size in ("25.4mm", "2in")]
    message(lambda: lockstep.hausdorff(*paths), '`read` both with unit="mm"')
    found = lockstep.hausdorff(*(lockstep.read(path, unit="mm") for path in paths))
    assert found.distance == pytest.approx(np.hypot(8, 1) * 25.4 / 9)


@pytest.mark.parametrize(
    "content, advice, options, segments",
    [
        ("1 2 3\n4 5 6\n", 'columns="-,x,y"', {"columns": "-,x,y"}, [[2, 3, 5, 6]]),
        ("1.5 2 3\n4.5 5 6\n", "`columns`", {"columns": "-,x,y"}, [[2, 3, 5, 6]]),
        (
            "_p~iF~ps|U",
            "`format`",
            {"format": "polyline"},
            [[-120.2, 38.5] * 2],
        ),
        (
            "x\ty\n1,500\t2,000\n",
            'decimal_mark="point"',
            {"decimal_mark": "point"},
            [[1500, 2000] * 2],
        ),
    ],
)
def test_an_option_of_reading(tmp_path, content, advice, options, segments):
    path = written(tmp_path, content)
    assert "go to lockstep.read(path, ...)" in message(lambda: lockstep.voronoi(path), advice)
    shape, said = package(lambda: lockstep.read(path, **options))
    assert shape.segments.tolist() == segments and all(one.code == "degrees" for one in said)


def test_a_file_that_geopandas_must_read(tmp_path):
    frame = geopandas.GeoDataFrame(geometry=shapely.points([[3, 4]]), crs=32632)
    for name, write, read in (
        ("a.gpkg", frame.to_file, geopandas.read_file),
        ("a.parquet", frame.to_parquet, geopandas.read_parquet),
        ("a.feather", frame.to_feather, geopandas.read_feather),
    ):
        write(path := tmp_path / name)
        message(lambda: lockstep.voronoi(path), "read and project with GeoPandas")  # noqa: B023
        assert lockstep.hausdorff(read(path), "POINT (0 0)").distance == 5


def test_other_encodings_of_geoarrow():
    series = geopandas.GeoSeries.from_wkt(["POINT (3 4)"])
    for whole in series, series.to_frame("geometry"):
        native = whole.to_arrow(geometry_encoding="geoarrow", interleaved=False)
        message(lambda: lockstep.voronoi(native), "GeoPandas' from_arrow")  # noqa: B023
        assert lockstep.hausdorff(type(whole).from_arrow(native), "POINT (0 0)").distance == 5


def test_the_options_of_a_measure():
    two = "MULTILINESTRING ((0 1, 8 1), (0 2, 8 2))"
    message(lambda: lockstep.frechet(two, ROAD), "Choose one with `line`")
    assert lockstep.frechet(two, ROAD, line=2).distance == 2
    bent = "LINESTRING (0 0, 3 2, 8 0)"
    message(lambda: lockstep.match(bent, ROAD, budget=10), "a larger `budget` or `gap`")
    assert lockstep.match(bent, ROAD, budget=10**6).within_gap
    assert lockstep.match(bent, ROAD, budget=10, gap=9).within_gap
    message(lambda: lockstep.match(ROAD, ROAD, "similarity", directed=True), "needs `min_scale`")
    assert lockstep.match(ROAD, ROAD, "similarity", 0.1, True, min_scale=1).distance <= 0.1


def test_the_keywords_of_a_program():
    message(lambda: lockstep.run("sort"), "size with `n`, or the input with `values`")
    assert lockstep.run("sort", n=4)["correct"]
    assert lockstep.run("sort", values=[2, 1])["result"] == [1, 2]
    message(lambda: lockstep.run("frechet", "0 0, 1 0"), "takes 2 inputs, one after another")
    assert lockstep.run("frechet", "0 0, 1 0", "0 3, 1 3")["result"] == 3
    message(lambda: lockstep.run("sort", n=0), "`n`: ")
    message(lambda: lockstep.verify("prefix-sum", max_n=1), "`max_n` must be at least 1024")
    assert lockstep.verify("prefix-sum", max_n=1024, seconds=0)["sizes"][-1] == 1024


def test_dask_takes_paths(tmp_path):
    frame = geopandas.GeoDataFrame(geometry=shapely.points([[3, 4]]))
    message(lambda: lockstep.dask.pairs(frame, frame), "give the path of Parquet, or a list")
    frame.to_parquet(path := tmp_path / "a")
    assert lockstep.dask.pairs(path, [path]).compute(scheduler="synchronous").distance[0] == 0


def test_the_extra_brings_what_dask_lacks():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["optional-dependencies"]["dask"][0].startswith("dask[array,dataframe")
    script = "import sys; sys.modules['{}'] = None; import lockstep.dask"
    lacking = subprocess.run([sys.executable, "-c", script.format("dask")], capture_output=True)
    assert b"pip install 'PATH[dask]'" in lacking.stderr
    subprocess.check_call([sys.executable, "-c", script.format("geopandas")])  # It is not in it.
