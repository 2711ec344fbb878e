"""Copies the layer INPUT to OUTPUT with every vertex moved by a function of arrays."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Callable

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)

from ....core.errors import InputError
from ....core.messages import listed
from ....core.passpoints.rings import plainly_valid
from ....core.progress import Progress
from ....core.wkb import Geometries
from ...framework.job import Job, known_crs
from ...layers.layer_copy import LayerCopy
from ...layers.point_reader import features
from ...layers.reprojection import crs_name, reproject
from ...layers.vector_writer import FEATURES_AT_ONCE, from_wkb

# About a million vertices are moved at once.
_BATCH_BYTES = 20_000_000
_BATCH_FEATURES = 50_000

Splitter = Callable[[np.ndarray, np.ndarray, Progress], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class VertexMove:
    """A `function` from (n, 2) or (n, 3) coordinates in `source_crs` to those in `target_crs`.

    A Z may be NaN. `outside` marks the (n, 2) source positions that the user should hear about.
    `split` takes the ends of segments, in the layer's own CRS, and returns the segments and
    shares of the vertices to add.
    """

    function: Callable[[np.ndarray, Progress], np.ndarray]
    source_crs: QgsCoordinateReferenceSystem
    target_crs: QgsCoordinateReferenceSystem
    outside: Callable[[np.ndarray], np.ndarray] | None = None
    split: Splitter | None = None


@dataclass
class Rewritten:
    """What was written, and the ids of the features that became `invalid` or reach `outside`."""

    feature_count: int = 0
    vertex_count: int = 0
    added_count: int = 0
    invalid: list[int] = field(default_factory=list)
    outside: list[int] = field(default_factory=list)


def rewrite_vertices(
    job: Job,
    move: VertexMove,
    progress: Progress,
    shifts: tuple[str, ...] = (),
    check: Callable[[Rewritten], None] = lambda _: None,
) -> Rewritten:
    """Write OUTPUT. A layer in another CRS than the move's source is first transformed to it.

    `shifts` names new fields for the change of x, y and z of each feature's first vertex.
    `check` sees the counts before each batch is written, and may raise.
    Polygons that became invalid are reported here, and features outside by the caller.
    """
    source = job.source("INPUT")
    crs = known_crs(source.sourceCrs())
    if crs.isValid() and move.source_crs.isValid() and crs != move.source_crs:
        progress.info(
            "The layer '{layer}' is first transformed from {crs} to {source}.",
            layer=source.sourceName(),
            crs=crs_name(crs),
            source=crs_name(move.source_crs),
        )
    total, result = max(source.featureCount(), 1), Rewritten()
    with LayerCopy(job, "OUTPUT", source, move.target_crs, dict.fromkeys(shifts, float)) as copy:
        for members, blobs in _batches(source, progress):
            start, end = result.feature_count, result.feature_count + len(members)
            step = progress.part(min(start / total, 1), min(end / total, 1))
            batch = _Batch(job, source, members, Geometries(blobs))
            batch.move(move, len(shifts), result, step.part(0, 0.6))
            result.feature_count = end
            check(result)
            copy.write(members, step.part(0.6, 1))
    if result.invalid:
        progress.warn(
            "Some valid geometries became invalid. Densify long segments, or look for wrong "
            "passpoints near them. Features ({count}): {features}",
            count=len(result.invalid),
            features=listed(result.invalid),
        )
    return result


def _batches(
    source: QgsProcessingFeatureSource, progress: Progress
) -> Iterator[tuple[list[QgsFeature], list[bytes]]]:
    members, blobs, size = [], [], 0
    # Reading runs ahead of the work, so it only listens for cancellation.
    for feature in features(source, progress.cancel_only()):
        blob = feature.geometry().asWkb().data()
        members.append(feature)
        blobs.append(blob)
        size += len(blob)
        if size >= _BATCH_BYTES or len(members) >= _BATCH_FEATURES:
            yield members, blobs
            members, blobs, size = [], [], 0
    if members:
        yield members, blobs


@dataclass
class _Batch:
    job: Job
    source: QgsProcessingFeatureSource
    members: list[QgsFeature]
    geometries: Geometries

    def move(self, move: VertexMove, shifts: int, result: Rewritten, progress: Progress) -> None:
        """Give the members their new geometries and shifts, and add to the result's counts."""
        old = self.geometries.coordinates()
        if move.split is not None:
            starts = self.geometries.segments()
            rows, shares = move.split(old[starts, :2], old[starts + 1, :2], progress.part(0, 0.6))
            self.geometries = self.geometries.with_vertices(starts[rows], shares)
            old, progress = self.geometries.coordinates(), progress.part(0.6, 1)
            result.added_count += len(rows)
        crs = known_crs(self.source.sourceCrs())
        real = np.isfinite(old[:, 0] + old[:, 1])
        old[:, :2] = reproject(old[:, :2], crs, move.source_crs, self.job.context)
        new = move.function(old, progress.part(0, 0.7))
        self._refuse(real & ~np.isfinite(new[:, 0] + new[:, 1]))
        result.vertex_count += int(real.sum())
        if move.outside is not None:
            result.outside += self._ids(move.outside(old[:, :2]) & real)
        result.invalid += self._replace_geometries(new, real, progress.part(0.7, 1))
        if shifts:
            self._add_shifts(new - old, shifts)

    def _ids(self, vertices: np.ndarray) -> list[int]:
        return [self.members[row].id() for row in self.geometries.owners_of(vertices).tolist()]

    def _refuse(self, lost: np.ndarray) -> None:
        if lost.any():
            raise InputError(
                "Layer '{layer}': these features lie where they cannot be transformed: "
                "{features}. Check the layer's CRS, or remove them.",
                layer=self.source.sourceName(),
                features=listed(self._ids(lost)),
            )

    def _replace_geometries(
        self, coordinates: np.ndarray, real: np.ndarray, progress: Progress
    ) -> list[int]:
        """Leave missing and empty geometries alone. Return the ids of those made invalid."""
        blobs = self.geometries.with_coordinates(coordinates)
        kinds = QgsWkbTypes.GeometryType
        flat = (kinds.PointGeometry, kinds.LineGeometry)
        examples = dict(zip([blob[:5] for blob in blobs], self.members))
        areas = any(one.geometry().type() not in flat for key, one in examples.items() if key)
        doubtful = np.full(len(blobs), areas)
        if doubtful.any():
            doubtful[plainly_valid(self.geometries, coordinates)] = False
        rows, check, invalid = self.geometries.owners_of(real).tolist(), doubtful.tolist(), []
        for part in progress.chunks(len(rows), FEATURES_AT_ONCE):
            for row in rows[part]:
                feature, geometry = self.members[row], from_wkb(blobs[row])
                if check[row] and not geometry.isGeosValid() and feature.geometry().isGeosValid():
                    invalid.append(feature.id())
                feature.setGeometry(geometry)
        return invalid

    def _add_shifts(self, changes: np.ndarray, count: int) -> None:
        table = np.full((len(self.members), 3), np.nan)
        owners, runs = np.unique(self.geometries.owners, return_index=True)
        table[owners, : changes.shape[1]] = changes[self.geometries.firsts[runs]]
        for feature, row in zip(self.members, table[:, :count].tolist()):
            feature.setAttributes([*feature.attributes(), *(v if v == v else None for v in row)])
