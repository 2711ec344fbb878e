"""Features in batches, whose vertices are read and replaced as arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)

from ....core.errors import InputError
from ....core.messages import Message, listed
from ....core.passpoints.geometry.rings import plainly_valid
from ....core.progress import Progress
from ....core.wkb import Geometries
from ...framework.job import known_crs
from ...layers.area_of_use import check_area_of_use
from ...layers.reprojection import crs_name
from ...layers.vector_writer import FEATURES_AT_ONCE, from_wkb

# About a million vertices are moved at once.
_BATCH_BYTES = 20_000_000
_BATCH_FEATURES = 50_000


@dataclass
class Rewritten:
    """What was written, and the ids of the features that became `invalid` or reach `outside`."""

    feature_count: int = 0
    vertex_count: int = 0
    added_count: int = 0
    invalid: list[int] = field(default_factory=list)
    outside: list[int] = field(default_factory=list)

    def warn_of_invalid(self, layer: str, progress: Progress) -> None:
        if self.invalid:
            progress.warn(
                "Layer '{layer}': some valid geometries became invalid. Densify long segments, or "
                "look for wrong passpoints near them. Features ({count}): {features}",
                layer=layer,
                count=len(self.invalid),
                features=listed(self.invalid),
            )


@dataclass
class Batch:
    """Some features of the `layer`, and their `geometries`."""

    layer: str
    members: list[QgsFeature]
    geometries: Geometries

    def ids(self, vertices: np.ndarray) -> list[int]:
        """Return the features that hold any vertex of a mask."""
        return [self.members[row].id() for row in self.geometries.owners_of(vertices).tolist()]

    def per_feature(self, values: np.ndarray) -> np.ndarray:
        """Return the row of each feature's first vertex, and NaN for one without vertices."""
        table = np.full((len(self.members), *values.shape[1:]), np.nan)
        owners, runs = np.unique(self.geometries.owners, return_index=True)
        table[owners] = values[self.geometries.firsts[runs]]
        return table

    def refuse(self, lost: np.ndarray) -> None:
        """Raise if the mask holds any vertex."""
        if lost.any():
            raise InputError(
                "Layer '{layer}': these features lie where they cannot be transformed: "
                "{features}. Check the layer's CRS, or remove them.",
                layer=self.layer,
                features=listed(self.ids(lost)),
            )

    def move_to(
        self, coordinates: np.ndarray, real: np.ndarray, result: Rewritten, progress: Progress
    ) -> None:
        """Give the members that have `real` vertices new geometries, and add to the counts."""
        self.refuse(real & ~np.isfinite(coordinates[:, 0] + coordinates[:, 1]))
        blobs = self.geometries.with_coordinates(coordinates)
        kinds = QgsWkbTypes.GeometryType
        flat = (kinds.PointGeometry, kinds.LineGeometry)
        examples = dict(zip([blob[:5] for blob in blobs], self.members))
        areas = any(one.geometry().type() not in flat for key, one in examples.items() if key)
        doubtful = np.full(len(blobs), areas)
        if areas:
            doubtful[plainly_valid(self.geometries, coordinates)] = False
        rows, check = self.geometries.owners_of(real).tolist(), doubtful.tolist()
        for part in progress.chunks(len(rows), FEATURES_AT_ONCE):
            for row in rows[part]:
                feature, geometry = self.members[row], from_wkb(blobs[row])
                if check[row] and not geometry.isGeosValid() and feature.geometry().isGeosValid():
                    result.invalid.append(feature.id())
                feature.setGeometry(geometry)
        result.feature_count += len(self.members)
        result.vertex_count += int(real.sum())


def read_batches(
    source: QgsProcessingFeatureSource,
    members: Iterable[QgsFeature],
    wanted: QgsCoordinateReferenceSystem,
    progress: Progress,
) -> Iterator[Batch]:
    """Yield features of a source, which the caller will transform to the CRS `wanted`."""
    name, crs = source.sourceName(), known_crs(source.sourceCrs())
    if crs.isValid() and wanted.isValid() and crs != wanted:
        progress.info(
            "The layer '{layer}' is first transformed from {crs} to {source}.",
            layer=name,
            crs=crs_name(crs),
            source=crs_name(wanted),
        )
    for count, (some, blobs) in enumerate(_in_batches(members)):
        batch = Batch(name, some, Geometries(blobs))
        if not count:
            firsts = batch.per_feature(batch.geometries.coordinates()[:, :2])
            where = Message("Layer '{layer}'", layer=name)
            check_area_of_use(firsts, crs, where, progress, list(map(QgsFeature.id, some)))
        yield batch


def _in_batches(members: Iterable[QgsFeature]) -> Iterator[tuple[list[QgsFeature], list[bytes]]]:
    some, blobs, size = [], [], 0
    for feature in members:
        blob = feature.geometry().asWkb().data()
        some.append(feature)
        blobs.append(blob)
        size += len(blob)
        if size >= _BATCH_BYTES or len(some) >= _BATCH_FEATURES:
            yield some, blobs
            some, blobs, size = [], [], 0
    if some:
        yield some, blobs
