"""Figures for many features or pairs, as NumPy's records or in pandas' terms."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._shape import Floats


def records(columns: Sequence[str], cells: Floats, names: Sequence[str] = ()) -> NDArray[Any]:
    """From the library's table. With `names`, they are the first column."""
    kinds = [(column, "f8") for column in columns]
    figures = cells.view(kinds)
    if not len(names):
        return figures
    named = np.empty(len(figures), [("name", "O"), *kinds])
    named["name"], named[[*columns]] = names, figures
    return named


def labelled(values: NDArray[Any], index: Any) -> Any:
    pandas = sys.modules["pandas"]
    return (pandas.DataFrame if values.dtype.names else pandas.Series)(values, index=index)
