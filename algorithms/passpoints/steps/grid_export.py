"""Writes a fitted correction as a raster of shifts and as triangles, with their errors."""

from __future__ import annotations

from functools import partial

import numpy as np
from qgis.core import QgsUnitTypes

from ....core.errors import InputError
from ....core.passpoints.formats.tinshift import TinshiftFile, write_tinshift
from ....core.passpoints.shift_grid import check_node_count
from ....core.passpoints.shift_grid_error import (
    GridAccuracy,
    PointFunction,
    fill_nodes,
    gridding_error,
)
from ....core.passpoints.shift_grid_set import GridShift
from ....core.passpoints.tin_refinement import follow_with_triangles, places_all_over
from ....core.progress import Progress
from ....core.raster.ellipsoid import whole_turns
from ....core.round_numbers import round_number
from ...display.styles import DIVERGING, SEQUENTIAL, NamedStyles, band_styler
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.gdal_errors import writing
from ...layers.grid import MapGrid, read_grid
from ...layers.raster_writer import Band, RasterWriter
from ...layers.reprojection import crs_name, degrees_per_unit, full_turn, is_geographic, wkt
from .datum_frame import crs_text
from .fit import PasspointFit
from .grid_files import raster_nodes
from .grid_tiff import TARGET_CRS_KEY

# By default the grid reaches past the passpoints by this share of their extent.
_MARGIN = 0.1
_CELLS_PER_SPACING = 16
_FEWEST_CELLS_ACROSS, _MOST_CELLS_ACROSS = 200, 1000
# Triangles follow the correction to this many times the raster's RMS error.
_TRIANGLE_TOLERANCE = 10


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
    fill_nodes(nodes, partial(_shifts_at, fit, progress), progress.part(0, 0.7))
    unit = QgsUnitTypes.toAbbreviatedString(fit.target_crs.mapUnits()) or tr("units")
    bands = [Band(name, tr("height units") if name == "dz" else unit) for name in names]
    # Shifts between two false origins have seven digits before the point.
    with RasterWriter(job, "OUTPUT", grid, bands, np.float64) as writer:
        with writing(job.outputs.final_path("OUTPUT")):
            writer.dataset.SetMetadataItem(TARGET_CRS_KEY, wkt(fit.target_crs) or "none")
        for rows in progress.part(0.7, 0.8).each(grid.blocks()):
            writer.write(np.moveaxis(nodes.shifts[rows], 2, 0), rows.start)
    styles = []
    for number, band in enumerate(bands, 1):
        sample = writer.sample(band.name)
        colours = DIVERGING if len(sample) and sample.min() < 0 < sample.max() else SEQUENTIAL
        styles.append(band_styler(number, sample, band.unit, colours, band.name))
    shown = 1 if fit.correction.positions else 3
    job.outputs.style("OUTPUT", tr("Correction grid"), NamedStyles(styles, shown))
    return measure(fit, grid, GridShift([nodes]).forward, len(names), progress.part(0.8, 1))


def write_triangles(
    job: Job, fit: PasspointFit, grid: MapGrid, raster: GridAccuracy, progress: Progress
) -> GridAccuracy:
    """Write TINSHIFT over the raster's area, refined until it is about as accurate."""
    correction = fit.correction
    axes = slice(0 if correction.positions else 2, 3 if correction.heights else 2)
    tolerance = max(min(raster.largest, _TRIANGLE_TOLERANCE * raster.rms), 1e-6)
    tin = follow_with_triangles(
        lambda points: _shifts_at(fit, progress, points)[:, axes],
        grid.to_map(np.array([0, grid.columns]), np.array([0, grid.rows])),
        _sources(fit),
        tolerance / np.append(correction.target_plane.unit_lengths(), 1)[axes],
        progress.part(0, 0.7),
    )
    check_defined(tin.shifts)
    file = TinshiftFile(crs_text(fit.source_crs), crs_text(fit.target_crs), tin)
    write_tinshift(job.outputs.path("TINSHIFT"), file, description(fit))
    progress.info("The triangulation has {count:,} vertices.", count=len(tin.vertices))
    places = places_all_over(tin)
    return measure(fit, grid, tin.forward, tin.components, progress.part(0.7, 1), places)


def measure(
    fit: PasspointFit,
    grid: MapGrid,
    through_file: PointFunction,
    components: int,
    progress: Progress,
    suspects: np.ndarray | None = None,
) -> GridAccuracy:
    """Return how far a file's targets lie from the correction's, in the residuals' unit.

    If its shifts have 1 or 3 `components`, the error of the height is part of that length.
    """
    correction = fit.correction

    def errors(points: np.ndarray) -> np.ndarray:
        points = np.pad(points, ((0, 0), (0, components % 2)))
        exact, found = correction.forward(points), through_file(points)
        level = correction.target_plane.distances(exact[:, :2], found[:, :2])
        return np.hypot(level * bool(correction.positions), (found - exact)[:, 2:].sum(axis=1))

    area = raster_nodes(grid, np.broadcast_to(0.0, (*grid.shape, 2)))
    return gridding_error(errors, area, _sources(fit), progress, suspects)


def check_defined(shifts: np.ndarray) -> None:
    """Refuse shifts with gaps, which PROJ's files cannot hold."""
    if not np.isfinite(shifts).all():
        raise InputError(
            "Part of the extent lies where the source or the target CRS is not defined. "
            "Check both CRSs, or choose a smaller extent."
        )


def description(fit: PasspointFit) -> str:
    """Return what a file says about itself."""
    source, target = (crs_name(crs) or "no CRS" for crs in (fit.source_crs, fit.target_crs))
    return f"{source} to {target}, fitted by GeoSpline to {len(_sources(fit))} passpoints"


def _shifts_at(fit: PasspointFit, progress: Progress, points: np.ndarray) -> np.ndarray:
    sources = np.pad(points, ((0, 0), (0, int(fit.correction.heights is not None))))
    shifts = fit.correction.forward(sources, progress.cancel_only()) - sources
    if (turn := full_turn(fit.source_crs)) and is_geographic(fit.target_crs):
        shifts[:, 0] -= whole_turns(shifts[:, 0], turn)
    return shifts


def _sources(fit: PasspointFit) -> np.ndarray:
    rows = np.concatenate([one.used() for one in fit.correction.adjustments()])
    return fit.correction.passpoints.source[np.unique(rows)]
