"""What the measures return. Attributes have the names of the command's JSON keys."""

import json
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._request import held
from ._running import interruptibly
from ._shape import Shape

R = TypeVar("R", bound="_Result")
Xy: TypeAlias = tuple[float, float]


def _built(kind: Any, members: dict[str, Any]) -> Any:
    """What the JSON leaves out is None."""
    return kind(**{each.name: members.get(each.name.rstrip("_")) for each in fields(kind)})


def _as_json(value: Any) -> Any:
    if not is_dataclass(value):
        return np.asarray(value).tolist()
    kept = [each.name for each in fields(value) if each.repr and each.name != "percentiles"]
    return {name.rstrip("_"): _as_json(getattr(value, name)) for name in kept}


def _direction(found: dict[str, Any], source: Shape, target: Shape) -> Any:
    if "percentiles" in found:
        found["percentiles"] = {float(key): value for key, value in found["percentiles"].items()}
        if "signed" in found:
            found["signed"] = _built(SignedDeviation, found["signed"])
        return _built(DirectedDeviation, found)
    for key, shape in ("from_feature", source), ("to_feature", target):
        if shape.names and key in found:
            found[key] = shape.names[found[key]]
    return _built(DirectedDistance, found)


def as_result(kind: type[R], a: Shape, b: Shape, answer: dict[str, Any]) -> R:
    for key, source, target in ("a_to_b", a, b), ("b_to_a", b, a):
        if key in answer:
            answer[key] = _direction(answer[key], source, target)
    own: dict[str, Any] = {"_a": a, "_b": b, "_further": answer}
    if "coupling" in answer:
        walk = answer["coupling"]
        own["coupling"] = np.array(json.loads(walk), float) if isinstance(walk, str) else None
        answer["coupling"] = None
    if "feature" in answer and a.names:
        answer["feature"] = a.names[answer["feature"]]
    result: R = _built(kind, answer | own)
    return result


class _HasFrom:
    """`from` is a keyword, so the attribute is `from_`, and `getattr` knows both."""

    def __getattr__(self, name: str) -> Any:
        further = vars(self).get("_further") or {}
        if name in further and name != "from":
            return further[name]
        return object.__getattribute__(self, "from_" if name == "from" else name)


@dataclass(frozen=True, kw_only=True)
class _Result(_HasFrom):
    _question: ClassVar[str]
    machine: str
    compute_ms: float = field(compare=False)
    cost: dict[str, Any] | None = field(repr=False)
    """If it was simulated: time, work, processors and memory, in all and for each phase."""
    _a: Shape = field(repr=False, compare=False)
    _b: Shape = field(repr=False, compare=False)
    _further: dict[str, Any] | None = field(default=None, repr=False, compare=False)
    """The options, and all keys of the JSON. Those without a field are attributes too."""

    def svg(self) -> str:
        """A picture of the result, as a notebook shows it."""
        known = {"join_features": True} | (self._further or {}) | _as_json(self)
        known["within"] = known.get("limit")
        known["directed"] = known["b_to_a"] is None if "b_to_a" in known else known.get("directed")
        options = {key: known.get(key) for key in _core.options[self._question]}
        a, b = (held(shape, with_names=bool(known.get("line"))) for shape in (self._a, self._b))
        return interruptibly(
            lambda: _core.draw(self._question, (a, b), options, "svg", _as_json(self))
        )

    def _repr_svg_(self) -> str:
        return self.svg()


@dataclass(frozen=True)
class DirectedDistance(_HasFrom):
    """The point `from_` of one shape is farthest from the other, whose nearest point is `to`.

    A feature is given by its name if it was read from a file, and else by its position. If a mask
    is empty, all but `distance` are None.
    """

    distance: float
    from_: Xy
    to: Xy
    from_feature: str | int
    to_feature: str | int


@dataclass(frozen=True)
class HausdorffResult(_Result):
    """`b_to_a` is None if it was directed."""

    _question = "hausdorff"
    distance: float
    a_to_b: DirectedDistance
    b_to_a: DirectedDistance | None
    engine: str
    handed_over: int


