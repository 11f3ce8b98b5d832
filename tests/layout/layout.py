"""The parts of the source, which may include which, and the search for includes that may not."""

import posixpath
import re
from collections import Counter
from pathlib import Path

MACHINES = "pram"
BESIDE_MACHINES = ["pram/verdicts", "pram/trace_records", "pram/audit"]
SHAPES = "geometry"  # The plain types on which all of geometry/ builds.
MEASURES = ["geometry/hausdorff", "geometry/frechet", "geometry/matching", "geometry/deviation",
            "geometry/medial_axis"]
FORMATS = "geometry/formats/"

# A part may include its own files, those of the parts listed for it, and what they may include.
BUILDS_ON: dict[str, list[str]] = {
    MACHINES: [],
    **{part: [MACHINES] for part in BESIDE_MACHINES},
    "algorithms": [MACHINES],
    SHAPES: ["algorithms"],
    "geometry/numbers": [SHAPES],
    "geometry/guards": [SHAPES],
    "geometry/curves": ["geometry/numbers", "geometry/guards"],
    "geometry/index": ["geometry/curves"],
    "geometry/voronoi": ["geometry/index"],
    **{measure: ["geometry/voronoi"] for measure in MEASURES},
    "geometry/cgal": MEASURES,
    "geometry/compare": MEASURES,
    "geometry/globe": ["geometry/compare"],
    FORMATS + "common": ["geometry/numbers"],
    FORMATS + "text": [FORMATS + "common"],
    FORMATS + "svg": [FORMATS + "common"],
    FORMATS + "cad": [FORMATS + "common"],
    FORMATS + "xml": [FORMATS + "common"],
    FORMATS + "tables": [FORMATS + "text"],
    FORMATS + "masks": [FORMATS + "tables"],
    FORMATS + "gis/module": [FORMATS + "common"],
    FORMATS + "gis": [FORMATS + "tables", FORMATS + "gis/module"],
    FORMATS + "dispatch": [FORMATS + name for name in ("gis", "svg", "cad", "xml", "masks")],
    "geometry/request": ["geometry/globe", FORMATS + "dispatch"],
    "tools": [*BESIDE_MACHINES, "geometry/request"],
}

# Beyond that, a part may include these public headers, and nothing else of their parts.
CALLS = {"geometry/matching": ["geometry/hausdorff.hpp"]}

# Of the library, these include only public headers.
FRONT_ENDS = ("tools/cli/", "tools/python/")

# The folders of these parts hold other parts, so any further folder in them needs its own entry.
SPLIT = [MACHINES, SHAPES]
INSIDE = {"pram/detail": MACHINES}

# A public header belongs to the part that implements it. FOLDER.hpp beside FOLDER/ needs no entry.
PUBLIC_HEADERS = {
    "pram/derivation.hpp": "pram/verdicts",
    "pram/verify.hpp": "pram/verdicts",
    "pram/trace.hpp": "pram/trace_records",
    "geometry/area.hpp": SHAPES,
    "geometry/diagnostic.hpp": SHAPES,
    "geometry/ellipsoid.hpp": SHAPES,
    "geometry/input_error.hpp": SHAPES,
    "geometry/segment.hpp": SHAPES,
    "geometry/first_last_points.hpp": "geometry/curves",
    "geometry/orientation.hpp": "geometry/curves",
    "geometry/parabola_curves.hpp": "geometry/curves",
    "geometry/segment_curves.hpp": "geometry/curves",
    "geometry/segment_intersections.hpp": "geometry/curves",
    "geometry/directed_distance.hpp": "geometry/hausdorff",
    "geometry/filled_hausdorff.hpp": "geometry/hausdorff",
    "geometry/many.hpp": "geometry/compare",
    "geometry/match.hpp": "geometry/matching",
    "geometry/formats/feature_table.hpp": FORMATS + "common",
    "geometry/mask.hpp": FORMATS + "common",
    "geometry/read_shape.hpp": FORMATS + "common",
    "geometry/shape.hpp": FORMATS + "common",
    "geometry/shape_parts.hpp": FORMATS + "common",
}

INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*[<"]([^>"]+)[>"]', re.MULTILINE)
TYPE = re.compile(r"^(?:struct|class) (\w+) (?:\{|:|final)", re.MULTILINE)


def read_sources(root: Path) -> dict[str, str]:
    """The text of each C++ file, by its path from the root."""
    return {path.relative_to(root).as_posix(): path.read_text(encoding="utf-8")
            for folder in ("pram", "algorithms", "geometry", "tools", "tests")
            for path in (root / folder).rglob("*.[ch]pp") if "node_modules" not in path.parts}


def part_of(path: str) -> str | None:
    if path in PUBLIC_HEADERS:
        return PUBLIC_HEADERS[path]
    if path.removesuffix(".hpp") in BUILDS_ON:
        return path.removesuffix(".hpp")
    folder = posixpath.dirname(path)
    if folder == MACHINES:
        return MACHINES
    while folder and folder not in SPLIT:
        if folder in BUILDS_ON or folder in INSIDE:
            return INSIDE.get(folder, folder)
        folder = posixpath.dirname(folder)
    return None


def allowed_for(part: str) -> set[str]:
    return {part}.union(*(allowed_for(lower) for lower in BUILDS_ON[part]))


def is_private(header: str) -> bool:
    return header.count("/") > 1 and not header.startswith("tools/")


def included_by(path: str, sources: dict[str, str]) -> list[str]:
    """The project's files that `path` includes, however it spells them."""
    found: list[str] = []
    for name in INCLUDE.findall(sources[path]):
        places = [name.removeprefix("lockstep/"), f"{posixpath.dirname(path)}/{name}",
                  f"tools/{name}", f"tests/{name}"]
        places = [posixpath.normpath(place) for place in places]
        found += [place for place in places if place in sources][:1]
    return found


def shared_type_names(sources: dict[str, str]) -> list[str]:
    """Types of one name in two of the library's headers, whose functions a linker would mix up."""
    names = Counter(name for path, text in sources.items()
                    if path.endswith(".hpp") and not path.startswith(("tests/", "tools/"))
                    for name in set(TYPE.findall(text)))
    return sorted(name for name, count in names.items() if count > 1)


def faults(sources: dict[str, str]) -> list[str]:
    found = []
    for path in sorted(path for path in sources if not path.startswith("tests/")):
        part = part_of(path)
        if part is None:
            found.append(f"{path} belongs to no part of tests/layout/layout.py")
            continue
        if posixpath.dirname(path) in SPLIT and not path.endswith(".hpp"):
            found.append(f"{path} lies among the public headers")
        found += [f"{path} may not include {header}" for header in included_by(path, sources)
                  if part_of(header) not in allowed_for(part)
                  and header not in CALLS.get(part, [])
                  or path.startswith(FRONT_ENDS) and is_private(header)]
    return found
