"""MIDAS velocities of the Nevada Geodetic Laboratory: 24 columns, or 27 with the position."""

from __future__ import annotations

import re

from ...text.decoding import TextFile
from ...text.delimited import read_table
from .velocity_list import VelocityList
from .velocity_table import read_columns

ROW = re.compile(r'\s*[^\s,;]+[\s,;"]+MIDAS\d*[\s,;"]+\d{4}[.,]', re.IGNORECASE)

_COLUMNS = {"name": 0, "ve": 8, "vn": 9, "vu": 10, "se": 11, "sn": 12, "su": 13}
_POSITION = {"lat": 24, "lon": 25}


def read_midas(file: TextFile, unit: float | None) -> VelocityList:
    """Read the velocities, which are in m/yr. With 24 columns the positions are NaN."""
    table = read_table(file, lambda names: False)
    table.require_width("MIDAS", 24 if table.width < 25 else max(table.width, 27))
    roles = {**_COLUMNS, **(_POSITION if table.width >= 27 else {})}
    return read_columns(table, roles, unit or 1000.0)
