"""Turns LAZ and E57 into formats that the library reads, by the optional packages."""

from __future__ import annotations

import io
import tempfile
from typing import Any

import numpy as np
from numpy.typing import NDArray


def _laz_to_las(data: bytes) -> bytes:
    import laspy

    with laspy.open(io.BytesIO(data)) as reader:
        count = reader.header.point_count
        cloud = reader.read()
    if len(cloud.points) != count:
        raise ValueError(f"it has {len(cloud.points)} of {count} points")
    return las_bytes(cloud)


def las_bytes(cloud: Any) -> bytes:
    # COPC's index describes the compressed chunks, and laspy refuses to write it.
    for records in (cloud.header.vlrs, cloud.header.evlrs or []):
        records[:] = [record for record in records if record.user_id != "copc"]
    las = io.BytesIO()
    cloud.write(las, do_compress=False)
    return las.getvalue()


def _pose_part(scan: Any, part: str, names: str) -> NDArray[np.float64]:
    """By the names of its fields, which may stand in any order. One that is missing is 0."""
    paths = [f"pose/{part}/{name}" for name in names]
    return np.array([scan[path].value() if scan.isDefined(path) else 0.0 for path in paths], float)


def _read_scan(file: Any, index: int, notes: list[str]) -> NDArray[np.float64]:
    import pye57
    from pye57.utils import convert_spherical_to_cartesian

    header = file.get_header(index)
    if header.point_count == 0:
        notes.append(f"scan {index} is empty")
        return np.empty((0, 3))
    fields = file.read_scan(index, transform=False, ignore_missing_fields=True)
    if "cartesianX" in fields:
        rows = np.column_stack([fields[f"cartesian{axis}"] for axis in "XYZ"])
    else:
        parts = [fields[f"spherical{part}"] for part in ("Range", "Azimuth", "Elevation")]
        rows = convert_spherical_to_cartesian(np.column_stack(parts))
    rotation = _pose_part(header.node, "rotation", "wxyz")
    if not rotation.any():
        if header.node.isDefined("pose/rotation"):
            notes.append(f"the rotation of scan {index} is all zeros, and is taken for none")
        rotation[0] = 1
    shift = _pose_part(header.node, "translation", "xyz")
    return np.asarray(pye57.E57.to_global(rows, rotation, shift), np.float64)


def _e57_to_ply(data: bytes) -> bytes:
    """All the scans, each moved by its pose. Points that are marked invalid are left out."""
    import pye57

    notes: list[str] = []
    with tempfile.NamedTemporaryFile(suffix=".e57") as copy:
        copy.write(data)
        copy.flush()
        with pye57.E57(copy.name) as file:
            scans = [_read_scan(file, index, notes) for index in range(file.scan_count)]
    if not scans:
        raise ValueError("it has no scans")
    rows = np.concatenate(scans)
    header = "ply\nformat binary_little_endian 1.0\n"
    header += "".join(f"comment warning: {note}\n" for note in notes)
    header += f"element vertex {len(rows)}\n"
    header += "".join(f"property double {axis}\n" for axis in "xyz") + "end_header\n"
    return header.encode() + rows.astype("<f8").tobytes()


def convert(format: str, data: bytes) -> bytes:
    """Raises ValueError for a bad file, or a missing package."""
    try:
        return _laz_to_las(data) if format == "laz" else _e57_to_ply(data)
    except ImportError as error:
        remedy = f"pip install 'spancover[{format}]'"
        raise ValueError(f"{format.upper()} needs an extra: {remedy}") from error
    except MemoryError:
        raise
    except Exception as error:  # These packages have no common base for their errors.
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        raise ValueError(f"this {format.upper()} file cannot be read: {cause}") from error
