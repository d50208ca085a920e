"""A GPU beside the CPU."""

from collections.abc import Iterator

from harness import Harness, Row

NO_CARD = 3


def gpu(bench: Harness) -> Iterator[Row]:
    """Has rows only where there is a GPU. The two back ends must agree."""
    first = bench.points("uniform", min(1000, bench.largest))
    trial = "spanner", first, "--backend", "cuda", "--json", "-o", bench.work / "trial.npy"
    if "backend" not in bench.call("spancover", *trial, allowed=(0, NO_CARD)):
        return
    sizes = bench.sizes(10**5, 10**6)
    planes = [bench.points("uniform", count) for count in sizes]
    spheres = [bench.points("sphere", count, 3) for count in sizes]
    for source in first, *planes, *spheres, *bench.scans():
        cpu = bench.build("spanner", source)
        cuda = bench.build("spanner", source, 1.25, "--backend", "cuda")
        if cpu["output"].read_bytes() != cuda["output"].read_bytes():
            raise RuntimeError(f"the back ends disagree on {source.name}")
        yield {
            "input": source.stem,
            "CPU seconds": cpu["wall"],
            "CUDA seconds": cuda["wall"],
            "device MiB": cuda["peak_device_bytes"] >> 20,
        }
