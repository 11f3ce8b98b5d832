"""Which partitions of `b` may hold what is nearest to the features of one of `a`.

A box has its least coordinates and then its greatest: two in the plane, and for metres three in
space, where no way is longer than on the globe.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _core
from ._metres import lengths_in, settled
from ._parquet import located
from ._shape import Floats

MARGINS = {4: 2.0**-44, 6: 1e-4}  # Of the boxes' size: more than a distance is ever off.


def boxes_of(
    geometries: NDArray[Any], crs: str | None, crs_of_a: str | None, options: dict[str, Any]
) -> tuple[Floats, Floats]:
    """That of each feature's vertices, and one that holds all features."""
    if options["crs"] is None:
        boxes, room = shapely.bounds(geometries), np.zeros(1)
        if len(bad := np.flatnonzero(np.isinf(boxes).any(axis=1))):
            raise ValueError(f"the feature at position {bad[0]} has an infinite coordinate")
    else:
        is_bare = crs is None or crs_of_a is None
        with lengths_in(options["crs"], options["input_crs"] if is_bare else None):
            first, own = located(geometries[:0], "a", crs_of_a), located(geometries, "b", crs)
            both = settled("pairs", (first.shape, own.shape))
        rows = _core.boxes_in_space(both.shapes[1].segments, both.shapes[1].starts, both.globe)
        boxes, room = rows[:, :6], rows[:, 6:]
    low, high = np.split(boxes, 2, axis=-1)
    return boxes, np.concatenate([np.fmin.reduce(low - room), np.fmax.reduce(high + room)])


def lower_bounds(inner: Floats, outer: Floats) -> Floats:
    """No feature within the box `outer` is nearer than this to one whose box is `inner`."""
    (low, high), (least, most) = np.split(inner, 2, axis=-1), np.split(outer, 2, axis=-1)
    overhang = np.maximum(least - low, high - most)
    size = np.maximum(high, most) - np.minimum(low, least)
    bounds: Floats = overhang.max(axis=-1) - MARGINS[inner.shape[-1]] * size.max(axis=-1)
    return bounds


def nearest_first(own: Floats, whole: Floats, others: Floats) -> Iterator[tuple[int, float]]:
    """The positions of the other boxes, each with a lower bound for all of one's own."""
    low, high = np.split(own, 2, axis=-1)
    # The features' corners that overhang least, which makes a bound for them all.
    best_case = np.concatenate([np.fmax.reduce(low), np.fmin.reduce(high)])
    size = np.max(np.diff(whole.reshape(2, -1), axis=0))
    for_all = lower_bounds(best_case, others) - MARGINS[len(whole)] * size
    off_centre = np.abs(sum(np.split(others - whole, 2, axis=-1))).max(axis=1)
    for j in np.lexsort((off_centre, np.maximum(for_all, 0))):
        yield j, for_all[j]
