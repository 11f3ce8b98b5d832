"""Arrays of Shapely geometries as one shape, with no loop over them."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _core
from ._shape import Integers, Shape
from ._survey import Survey

POLYGON = 3  # Those above it have parts.
LINE, SHELL, HOLE = 1, 2, 3  # What a vertex may begin.


def _mark_paths(
    geometries: NDArray[Any], firsts: Integers, counts: Integers, begins: NDArray[np.uint8]
) -> None:
    """Marks the first vertex of each line, ring and point. One call for each level of nesting."""
    begins[firsts[counts > 0]] = LINE
    kinds = shapely.get_type_id(geometries)
    has_holes = kinds == POLYGON
    if has_holes.any():
        begins[firsts[has_holes & (counts > 0)]] = SHELL
        has_holes = shapely.get_num_interior_rings(geometries) > 0
    for is_split, split in (kinds > POLYGON, shapely.get_parts), (has_holes, shapely.get_rings):
        if not is_split.any():
            continue
        parts, owners = split(geometries[is_split], return_index=True)
        sizes, totals = shapely.get_num_coordinates(parts), counts[is_split]
        shifts = firsts[is_split] - (np.cumsum(totals) - totals)
        own_firsts = np.cumsum(sizes) - sizes + shifts[owners]
        if split is shapely.get_rings:
            begins[own_firsts[(own_firsts > firsts[is_split][owners]) & (sizes > 0)]] = HOLE
        else:
            _mark_paths(parts, own_firsts, sizes, begins)


def from_shapely(geometries: NDArray[Any]) -> Shape:
    """A feature for each item of a flat array, which may be None."""
    xy = shapely.get_coordinates(geometries)
    counts = shapely.get_num_coordinates(geometries)
    firsts = np.zeros(len(geometries) + 1, dtype=np.int64)
    np.cumsum(counts, out=firsts[1:])
    begins = np.zeros(len(xy) + 1, dtype=np.uint8)
    _mark_paths(geometries, firsts[:-1], counts, begins)
    rows = np.empty((len(xy), 4))
    starts, rings = _core.join_vertices(xy, begins, firsts, rows)
    return Shape(rows[: starts[-1]], starts, rings=rings)


def survey_of(geometries: NDArray[Any], first: int = 0) -> Survey:
    """Of a flat array, whose positions count from `first`."""
    srids = {}
    if (numbers := shapely.get_srid(geometries)).max(initial=0) > 0:
        changes = np.flatnonzero(np.diff(numbers, prepend=0))[::-1]  # So that the first one stays.
        srids = dict(zip(numbers[changes].tolist(), (changes + first).tolist(), strict=True))
    has_heights = False
    if (dimensions := shapely.get_coordinate_dimension(geometries)).max(initial=0) > 2:
        # Some formats give every vertex a height, if only 0. A few mostly settle it.
        has_heights = any(
            (np.abs(shapely.get_coordinates(some, include_z=True)[:, 2]) > 0).any()
            for some in np.split(geometries[dimensions > 2], [16])
        )
    return Survey({srid: place for srid, place in srids.items() if srid > 0}, has_heights)


def as_geometries(items: NDArray[Any]) -> NDArray[Any] | None:
    """None unless all are Shapely geometries, all WKB, or all WKT that Shapely reads."""
    if shapely.is_valid_input(items).all():
        return items
    first = items[np.argmax(~shapely.is_missing(items))]
    if not isinstance(first, str | bytes):
        return None
    try:
        return np.asarray((shapely.from_wkt if isinstance(first, str) else shapely.from_wkb)(items))
    except (shapely.errors.ShapelyError, TypeError, NotImplementedError):
        return None  # Our own reader knows curves, and says where a fault is.
