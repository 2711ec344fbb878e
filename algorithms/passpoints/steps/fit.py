"""From the passpoint parameters to a fitted correction and the CRSs on its two sides."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsUnitTypes

from ....core.interpolation.shepard.nodal import NodalFunction
from ....core.passpoints.adjustment import rms
from ....core.passpoints.choices import ResidualMethod, Transform
from ....core.passpoints.correction import Correction
from ....core.passpoints.methods import CorrectionSettings
from ....core.passpoints.passpoints import Flag
from ....core.progress import Progress
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.ground import ground_of
from ...layers.reprojection import degrees_per_unit
from .systems import PlacedPasspoints, read_placed

_MODIFIED = (
    ResidualMethod.MODIFIED_SHEPARD,
    ResidualMethod.ALGLIB_SHEPARD,
    ResidualMethod.AUTOMATIC,
)
_USERS = {
    "NQ": _MODIFIED,
    "NW": _MODIFIED,
    "RADIUS": (ResidualMethod.RADIUS_SHEPARD,),
    "LEVELS": (ResidualMethod.BSPLINE, ResidualMethod.AUTOMATIC),
}


@dataclass(frozen=True)
class PasspointFit:
    """The correction from coordinates in `source_crs` to `target_crs`. Either may be no CRS."""

    correction: Correction
    source_crs: Crs
    target_crs: Crs

    @property
    def unit(self) -> str:
        """The unit of the residuals of positions, which are lengths on the ground."""
        if not self.target_crs.isValid():
            return tr("units")
        if self.target_crs.isGeographic():
            return "m"
        return QgsUnitTypes.toAbbreviatedString(self.target_crs.mapUnits()) or tr("units")

    def flags(self) -> np.ndarray:
        """Return each passpoint's flags, of position and height together."""
        return np.bitwise_or.reduce([one.flags for one in self.correction.adjustments()])

    def figures(self) -> dict[str, Any]:
        """Return the values of `fit_figures`. Without positions they describe the heights."""
        main, heights = self.correction.adjustments()[0], self.correction.heights
        residuals = main.residuals()[main.used()]
        estimates = {name: one.value for name, one in main.transformation.parameters().items()}
        flags = self.flags()
        return {
            "PASSPOINT_COUNT": len(residuals),
            "SIGMA0": main.sigma0(),
            "RMS": rms(residuals),
            "MAX_RESIDUAL": np.linalg.norm(residuals, axis=1).max(),
            "HEIGHT_RMS": rms(heights.residuals()[heights.used()]) if heights else None,
            "SCALE": estimates.get("scale"),
            "ROTATION": estimates.get("rotation"),
            "BLUNDER_COUNT": np.count_nonzero(flags & int(Flag.BLUNDER)),
            "CONFLICT_COUNT": np.count_nonzero(flags & int(Flag.CONFLICT)),
            "FOLD_COUNT": np.count_nonzero(flags & int(Flag.FOLD)),
            "CHOSEN_METHOD": int(main.interpolation.method),
        }


def fit_passpoints(job: Job, progress: Progress, input_crs: Crs | None = None) -> PasspointFit:
    """Read and fit the passpoints. If they have no CRS they are taken to be in `input_crs`."""
    return fit_placed(
        job, read_placed(job, progress.part(0, 0.1), input_crs), progress.part(0.1, 1)
    )


def fit_placed(
    job: Job,
    placed: PlacedPasspoints,
    progress: Progress,
    places: np.ndarray | None = None,
    mirrored: bool | None = None,
) -> PasspointFit:
    """Fit the passpoints. `mirrored` settles whether a Helmert or rigid transformation reflects."""
    correction = Correction.fit(
        placed.passpoints,
        replace(_settings(job), mirrored=mirrored),
        degrees_per_unit(placed.source_crs),
        degrees_per_unit(placed.target_crs),
        progress,
        ground_of(placed.target_crs, placed.passpoints.target),
    )
    fit = PasspointFit(correction, placed.source_crs, placed.target_crs)
    _log(fit, progress)
    return fit


def _settings(job: Job) -> CorrectionSettings:
    method = ResidualMethod(job.choice("METHOD"))
    for name, users in _USERS.items():
        if job.given(name) and method not in users:
            job.progress.warn(
                "{name} is ignored, since '{method}' has no such setting.",
                name=name,
                method=method.label,
            )
    return CorrectionSettings(
        Transform(job.choice("TRANSFORM")),
        method,
        NodalFunction(job.choice("NODAL_FUNCTION")),
        job.optional_integer("NQ"),
        job.optional_integer("NW"),
        job.optional_number("RADIUS"),
        job.number("POWER"),
        job.optional_integer("LEVELS"),
        job.flag("ROBUST"),
    )


def _log(fit: PasspointFit, progress: Progress) -> None:
    positions, heights = fit.correction.positions, fit.correction.heights
    if positions is not None:
        progress.info(
            "{transformation} on {count} passpoints leaves residuals of {rms:.4g} {unit} RMS. "
            "Residual interpolation: {method}.",
            transformation=positions.transformation.kind.label,
            count=len(positions.used()),
            rms=rms(positions.residuals()[positions.used()]),
            unit=fit.unit,
            method=positions.interpolation.method.label,
        )
    if heights is not None:
        progress.info(
            "The heights of {count} passpoints leave residuals of {rms:.4g} RMS. "
            "Residual interpolation: {method}.",
            count=len(heights.used()),
            rms=rms(heights.residuals()[heights.used()]),
            method=heights.interpolation.method.label,
        )
