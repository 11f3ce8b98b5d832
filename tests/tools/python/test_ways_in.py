"""What an input declares beside x and y counts, whichever way it comes in."""

import json
import subprocess
import sys
from functools import partial

import geopandas
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyproj
import pytest
import shapely
from numpy.testing import assert_array_equal
from test_front_ends import command, package

import lockstep
import lockstep.dask

ROAD = geopandas.GeoSeries.from_wkt(["LINESTRING (9 50, 9.01 50)"], crs=4326)
UTM, OLD_GRID, MERCATOR = (ROAD.to_crs(code) for code in (25832, 31467, 3857))
HIGH = UTM.force_3d(6)


class Wkb(pa.ExtensionType):
    """As a library for GeoArrow would register it."""

    def __init__(self, described):
        self.described = described
        super().__init__(pa.binary(), "geoarrow.wkb")

    def __arrow_ext_serialize__(self):
        return self.described

    @classmethod
    def __arrow_ext_deserialize__(cls, storage, described):
        return cls(described)


def with_srid(series):
    return shapely.set_srid(np.array(series), series.crs.to_epsg())


def ewkb(series, **options):
    return shapely.to_wkb(with_srid(series), include_srid=True, **options).tolist()


def ewkt(series):
    return [f"SRID={series.crs.to_epsg()};{line.wkt}" for line in series]


def geojson(series):
    crs = {"type": "name", "properties": {"name": series.crs.to_string()}}
    return series.iloc[0].__geo_interface__ | {"crs": crs}


def extension_array(series):
    kind = Wkb(json.dumps({"crs": series.crs.to_string()}).encode())
    return pa.ExtensionArray.from_storage(kind, pa.array(series.to_wkb()))


def arrow_table(series):
    return pa.table(series.to_frame("outline").assign(id=1).to_arrow())


def geoparquet_table(series):
    sink = pa.BufferOutputStream()
    series.to_frame("outline").assign(id=1).to_parquet(sink)
    table = pq.read_table(pa.BufferReader(sink.getvalue()))
    return table.cast(pa.schema([f.remove_metadata() for f in table.schema], table.schema.metadata))


def merged(series):
    return pd.DataFrame({"id": [1]}).merge(series.to_frame("geometry").assign(id=1))


IN_MEMORY = {
    "series": lambda series: series,
    "frame": lambda series: series.to_frame("geometry"),
    "geometry array": lambda series: series.array,
    "merged series": lambda series: merged(series).geometry,
    "merged frame": lambda series: merged(series)[["geometry"]],
    "list of series": lambda series: [series],
    "geometry": lambda series: with_srid(series)[0],
    "array": with_srid,
    "masked array": lambda series: np.ma.array(with_srid(series)),
    "mixed list": lambda series: [with_srid(series)[0], *ewkt(series)],
    "ewkb": lambda series: ewkb(series)[0],
    "list of ewkb": ewkb,
    "series of hex ewkb": lambda series: pd.Series(ewkb(series, hex=True)),
    "ewkt": lambda series: ewkt(series)[0],
    "list of ewkt": lambda series: ewkt(series) * 3,
    "geojson": geojson,
    "geoarrow array": lambda series: series.to_arrow(),
    "geoarrow frame": lambda series: series.to_frame("geometry").to_arrow(),
    "arrow table": arrow_table,
    "record batch": lambda series: arrow_table(series).to_batches()[0],
    "geoparquet table": geoparquet_table,
    "extension array": extension_array,
    "chunked array": lambda series: pa.chunked_array([extension_array(series)]),
    "arrow series": lambda series: pd.Series(
        pd.arrays.ArrowExtensionArray(extension_array(series))
    ),
}
IN_PARQUET = {
    "geoparquet": lambda series, path: series.to_frame("geometry").assign(id=1).to_parquet(path),
    "geoarrow": lambda series, path: pq.write_table(arrow_table(series), path),
    "ewkb": lambda series, path: pq.write_table(
        pa.table({"geometry": ewkb(series), "id": [1]}), path
    ),
    "parquet's type": lambda series, path: pq.write_table(
        pa.table({"outline": extension_array(series), "id": [1]}), path, store_schema=False
    ),
}
CALLS = [
    *(getattr(lockstep, name) for name in "hausdorff frechet deviation match".split()),
    *(lockstep.hausdorff_distance, lockstep.frechet_distance, lockstep.distance_matrix),
    *(lockstep.pairs, partial(lockstep.pairs, repeats="merge"), lockstep.nearest),
    *(partial(call, limit=1) for call in (lockstep.hausdorff_within, lockstep.frechet_within)),
]
JOBS = [
    lockstep.dask.pairs,
    partial(lockstep.dask.pairs, on="id"),
    lockstep.dask.nearest,
    lockstep.dask.distance_matrix,
]


