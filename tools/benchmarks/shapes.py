"""Writes the benchmark's own inputs as WKT.

Usage: shapes.py NAME a|b FILE, where NAME is rings-N, grid-N, posts-N, scribble-N or
gshhg-XY.
"""

import math
import random
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

Line = Iterable[tuple[float, float]]


def ring(n: int, radius: float) -> Iterator[Line]:
    angles = (2 * math.pi * (i % n) / n for i in range(n + 1))
    yield ((radius * math.cos(angle), radius * math.sin(angle)) for angle in angles)


def diagonals(n: int, sign: int) -> Iterator[Line]:
    for i in range(n):
        yield (sign * i, i), (sign * (i - n + 1), i + n - 1)


def posts(n: int, second: bool) -> Iterator[Line]:
    """Lines that run along a row of points, so that each must be covered point by point."""
    for i in range(n):
        yield [(2 * i, 0)] * 2 if second else [(0, i / n / 1000), (2 * n - 2, i / n / 1000)]


def scribble(n: int, seed: int) -> Iterator[Line]:
    """A path through random points, which crosses itself about n²/9 times."""
    source = random.Random(seed)
    yield ((source.random(), source.random()) for _ in range(n + 1))


def shorelines(resolution: str) -> Iterator[Line]:
    """Wessel and Smith's GSHHG, from the files in which GMT keeps it cut into square bins."""
    import netCDF4

    data = netCDF4.Dataset(f"/usr/share/gmt-gshhg/binned_GSHHS_{resolution}.nc")
    data.set_auto_mask(False)
    side = int(data["Bin_size_in_minutes"][0]) / 60
    columns = int(data["N_bins_in_360_longitude_range"][0])
    east, north = (data[f"Relative_{axis}_from_SW_corner_of_bin"][:].view("uint16") * side / 65535
                   for axis in ("longitude", "latitude"))
    starts = data["Id_of_first_point_in_a_segment"][:].tolist()
    ends = starts[1:] + [len(east)]
    bins = zip(data["Id_of_first_segment_in_a_bin"][:], data["N_segments_in_a_bin"][:])
    for index, (first, count) in enumerate(bins):
        west, south = side * (index % columns), 90 - side * (index // columns + 1)
        for start, end in zip(starts[first:first + count], ends[first:first + count]):
            yield zip((west + east[start:end]).tolist(), (south + north[start:end]).tolist())


def lines_of(name: str, second: bool) -> Iterator[Line]:
    family, detail = name.split("-")
    if family == "gshhg":
        return shorelines(detail[second])
    if family == "rings":
        return ring(int(detail), 2 if second else 1)
    if family == "grid":
        return diagonals(int(detail), -1 if second else 1)
    if family == "posts":
        return posts(int(detail), second)
    return scribble(int(detail), second)


def main() -> None:
    name, side, path = sys.argv[1:]
    lines = (", ".join(f"{x!r} {y!r}" for x, y in line) for line in lines_of(name, side == "b"))
    Path(path).write_text("MULTILINESTRING ((" + "), (".join(lines) + "))\n")


if __name__ == "__main__":
    main()
