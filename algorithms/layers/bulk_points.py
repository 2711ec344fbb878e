"""Reads a large point file column by column through OGR, where that gives what QGIS would."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsFields, QgsProcessingFeatureSourceDefinition, QgsVectorLayer

from ...core.progress import Progress
from ...core.wkb import plain_points
from ..framework.input_files import layer_location, source_layer
from ..framework.job import Job
from .gdal_errors import reading

FEWEST_FEATURES = 20_000
_DRIVERS = ("GPKG", "ESRI Shapefile", "FlatGeobuf")


@dataclass(frozen=True)
class BulkPoints:
    ids: np.ndarray
    xyz: np.ndarray
    columns: list[np.ndarray]


def plain_file_layer(job: Job, name: str) -> QgsVectorLayer | None:
    """Return the layer behind a source if its file holds just what the source would give.

    That rules out selections, filters, unsaved edits, joins and virtual fields.
    """
    value = job.parameters[name]
    if isinstance(value, QgsProcessingFeatureSourceDefinition) and (
        value.selectedFeaturesOnly
        or value.featureLimit >= 0
        or getattr(value, "filterExpression", "")
    ):
        return None
    layer = source_layer(job.algorithm, job.parameters, name, job.context)
    if layer is None or layer.providerType() != "ogr" or layer.subsetString() or layer.isModified():
        return None
    location, fields = layer_location(layer), layer.fields()
    stored = QgsFields.FieldOrigin.OriginProvider
    if any(location.get(key) for key in ("geometryType", "openOptions", "vsiPrefix")) or any(
        fields.fieldOrigin(index) != stored for index in range(fields.count())
    ):
        return None
    return layer


def read_in_bulk(
    job: Job, name: str, field_indices: Sequence[int], progress: Progress
) -> BulkPoints | None:
    """Return the points and numeric fields, or None if they have to be read one by one."""
    layer = plain_file_layer(job, name)
    if layer is None or layer.featureCount() < FEWEST_FEATURES:
        return None
    fields = [layer.fields().at(index) for index in field_indices]
    if not hasattr(ogr.Layer, "GetArrowStreamAsNumPy") or not all(f.isNumeric() for f in fields):
        return None
    location = layer_location(layer)
    with reading(layer.name()):
        dataset = gdal.OpenEx(location["path"], gdal.OF_VECTOR)
    if dataset.GetDriver().ShortName not in _DRIVERS:
        return None
    with reading(layer.name()):
        table = dataset.GetLayer(location.get("layerName") or location.get("layerId") or 0)
        points = _read_batches(table, [f.name() for f in fields], layer.featureCount(), progress)
    return points


def _read_batches(
    table: ogr.Layer, names: list[str], total: int, progress: Progress
) -> BulkPoints | None:
    table.SetIgnoredFields([field.name for field in table.schema if field.name not in names])
    id_key = table.GetFIDColumn() or "OGC_FID"
    geometry_key = table.GetGeometryColumn() or "wkb_geometry"
    result = BulkPoints(
        np.empty(total, np.int64), np.empty((total, 3)), [np.empty(total) for _ in names]
    )
    done = 0
    for batch in table.GetArrowStreamAsNumPy():
        if any(key not in batch for key in (id_key, geometry_key, *names)):
            return None
        xyz = plain_points([blob or b"" for blob in np.asarray(batch[geometry_key]).tolist()])
        if xyz is None or done + len(xyz) > total:
            return None
        rows = slice(done, done + len(xyz))
        result.ids[rows], result.xyz[rows] = batch[id_key], xyz
        for column, name in zip(result.columns, names):
            values = np.ma.filled(batch[name].astype(float), np.nan)
            column[rows] = np.where(np.isfinite(values), values, np.nan)
        done = rows.stop
        progress.update(done / total)
    return result if done == total else None
