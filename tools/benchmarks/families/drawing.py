"""What the families draw with. A line is an array of complex numbers, and a point a line of one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

Line = Any
Random = np.random.Generator
Feature = Any  # A line, or a list of them.
Pair = tuple[Iterable[Feature], Iterable[Feature]]
Draw = Callable[[int, Random], Pair]


@dataclass
class Family:
    draw: Draw
    commands: Sequence[str]

    def texts(self, n: int) -> list[str]:
        return ["".join(map(as_wkt, side)) for side in self.draw(n, np.random.default_rng(n))]


FAMILIES: dict[str, Family] = {}


def family(*commands: str) -> Callable[[Draw], Draw]:
    def add(draw: Draw) -> Draw:
        FAMILIES[draw.__name__.replace("_", "-")] = Family(draw, commands)
        return draw

    return add


def as_wkt(feature: Feature) -> str:
    def places(line: Line) -> str:
        return "(" + ", ".join(f"{z.real:.4f} {z.imag:.4f}" for z in line.tolist()) + ")"

    lines = feature if isinstance(feature, list) else [feature]
    kind = "MULTIPOINT" if len(lines[0]) == 1 else "MULTILINESTRING"
    return f"{kind} ({', '.join(map(places, lines))})\n"


def noise(random: Random, *shape: int) -> Line:
    return random.normal(size=shape) + 1j * random.normal(size=shape)


def shaken(random: Random, lines: Line, by: float) -> Line:
    return lines + by * noise(random, *lines.shape)


def scattered(random: Random, count: int, side: float) -> Line:
    return side * (random.random(count) + 1j * random.random(count))


def averaged(values: Line, width: int) -> Line:
    sums = np.cumsum(np.pad(values, (width // 2 + 1, (width - 1) // 2), "edge") - values[0])
    return values[0] + (sums[width:] - sums[:-width]) / width


def drift(random: Random, n: int, width: int) -> Line:
    """Noise of about unit size that changes over `width` samples."""
    return averaged(noise(random, n + 2 * width), width)[width:-width] * np.sqrt(width)


def logged(random: Random, line: Line) -> Line:
    """As a satellite receiver sees it, in metres of a national grid."""
    return shaken(random, line + 2.5 * drift(random, len(line), 40), 0.4) + 4e5 + 6e6j


def road(random: Random, n: int, step: float = 4) -> Line:
    return np.cumsum(step * np.exp(0.8j * drift(random, n, 80).real))


def turns(count: float, n: int) -> Line:
    """n + 1 points of the unit circle, which go round it so many times."""
    return np.exp(2j * np.pi * np.linspace(0, count, n + 1))


def outline(n: int) -> Line:
    """A closed line of about unit radius, with no symmetry."""
    z = turns(1, n)
    return z * (1 + 0.25 * (z**2).imag + 0.12 * (z**5).real + 0.05 * (z**3).real)


def respaced(line: Line, n: int) -> Line:
    way = np.r_[0, np.cumsum(np.abs(np.diff(line)))]
    return np.interp(np.linspace(0, way[-1], n + 1), way, line)


def lattice(side: int) -> Line:
    return np.add.outer(1j * np.arange(side), np.arange(side))


def coast(random: Random, n: int) -> Line:
    """Rough at every scale, and about n long."""
    frequencies = np.arange(1, n + 2)
    waves = np.fft.fft(noise(random, n + 1) / frequencies**1.35)
    return n / 30 * (turns(0.9, n) + waves / 4)


SQUARE = np.array([0, 1, 1 + 1j, 1j, 0])
