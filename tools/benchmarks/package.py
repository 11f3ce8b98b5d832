"""Measures the Python package beside Shapely and on Dask, and rewrites docs/python.md's tables.
Exits with 1 if a ratio is worse than its target. Run it as tools/benchmarks/run package."""

import argparse
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import shapely
from distributed import Client, LocalCluster

import lockstep
import lockstep.dask
from speed import Benchmark, Rows, duration
from tables import markdown, rewrite

THREADS = 2


def footprints(count: int, corners: int) -> tuple[Any, Any]:
    """Ragged polygons at an even density and in random order, and a second survey of them."""
    random = np.random.default_rng(1)
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False) + random.uniform(0, 7, (count, 1))
    radii = random.uniform(4, 9, (count, 1)) * random.uniform(0.8, 1, (count, corners))
    rings = random.uniform(0, 30 * count**0.5, (count, 1, 2)) + np.stack(
        [radii * np.cos(angles), radii * np.sin(angles)], axis=2
    )
    again = rings + random.normal(0, 0.5, (count, 1, 2)) + random.normal(0, 0.1, rings.shape)
    return shapely.polygons(rings), shapely.polygons(again)


def race(turns: int, *runners: Callable[[], object]) -> list[float]:
    """The median milliseconds of each, taken in turns."""
    times: list[list[float]] = [[] for _ in runners]
    for _ in range(turns):
        for own, runner in zip(times, runners, strict=True):
            start = time.perf_counter()
            runner()
            own.append(1000 * (time.perf_counter() - start))
    return [statistics.median(own) for own in times]


def by_strtree(a: Any, b: Any) -> object:
    return shapely.STRtree(b).query_nearest(a)


class Package(Benchmark):
    def pairs(self) -> Rows:
        yield ["Vertices", "Pairs", "Lockstep", f"Shapely {shapely.__version__}", "Times as fast"]
        for corners, count, target in (5, 200_000, 1), (20, 50_000, 5), (100, 5_000, 30):
            a, b = footprints(count, corners)
            ours, theirs = race(
                7,
                partial(lockstep.hausdorff_distance, a, b, threads=THREADS),
                partial(shapely.hausdorff_distance, a, b),
            )
            yield [
                str(corners),
                f"{count:,}",
                duration(ours),
                duration(theirs),
                self.judged(f"{corners} vertices against Shapely", theirs / ours, "≥", target),
            ]

    def nearest(self) -> Rows:
        yield ["Footprints a side", "`nearest`", "µs each", "`STRtree`", "Share of its time"]
        each = []
        for count in 10_000, 100_000, 1_000_000:
            a, b = footprints(count, 5)
            np.random.default_rng(2).shuffle(b)
            ours, theirs = race(
                3 if count < 1_000_000 else 1,
                partial(lockstep.nearest, a, b, threads=THREADS),
                partial(by_strtree, a, b),
            )
            each.append(1000 * ours / count)
            yield [
                f"{count:,}",
                duration(ours),
                f"{each[-1]:.1f}",
                duration(theirs),
                self.judged(f"nearest of {count} ÷ STRtree", ours / theirs, "≤", 5),
            ]
        self.judged("nearest's time each, for ten times as many", each[-1] / each[-2], "≤", 2)

    def dask(self) -> Rows:
        yield ["Job", "One process, 2 threads", "Dask, 2 workers", "Ratio"]
        sides = [geopandas.GeoDataFrame(geometry=side) for side in footprints(1_000_000, 5)]
        order = np.argsort(sides[0].hilbert_distance().to_numpy())
        paths = [self.scratch / f"{side}.parquet" for side in "ab"]
        for side, path in zip(sides, paths, strict=True):
            side.iloc[order].to_parquet(path, row_group_size=100_000, index=False)

        def alone(job: str) -> object:
            return getattr(lockstep, job)(*map(geopandas.read_parquet, paths), threads=THREADS)

        def spread(job: str) -> object:
            return getattr(lockstep.dask, job)(*paths).compute()

        with (
            LocalCluster(
                n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
            ) as cluster,
            Client(cluster),
        ):
            for job in "pairs", "nearest":
                one, two = race(1, partial(alone, job), partial(spread, job))
                yield [f"`{job}`", duration(one), duration(two), f"{two / one:.2f}"]


def main() -> int:
    names = ["pairs", "nearest", "dask"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Package(None, Path(scratch), 0)
        for name in parser.parse_args().only:
            table = markdown(getattr(benchmark, name)())
            print(table, flush=True)
            rewrite("python.md", name, table)
    for miss in benchmark.misses:
        print(miss, file=sys.stderr)
    return int(bool(benchmark.misses))


if __name__ == "__main__":
    sys.exit(main())
