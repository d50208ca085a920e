"""The builders."""

from __future__ import annotations

import operator
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._cover import HostProfile, TreeCover
from ._device import DeviceSpanner, is_on_a_gpu, rows_on_gpu
from ._graph import Graph, Spanner, as_vertices, from_core, spanner_from_core, to_core
from ._inputs import (
    Metric,
    Progress,
    as_batch,
    as_edges,
    as_listener,
    as_options,
    as_placed_source,
    as_source,
    refuse_several_clouds,
)
from ._places import Places


@overload
def spanner(
    data: Any,
    stretch: float = ...,
    *,
    metric: str | None = ...,
    backend: str = ...,
    memory: int = ...,
    max_edges: int = ...,
    progress: Progress = ...,
    effort: str = ...,
    batch: ArrayLike | None = ...,
    on_device: Literal[True],
) -> DeviceSpanner: ...
@overload
def spanner(
    data: Any,
    stretch: float = ...,
    *,
    metric: Metric = ...,
    exact: bool = ...,
    backend: str = ...,
    threads: int = ...,
    seed: int = ...,
    memory: int = ...,
    max_edges: int = ...,
    progress: Progress = ...,
    effort: str = ...,
    weight: str | None = ...,
    faces: ArrayLike | None = ...,
    neighbours: int = ...,
    join_parts: bool = ...,
    batch: ArrayLike | None = ...,
    on_device: Literal[False] = ...,
) -> Spanner: ...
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
    effort: str = "normal",
    weight: str | None = None,
    faces: ArrayLike | None = None,
    neighbours: int = 0,
    join_parts: bool = False,
    batch: ArrayLike | None = None,
    on_device: bool = False,
) -> Spanner | DeviceSpanner:
    """A light, sparse spanner; with `exact`, the greedy one, in quadratic time.

    `data` is an array of points, a SciPy sparse matrix, a NetworkX graph, a Graph, or a path.
    `metric` is "euclidean", "manhattan", "chebyshev", "great-circle", "matrix", "geodesic", or a
    function of two items of `data`. `faces` or `neighbours` give the surface for "geodesic", whose
    parts `join_parts` links. `weight` names the lengths of a NetworkX graph.
    `progress(phase, fraction)` can cancel, by raising or by returning False.

    `backend` is "auto", "cuda" or "cpu", and `effort` "low", "normal" or "high", which is lightest.
    `threads=0` takes all cores. `memory` limits the bytes of search scratch, and `max_edges` the
    result; 0 leaves them to the library. A spanner makes no random choice, so it ignores `seed`.

    `batch` has each row's cloud, in rising order: the graph has a spanner for each cloud, and no
    edge between two. With `on_device`, the edges stay on the GPU.
    """
    threads = 1 if callable(metric) else threads  # More would only queue for the GIL.
    limits = memory, max_edges, 0, 0
    options = as_options(
        stretch,
        backend=backend,
        threads=threads,
        seed=seed,
        limits=limits,
        progress=progress,
        effort=effort,
    )
    clouds = None if batch is None else as_batch(batch)
    is_plain = (
        not (exact or weight or neighbours or join_parts or callable(metric)) and faces is None
    )
    if not is_plain and (on_device or clouds is not None):
        raise ValueError(
            "batch= and on_device= exclude exact=, weight=, faces=, neighbours= and a function"
        )
    name = metric if isinstance(metric, str) else None
    if on_device:
        return DeviceSpanner(_build_on_device(data, name, options, clouds))
    if is_plain and clouds is None and backend != "cpu" and (rows := rows_on_gpu(data)) is not None:
        built = _core.build_spanner_from_device(rows, name or "euclidean", options)
        return spanner_from_core(built, None)
    source, nodes = as_source(data, metric, weight, faces, neighbours, join_parts)
    if clouds is not None:
        return spanner_from_core(_core.build_batch_spanner(source, clouds, options), nodes)
    return spanner_from_core(_core.build_spanner(source, options, exact), nodes)


