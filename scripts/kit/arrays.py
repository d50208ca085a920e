"""arrays.py PACKAGES LIBRARY COUNT: fails unless arrays on the card give the CPU's spanners."""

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


def read_back(library: str, array: Any) -> Any:
    """By the library's own DLPack, as a pipeline would take it."""
    module = importlib.import_module("jax.numpy" if library == "jax" else library)
    taken = module.from_dlpack(array)
    if library == "torch":
        return taken.cpu().numpy()
    return taken.get() if library == "cupy" else np.asarray(taken)


def main() -> None:
    packages, library, count = sys.argv[1:]
    points = np.random.default_rng(0).random((int(count), 3))
    arrays = [(rows, to_card(library, rows)) for rows in (points.astype(np.float32), points)]
    sys.path.insert(0, packages)
    spancover = importlib.import_module("spancover")
    for rows, on_card in arrays:
        # JAX rounds to floats unless it is told not to.
        same = rows.astype(str(on_card.dtype).split(".")[-1])
        expected = spancover.spanner(same, backend="cpu")
        if not np.array_equal(spancover.spanner(on_card, backend="cuda").edges, expected.edges):
            sys.exit(f"the edges of {on_card.dtype} points are not the CPU's")

        batch = np.arange(len(rows)) * 8 // len(rows)
        expected = spancover.spanner(same, batch=batch, effort="low", backend="cpu")
        built = spancover.spanner(
            on_card, batch=to_card(library, batch), effort="low", on_device=True
        )
        for name in "edge_index", "edge_weight":
            found = read_back(library, getattr(built, name))
            if not np.array_equal(found, getattr(expected, name).astype(found.dtype)):
                sys.exit(f"the {name} that stayed on the card is not the CPU's")


if __name__ == "__main__":
    main()
