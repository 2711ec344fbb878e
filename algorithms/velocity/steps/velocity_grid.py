"""The velocity grid that PROJ's +proj=deformation applies."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem
from scipy.ndimage import map_coordinates

from ....core.progress import Progress
from ....core.raster.adaptivegrid import fill_grid
from ....core.round_numbers import round_number
from ....core.velocity.bands import VelocityBands
from ....core.velocity.model import Quantity, evaluate
from ...framework.job import Job
from ...layers.geographic import MapFrame
from ...layers.grid import MapGrid
from ...layers.proj_grid import write_proj_grid
from ...layers.raster_writer import Band
from .field_rasters import FieldMap

_MOST_NODES = 4_000_000
_NAMES = {"ve": "east_velocity", "vn": "north_velocity", "vu": "up_velocity"}
_NAMES.update({f"sigma_{key}": f"{name}_accuracy" for key, name in _NAMES.items()})


def write_velocity_grid(job: Job, on: FieldMap, bands: VelocityBands, progress: Progress) -> None:
    """Write PROJ_GRID over the raster's extent. It has no mask: PROJ would apply the nodata."""
    globe = MapFrame(job, QgsCoordinateReferenceSystem("EPSG:4326"))
    grid = _in_degrees(on, globe)
    nodes = FieldMap(grid, globe, on.coverage, on.lon, on.lat)
    sites = nodes.seeds()

    def sample(quantity: Quantity, tolerance: np.ndarray, part: Progress) -> np.ndarray:
        def at(rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
            lon, lat = grid.to_map(columns + 0.5, rows + 0.5).T
            return evaluate(quantity, lon, lat.clip(-90, 90), part.cancel_only())

        return fill_grid(at, grid.shape, tolerance, sites, None, part).reshape(
            np.prod(grid.shape), -1
        )

    found = bands.compute(sample, bands.tolerance(on.lon, on.lat), progress.part(0, 0.9))
    values = dict(zip(bands.names, found.reshape(-1, *grid.shape)))
    if not np.isfinite(values.get("vu", np.nan)).all():
        values["vu"] = np.nan_to_num(values.get("vu", np.zeros(grid.shape)))
        progress.warn(
            "Where there is no up velocity, PROJ_GRID has 0 and leaves heights as they are."
        )
    keys = [key for key in _NAMES if key in values]
    write_proj_grid(
        job,
        "PROJ_GRID",
        grid,
        "VELOCITY",
        [Band(_NAMES[key], "millimetres per year") for key in keys],
        np.array([values[key] for key in keys], np.float32),
        "Velocities in the reference frame of the stations, interpolated by GeoSpline",
    )
    progress.info(
        "PROJ_GRID has {columns} by {rows} nodes, {step:g}° apart. It is not masked: {share:.0%} "
        "of them lie beyond the mask distance, and are extrapolated.",
        columns=grid.columns,
        rows=grid.rows,
        step=grid.transform[1],
        share=1 - on.coverage.cells(nodes.locate, grid.shape).mean(),
    )
    inside = ((sites >= 0) & (sites <= np.subtract(grid.shape, 1))).all(axis=1)
    if inside.any():
        exact = evaluate(bands.model.velocities, on.lon[inside], on.lat[inside])
        read = [map_coordinates(values[key], sites[inside].T, order=1) for key in keys]
        progress.info(
            "At the stations, PROJ's bilinear interpolation misses the field by up to {error:.2g} "
            "mm/yr. Smaller cells lower that.",
            error=np.nanmax(np.abs(exact - np.column_stack(read[: exact.shape[1]]))),
        )


def _in_degrees(on: FieldMap, globe: MapFrame) -> MapGrid:
    """Return a grid whose nodes cover the raster, at least about as closely as its cells."""
    steps = np.linspace(0, 1, 101)
    corners = on.grid.to_map(steps * on.grid.columns, steps[:, None] * on.grid.rows)
    lon, lat = on.frame.to_lonlat(corners.reshape(-1, 2))
    lon, lat = lon[np.isfinite(lon)], lat[np.isfinite(lon)]
    west, south, east, north = globe.bounds(lon, lat)
    cells = on.grid.rows * on.grid.columns
    area = (east - west) * (north - south)
    step = round_number(np.sqrt(area / cells))
    if area / step**2 > _MOST_NODES:
        step = round_number(2.5 * np.sqrt(area / _MOST_NODES))
    # PROJ counts longitudes from -180°, but a grid may run on past 180°.
    turns = 360 * np.floor((west + 180) / 360)
    first, last = np.floor((west - turns) / step), np.ceil((east - turns) / step)
    bottom, top = np.floor(south / step), np.ceil(north / step)
    transform = ((first - 0.5) * step, step, 0.0, (top + 0.5) * step, 0.0, -step)
    return MapGrid(int(top - bottom) + 1, int(last - first) + 1, transform, globe.crs)
