"""Graphs as NumPy arrays, and the way to and from SciPy and NetworkX."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Nodes = Sequence[Hashable]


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
    """An undirected graph. Those that the library returns have u < v, sorted."""

    vertex_count: int
    edges: NDArray[np.int32] = field(repr=False)
    """Shape (m, 2), as positions."""
    weights: NDArray[np.float64] = field(repr=False)
    nodes: Nodes | None = field(default=None, repr=False)
    """The name of each position, if the input had names."""

    @property
    def max_degree(self) -> int:
        return int(np.bincount(self.edges.ravel()).max(initial=0))

    @property
    def lightness(self) -> float:
        """The weight over that of a minimum spanning forest."""
        return to_core(self).lightness()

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
class Spanner(Graph):
    """A graph in which every pair has a path of at most `stretch` times its distance."""

    stretch: float
    backend: str


def to_core(graph: Graph) -> _core.Graph:
    ends = np.ascontiguousarray(as_vertices(graph.edges, graph.vertex_count).reshape(-1, 2))
    return _core.Graph(graph.vertex_count, ends, np.ascontiguousarray(graph.weights, np.float64))


def from_core(graph: _core.Graph, nodes: Nodes | None) -> Graph:
    return Graph(graph.vertex_count, graph.edges, graph.weights, nodes)


def spanner_from_core(built: _core.Spanner, nodes: Nodes | None) -> Spanner:
    return Spanner(
        built.vertex_count,
        built.edges,
        built.weights,
        nodes,
        stretch=built.stretch,
        backend=built.backend,
    )


def from_scipy(matrix: Any) -> Graph:
    """Each stored entry is an edge. Entries stored twice add up, as they do in SciPy."""
    entries = matrix.tocsr().tocoo()
    if entries.shape[0] != entries.shape[1] or entries.dtype.kind == "c":
        raise ValueError(
            f"a graph's matrix is square and real, not {entries.shape} {entries.dtype}"
        )
    return Graph(entries.shape[0], np.column_stack([entries.row, entries.col]), entries.data)


def from_networkx(graph: Any) -> Graph:
    """Whole-number nodes take positions by rank, and others in the graph's order."""
    nodes = list(graph)
    if all(isinstance(node, Integral) for node in nodes):
        nodes.sort()
    position = {node: i for i, node in enumerate(nodes)}
    edges = list(graph.edges(data="weight", default=1.0))
    ends = np.array([(position[u], position[v]) for u, v, _ in edges], np.int32)
    return Graph(len(nodes), ends, np.array([weight for _, _, weight in edges], np.float64), nodes)
