"""Applies one fit to the features of one or more layers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsWkbTypes

from ....core.errors import LimitError
from ....core.passpoints.geometry.linework import Linework
from ....core.passpoints.geometry.moving import LayerCorrection, Soundness, move_linework
from ....core.progress import Progress
from ....core.wkb import Geometries
from ...framework.job import Job
from ...layers.ground import ground_of
from ...layers.reprojection import is_geographic, metres_per_unit, reproject
from ...layers.vector_writer import as_attributes
from .angle_fields import AngleFields
from .batches import Batch, read_batches
from .fit import fit_placed
from .input_layers import InputLayer, warn_of_missing_z
from .outcome import LayerOutcome, Outcome
from .systems import read_placed

# Topology needs all vertices in memory at once.
MOST_VERTICES = 40_000_000
_SAMPLE = 2000


@dataclass
class _Task:
    """A layer, its CRS or else the passpoints', and its batches if they are held in memory."""

    layer: InputLayer
    crs: Crs
    outcome: LayerOutcome
    held: list[Batch] = field(default_factory=list)


class VectorCorrection:
    """Reads the layers and fits the passpoints. `batches` then gives the corrected features."""

    def __init__(
        self, job: Job, layers: Sequence[InputLayer], shifts: bool, progress: Progress
    ) -> None:
        self._job, self._shifts = job, shifts
        self.angles = AngleFields(job, [one.source.fields() for one in layers])
        crs = next((one.crs for one in layers if one.crs.isValid()), Crs())
        placed = read_placed(job, progress.part(0, 0.02), crs)
        self._source_crs, target = placed.source_crs, placed.target_crs
        right_angles = job.flag("KEEP_RIGHT_ANGLES")
        self._keep = Soundness(
            (job.flag("KEEP_TOPOLOGY") or right_angles) and any(o.may_have_edges for o in layers),
            right_angles,
            job.optional_number("DENSIFY_TOLERANCE"),
            metres_per_unit(target) if target.isValid() and not is_geographic(target) else 1.0,
        )
        self._tasks = [
            _Task(
                one,
                one.crs if one.crs.isValid() else placed.source_crs,
                LayerOutcome(one.name, one.crs),
            )
            for one in layers
        ]
        places = self._read(progress.part(0.02, 0.25))
        self.fit = fit_placed(job, placed, progress.part(0.25, 0.45), places)
        self.outcome = Outcome(self.fit, [task.outcome for task in self._tasks], right_angles)
        if self._keep.topology:
            pairs = [(task, batch) for task in self._tasks for batch in task.held]
            self._move(pairs, progress.part(0.45, 1))

    def shift_fields(self, layer: InputLayer) -> dict[str, type]:
        """Return the fields that the corrected features have besides their own."""
        names = ("dx", "dy", "dz") if self._corrects_heights(layer) else ("dx", "dy")
        return dict.fromkeys(names if self._shifts else (), float)

    def batches(
        self, layer: InputLayer, progress: Progress
    ) -> Iterator[tuple[list[Any], Progress]]:
        """Yield a layer's corrected features in batches, each with the progress of writing it."""
        task = next(one for one in self._tasks if one.layer is layer)
        kind = QgsWkbTypes.geometryType(layer.source.wkbType())
        if self._shifts and kind != QgsWkbTypes.GeometryType.PointGeometry:
            progress.info("The shifts in the new fields are those of each feature's first vertex.")
        if (
            self.fit.correction.heights
            and layer.layer.isSpatial()
            and not self._corrects_heights(layer)
        ):
            warn_of_missing_z(layer.name, progress)
        held = (task.held.pop(0) for _ in range(len(task.held)))
        total, done = max(layer.source.featureCount(), 1), 0
        for batch in held if self._keep.topology else self._batches(task, progress.cancel_only()):
            step = progress.part(min(done / total, 1), min((done + len(batch.members)) / total, 1))
            done += len(batch.members)
            if not self._keep.topology:
                self._move([(task, batch)], step.part(0, 0.6))
                step = step.part(0.6, 1)
            yield batch.members, step

    def _corrects_heights(self, layer: InputLayer) -> bool:
        # In a layer of mixed types each geometry decides for itself.
        has_z = layer.may_mix or QgsWkbTypes.hasZ(layer.source.wkbType())
        return has_z and self.fit.correction.heights is not None

    def _batches(self, task: _Task, progress: Progress) -> Iterator[Batch]:
        members = task.layer.features(progress)
        return read_batches(task.layer.source, members, self._source_crs, self._job.progress)

    def _read(self, progress: Progress) -> np.ndarray:
        """Hold all features if topology is kept. Return a sample of the vertices as sources."""
        counts = np.array([max(task.layer.source.featureCount(), 1) for task in self._tasks])
        bounds, stride = np.cumsum([0, *counts]) / counts.sum(), 1 + counts.sum() // _SAMPLE
        places, vertices = [], 0
        for task, start, end in zip(self._tasks, bounds, bounds[1:]):
            members = task.layer.features(progress.part(start, end))
            if self._keep.topology:
                for batch in self._batches(task, progress.part(start, end)):
                    task.held.append(batch)
                    vertices += int(batch.geometries.counts.sum())
                    _check_size(vertices)
                members = (feature for batch in task.held for feature in batch.members)
            some = islice(members, 0, None, int(stride))
            points = Geometries([one.geometry().asWkb().data() for one in some]).coordinates()
            places.append(self._to_source(points[:, :2], task.crs))
        points = np.concatenate(places)
        points = points[np.isfinite(points).all(axis=1)]
        return points[np.random.default_rng(0).permutation(len(points))[:_SAMPLE]]

    def _to_source(self, points: np.ndarray, crs: Crs) -> np.ndarray:
        return reproject(points, crs, self._source_crs, self._job.context)

    def _in(self, crs: Crs) -> LayerCorrection:
        return LayerCorrection(self.fit.correction, lambda points: self._to_source(points, crs))

    def _move(self, pairs: Sequence[tuple[_Task, Batch]], progress: Progress) -> None:
        """Move batches as one linework, in the largest one's CRS: edges are straight only there."""
        if not pairs:
            return
        crs = max(pairs, key=lambda p: (p[0].layer.may_have_edges, p[1].geometries.counts.sum()))[
            0
        ].crs
        parts = [batch.geometries for _, batch in pairs]
        linework = Linework(parts, np.concatenate([self._points(*pair, crs) for pair in pairs]))
        layer = self._in(crs)
        moved = move_linework(linework, layer, self._keep, progress.part(0, 0.7))
        self.outcome.moved = moved
        sources = layer.to_source(linework.places)
        correction = self.fit.correction
        outside = correction.hull().outside(correction.source_plane.project(sources))
        bent = np.zeros(len(sources), dtype=bool)
        bent[moved.bent] = True
        for index, ((task, batch), (geometries, places)) in enumerate(zip(pairs, linework.parts())):
            result, step = (
                task.outcome,
                progress.part(0.7, 1).part(index / len(pairs), (index + 1) / len(pairs)),
            )
            self._turn(task, batch, step.cancel_only())
            result.added_count += len(places) - int(batch.geometries.counts.sum())
            batch.geometries = geometries
            old = geometries.coordinates()
            new, real = old.copy(), np.isfinite(old[:, 0] + old[:, 1])
            new[:, :2] = moved.targets.take(places, axis=0)[:, :2]
            if min(old.shape[1], moved.targets.shape[1]) > 2:
                new[:, 2] += moved.targets[places, 2]
            before = self._areas(batch, task.crs)
            batch.move_to(new, real, result, step)
            result.add_areas(batch.members, before, self._areas(batch, self.fit.target_crs))
            result.outside += batch.ids(outside[places] & real)
            result.bent += batch.ids(bent[places])
            if self._shifts:
                old[:, :2] = sources[places]
                changes = np.pad(
                    batch.per_feature(new - old), ((0, 0), (0, 1)), constant_values=np.nan
                )
                rows = as_attributes(changes[:, : len(self.shift_fields(task.layer))])
                for feature, row in zip(batch.members, rows):
                    feature.setAttributes([*feature.attributes(), *row])

    def _points(self, task: _Task, batch: Batch, crs: Crs) -> np.ndarray:
        return reproject(batch.geometries.coordinates()[:, :2], task.crs, crs, self._job.context)

    def _turn(self, task: _Task, batch: Batch, progress: Progress) -> None:
        """Turn the angles and texts of a batch that has not moved yet."""
        fields, drawing = task.layer.source.fields(), task.layer.drawing
        if drawing is None and not self.angles.among(fields):
            return
        layer, points = self._in(task.crs), batch.per_feature(self._points(task, batch, task.crs))
        slopes = layer.slopes(points, progress)
        if drawing is not None:
            drawing.turn(batch.members, slopes)
        if self.angles.among(fields):
            targets = layer.move(points, progress)[:, :2]
            before, after = (
                np.nan_to_num(ground_of(crs, xy).stretch(xy))
                for crs, xy in ((task.crs, points), (self.fit.target_crs, targets))
            )
            self.angles.turn(batch, fields, after @ slopes @ np.linalg.pinv(before))

    def _areas(self, batch: Batch, crs: Crs) -> np.ndarray:
        """Return the members' square metres on the ground, which only the report needs."""
        if not self._job.outputs.wanted("REPORT"):
            return np.empty(0)
        areas = np.array([feature.geometry().area() for feature in batch.members])
        rows = np.flatnonzero(areas > 0)
        boxes = (batch.members[row].geometry().boundingBox().center() for row in rows)
        centres = np.array([(one.x(), one.y()) for one in boxes]).reshape(-1, 2)
        areas[rows] *= np.linalg.det(ground_of(crs, centres).stretch(centres)) if len(rows) else 1
        return areas if crs.isValid() else areas * self._keep.metres**2


def _check_size(vertices: int) -> None:
    if vertices > MOST_VERTICES:
        raise LimitError(
            "Topology can be kept for {most:,} vertices, and there are more. Correct the area in "
            "parts, or switch off KEEP_TOPOLOGY and KEEP_RIGHT_ANGLES.",
            most=MOST_VERTICES,
        )
