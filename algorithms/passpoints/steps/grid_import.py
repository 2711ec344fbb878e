"""Turns the parameter GRID, a raster of shifts or an NTv2 file, into a move of vertices."""

from __future__ import annotations

from pathlib import Path
from typing import Callable

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsWkbTypes

from ....core.errors import InputError
from ....core.messages import listed
from ....core.passpoints.formats.ntv2 import MAGIC, Ntv2Datum, read_ntv2
from ....core.passpoints.shift_grid import GridInterpolation, ShiftGrid, check_node_count
from ....core.passpoints.shift_grid_set import GridShift
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.gdal_errors import reading
from ...layers.grid import MapGrid
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import crs_name, degrees_per_unit
from .datum_frame import DatumFrame, named_geographic_crs, stated_crs
from .vertex_rewriter import VertexMove

# The metadata item in which a raster of shifts keeps the WKT of its targets' CRS, or "none".
TARGET_CRS_KEY = "GEOSPLINE_TARGET_CRS"

Conversion = Callable[[np.ndarray], np.ndarray]


def grid_move(job: Job, layer_crs: Crs, progress: Progress) -> VertexMove:
    """Return the move that GRID, INTERPOLATION, INVERSE and TARGET_CRS ask for."""
    path = Path(job.raster_layer("GRID").source())
    if path.is_file():
        with path.open("rb") as stream:
            is_ntv2 = stream.read(len(MAGIC)) == MAGIC
        if is_ntv2:
            return _ntv2_move(job, path, layer_crs)
    return _raster_move(job, layer_crs, progress)


def raster_nodes(grid: MapGrid, shifts: np.ndarray) -> ShiftGrid:
    """Return shifts that stand at the centres of a raster's cells, and cover all its cells."""
    degrees = degrees_per_unit(grid.crs)
    origin, step = (grid.xs[0], grid.ys[0]), (grid.transform[1], grid.transform[5])
    return ShiftGrid(origin, step, shifts, margin=0.5, period=360 / degrees if degrees else None)


def _move(
    job: Job,
    grids: tuple[ShiftGrid, ...],
    crss: tuple[Crs, Crs],
    enter: Conversion = np.asarray,
    leave: Conversion = np.asarray,
) -> VertexMove:
    """`enter` and `leave` convert (m, 2) positions to and from the grids' own coordinates."""
    shift = GridShift(grids, GridInterpolation(job.choice("INTERPOLATION")))
    inverse = job.flag("INVERSE")
    # The rewriter asks which vertices were outside right after it has moved them.
    outside = np.empty(0, bool)

    def move(points: np.ndarray, progress: Progress) -> np.ndarray:
        nonlocal outside
        start = np.array(points)
        for rows in progress.part(0, 0.3).chunks(len(points), 65_536):
            start[rows, :2] = enter(points[rows, :2])
        end = (shift.inverse if inverse else shift.forward)(start, progress.part(0.3, 0.7))
        outside = shift.outside(end if inverse else start)
        for rows in progress.part(0.7, 1).chunks(len(points), 65_536):
            end[rows, :2] = leave(end[rows, :2])
        return end

    return VertexMove(move, *crss, lambda _: outside)


def _raster_move(job: Job, layer_crs: Crs, progress: Progress) -> VertexMove:
    raster = RasterReader(job, job.raster_layer("GRID"))
    grid, numbers = raster.grid, _shift_bands(raster, progress)
    check_node_count(grid.rows * grid.columns)
    if not raster.georeferenced or grid.rotated:
        raise InputError(
            "The grid '{name}' is rotated or has no position. Use one along the map's axes.",
            name=raster.name,
        )
    layer = job.source("INPUT")
    if len(numbers) > 2 and not QgsWkbTypes.hasZ(layer.wkbType()):
        progress.warn(
            "The layer '{layer}' has no Z values, so the correction of heights is not applied. "
            "'Set Z value' gives it Z from a field.",
            layer=layer.sourceName(),
        )
    shifts = np.empty((grid.rows, grid.columns, len(numbers)))
    for rows in progress.each(grid.blocks()):
        shifts[rows] = np.stack([raster.read(number, rows) for number in numbers], axis=-1)
    with reading(raster.name):
        stated = raster.dataset.GetMetadataItem(TARGET_CRS_KEY)
    crss = [
        grid.crs,
        grid.crs if stated is None else Crs() if stated == "none" else Crs.fromWkt(stated),
    ]
    if stated in (None, "none") and not grid.crs.isValid():
        crss[1] = layer_crs
    source, target = crss[::-1] if job.flag("INVERSE") else crss
    if job.given("TARGET_CRS"):
        if stated not in (None, "none") and target.isValid() and target != job.crs("TARGET_CRS"):
            progress.warn(
                "The grid leads to {stated}, and the result is only labelled {crs}, not "
                "transformed to it. Leave the output CRS empty unless the grid's is wrong.",
                stated=crs_name(target),
                crs=crs_name(job.crs("TARGET_CRS")),
            )
        target = job.crs("TARGET_CRS")
    return _move(job, (raster_nodes(grid, shifts),), (source, target))


