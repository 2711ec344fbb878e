"""Velocities in the columns of a table, found by the header, and their unit."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ...messages import listed
from ...text.columns import ERROR, column_key, is_reversed, sigma_multiple
from ...text.table import Table
from ...text.units import DAYS_IN_YEAR, Unit, known_unit, rates_in
from .columns import KNOWN_NAMES, RATES, as_stated, geocentric_columns, velocity_columns
from .velocity_list import VelocityList, from_geocentric_rates, uncorrelated
from .velocity_units import surely_in_metres

_GEOCENTRIC = ("x", "y", "z", "vx", "vy", "vz")


def is_velocity_header(names: Sequence[str]) -> bool:
    """Return whether the words name the columns of a velocity table."""
    found = {**velocity_columns(names), **geocentric_columns(names)}.keys()
    return any(set(pair) <= found for pair in (("lon", "lat"), ("ve", "vn"), ("vx", "vy")))


def read_by_header(table: Table, unit: float | None) -> VelocityList:
    """Read the columns that the header names. `unit` is in mm/yr, or None to find it."""
    try:
        roles = table.indices(velocity_columns(table.header))
        axes = table.indices(geocentric_columns(table.header))
    except InputError as tie:
        raise table.refusal(KNOWN_NAMES) from tie
    if "ve" not in roles and set(_GEOCENTRIC) <= axes.keys():
        return _read_geocentric(table, {**axes, **{r: roles[r] for r in {"name"} & {*roles}}}, unit)
    if not {"ve", "vn"} <= roles.keys():
        raise table.refusal(KNOWN_NAMES)
    if "lon" not in roles and "lat" not in roles and {"x", "y"} <= axes.keys():
        roles.update(lon=axes["x"], lat=axes["y"])
    # In "Ve ± Vn ±" a sigma is known by its place alone.
    bare = [column for column, name in enumerate(table.header) if _is_bare_sigma(name)]
    for axis in "enu":
        if len(bare) >= 2 and (after := roles.get(f"v{axis}", -2) + 1) in bare:
            roles.setdefault(f"s{axis}", after)
    _report_columns(table, roles)
    return read_columns(table, roles, unit)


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
    names = {role: table.name(roles.get(role)) for role in (*roles, *wanted)}
    columns = {role: table.numbers(roles.get(role)) for role in wanted}
    stated = as_stated(columns, names, table.where, table.lines, table.file.progress)
    return np.column_stack(list(stated.values()))


def _read_geocentric(table: Table, roles: dict[str, int], unit: float | None) -> VelocityList:
    table.report_columns(roles)
    values = _in_millimetres(table, roles, ("vx", "vy", "vz", "sx", "sy", "sz"), unit)
    table.file.progress.warn(
        "{file}: X, Y, Z and their velocities were taken as geocentric and turned to east, "
        "north and up.",
        file=table.file.name,
    )
    return from_geocentric_rates(
        table.file,
        _names(table, roles),
        table.lines,
        table.block(roles["x"], roles["y"], roles["z"]),
        values[:, :3],
        uncorrelated(table.file, values[:, 3:]),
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
    names = [table.name(roles.get(role)) for role in wanted]
    own = [known_unit(name, table.file.name) for name in names]
    common = next(filter(None, own), None) or _yearly_unit(table.preamble)
    if not (common and common.days):
        _report_other_rates(table)
    if common is not None:
        rates = [_completed(stated, common) for stated in own[:3]]
        return values * [one.rate for one in (*rates, *map(_completed, own[3:], rates))]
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
    _report_unapplied(table, remarks)


def _report_other_rates(table: Table) -> None:
    """Warn of a rate above the rows that is not per year, and may be that of anything."""
    remarks = [
        line.strip()
        for line in table.preamble
        if any(unit.days != DAYS_IN_YEAR for unit in rates_in(line))
    ]
    _report_unapplied(table, remarks)


def _report_unapplied(table: Table, remarks: Sequence[str]) -> None:
    if remarks:
        table.file.progress.warn(
            "{file} says '{remark}' above its rows, which was not applied. If it holds for the "
            "columns, say so in COLUMNS, as in lon(W), ve(mm/day) or se(95%).",
            file=table.file.name,
            remark=remarks[0][:200],
        )


def _yearly_unit(preamble: Sequence[str]) -> Unit | None:
    """Return the unit per year that the text above the table gives, if it gives only one."""
    units = {unit for line in preamble for unit in rates_in(line) if unit.days == DAYS_IN_YEAR}
    return units.pop() if len(units) == 1 else None


def _completed(unit: Unit | None, other: Unit) -> Unit:
    """Return a column's unit, with what it leaves out from the `other`."""
    return Unit(unit.metres, unit.days or other.days) if unit else other


def _report_columns(table: Table, roles: dict[str, int]) -> None:
    table.report_columns(roles)
    unused = [name for index, name in enumerate(table.header) if index not in roles.values()]
    if unused and not table.given and not {"se", "sn"} <= roles.keys():
        table.file.progress.warn(
            "{file}: no east and north sigmas were recognised among {columns}. "
            "If there are any, name them se and sn in COLUMNS.",
            file=table.file.name,
            columns=listed(unused),
        )
