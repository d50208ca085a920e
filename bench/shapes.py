"""Ordinary meshes and graphs whose shape could make a cover's time quadratic."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Mesh = tuple[Array, Array]


def lattice(count: int) -> Array:
    side = round(count**0.5)
    return np.arange(side * side).reshape(side, side)


def triangles(cells: Array) -> Array:
    """Two for each square of an array of vertices."""
    a, b, c, d = cells[:-1, :-1], cells[:-1, 1:], cells[1:, 1:], cells[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def lathe(radii: Array, heights: Array, spokes: int) -> Mesh:
    """A profile turned about the z axis. A ring of radius 0 becomes one vertex."""
    turn = np.exp(2j * np.pi * np.arange(spokes) / spokes)
    rings = np.outer(radii, turn).ravel()
    points = np.c_[rings.real, rings.imag, np.repeat(heights, spokes)] + 0.0
    places, numbers = np.unique(points, axis=0, return_inverse=True)
    cells = numbers.reshape(-1, spokes)
    faces = triangles(np.c_[cells, cells[:, 0]])
    return places, faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def sphere(count: int) -> Mesh:
    rings = round((count / 2) ** 0.5)
    heights = np.cos(np.linspace(0, np.pi, rings + 2))
    return lathe(np.sqrt(1 - heights**2), heights, 2 * rings)


def cylinder(count: int) -> Mesh:
    return lathe(np.array([0, 1, 1, 0]), np.array([0, 0, 3, 3]), count // 2)


def disc(count: int) -> Mesh:
    return lathe(np.array([0, 1]), np.zeros(2), count)


def polygon(count: int) -> Mesh:
    """Fanned from a corner."""
    angles, rim = np.linspace(0, 2 * np.pi, count, endpoint=False), np.arange(1, count - 1)
    return np.c_[np.cos(angles), np.sin(angles), 0 * angles], np.c_[0 * rim, rim, rim + 1]


def terrain(count: int) -> Mesh:
    cells = lattice(count)
    y, x = np.indices(cells.shape).reshape(2, -1) / (len(cells) - 1)
    heights = 0.1 * np.sin(7 * x) * np.cos(5 * y) + 0.02 * np.sin(31 * x + 17 * y)
    return np.c_[x, y, heights], triangles(cells)


def grid(count: int) -> Array:
    cells = lattice(count)
    return np.vstack([np.c_[own[:-1].ravel(), own[1:].ravel()] for own in (cells, cells.T)])


def wheel(count: int, rim_edges: int | None = None) -> Array:
    rim = np.arange(1, count)
    return np.vstack([np.c_[0 * rim, rim], np.c_[rim, np.roll(rim, 1)][:rim_edges]])


def grid_with_apex(count: int) -> Array:
    cells = lattice(count).ravel()
    return np.vstack([grid(count), np.c_[cells[::2], np.full_like(cells[::2], len(cells))]])


def bush(count: int) -> Array:
    random, later = np.random.default_rng(count), np.arange(1, count)
    return np.vstack([np.c_[random.integers(later), later], random.integers(count, size=(20, 2))])


def weighted(edges: Callable[[int], Array], weight: Callable[[Array], Array], count: int) -> Array:
    """`weight` gets a uniform draw for each edge."""
    ends = edges(count)
    return np.column_stack([ends, weight(np.random.default_rng(count).random(len(ends)))])


SHAPES: dict[str, Callable[[int], Mesh | Array]] = {
    "terrain": terrain,
    "sphere": sphere,
    "disc": disc,
    "polygon": polygon,
    "cylinder": cylinder,
    "grid": grid,
    "grid-of-many-scales": partial(weighted, grid, lambda draw: 1e8**draw),
    "grid-with-tiny-weights": partial(
        weighted, grid, lambda draw: np.where(draw < 0.01, 1e-9, 1 + draw)
    ),
    "grid-with-apex": partial(weighted, grid_with_apex, np.asarray),
    "wheel": partial(weighted, wheel, np.asarray),
    "star": partial(wheel, rim_edges=1),
    "bush": bush,
}


def write_shape(folder: Path, shape: str, count: int) -> tuple[Path, tuple[str, ...]]:
    """The file, and the options that read it."""
    made = SHAPES[shape](count)
    path = folder / f"{shape}-{count}.{'obj' if isinstance(made, tuple) else 'edges'}"
    if not isinstance(made, tuple):
        np.savetxt(path, made, "%.17g")
        return path, ()
    with path.open("w") as file:
        np.savetxt(file, made[0], "v %.17g %.17g %.17g")
        np.savetxt(file, made[1] + 1, "f %d %d %d")
    return path, ("--metric", "geodesic")
