"""Measures native speed on two threads, prints the tables of docs/performance.md, and exits with 1
if a target is missed. Every target is a ratio of two times from this one run."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
PROGRAMS = HERE.parents[1] / "build/bin"
MAP_TARGETS = {"counties-states": 1, "coast-coarse": 1, "coast-fine": 1, "coast-simplified": 1,
               "coast-shifted": 2, "coast-same": 2}
Answer = dict[str, Any]
Rows = Iterator[list[str]]


def run(*command: object) -> Answer:
    """The JSON that a fresh process prints, with its wall-clock time and its peak memory."""
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return {**json.loads(output), "process_ms": 1000 * (time.perf_counter() - start),
            "bytes": 1024 * usage.ru_maxrss}


def medians(answers: list[Answer]) -> Answer:
    return answers[0] | {key: statistics.median(answer[key] for answer in answers)
                         for key in ("compute_ms", "process_ms", "bytes")}


def duration(milliseconds: float) -> str:
    if milliseconds >= 1000:
        return f"{milliseconds / 1000:.1f} s"
    return f"{milliseconds:.{1 if milliseconds < 100 else 0}f} ms"


@cache
def sort_ms(n: int) -> float:
    return float(run(PROGRAMS / "speed_benchmark", "sort-time", n)["ms"])


class Benchmark:
    def __init__(self, maps: Path | None, scratch: Path, patience: int) -> None:
        self.maps = maps
        self.scratch = scratch
        self.patience = patience
        self.map_names = list(MAP_TARGETS) if maps else []
        self.missed = False

    def files(self, name: str) -> list[Path]:
        folder = self.maps if self.maps and name in MAP_TARGETS else self.scratch
        paths = [folder / f"{name}.{side}.wkt" for side in "ab"]
        for side, path in zip("ab", paths):
            if folder == self.scratch and not path.exists():
                subprocess.run([sys.executable, HERE / "shapes.py", name, side, path], check=True)
        return paths

    def segments(self, name: str) -> int:
        """A multi-line string has a comma for each segment and one between lines. The files are
        read in pieces, as a child's peak memory starts from its parent's."""
        count = 0
        for path in self.files(name):
            with path.open("rb") as file:
                while piece := file.read(1 << 16):
                    count += piece.count(b",") - piece.count(b"(")
            count += 2
        return count

    def command(self, name: str, threads: int = 2) -> list[object]:
        return [PROGRAMS / "lockstep", "hausdorff", *self.files(name), "--json",
                "--threads", threads]

    def repeated(self, *command: object) -> Answer | None:
        """Medians of 21 runs, or of as many as start within 5 s. None if one outlasts patience."""
        answers: list[Answer] = []
        try:
            while len(answers) < 21 and sum(answer["process_ms"] for answer in answers) < 5000:
                answers.append(run("timeout", self.patience, *command))
        except subprocess.CalledProcessError as error:
            if error.returncode == 124:
                return None
            raise
        return medians(answers)

    def lockstep(self, name: str) -> Answer:
        first = run(*self.command(name))
        more = min(20, int(5000 / first["process_ms"]))
        return medians([first, *(run(*self.command(name)) for _ in range(more))])

    def judged(self, value: float, relation: str, target: float, unit: str = "") -> list[str]:
        met = value <= target if relation == "≤" else value >= target
        self.missed |= not met
        return [f"{value:.{2 if value < 10 else 0}f}{unit}",
                f"{relation} {target:.3g}{unit}{'' if met else ' **missed**'}"]

    def distance(self) -> Rows:
        yield ["Pair", "Segments", "S", "Both directions", "In S", "Target"]
        for name in [*self.map_names, "rings-100000"]:
            n = self.segments(name)
            taken = self.lockstep(name)["compute_ms"]
            yield [f"`{name}`", f"{n:,}", duration(sort_ms(n)), duration(taken),
                   *self.judged(taken / sort_ms(n), "≤", MAP_TARGETS.get(name, 20), " S")]

    def process(self) -> Rows:
        yield ["Measure", "Measured", "Ratio", "Target"]
        if self.maps:
            n = self.segments("coast-fine")
            turns = [[run(*self.command("coast-fine", threads)) for threads in (1, 2)]
                     for _ in range(21)]
            one, two = (medians(list(answers)) for answers in zip(*turns))
            yield ["`coast-fine`, whole process", duration(two["process_ms"]),
                   *self.judged(two["process_ms"] / sort_ms(n), "≤", 3, " S")]
            yield ["`coast-fine`, peak memory", f"{two['bytes'] / 1e6:.0f} MB",
                   *self.judged(two["bytes"] / n, "≤", 150, " B a segment")]
            yield ["`coast-fine`, 1 thread ÷ 2 threads",
                   f"{duration(one['compute_ms'])} ÷ {duration(two['compute_ms'])}",
                   *self.judged(one["compute_ms"] / two["compute_ms"], "≥", 1.7)]
        small, large = (self.lockstep(f"grid-{n}")["compute_ms"] for n in (10000, 100000))
        yield ["`grid-100000` ÷ `grid-10000`", f"{duration(large)} ÷ {duration(small)}",
               *self.judged(large / small, "≤", 20)]

    def growth(self) -> Rows:
        yield ["Pair", "Segments", "Both directions", "ns a segment", "Whole process",
               "Bytes a segment"]
        for name in ("gshhg-li", "gshhg-ih"):
            n, answer = self.segments(name), self.lockstep(name)
            yield [f"`{name}`", f"{n:,}", duration(answer["compute_ms"]),
                   f"{1e6 * answer['compute_ms'] / n:.1f}", duration(answer["process_ms"]),
                   f"{answer['bytes'] / n:.0f}"]

    def primitives(self) -> Rows:
        yield ["10⁷ items", "Lockstep", "Baseline", "Its time", "Times as fast", "Target"]
        answer = run(PROGRAMS / "speed_benchmark", "primitives")
        for name, baseline, target in (("sort", "`__gnu_parallel::sort`", 1.5),
                                       ("prefix-sum", "OpenMP by hand", 1 / 1.1),
                                       ("merge", "OpenMP by hand", 1 / 1.1)):
            ours, theirs = answer[name]["ms"], answer[name]["baseline_ms"]
            yield [f"`{name}`", duration(ours), baseline, duration(theirs),
                   *self.judged(theirs / ours, "≥", target)]

    def time_of(self, answer: Answer | None) -> str:
        return duration(answer["compute_ms"]) if answer else f"> {self.patience} s"

    def engines(self) -> Rows:
        yield ["Pair", "Pruning alone", "Voronoi alone", "`auto`", "Handed over", "÷ the better",
               "Target"]
        for name in [*self.map_names[:1], "rings-10000", "grid-100", "grid-300", "grid-1000",
                     "grid-10000", "scribble-10000"]:
            alone = [self.repeated(PROGRAMS / "speed_benchmark", "prune", *self.files(name)),
                     self.repeated(*self.command(name), "--engine", "voronoi")]
            better = min((answer["compute_ms"] for answer in alone if answer),
                         default=1000 * self.patience)
            auto = self.lockstep(name)
            yield [f"`{name}`", *map(self.time_of, [*alone, auto]), f"{auto['handed_over']:,}",
                   *self.judged(auto["compute_ms"] / better, "≤", 3)]

    def baselines(self) -> Rows:
        yield ["Pair", "Lockstep", "Its value", "GEOS", "Its value", "SciPy", "Its value"]
        for name in [*self.map_names, "gshhg-ih", "rings-100000", "grid-10000"]:
            others = (self.repeated(sys.executable, HERE / "baselines.py", tool, *self.files(name))
                      for tool in ("geos", "scipy"))
            yield [f"`{name}`", *(cell for answer in (self.lockstep(name), *others) for cell in (
                self.time_of(answer), f"{answer['distance']:.9g}" if answer else ""))]


TABLES: dict[str, Callable[[Benchmark], Rows]] = {
    table.__name__: table
    for table in (Benchmark.distance, Benchmark.process, Benchmark.growth, Benchmark.primitives,
                  Benchmark.engines, Benchmark.baselines)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", nargs="?", type=Path,
                        help="a folder with NAME.{a,b}.wkt for " + ", ".join(MAP_TARGETS))
    parser.add_argument("--only", nargs="+", choices=TABLES, default=TABLES)
    parser.add_argument("--patience", type=int, default=20, help="seconds to wait for a baseline")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options.maps, Path(scratch), options.patience)
        for path in (path for name in benchmark.map_names for path in benchmark.files(name)):
            if not path.is_file():
                parser.error(f"{path} is missing")
        for name in options.only:
            for index, row in enumerate(TABLES[name](benchmark)):
                print(f"| {' | '.join(row)} |", flush=True)
                if index == 0:
                    print("| --- |" + " ---: |" * (len(row) - 1))
            print()
    return int(benchmark.missed)


if __name__ == "__main__":
    sys.exit(main())
