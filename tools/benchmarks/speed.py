"""Measures speed, and rewrites the tables of docs/performance.md. Exits with 1 if a ratio of two
times from this one run is worse than its target."""

import argparse
import json
import math
import os
import re
import select
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from tables import ROOT, markdown, rewrite

HERE = Path(__file__).resolve().parent
PROGRAMS = ROOT / "build/bin"
MAP_TARGETS: dict[str, float] = {
    "counties-states": 1, "coast-coarse": 1, "coast-fine": 1, "coast-simplified": 1,
    "coast-shifted": 2, "coast-same": 2}
# The most time in S for 100,000 segments, and the most growth for ten times as many.
DRAWING_TARGETS: dict[str, tuple[float, float]] = {
    **dict.fromkeys(("laps", "hatch", "toolpath", "stray-point", "spiral", "pocket", "crosshatch",
                     "hatched-disc", "bore"), (10, 15)),
    **dict.fromkeys(("sticks", "flows"), (50, 40)),
    **dict.fromkeys(("crossed-raster", "crossed-hatch", "ruled-hatch"), (1000, 15))}
Answer = dict[str, Any]
Rows = Iterator[list[str]]


def run(*command: object, patience: float | None = None, is_quiet: bool = False) -> Answer:
    """The JSON that a fresh process prints, with its wall-clock time and its peak memory.

    The time limit is kept here, so that every process starts alike. Under the command `timeout`,
    a short run on two threads often takes twice as long."""
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL if is_quiet else None) as process:
        assert process.stdout
        if patience and not select.select([process.stdout], [], [], patience)[0]:
            process.kill()
            raise subprocess.TimeoutExpired(process.args, patience)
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
        self.misses: list[str] = []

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
                answers.append(run(*command, patience=self.patience))
        except subprocess.TimeoutExpired:
            return None
        except subprocess.CalledProcessError as error:
            if error.returncode == 2 and "--engine" in command:
                return {"refused": True}
            raise
        return medians(answers)

    def lockstep(self, name: str) -> Answer:
        first = run(*self.command(name))
        more = min(20, int(5000 / first["process_ms"]))
        return medians([first, *(run(*self.command(name)) for _ in range(more))])

    def judged(self, what: str, value: float, relation: str, target: float) -> str:
        if not (value <= target if relation == "≤" else value >= target):
            self.misses.append(f"{what} is {value:.2f}, and should be {relation} {target:.3g}")
        return f"{value:.{2 if value < 10 else 0}f}"

    def time_of(self, answer: Answer | None) -> str:
        if answer and answer.get("refused"):
            return "refused"
        return duration(answer["compute_ms"]) if answer else f"> {self.patience} s"

    def distance(self) -> Rows:
        yield ["Pair", "Segments", "S", "Both directions", "In S", "Distance", "GEOS", "SciPy",
               "Its value"]
        targets = {name: MAP_TARGETS[name] for name in self.map_names}
        targets |= {"gshhg-li": math.inf, "gshhg-ih": math.inf, "rings-100000": 20}
        for name, target in targets.items():
            n, ours = self.segments(name), self.lockstep(name)
            geos, scipy = (
                self.repeated(sys.executable, HERE / "baselines.py", tool, *self.files(name))
                for tool in ("geos", "scipy"))
            yield [f"`{name}`", f"{n:,}", duration(sort_ms(n)), self.time_of(ours),
                   self.judged(f"{name} in S", ours["compute_ms"] / sort_ms(n), "≤", target),
                   f"{ours['distance']:.9g}", self.time_of(geos), self.time_of(scipy),
                   f"{scipy['distance']:.9g}" if scipy else ""]

    def process(self) -> Rows:
        yield ["Pair", "Whole process", "In S", "Peak memory", "Bytes a segment", "Speed-up"]
        for name in [*(["coast-fine"] if self.maps else []), "gshhg-li", "gshhg-ih"]:
            n = self.segments(name)
            turns = [[run(*self.command(name, threads)) for threads in (1, 2)] for _ in range(21)]
            one, two = (medians(list(answers)) for answers in zip(*turns))
            least_speed_up = 1.7 if name == "coast-fine" else 0
            yield [f"`{name}`", duration(two["process_ms"]),
                   self.judged(f"{name}'s process in S", two["process_ms"] / sort_ms(n), "≤", 3),
                   f"{two['bytes'] / 1e6:.0f} MB",
                   self.judged(f"{name}'s bytes a segment", two["bytes"] / n, "≤", 150),
                   self.judged(f"{name}'s speed-up", one["compute_ms"] / two["compute_ms"], "≥",
                               least_speed_up)]

    def drawings(self) -> Rows:
        yield ["Family", "Time", "In S", "Worst variant", "For ten times the size",
               "Worst variant", "Bytes a segment"]
        n = 100_000
        for name, (most_time, most_growth) in DRAWING_TARGETS.items():
            times, growths, memory = [], [], 0.0
            for variant in range(4):
                turns = [[run(PROGRAMS / "speed_benchmark", "drawing", name, size, variant)
                          for size in (n, n, n, 10 * n)] for _ in range(3)]
                small = medians([answer for turn in turns for answer in turn[:3]])
                large = medians([turn[3] for turn in turns])
                times.append(small["compute_ms"])
                growths.append(large["compute_ms"] / small["compute_ms"])
                memory = max(memory, large["bytes"] / (10 * n))
                self.judged(f"{name}'s segments handed over", large["handed_over"], "≤", 0)
            yield [f"`{name}`", duration(times[0]), f"{times[0] / sort_ms(n):.2f}",
                   self.judged(f"{name} in S", max(times) / sort_ms(n), "≤", most_time),
                   f"{growths[0]:.0f}",
                   self.judged(f"{name}'s growth", max(growths), "≤", most_growth),
                   self.judged(f"{name}'s bytes a segment", memory, "≤", 200)]

    def small(self) -> Rows:
        yield ["Pairs", "Vertices", "Lockstep", "GEOS", "Times as fast", "GEOS falls short"]
        for name, races in run(PROGRAMS / "small_pairs_benchmark")["pairs"].items():
            for race, target in zip(races, (1, 3)):
                yield [name.capitalize(), str(race["vertices"]), f"{race['us']:.2f} µs",
                       f"{race['geos_us']:.2f} µs",
                       self.judged(f"{name} of {race['vertices']} vertices against GEOS",
                                   race["geos_us"] / race["us"], "≥", target),
                       f"{race['geos_short']:.1%}"]

    def engines(self) -> Rows:
        yield ["Pair", "Pruning alone", "Voronoi alone", "`auto`", "Handed over", "÷ the better"]
        taken = {}
        # No pair is so small that `auto` would measure it without pruning.
        for name in ["rings-10000", "grid-300", "grid-1000", "grid-10000", "grid-100000",
                     "posts-300", "posts-1000", "posts-10000", "scribble-10000"]:
            alone = [self.repeated(PROGRAMS / "speed_benchmark", "prune", *self.files(name)),
                     self.repeated(*self.command(name), "--engine", "voronoi")]
            finished = [answer["compute_ms"] for answer in alone
                        if answer and not answer.get("refused")]
            auto = self.lockstep(name)
            taken[name] = auto["compute_ms"]
            yield [f"`{name}`", *map(self.time_of, [*alone, auto]), f"{auto['handed_over']:,}",
                   self.judged(f"auto on {name} ÷ the better", taken[name] / min(finished), "≤", 3)
                   if finished else ""]
        self.judged("grid-100000 ÷ grid-10000", taken["grid-100000"] / taken["grid-10000"], "≤", 20)

    def voronoi(self) -> Rows:
        yield ["Lockstep's part", "Its time", "Boost's", "Times as fast"]
        if not self.maps:
            return
        answer = run(PROGRAMS / "voronoi_benchmark", *self.files("coast-coarse"))
        one, both = answer["boost_b"], answer["boost_a"] + answer["boost_b"]
        for what, ours, theirs, target in (
                (f"The diagram of {answer['segments_b']:,} segments", "diagram_b", one, 1.5),
                ("`voronoi`, which also checks them and gives coordinates", "voronoi_b", one, 0),
                ("The whole Voronoi engine, against Boost's two diagrams", "engine", both, 4)):
            yield [what, duration(1000 * answer[ours]), duration(1000 * theirs),
                   self.judged(what, theirs / answer[ours], "≥", target)]

    def primitives(self) -> Rows:
        yield ["10⁷ items", "Lockstep", "Baseline", "Its time", "Times as fast"]
        answer = run(PROGRAMS / "speed_benchmark", "primitives")
        for name, baseline, target in (("sort", "`__gnu_parallel::sort`", 1.5),
                                       ("prefix-sum", "OpenMP by hand", 1 / 1.1),
                                       ("merge", "OpenMP by hand", 1 / 1.1)):
            ours, theirs = answer[name]["ms"], answer[name]["baseline_ms"]
            yield [f"`{name}`", duration(ours), baseline, duration(theirs),
                   self.judged(f"{name} against its baseline", theirs / ours, "≥", target)]

    def simulation(self) -> Rows:
        yield ["Run", "Simulated", "Native", "Ratio", "Simulated peak memory"]
        for words, turns, most_ratio in (("sort --n 1048576", 5, 10),
                                         ("first-last --n 131072 --input parabolas", 1, math.inf),
                                         ("voronoi --n 32768", 1, math.inf)):
            command = [PROGRAMS / "lockstep", "run", *words.split(), "--json"]
            answers = [[run(*command), run(*command, "--machine", "native", "--threads", 1)]
                       for _ in range(turns)]
            simulated, native = (medians(list(column)) for column in zip(*answers))
            ratio = simulated["compute_ms"] / native["compute_ms"]
            yield [f"`{words}`", self.time_of(simulated), self.time_of(native),
                   self.judged(f"simulated {words} ÷ native", ratio, "≤", most_ratio),
                   self.judged(f"{words} in GB", simulated["bytes"] / 1e9, "≤", 8) + " GB"]

    def viewer(self) -> Rows:
        yield ["Run", "Accesses", "Page", "Load", "One tick", "Far jump", "In a log", "Slowest"]
        subprocess.run([ROOT / "tools/viewer/install"], check=True)
        trace, page = self.scratch / "trace.jsonl", self.scratch / "page.html"
        for words in ("sort --n 25000", "hausdorff --n 48"):
            run(PROGRAMS / "lockstep", "run", *words.split(), "--trace", trace, "--json")
            accesses = run(PROGRAMS / "lockstep", "trace", trace, "--json")["recorded_accesses"]
            run(PROGRAMS / "lockstep", "trace", trace, "--html", page, "--json")
            report = subprocess.check_output(["node", ROOT / "tools/viewer/benchmark.js", page],
                                             text=True)
            times = dict(re.findall(r"^(\w+): median (\d+) ms", report, re.MULTILINE))
            worst = re.findall(r"^(?!load).* worst (\d+) ms", report, re.MULTILINE)
            slowest = max(map(float, worst))
            self.judged(f"the slowest answer of the page of {words}, in ms,", slowest, "≤", 150)
            yield [f"`{words}`", f"{accesses / 1e6:.1f} million",
                   f"{page.stat().st_size / 1e6:.0f} MB",
                   *(duration(float(times[kind])) for kind in ("load", "tick", "jump", "log")),
                   duration(slowest)]


TABLES: dict[str, Callable[[Benchmark], Rows]] = {
    table.__name__: table
    for table in (Benchmark.distance, Benchmark.process, Benchmark.drawings, Benchmark.small,
                  Benchmark.engines, Benchmark.voronoi, Benchmark.primitives, Benchmark.simulation,
                  Benchmark.viewer)}
NEED_MAPS = {"distance", "process", "voronoi"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", nargs="?", type=Path,
                        help="a folder with NAME.{a,b}.wkt for " + ", ".join(MAP_TARGETS))
    parser.add_argument("--only", nargs="+", choices=TABLES, default=TABLES)
    parser.add_argument("--patience", type=int, default=6, help="seconds to wait for a baseline")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options.maps, Path(scratch), options.patience)
        for path in (path for name in benchmark.map_names for path in benchmark.files(name)):
            if not path.is_file():
                parser.error(f"{path} is missing")
        for name in options.only:
            table = markdown(TABLES[name](benchmark))
            print(table, flush=True)
            if options.maps or name not in NEED_MAPS:
                rewrite("performance.md", name, table)
    for miss in benchmark.misses:
        print(miss, file=sys.stderr)
    return int(bool(benchmark.misses))


if __name__ == "__main__":
    sys.exit(main())
