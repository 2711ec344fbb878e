"""Tells which pixels of a grid have their centres in the polygons of a layer."""

from __future__ import annotations

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsGeometry, QgsWkbTypes

from ...core.errors import InputError
from ..framework.job import Job, known_crs
from .area_of_use import check_area_of_use
from .gdal_errors import reading
from .grid import MapGrid
from .overlay import memory_raster, pixels_in
from .point_reader import features
from .reprojection import is_geographic


class PolygonMask:
    """The polygons of the source parameter `name`, in any CRS. Use it from one thread at a time."""

    def __init__(self, job: Job, name: str, grid: MapGrid) -> None:
        source = job.source(name)
        self._grid, self.name, crs = grid, source.sourceName(), known_crs(source.sourceCrs())
        shapes = {item.id(): item.geometry() for item in features(source, job.progress.part(0, 0))}
        polygons = {
            number: shape
            for number, shape in shapes.items()
            if shape.type() == QgsWkbTypes.GeometryType.PolygonGeometry and not shape.isEmpty()
        }
        if not polygons:
            raise InputError("'{layer}' has no polygons. Choose another layer.", layer=self.name)
        corners = np.concatenate([_first_corner(shape) for shape in polygons.values()])
        check_area_of_use(corners, crs, self.name, job.progress, list(polygons))
        transform = QgsCoordinateTransform(crs, grid.crs, job.context.transformContext())
        with reading(self.name):
            # The first name is that of GDAL 3.11 and later.
            driver = ogr.GetDriverByName("MEM") or ogr.GetDriverByName("Memory")
            self._dataset = driver.CreateDataSource("")
            layer = self._dataset.CreateLayer("polygons")
            for shape in polygons.values():
                if _bring_onto(grid, shape, transform):
                    feature = ogr.Feature(layer.GetLayerDefn())
                    feature.SetGeometry(ogr.CreateGeometryFromWkb(bytes(shape.asWkb())))
                    layer.CreateFeature(feature)
        if layer.GetFeatureCount() < len(shapes):
            job.progress.warn(
                "{count} features of '{layer}' have no polygon in the image's CRS and are skipped.",
                count=len(shapes) - layer.GetFeatureCount(),
                layer=self.name,
            )

    def read(self, rows: slice = slice(None)) -> np.ndarray:
        """Return the mask of a block of rows."""
        top, bottom, _ = rows.indices(self._grid.rows)
        mask = np.zeros((bottom - top, self._grid.columns), np.uint8)
        with reading(self.name):
            raster = memory_raster(mask, self._grid, top)
            gdal.RasterizeLayer(raster, [1], self._dataset.GetLayer(), burn_values=[1])
        return mask.view(bool)


def _bring_onto(grid: MapGrid, shape: QgsGeometry, transform: QgsCoordinateTransform) -> bool:
    """Transform a polygon in place, and tell whether it has a place in the grid's CRS."""
    shape.convertToStraightSegment()
    try:
        shape.transform(transform)
    except QgsCsException:
        return False
    if is_geographic(grid.crs):
        corner = _first_corner(shape)
        shape.translate(*(grid.to_map(*pixels_in(grid, corner).T) - corner)[0])
    return bool(np.isfinite(shape.area()))


def _first_corner(shape: QgsGeometry) -> np.ndarray:
    return np.array([[shape.vertexAt(0).x(), shape.vertexAt(0).y()]])
