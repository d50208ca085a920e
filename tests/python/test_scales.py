"""The promise at the ends of floating point, against distances in higher precision."""

from itertools import pairwise

import mpmath
import numpy as np
import pytest
import spancover

mpmath.mp.dps = 700


def arc(p, q):
    with mpmath.workdps(60):
        a, b, across = (mpmath.radians(x) for x in (p[0], q[0], p[1] - q[1]))
        h = (
            mpmath.sin((a - b) / 2) ** 2
            + mpmath.cos(a) * mpmath.cos(b) * mpmath.sin(across / 2) ** 2
        )
        return 2 * 6371008.8 * mpmath.asin(mpmath.sqrt(h))


DISTANCES = {
    "euclidean": lambda p, q: mpmath.sqrt(sum((x - y) ** 2 for x, y in zip(p, q, strict=True))),
    "manhattan": lambda p, q: sum(abs(x - y) for x, y in zip(p, q, strict=True)),
    "chebyshev": lambda p, q: max(abs(x - y) for x, y in zip(p, q, strict=True)),
    "great-circle": arc,
}


def nested(random, metric):
    """Specks of very different sizes, and copies of places that are a few ulps off."""
    if metric == "great-circle":
        centres = random.uniform([-80, -170], [80, 170], (3, 2)) * [[1], [0.01], [1]]
        specks = [
            centre + random.normal(size=(6, 2)) * 10 ** random.uniform(-13, -2)
            for centre in centres
        ]
    else:
        lowest = -140 if metric == "euclidean" else -322
        specks = [random.normal(size=(5, 2)) * 10 ** random.uniform(lowest, 100) for _ in range(4)]
    rows = np.vstack(specks)
    near = np.repeat(rows[np.argsort(-abs(rows).sum(axis=1))[:2]], 4, axis=0)
    return np.vstack([rows, near + np.spacing(near) * random.integers(-4, 5, near.shape)])


def shortest(count, edges, length):
    table = np.full((count, count), mpmath.inf)
    np.fill_diagonal(table, 0)
    for u, v in edges:
        table[u, v] = table[v, u] = length[u][v]
    for k in range(count):
        table = np.minimum(table, table[:, k, None] + table[k])
    return table


def check_cover(cover, truth, length, stretch):
    for u, v in zip(*np.triu_indices(len(truth), 1), strict=True):
        path = cover.path(u, v)
        found = sum(length[a][b] for a, b in pairwise(path))
        assert path and found <= truth[u][v] * stretch * (1 + 1e-9), (u, v)


@pytest.mark.parametrize("metric", DISTANCES)
@pytest.mark.parametrize("seed", range(4))
def test_points_of_mixed_scales(metric, seed):
    rows = nested(np.random.default_rng(seed), metric)
    precise = [[mpmath.mpf(float(x)) for x in row] for row in rows]
    truth = np.array([[DISTANCES[metric](p, q) for q in precise] for p in precise])
    edges = spancover.spanner(rows, metric=metric).edges
    assert (shortest(len(rows), edges, truth) <= truth * 1.25 * (1 + 1e-9)).all()
    check_cover(spancover.tree_cover(rows, metric=metric), truth, truth, 1.25)


@pytest.mark.parametrize("method", ["auto", "hierarchy"])
@pytest.mark.parametrize("seed", range(4))
def test_graphs_of_mixed_scales(method, seed):
    random = np.random.default_rng(seed)
    edges = np.array(
        [(u, v) for v in range(16) for u in range(v) if u == v - 1 or random.random() < 0.2]
    )
    weights = random.uniform(1, 2, len(edges)) * 10 ** random.choice(
        random.uniform(-318, 200, 3), len(edges)
    )
    length = np.zeros((16, 16), object)
    length[tuple(edges.T)] = length[tuple(edges.T[::-1])] = [
        mpmath.mpf(float(weight)) for weight in weights
    ]
    cover = spancover.tree_cover(spancover.Graph(16, edges, weights), 1.05, method=method)
    check_cover(cover, shortest(16, edges, length), length, 1.05)
    assert len(np.unique(cover.parents, axis=0)) == len(cover)


@pytest.mark.parametrize("direction", [[1.0], [1, 2], [3, -1, 2]])
def test_points_on_a_line_get_a_path_and_one_tree(direction):
    rows = np.random.default_rng(1).permutation(300)[:, None] ** 2 * np.array(direction)
    assert spancover.spanner(rows).max_degree == 2 and len(spancover.tree_cover(rows)) == 1
