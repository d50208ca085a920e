"""The paper's own family of trees, and its choice of a tree from two labels."""

from __future__ import annotations

from typing import Any, NamedTuple

from . import _core
from ._graph import Graph, as_vertices, from_core
from ._inputs import Metric, as_options, as_source

__all__ = ["Path", "TreeFamily", "TreeIndex", "choose_tree"]


class TreeIndex(NamedTuple):
    """Names a tree: its `hierarchy`, the `residue` of its levels, and the `pair` of subclusters."""

    hierarchy: int
    residue: int
    pair: int


class Path(NamedTuple):
    """The `tree` that was chosen, the `vertices` of the path in it, its `length` and `stretch`."""

    tree: TreeIndex
    vertices: list[int]
    length: float
    stretch: float


class TreeFamily:
    """Has the proof's parameters, and stores no tree. For up to a few thousand vertices."""

    def __init__(
        self, data: Any, stretch: float = 1.25, *, metric: Metric = None, weight: str | None = None
    ) -> None:
        source, self.nodes = as_source(data, metric, weight)
        self._core = _core.Family(source, as_options(stretch, threads=int(callable(metric))))

    @property
    def size(self) -> int:
        """The number of trees."""
        return self._core.size

    def label(self, vertex: int) -> bytes:
        """What `choose_tree` needs to know of a vertex."""
        return self._core.label(int(as_vertices(vertex, self._core.vertex_count)))

    def tree(self, index: TreeIndex) -> Graph:
        """Builds one tree."""
        return from_core(self._core.tree(*index), self.nodes)

    def path(self, u: int, v: int) -> Path | None:
        """Chooses a tree from the labels, builds it, and follows it; None if not connected."""
        found = self._core.path(*as_vertices([u, v], self._core.vertex_count).tolist())
        return None if found is None else Path(TreeIndex(*found[0]), *found[1:])


def choose_tree(source_label: bytes, target_label: bytes) -> TreeIndex | None:
    """A tree that keeps the stretch for the pair; None if they are not connected."""
    index = _core.choose_tree(source_label, target_label)
    return None if index is None else TreeIndex(*index)
