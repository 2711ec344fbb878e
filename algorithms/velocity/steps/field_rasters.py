"""Velocity and strain rasters of any `MotionModel`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from ....core.cleaning.coincident import equal_rows
from ....core.errors import InputError
from ....core.progress import Progress
from ....core.raster.adaptivegrid import fill_grid
from ....core.raster.coverage import Coverage
from ....core.velocity.bands import EXACT, StrainBands, VelocityBands
from ....core.velocity.model import Quantity, evaluate
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.geographic import MapFrame
from ...layers.grid import MapGrid
from ...layers.raster_writer import Band, RasterWriter
from .band_styles import band_unit, field_styles

# Rows and columns computed at once: multiples of a GeoTIFF's tiles, which bound the memory.
_WINDOW, _EXACT_WINDOW = (768, 2048), (256, 1024)
_TOLERANCE_POINTS = 500
# Faults put detail everywhere, so the usual tolerances would have most cells computed.
_SLACK_WITH_FAULTS = 3


@dataclass(frozen=True)
class FieldMap:
    """A grid on the globe, and the part of it that the data cover.

    `lon` and `lat` are the stations, or other places at which the field has fine detail.
    `traces` holds the (m, 2) longitudes and latitudes of more such places, close along faults.
    """

    grid: MapGrid
    frame: MapFrame
    coverage: Coverage
    lon: np.ndarray
    lat: np.ndarray
    traces: np.ndarray | None = None

    def locate(self, rows: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the longitudes and latitudes of cell centres."""
        return self.frame.to_lonlat(self.grid.to_map(columns + 0.5, rows + 0.5))

    def seeds(self) -> np.ndarray:
        """Return the (s, 2) rows and columns of the stations, and of the traces every few cells."""

        def cells(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
            points = self.frame.from_lonlat(lon, lat, self.grid.xs[self.grid.columns // 2])
            return self.grid.to_pixels(points)[:, ::-1] - 0.5

        if self.traces is None:
            return cells(self.lon, self.lat)
        along = cells(*self.traces.T)
        return np.vstack([cells(self.lon, self.lat), along[equal_rows(along // 8).first]])


def write_field_raster(
    job: Job,
    output: str,
    field_map: FieldMap,
    bands: VelocityBands | StrainBands,
    shown: str,
    exact: bool,
    progress: Progress,
) -> None:
    """Write the covered cells of all bands. The layer opens on the band that is `shown`.

    Only an `exact` raster may have bands with gaps of their own.
    """
    grid, seeds, tolerance = field_map.grid, None, EXACT
    if not exact:
        step, seeds = len(field_map.lon) // _TOLERANCE_POINTS + 1, field_map.seeds()
        tolerance = bands.tolerance(field_map.lon[::step], field_map.lat[::step])
    # An exact window holds whole covariance matrices, so it is smaller.
    height, width = _EXACT_WINDOW if exact else _WINDOW
    corners = list(product(range(0, grid.rows, height), range(0, grid.columns, width)))
    described = [Band(name, band_unit(name)) for name in bands.names]
    covered = 0
    with RasterWriter(job, output, grid, described, tiled=grid.columns > width) as writer:
        for index, corner in enumerate(progress.each(corners)):
            window = _FieldWindow(field_map, corner, (height, width), seeds)
            values = np.empty((len(described), 0))
            if window.wanted.any():
                part = progress.part(index / len(corners), (index + 1) / len(corners))
                values = bands.compute(window.sample, tolerance, part)
            writer.write(window.spread(values), *corner)
            covered += values.shape[1]
        if not covered:
            raise InputError(
                "No cell's centre lies near enough to the data, so the raster would be empty. "
                "Check the extent and its CRS, use smaller cells, or raise the mask distance (m)."
            )
    progress.info(
        "The raster has {columns} by {rows} cells, of which {share:.0%} have a value.",
        columns=grid.columns,
        rows=grid.rows,
        share=covered / (grid.columns * grid.rows),
    )
    title = tr("Velocity field") if isinstance(bands, VelocityBands) else tr("Strain rate")
    job.outputs.style(output, title, field_styles(writer, bands.names, shown))


class _FieldWindow:
    """A part of the raster. Without `seeds`, each of its cells is computed exactly."""

    def __init__(
        self,
        field_map: FieldMap,
        corner: tuple[int, int],
        size: tuple[int, int],
        seeds: np.ndarray | None,
    ) -> None:
        self._map, self._corner = field_map, corner
        self._seeds = None if seeds is None else seeds - corner
        self._shape = (
            min(size[0], field_map.grid.rows - corner[0]),
            min(size[1], field_map.grid.columns - corner[1]),
        )
        self.wanted = field_map.coverage.cells(self._locate, self._shape)

    def sample(self, quantity: Quantity, tolerance: np.ndarray, progress: Progress) -> np.ndarray:
        """Return the (m, c) values in the wanted cells."""
        if self._seeds is None:
            return evaluate(quantity, *self._locate(*np.nonzero(self.wanted)), progress)

        def at(rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
            lon, lat = self._locate(rows, columns)
            nowhere = np.isnan(lon)
            lon[nowhere], lat[nowhere] = self._map.lon[0], self._map.lat[0]
            values = evaluate(quantity, lon, lat, progress.cancel_only())
            values[nowhere] = np.nan
            return values

        slack = 1 if self._map.traces is None else _SLACK_WITH_FAULTS
        filled = fill_grid(at, self._shape, slack * tolerance, self._seeds, self.wanted, progress)
        return filled.astype(np.float32)[self.wanted]

    def spread(self, values: np.ndarray) -> Iterator[np.ndarray]:
        """Yield each band of the wanted cells' (b, m) values as a block with gaps."""
        for band in values:
            block = np.full(self._shape, np.nan, dtype=np.float32)
            block[self.wanted] = band
            yield block

    def _locate(self, rows: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self._map.locate(rows + self._corner[0], columns + self._corner[1])
