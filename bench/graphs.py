"""Searches beside SciPy's, and covers of graphs whose shape could make them quadratic."""

import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import spancover
from harness import Harness, Row
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import dijkstra

SOURCES = 500
AWKWARD_SIZES = 2_000, 20_000, 200_000


def best_seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=1, repeat=3))


def set_searches(bench: Harness) -> Iterator[Row]:
    if not (mesh := bench.real("stanford-bunny.obj")):
        return
    points, faces = spancover.read_mesh(mesh)
    graph = spancover.surface_graph(points, faces)
    matrix = graph.to_scipy()
    sources = np.random.default_rng(0).choice(np.unique(faces), SOURCES, replace=False)
    radius = 4 * float(np.linalg.norm(points[faces[:, 0]] - points[faces[:, 1]], axis=1).mean())
    # SciPy's loop would spend its sample on the vertices that no face uses, and so would ours.
    used = np.unique(faces)
    joined = spancover.surface_graph(points[used], np.searchsorted(used, faces))
    joined_matrix = joined.to_scipy()

    def farthest_by_scipy() -> None:
        nearest = dijkstra(joined_matrix, indices=0)
        for _ in range(SOURCES - 1):
            far = int(nearest.argmax())
            np.minimum(
                nearest, dijkstra(joined_matrix, indices=far, limit=nearest[far]), out=nearest
            )

    calls: dict[str, tuple[Callable[[], object], Callable[[], object]]] = {
        "nearest_of": (
            lambda: graph.nearest_of(sources),
            lambda: dijkstra(matrix, indices=sources, min_only=True, return_predecessors=True),
        ),
        "within": (
            lambda: graph.within(sources, radius),
            lambda: dijkstra(matrix, indices=sources, limit=radius),
        ),
        "farthest_points": (lambda: joined.farthest_points(SOURCES), farthest_by_scipy),
    }
    building = best_seconds(lambda: spancover.surface_graph(points, faces))
    for name, (ours, theirs) in calls.items():
        own, rival = best_seconds(ours), best_seconds(theirs)
        yield {
            "call": name,
            "ms": 1e3 * own,
            "SciPy ms": 1e3 * rival,
            "times as fast": rival / own,
            "graph's build s": building,
        }


def write_mesh(path: Path, points: ArrayLike, faces: ArrayLike) -> tuple[Path, tuple[str, ...]]:
    with path.open("w") as file:
        np.savetxt(file, points, "v %.17g %.17g %.17g")
        np.savetxt(file, np.add(faces, 1), "f %d %d %d")
    return path, ("--metric", "geodesic")


def write_shape(folder: Path, shape: str, count: int) -> tuple[Path, tuple[str, ...]]:
    """The file, and the options that read it."""
    random = np.random.default_rng(count)
    rim = np.arange(1, count)
    spokes, ring = np.c_[0 * rim, rim], np.c_[rim, np.roll(rim, 1)]
    side = round(count**0.5)
    cells = np.arange(side * side).reshape(side, side)
    mesh = folder / f"{shape}-{count}.obj"
    if shape == "fan":
        points = np.c_[np.cos(6 * rim / count), np.sin(6 * rim / count), 0 * rim]
        return write_mesh(mesh, np.r_[[[0, 0, 0]], points], np.c_[spokes[:-1], rim[1:]])
    if shape == "terrain":
        y, x = np.mgrid[:side, :side].reshape(2, -1) / (side - 1)
        heights = 0.1 * np.sin(7 * x) * np.cos(5 * y) + 0.02 * np.sin(31 * x + 17 * y)
        low = cells[:-1, :-1].reshape(-1, 1)
        halves = [low + np.array(corners) for corners in ([0, 1, side + 1], [0, side + 1, side])]
        return write_mesh(mesh, np.c_[x, y, heights], np.vstack(halves))
    parts = {
        "star": [spokes, ring[:1]],
        "wheel": [spokes, ring],
        "bushy": [np.c_[random.integers(rim), rim], random.integers(count, size=(20, 2))],
        "grid": [np.c_[grid[:-1].ravel(), grid[1:].ravel()] for grid in (cells, cells.T)],
    }
    path = folder / f"{shape}-{count}.edges"
    np.savetxt(path, np.vstack(parts[shape]), "%d")
    return path, ()


def awkward_graphs(bench: Harness) -> Iterator[Row]:
    for shape in "star", "wheel", "fan", "bushy", "grid", "terrain":
        row: Row = {"shape": shape}
        for count in bench.sizes(*AWKWARD_SIZES):
            path, options = write_shape(bench.work, shape, count)
            cover = bench.build("cover", path, 1.25, *options)
            row |= {f"{count:,} vertices, s": cover["wall"], f"{count:,}, trees": cover["trees"]}
        yield row


def short_routes_on_a_star(bench: Harness) -> Iterator[Row]:
    """To make the scheme, and to send 100 packets, each of which makes its source's table."""

    def send(cover: spancover.TreeCover) -> None:
        scheme = cover.router(scheme="short")
        for source in range(100):
            scheme.route(source, source + 100)

    for count in bench.sizes(*AWKWARD_SIZES):
        cover = spancover.tree_cover(write_shape(bench.work, "star", count)[0])
        yield {"vertices": count, "s": best_seconds(partial(send, cover))}
