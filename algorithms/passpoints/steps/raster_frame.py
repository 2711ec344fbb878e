"""What the sources of passpoints mean on a raster: places on its map, or pixel coordinates."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem as Crs

from ....core.errors import InputError
from ....core.passpoints.axes import shows_mirror
from ....core.passpoints.passpoints import Passpoints
from ....core.progress import Progress
from ....core.raster.grid import Grid
from ...framework.job import Job, known_crs
from ...layers.gdal_errors import reading
from ...layers.grid import MapGrid
from ...layers.overlay import pixels_in
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import crs_name, reproject
from .reader import read_passpoint_layer
from .systems import PlacedPasspoints, read_placed

# In sizes of the image: how far a passpoint may lie off it, and how little they may all cover.
_OFF_THE_EDGE, _TINY = 0.05, 0.05
# In sizes of the passpoints' box: how far a raster may lie beside it.
_AROUND = 0.5


@dataclass(frozen=True)
class RasterFrame:
    """The raster's `grid` as the `placed` passpoints see it. A `mirrored` fit has to reflect."""

    grid: MapGrid
    placed: PlacedPasspoints
    mirrored: bool | None = None


@dataclass(frozen=True)
class _GcpGrid(MapGrid):
    """A raster where QGIS shows it: by the polynomial that GDAL fits to the raster's own GCPs."""

    transformer: Any = None
    lock: threading.Lock = field(default_factory=threading.Lock)

    def to_xy(self, column: Any, row: Any) -> tuple[np.ndarray, np.ndarray]:
        # GDAL fits each way on its own, and draws by the one from the map, so that one is undone.
        points = first = self._transformed(column, row, False)
        for _ in range(3):
            points = points + first - self._transformed(*self.from_xy(*points), False)
        return points[0], points[1]

    def from_xy(self, x: Any, y: Any) -> tuple[np.ndarray, np.ndarray]:
        column, row = self._transformed(x, y, True)
        return column, row

    def _transformed(self, x: Any, y: Any, from_map: bool) -> np.ndarray:
        points = np.array(np.broadcast_arrays(x, y), float)
        with self.lock:
            moved, _ = self.transformer.TransformPoints(from_map, points.reshape(2, -1).T.tolist())
        return np.reshape(np.array(moved).T[:2], points.shape)


