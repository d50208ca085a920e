"""arrays.py PACKAGES LIBRARY COUNT: fails unless points on the card give the CPU's spanner."""

import importlib
import os
import sys
from typing import Any

import numpy as np


def to_card(library: str, points: Any) -> Any:
    os.environ.setdefault("XLA_PYTHON_CLIENT_PREALLOCATE", "false")  # Or JAX fills the card.
    module = importlib.import_module(library)
    if library == "torch":
        return module.from_numpy(points).cuda()
    if library == "jax":
        return module.device_put(points, module.devices("gpu")[0])
    return module.asarray(points)


def main() -> None:
    packages, library, count = sys.argv[1:]
    points = np.random.default_rng(0).random((int(count), 3))
    arrays = [(rows, to_card(library, rows)) for rows in (points.astype(np.float32), points)]
    sys.path.insert(0, packages)
    spancover = importlib.import_module("spancover")
    for rows, on_card in arrays:
        # JAX rounds to floats unless it is told not to.
        expected = spancover.spanner(rows.astype(str(on_card.dtype).split(".")[-1]), backend="cpu")
        if not np.array_equal(spancover.spanner(on_card, backend="cuda").edges, expected.edges):
            sys.exit(f"the edges of {on_card.dtype} points are not the CPU's")


if __name__ == "__main__":
    main()
