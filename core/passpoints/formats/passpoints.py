"""Reading passpoints from one file, or from two coordinate lists matched by point name."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Callable

from ...errors import InputError
from ...progress import SILENT, Progress
from ...text.decoding import TextFile
from . import gsi, ltop
from .allmaps import read_allmaps
from .coordinate_list import CoordinateList, match_lists
from .json_file import is_json
from .passpoint_list import PasspointList, StatedPasspoints
from .passpoint_table import read_coordinates, read_pairs


def read_passpoints(
    path: str | os.PathLike[str],
    targets: str | os.PathLike[str] | None = None,
    swap_axes: bool = False,
    columns: str = "",
    target_columns: str = "",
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
    columns, target_columns : str
        The names of a table's columns in their order, with - for one to skip, as in
        "name y x - z". `targets` has the same unless `target_columns` is given.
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
    rows = read_rows(path, targets, swap_axes, columns, target_columns, progress)
    return rows.passpoints(progress)


def read_rows(
    path: str | os.PathLike[str],
    targets: str | os.PathLike[str] | None,
    swap_axes: bool,
    columns: str,
    target_columns: str,
    progress: Progress,
) -> PasspointList:
    """Read the usable rows as `read_passpoints` does, with their gaps left open."""
    file = TextFile(path, progress.part(0, 0.5 if targets else 1))
    if targets:
        second = TextFile(targets, progress.part(0.5, 1))
        rows = match_lists(_read_list(file, columns), _read_list(second, target_columns or columns))
    elif is_json(file):
        rows = read_allmaps(file)
    elif _list_reader(file):
        raise InputError(
            "{file} is an LTOP or GSI list with one position for each point. "
            "Give the list in the target system as the targets file (TARGETS).",
            file=file.name,
        )
    else:
        rows = read_pairs(file, columns)
    order = [1, 0, 2] if swap_axes else [0, 1, 2]
    return replace(rows, source=rows.source[:, order], target=rows.target[:, order]).usable(
        progress
    )


def _list_reader(file: TextFile) -> Callable[[TextFile], CoordinateList] | None:
    """Return the reader of a list whose format fixes its columns."""
    head = file.head(20)
    if any(map(ltop.MARK.match, head)):
        return ltop.read_ltop
    return gsi.read_gsi if any(map(gsi.MARK.match, head)) else None


def _read_list(file: TextFile, columns: str) -> CoordinateList:
    reader = _list_reader(file)
    return reader(file) if reader else read_coordinates(file, columns)
