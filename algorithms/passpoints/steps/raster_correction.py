"""Warps the raster INPUT to OUTPUT, a tile at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ....core.errors import InputError
from ....core.parallel import ordered_map
from ....core.passpoints.byte_resampling import LONGEST_SIDE, bilinear_bytes
from ....core.passpoints.origins import TILE, Origins
from ....core.progress import Progress
from ....core.raster.resampling import BORDER, Resampler, Resampling
from ...framework.job import Job
from ...layers.gdal_errors import writing
from ...layers.grid import MapGrid
from ...layers.raster_reader import RasterReader
from ...layers.raster_writer import RasterWriter
from .fit import PasspointFit
from .raster_bands import BandLayout
from .raster_placement import Placement

# The values of all bands that are read for one tile at a time.
_MOST_WINDOW_VALUES = 12_000_000


@dataclass(frozen=True)
class _Window:
    """Each band's (rows, columns) source pixels from `corner` on, and which of them are void."""

    values: Sequence[np.ndarray]
    void: Sequence[np.ndarray]
    corner: tuple[int, int]


@dataclass(frozen=True)
class _Warped:
    """The bands of a tile as they are written, its `valid` cells, and how many are `lost`."""

    origins: Origins
    bands: list[np.ndarray]
    valid: np.ndarray
    lost: int


def correct_raster(
    job: Job, raster: RasterReader, source: MapGrid, fit: PasspointFit, progress: Progress
) -> None:
    """Write OUTPUT. Cells are traced and resampled on all cores; one thread reads and writes."""
    if fit.correction.positions is None:
        raise InputError(
            "The passpoints only have heights, so they move no pixel. To correct the heights of "
            "a DEM, add the band dz of 'Correction grid' to it."
        )
    if fit.correction.heights is not None:
        progress.info("The passpoints' heights are not used: the cells keep their values.")
    placement, shown = Placement(job, raster.name, source, fit), job.outputs.final_path("OUTPUT")
    layout = BandLayout(raster, job.choice("RESAMPLING"), shown.suffix, progress.part(0, 0.05))
    grid, covered, lost = placement.target, 0, 0
    count = -(-grid.rows // TILE) * -(-grid.columns // TILE)
    tasks = (_task(layout, source, origins, progress) for origins in placement.tiles(progress))
    form = (layout.bands, layout.dtype, layout.nodata)
    with RasterWriter(job, "OUTPUT", grid, *form, True, whole_tiles=not layout.classes) as writer:
        with writing(shown):
            layout.describe(writer.dataset)
        for index, tile in enumerate(ordered_map(lambda task: task(), tasks)):
            progress.update(0.05 + 0.95 * index / count)
            writer.write(tile.bands, tile.origins.row, tile.origins.column)
            if layout.masked:
                with writing(shown):
                    mask = writer.dataset.GetRasterBand(1).GetMaskBand()
                    mask.WriteArray(
                        tile.valid * np.uint8(255), tile.origins.column, tile.origins.row
                    )
                    mask.FlushCache()
            covered += np.count_nonzero(tile.valid)
            lost += tile.lost
        if lost:
            progress.warn(
                "{count} cell(s) have no source, because the correction jumps or folds there, and "
                "were left empty. Look for wrong passpoints, or choose another method.",
                count=lost,
            )
        if not covered:
            raise InputError(
                "The result would hold nothing but nodata. Check that '{name}' has values, and "
                "that the extent is given in the CRS of the targets.",
                name=raster.name,
            )


def _task(
    layout: BandLayout, source: MapGrid, origins: Origins, progress: Progress
) -> Callable[[], _Warped]:
    """Read the pixels that a tile needs, and return the rest of its work, for any thread."""
    progress.check()
    window = _read(layout, source, origins.outline())

    def finished(places: np.ndarray, cells: tuple[np.ndarray, np.ndarray]) -> _Warped:
        lost = np.count_nonzero(np.isnan(places[0])) if len(origins.patches) else 0
        return _Warped(origins, *layout.finished(*cells), lost)

    if window is None:
        places = origins.cells()
        cells = _in_halves(layout, source, places, progress)
        return lambda: finished(places, cells)
    return lambda: finished(own := origins.cells(window.corner), _resample(layout, own, window))


def _read(layout: BandLayout, source: MapGrid, places: np.ndarray) -> _Window | None:
    """Return the pixels that (2, m) pixel coordinates draw on, unless they are too many."""
    size = np.array([source.columns, source.rows])
    low, high = np.fmin.reduce(places, axis=1), np.fmax.reduce(places, axis=1)
    left, top = np.clip(np.nan_to_num(low) - BORDER - 1, 0, size - 1).astype(int).tolist()
    right, bottom = np.clip(np.nan_to_num(high) + BORDER + 2, 1, size).astype(int).tolist()
    if (right - left) * (bottom - top) * len(layout.numbers) > _MOST_WINDOW_VALUES:
        return None
    bands = [layout.read(n, slice(top, bottom), slice(left, right)) for n in layout.numbers]
    values, void = zip(*bands)
    return _Window(values, void, (left, top))


def _in_halves(
    layout: BandLayout, source: MapGrid, places: np.ndarray, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Resample cells that are much larger than the pixels, so that memory stays bounded."""
    axis, parts = 1 + int(places.shape[2] > places.shape[1]), []
    for half in np.array_split(places, 2, axis):
        progress.check()
        window = _read(layout, source, half.reshape(2, -1))
        parts.append(
            _resample(layout, half - np.array(window.corner, np.float32)[:, None, None], window)
            if window
            else _in_halves(layout, source, half, progress)
        )
    values, void = (np.concatenate(pair, axis) for pair in zip(*parts))
    return values, void


def _resample(
    layout: BandLayout, places: np.ndarray, window: _Window
) -> tuple[np.ndarray, np.ndarray]:
    """Return the (bands, r, c) values at (2, r, c) places in a window, and where they are void."""
    (column, row), (height, width) = places, window.values[0].shape
    void = np.zeros((len(window.values), *column.shape), bool)
    if not (places.min() >= 0 and column.max() < width and row.max() < height):
        inside = (column >= 0) & (column < width) & (row >= 0) & (row < height)
        places, void[:] = np.where(inside, places, np.float32(0)), ~inside
        if not inside.any():
            return np.zeros(void.shape, layout.dtype), void
    plain = layout.dtype == np.uint8 and max(height, width) < LONGEST_SIDE
    if plain and layout.method == Resampling.BILINEAR and not any(map(np.any, window.void)):
        return bilinear_bytes(window.values, places), void
    resampler = Resampler(places.reshape(2, -1).T, width, layout.method)
    values = np.empty(void.shape, layout.dtype)
    for band, (pixels, empty) in enumerate(zip(window.values, window.void)):
        found, lost = resampler.read(pixels, empty)
        values[band] = found.reshape(column.shape)
        void[band] |= lost.reshape(column.shape)
    return values, void
