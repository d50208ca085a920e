import numpy as np
import pytest
import spancover
from scipy.sparse.csgraph import shortest_path

POINTS = np.random.default_rng(1).random((120, 2))


def test_two_labels_choose_a_tree_that_keeps_the_stretch():
    family = spancover.family.TreeFamily(POINTS, 1.2)
    assert family.size > len(POINTS)
    for v in range(0, 120, 7):
        index = spancover.family.choose_tree(family.label(3), family.label(v))
        tree, path = family.tree(index), family.path(3, v)
        length = shortest_path(tree.to_scipy(), indices=3)[v]
        assert len(tree.edges) == 119 and length <= 1.2 * np.linalg.norm(POINTS[3] - POINTS[v])
        assert (path.tree, path.vertices[0], path.vertices[-1]) == (index, 3, v)
        assert path.length == pytest.approx(length)


def test_the_command(cli):
    np.save("p.npy", POINTS)
    summary = cli.json("family", "p.npy", 3, 9, "-o", "tree.npy")
    assert summary["distance"] == pytest.approx(np.linalg.norm(POINTS[3] - POINTS[9]))
    assert 1 <= summary["stretch"] <= 1.25 and len(np.load("tree.npy")) == 119
    assert "120" in cli.error("family", "p.npy", 3, 120)
