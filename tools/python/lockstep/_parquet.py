"""(Geo)Parquet as partitions that a worker reads one at a time. Each is a row group."""

import os
import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.dataset
import shapely
from numpy.typing import NDArray

from . import _core
from ._arrow import Column, geometry_column, storage_of
from ._geometries import survey_of
from ._inputs import Many
from ._metres import lengths_in, settled
from ._request import check_alone, check_scale, check_together, common_system
from ._running import LockstepWarning, only_warnings, warn
from ._shape import MAX_COORDINATE, Shape, segments

Source: TypeAlias = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
URI = re.compile(r"[A-Za-z][\w+.-]*:/")
SAMPLED_ROWS = 1000


@dataclass(frozen=True)
class Partition:
    fragment: Any
    column: str
    first: int
    """The number of its first row among all."""
    rows: int
    crs: str | None
    """That of its whole table."""

    @property
    def place(self) -> str:
        return f"{self.fragment.path}, row group {self.fragment.row_groups[0].id}"

    def read(self, name: str) -> Any:
        return self.fragment.to_table(columns=[name], use_threads=False).column(0)

    def geometries(self) -> NDArray[Any]:
        wkb = self.read(self.column).to_numpy(zero_copy_only=False)
        return from_wkb(wkb, self.place, self.crs)


def from_wkb(wkb: NDArray[Any], place: str, crs: str | None) -> NDArray[Any]:
    """Refuses an SRID that differs from another, or from the system of the table."""
    try:
        geometries: NDArray[Any] = shapely.from_wkb(wkb)
    except shapely.errors.ShapelyError as error:
        is_bad = shapely.is_missing(shapely.from_wkb(wkb, on_invalid="ignore"))
        is_bad &= ~shapely.is_missing(wkb)
        raise ValueError(f"{place}, position {np.argmax(is_bad)}: {error}") from None
    declared = survey_of(geometries).systems(f"{place}: rows", geometries.shape)
    common_system([("the table", crs), *declared] if crs else declared)
    return geometries


def located(geometries: NDArray[Any], name: str, crs: str | None) -> Many:
    return Many(geometries, name, geometries.shape, crs)


@contextmanager
def passing_on_warnings(told: frozenset[str]) -> Iterator[None]:
    """From a task to its client, but not those with a code that the footers gave already."""

    def is_for_this_process(warning: LockstepWarning) -> bool:
        if warning.code in told:
            return False
        if distributed := sys.modules.get("distributed"):
            with suppress(ValueError):  # This is no worker.
                distributed.get_worker()
                distributed.warn(warning)
                return False
        return True

    with only_warnings(is_for_this_process):
        yield


@contextmanager
def measuring(a: str, b: str, told: frozenset[str]) -> Iterator[None]:
    """Positions in an error count within the partitions, so it says which those are."""
    try:
        with passing_on_warnings(told):
            yield
    except ValueError as error:
        error.args = (f"with a from {a} and b from {b}: {error}",)
        raise


def _absolute(path: str | os.PathLike[str]) -> str:
    """A worker may have another working folder."""
    text = os.fspath(path)
    return text if URI.match(text) else str(Path(os.path.expanduser(text)).absolute())


def _in_natural_order(file: Any) -> tuple[list[str | int], str]:
    """Dask writes part.2 before part.10."""
    pieces = re.split(r"(\d+)", file.path)
    return [int(piece) if piece.isdecimal() else piece for piece in pieces], file.path


def _files(source: Source) -> list[Any]:
    if isinstance(source, str | os.PathLike):
        found = pyarrow.dataset.dataset(_absolute(source), format="parquet").get_fragments()
        return sorted(found, key=_in_natural_order)
    if isinstance(source, list | tuple):
        paths = [_absolute(path) for path in source]
        return list(pyarrow.dataset.dataset(paths, format="parquet").get_fragments())
    raise TypeError(f"give the path of Parquet, or a list, not a {type(source).__name__}")


