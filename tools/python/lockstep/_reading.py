"""Shapes from files and from text."""

import os
from typing import Any

import numpy as np

from . import _core
from ._request import WANTED, typed, with_options
from ._running import interruptibly, thread_count, warn
from ._shape import Shape, whole


def _shape(members: dict[str, Any]) -> Shape:
    for warning in members.pop("warnings"):
        warn(**warning)
    return Shape(**members)


@with_options("crs")
def read(
    path: str | os.PathLike[str], *, on: str = "", threads: int | None = None, **options: Any
) -> Shape:
    """Reads WKT, WKB, GeoJSON, TopoJSON, a table, .npy, SVG, DXF, KML or GPX.

    `on` is the attribute that names the features. For other GIS formats, use GeoPandas and pass its
    series. For metres, give `crs="auto"` to the function that measures.
    """
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("a path cannot hold a null character")
    settings = typed("read", **options), on, thread_count(threads), WANTED.get() is not None
    members = interruptibly(lambda: _core.read(encoded, "", *settings))
    return _shape(members | {"name": encoded.decode(errors="replace")})


def parse(content: bytes, label: str, **options: str) -> Shape:
    """Its features go by their positions, and it may be empty."""
    try:
        members = _core.read(content, label, options, "", 0, WANTED.get() is not None)
        return _shape(members | {"names": ()})
    except ValueError as error:
        if getattr(error, "code", "") == "empty":
            return whole(np.empty((0, 4)))
        raise
