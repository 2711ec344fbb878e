"""Passpoints and coordinate lists in delimited tables, QGIS Georeferencer files among them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...errors import FormatError
from ...messages import listed
from ...text.decoding import TextFile
from ...text.delimited import read_table
from ...text.table import Table
from .columns import passpoint_columns, stated_coordinate
from .coordinate_list import CoordinateList
from .passpoint_list import PasspointList

_PLANE = ("source_x", "source_y", "target_x", "target_y")
_SPACE = ("source_x", "source_y", "source_z", "target_x", "target_y", "target_z")
_GEOREFERENCER = ("target_x", "target_y", "source_x", "source_y", "enable")
_CRS = re.compile(r"\W*CRS:\s*(.*?)[\s,;]*$", re.IGNORECASE)


def read_pairs(file: TextFile) -> PasspointList:
    """Read a table with the source and the target of a passpoint in each row."""
    table = read_table(file, _is_header)
    roles = _named_pairs(table) if table.header else _unnamed_pairs(table)
    source, target = (_coordinates(table, roles, side) for side in ("source_", "target_"))
    names = table.texts(roles["name"]) if "name" in roles else [""] * len(source)
    return PasspointList(
        file.name,
        np.array([name or str(row) for row, name in enumerate(names, 1)], object),
        source,
        target,
        table.flags(roles["enable"]) if "enable" in roles else np.ones(len(source), bool),
        table.numbers(roles["weight"]) if "weight" in roles else None,
        next((crs[1] for text in table.preamble if (crs := _CRS.match(text))), ""),
    )


def read_coordinates(file: TextFile) -> CoordinateList:
    """Read a table with a name, x, y and perhaps a height in each row."""
    table = read_table(file, _is_header)
    if table.header:
        found = table.indices(passpoint_columns(table.header))
        sides = [side for side in ("", "source_", "target_") if f"{side}x" in found]
        roles = {axis: found.get(sides[0] + axis) for axis in "xyz"} if len(sides) == 1 else {}
        roles["name"] = found.get("name", None if 0 in found.values() else 0)
    else:
        numbers = len(_numeric_run(table, 1))
        named = table.is_whole(0) or not table.is_numeric(0) or numbers == 3
        roles = (
            dict(zip(("name", "x", "y", "z"), range(numbers + 1))) if named and numbers < 4 else {}
        )
    if any(roles.get(role) is None for role in ("name", "x", "y")):
        raise FormatError(
            "{file} is no list of named coordinates. Give it the columns name, x, y and "
            "optionally z, or leave the targets file empty if it holds whole passpoints.",
            file=file.name,
        )
    if not table.header:
        table.report_guess(list(roles))
    names = table.texts(roles["name"] or 0)
    return CoordinateList(file, names, [""] * len(names), _coordinates(table, roles), table.lines)


def _is_header(names: Sequence[str]) -> bool:
    found = passpoint_columns(_numbered(names))
    return any({f"{side}x", f"{side}y"} <= found.keys() for side in ("", "source_", "target_"))


def _numbered(names: Sequence[str]) -> list[str]:
    """Name the first of two pairs, as in "x y X Y", the source and the second the target."""
    roles = [_axis(name) for name in names]
    if roles.count("x") != 2 or roles.count("y") != 2:
        return list(names)
    return [
        f"{'target' if role in roles[:index] else 'source'}_{role}"
        if role in ("x", "y", "z")
        else name
        for index, (name, role) in enumerate(zip(names, roles))
    ]


def _axis(name: str) -> str:
    """Return x, y or z if one word of a name is an axis and the name has no other role."""
    found = set(passpoint_columns([name])) or passpoint_columns(
        re.findall(r"[^\W\d_]+", name)
    ).keys() & {"x", "y", "z"}
    return found.pop() if len(found) == 1 else ""


def _named_pairs(table: Table) -> dict[str, int]:
    roles = table.indices(passpoint_columns(table.header))
    if not roles.keys() & set(_PLANE):
        renamed = replace(table, header=_numbered(table.header))
        roles = renamed.indices(passpoint_columns(renamed.header))
    for axis in "xyz":
        # Columns without a side belong to whichever side is missing.
        if axis in roles:
            roles.setdefault(
                f"{'target' if f'source_{axis}' in roles else 'source'}_{axis}", roles[axis]
            )
            del roles[axis]
    heights_only = "target_z" in roles and not roles.keys() & {"target_x", "target_y"}
    if not set(_PLANE[:2] if heights_only else _PLANE) <= roles.keys():
        raise FormatError(
            "{file} has the columns {columns}, which do not hold both a source and a target. "
            "Name them source_x, source_y, target_x and target_y, or give a targets file.",
            file=table.file.name,
            columns=listed(table.header),
        )
    table.report_columns(roles)
    return roles


def _unnamed_pairs(table: Table) -> dict[str, int]:
    layout = _layout(table)
    named = passpoint_columns(table.caption)
    order = sorted(named.keys() & set(_SPACE), key=lambda role: table.caption.index(named[role]))
    if layout is None or order != [role for role in layout if role in order]:
        raise FormatError(
            "The columns of {file} cannot be told from line {line} and the text above it. Put a "
            "header such as 'name source_x source_y target_x target_y' above the rows. "
            "A single coordinate list needs a targets file.",
            file=table.file.name,
            line=table.lines[0],
        )
    table.report_guess(layout)
    return {role: column for column, role in enumerate(layout)}


def _layout(table: Table) -> tuple[str, ...] | None:
    """Return the only reading of a table without a header, or None if there are several."""
    numbers = _numeric_run(table, 0 if table.is_numeric(0) else 1)
    if table.file.path.suffix.lower() == ".points" and numbers[:4] == [0, 1, 2, 3]:
        return _GEOREFERENCER[: len(numbers)]
    if not numbers:
        return None
    whole = [table.is_whole(column) for column in numbers]
    first = table.texts(0)
    counts_up = numbers[0] == 0 and whole[0] and len(set(first)) == len(first)
    layouts = {4: _PLANE, 6: _SPACE}
    if numbers[0] == 1:
        return ("name", *layouts[len(numbers)]) if len(numbers) in layouts else None
    if len(numbers) in layouts:
        # Whole numbers before decimals are point numbers, and then this is a coordinate list.
        return None if counts_up and not whole[1] else layouts[len(numbers)]
    if len(numbers) - 1 not in layouts:
        return None
    ends_in_flags = set(table.texts(numbers[-1])) <= {"0", "1"}
    if counts_up and not ends_in_flags and (not whole[1] or not whole[-1] or all(whole)):
        return ("name", *layouts[len(numbers) - 1])
    return (*layouts[len(numbers) - 1], "enable") if ends_in_flags and not counts_up else None


def _numeric_run(table: Table, first: int) -> list[int]:
    """Return the columns of numbers that follow each other from `first` on."""
    stop = next(
        (index for index in range(first, table.width) if not table.is_numeric(index)), table.width
    )
    return list(range(first, stop))


def _coordinates(table: Table, roles: Mapping[str, int | None], side: str = "") -> np.ndarray:
    """Return the (n, 3) coordinates of one side, with east and north positive."""
    x, y, z = (roles.get(side + axis) for axis in "xyz")
    points, file = table.block(x, y, z), table.file
    if table.header and x is not None and y is not None:
        names = table.header[x], table.header[y]
        for axis, name in enumerate(names):
            points[:, axis] = stated_coordinate(
                points[:, axis], name, table.where(name), file.progress
            )
        letters = [re.findall("[xy]", name.lower())[-1:] for name in names]
        # To a surveyor in much of Europe, "Y X" means east and north.
        if y < x and letters == [["x"], ["y"]] and side != "target_":
            file.progress.warn(
                "{file} has '{y}' before '{x}'. X was taken as east and Y as north. "
                "If Y is east, as in many national surveys, switch on 'Swap x and y'.",
                file=file.name,
                x=names[0],
                y=names[1],
            )
    return points
