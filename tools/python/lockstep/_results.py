"""What the measures return. Attributes have the names of the command's JSON keys."""

from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeAlias, TypeVar

import numpy as np

from . import _core
from ._request import held
from ._running import interruptibly
from ._shape import Shape

T = TypeVar("T")
Xy: TypeAlias = tuple[float, float]


def _built(kind: Any, members: dict[str, Any]) -> Any:
    return kind(**{each.name: members.get(each.name.rstrip("_")) for each in fields(kind)})


@dataclass(frozen=True)
class Record:
    """A request with its answer."""

    question: str
    a: Shape
    b: Shape
    options: dict[str, Any]
    answer: dict[str, Any]

    def as_result(self, kind: type[T]) -> T:
        members: dict[str, Any] = self.options | self.answer | {"_record": self}
        for key, source, target in ("a_to_b", self.a, self.b), ("b_to_a", self.b, self.a):
            if found := members.get(key):
                members[key] = _direction(dict(found), source, target)
        result: T = _built(kind, members)
        return result


def _direction(found: dict[str, Any], source: Shape, target: Shape) -> Any:
    if "percentiles" in found:
        found["percentiles"] = {float(key): value for key, value in found["percentiles"].items()}
        return _built(DirectedDeviation, found)
    for key, shape in ("from_feature", source), ("to_feature", target):
        found[key] = shape.names[found[key]] if shape.names else found[key]
    return _built(DirectedDistance, found)


@dataclass(frozen=True, kw_only=True)
class _Result:
    machine: str
    compute_ms: float = field(compare=False)
    cost: dict[str, Any] | None = field(repr=False)
    """If it was simulated: time, work, processors and memory, in all and for each phase."""
    _record: Record = field(repr=False, compare=False)

    def __getattr__(self, name: str) -> Any:
        """Every further key of the JSON, and `from`, which is a keyword."""
        record = vars(self).get("_record")
        if record and name in record.answer:
            return record.answer[name]
        return object.__getattribute__(self, name)

    def svg(self) -> str:
        """A picture of the result, as a notebook shows it."""
        asked = self._record
        result = asked.answer | {"cost": None}
        return interruptibly(
            lambda _: _core.draw(
                asked.question, held(asked.a), held(asked.b), asked.options, result
            )
        )

    def _repr_svg_(self) -> str:
        return self.svg()


@dataclass(frozen=True)
class DirectedDistance:
    """The point `from_` of one shape is farthest from the other, whose nearest point is `to`.

    A feature is given by its name if it was read from a file, and else by its position.
    """

    distance: float
    from_: Xy
    to: Xy
    from_feature: str | int
    to_feature: str | int

    def __getattr__(self, name: str) -> Any:
        return object.__getattribute__(self, "from_" if name == "from" else name)


@dataclass(frozen=True)
class HausdorffResult(_Result):
    """`b_to_a` is None if it was directed."""

    distance: float
    a_to_b: DirectedDistance
    b_to_a: DirectedDistance | None
    engine: str
    handed_over: int


@dataclass(frozen=True)
class FrechetResult(_Result):
    """The leash of an optimal walk is longest between `from_` on a and `to` on b."""

    distance: float
    from_: Xy
    to: Xy
    engine: str
    distance_reversed: float | None
    """Only if reversing one line would at least halve the distance."""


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
        a, b = self._record.a, self._record.b
        x, y = a.segments.reshape(-1, 2).T
        rows = np.stack([xx * x + xy * y + dx, yx * x + yy * y + dy], axis=1).reshape(-1, 4)
        return replace(a, segments=rows, crs=b.crs, unit_in_metres=b.unit_in_metres)
