"""The measures of one pair of shapes, and the diagram of one."""

from collections.abc import Iterable
from typing import Any

from ._inputs import Many, as_many, as_shape
from ._metres import lengths_in, settled
from ._request import ask, typed, with_options
from ._results import (
    DeviationResult,
    FrechetResult,
    HausdorffResult,
    MatchResult,
    MedialAxisResult,
    VoronoiResult,
    as_result,
)
from ._running import number, warn
from ._shape import Shape
from ._tables import labelled, records


def _machine(given: dict[str, Any]) -> dict[str, Any]:
    return {key: given.pop(key) for key in ("machine", "processors", "threads") if key in given}


def _warn_of_merged_rows(a: Many, b: Many, row_by_row: str) -> None:
    if isinstance(a.source, Shape) or isinstance(b.source, Shape):
        return
    are_series = a.index is not None and b.index is not None
    if min(a.source.size, b.source.size) > 1 and (are_series or a.dimensions == b.dimensions):
        warn(
            f"the {a.source.size} rows of a count as one shape, and so do the {b.source.size} of b;"
            f" to pair them, {row_by_row}, or give together=True if that is meant",
            "merged_rows",
            {"of_a": a.source.size, "of_b": b.source.size},
        )


def _measured(
    question: str, a: Any, b: Any, row_by_row: str | None = None, /, **given: Any
) -> tuple[Shape, Shape, dict[str, Any]]:
    """`row_by_row` is the advice for a caller who may expect an answer for each row."""
    machine = _machine(given)
    with lengths_in(given.pop("crs", None), given.pop("input_crs", None)):
        options = typed(question, **given)
        many = as_many(a, "a", splits_shapes=True), as_many(b, "b", splits_shapes=True)
        both = settled(question, (as_shape(many[0], "a"), as_shape(many[1], "b")))
    a, b = both.shapes
    if row_by_row:
        _warn_of_merged_rows(*many, row_by_row)
    answer = ask(question, (a, b), options, **machine) | both.members
    if "figures" in answer:
        columns, cells = answer.pop("figures")
        table, rows = records(columns, cells, a.names), many[0]
        is_labelled = rows.index is not None
        answer["features"] = (
            labelled(table, rows.index) if is_labelled else table.reshape(rows.dimensions)
        )
    notes = answer["notes"]
    for warning in answer["warnings"] + [note for note in notes if note["code"] == "reversed"]:
        warn(**warning)
    return a, b, options | answer | {"notes": [note["message"] for note in notes]}


def _without_limit(question: str, options: dict[str, Any]) -> dict[str, Any]:
    if "within" in options:
        raise TypeError(f"to test against a limit, call {question}_within")
    return options


def _is_within(
    question: str, a: Any, b: Any, limit: float, together: bool, options: dict[str, Any]
) -> bool:
    kept = "".join(
        f", {key}={options[key]!r}"
        for key in ("directed", "filled", "crs", "input_crs")
        if options.get(key)
    )
    row_by_row = None if together else f"write lockstep.{question}_distance(a, b{kept}) <= limit"
    answer = _measured(question, a, b, row_by_row, within=number("limit", limit), **options)[2]
    return bool(answer["within"])


@with_options("within")
def hausdorff(a: Any, b: Any, directed: bool = False, **options: Any) -> HausdorffResult:
    """The Hausdorff distance, and where it is attained.

    Like every measure it takes `threads`, `machine` and `processors`. With `machine="crew"` it runs
    on a simulated PRAM, by default with a processor for each segment, and the result has a `cost`.
    The engine "voronoi" is Alt and Scharf's algorithm.

    With `crs="auto"`, lengths and points are in metres, in a plane around both shapes that the
    result has as `crs`. `input_crs` names the system of an input that has none.
    """
    options = _without_limit("hausdorff", options)
    return as_result(HausdorffResult, *_measured("hausdorff", a, b, directed=directed, **options))


