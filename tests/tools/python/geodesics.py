"""Distances between lines on WGS 84, from nothing but PROJ's geodesics."""

from typing import Any

import numpy as np
from pyproj import Geod

GEOD = Geod(ellps="WGS84")
RADIUS = 6.371e6


def walk(random: np.random.Generator, start: Any, step: float, vertices: int) -> Any:
    line = [tuple(start)]
    while len(line) < vertices:
        line.append(GEOD.fwd(*line[-1], random.uniform(0, 360), step * random.uniform(0.2, 1))[:2])
    return np.array(line)


def _legs(line: Any) -> Any:
    """Longitude, latitude, azimuth and length of each segment. A lone vertex is one too."""
    starts, ends = (line[:-1], line[1:]) if len(line) > 1 else (line, line)
    legs = [(*p, *GEOD.inv(*p, *q)[::2]) for p, q in zip(starts, ends, strict=True)]
    return np.array(legs)


def _along(legs: Any, metres: Any) -> Any:
    return GEOD.fwd(*np.ascontiguousarray(legs.T[:3]), metres)


def to_line(lon: Any, lat: Any, line: Any) -> Any:
    """Moves along each segment, by a sphere's rule, until the point lies abeam."""
    legs = np.tile(_legs(line), (len(lon), 1))
    lon, lat = (np.repeat(values, len(legs) // len(values)) for values in (lon, lat))
    least = np.full(len(legs), np.inf)
    at = legs[:, 3]
    for turn in range(7):
        x, y, back = _along(legs, at)
        azimuth, _, metres = GEOD.inv(x, y, lon, lat)
        least = np.minimum(least, metres)
        angle = metres / RADIUS
        ahead = np.arctan2(-np.cos(np.radians(azimuth - back)) * np.sin(angle), np.cos(angle))
        at = np.clip(at + RADIUS * ahead, 0, legs[:, 3]) if turn else 0 * at
    return least.reshape(-1, max(len(line) - 1, 1)).min(axis=1)


def directed_hausdorff(a: Any, b: Any) -> float:
    """Closes in on the farthest samples of each segment."""
    legs = _legs(a)
    shares = np.tile(np.linspace(0, 1, 33), (len(legs), 1))
    for width in 4.0 ** -np.arange(1, 10) / 8:
        rows = np.repeat(legs, shares.shape[1], axis=0)
        metres = to_line(*_along(rows, shares.ravel() * rows[:, 3])[:2], b).reshape(shares.shape)
        best = np.take_along_axis(shares, metres.argmax(axis=1)[:, None], axis=1)
        shares = np.clip(best + width * np.linspace(-1, 1, 9), 0, 1)
    return float(metres.max())


def hausdorff(a: Any, b: Any) -> float:
    return max(directed_hausdorff(a, b), directed_hausdorff(b, a))


def frechet(a: Any, b: Any, samples: int = 40) -> tuple[float, float]:
    """Bounds, from the discrete distance between so many samples of each segment."""

    def sampled(line: Any) -> Any:
        rows = np.repeat(_legs(line), samples + 1, axis=0)
        return _along(rows, np.resize(np.linspace(0, 1, samples + 1), len(rows)) * rows[:, 3])[:2]

    p, q = sampled(a), sampled(b)
    n, m = len(p[0]), len(q[0])
    apart = GEOD.inv(*np.repeat(p, m, axis=1), *np.tile(q, n))[2].reshape(n, m)
    leash = np.full((n + 1, m + 1), np.inf)
    leash[0, 0] = 0
    for diagonal in range(n + m - 1):
        i = np.arange(max(0, diagonal - m + 1), min(n, diagonal + 1))
        j = diagonal - i
        before = np.minimum.reduce([leash[i, j], leash[i + 1, j], leash[i, j + 1]])
        leash[i + 1, j + 1] = np.maximum(before, apart[i, j])
    longest = max(_legs(a)[:, 3].max(), _legs(b)[:, 3].max())
    return float(leash[n, m] - longest / samples), float(leash[n, m])
