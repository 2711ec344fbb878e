"""Writes features to a vector output, and makes sure that every one arrived."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext, suppress
from types import TracebackType
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingOutputLayerDefinition,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from ...core.errors import OutputError
from ..framework.job import Job
from ..framework.translation import tr
from .gdal_errors import not_written, writing

# Formats whose features can be counted again after writing.
_COUNTABLE = {".gpkg", ".shp", ".geojson", ".csv", ".sqlite", ".gml", ".kml"}
_ADDED_TABLE = re.compile(r"(?P<file>[^|]+\.gpkg)\|layername=(?P<table>[^|.]+)", re.IGNORECASE)
_SHAPEFILE_NAME_LENGTH = 10


def new_field(name: str, kind: type) -> QgsField:
    """Return a field for values of type float, int, bool or str."""
    if Qgis.QGIS_VERSION_INT >= 33800:
        meta = QMetaType.Type
        types = {float: meta.Double, int: meta.LongLong, bool: meta.Int, str: meta.QString}
    else:
        old = QVariant
        types = {float: old.Double, int: old.LongLong, bool: old.Int, str: old.String}
    return QgsField(name, types[kind])


def new_fields(kinds: Mapping[str, type]) -> QgsFields:
    fields = QgsFields()
    for name, kind in kinds.items():
        fields.append(new_field(name, kind))
    return fields


def extended_fields(job: Job, existing: QgsFields, kinds: Mapping[str, type]) -> QgsFields:
    """Append our fields to a layer's own.

    Ours keep their names, because scripts read the result by them. A field of the layer that
    has one of these names keeps its values under a new name, which is reported.
    """
    ours = {name.lower() for name in kinds}
    taken = ours | {name.lower() for name in existing.names()}
    fields, renamed = QgsFields(), []
    for original in existing:
        field = QgsField(original)
        if field.name().lower() in ours:
            name = field.name()
            while name.lower() in taken:
                name += "_in"
            taken.add(name.lower())
            renamed.append(f"{field.name()} → {name}")
            field.setName(name)
        fields.append(field)
    if renamed:
        job.progress.warn(
            "Input fields that have the name of a result are kept under a new one: {fields}",
            fields=", ".join(renamed),
        )
    for field in new_fields(kinds):
        fields.append(field)
    return fields


class VectorWriter:
    """A context manager for the vector output `name`."""

    def __init__(
        self,
        job: Job,
        name: str,
        fields: QgsFields,
        geometry_type: Any,
        crs: QgsCoordinateReferenceSystem,
    ) -> None:
        outputs, parameters = job.outputs, job.parameters
        self._path = outputs.path(name) if outputs.is_file(name) else None
        self._shown = outputs.final_path(name) if self._path else job.label(name)
        self._fields, self._count, self._progress = fields, 0, job.progress
        if self._path:
            staged = QgsProcessingOutputLayerDefinition(str(self._path))
            staged.createOptions = getattr(parameters[name], "createOptions", {})
            parameters = {name: staged}
            self._warn_of_losses(self._path.suffix.lower(), crs)
        self._sink, identifier = job.algorithm.parameterAsSink(
            parameters, name, job.context, fields, geometry_type, crs
        )
        if self._sink is None:
            raise not_written(self._shown, tr("the layer could not be created"))
        # The file and the table in which the features can be counted again.
        self._stored: tuple[str, str | int] | None = None
        appends = getattr(parameters[name], "useRemapping", lambda: False)()
        if self._path and self._path.suffix.lower() in _COUNTABLE:
            self._stored = (str(self._path), 0)
        elif not appends and (added := _ADDED_TABLE.fullmatch(identifier)):
            self._stored = (added["file"], added["table"])
        if not self._path:
            outputs.set_layer(name, identifier)
            layer = job.context.temporaryLayerStore().mapLayer(identifier)
            if layer is not None and not crs.isValid():
                # QGIS 3.22 takes a memory layer without a CRS for WGS 84.
                layer.setCrs(crs)

    def __enter__(self) -> VectorWriter:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        # QGIS passes on no error from closing a file, but GDAL still reports most of them.
        with suppress(OutputError) if kind else nullcontext(), writing(self._shown):
            self._sink.flushBuffer()
            self._sink = None
        if kind is None and self._stored:
            self._count_again(*self._stored)

    def add(self, geometry: QgsGeometry | None, attributes: Iterable[Any]) -> None:
        """Add a feature. numpy scalars are converted, and NaN becomes NULL."""
        feature = QgsFeature(self._fields)
        if geometry is not None:
            feature.setGeometry(geometry)
        feature.setAttributes([_attribute(value) for value in attributes])
        self.add_features([feature])

    def add_features(self, features: Sequence[QgsFeature]) -> None:
        """Add features that are ready as they are."""
        self._progress.check()
        if not self._sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert):
            raise not_written(self._shown, self._sink.lastError())
        self._count += len(features)

    def _warn_of_losses(self, suffix: str, crs: QgsCoordinateReferenceSystem) -> None:
        long = [name for name in self._fields.names() if len(name) > _SHAPEFILE_NAME_LENGTH]
        if long and suffix == ".shp":
            self._progress.warn(
                "A shapefile cuts field names to ten letters: {names}. A GeoPackage keeps them.",
                names=", ".join(long),
            )
        if suffix in (".tab", ".mif"):
            self._progress.warn("MapInfo files store a missing number as 0. Use a GeoPackage.")
        if suffix == ".geojson" and not crs.isValid():
            self._progress.warn(
                "The result has no CRS, but programs take GeoJSON for WGS 84. Use a GeoPackage."
            )

    def _count_again(self, file: str, table: str | int) -> None:
        """Some drivers say nothing when the disk fills up."""
        if self._count:
            with writing(self._shown):
                dataset = gdal.OpenEx(file, gdal.OF_VECTOR)
                layer = dataset.GetLayer(table) if dataset else None
                found = 0 if layer is None else layer.GetFeatureCount()
                layer = dataset = None
            if found != self._count:
                cause = tr("it holds {found} of {count} features", found=found, count=self._count)
                raise not_written(self._shown, cause)


def write_table(
    job: Job,
    name: str,
    columns: Mapping[str, np.ndarray | Sequence[Any]],
    points: np.ndarray | None = None,
    crs: QgsCoordinateReferenceSystem | None = None,
) -> None:
    """Write equally long columns, as a point layer if (n, 2) `points` are given."""
    kinds: dict[str, type] = {"f": float, "i": int, "u": int, "b": bool}
    fields = new_fields(
        {key: kinds.get(np.asarray(values).dtype.kind, str) for key, values in columns.items()}
    )
    geometry_type = QgsWkbTypes.Type.NoGeometry if points is None else QgsWkbTypes.Type.Point
    with VectorWriter(
        job, name, fields, geometry_type, crs or QgsCoordinateReferenceSystem()
    ) as out:
        for index, row in enumerate(zip(*columns.values())):
            place = None if points is None else QgsGeometry.fromPointXY(QgsPointXY(*points[index]))
            out.add(place, row)


def _attribute(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bool):
        return int(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value
