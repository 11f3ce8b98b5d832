"""Measures `frechet`, `match`, `deviation` and areas, and rewrites their tables in
docs/performance.md. Exits with 1 if a ratio is worse than its target. Run it as
tools/benchmarks/run measures MAPS."""

import argparse
import cmath
import math
import random
import re
import resource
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
SCANNED = 100_000
TURNS = 11


def write_side_by_side(path: Path, seed: int, places: range) -> None:
    noise = random.Random(seed)
    with path.open("w", encoding="ascii") as file:
        file.write(f"LINESTRING ({places[0]} {300 * math.sin(places[0] / 500):.4f}")
        for i in places[1:]:
            x, y = i + noise.uniform(-1, 1), 300 * math.sin(i / 500) + noise.uniform(-1, 1)
            file.write(f", {x:.4f} {y:.4f}")
        file.write(")\n")


def write_scan(folder: Path, corners: int, are_points: bool) -> list[Path]:
    """Noisy points of a part, with 1% of strays, mirrored and turned; and that part."""
    chance = random.Random(corners)
    lobes = [chance.uniform(30, 80) for _ in range(11)]
    tips = [cmath.rect(radius, math.tau * k / 11) for k, radius in enumerate(lobes)]

    def on_rim(share: float) -> complex:
        side, along = divmod(11 * share, 1)
        return tips[int(side) % 11] * (1 - along) + tips[(int(side) + 1) % 11] * along

    def listed(points: list[complex]) -> str:
        return ", ".join(f"{point.real:.6f} {point.imag:.6f}" for point in points)

    scan = [on_rim(chance.random()) + complex(chance.gauss(0, 0.02), chance.gauss(0, 0.02))
            if i % 100 else complex(chance.uniform(-100, 100), chance.uniform(-100, 100))
            for i in range(SCANNED)]
    paths = [folder / "scan.wkt", folder / "part.wkt"]
    paths[0].write_text(f"MULTIPOINT ({listed([p.conjugate() * 1j ** 0.7 + 300 for p in scan])})")
    rim = listed([on_rim(i / corners) for i in range(corners + 1)])
    paths[1].write_text(f"{'MULTIPOINT' if are_points else 'LINESTRING'} ({rim})")
    return paths


def write_faces(lines: Path, path: Path) -> Path:
    """The polygons into which a map's borders cut the plane."""
    from shapely import ops, wkt  # Not sooner, as a child's peak memory starts from its parent's.
    faces = ops.polygonize(ops.unary_union(wkt.loads(lines.read_text(encoding="ascii"))))
    path.write_text("".join(f"{face.wkt}\n" for face in faces), encoding="ascii")
    return path


def cpu_ms(*arguments: object) -> float:
    """Of the whole process, on one thread."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    run(PROGRAMS / "lockstep", *arguments, "--json", "--threads", 1)
    return 1000 * float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


class Measures(Benchmark):
    def files(self, name: str) -> list[Path]:
        folder = self.scratch if name in DRAWN or not self.maps else self.maps
        paths = [folder / f"{name}.{side}.wkt" for side in "ab"]
        for seed, path in enumerate(paths):
            if name in DRAWN and not path.exists():
                write_side_by_side(path, seed, DRAWN[name][seed])
        return paths

    def in_turns(self, command: str, name: str) -> tuple[int, Answer, float]:
        n = self.segments(name)
        return n, *self.beside_sorts(n, *command.split(), *self.files(name))

    def beside_sorts(self, n: int, *arguments: str | Path) -> tuple[Answer, float]:
        """The medians, and the median ratio to a sort of n that is timed between the runs."""
        answers, ratios = [], []
        for _ in range(TURNS):
            sort = run(PROGRAMS / "speed_benchmark", "sort-time", n)["ms"]
            answers.append(run(PROGRAMS / "lockstep", *arguments, "--json", "--threads", 2))
            ratios.append(answers[-1]["compute_ms"] / sort)
        return medians(answers), statistics.median(ratios)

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

    def fit(self) -> Rows:
        yield ["The part", "Fit", "Time", "In S", "Starts"]
        for corners, are_points, fit in (11, False, "rms"), (11, False, "max"), \
                (11_000, False, "rms"), (110_000, True, "rms"):
            name = f"{corners:,} {'points' if are_points else 'segments'}"
            answer, ratio = self.beside_sorts(
                SCANNED, "match", *write_scan(self.scratch, corners, are_points), "--directed",
                "--fit", fit, "--trim", "2", "--mirror")
            yield [name, f"`{fit}`", *self.timed(name, answer, ratio, 200), f"{answer['starts']:,}"]

    def deviation(self) -> Rows:
        yield ["Pair", "Segments", "Time", "In S", "Bytes a segment"]
        for name in "coast-fine", "coast-simplified":
            n, answer, ratio = self.in_turns("deviation", name)
            yield [f"`{name}`", f"{n:,}", *self.timed(name, answer, ratio, 10),
                   self.memory(name, answer, n)]

    def per_feature(self) -> Rows:
        yield ["Segments a feature", "Features", "Time", "÷ plain", "÷ plain, both `--directed`"]
        other, whole = self.files("coast-fine")
        lines = [line.split(",") for line in re.findall(r"\(([^()]+)\)", whole.read_text("ascii"))]
        for size in 1, 5, 50, 500, 50_000:
            parts = [",".join(line[i:i + size + 1])
                     for line in lines for i in range(0, len(line) - 1, size)]
            layer = self.scratch / "layer.wkt"
            layer.write_text("".join(f"LINESTRING ({part})\n" for part in parts), "ascii")
            turns = [[run(PROGRAMS / "lockstep", "deviation", layer, other, "--within", 0.01,
                          "--json", "--threads", 2, *flags.split())["compute_ms"]
                      for flags in ("--per-feature", "", "--per-feature --directed", "--directed")]
                     for _ in range(TURNS)]
            both, one = (statistics.median(ms[k] / ms[k + 1] for ms in turns) for k in (0, 2))
            yield [f"up to {size:,}", f"{len(parts):,}",
                   duration(statistics.median(ms[0] for ms in turns)),
                   self.judged(f"features of {size}", both, "≤", 1.5), f"{one:.2f}"]

    def areas(self) -> Rows:
        counties, states = (write_faces(path, self.scratch / path.name)
                            for path in self.files("counties-states"))
        commands: dict[str, list[object]] = {
            "hausdorff": [counties, states], "voronoi": [counties],
            "hausdorff --filled": [counties, states], "medial-axis": [counties],
            "deviation": [counties, states], "deviation --signed": [counties, states],
            "nearest --directed --filled": [counties, states]}
        turns = [{name: cpu_ms(*name.split(), *files) for name, files in commands.items()}
                 for _ in range(TURNS)]
        ms = {name: statistics.median(turn[name] for turn in turns) for name in commands}
        yield ["Command", "CPU time", "÷ (3 × `hausdorff` + `voronoi`)"]
        for name in commands:
            ratio = ms[name] / (3 * ms["hausdorff"] + ms["voronoi"])
            yield [f"`{name}`", duration(ms[name]),
                   self.judged(name, ratio, "≤", 1) if name == "hausdorff --filled" else ""]


def main() -> int:
    # Those that show memory go first, as a child's peak starts from its parent's.
    names = ["frechet", "deviation", "alignment", "match", "fit", "per_feature", "areas"]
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
