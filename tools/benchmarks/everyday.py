"""Times every measure on the everyday families, and rewrites their table in docs/performance.md.
Exits with 1 if a ratio is worse than its target. Run it as tools/benchmarks/run everyday."""

import argparse
import math
import re
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from speed import HERE, PROGRAMS, Rows, run, sort_ms
from tables import markdown, rewrite

MOST_SORTS = {"hausdorff": 35, "deviation": 10, "frechet": 30, "pairs": 30, "nearest": 30,
              "match": 500}
MOST_TIME_GROWTH, MOST_MEMORY_GROWTH = 15, 11


def draw(*arguments: object) -> str:
    """In a process of its own, as a child's peak memory starts from its parent's."""
    command = [sys.executable, "-B", "-m", "families", *map(str, arguments)]
    return subprocess.check_output(command, cwd=HERE, text=True)


@dataclass
class Timing:
    items: int  # Segments, and the pieces of a deviation.
    ms: float = math.inf
    peak: float = math.nan


def timed(name: str, command: str, n: int, options: argparse.Namespace) -> Timing:
    """The best of a few runs. A search that ends at its budget has not finished."""
    files = [options.keep.resolve() / f"{name}-{n}.{side}.wkt" for side in "ab"]
    if not files[1].exists():
        draw(name, n, *files)
    words = [PROGRAMS / "lockstep", *command.split(), *files, "--threads", 2, "--json"]
    try:
        answers = [run(*words, patience=options.patience, is_quiet=True)]
        while len(answers) < 3 and answers[0]["process_ms"] < 500:
            answers.append(run(*words, is_quiet=True))
    except subprocess.TimeoutExpired:
        return Timing(n)
    best = min(answers, key=lambda answer: float(answer["compute_ms"]))
    pieces = sum(best[way]["pieces"] for way in ("a_to_b", "b_to_a")) if "assd" in best else 0
    ms = best["compute_ms"] if best.get("within_gap", True) else math.inf
    return Timing(n + pieces, ms, answers[0]["bytes"])


class Case:
    def __init__(self, name: str, command: str, options: argparse.Namespace) -> None:
        self.measure, _, flags = command.partition(" ")
        self.label = f"`{name} {flags}`" if flags else f"`{name}`"
        n = 10_000 if self.measure == "match" else 100_000
        usual = timed(name, command, n, options)
        sorted_at_once = min(round(usual.items, -4), 10**6)
        self.sorts = usual.ms / (sort_ms(sorted_at_once) * usual.items / sorted_at_once)
        self.time_growth = self.memory_growth = math.nan
        if options.growth and usual.ms < math.inf and usual.items < 10 * n:
            large = timed(name, command, 10 * n, options)
            self.time_growth = large.ms / usual.ms / max(1, large.items / usual.items / 10)
            self.memory_growth = large.peak / usual.peak

    def misses(self) -> bool:
        return (self.sorts > MOST_SORTS[self.measure] or self.time_growth > MOST_TIME_GROWTH
                or self.memory_growth > MOST_MEMORY_GROWTH)


def shown(value: float) -> str:
    return "unfinished" if value == math.inf else f"{value:,.{1 if value < 10 else 0}f}"


def summary(cases: list[Case]) -> Rows:
    yield ["Measure", "The slowest, in S", "Cases", "Median in S", "Time for ten times the size",
           "Most memory for that"]
    for measure in MOST_SORTS:
        own = sorted((case for case in cases if case.measure == measure), key=lambda c: -c.sorts)
        grown = [case for case in own if not math.isnan(case.memory_growth)]
        yield [f"`{measure}`", ", ".join(f"{case.label} {shown(case.sorts)}" for case in own[:3]),
               str(len(own)), shown(statistics.median(case.sorts for case in own)),
               shown(statistics.median(case.time_growth for case in grown)),
               shown(max(case.memory_growth for case in grown))]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="a pattern for 'FAMILY COMMAND'")
    parser.add_argument("--no-growth", dest="growth", action="store_false",
                        help="leave out the runs at ten times the size")
    parser.add_argument("--keep", type=Path, help="a folder in which the inputs stay")
    parser.add_argument("--patience", type=int, default=20, help="seconds for one run")
    options = parser.parse_args()
    cases = []
    with tempfile.TemporaryDirectory() as scratch:
        options.keep = options.keep or Path(scratch)
        for line in filter(re.compile(options.only).search, draw().splitlines()):
            name, _, command = line.partition(" ")
            # Reading a long answer would raise the peak memory of all later runs.
            with ProcessPoolExecutor(1) as fresh:
                cases.append(case := fresh.submit(Case, name, command, options).result())
            print(f"{line:52}{shown(case.sorts):>10} S, time × {case.time_growth:4.1f}, memory × "
                  f"{case.memory_growth:4.1f}{'  MISS' * case.misses()}", flush=True)
    if options.growth and not options.only:
        rewrite("performance.md", "everyday", markdown(summary(cases), 2))
    return int(any(case.misses() for case in cases))


if __name__ == "__main__":
    sys.exit(main())
