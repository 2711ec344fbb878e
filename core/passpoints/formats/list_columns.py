"""Which columns of a coordinate list hold the name, x, y and the height."""

from __future__ import annotations

from ...text.columns import column_key
from ...text.table import Table
from .columns import passpoint_columns

_ROW_KEYS = ("fid", "oid", "gid", "objectid", "ogcfid", "index", "")


def list_columns(table: Table) -> dict[str, int]:
    """Return the column of each role, and report the choice."""
    roles = _named(table) if table.header else _unnamed(table)
    if not roles.keys() >= {"name", "x", "y"}:
        raise table.refusal("name, x, y, z")
    if table.header:
        table.report_columns(roles)
    else:
        by_column = {column: role for role, column in roles.items()}
        table.report_guess([by_column.get(column, "-") for column in range(table.width)])
    return roles


def _named(table: Table) -> dict[str, int]:
    found = table.indices(passpoint_columns(table.header))
    sides = [side for side in ("", "source_", "target_") if f"{side}x" in found]
    if len(sides) != 1:
        return {}
    roles = {axis: found[sides[0] + axis] for axis in "xyz" if sides[0] + axis in found}
    name = found.get("name")
    if table.given or (name is not None and not _is_row_key(table, name)):
        return roles if name is None else {"name": name, **roles}
    # The rows of two lists are seldom in one order, so their numbers are the last resort.
    free = [column for column in range(table.width) if column not in found.values()]
    likely = [column for column in free if _could_name(table, column)]
    choices = likely or ([name] if name is not None else [0] if 0 in free else [])
    if choices and choices[0] != name:
        table.file.progress.warn(
            "{file}: no column is known to hold the points' names, so they are matched by "
            "'{column}'. To match by another, call it name in COLUMNS.",
            file=table.file.name,
            column=table.header[choices[0]],
        )
    return {"name": choices[0], **roles} if choices else roles


def _is_row_key(table: Table, column: int) -> bool:
    """Tell a column such as a GIS adds, which only counts the rows."""
    cells = table.texts(column)
    counts = any(cells == [str(first + row) for row in range(len(cells))] for first in (0, 1))
    key = column_key(table.header[column])
    return key in _ROW_KEYS or (key == "id" and counts)


def _could_name(table: Table, column: int) -> bool:
    cells = table.texts(column)
    distinct = len(set(cells) - {""}) > 0.8 * len(cells)
    return distinct and table.is_label(column) and not _is_row_key(table, column)


def _unnamed(table: Table) -> dict[str, int]:
    """A name, perhaps a code, x, y, perhaps a height, and then nothing but codes and remarks."""
    first = 1 if table.width < 2 or table.is_numeric(1) else 2
    numbers = numeric_run(table, first)
    if len(numbers) < 2:
        return {}
    whole = [table.is_whole(column) for column in numbers]
    if whole[:4] == [True, False, False, False]:
        numbers, whole = numbers[1:], whole[1:]
    named = table.is_whole(0) or not table.is_numeric(0) or len(numbers) == 3
    # More numbers are targets, unless they are whole beside coordinates that are not.
    if not named or (len(numbers) > 3 and (whole[0] or not all(whole[3:]))):
        return {}
    if whole[:3] == [False, False, True] and len(numbers) == 3:
        table.file.progress.warn(
            "{file}: the whole numbers after x and y were taken as point codes. If they are "
            "heights, set COLUMNS to: name x y z",
            file=table.file.name,
        )
        numbers = numbers[:2]
    return {"name": 0, **dict(zip("xyz", numbers))}


def numeric_run(table: Table, first: int) -> list[int]:
    """Return the columns of numbers that follow each other from `first` on."""
    columns = range(first, table.width)
    return list(range(first, next((at for at in columns if not table.is_numeric(at)), table.width)))
