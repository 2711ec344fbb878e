"""Reading station velocities from a file in any of the known formats."""

from __future__ import annotations

import os
import re
from enum import IntEnum

import numpy as np

from ...cleaning.arrays import as_shaped
from ...errors import GeoSplineError, InputError
from ...progress import SILENT, Progress
from ...text.decoding import TextFile
from ...text.delimited import read_table
from ..stations import Stations
from . import bernese, globk, layouts, midas, pbo, sinex, ssc, velocity_table
from .columns import KNOWN_NAMES, velocity_columns
from .positions import join_positions
from .velocity_list import VelocityList, checked
from .velocity_units import warn_of_odd_units


class VelocityFormat(IntEnum):
    """The formats, numbered as the FORMAT parameter has them."""

    AUTOMATIC = 0
    GLOBK = 1
    MIDAS = 2
    PBO = 3
    PSVELO = 4
    STRAIN_2D = 5
    SINEX = 6
    TABLE = 7
    SSC = 8
    BERNESE = 9
    STRAINTOOL = 10
    BLOCKS = 11
    CMM = 12


_READERS = {
    VelocityFormat.GLOBK: ("GLOBK", globk.read_globk),
    VelocityFormat.MIDAS: ("MIDAS", midas.read_midas),
    VelocityFormat.PBO: ("PBO/GAGE", pbo.read_pbo),
    VelocityFormat.SINEX: ("SINEX", sinex.read_sinex),
    VelocityFormat.SSC: ("SSC", ssc.read_ssc),
}
_MARKS = {
    VelocityFormat.SINEX: sinex.MARK,
    VelocityFormat.PBO: pbo.MARK,
    VelocityFormat.MIDAS: midas.ROW,
    VelocityFormat.SSC: ssc.MARK,
    VelocityFormat.BERNESE: bernese.MARK,
}
# The lines in which a file says what it is.
_HEAD = 60
_LAYOUTS = {
    VelocityFormat.PSVELO: layouts.PSVELO,
    VelocityFormat.STRAIN_2D: layouts.STRAIN_2D,
    VelocityFormat.STRAINTOOL: layouts.STRAINTOOL,
    VelocityFormat.BLOCKS: layouts.BLOCKS,
    VelocityFormat.CMM: layouts.CMM,
}


def read_velocities(
    path: str | os.PathLike[str],
    *,
    columns: str = "",
    positions: str | os.PathLike[str] | None = None,
    unit: float | None = None,
    progress: Progress = SILENT,
) -> Stations:
    """Read a velocity file of any known format, ready for `VelocityField.fit`.

    Parameters
    ----------
    path : path
        Any file that `importvelocities` reads as text.
    columns : str, optional
        The names of a table's columns in their order, such as "name lat lon - vn sn ve se".
    positions : path, optional
        A list of names and positions, for a file that has none.
    unit : float, optional
        The mm/yr in one unit of the file, 1000 for m/yr. It overrules the format and the header.
    progress : Progress, optional
        Its listener learns which columns and unit were used, and what was skipped.

    Returns
    -------
    Stations
        In degrees and mm/yr, with the rules of `Stations.create` applied.

    Examples
    --------
    >>> from pathlib import Path
    >>> from geospline import core
    >>> _ = Path("two.txt").write_text("lon(W) lat ve vn\\n70 5 1.5 2\\n71 6 3.5 4")
    >>> core.read_velocities("two.txt").lon.tolist()
    [-70.0, -71.0]
    """
    if unit is not None and not as_shaped(unit, "unit", ()) > 0:
        raise InputError("'{name}' must be above 0.", name="unit")
    s = read_velocity_list(path, VelocityFormat.AUTOMATIC, positions, unit, columns, progress)
    return Stations.create(
        s.lon, s.lat, s.velocity, s.sigma, s.correlation, s.names, None, progress
    )


def read_velocity_list(
    path: str | os.PathLike[str],
    file_format: VelocityFormat = VelocityFormat.AUTOMATIC,
    positions: str | os.PathLike[str] | None = None,
    unit: float | None = None,
    columns: str = "",
    progress: Progress = SILENT,
) -> VelocityList:
    """Return what `read_velocities` reads, with the gaps left open."""
    file = TextFile(path, progress.part(0, 0.7))
    places = TextFile(positions, progress.part(0.7, 1)) if positions else None
    if columns.strip() and file_format not in (VelocityFormat.AUTOMATIC, VelocityFormat.TABLE):
        raise InputError("Give either a format or COLUMNS, not both.")
    file_format = VelocityFormat.TABLE if columns.strip() else file_format or _detect(file)
    if file_format == VelocityFormat.BERNESE:
        progress.info("Reading {file} as {format}.", file=file.name, format="Bernese")
        stations, places = bernese.read_bernese(file, unit, places), None
    elif file_format in _READERS:
        label, reader = _READERS[file_format]
        progress.info("Reading {file} as {format}.", file=file.name, format=label)
        stations = reader(file, unit)
    else:
        stations = _read_table(file, file_format, unit, columns)
    if len(stations) and np.isnan(stations.lon).all():
        if not places:
            raise InputError(
                "{file} has no longitudes and latitudes. Give a positions file (POSITIONS) with "
                "name, lat and lon, such as DataHoldings.txt for MIDAS.",
                file=file.name,
            )
        stations = join_positions(stations, places)
    elif places:
        progress.warn(
            "{file} has its own positions, so the positions file was not used.", file=file.name
        )
    stations = checked(file, stations)
    warn_of_odd_units(stations.velocity, stations.sigma, progress)
    return stations


def names_velocities(path: str | os.PathLike[str]) -> bool:
    """Tell from a text file's first lines whether it says that it holds station velocities."""
    try:
        head = TextFile(path).head(_HEAD)
        if any(mark.match(line) for mark in _MARKS.values() for line in head):
            return True
        for line in head:
            words = re.split(r"[,;\t|]" if re.search(r"[,;\t|]", line) else r"\s+", line)
            found = velocity_columns([word.strip(' "#') for word in words])
            # A bare "east" beside a longitude may well be a coordinate.
            if {"lon", "lat", "ve", "vn"} <= found.keys() and (
                "se" in found or re.search("v|rate|geschw|/", found["ve"], re.IGNORECASE)
            ):
                return True
    except GeoSplineError:
        return False
    return False


def _detect(file: TextFile) -> VelocityFormat:
    """Return the format whose mark the file has. Tables are told apart once they are read."""
    head = file.head(_HEAD)
    for found, mark in _MARKS.items():
        if any(map(mark.match, head)):
            return found
    # In the print file of globk the summary comes after pages of other things.
    if any("&" in text and globk.HEADER.search(text) for _, text in file.lines()):
        return VelocityFormat.GLOBK
    return VelocityFormat.AUTOMATIC


def _read_table(
    file: TextFile, file_format: VelocityFormat, unit: float | None, columns: str
) -> VelocityList:
    table = read_table(file, velocity_table.is_velocity_header, columns)
    if file_format in _LAYOUTS:
        return layouts.read_by_layout(table, _LAYOUTS[file_format], unit)
    if table.header:
        return velocity_table.read_by_header(table, unit)
    if file_format == VelocityFormat.TABLE:
        raise table.refusal(KNOWN_NAMES)
    return layouts.read_by_layout(table, layouts.guess_layout(table), unit)
