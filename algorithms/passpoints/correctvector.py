"""Moves every vertex of a layer by the correction that passpoints define."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_figures, passpoint_parameters, residual_output


def _counts() -> dict[str, str]:
    return {
        "FEATURE_COUNT": tr("Features written"),
        "VERTEX_COUNT": tr("Vertices written"),
        "ADDED_COUNT": tr("Vertices added by densifying"),
        "OUTSIDE_COUNT": tr("Features that reach outside the passpoints"),
        "INVALID_COUNT": tr("Features that became invalid"),
    }


class CorrectVector(Algorithm):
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
            "passpoint lands on its target. Attributes, parts, curves, Z and M are kept, and "
            "vertices that features share stay identical. If the passpoints have heights, Z is "
            "corrected too."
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
            *passpoint_parameters(
                p.number(
                    "DENSIFY_TOLERANCE",
                    tr("Densify to a tolerance"),
                    tr(
                        "Adds vertices until straight segments follow the correction to within "
                        "this length, in target units (metres for degrees). Empty or 0: adds none."
                    ),
                    minimum=0,
                ),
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
            residual_output("RESIDUALS", optional=True),
            p.report_output(
                tr("Parameters, accuracy, plots, the blunder test and all passpoints.")
            ),
            *fit_figures(),
            *(p.figure(name, label) for name, label in _counts().items()),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from .steps.fit import fit_passpoints
        from .steps.styles import corrected_styler
        from .steps.vector_correction import check_layer, correct_layer

        check_layer(job)
        source = job.source("INPUT")
        fit = fit_passpoints(job, job.progress.part(0, 0.2), source.sourceCrs())
        result = correct_layer(job, fit, job.progress.part(0.2, 0.9))
        job.outputs.style(
            "OUTPUT", tr("{layer} (corrected)", layer=source.sourceName()), corrected_styler
        )
        counts = {
            "FEATURE_COUNT": result.feature_count,
            "VERTEX_COUNT": result.vertex_count,
            "ADDED_COUNT": result.added_count,
            "OUTSIDE_COUNT": len(result.outside),
            "INVALID_COUNT": len(result.invalid),
        }
        if job.outputs.wanted("RESIDUALS") or job.outputs.wanted("REPORT"):
            from .steps.report import write_report
            from .steps.residuals import agreements, write_residuals

            found = agreements(fit, job.progress.part(0.9, 1))
            if job.outputs.wanted("RESIDUALS"):
                write_residuals(job, "RESIDUALS", fit, found)
            if job.outputs.wanted("REPORT"):
                write_report(job, fit, found, [(_counts()[key], n) for key, n in counts.items()])
        return {**fit.figures(), **counts}
