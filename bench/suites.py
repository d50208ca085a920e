"""Each suite yields the rows of one table."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from arguments import SUITE_NAMES
from card import gpu
from clouds import transport
from frames import frames
from graphs import awkward_graphs, set_searches, short_routes_on_a_star, tables
from harness import Harness, Row
from rivals import rivals
from surfaces import geodesics, large_mesh, rolled_sheet
from texts import short_texts


def timed(bench: Harness, job: str, source: Path, stretch: float = 1.25, *options: object) -> Row:
    result = bench.build(job, source, stretch, *options)
    return {
        "job": job,
        "input": source.name.removesuffix(".npy"),
        "n": result["vertices"],
        "stretch": stretch,
        "seconds": result["wall"],
        "CPU s": result["cpu"],
        "D": result["D"],
        "MiB": result["peak_memory_bytes"] >> 20,
        "edges": result.get("edges", ""),
        "trees": result.get("trees", ""),
        "degree": result["max_degree"],
        "lightness": result["lightness"],
    }


def compared(
    bench: Harness, job: str, source: Path, stretch: float = 1.25, *options: object
) -> Row:
    row = timed(bench, job, source, stretch, *options) | {
        "job": " ".join(map(str, [job, *options]))
    }
    if bench.released is None:
        return row
    earlier = bench.build(job, source, stretch, *options, program=bench.released)
    return row | {
        f"released {key}": earlier.get(key, "") for key in ("D", "trees", "max_degree", "lightness")
    }


def scan_spanners(bench: Harness) -> Iterator[Row]:
    for source in bench.scans():
        yield compared(bench, "spanner", source)


def scan_covers(bench: Harness) -> Iterator[Row]:
    for source in bench.scans():
        yield compared(bench, "cover", source)


def headline(bench: Harness) -> Iterator[Row]:
    for count in bench.sizes(10**5, 10**6):
        yield compared(bench, "spanner", bench.points("uniform", count), 1.1)
        yield compared(bench, "spanner", bench.points("uniform", count))
        yield compared(bench, "spanner", bench.points("uniform", count, 3))
        yield compared(bench, "spanner", bench.points("sphere", count, 3))
        yield compared(bench, "cover", bench.points("uniform", count))
    for count in bench.sizes(10**7):
        yield timed(bench, "spanner", bench.points("sphere", count, 3))
    yield compared(bench, "spanner", bench.points("sheet", 10**5, 32))
    yield compared(bench, "spanner", bench.points("globe", 10**5), 1.25, "--metric", "great-circle")
    yield compared(bench, "spanner", bench.points("uniform", 10**5), 1.25, "--metric", "manhattan")
    for count in 2000, 20_000:
        yield compared(bench, "spanner", bench.points("cauchy", count))
    if roads := bench.real("TG.cedge"):
        yield compared(bench, "cover", roads)


def gpu_fit(bench: Harness) -> Iterator[Row]:
    """Estimated counts, and no times."""
    for source in *(bench.points("uniform", count) for count in bench.sizes(10**6)), *bench.scans():
        profile = bench.build("spanner", source)["profile"]
        yield {
            "input": source.stem,
            **profile,
            "work over path": profile["work"] / profile["critical_path"],
        }


def host_paths(bench: Harness) -> Iterator[Row]:
    clouds = [bench.points("uniform", count) for count in bench.sizes(10**5, 10**6)]
    for source in *clouds, *bench.scans():
        profile = bench.build("cover", source, 1.25, "--profile")["host_profile"]
        ratio = profile["work"] / profile["critical_path"]
        yield {"input": source.stem, **profile, "work over path": ratio}


def graph_searches(bench: Harness) -> Iterator[Row]:
    if roads := bench.real("TG.cedge"):
        yield {"input": roads.name, **bench.call("bench_library", "searches", roads)}


def spanner_by_size(bench: Harness) -> Iterator[Row]:
    for count in bench.sizes(*(10**power for power in range(3, 8))):
        yield timed(bench, "spanner", bench.points("uniform", count))


def trees_by_size(bench: Harness) -> Iterator[Row]:
    for count in bench.sizes(*(10**power for power in range(3, 8))):
        yield timed(bench, "cover", bench.points("uniform", count))
    for count in 400, 4000:
        yield timed(bench, "cover", bench.points("spiral", count))


def volumes(bench: Harness) -> Iterator[Row]:
    for kind in "foliage", "uniform":
        for count in bench.sizes(10**4, 10**5):
            yield compared(bench, "cover", bench.points(kind, count, 3))


def trees_by_stretch(bench: Harness) -> Iterator[Row]:
    for dimension in 2, 3:
        for stretch in 2, 1.5, 1.25, 1.1:
            yield timed(bench, "cover", bench.points("uniform", 4000, dimension), stretch)


def high_effort(bench: Harness) -> Iterator[Row]:
    clouds = [bench.points("uniform", count) for count in bench.sizes(10**4, 10**5)]
    names = "kitten.xyz", "hippo1.ply", "usa13509.tsp", "TG.cedge"
    for source in *clouds, *filter(None, map(bench.real, names)):
        yield compared(bench, "cover", source)
        yield timed(bench, "cover", source, 1.25, "--effort", "high") | {"job": "high effort"}


def methods(bench: Harness) -> Iterator[Row]:
    for count in 1000, 3000:
        for method in "auto", "hierarchy":
            source = bench.points("uniform", count)
            yield timed(bench, "cover", source, 1.25, "--method", method) | {"job": method}


def threads(bench: Harness) -> Iterator[Row]:
    """The best of alternating runs on one thread and two. The serial share is by Amdahl's law."""
    source = bench.points("uniform", 10**5)
    for job, output, repeats in ("spanner", "edges.npy", 15), ("cover", "cover.spc", 3):
        arguments = job, source, "--backend", "cpu", "-o", bench.work / output, "--threads"
        walls = [bench.call("spancover", *arguments, count)["wall"] for count in (1, 2) * repeats]
        one, two = min(walls[0::2]), min(walls[1::2])
        yield {
            "job": job,
            "1 thread": one,
            "2 threads": two,
            "speed-up": one / two,
            "serial share": 2 * two / one - 1,
        }


