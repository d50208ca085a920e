"""`verify` on the graphs that other libraries make."""

import networkx
import numpy as np
import pytest
import spancover
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist, squareform

POINTS = spancover.generate("uniform", 200)
# With loops, and most edges in both directions.
EDGES = np.c_[np.repeat(np.arange(200), 9), KDTree(POINTS).query(POINTS, 9)[1].ravel()]


@pytest.mark.parametrize(
    "graph",
    [
        EDGES,
        EDGES.T,
        EDGES.tolist(),
        coo_matrix((np.zeros(len(EDGES)), EDGES.T)).tocsr(),
        networkx.DiGraph(EDGES[::-1].tolist()),
    ],
    ids=["edges", "edge_index", "list", "scipy", "networkx"],
)
def test_every_kind_of_graph(graph):
    truth = pdist(POINTS)
    matrix = coo_matrix((squareform(truth)[tuple(EDGES.T)], EDGES.T))
    ratios = squareform(dijkstra(matrix, directed=False), checks=False) / truth
    verdict = spancover.verify(POINTS, graph, 1.25)
    assert not verdict.holds
    assert verdict.worst_stretch == pytest.approx(ratios.max())
    assert verdict.mean_stretch == pytest.approx(ratios.mean())


def test_nodes_go_by_name():
    ring = networkx.cycle_graph("abcd")
    verdict = spancover.verify(ring, networkx.path_graph("cdab"), 3)
    assert (verdict.worst_stretch, verdict.worst_pair) == (3, (1, 2))
    assert verdict.mean_stretch == pytest.approx(8 / 6)
    with pytest.raises(KeyError, match="z"):
        spancover.verify(ring, networkx.path_graph("az"), 3)


def test_graphs_that_do_not_fit():
    assert spancover.verify(POINTS, [], 2).mean_stretch == np.inf
    with pytest.raises(ValueError, match=r"\(m, 2\)"):
        spancover.verify(POINTS, np.ones((5, 3), int), 2)
    with pytest.raises(ValueError, match="200 vertices"):
        spancover.verify(POINTS, coo_matrix((5, 5)), 2)
    with pytest.raises(TypeError, match="whole"):
        spancover.verify(POINTS, POINTS, 2)
