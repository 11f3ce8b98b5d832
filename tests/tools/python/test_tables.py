"""The deviation of each feature, and of each pair."""

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from geodesics import GEOD, to_line, walk
from numpy.testing import assert_allclose

import lockstep

GROUND = "LINESTRING (0 0, 8 0)"
ROWS = ["LINESTRING (0 0, 4 3)", None, "MULTIPOINT (1 1, 2 3)"]
AUTO = {"crs": "auto", "input_crs": "EPSG:4326"}


def test_a_series_gives_a_frame_with_its_index():
    rows = geopandas.GeoSeries.from_wkt(ROWS, index=["ramp", "none", "stops"])
    with pytest.warns(lockstep.LockstepWarning, match="no weight"):
        found = lockstep.deviation(rows, GROUND, [50], within=1.5, per_feature=True)
    assert [*found.features.columns] == ["length", "mean", "rms", "max", "p50", "share_within"]
    assert_allclose(found.features.loc["ramp"], [5, 1.5, 3**0.5, 3, 1.5, 0.5])
    assert_allclose(found.features.loc["stops"], [0, 2, 5**0.5, 3, 1, 0.5])
    assert found.features.loc["none"].isna().all()
    assert found.a_to_b.length == 5 and "<svg" in found.svg()


def test_other_inputs_give_records(tmp_path):
    (file := tmp_path / "roads.csv").write_text("id,x,y\nlow,1,1\nlow,3,1\nhigh,1,5\nhigh,3,5\n")
    found = lockstep.deviation(
        file, shapely.box(0, 0, 4, 4), directed=True, signed=True, per_feature=True
    )
    assert found.features[["name", "signed_mean"]].tolist() == [("low", -1), ("high", 1)]
    grid = shapely.points(np.arange(12.0).reshape(2, 3, 2))
    assert lockstep.deviation(grid, grid, per_feature=True).features.shape == (2, 3)
    assert lockstep.deviation(GROUND, GROUND).features is None


@pytest.mark.filterwarnings("ignore:one shape is points alone")
def test_pairs_are_broadcast_aligned_and_merged():
    found = lockstep.pairs(ROWS, [GROUND], "deviation", percentiles=50, within=1)
    for row, shape in zip(found[::2], ROWS[::2], strict=True):
        alone = lockstep.deviation(shape, GROUND, 50, 1)
        assert (row["hd95"], row["surface_dice"]) == (alone.hd95, alone.surface_dice)
        assert row["b_to_a_p50"] == alone.b_to_a.percentiles[50]
    assert np.isnan(found[1].tolist()).all()
    a = geopandas.GeoSeries.from_wkt(["POINT (0 1)", "POINT (0 3)"], index=["x", "x"])
    b = geopandas.GeoSeries.from_wkt([GROUND], index=["x"])
    assert [*lockstep.pairs(a, b, "deviation", directed=True)["mean"]] == [1, 3]
    with pytest.warns(lockstep.LockstepWarning, match="count as one"):
        merged = lockstep.pairs(a, b, "deviation", directed=True, repeats="merge")
    assert isinstance(merged, pd.DataFrame) and merged.loc["x", "mean"] == 2


def test_options_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match='add measure="deviation"'):
        lockstep.pairs([GROUND], [GROUND], within=1)
    with pytest.raises(ValueError, match="no filled form"):
        lockstep.pairs([GROUND], [GROUND], "deviation", filled=True)
    with pytest.raises(ValueError, match="hausdorff"):
        lockstep.distance_matrix([GROUND], [GROUND], "deviation")


@pytest.mark.filterwarnings("ignore:some pairs are so wide")
@pytest.mark.parametrize("step", [30, 2e4, 3e5, 1.5e6])
def test_each_pair_on_the_globe_is_within_its_bound(step):
    random = np.random.default_rng(int(step))
    for start in (179.99, -17), (20, 89.9), (-70, 45):
        a, b = walk(random, start, step, 4), walk(random, start, step, 4)
        row = lockstep.pairs(
            [lockstep.line(a)], [lockstep.line(b)], "deviation", directed=True, **AUTO
        )[0]
        azimuths, _, lengths = GEOD.inv(*a[:-1].T, *a[1:].T)
        shares = np.tile((np.arange(300) + 0.5) / 300, 3)
        legs = [np.repeat(each, 300) for each in (*a[:-1].T, azimuths, lengths)]
        places = GEOD.fwd(*legs[:3], legs[3] * shares)[:2]
        mean = np.average(to_line(*places, b), weights=legs[3])
        assert row["scale_error"] < (step / 2e6) ** 2
        assert row["length"] == pytest.approx(lengths.sum(), rel=row["scale_error"] + 1e-7)
        assert row["mean"] == pytest.approx(mean, rel=row["scale_error"] + 1e-4)


def test_a_pair_too_wide_for_a_plane_costs_only_its_row():
    a = ["POINT (0 0)", "LINESTRING (0 0, 100 0, -160 0)"]
    with pytest.warns(lockstep.LockstepWarning, match='measure="hausdorff" has no such limit'):
        found = lockstep.pairs(a, ["POINT (0 0)"], "deviation", **AUTO)
    assert found["assd"][0] == 0 and np.isnan(found["assd"][1])
    assert lockstep.pairs(a, ["POINT (0 0)"], "hausdorff", **AUTO)[1] > 2e7


def test_paused_tracks_are_joined_by_every_function_for_many():
    paused, whole = ["MULTILINESTRING ((0 1, 3 1), (4 1, 8 1))"], [GROUND]
    with pytest.warns(lockstep.LockstepWarning, match="give `join_gaps`"):
        assert np.isnan(lockstep.distance_matrix(paused, whole, "frechet", join_gaps=0.9))
    assert lockstep.frechet_distance(paused, whole, join_gaps=1) == 1
    assert lockstep.nearest(paused, whole, measure="frechet", join_gaps=1)[1] == 1
    for call in lockstep.pairs, lockstep.distance_matrix:
        assert call(paused, whole, "frechet", join_gaps=1) == 1