def outcome(call, *inputs):
    """The codes of the warnings, and then that of a refusal."""
    result, said = package(lambda: call(*inputs))
    return [one.code for one in [*said, result] if isinstance(one, Exception)]


def assert_cares(call, given):
    assert outcome(call, given(UTM), given(UTM)) == []
    assert outcome(call, given(UTM), given(OLD_GRID)) == ["different_systems"]
    assert outcome(call, given(ROAD), given(ROAD)) == ["degrees"] * 2
    assert outcome(call, given(MERCATOR), given(MERCATOR)) == ["distortion"] * 2
    assert outcome(call, given(UTM), given(HIGH)) == ["heights"]


@pytest.mark.parametrize("way", IN_MEMORY)
def test_every_way_in(way):
    given = IN_MEMORY[way]
    assert_cares(lockstep.hausdorff_distance, given)
    assert outcome(lockstep.hausdorff, OLD_GRID, given(UTM)) == ["different_systems"]
    assert lockstep.hausdorff(given(UTM), UTM.translate(0, 8)).distance == pytest.approx(8)


@pytest.mark.parametrize("call", CALLS)
def test_every_call(call):
    assert_cares(call, IN_MEMORY["series of hex ewkb"])


@pytest.mark.parametrize("way", IN_PARQUET)
@pytest.mark.parametrize("job", JOBS)
def test_every_job_on_every_kind_of_parquet(tmp_path, job, way):
    def given(series):
        IN_PARQUET[way](series, path := tmp_path / f"{len(list(tmp_path.iterdir()))}.parquet")
        return path

    assert_cares(lambda a, b: job(a, b).compute(scheduler="synchronous"), given)


@pytest.mark.parametrize("job", JOBS)
def test_what_only_a_later_partition_shows(tmp_path, job, monkeypatch):
    monkeypatch.setattr(lockstep._parquet, "SAMPLED_ROWS", 1)

    def compute(later):
        table = pa.table({"geometry": ewkb(UTM) + ewkb(later), "id": [1, 2]})
        pq.write_table(table, path := tmp_path / "a.parquet", row_group_size=1)
        return job(path, path).compute(scheduler="synchronous")

    assert outcome(compute, OLD_GRID) == ["different_systems"]
    assert set(outcome(compute, HIGH)) == {"heights"}


def test_long_arrays_in_chunks():
    usual = np.repeat(with_srid(UTM), 40_000)

    def with_odd(series, others=usual):
        return np.insert(others[1:], 39_000, with_srid(series))

    assert outcome(lockstep.pairs, usual, with_odd(HIGH)) == ["heights"]
    with pytest.raises(ValueError, match=r"b\[0\] and b\[39000\] are in different"):
        lockstep.pairs(usual, with_odd(OLD_GRID))
    plain = shapely.set_srid(usual, 0)
    series = [geopandas.GeoSeries(plain, crs=code) for code in (25832, 32632, 4326)]
    assert outcome(lockstep.pairs, *series[:2]) == ["different_systems"]
    assert outcome(lockstep.pairs, series[2], plain) == ["degrees", "not_degrees"]
    equator = shapely.set_srid(np.repeat(shapely.points([[0, 0]]), 60_000), 3857)
    assert outcome(lockstep.pairs, equator, with_odd(MERCATOR, equator)) == ["distortion"]


@pytest.mark.parametrize("way", ["series", "geometry", "ewkb", "ewkt", "geojson"])
def test_two_systems_within_one_input(way):
    both = [IN_MEMORY[way](series) for series in (UTM, UTM, OLD_GRID)]
    with pytest.raises(ValueError, match=r"a\[0\] and a\[2\] are in different reference systems"):
        lockstep.voronoi(both)


def test_series_of_two_lengths_in_a_list_are_a_shape_each():
    longer = pd.concat([UTM, UTM.translate(0, 8)])
    assert lockstep.hausdorff_distance([UTM, longer], UTM[0]) == pytest.approx([0, 8])
    assert outcome(lockstep.nearest, [OLD_GRID, longer], UTM) == ["different_systems"]


def test_a_series_overrules_the_srid_of_its_geometries_with_a_warning():
    assert outcome(lockstep.pairs, geopandas.GeoSeries(with_srid(UTM), crs=25832), UTM) == []
    relabelled = geopandas.GeoSeries(with_srid(UTM), crs=32632)
    assert outcome(lockstep.pairs, relabelled, UTM.to_crs(32632)) == ["srid_ignored"]


