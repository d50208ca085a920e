"""Where vertices lie: what graphs and covers share to snap to them, and to draw paths."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._cached import cached


class Places:
    """The coordinates of an input, with its faces."""

    def __init__(self, source: _core.Source) -> None:
        self.source = source

    @staticmethod
    def of(source: _core.Source) -> Places | None:
        return None if source.coordinates is None else Places(source.places)

    def to_plain(self) -> dict[str, Any]:
        """For a pickle, which must name no private class."""
        own = self.source
        return {"rows": np.array(own.coordinates), "metric": own.metric, "faces": own.faces}

    @staticmethod
    def from_plain(plain: dict[str, Any]) -> Places:
        source = _core.Source.points(plain["rows"], plain["metric"])
        faces = plain["faces"].reshape(-1, 3)
        return Places(source.with_faces(faces) if len(faces) else source)

    def snap(self, places: ArrayLike) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
        rows = np.ascontiguousarray(places, np.float64)
        if rows.ndim != 2 and rows.size:
            raise ValueError(f"places have the shape (m, dimension), not {rows.shape}")
        return self._locator.snap(rows if rows.ndim == 2 else np.empty((0, 1)))

    def polyline(self, u: int, v: int, path: list[int]) -> NDArray[np.float64]:
        tracer = self._tracer
        if not path:
            raise ValueError(f"{u} and {v} are not connected")
        return tracer.trace(path)

    @cached
    def _tracer(self) -> _core.Tracer:
        return _core.Tracer(self.source)

    @cached
    def _locator(self) -> _core.Locator:
        return _core.Locator(self.source)


def find_positions(known: Mapping[Hashable, int], ids: Iterable[Hashable]) -> NDArray[np.int32]:
    try:
        return np.array([known[name] for name in ids], np.int32)
    except KeyError as error:
        raise KeyError(f"there is no node {error}") from None
