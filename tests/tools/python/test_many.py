import pickle
import subprocess
import sys
from pathlib import Path

import geopandas
import numpy as np
import pytest
import shapely
from numpy.testing import assert_array_equal

import lockstep

ROOT = Path(__file__).resolve().parents[3]
MIXED = [
    "POINT (1 1)",
    "MULTIPOINT (0 0, 0 0, 5 1)",
    "LINESTRING (0 0, 0 0, 4 4)",
    "POLYGON EMPTY",
    "POLYGON ((0 0, 9 0, 9 9, 0 0), (6 2, 8 2, 8 4, 6 2))",
    "MULTILINESTRING ((0 0, 1 0), (7 7, 8 3))",
    "MULTIPOLYGON (((0 0, 4 0, 4 4, 0 0), (2 1, 3 1, 3 2, 2 1)), ((6 6, 7 6, 7 7, 6 6)))",
    "GEOMETRYCOLLECTION (POINT EMPTY, POINT (9 0), GEOMETRYCOLLECTION (MULTIPOINT (2 8, 3 9),"
    " LINESTRING (1 5, 2 5)), POLYGON ((0 0, 3 0, 0 3, 0 0)))",
]


def walks(seed, count, side):
    random = np.random.default_rng(seed)
    lines = shapely.linestrings(
        random.integers(0, side, (count, 1, 2))
        + random.integers(-1, 2, (count, 4, 2)).cumsum(axis=1)
    )
    lines[random.random(count) < 0.1] = None
    return lines


def test_shapely_geometries_are_read_as_our_own_reader_reads_them():
    geometries = shapely.from_wkt(MIXED)
    shapes = [
        None if "POLYGON EMPTY" == wkt else lockstep._inputs.as_shape(wkt, "a") for wkt in MIXED
    ]
    wanted = lockstep.distance_matrix(shapes, shapes, directed=True)
    assert np.isnan(wanted).sum() == 2 * len(MIXED) - 1
    for form in geometries, MIXED, shapely.to_wkb(geometries):
        assert_array_equal(lockstep.distance_matrix(form, shapes, directed=True), wanted)


@pytest.mark.parametrize("name", ["hausdorff_distance", "frechet_distance"])
def test_broadcasts_and_gives_nan_as_shapely_does(name):
    ours, theirs = getattr(lockstep, name), getattr(shapely, name)
    some = np.array([*shapely.points([[0, 0], [3, 4], [1, 7]]), None, shapely.Point()])
    for a, b in (
        (some, some[::-1]),
        (some[:, None], some),
        (some, some[1]),
        (some[0], some[1]),
        (None, some),
        (None, None),
        (some[:0], some[0]),
        (list(some), some[None, None]),
    ):
        assert_array_equal(ours(a, b, densify=0.1), theirs(a, b), strict=True)
    assert isinstance(ours(some[0], some[1]), float)
    with pytest.raises(ValueError, match="broadcast"):
        ours(some, some[:2])


def test_a_directed_distance_over_arrays():
    a, b = ["POINT (0 3)", "LINESTRING (0 0, 4 0)"], ["LINESTRING (0 0, 4 0)", "POINT (0 3)"]
    assert lockstep.hausdorff_distance(a, b, directed=True).tolist() == [3, 5]
    assert lockstep.hausdorff_distance(a, b).tolist() == [5, 5]


@pytest.mark.parametrize("measure", ["hausdorff", "frechet"])
def test_the_matrix_of_tracks_against_themselves_is_symmetric_to_the_last_bit(measure):
    tracks = shapely.linestrings(np.random.default_rng(7).normal(0, 31, (30, 50, 2)).cumsum(axis=1))
    matrix = lockstep.distance_matrix(tracks, tracks, measure)
    assert_array_equal(matrix, matrix.T)
    assert not matrix.diagonal().any() and matrix[0, 1:].all()


def test_differs_from_shapely_only_as_documented():
    a, b = walks(1, 2000, 4), walks(2, 2000, 4)
    more = lockstep.hausdorff_distance(a, b) - shapely.hausdorff_distance(a, b)
    less = shapely.frechet_distance(a, b) - lockstep.frechet_distance(a, b)
    assert np.nanmin(more) > -1e-14 and np.nanmax(more) > 0.01
    assert np.nanmin(less) > -1e-14 and np.nanmax(less) > 0.01


