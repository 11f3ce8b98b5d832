#!/usr/bin/env python3
"""Rewrites the table in docs/verify.md of how often the verdict errs. Run tools/test first."""

import subprocess

from tables import ROOT, rewrite

subprocess.run(["ninja", "-C", ROOT / "build", "verdict_errors"], check=True)
rewrite("verify.md", "errors",
        subprocess.check_output([ROOT / "build/bin/verdict_errors"], encoding="utf-8"))
