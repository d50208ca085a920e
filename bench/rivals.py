"""A spanner beside the graphs that people put on points today."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import spancover
from harness import Harness, Row
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay, KDTree, QhullError

Array = NDArray[Any]

NEIGHBOURS = 8
ROOM_POINTS = 20_000


def nearest_neighbours(points: Array) -> Array:
    count = min(NEIGHBOURS, len(points) - 1)
    heads = KDTree(points).query(points, count + 1)[1][:, 1:]
    return np.column_stack([np.repeat(np.arange(len(points)), count), heads.ravel()])


def delaunay(points: Array) -> Array:
    cells = Delaunay(points).simplices
    return np.vstack([cells[:, pair] for pair in combinations(range(cells.shape[1]), 2)])


def spanner(stretch: float, points: Array) -> Array:
    return spancover.spanner(points, stretch, backend="cpu", threads=1).edges


def timed(build: Callable[[Array], Array], points: Array) -> tuple[Array, float]:
    start = time.thread_time()
    return build(points), time.thread_time() - start


def yao(bench: Harness, points: Array) -> tuple[Array, float]:
    source, output = bench.work / "rivals.npy", bench.work / "yao.npy"
    np.save(source, points)
    seconds = bench.call("bench_yao", source, output)["seconds"]
    return np.load(output), seconds


def as_graph(points: Array, edges: Array) -> spancover.Graph:
    ends = np.unique(np.sort(edges), axis=0)
    return spancover.Graph(
        len(points), ends, np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
    )


def stretches(points: Array, graph: spancover.Graph) -> Row:
    """Within the largest part."""
    count, parts = connected_components(graph.to_scipy())
    inside = np.flatnonzero(parts == np.bincount(parts).argmax())
    verdict = spancover.verify(points[inside], graph.to_scipy()[inside][:, inside], 1.25)
    return {
        "mean stretch": verdict.mean_stretch,
        "worst seen": verdict.worst_stretch,
        "parts": count,
    }


def choose_points(bench: Harness) -> Array:
    """Finite and distinct, since Delaunay takes no others."""
    path = bench.input or bench.real("room_scan2.pcd") or bench.points("lidar", 135_000, 3)
    points = spancover.read_points(path)
    points = np.unique(points[np.isfinite(points).all(axis=1)], axis=0)
    most = bench.largest if bench.input else min(bench.largest, ROOM_POINTS)
    return np.random.default_rng(0).permutation(points)[:most]


def rivals(bench: Harness) -> Iterator[Row]:
    points = choose_points(bench)
    built = {f"{NEIGHBOURS} nearest neighbours": timed(nearest_neighbours, points)}
    if points.shape[1] in (2, 3):
        built["Yao"] = yao(bench, points)
        try:
            built["Delaunay"] = timed(delaunay, points)
        except QhullError:
            print("These points are flat, so they have no Delaunay triangulation.")
    for stretch in 2, 1.25:
        built[f"spancover at {stretch}"] = timed(partial(spanner, stretch), points)
    graphs = {name: as_graph(points, edges) for name, (edges, _) in built.items()}
    # The Yao graph holds a minimum spanning tree of the points. Without it, this comes close.
    union = as_graph(points, np.vstack([graph.edges for graph in graphs.values()]))
    least = union.minimum_spanning_forest().weights.sum()
    for name, graph in graphs.items():
        yield {
            "graph": name,
            "points": len(points),
            "edges": len(graph.edges),
            "largest degree": graph.max_degree,
            "weight over MST": float(graph.weights.sum() / least),
            **stretches(points, graph),
            "CPU seconds": built[name][1],
        }
