"""NTv2 files, binary (.gsb) or text (.gsa): shifts of longitude and latitude between two datums.

The file counts longitude positive to the WEST, runs each row from east to west, and puts the
latitude first. Here x is east, and everything is in degrees.
"""

from __future__ import annotations

import datetime
import os
import re
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ...errors import FormatError, GeoSplineError
from ...messages import Message
from ...progress import SILENT, Progress
from ...text.decoding import TextFile
from ..shift_grid import ShiftGrid, check_node_count
from ..shift_grid_set import in_order_of_use

# The keys of the two headers, and the type of each value: whole, text or real.
_OVERVIEW = (
    "NUM_OREC NUM_SREC NUM_FILE GS_TYPE VERSION SYSTEM_F SYSTEM_T MAJOR_F MINOR_F MAJOR_T MINOR_T",
    "iiissssdddd",
)
_SUB_GRID = (
    "SUB_NAME PARENT CREATED UPDATED S_LAT N_LAT E_LONG W_LONG LAT_INC LONG_INC GS_COUNT",
    "ssssddddddi",
)
_RECORDS, _RECORD_BYTES = 11, 16
_FIELDS = {"i": "i4x", "s": "8s", "d": "d"}
_PER_DEGREE = {"SECONDS": 3600.0, "MINUTES": 60.0, "DEGREES": 1.0}
_UNKNOWN_ACCURACY = -1.0
# In the oldest text files a value touches its key, and wide numbers touch each other.
_TEXT_RECORD = re.compile(r"\s*([A-Za-z_]{1,8})\s*(.*)")
_TOUCHING = re.compile(r"(?:\s*-?\d*\.\d{6}){2,4}")
_SIX_DECIMALS = re.compile(r"-?\d*\.\d{6}")
_ROWS_AT_ONCE = 50_000


@dataclass(frozen=True)
class Ntv2Datum:
    """A name of up to eight letters, and the semi-axes of the ellipsoid in metres."""

    name: str
    major: float
    minor: float


@dataclass(frozen=True)
class Ntv2:
    """Grids in their order of use. Rows run from south to north, and columns from west to east."""

    source: Ntv2Datum
    target: Ntv2Datum
    grids: tuple[ShiftGrid, ...]


def read_ntv2(path: str | os.PathLike[str], progress: Progress = SILENT) -> Ntv2:
    """Read a file with all its sub-grids: text, or binary in either byte order."""
    path = Path(path)
    with path.open("rb") as stream:
        start = stream.read(_RECORD_BYTES)
        binary = start.startswith(b"NUM_OREC") and b"\0" in start
        stream.seek(0)
        try:
            return _read(
                _BinaryRecords(stream, start) if binary else _TextRecords(TextFile(path, progress))
            )
        except GeoSplineError:
            raise
        except (ValueError, KeyError, OverflowError, struct.error) as error:
            raise FormatError(
                "{file} is damaged or is no NTv2 file. Get a complete .gsb or .gsa file.",
                file=path.name,
            ) from error


def write_ntv2(
    path: str | os.PathLike[str],
    source: Ntv2Datum,
    target: Ntv2Datum,
    grid: ShiftGrid,
    progress: Progress = SILENT,
) -> None:
    """Write one grid in arc seconds: as text if the name ends in .gsa, else little-endian.

    Its shifts are rounded to 7 digits.
    """
    rows, columns, _ = grid.shifts.shape
    step = np.multiply(grid.step, 3600.0).round(9)
    west, south = np.multiply(grid.origin, 3600.0).round(7)
    east, north = (west, south) + step * grid.last
    today, text = datetime.date.today().strftime("%Y%m%d"), Path(path).suffix.lower() == ".gsa"
    values: list[Any] = [_RECORDS, _RECORDS, 1, "SECONDS", "NTv2.0", source.name, target.name]
    values += [source.major, source.minor, target.major, target.minor, "GRID", "NONE", today, today]
    values += [south, north, -east, -west, step[1], step[0], rows * columns]
    keys, kinds = f"{_OVERVIEW[0]} {_SUB_GRID[0]}".split(), _OVERVIEW[1] + _SUB_GRID[1]
    with Path(path).open("wb") as stream:
        for key, kind, value in zip(keys, kinds, values):
            if kind == "s":
                value = value[:8].ljust(8).encode("ascii", "replace")
            elif text:
                value = f" {value:.15g}".encode()
            field = value + b"\n" if text else struct.pack("<" + _FIELDS[kind], value)
            stream.write(key.ljust(8).encode() + (b" " if text and kind == "s" else b"") + field)
        nodes = np.full((columns, 4), _UNKNOWN_ACCURACY, "<f4")
        for row in progress.each(range(rows)):
            nodes[:, :2] = grid.shifts[row, ::-1, 1::-1] * (3600.0, -3600.0)
            if text:
                stream.write((b"%.9f %.9f %g %g\n" * columns) % tuple(nodes.ravel().tolist()))
            else:
                stream.write(nodes.tobytes())
        stream.write(b"END\n" if text else b"END".ljust(8) + bytes(8))


