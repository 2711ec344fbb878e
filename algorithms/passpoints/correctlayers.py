"""Corrects many layers with one fit, so that they still match each other."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import angle_help, vector_outputs, vector_parameters


class CorrectLayers(Algorithm):
    def displayName(self) -> str:
        return tr("Correct several layers")

    def keywords(self) -> str:
        return tr(
            "rubber sheeting, spatial adjustment, homogenisation, cadastre, CAD, DXF, GeoPackage, "
            "topology, control points, batch"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Corrects layers, whole GeoPackages or drawings with one fit to passpoints. What "
            "touched before touches afterwards, also across layers. Each layer becomes a table of "
            "one GeoPackage, with its style and its field aliases."
            "\n\nExample: choose the parcels, buildings and labels of an old cadastre, and its "
            "boundary stones as the passpoints. Keep right angles, and name the labels' rotation "
            "as an angle field."
        )

    def declare(self) -> list[Any]:
        return [
            p.layers(
                "LAYERS",
                tr("Layers to correct"),
                tr(
                    "Vector layers, or files: a GeoPackage or a drawing stands for all that it "
                    "holds. A table without geometries is copied."
                ),
                p.TABLE,
            ),
            *vector_parameters(p.text("ANGLE_FIELDS", tr("Angle fields"), angle_help())),
            p.file_output(
                "OUTPUT",
                tr("Corrected layers"),
                tr("A table for each layer, in the CRS of the targets."),
                tr("GeoPackage files (*.gpkg)"),
            ),
            *vector_outputs(),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from .steps.input_layers import read_layers
        from .steps.vector_correction import VectorCorrection
        from .steps.vector_outputs import check_geopackage, write_tables

        check_geopackage(job)
        layers = read_layers(job)
        correction = VectorCorrection(job, layers, False, job.progress.part(0, 0.6))
        write_tables(job, correction, layers, job.progress.part(0.6, 0.9))
        return correction.outcome.finish(job, job.progress.part(0.9, 1))
