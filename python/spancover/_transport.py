"""The earth mover's distance between two clouds."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._inputs import Progress, as_array, as_options, as_source


@dataclass(frozen=True, eq=False)
class Transport:
    """The exact distance lies from `lower` to `upper`, which is the cost of the plan.

    `pairs`, of shape (k, 2), has a row of the first cloud and one of the second, and `masses` what
    moves between them. The total of each cloud is 1.
    """

    lower: float
    upper: float
    pairs: NDArray[np.int32] = field(repr=False)
    masses: NDArray[np.float64] = field(repr=False)


def _as_masses(masses: ArrayLike | None) -> list[float]:
    if masses is None:
        return []
    values = as_array(masses)
    if values.ndim != 1 or values.size == 0 or values.dtype.kind not in "fiub":
        raise ValueError(
            f"masses are a real number for each point, not {values.shape} {values.dtype}"
        )
    return [float(value) for value in values]


def _as_sources(
    a: Any, b: Any, metric: str | None, lack_masses: tuple[bool, bool]
) -> tuple[_core.Source, _core.Source]:
    if not all(isinstance(cloud, str | os.PathLike) and os.path.isfile(cloud) for cloud in (a, b)):
        return as_source(a, metric)[0], as_source(b, metric)[0]
    return _core.read_clouds(a, b, metric, *lack_masses)


def transport(
    a: Any,
    b: Any,
    stretch: float = 1.1,
    *,
    masses_a: ArrayLike | None = None,
    masses_b: ArrayLike | None = None,
    metric: str | None = None,
    backend: str = "auto",
    threads: int = 0,
    seed: int = 0,
    progress: Progress = None,
) -> Transport:
    """Bounds the distance within a factor of `stretch`. `a` and `b` are arrays or paths.

    `masses_a` and `masses_b` have a number for each row, and are equal by default. The other
    arguments are as for `spanner`.
    """
    options = as_options(stretch, backend=backend, threads=threads, seed=seed, progress=progress)
    first, second = _as_sources(a, b, metric, (masses_a is None, masses_b is None))
    lower, upper, ends, masses = _core.transport(
        first, _as_masses(masses_a), second, _as_masses(masses_b), options
    )
    return Transport(lower, upper, ends.reshape(-1, 2), masses)


Transport.__module__ = "spancover"
