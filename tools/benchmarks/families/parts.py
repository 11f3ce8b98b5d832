"""Two drawings: made parts, tool paths and scans, in millimetres."""

import numpy as np

from .drawing import (SQUARE, Pair, Random, drift, family, lattice, outline, respaced, scattered,
                      shaken, turns)

path = family("hausdorff", "deviation", "frechet", "match")
drawing = family("hausdorff", "deviation", "match")


@path
def worn_gear(n: int, random: Random) -> Pair:
    z = turns(1, n // 2)
    gear = z * (50 + np.clip(4 * (z**31).real, -2, 2))
    return [gear], [gear + 0.03 * drift(random, len(gear), 50)]


@path
def trochoidal_slot(n: int, random: Random) -> Pair:
    a, b = (4 * turns(n / 100, m) + np.linspace(0, n / 200, m + 1) for m in (n // 2, n // 3))
    return [a], [shaken(random, b, 0.003)]


@path
def pixel_contour(n: int, random: Random) -> Pair:
    smooth = respaced(n / 30 * outline(n), n // 2)
    return [smooth], [np.round(shaken(random, smooth, 0.1))]


@path
def aerofoil(n: int, random: Random) -> Pair:
    a, b = (50 * (z + 1 / z) for z in (1.1 * turns(1, m) - 0.1 + 0.05j for m in (n, 200)))
    return [shaken(random, a, 0.005)], [b]


@path
def screw_thread(n: int, random: Random) -> Pair:
    k = np.arange(n // 50)
    nominal = 0.5 * k + 0.6j * (k % 2)
    return [shaken(random, respaced(nominal, n) * 1.0001, 0.004)], [nominal]


@path
def hilbert_infill(n: int, random: Random) -> Pair:
    line = np.zeros(1, complex)
    while len(line) < n // 8:
        turned = 1j * line.conj()
        line = np.r_[turned - 1 - 1j, line - 1 + 1j, line + 1 + 1j, 1 - 1j - turned] / 2
    line *= np.sqrt(len(line))
    return [line], [shaken(random, respaced(line, n - len(line)), 0.02)]


@path
def wrong_part(n: int, random: Random) -> Pair:
    return [shaken(random, 40 * outline(n // 2), 0.002)], [respaced(70 * SQUARE, n // 2) - 35 - 35j]


@drawing
def offset_pocket(n: int, random: Random) -> Pair:
    k = int(np.sqrt(n / 4))
    a, b = (np.outer(np.linspace(5, 60, rings), outline(2 * k)) for rings in (k, k + 3))
    return a, shaken(random, b, 0.001)


@drawing
def perforated_plate(n: int, random: Random) -> Pair:
    centres = 5 * lattice(int(np.sqrt(n / 56))).reshape(-1, 1)
    return centres + 1.5 * turns(1, 24), shaken(random, centres, 0.03) + 1.52 * turns(1, 32)


@drawing
def honeycomb(n: int, random: Random) -> Pair:
    grid = lattice(int(np.sqrt(n / 12))).reshape(-1, 1)
    cells = np.sqrt(3) * (grid.real + grid.imag * np.exp(1j * np.pi / 3)) + 1j * turns(1, 6)
    return cells, shaken(random, cells, 0.01)


@drawing
def circuit_board(n: int, random: Random) -> Pair:
    count = n // 128
    headings = np.cumsum(random.integers(-1, 2, (count, 1, 8)), axis=2)
    buses = np.cumsum(random.uniform(1, 8, (count, 1, 8)) * np.exp(0.25j * np.pi * headings), 2)
    starts = scattered(random, count, 2 * np.sqrt(n)).reshape(-1, 1, 1)
    traces = (starts + buses + (0.1 + 0.25j) * np.arange(9).reshape(-1, 1)).reshape(-1, 8)
    return traces, traces[random.random(len(traces)) < 0.99]


@drawing
def page_of_text(n: int, random: Random) -> Pair:
    glyphs = np.array([0.3 * outline(20) * (1 + drift(random, 21, 4).real / 4) for _ in range(26)])
    places = lattice(int(np.sqrt(n / 40))).reshape(-1, 1)
    letters = glyphs[random.integers(26, size=len(places))]
    return places + letters, places + letters + 0.1 * letters.imag


@drawing
def point_scan(n: int, random: Random) -> Pair:
    nominal = np.array([0, 90, 90 + 30j, 40 + 30j, 40 + 60j, 60j, 0])
    return shaken(random, respaced(nominal, n), 0.05).reshape(-1, 1), [nominal]


@drawing
def two_point_scans(n: int, random: Random) -> Pair:
    a, b = (shaken(random, 40 * outline(n // 2), 0.05).reshape(-1, 1) for _ in "ab")
    return a, random.permutation(b)


@drawing
def floor_plan(n: int, random: Random) -> Pair:
    rooms = 4000 * (lattice(int(np.sqrt(n / 8))).reshape(-1, 1) + SQUARE)
    walls = np.c_[rooms[:, :-1].ravel(), rooms[:, 1:].ravel()]
    return rooms, random.permutation(walls) + 10 + 5j


@family("hausdorff", "deviation")
def laser_rays(n: int, random: Random) -> Pair:
    wall = 5000 * outline(n // 2)
    return np.c_[0 * wall, shaken(random, wall, 2)], [wall]
