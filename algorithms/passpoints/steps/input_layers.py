"""The layers that are to be corrected: INPUT, or all that LAYERS names."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ....core.errors import InputError
from ....core.progress import Progress
from ...framework.input_files import layer_path, layer_table, source_layer
from ...framework.job import Job, known_crs, no_layer
from ...layers.gdal_errors import reading
from ...layers.point_reader import features
from .drawing import Drawing, read_drawing

# QGIS's own tables in a GeoPackage.
_NO_DATA = ("layer_styles", "qgis_projects")


@dataclass(frozen=True)
class InputLayer:
    """The `source` of a `layer`'s features, and what only GDAL knows of it if it is a `drawing`."""

    layer: QgsVectorLayer
    source: QgsProcessingFeatureSource
    drawing: Drawing | None

    @property
    def name(self) -> str:
        return self.source.sourceName()

    @property
    def crs(self) -> QgsCoordinateReferenceSystem:
        return known_crs(self.source.sourceCrs())

    @property
    def may_mix(self) -> bool:
        """Whether its features may be of any type. A drawing declares its first entity's."""
        kind = QgsWkbTypes.geometryType(self.source.wkbType())
        return self.drawing is not None or kind == QgsWkbTypes.GeometryType.UnknownGeometry

    @property
    def may_have_edges(self) -> bool:
        kinds = QgsWkbTypes.GeometryType
        kind = QgsWkbTypes.geometryType(self.source.wkbType())
        return self.may_mix or kind in (kinds.LineGeometry, kinds.PolygonGeometry)

    def features(self, progress: Progress) -> Iterator[QgsFeature]:
        members = features(self.source, progress)
        return self.drawing.in_the_map(members) if self.drawing else members


def check_layer(job: Job) -> None:
    """Refuse an INPUT that cannot be corrected, before any other work."""
    source = job.source("INPUT")
    if source.wkbType() == QgsWkbTypes.Type.NoGeometry:
        raise InputError(
            "The layer '{layer}' has no geometries. "
            "'Create points layer from table' makes points from a table.",
            layer=source.sourceName(),
        )


def warn_of_missing_z(layer: str, progress: Progress) -> None:
    progress.warn(
        "The layer '{layer}' has no Z values, so the correction of heights is not applied. "
        "'Set Z value' gives it Z from a field.",
        layer=layer,
    )


def read_input(job: Job) -> InputLayer:
    check_layer(job)
    layer = source_layer(job.algorithm, job.parameters, "INPUT", job.context)
    return InputLayer(layer, job.source("INPUT"), read_drawing(layer, job.progress))


def read_layers(job: Job) -> list[InputLayer]:
    """Return each layer of LAYERS once. The path of a file stands for all of its tables."""
    values = job.parameters["LAYERS"]
    found: dict[Any, QgsVectorLayer] = {}
    for value in values if isinstance(values, list) else [values]:
        for layer in _layers(job, value):
            in_file = layer.providerType() == "ogr" and "|" not in layer.source()
            key = (layer_path(layer), layer_table(layer), layer.subsetString(), layer.wkbType())
            found.setdefault(key if in_file or key[1] else layer.id(), layer)
    layers = [
        InputLayer(
            one, QgsProcessingFeatureSource(one, job.context), read_drawing(one, job.progress)
        )
        for one in found.values()
    ]
    if not any(one.layer.isSpatial() for one in layers):
        raise InputError("LAYERS holds no layer with geometries. Choose some vector layers.")
    return layers


def _layers(job: Job, value: Any) -> list[QgsVectorLayer]:
    layers = job.algorithm.parameterAsLayerList({"LAYERS": [value]}, "LAYERS", job.context)
    is_path = isinstance(value, str) and os.path.isfile(value)
    tables = _tables(value, job.progress) if is_path else []
    project = job.context.project()
    in_project = layers and project and project.mapLayer(layers[0].id())
    if len(tables) > 1:
        layers = [_open(job, f"{value}|layername={table}", table) for table in tables]
    elif layers and isinstance(value, str) and not in_project and layers[0].providerType() == "ogr":
        # Processing opens a file without its style, and names it after the file.
        layers = [_open(job, layers[0].source(), layer_table(layers[0]) or layers[0].name())]
    if not layers or not all(isinstance(one, QgsVectorLayer) and one.isValid() for one in layers):
        raise no_layer("LAYERS", value)
    return layers


def _open(job: Job, source: str, name: str) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(job.context.transformContext())
    options.skipCrsValidation = True
    return QgsVectorLayer(source, name, "ogr", options)


def _tables(path: str, progress: Progress) -> list[str]:
    with reading(path):
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR)
    with reading(path):
        names = [dataset.GetLayer(index).GetName() for index in range(dataset.GetLayerCount())]
        has_rasters = dataset.RasterCount or dataset.GetSubDatasets()
    if names and has_rasters:
        progress.warn(
            "The rasters in '{file}' are left out. 'Correct raster' corrects them.",
            file=Path(path).name,
        )
    return [name for name in names if name not in _NO_DATA]
