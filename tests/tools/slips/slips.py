"""Slips in our own programs, each worth a logarithm or more. Usage: slips.py ROOT FOLDER

It copies the sources to FOLDER with all slips planted. Each is switched on by its number in the
variable LOCKSTEP_SLIP, so one build serves for all.
"""

import sys
from pathlib import Path
from typing import NamedTuple

COPIED = ["algorithms/**/*.hpp", "geometry/voronoi/*pp", "tools/programs/**/*pp"]


class Slip(NamedTuple):
    file: str
    old: str
    new: str  # SLIP stands for the switch, and OLD for the old text.
    arguments: str
    place: str  # What the verdict must name.


SLIPS = {
    "merge sort for Cole's": Slip(
        "tools/programs/log_time_sort.hpp", "machine.task_grain() < Native::grain()",
        "!SLIP && OLD", "first-last-wide --input grid", 'step "merge runs" (algorithms/sort.hpp'),
    "merge sort in each round": Slip(
        "geometry/voronoi/stitch.hpp", "  optimal_sort(machine, by_site);",
        "SLIP ? sort(machine, by_site) : optimal_sort(machine, by_site);",
        "voronoi --input polyline --max-n 4096", "Voronoi diagram / stitch"),
    "a binary search that scans": Slip(
        "algorithms/search.hpp", "begin + (end - begin) / 2", "SLIP ? begin : OLD",
        "first-last-wide --input grid", "a binary search among k"),
    "a scan for a binary search": Slip(
        "algorithms/curve_order.hpp", "    const Index position = partition_point(cpu, list.begin,",
        "Index first = list.begin; while (SLIP && first < list.end && side_of_event(cpu, event, "
        "cpu.read(lists.covers, first).curve) == Sign::positive) ++first; "
        "const Index position = partition_point(cpu, first,",
        "first-last-wide --input sticks", 'step "locate events"'),
    "intervals that are not narrowed": Slip(
        "algorithms/first_last/narrowing.hpp", "if (cpu.read(opens_node, i))",
        "if (SLIP || cpu.read(opens_node, i))", "first-last-wide --input sticks",
        "a query meets at most one interval for each level"),
    "a false lemma": Slip(
        "algorithms/first_last/rank_intervals.hpp", "walks, order.tree.blue.most_entries()",
        "walks, SLIP ? 2 * blues.size() : order.tree.blue.most_entries()",
        "first-last-wide --input sticks", "walks\" (algorithms/first_last/rank_intervals.hpp"),
    "a lemma with too low a bound": Slip(
        "algorithms/cole_sort.hpp", '"at most 3 ⌈log n⌉ stages", bounds::log_n',
        '"at most 3 ⌈log n⌉ stages", SLIP ? bounds::constant : bounds::log_n',
        "cole-sort --input random --time 1", "limit ÷ bound of the lemma \"at most 3 ⌈log n⌉"),
    "a cascade that forgets its rank": Slip(
        "algorithms/cascade.hpp", "      const Index found = detail::halve_until(\n"
        "          cpu, from, to,", "const Index found = detail::halve_until(\n"
        "cpu, SLIP ? list.begin : from, SLIP ? list.end : to,",
        "cascaded-search --input sticks", "locating takes at most 3 turns on each level"),
    "a scan that keeps all processors busy": Slip(
        "algorithms/scan.hpp", "    proof::turn(machine);",
        'OLD if (SLIP) machine.step("idle", totals.size(), [](auto&) {});',
        "first-last-wide --input rings", "breaks its contract: work"),
    "a logarithm in each turn of Cole's merge": Slip(
        "algorithms/cole_sort.hpp", "      const std::size_t out = cell(",
        "if (SLIP) cpu.charge(height); OLD", "first-last-wide --input grid",
        'step "merge within gaps"'),
    "a scan for each level in each round": Slip(
        "geometry/voronoi/stitch.hpp", "  prefix_sum(machine, edges_until);",
        "OLD for (std::size_t i = 0; SLIP && i < log2_up(corners.size()); ++i) "
        "prefix_max(machine, edges_until);", "voronoi --input polyline --max-n 4096",
        "the repeats of scan"),
    "a copy of the candidates for each level": Slip(
        "algorithms/first_last.hpp", "  const auto of_red =",
        'if (SLIP) allocate<Index>(machine, "copies", n * order.tree.slabs.levels()); OLD',
        "first-last-wide --input sticks", 'array "copies"'),
    "the first key as the pivot": Slip(
        "algorithms/quicksort.hpp", "machine.random().below(part.size())", "(SLIP ? 0 : OLD)",
        "quicksort --input sorted", "calls nest at most 3 ⌈log n⌉ deep"),
}

SWITCH = """#pragma once
#include <cstdlib>
inline int planted_slip() {
  static const int number = std::getenv("LOCKSTEP_SLIP") ? std::atoi(std::getenv("LOCKSTEP_SLIP"))
                                                         : -1;
  return number;
}
"""


def plant(root, folder):
    texts = {path.relative_to(root).as_posix(): path.read_text(encoding="utf-8")
             for pattern in COPIED for path in root.glob(pattern)}
    for number, (name, slip) in enumerate(SLIPS.items()):
        if texts[slip.file].count(slip.old) != 1:
            sys.exit(f'the slip "{name}" no longer fits {slip.file}')
        new = slip.new.replace("SLIP", f"(planted_slip() == {number})").replace("OLD", slip.old)
        texts[slip.file] = texts[slip.file].replace(slip.old, new)
    for name, text in {**texts, "switch.hpp": SWITCH}.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    plant(Path(sys.argv[1]), Path(sys.argv[2]))
