"""Surface graphs of points without faces."""

import numpy as np
import pytest
import spancover
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation


def scan_lines(gap, lines=7):
    ground = np.mgrid[:lines, :120, :1].reshape(3, -1).T * [gap, 0.02, 0]
    return ground + np.random.default_rng(0).normal(0, 0.001, ground.shape)


@pytest.mark.parametrize("gap", [0.1, 0.25, 0.8])
def test_distances_across_scan_lines(gap):
    points = Rotation.from_rotvec([1, 2, 3]).apply(scan_lines(gap))
    found = spancover.surface_graph(points).distances_from(np.arange(len(points)))
    truth = cdist(points, points)
    far = truth > 4 * gap
    assert (found[far] <= 1.05 * truth[far]).all()


def test_two_scanned_layers_stay_apart():
    points = np.r_[scan_lines(0.25), scan_lines(0.25) + np.array([0, 0, 0.4])]
    with pytest.warns(UserWarning, match="2 parts"):
        graph = spancover.surface_graph(points)
    assert np.abs(np.diff(points[graph.edges, 2])).max() < 0.1


@pytest.mark.parametrize("count", [1000, 20_000])
def test_a_rolled_sheet_gets_no_jump_between_its_layers(count):
    turn, height = np.random.default_rng(0).uniform([22, 0], [200, 21], (count, 2)).T
    turn = np.sqrt(turn)
    points = np.c_[turn * np.cos(turn), turn * np.sin(turn), height]
    assert np.abs(np.diff(turn[spancover.surface_graph(points).edges])).max() < 2


def test_parts_are_joined_by_the_shortest_links():
    random = np.random.default_rng(1)
    points = (random.random((23, 1, 3)) * 100 + random.random((23, 20, 3))).reshape(-1, 3)
    points = np.r_[points, points[:5]]
    with pytest.warns(UserWarning, match="23 parts.*join_parts"):
        apart = spancover.surface_graph(points)
    parts = connected_components(apart.to_scipy())[1]
    gaps = [
        [cdist(points[parts == a], points[parts == b]).min() for a in range(23)] for b in range(23)
    ]
    links = np.sort(minimum_spanning_tree(gaps).data)
    with pytest.warns(UserWarning, match=f"longest link is {links[-1]:.6g}"):
        joined = spancover.surface_graph(points, join_parts=True)
    is_link = parts[joined.edges[:, 0]] != parts[joined.edges[:, 1]]
    assert (joined.edges[~is_link] == apart.edges).all()
    assert np.sort(joined.weights[is_link]) == pytest.approx(links)
    with pytest.warns(UserWarning, match="longest link"):
        cover = spancover.tree_cover(points, metric="geodesic", join_parts=True)
    assert np.isfinite(cover.distances_from(0)).all() and cover.verify().holds
    with pytest.raises(ValueError, match="join_parts"):
        spancover.spanner(points, join_parts=True)
