"""The blocks of a SINEX file, and the covariance of chosen parameters from its matrix."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...errors import FormatError, LimitError
from ...messages import Message
from ...text.decoding import TextFile
from ...text.numbers import NumberError, parse_column

MOST_MATRIX_ROWS = 6000

_BLOCK = "SOLUTION/MATRIX_ESTIMATE"
_LINES_PER_CHUNK = 20_000

Elements = tuple[np.ndarray, np.ndarray, np.ndarray]


def block_lines(file: TextFile, name: str, before: str = "") -> Iterator[tuple[int, str]]:
    """Yield the title and the data lines of a block. The search ends at the block `before`."""
    inside, number = False, 0
    for number, text in file.lines():
        if not inside:
            if not text.startswith("+"):
                continue
            if before and text[1:].upper().startswith(before):
                return
            inside = text[1:].upper().startswith(name)
        elif text.startswith("-"):
            return
        elif text.startswith(("+", "%")):
            break
        if inside and not text.startswith("*"):
            yield number, text
    if inside:
        raise file.error(
            number,
            Message("The block {block} breaks off. Get the complete file.", block=name),
        )


@dataclass(frozen=True)
class SinexMatrix:
    """SOLUTION/MATRIX_ESTIMATE as covariances, correlations or their inverse, in either triangle.

    Only the parameters asked for are held in memory, except of an information matrix.
    """

    file: TextFile
    parameter_count: int

    def blocks(self, indices: np.ndarray) -> np.ndarray | None:
        """Return the (n, 3, 3) covariances of (n, 3) parameter numbers, or None without matrix."""
        kind = self._kind()
        if kind is None:
            return None
        if kind == "INFO":
            return self._inverse()[indices[:, :, None] - 1, indices[:, None, :] - 1]
        blocks = np.zeros((len(indices), 3, 3))
        for rows, columns, values in self._elements(indices.ravel(), only_blocks=True):
            same = rows // 3 == columns // 3
            site, row, column = rows[same] // 3, rows[same] % 3, columns[same] % 3
            blocks[site, row, column] = blocks[site, column, row] = values[same]
        return _from_correlations(blocks) if kind == "CORR" else blocks

    def dense(self, indices: np.ndarray) -> np.ndarray | None:
        """Return the covariance matrix of distinct parameter numbers, or None without matrix."""
        kind = self._kind()
        if kind is None:
            return None
        if kind == "INFO":
            return self._inverse()[np.ix_(indices - 1, indices - 1)]
        matrix = self._stored(indices)
        return _from_correlations(matrix) if kind == "CORR" else matrix

    def _kind(self) -> str | None:
        start = list(islice(block_lines(self.file, _BLOCK), 2))
        if len(start) < 2:
            return None
        number, title = start[0]
        kind = title.split()[-1].upper()
        if kind not in ("COVA", "CORR", "INFO"):
            raise self.file.error(
                number, Message("The matrix has to be marked COVA, CORR or INFO. Add its type.")
            )
        return kind

    def _stored(self, indices: np.ndarray) -> np.ndarray:
        check_matrix_size(self.file, len(indices))
        matrix = np.zeros((len(indices), len(indices)))
        for rows, columns, values in self._elements(indices, only_blocks=False):
            matrix[rows, columns] = matrix[columns, rows] = values
        return matrix

    def _inverse(self) -> np.ndarray:
        normal = self._stored(np.arange(1, self.parameter_count + 1))
        try:
            np.linalg.cholesky(normal)
        except np.linalg.LinAlgError as error:
            raise FormatError(
                "The information matrix of {file} is singular. Use a solution with a datum.",
                file=self.file.name,
            ) from error
        return np.linalg.inv(normal)

    def _elements(self, indices: np.ndarray, only_blocks: bool) -> Iterator[Elements]:
        """Yield the rows, columns and values among `indices`, numbered by their place in it."""
        place = np.full(self.parameter_count + 3, -1)
        place[indices] = np.arange(len(indices))
        # Of the millions of lines in a large matrix, few touch a site's own block.
        reach = int(np.ptp(indices.reshape(-1, 3), axis=1).max()) + 2 if only_blocks else len(place)
        wanted = set(indices.tolist())
        lines = islice(block_lines(self.file, _BLOCK), 1, None)
        while chunk := list(islice(lines, _LINES_PER_CHUNK)):
            cells = []
            for number, text in chunk:
                row, column, words = self._split(number, text)
                if row in wanted and abs(row - column) <= reach:
                    cells += [(number, row, column + step, word) for step, word in enumerate(words)]
            if cells:
                numbers, rows, columns, texts = zip(*cells)
                values = self._values(texts, numbers)
                used = place[list(columns)] >= 0
                yield place[list(rows)][used], place[list(columns)][used], values[used]

    def _split(self, number: int, text: str) -> tuple[int, int, list[str]]:
        cells = text.split()
        if 3 <= len(cells) <= 5 and all(cell.isdecimal() and len(cell) < 8 for cell in cells[:2]):
            row, column = int(cells[0]), int(cells[1])
            if 0 < row <= self.parameter_count and 0 < column <= self.parameter_count:
                # Some writers fill the last line of a row with zeros beyond the diagonal.
                stop = row - column + 1 if column < row else 3
                words = cells[2 : 2 + stop]
                if row == column and not any(word.strip("+-.0EeDd") for word in words[1:]):
                    words = words[:1]
                return row, column, words
        raise self.file.error(number, Message("This is no line of a SINEX matrix. Correct it."))

    def _values(self, texts: tuple[str, ...], numbers: tuple[int, ...]) -> np.ndarray:
        try:
            return parse_column(texts)
        except NumberError as error:
            raise self.file.error(numbers[error.row], error) from error


def check_matrix_size(file: TextFile, rows: int) -> None:
    """Refuse a covariance matrix that is too large to hold and to factorise."""
    if rows > MOST_MATRIX_ROWS:
        raise LimitError(
            "The matrix in {file} needs {rows} rows, and the limit is {limit}. "
            "Use fewer stations, or their sigmas instead.",
            file=file.name,
            rows=rows,
            limit=MOST_MATRIX_ROWS,
        )


def _from_correlations(matrix: np.ndarray) -> np.ndarray:
    """Scale correlations by the standard deviations that stand on their diagonal."""
    diagonal = np.einsum("...ii->...i", matrix)
    sigmas = diagonal.copy()
    diagonal[...] = 1.0
    return matrix * sigmas[..., :, None] * sigmas[..., None, :]
