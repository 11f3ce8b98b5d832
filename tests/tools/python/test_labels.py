"""Which rows are partners: by the labels of series, and in Dask by a column or by order."""

import datetime
import os
import uuid
from decimal import Decimal

import geopandas
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from test_front_ends import package

import lockstep
import lockstep.dask

DAYS = pd.to_datetime(["2020-01-01", "2020-01-02"])
MOMENTS = DAYS + pd.Timedelta("100ms")
LONG = [2**53 + 1, 2**53]


def spots(index, ys=None):
    ys = range(len(index)) if ys is None else ys
    return geopandas.GeoSeries(shapely.points(0, ys), index=index)


def stored(path, keys, ys=None):
    wkb = spots(range(len(keys)), ys).to_wkb()
    pq.write_table(pa.table({"key": keys, "geometry": pa.array(wkb)}), path)
    return path


def joined(folder, a, b):
    job = lockstep.dask.pairs(stored(folder / "a", a), stored(folder / "b", b), on="key")
    return job.compute(scheduler="synchronous").sort_values(["a", "b"])


@pytest.mark.parametrize(
    "index",
    [
        DAYS.as_unit("ns"),
        DAYS.as_unit("s").tz_localize("Asia/Tokyo"),
        DAYS.to_period("D"),
        (DAYS - DAYS[0]).as_unit("ns"),
        pd.CategoricalIndex(DAYS.as_unit("ns")),
        pd.Index(LONG),
        pd.Index([LONG[0], None], dtype="Int64"),
        pd.MultiIndex.from_arrays([LONG, DAYS.as_unit("ns")]),
        pd.interval_range(0, 2),
    ],
)
def test_nearest_gives_the_label_itself(index):
    for a in spots([0]), geopandas.GeoSeries([shapely.Point(0, 0), None]):
        label = lockstep.nearest(a, spots(index))[0].iloc[0, 0]
        assert label == index[0] and str(label) == str(index.tolist()[0])


@pytest.mark.parametrize("repeats", ["combine", "merge"])
@pytest.mark.parametrize(
    "a, b",
    [
        (DAYS.as_unit("ns"), DAYS.as_unit("s")),
        (DAYS.tz_localize("UTC"), DAYS.tz_localize("UTC").tz_convert("Asia/Tokyo")),
        (pd.Index([7, 36061000100]), pd.Index([7.0, 36061000100.0])),
        (pd.Index(LONG), pd.Index(LONG, dtype="uint64")),
        (pd.Index(LONG), pd.Index(LONG, dtype="Int64")),
        (pd.CategoricalIndex(["p", "q"]), pd.Index(["p", "q"])),
        (
            pd.MultiIndex.from_tuples([(1, 2), (2, 1)], names=["id", None]),
            pd.MultiIndex.from_tuples([(1, 2), (2, 1)]),
        ),
    ],
)
def test_equal_labels_of_two_types_are_partners(a, b, repeats):
    distances = lockstep.pairs(spots(a, [0, 10]), spots(b, [1, 12])[::-1], repeats=repeats)
    assert sorted(distances) == [1, 2]


@pytest.mark.parametrize("names", [(None, None), ("id", "id"), ("id", None), (1, 1)])
def test_exploded_parts_meet_their_whole(names):
    whole = geopandas.GeoSeries.from_wkt(["MULTIPOINT (0 0, 3 4)", "MULTIPOINT (5 5)"])
    parts = whole.explode(index_parts=True).rename_axis([names[0], None])
    whole = whole.rename_axis(names[1])[::-1]
    for distances in lockstep.pairs(parts, whole), lockstep.pairs(whole, parts):
        assert distances.to_dict() == {(0, 0): 5, (0, 1): 5, (1, 0): 0}
    with pytest.warns(lockstep.LockstepWarning, match="count as one"):
        assert lockstep.pairs(parts, whole, repeats="merge").to_dict() == {0: 0, 1: 0}
    with pytest.warns(lockstep.LockstepWarning, match="2 of A, and 1 of B"):
        assert lockstep.pairs(parts, whole.set_axis([1, 7])).fillna(-1).tolist() == [-1, -1, 0]


def test_a_named_level_pairs_wherever_it_stands():
    deep = pd.MultiIndex.from_tuples([(0, 1), (1, 0)], names=["year", "id"])
    shallow = pd.Index([0, 1], name="id")
    assert lockstep.pairs(spots(deep, [0, 0]), spots(shallow, [3, 4])).tolist() == [4, 3]


def test_missing_labels_pair_with_a_warning_until_they_are_left_out():
    a, b = spots(["p", None]), spots([None, "p"])
    distances, (warning,) = package(lambda: lockstep.pairs(a, b))
    assert distances.tolist() == [1, 1] and "leave them out of one series" in str(warning)
    distances, (warning,) = package(lambda: lockstep.pairs(a, b[b.index.notna()]))
    assert distances.dropna().to_dict() == {"p": 1} and warning.code == "no_partner"


def test_ids_that_floats_have_rounded_get_a_warning_until_they_are_integers(tmp_path):
    floats, integers = pd.Index([*LONG, None], dtype=float), pd.Index([*LONG, None], dtype="Int64")
    for call in (
        lambda b: lockstep.pairs(spots(LONG), spots(b)[:2]),
        lambda b: lockstep.pairs(spots(LONG), spots(b)[:2], repeats="merge"),
        lambda b: joined(tmp_path, LONG, pa.array(b))["distance"],
    ):
        warning = package(lambda: call(floats))[1][0]  # noqa: B023
        assert warning.code == "rounded_ids" and "Int64" in str(warning)
        assert call(integers).dropna().tolist() == [0, 0]


