"""Batches of frames, and the shapes that other libraries expect."""

import numpy as np
import pytest
import spancover
from scipy.sparse.csgraph import connected_components, dijkstra, minimum_spanning_tree
from scipy.spatial.distance import cdist

random = np.random.default_rng(0)


def test_each_cloud_of_a_batch_gets_a_spanner():
    batch = np.repeat([0, 1, 4, 5], [300, 1, 200, 300])
    points = random.random((len(batch), 3), np.float32)
    points[-300:] = points[:300]
    graph = spancover.spanner(points, 1.2, batch=batch)
    paths = dijkstra(graph.to_scipy())
    together = batch[:, None] == batch
    assert np.isinf(paths[~together]).all()
    assert (paths <= 1.2 * (1 + 1e-12) * cdist(points, points))[together].all()


def test_a_batch_shares_its_launches():
    points = random.random((64 * 2000, 2))
    one = spancover.spanner(points[:2000], effort="low").profile
    many = spancover.spanner(points, batch=np.arange(len(points)) // 2000, effort="low").profile
    assert many.work / many.critical_path >= 20 * one.work / one.critical_path
    assert many.launches < 3 * one.launches


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"batch": [0, 1, 0, 1]}, ValueError, "batch= must be in rising order, but row 2"),
        ({"batch": [0, 0, 1]}, ValueError, "batch= has length 3, but there are 4 points"),
        ({"batch": []}, ValueError, "length 0"),
        ({"batch": [-1, 0, 0, 0]}, ValueError, "starts with -1"),
        ({"batch": [0, 0, 0.5, 1]}, TypeError, "not float64"),
        ({"batch": [[0, 0], [1, 1]]}, ValueError, r"not \(2, 2\)"),
        ({"batch": [0] * 4, "metric": "geodesic"}, ValueError, "each cloud by itself"),
        ({"batch": [0] * 4, "exact": True}, ValueError, "exact="),
    ],
)
def test_a_bad_batch_is_refused(options, error, cause):
    with pytest.raises(error, match=cause):
        spancover.spanner(random.random((4, 3)), **options)


def test_a_graph_takes_no_batch():
    with pytest.raises(ValueError, match="batch= is for points"):
        spancover.spanner(spancover.spanner(random.random((4, 3))), batch=[0] * 4)


@pytest.mark.parametrize(
    "clouds",
    [np.zeros((2, 5, 3)), [np.zeros((5, 3)), np.zeros((4, 3))], np.zeros((2, 5, 3)).tolist()],
)
def test_several_clouds_are_told_of_batches(clouds):
    with pytest.raises(ValueError, match="batch="):
        spancover.spanner(clouds)


def test_a_low_effort_shortens_the_critical_path_and_keeps_the_stretch():
    points = spancover.generate("sphere", 3000)
    low, normal = (spancover.spanner(points, effort=effort) for effort in ("low", "normal"))
    assert 3 * low.profile.critical_path < normal.profile.critical_path
    assert spancover.verify(points, low, 1.25, every_pair=True).holds
    low, normal = (spancover.tree_cover(points[:400], effort=each) for each in ("low", "normal"))
    assert low.verify().holds and len(normal) < len(low)


def test_each_column_has_its_weight():
    points = random.random((50, 2))
    graph = spancover.spanner(points)
    index, weights = graph.edge_index, graph.edge_weight
    assert index.flags.c_contiguous and weights.flags.c_contiguous and index.dtype == np.int64
    assert np.array_equal(index.T, np.vstack([graph.edges, graph.edges[:, ::-1]]))
    assert np.allclose(weights, np.linalg.norm(points[index[0]] - points[index[1]], axis=1))
    assert spancover.spanner(points[:1]).edge_index.shape == (2, 0)


def test_the_minimum_spanning_forest_keeps_edges_of_weight_zero():
    points = np.tile(random.random((60, 2)), (4, 1))
    graph = spancover.spanner(points, batch=np.arange(240) // 120)
    forest = graph.minimum_spanning_forest()
    assert len(forest.edges) == 238 and connected_components(forest.to_scipy())[0] == 2
    assert np.isclose(forest.weights.sum(), minimum_spanning_tree(graph.to_scipy()).sum())
    assert forest.edges.tolist() == sorted(forest.edges.tolist())
