"""From a raster layer to the core's `Dem`, and from a stored grid to its CRS and units."""

from __future__ import annotations

import math
import re
from typing import cast

import numpy as np
from osgeo import gdal, osr
from qgis.core import QgsCoordinateReferenceSystem

from ....core.errors import InputError
from ....core.progress import Progress
from ....core.raster.ground import Ground
from ....core.terrain.patches.grid import Dem, DemGrid
from ....core.text.units import metres_in
from ...framework.job import Job
from ...layers.gdal_errors import reading, writing
from ...layers.ground import ground_of
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import wkt
from .dem_band import DemBand

_NOTABLE_DISTORTION = 0.02
_CODE = re.compile(r"EPSG:\d+")


def open_dem(job: Job) -> Dem:
    """Return the band BAND of the layer INPUT."""
    reader = RasterReader(job, job.raster_layer("INPUT"))
    number = job.integer("BAND") if job.given("BAND") else 1
    band, layout = reader.band(number), reader.grid
    if reader.dataset.GetGCPCount() and not reader.georeferenced:
        raise InputError(
            "'{name}' is placed by control points and not by a grid. Warp it first.",
            name=reader.name,
        )
    crs, nodata = _crs_text(layout.crs, reader.dataset.GetSpatialRef()), reader.nodata(number)
    grid = DemGrid(
        layout.rows,
        layout.columns,
        layout.transform,
        crs,
        band.GetUnitType() or _vertical_unit(crs),
        math.nan if nodata is None else nodata,
    )
    return Dem(
        grid,
        DemBand(reader, number),
        abs(band.GetScale() or 1.0),
        band.GetOffset() or 0.0,
    )


def revision_of(dem: Dem) -> str:
    """Return what changes with the files behind the DEM of `open_dem`, or with their settings."""
    return cast(DemBand, dem.read).revision()


def grid_crs(grid: DemGrid) -> QgsCoordinateReferenceSystem:
    """Return a stored grid's CRS, which is invalid if it has none."""
    if _CODE.fullmatch(grid.crs):
        crs = QgsCoordinateReferenceSystem(grid.crs)
    else:
        crs = QgsCoordinateReferenceSystem.fromWkt(grid.crs)
    if grid.crs and not crs.isValid():
        raise InputError(
            "This QGIS does not know the file's CRS, {crs}. Use a newer QGIS.", crs=grid.crs[:60]
        )
    return crs


def spatial_reference(crs: str) -> osr.SpatialReference | None:
    """Return a stored CRS for GDAL, which unlike older QGIS keeps its vertical part."""
    if not crs:
        return None
    reference = osr.SpatialReference()
    with reading(crs[:60]):
        # SetFromUserInput would also follow a path or a URL, so it gets nothing but a code.
        (reference.SetFromUserInput if _CODE.fullmatch(crs) else reference.ImportFromWkt)(crs)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def is_geographic(grid: DemGrid) -> bool:
    """Ask GDAL, since older QGIS does not know the longitudes of another planet as such."""
    reference = spatial_reference(grid.crs)
    return reference is not None and bool(reference.IsGeographic())


def ground_scale(grid: DemGrid, progress: Progress) -> tuple[Ground, float]:
    """Return the ground under a DEM and the metres in its unit of height. Report any guess."""
    crs = grid_crs(grid)
    height = metres_in(grid.unit)
    if not crs.isValid():
        progress.warn(
            "The DEM has no CRS. Its cell size was taken to be in the unit of its heights."
        )
        return Ground(height or 1.0), height or 1.0
    shares = np.linspace(0, 1, 9)
    ground = ground_of(
        crs, grid.to_map(shares * grid.columns, shares[:, None] * grid.rows).reshape(-1, 2)
    )
    if height is None:
        height = 1.0 if is_geographic(grid) else ground.unit
        if grid.unit or height != 1:
            progress.warn(
                "The unit of the heights is not known. One unit was taken as {metres:.7g} m.",
                metres=height,
            )
        else:
            progress.info("The DEM names no unit of height. Metres were assumed.")
    return ground, height


def metric_axes(
    grid: DemGrid, origin: tuple[float, ...], ends: np.ndarray, progress: Progress
) -> np.ndarray:
    """Return the matrix from x, y and height to metres on the ground at the origin.

    Warns if the scale is another at the (n, 2) points where the terrain ends.
    """
    ground, height = ground_scale(grid, progress)
    middle, *others = ground.stretch(np.vstack([origin[:2], ends]))
    worst = np.nanmax(np.abs(others - middle) / np.diag(middle))
    if worst > _NOTABLE_DISTORTION:
        progress.warn(
            "Lengths are true in the middle of the terrain, and up to {percent:.0f} % off at its "
            "edges. Warp the DEM to a local CRS for true ones.",
            percent=100 * worst,
        )
    axes = np.diag([1.0, 1.0, height])
    # What is left of the shear in a conformal or geographic CRS is rounding.
    axes[:2, :2] = np.where(np.abs(middle) > 1e-6 * middle.max(), middle, 0)
    return axes


def keep_vertical_crs(dataset: gdal.Dataset, grid: DemGrid) -> None:
    """Give a restored raster the vertical CRS of its source."""
    reference = spatial_reference(grid.crs)
    if reference is not None and reference.IsCompound():
        with writing(dataset.GetDescription()):
            dataset.SetSpatialRef(reference)


def _crs_text(crs: QgsCoordinateReferenceSystem, of_file: osr.SpatialReference | None) -> str:
    """Return the layer's CRS with the file's vertical part, or else its far shorter code."""
    if of_file is not None and of_file.IsCompound():
        text = of_file.ExportToWkt(["FORMAT=WKT2_2018"])
        if QgsCoordinateReferenceSystem.fromWkt(text) == crs:
            return text
    code = crs.authid()
    return code if _CODE.fullmatch(code) and QgsCoordinateReferenceSystem(code) == crs else wkt(crs)


def _vertical_unit(crs: str) -> str:
    reference = spatial_reference(crs)
    if reference is None or not reference.IsCompound():
        return ""
    return reference.GetAttrValue("VERT_CS|UNIT") or ""
