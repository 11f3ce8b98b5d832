"""Distances over arrays of shapes."""

import sys
from collections.abc import Callable, Iterable
from contextvars import copy_context
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._containers import geometries_of, is_series
from ._inputs import Many, as_many
from ._labels import aligned, comparable, labels_at, with_labels
from ._metres import Settled, lengths_in, settled
from ._request import WANTED, ask, check_order, typed
from ._running import interruptibly, only_warnings, thread_count, warn
from ._shape import Floats, Integers, Shape
from ._tables import labelled, records

T = TypeVar("T")


def _comparison(both: Settled, options: dict[str, Any], threads: int) -> _core.Comparison:
    a, b = both.shapes
    return _core.Comparison(
        a.segments, a.starts, b.segments, b.starts, options, threads, both.globe, a.rings, b.rings
    )


def _settled(a: Many, b: Many, options: dict[str, Any]) -> Settled:
    """Areas need one plane for all, as `hausdorff` does."""
    return settled("hausdorff" if options.get("filled") else "pairs", (a.shape, b.shape))


def _check_error(error: float) -> None:
    for warning in _core.check_error(error):
        warn(**warning)


def _compared(
    a: Many,
    b: Many,
    options: dict[str, Any],
    threads: int | None,
    work: Callable[[_core.Comparison], T],
) -> T:
    both = _settled(a, b, options)
    comparison = _comparison(both, options, thread_count(threads))
    size: float = options.get("k", 1)
    for shape in both.shapes:
        size *= len(shape.segments) + shape.feature_count
    # On the globe, one long segment is many, and an area costs a diagram.
    is_dear = both.globe or options.get("filled") or options["measure"] == "deviation"
    try:
        found = interruptibly(lambda: work(comparison), size * (100 if is_dear else 1))
    except ValueError as error:
        error.args = (with_labels(str(error), a=a.index, b=b.index),)
        raise
    for warning in comparison.warnings():
        warning["message"] = with_labels(warning["message"], a=a.index, b=b.index)
        if a.dimensions == b.dimensions == () and warning["code"] == "not_one_line":
            raise ValueError(warning["message"])
        warn(**warning)
    _check_error(comparison.error())
    return found


def _listed(value: Any, name: str) -> Many:
    many = as_many(value, name, splits_shapes=True)
    if many.shape and len(many.dimensions) != 1:  # Bare numbers get their own message first.
        raise ValueError(
            f"{name} must be a flat list of shapes, not of the shape {many.dimensions}"
        )
    return many


def _in_chunks(a: Many, b: Many, options: dict[str, Any], threads: int | None) -> Any:
    """None unless they are long arrays of Shapely geometries, of one shape."""
    first, second = a.source, b.source
    if isinstance(first, Shape) or isinstance(second, Shape) or "shapely" not in sys.modules:
        return None
    if first.shape != second.shape or first.size < 256 or options["measure"] == "deviation":
        return None
    from ._chunks import pairs_in_chunks

    arrays = first.ravel(), second.ravel()
    is_in_metres = WANTED.get() is not None
    if is_in_metres and options.get("filled"):
        return None
    if is_in_metres and any(
        many.crs is None and sys.modules["shapely"].get_srid(array).max() > 0
        for many, array in zip((a, b), arrays, strict=True)
    ):
        return None  # A chunk cannot tell the system of all.
    context = copy_context()

    def in_metres(one: Shape, other: Shape) -> Settled:
        with only_warnings(lambda _: False):  # The samples give them once.
            return settled("pairs", (replace(one, crs=a.crs), replace(other, crs=b.crs)))

    def compare(one: Shape, other: Shape, threads: int) -> _core.Comparison:
        both = context.copy().run(in_metres, one, other) if is_in_metres else Settled((one, other))
        return _comparison(both, options, threads)

    count = thread_count(threads)
    interruption = _core.Interruption()
    has_system = a.crs is not None or b.crs is not None
    found = interruptibly(
        lambda: pairs_in_chunks(*arrays, has_system, compare, count, interruption),
        interruption=interruption,
    )
    if found is None:
        return None
    distances, error, (of_a, of_b) = found
    settled("pairs", (a.checked(*of_a), b.checked(*of_b)))
    _check_error(error)
    return distances


def _at_once(a: Many, b: Many, options: dict[str, Any], threads: int | None) -> Any:
    shapes = a.shape, b.shape  # Bare numbers get their own message first.
    try:
        dimensions = np.broadcast_shapes(a.dimensions, b.dimensions)
    except ValueError:
        raise ValueError(
            f"a and b have the shapes {a.dimensions} and {b.dimensions}, which do not"
            " broadcast together"
        ) from None
    check_order(*shapes)
    positions = np.empty((*dimensions, 2), dtype=np.int64)
    for side, many in enumerate((a, b)):
        positions[..., side] = np.arange(many.shape.feature_count).reshape(many.dimensions)
    rows = positions.reshape(-1, 2)

    def measure(comparison: _core.Comparison) -> Any:
        is_table = options["measure"] == "deviation"
        return records(*comparison.deviations(rows)) if is_table else comparison.pairs(rows)

    return _compared(a, b, options, threads, measure).reshape(dimensions)


