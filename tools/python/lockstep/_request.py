"""Translates shapes and keywords into the library's requests, and its diagnostics into warnings."""

import json
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._running import interruptibly, number, thread_count, warn, whole_number
from ._shape import Shape, whole
from ._systems import is_same, system_of

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Wanted:
    """That the call under way has `crs="auto"`, which bears on how each input is taken in."""

    input_crs: Any


WANTED: ContextVar[Wanted | None] = ContextVar("wanted", default=None)


def _text(value: object) -> str:
    return (value if isinstance(value, str) else str(value)).encode(errors="replace").decode()


def _typed(name: str, value: Any, option: dict[str, Any]) -> Any:
    is_one = isinstance(value, str) or not isinstance(value, Iterable)
    match option["kind"]:
        case "flag":
            return bool(value)
        case "integer":
            return whole_number(name, value, option["least"], option["most"])
        case "length" | "texts" if value is None:
            return None
        case "length":
            return number(name, value)
        case "numbers":
            return [number(f"a {name}", item) for item in ([value] if is_one else value)]
        case "texts":
            return [_text(item) for item in ([value] if is_one else value)]
    return _text(value)


def typed(question: str, /, **given: Any) -> dict[str, Any]:
    """Each keyword in the type that the library's table has for it."""
    table = _core.options[question]
    for name in given.keys() - table.keys():
        raise TypeError(f"there is no option {name!r}; there are {', '.join(table)}")
    return {name: _typed(name, value, table[name]) for name, value in given.items()}


def with_options(*hidden: str) -> Callable[[F], F]:
    """Adds the options of the function's question to its docstring."""

    def document(function: F) -> F:
        for name, option in _core.options[function.__name__.replace("_", "-")].items():
            choices = f" {tuple(option['choices'])}" if option["choices"] else ""
            if name not in hidden:
                function.__doc__ = f"{function.__doc__}\n{name}{choices}: {option['help']}"
        return function

    return document


def held(shape: Shape, label: str = "", with_names: bool = False, crs: str = "") -> _core.Held:
    """`label` is what messages call a shape that has no name. `crs` is a geographic definition."""
    system = system_of(shape.crs)
    return _core.Held(
        shape.segments,
        np.asarray(shape.starts, dtype=np.int64)[:-1],
        [_text(name) for name in shape.names] if with_names else [],
        _text(shape.name or label),
        crs or system.text,
        bool(crs) or system.is_geographic,
        shape.unit_in_metres,
        shape.is_in_pixels,
        shape.rings,
        shape.mask,
    )


def _outline(shape: Shape, label: str) -> _core.Held:
    """As much of a shape as the checks look at."""
    rows = shape.segments if shape.crs is None else shape.segments[:0]
    return held(replace(shape, segments=rows, starts=np.array([0]), names=(), rings=None), label)


def _located(crs: Any) -> Shape:
    return replace(whole(np.empty((0, 4))), crs=crs)


def check_alone(crs: Any, label: str) -> None:
    if WANTED.get():
        return
    for warning in _core.check_alone(held(_located(crs), label)):
        warn(**warning)


def check_scale(shape: Shape, label: str = "") -> None:
    if shape.crs is None or WANTED.get() or (system := system_of(shape.crs)).is_geographic:
        return
    marks = _core.landmarks(shape.segments)
    sample = replace(whole(np.hstack([marks, marks])), name=shape.name, crs=shape.crs)
    for warning in _core.check_scale(held(sample, label), system.scale_factors(marks)):
        warn(**warning)


def check_together(a: Shape, b: Shape, labels: tuple[str, str] = ("a", "b")) -> None:
    has_scale = a.unit_in_metres or b.unit_in_metres or (a.mask and b.mask)
    if a.crs is None and b.crs is None and not has_scale:
        return
    outlines = _outline(a, labels[0]), _outline(b, labels[1])
    for warning in _core.check_together(*outlines, is_same(system_of(a.crs), system_of(b.crs))):
        # Only a file, whose features have names, could have declared a system.
        if warning["code"] != "assumed_system" or len((a if a.crs is None else b).names):
            warn(**warning)


def check_order(a: Shape, b: Shape) -> None:
    if not all(shape.is_named and len(shape.names) for shape in (a, b)):
        return
    names = (replace(one, segments=one.segments[:0], starts=0 * one.starts) for one in (a, b))
    for warning in _core.check_order(*(held(one, with_names=True) for one in names)):
        warn(**warning)


def common_system(declared: Sequence[tuple[str, Any]]) -> Any:
    """Of systems, each after the name of what declares it. Two different ones are refused."""
    for name, crs in declared[1:]:
        check_together(_located(declared[0][1]), _located(crs), (declared[0][0], name))
    return declared[0][1] if declared else None


def ask(
    question: str,
    shapes: Sequence[Shape],
    options: dict[str, Any],
    machine: str = "native",
    processors: int | None = None,
    threads: int | None = None,
    globe: tuple[float, float] | None = None,
) -> dict[str, Any]:
    """The members of the command's JSON. Its "warnings" and "notes" are still to be told."""
    if machine not in (known := ["native", *_core.models]):
        raise ValueError(f"machine must be one of {', '.join(map(repr, known))}, not {machine!r}")
    counts = (
        0 if processors is None else whole_number("processors", processors, 1, 2**62),
        thread_count(threads),
    )
    with_names = question in ("frechet", "pairs")
    inputs = [held(shape, label, with_names) for shape, label in zip(shapes, "ab", strict=False)]
    size = len(shapes[0].segments) * len(shapes[-1].segments)
    is_plain = machine == "native" and not globe and options.get("engine", "auto") == "auto"
    answer = interruptibly(
        lambda: _core.ask(question, inputs, options, machine, *counts, globe),
        size if is_plain and question != "match" else float("inf"),
    )
    cost = answer.get("cost")
    return answer | {"machine": machine, "cost": cost and json.loads(cost)}