@pytest.mark.parametrize("options", [{}, {"directed": True}, {"measure": "frechet"}])
@pytest.mark.parametrize("side", [3, 60])
def test_nearest_is_the_best_of_the_full_matrix(side, options):
    a, b = walks(3, 200, side), walks(4, 600, side)
    matrix = lockstep.distance_matrix(a, b, **options)
    order = np.argsort(matrix, axis=1, kind="stable")[:, :3]
    least = np.take_along_axis(matrix, order, 1)
    indices, distances = lockstep.nearest(a, b, k=3, **options)
    assert_array_equal(distances, least)
    assert_array_equal(indices, np.where(np.isnan(least), -1, order))


def test_long_arrays_give_the_same_in_chunks_and_their_errors_have_the_whole_position():
    a, b = walks(5, 30_001, 9), walks(6, 30_001, 9)
    at_once = lockstep.hausdorff_distance(a[None], b)[0]
    assert_array_equal(lockstep.hausdorff_distance(a, b, threads=3), at_once)
    b[25_000] = shapely.Point(0, 1e301)
    with pytest.raises(ValueError, match="position 25000 of b"):
        lockstep.hausdorff_distance(a, b)


def test_series_keep_their_index_and_their_reference_system():
    a = geopandas.GeoSeries(shapely.points([[0, 0], [0, 5]]), index=["p", "q"], crs=32632)
    b = geopandas.GeoSeries(
        shapely.points([[0, 6], [0, 2], [9, 9]]), index=["q", "p", "r"], crs=32632
    )
    with pytest.warns(lockstep.LockstepWarning, match="0 of A, and 1 of B"):
        assert lockstep.hausdorff_distance(a, b).fillna(-1).to_dict() == {"p": 2, "q": 1, "r": -1}
    assert lockstep.distance_matrix(a.to_frame("geometry"), b).loc["p", "q"] == 6
    labels, distances = lockstep.nearest(a, b, k=4)
    assert labels.loc["q"].tolist() == ["q", "p", "r", None] and distances.loc["q", 0] == 1
    for measure in lockstep.hausdorff, lockstep.pairs, lockstep.nearest:
        with pytest.raises(ValueError, match="different reference systems"):
            measure(a.set_axis(["q", "p"]), b[:2].to_crs(3857))
    with pytest.warns(lockstep.LockstepWarning, match="in degrees"):
        with pytest.raises(ValueError, match="cannot be degrees"):
            lockstep.hausdorff(a.to_crs(4326), "POINT (500000 0)")


def test_an_error_has_the_position():
    lines = shapely.linestrings([[[0, 0], [1, 1]], [[0, 0], [1, 1e301]]])
    with pytest.raises(ValueError, match="position 1 of b"):
        lockstep.hausdorff_distance(lines[0], lines)
    with pytest.raises(ValueError, match=r"a\[1\]:1:"):
        lockstep.nearest(["POINT (0 0)", "POINT (0"], lines[:1])


def test_a_file_stands_for_its_features_and_pickles():
    coarse, fine = (
        lockstep.read(ROOT / f"tools/samples/africa-{scale}m.geojson", input_crs="none")
        for scale in (110, 50)
    )
    indices, _ = lockstep.nearest(pickle.loads(pickle.dumps(coarse)), fine)
    assert fine.names[indices[list(coarse.names).index("Chad"), 0]] == "Chad"


def test_the_worked_example_draws_the_worst_pairs(tmp_path):
    printed = subprocess.check_output(
        [sys.executable, ROOT / "tools/examples/match_maps.py", tmp_path / "worst.html"], text=True
    )
    assert "51 of 51" in printed and "South Africa: 17.14" in printed
    assert (tmp_path / "worst.html").read_text(encoding="utf-8").count("<title>Hausdorff") == 4


@pytest.mark.parametrize("count", [3, 60_000])
def test_a_feature_that_is_no_line_spoils_only_its_own_frechet_distances(count):
    tracks = shapely.linestrings([[[0, y], [8, y]] for y in range(count)])
    tracks[-2] = shapely.MultiLineString([[(0, 1), (3, 1)], [(5, 1), (8, 1)]])
    with pytest.warns(lockstep.LockstepWarning, match=f"position {count - 2} is not one line"):
        assert_array_equal(lockstep.frechet_distance(tracks, tracks)[-3:], [0, np.nan, 0])
    with pytest.warns(lockstep.LockstepWarning, match="not one line"):
        matrix = lockstep.distance_matrix(tracks[-3:], tracks[-3:], "frechet")
    assert_array_equal(matrix, [[0, np.nan, 2], [np.nan] * 3, [2, np.nan, 0]])
    with pytest.raises(ValueError, match="not one line"):
        lockstep.frechet_distance(tracks[-2], tracks[0])
