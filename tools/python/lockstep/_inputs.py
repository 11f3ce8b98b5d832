"""All that users may pass as a shape, or as many."""

import importlib.util
import json
import numbers
import os
import re
import sys
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._reading import parse, read
from ._request import check_alone, check_together
from ._shape import Shape, whole

LONGEST_PATH = 4096
FILE_NAME = re.compile(r"[^({\[<\n]*\.[A-Za-z]\w*")


@dataclass(frozen=True)
class Many:
    """An array of shapes."""

    source: Shape | NDArray[Any]  # One with a feature for each item, or else the items.
    name: str
    dimensions: tuple[int, ...]
    crs: Any = None  # Of a series.
    index: Any = None

    @cached_property
    def shape(self) -> Shape:
        shape = self.source if isinstance(self.source, Shape) else _joined(self.source, self.name)
        return shape if self.crs is None else replace(shape, crs=self.crs)


def is_series(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series)


def geometries_of(value: Any) -> Any:
    geopandas = sys.modules.get("geopandas")
    return value.geometry if geopandas and isinstance(value, geopandas.GeoDataFrame) else value


def _is_missing(item: object) -> bool:
    pandas = sys.modules.get("pandas")
    is_nan = isinstance(item, float) and item != item
    return item is None or is_nan or (pandas is not None and item is pandas.NA)


def _is_shapely(item: object) -> bool:
    shapely = sys.modules.get("shapely")
    return shapely is not None and isinstance(item, shapely.Geometry)


def _is_one(value: object) -> bool:
    if is_series(value):
        return False
    return (
        value is None
        or isinstance(value, Shape | str | bytes | bytearray | memoryview | dict)
        or isinstance(value, os.PathLike)
        or hasattr(type(value), "__geo_interface__")
        or hasattr(value, "__geo_interface__")
    )


def _plain(value: Any) -> Any:
    if not isinstance(value, np.ndarray | np.generic):
        raise TypeError(f"{value!r} is not GeoJSON")
    return value.tolist()


def _one(item: Any, name: str) -> Shape:
    if isinstance(item, Shape):
        return item
    if _is_missing(item):
        return whole(np.empty((0, 4)))
    if _is_shapely(item):
        from ._geometries import from_shapely

        return from_shapely(np.array([item], dtype=object))
    is_word = isinstance(item, str) and len(item) < LONGEST_PATH
    if isinstance(item, os.PathLike) or (
        is_word and (os.path.isfile(item) or FILE_NAME.fullmatch(item))
    ):
        return read(item)
    if isinstance(item, str):
        return parse(item.encode(errors="replace"), name)
    if isinstance(item, bytes | bytearray | memoryview):
        return parse(bytes(item), name)
    if isinstance(geojson := getattr(item, "__geo_interface__", item), dict):
        # In memory, GeoJSON's form says nothing of longitude and latitude.
        return parse(json.dumps(geojson, default=_plain).encode(), name, input_crs="none")
    if isinstance(item, numbers.Number):
        raise _bare_numbers(name.partition("[")[0])
    raise TypeError(
        f"{name} is of the type {type(item).__name__}, which is no shape: give a Shapely"
        " geometry, WKT, WKB, GeoJSON, a path or a lockstep.Shape"
    )


def _bare_numbers(name: str) -> TypeError:
    return TypeError(
        f"{name} is bare numbers, which could be a line or points: write"
        f" lockstep.line({name}) or lockstep.points({name}), or for rows of four"
        f" lockstep.segments({name})"
    )


def _items(value: Any, name: str) -> NDArray[Any]:
    if isinstance(value, np.ndarray) and value.dtype.kind in "biufc" and value.size:
        raise _bare_numbers(name)
    if is_series(value):
        return (
            np.asarray(value.array, dtype=object)
            if hasattr(value, "crs")
            else np.asarray(value.to_numpy(dtype=object, na_value=None))
        )
    return np.asarray(value, dtype=object)


def _joined(items: NDArray[Any], name: str) -> Shape:
    if items.size and ("shapely" in sys.modules or importlib.util.find_spec("shapely")):
        from ._geometries import convert_at_once

        if shape := convert_at_once(items.ravel()):
            return shape
    shapes = [
        _one(item, f"{name}[{', '.join(map(str, place))}]" if place else name)
        for place, item in np.ndenumerate(items)
    ]
    located = next((shape for shape in shapes if shape.crs is not None), None)
    drawn = next((shape for shape in shapes if shape.unit_in_metres), None)
    for shape in shapes:
        if first := (located if shape.crs is not None else shape.unit_in_metres and drawn):
            check_together(first, shape, (name, name))
    return Shape(
        np.concatenate([np.empty((0, 4)), *(shape.segments for shape in shapes)]),
        np.cumsum([0, *(len(shape.segments) for shape in shapes)]),
        crs=located.crs if located else None,
        unit_in_metres=drawn.unit_in_metres if drawn else None,
    )


def as_many(value: Any, name: str, splits_shapes: bool) -> Many:
    """With `splits_shapes`, a lone shape or file stands for its features."""
    value = geometries_of(value)
    if _is_one(value):
        shape = _one(value, name)
        if splits_shapes:
            return Many(shape, name, (shape.feature_count,))
        return Many(shape.as_one(), name, ())
    items = _items(value, name)
    crs = getattr(value, "crs", None)
    if crs is not None:
        check_alone(replace(whole(np.empty((0, 4))), crs=crs), name)
    return Many(items, name, items.shape, crs, value.index if is_series(value) else None)


def as_shape(value: Any, name: str) -> Shape:
    """An array or a series is all its geometries together."""
    shape = as_many(value, name, splits_shapes=True).shape
    if not len(shape.segments):
        raise ValueError(f"{name} is empty")
    return shape
