"""Writes features to a vector output, and makes sure that every one arrived."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext, suppress
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsFeature,
    QgsFeatureSink,
    QgsFields,
    QgsGeometry,
    QgsRemappingProxyFeatureSink,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...core import wkb
from ...core.errors import OutputError
from ..framework.job import Job
from ..framework.translation import tr
from .epochs import warn_of_lost_epoch
from .fields import extended_fields, new_fields
from .gdal_errors import not_written, writing
from .geopackage import adding_tables
from .reprojection import is_geographic

GEOPACKAGE, SHAPEFILE = "GPKG", "ESRI Shapefile"
FEATURES_AT_ONCE = 2000
# Formats whose features can be counted again after writing.
_COUNTABLE = {GEOPACKAGE, SHAPEFILE, "GeoJSON", "CSV", "SQLite", "GML", "KML", "LIBKML"}
_WITHOUT_GEOMETRY = {"CSV", "XLSX", "ODS"}
_SHAPEFILE_NAME_LENGTH = 10
_KINDS: dict[str, type] = {"f": float, "i": int, "u": int, "b": bool}


def vector_driver(job: Job, name: str) -> str:
    """Return OGR's name of an output's format, or else its provider, such as "memory"."""
    if job.outputs.is_file(name):
        return QgsVectorFileWriter.driverForExtension(job.outputs.path(name).suffix.lower())
    return job.outputs.provider(name)


class VectorWriter:
    """A context manager for the vector output `name`, or for one `table` of a GeoPackage output.

    Where the format holds no geometry, a point goes into the fields `position`, by default lon
    and lat or x and y, and any other shape into the field WKT.
    """

    def __init__(
        self,
        job: Job,
        name: str,
        fields: QgsFields,
        kind: Any,
        crs: QgsCoordinateReferenceSystem,
        table: str | None = None,
        position: Sequence[str] = (),
    ) -> None:
        outputs, self._job, self._name = job.outputs, job, name
        self._driver, self._table, self._shown = vector_driver(job, name), table, job.labels[name]
        self._count, self._position = 0, _position_fields(self._driver, kind, crs, position)
        self._fields = extended_fields(fields, self._position, job.progress)
        self._warn_of_losses(crs)
        if not outputs.is_file(name):
            self._sink, identifier = job.algorithm.parameterAsSink(
                job.parameters, name, job.context, fields, kind, crs
            )
            outputs.set_layer(name, identifier)
            layer = job.context.temporaryLayerStore().mapLayer(identifier)
            if layer is not None and self._driver == "memory":
                # QGIS 3.22 takes a memory layer without a CRS for WGS 84.
                layer.setCrs(crs)
            return
        warn_of_lost_epoch(crs, self._driver, name, job.progress)
        file, outputs.add_tables = outputs.destination(name), adding_tables
        self._shown, self._table = str(file.final), table or file.table
        self._sink = self._remapped(crs) if file.appends else self._create(self._fields, kind, crs)

    def __enter__(self) -> VectorWriter:
        return self

    def __exit__(self, failure: type | None, *_: object) -> None:
        # QGIS passes on no error from closing a file, but GDAL still reports most of them.
        with suppress(OutputError) if failure else nullcontext(), writing(self._shown):
            self._sink.flushBuffer()
            self._sink = self._file = None
        if failure is None and self._count and self._driver in _COUNTABLE:
            self._count_again()

    def add_rows(self, shapes: Sequence[bytes], columns: Iterable[Any]) -> None:
        """Add a feature for each of the shapes, which are well-known binaries. NaN becomes NULL."""
        arrays = [np.asarray(column) for column in columns]
        for first in range(0, len(shapes), FEATURES_AT_ONCE):
            part, features = slice(first, first + FEATURES_AT_ONCE), []
            for shape, *row in zip(shapes[part], *(as_attributes(array[part]) for array in arrays)):
                feature = QgsFeature(self._fields)
                feature.setAttributes(row)
                if shape:
                    feature.setGeometry(from_wkb(shape))
                features.append(feature)
            self.add_features(features)

    def add_features(self, features: Sequence[QgsFeature]) -> None:
        """Add features that are ready as they are."""
        self._job.progress.check()
        for feature in features if self._position else ():
            feature.setAttributes([*feature.attributes(), *self._place(feature.geometry())])
        if not self._sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert):
            raise not_written(self._shown, self._sink.lastError())
        self._count += len(features)

    def _create(self, fields: QgsFields, kind: Any, crs: QgsCoordinateReferenceSystem) -> Any:
        path, writer = self._job.outputs.path(self._name), QgsVectorFileWriter
        asked = getattr(self._job.parameters[self._name], "createOptions", {})
        encoding = asked.get("fileEncoding") or self._job.context.defaultEncoding()
        options = writer.SaveVectorOptions()
        # On Windows the system's encoding lacks the letters of most languages.
        options.fileEncoding = "UTF-8" if encoding.lower() in ("", "system") else encoding
        options.driverName, options.layerName = self._driver, self._table or ""
        options.datasourceOptions = writer.defaultDatasetOptions(self._driver)
        options.layerOptions = writer.defaultLayerOptions(self._driver)
        if path.exists():
            options.actionOnExistingFile = writer.ActionOnExistingFile.CreateOrOverwriteLayer
        choices = self._job.context.transformContext()
        file = writer.create(str(path), fields, kind, crs, choices, options)
        if file.hasError() != writer.WriterError.NoError:
            cause, file = file.errorMessage(), None
            raise not_written(self._shown, cause)
        return file

    def _remapped(self, crs: QgsCoordinateReferenceSystem) -> QgsFeatureSink:
        """Return a sink that gives features the form of the table that they will be added to."""
        target = QgsVectorLayer(self._job.outputs.destination(self._name).source, "", "ogr")
        if not target.isValid():
            raise not_written(self._shown, tr("it lacks the table to append to"))
        fields = QgsFields(target.fields())
        for key in target.primaryKeyAttributes():
            fields.remove(key)
        mapping = self._job.parameters[self._name].remappingDefinition()
        mapping.setSourceCrs(crs)
        mapping.setDestinationCrs(target.crs())
        mapping.setDestinationWkbType(target.wkbType())
        mapping.setDestinationFields(fields)
        self._file = self._create(fields, target.wkbType(), target.crs())
        sink = QgsRemappingProxyFeatureSink(mapping, self._file)
        context = QgsExpressionContext(self._job.context.expressionContext())
        context.setFields(self._fields)
        sink.setExpressionContext(context)
        sink.setTransformContext(self._job.context.transformContext())
        return sink

    def _place(self, geometry: QgsGeometry) -> list[Any]:
        if "WKT" in self._position:
            return [geometry.asWkt().upper() or None]
        point = geometry.vertexAt(0)
        place = [point.x(), point.y(), point.z()][: len(self._position)]
        return [value if value == value else None for value in place]

    def _warn_of_losses(self, crs: QgsCoordinateReferenceSystem) -> None:
        progress = self._job.progress
        long = [name for name in self._fields.names() if len(name) > _SHAPEFILE_NAME_LENGTH]
        if long and self._driver == SHAPEFILE:
            progress.warn(
                "A shapefile cuts field names to ten letters: {names}. A GeoPackage keeps them.",
                names=", ".join(long),
            )
        if self._driver.startswith("MapInfo"):
            progress.warn("MapInfo files store a missing number as 0. Use a GeoPackage.")
        if self._driver == "GeoJSON" and not crs.isValid():
            progress.warn(
                "The result has no CRS, but programs take GeoJSON for WGS 84. Use a GeoPackage."
            )
        if self._position:
            progress.info(
                "{name}: the format holds no geometries and no CRS. The positions are in {names}",
                name=self._name,
                names=", ".join(self._position) + (f" ({crs.authid()})" if crs.authid() else ""),
            )

    def _count_again(self) -> None:
        """Some drivers say nothing when the disk fills up."""
        with writing(self._shown):
            dataset = gdal.OpenEx(str(self._job.outputs.path(self._name)), gdal.OF_VECTOR)
            layer = dataset.GetLayer(self._table or 0) if dataset else None
            found = 0 if layer is None else layer.GetFeatureCount()
            layer = dataset = None
        if found < self._count:
            cause = tr("it holds {found} of {count} features", found=found, count=self._count)
            raise not_written(self._shown, cause)


def write_table(
    job: Job,
    name: str,
    columns: Mapping[str, Any],
    shapes: np.ndarray | list[bytes] | None = None,
    crs: QgsCoordinateReferenceSystem | None = None,
    kind: Any = None,
    position: Sequence[str] = (),
) -> None:
    """Write equally long columns, with (n, 2) or (n, 3) points as their `shapes`, or with none.

    Other shapes are given as a list from `wkb.encode`, together with their `kind`.
    """
    if shapes is None:
        shapes, kind = [b""] * len(next(iter(columns.values()))), QgsWkbTypes.Type.NoGeometry
    elif isinstance(shapes, np.ndarray):
        kind = QgsWkbTypes.Type.PointZ if shapes.shape[1] > 2 else QgsWkbTypes.Type.Point
        shapes = wkb.encode(wkb.POINT, shapes)
    fields, crs = new_fields(column_kinds(columns)), crs or QgsCoordinateReferenceSystem()
    with VectorWriter(job, name, fields, kind, crs, position=position) as writer:
        writer.add_rows(shapes, columns.values())


def column_kinds(columns: Mapping[str, Any]) -> dict[str, type]:
    return {key: _KINDS.get(np.asarray(values).dtype.kind, str) for key, values in columns.items()}


def as_attributes(column: np.ndarray) -> list[Any]:
    """Return values that QGIS takes: Python's own, with None for NaN."""
    if column.dtype.kind == "f":
        return np.where(np.isfinite(column), column.astype(object), np.array(None)).tolist()
    return (column.astype(int) if column.dtype == bool else column).tolist()


def from_wkb(shape: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(shape)
    return geometry


def _position_fields(
    driver: str, kind: Any, crs: QgsCoordinateReferenceSystem, names: Sequence[str]
) -> dict[str, type]:
    if driver not in _WITHOUT_GEOMETRY or kind == QgsWkbTypes.Type.NoGeometry:
        return {}
    if QgsWkbTypes.flatType(kind) != QgsWkbTypes.Type.Point or QgsWkbTypes.hasM(kind):
        return {"WKT": str}
    usual = ("lon", "lat", "z") if is_geographic(crs) else ("x", "y", "z")
    return dict.fromkeys(names or usual[: 2 + QgsWkbTypes.hasZ(kind)], float)
