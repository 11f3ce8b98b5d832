"""Two maps, each taken as one shape."""

import numpy as np

from .drawing import (SQUARE, Line, Pair, Random, averaged, coast, drift, family, lattice, noise,
                      outline, road, scattered, shaken, turns)

surveys = family("hausdorff", "deviation", "match")
themes = family("hausdorff", "deviation")


def contours(n: int, random: Random) -> Line:
    k = int(np.sqrt(n / 4))
    return np.outer(np.linspace(50, 30 * k, k), outline(4 * k)) + 3 * drift(random, 4 * k + 1, 9)


def streets(n: int, random: Random) -> Line:
    corners = shaken(random, 80 * lattice(int(np.sqrt(n / 2))), 12)
    return np.concatenate([np.c_[g[:-1].ravel(), g[1:].ravel()] for g in (corners, corners.T)])


def plots(n: int, random: Random) -> Line:
    g = shaken(random, 30 * lattice(int(np.sqrt(n / 4)) + 1), 4)
    corners = [g[:-1, :-1], g[:-1, 1:], g[1:, 1:], g[1:, :-1], g[:-1, :-1]]
    return np.stack(corners, axis=2).reshape(-1, 5)


def flights(n: int, random: Random) -> Line:
    """Few airports have most of them."""
    airports = scattered(random, int(2 * np.sqrt(n)), 5000)
    return airports[(len(airports) * random.random((n, 2)) ** [4, 1]).astype(int)]


@surveys
def contour_lines(n: int, random: Random) -> Pair:
    a, b = contours(n // 2, random), contours(n // 2, random)
    return a, [1.01 * line for line in b]


@surveys
def cadastre(n: int, random: Random) -> Pair:
    old = plots(n // 2, random)
    return old, old.round()


@surveys
def river_system(n: int, random: Random) -> Pair:
    rivers = [road(random, 50)]
    while len(rivers) < n // 100:
        mouth = rivers[int(len(rivers) * random.random() ** 0.1)][random.integers(50)]
        rivers.append(mouth + road(random, 50) * np.exp(1j * random.uniform(-1.5, 1.5)))
    return rivers, [shaken(random, river, 0.5) for river in rivers[: len(rivers) * 9 // 10]]


@surveys
def archipelago(n: int, random: Random) -> Pair:
    centres = np.cumsum(random.pareto(1.5, n // 32) * 50 * noise(random, n // 32)).reshape(-1, 1)
    islands = centres + random.pareto(2, centres.shape) * 20 * outline(24)
    return islands, shaken(random, islands[:, ::3], 1)


@surveys
def cells_in_a_dish(n: int, random: Random) -> Pair:
    centres = scattered(random, n // 80, 5 * np.sqrt(n)).reshape(-1, 1)
    a, b = (np.round(shaken(random, centres, 1) + radius * turns(1, 40)) for radius in (6, 7))
    return a, b


@family("hausdorff", "deviation", "frechet", "match")
def generalised_coast(n: int, random: Random) -> Pair:
    line = coast(random, n)
    return [line], [averaged(line, 200)[::50]]


@family("hausdorff", "deviation", "frechet", "match")
def another_grid(n: int, random: Random) -> Pair:
    line = coast(random, n // 2)
    return [line], [line * 1j + 4e5 + 6e6j]


@themes
def district_and_city(n: int, random: Random) -> Pair:
    city = streets(n, random)
    return shaken(random, city[np.abs(city[:, 0]) < 8 * np.sqrt(n)], 1), city


@themes
def trees_and_streets(n: int, random: Random) -> Pair:
    city = streets(n // 2, random)
    return scattered(random, n // 2, city.real.max()).reshape(-1, 1), city


@themes
def graticule_and_coast(n: int, random: Random) -> Pair:
    ticks = np.linspace(-n / 25, n / 25, 37).reshape(-1, 1)
    meridians = ticks + np.array([-1j, 1j]) * n / 25
    return np.r_[meridians, 1j * meridians], [coast(random, n)]


@themes
def border_and_streets(n: int, random: Random) -> Pair:
    city = streets(n, random)
    return [SQUARE * city.real.max() * 1.2], city


@themes
def two_point_clouds(n: int, random: Random) -> Pair:
    return 100 * noise(random, n // 2, 1), scattered(random, n // 2, 300).reshape(-1, 1)


@themes
def two_timetables(n: int, random: Random) -> Pair:
    routes = flights(n // 2 + n // 100, random)
    return routes[: n // 2], routes[n // 100:]
