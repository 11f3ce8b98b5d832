import os
import signal

import geopandas
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from distributed import Client, LocalCluster, WorkerPlugin
from numpy.testing import assert_array_equal

import lockstep
import lockstep.dask


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            worker_dashboard_address=None,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def write(folder, seed, count, group, crs=32632):
    """Lines on a lattice, so that many tie, in two files and sorted by x."""
    random = np.random.default_rng(seed)
    starts = np.stack([np.sort(random.integers(0, 200, count)), random.integers(0, 9, count)], 1)
    lines = shapely.linestrings(
        starts[:, None] + random.integers(-1, 2, (count, 3, 2)).cumsum(axis=1)
    )
    lines[random.random(count) < 0.05] = None
    lines[:group] = None
    keys = [None if key % 50 == 0 else f"k{key}" for key in random.permutation(count)]
    frame = geopandas.GeoDataFrame({"key": keys}, geometry=lines, crs=crs)
    folder.mkdir()
    frame[: count // 3].to_parquet(folder / "0.parquet", row_group_size=group)
    frame[count // 3 :].to_parquet(folder / "1.parquet", row_group_size=group)
    return folder, lines, keys


@pytest.fixture(scope="module")
def maps(tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    return write(folder / "a", 1, 400, 70), write(folder / "b", 2, 500, 45)


def rows(frame, column):
    return frame[column].fillna(-1).to_numpy(dtype=np.int64)


def assert_nearest(frame, a, b, k, **options):
    indices, distances = lockstep.nearest(a, b, k, **options)
    assert_array_equal(rows(frame, "a"), np.repeat(np.arange(len(a)), k))
    assert_array_equal(rows(frame, "b"), indices.ravel())
    assert_array_equal(frame["distance"], distances.ravel())
    assert_array_equal(frame.index, range(len(frame)))


@pytest.mark.parametrize(
    "k, options", [(1, {}), (60, {"directed": True}), (3, {"measure": "frechet"})]
)
def test_nearest_equals_one_process(client, maps, k, options):
    (first, a, _), (second, b, _) = maps
    assert_nearest(lockstep.dask.nearest(first, second, k, **options).compute(), a, b, k, **options)


def test_distant_partitions_do_not_meet(maps, monkeypatch):
    meetings = []
    nearest = lockstep._many.neighbours
    monkeypatch.setattr(
        lockstep._many,
        "neighbours",
        lambda *given, **options: (meetings.append(1), nearest(*given, **options))[1],
    )
    lockstep.dask.nearest(maps[0][0], maps[1][0]).compute(scheduler="synchronous")
    assert 5 <= len(meetings) <= 25  # Of 6 × 12.


@pytest.mark.filterwarnings("ignore:points beside lines")
def test_the_deviation_of_pairs_equals_one_process(client, maps):
    (first, a, _), (second, b, _) = maps
    options = {"measure": "deviation", "percentiles": [50], "within": 2}
    for on in None, "key":
        frame = lockstep.dask.pairs(first, second, on=on, **options).compute()
        paired = frame.dropna(subset=["a", "b"])
        due = lockstep.pairs(a[rows(paired, "a")], b[rows(paired, "b")], **options)
        assert len(paired) > 300 and frame.drop(paired.index)["assd"].isna().all()
        for column in due.dtype.names:
            assert_array_equal(paired[column], due[column])


def test_the_matrix_and_the_pairs_equal_one_process(client, maps):
    (first, a, keys_of_a), (second, b, keys_of_b) = maps
    matrix = lockstep.distance_matrix(a, b)
    assert_array_equal(lockstep.dask.distance_matrix(first, second).compute(), matrix)

    by_order = lockstep.dask.pairs(first, second).compute()
    assert_array_equal(by_order["distance"], [*matrix.diagonal(), *[np.nan] * 100])
    assert_array_equal(by_order.index, range(500))
    assert_array_equal(rows(by_order, "a"), [*range(400), *[-1] * 100])
    assert_array_equal(rows(lockstep.dask.pairs(second, first).compute(), "b"), rows(by_order, "a"))

    by_key = lockstep.dask.pairs(first, second, on="key").compute()
    i, j = rows(by_key, "a"), rows(by_key, "b")
    assert sorted(i[i >= 0]) == list(range(400)) and sorted(j[j >= 0]) == list(range(500))
    both = (i >= 0) & (j >= 0)
    assert both.sum() == 392
    assert all(
        keys_of_a[one] == keys_of_b[other] for one, other in zip(i[both], j[both], strict=True)
    )
    assert_array_equal(by_key["distance"], np.where(both, matrix[i, j], np.nan))


def test_refuses_two_reference_systems_and_names_a_bad_partition(maps, tmp_path):
    with pytest.raises(ValueError, match="different reference systems"):
        lockstep.dask.pairs(maps[0][0], write(tmp_path / "next zone", 3, 30, 5, 32633)[0])
    geopandas.GeoDataFrame(geometry=[shapely.Point(np.inf, 0)], crs=32632).to_parquet(
        tmp_path / "apart"
    )
    with pytest.raises(ValueError, match="apart, row group 0.*inf"):
        lockstep.dask.nearest(tmp_path / "apart", maps[0][0], measure="frechet").compute(
            scheduler="synchronous"
        )


def test_a_warning_in_a_worker_reaches_the_client(client, tmp_path):
    for name, point in ("0", "POINT (0 0)"), ("1", "POINT Z (0 0 1)"):
        pq.write_table(pa.table({"geometry": [shapely.from_wkt(point).wkb]}), tmp_path / name)
    with pytest.warns(lockstep.LockstepWarning, match="Z values"):
        lockstep.dask.pairs(tmp_path, tmp_path).compute()


def test_a_worker_that_is_killed_midway_changes_nothing(client, maps, tmp_path):
    class Killer(WorkerPlugin):
        """The first worker to begin its second search kills itself."""

        searches = 0

        def transition(self, key, start, finish, **kwargs):
            if finish != "executing" or "search" not in str(key):
                return
            self.searches += 1
            if self.searches == 2 and not (tmp_path / "killed").exists():
                (tmp_path / "killed").touch()
                os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(Killer())
    (first, a, _), (second, b, _) = maps
    assert_nearest(lockstep.dask.nearest(first, second, 2).compute(), a, b, 2)
    assert (tmp_path / "killed").exists()
