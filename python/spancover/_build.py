"""The two builders, and the inputs that they take."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _core
from ._cover import TreeCover
from ._files import read_source
from ._graph import Graph, Nodes, Spanner, from_networkx, from_scipy, spanner_from_core, to_core

Metric = str | Callable[[Any, Any], float] | None
Progress = Callable[[str, float], object] | None


def _as_graph(data: Any) -> Graph | None:
    if hasattr(data, "tocsr"):
        return from_scipy(data)
    if hasattr(data, "is_multigraph"):
        return from_networkx(data)
    return data if isinstance(data, Graph) else None


def _as_source(data: Any, metric: Metric) -> tuple[_core.Source, Nodes | None]:
    if callable(metric):
        items = list(data)
        return _core.Source.custom(len(items), lambda u, v: float(metric(items[u], items[v]))), None
    if isinstance(data, str | os.PathLike):
        source = read_source(data, metric=metric)
        return source, source.ids or None
    if (graph := _as_graph(data)) is not None:
        if metric is not None:
            raise ValueError("a graph has its own distances; leave out the metric")
        return _core.Source.graph(to_core(graph)), graph.nodes
    rows = np.asarray(data)
    if rows.dtype.kind not in "fiub":
        raise TypeError(f"points are real numbers, not {rows.dtype}")
    if rows.ndim not in (1, 2) or rows.size == 0:
        raise ValueError(f"points have the shape (n, dimension), not {rows.shape}")
    # Aligned rows of float64 in C order are read where they are.
    rows = np.require(rows.reshape(len(rows), -1), np.float64, ["C", "A"])
    return _core.Source.points(rows, metric or "euclidean"), None


def _listener(progress: Progress) -> Callable[[str, float], None]:
    def listen(phase: str, fraction: float) -> None:
        if progress is not None and progress(phase, fraction) is False:
            raise InterruptedError("cancelled by the progress callback")

    return listen


def spanner(
    data: Any,
    stretch: float = 1.25,
    *,
    metric: Metric = None,
    exact: bool = False,
    backend: str = "auto",
    threads: int = 0,
    seed: int = 0,
    memory: int = 0,
    max_edges: int = 0,
    progress: Progress = None,
) -> Spanner:
    """A light spanner of bounded degree; with `exact`, the greedy one, in quadratic time.

    `data` is an array of points, a SciPy sparse matrix, a NetworkX graph, a Graph, or a path.
    `metric` is "euclidean", "manhattan", "chebyshev", "great-circle", "matrix", or a function of
    two items of `data`. `progress(phase, fraction)` can cancel, by raising or by returning False.
    """
    source, nodes = _as_source(data, metric)
    threads = 1 if callable(metric) else threads  # More would only queue for the GIL.
    options = _core.Options(
        stretch, "auto", backend, threads, seed, memory, max_edges, 0, 0, _listener(progress)
    )
    return spanner_from_core(_core.build_spanner(source, options, exact), nodes)


def tree_cover(
    data: Any,
    stretch: float = 1.25,
    *,
    metric: Metric = None,
    method: str = "auto",
    backend: str = "auto",
    threads: int = 0,
    seed: int = 0,
    memory: int = 0,
    max_edges: int = 0,
    max_trees: int = 4096,
    max_demands: int = 1_000_000_000,
    progress: Progress = None,
) -> TreeCover:
    """A certified tree cover. The arguments are those of `spanner`; `method` can be "hierarchy"."""
    source, nodes = _as_source(data, metric)
    threads = 1 if callable(metric) else threads
    limits = memory, max_edges, max_trees, max_demands
    options = _core.Options(stretch, method, backend, threads, seed, *limits, _listener(progress))
    return TreeCover(_core.TreeCover.build(source, options), nodes)
