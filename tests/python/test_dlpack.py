import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import spancover


@pytest.fixture
def on_card(root, tmp_path):
    """Runs a case of on_simulated_gpu.py, and returns the simulator's report."""
    if not (root / "build/bin/spancover-simulated").exists():
        pytest.skip("no nvcc")
    package = shutil.copytree(root / "python/spancover", tmp_path / "spancover")
    (module,) = (root / "build/python").glob("_core*.so")
    shutil.copy(module, package)
    report = tmp_path / "report.json"
    settings = {"SPANCOVER_SIMULATED_REPORT": str(report), "SPANCOVER_GPU_FROM": "0"}

    def run(case):
        result = subprocess.run(
            [sys.executable, Path(__file__).with_name("on_simulated_gpu.py"), case],
            env=os.environ | settings | {"PYTHONPATH": str(tmp_path)},
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert result.returncode == 0, result.stderr
        return json.loads(report.read_text())

    return run


@pytest.mark.parametrize("case", ["points_in", "batches", "edges_out", "refusals", "forks"])
def test_on_the_simulated_card(on_card, case):
    assert on_card(case)["leaked_bytes"] == 0


def test_neither_points_nor_edges_cross_to_the_host(on_card):
    report = on_card("wide_points")
    # The test itself sends the points. What comes back is each round's plan, and the profile.
    points = 200 * 256 * 4
    assert points <= report["bytes_to_device"] < points + 100
    assert report["bytes_to_host"] < 320 * report["waits"] + 24 * report["launches"] < points / 4


def test_edges_cannot_stay_on_a_card_that_is_not_there():
    if spancover.cuda_is_usable():
        pytest.skip("there is a GPU")
    for data in POINTS, Tensor((2, 0), "float32"):
        with pytest.raises(RuntimeError, match="no usable CUDA device, which on_device= needs"):
            spancover.spanner(data, on_device=True)


POINTS = spancover.generate("uniform", 60).astype(np.float32)


class Tensor:
    """What PyTorch before 2.9 offers: no DLPack for a pinned tensor or across devices, and no
    NumPy form of bfloat16."""

    def __init__(self, device, dtype):
        self.device, self.dtype, self.shape = device, dtype, POINTS.shape

    def __dlpack_device__(self):
        return self.device

    def __dlpack__(self, stream=None):
        raise BufferError("not this way")

    def detach(self):
        return self

    def is_floating_point(self):
        return True

    def cpu(self):
        return Tensor((1, 0), self.dtype)

    def double(self):
        return Tensor(self.device, "float64")

    def numpy(self):
        assert self.device == (1, 0) and self.dtype != "bfloat16"
        return POINTS


@pytest.mark.parametrize(
    ("device", "dtype"),
    [((3, 0), "float32"), ((2, 1), "float32"), ((1, 0), "bfloat16")],
    ids=["pinned", "second GPU", "bfloat16"],
)
def test_tensors_that_dlpack_refuses_are_copied(device, dtype):
    built = spancover.spanner(Tensor(device, dtype))
    assert np.array_equal(built.edges, spancover.spanner(POINTS).edges)


def test_an_array_that_cannot_leave_its_device_says_what_to_do():
    class Stuck:
        __dlpack__ = Tensor.__dlpack__

        def __dlpack_device__(self):
            return 2, 1

    with pytest.raises(TypeError, match="copy it to the host first, or use NumPy 2"):
        spancover.tree_cover(Stuck())
