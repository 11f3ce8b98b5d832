"""Exact distances between shapes, from every point and not only from vertices.

    >>> import lockstep
    >>> lockstep.hausdorff("LINESTRING (0 0, 8 0)", "MULTIPOINT (0 3, 8 3)").distance
    5.0

A shape is a Shapely geometry, anything with ``__geo_interface__``, WKT, WKB, a file's path, or
what `line`, `points`, `segments`, `mask` or `read` returns. Distances are planar, and a polygon
counts as its boundary unless you give `filled=True`.
"""

from ._core import version as __version__
from ._many import distance_matrix, frechet_distance, hausdorff_distance, nearest, pairs
from ._masks import mask
from ._measures import (
    deviation,
    frechet,
    frechet_within,
    hausdorff,
    hausdorff_within,
    match,
    medial_axis,
    voronoi,
)
from ._programs import programs, run, verify
from ._reading import read
from ._results import (
    DeviationResult,
    DirectedDeviation,
    DirectedDistance,
    FrechetResult,
    HausdorffResult,
    MatchResult,
    MedialAxisResult,
    SignedDeviation,
    VoronoiResult,
)
from ._running import LockstepWarning
from ._shape import Shape, line, points, segments

__all__ = [
    "DeviationResult",
    "DirectedDeviation",
    "DirectedDistance",
    "FrechetResult",
    "HausdorffResult",
    "LockstepWarning",
    "MatchResult",
    "MedialAxisResult",
    "Shape",
    "SignedDeviation",
    "VoronoiResult",
    "__version__",
    "deviation",
    "distance_matrix",
    "frechet",
    "frechet_distance",
    "frechet_within",
    "hausdorff",
    "hausdorff_distance",
    "hausdorff_within",
    "line",
    "mask",
    "match",
    "medial_axis",
    "nearest",
    "pairs",
    "points",
    "programs",
    "read",
    "run",
    "segments",
    "verify",
    "voronoi",
]
