#!/usr/bin/env python3
"""Simulates the Voronoi diagram and Theorem 2 on every family. Rewrites the table of rounds in
docs/voronoi.md and that of growth in docs/claims.md, and exits with 1 if a time rises too much."""

import argparse
import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from statistics import mean

from tables import ROOT, markdown, power_of_two, rewrite

FAMILIES = ["random", "grid", "polyline", "rings", "sticks", "row-and-columns", "star", "spiral",
            "cocircular"]
LEVELS = (11, 15)
SEEDS = (1, 2, 3)
MOST_RISE = 0.15


@cache
def measures(command: Path, program: str, family: str, level: int) -> dict[str, list[float]]:
    """For each seed, the rounds, time / log² n and memory / (n log n)."""
    answers = []
    for seed in SEEDS:
        words = ["run", program, "--n", str(2**level), "--input", family, "--seed", str(seed)]
        # A wrong answer or a conflict makes the command fail, and so this script.
        answers.append(json.loads(subprocess.check_output([command, *words, "--json"])))
        if not answers[-1]["cost"]["complete"]:
            raise SystemExit(f"{program} on {family} has a host phase")
    return {"rounds": [answer.get("rounds", 0) for answer in answers],
            "time": [answer["cost"]["time"] / level**2 for answer in answers],
            "memory": [answer["cost"]["memory"] / (level * 2**level) for answer in answers]}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lockstep", nargs="?", default=ROOT / "tools/run", type=Path,
                        help="the command (default: tools/run, which builds it)")
    command = parser.parse_args().lockstep.absolute()
    sizes = [power_of_two(2**level) for level in LEVELS]

    rounds = [["Family", f"Rounds at n = {sizes[0]}", *sizes[1:]]]
    for family in FAMILIES:
        means = (mean(measures(command, "voronoi", family, level)["rounds"]) for level in LEVELS)
        rounds.append([f"`{family}`", *(f"{value:.1f}" for value in means)])
    rewrite("voronoi.md", "rounds", markdown(rounds))

    growth = [["Program", "Family", f"Time ÷ log² n at {sizes[0]}", sizes[-1], "Change",
               f"Memory ÷ (n log n) at {sizes[0]}", sizes[-1]]]
    steepest = 0.0
    for program in ("voronoi", "hausdorff"):
        for family in FAMILIES:
            ends = [measures(command, program, family, level) for level in LEVELS]
            rise = mean(ends[1]["time"]) / mean(ends[0]["time"]) - 1
            steepest = max(steepest, rise)
            times = (end["time"] for end in ends)
            growth.append([f"`{program}`" if family == FAMILIES[0] else "", f"`{family}`",
                           *(f"{mean(t):.0f} ({min(t):.0f}–{max(t):.0f})" for t in times),
                           f"{rise:+.0%}", *(f"{mean(end['memory']):.1f}" for end in ends)])
    rewrite("claims.md", "growth", markdown(growth, text_columns=2))
    if steepest > MOST_RISE:
        print(f"A time rises by {steepest:.0%}, more than {MOST_RISE:.0%}.", file=sys.stderr)
    return int(steepest > MOST_RISE)


if __name__ == "__main__":
    sys.exit(main())
