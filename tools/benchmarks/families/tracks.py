"""Two lines: tracks, pen strokes and signals."""

import numpy as np

from .drawing import (Line, Pair, Random, averaged, drift, family, logged, noise, respaced, road,
                      shaken, turns)

track = family("hausdorff", "deviation", "frechet")
fitted_track = family("hausdorff", "deviation", "frechet", "match")


def two_receivers(random: Random, line: Line) -> Pair:
    return [logged(random, line)], [logged(random, line)]


@fitted_track
def out_and_back(n: int, random: Random) -> Pair:
    way = road(random, n // 4)
    return two_receivers(random, np.r_[way, way[::-1]])


@track
def hairpins(n: int, random: Random) -> Pair:
    t = np.arange(n // 2)
    return two_receivers(random, 150 * np.sin(t / 40) + 0.15j * t)


@track
def delivery_round(n: int, random: Random) -> Pair:
    way = road(random, n // 4)
    return two_receivers(random, np.repeat(way, np.where(random.random(len(way)) < 0.01, 100, 1)))


@fitted_track
def taxi(n: int, random: Random) -> Pair:
    corners = np.cumsum(100 * 1j ** np.cumsum(random.choice([0, 0, 1, 3], n // 20)))
    return two_receivers(random, respaced(corners, n // 2))


@fitted_track
def sparse_log(n: int, random: Random) -> Pair:
    way = road(random, n)
    return [logged(random, way)], [logged(random, way)[::60]]


@fitted_track
def late_start(n: int, random: Random) -> Pair:
    way = road(random, n // 2)
    return [logged(random, way)], [logged(random, way[n // 20:])]


@track
def detour(n: int, random: Random) -> Pair:
    way = road(random, n // 2)
    aside = 0.05j * n * np.maximum(0, 1 - 10 * np.abs(np.linspace(-1, 1, len(way))))
    return [logged(random, way)], [logged(random, way + aside)]


@track
def stray_fixes(n: int, random: Random) -> Pair:
    way = road(random, n // 2)
    strays = 300 * noise(random, 2, len(way)) * (random.random((2, len(way))) < 0.002)
    return [logged(random, way + strays[0])], [logged(random, way + strays[1])]


@track
def tunnels(n: int, random: Random) -> Pair:
    way = road(random, n // 2)
    return [logged(random, way)], [logged(random, way)[np.arange(len(way)) % 1000 < 800]]


@track
def pool_lengths(n: int, random: Random) -> Pair:
    return two_receivers(random, np.abs(np.arange(n // 2) % 100 - 50) + 0j)


@track
def ferry(n: int, random: Random) -> Pair:
    way = np.clip(3000 * np.sin(np.arange(n // 2) / 400), -2500, 2500) * (0.8 + 0.6j)
    return two_receivers(random, way + 30 * drift(random, n // 2, 500))


@track
def drone_survey(n: int, random: Random) -> Pair:
    k = np.arange(2 * int(np.sqrt(n) / 3))
    plan = (5 * len(k) * ((k + 1) // 2 % 2) + 15j * (k // 2)) * np.exp(0.4j)
    return [logged(random, respaced(plan, n))], [plan + 4e5 + 6e6j]


@track
def footballer(n: int, random: Random) -> Pair:
    run = averaged(drift(random, n // 2, 300), 30)
    run = 50 * np.tanh(run.real / 2) + 34j * np.tanh(run.imag / 2)
    return [shaken(random, run, 0.1)], [shaken(random, run, 0.1)]


@track
def glider(n: int, random: Random) -> Pair:
    circling = np.arange(n // 2) % 600 < 300
    heading = np.cumsum(circling * np.pi / 15)
    return two_receivers(random, np.cumsum(20 * np.exp(1j * heading) + 1 + 0.5j))


@track
def boat_at_anchor(n: int, random: Random) -> Pair:
    return two_receivers(random, 30 * np.exp(1j * drift(random, n // 2, 2000).real))


@fitted_track
def way_home(n: int, random: Random) -> Pair:
    way = road(random, n // 2)
    return [logged(random, way)], [logged(random, way[::-1])]


@track
def whole_metres(n: int, random: Random) -> Pair:
    way = road(random, n // 2, 0.4)
    return [way], [np.round(way)]


@fitted_track
def smoothed(n: int, random: Random) -> Pair:
    raw = logged(random, road(random, n // 2))
    return [raw], [averaged(raw, 25)]


@fitted_track
def two_routes(n: int, random: Random) -> Pair:
    a, b = road(random, n // 2), road(random, n // 2)
    return [a], [b * a[-1] / b[-1]]


@track
def rails(n: int, random: Random) -> Pair:
    rail = averaged(road(random, n // 2 + 200), 100)[100:-100]
    return [rail], [rail + 1.435j * np.exp(1j * np.angle(np.gradient(rail)))]


@track
def handwriting(n: int, random: Random) -> Pair:
    loops = turns(n / 80, n // 2) * (3 + drift(random, n // 2 + 1, 40).real)
    pen = loops + 0.1 * np.arange(len(loops))
    return [pen], [pen + 0.5 * drift(random, len(pen), 60)]


@track
def two_thermometers(n: int, random: Random) -> Pair:
    t = np.arange(n // 2)
    series = t + 10j * np.cumsum(random.normal(size=len(t)))
    return [series], [series + 5j * random.normal(size=len(t))]


@track
def vibrations(n: int, random: Random) -> Pair:
    t = np.arange(n // 2)
    a, b = (t / 1000 + 1j * np.sin(t / 3 + phase) * (2 + drift(random, len(t), 500).real / 3)
            for phase in (0, 1))
    return [a], [b]


@track
def held_samples(n: int, random: Random) -> Pair:
    series = np.arange(n // 3) + 3j * np.cumsum(random.normal(size=n // 3))
    return [series], [np.c_[series, series + 1].ravel()]


@track
def satellite(n: int, random: Random) -> Pair:
    t = np.linspace(0, np.sqrt(n) / 2, n // 2)
    a, b = (7000 * (np.cos(u) + 0.6j * np.sin(u)) * np.exp(0.04j * u) for u in (t, t + 0.002))
    return [a], [b + drift(random, len(b), 100)]
