"""Moves every vertex of a layer by the correction that passpoints define."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.in_place import InPlaceAlgorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import angle_help, vector_outputs, vector_parameters


class CorrectVector(InPlaceAlgorithm):
    def displayName(self) -> str:
        return tr("Correct vector layer")

    def keywords(self) -> str:
        return tr(
            "rubber sheeting, spatial adjustment, georeference, cadastre, CAD, control points, "
            "Helmert, Shepard, transform"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Transforms a layer to fit passpoints, and spreads the residuals so that each "
            "passpoint lands on its target. Attributes, parts, curves, Z and M are kept, what "
            "touched before touches afterwards, and a drawing keeps its texts and colours. If the "
            "passpoints have heights, Z is corrected too. The log begins with the error to expect."
            "\n\nExample: choose the parcels of an old cadastre as the layer, and its boundary "
            "stones, with their new coordinates in target_x and target_y, as the passpoints."
        )

    def declare(self) -> list[Any]:
        return [
            p.source(
                "INPUT",
                tr("Layer to correct"),
                tr(
                    "Any geometry type. A layer in another CRS than the passpoints is first "
                    "transformed to theirs. Without a CRS its coordinates are taken as they are."
                ),
                (p.ANY_GEOMETRY,),
            ),
            *vector_parameters(
                p.field("ANGLE_FIELDS", tr("Angle fields"), angle_help(), "INPUT", multiple=True),
                p.flag(
                    "ADD_SHIFTS",
                    tr("Add the shifts as fields"),
                    tr(
                        "Adds dx, dy and, with heights, dz: each point's new minus old coordinates."
                    ),
                ),
            ),
            p.vector_output(
                "OUTPUT", tr("Corrected layer"), tr("The layer in the CRS of the targets.")
            ),
            *vector_outputs(),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from .steps.input_layers import read_input
        from .steps.vector_correction import VectorCorrection
        from .steps.vector_outputs import edit_in_place, write_layer

        layer, shifts = read_input(job), job.flag("ADD_SHIFTS") and not self.in_place
        correction = VectorCorrection(job, [layer], shifts, job.progress.part(0, 0.6))
        write = edit_in_place if self.in_place else write_layer
        write(job, correction, layer, job.progress.part(0.6, 0.9))
        return correction.outcome.finish(job, job.progress.part(0.9, 1))
