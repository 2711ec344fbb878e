"""A raster layer's file, read as QGIS shows it."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsRasterLayer

from ...core.errors import InputError
from ...core.messages import Message
from ...core.raster.grid import PIXEL_TRANSFORM
from ..framework.job import Job, known_crs
from ..framework.loading import raster_crs
from ..framework.translation import tr
from .area_of_use import check_area_of_use
from .grid import MapGrid
from .raster_file import RasterFile


class RasterReader(RasterFile):
    """The CRS, the open options and the nodata settings are the layer's, which a user may set.

    Pickled, it becomes a plain `RasterFile`.
    """

    def __init__(self, job: Job, layer: QgsRasterLayer) -> None:
        if layer.providerType() != "gdal":
            raise InputError(
                "The layer '{name}' is not a raster file. Export it as a GeoTIFF first.",
                name=layer.name(),
            )
        provider, numbers = layer.dataProvider(), range(1, layer.bandCount() + 1)
        spans = {n: [(s.min(), s.max()) for s in provider.userNoDataValues(n)] for n in numbers}
        unticked = {
            n: provider.sourceNoDataValue(n)
            for n in numbers
            if provider.sourceHasNoDataValue(n) and not provider.useSourceNoDataValue(n)
        }
        super().__init__(layer.name(), layer.source(), spans, unticked, job.progress)
        job.outputs.protect(self.dataset.GetFileList() or [])
        transform = self.dataset.GetGeoTransform(can_return_null=True)
        self.georeferenced = transform is not None
        self.grid = MapGrid(
            self.dataset.RasterYSize,
            self.dataset.RasterXSize,
            tuple(transform or PIXEL_TRANSFORM),
            known_crs(raster_crs(layer)),
        )
        if self.georeferenced:
            columns, rows = np.outer((self.grid.columns, self.grid.rows), (1, 3)) // 4
            cells = [tr("cell {x}/{y}", x=x, y=y) for x, y in zip(columns, rows)]
            places = self.grid.to_map(columns + 0.5, rows + 0.5)
            where = Message("Layer '{layer}'", layer=self.name)
            check_area_of_use(places, self.grid.crs, where, job.progress, cells)
