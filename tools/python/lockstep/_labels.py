"""The labels of series: which rows they pair, and how a result names them."""

import re
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._running import warn
from ._shape import Integers


def check_float_ids(floats: NDArray[Any], place: str) -> None:
    """For those that are matched with integers. One missing value makes pandas round them all."""
    limit = 2 ** (np.finfo(floats.dtype).nmant + 1)
    if (np.abs(floats) >= limit).any():
        warn(
            f"{place}: ids of {limit} or more are held as floats, which cannot tell them from their"
            " neighbours; keep them as integers, as pandas' Int64 does beside missing values",
            "rounded_ids",
            {"shape": place, "limit": limit},
        )


def _levels(index: Any) -> list[Any]:
    return list(index.levels) if index.nlevels > 1 else [index]


def _has_missing(index: Any) -> bool:
    return any((codes < 0).any() for codes in index.codes) if index.nlevels > 1 else index.hasnans


def _like(deep: Any, shallow: Any) -> Any:
    """The levels that `shallow` names, or else the first ones, such as `explode` leaves."""
    is_named = all(name is not None and deep.names.count(name) == 1 for name in shallow.names)
    wanted = [*map(deep.names.index, shallow.names)] if is_named else [*range(shallow.nlevels)]
    others = [level for level in range(deep.nlevels) if level not in wanted]
    unnamed = deep.set_names([None] * deep.nlevels)  # A name could pass for a level's number.
    kept = unnamed.reorder_levels(wanted + others).droplevel([*range(len(wanted), deep.nlevels)])
    return kept.set_names(shallow.names)


def comparable(a: Any, b: Any) -> tuple[Any, Any]:
    """Two indexes, each reduced to the levels that pair their rows."""
    if a.nlevels > b.nlevels:
        a = _like(a, b)
    elif b.nlevels > a.nlevels or (
        b.nlevels > 1 and (None in (*a.names, *b.names) or {*a.names} == {*b.names})
    ):
        b = _like(b, a)
    for one, other in zip(_levels(a), _levels(b), strict=True):
        for floats, integers, name in (one, other, "a"), (other, one, "b"):
            if floats.dtype.kind == "f" and integers.dtype.kind in "iu":
                check_float_ids(floats.dropna().to_numpy(), name)
    if {a.dtype.kind, b.dtype.kind} == {"i", "u"}:  # NumPy would make floats of both.
        return a.astype(object), b.astype(object)
    return a, b


def aligned(a: Any, b: Any) -> tuple[Any, Any]:
    """Two series with one index. If one has more levels, it is that one's."""
    keys_of_a, keys_of_b = comparable(a.index, b.index)
    if a.index.equals(b.index):
        return a, b
    depth = a.index.nlevels - b.index.nlevels
    how = "outer" if depth == 0 else "left" if depth > 0 else "right"
    index, *found = keys_of_a.join(keys_of_b, how=how, return_indexers=True)
    i, j = (np.arange(len(index)) if rows is None else rows for rows in found)
    is_paired = (i >= 0) & (j >= 0)
    only_a, only_b = (
        len(side) - int(np.count_nonzero(np.bincount(rows[is_paired])))
        for side, rows in ((a, i), (b, j))
    )
    if only_a or only_b:
        warn(**_core.without_partner(only_a, only_b))
    if _has_missing(index[is_paired]):
        warn(
            "rows whose labels are missing are paired with each other, as pandas aligns them;"
            " leave them out of one series if they are no partners",
            "missing_labels",
        )
    if depth:
        index = a.index[i] if depth > 0 else b.index[j]
    first, second = (
        sys.modules["pandas"].Series(side.array.take(rows, allow_fill=True), index)
        for side, rows in ((a, i), (b, j))
    )
    return first, second


def with_labels(message: str, **indexes: Any) -> str:
    """Aligning moves the rows, so a position in a series would name another."""
    for side, index in indexes.items():
        found = re.search(rf"at position (\d+) of {side}\b", message) or (
            message.startswith(f"{side}: ") and re.search(r"at position (\d+)", message)
        )
        if found and index is not None:
            label = index[[int(found[1])]].tolist()[0]
            return message.replace(f"at position {found[1]}", f"labelled {label!r}", 1)
    return message


def labels_at(index: Any, positions: Integers) -> NDArray[Any]:
    """None for a position of -1."""
    # Through NumPy, times would become integers, and integers beside a missing one floats.
    if (positions < 0).any():
        labels = np.append(index.astype(object).to_numpy(), np.array([None]))
    elif _has_missing(index) and not isinstance(index.dtype, np.dtype):
        labels = index.astype(object).to_numpy()
    else:
        labels = index.to_numpy()
    found: NDArray[Any] = labels[positions]
    return found
