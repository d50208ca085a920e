"""Searches beside SciPy's, and covers of graphs whose shape could make them quadratic."""

import time
import timeit
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import spancover
from harness import Harness, Row
from scipy.sparse.csgraph import dijkstra
from shapes import SHAPES, write_shape

SOURCES = 500
SCIPY_SOURCES = 100  # Its time for a source does not depend on how many there are.
AWKWARD_SIZES = 3_000, 30_000
STAR_SIZES = 2_000, 20_000, 200_000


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


def tables(bench: Harness) -> Iterator[Row]:
    """Exact distances on one thread, with the index that they need, beside SciPy's."""
    random = np.random.default_rng(0)
    jobs = ("stanford-bunny.obj", None), ("TG.cedge", 2000), ("horse.ply", 1000)
    for name, count in jobs:
        if not (path := bench.real(name)):
            continue
        is_mesh = path.suffix != ".cedge"
        graph = spancover.surface_graph(path) if is_mesh else spancover.as_graph(path)
        sources = random.permutation(graph.vertex_count)[:count]
        matrix, sample = graph.to_scipy(), sources[:SCIPY_SOURCES]
        theirs = best_seconds(partial(dijkstra, matrix, indices=sample)) / len(sample)
        start = time.perf_counter()
        graph.distances_from(sources, dtype=np.float32, threads=1)
        ours = (time.perf_counter() - start) / len(sources)
        yield {
            "input": name,
            "sources": len(sources),
            "µs a source": 1e6 * ours,
            "SciPy µs": 1e6 * theirs,
            "times as fast": theirs / ours,
        }


def awkward_graphs(bench: Harness) -> Iterator[Row]:
    for shape in SHAPES:
        row: Row = {"shape": shape}
        for count in bench.sizes(*AWKWARD_SIZES):
            path, options = write_shape(bench.work, shape, count)
            cover = bench.build("cover", path, 1.25, *options)
            row |= {f"{count:,}, {key}": cover[key] for key in ("wall", "D", "trees")}
        yield row


def short_routes_on_a_star(bench: Harness) -> Iterator[Row]:
    """To make the scheme, and to send 100 packets, each of which makes its source's table."""

    def send(cover: spancover.TreeCover) -> None:
        scheme = cover.router(scheme="short")
        for source in range(100):
            scheme.route(source, source + 100)

    for count in bench.sizes(*STAR_SIZES):
        cover = spancover.tree_cover(write_shape(bench.work, "star", count)[0])
        yield {"vertices": count, "s": best_seconds(partial(send, cover))}
