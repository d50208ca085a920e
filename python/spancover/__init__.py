"""Light spanners and tree covers of point sets and graphs."""

from . import _core, routing
from ._build import spanner, tree_cover
from ._core import Verdict, cuda_is_usable
from ._cover import TreeCover, load
from ._files import generate, read_graph, read_points
from ._graph import Graph, Spanner

__version__ = _core.version

__all__ = [
    "Graph",
    "Spanner",
    "TreeCover",
    "Verdict",
    "cuda_is_usable",
    "generate",
    "load",
    "read_graph",
    "read_points",
    "routing",
    "spanner",
    "tree_cover",
]
