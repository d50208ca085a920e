"""Distances along a surface, beside exact geodesics, the heat method and Dijkstra."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import potpourri3d
from harness import Harness, Row
from numpy.typing import NDArray
from pygeodesic.geodesic import PyGeodesicAlgorithmExact
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

Floats = NDArray[np.float64]

STRETCH = 1.1
SOURCES = 3


def answers(bench: Harness, cover: Path, sources: list[int], count: int) -> Floats:
    pairs = bench.work / "pairs.txt"
    np.savetxt(pairs, [(u, v) for u in sources for v in range(count)], "%d")
    lines = bench.output("spancover", "query", cover, "--pairs", pairs).splitlines()
    return np.array([float(line.split()[2]) for line in lines]).reshape(len(sources), count)


def errors(found: Floats, truth: Floats) -> Row:
    known = np.isfinite(truth) & (truth > 0)
    ratios = found[known] / truth[known]
    return {
        "mean error %": 100 * float(abs(ratios - 1).mean()),
        "least ratio": float(ratios.min()),
        "worst ratio": float(ratios.max()),
    }


def rival(name: str, solve: Callable[[int], Floats], sources: list[int]) -> tuple[Floats, Row]:
    start = time.perf_counter()
    rows = np.array([solve(source) for source in sources])
    each = (time.perf_counter() - start) / len(sources)
    return rows, {
        "method": name,
        "build s": "",
        "build D": "",
        "MiB": "",
        "trees": "",
        "µs a pair": 1e6 * each,
    }


def ours(
    bench: Harness, source: Path, sources: list[int], program: str | Path = "spancover"
) -> tuple[Floats, Row]:
    cover = bench.build("cover", source, STRETCH, "--metric", "geodesic", program=program)
    return answers(bench, cover["output"], sources, cover["vertices"]), {
        "method": "spancover" if program == "spancover" else "released",
        "build s": cover["wall"],
        "build D": cover["D"],
        "MiB": cover["peak_memory_bytes"] >> 20,
        "trees": cover["trees"],
        "µs a pair": bench.call("bench_library", "oracle", cover["output"])["batch µs"],
    }


def compare_on_mesh(bench: Harness, source: Path) -> Iterator[Row]:
    """The rivals solve a whole source for one pair, and take no unused vertices."""
    points, faces = potpourri3d.read_mesh(str(source))
    used, faces = np.unique(faces, return_inverse=True)
    points, faces = points[used], faces.reshape(-1, 3)
    sources = np.random.default_rng(0).choice(len(used), SOURCES).tolist()
    ends = np.unique(np.sort(faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
    lengths = np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
    edges = csr_matrix((lengths, tuple(ends.T)), (len(used),) * 2)
    exact = PyGeodesicAlgorithmExact(points, faces)
    heat = potpourri3d.MeshHeatMethodDistanceSolver(points, faces)

    results = [
        rival("pygeodesic", lambda u: exact.geodesicDistances(np.array([u]))[0], sources),
        rival("potpourri3d", heat.compute_distance, sources),
        rival("SciPy on edges", lambda u: dijkstra(edges, False, u), sources),
    ]
    for program in ("spancover", bench.released) if bench.released else ("spancover",):
        found, row = ours(bench, source, used[sources].tolist(), program)
        results.append((found[:, used], row))
    for rows, row in results:
        yield {"input": source.name} | row | errors(rows, results[0][0])


def geodesics(bench: Harness) -> Iterator[Row]:
    for source in filter(
        None, map(bench.real, ["elephant.off", "stanford-bunny.obj", "horse.ply"])
    ):
        yield from compare_on_mesh(bench, source)


def rolled_sheet(bench: Harness) -> Iterator[Row]:
    """A spiral of 20,000 points without faces, whose geodesics are those of the flat sheet."""
    angles = np.linspace(1.5 * np.pi, 4.5 * np.pi, 10**5)
    arcs = (angles * np.hypot(1, angles) + np.arcsinh(angles)) / 2
    flat = np.random.default_rng(0).uniform([arcs[0], 0], [arcs[-1], 21], (20_000, 2))
    turned = np.interp(flat[:, 0], arcs, angles)
    source = bench.work / "roll.npy"
    np.save(source, np.c_[turned * np.cos(turned), turned * np.sin(turned), flat[:, 1]])
    found, row = ours(bench, source, list(range(SOURCES)))
    yield row | errors(found, np.linalg.norm(flat[:SOURCES, None] - flat, axis=2))


def large_mesh(bench: Harness) -> Iterator[Row]:
    """A bumpy torus of 250,000 vertices, each moved at random within its cell."""
    rings, sides = 800, 313
    if not bench.sizes(rings * sides):
        return
    cells = np.mgrid[:rings, :sides].reshape(2, -1)
    jitter = np.random.default_rng(0).uniform(-0.3, 0.3, cells.shape)
    along, around = 2 * np.pi * (cells + jitter) / [[rings], [sides]]
    tube = 0.4 + 0.04 * np.sin(9 * along) * np.sin(5 * around)
    radius = 1 + tube * np.cos(around)
    points = np.c_[radius * np.cos(along), radius * np.sin(along), tube * np.sin(around)]
    steps = (0, 0), (1, 0), (1, 1), (0, 1)
    quads = [(cells[0] + i) % rings * sides + (cells[1] + j) % sides for i, j in steps]
    source = bench.work / "torus.off"
    with source.open("w") as file:
        file.write(f"OFF\n{len(points)} {len(points)} 0\n")
        np.savetxt(file, points)
        np.savetxt(file, np.transpose(quads), "4 %d %d %d %d")
    yield {"vertices": len(points)} | ours(bench, source, [0])[1]
