#!/usr/bin/env python3
"""Runs `lockstep verify`, and rewrites the table of claims in docs/claims.md and the plot."""

import argparse
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from tables import ROOT, power_of_two, rewrite

# Claims from these places in the paper come first.
PAPER = ("Theorem", "Lemma", "Section", "Conclusion")
PLOTTED = ["cole-sort", "sort", "bitonic-sort"]
VERDICTS = {"holds": "yes", "holds-where-simulated": "yes where simulated",
            "undecided": "undecided"}
OPTIMAL = {True: "yes", False: "no", None: "undecided"}


def row_of(result: dict[str, Any]) -> str:
    claim = result["claim"]

    def cell(quantity: str) -> str:
        check = next(one for one in result["checks"] if one["quantity"] == quantity)
        most = max(series["ratios"][-1] for series in check["series"])
        constant = f"{most:.0f}" if most >= 10 else f"{most:.1f}" if most >= 0.1 else f"{most:.1g}"
        mark = "~" if result["derivation"][f"{quantity}_measured"] else ""
        return f"{mark}{constant}" + ("" if check["bound"] == "1" else f" {check['bound']}")

    source = f" ({claim['source']})" if claim["source"] else ""
    verdict = VERDICTS.get(result["verdict"], "**no**")
    cells = [f"`{result['program']}`{source}",
             verdict + (", expected" if claim["expected"] else ""),
             f"{claim['model']}, {claim['processors']}", cell("time"), cell("work"), cell("memory"),
             OPTIMAL[result["work_optimal"]] if claim["sequential"] else "",
             power_of_two(result["sizes"][-1])]
    return f"| {' | '.join(cells)} |\n"


def entry_of(result: dict[str, Any]) -> tuple[str, str]:
    """A program's row, and the sentence on its rejection or nothing."""
    reason = (result["reason"] or "").split("; ")[0]
    rejection = "" if result["verdict"] in VERDICTS else (
        f"\n`{result['program']}` is rejected: {reason}.\n")
    return row_of(result), rejection


def published_entries() -> dict[str, tuple[str, str]]:
    page = (ROOT / "docs/claims.md").read_text(encoding="utf-8")
    table = page.split("<!-- table: claims -->")[1].split("<!-- end of table -->")[0]
    return {name: (rows, "".join(re.findall(rf"\n`{name}` is rejected: .*\n", table)))
            for rows, name in re.findall(r"(\| `([\w-]+)`.*\n)", table)}


def table_of(entries: dict[str, tuple[str, str]]) -> str:
    def is_from_paper(name: str) -> bool:
        return entries[name][0].removeprefix(f"| `{name}` (").startswith(PAPER)

    names = sorted(entries, key=lambda name: (not is_from_paper(name), name))
    return ("| Program | Verdict | Model, processors | Time | Work | Memory | Work-optimal "
            "| Largest n |\n| --- | --- | --- | ---: | ---: | ---: | --- | --- |\n"
            + "".join(entries[name][part] for part in (0, 1) for name in names))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lockstep", nargs="?", default=ROOT / "tools/run", type=Path,
                        help="the command (default: tools/run, which builds it)")
    parser.add_argument("--only", nargs="+", default=[], metavar="PROGRAM",
                        help="measure these again, and keep the other rows")
    arguments = parser.parse_args()
    lockstep = arguments.lockstep.absolute()
    if not arguments.only or set(arguments.only) & set(PLOTTED):
        subprocess.run([lockstep, "verify", *PLOTTED, "--plot", ROOT / "docs/verify.svg"],
                       stdout=subprocess.DEVNULL, check=True)
    run = subprocess.run([lockstep, "verify", *arguments.only, "--json"], stdout=subprocess.PIPE,
                         check=False)
    if run.returncode not in (0, 1):
        return run.returncode
    results = json.loads(run.stdout)["programs"]
    for result in results:
        if result["reason"]:
            print(f"{result['program']}: {result['reason']}", file=sys.stderr)
    if any(result["verdict"] in ("conflict", "wrong-answer") for result in results):
        return 1
    entries = published_entries() if arguments.only else {}
    entries |= {result["program"]: entry_of(result) for result in results}
    rewrite("claims.md", "claims", table_of(entries))
    return run.returncode


if __name__ == "__main__":
    sys.exit(main())