def read_frame(job: Job, raster: RasterReader, progress: Progress) -> RasterFrame:
    """Read the passpoints, and find what their sources mean on the raster."""
    shown = _shown_grid(raster, progress)
    if shown is None:
        return _pixel_frame(raster, read_placed(job, progress, Crs()), progress)
    own = known_crs(job.source("PASSPOINTS").sourceCrs())
    # Pixel coordinates must not be lent the raster's CRS, so they are looked at first.
    stated = read_passpoint_layer(job, progress.cancel_only())
    sources = stated.source[:: 1 + len(stated) // 1000]
    moved = reproject(sources, own, shown.crs, job.context)
    # Coordinates that cannot be in their layer's CRS are taken as they are.
    sources = moved if np.isfinite(moved).any() else sources
    if _reaches(shown, sources, 0) or not _are_pixels(shown, stated):
        if not _reaches(shown, sources, _AROUND):
            progress.warn(
                "No passpoint lies on or around '{name}'. Check that both are in the same system.",
                name=raster.name,
            )
        return RasterFrame(shown, read_placed(job, progress, shown.crs))
    progress.warn(
        "The passpoints lie beside '{name}', but fit its columns and rows, so their "
        "sources were taken as pixel coordinates.",
        name=raster.name,
    )
    placed = read_placed(job, progress, Crs())
    if shown.crs.isValid() and not (placed.target_crs.isValid() or own.isValid()):
        progress.warn(
            "The result is labelled {crs} like the raster. If that is wrong, set the CRS of the "
            "targets.",
            crs=crs_name(shown.crs),
        )
        placed = replace(placed, target_crs=shown.crs)
    return _pixel_frame(raster, placed, progress)


def _shown_grid(raster: RasterReader, progress: Progress) -> MapGrid | None:
    """Return where QGIS shows the raster, if that is on a map."""
    if raster.georeferenced or not raster.dataset.GetGCPCount():
        return raster.grid if raster.georeferenced else None
    with reading(raster.name):
        transform = gdal.GCPsToGeoTransform(raster.dataset.GetGCPs())
    if transform is None or raster.dataset.GetGCPCount() < 3:
        return None
    with reading(raster.name):
        transformer = gdal.Transformer(raster.dataset, None, ["METHOD=GCP_POLYNOMIAL"])
    return _GcpGrid(*raster.grid.shape, transform, raster.grid.crs, transformer)


def _reaches(grid: MapGrid, sources: np.ndarray, widening: float) -> bool:
    """Tell whether the raster overlaps the passpoints' box, widened by a share of its size."""
    sources = sources[np.isfinite(sources).all(axis=1)]
    # The polynomial of a raster's GCPs says nothing far from it.
    pixels = pixels_in(MapGrid(*grid.shape, grid.transform, grid.crs), sources)
    low, high = pixels.min(axis=0), pixels.max(axis=0)
    # A passpoint on a scan's top edge touches it whichever way the rows are counted.
    margin = widening * (high - low).max() - 1e-6
    return bool((high + margin >= 0).all() and (low - margin <= grid.shape[::-1]).all())


def _are_pixels(grid: Grid, passpoints: Passpoints) -> bool:
    """Tell sources that spread over the columns and rows, and lie far from their targets."""
    source, size = passpoints.source, np.array(grid.shape[::-1])
    spread = np.hypot(*np.ptp(source, axis=0))
    close = np.hypot(*(passpoints.target - source).T) < _TINY * spread
    return _held(source, size) and spread > _TINY * np.hypot(*size) and not close.any()


def _held(source: np.ndarray, size: np.ndarray) -> bool:
    """Tell whether most sources lie on an image of this size, with y counted either way."""
    shares = source / size * (1, np.sign(np.median(source[:, 1])) or 1)
    return bool(np.mean((np.abs(shares - 0.5) <= 0.5 + _OFF_THE_EDGE).all(axis=1)) > 0.75)


def _pixel_frame(raster: RasterReader, placed: PlacedPasspoints, progress: Progress) -> RasterFrame:
    """Rows may count down as in GDAL, up from the bottom as in ArcGIS, or be QGIS's."""
    passpoints, (rows, columns) = placed.passpoints, raster.grid.shape
    used = (passpoints.active_weights() > 0) & np.isfinite(passpoints.target).all(axis=1)
    source, target = (
        end[used if used.any() else slice(None)] for end in (passpoints.source, passpoints.target)
    )
    width, height = _pixel_size(raster, source, progress)
    transform, mirrored = (0.0, width, 0.0, 0.0, 0.0, -height), None
    if np.median(source[:, 1]) > 0 and used.any():
        mirror = shows_mirror(source, target)
        if mirror is False:
            # No similarity fits degrees or a stretched sheet, but an affine fit still has a hand.
            mirror = bool(np.linalg.det(np.cov(source.T, target.T)[:2, 2:]) < 0)
        if mirror or (mirror is None and width == 1):
            transform, mirrored = (0.0, width, 0.0, 0.0, 0.0, height), True
        else:
            transform = (0.0, width, 0.0, rows * height, 0.0, -height)
    grid = MapGrid(rows, columns, transform)
    if not _reaches(grid, source, _AROUND):
        raise InputError(
            "'{name}' has no georeferencing, and the sources of the passpoints, such as "
            "({x:.10g}, {y:.10g}), lie far from its {columns} by {rows} pixels. Give pixel "
            "coordinates as the sources, or georeference the raster first.",
            name=raster.name,
            x=source[0, 0],
            y=source[0, 1],
            columns=columns,
            rows=rows,
        )
    if not _held(source, np.array([columns * width, rows * height])):
        progress.warn(
            "Many passpoints lie beside '{name}'. Check that they were picked on this very image, "
            "and not on a larger one.",
            name=raster.name,
        )
    if mirrored and mirror:
        progress.info("The sources count the rows of '{name}' down from its top.", name=raster.name)
    elif mirrored:
        progress.warn(
            "The sources were taken to count the rows of '{name}' down from its top. A third "
            "passpoint, off the line of the others, would show whether they do.",
            name=raster.name,
        )
    elif transform[3]:
        progress.warn(
            "The sources were taken to count up from the bottom of '{name}', since it would "
            "otherwise come out mirrored. If they count down, the targets' x and y are swapped.",
            name=raster.name,
        )
    return RasterFrame(grid, placed, mirrored)


def _pixel_size(
    raster: RasterReader, source: np.ndarray, progress: Progress
) -> tuple[float, float]:
    """Return a pixel's size in the sources' unit, which for ArcGIS is the inch on the paper."""
    size = np.array(raster.grid.shape[::-1])
    if np.abs(source).max() > _TINY * size.max() * 2:
        return 1.0, 1.0
    about = {
        key.upper().partition("_")[2]: text for key, text in raster.dataset.GetMetadata().items()
    }
    try:
        density = np.array([float(about[f"{axis}RESOLUTION"].strip("() ")) for axis in "XY"])
    except (KeyError, ValueError):
        density = np.zeros(2)
    if (density > 1).all() and _held(source, size / density):
        progress.warn(
            "The sources were taken as lengths on the paper, at the {density:g} pixels to the "
            "inch or centimetre that '{name}' states.",
            name=raster.name,
            density=density[0],
        )
        return 1 / density[0], 1 / density[1]
    progress.warn(
        "The passpoints only cover a corner of '{name}'. If their sources are inches or "
        "millimetres, convert them to pixels.",
        name=raster.name,
    )
    return 1.0, 1.0
