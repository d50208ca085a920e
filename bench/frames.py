"""Batches of small clouds, as a pipeline has them, beside SciPy's nearest neighbours."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import spancover
from harness import Harness, Row
from lidar import lidar_sweep
from numpy.typing import NDArray
from scipy.spatial import KDTree

FRAMES = 32
NEIGHBOURS = 8


def nearest_neighbours(clouds: list[NDArray[np.float32]]) -> object:
    """What `edge_index` and `edge_weight` would be, on all cores."""
    columns, weights, first = [], [], 0
    for cloud in clouds:
        lengths, heads = KDTree(cloud).query(cloud, NEIGHBOURS + 1, workers=-1)
        tails = np.repeat(np.arange(len(cloud)), NEIGHBOURS)
        columns.append(first + np.stack([tails, heads[:, 1:].ravel()]))
        weights.append(lengths[:, 1:].ravel())
        first += len(cloud)
    return np.hstack(columns), np.hstack(weights)


def spanners(clouds: list[NDArray[np.float32]], effort: str, backend: str) -> object:
    points, batch = np.vstack(clouds), np.repeat(np.arange(len(clouds)), list(map(len, clouds)))
    if backend == "cuda":
        return spancover.spanner(points, batch=batch, effort=effort, on_device=True)
    graph = spancover.spanner(points, batch=batch, effort=effort, backend=backend)
    return graph.edge_index, graph.edge_weight


def rate(work: Callable[[], object]) -> float:
    """Frames a second, by the best of the runs that start within five seconds."""
    seconds: list[float] = []
    while sum(seconds) < 5:
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return FRAMES / min(seconds)


def frames(bench: Harness) -> Iterator[Row]:
    """Each frame is a random sample of one simulated lidar sweep, in floats."""
    sweep, random = lidar_sweep(135_000).astype(np.float32), np.random.default_rng(0)
    for size in bench.sizes(1024, 16_384):
        clouds = [random.choice(sweep, size, replace=False) for _ in range(FRAMES)]
        row: Row = {"points": size, "SciPy, 8 nearest": rate(partial(nearest_neighbours, clouds))}
        for backend in ("cpu", "cuda") if spancover.cuda_is_usable() else ("cpu",):
            for effort in "low", "normal":
                row[f"{backend}, {effort}"] = rate(partial(spanners, clouds, effort, backend))
        yield row