def measured(bench: Harness, job: str, source: Path) -> Row:
    cover = bench.build("cover", source)
    row = {"input": source.name.removesuffix(".npy"), "trees": cover["trees"]}
    row |= bench.call("bench_library", job, cover["output"])
    del row["wall"], row["cpu"]
    return row


def random_trees(bench: Harness) -> Iterator[Row]:
    yield measured(bench, "random", bench.points("uniform", 4000))


def oracle(bench: Harness) -> Iterator[Row]:
    for source in filter(None, [bench.real("TG.cedge"), bench.points("uniform", 10**5)]):
        cover, pairs = bench.build("cover", source), bench.work / "pairs.txt"
        np.savetxt(
            pairs, np.random.default_rng(0).integers(cover["vertices"], size=(10**6, 2)), "%d"
        )
        whole = bench.call("spancover", "query", cover["output"], "--pairs", pairs, "--threads", 1)
        one = min(bench.call("spancover", "query", cover["output"], 3, 7)["wall"] for _ in range(5))
        yield measured(bench, "oracle", source) | {
            "command line µs": whole["wall"],
            "one pair, D": one / bench.unit,
        }


def routing_bits(bench: Harness) -> Iterator[Row]:
    for count in bench.sizes(10**3, 10**4, 10**5):
        yield measured(bench, "routing", bench.points("uniform", count))


def short_routing_bits(bench: Harness) -> Iterator[Row]:
    for source in filter(None, [bench.points("uniform", 10**5), bench.real("TG.cedge")]):
        yield measured(bench, "short", source)


def reading(bench: Harness) -> Iterator[Row]:
    """The best of five runs. A graph's time includes sorting its edges."""
    for count in 10**5, 10**6:
        files = {
            f"{kind}, all digits": bench.points("uniform", count, 3, kind)
            for kind in ("csv", "obj")
        }
        for name, path in (files | short_texts(bench.work, count)).items():
            runs = [bench.call("bench_library", "read", path) for _ in range(5)]
            speed = max(run["MB/s"] for run in runs)
            yield {"file": name, "rows": count, "MB": runs[0]["MB"], "MB/s": speed}


SUITES: dict[str, Callable[[Harness], Iterator[Row]]] = {
    suite.__name__: suite
    for suite in (
        scan_spanners,
        scan_covers,
        headline,
        frames,
        gpu_fit,
        host_paths,
        graph_searches,
        spanner_by_size,
        trees_by_size,
        volumes,
        trees_by_stretch,
        high_effort,
        methods,
        threads,
        rivals,
        random_trees,
        oracle,
        routing_bits,
        short_routing_bits,
        geodesics,
        rolled_sheet,
        set_searches,
        tables,
        awkward_graphs,
        short_routes_on_a_star,
        large_mesh,
        transport,
        reading,
        gpu,
    )
}
assert list(SUITES) == SUITE_NAMES
