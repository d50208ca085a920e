"""Turns a caller's data and options into the library's."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._device import HOST
from ._files import is_tiles, read_source
from ._graph import Graph, Nodes, as_vertices, from_networkx, from_scipy, to_core
from ._places import find_positions
from ._records import records_reader

Metric = str | Callable[[Any, Any], float] | None
Progress = Callable[[str, float], object] | None

_SEVERAL_CLOUDS = (
    "for several clouds, concatenate their rows, and give spanner() each row's cloud as batch="
)


def as_array(data: Any) -> NDArray[Any]:
    """Takes the arrays of other libraries by DLPack. One on any GPU is copied to the host."""
    if isinstance(data, np.ma.MaskedArray) and np.ma.getmaskarray(data).any():
        return np.where(np.ma.getmaskarray(data), np.nan, data.data)
    if isinstance(data, np.ndarray) or not hasattr(data, "__dlpack__"):
        return np.asarray(data)
    if hasattr(data, "detach"):  # PyTorch, whose DLPack cannot copy to the host before 2.9.
        tensor = data.detach().cpu()
        if tensor.is_floating_point():
            tensor = tensor.double()  # NumPy has no bfloat16.
        return np.asarray(tensor.numpy())
    kind = data.__dlpack_device__()[0]
    if kind not in HOST and hasattr(data, "flags") and hasattr(data, "get"):  # CuPy
        return np.asarray(data.get())
    is_bfloat = "bfloat" in str(getattr(data, "dtype", ""))
    try:
        if is_bfloat and hasattr(data, "astype"):
            data = data.astype("float32")
        return np.from_dlpack(data) if kind in HOST else np.from_dlpack(data, device="cpu")
    except (TypeError, BufferError, RuntimeError) as error:
        remedy = "convert it to float32 or float64 first"
        if kind not in HOST and not is_bfloat:
            remedy = "copy it to the host first, or use NumPy 2.1 or later, which asks for that"
        raise TypeError(f"NumPy cannot take this array ({error}); {remedy}") from error


def as_batch(batch: ArrayLike) -> NDArray[np.int64]:
    index = as_array(batch)
    if index.size and index.dtype.kind not in "iu":
        raise TypeError(f"batch= has the whole number of each row's cloud, not {index.dtype}")
    if index.ndim != 1:
        raise ValueError(f"batch= has the shape (n,), with each row's cloud, not {index.shape}")
    return np.ascontiguousarray(index, np.int64)


def refuse_several_clouds(data: Any) -> None:
    """It looks only at shapes, so it copies nothing from a GPU."""
    if len(shape := getattr(data, "shape", ())) == 3:
        raise ValueError(
            f"points have the shape (n, dimension), not {tuple(shape)}; {_SEVERAL_CLOUDS}"
        )
    if isinstance(data, list | tuple) and data and _axis_count(data[0]) == 2:
        raise ValueError(f"this is a list of {len(data)} clouds; {_SEVERAL_CLOUDS}")


def _axis_count(item: Any) -> int:
    if isinstance(item, list | tuple):
        return 1 + (_axis_count(item[0]) if item else 0)
    return len(getattr(item, "shape", ()))


def _as_graph(data: Any, weight: str | None) -> Graph | None:
    if hasattr(data, "is_multigraph"):
        return from_networkx(data, weight)
    if weight is not None:
        raise ValueError("weight= names an attribute of a NetworkX graph")
    if hasattr(data, "tocsr"):
        return from_scipy(data)
    return data if isinstance(data, Graph) else None


def as_edges(graph: Any, count: int, nodes: Nodes | None) -> Graph:
    """Which of `count` vertices a graph of any kind joins. Its weights are of no account."""
    if isinstance(graph, Graph):
        return graph
    if hasattr(graph, "is_multigraph"):
        known = {name: i for i, name in enumerate(range(count) if nodes is None else nodes)}
        ends = find_positions(known, (end for edge in graph.edges() for end in edge)).reshape(-1, 2)
    elif hasattr(graph, "tocoo"):
        if graph.shape != (count, count):
            raise ValueError(
                f"there are {count} vertices, but the matrix has the shape {graph.shape}"
            )
        entries = graph.tocoo()
        ends = np.c_[entries.row, entries.col]
    else:
        ends = as_array(graph)
        if ends.size and (ends.ndim != 2 or 2 not in ends.shape):
            raise ValueError(f"edges have the shape (m, 2) or (2, m), not {ends.shape}")
        ends = (ends if ends.shape[-1] == 2 else ends.T).reshape(-1, 2)
    ends = np.sort(as_vertices(ends, count), axis=1)
    ends = np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0)
    return Graph(count, ends, np.zeros(len(ends)))


def _from_array(data: Any, metric: str) -> _core.Source:
    refuse_several_clouds(data)
    rows = as_array(data)
    if rows.dtype.kind not in "fiub":
        raise TypeError(f"points are real numbers, not {rows.dtype}")
    if rows.ndim not in (1, 2) or rows.size == 0:
        raise ValueError(f"points have the shape (n, dimension), not {rows.shape}")
    if rows.ndim == 2 and 2 <= len(rows) <= 4 and rows.shape[1] >= 3 * len(rows):
        message = f"these are taken for {len(rows)} points in {rows.shape[1]} dimensions"
        warnings.warn(f"{message}; if each column is a point, transpose the array", stacklevel=5)
    # Aligned rows of float64 in C order are read where they are.
    return _core.Source.points(
        np.require(rows.reshape(len(rows), -1), np.float64, ["C", "A"]), metric
    )


def _has_named_columns(data: Any, metric: str | None) -> bool:
    """A table's names are those of its points, and x and y do not say which is the latitude."""
    names = [str(name).lower() for name in getattr(data, "columns", ())]
    if metric == "great-circle" and names == ["x", "y"]:
        warnings.warn("column x is taken for the latitude; name the two lat and lon", stacklevel=5)
        return False
    return metric != "matrix" and records_reader(data) is not None


