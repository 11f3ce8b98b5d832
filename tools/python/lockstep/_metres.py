"""The keywords `crs` and `input_crs`. The library takes longitude and latitude from there on."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from . import _core
from ._request import WANTED, Wanted, check_together, held
from ._running import interruptibly, warn
from ._shape import Shape
from ._systems import System, is_same, system_of


@dataclass(frozen=True)
class Settled:
    """Shapes that may be compared."""

    shapes: Sequence[Shape]
    globe: tuple[float, float] | None = None
    """The radius and flattening, if they are in degrees and each pair is to get its own plane."""
    members: dict[str, Any] = field(default_factory=dict)
    """What the command's JSON says of their plane."""


@contextmanager
def lengths_in(crs: Any, input_crs: Any) -> Iterator[None]:
    """With "auto", inputs are taken as they are: no warning of degrees, and no cut at a seam."""
    if crs is not None and not (isinstance(crs, str) and crs == "auto"):
        raise ValueError(
            f'crs must be "auto" or None, not {crs!r}; for another system, project with'
            " GeoPandas' to_crs"
        )
    if crs is None and input_crs is not None:
        raise ValueError(
            'input_crs means nothing alone; add crs="auto", or give it to lockstep.read'
        )
    token = WANTED.set(Wanted(input_crs) if crs else None)
    try:
        yield
    finally:
        WANTED.reset(token)


def _located(shapes: Sequence[Shape], labels: Sequence[str], input_crs: Any) -> list[Shape]:
    """An empty shape lies in any system."""
    if input_crs is not None and all(shape.crs is not None for shape in shapes):
        for shape, label in zip(shapes, labels, strict=False):
            if not is_same(own := system_of(shape.crs), system_of(input_crs)):
                warn(
                    f"input_crs is ignored for {shape.name or label}, which is in {own.text}; if a"
                    " file only implies that, give input_crs to lockstep.read",
                    "input_crs_ignored",
                    {"input": shape.name or label, "crs": own.text},
                )
    systems = [input_crs if shape.crs is None else shape.crs for shape in shapes]
    known = next((crs for crs in systems if crs is not None), "EPSG:4326")
    return [
        replace(shape, crs=known if crs is None and not len(shape.segments) else crs)
        for shape, crs in zip(shapes, systems, strict=True)
    ]


def _on_base(shape: Shape, base: System, label: str) -> Shape:
    if is_same(system := system_of(shape.crs), base):
        return shape
    error = system.shift_error(base, _core.landmarks(shape.segments)[:16])
    for warning in _core.check_shift(shape.name or label, system.text, base.text, error):
        warn(**warning)
    rows = system.moved(base, np.asarray(shape.segments).reshape(-1, 2))
    return replace(shape, segments=rows.reshape(-1, 4))


def settled(question: str, shapes: Sequence[Shape], labels: Sequence[str] = "ab") -> Settled:
    """Checks them together, or else brings them to metres."""
    if (wanted := WANTED.get()) is None:
        check_together(shapes[0], shapes[-1], (labels[0], labels[-1]))
        return Settled(shapes)
    shapes = _located(shapes, labels, wanted.input_crs)
    named = [*zip(shapes, labels, strict=False)]
    bases = [system_of(shape.crs).base for shape in shapes]
    if (base := bases[0]) and all(bases):
        # pyproj stands in for GDAL, and the library finds the ellipsoid in the definition.
        crs = base.text if base.text == "EPSG:4326" else base.crs.to_wkt()
        inputs = [held(_on_base(shape, base, label), label, crs=crs) for shape, label in named]
    else:
        inputs = [held(shape, label) for shape, label in named]
    size = sum(len(shape.segments) for shape in shapes)
    found = interruptibly(lambda: _core.bring_to_metres(question, inputs), size)
    for warning in found.pop("warnings"):
        warn(**warning)
    moved = [
        replace(shape, segments=rows, crs=found["crs"], unit_in_metres=None)
        for shape, rows in zip(shapes, found.pop("segments"), strict=True)
    ]
    return Settled(moved, found.pop("globe"), found)
