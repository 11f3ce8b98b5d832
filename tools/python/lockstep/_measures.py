"""The measures of one pair of shapes."""

from collections.abc import Iterable
from typing import Any

from ._inputs import as_shape
from ._request import ask, check_together, typed, with_options
from ._results import DeviationResult, FrechetResult, HausdorffResult, MatchResult, as_result
from ._running import number, warn
from ._shape import Shape


def _measured(
    question: str, a: Any, b: Any, /, **given: Any
) -> tuple[Shape, Shape, dict[str, Any]]:
    machine = {key: given.pop(key) for key in ("machine", "processors", "threads") if key in given}
    options = typed(question, **given)
    a, b = as_shape(a, "a"), as_shape(b, "b")
    check_together(a, b)
    answer = ask(question, a, b, options, **machine)
    notes = answer["notes"]
    for warning in answer["warnings"] + [note for note in notes if note["code"] == "reversed"]:
        warn(**warning)
    return a, b, options | answer | {"notes": [note["message"] for note in notes]}


def _without_limit(question: str, options: dict[str, Any]) -> dict[str, Any]:
    if "within" in options:
        raise TypeError(f"to test against a limit, call {question}_within")
    return options


@with_options("within")
def hausdorff(a: Any, b: Any, directed: bool = False, **options: Any) -> HausdorffResult:
    """The Hausdorff distance, and where it is attained.

    Like every measure it takes `threads`, `machine` and `processors`. With `machine="crew"` it runs
    on a simulated PRAM, by default with a processor for each segment, and the result has a `cost`.
    The engine "voronoi" is Alt and Scharf's algorithm.
    """
    options = _without_limit("hausdorff", options)
    return as_result(HausdorffResult, *_measured("hausdorff", a, b, directed=directed, **options))


def hausdorff_within(a: Any, b: Any, limit: float, directed: bool = False, **options: Any) -> bool:
    """Whether the Hausdorff distance is at most `limit`. It stops as soon as it knows."""
    options |= {"directed": directed}
    return bool(_measured("hausdorff", a, b, within=number("limit", limit), **options)[2]["within"])


@with_options("within")
def frechet(a: Any, b: Any, **options: Any) -> FrechetResult:
    """The continuous Fréchet distance between two lines. A ring counts from its first vertex.

    `join_features` is true by default. See `hausdorff` for `machine`; the engine "parallel" has by
    default a simulated processor for each pair of segments.
    """
    options = {"join_features": True} | _without_limit("frechet", options)
    return as_result(FrechetResult, *_measured("frechet", a, b, **options))


def frechet_within(a: Any, b: Any, limit: float, **options: Any) -> bool:
    """Whether the Fréchet distance is at most `limit`."""
    options = {"join_features": True} | options
    return bool(_measured("frechet", a, b, within=number("limit", limit), **options)[2]["within"])


@with_options("percentile")
def deviation(
    a: Any,
    b: Any,
    percentiles: float | Iterable[float] = (95,),
    within: float | None = None,
    directed: bool = False,
    **options: Any,
) -> DeviationResult:
    """The mean, RMS and percentiles of the distance by length, exactly, and the share `within`.

    With `require_share`, the result's `share_reached` is a verdict. See `hausdorff` for `machine`.
    """
    options |= {"within": within, "directed": directed}
    return as_result(
        DeviationResult, *_measured("deviation", a, b, percentile=percentiles, **options)
    )


@with_options()
def match(
    a: Any,
    b: Any,
    motion: str = "rigid",
    gap: float | None = None,
    directed: bool = False,
    **options: Any,
) -> MatchResult:
    """The motion of `a` that gives the least Hausdorff distance from `b`.

    The search is global. It ends when the distance is within `gap` of a proved lower bound, or with
    a warning when the `budget` is spent. See `hausdorff` for `machine`.
    """
    options |= {"motion": motion, "gap": gap, "directed": directed}
    return as_result(MatchResult, *_measured("match", a, b, **options))
