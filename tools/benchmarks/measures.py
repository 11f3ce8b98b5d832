"""Measures `frechet`, `match` and `deviation`, and rewrites their tables in docs/performance.md.
Exits with 1 if a ratio is worse than its target. Run it as tools/benchmarks/run measures MAPS."""

import argparse
import math
import random
import statistics
import sys
import tempfile
from pathlib import Path

from speed import PROGRAMS, Answer, Benchmark, Rows, duration, medians, run
from tables import markdown, rewrite

FRECHET_TARGETS: dict[str, float] = {
    "simplified-81k": 5, "noisy-81k": 5, "scales-eurasia": 5, "same-81k": 1, "gps-two-birds": 30,
    "gps-simplified": 30, "gps-noisy": 30, "scribble-1000": 500}
SIDE_BY_SIDE = "side-by-side-1m"
DRAWN = {SIDE_BY_SIDE: [range(1_000_000)] * 2, "stretch": [range(60_000, 61_000), range(100_000)]}
TURNS = 11


def write_side_by_side(path: Path, seed: int, places: range) -> None:
    noise = random.Random(seed)
    with path.open("w", encoding="ascii") as file:
        file.write(f"LINESTRING ({places[0]} {300 * math.sin(places[0] / 500):.4f}")
        for i in places[1:]:
            x, y = i + noise.uniform(-1, 1), 300 * math.sin(i / 500) + noise.uniform(-1, 1)
            file.write(f", {x:.4f} {y:.4f}")
        file.write(")\n")


class Measures(Benchmark):
    def files(self, name: str) -> list[Path]:
        folder = self.scratch if name in DRAWN or not self.maps else self.maps
        paths = [folder / f"{name}.{side}.wkt" for side in "ab"]
        for seed, path in enumerate(paths):
            if name in DRAWN and not path.exists():
                write_side_by_side(path, seed, DRAWN[name][seed])
        return paths

    def in_turns(self, command: str, name: str) -> tuple[int, Answer, float]:
        """The size, the medians, and the median ratio to a sort that is timed between the runs."""
        n = self.segments(name)
        answers, ratios = [], []
        for _ in range(TURNS):
            sort = run(PROGRAMS / "speed_benchmark", "sort-time", n)["ms"]
            answers.append(run(PROGRAMS / "lockstep", *command.split(), *self.files(name),
                               "--json", "--threads", 2))
            ratios.append(answers[-1]["compute_ms"] / sort)
        return n, medians(answers), statistics.median(ratios)

    def timed(self, name: str, answer: Answer, ratio: float, target: float) -> list[str]:
        return [duration(answer["compute_ms"]), self.judged(f"{name} in S", ratio, "≤", target)]

    def memory(self, name: str, answer: Answer, n: int) -> str:
        return self.judged(f"{name}'s bytes", answer["bytes"] / n, "≤", 200)

    def frechet(self) -> Rows:
        yield ["Pair", "Vertices", "Time", "In S", "Bytes a vertex"]
        for name, target in (FRECHET_TARGETS | {SIDE_BY_SIDE: math.inf}).items():
            n, answer, ratio = self.in_turns("frechet", name)
            yield [f"`{name}`", f"{n:,}", *self.timed(name, answer, ratio, target),
                   self.memory(name, answer, n) if name == SIDE_BY_SIDE else ""]

    def alignment(self) -> Rows:
        yield ["Pair", "Options", "Vertices", "Time", "In S"]
        for name, flags, target in (("stretch", "--partial", 30),
                                    ("stretch", "--partial --either-direction", math.inf),
                                    ("noisy-81k", "--closed --either-direction", math.inf),
                                    ("noisy-81k", "--coupling", math.inf)):
            n, answer, ratio = self.in_turns(f"frechet {flags}", name)
            yield [f"`{name}`", f"`{flags}`", f"{n:,}", *self.timed(name, answer, ratio, target)]

    def match(self) -> Rows:
        yield ["Pair", "Vertices", "Time", "In S", "Boxes", "Full queries"]
        for name, target in ("britain-turn", math.inf), ("eurasia-turn", 30):
            n, answer, ratio = self.in_turns("match", name)
            yield [f"`{name}`", f"{n:,}", *self.timed(name, answer, ratio, target),
                   f"{answer['boxes']:,}", str(answer["full_queries"])]

    def deviation(self) -> Rows:
        yield ["Pair", "Segments", "Time", "In S", "Bytes a segment"]
        for name in "coast-fine", "coast-simplified":
            n, answer, ratio = self.in_turns("deviation", name)
            yield [f"`{name}`", f"{n:,}", *self.timed(name, answer, ratio, 10),
                   self.memory(name, answer, n)]


def main() -> int:
    names = ["frechet", "alignment", "match", "deviation"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", type=Path, help="a folder with NAME.{a,b}.wkt for each pair")
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Measures(options.maps, Path(scratch), 0)
        for name in options.only:
            table = markdown(getattr(benchmark, name)())
            print(table, flush=True)
            rewrite("performance.md", name, table)
    for miss in benchmark.misses:
        print(miss, file=sys.stderr)
    return int(bool(benchmark.misses))


if __name__ == "__main__":
    sys.exit(main())
