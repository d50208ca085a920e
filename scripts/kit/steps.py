"""The steps of the first run on a card, each with its title and its seconds."""

from __future__ import annotations

import filecmp
import importlib.util
import json
import math
import os
import random
import re
import shutil
import sys
import zipfile
from pathlib import Path
from typing import Any, Iterable  # noqa: UP035 (the machine's Python may be 3.8)

from runner import Runner
from write_up import KIT, Report


class NoCard(Exception):
    pass


def generate(runner: Runner, kind: str, count: int, dimension: int) -> Path:
    path = runner.work / f"{kind}-{min(count, runner.largest)}-{dimension}d.npy"
    if not path.exists():
        words = kind, min(count, runner.largest), "--dim", dimension, "-o", path
        if (outcome := runner.spancover("generate", *words)).status != 0:
            raise RuntimeError(outcome.cause)
    return path


def write_rows(runner: Runner, name: str, rows: Iterable[Iterable[float]]) -> Path:
    path = runner.work / name
    path.write_text("".join(" ".join(map(repr, row)) + "\n" for row in rows))
    return path


def compare(runner: Runner, report: Report, name: str, *command: object, runs: int = 1) -> None:
    """Builds `runs` times on the card, then once on the CPU. A failure costs only this row."""
    suffix = ".spc" if command[0] == "cover" else ".npy"
    outputs = [runner.work / f"result-{run}{suffix}" for run in range(runs + 1)]

    def build(backend: str, output: Path) -> dict[str, Any] | None:
        outcome = runner.spancover(*command, "--backend", backend, "--json", "-o", output)
        if outcome.status != 0:
            report.fail(f"{name}, on {backend}: {outcome.cause}")
            return None
        summary: dict[str, Any] = json.loads(outcome.output)
        phases = summary["phases"].items()
        spent = sum(seconds for phase, seconds in phases if phase not in ("reading", "writing"))
        return {**summary, "build": spent, "process": outcome.seconds}

    report.add_row({"input": name})
    on_card: list[dict[str, Any]] = []
    for output in outputs[:-1]:
        if (result := build("cuda", output)) is None:
            return
        on_card.append(result)
        best = min(on_card, key=lambda each: each["build"])
        report.extend_row(
            {
                "points": best["vertices"],
                "GPU, s": best["build"],
                "its process, s": best["process"],
                "device MiB": best.get("peak_device_bytes", 0) >> 20,
            }
        )
    if (on_cpu := build("cpu", outputs[-1])) is None:
        return
    filecmp.clear_cache()
    agrees = all(filecmp.cmp(outputs[-1], output, shallow=False) for output in outputs[:-1])
    speed = on_cpu["build"] / best["build"] if best["build"] > 0 else ""  # A line needs no rounds.
    report.extend_row({"CPU, s": on_cpu["build"], "times as fast": speed, "same bytes": agrees})
    if not agrees:
        report.fail(f"{name}: the card's bytes are not the CPU's.")


def find_tool(report: Report, name: str) -> str | None:
    tool = shutil.which(name, path=os.environ.get("PATH", "") + ":/usr/local/cuda/bin")
    if tool is None:
        report.note(f"{name} is not installed.")
    return tool


def card(runner: Runner, report: Report) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    report.note(f"CPU: {model[1] if model else 'unknown'}, {len(os.sched_getaffinity(0))} cores.")
    if tool := find_tool(report, "nvidia-smi"):
        query = "--query-gpu=name,compute_cap,memory.total,driver_version", "--format=csv,noheader"
        cards = runner.run(tool, *query).output
        report.note(f"Card, compute capability, memory and driver: {cards}")
    outcome = runner.spancover("selftest", "--quick", "--json")
    if "no usable CUDA device" in outcome.errors:
        raise NoCard(outcome.cause)
    for warning in re.findall("warning: .*", outcome.errors):
        report.note(warning)
    if outcome.status not in (0, 1):
        return report.fail(f"selftest: {outcome.cause}")
    summary = json.loads(outcome.output)
    report.note(f"spancover {summary['version']} uses {summary['card']}.")
    for case in summary["cases"]:
        row = {"selftest": case["input"], "points": case["points"], "same bytes": case["agrees"]}
        report.add_row(row)
    if not summary["agrees"]:
        report.fail("selftest: the card's edges are not the CPU's.")


