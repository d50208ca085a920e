"""Graphs as NumPy arrays, and the way to and from SciPy and NetworkX."""

from __future__ import annotations

import operator
import re
import warnings
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core
from ._cached import cached
from ._places import Places, find_positions

Nodes = Sequence[Hashable]

_LENGTH = re.compile("len|dist|weight|cost|time|^k?m$|met[er]|mile", re.IGNORECASE)


def as_vertices(values: ArrayLike, count: int) -> NDArray[np.int32]:
    """Checks that the values are positions below `count`, before narrowing could hide a fault."""
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"vertices are whole numbers, not {array.dtype}")
    if array.size and (array.min() < 0 or array.max() >= count):
        unknown = array[(array < 0) | (array >= count)].flat[0]
        raise IndexError(f"there is no vertex {unknown}; the vertices are 0 to {count - 1}")
    return array.astype(np.int32, copy=False)


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected graph on the positions 0 to `vertex_count` - 1.

    `edges` has the shape (m, 2), and `weights` a length for each. Those that the library returns
    have u < v, sorted. `nodes` has the name of each position, if the input had names.
    """

    vertex_count: int
    edges: NDArray[np.int32] = field(repr=False)
    weights: NDArray[np.float64] = field(repr=False)
    nodes: Nodes | None = field(default=None, repr=False)
    _places: Places | None = field(default=None, repr=False, kw_only=True)

    @property
    def max_degree(self) -> int:
        """The most edges at one vertex."""
        return int(np.bincount(self.edges.ravel()).max(initial=0))

    @property
    def edge_index(self) -> NDArray[np.int64]:
        """Shape (2, 2m), for graph learning: all edges from u to v, and then all from v to u."""
        u, v = self.edges.T
        return np.concatenate([u, v, v, u], dtype=np.int64).reshape(2, 2 * len(u))

    @property
    def edge_weight(self) -> NDArray[np.float64]:
        """Shape (2m,): the weight of each column of `edge_index`."""
        return np.tile(self.weights, 2)

    @property
    def lightness(self) -> float:
        """The weight over that of the graph's own minimum spanning forest."""
        return to_core(self).lightness()

    def minimum_spanning_forest(self) -> Graph:
        """A minimum spanning tree of each part. Unlike SciPy's, it keeps edges of weight 0."""
        return from_core(to_core(self).minimum_spanning_forest(), self.nodes, self._places)

    def __getstate__(self) -> dict[str, Any]:
        state = {key: value for key, value in vars(self).items() if not key.startswith("_")}
        return state if self._places is None else state | {"places": self._places.to_plain()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if plain := vars(self).pop("places", None):
            vars(self)["_places"] = Places.from_plain(plain)

    def _search(self) -> _core.Search:
        """Made once, unless the caller can still change the edges."""
        search: _core.Search = vars(self).get("_index") or _core.Search(to_core(self))
        if not any(np.asarray(array).flags.writeable for array in (self.edges, self.weights)):
            vars(self)["_index"] = search
        return search

    def _sources(self, sources: ArrayLike) -> NDArray[np.int32]:
        return np.ascontiguousarray(as_vertices(sources, self.vertex_count).ravel())

    def nearest_of(self, sources: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.int32]]:
        """For each vertex, the distance to the nearest source, and that source; or inf and -1."""
        return self._search().nearest_of(self._sources(sources))

    def within(
        self, sources: ArrayLike, radius: float, *, threads: int = 0
    ) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.float64]]:
        """Offsets, vertices and distances: a CSR row for each source, out to `radius`."""
        return self._search().within(self._sources(sources), float(radius), threads)

    def farthest_points(self, count: int, start: int = 0) -> NDArray[np.int32]:
        """Vertices, each the farthest from those before it. The lowest wins a tie."""
        if not 0 <= operator.index(count) <= self.vertex_count:
            raise ValueError(f"a sample has 0 to {self.vertex_count} vertices, not {count}")
        first = self._sources(start).item() if count else 0
        return self._search().farthest_points(operator.index(count), first)

    def distance_block(
        self,
        sources: ArrayLike,
        targets: ArrayLike | None = None,
        *,
        dtype: DTypeLike = float,
        threads: int = 0,
    ) -> NDArray[Any]:
        """Exact distances: a row for each source and a column for each target, by default all.

        `dtype` is float64, or float32 for half the memory. A pair without a path has inf.
        """
        kind = np.dtype(dtype)
        if kind not in (np.float32, np.float64):
            raise TypeError(f"distances are float32 or float64, not {kind}")
        rows = self._sources(sources)
        columns = self._sources(np.arange(self.vertex_count) if targets is None else targets)
        _core.require_table_memory(len(rows), len(columns), kind.itemsize)
        table: NDArray[Any] = np.empty((len(rows), len(columns)), kind)
        search = self._search()
        fill = search.fill_floats if kind == np.float32 else search.fill_doubles
        fill(rows, columns, table, threads)
        return table

    def distances_from(
        self, sources: ArrayLike, *, dtype: DTypeLike = float, threads: int = 0
    ) -> NDArray[Any]:
        """The exact distance to every vertex; for a list of sources, a row for each."""
        table = self.distance_block(sources, dtype=dtype, threads=threads)
        return table.reshape(*np.shape(sources), self.vertex_count)

    def path(self, u: int, v: int) -> list[int]:
        """The vertices of a shortest path; empty if there is none."""
        return self._search().path(*self._sources([u, v]).tolist())

    def polyline(self, u: int, v: int) -> NDArray[np.float64]:
        """The corners of that path in space. On a mesh, the line between them lies in the faces."""
        return self._require_places().polyline(u, v, self.path(u, v))

    def snap(self, places: ArrayLike) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
        """For an (m, d) array: the nearest vertices, and how far each lies from its place."""
        return self._require_places().snap(places)

    def positions(self, ids: Iterable[Hashable]) -> NDArray[np.int32]:
        """The position of each name in `nodes`."""
        return find_positions(self._positions, ids)

    def _require_places(self) -> Places:
        if self._places is None:
            raise ValueError("this graph has no coordinates; as_graph() takes them as coordinates=")
        return self._places

    @cached
    def _positions(self) -> dict[Hashable, int]:
        names = range(self.vertex_count) if self.nodes is None else self.nodes
        return {name: position for position, name in enumerate(names)}

    def to_scipy(self) -> Any:
        """A symmetric `csr_matrix`. An edge of weight 0 is a stored zero, as csgraph expects."""
        from scipy.sparse import csr_matrix

        u, v = self.edges.T
        places = np.concatenate([u, v]), np.concatenate([v, u])
        return csr_matrix((np.tile(self.weights, 2), places), (self.vertex_count,) * 2)

    def to_networkx(self) -> Any:
        """A `networkx.Graph` on the input's own nodes, with the attribute `weight`."""
        import networkx

        names = range(self.vertex_count) if self.nodes is None else self.nodes
        graph = networkx.Graph()
        graph.add_nodes_from(names)
        weighted = zip(self.edges.tolist(), self.weights.tolist(), strict=True)
        graph.add_weighted_edges_from((names[u], names[v], weight) for (u, v), weight in weighted)
        return graph


