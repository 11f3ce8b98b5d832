"""`crs="auto"` against PROJ's geodesics, and `within`."""

import subprocess
import sys

import geodesics
import geopandas
import numpy as np
import pytest
import shapely
from geodesics import GEOD, walk
from test_front_ends import package

import lockstep
import lockstep.dask

PLACES = [(180, -17), (-179.999, 65), (30, 90), (-100, -89.99), (0, 0), (11, 48)]
AUTO = {"crs": "auto"}


def series(lines, crs=4326):
    made = [shapely.Point(xy[0]) if len(xy) == 1 else shapely.LineString(xy) for xy in lines]
    return geopandas.GeoSeries(made, crs=crs)


def codes(call):
    result, said = package(call)
    return getattr(result, "code", None) or [warning.code for warning in said]


def pairs_of(step, apart):
    """Lines at each place, and their partners: copies that wobble, or others so far away."""
    random = np.random.default_rng(int(step))
    a = [walk(random, place, step, random.integers(1, 5)) for place in PLACES]
    if apart is None:
        return a, [np.array([walk(random, xy, step / 50, 2)[1] for xy in line]) for line in a]
    starts = [GEOD.fwd(*place, random.uniform(0, 360), apart)[:2] for place in PLACES]
    return a, [walk(random, start, step, 3) for start in starts]


