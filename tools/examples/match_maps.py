"""Finds each country of a coarse map of Africa in a finer one, by shape alone, and draws the worst
pairs on a page. Usage: python match_maps.py [PAGE.html]"""

import sys
from pathlib import Path

import numpy as np

import lockstep

SAMPLES = Path(__file__).resolve().parents[1] / "samples"

coarse = lockstep.read(SAMPLES / "africa-110m.geojson", input_crs="none")
fine = lockstep.read(SAMPLES / "africa-50m.geojson", input_crs="none")

# From coarse to fine only, since the finer map has islands that the other leaves out.
indices, _ = lockstep.nearest(coarse, fine, directed=True)
partners = indices[:, 0]
right = sum(name == fine.names[j] for name, j in zip(coarse.names, partners, strict=True))
print(f"{right} of {coarse.feature_count} countries find the one of their own name.")
print("Without a partner:", ", ".join(np.delete(np.array(fine.names), partners)))

distances = lockstep.pairs(coarse, [fine.feature(j) for j in partners])
pictures = []
for i in np.argsort(-distances)[:4]:
    a, b = coarse.feature(i), fine.feature(partners[i])
    print(
        f"{a.name}: {distances[i]:.2f}° at the worst, {lockstep.deviation(a, b).assd:.3f}° on average"
    )
    pictures.append(lockstep.hausdorff(a, b).svg())

page = Path(sys.argv[1] if len(sys.argv) > 1 else "worst-pairs.html")
page.write_text(
    '<!doctype html><meta charset="utf-8"><title>The worst pairs</title>\n' + "<hr>".join(pictures),
    encoding="utf-8",
)
