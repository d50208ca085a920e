import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def test_points_on_the_gpu_are_used_there(root, tmp_path):
    if not (root / "build/bin/spancover-simulated").exists():
        pytest.skip("no nvcc")
    package = shutil.copytree(root / "python/spancover", tmp_path / "spancover")
    (module,) = (root / "build/python").glob("_core*.so")
    shutil.copy(module, package)
    result = subprocess.run(
        [sys.executable, Path(__file__).with_name("on_simulated_gpu.py")],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert result.returncode == 0, result.stderr
