"""Writes a fitted correction as a raster of shifts and as an NTv2 file, with their errors."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsUnitTypes

from ....core.errors import InputError
from ....core.passpoints.formats.ntv2 import read_ntv2, write_ntv2
from ....core.passpoints.shift_grid import ShiftGrid, check_node_count
from ....core.passpoints.shift_grid_error import (
    GridAccuracy,
    PointFunction,
    fill_nodes,
    gridding_error,
)
from ....core.passpoints.shift_grid_set import GridShift
from ....core.progress import Progress
from ....core.raster.ellipsoid import MEAN_RADIUS, wrap_longitude
from ...display.styles import DIVERGING, SEQUENTIAL, band_styler
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.gdal_errors import writing
from ...layers.grid import MapGrid, read_grid, round_number
from ...layers.raster_writer import Band, RasterWriter
from ...layers.reprojection import degrees_per_unit, wkt
from .datum_frame import DatumFrame
from .fit import PasspointFit
from .grid_import import TARGET_CRS_KEY, raster_nodes

# By default the grid reaches past the passpoints by this share of their extent.
_MARGIN = 0.1
_METRES_PER_SECOND = float(np.radians(1 / 3600)) * MEAN_RADIUS
_CELLS_PER_SPACING = 16
_FEWEST_CELLS_ACROSS, _MOST_CELLS_ACROSS = 200, 1000


def lay_out(job: Job, fit: PasspointFit) -> MapGrid:
    """Return the raster, in the passpoints' CRS, that EXTENT and CELL_SIZE ask for."""
    sources = _sources(fit)
    low, high = sources.min(axis=0), sources.max(axis=0)
    size = float((high - low).max()) or 1.0
    spacing = np.sqrt(np.prod(high - low) / len(sources))
    cell = np.clip(
        spacing / _CELLS_PER_SPACING, size / _MOST_CELLS_ACROSS, size / _FEWEST_CELLS_ACROSS
    )
    bounds = [*(low - _MARGIN * size), *(high + _MARGIN * size)]
    if degrees := degrees_per_unit(fit.source_crs):
        bounds[1], bounds[3] = max(bounds[1], -90 / degrees), min(bounds[3], 90 / degrees)
    grid = read_grid(job, fit.source_crs, bounds, round_number(1.5 * float(cell)))
    check_node_count(grid.rows * grid.columns)
    if min(grid.shape) < 2:
        raise InputError("A correction grid needs two cells or more each way. Use smaller cells.")
    return grid


def write_shift_raster(
    job: Job, fit: PasspointFit, grid: MapGrid, progress: Progress
) -> GridAccuracy:
    """Write OUTPUT: the whole correction at each cell's centre, as target minus source."""
    names = ["dx", "dy", "dz"] if fit.correction.heights else ["dx", "dy"]
    nodes = raster_nodes(grid, np.empty((grid.rows, grid.columns, len(names))))
    both_angles = nodes.period is not None and degrees_per_unit(fit.target_crs) is not None

    def shifts_at(points: np.ndarray) -> np.ndarray:
        sources = np.pad(points, ((0, 0), (0, len(names) - 2)))
        shifts = fit.correction.forward(sources, progress.cancel_only()) - sources
        if both_angles and nodes.period:
            shifts[:, 0] -= nodes.period * np.round(shifts[:, 0] / nodes.period)
        return shifts

    fill_nodes(nodes, shifts_at, progress.part(0, 0.7))
    unit = QgsUnitTypes.toAbbreviatedString(fit.target_crs.mapUnits()) or tr("units")
    bands = [Band(name, tr("height units") if name == "dz" else unit) for name in names]
    # Shifts between two false origins have seven digits before the point.
    with RasterWriter(job, "OUTPUT", grid, bands, np.float64) as writer:
        with writing(job.outputs.final_path("OUTPUT")):
            writer.dataset.SetMetadataItem(TARGET_CRS_KEY, wkt(fit.target_crs) or "none")
        for rows in progress.part(0.7, 0.8).each(grid.blocks()):
            writer.write(np.moveaxis(nodes.shifts[rows], 2, 0), rows.start)
    shown = bands[0 if fit.correction.positions else 2]
    sample = writer.sample(shown.name)
    colours = DIVERGING if len(sample) and sample.min() < 0 < sample.max() else SEQUENTIAL
    styler = band_styler(bands.index(shown) + 1, sample, shown.unit, colours)
    job.outputs.style("OUTPUT", tr("Correction grid: {band}", band=shown.name), styler)
    errors = _errors(fit, GridShift([nodes]).forward)
    return gridding_error(errors, nodes, _sources(fit), progress.part(0.8, 1))


