"""Finds each country of a coarse map of Africa in a finer one, by shape alone, and draws the worst
pairs on a page. Usage: python match_maps.py [PAGE.html]"""

import sys
from functools import partial
from pathlib import Path

import numpy as np

import lockstep

SAMPLES = Path(__file__).resolve().parents[1] / "samples"

coarse = lockstep.read(SAMPLES / "africa-110m.geojson", input_crs="none")
fine = lockstep.read(SAMPLES / "africa-50m.geojson", input_crs="none")

# From coarse to fine only, since the finer map has islands that the other leaves out.
candidates, _ = lockstep.nearest(coarse, fine, k=3, directed=True)


def mean_distance(i: int, j: int) -> float:
    return lockstep.deviation(coarse.feature(i), fine.feature(j)).assd or 0


# In one direction an enclave also fits the hole around it, so the mean of both decides.
partners = [min(row, key=partial(mean_distance, i)) for i, row in enumerate(candidates)]
right = sum(name == fine.names[j] for name, j in zip(coarse.names, partners, strict=True))
print(f"{right} of {coarse.feature_count} countries find the one of their own name.")
print("Without a partner:", ", ".join(np.delete(np.array(fine.names), partners)))

distances = lockstep.pairs(coarse, [fine.feature(j) for j in partners])
pictures = []
for i in np.argsort(-distances)[:4]:
    a, b = coarse.feature(i), fine.feature(partners[i])
    mean = mean_distance(i, partners[i])
    print(f"{a.name}: {distances[i]:.2f}° at the worst, {mean:.3f}° on average")
    pictures.append(lockstep.hausdorff(a, b).svg())

page = Path(sys.argv[1] if len(sys.argv) > 1 else "worst-pairs.html")
page.write_text(
    '<!doctype html><meta charset="utf-8"><title>The worst pairs</title>\n' + "<hr>".join(pictures),
    encoding="utf-8",
)