@pytest.mark.parametrize("plane, solid", [(28992, 7415), (25832, "EPSG:25832+7837"), (4258, 4937)])
def test_only_the_horizontal_part_of_a_system_counts(tmp_path, plane, solid):
    flat = ROAD.to_crs(plane)
    high = flat.set_crs(solid, allow_override=True)
    codes = ["degrees"] * 2 if flat.crs.is_geographic else []
    assert outcome(lockstep.pairs, flat, high) == outcome(lockstep.pairs, ewkt(flat), high) == codes
    for name, series in ("a", flat), ("b", high):
        IN_PARQUET["geoparquet"](series, tmp_path / name)
    assert outcome(lockstep.dask.pairs, tmp_path / "a", tmp_path / "b") == codes


def test_heights_of_zero_and_measures_get_no_warning():
    flat = ["LINESTRING Z (0 0 0, 1 0 0)", "LINESTRING M (0 0 5, 1 0 6)"]
    assert lockstep.hausdorff_distance(shapely.from_wkt(flat), "POINT (0 0)").tolist() == [1, 1]
    one_high = shapely.from_wkt(
        [flat[0]] * 20 + ["GEOMETRYCOLLECTION (POINT (0 0), POINT Z (0 0 1))"]
    )
    assert outcome(lockstep.voronoi, one_high) == ["heights"]


@pytest.mark.parametrize("code", [3857, 3395, 4087, 32620, 2263, 3413, 27572])
def test_the_scale_is_that_of_proj(code):
    series = ROAD.to_crs(code)
    factors = pyproj.Proj(code).get_factors(9, 50)
    if code == 27572:  # Its angles are grads from Paris, and its scale here is within 1%.
        assert outcome(lockstep.voronoi, series) == []
        return
    _, (warning,) = package(lambda: lockstep.voronoi(series))
    assert warning.facts["scale"] == pytest.approx(factors.tissot_semimajor, rel=3e-3)


def test_web_mercator_is_known_without_gdal_and_pyproj(tmp_path):
    (file := tmp_path / "north.wkt").write_text(ewkt(MERCATOR)[0])
    (told,) = command("voronoi", file)["warnings"]
    _, (warning,) = package(lambda: lockstep.voronoi(file))
    script = f"""
import sys, warnings
sys.modules.update(pyproj=None, shapely=None, pyarrow=None)
import lockstep
warnings.showwarning = lambda said, *_: print(said.facts["scale"])
lockstep.voronoi("SRID=3857;POINT (0 500000)")
lockstep.voronoi([{str(file)!r}])"""
    alone = float(subprocess.check_output([sys.executable, "-c", script]))
    # A degree of latitude at 50° has 111,229 m on the ground, and 173,182 m on that map.
    scales = [told["facts"]["scale"], warning.facts["scale"], alone]
    assert scales == pytest.approx([173_182 / 111_229] * 3, rel=1e-5)


@pytest.mark.parametrize(
    "spelt", [np.asarray, shapely.to_wkb, lambda a: shapely.to_wkt(a).astype(str)]
)
def test_what_is_masked_is_missing(spelt):
    some = np.ma.array(spelt(shapely.points([[3, 4], [0, 0]])), mask=[0, 1])
    origin = ["POINT (0 0)"]
    for given in some, list(some), [some]:
        assert_array_equal(lockstep.hausdorff_distance(given, origin).ravel(), [5, np.nan])
        assert lockstep.hausdorff(origin, given, directed=True).distance == 5
    assert_array_equal(lockstep.distance_matrix(origin, some), [[5, np.nan]])
    assert lockstep.nearest(origin, some, k=2)[0].tolist() == [[0, -1]]
    assert np.isnan(lockstep.frechet_distance(some[1], origin[0]))


def test_masked_numbers_are_refused():
    xy = np.ma.masked_equal([[0.0, 0], [999, 999]], 999)
    for call in (
        lambda: lockstep.line(xy),
        lambda: lockstep.points(list(xy)),
        lambda: lockstep.points([tuple(row) for row in xy]),
        lambda: lockstep.segments([list(xy)]),
        lambda: lockstep.voronoi(lockstep.Shape(xy.reshape(1, 4), [0, 1])),
        lambda: lockstep.run("prefix-sum", xy[:, 0]),
    ):
        with pytest.raises(TypeError, match="none of them masked"):
            call()
    with pytest.raises(ValueError, match="^a:1:"):
        lockstep.voronoi({"type": "LineString", "coordinates": xy})
