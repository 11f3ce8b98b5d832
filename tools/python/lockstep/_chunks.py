"""Long arrays of Shapely geometries, pair by pair.

Converting takes about as long as measuring, and holds the interpreter's lock. So threads each take
a chunk through both, which also keeps it in the cache.
"""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _core
from ._geometries import from_shapely
from ._shape import Floats

VERTICES_IN_A_CHUNK = 50_000


def pairs_in_chunks(
    a: NDArray[Any],
    b: NDArray[Any],
    options: dict[str, Any],
    threads: int,
    interruption: _core.Interruption,
) -> Floats | None:
    """None if the arrays are too short for it, or hold anything that is not a valid geometry."""
    if not (shapely.is_valid_input(a).all() and shapely.is_valid_input(b).all()):
        return None
    sample = slice(None, None, len(a) // 64 + 1)
    vertices = max(shapely.get_num_coordinates(side[sample]).mean() for side in (a, b))
    size = int(VERTICES_IN_A_CHUNK / (vertices + 1)) + 1
    if len(a) < 2 * size or size < 16:
        return None
    distances = np.empty(len(a))
    positions = np.repeat(np.arange(size), 2).reshape(-1, 2)

    def measure(begin: int) -> None:
        one, other = (from_shapely(side[begin : begin + size]) for side in (a, b))
        has_huge = len(one.segments) + len(other.segments) > 8 * VERTICES_IN_A_CHUNK
        comparison = _core.Comparison(
            one.segments,
            one.starts,
            other.segments,
            other.starts,
            options,
            threads if has_huge else 1,
        )
        distances[begin : begin + size] = interruption.run(
            lambda: comparison.pairs(positions[: one.feature_count])
        )

    pool = ThreadPoolExecutor(threads or _core.usual_threads())
    try:
        list(pool.map(measure, range(0, len(a), size)))
    except ValueError:
        return None  # Its position counts within a chunk, so the whole array has to tell.
    finally:
        pool.shutdown(cancel_futures=True)
    return distances
