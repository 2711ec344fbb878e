"""Station positions in a file of their own, such as Nevada's DataHoldings.txt and llh.out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import FormatError
from ...messages import listed
from ...text.decoding import TextFile
from ...text.delimited import read_table
from ...text.table import Table
from .columns import velocity_columns
from .velocity_list import VelocityList
from .velocity_table import stated_columns

_SAME_PLACE_DEGREES = 0.01


def join_positions(stations: VelocityList, file: TextFile) -> VelocityList:
    """Return the stations that the file has a position for, by name in any letter case."""
    table = read_table(file, is_position_header)
    roles = _roles(table)
    places = stated_columns(table, roles, ("lon", "lat"))
    rows: dict[str, int] = {}
    wanted = {name.upper() for name in stations.names}
    for row, name in enumerate(table.texts(roles["name"])):
        first = rows.setdefault(name.upper(), row)
        apart = first != row and np.abs(places[row] - places[first]).max() > _SAME_PLACE_DEGREES
        if apart and name.upper() in wanted:
            raise FormatError(
                "{file} gives {name} two positions, in lines {first} and {second}. Remove one.",
                file=file.name,
                name=name,
                first=table.lines[first],
                second=table.lines[row],
            )
    index = np.array([rows.get(name.upper(), -1) if name else -1 for name in stations.names])
    found = index >= 0
    if not found.any():
        raise FormatError(
            "{file} has a position for none of the stations. Check that the names are the same.",
            file=file.name,
        )
    if not found.all():
        file.progress.warn(
            "{count} station(s) have no position in {file} and were skipped: {names}.",
            file=file.name,
            count=int((~found).sum()),
            names=listed(stations.names[~found].tolist()),
        )
    return replace(stations, lon=places[index, 0], lat=places[index, 1]).take(found)


def is_position_header(names: Sequence[str]) -> bool:
    return {"lon", "lat"} <= velocity_columns(names).keys()


def _roles(table: Table) -> dict[str, int]:
    if table.header:
        roles = table.indices(velocity_columns(table.header))
        if "name" in roles:
            return roles
    elif table.width in (3, 4) and not table.is_numeric(0) and not table.caption:
        table.report_guess(("name", "lat", "lon"))
        return {"name": 0, "lat": 1, "lon": 2}
    raise FormatError(
        "{file} does not say which columns hold the name and the position. "
        "Put a header such as 'name lat lon' above the rows.",
        file=table.file.name,
    )
