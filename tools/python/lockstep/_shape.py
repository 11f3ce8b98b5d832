"""Shapes, and the ways to make them from numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
MAX_COORDINATE = 1e300


@dataclass(frozen=True, eq=False, repr=False)
class Shape:
    """Segments in features. Make one with `line`, `points`, `segments`, `mask` or `read`."""

    segments: Floats
    """A row of x1, y1, x2, y2 for each. A point is a segment of no length."""
    starts: Integers
    """Where each feature begins among the segments, and then their number."""
    names: Sequence[str] = field(default=())
    """Of the features, if it was read from a file."""
    name: str = ""
    crs: Any = None
    """The reference system, if it is known."""
    unit_in_metres: float | None = None
    """If it was read from a drawing that states its unit."""
    is_in_pixels: bool = False
    """Whether it was read from a picture with no physical size."""
    is_named: bool = False
    """Whether `names` are the features' own, and not their places in the file."""
    rings: Integers | None = None
    """For each ring of a polygon: its first segment, the one after its last, and 0 for a shell or
    1 for a hole. If it is None, closed lines are the polygons."""
    mask: tuple[int, int, float, float] | None = None
    """If it was traced from a mask: the numbers of rows and columns, and the spacing of each."""

    @property
    def feature_count(self) -> int:
        return len(self.starts) - 1

    def feature(self, position: int) -> "Shape":
        """One feature as a shape of its own."""
        position = range(self.feature_count)[position]
        begin, end = self.starts[position], self.starts[position + 1]
        rings = self.rings
        if rings is not None:
            rings = rings[slice(*np.searchsorted(rings[:, 0], (begin, end)))] - (begin, begin, 0)
        name = self.names[position] if self.names else ""
        return replace(self, segments=self.segments[begin:end], name=name, rings=rings).as_one()

    def as_one(self) -> "Shape":
        """All features as one."""
        return replace(self, starts=np.array([0, len(self.segments)]), names=())

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """One GeoJSON geometry of lines and points. A line ends at a gap, and with its feature."""
        rows = self.segments
        gaps = np.flatnonzero((rows[1:, :2] != rows[:-1, 2:]).any(axis=1)) + 1
        froms, tos = rows[:, :2].tolist(), rows[:, 2:].tolist()
        paths: dict[str, list[Any]] = {}
        for begin, end in pairwise(np.union1d(gaps, self.starts).tolist()):
            path = [froms[begin], *tos[begin:end]]
            if path.count(path[0]) == len(path):
                paths.setdefault("Point", []).append(path[0])
            else:
                paths.setdefault("LineString", []).append(path)
        parts = [
            {"type": kind, "coordinates": some[0]}
            if len(some) == 1
            else {"type": f"Multi{kind}", "coordinates": some}
            for kind, some in paths.items()
        ]
        return parts[0] if len(parts) == 1 else {"type": "GeometryCollection", "geometries": parts}

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return (
            f"<lockstep.Shape{name}: segments={len(self.segments)}, features={self.feature_count}>"
        )


def whole(rows: Floats) -> Shape:
    return Shape(rows, np.array([0, len(rows)]))


def has_mask(values: Any) -> bool:
    """Also within a list, where NumPy would drop it."""
    if not isinstance(values, list | tuple):
        return bool(np.ma.is_masked(values))
    kinds = set(map(type, values))
    if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
        return any(map(has_mask, values))
    return kinds <= {list, tuple} and bool(kinds) and has_mask([*chain.from_iterable(values)])


def _rows(values: ArrayLike, width: int, what: str) -> Floats:
    try:
        given = None if has_mask(values) else np.asarray(values)
        rows = None if given is None or np.iscomplexobj(given) else given.astype(np.float64, "C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} must be rows of {width} numbers: {error}") from None
    if rows is None:
        raise TypeError(f"{what} must be real numbers, none of them masked")
    if width == 4 and rows.shape[1:] == (2, 2):
        rows = rows.reshape(-1, 4)
    if rows.size == 0:
        return rows.reshape(0, width)
    if rows.ndim != 2 or rows.shape[1] != width:
        raise ValueError(f"{what} must have the shape (n, {width}), not {rows.shape}")
    bad = np.flatnonzero(~(np.abs(rows) <= MAX_COORDINATE).all(axis=1))
    if bad.size:
        raise ValueError(
            f"row {bad[0]} of {what} is {rows[bad[0]].tolist()}, but coordinates"
            " must be numbers within ±1e300"
        )
    return rows


def line(xy: ArrayLike) -> Shape:
    """The line through n × 2 vertices, in their order."""
    rows = _rows(xy, 2, "xy")
    return whole(np.hstack([rows, rows] if len(rows) < 2 else [rows[:-1], rows[1:]]))


def points(xy: ArrayLike) -> Shape:
    """n × 2 separate points, each of which is a feature."""
    rows = _rows(xy, 2, "xy")
    return Shape(np.hstack([rows, rows]), np.arange(len(rows) + 1))


def segments(xyxy: ArrayLike) -> Shape:
    """n × 4 or n × 2 × 2 separate segments, each of which is a feature."""
    rows = _rows(xyxy, 4, "xyxy")
    return Shape(rows, np.arange(len(rows) + 1))
