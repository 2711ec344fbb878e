"""Making inputs, running algorithms and reading their outputs, for the tests that use QGIS."""

from dataclasses import dataclass

import exercised
import numpy as np
from osgeo import gdal, gdal_array
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)

from geospline.algorithms.framework.job import is_null
from geospline.algorithms.layers.fields import new_field

gdal.UseExceptions()


class Log(QgsProcessingFeedback):
    """Keeps what a run says. Cancels it once it has reached `cancel_at` per cent."""

    def __init__(self, cancel_at=None):
        super().__init__()
        self.infos, self.warnings = [], []
        if cancel_at is not None:
            self.progressChanged.connect(lambda done: self.cancel() if done >= cancel_at else None)

    def pushInfo(self, text):
        self.infos.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)

    @property
    def text(self):
        return "\n".join(self.infos + self.warnings)


def _full_id(algorithm):
    return (
        f"geospline:{algorithm}"
        if isinstance(algorithm, str) and ":" not in algorithm
        else algorithm
    )


def _as_parameters(parameters):
    values = {"OUTPUT": "TEMPORARY_OUTPUT", **parameters}
    return {k: str(v) if hasattr(v, "__fspath__") else v for k, v in values.items()}


def run(algorithm, log=None, **parameters):
    """Run through `processing.run`. OUTPUT is temporary unless given, and paths may be Paths."""
    from qgis import processing

    values = _as_parameters(parameters)
    results = processing.run(_full_id(algorithm), values, feedback=log or Log())
    return exercised.watch(_full_id(algorithm), values, results)


def run_and_load(algorithm, log=None, **parameters):
    """Run as the toolbox does, and return the loaded, styled layers by output name."""
    from qgis import processing

    results = processing.runAndLoadResults(
        _full_id(algorithm), _as_parameters(parameters), feedback=log or Log()
    )
    return {
        name: layer
        for name, result in results.items()
        for layer in QgsProject.instance().mapLayers().values()
        if result in (layer.id(), layer.source(), layer.source().split("|")[0])
    }


def make_layer(geometries, crs="EPSG:4326", kind="Point", name="layer", **columns):
    """Return a memory layer. A geometry is (x, y), WKT or None; None and NaN values are NULL."""
    layer = QgsVectorLayer(kind, name, "memory")
    layer.setCrs(QgsCoordinateReferenceSystem(crs or ""))
    columns = {key: [getattr(v, "item", lambda v=v: v)() for v in c] for key, c in columns.items()}
    kinds = {key: {type(v) for v in column} for key, column in columns.items()}
    layer.dataProvider().addAttributes(
        [
            new_field(key, next((t for t in (str, float, int) if t in found), float))
            for key, found in kinds.items()
        ]
    )
    layer.updateFields()
    features = []
    for row, geometry in enumerate(geometries):
        feature = QgsFeature(layer.fields())
        if geometry is not None and not isinstance(geometry, str):
            geometry = f"Point ({float(geometry[0])!r} {float(geometry[1])!r})"
        if geometry is not None:
            feature.setGeometry(QgsGeometry.fromWkt(geometry))
        feature.setAttributes([c[row] if c[row] == c[row] else None for c in columns.values()])
        features.append(feature)
    assert layer.dataProvider().addFeatures(features)[0]
    layer.updateExtents()
    return layer


def open_layer(result):
    layer = result if isinstance(result, QgsVectorLayer) else QgsVectorLayer(str(result), "result")
    assert layer.isValid()
    return layer


def column(result, field):
    """Return a field of a layer or file: floats with NaN for NULL, or else a list."""
    layer = open_layer(result)
    values = [None if is_null(f[field]) else f[field] for f in layer.getFeatures()]
    return np.array(values, float) if layer.fields().field(field).isNumeric() else values


def vertices(result):
    """Return the (n, 2) vertices of all features."""
    features = open_layer(result).getFeatures()
    return np.array([(v.x(), v.y()) for f in features for v in f.geometry().vertices()])


def make_raster(path, values, transform=(0, 1, 0, 0, 0, -1), crs="EPSG:32632", nodata=None):
    """Write (rows, columns) or (bands, rows, columns) values as a GeoTIFF, and return its path."""
    values = np.asarray(values).reshape(-1, *np.shape(values)[-2:])
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype.type)
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), *values.shape[::-1], kind)
    if transform:
        dataset.SetGeoTransform(transform)
    if crs:
        dataset.SetProjection(QgsCoordinateReferenceSystem(crs).toWkt())
    for number, band in enumerate(values, 1):
        if nodata is not None:
            dataset.GetRasterBand(number).SetNoDataValue(nodata)
        dataset.GetRasterBand(number).WriteArray(band)
    return str(path)


@dataclass
class Raster:
    """`values` is (bands, rows, columns) with NaN for nodata; `raster[name]` is one band."""

    values: np.ndarray
    names: list
    units: list
    transform: tuple
    crs: QgsCoordinateReferenceSystem

    def __getitem__(self, name):
        return self.values[self.names.index(name)]

    @property
    def centres(self):
        """The x and the y of every cell's centre."""
        row, column = np.indices(self.values.shape[1:]) + 0.5
        x0, xc, xr, y0, yc, yr = self.transform
        return x0 + xc * column + xr * row, y0 + yc * column + yr * row


def read_raster(path):
    dataset = gdal.Open(str(path))
    bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
    return Raster(
        np.array(
            [np.where(b.GetMaskBand().ReadAsArray(), b.ReadAsArray(), np.nan) for b in bands], float
        ),
        [band.GetDescription() for band in bands],
        [band.GetUnitType() for band in bands],
        dataset.GetGeoTransform(),
        QgsCoordinateReferenceSystem.fromWkt(dataset.GetProjection()),
    )