@dataclass(frozen=True, eq=False, kw_only=True)
class Tree(Graph):
    """One tree of a cover."""

    least_weight: float = field(repr=False)

    @property
    def lightness(self) -> float:
        """The weight over that of the spanner's minimum spanning forest."""
        return float(self.weights.sum()) / self.least_weight if self.least_weight > 0 else 1.0


class Profile(NamedTuple):
    """What a spanner's construction asks of a GPU.

    It takes `launches` of kernels, and the host `waits` for the card so often. The rest are
    estimates in warp instructions: all the `work`, the `critical_path` through the busiest warp of
    each launch, and the `longest_task`.
    """

    launches: int = 0
    waits: int = 0
    work: int = 0
    critical_path: int = 0
    longest_task: int = 0


_NO_PROFILE = Profile()


@dataclass(frozen=True, eq=False, kw_only=True)
class Spanner(Graph):
    """A graph in which every pair has a path of at most `stretch` times its distance.

    `backend` says where it was built, "cpu" or "cuda". `profile` and `peak_device_bytes` say what
    that asked of a GPU.
    """

    stretch: float
    backend: str
    profile: Profile = field(default=_NO_PROFILE, repr=False)
    peak_device_bytes: int = field(default=0, repr=False)


def to_core(graph: Graph) -> _core.Graph:
    ends = np.ascontiguousarray(as_vertices(graph.edges, graph.vertex_count).reshape(-1, 2))
    return _core.Graph(graph.vertex_count, ends, np.ascontiguousarray(graph.weights, np.float64))


def from_core(graph: _core.Graph, nodes: Nodes | None, places: Places | None = None) -> Graph:
    return Graph(graph.vertex_count, graph.edges, graph.weights, nodes, _places=places)


def spanner_from_core(built: _core.Spanner, nodes: Nodes | None) -> Spanner:
    return Spanner(
        built.vertex_count,
        built.edges,
        built.weights,
        nodes,
        stretch=built.stretch,
        backend=built.backend,
        profile=Profile(*built.profile),
        peak_device_bytes=built.peak_device_bytes,
    )


def from_scipy(matrix: Any) -> Graph:
    """Each stored entry is an edge. Entries stored twice add up, as they do in SciPy."""
    entries = matrix.tocsr().tocoo()
    if matrix.format == "coo" and entries.nnz < matrix.nnz:
        message = f"{matrix.nnz - entries.nnz} entries are stored twice, and are summed as in SciPy"
        warnings.warn(f"{message}; for parallel edges, give a spancover.Graph", stacklevel=5)
    if entries.shape[0] != entries.shape[1] or entries.dtype.kind == "c":
        raise ValueError(
            f"a graph's matrix is square and real, not {entries.shape} {entries.dtype}"
        )
    return Graph(entries.shape[0], np.column_stack([entries.row, entries.col]), entries.data)


def _edge_weights(graph: Any, weight: str | None) -> list[float]:
    attributes = [data for _, _, data in graph.edges(data=True)]
    name = "weight" if weight is None else weight
    missing = sum(name not in data for data in attributes)
    if missing and weight is not None:
        raise ValueError(f"{missing} of {len(attributes)} edges have no attribute {name!r}")
    rivals = sorted(
        {
            str(key)
            for data in attributes
            for key in data
            if name not in data and _LENGTH.search(str(key))
        }
    )
    if rivals:
        message = f"edges without 'weight' count as 1, though they have {rivals[0]!r}; see weight="
        warnings.warn(message, stacklevel=5)
    elif 0 < missing < len(attributes):
        warnings.warn(f"{missing} edges have no 'weight', and count as 1", stacklevel=5)
    return [data.get(name, 1.0) for data in attributes]


def from_networkx(graph: Any, weight: str | None = None) -> Graph:
    """Whole-number nodes take positions by rank, and others in the graph's order."""
    if graph.is_directed():
        message = "the graph is directed; each edge is taken both ways, at its lesser weight"
        warnings.warn(message, stacklevel=4)
    nodes = list(graph)
    if all(isinstance(node, Integral) for node in nodes):
        nodes.sort()
    position = {node: i for i, node in enumerate(nodes)}
    ends = np.array([(position[u], position[v]) for u, v in graph.edges()], np.int32)
    return Graph(len(nodes), ends, np.array(_edge_weights(graph, weight), np.float64), nodes)
