"""Shapes from files and from text."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _core
from ._request import WANTED, typed, with_options
from ._running import interruptibly, thread_count, warn
from ._shape import Shape, whole


def as_read(members: dict[str, Any]) -> Shape:
    for warning in members.pop("warnings"):
        warn(**warning)
    return Shape(**members)


def reading_options(**given: Any) -> dict[str, Any]:
    """Several numbers for a mask are one value, as the command takes them."""
    for name in given.keys() & {"spacing", "label"}:
        values = given[name].tolist() if hasattr(given[name], "tolist") else given[name]
        if isinstance(values, Iterable) and not isinstance(values, str):
            given[name] = ",".join(map(str, values)) or ","
    return typed("read", **given)


@with_options("crs")
def read(
    path: str | os.PathLike[str], *, on: str = "", threads: int | None = None, **options: Any
) -> Shape:
    """Reads WKT, WKB, GeoJSON, TopoJSON, a table, .npy, SVG, DXF, KML or GPX, or a mask.

    `on` is the attribute that names the features. For other GIS formats, use GeoPandas and pass its
    series. For metres, give `crs="auto"` to the function that measures.
    """
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("a path cannot hold a null character")
    settings = reading_options(**options), on, thread_count(threads), WANTED.get() is not None
    members = interruptibly(lambda: _core.read(encoded, "", *settings))
    return as_read(members | {"name": encoded.decode(errors="replace")})


def parse(content: bytes, label: str, **options: str) -> Shape:
    """Its features go by their positions, and it may be empty."""
    try:
        members = _core.read(content, label, options, "", 0, WANTED.get() is not None)
        return as_read(members | {"names": ()})
    except ValueError as error:
        if getattr(error, "code", "") == "empty":
            return whole(np.empty((0, 4)))
        raise
