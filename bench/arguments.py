"""Runs the suites, and writes results.md, results.json and plots.png."""

# Only the standard library is imported here, so that --help needs nothing to be installed.
import argparse
from pathlib import Path

SUITE_NAMES = [
    "scan_spanners",
    "scan_covers",
    "headline",
    "frames",
    "gpu_fit",
    "host_paths",
    "graph_searches",
    "spanner_by_size",
    "trees_by_size",
    "volumes",
    "trees_by_stretch",
    "high_effort",
    "methods",
    "threads",
    "rivals",
    "random_trees",
    "oracle",
    "routing_bits",
    "short_routing_bits",
    "geodesics",
    "rolled_sheet",
    "set_searches",
    "tables",
    "awkward_graphs",
    "short_routes_on_a_star",
    "large_mesh",
    "transport",
    "reading",
    "gpu",
]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"among {', '.join(SUITE_NAMES)} (default: all)")
    parser.add_argument(
        "--data", type=Path, help="a folder with the real files that docs/performance.md names"
    )
    parser.add_argument("--input", type=Path, help="your own points, for the suite rivals")
    parser.add_argument(
        "--largest", type=int, default=10**7, help="skip inputs with more points, and thin --input"
    )
    parser.add_argument(
        "--released", type=Path, help="an earlier release's program, to time beside"
    )
    parser.add_argument(
        "--out", type=Path, default=Path(__file__).resolve().parents[1] / "build/results"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITE_NAMES):
        parser.error(f"unknown suite {unknown.pop()}")
    if arguments.input and not arguments.input.is_file():
        parser.error(f"{arguments.input}: no such file")
    return arguments


if __name__ == "__main__":
    parse_arguments()
