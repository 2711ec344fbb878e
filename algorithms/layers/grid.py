"""The layout of a raster, and how it follows from EXTENT and CELL_SIZE."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsRectangle,
)

from ...core.errors import InputError, LimitError
from ...core.raster.grid import Grid
from ...core.round_numbers import round_number
from ..framework.job import Job
from .reprojection import crs_name, full_turn, is_geographic

MOST_CELLS = 2_000_000_000
MOST_CELLS_ACROSS = 1_000_000
DEFAULT_CELLS_ACROSS = 500
_BARE = re.compile(r"[-+.,\deE\s]+")


@dataclass(frozen=True)
class MapGrid(Grid):
    """A grid in a CRS, which is invalid if the raster has none."""

    crs: QgsCoordinateReferenceSystem = field(default_factory=QgsCoordinateReferenceSystem)


def read_extent(job: Job, crs: QgsCoordinateReferenceSystem) -> tuple[float, ...] | None:
    """Return EXTENT as (west, south, east, north) in `crs`, or None if it is empty."""
    if not job.given("EXTENT"):
        return None
    box = job.algorithm.parameterAsExtent(job.parameters, "EXTENT", job.context)
    own_crs = job.algorithm.parameterAsExtentCrs(job.parameters, "EXTENT", job.context)
    value = job.parameters["EXTENT"]
    # QGIS takes the project's CRS for bare numbers; here they are in the output's CRS.
    bare = isinstance(value, QgsRectangle) or (isinstance(value, str) and _BARE.fullmatch(value))
    if bare or not own_crs.isValid():
        own_crs = crs
    if (turn := full_turn(own_crs)) and _crosses_180(value):
        east = box.xMinimum() + turn
        box = QgsRectangle(box.xMaximum(), box.yMinimum(), east, box.yMaximum())
    if crs.isValid() and own_crs != crs:
        transform = QgsCoordinateTransform(own_crs, crs, job.context.transformContext())
        try:
            box = transform.transformBoundingBox(box, handle180Crossover=is_geographic(crs))
        except QgsCsException as error:
            raise InputError(
                "EXTENT has no place in {crs}. Choose another extent or CRS.", crs=crs_name(crs)
            ) from error
    west, south, east, north = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
    if (turn := full_turn(crs)) and east < west <= east + turn:
        east += turn
    if not (0 < east - west < math.inf and 0 < north - south < math.inf):
        raise InputError("EXTENT is empty or unreadable. Give it as xmin,xmax,ymin,ymax.")
    return west, south, east, north


def read_grid(
    job: Job,
    crs: QgsCoordinateReferenceSystem,
    data_bounds: Sequence[float],
    default_cell: float | None = None,
) -> MapGrid:
    """Return the north-up grid that EXTENT and CELL_SIZE ask for.

    `data_bounds` is (west, south, east, north) in `crs`. It stands in for an empty EXTENT, and
    is then widened to multiples of the cell size. A given extent keeps its north-west corner.
    """
    asked = read_extent(job, crs)
    west, south, east, north = (float(edge) for edge in asked or data_bounds)
    cell = job.optional_number("CELL_SIZE")
    if not cell:
        cell = default_cell or round_number(max(east - west, north - south) / DEFAULT_CELLS_ACROSS)
        job.progress.info("Cell size: {cell:g} (chosen from the data).", cell=cell)
    width, height = (east - west) / cell, (north - south) / cell
    if width * height > MOST_CELLS or max(width, height) > MOST_CELLS_ACROSS:
        raise LimitError(
            "A cell size of {cell:g} gives {columns:,.0f} by {rows:,.0f} cells. The limit is "
            "{most:,} cells, and {across:,} on a side. Use larger cells or a smaller extent.",
            cell=cell,
            columns=width,
            rows=height,
            most=MOST_CELLS,
            across=MOST_CELLS_ACROSS,
        )
    if width < 1 and height < 1:
        raise InputError(
            "A cell size of {cell:g} is larger than the whole extent of {width:g} by {height:g}. "
            "Give it in the units of the output's CRS, which may be degrees.",
            cell=cell,
            width=east - west,
            height=north - south,
        )
    if asked is None:
        west, north = math.floor(west / cell) * cell, math.ceil(north / cell) * cell
    columns, rows = _cells(east - west, cell), _cells(north - south, cell)
    return MapGrid(rows, columns, (west, cell, 0.0, north, 0.0, -cell), crs)


def _crosses_180(extent: object) -> bool:
    """Tell a typed extent such as 165,-175,…, whose two longitudes QGIS would swap."""
    try:
        west, east = (float(number) for number in str(extent).split(",")[:2])
    except ValueError:
        return False
    return west > 0 and east < west - 180


def _cells(length: float, cell: float) -> int:
    # Rounding must not add a column to an extent that is a whole number of cells.
    return max(math.ceil(length / cell - 1e-6), 1)