class _BinaryRecords:
    """Records are taken by their place, since agencies spell their keys differently."""

    def __init__(self, stream: BinaryIO, start: bytes) -> None:
        self._stream = stream
        self._order = "<" if start[8:12] == struct.pack("<i", _RECORDS) else ">"

    def header(self, kinds: str) -> Sequence[Any]:
        layout = self._order + "".join("8x" + _FIELDS[kind] for kind in kinds)
        values = struct.unpack(layout, self._stream.read(_RECORDS * _RECORD_BYTES))
        return [
            value.decode("ascii", "replace").strip(" \0") if kind == "s" else value
            for kind, value in zip(kinds, values)
        ]

    def nodes(self, count: int) -> np.ndarray:
        content = self._stream.read(count * _RECORD_BYTES)
        return np.frombuffer(content, self._order + "f4").reshape(count, 4)[:, :2]


class _TextRecords:
    def __init__(self, file: TextFile) -> None:
        self._file = file
        stripped = ((number, text.partition("#")[0].strip()) for number, text in file.lines())
        self._lines: Iterator[tuple[int, str]] = (line for line in stripped if line[1])

    def header(self, kinds: str) -> Sequence[Any]:
        values: list[Any] = []
        for kind, (number, text) in zip(kinds, self._lines):
            record = _TEXT_RECORD.fullmatch(text)
            try:
                value = record[2].strip("\"' ") if record else text
                values.append(value if kind == "s" else (int if kind == "i" else float)(value))
            except ValueError as error:
                cause = Message("This is not the NTv2 record that belongs here. Check the file.")
                raise self._file.error(number, cause) from error
        return values

    def nodes(self, count: int) -> np.ndarray:
        nodes = np.empty((count, 2))
        for first in range(0, count, _ROWS_AT_ONCE):
            size = min(count - first, _ROWS_AT_ONCE)
            rows = [self._node(*line) for line in islice(self._lines, size)]
            nodes[first : first + size] = np.reshape(rows, (size, 2))
        return nodes

    def _node(self, number: int, text: str) -> list[float]:
        words = text.split()
        if len(words) != 4 and _TOUCHING.fullmatch(text):
            words = _SIX_DECIMALS.findall(text)
        try:
            values = [float(word) for word in words]
        except ValueError:
            values = []
        if len(values) not in (2, 4):
            cause = Message(
                "A node needs two or four numbers, with decimal points. Check the file."
            )
            raise self._file.error(number, cause)
        return values[:2]


def _read(records: _BinaryRecords | _TextRecords) -> Ntv2:
    first, second, count, unit, _, source, target, *axes = records.header(_OVERVIEW[1])
    if {first, second} != {_RECORDS} or count < 1:
        raise ValueError("overview header")
    per_degree, total = _PER_DEGREE[unit.upper()], 0
    grids, names, parents = [], [], []
    for _ in range(count):
        name, parent, _, _, south, north, east, west, down, across, size = records.header(
            _SUB_GRID[1]
        )
        if not (down > 0 and across > 0):
            raise ValueError("spacing")
        rows, columns = round((north - south) / down) + 1, round((west - east) / across) + 1
        if min(rows, columns) < 2 or rows * columns != size:
            raise ValueError("node count")
        check_node_count(total := total + size)
        shifts = np.array(
            records.nodes(size).reshape(rows, columns, 2)[:, ::-1, ::-1], float, order="C"
        )
        shifts /= (-per_degree, per_degree)
        origin = (-west / per_degree, south / per_degree)
        grids.append(
            ShiftGrid(origin, (across / per_degree, down / per_degree), shifts, period=360.0)
        )
        names.append(name)
        parents.append("" if parent.upper() == "NONE" else parent)
    datums = Ntv2Datum(source, *axes[:2]), Ntv2Datum(target, *axes[2:])
    return Ntv2(*datums, in_order_of_use(grids, names, parents))
