"""A symmetric matrix as rows of numbers: in full, or its lower or upper triangle."""

from __future__ import annotations

import numpy as np

from ...errors import FormatError
from ...messages import Message
from ...text.decoding import TextFile
from ...text.delimited import COMMENT
from ...text.numbers import NumberError, decimal_mark, is_number, is_value, parse_column
from ...text.separators import SPACES, find_separator, split
from .sinex_matrix import check_matrix_size

_SAMPLE_LINES = 12
_SAMPLE_CHARACTERS = 400


def read_matrix(file: TextFile) -> np.ndarray:
    """Return the full matrix. A title, a header and a first column of labels are passed over."""
    rows, lines = _rows(file)
    size = len(rows)
    lengths = [len(row) for row in rows]
    shapes = {
        "full": [size] * size,
        "lower": list(range(1, size + 1)),
        "upper": list(range(size, 0, -1)),
    }
    shape = max(shapes, key=lambda name: np.equal(shapes[name], lengths).sum())
    matrix = np.zeros((size, size))
    for index, (row, expected) in enumerate(zip(rows, shapes[shape])):
        if len(row) != expected or np.isnan(row).any():
            raise file.error(
                lines[index],
                Message(
                    "There are {found} numbers, but a matrix of {rows} rows needs {expected} "
                    "here. Write a square matrix or one of its triangles, without gaps.",
                    found=int(np.isfinite(row).sum()),
                    rows=size,
                    expected=expected,
                ),
            )
        first = index if shape == "upper" else 0
        matrix[index, first : first + expected] = row
    rows.clear()
    if not np.triu(matrix, 1).any() or not np.tril(matrix, -1).any():
        return matrix + matrix.T - np.diag(np.diag(matrix))
    return _symmetric(file, matrix, lines)


def _rows(file: TextFile) -> tuple[list[np.ndarray], list[int]]:
    sample = [line[:_SAMPLE_CHARACTERS] for line in file.head(200) if not COMMENT.match(line)]
    separator = find_separator(sample[:: len(sample) // _SAMPLE_LINES + 1])
    decimal = decimal_mark(cell for line in sample[:50] for cell in split(line, separator)[:-1])
    rows: list[np.ndarray] = []
    lines = []
    for number, text in file.lines():
        cells = [] if COMMENT.match(text) else _cells(text, separator)
        is_title = not rows and 2 * sum(map(is_number, cells)) <= len(cells)
        if not cells or is_title:
            continue
        check_matrix_size(file, max(len(cells), len(rows) + 1))
        try:
            rows.append(parse_column(cells, decimal))
        except NumberError as error:
            raise file.error(number, error) from error
        lines.append(number)
    if not rows:
        raise FormatError(
            "{file} is neither SINEX nor a matrix of numbers. Choose another file.", file=file.name
        )
    return rows, lines


def _cells(text: str, separator: str) -> list[str]:
    """Return the cells without a label before them and without the empty half of a triangle."""
    cells = text.split() if separator == SPACES else split(text, separator)
    filled = [index for index, cell in enumerate(cells) if cell]
    if len(filled) > 1 and cells[filled[0]][0].isalpha() and not is_value(cells[filled[0]]):
        filled = filled[1:]
    return cells[filled[0] : filled[-1] + 1] if filled else []


def _symmetric(file: TextFile, matrix: np.ndarray, lines: list[int]) -> np.ndarray:
    sigmas = np.sqrt(np.abs(np.diag(matrix)))
    for index, row in enumerate(matrix):
        unequal = np.abs(row - matrix[:, index]) > 1e-3 * sigmas[index] * sigmas
        if unequal.any():
            raise file.error(
                lines[index],
                Message(
                    "The matrix is not symmetric in row {row}, column {column}. Correct it.",
                    row=index + 1,
                    column=int(unequal.argmax()) + 1,
                ),
            )
    return (matrix + matrix.T) / 2
