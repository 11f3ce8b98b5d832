"""Distances over arrays of shapes."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np

from . import _core
from ._containers import geometries_of, is_series
from ._inputs import Many, as_many
from ._labels import aligned, comparable, labels_at
from ._request import ask, check_together, typed
from ._running import interruptibly, thread_count, warn
from ._shape import Floats, Integers, Shape


def _comparison(a: Many, b: Many, options: dict[str, Any], threads: int | None) -> _core.Comparison:
    check_together(a.shape, b.shape)
    arrays = a.shape.segments, a.shape.starts, b.shape.segments, b.shape.starts
    return _core.Comparison(*arrays, options, thread_count(threads))


def _size(a: Many, b: Many) -> int:
    return (len(a.shape.segments) + a.shape.feature_count) * (
        len(b.shape.segments) + b.shape.feature_count
    )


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
    if first.shape != second.shape or first.size < 256:
        return None
    from ._chunks import pairs_in_chunks

    count = thread_count(threads)
    interruption = _core.Interruption()
    arrays, has_system = (first.ravel(), second.ravel()), a.crs is not None or b.crs is not None
    found = interruptibly(
        lambda: pairs_in_chunks(*arrays, has_system, options, count, interruption),
        interruption=interruption,
    )
    if found is None:
        return None
    distances, (of_a, of_b) = found
    check_together(a.checked(*of_a), b.checked(*of_b))
    return distances


def _at_once(a: Many, b: Many, dimensions: tuple[int, ...], comparison: _core.Comparison) -> Any:
    positions = np.empty((*dimensions, 2), dtype=np.int64)
    for side, many in enumerate((a, b)):
        positions[..., side] = np.arange(many.shape.feature_count).reshape(many.dimensions)
    return interruptibly(lambda: comparison.pairs(positions.reshape(-1, 2)), _size(a, b))


def _paired(a: Many, b: Many, options: dict[str, Any], threads: int | None) -> Any:
    distances = _in_chunks(a, b, options, threads)
    dimensions = a.dimensions
    if distances is None:
        comparison = _comparison(a, b, options, threads)
        try:
            dimensions = np.broadcast_shapes(a.dimensions, b.dimensions)
        except ValueError:
            raise ValueError(
                f"a and b have the shapes {a.dimensions} and {b.dimensions}, which do not"
                " broadcast together"
            ) from None
        distances = _at_once(a, b, dimensions, comparison)
    distances = distances.reshape(dimensions)
    for many in a, b:
        if many.index is not None and many.dimensions == dimensions:
            return sys.modules["pandas"].Series(distances, index=many.index)
    return distances[()]


def _aligned(a: Any, b: Any) -> tuple[Any, Any]:
    a, b = geometries_of(a), geometries_of(b)
    return aligned(a, b) if is_series(a) and is_series(b) else (a, b)


def by_key(
    a: Shape, b: Shape, options: dict[str, Any], threads: int | None
) -> tuple[Integers, Integers, Floats, list[dict[str, Any]]]:
    """Pairs features by their names. Gives the positions, -1 for none, distances and warnings."""
    answer = ask("pairs", (a, b), options, threads=threads)
    rows = answer.get("rows", np.empty((0, 3), dtype=np.int64))
    return rows[:, 0], rows[:, 1], rows[:, 2].view(np.float64), answer["warnings"]


def _merged(a: Many, b: Many, options: dict[str, Any], threads: int | None) -> Any:
    check_together(a.shape, b.shape)
    of_a, of_b = comparable(a.index, b.index)
    labels = of_a.append(of_b)
    codes, distinct = labels.factorize()
    names = [*map(repr, distinct.tolist()), ""]  # The code of a missing label is -1.
    keys, count = [names[code] for code in codes], len(a.index)
    named = replace(a.shape, names=keys[:count]), replace(b.shape, names=keys[count:])
    i, j, distances, warnings = by_key(
        *named, options | {"on": str(labels.name or "label")}, threads
    )
    for warning in warnings:
        warn(**warning)
    return sys.modules["pandas"].Series(distances, index=labels[np.where(i < 0, count + j, i)])


def _broadcast(a: Any, b: Any, threads: int | None, **options: Any) -> Any:
    a, b = _aligned(a, b)
    return _paired(
        as_many(a, "a", False), as_many(b, "b", False), typed("pairs", **options), threads
    )


def hausdorff_distance(
    a: Any, b: Any, densify: Any = None, *, directed: bool = False, threads: int | None = None
) -> Any:
    """Stands in for Shapely's: it broadcasts, and gives NaN for a missing or empty geometry.

    It measures from every point, so `densify` is not needed and has no effect, and the result can
    be greater than Shapely's. Series are paired by their index, and give a series. With
    `directed`, it measures from `a` to `b` only.
    """
    return _broadcast(a, b, threads, measure="hausdorff", directed=directed)


def frechet_distance(a: Any, b: Any, densify: Any = None, *, threads: int | None = None) -> Any:
    """As `hausdorff_distance`, for the continuous Fréchet distance.

    Shapely's is the discrete one, which can be greater. Each geometry must be one line, ring or
    point.
    """
    return _broadcast(a, b, threads, measure="frechet")


def pairs(
    a: Any,
    b: Any,
    measure: str = "hausdorff",
    *,
    directed: bool = False,
    repeats: str = "combine",
    threads: int | None = None,
) -> Any:
    """The distance of each feature of `a` from its partner in `b`.

    Arrays are paired by order, and series by their index, with NaN where a partner is missing. A
    lone `Shape` or file stands for its features. A label that repeats gives every combination, as
    in pandas; with `repeats="merge"` its geometries count as one, as in the command.
    """
    options = typed("pairs", measure=measure, directed=directed, repeats=repeats)
    a, b = geometries_of(a), geometries_of(b)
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
    threads: int | None = None,
) -> Any:
    """The distance from each of `a`, in rows, to each of `b`. Series give a data frame."""
    rows, columns = _listed(a, "a"), _listed(b, "b")
    comparison = _comparison(
        rows, columns, typed("pairs", measure=measure, directed=directed), threads
    )
    matrix = interruptibly(comparison.matrix, _size(rows, columns)).reshape(
        rows.dimensions + columns.dimensions
    )
    if rows.index is None and columns.index is None:
        return matrix
    return sys.modules["pandas"].DataFrame(matrix, index=rows.index, columns=columns.index)


def nearest(
    a: Any,
    b: Any,
    k: int = 1,
    measure: str = "hausdorff",
    *,
    directed: bool = False,
    threads: int | None = None,
) -> tuple[Any, Any]:
    """For each of `a`, the `k` of `b` at the least distance, exactly.

    Returns their positions and their distances, each of the shape (len(a), k), the nearest first
    and of equal ones the earlier. Where there is none, they are -1 and NaN.

    If either is a series, both results are data frames with the index of `a`. If `b` is one, the
    first holds the labels of its index, and None where there is none.
    """
    options = typed("nearest", k=k, measure=measure, directed=directed)
    k = options.pop("k")
    queries, known = _listed(a, "a"), _listed(b, "b")
    comparison = _comparison(queries, known, options, threads)
    found = interruptibly(lambda: comparison.nearest(k), _size(queries, known) * k)
    indices: Any = found[0].reshape(-1, k)
    distances = found[1].reshape(-1, k)
    if queries.index is None and known.index is None:
        return indices, distances
    if known.index is not None:
        indices = labels_at(known.index, indices)
    frame = sys.modules["pandas"].DataFrame
    return frame(indices, index=queries.index, dtype=indices.dtype), frame(distances, queries.index)
