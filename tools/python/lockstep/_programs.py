"""The built-in PRAM programs, through the command that the package carries."""

import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from ._running import warn
from ._shape import has_mask

COMMAND = Path(__file__).parent / "bin" / "lockstep"
BAD_INPUT = 2


def _with_keywords(message: str) -> str:
    """In place of the command's flags."""
    message = re.sub(r"takes --values (\d+) times", r"takes \1 inputs, one after another", message)
    message = message.replace("; see --help", "")
    return re.sub(
        r"(?<!\S)--([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", message
    )


def _answer(
    command: str, *names: str, extra: tuple[str, ...] = (), **options: object
) -> dict[str, Any]:
    given = [
        f"--{key.replace('_', '-')}={value}" for key, value in options.items() if value is not None
    ]
    for name in names:
        if not isinstance(name, str) or name.startswith("-"):
            raise ValueError(f"{name!r} is not the name of a program")
    done = subprocess.run(
        [COMMAND, command, *names, "--json", *given, *extra],
        check=False,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
    )
    if done.returncode == BAD_INPUT:
        raise ValueError(_with_keywords(done.stderr.strip().removeprefix("lockstep: ")))
    if done.returncode not in (0, 1):
        raise RuntimeError(f"the command ended with the status {done.returncode}: {done.stderr}")
    for line in done.stderr.splitlines():
        warn(_with_keywords(line.removeprefix("warning: ")))
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer


def _as_text(values: Any) -> str:
    if isinstance(values, str):
        return values
    if has_mask(values):
        raise TypeError("values must be numbers, none of them masked")
    rows = np.atleast_1d(values)
    if rows.ndim > 2 or rows.dtype.kind not in "iuf":
        raise TypeError("values must be text, numbers, or rows of numbers")
    return "\n".join(" ".join(map(repr, row)) for row in rows.reshape(len(rows), -1).tolist())


def programs() -> list[dict[str, Any]]:
    """Each built-in program with its name, its claim and what it takes."""
    listed: list[dict[str, Any]] = _answer("list")["programs"]
    return listed


def run(
    program: str,
    *inputs: Any,
    values: Any = None,
    n: int | None = None,
    input: str | None = None,
    seed: int | None = None,
    machine: str | None = None,
    processors: int | None = None,
    threads: int | None = None,
) -> dict[str, Any]:
    """Runs a program on your values, or on generated input of size `n`, and returns the JSON of
    `lockstep run`. Its "cost" has the counts. A program of two inputs takes them one after another.

        >>> run("prefix-sum", [3, 1, 4, 1])["result"]
        [3, 4, 8, 9]
    """
    with tempfile.TemporaryDirectory() as folder:
        files = []
        for position, one in enumerate(inputs if values is None else (*inputs, values)):
            files.append(Path(folder, f"values-{position + 1}"))
            files[-1].write_text(_as_text(one), encoding="utf-8")
        return _answer(
            "run",
            program,
            extra=tuple(f"--values={file}" for file in files),
            n=n,
            input=input,
            seed=seed,
            machine=machine,
            processors=processors,
            threads=threads,
        )


def verify(
    program: str,
    *,
    max_n: int | None = None,
    seconds: int | None = None,
    input: str | None = None,
    seed: int | None = None,
    repeats: int | None = None,
    threads: int | None = None,
) -> dict[str, Any]:
    """Judges a program's claimed bounds, and returns its part of the JSON of `lockstep verify`:
    the "verdict", the "sizes", and the counts at each."""
    judged: dict[str, Any] = _answer(
        "verify",
        program,
        max_n=max_n,
        seconds=seconds,
        input=input,
        seed=seed,
        repeats=repeats,
        threads=threads,
    )["programs"][0]
    return judged