def hausdorff_within(
    a: Any, b: Any, limit: float, directed: bool = False, *, together: bool = False, **options: Any
) -> bool:
    """Whether the Hausdorff distance is at most `limit`. It stops as soon as it knows.

    The rows of a series or an array count as one shape. Where `hausdorff_distance` would pair them
    with the other's, that gets a warning unless you give `together`.
    """
    return _is_within("hausdorff", a, b, limit, together, options | {"directed": directed})


@with_options("within")
def frechet(a: Any, b: Any, **options: Any) -> FrechetResult:
    """The continuous Fréchet distance between two lines. A ring counts from its first vertex,
    unless it is `closed`.

    `join_features` is true by default. See `hausdorff` for `machine`; the engine "parallel" has by
    default a simulated processor for each pair of segments.
    """
    options = {"join_features": True} | _without_limit("frechet", options)
    return as_result(FrechetResult, *_measured("frechet", a, b, **options))


def frechet_within(a: Any, b: Any, limit: float, *, together: bool = False, **options: Any) -> bool:
    """Whether the Fréchet distance is at most `limit`. See `hausdorff_within` for `together`."""
    return _is_within("frechet", a, b, limit, together, {"join_features": True} | options)


@with_options("percentile", "on")
def deviation(
    a: Any,
    b: Any,
    percentiles: float | Iterable[float] = (95,),
    within: float | None = None,
    directed: bool = False,
    *,
    per_feature: bool = False,
    together: bool = False,
    **options: Any,
) -> DeviationResult:
    """The mean, RMS and percentiles of the distance by length, exactly, and the share `within`.

    With `require_share`, the result's `share_reached` is a verdict. With `per_feature`, its
    `features` is a table. See `hausdorff` for `machine`, and `hausdorff_within` for `together`.
    """
    if "on" in options:
        raise TypeError("the rows go by the index of a series; to name them, use set_index")
    options |= {"within": within, "directed": directed, "per_feature": per_feature}
    row_by_row = None if together or per_feature else 'write lockstep.pairs(a, b, "deviation")'
    return as_result(
        DeviationResult,
        *_measured("deviation", a, b, row_by_row, percentile=percentiles, **options),
    )


@with_options()
def match(
    a: Any,
    b: Any,
    motion: str = "rigid",
    gap: float | None = None,
    directed: bool = False,
    *,
    fit: str = "max",
    trim: float | None = None,
    mirror: bool = False,
    **options: Any,
) -> MatchResult:
    """The motion of `a` that gives the least Hausdorff distance from `b`.

    The search is global. It ends when the distance is within `gap` of a proved lower bound, or with
    a warning when the `budget` is spent. With `fit="rms"`, or with `trim` percent of outliers left
    out, it is the best of many descents, and has no lower bound. See `hausdorff` for `machine`.
    """
    options |= {"motion": motion, "gap": gap, "directed": directed}
    options |= {"fit": fit, "trim": trim, "mirror": mirror}
    return as_result(MatchResult, *_measured("match", a, b, **options))


def _of_one(question: str, a: Any, options: dict[str, Any]) -> tuple[Shape, Shape, dict[str, Any]]:
    machine = _machine(options)
    with lengths_in(options.pop("crs", None), options.pop("input_crs", None)):
        options = typed(question, **options)
        alone = settled(question, [as_shape(a, "a")])
    answer = ask(question, alone.shapes, options, **machine) | alone.members
    for warning in answer["warnings"]:
        warn(**warning)
    notes = [note["message"] for note in answer["notes"]]
    return alone.shapes[0], alone.shapes[0], options | answer | {"notes": notes}


@with_options()
def voronoi(a: Any, **options: Any) -> VoronoiResult:
    """The Voronoi diagram of a shape's segments and their ends. See `hausdorff` for `machine`."""
    return as_result(VoronoiResult, *_of_one("voronoi", a, options))


@with_options()
def medial_axis(a: Any, prune: float | None = None, **options: Any) -> MedialAxisResult:
    """The medial axis of the union of a shape's polygons, and its largest inscribed circle.

    For a centre line, give `prune` a little below half the narrowest width. See `hausdorff` for
    `machine`.
    """
    return as_result(MedialAxisResult, *_of_one("medial-axis", a, options | {"prune": prune}))
