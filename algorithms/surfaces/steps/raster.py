"""Writes a surface of one component as a raster."""

from __future__ import annotations

import numpy as np

from ....core.errors import InputError
from ....core.interpolation.surface import Surface
from ....core.progress import Progress
from ....core.raster.coverage import Coverage, default_mask_distance
from ...display.styles import band_styler
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.grid import MapGrid
from ...layers.raster_writer import Band, RasterWriter
from .samples import MappedSamples

# Float32 is used while its rounding stays below this share of the values' range.
_PRECISION = 1e-5


def write_surface(
    job: Job, grid: MapGrid, mapped: MappedSamples, surface: Surface, progress: Progress
) -> None:
    """Write OUTPUT: the values, and with UNCERTAINTY their prediction error."""
    field, uncertainty = job.text("FIELD"), job.flag("UNCERTAINTY")
    unit = job.text("UNIT") or tr("unit of {field}", field=field)
    bands = [Band(field, unit), Band(f"sigma_{field}", unit)][: 1 + uncertainty]
    given = mapped.samples.values
    coarse = np.finfo(np.float32).eps * np.abs(given).max() > _PRECISION * np.ptp(given) > 0
    if uncertainty and np.isnan(surface.leave_one_out(progress.part(0, 0)).errors).all():
        progress.warn("There are too few points to withhold one, so the sigmas have no value.")
    coverage, covered = _coverage(job, mapped), 0
    x, y = grid.xs * mapped.scale[0], grid.ys * mapped.scale[1]
    with RasterWriter(job, "OUTPUT", grid, bands, np.float64 if coarse else np.float32) as writer:
        for rows in grid.blocks():
            step = progress.part(rows.start / grid.rows, rows.stop / grid.rows)
            step.update(0)
            mask = _mask(coverage, grid, rows)
            covered += np.count_nonzero(mask)
            writer.write(_block(surface, x, y[rows], mask, uncertainty, step), rows.start)
        if not covered:
            raise InputError(
                "No cell lies within the mask distance of a point, so the raster would be empty. "
                "Check the extent and its CRS, or raise the mask distance, which is in metres."
            )
    job.outputs.style("OUTPUT", field, band_styler(1, writer.sample(field), job.text("UNIT")))


def _block(
    surface: Surface,
    x: np.ndarray,
    y: np.ndarray,
    mask: np.ndarray,
    uncertainty: bool,
    progress: Progress,
) -> list[np.ndarray]:
    if mask.all() and not uncertainty:
        return [surface.grid(x, y, progress)[:, :, 0]]
    blocks = np.full((1 + uncertainty, *mask.shape), np.nan)
    rows, columns = np.nonzero(mask)
    if len(rows):
        points = np.column_stack([x[columns], y[rows]])
        first = progress.part(0, 0.2 if uncertainty else 1)
        if mask.mean() > 0.5:
            blocks[0, mask] = surface.grid(x, y, first)[mask, 0]
        else:
            blocks[0, mask] = surface.values(points, first)[:, 0]
        if uncertainty:
            variances = surface.prediction_covariance(points, False, progress.part(0.2, 1))
            blocks[1, mask] = np.sqrt(variances.ravel())
    return list(blocks)


def _coverage(job: Job, mapped: MappedSamples) -> Coverage:
    distance = job.optional_number("MASK_DISTANCE")
    if distance is None:
        distance = default_reach(mapped.samples.points)
        job.progress.info(
            "Mask distance: {distance:,.10g} (chosen from the data).", distance=distance
        )
    return Coverage(mapped.points[:, 0], mapped.points[:, 1], distance, mapped.place)


def default_reach(points: np.ndarray) -> float:
    """Return the default mask distance of 2000 of the points, or a twentieth of the extent."""
    x, y = points[np.random.default_rng(0).choice(len(points), min(len(points), 2000), False)].T
    usual = default_mask_distance(x, y, lambda *axes: np.column_stack(axes))
    return float(f"{max(usual, *(np.ptp(column) / 20 for column in points.T)):.2g}")


def _mask(coverage: Coverage, grid: MapGrid, rows: slice) -> np.ndarray:
    return coverage.cells(
        lambda down, across: grid.to_xy(across + 0.5, rows.start + down + 0.5),
        (rows.stop - rows.start, grid.columns),
    )
