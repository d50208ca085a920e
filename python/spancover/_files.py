"""Reading and generating inputs."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph, from_core
from ._places import Places
from ._records import records_reader

PathLike = str | os.PathLike[str]
Where = Mapping[str, Any] | str | Sequence[str] | None
NoData = float | str | Sequence[float | str]

_LAS_POINT_FORMAT = 104
_LAS_COMPRESSED = 0xC0


def is_tiles(data: Any) -> bool:
    """Whether it is a path, or a list of them."""
    paths = data if isinstance(data, list | tuple) and data else [data]
    return all(isinstance(path, str | os.PathLike) for path in paths)


def _as_list(values: Any) -> list[str]:
    items = np.ravel(np.array(list(values) if isinstance(values, set) else values, object)).tolist()
    return [str(int(item) if isinstance(item, bool) else item) for item in items]


def _as_filters(where: Where) -> list[str]:
    if not isinstance(where, Mapping):
        return _as_list(() if where is None else where)
    return [f'{name}="' + '","'.join(_as_list(values)) + '"' for name, values in where.items()]


def _require_readable(path: PathLike) -> None:
    """Opening it here gives Python's own errors for a file that is missing or forbidden."""
    with open(path, "rb") as file:
        start = file.read(_LAS_POINT_FORMAT + 1) if file.seekable() else b""
    if start.startswith(b"LASF") and start[-1] & _LAS_COMPRESSED:
        try:
            import laspy  # noqa: F401
        except ImportError as error:
            remedy = "pip install 'spancover[laz]'"
            raise ImportError(f"{path}: LAZ needs the extra: {remedy}") from error


def read_source(
    data: Any,
    format: str | None = None,
    columns: Sequence[str | int] = (),
    metric: str | None = None,
    decimal: str = "auto",
    *,
    header: bool | None = None,
    transpose: bool = False,
    stride: int = 0,
    neighbours: int = 0,
    coordinates: PathLike = "",
    where: Where = None,
    no_data: NoData = (),
) -> _core.Source:
    """From a path, a list of paths, or data with named columns."""
    names = [str(column) for column in columns]
    layout = decimal, header, transpose, stride
    filters = _as_filters(where), _as_list(no_data)
    reading = _core.Reading(format or "", names, metric, *layout, neighbours, coordinates, *filters)
    if read := records_reader(data):
        return read(reading)
    paths = list(data) if isinstance(data, list | tuple) else [data]
    for path in paths:
        _require_readable(path)
    return _core.Source.read(paths, reading)


def _coordinates(source: _core.Source, name: PathLike) -> NDArray[np.float64]:
    if source.coordinates is None or source.as_graph is not None:
        raise ValueError(f"{name}: this is a graph; use read_graph, or give format='points'")
    # The library's own rows are read-only, and callers expect to change theirs.
    return source.coordinates.copy()


def read_points(
    path: Any,
    *,
    format: str | None = None,
    columns: Sequence[str | int] = (),
    metric: str | None = None,
    decimal: str = "auto",
    header: bool | None = None,
    transpose: bool = False,
    stride: int = 0,
    where: Where = None,
    no_data: NoData = (),
) -> NDArray[np.float64]:
    """A row for each point of a file, of a list of tiles, or of data with named columns.

    `where={"classification": [2, 6]}` takes only such rows. `no_data` leaves out those with that
    coordinate, or with "origin" those that are all 0. A row that is left out stays, as NaN.

    An array does not know its metric. For latitudes and longitudes pass metric="great-circle" on to
    the builder, or give the builder the path itself.
    """
    source = read_source(
        path,
        format,
        columns,
        metric,
        decimal,
        header=header,
        transpose=transpose,
        stride=stride,
        where=where,
        no_data=no_data,
    )
    return _coordinates(source, path)


def read_mesh(
    path: PathLike, *, format: str | None = None
) -> tuple[NDArray[np.float64], NDArray[np.int32]]:
    """The file's points, and its faces as triangles of shape (m, 3)."""
    source = read_source(path, format, metric="geodesic")
    return _coordinates(source, path), source.faces.reshape(-1, 3)


def read_graph(
    path: PathLike,
    *,
    format: str | None = None,
    columns: Sequence[str | int] = (),
    decimal: str = "auto",
    header: bool | None = None,
) -> Graph:
    """The file's graph, with its ids as `nodes`."""
    if format is None and os.fspath(path).lower().endswith((".txt", ".csv", ".tsv")):
        format = "edges"
    source = read_source(path, format, columns, None, decimal, header=header)
    if source.as_graph is None:
        raise ValueError(f"{path}: these are points; use read_points, or give format='edges'")
    return from_core(source.as_graph, source.ids, Places.of(source))


def generate(kind: str, count: int, *, dimension: int = 0, seed: int = 0) -> NDArray[np.float64]:
    """Test points: "uniform", "clusters", "sphere", "grid" or "spiral"."""
    return _coordinates(_core.Source.generate(kind, count, dimension, seed), kind)
