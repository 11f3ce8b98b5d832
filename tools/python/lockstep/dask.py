"""`pairs`, `nearest` and `distance_matrix` on Dask, over (Geo)Parquet that need not fit one worker.

An input is a file, a folder or a list of files that every worker can read, and each row group is a
partition. Features are given by their row numbers from 0, over all files in order; in a folder,
part.2 comes before part.10. The results are lazy, and equal those of one process.
`threads` is for each task.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from . import _many
from ._request import check_together, typed
from ._shape import Floats, Integers

try:
    import dask.array as da
    import dask.dataframe as dd
    import pandas as pd
    import pyarrow as pa
    import pyproj  # noqa: F401
    import shapely
    from dask.delayed import delayed

    from ._keys import as_text, comparable_types
    from ._parquet import (
        Partition,
        Source,
        from_wkb,
        located,
        measuring,
        open_tables,
        passing_on_warnings,
    )
except ImportError as error:
    raise ImportError(
        "lockstep.dask needs the extra 'dask': pip install 'PATH[dask]', with the"
        " path of Lockstep's checkout or wheel"
    ) from error

__all__ = ["distance_matrix", "nearest", "pairs"]
MARGIN = 2.0**-44  # Of the boxes' size: more than a distance is ever off.


def _options(call: Any, **options: Any) -> dict[str, Any]:
    """A call on no shapes refuses bad options now, and not in a task."""
    call([], [], **options)
    return options


def _frame(a: Any, b: Any, distance: Any, first: int = 0) -> Any:
    """A row number below 0 stands for none. The index counts from `first`."""

    def rows(numbers: Any) -> Any:
        numbers = np.asarray(numbers, dtype=np.int64)
        return pd.arrays.IntegerArray(numbers, numbers < 0)

    return pd.DataFrame(
        {"a": rows(a), "b": rows(b), "distance": np.asarray(distance, dtype=float)},
        index=pd.RangeIndex(first, first + len(a)),
    )


def _gathered(parts: list[Any]) -> Any:
    return dd.from_delayed(parts, meta=_frame([], [], []), verify_meta=False)


def _pair_by_order(
    part: Partition, partners: list[Partition], options: dict[str, Any], told: frozenset[str]
) -> Any:
    rows = np.arange(part.first, part.first + part.rows)
    others = np.full(part.rows, None, dtype=object)
    is_paired = np.zeros(part.rows, dtype=bool)
    for partner in partners:
        shared = (rows >= partner.first) & (rows < partner.first + partner.rows)
        others[shared] = partner.geometries()[rows[shared] - partner.first]
        is_paired |= shared
    a, b = (
        located(part.geometries(), "a", part.crs),
        located(others, "b", partners[0].crs if partners else None),
    )
    with measuring(part.place, "the same rows", told):
        distances = _many.pairs(a, b, **options)
    return _frame(rows, np.where(is_paired, rows, -1), distances, part.first)


def _unpaired(first: int, end: int) -> Any:
    return _frame(
        np.full(end - first, -1), np.arange(first, end), np.full(end - first, np.nan), first
    )


def _keyed_rows(keys: Any, side: str, first: int, wkb: Any) -> Any:
    rows = np.arange(first, first + len(keys))
    return pd.DataFrame(
        {"key": keys, "is_a": side == "a", "row": rows, "wkb": pd.arrays.ArrowExtensionArray(wkb)}
    )


def _keyed(part: Partition, on: str, kinds: list[Any], side: str, told: frozenset[str]) -> Any:
    """A row without a key has no partner, so its geometry stays behind."""
    with passing_on_warnings(told):
        text = as_text(part.read(on), kinds, f"{part.place}, column {on!r}")
    keys = pd.array(text.to_pandas(), dtype="string[pyarrow]")
    wkb = pa.array(
        part.read(part.column).to_numpy(zero_copy_only=False), pa.large_binary(), mask=keys.isna()
    )
    return _keyed_rows(keys, side, part.first, wkb)


def _pair_by_key(
    keyed: Any, on: str, systems: list[str | None], options: dict[str, Any], told: frozenset[str]
) -> Any:
    """`keyed` has all rows of both sides that have its keys."""

    def named(rows: Any, name: str, crs: str | None) -> Any:
        wkb = rows["wkb"].to_numpy(dtype=object, na_value=None)
        shape = located(from_wkb(wkb, f"{name}, joined", crs), name, crs).shape
        return replace(shape, names=("'" + rows["key"] + "'").fillna("").tolist())

    keyed = keyed.sort_values(["is_a", "row"], ascending=[False, True])
    count, rows = keyed["is_a"].sum(), keyed["row"].to_numpy()
    asked: dict[str, Any] = options | {"on": on}
    threads = asked.pop("threads")
    with measuring("joined rows", "the same", told):
        a, b = named(keyed[:count], "a", systems[0]), named(keyed[count:], "b", systems[1])
        check_together(replace(a, names=()), replace(b, names=()))
        i, j, distances, _ = _many.by_key(a, b, typed("pairs", **asked), threads)
    frame = _frame(np.where(i < 0, -1, rows[i]), np.where(j < 0, -1, rows[count + j]), distances)
    return frame.assign(key=keyed["key"].array[np.where(i < 0, count + j, i)])


def pairs(
    a: Source,
    b: Source,
    measure: str = "hausdorff",
    *,
    on: str | None = None,
    directed: bool = False,
    repeats: str = "combine",
    threads: int = 1,
) -> Any:
    """A Dask data frame of `a`, `b` and `distance`, which are missing where a partner is.

    Rows are paired by order, or else joined by the column `on`, whose values the result has as text
    in `key`; its index then means nothing. Equal values match whatever types the files give them. A
    value that repeats gives every combination. With `repeats="merge"` its rows count as one, which
    goes by the first.
    """
    options = _options(
        _many.pairs, measure=measure, directed=directed, repeats=repeats, threads=threads
    )
    first, second, told = open_tables(a, b)
    if on is None:
        paired = [
            delayed(_pair_by_order)(
                part, second.overlapping(part.first, part.first + part.rows), options, told
            )
            for part in first.partitions
        ]
        return _gathered(
            paired
            + [
                delayed(_unpaired)(max(part.first, first.rows), part.first + part.rows)
                for part in second.overlapping(first.rows, second.rows)
            ]
        )
    kinds = comparable_types(first.schemas | second.schemas, on)
    # Unlike `from_map`, this cannot take a file that was written anew for the old one.
    keyed = dd.from_delayed(
        [
            delayed(_keyed)(part, on, kinds, side, told)
            for side, table in (("a", first), ("b", second))
            for part in table.partitions
        ],
        meta=_keyed_rows(pd.array([], "string[pyarrow]"), "a", 0, pa.array([], pa.large_binary())),
        verify_meta=False,
    )
    meta = _frame([], [], []).assign(key=pd.array([], dtype="string[pyarrow]"))
    pair = partial(_pair_by_key, on=on, systems=[first.crs, second.crs], options=options, told=told)
    return keyed.shuffle("key").map_partitions(pair, meta=meta)


def _block(
    rows: Partition, columns: Partition, options: dict[str, Any], told: frozenset[str]
) -> Any:
    a, b = (
        located(rows.geometries(), "a", rows.crs),
        located(columns.geometries(), "b", columns.crs),
    )
    with measuring(rows.place, columns.place, told):
        return _many.distance_matrix(a, b, **options)


def distance_matrix(
    a: Source, b: Source, measure: str = "hausdorff", *, directed: bool = False, threads: int = 1
) -> Any:
    """A Dask array with a block for each pair of partitions."""
    options = _options(_many.pairs, measure=measure, directed=directed, threads=threads)
    first, second, told = open_tables(a, b)
    return da.block(
        [
            [
                da.from_delayed(
                    delayed(_block)(rows, columns, options, told),
                    (rows.rows, columns.rows),
                    dtype=float,
                )
                for columns in second.partitions
            ]
            for rows in first.partitions
        ]
    )


def _box(part: Partition) -> Floats:
    bounds = shapely.bounds(part.geometries())
    return np.concatenate([np.fmin.reduce(bounds[:, :2]), np.fmax.reduce(bounds[:, 2:])])


def _lower_bounds(inner: Floats, outer: Floats) -> Floats:
    """No feature within the box `outer` is nearer than this to one whose box is `inner`."""
    overhang = np.maximum(outer[..., :2] - inner[..., :2], inner[..., 2:] - outer[..., 2:])
    size = np.maximum(inner[..., 2:], outer[..., 2:]) - np.minimum(inner[..., :2], outer[..., :2])
    bounds: Floats = overhang.max(axis=-1) - MARGIN * size.max(axis=-1)
    return bounds


def _best(k: int, rows: Integers, distances: Floats) -> tuple[Integers, Floats]:
    order = np.lexsort((rows, distances), axis=1)[:, :k]
    return np.take_along_axis(rows, order, 1), np.take_along_axis(distances, order, 1)


def _search(
    part: Partition,
    others: list[Partition],
    boxes: Floats,
    options: dict[str, Any],
    told: frozenset[str],
) -> Any:
    """Meets the other partitions nearest first, each with only the features that it could serve."""
    geometries, k = part.geometries(), options["k"]
    own = shapely.bounds(geometries)
    rows = np.full((part.rows, k), -1)
    distances = np.full((part.rows, k), np.inf)
    is_empty = np.isnan(own[:, 0])
    # The features' corners that overhang least, which makes a bound for them all.
    best_case = np.concatenate([np.fmax.reduce(own[:, :2]), np.fmin.reduce(own[:, 2:])])
    whole = np.concatenate([np.fmin.reduce(own[:, :2]), np.fmax.reduce(own[:, 2:])])
    for_all = _lower_bounds(best_case, boxes) - MARGIN * np.max(whole[2:] - whole[:2])
    off_centre = np.abs((boxes - whole)[:, :2] + (boxes - whole)[:, 2:]).max(axis=1)
    for j in np.lexsort((off_centre, np.maximum(for_all, 0))):
        if np.isnan(for_all[j]) or for_all[j] > distances[~is_empty, -1].max():
            break
        hopeful = _lower_bounds(own, boxes[j]) <= distances[:, -1]
        if not hopeful.any():
            continue
        a = located(np.where(hopeful, geometries, np.array(None)), "a", part.crs)
        b = located(others[j].geometries(), "b", others[j].crs)
        with measuring(part.place, others[j].place, told):
            found, apart = _many.nearest(a, b, **options)
        rows, distances = _best(
            k,
            np.hstack([rows, np.where(found < 0, -1, found + others[j].first)]),
            np.hstack([distances, np.where(found < 0, np.inf, apart)]),
        )
    return _frame(
        np.repeat(np.arange(part.first, part.first + part.rows), k),
        rows.ravel(),
        np.where(rows < 0, np.nan, distances).ravel(),
        part.first * k,
    )


def nearest(
    a: Source,
    b: Source,
    k: int = 1,
    measure: str = "hausdorff",
    *,
    directed: bool = False,
    threads: int = 1,
) -> Any:
    """A Dask data frame of `a`, `b` and `distance`, with `k` rows for each feature of `a`.

    Partitions meet only if their bounds leave hope, so write the rows sorted by place.
    """
    options = _options(_many.nearest, k=k, measure=measure, directed=directed, threads=threads)
    first, second, told = open_tables(a, b)
    boxes = delayed(np.stack)([delayed(_box)(part) for part in second.partitions])
    others = delayed(second.partitions, traverse=False)
    return _gathered(
        [delayed(_search)(part, others, boxes, options, told) for part in first.partitions]
    )