def scattered(seed, count):
    """Clusters of small and large lines, of which one is missing."""
    random = np.random.default_rng(seed)
    starts = [walk(random, PLACES[i * 6 // count], 3000, 2)[1] for i in range(count)]
    lines = series([walk(random, start, random.choice([100, 100, 5e4]), 3) for start in starts])
    lines[3] = None
    return lines


@pytest.mark.parametrize("apart", [None, 3e5, 1.2e7, 2e7])
@pytest.mark.parametrize("step", [30, 3e4, 4e6])
def test_hausdorff_distances_of_any_size_anywhere(step, apart):
    a, b = pairs_of(step, apart)
    forth, back = (np.array([*map(geodesics.directed_hausdorff, *way)]) for way in ((a, b), (b, a)))
    found = lockstep.hausdorff_distance(series(a), series(b), directed=True, **AUTO)
    np.testing.assert_allclose(found, forth, rtol=1e-4)
    found = lockstep.hausdorff_distance(series(a), series(b), **AUTO)
    np.testing.assert_allclose(found, np.maximum(forth, back), rtol=1e-4)


@pytest.mark.parametrize(
    "step, apart", [(30, None), (3e4, 1e7), (2e6, None), (2e6, 3e6), (99, 2e7)]
)
def test_frechet_distances_keep_the_bound_that_they_state(step, apart):
    for a, b in zip(*pairs_of(step, apart), strict=True):
        found, said = package(lambda: lockstep.pairs(series([a]), series([b]), "frechet", **AUTO))  # noqa: B023
        error = said[0].facts["percent"] / 100 if said else 1e-4
        assert not said or step > 1e5 or apart > 1.9e7
        low, high = geodesics.frechet(a, b, samples=20)
        low = max(low, geodesics.directed_hausdorff(a, b))
        assert low <= found[0] * (1 + error) and found[0] * (1 - error) <= high


def test_a_point_against_a_long_ring_around_the_pole():
    ring = np.column_stack([np.linspace(-180, 180, 2001), np.full(2001, 80)])
    spots = np.array([[0, 90], [180, 80.01], [36, -50]])
    found = lockstep.pairs(
        series(spots[:, None]), series([ring])[0], directed=True, input_crs=4326, **AUTO
    )
    np.testing.assert_allclose(found, geodesics.to_line(*spots.T.copy(), ring), rtol=1e-4)


def test_a_line_that_geojson_has_cut_at_the_antimeridian_is_one():
    cut = "SRID=4326;MULTILINESTRING ((179.9 0, 180 0), (-180 0, -179.9 0))"
    whole = "SRID=4326;LINESTRING (179.9 0, -179.9 0)"
    assert lockstep.frechet_distance(cut, whole, **AUTO) < 1e-6
    assert lockstep.frechet(cut, whole, **AUTO).distance < 1e-6


def test_every_measure_of_whole_shapes():
    a, b = (series([[(179.99, y), (-179.99, y)]]) for y in (0, 0.001))
    due = pytest.approx(GEOD.inv(0, 0, 0, 0.001)[2])
    found = lockstep.hausdorff(a, b, **AUTO)
    assert (found.distance, found.unit) == (due, "metre") and found.scale_error < 1e-6
    point = geopandas.GeoSeries([shapely.Point(found.a_to_b.from_)], crs=found.crs).to_crs(4326)
    assert abs(point.x[0]) >= 179.99 - 1e-9 and abs(point.y[0]) < 1e-9
    assert "110.57" in found.svg()
    assert lockstep.frechet(a, b, **AUTO).distance == due
    assert lockstep.deviation(a, b, **AUTO).a_to_b.mean == due
    assert lockstep.match(a, b, "translation", gap=0.01, **AUTO).distance < 0.02
    assert lockstep.voronoi(a, **AUTO).unit == "metre"
    for is_within in lockstep.hausdorff_within, lockstep.frechet_within:
        assert is_within(a, b, 111, **AUTO) and not is_within(a, b, 110, **AUTO)


def test_projected_systems_other_datums_and_other_ellipsoids():
    a, b = series([[(2, 49)]]), series([[(2.01, 49.01)]])
    due = GEOD.inv(2, 49, 2.01, 49.01)[2]
    for of_a, of_b in (3857, 32631), ("OGC:CRS84", 4326), (27572, 4807), ("ESRI:54009", 4979):
        found = lockstep.pairs(a.to_crs(of_a), b.to_crs(of_b), **AUTO)
        assert found[0] == pytest.approx(due, rel=1e-4)
    moon = series([[(0, 0)], [(90, 0)]], "ESRI:104903")
    assert lockstep.distance_matrix(moon, moon, **AUTO)[1][0] == pytest.approx(1737400 * np.pi / 2)
    gps = series([[(-1, 52)]])
    _, said = package(lambda: lockstep.pairs(gps, gps.to_crs(27700), **AUTO))
    assert [(one.code, one.facts["metres"]) for one in said] == [("coarse_datum_shift", 2)]
    assert codes(lambda: lockstep.pairs(gps, series([[(52, 100)]]), **AUTO)) == "off_the_globe"


def test_long_arrays_and_merged_rows_give_what_single_pairs_do():
    a, b = scattered(1, 12), scattered(2, 12)
    few = lockstep.pairs(a, b, **AUTO).to_numpy()
    np.testing.assert_array_equal(lockstep.pairs(a, b, repeats="merge", **AUTO), few)
    small = np.flatnonzero(few < 1e4)
    rows = np.resize(small, 30_000)
    found = lockstep.hausdorff_distance(a.values[rows], b.values[rows], **AUTO)
    np.testing.assert_array_equal(found, few[rows])
    bare = a.to_numpy()[rows], b.to_numpy()[rows]
    np.testing.assert_array_equal(lockstep.pairs(*bare, input_crs=4326, **AUTO), found)
    assert codes(lambda: lockstep.pairs(*bare, **AUTO)) == "no_system"


@pytest.mark.filterwarnings("ignore:some lines are too long")  # From pole to pole.
@pytest.mark.parametrize("crs", [None, "auto"])
@pytest.mark.parametrize("options", [{}, {"directed": True}, {"measure": "frechet"}])
def test_nearest_and_dask_give_the_best_of_the_matrix(tmp_path, crs, options):
    a, b = scattered(3, 12), scattered(4, 24)
    if crs is None:
        a, b = (one.set_crs(None, allow_override=True) for one in (a, b))
    paths = tmp_path / "a", tmp_path / "b"
    for one, path in zip((a, b), paths, strict=True):
        geopandas.GeoDataFrame(geometry=one).to_parquet(path, row_group_size=len(one) // 3)
    options = options | {"crs": crs}
    a, b = a.values, b.values
    matrix = lockstep.distance_matrix(a, b, **options)
    radius = np.nanquantile(matrix, 0.06, method="lower")
    for k, within in (6, None), (None, radius), (2, radius):
        due = [
            (i, j, row[j])
            for i, row in enumerate(matrix)
            for j in np.argsort(row, kind="stable")[:k]
            if row[j] <= (within or np.inf)
        ]
        positions, distances = lockstep.nearest(a, b, k, within=within, **options)
        is_found = positions >= 0
        assert [
            *zip(is_found.nonzero()[0], positions[is_found], distances[is_found], strict=True)
        ] == due
        assert positions.shape[1] == (k or is_found.sum(axis=1).max())
        frame = lockstep.dask.nearest(*paths, k, within=within, **options)
        frame = frame.compute(scheduler="synchronous")
        assert [*frame.dropna().itertuples(index=False, name=None)] == due
        assert frame.a.nunique() == len(a)


def test_dask_pairs_in_two_systems(tmp_path):
    a, b = scattered(5, 12)[8:], scattered(6, 12)[8:].to_crs(3857)
    paths = tmp_path / "a", tmp_path / "b"
    for one, path in zip((a, b), paths, strict=True):
        geopandas.GeoDataFrame({"id": range(4)}, geometry=one.values).to_parquet(
            path, row_group_size=3
        )
    due = lockstep.distance_matrix(a, b, **AUTO).to_numpy()
    for on in None, "id":
        frame = lockstep.dask.pairs(*paths, on=on, **AUTO).compute(scheduler="synchronous")
        np.testing.assert_array_equal(frame.sort_values("a").distance, due.diagonal())
    matrix = lockstep.dask.distance_matrix(*paths, **AUTO).compute(scheduler="synchronous")
    np.testing.assert_array_equal(matrix, due)
    frame = lockstep.dask.nearest(*paths, **AUTO).compute(scheduler="synchronous")
    np.testing.assert_array_equal(frame.distance, due.min(axis=1))
    geopandas.GeoDataFrame(geometry=a.to_numpy()).to_parquet(paths[0])
    assert codes(lambda: lockstep.dask.pairs(*paths, **AUTO)) == "no_system"
    frame = lockstep.dask.nearest(*paths, input_crs=4326, **AUTO).compute(scheduler="synchronous")
    np.testing.assert_array_equal(frame.distance, due.min(axis=1))


def test_dask_reads_only_the_partitions_that_are_near(tmp_path, monkeypatch):
    layer = geopandas.GeoDataFrame(geometry=scattered(7, 24))
    layer.to_parquet(path := tmp_path / "a", row_group_size=4)
    met, neighbours = [], lockstep._many.neighbours
    lazy = lockstep.dask.nearest(path, path, **AUTO)
    monkeypatch.setattr(
        lockstep._many,
        "neighbours",
        lambda *both, **rest: met.append(1) or neighbours(*both, **rest),
    )
    assert lazy.compute(scheduler="synchronous").distance.max() == 0
    assert len(met) == 6


def test_metres_need_nothing_but_numpy():
    script = """if True:
        import sys
        sys.modules["pyproj"] = sys.modules["shapely"] = None
        import lockstep
        a, b = lockstep.points([[179.5, 0]]), "POINT (-179.5 0)"
        for system in 4326, "epsg:4258":
            print(round(lockstep.pairs(a, b, crs="auto", input_crs=system)[0]))
            print(round(lockstep.hausdorff(a, b, crs="auto", input_crs=system).distance))
        try:
            lockstep.pairs(a, b, crs="auto", input_crs=3857)
        except ValueError as error:
            print("pyproj" in str(error))
    """
    said = subprocess.check_output([sys.executable, "-W", "error", "-c", script], text=True)
    assert said.split() == [*["111319"] * 4, "True"]
