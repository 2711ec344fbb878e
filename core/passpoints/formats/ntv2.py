"""Binary NTv2 files (.gsb): shifts of longitude and latitude between two datums.

The file counts longitude positive to the WEST, runs each row from east to west, and puts the
latitude first. Here x is east, and everything is in degrees.
"""

from __future__ import annotations

import datetime
import os
import struct
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ...errors import FormatError
from ..shift_grid import ShiftGrid, check_node_count

MAGIC = b"NUM_OREC"

_RECORDS, _RECORD_BYTES = 11, 16
_PER_DEGREE = {"SECONDS": 3600.0, "MINUTES": 60.0, "DEGREES": 1.0}
_UNKNOWN_ACCURACY = -1.0


@dataclass(frozen=True)
class Ntv2Datum:
    """A name of up to eight letters, and the semi-axes of the ellipsoid in metres."""

    name: str
    major: float
    minor: float


@dataclass(frozen=True)
class Ntv2:
    """Grids whose rows run from south to north and whose columns run from west to east."""

    source: Ntv2Datum
    target: Ntv2Datum
    grids: tuple[ShiftGrid, ...]


def read_ntv2(path: str | os.PathLike[str]) -> Ntv2:
    """Read a file of either byte order, with all its sub-grids."""
    path = Path(path)
    # All records but those of the headers are nodes.
    check_node_count(path.stat().st_size // _RECORD_BYTES - 2 * _RECORDS - 1)
    with path.open("rb") as stream:
        try:
            return _read(stream, path.stat().st_size)
        except (ValueError, KeyError, OverflowError, struct.error) as error:
            raise FormatError(
                "{file} is damaged or is no binary NTv2 file. Get a complete .gsb file.",
                file=path.name,
            ) from error


def write_ntv2(
    path: str | os.PathLike[str], source: Ntv2Datum, target: Ntv2Datum, grid: ShiftGrid
) -> None:
    """Write one grid, in arc seconds and little-endian. Its shifts are rounded to 7 digits."""
    rows, columns, _ = grid.shifts.shape
    step = np.multiply(grid.step, 3600.0).round(9)
    west, south = np.multiply(grid.origin, 3600.0).round(7)
    east, north = (west, south) + step * grid.last
    today = datetime.date.today().strftime("%Y%m%d")
    records: dict[str, int | float | str] = {
        "NUM_OREC": _RECORDS,
        "NUM_SREC": _RECORDS,
        "NUM_FILE": 1,
        "GS_TYPE": "SECONDS",
        "VERSION": "NTv2.0",
        "SYSTEM_F": source.name,
        "SYSTEM_T": target.name,
        "MAJOR_F": source.major,
        "MINOR_F": source.minor,
        "MAJOR_T": target.major,
        "MINOR_T": target.minor,
        "SUB_NAME": "GRID",
        "PARENT": "NONE",
        "CREATED": today,
        "UPDATED": today,
        "S_LAT": south,
        "N_LAT": north,
        "E_LONG": -east,
        "W_LONG": -west,
        "LAT_INC": step[1],
        "LONG_INC": step[0],
        "GS_COUNT": rows * columns,
    }
    with Path(path).open("wb") as stream:
        stream.write(b"".join(_record(key, value) for key, value in records.items()))
        nodes = np.full((columns, 4), _UNKNOWN_ACCURACY, "<f4")
        for row in grid.shifts:
            nodes[:, :2] = row[::-1, 1::-1] * (3600.0, -3600.0)
            stream.write(nodes.tobytes())
        stream.write(_record("END", 0))


def _record(key: str, value: int | float | str) -> bytes:
    if isinstance(value, str):
        return (key.ljust(8) + value[:8].ljust(8)).encode("ascii", "replace")
    return key.ljust(8).encode() + struct.pack("<i4x" if isinstance(value, int) else "<d", value)


def _read(stream: BinaryIO, size: int) -> Ntv2:
    """Records are taken by their place, since agencies spell their keys differently."""
    overview = stream.read(_RECORDS * _RECORD_BYTES)
    order = "<" if overview[8:12] == struct.pack("<i", _RECORDS) else ">"
    layout = order + "8xi4x" * 3 + "8x8s" * 4 + "8xd" * 4
    records, sub_records, count, unit, _, source, target, *axes = struct.unpack(layout, overview)
    if not overview.startswith(MAGIC) or {records, sub_records} != {_RECORDS} or count < 1:
        raise ValueError("overview header")
    per_degree = _PER_DEGREE[_text(unit).upper()]
    grids = tuple(_read_grid(stream, order, per_degree, size) for _ in range(count))
    return Ntv2(Ntv2Datum(_text(source), *axes[:2]), Ntv2Datum(_text(target), *axes[2:]), grids)


def _read_grid(stream: BinaryIO, order: str, per_degree: float, size: int) -> ShiftGrid:
    header = struct.unpack(
        order + "64x" + "8xd" * 6 + "8xi4x", stream.read(_RECORDS * _RECORD_BYTES)
    )
    south, north, east, west, down, across, count = header
    if not (down > 0 and across > 0):
        raise ValueError("spacing")
    rows, columns = round((north - south) / down) + 1, round((west - east) / across) + 1
    if min(rows, columns) < 2 or rows * columns != count or count * _RECORD_BYTES > size:
        raise ValueError("node count")
    nodes = np.frombuffer(stream.read(count * _RECORD_BYTES), order + "f4").reshape(
        rows, columns, 4
    )
    shifts = np.ascontiguousarray(nodes[:, ::-1, 1::-1], float)
    shifts /= (-per_degree, per_degree)
    origin = (-west / per_degree, south / per_degree)
    return ShiftGrid(origin, (across / per_degree, down / per_degree), shifts, period=360.0)


def _text(value: bytes) -> str:
    return value.decode("ascii", "replace").strip(" \0")
