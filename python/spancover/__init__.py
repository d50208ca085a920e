"""Light spanners and tree covers of point sets and graphs."""

from . import _core, family, routing
from ._build import as_graph, draw_cells, sample, spanner, surface_graph, tree_cover, verify
from ._core import Verdict, cuda_is_usable
from ._cover import HostProfile, TreeCover, load
from ._device import DeviceArray, DeviceSpanner
from ._files import generate, read_graph, read_mesh, read_points
from ._graph import Graph, Profile, Spanner
from ._selftest import self_test
from ._transport import Transport, transport

__version__ = _core.version

__all__ = [
    "DeviceArray",
    "DeviceSpanner",
    "Graph",
    "HostProfile",
    "Profile",
    "Spanner",
    "Transport",
    "TreeCover",
    "Verdict",
    "as_graph",
    "cuda_is_usable",
    "draw_cells",
    "family",
    "generate",
    "load",
    "read_graph",
    "read_mesh",
    "read_points",
    "routing",
    "sample",
    "self_test",
    "spanner",
    "surface_graph",
    "transport",
    "tree_cover",
    "verify",
]
