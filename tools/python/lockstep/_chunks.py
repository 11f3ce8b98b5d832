"""Long arrays of Shapely geometries, pair by pair.

Converting takes about as long as measuring, and holds the interpreter's lock. So threads each take
a chunk through both, which also keeps it in the cache.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from operator import or_
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _core
from ._geometries import from_shapely, survey_of
from ._shape import Floats, Shape, whole
from ._survey import Survey

VERTICES_IN_A_CHUNK = 50_000


def _gathered(chunks: tuple[tuple[Floats, Survey], ...]) -> tuple[Shape, Survey]:
    marks = np.concatenate([marks for marks, _ in chunks])
    return whole(np.hstack([marks, marks])), reduce(or_, (survey for _, survey in chunks))


def pairs_in_chunks(
    a: NDArray[Any],
    b: NDArray[Any],
    has_system: bool,
    compare: Callable[[Shape, Shape, int], _core.Comparison],
    threads: int,
    interruption: _core.Interruption,
) -> tuple[Floats, float, list[tuple[Shape, Survey]]] | None:
    """The distances, their error, and for the checks a sample and the survey of each side.

    None if the arrays are too short for it, or hold anything that is not a valid geometry.
    """
    if not (shapely.is_valid_input(a).all() and shapely.is_valid_input(b).all()):
        return None
    sample = slice(None, None, len(a) // 64 + 1)
    vertices = max(shapely.get_num_coordinates(side[sample]).mean() for side in (a, b))
    size = int(VERTICES_IN_A_CHUNK / (vertices + 1)) + 1
    if len(a) < 2 * size or size < 16:
        return None
    distances = np.empty(len(a))
    errors: list[float] = []
    positions = np.repeat(np.arange(size), 2).reshape(-1, 2)

    def measure(begin: int) -> list[tuple[Floats, Survey]]:
        chunks = a[begin : begin + size], b[begin : begin + size]
        one, other = map(from_shapely, chunks)
        surveys = [survey_of(chunk, begin) for chunk in chunks]
        has_huge = len(one.segments) + len(other.segments) > 8 * VERTICES_IN_A_CHUNK
        comparison = compare(one, other, threads if has_huge else 1)
        distances[begin : begin + size] = interruption.run(
            lambda: comparison.pairs(positions[: one.feature_count])
        )
        if comparison.warnings():
            raise ValueError
        errors.append(comparison.error())
        is_located = has_system or any(survey.srids for survey in surveys)
        return [
            (_core.landmarks(shape.segments if is_located else shape.segments[:0]), survey)
            for shape, survey in zip((one, other), surveys, strict=True)
        ]

    pool = ThreadPoolExecutor(threads or _core.usual_threads())
    try:
        found = list(pool.map(measure, range(0, len(a), size)))
    except ValueError:
        return None  # Its position counts within a chunk, so the whole array has to tell.
    finally:
        pool.shutdown(cancel_futures=True)
    return distances, max(errors), [_gathered(side) for side in zip(*found, strict=True)]
