"""Coordinate files (.koo) of swisstopo's LTOP, whose fixed columns may touch."""

from __future__ import annotations

import re

from ...errors import FormatError
from ...messages import Message
from ...text.decoding import TextFile
from ...text.table import Table
from .coordinate_list import CoordinateList

MARK = re.compile(r"\s*\$\$(PK|PE|EL|EN|ED|3D)", re.IGNORECASE)

_NAME, _KIND = slice(0, 10), slice(10, 14)
_EAST, _NORTH, _HEIGHT = slice(32, 44), slice(44, 56), slice(60, 70)


def read_ltop(file: TextFile) -> CoordinateList:
    """Read the names, types and projected coordinates of a $$PK or $$PE file."""
    rows, lines = [], []
    started = False
    for number, text in file.lines():
        if mark := MARK.match(text):
            if mark[1].upper() not in ("PK", "PE"):
                raise file.error(
                    number,
                    Message(
                        "Only projected LTOP coordinates ($$PK) can be read. Convert the file."
                    ),
                )
            started = True
        elif started and not text.lstrip().startswith((";", "*", "#")):
            _check_columns(file, number, text)
            rows.append([text[part].strip() for part in (_NAME, _KIND, _EAST, _NORTH, _HEIGHT)])
            lines.append(number)
    if not rows:
        raise FormatError("{file} has no points. Choose another file.", file=file.name)
    table = Table(file, rows, lines, ("1-10", "11-14", "33-44", "45-56", "61-70"))
    return CoordinateList(file, table.texts(0), table.texts(1), table.block(2, 3, 4), lines)


def _check_columns(file: TextFile, number: int, text: str) -> None:
    """Refuse a line that has slipped, since its digits would go to the wrong coordinate."""
    east, north = text[_EAST], text[_NORTH]
    decimals = [len(re.split("[.,]", part)[-1].rstrip()) for part in (east, north)]
    touching = east[-1:].isdigit() and north[:1].isdigit()
    split_number = " " in east.strip() or " " in north.strip()
    cut = any(
        text[edge - 1 : edge + 1].isdigit()
        for edge in (_EAST.start, _HEIGHT.start)
        if len(text) > edge
    )
    uneven = touching and (
        decimals[0] != decimals[1] or (east[0] == " " and text[_NORTH.stop :][:1].isdigit())
    )
    if "\t" in text.rstrip() or split_number or uneven or cut:
        raise file.error(
            number,
            Message(
                "LTOP has the easting in columns 33-44, the northing in 45-56 and the height "
                "in 61-70. Align the line with spaces."
            ),
        )
