"""Velocities in tables: by their header, or in the column order of psvelo, Strain_2D or GLOBK."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ...errors import FormatError
from ...messages import listed
from ...text.columns import ERROR, column_key, header_unit, is_reversed, sigma_multiple
from ...text.table import Table
from .columns import RATES, as_stated, geocentric_columns, velocity_columns
from .velocity_list import VelocityList, from_geocentric_rates
from .velocity_units import surely_in_metres

PSVELO = ("lon", "lat", "ve", "vn", "se", "sn", "corr", "name")
STRAIN_2D = ("lon", "lat", "ve", "vn", "vu", "se", "sn", "su", "name")
GLOBK = ("lon", "lat", "ve", "vn", "-", "-", "se", "sn", "corr", "vu", "-", "su", "name")

_LAYOUT_BY_NUMBERS = {4: PSVELO, 6: PSVELO, 7: PSVELO, 8: STRAIN_2D, 12: GLOBK}
_RATE_UNIT = re.compile(r"\b(?:mm|cm|m) ?(?:/|per) ?(?:years?|yrs?|y|a|jahr)\b", re.IGNORECASE)
_GEOCENTRIC = ("x", "y", "z", "vx", "vy", "vz")


def is_velocity_header(names: Sequence[str]) -> bool:
    """Return whether the words name the columns of a velocity table."""
    found = {**velocity_columns(names), **geocentric_columns(names)}.keys()
    return any(set(pair) <= found for pair in (("lon", "lat"), ("ve", "vn"), ("vx", "vy")))


def read_by_header(table: Table, unit: float | None) -> VelocityList:
    """Read the columns that the header names. `unit` is in mm/yr, or None to find it."""
    roles = table.indices(velocity_columns(table.header))
    axes = table.indices(geocentric_columns(table.header))
    if "ve" not in roles and set(_GEOCENTRIC) <= axes.keys():
        return _read_geocentric(table, {**roles, **axes}, unit)
    if not {"ve", "vn"} <= roles.keys():
        raise FormatError(
            "{file} has the columns {columns}, and no east and north velocity is among them. "
            "Name those ve and vn, or choose the format.",
            file=table.file.name,
            columns=listed(table.header),
        )
    if "lon" not in roles and "lat" not in roles and {"x", "y"} <= axes.keys():
        roles.update(lon=axes["x"], lat=axes["y"])
    # In "Ve ± Vn ±" a sigma is known by its place alone.
    bare = [column for column, name in enumerate(table.header) if _is_bare_sigma(name)]
    for axis in "enu":
        if len(bare) >= 2 and (after := roles.get(f"v{axis}", -2) + 1) in bare:
            roles.setdefault(f"s{axis}", after)
    _report_columns(table, roles)
    return read_columns(table, roles, unit)


def read_by_layout(table: Table, layout: Sequence[str], unit: float | None) -> VelocityList:
    """Read the columns in the order of a format. A last column of text is the name."""
    numbers = min(_leading_numbers(table), len(layout) - 1)
    shorter = (4, 6) if layout == PSVELO else ()
    if (numbers < len(layout) - 1 and numbers not in shorter) or table.width > numbers + 1:
        raise FormatError(
            "{file}, line {line}: the format needs the columns {layout}, but there are {width} "
            "columns, of which the first {numbers} are numbers. Choose another format.",
            file=table.file.name,
            line=table.lines[0],
            layout=" ".join(layout),
            width=table.width,
            numbers=_leading_numbers(table),
        )
    roles = {role: column for column, role in enumerate(layout[:numbers]) if role != "-"}
    if table.width > numbers:
        roles["name"] = numbers
    return read_columns(table, roles, unit)


def guess_layout(table: Table) -> tuple[str, ...]:
    """Return the format that a table without a usable header fits, and say that it is a guess."""
    numbers = _leading_numbers(table)
    if numbers == table.width and numbers - 1 in (7, 8, 12) and table.is_label(numbers - 1):
        numbers -= 1  # the stations are numbered
    layout = _LAYOUT_BY_NUMBERS.get(numbers)
    if layout is None or table.width > numbers + 1 or not _fits(table, layout[:numbers]):
        raise FormatError(
            "The columns of {file} cannot be told from line {line} and the text above it. Put "
            "a header such as 'name lon lat ve vn vu se sn su' above the rows, "
            "or choose the format.",
            file=table.file.name,
            line=table.lines[0],
        )
    table.report_guess([*layout[:numbers], "name"][: table.width])
    return layout


def read_columns(table: Table, roles: dict[str, int], unit: float | None) -> VelocityList:
    """Read the numbered column of each role, and convert to mm/yr."""
    values = _in_millimetres(table, roles, RATES, unit)
    lon, lat, correlation = stated_columns(table, roles, ("lon", "lat", "corr")).T
    return VelocityList(
        np.array(_names(table, roles), object),
        lon,
        lat,
        values[:, :3],
        values[:, 3:],
        correlation,
        np.array(table.lines),
    )


def stated_columns(table: Table, roles: dict[str, int], wanted: Sequence[str]) -> np.ndarray:
    """Return the columns of some roles side by side, as their names say that they are meant."""
    names = {role: table.name(roles.get(role)) for role in wanted}
    columns = {role: table.numbers(roles.get(role)) for role in wanted}
    stated = as_stated(columns, names, table.where, table.lines, table.file.progress)
    return np.column_stack(list(stated.values()))


def _read_geocentric(table: Table, roles: dict[str, int], unit: float | None) -> VelocityList:
    values = _in_millimetres(table, roles, ("vx", "vy", "vz", "sx", "sy", "sz"), unit)
    table.file.progress.warn(
        "{file}: X, Y, Z and their velocities were taken as geocentric and turned to east, "
        "north and up. Sigmas were turned as if they were uncorrelated.",
        file=table.file.name,
    )
    return from_geocentric_rates(
        table.file,
        _names(table, roles),
        table.lines,
        table.block(roles["x"], roles["y"], roles["z"]),
        values[:, :3],
        values[:, 3:, None] ** 2 * np.eye(3),
    )


def _names(table: Table, roles: dict[str, int]) -> list[str]:
    return table.texts(roles["name"]) if "name" in roles else [""] * len(table.rows)


def _is_bare_sigma(name: str) -> bool:
    return name.startswith(("±", "+-", "+/-")) or bool(re.fullmatch(ERROR, column_key(name)))


def _in_millimetres(
    table: Table, roles: dict[str, int], wanted: Sequence[str], unit: float | None
) -> np.ndarray:
    """Return three rates and their three sigmas in mm/yr."""
    values = stated_columns(table, roles, wanted)
    _report_remarks(table)
    if unit is not None:
        return values * unit
    own = [header_unit(table.name(roles.get(role))) for role in wanted]
    common = next(filter(None, own), None) or _stated_unit(table.preamble)
    if common is not None:
        rates = [stated or common for stated in own[:3]]
        return values * [*rates, *(stated or rate for stated, rate in zip(own[3:], rates))]
    if surely_in_metres(values[:, :3], values[:, 3:]):
        table.file.progress.warn(
            "{file} states no unit, and its velocities and sigmas are too small for mm/yr by a "
            "factor of 1000. They were taken as m/yr and converted to mm/yr. "
            "If that is wrong, set the units.",
            file=table.file.name,
        )
        return values * 1000.0
    table.file.progress.info("{file} states no unit. It was taken as mm/yr.", file=table.file.name)
    return values


def _report_remarks(table: Table) -> None:
    """Warn of a confidence or direction above the rows, which may be that of a figure."""
    remarks = [
        word for word in table.caption if is_reversed(word, "lon") or is_reversed(word, "lat")
    ]
    if all(sigma_multiple(name) == 1 for name in table.header):
        remarks += [line.strip() for line in table.preamble if sigma_multiple(line) != 1]
    if remarks:
        table.file.progress.warn(
            "{file} says '{remark}' above its rows, which was not applied. If it holds for the "
            "columns, put it in their names, as in lon(W) or se(95%).",
            file=table.file.name,
            remark=remarks[0][:200],
        )


def _stated_unit(preamble: Sequence[str]) -> float | None:
    """Return the unit of rates that the text above the table gives, if it gives only one."""
    units = {header_unit(f"({text})") for text in _RATE_UNIT.findall("\n".join(preamble))}
    return units.pop() if len(units) == 1 else None


def _leading_numbers(table: Table) -> int:
    return next((index for index in range(table.width) if not table.is_numeric(index)), table.width)


def _fits(table: Table, layout: Sequence[str]) -> bool:
    """Return whether neither the values nor the words above them speak against a layout."""
    named = velocity_columns(table.caption)
    order = sorted(named.keys() - {"name"}, key=lambda role: table.caption.index(named[role]))
    if order != [role for role in layout if role in order] or (table.caption and not order):
        return False
    sigmas = [table.numbers(index) for index, role in enumerate(layout) if role[0] == "s"]
    correlation = table.numbers(layout.index("corr") if "corr" in layout else None)
    wrong = [np.abs(correlation) > 1, *(sigma < 0 for sigma in sigmas)]
    return all(rows.mean() < 0.05 for rows in wrong)


def _report_columns(table: Table, roles: dict[str, int]) -> None:
    table.report_columns(roles)
    unused = [name for index, name in enumerate(table.header) if index not in roles.values()]
    if unused and not {"se", "sn"} <= roles.keys():
        table.file.progress.warn(
            "{file}: no east and north sigmas were recognised among {columns}. "
            "If there are any, name them se and sn.",
            file=table.file.name,
            columns=listed(unused),
        )
