"""Passpoints and coordinate lists in delimited tables, QGIS Georeferencer files among them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...errors import FormatError
from ...text.decoding import Sheet, TextFile
from ...text.delimited import read_table
from ...text.table import Table
from .columns import passpoint_columns, stated_coordinate
from .coordinate_list import CoordinateList
from .list_columns import list_columns, numeric_run
from .passpoint_list import PasspointList, numbered

_PLANE = ("source_x", "source_y", "target_x", "target_y")
_SPACE = ("source_x", "source_y", "source_z", "target_x", "target_y", "target_z")
_GEOREFERENCER = ("target_x", "target_y", "source_x", "source_y", "enable")
_CRS = re.compile(r"\W*CRS:\s*(.*?)[\s,;]*$", re.IGNORECASE)


def read_pairs(file: TextFile, columns: str) -> PasspointList:
    """Read a table with the source and the target of a passpoint in each row."""
    table = read_table(_evened(file), is_header, columns)
    roles = _named_pairs(table) if table.header else _unnamed_pairs(table)
    source, target = (_coordinates(table, roles, side) for side in ("source_", "target_"))
    names = table.texts(roles["name"]) if "name" in roles else [""] * len(source)
    return PasspointList(
        file.name,
        numbered(names),
        source,
        target,
        table.flags(roles["enable"]) if "enable" in roles else np.ones(len(source), bool),
        table.numbers(roles["weight"]) if "weight" in roles else None,
        next((crs[1] for text in table.preamble if (crs := _CRS.match(text))), ""),
    )


def read_coordinates(file: TextFile, columns: str) -> CoordinateList:
    """Read a table with a name, x, y and perhaps a height in each row."""
    table = read_table(_evened(file), is_header, columns)
    roles = list_columns(table)
    names = table.texts(roles["name"])
    if all(re.fullmatch(r"\d+\.0", name) for name in names):
        # Point numbers that went through a column of reals.
        names = [name[:-2] for name in names]
    return CoordinateList(file, names, [""] * len(names), _coordinates(table, roles), table.lines)


def is_header(names: Sequence[str]) -> bool:
    """Tell whether some words name the columns of passpoints or of a coordinate list."""
    found = passpoint_columns(_sided(names))
    return any({f"{side}x", f"{side}y"} <= found.keys() for side in ("", "source_", "target_"))


def _evened(file: TextFile) -> TextFile:
    """MapAnalyst puts a comma before each tab of its rows, but not of its header."""
    if not any(re.search(r"\d *,\t *-?\d", text) for text in file.head(20)):
        return file
    rows = [(number, re.split(r",? *\t|,$", text)) for number, text in file.lines()]
    width = max(len(cells) for _, cells in rows)
    rows = [(number, cells + [""] * (width - len(cells))) for number, cells in rows]
    return TextFile(Sheet(file.path, rows), file.progress)


def _sided(names: Sequence[str]) -> list[str]:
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
        renamed = replace(table, header=_sided(table.header))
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
        raise _refusal(table)
    table.report_columns(roles)
    return roles


def _unnamed_pairs(table: Table) -> dict[str, int]:
    layout = _layout(table)
    named = passpoint_columns(table.caption)
    order = sorted(named.keys() & set(_SPACE), key=lambda role: table.caption.index(named[role]))
    if layout is None or order != [role for role in layout if role in order]:
        raise _refusal(table)
    table.report_guess(layout)
    return {role: column for column, role in enumerate(layout)}


def _refusal(table: Table) -> FormatError:
    return FormatError(
        "{refusal}. A list with one position for each point needs the targets file (TARGETS).",
        refusal=table.refusal(", ".join(("name", *_SPACE, "enable", "weight"))),
    )


def _layout(table: Table) -> tuple[str, ...] | None:
    """Return the only reading of a table without a header, or None if there are several."""
    numbers = numeric_run(table, 0 if table.is_numeric(0) else 1)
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
        pixels = not re.search("[.,]", "".join(table.texts(1)))
        return None if counts_up and not pixels else layouts[len(numbers)]
    if len(numbers) - 1 not in layouts:
        return None
    ends_in_flags = set(table.texts(numbers[-1])) <= {"0", "1"}
    if counts_up and not ends_in_flags and (not whole[1] or not whole[-1] or all(whole)):
        return ("name", *layouts[len(numbers) - 1])
    return (*layouts[len(numbers) - 1], "enable") if ends_in_flags and not counts_up else None


def _coordinates(table: Table, roles: Mapping[str, int], side: str = "") -> np.ndarray:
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
        if y < x and letters == [["x"], ["y"]] and side != "target_" and not table.given:
            file.progress.warn(
                "{file} has '{y}' before '{x}'. X was taken as east and Y as north. "
                "If Y is east, as in many national surveys, switch on 'Swap x and y'.",
                file=file.name,
                x=names[0],
                y=names[1],
            )
    return points
