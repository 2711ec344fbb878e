"""From a raster layer to the core's `Dem`, and from a stored grid to its CRS and units."""

from __future__ import annotations

import math
import re

from osgeo import gdal, osr
from qgis.core import QgsCoordinateReferenceSystem

from ....core.errors import InputError
from ....core.progress import SILENT, Progress
from ....core.terrain.ground import GroundScale
from ....core.terrain.patches.grid import Dem, DemGrid
from ...framework.job import Job
from ...layers.gdal_errors import reading, writing
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import wkt

_FOOT, _US_FOOT = 0.3048, 1200 / 3937
_METRES_PER_UNIT = {
    name: metres
    for metres, names in (
        (1.0, "m meter meters metre metres"),
        (0.1, "dm decimeter decimeters decimetre decimetres"),
        (0.01, "cm centimeter centimeters centimetre centimetres"),
        (0.001, "mm millimeter millimeters millimetre millimetres"),
        (1000.0, "km kilometer kilometers kilometre kilometres"),
        (_FOOT, "ft foot feet internationalfoot internationalfeet footinternational ftintl"),
        (_US_FOOT, "ftus usft footus feetus usfoot usfeet ussurveyfoot ussurveyfeet surveyfeet"),
    )
    for name in names.split()
}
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
    crs, nodata = _crs_text(layout.crs, reader.dataset.GetSpatialRef()), band.GetNoDataValue()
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
        lambda rows, columns: reader.read(number, rows, columns),
        abs(band.GetScale() or 1.0),
        band.GetOffset() or 0.0,
    )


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


def ground_scale(
    grid: DemGrid, progress: Progress = SILENT, height_unit: str | None = None
) -> GroundScale:
    """Return the metres per map unit and per unit of height, and report what was guessed."""
    reference = spatial_reference(grid.crs)
    name = height_unit or grid.unit
    height = _METRES_PER_UNIT.get("".join(filter(str.isalpha, name.lower())))
    geographic = reference is not None and reference.IsGeographic()
    map_unit = 1.0 if reference is None or geographic else reference.GetLinearUnits()
    if reference is None:
        progress.warn(
            "The DEM has no CRS. Its cell size was taken to be in the unit of its heights."
        )
        return GroundScale(height or 1.0, height or 1.0)
    if height is None:
        height = map_unit
        if name or map_unit != 1:
            progress.warn(
                "The unit of the heights is not known. One unit was taken as {metres:.7g} m.",
                metres=height,
            )
        else:
            progress.info("The DEM names no unit of height. Metres were assumed.")
    if geographic:
        major, minor = reference.GetSemiMajor(), reference.GetSemiMinor()
        return GroundScale(reference.GetAngularUnits(), height, major, 1 - minor / major)
    return GroundScale(map_unit, height)


def warn_of_distortion(grid: DemGrid, progress: Progress) -> None:
    """Warn if a projection's lengths, in which slopes are measured, are not the ground's."""
    reference = spatial_reference(grid.crs)
    if reference is None or not reference.IsProjected():
        return
    x, y = (float(value) for value in grid.to_map(grid.rows / 2, grid.columns / 2))
    try:
        with reading("CRS"):
            body = reference.CloneGeogCS()
            body.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
            transform = osr.CoordinateTransformation(reference, body)
            centre, *steps = transform.TransformPoints([(x, y), (x + 1, y), (x, y + 1)])
    except (InputError, TypeError):
        return  # The projection cannot be inverted here, so nothing is known of its scale.
    turn, radius = body.GetAngularUnits(), body.GetSemiMajor()
    places = [_on_sphere(lon * turn, lat * turn) for lon, lat, _ in (centre, *steps)]
    scales = [radius * math.dist(places[0], end) / reference.GetLinearUnits() for end in places[1:]]
    worst = max(abs(scale - 1) for scale in scales)
    if worst > _NOTABLE_DISTORTION:
        progress.warn(
            "Lengths in this projection differ from those on the ground by {percent:.0f} %, and "
            "so do the slopes. Thin the DEM in a geographic or a local CRS for true ones.",
            percent=100 * worst,
        )


def keep_vertical_crs(dataset: gdal.Dataset, grid: DemGrid) -> None:
    """Give a restored raster the vertical CRS of its source."""
    reference = spatial_reference(grid.crs)
    if reference is not None and reference.IsCompound():
        with writing(dataset.GetDescription()):
            dataset.SetSpatialRef(reference)


def _on_sphere(longitude: float, latitude: float) -> tuple[float, float, float]:
    ring = math.cos(latitude)
    return ring * math.cos(longitude), ring * math.sin(longitude), math.sin(latitude)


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
