"""A tree cover, and the questions that it answers."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._cached import cached
from ._files import PathLike
from ._graph import Graph, Nodes, Profile, Spanner, Tree, as_vertices, from_core, spanner_from_core
from ._names import nodes_of, with_nodes
from ._places import Places, find_positions
from .routing import Route, Router

_BATCH = 1 << 19  # Ctrl-C is answered between batches.


class HostProfile(NamedTuple):
    """Seconds of `work` after the spanner, and the `critical_path` that no cores can shorten."""

    work: float
    critical_path: float


class TreeCover:
    """Trees such that every pair has a short path in one. Vertices are positions, from 0.

    Its length is the number of trees. `nodes` has the name of each position, if the input had
    names. `host_profile` is there if it was built with profile=True.
    """

    def __init__(self, core: _core.TreeCover, nodes: Nodes | None) -> None:
        self._core = core
        self._routers: dict[tuple[float, str], Router] = {}
        self.nodes = nodes
        self.host_profile: HostProfile | None = None

    def __len__(self) -> int:
        return len(self.parents)

    def __repr__(self) -> str:
        return (
            f"<TreeCover: {len(self)} trees, {self.vertex_count} vertices, stretch {self.stretch}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        return {"spc": self._core.to_bytes(), "nodes": self.nodes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        TreeCover.__init__(self, _core.TreeCover.from_bytes(state["spc"]), state["nodes"])

    @property
    def parents(self) -> NDArray[np.int32]:
        """Shape (trees, vertices), read-only; -1 for a root or an unused row."""
        return self._core.parents

    @property
    def vertex_count(self) -> int:
        """That of the input, with its unused rows."""
        return self._core.spanner.vertex_count

    @property
    def stretch(self) -> float:
        """The most that a pair's best path can be, over its distance."""
        return self._core.stretch

    @property
    def max_degree(self) -> int:
        """The most edges at one vertex of one tree."""
        return self._core.max_degree

    @property
    def lightness(self) -> float:
        """The heaviest tree's weight over that of the spanner's minimum spanning forest."""
        return self._core.lightness

    @property
    def spanner(self) -> Spanner:
        """The spanner that all the trees lie in."""
        return spanner_from_core(self._core.spanner, self.nodes)

    @property
    def graph(self) -> Graph | None:
        """The graph against which the stretch holds, for the cover of a graph or a surface."""
        graph = self._core.source.measured_graph
        return None if graph is None else from_core(graph, self.nodes, Places.of(self._core.source))

    def tree(self, index: int) -> Graph:
        """One of the trees, with the lengths of its edges."""
        tree = self._core.tree(range(len(self))[index])
        least = self._core.least_weight
        return Tree(tree.vertex_count, tree.edges, tree.weights, self.nodes, least_weight=least)

    def save(self, path: PathLike) -> None:
        """Writes a .spc file, whole or not at all. It keeps the `nodes`."""
        core = with_nodes(self._core, self.nodes)
        try:
            core.save(path)
        except (ValueError, RuntimeError) as error:
            raise OSError(str(error)) from None

    @overload
    def distance(self, us: int, vs: int, *, threads: int = 0) -> float: ...
    @overload
    def distance(self, us: ArrayLike, vs: ArrayLike, *, threads: int = 0) -> Any: ...
    def distance(self, us: ArrayLike, vs: ArrayLike, *, threads: int = 0) -> Any:
        """The least distance over the trees; inf if not connected. Arrays broadcast."""
        return self.query(us, vs, threads=threads)[0]

    def query(self, us: ArrayLike, vs: ArrayLike, *, threads: int = 0) -> tuple[Any, Any]:
        """The distances, and the trees that give them (-1 if not connected)."""
        ends = np.broadcast_arrays(*(as_vertices(end, self.vertex_count) for end in (us, vs)))
        sources, targets = (end.ravel() for end in ends)
        distances, trees = np.empty(ends[0].shape), np.empty(ends[0].shape, np.int32)
        for first in range(0, len(sources), _BATCH):
            part = slice(first, first + _BATCH)
            found = self._oracle.query(sources[part], targets[part], threads)
            distances.reshape(-1)[part], trees.reshape(-1)[part] = found
        return (distances, trees) if distances.ndim else (distances.item(), trees.item())

    def distance_block(
        self, sources: ArrayLike, targets: ArrayLike | None = None, *, threads: int = 0
    ) -> NDArray[np.float64]:
        """A row for each source and a column for each target; by default all vertices."""
        count = self.vertex_count
        rows = as_vertices(sources, count).ravel()
        columns = as_vertices(np.arange(count) if targets is None else targets, count).ravel()
        block = np.empty((len(rows), len(columns)))
        step = _BATCH // max(len(columns), 1) + 1
        for first in range(0, len(rows), step):
            part = slice(first, first + step)
            block[part].reshape(-1)[:] = self._oracle.block(rows[part], columns, threads)
        return block

    def distances_from(self, source: ArrayLike, *, threads: int = 0) -> NDArray[np.float64]:
        """The distance to every vertex; for a list of sources, a row for each."""
        block = self.distance_block(source, threads=threads)
        return block.reshape(*np.shape(source), self.vertex_count)

    def polyline(self, u: int, v: int) -> NDArray[np.float64]:
        """The corners of the path in space. On a mesh, the line between them lies in the faces."""
        return self._places.polyline(u, v, self.path(u, v))

    def path(self, u: int, v: int) -> list[int]:
        """The vertices from u to v in the best tree; empty if they are not connected."""
        path: list[int] = self._oracle.path(
            *as_vertices([u, v], self.vertex_count).tolist()
        ).tolist()
        return path

    def snap(self, places: ArrayLike) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
        """For an (m, d) array: the nearest vertices, and how far each lies from its place."""
        return self._places.snap(places)

    def nearest(self, place: ArrayLike) -> Any:
        """The vertex nearest to some coordinates; for rows of them, an array of vertices."""
        if np.ndim(place) > 1:
            return self.snap(place)[0]
        return int(self.snap(np.reshape(place, (1, -1)))[0][0])

    def positions(self, ids: Iterable[Hashable]) -> NDArray[np.int32]:
        """The position of each name in `nodes`."""
        return find_positions(self._positions, ids)

    def router(
        self,
        slack: float = 0,
        port_of: Callable[[int, int], int] | None = None,
        *,
        scheme: str = "long",
    ) -> Router:
        """Labels and tables. `port_of(u, v)` gives u's port for its spanner edge to v."""
        if scheme not in ("long", "short"):
            raise ValueError(f"the scheme is 'long' or 'short', not {scheme!r}")
        kind = _core.ShortScheme if scheme == "short" else _core.Scheme
        return Router(kind(self._core, slack, port_of), self.vertex_count)

    def route(self, u: int, v: int, slack: float = 0, *, scheme: str = "long") -> Route:
        """Forwards a packet hop by hop, within (1 + slack) times the stretch."""
        if (slack, scheme) not in self._routers:
            self._routers = {(slack, scheme): self.router(slack, scheme=scheme)}
        return self._routers[slack, scheme].route(u, v)

    def verify(self, *, every_pair: bool = False) -> _core.Verdict:
        """Measures the stretch anew. Beyond 6,000 vertices it samples, unless `every_pair`."""
        return self._core.verify(every_pair)

    def to_svg(self, *, tree: int | None = None, title: str = "") -> str:
        """A picture of the spanner and one tree."""
        return self._core.draw(False, title, tree)

    def to_html(self, *, tree: int | None = None, title: str = "") -> str:
        """A page that steps through the trees, and shows the path between two points."""
        return self._core.draw(True, title, tree)

    @cached
    def _positions(self) -> dict[Hashable, int]:
        names = range(self.vertex_count) if self.nodes is None else self.nodes
        return {name: position for position, name in enumerate(names)}

    @cached
    def _oracle(self) -> _core.Oracle:
        return _core.Oracle(self._core)

    @cached
    def _places(self) -> Places:
        return Places(self._core.source)


def load(path: PathLike) -> TreeCover:
    """Reads a .spc file."""
    if not os.path.exists(path):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
    core = _core.TreeCover.load(path)
    return TreeCover(core, nodes_of(core.source))


# Pickles name the public place, which stays the same from release to release.
TreeCover.__module__ = Graph.__module__ = Profile.__module__ = Spanner.__module__ = "spancover"
