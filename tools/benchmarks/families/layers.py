"""Two layers of many features."""

import numpy as np

from .drawing import (SQUARE, Pair, Random, family, logged, noise, outline, respaced, road,
                      scattered, shaken)
from .maps import contours, flights, plots, streets

alike = family("pairs", "nearest", "nearest --directed", "nearest --measure frechet")
unlike = family("nearest", "nearest --directed")


@alike
def parcels(n: int, random: Random) -> Pair:
    old = plots(n // 2, random)
    return old, shaken(random, old, 0.5)


@alike
def taxi_trips(n: int, random: Random) -> Pair:
    def trip() -> object:
        start, end = 1500 * noise(random, 2)
        return logged(random, respaced(np.array([start, start.real + 1j * end.imag, end]), 50))

    return [trip() for _ in range(n // 100)], [trip() for _ in range(n // 100)]


@alike
def nested_contours(n: int, random: Random) -> Pair:
    a, b = contours(n // 2, random), contours(n // 2, random)
    return a, [1.01 * line for line in b]


@alike
def air_routes(n: int, random: Random) -> Pair:
    routes = flights(n // 2, random)
    return routes, shaken(random, routes, 1)


@alike
def walks_from_home(n: int, random: Random) -> Pair:
    def walk() -> object:
        way = road(random, 50, 30) * noise(random, 1)
        return logged(random, np.r_[way, way[::-1]])

    return [walk() for _ in range(n // 200)], [walk() for _ in range(n // 200)]


@alike
def centred_specimens(n: int, random: Random) -> Pair:
    usual = outline(30)
    a, b = (usual * (10 + noise(random, n // 60, 1) + usual * noise(random, n // 60, 1))
            for _ in "ab")
    return a, b


@unlike
def streets_cut_otherwise(n: int, random: Random) -> Pair:
    whole = streets(n // 3, random)
    middles = whole.mean(axis=1)
    return shaken(random, np.r_[np.c_[whole[:, 0], middles], np.c_[middles, whole[:, 1]]], 1), whole


@family("nearest", "nearest --k 10")
def shops_and_homes(n: int, random: Random) -> Pair:
    return 3000 * noise(random, n // 2, 1), 1000 * noise(random, n // 2, 1)


@unlike
def addresses_and_streets(n: int, random: Random) -> Pair:
    city = streets(n // 2, random)
    return scattered(random, n // 2, city.real.max()).reshape(-1, 1), city


@family("nearest")
def postcode_centres(n: int, random: Random) -> Pair:
    centres = scattered(random, 50, 2e4)
    a, b = random.choice(centres, (2, n // 2, 1))
    return shaken(random, a, 100), b


@unlike
def houses_and_districts(n: int, random: Random) -> Pair:
    side = 10 * np.sqrt(n)
    districts = scattered(random, n // 1000, side).reshape(-1, 1) + 200 * outline(500)
    return scattered(random, n // 8, side).reshape(-1, 1) + 10 * SQUARE, districts


@unlike
def another_town(n: int, random: Random) -> Pair:
    return plots(n // 2, random), plots(n // 2, random) + 3e5 + 1e5j


@family("pairs", "nearest", "nearest --directed")
def scattered_estates(n: int, random: Random) -> Pair:
    fields = scattered(random, n // 80 * 10, 30 * np.sqrt(n)).reshape(-1, 10, 1) + 50 * SQUARE
    return map(list, fields), map(list, shaken(random, fields, 1))
