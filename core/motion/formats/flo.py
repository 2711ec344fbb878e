"""Middlebury .flo files: a tag, the width and height, then float32 pairs u, v row by row."""

from __future__ import annotations

import struct
from pathlib import Path

import numpy as np

from ...errors import FormatError

_HEADER = struct.Struct("<4sii")
_TAG = b"PIEH"
_UNKNOWN = 1e9
_PIXEL_BYTES = 8


def flo_shape(path: str | Path) -> tuple[int, int]:
    """Return the rows and columns of a file, after checking that it holds just so many."""
    path = Path(path)
    with path.open("rb") as file:
        header = file.read(_HEADER.size)
    if len(header) < _HEADER.size or not header.startswith(_TAG):
        raise FormatError(
            "'{path}' is not a .flo file: it does not start with PIEH and a size. "
            "Check that it is complete and was written little-endian.",
            path=path,
        )
    _, columns, rows = _HEADER.unpack(header)
    size = path.stat().st_size
    if min(rows, columns) < 1 or size != _HEADER.size + rows * columns * _PIXEL_BYTES:
        raise FormatError(
            "'{path}' claims {columns} by {rows} pixels, which does not fit its {size:,} bytes. "
            "Copy or export it again.",
            path=path,
            columns=columns,
            rows=rows,
            size=size,
        )
    return rows, columns


def read_flo(path: str | Path, rows: slice = slice(None)) -> np.ndarray:
    """Return (2, rows, columns): u along the columns and v down the rows, NaN where unknown."""
    height, width = flo_shape(path)
    top, bottom, _ = rows.indices(height)
    with Path(path).open("rb") as file:
        file.seek(_HEADER.size + top * width * _PIXEL_BYTES)
        pairs = np.frombuffer(file.read(max(bottom - top, 0) * width * _PIXEL_BYTES), "<f4")
    field = np.moveaxis(pairs.reshape(-1, width, 2), -1, 0)
    return np.where((np.abs(field) < _UNKNOWN).all(axis=0), field, np.float32(np.nan))
