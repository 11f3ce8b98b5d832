"""Takes the items out of lists, arrays, series and tables, with the systems that those declare."""

import importlib.util
import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Declared: TypeAlias = list[tuple[str, Any]]
"""Reference systems, each after the name of what declares it."""


def is_series(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series)


def geometries_of(value: Any) -> Any:
    geopandas = sys.modules.get("geopandas")
    return value.geometry if geopandas and isinstance(value, geopandas.GeoDataFrame) else value


def bare_numbers(name: str) -> TypeError:
    return TypeError(
        f"{name} is bare numbers, which could be a line or points: write"
        f" lockstep.line({name}) or lockstep.points({name}), for rows of four"
        f" lockstep.segments({name}), or for pixels lockstep.mask({name})"
    )


def _is_arrow(kind: type) -> bool:
    return hasattr(kind, "__arrow_c_array__") or hasattr(kind, "__arrow_c_stream__")


def is_container(kind: type) -> bool:
    is_array = hasattr(kind, "__array__") and hasattr(kind, "__len__")
    is_text = issubclass(kind, str | bytes)
    return issubclass(kind, list | tuple) or (is_array and not is_text) or _is_arrow(kind)


def _of_series(series: Any, name: str) -> tuple[NDArray[Any], Any]:
    # After a merge, a plain series may still hold GeoPandas' array.
    if hasattr(series.array, "crs"):
        return np.asarray(series.array, dtype=object), series.array.crs
    if hasattr(series.dtype, "pyarrow_dtype"):
        from ._arrow import from_arrow

        return from_arrow(series.array.__arrow_array__(), name)
    return series.to_numpy(dtype=object, na_value=None), None


def _of_list(items: Any, name: str, declared: Declared) -> Any:
    """NumPy would unpack the containers within, and lose their masks and systems."""
    if not any(map(is_container, set(map(type, items)))):
        return items
    return [
        _unpacked(item, f"{name}[{place}]", declared) if is_container(type(item)) else item
        for place, item in enumerate(items)
    ]


def _unpacked(value: Any, name: str, declared: Declared) -> Any:
    value = geometries_of(value)
    if isinstance(value, list | tuple):
        return _of_list(value, name, declared)
    if value is np.ma.masked:
        return None
    pandas = sys.modules.get("pandas")
    crs = getattr(value, "crs", None)
    if is_series(value):
        value, crs = _of_series(value, name)
    elif pandas and isinstance(value, pandas.DataFrame):
        columns = [_unpacked(column, f"{name}[{key!r}]", declared) for key, column in value.items()]
        return np.stack(columns, axis=1) if columns else []
    elif _is_arrow(type(value)) and importlib.util.find_spec("pyarrow"):
        from ._arrow import from_arrow

        value, crs = from_arrow(value, name)
    if crs is not None:
        declared.append((name, crs))
    if isinstance(value, np.ndarray) and value.dtype.kind in "biufc" and value.size:
        raise bare_numbers(name.partition("[")[0])
    if isinstance(value, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(value), np.array(None), value.data.astype(object))
    return value


def unpacked(value: Any, name: str) -> tuple[NDArray[Any], Declared]:
    """What is masked becomes None."""
    declared: Declared = []
    return np.asarray(_unpacked(value, name, declared), dtype=object), declared
