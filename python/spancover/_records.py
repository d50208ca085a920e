"""Points whose columns have names: data frames, arrays of records, and laspy's objects."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._convert import las_bytes


def _columns_of(data: Any) -> list[tuple[str, Any]]:
    """Empty unless the data has names of its own. Those of pandas' default are positions."""
    if isinstance(data, np.ndarray):
        columns: list[tuple[str, Any]] = []
        for name in data.dtype.names or ():
            parts = data[name].reshape(data.size, -1).T
            axes = "xyz" if len(parts) <= 3 else range(len(parts))
            names = [name] if len(parts) == 1 else [f"{name}_{axis}" for axis in axes]
            columns += zip(names, parts, strict=False)
        return columns
    labels = list(getattr(data, "column_names", getattr(data, "columns", ())))
    if not any(isinstance(label, str) for label in labels):
        return []
    by_position = hasattr(data, "iloc")  # Two columns of pandas may have one name.
    return [
        (str(label), data.iloc[:, i] if by_position else data[label])
        for i, label in enumerate(labels)
    ]


def _is_numeric(column: Any) -> bool:
    kind = getattr(getattr(column, "dtype", None), "kind", None)
    return (kind or np.asarray(column).dtype.kind) in "fiub"


def _as_numbers(name: str, column: Any) -> NDArray[np.float64]:
    """What is missing becomes NaN."""
    if not _is_numeric(column):
        raise TypeError(f"points are real numbers, and column {name!r} is not")
    if hasattr(column, "isna"):  # pandas
        return np.asarray(column.to_numpy(np.float64, na_value=np.nan))
    return np.asarray(np.ma.filled(np.ma.asarray(column, np.float64), np.nan))


def _is_from_laspy(data: Any) -> bool:
    return type(data).__module__.partition(".")[0] == "laspy" and hasattr(data, "point_format")


def _as_las(data: Any) -> bytes:
    import laspy

    if isinstance(data, laspy.LasData):
        return las_bytes(laspy.LasData(copy.deepcopy(data.header), data.points))
    header = laspy.LasHeader(point_format=data.point_format)
    header.scales, header.offsets = data.scales, data.offsets
    return las_bytes(laspy.LasData(header, data))


def records_reader(data: Any) -> Callable[[_core.Reading], _core.Source] | None:
    """What reads such data as it would a file. None for any other data."""
    if _is_from_laspy(data):
        return lambda reading: _core.Source.parse(_as_las(data), "the laspy cloud", reading)
    columns = _columns_of(data)
    if not columns:
        return None

    def rows(wanted: list[int]) -> NDArray[np.float64]:
        return np.stack([_as_numbers(*columns[i]) for i in wanted], axis=1)

    def texts(i: int) -> list[str]:
        return [str(value) for value in np.asarray(columns[i][1]).tolist()]

    names = [name for name, _ in columns]
    numeric = [i for i, (_, column) in enumerate(columns) if _is_numeric(column)]
    return lambda reading: _core.Source.records(names, numeric, rows, texts, reading)
