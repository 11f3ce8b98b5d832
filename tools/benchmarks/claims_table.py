#!/usr/bin/env python3
"""Runs `lockstep verify`, and rewrites the table of claims in docs/claims.md and the plot."""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from tables import ROOT, power_of_two, rewrite

# Claims from these places in the paper come first.
PAPER = ("Theorem", "Lemma", "Section", "Conclusion")
PLOTTED = ["cole-sort", "sort", "bitonic-sort"]
TRENDS = ["within", "undecided", "beyond"]
VERDICTS = {"holds": "yes", "holds-where-simulated": "yes where simulated",
            "undecided": "undecided"}
OPTIMAL = {True: "yes", False: "no", None: "undecided"}


def rows_of(result: dict[str, Any]) -> list[str]:
    """One row for each bound of a program."""
    claim = result["claim"]
    source = f" ({claim['source']})" if claim["source"] else ""
    seeds = f", {result['repeats']} seeds" if result["repeats"] > 1 else ""
    head = [f"`{result['program']}`{source}", VERDICTS.get(result["verdict"], "**no**"),
            OPTIMAL[result["work_optimal"]] if claim["sequential"] else "",
            f"{claim['model']}, {claim['processors']}", power_of_two(result["sizes"][-1]) + seeds]
    rows = []
    for check in result["checks"]:
        first, last = (max(series["ratios"][i] for series in check["series"]) for i in (0, -1))
        worst = max(check["series"], key=lambda one: (TRENDS.index(one["trend"]), one["bend"]))
        bound = f"{'expected ' if claim['expected'] else ''}{check['quantity']} O({check['bound']})"
        bend = f"{round(worst['bend'], 2) + 0.0:+.2f} ± {worst['bend_error']:.2f}"
        cells = [*head, bound, f"{first:.1f} → {last:.1f}", bend, check["trend"]]
        rows.append(f"| {' | '.join(cells)} |")
        head = [""] * len(head)
    return rows


def table_of(results: list[dict[str, Any]], seconds: float) -> str:
    results = sorted(results, key=lambda result: not result["claim"]["source"].startswith(PAPER))
    lines = [
        "| Program | Verdict | Work-optimal | Model, processors | Largest n | Claim "
        "| Count ÷ bound | Bend | Trend |",
        "| --- | --- | --- | --- | --- | --- | ---: | ---: | --- |",
        *(row for result in results for row in rows_of(result)),
        "", f"The run took {seconds:.0f} s.",
    ]
    for result in results:
        if result["verdict"] not in VERDICTS:
            lines += ["", f"`{result['program']}` is rejected: {result['reason'].split('; ')[0]}."]
    return "\n".join(lines) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lockstep", nargs="?", default=ROOT / "tools/run", type=Path,
                        help="the command (default: tools/run, which builds it)")
    lockstep = parser.parse_args().lockstep.absolute()
    subprocess.run([lockstep, "verify", *PLOTTED, "--plot", ROOT / "docs/verify.svg"],
                   stdout=subprocess.DEVNULL, check=True)
    start = time.monotonic()
    run = subprocess.run([lockstep, "verify", "--json"], stdout=subprocess.PIPE, check=False)
    if run.returncode not in (0, 1):
        return run.returncode
    results = json.loads(run.stdout)["programs"]
    for result in results:
        if result["reason"]:
            print(f"{result['program']}: {result['reason']}", file=sys.stderr)
    if any(result["verdict"] in ("conflict", "wrong-answer") for result in results):
        return 1
    rewrite("claims.md", "claims", table_of(results, time.monotonic() - start))
    return run.returncode


if __name__ == "__main__":
    sys.exit(main())
