"""The wheel, in a clean environment outside the checkout."""

import json
import subprocess
import sys
from pathlib import Path

import laspy
import numpy as np
import pye57
import pytest
import spancover

WHEELS = Path(__file__).resolve().parents[2] / "build/wheel"
POINTS = np.random.default_rng(0).random((200, 3)) * 100


def write_laz(path):
    cloud = laspy.create(point_format=3)
    cloud.x, cloud.y, cloud.z = POINTS.T
    cloud.write(path)
    return cloud.xyz


def write_e57(path):
    """Two scans, the second a quarter turn about z and far away."""
    fields = {f"cartesian{axis}": POINTS[:, i].copy() for i, axis in enumerate("XYZ")}
    turn = np.array([0.5**0.5, 0, 0, 0.5**0.5])
    with pye57.E57(str(path), mode="w") as file:
        file.write_scan_raw(fields)
        file.write_scan_raw(fields, rotation=turn, translation=np.array([1000.0, 0, 0]))
    return np.r_[POINTS, np.c_[1000 - POINTS[:, 1], POINTS[:, 0], POINTS[:, 2]]]


def run(*command, status=0):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=300)
    assert result.returncode == status, result.stderr
    return result


def test_one_line_installs_the_command_and_its_libraries(cli, tmp_path):
    (wheel,) = WHEELS.glob("*.whl")
    assert "cp310-abi3-manylinux" in wheel.name
    run(sys.executable, "-m", "venv", "clean")
    run("clean/bin/pip", "install", "--quiet", wheel)
    command = tmp_path / "clean/bin/spancover"
    np.save("p.npy", POINTS)
    run(command, "cover", "p.npy", "-o", "wheel.spc")
    cli.run("cover", "p.npy", "-o", "built.spc")
    assert Path("wheel.spc").read_bytes() == Path("built.spc").read_bytes()

    maps = run("clean/bin/python", "-c", "import spancover; print(open('/proc/self/maps').read())")
    ours = [line for line in maps.stdout.splitlines() if "libtbb" in line or "libfmt" in line]
    assert ours and all("spancover.libs" in line for line in ours)
    write_laz("a.laz")
    assert "spancover[laz]" in run(command, "info", "a.laz", status=2).stderr


@pytest.mark.parametrize(("name", "write"), [("a.laz", write_laz), ("a.e57", write_e57)])
def test_the_extras_read_laz_and_e57(cli, name, write):
    expected = write(Path(name))
    command = sys.executable, "-m", "spancover"
    info = json.loads(run(*command, "info", name, "--json").stdout)
    assert info["vertices"] == len(expected)
    assert info["bbox_max"] == pytest.approx(expected.max(axis=0))
    assert np.allclose(spancover.read_points(name), expected, atol=1e-4)

    Path(name).write_bytes(Path(name).read_bytes()[:-300])
    (line,) = run(*command, "info", name, status=2).stderr.splitlines()
    assert name in line and "cannot be read" in line
    assert "pip install" in cli.error("info", name)