IDS = [uuid.UUID(int=2**127), uuid.UUID(int=2**127 + 1)]
HOURS = [datetime.time(10), datetime.time(10, 0, 0, 500_000)]


@pytest.mark.parametrize(
    "a, b, first_key",
    [
        ([36061000100, 7], [36061000100.0, 7.0], "36061000100"),
        (LONG, pa.array(LONG, pa.uint64()), str(LONG[0])),
        ([10, 100], [Decimal("10.00"), Decimal("100.00")], "10"),
        ([1.5, 0.0], [Decimal("1.500000000"), Decimal("0.000000000")], "1.5"),
        ([0.0, 0.1], pa.array([-0.0, 0.1], pa.float32()), "0"),
        ([7, 8], ["7", "8"], "7"),
        ([True, False], [1, 0], "1"),
        (DAYS.as_unit("ns"), DAYS.as_unit("ns"), "2020-01-01 00:00:00.000000000"),
        (MOMENTS.as_unit("ns"), MOMENTS.as_unit("ms"), "2020-01-01 00:00:00.1"),
        (DAYS, DAYS.date, "2020-01-01"),
        (DAYS, ["2020-01-01T00:00:00", "2020-01-02"], "2020-01-01"),
        (
            DAYS.tz_localize("UTC").as_unit("ms"),
            DAYS.tz_localize("UTC").tz_convert("Asia/Tokyo"),
            "2020-01-01 00:00:00Z",
        ),
        (pa.array([1, 1000], pa.duration("s")), pa.array([1000, 10**6], pa.duration("ms")), "1000"),
        (pa.array(HOURS, pa.time32("ms")), pa.array(HOURS, pa.time64("us")), "10:00:00"),
        (pa.array(["p", "q"]).dictionary_encode(), pa.array(["p", "q"], pa.large_string()), "p"),
        ([b"p", b"\xff"], [b"p", b"\xff"], "p"),
        (pa.array([one.bytes for one in IDS], pa.uuid()), [*map(str, IDS)], str(IDS[0])),
        ([[1, 2], [1]], [[1, 2], [1]], "[1, 2]"),
        (DAYS.to_period("D"), DAYS.to_period("D"), "18262"),
    ],
)
def test_equal_keys_of_two_types_are_partners(tmp_path, a, b, first_key):
    frame = joined(tmp_path, pa.array(a), pa.array(b)[::-1])
    assert frame["b"].tolist() == [1, 0] and frame["key"].iloc[0] == first_key


def test_a_file_that_is_written_anew_is_read_anew(tmp_path):
    path = stored(tmp_path / "a", [1])
    earlier = lockstep.dask.pairs(path, path, on="key")
    assert len(earlier.compute(scheduler="synchronous")) == 1
    later = lockstep.dask.pairs(stored(path, [1, 2, 3]), path, on="key")
    assert len(later.compute(scheduler="synchronous")) == 3


def test_nan_is_no_key(tmp_path):
    for keys in pa.array([np.nan, 1]), pa.nulls(2):
        assert joined(tmp_path, keys, keys)["distance"].count() == (keys.type != pa.null())


@pytest.mark.parametrize(
    "a, b",
    [(DAYS, DAYS.tz_localize("UTC")), (DAYS, [1, 2]), (DAYS.to_period("D"), DAYS.to_period("h"))],
)
def test_keys_that_cannot_be_compared_are_refused_until_they_have_one_type(tmp_path, a, b):
    with pytest.raises(ValueError, match="'key' holds .*/a, but .*/b, .* write both with one type"):
        joined(tmp_path, pa.array(a), pa.array(b))
    assert joined(tmp_path, pa.array(a), pa.array(a))["distance"].count() == 2


def test_a_folder_has_its_natural_order_and_a_list_its_own(tmp_path):
    names = ["day=2/part.2", "day=2/part.10", "day=10/part.0"]
    for y, name in enumerate(names):
        (tmp_path / "parts" / name).parent.mkdir(parents=True, exist_ok=True)
        stored(tmp_path / "parts" / name, [0], [y])
    origin = stored(tmp_path / "origin", [0])
    listed = [tmp_path / "parts" / name for name in names[::-1]]
    for source, wanted in (tmp_path / "parts", [0, 1, 2]), (listed, [2, 1, 0]):
        found = lockstep.dask.nearest(source, origin).compute(scheduler="synchronous")
        assert found["distance"].tolist() == wanted


def test_a_path_means_what_it_did_at_the_call(tmp_path, monkeypatch):
    for name, y in ("here", 3), ("there", 4):
        (tmp_path / name / "parts").mkdir(parents=True)
        stored(tmp_path / name / "parts/0", [1], [y])
    origin = stored(tmp_path / "origin", [1])
    monkeypatch.chdir(tmp_path / "here")
    monkeypatch.setenv("HOME", os.getcwd())
    jobs = [
        lockstep.dask.pairs("parts", origin.as_uri()).distance,
        lockstep.dask.pairs(["parts/0"], "../origin", on="key").distance,
        lockstep.dask.nearest(origin, "./parts/0").distance,
        lockstep.dask.distance_matrix("~/parts", origin)[0],
    ]
    monkeypatch.chdir(tmp_path / "there")
    assert [job.compute(scheduler="synchronous").tolist() for job in jobs] == [[3]] * 4
