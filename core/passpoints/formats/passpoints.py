"""Reading passpoints from one file, or from two coordinate lists matched by point name."""

from __future__ import annotations

import os
from collections import Counter
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...messages import listed
from ...progress import SILENT, Progress
from ...text.decoding import TextFile
from . import ltop
from .passpoint_list import CoordinateList, PasspointList, complete_rows
from .passpoint_table import read_coordinates, read_pairs

_MOST_NAMES_LISTED = 1000

# A point's name in lower case, and its LTOP type where the name alone is not enough.
Key = tuple[str, str]


def read_passpoints(
    path: str | os.PathLike[str],
    targets: str | os.PathLike[str] | None = None,
    swap_axes: bool = False,
    progress: Progress = SILENT,
) -> PasspointList:
    """Read passpoints, or with `targets` their sources from `path` and their targets from there.

    `swap_axes` exchanges x and y on both sides, for files that have the northing first.
    """
    file = TextFile(path, progress.part(0, 0.5 if targets else 1))
    if targets:
        passpoints = _match(_read_list(file), _read_list(TextFile(targets, progress.part(0.5, 1))))
    elif _is_ltop(file):
        raise InputError(
            "{file} is an LTOP list with one position for each point. "
            "Give the list in the target system as the targets file (TARGETS).",
            file=file.name,
        )
    else:
        passpoints = read_pairs(file)
    order = [1, 0, 2] if swap_axes else [0, 1, 2]
    return replace(
        passpoints, source=passpoints.source[:, order], target=passpoints.target[:, order]
    )


def _is_ltop(file: TextFile) -> bool:
    return any(map(ltop.MARK.match, file.head(20)))


def _read_list(file: TextFile) -> CoordinateList:
    return ltop.read_ltop(file) if _is_ltop(file) else read_coordinates(file)


def _match(sources: CoordinateList, targets: CoordinateList) -> PasspointList:
    typed = _names_with_several_kinds(sources) | _names_with_several_kinds(targets)
    source_rows, target_rows = _rows_by_key(sources, typed), _rows_by_key(targets, typed)
    shared = [key for key in source_rows if key in target_rows]
    if not shared:
        raise InputError(
            "No point name occurs in both {first} ({first_names}) and {second} ({second_names}). "
            "Give the points the same names in both lists.",
            first=sources.file.name,
            first_names=listed(sources.names, 3),
            second=targets.file.name,
            second_names=listed(targets.names, 3),
        )
    for points, own, other in (
        (sources, source_rows, target_rows),
        (targets, target_rows, source_rows),
    ):
        alone = [_label(points, key, row) for key, row in own.items() if key not in other]
        if alone:
            points.file.progress.warn(
                "{count} point(s) of {file} found no partner: {names}.",
                count=len(alone),
                file=points.file.name,
                names=listed(alone, _MOST_NAMES_LISTED),
            )
    return PasspointList(
        np.array([_label(sources, key, source_rows[key]) for key in shared], object),
        sources.points[[source_rows[key] for key in shared]],
        targets.points[[target_rows[key] for key in shared]],
        unmatched=len(source_rows) + len(target_rows) - 2 * len(shared),
    )


def _names_with_several_kinds(points: CoordinateList) -> set[str]:
    pairs = set(zip(map(str.casefold, points.names), points.kinds))
    return {name for name, count in Counter(name for name, _ in pairs).items() if count > 1}


def _rows_by_key(points: CoordinateList, typed: set[str]) -> dict[Key, int]:
    """Return the row of each point. A name at two positions cannot be matched and is left out."""
    named = np.where([bool(name) for name in points.names], 0.0, np.nan)
    usable = complete_rows(
        points.file, points.points[:, :2] + named[:, None], np.array(points.lines)
    )
    rows: dict[Key, int] = {}
    conflicts: dict[Key, str] = {}
    for row in np.flatnonzero(usable).tolist():
        name = points.names[row].casefold()
        key = (name, points.kinds[row] if name in typed else "")
        first = rows.setdefault(key, row)
        if first != row and not np.array_equal(
            points.points[first], points.points[row], equal_nan=True
        ):
            conflicts[key] = f"{points.names[row]} ({points.lines[first]}, {points.lines[row]})"
    if conflicts:
        points.file.progress.warn(
            "{file}: these names stand for different coordinates, in the lines given, "
            "and were left out: {names}.",
            file=points.file.name,
            names=listed(list(conflicts.values()), _MOST_NAMES_LISTED),
        )
    return {key: row for key, row in rows.items() if key not in conflicts}


def _label(points: CoordinateList, key: Key, row: int) -> str:
    return f"{points.names[row]} {key[1]}".strip()
