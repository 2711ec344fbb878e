"""The velocity summary of GAMIT/GLOBK, as globk, velrot and cvframe print it."""

from __future__ import annotations

import re

from ...errors import FormatError
from ...messages import Message, listed
from ...text.decoding import TextFile
from ...text.delimited import TOUCHING
from ...text.numbers import is_value
from ...text.separators import count_numbers
from ...text.table import Table
from .layouts import GLOBK
from .velocity_list import VelocityList
from .velocity_table import read_columns

HEADER = re.compile(r"E\s*&\s*N\s+Rate", re.IGNORECASE)

_NUMBERS = 12
_NEW_SUMMARY = re.compile(r"\s*SUMMARY VELOCITY ESTIMATES", re.IGNORECASE)
_OTHER_TABLE = re.compile(r"\W*Long\.?\s+Lat\b.*\bdE adj|\s*VEL STATISTICS", re.IGNORECASE)
# In GLOBK anything in column 1 makes a comment; velrot puts a minus there, before a space.
_COMMENTED = re.compile(r"[^\s\d.+-]|-[\s-]")
# Fortran prints asterisks for a value that does not fit.
_OVERFLOW = re.compile(r"\*{4,}")


def read_globk(file: TextFile, unit: float | None) -> VelocityList:
    """Read the last velocity summary in a .vel, .org or velrot file. Rates are in mm/yr."""
    lines = list(file.lines())
    inside = not any(HEADER.search(text) for _, text in lines)
    rows: dict[int, list[str]] = {}
    commented: list[int] = []
    for number, text in file.progress.part(1, 1).each(lines):
        if _NEW_SUMMARY.match(text) and rows:
            file.progress.warn(
                "{file} has several velocity summaries. The one at line {line} replaces "
                "the one before it.",
                file=file.name,
                line=number,
            )
            rows.clear()
        if HEADER.search(text) or _OTHER_TABLE.match(text):
            inside = not _OTHER_TABLE.match(text)
        elif inside and _COMMENTED.match(text):
            commented.extend([number] if count_numbers(text.split()) >= _NUMBERS - 1 else [])
        elif inside and (row := _row(file, number, text)):
            rows[number] = row
    if not rows:
        raise FormatError(
            "{file} has no GLOBK velocities, which are rows of 12 numbers and a name. "
            "Choose another format.",
            file=file.name,
        )
    if commented:
        file.progress.warn(
            "{file}: {count} station(s) are commented out in column 1 and were skipped. "
            "Lines: {lines}.",
            file=file.name,
            count=len(commented),
            lines=listed(commented),
        )
    roles = {role: column for column, role in enumerate(GLOBK)}
    return read_columns(Table(file, list(rows.values()), list(rows)), roles, unit or 1.0)


def _row(file: TextFile, number: int, text: str) -> list[str]:
    """Return the 13 cells of a station's line, or none if the line is text."""
    spaced = _OVERFLOW.sub(" nan ", TOUCHING.sub(r"\1 ", text))
    cells = spaced.replace(";", " ").split()
    if count_numbers(cells[:2]) < 2 and count_numbers(cells) < _NUMBERS - 3:
        return []
    if len(cells) < _NUMBERS or (len(cells) > _NUMBERS + 1 and is_value(cells[_NUMBERS])):
        raise file.error(
            number,
            Message(
                "A GLOBK velocity has 12 numbers and a name, but there are {found} values. "
                "Correct the line or choose another format.",
                found=len(cells),
            ),
        )
    # A trailing * or + marks a reference site or a near neighbour.
    return [*cells[:_NUMBERS], " ".join(cells[_NUMBERS:]).rstrip("*+ ")]
