"""What correcting some layers did to them: for the log, the outputs and the report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature

from ....core.messages import listed
from ....core.passpoints.geometry.moving import MovedPlaces
from ....core.progress import Progress
from ...display.report import Report
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.reprojection import crs_name
from .batches import Rewritten
from .fit import PasspointFit
from .parameters import count_labels
from .report import fixed, write_report
from .residuals import agreements, write_residuals

_MOST_AREAS = 20


class LayerOutcome(Rewritten):
    """Also the features with a `bent` corner, and the (n, 3) ids and areas before and after."""

    def __init__(self, name: str, crs: QgsCoordinateReferenceSystem) -> None:
        super().__init__()
        self.name, self.crs = name, crs
        self.bent: list[int] = []
        self.areas = np.empty((0, 3))

    def add_areas(
        self, members: Sequence[QgsFeature], before: np.ndarray, after: np.ndarray
    ) -> None:
        rows = np.flatnonzero(before > 0)
        table = np.column_stack([[members[row].id() for row in rows], before[rows], after[rows]])
        self.areas = np.concatenate([self.areas, table])


@dataclass
class Outcome:
    """The `layers`, and what keeping topology and `right_angles` took over all of them."""

    fit: PasspointFit
    layers: list[LayerOutcome]
    right_angles: bool
    moved: MovedPlaces = field(default_factory=lambda: MovedPlaces(np.empty((0, 2))))

    def finish(self, job: Job, progress: Progress) -> dict[str, Any]:
        """Log it, write RESIDUALS and REPORT, and return the figures."""
        self._log(progress)
        if job.outputs.wanted("RESIDUALS") or job.outputs.wanted("REPORT"):
            found = agreements(self.fit, progress)
            if job.outputs.wanted("RESIDUALS"):
                write_residuals(job, "RESIDUALS", self.fit, found)
            if job.outputs.wanted("REPORT"):
                write_report(job, self.fit, found, self._report)
        return {**self.fit.figures(), **self._counts()}

    def _counts(self) -> dict[str, int]:
        sums = np.sum([_layer_counts(layer) for layer in self.layers], axis=0).tolist()
        return dict(zip(count_labels(), [*sums, self.moved.joined, len(self.moved.bent)]))

    def _log(self, progress: Progress) -> None:
        moved, unit = self.moved, self.fit.unit
        if moved.joined:
            progress.info(
                "{count} vertices lay on another edge, to within {tolerance:.2g} {unit}. "
                "They were put into that edge, so that no gap opens.",
                count=moved.joined,
                tolerance=moved.tolerance,
                unit=unit,
            )
        if moved.passed:
            progress.info(
                "{count} vertices were added to edges that would have swept over a vertex nearby.",
                count=moved.passed,
            )
        if self.right_angles:
            progress.info(
                "Right angles and straight runs were kept at {kept} of {count} vertices. That "
                "moved vertices by up to {largest:.3g} {unit}, on top of the expected error.",
                kept=moved.corner_count - len(moved.bent),
                count=moved.corner_count,
                largest=moved.largest_shift,
                unit=unit,
            )
        for layer in self.layers:
            if layer.bent:
                progress.warn(
                    "Layer '{layer}': some right angles or straight runs could not be kept without "
                    "moving passpoints, or moving vertices far. Features ({count}): {features}",
                    layer=layer.name,
                    count=len(layer.bent),
                    features=listed(layer.bent),
                )
            layer.warn_of_invalid(layer.name, progress)
            if layer.outside:
                progress.warn(
                    "Layer '{layer}': {count} of {total} features reach outside the hull of the "
                    "passpoints, where the correction is less certain: {features}",
                    layer=layer.name,
                    count=len(layer.outside),
                    total=layer.feature_count,
                    features=listed(layer.outside),
                )

    def _report(self, report: Report) -> None:
        report.heading(tr("Corrected layers"))
        labels = list(count_labels().values())
        report.table(
            (
                [
                    one.name,
                    crs_name(one.crs) if one.crs.isValid() else tr("none"),
                    *_layer_counts(one),
                ]
                for one in self.layers
            ),
            [tr("Layer"), tr("Source CRS"), *labels[:5]],
        )
        report.table(list(zip(labels, self._counts().values()))[5 : 6 + self.right_angles])
        for layer in self.layers:
            if layer.bent:
                report.paragraph(
                    tr(
                        "Features of '{layer}' with an angle that could not be kept: {features}",
                        layer=layer.name,
                        features=listed(layer.bent, 1000),
                    )
                )
        self._report_areas(report)

    def _report_areas(self, report: Report) -> None:
        layers = [one for one in self.layers if len(one.areas)]
        if not layers:
            return
        header = [tr("Before"), tr("After"), tr("Change"), "ppm"]
        report.heading(tr("Areas"))
        report.paragraph(
            tr(
                "Areas are in m², from the coordinates, and on the ground where a CRS is not true "
                "to scale. Without a CRS a unit counts as one of the targets', or as a metre."
            )
        )
        report.table(
            (
                [one.name, len(one.areas), *_changes(*one.areas[:, 1:].sum(axis=0))]
                for one in layers
            ),
            [tr("Layer"), tr("Polygons"), *header],
        )
        report.paragraph(tr("These polygons change most:"))
        report.table(
            (
                [one.name, int(id), *_changes(before, after)]
                for one in layers
                for id, before, after in one.areas[
                    np.argsort(-np.abs(one.areas @ [0, -1, 1]))[:_MOST_AREAS]
                ]
            ),
            [tr("Layer"), tr("Feature"), *header],
        )


def _layer_counts(layer: LayerOutcome) -> list[int]:
    counts = [layer.feature_count, layer.vertex_count, layer.added_count]
    return [*counts, len(layer.outside), len(layer.invalid)]


def _changes(before: float, after: float) -> list[str]:
    areas = [fixed(area, 2) for area in (before, after, after - before)]
    return [*areas, fixed(1e6 * (after / before - 1), 0)]
