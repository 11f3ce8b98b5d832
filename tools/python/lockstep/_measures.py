"""The measures of one pair of shapes."""

import json
import numbers
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._inputs import as_shape, require_same_crs
from ._results import (
    DeviationResult,
    DirectedDeviation,
    DirectedDistance,
    FrechetResult,
    HausdorffResult,
    MatchResult,
    Xy,
)
from ._running import (
    interruptibly,
    number,
    number_or_none,
    one_of,
    thread_count,
    warn,
    whole_number,
)
from ._shape import Shape, whole

T = TypeVar("T")
MACHINES = ("native", "crew", "crcw-common", "crcw-arbitrary", "crcw-priority")


class _Pair:
    def __init__(
        self,
        a: Any,
        b: Any,
        threads: int | None,
        machine: str = "native",
        processors: int | None = None,
    ) -> None:
        self.a, self.b = as_shape(a, "a"), as_shape(b, "b")
        require_same_crs(self.a, self.b)
        self.threads = thread_count(threads)
        self.machine = one_of("machine", machine, MACHINES)
        self.cells = len(self.a.segments) * len(self.b.segments)
        self.processors = len(self.a.segments) + len(self.b.segments)
        if processors is not None:
            self.processors = whole_number("processors", processors, 1, 2**62)

    def measure(
        self,
        work: Callable[[_core.Job, _core.Stop], tuple[T, float, str | None]],
        is_quick_if_small: bool = True,
    ) -> tuple[T, dict[str, Any]]:
        """The result, and the attributes that all results have."""
        is_native = self.machine == "native"
        job = _core.Job(
            self.a.segments,
            self.b.segments,
            "" if is_native else self.machine,
            self.processors,
            self.threads,
        )
        size = self.cells if is_native and is_quick_if_small else float("inf")
        result, compute_ms, cost = interruptibly(lambda stop: work(job, stop), size)
        return result, {
            "machine": self.machine,
            "compute_ms": compute_ms,
            "cost": json.loads(cost) if cost else None,
            "_a": self.a,
            "_b": self.b,
        }


def _directed(
    found: tuple[float, Xy, Xy, int, int], source: Shape, target: Shape
) -> DirectedDistance:
    def feature(shape: Shape, segment: int) -> str | int:
        position = int(np.searchsorted(shape.starts, segment, side="right")) - 1
        return shape.names[position] if shape.names else position

    return DirectedDistance(*found[:3], feature(source, found[3]), feature(target, found[4]))


def hausdorff(
    a: Any,
    b: Any,
    directed: bool = False,
    *,
    engine: str = "auto",
    machine: str = "native",
    processors: int | None = None,
    threads: int | None = None,
) -> HausdorffResult:
    """The Hausdorff distance, and where it is attained. If `directed`, from `a` to `b` only.

    The engine "voronoi" is Alt and Scharf's algorithm. With `machine="crew"` it runs on a simulated
    PRAM of so many `processors`, by default one for each segment, and the result has a `cost`.
    """
    pair = _Pair(a, b, threads, machine, processors)
    is_auto = one_of("engine", engine, ("auto", "voronoi")) == "auto"
    (distance, forth, back, handed_over), common = pair.measure(
        lambda job, stop: job.hausdorff(stop, not is_auto, bool(directed)), is_auto
    )
    return HausdorffResult(
        distance,
        _directed(forth, pair.a, pair.b),
        _directed(back, pair.b, pair.a) if back else None,
        engine,
        handed_over,
        **common,
    )


def hausdorff_within(
    a: Any, b: Any, limit: float, directed: bool = False, *, threads: int | None = None
) -> bool:
    """Whether the Hausdorff distance is at most `limit`. It stops as soon as it knows."""
    limit = number("limit", limit)
    return _Pair(a, b, threads).measure(
        lambda job, stop: job.hausdorff_within(stop, limit, bool(directed))
    )[0]


