"""From the passpoint parameters to a fitted correction and the CRSs on its two sides."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsUnitTypes

from ....core.errors import InputError
from ....core.interpolation.shepard.nodal import NodalFunction
from ....core.messages import Message
from ....core.passpoints.accuracy import Accuracy, expected_error, smoothing_gain
from ....core.passpoints.adjustment import rms
from ....core.passpoints.choices import ResidualMethod, Transform
from ....core.passpoints.correction import Correction
from ....core.passpoints.methods import CorrectionSettings
from ....core.passpoints.passpoints import Flag
from ....core.passpoints.plane import Chart
from ....core.passpoints.sides import Side
from ....core.progress import Progress
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.ground import ground_of
from ...layers.reprojection import degrees_per_unit, is_geographic, reproject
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
    """The correction from coordinates in `source_crs` to `target_crs`. Either may be no CRS.

    `expected` holds the error of each of its adjustments, where the result lies.
    """

    correction: Correction
    source_crs: Crs
    target_crs: Crs
    expected: list[Accuracy]

    @property
    def unit(self) -> str:
        """The unit of the residuals of positions, which are lengths on the ground."""
        if not self.target_crs.isValid():
            return tr("units")
        if is_geographic(self.target_crs):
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
            "EXPECTED_ERROR": self.expected[0].rms,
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
    """Fit the passpoints for a result at (m, 2) source `places`, by default in their hull.

    `mirrored` settles whether a Helmert or rigid transformation reflects.
    """
    # The notes wait, so that the log's first figure is the one to quote.
    notes: list[tuple[Message, bool]] = []
    waiting = replace(progress, listener=lambda *note: notes.append(note))
    try:
        correction = Correction.fit(
            placed.passpoints,
            replace(_settings(job), mirrored=mirrored),
            degrees_per_unit(placed.source_crs),
            degrees_per_unit(placed.target_crs),
            waiting.part(0, 0.6),
            (
                _side(placed.source_crs, placed.passpoints.source),
                _side(placed.target_crs, placed.passpoints.target),
            ),
        )
        if places is not None:
            places = correction.source_plane.project(places[np.isfinite(places).all(axis=1)])
        expected = [
            expected_error(one, places, progress.part(0.6 + 0.2 * index, 0.8 + 0.2 * index))
            for index, one in enumerate(correction.adjustments())
        ]
        fit = PasspointFit(correction, placed.source_crs, placed.target_crs, expected)
        _log_expected(fit, places is not None, progress)
    finally:
        for note in notes:
            progress.note(*note)
    _log(fit, progress)
    return fit


def _side(crs: Crs, positions: np.ndarray) -> Side:
    positions = positions[np.isfinite(positions).all(axis=1)]
    ground, globe = ground_of(crs, positions), Crs("EPSG:4326")
    if ground.locate is None or is_geographic(crs):
        return Side(ground=ground)
    chart = Chart(lambda xy: reproject(xy, crs, globe), lambda xy: reproject(xy, globe, crs))
    try:
        # Passpoints could not land exactly through a projection whose inverse is only rough.
        exact = np.allclose(chart.from_degrees(chart.to_degrees(positions)), positions, 0, 1e-7)
    except InputError:
        exact = False  # Another planet has no way to the Earth.
    return Side(ground=ground, chart=chart if exact else None)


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
        plain_degrees=(None, False, True)[job.choice("DEGREES")],
    )


def _log_expected(fit: PasspointFit, of_result: bool, progress: Progress) -> None:
    for adjustment, expected in zip(fit.correction.adjustments(), fit.expected):
        of_heights = adjustment is fit.correction.heights
        note = Message(
            "Expected error: {rms:.3g} {unit} RMS {where}. Quote this as the accuracy.",
            rms=expected.rms,
            unit=tr("height units") if of_heights else fit.unit,
            where=Message("where the result lies")
            if of_result
            else Message("among the passpoints"),
        )
        if np.isnan(expected.rms):
            note = Message(
                "The expected error is unknown, as no passpoint can be spared to test it."
            )
        progress.note(Message("Heights: {note}", note=note) if of_heights else note)
    if fit.expected[0].beyond > 0.05:
        progress.warn(
            "{share:.0f} % of the result lies so far from the passpoints that they cannot test it. "
            "The expected error there is only extrapolated.",
            share=100 * fit.expected[0].beyond,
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
    gain = smoothing_gain(fit.correction.adjustments()[0], progress.part(1, 1))
    if gain is not None:
        progress.info(
            "The passpoints are noisy: smoothing predicts withheld ones {gain:.0f} % better. If "
            "they need not land exactly on their targets, choose collocation (METHOD=6).",
            gain=100 * gain,
        )