def _column_in(file: Any) -> Column:
    column = geometry_column(file.physical_schema, file.path, file.metadata)
    kind = file.physical_schema.field(column.name).type
    if storage_of(kind) not in (pa.binary(), pa.large_binary()):
        raise ValueError(f"{file.path}: the column {column.name!r} must hold WKB, not {kind}")
    return column


def _sampled(file: Any, column: Column) -> Column:
    """Fills in from the first rows what the footer does not tell."""
    wkb = file.head(SAMPLED_ROWS, columns=[column.name], use_threads=False).column(0)
    geometries = shapely.from_wkb(wkb.to_numpy(zero_copy_only=False), on_invalid="ignore")
    survey, boxes = survey_of(geometries), shapely.bounds(geometries)
    return Column(
        column.name,
        column.crs or common_system(survey.systems(f"{file.path}: rows", geometries.shape)),
        tuple(boxes[(np.abs(boxes) <= MAX_COORDINATE).all(axis=1)].ravel()),
        column.has_heights or survey.has_heights,
    )


class Table:
    """Only the files' footers are read, and a few rows if the first has no box."""

    def __init__(self, source: Source) -> None:
        files = [file for file in _files(source) if file.metadata.num_rows]
        if not files:
            raise ValueError(f"{source} holds no rows of Parquet")
        columns = [_column_in(file) for file in files]
        if not columns[0].diagonal:
            columns[0] = _sampled(files[0], columns[0])
        self.crs = next((column.crs for column in columns if column.crs), None)
        self.schemas = {file.path: file.physical_schema for file in files}
        self.partitions: list[Partition] = []
        self.rows = 0
        self._systems: dict[str | None, list[tuple[str, Column]]] = {}
        for file, column in zip(files, columns, strict=True):
            self._systems.setdefault(column.crs, []).append((file.path, column))
            for group in file.split_by_row_group():
                if rows := group.row_groups[0].num_rows:
                    self.partitions.append(Partition(group, column.name, self.rows, rows, self.crs))
                    self.rows += rows

    def checked_outlines(self) -> Iterator[Shape]:
        """For each reference system, both diagonals of its files' boxes."""
        for crs, files in self._systems.items():
            path = files[0][0]
            boxes = np.concatenate([column.diagonal for _, column in files]).reshape(-1, 4)
            outline = segments(np.vstack([boxes, boxes[:, [0, 3, 2, 1]]]))
            if high := [path for path, column in files if column.has_heights]:
                warn(**_core.with_heights(high[0]))
            outline = replace(outline, name=path, names=[path], crs=crs)
            check_alone(crs, path)
            check_scale(outline)
            yield outline

    def overlapping(self, first: int, end: int) -> list[Partition]:
        low = bisect_right(self.partitions, first, key=lambda part: part.first + part.rows)
        return self.partitions[low : bisect_left(self.partitions, end, key=lambda part: part.first)]


def _declaring(outlines: list[Shape]) -> Shape:
    return next((shape for shape in outlines if shape.crs is not None), outlines[0])


def _systems_only(shape: Shape) -> Shape:
    """Without a system it keeps a segment, as an empty shape would need none."""
    count = int(shape.crs is None)
    return replace(shape, segments=np.zeros((count, 4)), starts=np.array([0, count]))


def open_tables(
    a: Source, b: Source, options: dict[str, Any]
) -> tuple[Table, Table, frozenset[str]]:
    """Also gives the codes of the warnings that this has brought."""
    told = set()

    def note(warning: LockstepWarning) -> bool:
        told.add(warning.code)
        return True

    first, second = Table(a), Table(b)
    with only_warnings(note), lengths_in(options["crs"], options["input_crs"]):
        of_a, of_b = [*first.checked_outlines()], [*second.checked_outlines()]
        # For metres, each table may have a system of its own.
        for outlines in (of_a, of_b) if options["crs"] else (of_a + of_b,):
            for shape in outlines:
                check_together(_declaring(outlines), shape)
        if options["crs"]:
            # The corner of a box need not be on the globe, so only the systems are tried.
            settled("pairs", [_systems_only(_declaring(outlines)) for outlines in (of_a, of_b)])
    return first, second, frozenset(told)
