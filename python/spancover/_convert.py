"""Turns LAZ and E57 into formats that the library reads, by the optional packages."""

from __future__ import annotations

import io
import tempfile

import numpy as np


def _laz_to_las(data: bytes) -> bytes:
    import laspy

    with laspy.open(io.BytesIO(data)) as reader:
        count = reader.header.point_count
        cloud = reader.read()
    if len(cloud.points) != count:
        raise ValueError(f"it has {len(cloud.points)} of {count} points")
    las = io.BytesIO()
    cloud.write(las, do_compress=False)
    return las.getvalue()


def _e57_to_ply(data: bytes) -> bytes:
    """All the scans, each moved by its pose. Points that are marked invalid are left out."""
    import pye57

    with tempfile.NamedTemporaryFile(suffix=".e57") as copy:
        copy.write(data)
        copy.flush()
        with pye57.E57(copy.name) as file:
            scans = [file.read_scan(i, ignore_missing_fields=True) for i in range(file.scan_count)]
    if not scans:
        raise ValueError("it has no scans")
    rows = np.concatenate(
        [np.column_stack([scan[f"cartesian{a}"] for a in "XYZ"]) for scan in scans]
    )
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(rows)}\n"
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
