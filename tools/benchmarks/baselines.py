"""What other tools answer for two WKT files of lines, and how long they take without reading.

Usage: baselines.py geos|scipy A B
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy
from scipy.spatial import cKDTree
from shapely import wkt


def by_kd_tree(a: Any, b: Any) -> float:
    """The distance between the two sets of vertices."""
    return max(float(cKDTree(target).query(source, workers=2)[0].max())
               for source, target in ((a, b), (b, a)))


def main() -> None:
    tool, *paths = sys.argv[1:]
    a, b = (wkt.loads(Path(path).read_text()) for path in paths)
    if tool == "scipy":
        a, b = (numpy.concatenate([numpy.asarray(line.coords) for line in shape.geoms])
                for shape in (a, b))
    start = time.perf_counter()
    distance = by_kd_tree(a, b) if tool == "scipy" else a.hausdorff_distance(b)
    print(json.dumps({"distance": distance, "compute_ms": 1000 * (time.perf_counter() - start)}))


if __name__ == "__main__":
    main()
