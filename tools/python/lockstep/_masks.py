"""Shapes from masks. The library reads the array as it would a file of .npy."""

import io
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._reading import as_read, reading_options
from ._running import interruptibly
from ._shape import Shape, has_mask


def mask(
    array: ArrayLike,
    spacing: float | Iterable[float] | None = 1,
    *,
    label: float | Iterable[float] | None = None,
    threshold: float | None = None,
) -> Shape:
    """The contour of a 2D mask, halfway between the centres of set and unset pixels.

    `spacing` is in the order of the array's axes, and one number stands for both. x grows with the
    column and y with the row. A pixel is set if it has one of the values `label`, if it exceeds
    `threshold`, or without either if it is not 0.

    A mask may be empty. `hausdorff` and `deviation` then warn, and give infinite distances, or NaN
    if both are empty.
    """
    pixels = np.asarray(array)
    if pixels.dtype.kind not in "biuf":
        raise TypeError(
            f"a mask must be an array of real numbers or booleans, not of {pixels.dtype}; for a"
            " file, call lockstep.read(path, mask=True)"
        )
    if has_mask(array):
        raise TypeError("a mask may have no masked pixels; give array.filled(0)")
    file = io.BytesIO()
    np.save(file, pixels.astype(np.float64) if pixels.itemsize > 8 else pixels)
    options = reading_options(mask=True, spacing=spacing, label=label, threshold=threshold)
    members = interruptibly(
        lambda: _core.read(file.getvalue(), "the array", options, "", 0, False), pixels.size / 100
    )
    return as_read(members | {"names": ()})
