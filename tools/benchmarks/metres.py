"""Times a million pairs of footprints in degrees with `--crs auto` against the same in metres, and
rewrites that table in docs/performance.md. Exits with 1 if degrees take over twice as long. Run it
as tools/benchmarks/run metres."""

import math
import random
import resource
import statistics
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from speed import PROGRAMS, Benchmark, Rows, duration, run
from tables import markdown, rewrite

PAIRS = 1_000_000
TURNS = 5
METRES_IN_A_DEGREE = 111_200


def write_footprints(folder: Path) -> None:
    """Rectangles all over the globe, each surveyed twice. In metres they lie in one plane."""
    noise = random.Random(1)
    with ExitStack() as stack:
        files = {(unit, side): stack.enter_context((folder / f"{unit}.{side}.wkt").open("w"))
                 for unit in ("metres", "degrees") for side in "ab"}
        for _ in range(PAIRS):
            lon, lat = noise.uniform(-180, 180), noise.uniform(-60, 75)
            width, depth = noise.uniform(8, 25), noise.uniform(8, 25)
            along_parallel = METRES_IN_A_DEGREE * math.cos(math.radians(lat))
            for side in "ab":
                ring = [(x + noise.random(), y + noise.random())
                        for x, y in ((0, 0), (width, 0), (width, depth), (0, depth))]
                ring.append(ring[0])
                metres = (f"{2e6 + 1e4 * lon + x:.2f} {5e6 + 1e4 * lat + y:.2f}" for x, y in ring)
                degrees = (f"{lon + x / along_parallel:.7f} {lat + y / METRES_IN_A_DEGREE:.7f}"
                           for x, y in ring)
                files["metres", side].write(f"POLYGON (({', '.join(metres)}))\n")
                files["degrees", side].write(f"POLYGON (({', '.join(degrees)}))\n")


def processor_ms() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1000 * (usage.ru_utime + usage.ru_stime)


class Metres(Benchmark):
    def times(self, unit: str, *options: str) -> tuple[float, float]:
        before = processor_ms()
        answer = run(PROGRAMS / "lockstep", "pairs", *options, "--json", "--threads", 2,
                     *(self.scratch / f"{unit}.{side}.wkt" for side in "ab"))
        return processor_ms() - before, answer["compute_ms"]

    def table(self) -> Rows:
        yield ["Time", "In metres", "In degrees", "Ratio"]
        write_footprints(self.scratch)
        turns = [(self.times("metres"), self.times("degrees", "--input-crs=4326", "--crs=auto"))
                 for _ in range(TURNS)]
        for i, what in enumerate(("CPU time of the process", "`compute_ms`")):
            metres, degrees = (statistics.median(turn[side][i] for turn in turns)
                               for side in range(2))
            yield [what, duration(metres), duration(degrees),
                   self.judged(what, degrees / metres, "≤", 2)]


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Metres(None, Path(scratch), 0)
        table = markdown(benchmark.table())
    print(table)
    rewrite("performance.md", "metres", table)
    for miss in benchmark.misses:
        print(miss, file=sys.stderr)
    return int(bool(benchmark.misses))


if __name__ == "__main__":
    sys.exit(main())
