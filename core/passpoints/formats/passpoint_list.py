"""What the passpoint readers give."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...errors import FormatError
from ...messages import listed
from ...text.decoding import TextFile


@dataclass(frozen=True)
class PasspointList:
    """Passpoints as a file states them.

    `source` and `target` are (n, 3), with NaN for a height that is not given. `enabled` and
    `weights` are None if the file has no such column. `target_crs` is as the file writes it.
    `unmatched` counts the points of two lists that found no partner.
    """

    names: np.ndarray
    source: np.ndarray
    target: np.ndarray
    enabled: np.ndarray | None = None
    weights: np.ndarray | None = None
    target_crs: str = ""
    unmatched: int = 0

    def __len__(self) -> int:
        return len(self.names)


@dataclass(frozen=True)
class CoordinateList:
    """Named points in one system. `points` is (n, 3); `kinds` tell apart points of one name."""

    file: TextFile
    names: list[str]
    kinds: list[str]
    points: np.ndarray
    lines: list[int]


def complete_rows(file: TextFile, coordinates: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """Return which rows have all the coordinates, and report the others."""
    complete = np.isfinite(coordinates).all(axis=1)
    if not complete.any():
        raise FormatError(
            "No row of {file} has all its coordinates. Check the columns.", file=file.name
        )
    if not complete.all():
        file.progress.warn(
            "{file}: {count} point(s) lack a name or a coordinate and were skipped. "
            "Lines: {lines}.",
            file=file.name,
            count=int((~complete).sum()),
            lines=listed(lines[~complete].tolist()),
        )
    return complete
