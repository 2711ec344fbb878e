"""The rasters of a line-of-sight field, in which each component has gaps of its own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ....core.errors import InputError
from ....core.insar.field import LineOfSightField
from ....core.insar.tracks import Track
from ....core.progress import Progress
from ....core.raster.coverage import Coverage
from ....core.raster.ellipsoid import displace
from ....core.velocity.bands import StrainBands, VelocityBands, at_points
from ...display.styles import DIVERGING, SEQUENTIAL, band_styler
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.geographic import MapFrame
from ...layers.grid import read_extent, read_grid, round_number
from ...layers.raster_writer import Band, RasterWriter
from ...velocity.steps.field_rasters import FieldMap, band_unit

_Compute = Callable[[np.ndarray, np.ndarray], "dict[str, np.ndarray]"]


class _Horizontal(Coverage):
    """The places at which both horizontal components are determined."""

    def __init__(self, field: LineOfSightField) -> None:
        self._field = field

    def contains(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        return self._field.determined(lon, lat)[:, :2].all(axis=1)


def asked_area(
    job: Job, frame: MapFrame, tracks: Sequence[Track]
) -> tuple[np.ndarray, np.ndarray] | None:
    """Return longitudes and latitudes all over EXTENT, if it is given.

    A grid that is too large is refused here, before the fit.
    """
    bounds = read_extent(job, frame.crs)
    if job.optional_number("CELL_SIZE"):
        grid = read_grid(job, frame.crs, frame.bounds(*_some_pixels(tracks)))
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
    grid = read_grid(job, frame.crs, frame.bounds(*_some_pixels(tracks)), cell)
    return FieldMap(grid, frame, _Horizontal(field), lon, lat)


def write_velocities(job: Job, field: LineOfSightField, on: FieldMap, progress: Progress) -> None:
    """Write OUTPUT. It shows east, the component that the tracks add most to, or else up."""
    bands = VelocityBands(field, job.flag("UNCERTAINTY"))

    def compute(lon: np.ndarray, lat: np.ndarray) -> dict[str, np.ndarray]:
        return at_points(bands, lon, lat, progress.cancel_only())

    writer = _write(job, "OUTPUT", field, on, bands.names, compute, progress)
    shown = "ve" if field.given[0] or not field.given[2] else "vu"
    title = tr("Velocity field (east)") if shown == "ve" else tr("Velocity field (up)")
    styler = band_styler(bands.names.index(shown) + 1, writer.sample(shown), "mm/yr", DIVERGING)
    job.outputs.style("OUTPUT", title, styler)


def write_strain(job: Job, field: LineOfSightField, on: FieldMap, progress: Progress) -> None:
    """Write STRAIN. Where north is not determined, it holds exx alone."""
    bands = StrainBands(field, job.flag("UNCERTAINTY"))

    def compute(lon: np.ndarray, lat: np.ndarray) -> dict[str, np.ndarray]:
        values = {name: np.full(len(lon), np.nan) for name in bands.names}
        both = on.coverage.contains(lon, lat)
        if both.any():
            for name, band in at_points(
                bands, lon[both], lat[both], progress.cancel_only()
            ).items():
                values[name][both] = band
        values["exx"][~both] = field.strains(lon[~both], lat[~both])[:, 0]
        if bands.uncertainty:
            variance = field.strain_covariances(lon[~both], lat[~both])[:, 0, 0]
            values["sigma_exx"][~both] = np.sqrt(variance)
        return values

    writer = _write(job, "STRAIN", field, on, bands.names, compute, progress)
    shown, title, colours = "second_invariant", tr("Strain rate (second invariant)"), SEQUENTIAL
    if not field.given[:2].all():
        progress.warn("The strain tensor needs both horizontal components. At most exx has values.")
        shown, title, colours = "exx", tr("Strain rate (east-west)"), DIVERGING
    styler = band_styler(
        bands.names.index(shown) + 1, writer.sample(shown), band_unit(shown), colours
    )
    job.outputs.style("STRAIN", title, styler)


def _write(
    job: Job,
    output: str,
    field: LineOfSightField,
    on: FieldMap,
    names: Sequence[str],
    compute: _Compute,
    progress: Progress,
) -> RasterWriter:
    grid, covered = on.grid, 0
    with RasterWriter(job, output, grid, [Band(name, band_unit(name)) for name in names]) as writer:
        for rows in progress.each(grid.blocks(100_000)):
            lon, lat = on.frame.to_lonlat(grid.centres(rows))
            wanted = field.determined(lon, lat).any(axis=1)
            block = np.full((len(names), len(lon)), np.nan, dtype=np.float32)
            if wanted.any():
                block[:, wanted] = list(compute(lon[wanted], lat[wanted]).values())
            writer.write(block.reshape(len(names), -1, grid.columns), rows.start)
            covered += int(wanted.sum())
        if not covered:
            raise InputError(
                "No cell's centre lies where the data determine the motion, so the raster would "
                "be empty. Check the extent, or use smaller cells."
            )
    return writer


def _some_pixels(tracks: Sequence[Track]) -> tuple[np.ndarray, np.ndarray]:
    """Return enough longitudes and latitudes to outline the tracks."""
    steps = [len(track) // 100_000 + 1 for track in tracks]
    lon = np.concatenate([track.lon[::step] for track, step in zip(tracks, steps)])
    return lon, np.concatenate([track.lat[::step] for track, step in zip(tracks, steps)])
