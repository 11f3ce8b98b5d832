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

from . import _core
from ._containers import bare_numbers, geometries_of, is_series, unpacked
from ._reading import parse, read
from ._request import check_alone, check_scale, check_together, common_system
from ._running import LockstepWarning, only_warnings, warn
from ._shape import Integers, Shape, whole
from ._survey import Survey, item_name
from ._systems import is_same, system_of

LONGEST_PATH = 4096
FILE_NAME = re.compile(r"[^({\[<\n]*\.[A-Za-z]\w*")


@dataclass(frozen=True)
class Many:
    """An array of shapes."""

    source: Shape | NDArray[Any]  # One with a feature for each item, or else the items.
    name: str
    dimensions: tuple[int, ...]
    crs: Any = None  # That its container declares.
    index: Any = None

    @cached_property
    def shape(self) -> Shape:
        if isinstance(self.source, Shape):
            return self.checked(self.source, Survey())
        return self.checked(*_joined(self.source, self.name))

    def checked(self, shape: Shape, survey: Survey) -> Shape:
        """Gives its system to the shape of the items, or to a sample of that, and warns."""
        shape = survey.applied(shape, self.name, self.dimensions, self.crs is not None)
        if self.crs is not None:
            outer, inner = system_of(self.crs), system_of(shape.crs)
            if shape.crs is not None and not is_same(outer, inner):
                warn(
                    f"{self.name} declares another reference system than its geometries, whose"
                    f" {inner.text} is ignored",
                    "srid_ignored",
                    {"shape": self.name, "crs": inner.text},
                )
            shape = replace(shape, crs=self.crs)
        check_scale(shape, self.name)
        return shape


def _is_missing(item: object) -> bool:
    pandas = sys.modules.get("pandas")
    is_nan = isinstance(item, float) and item != item
    is_na = pandas is not None and item is pandas.NA
    return item is None or item is np.ma.masked or is_nan or is_na


def _is_shapely(item: object) -> bool:
    shapely = sys.modules.get("shapely")
    return shapely is not None and isinstance(item, shapely.Geometry)


def _is_one(value: object) -> bool:
    if is_series(value):
        return False
    return (
        value is None
        or value is np.ma.masked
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
        if isinstance(item.segments, np.ma.MaskedArray) and np.ma.is_masked(item.segments):
            raise TypeError(f"the segments of {name} must be real numbers, none of them masked")
        return item
    if _is_missing(item):
        return whole(np.empty((0, 4)))
    if _is_shapely(item):
        from ._geometries import from_shapely, survey_of

        alone = np.array([item], dtype=object)
        return survey_of(alone).applied(from_shapely(alone), name, ())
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
        with only_warnings(lambda warning: warning.code != "input_crs_ignored"):
            return parse(json.dumps(geojson, default=_plain).encode(), name, input_crs="none")
    if isinstance(item, numbers.Number):
        raise bare_numbers(name.partition("[")[0])
    if isinstance(item, np.ndarray) and item.ndim:  # Of a list of series that differ in length.
        shape, survey = _joined(item, name)
        return survey.applied(shape, name, item.shape).as_one()
    raise TypeError(
        f"{name} is of the type {type(item).__name__}, which is no shape: give a Shapely"
        " geometry, WKT, WKB, GeoJSON, a path or a lockstep.Shape"
    )


def _one_by_one(items: NDArray[Any], name: str) -> list[Shape]:
    """Only the first item that deserves a warning gets it."""
    told: set[tuple[str, object]] = set()

    def is_new(warning: LockstepWarning) -> bool:
        count = len(told)
        told.add((warning.code, warning.facts.get("remark")))
        return len(told) > count

    shapes = []
    firsts: dict[tuple[object, object], tuple[Shape, str]] = {}
    with only_warnings(is_new):
        for place, item in np.ndenumerate(items):
            shapes.append(shape := _one(item, label := item_name(name, place)))
            if shape.mask and not len(shape.segments):
                warn(**_core.empty_mask_among_features(label))
            if shape.crs is not None or shape.unit_in_metres or shape.is_in_pixels:
                firsts.setdefault((system_of(shape.crs), shape.unit_in_metres), (shape, label))
        located = [first for first in firsts.values() if first[0].crs is not None]
        drawn = [each for each in firsts.values() if each[0].unit_in_metres or each[0].is_in_pixels]
        for group in located, drawn:
            for shape, label in group[1:]:
                check_together(group[0][0], shape, (group[0][1], label))
    return shapes


def _joined_rings(shapes: list[Shape], starts: Integers) -> Integers | None:
    if all(shape.rings is None for shape in shapes):
        return None
    each = [
        _core.closed_lines(shape.segments, shape.starts) if shape.rings is None else shape.rings
        for shape in shapes
    ]
    shifts = np.repeat(starts[:-1], [len(rings) for rings in each])
    return np.concatenate(each) + np.outer(shifts, (1, 1, 0))


def _joined(items: NDArray[Any], name: str) -> tuple[Shape, Survey]:
    if items.size and (sys.modules.get("shapely") or importlib.util.find_spec("shapely")):
        from ._geometries import as_geometries, from_shapely, survey_of

        if (geometries := as_geometries(items.ravel())) is not None:
            return from_shapely(geometries), survey_of(geometries)
    shapes = _one_by_one(items, name)
    starts = np.cumsum([0, *(len(shape.segments) for shape in shapes)])
    return Shape(
        np.concatenate([np.empty((0, 4)), *(shape.segments for shape in shapes)]),
        starts,
        rings=_joined_rings(shapes, starts),
        crs=next((shape.crs for shape in shapes if shape.crs is not None), None),
        unit_in_metres=next(filter(None, (shape.unit_in_metres for shape in shapes)), None),
        is_in_pixels=any(shape.is_in_pixels for shape in shapes),
    ), Survey()


def as_many(value: Any, name: str, splits_shapes: bool) -> Many:
    """With `splits_shapes`, a lone shape or file stands for its features."""
    if isinstance(value, Many):
        return value
    value = geometries_of(value)
    if _is_one(value):
        shape = _one(value, name)
        if splits_shapes:
            return Many(shape, name, (shape.feature_count,))
        return Many(shape.as_one(), name, ())
    items, declared = unpacked(value, name)
    if (crs := common_system(declared)) is not None:
        check_alone(crs, name)
    return Many(items, name, items.shape, crs, value.index if is_series(value) else None)


def as_shape(value: Any, name: str) -> Shape:
    """An array or a series is all its geometries together. Only a mask may be empty."""
    shape = as_many(value, name, splits_shapes=True).shape
    if not len(shape.segments) and shape.mask is None:
        raise ValueError(f"{name} is empty")
    return shape
