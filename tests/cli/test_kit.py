"""The kit for a first run on a card, in another folder than it was packed in."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

BUILD = Path(__file__).resolve().parents[2] / "build"
PATCHELF = Path(sys.executable).parent / "patchelf"

pytestmark = pytest.mark.skipif(not (BUILD / "kit").exists(), reason="no nvcc")


@pytest.fixture
def kit(cli, tmp_path):
    return Path(shutil.copytree(BUILD / "kit", tmp_path / "a kit"))


@pytest.fixture
def simulated(kit):
    program = kit / "bin/spancover"
    path = subprocess.check_output([PATCHELF, "--print-rpath", program], text=True).strip()
    shutil.copy(BUILD / "bin/spancover-simulated", program)
    subprocess.run([PATCHELF, "--force-rpath", "--set-rpath", path, program], check=True)
    return kit


def run(kit, *options, status, **environment):
    """With the tests' own Python, and none of the tools of a card that the machine may have."""
    tools = Path("tools").resolve()
    tools.mkdir(exist_ok=True)
    for name in "compute-sanitizer", "ncu":
        script(tools / name, f'echo "$@" >> {tools}/{name}.calls')
    path = f"{tools}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    command = [kit / "run", "out", "--largest", "70", *options]
    environment = os.environ | {"PATH": path} | environment
    result = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=900)
    assert result.returncode == status, result.stdout + result.stderr
    steps = json.loads(Path("out/results.json").read_text())
    return {step["title"]: step for step in steps}, result


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


def loaded(command):
    environment = os.environ | {"LD_DEBUG": "libs"}
    result = subprocess.run(command, capture_output=True, text=True, env=environment, check=True)
    return [Path(path).resolve() for path in re.findall("calling init: (.*)", result.stderr)]


def test_only_the_c_library_comes_from_the_system(kit):
    job = kit / "bin/spancover", "generate", "uniform", "9", "-o", "p.npy"
    libraries = loaded(job)
    assert {"libtbb", "libfmt", "liblzf"} <= {path.name.split(".")[0] for path in libraries}
    outside = [path.name for path in libraries if kit not in path.parents]
    assert all(re.match(r"ld-linux|libc\.|libm\.", name) for name in outside), outside
    assert sum(path.stat().st_size for path in kit.rglob("*")) <= 50 << 20


def test_every_step_runs_and_agrees(simulated):
    np.save(simulated / "clouds/a|<b>.npy", np.random.default_rng(0).random((70, 3)))
    # A lidar sweep of fewer beams has two bearings, and so is a line, which needs no kernel.
    steps, _ = run(simulated, "--largest", "192", "--patience", "5", status=0)
    rows = [row for step in steps.values() for row in step["rows"] if "input" in row]
    assert len(rows) == 12 and all(row["same bytes"] and row["CPU, s"] > 0 for row in rows)
    assert rows[0]["device MiB"] > 0
    report = Path("out/report.md").read_text()
    assert "Simulated card" in report and "| a\\|\\<b\\>.npy | 70 |" in report
    assert "memcheck" in Path("tools/compute-sanitizer.calls").read_text()
    assert "--clock-control none" in Path("tools/ncu.calls").read_text()
    assert len(list(Path("out").iterdir())) <= 7


def test_without_a_card_it_says_why(simulated):
    steps, result = run(simulated, status=3, SPANCOVER_SIMULATED_DEFECT="old-driver")
    assert "update the driver" in result.stderr and list(steps) == ["The machine"]
    assert "update the driver" in Path("out/report.md").read_text()


def test_a_machine_whose_c_library_will_not_do_gets_the_kits(simulated):
    program = simulated / "bin/spancover"
    subprocess.run([PATCHELF, "--set-interpreter", "/nonexistent", program], check=True)
    steps, _ = run(simulated, "--steps", "large", status=0)
    assert steps["Ten million points"]["rows"][0]["same bytes"]


def test_bytes_that_differ_are_reported(simulated):
    options = "--steps", "large", "--largest", "200"
    steps, _ = run(simulated, *options, status=1, SPANCOVER_SIMULATED_DEFECT="bit-flip")
    assert steps["Ten million points"]["rows"][0]["same bytes"] is False


@pytest.mark.parametrize(
    ("fault", "finding"), [("sleep 600", "ran out"), ("kill -SEGV $$", "signal 11")]
)
def test_a_hang_or_a_crash_loses_only_its_step(simulated, fault, finding):
    program = simulated / "bin/spancover"
    real = program.rename(program.with_name("real"))
    script(program, f'if [ "$1" = selftest ]; then {fault}; fi; exec "{real}" "$@"')
    steps, _ = run(simulated, "--steps", "card", "large", "--patience", "0.3", status=1)
    assert finding in steps["The machine"]["notes"][-1]
    assert steps["Ten million points"]["rows"][0]["same bytes"]


def test_arrays_use_the_kits_own_package(simulated, cli):
    """The stand-in for CuPy keeps its arrays on the host, and the wheel has no simulated card."""
    Path("cupy.py").write_text("from numpy import asarray\n")
    has_card = "no usable" not in subprocess.getoutput(f"{cli.path} selftest --quick")
    steps, _ = run(
        simulated, "--steps", "arrays", status=0 if has_card else 1, PYTHONPATH=os.getcwd()
    )
    assert steps["Arrays on the card"]["rows"] == [{"library": "cupy", "same edges": has_card}]
    assert has_card or re.search(
        r"packages/spancover/.*no usable CUDA", Path("out/log.txt").read_text(), re.S
    )


def test_the_packer_spares_a_folder_that_is_no_kit(cli, root):
    Path("mine.txt").write_text("keep")
    result = subprocess.run([root / "scripts/gpu-kit", "."], capture_output=True, text=True)
    assert result.returncode == 2 and "neither empty nor" in result.stderr
    assert os.listdir() == ["mine.txt"]


def test_the_benchmarks_find_a_card(cli, root, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(root / "bench")
    from card import gpu
    from harness import Harness

    class Simulated(Harness):
        def call(self, program, *arguments, **options):
            if program == "bench_cgal":
                return {"seconds": 1}
            return super().call("spancover-simulated", *arguments, **options)

    bench = Simulated(tmp_path, None, 100, None)
    assert [row["input"] for row in gpu(bench)] == ["uniform-100-2d"]
    monkeypatch.setenv("SPANCOVER_SIMULATED_DEFECT", "old-driver")
    assert list(gpu(bench)) == []
