"""(Geo)Parquet as partitions that a worker reads one at a time. Each is a row group."""

import json
import os
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.dataset
import pyproj
import shapely
from numpy.typing import NDArray

from ._request import check_alone, check_together
from ._shape import Shape, segments

Source: TypeAlias = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


@dataclass(frozen=True)
class Partition:
    fragment: Any
    column: str
    first: int
    """The number of its first row among all."""
    rows: int

    @property
    def place(self) -> str:
        return f"{self.fragment.path}, row group {self.fragment.row_groups[0].id}"

    def read(self, name: str) -> Any:
        return self.fragment.to_table(columns=[name], use_threads=False).column(0)

    def geometries(self) -> NDArray[Any]:
        return from_wkb(self.read(self.column).to_numpy(zero_copy_only=False), self.place)


def from_wkb(wkb: NDArray[Any], place: str) -> NDArray[Any]:
    try:
        geometries: NDArray[Any] = shapely.from_wkb(wkb)
    except shapely.errors.ShapelyError as error:
        is_bad = shapely.is_missing(shapely.from_wkb(wkb, on_invalid="ignore"))
        is_bad &= ~shapely.is_missing(wkb)
        raise ValueError(f"{place}, position {np.argmax(is_bad)}: {error}") from None
    return geometries


@contextmanager
def naming(a: str, b: str) -> Iterator[None]:
    """Positions in an error count within the partitions, so it says which those are."""
    try:
        yield
    except ValueError as error:
        error.args = (f"with a from {a} and b from {b}: {error}",)
        raise


def _geometry_column(fragment: Any) -> tuple[str, str, list[float]]:
    """Its name, and if they are known its reference system and the diagonal of its box."""
    schema = fragment.physical_schema
    column, crs = "geometry", None
    box: list[float] = []
    if geo := (schema.metadata or {}).get(b"geo"):
        described = json.loads(geo)
        column = described["primary_column"]
        crs = described["columns"][column].get("crs", "OGC:CRS84")
        box = described["columns"][column].get("bbox") or []
    if column not in schema.names:
        raise ValueError(f"{fragment.path} is not GeoParquet, and has no column 'geometry'")
    kind = schema.field(column).type
    if getattr(kind, "storage_type", kind) not in (pa.binary(), pa.large_binary()):
        raise ValueError(f"{fragment.path}: the column {column!r} must hold WKB, not {kind}")
    diagonal = box[:2] + box[len(box) // 2 :][:2]
    text = json.dumps(crs) if isinstance(crs, dict) else crs or ""
    return column, text, diagonal if np.isfinite(diagonal).all() else []


class Table:
    """Only the files' footers are read."""

    def __init__(self, source: Source) -> None:
        if not isinstance(source, str | os.PathLike | list | tuple):
            raise TypeError(f"give the path of Parquet, or a list, not a {type(source).__name__}")
        paths = (
            os.fspath(source)
            if isinstance(source, str | os.PathLike)
            else [os.fspath(path) for path in source]
        )
        self.partitions: list[Partition] = []
        self.rows = 0
        systems: dict[str, tuple[str, list[float]]] = {}
        for file in pyarrow.dataset.dataset(paths, format="parquet").get_fragments():
            column, crs, diagonal = _geometry_column(file)
            systems.setdefault(crs, (file.path, []))[1].extend(diagonal)
            for group in file.split_by_row_group():
                if rows := group.row_groups[0].num_rows:
                    self.partitions.append(Partition(group, column, self.rows, rows))
                    self.rows += rows
        if not self.partitions:
            raise ValueError(f"{paths} holds no rows of Parquet")
        self.outlines: list[Shape] = [
            replace(
                segments(np.reshape(boxes, (-1, 4))),
                name=path,
                names=[path],
                crs=pyproj.CRS(crs) if crs else None,
            )
            for crs, (path, boxes) in systems.items()
        ]

    def overlapping(self, first: int, end: int) -> list[Partition]:
        low = bisect_right(self.partitions, first, key=lambda part: part.first + part.rows)
        return self.partitions[low : bisect_left(self.partitions, end, key=lambda part: part.first)]


def open_tables(a: Source, b: Source) -> tuple[Table, Table]:
    tables = Table(a), Table(b)
    outlines = tables[0].outlines + tables[1].outlines
    located = next((shape for shape in outlines if shape.crs is not None), outlines[0])
    for shape in outlines:
        check_alone(shape)
    for shape in outlines:
        check_together(located, shape)
    return tables
