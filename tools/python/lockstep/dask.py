"""`pairs`, `nearest` and `distance_matrix` on Dask, over (Geo)Parquet that need not fit one worker.

An input is a file, a folder or a list of files that every worker can read, and each row group is a
partition. Features are given by their row numbers from 0, over all files in order; in a folder,
part.2 comes before part.10. The results are lazy, and equal those of one process.
`threads` is for each task. `crs="auto"` gives metres, as in `lockstep.hausdorff_distance`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from . import _many
from ._metres import lengths_in, settled
from ._running import warn
from ._shape import Floats

try:
    import dask.array as da
    import dask.dataframe as dd
    import pandas as pd
    import pyarrow as pa
    import pyproj  # noqa: F401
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
    from ._reach import boxes_of, lower_bounds, nearest_first
except ImportError as error:
    raise ImportError(
        "lockstep.dask needs the extra 'dask': pip install 'PATH[dask]', with the"
        " path of Lockstep's checkout or wheel"
    ) from error

__all__ = ["distance_matrix", "nearest", "pairs"]


def _options(call: Any, **options: Any) -> dict[str, Any]:
    """A call on no shapes refuses bad options now, and not in a task."""
    if options["filled"] and options["crs"]:
        raise ValueError(
            'filled=True needs one plane for all partitions, which crs="auto" cannot give;'
            " project the files first"
        )
    call([], [], **options)
    return options


def _frame(a: Any, b: Any, distance: Any, first: int = 0) -> Any:
    """A row number below 0 stands for none. The index counts from `first`."""

    def rows(numbers: Any) -> Any:
        numbers = np.asarray(numbers, dtype=np.int64)
        return pd.arrays.IntegerArray(numbers, numbers < 0)

    found = np.asarray(distance)
    figures = {name: found[name] for name in found.dtype.names or ()} or {"distance": found}
    return pd.DataFrame(
        {"a": rows(a), "b": rows(b), **figures}, index=pd.RangeIndex(first, first + len(a))
    )


def _gathered(parts: list[Any], kind: Any = float) -> Any:
    return dd.from_delayed(parts, meta=_frame([], [], np.empty(0, kind)), verify_meta=False)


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


def _unpaired(first: int, end: int, kind: Any) -> Any:
    return _frame(
        np.full(end - first, -1), np.arange(first, end), np.full(end - first, np.nan, kind), first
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
        return shape, ("'" + rows["key"] + "'").fillna("").tolist()

    keyed = keyed.sort_values(["is_a", "row"], ascending=[False, True])
    count, rows = keyed["is_a"].sum(), keyed["row"].to_numpy()
    asked: dict[str, Any] = options | {"on": on}
    threads, crs, input_crs = (asked.pop(key) for key in ("threads", "crs", "input_crs"))
    with measuring("joined rows", "the same", told), lengths_in(crs, input_crs):
        shapes, names = zip(
            named(keyed[:count], "a", systems[0]),
            named(keyed[count:], "b", systems[1]),
            strict=True,
        )
        both = settled("pairs", shapes)
        keys = [replace(one, names=own) for one, own in zip(both.shapes, names, strict=True)]
        i, j, distances, said = _many.by_key(
            replace(both, shapes=keys), _many.pair_options(**asked), threads
        )
        for warning in said:
            if warning["code"] not in ("no_partner", "repeated_key"):  # These show in the result.
                warn(**warning)
    frame = _frame(np.where(i < 0, -1, rows[i]), np.where(j < 0, -1, rows[count + j]), distances)
    return frame.assign(key=keyed["key"].array[np.where(i < 0, count + j, i)])


def pairs(
    a: Source,
    b: Source,
    measure: str = "hausdorff",
    *,
    on: str | None = None,
    directed: bool = False,
    filled: bool = False,
    join_gaps: float | None = None,
    repeats: str = "combine",
    percentiles: float | Iterable[float] | None = None,
    within: float | None = None,
    crs: str | None = None,
    input_crs: Any = None,
    threads: int = 1,
) -> Any:
    """A Dask data frame of `a`, `b` and `distance`, which are missing where a partner is.

    Rows are paired by order, or else joined by the column `on`, whose values the result has as text
    in `key`; its index then means nothing. Equal values match whatever types the files give them. A
    value that repeats gives every combination. With `repeats="merge"` its rows count as one, which
    goes by the first. The measure "deviation" has its columns in place of `distance`.
    """
    options = _options(
        _many.pairs,
        measure=measure,
        directed=directed,
        filled=filled,
        join_gaps=join_gaps,
        repeats=repeats,
        percentiles=[*percentiles] if isinstance(percentiles, Iterator) else percentiles,
        within=within,
        crs=crs,
        input_crs=input_crs,
        threads=threads,
    )
    kind = _many.pairs([], [], **options).dtype
    first, second, told = open_tables(a, b, options)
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
                delayed(_unpaired)(max(part.first, first.rows), part.first + part.rows, kind)
                for part in second.overlapping(first.rows, second.rows)
            ],
            kind,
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
    meta = _frame([], [], np.empty(0, kind)).assign(key=pd.array([], dtype="string[pyarrow]"))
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
    a: Source,
    b: Source,
    measure: str = "hausdorff",
    *,
    directed: bool = False,
    filled: bool = False,
    join_gaps: float | None = None,
    crs: str | None = None,
    input_crs: Any = None,
    threads: int = 1,
) -> Any:
    """A Dask array with a block for each pair of partitions."""
    options = _options(
        _many.distance_matrix,
        measure=measure,
        directed=directed,
        filled=filled,
        join_gaps=join_gaps,
        crs=crs,
        input_crs=input_crs,
        threads=threads,
    )
    first, second, told = open_tables(a, b, options)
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


def _box(
    part: Partition, crs_of_a: str | None, options: dict[str, Any], told: frozenset[str]
) -> Floats:
    with measuring("no rows", part.place, told):
        return boxes_of(part.geometries(), part.crs, crs_of_a, options)[1]


def _search(
    part: Partition,
    others: list[Partition],
    boxes: Floats,
    options: dict[str, Any],
    told: frozenset[str],
) -> Any:
    """Meets the other partitions nearest first, each with only the features that it could serve."""
    geometries, k, within = part.geometries(), options["k"], options["within"]
    i, j, distances = np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0)
    with measuring(part.place, "the same", told):
        own, whole = boxes_of(geometries, part.crs, part.crs, options)
    limits = np.where(np.isnan(own[:, 0]), -np.inf, np.inf if within is None else within)
    for place, for_all in nearest_first(own, whole, boxes):
        if np.isnan(for_all) or for_all > limits.max():
            break
        hopeful = lower_bounds(own, boxes[place]) <= limits
        if not hopeful.any():
            continue
        other = others[place]
        a = located(np.where(hopeful, geometries, np.array(None)), "a", part.crs)
        b = located(other.geometries(), "b", other.crs)
        with measuring(part.place, other.place, told):
            new = _many.neighbours(a, b, **options | {"within": limits[hopeful].max()})
        i, j = np.append(i, new[0]), np.append(j, new[1] + other.first)
        distances = np.append(distances, new[2])
        if k:
            order = np.lexsort((j, distances, i))
            ranks = _many.ranks(i[order])
            last = order[ranks == k - 1]
            limits[i[last]] = distances[last]
            i, j, distances = (column[order[ranks < k]] for column in (i, j, distances))
    if within is None:
        j, distances = _many.as_table(part.rows, k, i, j, distances)
        rows = np.repeat(np.arange(part.first, part.first + part.rows), k)
        return _frame(rows, j.ravel(), distances.ravel(), part.first * k)
    alone = np.setdiff1d(np.arange(part.rows), i)
    i, j = np.append(i, alone), np.append(j, np.full(len(alone), -1))
    distances = np.append(distances, np.full(len(alone), np.nan))
    order = np.lexsort((j, distances, i))
    return _frame(i[order] + part.first, j[order], distances[order])


def nearest(
    a: Source,
    b: Source,
    k: int | None = None,
    measure: str = "hausdorff",
    *,
    directed: bool = False,
    filled: bool = False,
    join_gaps: float | None = None,
    within: float | None = None,
    crs: str | None = None,
    input_crs: Any = None,
    threads: int = 1,
) -> Any:
    """A Dask data frame of `a`, `b` and `distance`, with `k` rows for each feature of `a`, or one.

    With `within`, it has a row for each feature of `b` that is at most so far, or for the `k` best
    of those. A feature that has none gets one row without `b`, and the index means nothing.

    Partitions meet only if their bounds leave hope, so write the rows sorted by place.
    """
    options = _options(
        _many.nearest,
        k=1 if k is None and within is None else k,
        measure=measure,
        directed=directed,
        filled=filled,
        join_gaps=join_gaps,
        within=within,
        crs=crs,
        input_crs=input_crs,
        threads=threads,
    )
    first, second, told = open_tables(a, b, options)
    boxes = delayed(np.stack)(
        [delayed(_box)(part, first.crs, options, told) for part in second.partitions]
    )
    others = delayed(second.partitions, traverse=False)
    return _gathered(
        [delayed(_search)(part, others, boxes, options, told) for part in first.partitions]
    )
