from enum import Enum
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

_T = TypeVar("_T")
_Floats: TypeAlias = NDArray[np.float64]
_Integers: TypeAlias = NDArray[np.int64]
_Xy: TypeAlias = tuple[float, float]
_Read: TypeAlias = tuple[_Floats, _Integers, list[str], str, list[str]]
_Timed: TypeAlias = tuple[_T, float, str | None]
_Farthest: TypeAlias = tuple[float, _Xy, _Xy, int, int]
_Direction: TypeAlias = tuple[float, float, float, float, list[float], float | None, int, int]
_Maybe: TypeAlias = float | None
_Transform: TypeAlias = tuple[float, float, float, float, float, float]

version: str

def usual_threads() -> int: ...

class Stop:
    def set(self) -> None: ...

class DecimalMark(Enum):
    auto = 0
    point = 1
    comma = 2

class Rows(Enum):
    auto = 0
    points = 1
    runs = 2

class Motion(Enum):
    translation = 0
    rigid = 1
    similarity = 2

class ReadOptions:
    format: str
    layer: str
    columns: str
    decimal_mark: DecimalMark
    tolerance: float | None
    input_crs: str
    threads: int
    rows: Rows
    skip_rows: int | None
    unit: str
    name_field: str

def read(path: bytes, options: ReadOptions, /) -> _Read: ...
def parse(content: bytes, name: str, options: ReadOptions, /) -> _Read: ...
def join_vertices(
    xy: _Floats, begins: NDArray[np.bool_], firsts: _Integers, out: _Floats
) -> _Integers: ...

class Comparison:
    def __init__(
        self,
        a: _Floats,
        starts_of_a: _Integers,
        b: _Floats,
        starts_of_b: _Integers,
        is_frechet: bool,
        directed: bool,
        threads: int,
        /,
    ) -> None: ...
    def pairs(self, stop: Stop, positions: _Integers, /) -> _Floats: ...
    def matrix(self, stop: Stop, /) -> _Floats: ...
    def nearest(self, stop: Stop, k: int, /) -> tuple[_Integers, _Floats]: ...

class Job:
    def __init__(
        self, a: _Floats, b: _Floats, model: str, processors: int, threads: int, /
    ) -> None: ...
    def hausdorff(
        self, stop: Stop, by_voronoi: bool, directed: bool, /
    ) -> _Timed[tuple[float, _Farthest, _Farthest | None, int]]: ...
    def hausdorff_within(self, stop: Stop, limit: float, directed: bool, /) -> _Timed[bool]: ...
    def frechet(self, stop: Stop, is_parallel: bool, /) -> _Timed[tuple[float, _Xy, _Xy]]: ...
    def frechet_within(self, stop: Stop, limit: float, /) -> _Timed[bool]: ...
    def deviation(
        self, stop: Stop, percentiles: list[float], within: _Maybe, directed: bool
    ) -> _Timed[tuple[_Direction, _Direction | None, _Maybe, _Maybe, _Maybe, _Maybe]]: ...
    def match(
        self,
        stop: Stop,
        motion: Motion,
        directed: bool,
        gap: _Maybe,
        min_scale: _Maybe,
        max_scale: _Maybe,
        budget: int,
    ) -> _Timed[tuple[_Transform, float, float, float, bool, int, int]]: ...

class Drawing:
    def __init__(self, a: _Floats, name_of_a: str, b: _Floats, name_of_b: str, /) -> None: ...
    def hausdorff(self, a_to_b: _Farthest, b_to_a: _Farthest | None) -> str: ...
    def frechet(self, distance: float, start: _Xy, end: _Xy, /) -> str: ...
    def deviation(
        self, mean: float, rms: float, max: float, share: _Maybe, within: _Maybe
    ) -> str: ...