class Ntv2Export:
    """Checks at once that the correction can be an NTv2 file, and writes it later."""

    def __init__(self, job: Job, fit: PasspointFit, grid: MapGrid) -> None:
        if not (fit.source_crs.isValid() and fit.target_crs.isValid()):
            raise InputError(
                "An NTv2 file needs a CRS on both sides. Give the passpoints a CRS and set the "
                "CRS of the targets, or leave NTV2 empty."
            )
        if fit.correction.positions is None:
            raise InputError(
                "An NTv2 file cannot hold the correction of heights. Leave NTV2 empty."
            )
        self._job, self._fit = job, fit
        self._source = DatumFrame(job, fit.source_crs)
        self._target = DatumFrame(job, fit.target_crs)
        self._area = raster_nodes(grid, np.broadcast_to(0.0, (grid.rows, grid.columns, 2)))
        self._nodes = self._lay_out(grid)

    def write(self, progress: Progress) -> GridAccuracy:
        """Write NTV2, and return the error of the file as it is read back."""
        path = self._job.outputs.path("NTV2")
        nodes = replace(self._nodes, shifts=np.empty(self._nodes.shifts.shape))
        fill_nodes(nodes, lambda lonlat: self._shifts_at(lonlat, progress), progress.part(0, 0.7))
        if not np.isfinite(nodes.shifts).all():
            raise InputError(
                "Part of the extent lies where the source or the target CRS is not defined. "
                "Check both CRSs, or choose a smaller extent."
            )
        largest = float(np.abs(nodes.shifts).max())
        if largest > 0.1:
            progress.warn(
                "The NTv2 shifts reach {degrees:.3g}°, far more than datums differ. "
                "Check the CRS of the passpoints and that of the targets.",
                degrees=largest,
            )
        write_ntv2(path, self._source.datum, self._target.datum, nodes)
        del nodes
        shift = GridShift(read_ntv2(path).grids)

        def through_file(points: np.ndarray) -> np.ndarray:
            return self._target.from_lonlat(shift.forward(self._source.to_lonlat(points)))

        errors = _errors(self._fit, through_file)
        error = gridding_error(errors, self._area, _sources(self._fit), progress.part(0.7, 1))
        # PROJ rounds the shifts to single precision once more, when it turns them into radians.
        rounding = largest * 3600 * _METRES_PER_SECOND * 2.0**-23
        unit = 1.0 if self._target.crs.isGeographic() else self._target.metres_per_unit
        return replace(error, largest=error.largest + rounding / unit)

    def _shifts_at(self, lonlat: np.ndarray, progress: Progress) -> np.ndarray:
        moved = self._fit.correction.forward(
            self._source.from_lonlat(lonlat), progress.cancel_only()
        )
        shifts = self._target.to_lonlat(moved) - lonlat
        shifts[:, 0] = wrap_longitude(shifts[:, 0])
        return shifts

    def _lay_out(self, grid: MapGrid) -> ShiftGrid:
        """Return nodes on round arc seconds that cover the raster, about as densely."""
        column, row = np.meshgrid(np.linspace(0, grid.columns, 65), np.linspace(0, grid.rows, 65))
        lonlat = self._source.to_lonlat(grid.to_map(column, row).reshape(-1, 2))
        lonlat[:, 0] = wrap_longitude(lonlat[:, 0], wrap_longitude(lonlat[len(lonlat) // 2, 0]))
        low, high = lonlat.min(axis=0) * 3600, lonlat.max(axis=0) * 3600
        if not (high[0] - low[0] < 180 * 3600 and max(-low[1], high[1]) < 89.9 * 3600):
            raise InputError(
                "The extent holds a pole, spans half the globe or lies outside its CRS, so it "
                "cannot be an NTv2 grid. Check the passpoints' CRS, or choose a smaller extent."
            )
        steps = np.full(2, grid.transform[1] * self._source.metres_per_unit / _METRES_PER_SECOND)
        if not grid.crs.isGeographic():
            steps[0] /= np.cos(np.radians(lonlat[:, 1].mean()))
        steps = np.array([float(f"{step:.2g}") for step in steps])
        first, last = np.floor(low / steps) - 1, np.ceil(high / steps) + 1
        columns, rows = (last - first + 1).astype(int).tolist()
        check_node_count(rows * columns)
        origin = tuple((first * steps / 3600).tolist())
        return ShiftGrid(
            origin, tuple((steps / 3600).tolist()), np.broadcast_to(0.0, (rows, columns, 2))
        )


def _sources(fit: PasspointFit) -> np.ndarray:
    rows = np.concatenate([one.used() for one in fit.correction.adjustments()])
    return fit.correction.passpoints.source[np.unique(rows)]


def _errors(fit: PasspointFit, through_grid: PointFunction) -> PointFunction:
    """Return the distance between a grid's targets and the correction's, in the residuals' unit."""
    correction = fit.correction

    def errors(points: np.ndarray) -> np.ndarray:
        if correction.positions is not None:
            return correction.target_plane.distances(
                correction.forward(points), through_grid(points)
            )
        points = np.pad(points, ((0, 0), (0, 1)))
        return np.abs(through_grid(points) - correction.forward(points))[:, 2]

    return errors
