"""Fits passpoints and shows how well they agree."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_figures, passpoint_parameters, residual_output


class PasspointResiduals(Algorithm):
    def displayName(self) -> str:
        return tr("Passpoint residuals")

    def keywords(self) -> str:
        return tr("control points, GCP, Helmert, affine, adjustment, blunder, residual, Shepard")

    def shortHelpString(self) -> str:
        return tr(
            "Fits a transformation to passpoints and draws what it leaves over as arrows. Each "
            "passpoint is tested for a blunder, and predicted from the others to show how accurate "
            "a corrected point will be. Conflicts, swapped axes and folds are named in warnings."
            "\n\nRun it before correcting a layer, and file the report as proof."
            "\n\nExample: choose boundary stones with the fields target_x and target_y. Check the "
            "ones with a red ring, disable those that are wrong, and run it again."
        )

    def declare(self) -> list[Any]:
        return [
            *passpoint_parameters(),
            residual_output("OUTPUT", optional=False),
            p.report_output(
                tr("Parameters, accuracy, plots, the blunder test and all passpoints.")
            ),
            *fit_figures(),
            p.figure("LOO_RMS", tr("RMS of the leave-one-out errors")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.passpoints.adjustment import rms
        from .steps.fit import fit_passpoints
        from .steps.report import write_report
        from .steps.residuals import agreements, write_residuals

        fit = fit_passpoints(job, job.progress.part(0, 0.5))
        found = agreements(fit, job.progress.part(0.5, 0.8))
        write_residuals(job, "OUTPUT", fit, found)
        if job.outputs.wanted("REPORT"):
            write_report(job, fit, found)
        return {**fit.figures(), "LOO_RMS": rms(found[0].withheld[found[0].adjustment.used()])}
