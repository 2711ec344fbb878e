"""The Bernese GNSS Software's VEL file, in geocentric m/yr, with the positions of its CRD file."""

from __future__ import annotations

import re

import numpy as np

from ...errors import FormatError, InputError
from ...messages import Message, listed
from ...text.decoding import TextFile
from ...text.table import Table
from .velocity_list import VelocityList, from_geocentric_rates

_VELOCITIES = re.compile(r"\s*\S+\s+STATION(?:\s+NAME)?\s+VX\s+\(M/Y\)", re.IGNORECASE)
_COORDINATES = re.compile(r"\s*\S+\s+STATION(?:\s+NAME)?\s+X\s+\(M\)(?!.*VX)", re.IGNORECASE)
MARK = re.compile(rf"(?:{_VELOCITIES.pattern}|{_COORDINATES.pattern}).*\bFLAG", re.IGNORECASE)
_ROW = re.compile(r"\s*[\d*]+\s+(\S.*?)((?:\s+[-+]?\d*\.\d+){3})(\s.*|)$")
_PLATE_ALONE = re.compile(r"\s*(?:[A-Za-z]{4})?\s*")


def read_bernese(file: TextFile, unit: float | None, positions: TextFile | None) -> VelocityList:
    """Read the stations that have a flag. Without `positions`, the CRD file beside it is used."""
    rates, positions = _rows(file, _VELOCITIES), positions or _beside(file)
    places = _rows(positions, _COORDINATES)
    place_of = {row[0].upper(): index for index, row in enumerate(places.rows)}
    flagged = [not _PLATE_ALONE.fullmatch(row[4]) for row in rates.rows]
    names = [row[0] for row in rates.rows]
    found = [name.upper() in place_of for name in names]
    rows = np.flatnonzero(np.logical_and(flagged, found))
    if not len(rows):
        raise FormatError(
            "No station of {file} has both a flag, which marks it as estimated, and a position in "
            "{positions}. Choose the two files of one solution.",
            file=file.name,
            positions=positions.name,
        )
    if not all(flagged):
        file.progress.warn(
            "{file}: {count} station(s) have no flag, so were not estimated, and were skipped: "
            "{names}.",
            file=file.name,
            count=flagged.count(False),
            names=listed(name for name, flag in zip(names, flagged) if not flag),
        )
    if lost := [name for name, flag, known in zip(names, flagged, found) if flag and not known]:
        file.progress.warn(
            "{count} station(s) have no position in {file} and were skipped: {names}.",
            file=positions.name,
            count=len(lost),
            names=listed(lost),
        )
    partners = [place_of[names[row].upper()] for row in rows]
    return from_geocentric_rates(
        positions,
        [names[row].split()[0] for row in rows],
        [places.lines[row] for row in partners],
        places.block(1, 2, 3)[partners],
        rates.block(1, 2, 3)[rows] * (unit or 1000.0),
        np.full((len(rows), 3, 3), np.nan),
    )


def _beside(file: TextFile) -> TextFile:
    for suffix in (".CRD", ".crd"):
        if (path := file.path.with_suffix(suffix)).is_file():
            file.progress.info("The positions are read from {file}.", file=path.name)
            return TextFile(path, file.progress.part(1, 1))
    raise InputError(
        "{file} is a Bernese velocity file, which has no positions. Give the CRD file of the same "
        "solution as the positions file (POSITIONS).",
        file=file.name,
    )


def _rows(file: TextFile, header: re.Pattern[str]) -> Table:
    """Return the name, the three numbers and the rest of each line under the header."""
    rows, lines, inside = [], [], False
    for number, text in file.lines():
        if inside and (row := _ROW.match(text)):
            rows.append([" ".join(row[1].split()), *row[2].split(), row[3]])
            lines.append(number)
        elif inside and text.split()[0].isdigit():
            raise file.error(
                number, Message("A Bernese station has a name and three numbers. Correct the line.")
            )
        inside = inside or bool(header.match(text))
    if not rows:
        raise FormatError(
            "{file} has no Bernese stations under a header with {column}. Give the VEL file as the "
            "velocity file, and the CRD file as the positions file.",
            file=file.name,
            column="VX (M/Y)" if header is _VELOCITIES else "X (M)",
        )
    return Table(file, rows, lines)
