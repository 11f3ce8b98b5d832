"""Checks of arguments, warnings, and calls into the extension that Ctrl-C can end."""

import numbers
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import Any, TypeVar

from . import _core

T = TypeVar("T")
MOST_THREADS = 1024
QUICK_WORK = 20_000  # Pairs of segments, which no measure takes long over.


class LockstepWarning(UserWarning):
    """What the command would print as a warning."""

    code: str = ""
    """Such as "degrees". It stays when the wording changes. A refusal's ValueError has one too."""
    facts: Mapping[str, Any] = {}


_sieves: ContextVar[tuple[Callable[[LockstepWarning], bool], ...]] = ContextVar(
    "sieves", default=()
)


@contextmanager
def only_warnings(passes: Callable[[LockstepWarning], bool]) -> Iterator[None]:
    """Unlike Python's own filters, it leaves other threads alone."""
    token = _sieves.set((passes, *_sieves.get()))
    try:
        yield
    finally:
        _sieves.reset(token)


def warn(message: str, code: str = "", facts: Mapping[str, Any] | None = None) -> None:
    """Points at the caller's line, however deep within the package this is."""
    level = 2
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warning = LockstepWarning(message)
    warning.code, warning.facts = code, facts or {}
    if all(passes(warning) for passes in _sieves.get()):
        warnings.warn(warning, stacklevel=level)


def whole_number(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not least <= int(value) <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return int(value)


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def thread_count(threads: int | None) -> int:
    return 0 if threads is None else whole_number("threads", threads, 1, MOST_THREADS)


def interruptibly(
    work: Callable[[], T],
    size: float = float("inf"),
    interruption: _core.Interruption | None = None,
) -> T:
    """Only the main thread hears of signals, and only while it runs Python. So it leaves long work
    to another, which is interrupted once it is no longer wanted. Work that starts threads of its
    own brings the `interruption` that they heed."""
    if size <= QUICK_WORK or threading.current_thread() is not threading.main_thread():
        return work()
    heeded = interruption or _core.Interruption()
    outcome: Future[T] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(heeded.run(work))
        except BaseException as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=attempt, name="lockstep").start()
        while True:
            try:
                outcome.exception(timeout=0.1)  # The signal may wake another thread than this.
            except TimeoutError:
                continue
            return outcome.result()
    finally:
        heeded.request()
