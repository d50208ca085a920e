"""Exact answers from a Graph, against SciPy."""

import pickle
from itertools import pairwise

import networkx
import numpy as np
import pytest
import spancover
from scipy.sparse.csgraph import dijkstra


@pytest.fixture(params=["sparse", "surface", "scales"])
def graph(request):
    random = np.random.default_rng(3)
    if request.param == "surface":
        return spancover.surface_graph(spancover.generate("sphere", 700))
    edges = np.unique(np.sort(random.integers(700, size=(900, 2))), axis=0)
    edges = edges[edges[:, 0] < edges[:, 1]]
    draws = random.integers(6, size=len(edges)).astype(float)
    return spancover.Graph(700, edges, draws if request.param == "sparse" else 1e3**draws)


@pytest.mark.parametrize("count", [0, 1, 24, 25, 333, 1500])
def test_tables(graph, count):
    truth, random = dijkstra(graph.to_scipy()), np.random.default_rng(count)
    sources, targets = random.integers(700, size=count), random.integers(700, size=50)
    table = graph.distances_from(sources)
    np.testing.assert_allclose(table, truth[sources], rtol=1e-13)
    assert (graph.distances_from(sources, threads=1) == table).all()
    assert (graph.distances_from(sources, dtype="float32") == table.astype("float32")).all()
    block = graph.distance_block(sources, targets)
    np.testing.assert_allclose(block, truth[sources][:, targets], rtol=1e-13)
    assert graph.distance_block(sources, []).shape == (count, 0)


def test_paths(graph):
    matrix = graph.to_scipy()
    truth = dijkstra(matrix, indices=5)
    assert graph.distances_from(5).shape == truth.shape
    for target in range(0, 700, 5):
        path = graph.path(5, target)
        assert bool(path) == np.isfinite(truth[target])
        if path:
            assert (path[0], path[-1]) == (5, target)
            assert sum(matrix[u, v] for u, v in pairwise(path)) == pytest.approx(truth[target])


def test_refusals():
    lonely = spancover.Graph(3_000_000, np.empty((0, 2), int), np.empty(0))
    with pytest.raises(RuntimeError, match="spancover distances"):
        lonely.distances_from(np.arange(3_000_000))
    with pytest.raises(IndexError):
        lonely.distance_block([0], [-1])
    with pytest.raises(TypeError, match="float32"):
        lonely.distances_from(0, dtype=int)
    with pytest.raises(ValueError, match="coordinates="):
        lonely.snap([[0, 0]])
    with pytest.raises(ValueError, match="surface_graph"):
        spancover.as_graph(np.eye(5))


def test_names_and_places_survive_a_pickle():
    streets = networkx.Graph([("a", "b", {"km": 2}), ("b", "c", {"km": 3}), ("a", "c", {"km": 9})])
    places = {"a": (0, 0), "b": (1, 0), "c": (1, 1)}
    made = spancover.as_graph(streets, weight="km", coordinates=places)
    for graph in made, pickle.loads(pickle.dumps(made)):
        a, c = graph.positions("ac")
        assert graph.distance_block([a], [c]).tolist() == [[5]]
        assert graph.polyline(a, c).tolist() == [[0, 0], [1, 0], [1, 1]]
        assert graph.snap([[1, 0.75]])[0].tolist() == [c]
        assert spancover.tree_cover(graph).nearest([1, 0.75]) == c


def test_a_line_on_a_mesh_crosses_its_faces():
    points = np.array([[0, 0, 0], [1, -1, 1], [1, 1, 1], [2, 0, 0]])
    graph = spancover.surface_graph(points, [[0, 1, 2], [1, 3, 2]])
    np.testing.assert_allclose(graph.polyline(0, 3), [[0, 0, 0], [1, 0, 1], [2, 0, 0]], atol=1e-9)


def test_a_stored_graph_with_places_opens(root):
    graph = pickle.loads((root / "tests/data/surface-graph-v2.pickle").read_bytes())
    np.testing.assert_allclose(graph.polyline(0, 3), [[0, 0, 0], [1, 0, 1], [2, 0, 0]], atol=1e-9)


def test_a_graph_keeps_its_own_places():
    points = spancover.generate("sphere", 100)
    graph, place = spancover.surface_graph(points), points[[7]]
    points[:] = points[::-1]
    assert graph.snap(place)[0].tolist() == [7]
