"""The real GPU object on the simulated card, against the CPU."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

BIN = Path(__file__).resolve().parents[2] / "build/bin"
FAULT = 70

pytestmark = pytest.mark.skipif(not (BIN / "spancover-simulated").exists(), reason="no nvcc")


def simulate(*arguments, program="spancover-simulated", status=0, **card):
    settings = {f"SPANCOVER_SIMULATED_{key.upper()}": str(value) for key, value in card.items()}
    # The rule of `auto` would leave such small inputs to the CPU.
    environment = os.environ | {"SPANCOVER_GPU_FROM": "0"} | settings
    command = [BIN / program, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=600)
    assert result.returncode == status, result.stderr
    return result


def save_points(count, dimension, change=lambda rows: rows):
    np.save("p.npy", change(np.random.default_rng(count).random((count, dimension))))


def compare(cli, job, *options, **card):
    suffix = ".spc" if job == "cover" else ".npy"
    cli.run(job, "p.npy", "--backend", "cpu", "-o", f"cpu{suffix}", *options)
    result = simulate(
        job,
        "p.npy",
        "--backend",
        "cuda",
        "--json",
        "-o",
        f"gpu{suffix}",
        *options,
        report="report.json",
        **card,
    )
    assert Path(f"gpu{suffix}").read_bytes() == Path(f"cpu{suffix}").read_bytes()
    summary, report = json.loads(result.stdout), json.loads(Path("report.json").read_text())
    assert summary["backend"] == "cuda" and report["leaked_bytes"] == 0
    return summary, report


def as_table(rows):
    return np.linalg.norm(rows[:, None] - rows, axis=2)


@pytest.mark.parametrize(
    ("dimension", "metric", "change"),
    [
        (2, "euclidean", lambda rows: rows),
        (6, "euclidean", lambda rows: rows),
        (2, "manhattan", lambda rows: rows),
        (3, "chebyshev", lambda rows: rows),
        (2, "great-circle", lambda rows: rows * [180, 360] - [90, 180]),
        (2, "matrix", as_table),
        (2, "euclidean", lambda rows: np.round(rows * 8)),
    ],
    ids=["plane", "six", "manhattan", "chebyshev", "earth", "table", "copies"],
)
def test_every_metric_gives_the_cpus_bytes(cli, dimension, metric, change):
    save_points(130, dimension, change)
    compare(cli, "spanner", "--metric", metric, seed=dimension)


def test_a_cover_and_a_tiny_memory(cli):
    save_points(200, 3)
    compare(cli, "cover", "--memory", "1", sms=1)


def test_the_profile_is_within_a_factor_of_two(cli):
    """A thousand points make the widest crews."""
    cli.run("generate", "sphere", 1000, "-o", "p.npy")
    summary, report = compare(cli, "spanner", "--profile", "--stretch", 2)
    assert report["work"] > 4 * report["critical_path"]
    # One function that is not inlined would send a kernel's state back to the stack.
    assert report["generic_accesses"] < report["loads"] / 1000
    for key, estimate in summary["profile"].items():
        assert 0.5 <= estimate / report[key] <= 2, key


def test_scratch_is_sized_by_the_job(cli):
    save_points(300, 2)
    summary, report = compare(cli, "spanner", sms=128)
    stack = 128 * 1024 * 4096
    assert 0 < summary["peak_device_bytes"] - stack <= report["peak_bytes"] < 32 << 20


@pytest.mark.parametrize(
    ("card", "cause"),
    [
        ({"bytes": 20000}, "memory"),
        ({"defect": "timeout"}, "failed"),
        ({"defect": "bit-flip"}, "CPU"),
        ({"defect": "old-driver"}, "update the driver"),
        ({"defect": "old-card"}, "CUDA 12 and -DCMAKE_CUDA_ARCHITECTURES=61"),
        ({"defect": "display"}, "watchdog"),
    ],
)
def test_auto_falls_back_and_says_why(cli, card, cause):
    save_points(100, 2)
    cli.run("spanner", "p.npy", "-o", "cpu.npy")
    result = simulate("spanner", "p.npy", "--json", "-o", "auto.npy", **card)
    assert "warning" in result.stderr and cause in result.stderr
    assert json.loads(result.stdout)["backend"] == "cpu"
    assert Path("auto.npy").read_bytes() == Path("cpu.npy").read_bytes()


def test_an_asked_for_gpu_that_fails_is_an_error(cli):
    save_points(100, 2)
    result = simulate("spanner", "p.npy", "--backend", "cuda", "-o", "e.npy", status=3, bytes=20000)
    assert "--backend cpu" in result.stderr and not Path("e.npy").exists()


def test_a_failed_allocation_keeps_its_cause(cli):
    save_points(100, 2)
    command = "spanner", "p.npy", "--backend", "cuda", "-o", "e.npy"
    message = simulate(*command, status=3, defect="broken").stderr
    assert "ECC" in message and "memory" not in message


def test_an_asked_for_gpu_may_drive_a_display(cli):
    save_points(70, 2)
    compare(cli, "spanner", defect="display")


def test_a_card_without_machine_code_is_announced_once(cli):
    save_points(70, 2)
    command = "spanner", "p.npy", "--json", "-o", "e.npy"
    result = simulate(*command, defect="new-card")
    assert result.stderr.count("the driver compiles the kernels") == 1
    assert "ARCHITECTURES=990" in result.stderr and json.loads(result.stdout)["backend"] == "cuda"
    assert simulate(*command, "--backend", "cpu", defect="new-card").stderr == ""


def test_the_build_reports_its_kernels():
    rows = [line.split("|") for line in (BIN.parent / "kernels.md").read_text().splitlines()]
    tasks = [row for row in rows if "RunTileTask" in row[1]]
    assert len(tasks) >= 4 and max(int(row[3]) for row in tasks) * 16 * 32 <= 65536
    assert max(int(row[4]) for row in tasks) <= 1024


def test_a_wait_at_a_barrier_counts(cli):
    simulate("turns", program="simulated_faulty_kernels", report="report.json")
    report = json.loads(Path("report.json").read_text())
    assert report["critical_path"] > 0.9 * report["work"]


def test_the_report_counts_instructions_by_kind(cli):
    simulate("mix", program="simulated_faulty_kernels", report="report.json")
    report = json.loads(Path("report.json").read_text())
    kinds = "loads", "generic_accesses", "shared_accesses", "doubles"
    assert [report[kind] for kind in kinds] == [6, 3, 3, 3]


def test_selftest(cli):
    assert "imulated" in simulate("selftest", "--quick", report="report.json").stdout
    for kernel in "ContractVertex", "crew_kernel":
        assert kernel in Path("report.json").read_text()
    simulate("selftest", "--quick", status=1, defect="bit-flip")
    simulate("selftest", "--quick", status=3, defect="old-driver")


def test_selftest_prints_a_case_before_the_next_fails(cli):
    simulate("selftest", "--quick", report="report.json")
    launches = json.loads(Path("report.json").read_text())["launches"]
    lines = simulate("selftest", "--quick", status=3, defect="timeout", launches=launches - 1)
    first, second, failure = lines.stderr.splitlines()
    assert first.startswith("warm-up, 300 points: agrees; GPU") and "Manhattan" in second
    assert "timed out" in failure


def test_device_points_and_device_metrics():
    *lines, refusal = simulate(program="simulated_library_calls").stdout.splitlines()
    names = "DevicePoints", "device_metric", "floats", "on_device"
    assert lines == [f"{name} agrees" for name in names]
    assert "not in the memory" in refusal


@pytest.mark.parametrize(
    ("case", "finding"),
    [
        ("out-of-bounds", "bounds"),
        ("shared-out-of-bounds", "bounds"),
        ("misaligned", "misaligned"),
        ("host-pointer", "not in device memory"),
        ("freed", "free"),
        ("wrong-direction", "wrong direction"),
        ("lanes-race", "two lanes"),
        ("vote-race", "two lanes"),
        ("half-fenced", "two lanes"),
        ("warps-race", "two warps"),
        ("atomic-race", "two warps"),
        ("barriers-apart", "different barriers"),
        ("blocks-race", "two blocks"),
        ("wait-apart", "wait for each other"),
        ("unknown-instruction", "unknown"),
    ],
)
def test_each_check_can_fail(case, finding):
    assert finding in simulate(case, program="simulated_faulty_kernels", status=FAULT).stderr


@pytest.mark.parametrize(
    "case", ["in-bounds", "lanes-fenced", "vote-fenced", "warps-fenced", "atomic-fenced"]
)
def test_the_mended_kernels_pass(case):
    assert simulate(case, program="simulated_faulty_kernels").stderr == ""


def test_the_host_cannot_read_the_card():
    simulate("host-reads-device", program="simulated_faulty_kernels", status=-11)


@pytest.mark.parametrize("case", ["order", "junk"])
def test_the_seed_decides_the_order_and_the_junk(case):
    first, again, other = (
        simulate(case, program="simulated_faulty_kernels", seed=seed).stdout for seed in (1, 1, 2)
    )
    assert first == again != other
