"""A simulated turn of a 64-beam lidar in a street: dense at the middle, sparse rings far out.

As a program: lidar.py BEAMS OUT.npy
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

HEIGHT = 1.73
REACH = 80
NOISE = 0.015


class Box(NamedTuple):
    corner: tuple[float, float, float]
    opposite: tuple[float, float, float]
    opacity: float = 1
    depth: float = 0
    """How far into the box a beam may go, as a share of its way through."""


def street(random: np.random.Generator) -> Iterator[Box]:
    """Houses, cars with windows, bushes and poles, on both sides."""
    for side in -1, 1:
        x = float(-REACH)
        while x < REACH:
            width, y = random.uniform(8, 18), random.uniform(10, 20)
            yield Box((x, side * y, -2), (x + width, side * (y + 10), 8))
            x += width + random.uniform(1, 10)
        for x in random.uniform(-50, 50, 9):
            y = side * random.uniform(3.5, 5)
            yield Box((x, y - 0.9, -1.5), (x + 4.2, y + 0.9, -0.8))
            yield Box((x + 1, y - 0.8, -0.8), (x + 3.4, y + 0.8, -0.2), opacity=0.6, depth=0.5)
        for x in random.uniform(-50, 50, 14):
            y, half = side * random.uniform(8, 12), random.uniform(0.7, 2)
            top = x + half, y + half, random.uniform(-0.5, 3)
            yield Box((x - half, y - half, -1.7), top, opacity=0.75, depth=0.6)
        for x in random.uniform(-50, 50, 10):
            y = side * random.uniform(6, 7)
            yield Box((x, y, -2), (x + 0.2, y + 0.2, 4))


def lidar_sweep(beams: int) -> NDArray[np.float64]:
    """A point for each beam that hits something, in metres."""
    random = np.random.default_rng(5)
    rings = np.radians(np.r_[np.linspace(2, -8.3, 32), np.linspace(-8.8, -24.8, 32)])
    rise, bearing = (
        grid.ravel()
        for grid in np.meshgrid(rings, np.linspace(0, 2 * np.pi, beams // 64, endpoint=False))
    )
    bearing = bearing + random.normal(0, 3e-4, len(bearing))
    ways = np.c_[np.cos(rise) * np.cos(bearing), np.cos(rise) * np.sin(bearing), np.sin(rise)]
    lengths = HEIGHT / np.maximum(-ways[:, 2], 1e-9)
    for box in street(random):
        crossings = np.array([box.corner / ways, box.opposite / ways])
        entry, leaving = crossings.min(axis=0).max(axis=1), crossings.max(axis=0).min(axis=1)
        hit = entry + box.depth * random.random(len(ways)) * (leaving - entry)
        stops = (entry > 0) & (entry < leaving) & (random.random(len(ways)) < box.opacity)
        lengths = np.where(stops, np.minimum(lengths, hit), lengths)
    points = ways * (lengths + random.normal(0, NOISE, len(ways)))[:, None]
    return np.asarray(points[lengths < REACH].round(3), dtype=np.float64)


if __name__ == "__main__":
    np.save(sys.argv[2], lidar_sweep(int(sys.argv[1])))
