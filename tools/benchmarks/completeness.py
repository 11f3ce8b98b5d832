#!/usr/bin/env python3
"""Checks that the simulator's counts leave no work out.

Divides the instructions of a native run, as callgrind counts them, by the simulated work on as many
processors. Uncounted work of a higher order would make the ratio grow with n. Rewrites the table
in docs/verify.md, and exits with 1 unless each ratio stays level while n grows sixteenfold.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from tables import ROOT, markdown, rewrite

# One uncounted log factor would add from 29% to 36%.
MOST_CHANGE = 0.10
# Program, input family, processors and the first size. Native blocks have at least 2048 items, so
# only from 8 * 2048 on do eight processors cut the input alike on both machines.
CASES = [
    ("sort", "random", 1, 1 << 14),
    ("sort", "random", 8, 1 << 14),
    ("cole-sort", "random", 1, 1 << 14),
    ("first-last", "random", 1, 1 << 11),
    ("first-last", "grid", 1, 1 << 11),
    ("first-last", "parabolas", 1, 1 << 11),
]
STOPWATCH = "lockstep::tools::Stopwatch"


def native_instructions(run: list[str], threads: int) -> int:
    """Counts what the command's stopwatch times: no input, no check of the answer."""
    with tempfile.TemporaryDirectory() as folder:
        with subprocess.Popen(
            ["valgrind", "--quiet", "--tool=callgrind", f"--callgrind-out-file={folder}/%p",
             f"--zero-before={STOPWATCH}::Stopwatch()",
             f"--dump-before={STOPWATCH}::milliseconds() const",
             *run, "--machine", "native", "--threads", str(threads)],
            stdout=subprocess.DEVNULL,
            # The work is cut for `threads`, but one thread does it all, so that none spins.
            env={**os.environ, "OMP_THREAD_LIMIT": "1"},
        ) as process:
            if process.wait() != 0:
                sys.exit(f"failed under callgrind: {' '.join(run)}")
        # Earlier dumps, and those of other processes, belong to the forecast of memory.
        dumps = sorted(Path(folder).glob(f"{process.pid}.*"), key=lambda path: int(path.suffix[1:]))
        total = re.search(r"^totals: (\d+)", dumps[-1].read_text(), re.M) if dumps else None
    if not total:
        sys.exit(f"callgrind did not see {STOPWATCH} in {run[0]}; is it stripped?")
    return int(total[1])


def simulated_work(run: list[str], processors: int) -> int:
    report = subprocess.check_output([*run, "--processors", str(processors), "--json"])
    return int(json.loads(report)["cost"]["work"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lockstep", nargs="?", default=ROOT / "build/bin/lockstep", type=Path,
                        help="the command, from a release build (default: build/bin/lockstep)")
    lockstep = parser.parse_args().lockstep.absolute()
    if not lockstep.is_file():
        parser.error(f"{lockstep} does not exist; tools/run builds it")
    subprocess.run([ROOT / "tools/install-packages", "benchmark-verify"], check=True)

    rows = [["Program", "Input", "Processors", "n", "Instructions per tick at n", "4n", "16n",
             "Spread"]]
    level = True
    for program, family, processors, first in CASES:
        ratios = []
        for n in (first, 4 * first, 16 * first):
            run = [str(lockstep), "run", program, "--input", family, "--n", str(n)]
            ratios.append(native_instructions(run, processors) / simulated_work(run, processors))
        spread = max(ratios) / min(ratios) - 1
        level = level and spread <= MOST_CHANGE
        rows.append([f"`{program}`", family, str(processors), str(first),
                     *(f"{ratio:.2f}" for ratio in ratios), f"{spread:.1%}"])
    rewrite("verify.md", "completeness", markdown(rows, text_columns=2))
    if not level:
        print(f"A ratio spreads by more than {MOST_CHANGE:.0%}.", file=sys.stderr)
    return 0 if level else 1


if __name__ == "__main__":
    sys.exit(main())