@dataclass(frozen=True)
class FrechetResult(_Result):
    """The leash of an optimal walk is longest between `from_` on a and `to` on b."""

    _question = "frechet"
    distance: float
    from_: Xy
    to: Xy
    engine: str
    distance_reversed: float | None
    """Only if reversing one line would at least halve the distance."""
    start: float | None = None
    """With `partial`, `closed` or `either_direction`: the position on b where the walk begins."""
    end: float | None = None
    reversed: bool | None = None
    coupling: NDArray[np.float64] | None = field(default=None, repr=False, compare=False)
    """If it was asked for: a row of two positions, on a and on b, at each vertex of either."""


@dataclass(frozen=True)
class SignedDeviation:
    """Of a distance that is negative inside the other shape's polygons."""

    mean: float
    min: float
    max: float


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
    signed: SignedDeviation | None = None


@dataclass(frozen=True)
class DeviationResult(_Result):
    """If it was directed, `b_to_a` and the figures of both directions are None."""

    _question = "deviation"
    a_to_b: DirectedDeviation
    b_to_a: DirectedDeviation | None
    assd: float | None
    masd: float | None
    hd95: float | None
    surface_dice: float | None
    limit: float | None
    required_share: float | None = None
    share_reached: bool | None = None
    """Whether `share_within` reaches `required_share` in each direction, if that was given."""
    features: Any = field(default=None, repr=False, compare=False)
    """With `per_feature`, a row for each of a: a data frame for a series, and else records."""


@dataclass(frozen=True)
class MatchResult(_Result):
    """`transform` attains `distance`, and no motion gives less than `lower_bound`.

    A fit by `rms`, or with `trim`, has no such bound. The attributes that a fit lacks are None.
    """

    _question = "match"
    transform: tuple[float, float, float, float, float, float]
    """xx, xy, yx, yy, dx, dy, as `shapely.affinity.affine_transform` takes them."""
    distance: float
    lower_bound: float | None
    gap: float | None
    within_gap: bool | None
    boxes: int | None
    full_queries: int | None
    motion: str
    directed: bool
    fit: str = "max"
    has_lower_bound: bool = True
    rms: float | None = None
    trimmed_distance: float | None = None
    """The greatest distance that `trim` leaves."""
    mirrored: bool = False
    if_mirrored: float | None = None
    """What a mirror image attains, if it was not allowed and fits twice as well."""

    @property
    def moved(self) -> Shape:
        """The first shape after the transform."""
        xx, xy, yx, yy, dx, dy = self.transform
        a, b = self._a, self._b
        x, y = a.segments.reshape(-1, 2).T
        rows = np.stack([xx * x + xy * y + dx, yx * x + yy * y + dy], axis=1).reshape(-1, 4)
        return replace(
            a,
            segments=rows,
            crs=b.crs,
            unit_in_metres=b.unit_in_metres,
            is_in_pixels=b.is_in_pixels,
        )


@dataclass(frozen=True, kw_only=True)
class _Diagram(_Result):
    """The diagram itself is not kept, so drawing it builds it again."""

    def _written(self, file: str) -> str:
        shapes, known = [held(self._a, "a", with_names=True)], self._further or {}
        options = {key: known.get(key) for key in _core.options[self._question]}
        return interruptibly(lambda: _core.draw(self._question, shapes, options, file, None))

    def svg(self) -> str:
        """A picture of the shape and its diagram, as a notebook shows it."""
        return self._written("svg")

    def geojson(self) -> str:
        """The edges and their ends, as the command's `--geojson` writes them."""
        return self._written("geojson")

    @cached_property
    def __geo_interface__(self) -> dict[str, Any]:
        return dict(json.loads(self.geojson()))


@dataclass(frozen=True)
class VoronoiResult(_Diagram):
    """The attributes are counts. The diagram itself is not kept, so drawing it builds it again."""

    _question = "voronoi"
    sites: int
    point_sites: int
    vertices: int
    cuts: int
    """The places far outside where edges are cut off."""
    edges: int
    parabolic_edges: int
    rounds: int
    seed: int


@dataclass(frozen=True)
class MedialAxisResult(_Diagram):
    """`edges` is their number; `geojson` builds them again, and gives them with their radii."""

    _question = "medial-axis"
    edges: int
    centre: Xy
    radius: float
    """Of a largest inscribed circle."""
    feature: str | int
    """In which the centre lies."""
