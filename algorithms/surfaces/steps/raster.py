"""Writes a surface of one component as a raster."""

from __future__ import annotations

import numpy as np

from ....core.errors import InputError
from ....core.interpolation.samples import Samples
from ....core.interpolation.surface import Surface
from ....core.progress import Progress
from ....core.raster.coverage import Coverage, default_mask_distance
from ...display.styles import NamedStyles, band_styler
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.grid import MapGrid
from ...layers.raster_writer import Band, RasterWriter
from .samples import MappedSamples

# Float32 is used while its rounding stays below this share of the values' range.
_PRECISION = 1e-5
_FEW = 20_000


def write_surface(
    job: Job,
    grid: MapGrid,
    mapped: MappedSamples,
    surface: Surface,
    limits: tuple[float, float],
    progress: Progress,
) -> None:
    """Write OUTPUT: the values within `limits`, and with UNCERTAINTY their prediction error."""
    field, uncertainty = job.text("FIELD") or "z", job.flag("UNCERTAINTY")
    unit = job.text("UNIT") or tr("unit of {field}", field=field)
    bands = [Band(field, unit), Band(f"sigma_{field}", unit)][: 1 + uncertainty]
    given = mapped.samples.values
    coarse = np.finfo(np.float32).eps * np.abs(given).max() > _PRECISION * np.ptp(given) > 0
    if uncertainty:
        # The first request does the cross-validation.
        first = surface.prediction_covariance(
            mapped.samples.points[0], False, progress.part(0, 0.4)
        )
        progress = progress.part(0.4, 1)
        if np.isnan(first).all():
            progress.warn("There are too few points to withhold one, so the sigmas have no value.")
    coverage, covered, least = _coverage(job, mapped), 0, 0.0
    x, y = grid.xs * mapped.scale[0], grid.ys * mapped.scale[1]
    with RasterWriter(job, "OUTPUT", grid, bands, np.float64 if coarse else np.float32) as writer:
        for rows in grid.blocks():
            step = progress.part(rows.start / grid.rows, rows.stop / grid.rows)
            step.update(0)
            mask = _mask(coverage, grid, rows)
            covered += np.count_nonzero(mask)
            block = _block(surface, x, y[rows], mask, uncertainty, step)
            least = np.fmin.reduce(np.clip(block[0], *limits, out=block[0]), None, initial=least)
            writer.write(block, rows.start)
        if not covered:
            raise InputError(
                "No cell lies within the mask distance of a point, so the raster would be empty. "
                "Check the extent and its CRS, or raise the mask distance, which is in metres."
            )
    if least < -_PRECISION * np.ptp(given) and given.min() >= 0 and not job.given("MINIMUM"):
        progress.info(
            "No value is negative, but the surface falls to {least:.3g}. MINIMUM keeps it at 0.",
            least=least,
        )
    titles = field, tr("Sigma: {quantity}", quantity=field)
    styles = [
        band_styler(number, writer.sample(band.name), job.text("UNIT"), title=title)
        for number, (band, title) in enumerate(zip(bands, titles), 1)
    ]
    job.outputs.style("OUTPUT", field, NamedStyles(styles, 1))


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
        distance = _default_distance(mapped.samples)
        job.progress.info(
            "Mask distance: {distance:,.10g} (chosen from the data).", distance=distance
        )
    return Coverage(mapped.points[:, 0], mapped.points[:, 1], distance, mapped.place)


def _default_distance(samples: Samples) -> float:
    """Return the metres that close the gaps between scattered points, and those between lines."""

    def some(count: int) -> Samples:
        rows = np.random.default_rng(0).choice(len(samples), min(len(samples), count), False)
        return samples.take(rows)

    x, y = some(2000).points.T
    usual = default_mask_distance(x, y, lambda *axes: np.column_stack(axes))
    least = max(np.ptp(column) for column in samples.points.T) / 20
    # A gap wider than that shows among few of the points. Contours show only if all are there.
    few = some(_FEW) if len(samples) > _FEW else samples
    gaps = (samples if len(np.unique(few.values)) < len(few) / 10 else few).gaps
    # The factor allows for the rounding.
    return float(f"{max(usual, least, 1.05 * gaps.reach * gaps.wide):.2g}")


def _mask(coverage: Coverage, grid: MapGrid, rows: slice) -> np.ndarray:
    return coverage.cells(
        lambda down, across: grid.to_xy(across + 0.5, rows.start + down + 0.5),
        (rows.stop - rows.start, grid.columns),
    )