def _shift_bands(raster: RasterReader, progress: Progress) -> list[int]:
    with reading(raster.name):
        names = [raster.band(n + 1).GetDescription().lower() for n in range(raster.band_count)]
    if "dx" in names and "dy" in names:
        return [names.index(name) + 1 for name in ("dx", "dy", "dz") if name in names]
    if len(names) != 2 or not all(name == "" or name.startswith("band") for name in names):
        raise InputError(
            "The raster '{name}' has the bands {bands}, but a grid of shifts needs dx and dy. "
            "Choose the result of 'Correction grid', or an NTv2 file (.gsb).",
            name=raster.name,
            bands=listed(name or number for number, name in enumerate(names, 1)),
        )
    progress.warn(
        "The bands of '{name}' have no names. They were taken as dx and dy in map units.",
        name=raster.name,
    )
    return [1, 2]


def _ntv2_move(job: Job, path: Path, layer_crs: Crs) -> VertexMove:
    file = read_ntv2(path)
    start, end = (file.target, file.source) if job.flag("INVERSE") else (file.source, file.target)
    job.progress.info(
        "The NTv2 file is applied from {source} to {target}. It has {count} grid(s).",
        source=start.name,
        target=end.name,
        count=len(file.grids),
    )
    crs = layer_crs if layer_crs.isValid() else stated_crs(start)
    if not crs.isValid():
        raise InputError("The layer has no CRS, and an NTv2 grid needs one. Assign its CRS.")
    source = DatumFrame(job, crs)
    target = DatumFrame(job, _ntv2_target(job, source, start, end))
    for frame, datum in ((source, start), (target, end)):
        if not frame.has_ellipsoid_of(datum):
            job.progress.warn(
                "{crs} is not on the ellipsoid that the grid states for {datum}. Check the CRSs, "
                "and whether the grid has to be applied in reverse.",
                crs=crs_name(frame.crs),
                datum=datum.name,
            )
    return _move(job, file.grids, (source.crs, target.crs), source.to_lonlat, target.from_lonlat)


def _ntv2_target(job: Job, source: DatumFrame, start: Ntv2Datum, end: Ntv2Datum) -> Crs:
    """Return TARGET_CRS, or else the best that the file tells."""
    if job.given("TARGET_CRS"):
        return job.crs("TARGET_CRS")
    stated = stated_crs(end)
    if stated.isValid() and source.crs == stated_crs(start):
        return stated
    if source.crs.isGeographic() or not source.has_ellipsoid_of(end):
        named = (
            DatumFrame(job, stated).geographic if stated.isValid() else named_geographic_crs(end)
        )
        if named.isValid():
            job.progress.info("The result is in {crs}, as the grid names it.", crs=crs_name(named))
            return named
        if not source.crs.isGeographic():
            raise InputError(
                "The grid leads to {datum}, on another ellipsoid than the layer's. "
                "Set the output CRS (TARGET_CRS).",
                datum=end.name,
            )
    job.progress.warn(
        "The grid leads to {datum}, but the result keeps the layer's projection and is labelled "
        "{crs}. Set the output CRS (TARGET_CRS) to have it in the new system.",
        datum=end.name,
        crs=crs_name(source.crs),
    )
    return source.crs
