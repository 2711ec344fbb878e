"""SSC files of the ITRF and EUREF: a line of positions and one of velocities for each solution."""

from __future__ import annotations

import re

import numpy as np

from ...errors import FormatError
from ...messages import Message
from ...text.decoding import TextFile
from ...text.table import Table
from .sinex import end_in_years
from .velocity_list import VelocityList, from_geocentric_rates, latest_solutions, uncorrelated

_NUMBERS = r"((?:\s+[-+]?\d*\.\d+){6})"
_DOMES = re.compile(r"\s*(\d{5}[A-Z]\d{3})", re.IGNORECASE)
_POSITION = re.compile(rf"{_DOMES.pattern}\s.*?(\S+){_NUMBERS}(?:\s|$)(.*)", re.IGNORECASE)
MARK = re.compile(rf"{_DOMES.pattern}{_NUMBERS}\s*$", re.IGNORECASE)


def read_ssc(file: TextFile, unit: float | None) -> VelocityList:
    """Read each site's latest solution. Positions are geocentric in m, and velocities in m/yr."""
    lines = [line for line in file.lines() if _DOMES.match(line[1])]
    if not lines:
        raise FormatError(
            "{file} has no lines that begin with a DOMES number, as those of an SSC file do. "
            "Choose another format.",
            file=file.name,
        )
    keys, ends, rows = [], [], []
    for (number, first), (_, second) in zip(lines[::2], [*lines[1::2], (0, "")]):
        place, rates = _POSITION.match(first), MARK.match(second)
        if not place or not rates or place[1] != rates[1]:
            raise file.error(
                number,
                Message(
                    "An SSC solution has a line with a position and its sigmas, and then one with "
                    "a velocity and its sigmas. Complete it."
                ),
            )
        keys.append((place[1], place[2]))
        # A site's only solution has no number and no dates.
        after = place[4].split()
        ends.append((len(after) > 2 and end_in_years(after[2])) or np.inf)
        rows.append([*place[3].split()[:3], *rates[2].split()])
    numbers = [number for number, _ in lines[::2]]
    latest = latest_solutions(file, keys, ends)
    values = Table(file, rows, numbers).block(*range(9))[latest]
    values[:, 3:] *= unit or 1000.0
    return from_geocentric_rates(
        file,
        [keys[row][1] for row in latest],
        [numbers[row] for row in latest],
        values[:, :3],
        values[:, 3:6],
        uncorrelated(file, values[:, 6:]),
    )
