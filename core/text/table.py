"""Rows of text cells that remember their lines, and become columns of numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import FormatError
from ..messages import Message, listed
from .decoding import TextFile
from .numbers import NumberError, decimal_mark, is_value, parse_column, parse_flags

_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class Table:
    """Rows of equal length.

    `header` names each column, or is empty. `preamble` is all the text above the rows, and
    `caption` the words of a line there that looks like a header but does not fit the columns.
    `given` are the user's names for the columns. If `paired`, sigmas were split off at a ±.
    """

    file: TextFile
    rows: Sequence[Sequence[str]]
    lines: Sequence[int]
    header: Sequence[str] = ()
    preamble: Sequence[str] = ()
    caption: Sequence[str] = ()
    separator: str = " "
    given: Sequence[str] = ()
    paired: bool = False

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def name(self, column: int | None) -> str:
        """Return a column's name, or its number if there is no header."""
        return "" if column is None else self.header[column] if self.header else str(column + 1)

    def where(self, name: str) -> Message:
        """Return how a message names a column."""
        return Message("{file}, column '{column}'", file=self.file.name, column=name)

    def texts(self, column: int) -> list[str]:
        """Return the cells of a column."""
        return [row[column] for row in self.rows]

    def numbers(self, column: int | None) -> np.ndarray:
        """Return a column as floats: NaN where it is empty, and everywhere if it is None."""
        if column is None:
            return np.full(len(self.rows), np.nan)
        return self._parsed(column, lambda texts: parse_column(texts, self._decimal))

    def block(self, *columns: int | None) -> np.ndarray:
        """Return several columns of numbers side by side."""
        return np.column_stack([self.numbers(column) for column in columns])

    def flags(self, column: int) -> np.ndarray:
        """Return a column of yes and no as booleans."""
        return self._parsed(column, parse_flags)

    def is_numeric(self, column: int) -> bool:
        """Return whether a column holds numbers, though a few may be mistyped."""
        cells = [row[column] for row in self._sample if row[column]]
        return 2 * sum(map(is_value, cells)) > len(cells)

    def is_whole(self, column: int) -> bool:
        """Return whether a column is written in digits alone, as point numbers are."""
        return all(row[column].isdigit() for row in self._sample)

    def is_label(self, column: int) -> bool:
        """Return whether a column holds only words and numbers without decimals, as names are."""
        return all(row[column].isdigit() or not is_value(row[column]) for row in self._sample)

    def require_width(self, label: str, width: int) -> None:
        """Refuse a table that has another number of columns than the format `label`."""
        if self.width != width:
            cause = Message(
                "{format} has {width} columns, but there are {found}. Choose another format.",
                format=label,
                width=width,
                found=self.width,
            )
            raise self.file.error(self.lines[0], cause)

    def indices(self, columns: dict[str, str]) -> dict[str, int]:
        """Turn the column names of roles into column numbers."""
        return {role: self.header.index(name) for role, name in columns.items()}

    def report_columns(self, roles: dict[str, int]) -> None:
        """Log which column each role was read from. A given name without a role is an error."""
        unread = [name for at, name in enumerate(self.given) if at not in roles.values()]
        if unknown := [name for name in unread if name != "-"]:
            raise FormatError(
                "In COLUMNS, {names} is unknown, repeated, or does not go with the other names. "
                "Write - for a column to skip.",
                names=listed(unknown),
            )
        self.file.progress.info(
            "{file}: the columns read are {columns}.",
            file=self.file.name,
            columns=", ".join(f"{role} = {self.header[column]}" for role, column in roles.items()),
        )

    def first_row(self) -> str:
        """Return the first row for a message, with the names of its columns if it has any."""
        cells = [cell[:40] for cell in self.rows[0][:40]]
        named = [f"{name[:40]} = {cell}" for name, cell in zip(self.header, cells)]
        return " | ".join(named if named and not self.given else cells)

    def refusal(self, names: object) -> FormatError:
        """Return the error for columns that are not understood. `names` are those of COLUMNS."""
        return FormatError(
            "The columns of {file} cannot be told. Line {line} reads: {row}. Give their names in "
            "COLUMNS, in the order of that row and with - for one to skip. The names are: {names}",
            file=self.file.name,
            line=self.lines[0],
            row=self.first_row(),
            names=names,
        )

    def report_guess(self, layout: Sequence[str]) -> None:
        """Warn of the order that was assumed for want of a header."""
        self.file.progress.warn(
            "{file} has no header that names its columns. They were taken as: {layout}.",
            file=self.file.name,
            layout=" ".join(layout),
        )

    @property
    def _sample(self) -> Sequence[Sequence[str]]:
        return self.rows[:: len(self.rows) // _SAMPLE_ROWS + 1]

    @cached_property
    def _decimal(self) -> str | None:
        # Names such as 12.1 say nothing about the decimal mark, hence the vote.
        marks = [decimal_mark(cells) for cells in zip(*self._sample)]
        points, commas = marks.count("."), marks.count(",")
        if not points + commas and self.separator == ";" and "," in "".join(self.rows[0]):
            self.file.progress.warn(
                "{file} has semicolons between its columns, so its commas were taken as "
                "decimal marks.",
                file=self.file.name,
            )
            return ","
        return None if points == commas else "." if points > commas else ","

    def _parsed(self, column: int, parse: Callable[[list[str]], np.ndarray]) -> np.ndarray:
        self.file.progress.check()
        try:
            return parse(self.texts(column))
        except NumberError as error:
            cause = Message("column {column}: {cause}", column=self.name(column), cause=error)
            raise self.file.error(self.lines[error.row], cause) from error