def _paired(a: Many, b: Many, options: dict[str, Any], threads: int | None) -> Any:
    found = _in_chunks(a, b, options, threads)
    distances = _at_once(a, b, options, threads) if found is None else found.reshape(a.dimensions)
    for many in a, b:
        if many.index is not None and many.dimensions == distances.shape:
            return labelled(distances, many.index)
    return distances[()]


def _aligned(a: Any, b: Any) -> tuple[Any, Any]:
    a, b = geometries_of(a), geometries_of(b)
    return aligned(a, b) if is_series(a) and is_series(b) else (a, b)


def by_key(
    both: Settled, options: dict[str, Any], threads: int | None
) -> tuple[Integers, Integers, Any, list[dict[str, Any]]]:
    """Pairs features by their names. Gives the positions, -1 for none, figures and warnings."""
    answer = ask("pairs", both.shapes, options, threads=threads, globe=both.globe)
    rows = answer.get("rows", np.empty((0, 3), dtype=np.int64))
    figures = records(*answer["figures"]) if "figures" in answer else rows[:, 2].view(np.float64)
    return rows[:, 0], rows[:, 1], figures, answer["warnings"]


def pair_options(percentiles: float | Iterable[float] | None, within: Any, **given: Any) -> Any:
    wanted = {"percentile": percentiles, "within": within}
    options = typed("pairs", **given, **{k: v for k, v in wanted.items() if v is not None})
    _core.check_pairs(options)
    return options


def _merged(a: Many, b: Many, options: dict[str, Any], threads: int | None) -> Any:
    both = _settled(a, b, options)
    of_a, of_b = comparable(a.index, b.index)
    labels = of_a.append(of_b)
    codes, distinct = labels.factorize()
    names = [*map(repr, distinct.tolist()), ""]  # The code of a missing label is -1.
    keys, count = [names[code] for code in codes], len(a.index)
    named = replace(both.shapes[0], names=keys[:count]), replace(both.shapes[1], names=keys[count:])
    i, j, distances, warnings = by_key(
        replace(both, shapes=named), options | {"on": str(labels.name or "label")}, threads
    )
    for warning in warnings:
        warn(**warning)
    return labelled(distances, labels[np.where(i < 0, count + j, i)])


def _broadcast(a: Any, b: Any, threads: int | None, **options: Any) -> Any:
    a, b = _aligned(a, b)
    return _paired(
        as_many(a, "a", False), as_many(b, "b", False), typed("pairs", **options), threads
    )


def hausdorff_distance(
    a: Any,
    b: Any,
    densify: Any = None,
    *,
    directed: bool = False,
    filled: bool = False,
    crs: str | None = None,
    input_crs: Any = None,
    threads: int | None = None,
) -> Any:
    """Stands in for Shapely's: it broadcasts, and gives NaN for a missing or empty geometry.

    It measures from every point, so `densify` is not needed and has no effect, and the result can
    be greater than Shapely's. Series are paired by their index, and give a series. With
    `directed`, it measures from `a` to `b` only. With `filled`, polygons count with their insides.

    With `crs="auto"` the distances are in metres, wherever on the globe each pair lies. `input_crs`
    names the reference system of an input that has none, such as bare Shapely geometries.
    """
    with lengths_in(crs, input_crs):
        return _broadcast(a, b, threads, measure="hausdorff", directed=directed, filled=filled)


def frechet_distance(
    a: Any,
    b: Any,
    densify: Any = None,
    *,
    join_gaps: float | None = None,
    crs: str | None = None,
    input_crs: Any = None,
    threads: int | None = None,
) -> Any:
    """As `hausdorff_distance`, for the continuous Fréchet distance.

    Shapely's is the discrete one, which can be greater. In an array, a geometry that is not one
    line, ring or point gets NaN and a warning, unless its gaps are at most `join_gaps`.
    """
    with lengths_in(crs, input_crs):
        return _broadcast(a, b, threads, measure="frechet", join_gaps=join_gaps)


