"""multiprocessing and PyTorch's data loaders fork, often straight after a build."""

import subprocess
import sys

import pytest

PROGRAM = """
import os, signal, sys, threading
import numpy as np
import spancover

points = spancover.generate("sphere", 600)

def work():
    cover = spancover.tree_cover(points[:60], metric="geodesic", effort="low")
    assert cover.verify().holds and cover.distance(np.arange(600) % 60, 0).any()
    return spancover.spanner(points, 2, effort="low").edges

def keep_busy():
    while True:
        work()

expected = work()
if sys.argv[1] == "during":
    threading.Thread(target=keep_busy, daemon=True).start()
for _ in range(25):
    work()
    if (child := os.fork()) == 0:
        signal.alarm(60)
        is_right = np.array_equal(work(), expected)
        # It is the inherited scheduler that would start more, and that can hang.
        os._exit(0 if is_right and len(os.listdir("/proc/self/task")) == 1 else 1)
    assert os.waitpid(child, 0)[1] == 0
"""


@pytest.mark.parametrize("moment", ["after", "during"])
def test_a_child_that_is_forked_around_a_build_gives_the_same_edges(moment):
    subprocess.run([sys.executable, "-c", PROGRAM, moment], check=True, timeout=300)