def frechet(
    a: Any,
    b: Any,
    *,
    engine: str = "auto",
    machine: str = "native",
    processors: int | None = None,
    threads: int | None = None,
) -> FrechetResult:
    """The continuous Fréchet distance between two lines. A ring counts from its first vertex.

    The engine "parallel" decides in O(log² n) time, by default on a simulated processor for each
    pair of segments. See `hausdorff` for `machine`.
    """
    pair = _Pair(a, b, threads, machine, processors)
    is_auto = one_of("engine", engine, ("auto", "parallel")) == "auto"
    if not is_auto and processors is None:
        pair.processors = pair.cells
    found, common = pair.measure(lambda job, stop: job.frechet(stop, not is_auto), is_auto)
    reversed_b = whole(np.ascontiguousarray(pair.b.segments[::-1, [2, 3, 0, 1]]))
    turned = _Pair(whole(pair.a.segments), reversed_b, threads)
    hint = None
    if found[0] and turned.measure(lambda job, stop: job.frechet_within(stop, found[0] / 2))[0]:
        hint = turned.measure(lambda job, stop: job.frechet(stop, False))[0][0]
        warn(f"with one line reversed, the distance would be only {hint}")
    return FrechetResult(*found, engine, hint, **common)


def frechet_within(a: Any, b: Any, limit: float, *, threads: int | None = None) -> bool:
    """Whether the Fréchet distance is at most `limit`."""
    limit = number("limit", limit)
    return _Pair(a, b, threads).measure(lambda job, stop: job.frechet_within(stop, limit))[0]


def deviation(
    a: Any,
    b: Any,
    percentiles: float | Iterable[float] = (95,),
    within: float | None = None,
    directed: bool = False,
    *,
    machine: str = "native",
    processors: int | None = None,
    threads: int | None = None,
) -> DeviationResult:
    """The mean, RMS and percentiles of the distance by length, exactly, and the share `within`.

    See `hausdorff` for `machine`.
    """
    asked: Any = [percentiles] if isinstance(percentiles, numbers.Real) else percentiles
    percents = [number("a percentile", percent) for percent in asked]
    limit = number_or_none("within", within)
    (forth, back, *both), common = _Pair(a, b, threads, machine, processors).measure(
        lambda job, stop: job.deviation(stop, percents, limit, bool(directed))
    )

    def direction(
        found: tuple[float, float, float, float, list[float], float | None, int, int], name: str
    ) -> DirectedDeviation:
        if found[6]:
            warn(f"{name}: points beside lines have no weight, and count only for the maximum")
        return DirectedDeviation(
            *found[:4], dict(zip(percents, found[4], strict=True)), found[5], found[7]
        )

    if back and (forth[0] > 0) != (back[0] > 0):
        warn("one shape is points alone, and has no weight in assd and surface_dice")
    assd, masd, hd95, surface_dice = both
    return DeviationResult(
        direction(forth, "a"),
        direction(back, "b") if back else None,
        assd,
        masd,
        hd95,
        surface_dice,
        limit,
        **common,
    )


def match(
    a: Any,
    b: Any,
    motion: str = "rigid",
    gap: float | None = None,
    directed: bool = False,
    *,
    min_scale: float | None = None,
    max_scale: float | None = None,
    budget: int = 100_000_000,
    machine: str = "native",
    processors: int | None = None,
    threads: int | None = None,
) -> MatchResult:
    """The "translation", "rigid" motion or "similarity" of `a` with the least Hausdorff distance.

    The search is global. It ends when the distance is within `gap` of a proved lower bound, by
    default 1e-6 of the diagonal of `b`, or with a warning after `budget` measurements from a point.
    A directed similarity needs `min_scale`. See `hausdorff` for `machine`.
    """
    kind = _core.Motion[one_of("motion", motion, _core.Motion.__members__)]
    gap = number_or_none("gap", gap)
    least, most = number_or_none("min_scale", min_scale), number_or_none("max_scale", max_scale)
    if directed and motion == "similarity" and least is None:
        raise ValueError("a directed similarity would shrink a to a point, so it needs min_scale")
    budget = whole_number("budget", budget, 1, 2**63 - 1)
    found, common = _Pair(a, b, threads, machine, processors).measure(
        lambda job, stop: job.match(stop, kind, bool(directed), gap, least, most, budget), False
    )
    result = MatchResult(*found, motion, bool(directed), **common)
    if gap is not None and result.gap > gap:
        warn(f"these coordinates allow no gap below {result.gap:.3g}, so that is used")
    if not result.within_gap:
        warn(
            f"the budget ran out with the bounds {result.distance - result.lower_bound:.3g} apart,"
            f" not {result.gap:.3g}; give a larger budget or gap"
        )
    return result
