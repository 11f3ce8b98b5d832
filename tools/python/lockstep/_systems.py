"""What pyproj knows of a reference system. Without it, a system is no more than its name."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ._shape import Floats

CODE_IN_WKT = re.compile(r'ID\["(EPSG|ESRI)",(\d+)\]\]$')


@dataclass(frozen=True, eq=False)
class System:
    """The horizontal part, as only that bears on distances in the plane."""

    text: str
    """A code, or else a definition."""
    crs: Any = None
    """That of pyproj."""

    @cached_property
    def is_geographic(self) -> bool:
        return self.crs is not None and self.crs.is_geographic

    @cached_property
    def base(self) -> "System | None":
        """The longitude and latitude on which it is based, if pyproj knows them."""
        if self.crs is None or self.is_geographic:
            return self if self.is_geographic else None
        return system_of(self.crs.geodetic_crs) if self.crs.is_projected else None

    def moved(self, target: "System", places: Floats) -> Floats:
        """Infinite where there is no way."""
        return np.column_stack(_transformer(self, target).transform(places[:, 0], places[:, 1]))

    def shift_error(self, target: "System", places: Floats) -> float:
        """The metres within which `moved` shifts the datum, which are infinite if not known."""
        if is_same(self.base, target):
            return 0
        transformer, errors = _transformer(self, target), [0.0]
        for place in places:
            if np.isfinite(transformer.transform(*place)).all():
                errors.append(transformer.get_last_used_operation().accuracy)
        return max(errors) if min(errors) >= 0 else np.inf

    @cached_property
    def _way_back(self) -> Any:
        """To longitude and latitude in degrees, on the same ellipsoid."""
        if self.crs is None or not self.crs.is_projected:
            return None
        import pyproj

        with suppress(pyproj.exceptions.ProjError):
            base = self.crs.geodetic_crs
            return (
                pyproj.Transformer.from_crs(self.crs, base, always_xy=True),
                np.degrees(base.axis_info[0].unit_conversion_factor),
                base.get_geod(),
                self.crs.axis_info[0].unit_conversion_factor,
            )
        return None

    def scale_factors(self, places: Floats) -> list[float]:
        """The least and the greatest at each place. There are none if pyproj cannot tell."""
        if self._way_back is None:
            return []
        transformer, degrees, ellipsoid, metres = self._way_back
        step = 10.0  # Metres on the map, to the east, to the north, and both.
        ends = places + np.array([[[0, 0]], [[1, 0]], [[0, 1]], [[1, 1]]]) * (step / metres)
        east, north = np.array(transformer.transform(ends[..., 0], ends[..., 1])) * degrees
        start = [0, 0, 0]
        *_, on_ground = ellipsoid.inv(east[start], north[start], east[1:], north[1:])
        with np.errstate(all="ignore"):
            # The eigenvalues of the ground's metric are the squared inverses of the factors.
            xx, yy, both = (on_ground / step) ** 2
            spread = np.hypot(xx - yy, both - xx - yy)
            factors = np.concatenate([xx + yy + spread, xx + yy - spread]) ** -0.5 * np.sqrt(2)
        return [*factors[np.isfinite(factors)].tolist()]


@lru_cache(maxsize=256)
def _transformer(source: System, target: System) -> Any:
    import pyproj

    try:
        return pyproj.Transformer.from_crs(source.crs, target.crs, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise ValueError(f"cannot bring {source.crs.name} to {target.crs.name}: {error}") from None


def _horizontal(text: str) -> Any:
    try:
        import pyproj
    except ImportError:
        return None
    # An SRID does not tell whose code it is.
    for attempt in text, re.sub("^EPSG:", "ESRI:", text):
        with suppress(pyproj.exceptions.CRSError):
            crs = pyproj.CRS(attempt)
            if len(crs.axis_info) > 2 and hasattr(crs, "to_2d"):
                return crs.to_2d()
            return crs.sub_crs_list[0] if crs.is_compound else crs
    return None


@lru_cache(maxsize=256)
def _defined_by(text: str) -> System:
    if text and (crs := _horizontal(text)) is not None:
        wkt = crs.to_wkt()
        code = CODE_IN_WKT.search(wkt)
        return System(":".join(code.groups()) if code else wkt, crs)
    with suppress(ValueError, KeyError, TypeError):
        return System("{authority}:{code}".format(**json.loads(text)["id"]))  # Of PROJJSON.
    return System(text)


def system_of(crs: Any) -> System:
    """Takes a code, a definition, an object of pyproj or the like, or None."""
    if hasattr(crs, "to_wkt"):
        return _defined_by(getattr(crs, "srs", None) or crs.to_wkt())
    return _defined_by(str(crs or ""))


@lru_cache(maxsize=256)
def is_same(a: System, b: System) -> bool:
    if a.crs is None or b.crs is None:
        return a.text == b.text
    return bool(a.crs.equals(b.crs, ignore_axis_order=True))
