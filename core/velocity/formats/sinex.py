"""Station velocities in SINEX, the exchange format of geodetic solutions."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ...errors import FormatError
from ...messages import Message
from ...text.decoding import TextFile
from ...text.table import Table
from ...text.units import stated_unit
from .sinex_matrix import SinexMatrix, block_lines
from .velocity_list import VelocityList, from_geocentric_rates, latest_solutions, uncorrelated

MARK = re.compile(r"\s*(?:%=SNX|\+SOLUTION/ESTIMATE)", re.IGNORECASE)

_TYPES = ("STAX", "STAY", "STAZ", "VELX", "VELY", "VELZ")
_EPOCH = re.compile(r"(\d{2}|\d{4}):(\d{3}):(\d{5})")

# Site code, point code and solution number.
Solution = tuple[str, ...]


@dataclass(frozen=True)
class SinexSites:
    """The latest solution of each site. The arrays are (n, 3), in geocentric axes.

    `rates` and `sigmas` are in mm/yr, and `units` are the mm/yr in one unit of the file.
    `indices` are the rates' parameter numbers among all `parameter_count`.
    """

    names: list[str]
    lines: list[int]
    positions: np.ndarray
    rates: np.ndarray
    sigmas: np.ndarray
    units: np.ndarray
    indices: np.ndarray
    parameter_count: int


def read_sinex(file: TextFile, unit: float | None) -> VelocityList:
    """Read the velocities, with their sigmas from the matrix if there is one."""
    sites = read_sites(file, unit)
    covariance = SinexMatrix(file, sites.parameter_count).blocks(sites.indices)
    if covariance is None:
        covariance = uncorrelated(file, sites.sigmas)
    else:
        covariance *= sites.units[:, :, None] * sites.units[:, None, :]
    return from_geocentric_rates(
        file, sites.names, sites.lines, sites.positions, sites.rates, covariance
    )


def read_sites(file: TextFile, unit: float | None = None) -> SinexSites:
    """Read the positions and velocities of SOLUTION/ESTIMATE."""
    table, solutions, count = _estimates(file)
    moving = {key: rows for key, rows in solutions.items() if rows.keys() & _TYPES[3:]}
    if not moving:
        raise FormatError(
            "{file} is a SINEX file with no velocities (VELX, VELY, VELZ), as the solution of a "
            "single day or week is. Choose a multi-year solution.",
            file=file.name,
        )
    for key, found in moving.items():
        if lacking := [kind for kind in _TYPES if kind not in found]:
            raise file.error(
                table.lines[min(found.values())],
                Message("The site {name} lacks {type}. Complete it.", name=key[0], type=lacking[0]),
            )
    keys = list(moving)
    ends = _data_ends(file)
    if not all(key in ends for key in keys):
        ends = {key: float(key[-1]) if key[-1].isdecimal() else 0.0 for key in keys}
    latest = latest_solutions(file, [key[:-1] for key in keys], [ends[key] for key in keys])
    rows = np.array([[moving[keys[index]][kind] for kind in _TYPES] for index in latest])
    values, rates = table.block(0, 2, 3), rows[:, 3:]
    units = np.array([[unit or _unit(table, row) for row in site] for site in rates.tolist()])
    return SinexSites(
        names=[keys[index][0] for index in latest],
        lines=[table.lines[row] for row in rates[:, 0]],
        positions=values[rows[:, :3], 1],
        rates=values[rates, 1] * units,
        sigmas=values[rates, 2] * units,
        units=units,
        indices=values[rates, 0].astype(int),
        parameter_count=count,
    )


def end_in_years(text: str) -> float | None:
    """Return an epoch such as 96:277:00000 in years, or None if the text is none."""
    epoch = _EPOCH.fullmatch(text)
    if not epoch:
        return None
    year, day, second = map(int, epoch.groups())
    year += 0 if year > 99 else 1900 if year > 50 else 2000
    # 00:000:00000 stands for "still running".
    return year + (day + second / 86400) / 367 if day else np.inf


def _estimates(file: TextFile) -> tuple[Table, dict[Solution, dict[str, int]], int]:
    """Return index, unit, value and sigma of the station parameters, their rows, and the count."""
    rows: list[list[str]] = []
    lines, count = [], 0
    solutions: dict[Solution, dict[str, int]] = {}
    for number, text in block_lines(file, "SOLUTION/ESTIMATE"):
        cells = text.split()
        if text.startswith("+"):
            continue
        station = len(cells) > 1 and cells[1].upper() in _TYPES
        valid = cells[0].isdecimal() and len(cells[0]) < 8
        if not valid or (station and (len(cells) < 8 or not _EPOCH.fullmatch(cells[-5]))):
            raise file.error(number, Message("This is no SINEX estimate. Correct the line."))
        count = max(count, int(cells[0]))
        if station:
            key = (cells[2], " ".join(cells[3:-6]), cells[-6])
            solutions.setdefault(key, {})[cells[1].upper()] = len(rows)
            rows.append([cells[0], cells[-4], cells[-2], cells[-1]])
            lines.append(number)
    return Table(file, rows, lines, ("index", "unit", "value", "sigma")), solutions, count


def _unit(table: Table, row: int) -> float:
    text = table.rows[row][1]
    unit = stated_unit(f"({text})")
    if unit is None or np.isnan(unit.rate):
        raise table.file.error(
            table.lines[row], Message("'{unit}' is no unit of velocity. Write m/y.", unit=text)
        )
    return unit.rate


def _data_ends(file: TextFile) -> dict[Solution, float]:
    """Return the last epoch of each solution, in years."""
    ends: dict[Solution, float] = {}
    for _, text in block_lines(file, "SOLUTION/EPOCHS", before="SOLUTION/MATRIX"):
        cells = text.split()
        if len(cells) >= 6 and (end := end_in_years(cells[-2])):
            ends[(cells[0], " ".join(cells[1:-5]), cells[-5])] = end
    return ends
