"""Woodland as a scanner sees it: rough ground, thin trunks, and crowns full of leaves."""

import numpy as np
from numpy.typing import NDArray

TREES = 12
WIDTH = 30


def foliage(count: int) -> NDArray[np.float64]:
    """In metres. Most points fill a volume, in clumps around the twigs."""
    random = np.random.default_rng(0)
    feet = np.column_stack([random.uniform(0, WIDTH, (TREES, 2)), np.zeros(TREES)])
    tops = feet + np.outer(random.uniform(8, 16, TREES), [0, 0, 1])
    twigs = np.repeat(tops, 40, axis=0) + random.normal(0, 1.8, (40 * TREES, 3))

    on_ground, on_trunks = count // 8, count // 20
    on_leaves = count - on_ground - on_trunks
    ground = random.uniform(0, 1, (on_ground, 3)) * [WIDTH, WIDTH, 0.2]
    tree = random.integers(TREES, size=on_trunks)
    trunks = feet[tree] + (tops - feet)[tree] * random.uniform(0, 1, (on_trunks, 1))
    trunks += random.normal(0, 0.1, trunks.shape)
    leaves = twigs[random.integers(len(twigs), size=on_leaves)]
    leaves += random.normal(0, 0.4, leaves.shape)
    return np.vstack([ground, trunks, leaves])
