"""A copy of a point layer with results added to each point."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from qgis.core import QgsGeometry

from ....core.progress import Progress
from ...framework.job import Job, known_crs
from ...layers.point_reader import features
from ...layers.vector_writer import VectorWriter, extended_fields


def write_point_copies(
    job: Job, name: str, ids: np.ndarray, columns: Mapping[str, np.ndarray], progress: Progress
) -> None:
    """Write the source `name` to OUTPUT, with a row of `columns` for each of the feature `ids`.

    A feature without a row gets NULLs. A multipoint with several becomes one feature a point.
    """
    source = job.source(name)
    kinds = {key: bool if values.dtype == bool else float for key, values in columns.items()}
    fields = extended_fields(job, source.fields(), kinds)
    rows: dict[int, list[tuple[float, ...]]] = {}
    for id, row in zip(ids.tolist(), zip(*columns.values())):
        rows.setdefault(id, []).append(row)
    split = len(rows) < len(ids)
    if split:
        progress.warn("Multipoints were split, so that each point has its own values.")
    # A GeoPackage's key cannot be repeated.
    key = source.fields().lookupField("fid") if split else -1
    with VectorWriter(
        job, "OUTPUT", fields, source.wkbType(), known_crs(source.sourceCrs())
    ) as writer:
        for feature in features(source, progress):
            attributes = feature.attributes()
            if key >= 0:
                attributes[key] = None
            results = rows.get(feature.id(), [(np.nan,) * len(columns)])
            geometries = [feature.geometry()]
            if len(results) > 1:
                geometries = [
                    QgsGeometry.collectGeometry([part])
                    for part in geometries[0].asGeometryCollection()
                ]
            for geometry, row in zip(geometries, results):
                writer.add(geometry, [*attributes, *row])
