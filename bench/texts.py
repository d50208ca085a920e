"""Text files with short numbers, as scanners and road maps have. They cost most for each byte."""

from pathlib import Path

import numpy as np


def short_texts(folder: Path, count: int) -> dict[str, Path]:
    random = np.random.default_rng(0)
    points = 100 * random.random((count, 3))
    tails = np.arange(1, count + 1)
    heads = (tails + random.integers(100, size=count)) % count + 1
    arcs = np.column_stack([tails, heads, random.integers(1, 10**4, size=count)])
    axes = "".join(f"property float {axis}\n" for axis in "xyz")
    ply = f"ply\nformat ascii 1.0\nelement vertex {count}\n{axes}end_header"
    paths = {}
    for name, rows, layout, header in (
        ("xyz, 3 decimals", points, "%.3f %.3f %.3f", ""),
        ("ply, 3 decimals", points, "%.3f %.3f %.3f", ply),
        ("gr, a graph", arcs, "a %d %d %d", f"p sp {count} {count}"),
    ):
        paths[name] = folder / f"short-{count}.{name.split(',')[0]}"
        np.savetxt(paths[name], rows, layout, header=header, comments="")
    return paths
