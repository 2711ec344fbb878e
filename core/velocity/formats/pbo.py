"""Velocity files of PBO and GAGE (UNAVCO, EarthScope): m/yr, north first, a row per data span."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...text.columns import column_key
from ...text.decoding import TextFile
from ...text.delimited import read_table
from .velocity_list import VelocityList, latest_solutions
from .velocity_table import read_columns

MARK = re.compile(r'\W*(?:PBO Velocity file|Dot#[\s,;"]+Name[\s,;"]+Ref_epoch)', re.IGNORECASE)

_WIDTH = 30
_COLUMNS = {
    "name": 0,
    "lat": 7,
    "lon": 8,
    "vn": 19,
    "ve": 20,
    "vu": 21,
    "sn": 22,
    "se": 23,
    "su": 24,
    "corr": 25,
}


def read_pbo(file: TextFile, unit: float | None) -> VelocityList:
    """Read each station's latest solution."""
    table = read_table(file, _is_header)
    table.require_width("PBO", _WIDTH)
    stations = read_columns(table, _COLUMNS, unit or 1000.0)
    return stations.take(latest_solutions(file, table.texts(0), table.numbers(_WIDTH - 1).tolist()))


def _is_header(names: Sequence[str]) -> bool:
    return [column_key(name) for name in names[:3]] == ["dot", "name", "refepoch"]
