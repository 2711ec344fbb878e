"""IGES 5.3 files of B-spline surfaces (entity 128), in metres from a local origin."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence
from datetime import datetime

import numpy as np

from ...progress import Progress
from ..patches.grid import DemGrid
from ..patches.splines import SplineSurface
from .draft import DraftFile
from .local_frame import LocalFrame

_SURFACE, _METRES, _VERSION = 128, 6, 11
_RESOLUTION = 1e-5


def write_iges(
    file: DraftFile,
    surfaces: Sequence[SplineSurface],
    grid: DemGrid,
    frame: LocalFrame,
    progress: Progress,
) -> None:
    """Write the surfaces with x east, y north and their normals up."""
    corners = np.column_stack([*map(np.ravel, grid.corners), np.zeros(4)])
    highest = max(np.abs(surface.heights).max() for surface in surfaces) * frame.axes[2, 2]
    start, settings = (
        _start(grid, frame),
        _settings(max(np.abs(frame.to_local(corners)).max(), highest)),
    )
    file.write(_section(start, "S") + _section(settings, "G"))
    # The directory says where each surface's lines are, so it is filled in last.
    place = file.write(_section([""] * 2 * len(surfaces), "D"))
    directory, count = [], 0
    for number, surface in enumerate(progress.each(surfaces)):
        lines = re.findall(".{0,63}[,;]", _parameters(surface, grid, frame))
        owner = f"{2 * number + 1:8}"
        file.write(_section([line.ljust(64) + owner for line in lines], "P", count))
        first = (_SURFACE, count + 1, 0, 0, 0, 0, 0, 0, "00000000")
        second = (_SURFACE, 0, 0, len(lines), 0, "", "", "TERRAIN", number + 1)
        directory += ["".join(f"{field:>8}" for field in fields) for fields in (first, second)]
        count += len(lines)
    sizes = f"S{len(start):7}G{len(settings):7}D{len(directory):7}P{count:7}"
    file.write(_section([sizes], "T"))
    file.write(_section(directory, "D"), at=place)


def _section(lines: Sequence[str], letter: str, before: int = 0) -> bytes:
    numbered = enumerate(lines, before + 1)
    return "".join(f"{line:72}{letter}{n:7}\n" for n, line in numbered).encode("ascii", "replace")


def _start(grid: DemGrid, frame: LocalFrame) -> list[str]:
    x, y, z = frame.origin
    axes = " ".join(f"{number:.12g}" for number in frame.axes.ravel())
    return [
        "GeoSpline terrain in metres: x east, y north, z up.",
        f"Origin: {x:.15g} {y:.15g} {z:.15g}",
        *textwrap.wrap(f"Metres per unit of x, y and height, row by row: {axes}", 72),
        *textwrap.wrap(f"CRS: {grid.crs or 'none'}", 72),
    ]


def _settings(largest: float) -> list[str]:
    def text(words: str) -> str:
        return f"{len(words)}H{words}"

    name, program = text("terrain"), text("GeoSpline")
    now = text(datetime.now().strftime("%Y%m%d.%H%M%S"))
    return [
        f"1H,,1H;,{name},{name},{program},{program},32,38,6,308,15,",
        f"{name},1.,{_METRES},1HM,1,0.001,{now},{_RESOLUTION:.5f},{largest + 1:.0f}.,",
        f",,{_VERSION},0,{now};",
    ]


def _parameters(surface: SplineSurface, grid: DemGrid, frame: LocalFrame) -> str:
    """Return an entity's numbers. Its parameters count cells from its first corner."""
    x, y = grid.centre_of(surface.pole_rows[:, None], surface.pole_columns)
    poles = frame.to_local(np.stack([x, y, surface.heights], axis=-1))
    across, down = surface.columns - surface.columns[0], surface.rows - surface.rows[0]
    if grid.signed_area < 0:
        poles, down = poles[::-1], down[-1] - down[::-1]
    knots = [np.r_[0, 0, lines.repeat(2), lines[-1], lines[-1]] for lines in (across, down)]
    count = surface.heights.size
    return "".join(
        [
            f"{_SURFACE},{poles.shape[1] - 1},{len(poles) - 1},3,3,0,0,1,0,0,",
            *(f"{knot}.," for knot in np.concatenate(knots).tolist()),
            "1.," * count,
            "%.5f,%.5f,%.4f," * count % tuple(poles.ravel().tolist()),
            f"0.,{across[-1]}.,0.,{down[-1]}.;",
        ]
    )