def _as_points(
    data: Any, metric: str | None, faces: ArrayLike | None, neighbours: int
) -> _core.Source:
    if _has_named_columns(data, metric):
        source = read_source(data, metric=metric)
    else:
        source = _from_array(data, metric or "euclidean")
    if faces is None:
        return source.with_neighbours(neighbours) if neighbours else source
    corners = as_array(faces)
    if corners.ndim != 2 or corners.shape[1] != 3:
        raise ValueError(f"faces have the shape (m, 3), not {corners.shape}")
    count = source.vertex_count
    unknown = np.flatnonzero(((corners < 0) | (corners >= count)).any(axis=1))
    if unknown.size:
        raise ValueError(
            f"face {unknown[0]} is {corners[unknown[0]]}, but there are {count} points"
        )
    return source.with_faces(np.ascontiguousarray(as_vertices(corners, count)))


def as_source(
    data: Any,
    metric: Metric,
    weight: str | None = None,
    faces: ArrayLike | None = None,
    neighbours: int = 0,
    join_parts: bool = False,
) -> tuple[_core.Source, Nodes | None]:
    if join_parts:
        source, nodes = as_source(data, metric, weight, faces, neighbours)
        return source.with_parts_joined(), nodes
    is_path = not callable(metric) and is_tiles(data)
    graph = _as_graph(data, weight)
    if faces is not None and (is_path or neighbours or metric not in (None, "geodesic")):
        raise ValueError("faces= goes with an array of points, and implies metric='geodesic'")
    if callable(metric):
        items = list(data)
        return _core.Source.custom(len(items), lambda u, v: float(metric(items[u], items[v]))), None
    if is_path:
        source = read_source(data, metric=metric, neighbours=neighbours)
        return source, source.ids or None
    if graph is None:
        return _as_points(data, metric, faces, neighbours), None
    if metric is not None or faces is not None or neighbours:
        raise ValueError("a graph has its own distances; leave out the metric")
    source = _core.Source.graph(to_core(graph))
    if graph._places is not None and graph._places.source.metric != "geodesic":
        source = source.with_places(graph._places.source)
    return source, graph.nodes


def as_placed_source(
    data: Any, metric: Metric, weight: str | None, coordinates: Any
) -> tuple[_core.Source, Nodes | None]:
    """A graph with places: a file of them, or a row for each position, measured by `metric`."""
    if isinstance(coordinates, str | os.PathLike):
        if not isinstance(data, str | os.PathLike):
            raise ValueError("a file of coordinates goes with a graph's file; or give an array")
        source = read_source(data, coordinates=coordinates)
        return source, source.ids or None
    source, nodes = as_source(data, None, weight)
    if source.as_graph is None or callable(metric):
        raise ValueError("coordinates= is for a graph")
    count = source.as_graph.vertex_count
    if isinstance(coordinates, Mapping):
        coordinates = [coordinates[node] for node in (range(count) if nodes is None else nodes)]
    if len(coordinates) != count:
        raise ValueError(f"{count} vertices have {len(coordinates)} places")
    return source.with_places(_as_points(coordinates, metric, None, 0)), nodes


def as_listener(progress: Progress) -> Callable[[str, float], None]:
    def listen(phase: str, fraction: float) -> None:
        if progress is not None and progress(phase, fraction) is False:
            raise InterruptedError("cancelled by the progress callback")

    return listen


def as_options(
    stretch: float,
    *,
    method: str = "auto",
    backend: str = "auto",
    threads: int = 0,
    seed: int = 0,
    limits: tuple[int, int, int, int] = (0, 0, 0, 0),
    progress: Progress = None,
    effort: str = "normal",
) -> _core.Options:
    """`limits` are those on memory, edges, trees and demands."""
    return _core.Options(
        stretch, method, backend, threads, seed, *limits, as_listener(progress), effort
    )
