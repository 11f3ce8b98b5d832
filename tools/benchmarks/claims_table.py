#!/usr/bin/env python3
"""Runs `lockstep verify`, and rewrites the table of claims in docs/verify.md and its plot."""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from tables import ROOT, power_of_two, rewrite

JUDGED_SIZES = 7
MOST_EXCESS = 0.5
# Claims from these places in the paper come first.
PAPER = ("Theorem", "Lemma", "Section", "Conclusion")
VERDICTS = {"holds": "yes", "holds-where-simulated": "yes for the simulated phases"}


def rows_of(result: dict[str, Any]) -> list[str]:
    """One row for each bound of a program."""
    claim = result["claim"]
    sizes = result["sizes"][-JUDGED_SIZES:]
    head = [f"`{result['program']}`", claim["source"], f"{claim['model']}, {claim['processors']}",
            f"{power_of_two(sizes[0])}–{power_of_two(sizes[-1])}"]
    rows = []
    for check in result["checks"]:
        first, last = (max(series["ratios"][i] for series in check["series"])
                       for i in (-len(sizes), -1))
        excess = max(series["excess"] for series in check["series"] if series["decisive"])
        bound = f"{'expected ' if claim['expected'] else ''}{check['quantity']} O({check['bound']})"
        verdict = VERDICTS.get(result["verdict"], "yes") if check["holds"] else "**no**"
        cells = [*head, bound, f"{first:.1f} → {last:.1f}", f"{excess:+.2f}", verdict]
        rows.append(f"| {' | '.join(cells)} |")
        head = [""] * len(head)
    return rows


def table_of(results: list[dict[str, Any]]) -> str:
    results = sorted(results, key=lambda result: not result["claim"]["source"].startswith(PAPER))
    lines = [
        "| Program | Stated by | Model, processors | n | Claim | Count ÷ bound | Excess | Holds |",
        "| --- | --- | --- | --- | --- | ---: | ---: | --- |",
        *(row for result in results for row in rows_of(result)),
    ]
    climbing = [
        f"{check['quantity']} of `{result['program']}` on {one['input']} ({one['excess']:+.2f})"
        for result in results for check in result["checks"] for one in check["series"]
        if not one["decisive"] and one["excess"] > MOST_EXCESS
    ]
    if climbing:
        lines += ["", f"Climbing, but too cheap to decide: {'; '.join(climbing)}."]
    for result in results:
        if result["host_phases"]:
            phases = ", ".join(f'"{phase}"' for phase in result["host_phases"])
            lines += ["", f"Host phases of `{result['program']}`, outside the verdict: {phases}."]
    return "\n".join(lines) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lockstep", nargs="?", default=ROOT / "tools/run", type=Path,
                        help="the command (default: tools/run, which builds it)")
    lockstep = parser.parse_args().lockstep.absolute()
    run = subprocess.run([lockstep, "verify", "--json", "--plot", ROOT / "docs/verify.svg"],
                         stdout=subprocess.PIPE, check=False)
    if run.returncode not in (0, 1):
        return run.returncode
    results = json.loads(run.stdout)["programs"]
    for result in results:
        if result["reason"]:
            print(f"{result['program']}: {result['reason']}", file=sys.stderr)
    if any(result["verdict"] in ("conflict", "wrong-answer") for result in results):
        return 1
    rewrite("verify.md", "claims", table_of(results))
    return run.returncode


if __name__ == "__main__":
    sys.exit(main())
