"""The rasters of a line-of-sight field, in which each component has gaps of its own."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....core.errors import InputError
from ....core.insar.field import LineOfSightField
from ....core.insar.tracks import Track
from ....core.progress import Progress
from ....core.raster.coverage import Coverage, Locator
from ....core.raster.ellipsoid import displace
from ....core.round_numbers import round_number
from ....core.velocity.bands import StrainBands, VelocityBands
from ...framework.job import Job
from ...layers.geographic import MapFrame
from ...layers.grid import read_extent, read_grid
from ...velocity.steps.field_rasters import FieldMap, write_field_raster


class _Determined(Coverage):
    """Symbols stand where both horizontal components are determined, and cells where any is."""

    def __init__(self, field: LineOfSightField) -> None:
        self._field = field

    def contains(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._field.determined(lon, lat)[:, :2].all(axis=1)

    def cells(self, locate: Locator, shape: tuple[int, int]) -> np.ndarray:
        places = locate(*np.indices(shape).reshape(2, -1))
        return self._field.determined(*places).any(axis=1).reshape(shape)


def asked_area(
    job: Job, frame: MapFrame, tracks: Sequence[Track]
) -> tuple[np.ndarray, np.ndarray] | None:
    """Return longitudes and latitudes all over EXTENT, if it is given.

    A grid that is too large is refused here, before the fit.
    """
    bounds = read_extent(job, frame.crs)
    if job.optional_number("CELL_SIZE"):
        grid = read_grid(job, frame.crs, frame.bounds(*some_pixels(tracks)))
        bounds = bounds and (bounds[0], grid.ys[-1], grid.xs[-1], bounds[3])
    if bounds is None:
        return None
    west, south, east, north = bounds
    x, y = np.meshgrid(np.linspace(west, east, 33), np.linspace(south, north, 33))
    lon, lat = frame.to_lonlat(np.column_stack([x.ravel(), y.ravel()]))
    if np.isnan(lon).all():
        raise InputError("The extent lies outside the tracks. Check the extent and its CRS.")
    return lon[np.isfinite(lon)], lat[np.isfinite(lon)]


def field_map(
    job: Job, field: LineOfSightField, frame: MapFrame, tracks: Sequence[Track]
) -> FieldMap:
    """Return the output's map: by default of all tracks, in cells of about half the resolution."""
    lon, lat = np.array([(fit.lon, fit.lat) for fit in field.tracks]).T
    ends = displace(lon[:1], lat[:1], np.array([[[0.0, 0.0], [0.0, field.resolution]]]))
    first, second = frame.from_lonlat(ends[0].ravel(), ends[1].ravel(), float(lon[0]))
    length = float(np.linalg.norm(second - first))
    cell = round_number(0.7 * length) if length > 0 else None
    grid = read_grid(job, frame.crs, frame.bounds(*some_pixels(tracks)), cell)
    return FieldMap(grid, frame, _Determined(field), lon, lat)


def write_velocities(job: Job, field: LineOfSightField, on: FieldMap, progress: Progress) -> None:
    """Write OUTPUT. It shows east, the component that the tracks add most to, or else up."""
    bands = VelocityBands(field, job.flag("UNCERTAINTY"))
    shown = "ve" if field.given[0] or not field.given[2] else "vu"
    write_field_raster(job, "OUTPUT", on, bands, shown, True, progress)


def write_strain(job: Job, field: LineOfSightField, on: FieldMap, progress: Progress) -> None:
    """Write STRAIN. Where north is not determined, it holds exx alone."""
    bands, shown = StrainBands(field, job.flag("UNCERTAINTY")), "second_invariant"
    if not field.given[:2].all():
        progress.warn("The strain tensor needs both horizontal components. At most exx has values.")
        shown = "exx"
    write_field_raster(job, "STRAIN", on, bands, shown, True, progress)


def some_pixels(tracks: Sequence[Track]) -> tuple[np.ndarray, np.ndarray]:
    """Return enough longitudes and latitudes to outline the tracks."""
    steps = [len(track) // 100_000 + 1 for track in tracks]
    lon = np.concatenate([track.lon[::step] for track, step in zip(tracks, steps)])
    return lon, np.concatenate([track.lat[::step] for track, step in zip(tracks, steps)])
