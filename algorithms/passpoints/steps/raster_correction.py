"""Warps the raster INPUT to OUTPUT, a tile at a time."""

from __future__ import annotations

import numpy as np

from ....core.errors import InputError
from ....core.parallel import ordered_map
from ....core.progress import Progress
from ....core.raster.resampling import BORDER, Resampler
from ...framework.job import Job
from ...layers.gdal_errors import writing
from ...layers.raster_reader import RasterReader
from ...layers.raster_writer import RasterWriter
from .fit import PasspointFit
from .raster_bands import BandLayout
from .raster_placement import Placement

# A multiple of GeoTIFF's tiles, so that none is written twice.
_TILE = 512
_MOST_WINDOW_CELLS = 4_000_000


def correct_raster(job: Job, raster: RasterReader, fit: PasspointFit, progress: Progress) -> None:
    """Write OUTPUT. Positions are found on all cores, while one thread reads and writes."""
    if fit.correction.positions is None:
        raise InputError(
            "The passpoints only have heights, so they move no pixel. To correct the heights of "
            "a DEM, add the band dz of 'Correction grid' to it."
        )
    if fit.correction.heights is not None:
        progress.info("The passpoints' heights are not used: the cells keep their values.")
    placement = Placement(job, raster, fit)
    layout = BandLayout(raster, job.choice("RESAMPLING"), progress.part(0, 0.05))
    shown, covered, lost = job.outputs.final_path("OUTPUT"), 0, 0
    grid = placement.target
    corners = [(r, c) for r in range(0, grid.rows, _TILE) for c in range(0, grid.columns, _TILE)]

    def locate(corner: tuple[int, int]) -> np.ndarray:
        rows, columns = (slice(at, min(at + _TILE, size)) for at, size in zip(corner, grid.shape))
        return placement.origins(rows, columns, progress.cancel_only())

    tiles = ordered_map(locate, progress.part(0.05, 1).each(corners))
    with RasterWriter(
        job, "OUTPUT", grid, layout.bands, layout.dtype, layout.nodata, tiled=True
    ) as writer:
        with writing(shown):
            layout.describe(writer.dataset)
        for origins, (row, column) in zip(tiles, corners):
            values, void = _resample(raster, layout, origins, progress)
            if layout.alpha:
                # Otherwise a blended alpha would show the black of void colours.
                void[:] = void.any(axis=0)
            writer.write(map(layout.filled, values, void), row, column)
            valid = ~void.all(axis=0)
            if layout.masked:
                with writing(shown):
                    mask = writer.dataset.GetRasterBand(1).GetMaskBand()
                    mask.WriteArray(valid * np.uint8(255), column, row)
                    mask.FlushCache()
            covered += int(valid.sum())
            lost += int(np.isnan(origins[..., 0]).sum())
        if not covered:
            raise InputError(
                "The result would hold nothing but nodata. Check that '{name}' has values, and "
                "that the extent is given in the CRS of the targets.",
                name=raster.name,
            )
    if lost:
        progress.warn(
            "{count} cell(s) have no source, because the correction jumps or folds there, and "
            "were left empty. Look for wrong passpoints, or choose another method.",
            count=lost,
        )


def _resample(
    raster: RasterReader, layout: BandLayout, origins: np.ndarray, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return the (bands, rows, columns) values of a tile, and where they are void."""
    shape = (len(layout.numbers), *origins.shape[:2])
    values, void = np.zeros(shape, layout.dtype), np.ones(shape, bool)
    column, row = origins[..., 0], origins[..., 1]
    inside = (column >= 0) & (column < raster.grid.columns) & (row >= 0) & (row < raster.grid.rows)
    if not inside.any():
        return values, void
    places = np.stack([column[inside], row[inside]])
    left, top = np.maximum(places.min(axis=1).astype(int) - BORDER, 0).tolist()
    right, bottom = (places.max(axis=1).astype(int) + BORDER + 1).tolist()
    if (right - left) * (bottom - top) > _MOST_WINDOW_CELLS:
        # Cells much larger than the pixels: halve the tile, so that memory stays bounded.
        axis = int(shape[2] > shape[1])
        halves = [
            _resample(raster, layout, half, progress) for half in np.array_split(origins, 2, axis)
        ]
        values, void = (np.concatenate(parts, axis + 1) for parts in zip(*halves))
        return values, void
    window = slice(top, min(bottom, raster.grid.rows)), slice(left, min(right, raster.grid.columns))
    resampler = Resampler(places.T - (left, top), window[1].stop - left, layout.method)
    for band, number in enumerate(layout.numbers):
        progress.check()
        values[band][inside], void[band][inside] = resampler.read(*layout.read(number, *window))
    return values, void
