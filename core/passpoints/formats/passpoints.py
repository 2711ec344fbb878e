"""Reading passpoints from one file, or from two coordinate lists matched by point name."""

from __future__ import annotations

import os
from dataclasses import replace

from ...errors import InputError
from ...progress import SILENT, Progress
from ...text.decoding import TextFile
from . import ltop
from .coordinate_list import CoordinateList, match_lists
from .passpoint_list import PasspointList, StatedPasspoints
from .passpoint_table import read_coordinates, read_pairs


def read_passpoints(
    path: str | os.PathLike[str],
    targets: str | os.PathLike[str] | None = None,
    swap_axes: bool = False,
    progress: Progress = SILENT,
) -> StatedPasspoints:
    """Read passpoints from a file, or from two coordinate lists that are matched by name.

    Parameters
    ----------
    path : path
        The passpoints, or with `targets` the list of their sources.
    targets : path, optional
        The list of the same points in the target system.
    swap_axes : bool
        Exchange x and y on both sides, for files that have the northing first.
    progress : Progress
        Hears of every guess, and of the rows and no-value codes that are left out.

    Returns
    -------
    Passpoints
        Ready for `Correction.fit`. It also has `target_crs`, as the file writes it or "", and
        `unmatched`, the number of points in two lists that found no partner.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from geospline import core
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "stones.txt")
    ...     _ = path.write_text("A 0 0 10 20\\nB 8 0 18 20\\nC 0 6 10 26\\n")
    ...     correction = core.Correction.fit(core.read_passpoints(path))
    >>> correction.forward([[1, 2]]).round(6).tolist()
    [[11.0, 22.0]]
    """
    return read_rows(path, targets, swap_axes, progress).passpoints(progress)


def read_rows(
    path: str | os.PathLike[str],
    targets: str | os.PathLike[str] | None,
    swap_axes: bool,
    progress: Progress,
) -> PasspointList:
    """Read the usable rows as `read_passpoints` does, with their gaps left open."""
    file = TextFile(path, progress.part(0, 0.5 if targets else 1))
    if targets:
        second = TextFile(targets, progress.part(0.5, 1))
        rows = match_lists(_read_list(file), _read_list(second))
    elif _is_ltop(file):
        raise InputError(
            "{file} is an LTOP list with one position for each point. "
            "Give the list in the target system as the targets file (TARGETS).",
            file=file.name,
        )
    else:
        rows = read_pairs(file)
    order = [1, 0, 2] if swap_axes else [0, 1, 2]
    return replace(rows, source=rows.source[:, order], target=rows.target[:, order]).usable(
        progress
    )


def _is_ltop(file: TextFile) -> bool:
    return any(map(ltop.MARK.match, file.head(20)))


def _read_list(file: TextFile) -> CoordinateList:
    return ltop.read_ltop(file) if _is_ltop(file) else read_coordinates(file)