def scans(runner: Runner, report: Report) -> None:
    report.note(
        "Spanners at stretch 1.25, unless a row names another. The GPU's time is the best of three"
        " runs. Only the time of its process includes reading, writing and starting CUDA."
    )

    def time_spanner(name: str, source: Path, *options: object) -> None:
        compare(runner, report, name, "spanner", source, *options, runs=3)

    time_spanner("plane, at 1.1", generate(runner, "uniform", 10**6, 2), "--stretch", 1.1)
    for cloud in sorted((KIT / "clouds").iterdir()):
        time_spanner(cloud.name, cloud)
    if importlib.util.find_spec("numpy") is None:
        report.note("The simulated lidar sweeps need NumPy, which is not installed.")
        time_spanner("sphere", generate(runner, "sphere", 10**6, 3))
        return
    # The small ones show from which size on the card wins.
    for beams in dict.fromkeys(min(runner.largest, n) for n in (135_000, 30_000, 8000, 1_020_000)):
        made = runner.run(sys.executable, "-B", KIT / "kit/lidar.py", beams, "lidar.npy")
        if made.status != 0:
            raise RuntimeError(made.cause)
        time_spanner("simulated lidar sweep", runner.work / "lidar.npy")


def kinds(runner: Runner, report: Report) -> None:
    draw = random.Random(0).random
    count = min(20_000, runner.largest)
    places = [(draw(), draw()) for _ in range(count)]
    table = ([math.dist(a, b) for b in places[:600]] for a in places[:600])
    side = math.isqrt(count)
    copies = ([round(side * x) for x in place] for place in places)
    earth = ([math.degrees(math.asin(2 * y - 1)), 360 * x - 180] for x, y in places)
    cube = generate(runner, "uniform", count, 3)
    jobs: dict[str, tuple[object, ...]] = {
        "table": ("spanner", write_rows(runner, "table.txt", table), "--metric", "matrix"),
        "copies": ("spanner", write_rows(runner, "copies.xyz", copies)),
        "Earth": ("spanner", write_rows(runner, "earth.xyz", earth), "--metric", "great-circle"),
        "Chebyshev": ("spanner", generate(runner, "uniform", count, 2), "--metric", "chebyshev"),
        "six dimensions": ("spanner", generate(runner, "uniform", 2000, 6)),
        "cover": ("cover", generate(runner, "sphere", 3000, 3)),
        "cube": ("spanner", cube),
        "tiny memory": ("spanner", generate(runner, "uniform", 5000, 2), "--memory", 1),
    }
    for name, command in jobs.items():
        compare(runner, report, name, *command)


def large(runner: Runner, report: Report) -> None:
    compare(runner, report, "plane", "spanner", generate(runner, "uniform", 10**7, 2))


def sanitizer(runner: Runner, report: Report) -> None:
    if tool := find_tool(report, "compute-sanitizer"):
        for check in "memcheck", "synccheck":
            options = "--tool", check, "--error-exitcode", 1
            outcome = runner.run(tool, *options, *runner.program, "selftest", "--quick", "--quiet")
            report.add_row({"check": check, "clean": outcome.status == 0, "s": outcome.seconds})
            if outcome.status != 0:
                report.fail(f"{check}: {outcome.cause}. log.txt has its findings.")


def profile(runner: Runner, report: Report) -> None:
    if (tool := find_tool(report, "ncu")) is None:
        return
    # A round of so many points has four waves, so these three are of a round in the middle.
    launches = "--kernel-name", "crew_kernel", "--launch-skip", 24, "--launch-count", 3
    job = "spanner", generate(runner, "sphere", 100_000, 3), "--backend", "cuda", "-o", "e.npy"
    options = "--clock-control", "none", "--set", "full", "--log-file", report.out / "ncu.txt"
    outcome = runner.run(tool, *options, *launches, *runner.program, *job, "--quiet")
    # Many machines deny their counters, which is no fault of the kernels.
    verdict = "has three launches of the tile kernel" if outcome.status == 0 else "says what failed"
    report.note(f"ncu.txt {verdict}.")


def arrays(runner: Runner, report: Report) -> None:
    libraries = [name for name in ("torch", "cupy", "jax") if importlib.util.find_spec(name)]
    if not libraries:
        return report.note("None of PyTorch, CuPy and JAX is installed.")
    tag = f"cp{sys.version_info.major}{sys.version_info.minor}"
    backends = list(KIT.glob(f"wheels/nanobind_backend-*-{tag}-{tag}-*.whl"))
    if not backends:
        return report.note(f"The kit has no package for this Python, {tag}.")
    packages = runner.work / "packages"
    for wheel in *backends, *KIT.glob("wheels/spancover-*.whl"):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(packages)
    for library in libraries:
        words = KIT / "kit/arrays.py", packages, library, min(20_000, runner.largest)
        outcome = runner.run(sys.executable, "-B", *words)
        report.add_row({"library": library, "same edges": outcome.status == 0})
        if outcome.status != 0:
            report.fail(f"{library}: {outcome.cause}")


# Together they take at most 530 s.
STEPS = {
    "card": (card, "The machine", 20),
    "scans": (scans, "Scans and a million points", 120),
    "kinds": (kinds, "Other kinds of input", 40),
    "large": (large, "Ten million points", 90),
    "sanitizer": (sanitizer, "compute-sanitizer", 85),
    "profile": (profile, "Nsight Compute", 115),
    "arrays": (arrays, "Arrays on the card", 60),
}