def pairs(
    a: Any,
    b: Any,
    measure: str = "hausdorff",
    *,
    directed: bool = False,
    filled: bool = False,
    join_gaps: float | None = None,
    repeats: str = "combine",
    percentiles: float | Iterable[float] | None = None,
    within: float | None = None,
    crs: str | None = None,
    input_crs: Any = None,
    threads: int | None = None,
) -> Any:
    """The distance of each feature of `a` from its partner in `b`.

    Arrays are paired by order, and series by their index, with NaN where a partner is missing. A
    lone `Shape` or file stands for its features. A label that repeats gives every combination, as
    in pandas; with `repeats="merge"` its geometries count as one, as in the command. See
    `hausdorff_distance` for `crs`.

    The measure "deviation" takes `percentiles` and `within`, and gives a table: a data frame for
    series, and else an array of records.
    """
    given = {"directed": directed, "filled": filled, "join_gaps": join_gaps, "repeats": repeats}
    options = pair_options(percentiles, within, measure=measure, **given)
    a, b = geometries_of(a), geometries_of(b)
    with lengths_in(crs, input_crs):
        if repeats == "merge" and is_series(a) and is_series(b):
            return _merged(as_many(a, "a", True), as_many(b, "b", True), options, threads)
        a, b = _aligned(a, b)
        return _paired(as_many(a, "a", True), as_many(b, "b", True), options, threads)


def distance_matrix(
    a: Any,
    b: Any,
    measure: str = "hausdorff",
    *,
    directed: bool = False,
    filled: bool = False,
    join_gaps: float | None = None,
    crs: str | None = None,
    input_crs: Any = None,
    threads: int | None = None,
) -> Any:
    """The distance from each of `a`, in rows, to each of `b`. Series give a data frame."""
    options = typed("pairs", measure=measure, directed=directed, filled=filled, join_gaps=join_gaps)
    with lengths_in(crs, input_crs):
        rows, columns = _listed(a, "a"), _listed(b, "b")
        cells = _compared(rows, columns, options, threads, _core.Comparison.matrix)
    matrix = cells.reshape(rows.dimensions + columns.dimensions)
    if rows.index is None and columns.index is None:
        return matrix
    return sys.modules["pandas"].DataFrame(matrix, index=rows.index, columns=columns.index)


def _neighbours(comparison: _core.Comparison) -> tuple[Integers, Integers, Floats]:
    if (k := comparison.most_partners()) is None:
        rows = comparison.within()
        return rows[:, 0], rows[:, 1], rows[:, 2].view(np.float64)
    positions, distances = comparison.nearest(k)
    cells = np.flatnonzero(positions >= 0)
    return cells // k, positions[cells], distances[cells]


def neighbours(
    a: Many, b: Many, k: int | None, crs: Any, input_crs: Any, threads: int | None, **given: Any
) -> tuple[Integers, Integers, Floats]:
    """What `nearest` finds, as positions in `a` and in `b` with their distances."""
    options = typed("nearest", **given, **({} if k is None else {"k": k}))
    with lengths_in(crs, input_crs):
        return _compared(a, b, options, threads, _neighbours)


def ranks(positions: Integers) -> Integers:
    """Of each among the equal ones, which follow each other."""
    return np.arange(len(positions)) - np.searchsorted(positions, positions)


def as_table(
    count: int, k: int | None, i: Integers, j: Integers, distances: Floats
) -> tuple[Integers, Floats]:
    """A row for each feature, which without `k` is as long as the longest."""
    places = i, ranks(i)
    size = count, k or places[1].max(initial=0) + 1
    table = np.full(size, -1), np.full(size, np.nan)
    table[0][places], table[1][places] = j, distances
    return table


def nearest(
    a: Any,
    b: Any,
    k: int | None = None,
    measure: str = "hausdorff",
    *,
    directed: bool = False,
    filled: bool = False,
    join_gaps: float | None = None,
    within: float | None = None,
    crs: str | None = None,
    input_crs: Any = None,
    threads: int | None = None,
) -> tuple[Any, Any]:
    """For each of `a`, the `k` of `b` at the least distance, exactly.

    Returns their positions and their distances, each of the shape (len(a), k), the nearest first
    and of equal ones the earlier. Where there is none, they are -1 and NaN.

    `within` leaves out what is farther. `k` is 1 by default, but with `within` it is as great as
    any row needs. See `hausdorff_distance` for `crs`.

    If either is a series, both results are data frames with the index of `a`. If `b` is one, the
    first holds the labels of its index, and None where there is none.
    """
    with lengths_in(crs, input_crs):
        queries, known = _listed(a, "a"), _listed(b, "b")
    found = neighbours(
        queries,
        known,
        k,
        crs,
        input_crs,
        threads,
        measure=measure,
        directed=directed,
        filled=filled,
        join_gaps=join_gaps,
        within=within,
    )
    indices: Any
    indices, distances = as_table(queries.dimensions[0], k, *found)
    if queries.index is None and known.index is None:
        return indices, distances
    if known.index is not None:
        indices = labels_at(known.index, indices)
    frame = sys.modules["pandas"].DataFrame
    return frame(indices, index=queries.index, dtype=indices.dtype), frame(distances, queries.index)
