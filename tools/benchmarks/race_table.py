#!/usr/bin/env python3
"""Runs `lockstep race` on two threads, and rewrites its table in docs/performance.md.

Exits with 1 if a program that claims optimal work takes over three times its sequential one.
"""

import json
import subprocess
import sys
from typing import Any

from tables import markdown, power_of_two, rewrite


def answer(*words: str) -> Any:
    return json.loads(subprocess.check_output([sys.argv[1], *words, "--json"]))["programs"]


def main() -> int:
    if len(sys.argv) != 2:
        raise SystemExit(f"usage: {sys.argv[0]} PATH_OF_LOCKSTEP")
    claims = {one["name"]: one for one in answer("list") if not one["name"].startswith("racy-")}
    # A tiny race tells which programs have a sequential one to time.
    timed = [one["program"] for one in answer("race", "--n", "16", "--threads", "2")
             if one["sequential_ms"] is not None]
    rows = [["Program", "Optimal work", "n", "Sequential", "One thread", "Two threads"]]
    is_missed = False
    for race in answer("race", *timed, "--threads", "2"):
        claim = claims[race["program"]]
        is_optimal = claim["work"] == claim["sequential"]
        ratios = [run["ms"] / race["sequential_ms"] for run in race["runs"]]
        is_missed |= is_optimal and ratios[-1] > 3
        rows.append([f"`{race['program']}`", "yes" if is_optimal else "no", power_of_two(race["n"]),
                     f"{race['sequential_ms']:.3g} ms",
                     *(f"{ratio:.2f}" if ratio < 10 else f"{ratio:,.0f}" for ratio in ratios)])
    rewrite("performance.md", "race", markdown(rows, text_columns=2))
    return int(is_missed)


if __name__ == "__main__":
    sys.exit(main())
