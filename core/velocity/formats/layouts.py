"""The formats that are told by the order of their columns alone."""

from __future__ import annotations

import numpy as np

from ...errors import FormatError
from ...messages import listed
from ...text.table import Table
from .columns import KNOWN_NAMES, velocity_columns
from .velocity_list import VelocityList
from .velocity_table import read_columns

Layout = tuple[str, ...]

PSVELO = ("lon", "lat", "ve", "vn", "se", "sn", "corr", "name")
STRAIN_2D = ("lon", "lat", "ve", "vn", "vu", "se", "sn", "su", "name")
GLOBK = ("lon", "lat", "ve", "vn", "-", "-", "se", "sn", "corr", "vu", "-", "su", "name")
BLOCKS = ("lon", "lat", "ve", "vn", "se", "sn", "corr", "-", "enable", "name")
STRAINTOOL = ("name", "lon", "lat", "ve", "vn", "se", "sn", "corr", "years")
CMM = ("name", "lat", "lon", "ve", "se", "vn", "sn", "corr", "surveys", "years", "epoch")

# By the count of numbers before the name, and after it.
_NAME_LAST = {4: PSVELO, 6: PSVELO, 7: PSVELO, 8: STRAIN_2D, 9: BLOCKS, 12: GLOBK}
_NAME_FIRST = {8: STRAINTOOL, 10: CMM}
_POSSIBLE = {
    **dict.fromkeys(("se", "sn", "su", "years", "surveys"), (0, np.inf)),
    "corr": (-1, 1),
    "epoch": (1950, 2100),
}


def read_by_layout(table: Table, layout: Layout, unit: float | None) -> VelocityList:
    """Read the columns in the order of a format. A last column of text is the name, or a remark."""
    first = int(layout[0] == "name")
    numbers = min(_numbers_from(table, first), len(layout) - 1)
    shorter = (4, 6) if layout == PSVELO else ()
    if (numbers < len(layout) - 1 and numbers not in shorter) or table.width > first + numbers + 1:
        raise FormatError(
            "{file}, line {line}: the format needs the columns {layout}, but the row reads: {row}. "
            "Choose another format, or name the columns in COLUMNS.",
            file=table.file.name,
            line=table.lines[0],
            layout=" ".join(layout),
            row=table.first_row(),
        )
    order = layout if first else [*layout[:numbers], "name"][: table.width]
    stations = read_columns(table, {role: column for column, role in enumerate(order)}, unit)
    if "enable" not in order or (enabled := table.flags(order.index("enable"))).all():
        return stations
    table.file.progress.warn(
        "{file}: {count} station(s) are switched off and were skipped: {names}.",
        file=table.file.name,
        count=int((~enabled).sum()),
        names=listed(stations.names[~enabled]),
    )
    return stations.take(enabled)


def guess_layout(table: Table) -> Layout:
    """Return the format that a table without a usable header fits, and say that it is a guess."""
    numbers = _numbers_from(table, 0)
    if numbers == table.width and numbers - 1 in (7, 8, 12) and table.is_label(numbers - 1):
        numbers -= 1  # the stations are numbered
    if numbers:
        layout = _NAME_LAST.get(numbers, ())
        order = (*layout[:numbers], "name")[: table.width]
    else:
        order = layout = _NAME_FIRST.get(_numbers_from(table, 1), ())
    spare = table.width - len(order) - (not numbers)
    if not layout or spare > 0 or table.paired or not _fits(table, order):
        raise table.refusal(KNOWN_NAMES)
    table.report_guess(order)
    return layout


def _numbers_from(table: Table, first: int) -> int:
    texts = (column for column in range(first, table.width) if not table.is_numeric(column))
    return next(texts, table.width) - first


def _fits(table: Table, order: Layout) -> bool:
    """Return whether neither the values nor the words above them speak against an order."""
    named = velocity_columns(table.caption)
    said = sorted(named.keys() - {"name"}, key=lambda role: table.caption.index(named[role]))
    if said != [role for role in order if role in said] or (table.caption and not said):
        return False
    values = {role: table.numbers(order.index(role)) for role in _POSSIBLE if role in order}
    for role, column in values.items():
        if np.mean((column < _POSSIBLE[role][0]) | (column > _POSSIBLE[role][1])) >= 0.05:
            return False
    if "se" in values:
        # In "ve se vn sn", a northward velocity would pass for a sigma but for its size.
        east, north = values["se"], values["sn"]
        if np.mean((east > 10 * north) & (north > 0)) > 0.5:
            return False
    if order == STRAINTOOL:
        # Positive throughout, this column could be the sn of "ve vn vu se sn su".
        return bool(np.mean(values["corr"] <= 0) >= 0.1)
    return "enable" not in order or set(table.texts(order.index("enable"))) <= {"0", "1"}
