"""The vertex and triangle lines that text formats for meshes have in common."""

from __future__ import annotations

from typing import BinaryIO

import numpy as np

from ...progress import Progress

# 15 digits keep nanometres of a UTM coordinate, and 9 are all that a Float32 height has.
COORDINATES = "%.15g %.15g %.9g"
CHUNK = 1 << 16


def write_lines(
    file: BinaryIO, line: str, rows: np.ndarray, progress: Progress, numbered: bool = False
) -> None:
    """Write `line % row` for each row, with the row's number in front if `numbered`.

    Rows of integers are vertex numbers. Like the row numbers they count from 1 in the file.
    """
    for chunk in progress.chunks(len(rows), CHUNK):
        values = rows[chunk] + 1 if rows.dtype.kind == "i" else rows[chunk]
        if numbered:
            values = np.column_stack([np.arange(chunk.start, chunk.stop) + 1, values])
        file.write((line * len(values) % tuple(values.ravel().tolist())).encode("ascii"))
