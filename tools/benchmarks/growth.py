#!/usr/bin/env python3
"""Prints, as a Markdown table, how time / log² n and memory / (n log n) change between sizes."""
import argparse
import json
import statistics
import subprocess
from pathlib import Path

COMMAND = Path(__file__).resolve().parents[2] / "build" / "bin" / "lockstep"


def ratios(command: Path, program: str, family: str, log_n: int, seed: int) -> tuple[float, float]:
    arguments = ["run", program, "--n", str(2**log_n), "--input", family, "--seed", str(seed)]
    # A wrong answer or a conflict makes the command fail, and so this script.
    done = subprocess.run([command, *arguments, "--json"], check=True, stdout=subprocess.PIPE)
    cost = json.loads(done.stdout)["cost"]
    if not cost["complete"]:
        raise SystemExit(f"{program} on {family} has a host phase")
    return cost["time"] / log_n**2, cost["memory"] / (log_n * 2**log_n)


def summary(by_size: list[list[float]]) -> list[str]:
    """The mean and range over the seeds at each size, and the change of the mean."""
    means = [statistics.mean(values) for values in by_size]
    cells = [
        f"{mean:.4g}" + (f" ({min(values):.4g}–{max(values):.4g})" if len(values) > 1 else "")
        for mean, values in zip(means, by_size)
    ]
    return [*cells, f"{means[-1] / means[0] - 1:+.0%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--families", nargs="+", default=["random", "grid", "polyline", "rings"])
    parser.add_argument("--sizes", nargs="+", type=int, default=[12, 16], help="as log₂ n")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--command", type=Path, default=COMMAND)
    options = parser.parse_args()

    sizes = [f"2^{log_n}" for log_n in options.sizes]
    header = [f"`{options.program}`", f"Time, {sizes[0]}", *sizes[1:], "Change"]
    header += [f"Memory, {sizes[0]}", *sizes[1:], "Change"]
    print("| " + " | ".join(header) + " |\n" + "| --- " * len(header) + "|")
    for family in options.families:
        runs = [
            [ratios(options.command, options.program, family, log_n, seed + 1)
             for seed in range(options.seeds)]
            for log_n in options.sizes
        ]
        cells = [f"`{family}`"]
        for measure in (0, 1):
            cells += summary([[run[measure] for run in at_size] for at_size in runs])
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
