from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

_T = TypeVar("_T")
_Floats: TypeAlias = NDArray[np.float64]
_Integers: TypeAlias = NDArray[np.int64]
_Fields: TypeAlias = dict[str, Any]

version: str
models: list[str]
options: dict[str, dict[str, _Fields]]

class Interruption:
    def request(self) -> None: ...
    def run(self, work: Callable[[], _T], /) -> _T: ...

class Held:
    def __init__(
        self,
        rows: _Floats,
        starts: _Integers,
        names: Sequence[str],
        name: str,
        crs: str,
        is_geographic: bool,
        unit_in_metres: float | None,
        is_in_pixels: bool,
    ) -> None: ...

class Comparison:
    def __init__(
        self,
        a: _Floats,
        starts_of_a: _Integers,
        b: _Floats,
        starts_of_b: _Integers,
        options: _Fields,
        threads: int,
        /,
    ) -> None: ...
    def pairs(self, positions: _Integers, /) -> _Floats: ...
    def matrix(self) -> _Floats: ...
    def nearest(self, k: int, /) -> tuple[_Integers, _Floats]: ...

def usual_threads() -> int: ...
def read(input: bytes, name: str, options: _Fields, on: str, threads: int, /) -> _Fields: ...
def join_vertices(
    xy: _Floats, begins: NDArray[np.bool_], firsts: _Integers, out: _Floats
) -> _Integers: ...
def ask(
    question: str,
    shapes: Sequence[Held],
    options: _Fields,
    model: str,
    processors: int,
    threads: int,
    /,
) -> _Fields: ...
def draw(
    question: str, shapes: Sequence[Held], options: _Fields, file: str, result: _Fields | None
) -> str: ...
def landmarks(rows: _Floats, /) -> _Floats: ...
def check_scale(shape: Held, factors: Sequence[float], /) -> list[_Fields]: ...
def with_heights(shape: str, /) -> _Fields: ...
def check_alone(shape: Held, /) -> list[_Fields]: ...
def check_together(a: Held, b: Held, is_same_system: bool, /) -> list[_Fields]: ...
def without_partner(of_a: int, of_b: int, /) -> _Fields: ...
