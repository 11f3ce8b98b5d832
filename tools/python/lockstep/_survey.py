"""What Shapely geometries hold beside x and y."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from . import _core
from ._containers import Declared
from ._request import check_alone, common_system
from ._running import warn
from ._shape import Shape


def item_name(name: str, place: tuple[object, ...]) -> str:
    return f"{name}[{', '.join(map(str, place))}]" if place else name


@lru_cache(maxsize=256)
def _system_with(srid: int) -> str:
    """As our own readers take it."""
    return str(
        _core.read(b"SRID=%d;POINT (0 0)" % srid, f"the SRID {srid}", {}, "", 0, True)["crs"]
    )


@dataclass(frozen=True)
class Survey:
    srids: dict[int, int] = field(default_factory=dict)
    """The first position that has each."""
    has_heights: bool = False

    def __or__(self, later: "Survey") -> "Survey":
        return Survey(later.srids | self.srids, self.has_heights or later.has_heights)

    def systems(self, name: str, dimensions: tuple[int, ...]) -> Declared:
        return [
            (item_name(name, np.unravel_index(position, dimensions)), _system_with(srid))
            for srid, position in sorted(self.srids.items(), key=lambda item: item[1])
        ]

    def applied(
        self, shape: Shape, name: str, dimensions: tuple[int, ...], has_system: bool = False
    ) -> Shape:
        """Warns and refuses as a reader would. `has_system` tells that their container has one."""
        if self.has_heights:
            warn(**_core.with_heights(name))
        if not self.srids:
            return shape
        crs = common_system(self.systems(name, dimensions))
        if not has_system:
            check_alone(crs, name)
        return replace(shape, crs=crs)