def _build_on_device(
    data: Any, metric: str | None, options: _core.Options, clouds: NDArray[np.int64] | None
) -> _core.DeviceSpanner:
    refuse_several_clouds(data)
    if (rows := rows_on_gpu(data)) is not None:
        return _core.build_spanner_on_device(rows, metric or "euclidean", options, clouds)
    if not is_on_a_gpu(data):
        return _core.send_and_build_spanner(as_source(data, metric)[0], options, clouds)
    _core.require_resident()
    raise ValueError(
        "on_device= takes rows of float32 or float64 on the first visible CUDA device; "
        "CUDA_VISIBLE_DEVICES chooses that one"
    )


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
    effort: str = "normal",
    weight: str | None = None,
    faces: ArrayLike | None = None,
    neighbours: int = 0,
    join_parts: bool = False,
    profile: bool = False,
    coordinates: Any = None,
) -> TreeCover:
    """A certified tree cover. The arguments are those of `spanner`; `method` can be "hierarchy".

    It stops with a RuntimeError beyond `max_trees`, or `max_demands` open at once.
    With `profile`, the trees are made on one core, and the cover has a `host_profile`.
    `coordinates` gives a graph places: an array, a dictionary by node, or a file.
    """
    if coordinates is None:
        source, nodes = as_source(data, metric, weight, faces, neighbours, join_parts)
    else:
        source, nodes = as_placed_source(data, metric, weight, coordinates)
    threads = 1 if callable(metric) else threads
    limits = memory, max_edges, max_trees, max_demands
    options = as_options(
        stretch,
        method=method,
        backend=backend,
        threads=threads,
        seed=seed,
        limits=limits,
        progress=progress,
        effort=effort,
    )
    if not profile:
        return TreeCover(_core.TreeCover.build(source, options), nodes)
    core, work, critical_path = _core.TreeCover.profile(source, options)
    cover = TreeCover(core, nodes)
    cover.host_profile = HostProfile(work, critical_path)
    return cover


def verify(
    data: Any,
    graph: Any,
    stretch: float,
    *,
    every_pair: bool = False,
    metric: Metric = None,
    weight: str | None = None,
    faces: ArrayLike | None = None,
    neighbours: int = 0,
    join_parts: bool = False,
    threads: int = 0,
    seed: int = 0,
    progress: Progress = None,
) -> _core.Verdict:
    """Measures the stretch of any graph on `data`, by plain searches.

    `graph` is a Graph, a SciPy matrix, a NetworkX graph, or an array of edges of shape (m, 2) or
    (2, m). Its weights and directions are ignored: each edge weighs what `data` says. Beyond 6,000
    vertices it takes a sample, which is no proof, unless `every_pair` is given. The other arguments
    are as for `spanner`.
    """
    source, nodes = as_source(data, metric, weight, faces, neighbours, join_parts)
    edges = as_edges(graph, source.vertex_count, nodes)
    threads = 1 if callable(metric) else threads
    return _core.verify(
        source, to_core(edges), stretch, every_pair, threads, seed, as_listener(progress)
    )


def surface_graph(
    data: Any,
    faces: ArrayLike | None = None,
    *,
    neighbours: int | None = None,
    join_parts: bool = False,
) -> Graph:
    """The graph whose distances the geodesic metric has, for points or a file."""
    source, nodes = as_source(data, "geodesic", None, faces, neighbours or 0, join_parts)
    return from_core(source.as_graph or _core.surface_graph(source), nodes, Places.of(source))


def as_graph(data: Any, *, weight: str | None = None, coordinates: Any = None) -> Graph:
    """The Graph of a NetworkX graph, a SciPy matrix or a file, with its names and places.

    `weight` and `coordinates` are as for `tree_cover`.
    """
    if coordinates is None:
        source, nodes = as_source(data, None, weight)
    else:
        source, nodes = as_placed_source(data, None, weight, coordinates)
    if source.as_graph is None:
        raise ValueError("these are points; surface_graph() and spanner() make graphs of those")
    return from_core(source.as_graph, nodes, Places.of(source))


def sample(
    data: Any,
    count: int,
    *,
    start: int | None = None,
    metric: Metric = None,
    weight: str | None = None,
    faces: ArrayLike | None = None,
    neighbours: int = 0,
    join_parts: bool = False,
    threads: int = 0,
) -> NDArray[np.int32]:
    """Positions, each the farthest from those before it. `data` is as for `spanner`."""
    source, _ = as_source(data, metric, weight, faces, neighbours, join_parts)
    if not 0 <= operator.index(count) <= source.vertex_count:
        raise ValueError(f"a sample has 0 to {source.vertex_count} vertices, not {count}")
    first = -1 if start is None else as_vertices(start, source.vertex_count).item()
    return _core.farthest_points(source, count, first, 1 if callable(metric) else threads)


def draw_cells(
    data: Any, cells: ArrayLike, *, faces: ArrayLike | None = None, title: str = ""
) -> str:
    """An SVG of a graph or a surface, with a colour for each number among `cells`."""
    is_surface = faces is not None or isinstance(data, np.ndarray)
    source, _ = as_source(data, "geodesic" if is_surface else None, None, faces)
    if source.measured_graph is None:
        source, _ = as_source(data, "geodesic")
    return _core.draw_cells(source, np.ascontiguousarray(cells, np.int32), title)
