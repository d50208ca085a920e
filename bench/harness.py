"""Makes inputs, and runs and times the programs."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from foliage import foliage
from lidar import lidar_sweep

BUILD = Path(__file__).resolve().parent.parent / "build"

Row = dict[str, Any]


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


class Harness:
    def __init__(
        self,
        work: Path,
        data: Path | None,
        largest: int,
        released: Path | None,
        input: Path | None = None,
    ) -> None:
        self.work, self.data, self.largest, self.released = work, data, largest, released
        self.input = input
        self._builds: dict[tuple[object, ...], Row] = {}
        self.unit = self._measure_unit()

    def output(self, program: str, *arguments: object) -> str:
        return subprocess.check_output([BUILD / "bin" / program, *map(str, arguments)], text=True)

    def call(self, program: str | Path, *arguments: object, allowed: tuple[int, ...] = (0,)) -> Row:
        """The program's JSON, with the whole process's seconds as "wall" and "cpu"."""
        start, cpu_before = time.perf_counter(), children_cpu_seconds()
        result = subprocess.run(
            [BUILD / "bin" / program, *map(str, arguments)], capture_output=True, check=False
        )
        wall = time.perf_counter() - start
        print(
            f"{wall:7.1f} s  {program} {' '.join(Path(str(word)).name for word in arguments)}",
            file=sys.stderr,
        )
        if result.returncode not in allowed:
            raise RuntimeError(result.stderr.decode())
        return {
            "wall": wall,
            "cpu": children_cpu_seconds() - cpu_before,
            **(json.loads(result.stdout) if result.stdout.startswith(b"{") else {}),
        }

    def points(self, kind: str, count: int, dimension: int = 2, extension: str = "npy") -> Path:
        """The generator's kinds, and "sheet", "globe", "cauchy", "lidar" and "foliage"."""
        path = self.work / f"{kind}-{count}-{dimension}d.{extension}"
        if path.exists():
            return path
        if kind == "sheet":
            basis = np.linalg.qr(np.random.default_rng(0).normal(size=(dimension, 2)))[0]
            np.save(path, np.load(self.points("uniform", count)) @ basis.T)
        elif kind == "cauchy":
            np.save(path, np.random.default_rng(0).standard_cauchy((count, dimension)))
        elif kind == "lidar":
            np.save(path, lidar_sweep(count))
        elif kind == "foliage":
            np.save(path, foliage(count))
        elif kind == "globe":
            x, y, z = np.load(self.points("sphere", count, 3)).T
            np.save(path, np.degrees(np.column_stack([np.arcsin(z), np.arctan2(y, x)])))
        else:
            self.call("spancover", "generate", kind, count, "--dim", dimension, "-o", path)
        return path

    def real(self, name: str) -> Path | None:
        return next(self.data.rglob(name), None) if self.data else None

    def scans(self) -> list[Path]:
        names = "stanford-bunny.obj", "room_scan2.pcd", "FSite8.pcd", "capture0001.pcd"
        lidar = [self.points("lidar", count, 3) for count in self.sizes(135_000)]
        return [*lidar, *filter(None, map(self.real, names))]

    def build(
        self,
        job: str,
        source: Path,
        stretch: float = 1.25,
        *options: object,
        program: str | Path = "spancover",
    ) -> Row:
        """Runs a spanner or a cover once, on the CPU unless the options say otherwise."""
        key = program, job, source, stretch, *options
        if key not in self._builds:
            output = self.work / f"{len(self._builds)}.{'spc' if job == 'cover' else 'npy'}"
            backend = () if "--backend" in options else ("--backend", "cpu")
            arguments = (
                job,
                source,
                "--stretch",
                stretch,
                *backend,
                *options,
                "-o",
                output,
                "--json",
            )
            profile = ["--profile"] if (program, job) == ("spancover", "spanner") else []
            result = self.call(program, *arguments, *profile)
            # A shared machine's speed drifts, so a long run goes by D from just before and after.
            before = self.unit
            if result["wall"] > 1:
                self.unit = self._measure_unit()
            in_units = 2 * result["wall"] / (before + self.unit)
            self._builds[key] = result | {"output": output, "D": in_units}
        return self._builds[key]

    def sizes(self, *counts: int) -> list[int]:
        return [count for count in counts if count <= self.largest]

    def _measure_unit(self) -> float:
        """D: the seconds that CGAL takes for the Delaunay triangulation of a million points."""
        return float(self.call("bench_cgal", self.points("uniform", 10**6))["seconds"])
