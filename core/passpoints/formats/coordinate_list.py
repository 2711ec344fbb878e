"""Named points in one system, and the passpoints that two such lists have in common."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...messages import listed
from ...text.decoding import TextFile
from .passpoint_list import PasspointList

_MOST_NAMES_LISTED = 1000

# A point's name in lower case, and its LTOP type where the name alone is not enough.
Key = tuple[str, str]


@dataclass(frozen=True)
class CoordinateList:
    """`points` is (n, 3), and `kinds` tell apart points of one name."""

    file: TextFile
    names: list[str]
    kinds: list[str]
    points: np.ndarray
    lines: Sequence[int]


def match_lists(sources: CoordinateList, targets: CoordinateList) -> PasspointList:
    """Pair the points by name, and report those without a partner."""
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
        f"{sources.file.name} + {targets.file.name}",
        np.array([_label(sources, key, source_rows[key]) for key in shared], object),
        sources.points[[source_rows[key] for key in shared]],
        targets.points[[target_rows[key] for key in shared]],
        np.ones(len(shared), bool),
        unmatched=len(source_rows) + len(target_rows) - 2 * len(shared),
    )


def _names_with_several_kinds(points: CoordinateList) -> set[str]:
    pairs = set(zip(map(str.casefold, points.names), points.kinds))
    return {name for name, count in Counter(name for name, _ in pairs).items() if count > 1}


def _rows_by_key(points: CoordinateList, typed: set[str]) -> dict[Key, int]:
    """Return the row of each point. A name at two positions cannot be matched and is left out."""
    usable = np.isfinite(points.points[:, :2]).all(axis=1) & (np.array(points.names) != "")
    if not usable.all():
        points.file.progress.warn(
            "{file}: {count} point(s) lack a name or a coordinate and were skipped. "
            "Lines: {lines}.",
            file=points.file.name,
            count=int((~usable).sum()),
            lines=listed(np.array(points.lines)[~usable]),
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
