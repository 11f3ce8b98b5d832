"""What the measures return. Attributes have the names of the command's JSON keys."""

from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from . import _core
from ._running import interruptibly
from ._shape import Shape

Xy: TypeAlias = tuple[float, float]


class _HasFrom:
    """`from` is a keyword, so the attribute is `from_`, and `getattr` knows both."""

    def __getattr__(self, name: str) -> Any:
        return object.__getattribute__(self, "from_" if name == "from" else name)


@dataclass(frozen=True, kw_only=True)
class _Result:
    machine: str
    compute_ms: float = field(compare=False)
    cost: dict[str, Any] | None = field(repr=False)
    """If it was simulated: time, work, processors and memory, in all and for each phase."""
    _a: Shape = field(repr=False, compare=False)
    _b: Shape = field(repr=False, compare=False)

    def svg(self) -> str:
        """A picture of the result, as a notebook shows it."""
        drawing = _core.Drawing(self._a.segments, self._a.name, self._b.segments, self._b.name)
        return interruptibly(lambda _: self._draw(drawing))

    def _draw(self, drawing: _core.Drawing) -> str:
        raise NotImplementedError

    def _repr_svg_(self) -> str:
        return self.svg()


@dataclass(frozen=True)
class DirectedDistance(_HasFrom):
    """The point `from_` of one shape is farthest from the other, whose nearest point is `to`.

    A feature is given by its name if it was read from a file, and else by its position.
    """

    distance: float
    from_: Xy
    to: Xy
    from_feature: str | int
    to_feature: str | int


@dataclass(frozen=True)
class HausdorffResult(_Result):
    """`b_to_a` is None if it was directed."""

    distance: float
    a_to_b: DirectedDistance
    b_to_a: DirectedDistance | None
    engine: str
    handed_over: int

    def _draw(self, drawing: _core.Drawing) -> str:
        def plain(found: DirectedDistance) -> tuple[float, Xy, Xy, int, int]:
            return found.distance, found.from_, found.to, 0, 0

        return drawing.hausdorff(plain(self.a_to_b), plain(self.b_to_a) if self.b_to_a else None)


@dataclass(frozen=True)
class FrechetResult(_Result, _HasFrom):
    """The leash of an optimal walk is longest between `from_` on a and `to` on b."""

    distance: float
    from_: Xy
    to: Xy
    engine: str
    distance_reversed: float | None
    """Only if reversing one line would at least halve the distance."""

    def _draw(self, drawing: _core.Drawing) -> str:
        return drawing.frechet(self.distance, self.from_, self.to)


@dataclass(frozen=True)
class DirectedDeviation:
    """The distance from one shape to the other, weighted by length."""

    length: float
    mean: float
    rms: float
    max: float
    percentiles: dict[float, float]
    share_within: float | None
    pieces: int


@dataclass(frozen=True)
class DeviationResult(_Result):
    """If it was directed, all but `a_to_b` and `limit` are None."""

    a_to_b: DirectedDeviation
    b_to_a: DirectedDeviation | None
    assd: float | None
    masd: float | None
    hd95: float | None
    surface_dice: float | None
    limit: float | None

    def _draw(self, drawing: _core.Drawing) -> str:
        found = self.a_to_b
        return drawing.deviation(found.mean, found.rms, found.max, found.share_within, self.limit)


@dataclass(frozen=True)
class MatchResult(_Result):
    """`transform` attains `distance`, and no motion gives less than `lower_bound`."""

    transform: tuple[float, float, float, float, float, float]
    """xx, xy, yx, yy, dx, dy, as `shapely.affinity.affine_transform` takes them."""
    distance: float
    lower_bound: float
    gap: float
    within_gap: bool
    boxes: int
    full_queries: int
    motion: str
    directed: bool

    @property
    def moved(self) -> Shape:
        """The first shape after the transform."""
        xx, xy, yx, yy, dx, dy = self.transform
        x, y = self._a.segments.reshape(-1, 2).T
        rows = np.stack([xx * x + xy * y + dx, yx * x + yy * y + dy], axis=1).reshape(-1, 4)
        return replace(self._a, segments=rows, crs=self._b.crs)

    def svg(self) -> str:
        """The moved shape over the other, as a notebook shows it."""
        from ._measures import hausdorff

        return hausdorff(self.moved, self._b, directed=self.directed).svg()
