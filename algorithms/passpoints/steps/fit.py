"""From the passpoint parameters to a fitted correction and the CRSs on its two sides."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsUnitTypes

from ....core.errors import InputError
from ....core.interpolation.shepard.nodal import NodalFunction
from ....core.passpoints.adjustment import rms
from ....core.passpoints.correction import Correction
from ....core.passpoints.methods import CorrectionSettings, ResidualMethod
from ....core.passpoints.passpoints import Flag, Passpoints
from ....core.passpoints.transformation import Transform
from ....core.progress import Progress
from ...framework.job import Job, known_crs
from ...framework.translation import tr
from ...layers.reprojection import crs_name, degrees_per_unit, reproject
from .reader import PasspointLayer, read_passpoint_layer

# Old and new datums differ by less than this many metres, or feet.
_SAME_SYSTEM = 2000.0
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
        """The unit of the residuals of positions."""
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
            "SIGMA0": main.transformation.sigma0,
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
    settings = _settings(job)
    layer = read_passpoint_layer(job, progress.part(0, 0.1))
    passpoints = layer.passpoints
    source_crs = _source_crs(job, passpoints, input_crs or Crs())
    target_crs = _target_crs(job, layer, source_crs)
    if np.array_equal(passpoints.source, passpoints.target) and source_crs == target_crs:
        # Tables of heights often repeat the position as the target.
        heights_only = np.isfinite(passpoints.height_changes()).any()
        passpoints = replace(passpoints, target=passpoints.target * (np.nan if heights_only else 1))
    correction = Correction.fit(
        passpoints,
        settings,
        degrees_per_unit(source_crs),
        degrees_per_unit(target_crs),
        progress.part(0.1, 1),
    )
    fit = PasspointFit(correction, source_crs, target_crs)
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


def _fits(positions: np.ndarray, crs: Crs) -> bool:
    """Tell whether the coordinates can be those of the CRS: angles have a range."""
    return not (np.abs(positions) * (degrees_per_unit(crs) or 0) > [360, 90]).any()


def _source_crs(job: Job, passpoints: Passpoints, fallback: Crs) -> Crs:
    crs = known_crs(job.source("PASSPOINTS").sourceCrs())
    crs = crs if crs.isValid() else known_crs(fallback)
    if _fits(passpoints.source, crs):
        return crs
    job.progress.warn(
        "The source coordinates cannot be degrees, so their CRS {crs} is ignored.",
        crs=crs_name(crs),
    )
    return Crs()


def _target_crs(job: Job, layer: PasspointLayer, source_crs: Crs) -> Crs:
    passpoints = layer.passpoints
    crs = job.crs("TARGET_CRS")
    if not crs.isValid() and layer.stated_crs and not crs.createFromString(layer.stated_crs):
        raise InputError("The field target_crs names no known CRS. Set the CRS of the targets.")
    if not crs.isValid():
        return _assumed_crs(job, passpoints, source_crs)
    if not _fits(passpoints.target, crs):
        raise InputError(
            "The targets cannot be longitudes and latitudes of {crs}. Check the CRS of the "
            "targets, and that x is the longitude.",
            crs=crs_name(crs),
        )
    if np.isnan(passpoints.target).all():
        moved = reproject(passpoints.source, source_crs, crs, job.context)
        if not np.allclose(moved, passpoints.source, rtol=1e-10, atol=0):
            raise InputError(
                "The passpoints only have heights, so positions stay in {source} and cannot be "
                "in {target}. Leave the CRS of the targets empty.",
                source=crs_name(source_crs),
                target=crs_name(crs),
            )
    return crs


def _assumed_crs(job: Job, passpoints: Passpoints, source_crs: Crs) -> Crs:
    shifts = np.linalg.norm(passpoints.target - passpoints.source, axis=1)
    shifts = shifts[np.isfinite(shifts)]
    degrees = degrees_per_unit(source_crs)
    if not _fits(passpoints.target, source_crs):
        job.progress.warn(
            "The targets are not in degrees as the sources are, so the result has no CRS. "
            "Set the CRS of the targets."
        )
        return Crs()
    metres = np.median(shifts) * (111_000 * degrees if degrees else 1) if len(shifts) else 0
    if source_crs.isValid() and metres > _SAME_SYSTEM:
        job.progress.warn(
            "The targets lie far from the sources, so they may be in another CRS. The result is "
            "labelled {crs} like the sources. If that is wrong, set the CRS of the targets.",
            crs=crs_name(source_crs),
        )
    return source_crs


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
