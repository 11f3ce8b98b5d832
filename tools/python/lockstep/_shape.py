"""Shapes, and the ways to make them from numbers and files."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._running import interruptibly, number_or_none, one_of, thread_count, warn, whole_number

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
MAX_COORDINATE = 1e300


@dataclass(frozen=True, eq=False, repr=False)
class Shape:
    """A set of segments, in features. Make one with `line`, `points`, `segments` or `read`."""

    segments: Floats
    """A row of x1, y1, x2, y2 for each. A point is a segment of no length."""
    starts: Integers
    """Where each feature begins among the segments, and then their number."""
    names: Sequence[str] = field(default=())
    """Of the features, if it was read from a file."""
    name: str = ""
    crs: Any = None
    """The reference system, if it is known."""

    @property
    def feature_count(self) -> int:
        return len(self.starts) - 1

    def feature(self, position: int) -> "Shape":
        """One feature as a shape of its own."""
        position = range(self.feature_count)[position]
        own = self.segments[self.starts[position] : self.starts[position + 1]]
        return whole(own, self.names[position] if self.names else "", self.crs)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return (
            f"<lockstep.Shape{name}: segments={len(self.segments)}, features={self.feature_count}>"
        )


def whole(rows: Floats, name: str = "", crs: Any = None) -> Shape:
    return Shape(rows, np.array([0, len(rows)]), (), name, crs)


def from_reader(parts: tuple[Floats, Integers, list[str], str, list[str]], name: str) -> Shape:
    rows, starts, names, crs, warnings = parts
    for warning in warnings:
        warn(warning.replace("give --crs auto", "project it with GeoPandas"))
    return Shape(rows, starts, names, name, crs or None)


def _rows(values: ArrayLike, width: int, what: str) -> Floats:
    if np.ma.is_masked(values) or np.iscomplexobj(values):
        raise TypeError(f"{what} must be real numbers, none of them masked")
    try:
        rows = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} must be rows of {width} numbers: {error}") from None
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


def read(
    path: str | os.PathLike[str],
    *,
    format: str = "",
    layer: str = "",
    columns: str = "",
    rows: str = "auto",
    skip_rows: int | None = None,
    decimal_mark: str = "auto",
    tolerance: float | None = None,
    input_crs: str = "",
    unit: str = "",
    on: str = "",
    threads: int | None = None,
) -> Shape:
    """Reads WKT, WKB, GeoJSON, TopoJSON, a table, .npy, SVG, DXF, KML or GPX.

    The options are the command's of the same names; `on` is the attribute that names the features.
    For other GIS formats, and to project, use GeoPandas and pass its series.
    """
    options = _core.ReadOptions()
    options.format, options.layer, options.columns = format, layer, columns
    options.input_crs, options.unit, options.name_field = input_crs, unit, on
    options.rows = _core.Rows[one_of("rows", rows, _core.Rows.__members__)]
    marks = _core.DecimalMark
    options.decimal_mark = marks[one_of("decimal_mark", decimal_mark, marks.__members__)]
    options.threads = thread_count(threads)
    if (given := number_or_none("tolerance", tolerance)) is not None:
        options.tolerance = given
    if skip_rows is not None:
        options.skip_rows = whole_number("skip_rows", skip_rows, 0, 10**9)
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("a path cannot hold a null character")
    name = encoded.decode(errors="replace")
    try:
        parts = interruptibly(lambda _: _core.read(encoded, options))
    except ValueError as error:
        cause, needs_gdal, _ = str(error).partition(" needs GDAL")
        if not needs_gdal:
            raise
        raise ValueError(
            f"{cause} needs GDAL, which this package lacks; read it with"
            " geopandas.read_file, and pass that"
        ) from None
    return from_reader(parts, name)
