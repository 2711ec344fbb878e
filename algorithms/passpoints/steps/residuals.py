"""How each passpoint agrees with a correction, and the layer that shows it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core.passpoints.adjustment import Adjustment
from ....core.passpoints.passpoints import Flag
from ....core.progress import Progress
from ....core.round_numbers import round_number
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.vector_writer import write_table
from .fit import PasspointFit
from .styles import arrow_styler, height_styler


@dataclass(frozen=True)
class Agreement:
    """The (n, k) targets minus the transformed, the predicted and the corrected sources."""

    adjustment: Adjustment
    residuals: np.ndarray
    withheld: np.ndarray
    misfits: np.ndarray

    @property
    def of_heights(self) -> bool:
        return self.residuals.shape[1] == 1

    @property
    def scale(self) -> float:
        """The usual length on the ground of one unit of the plane."""
        return float(np.median(self.adjustment.stretch[self.adjustment.used(), -1, -1]))


def agreements(fit: PasspointFit, progress: Progress) -> list[Agreement]:
    """Return the agreement of the positions, then that of the heights, as far as they exist."""
    adjustments, found = fit.correction.adjustments(), []
    for index, one in enumerate(adjustments):
        step = progress.part(index / len(adjustments), (index + 1) / len(adjustments)).quiet()
        withheld = one.withheld_errors(step.part(0, 0.9))
        found.append(Agreement(one, one.residuals(), withheld, one.misfits(step.part(0.9, 1))))
    return found


def flag_words(flags: int) -> list[str]:
    """Return the words of the field `flags`. Filters rely on them, so they are not translated."""
    return [name.lower() for name, flag in Flag.__members__.items() if flags & flag]


def arrow_scale(agreement: Agreement, vectors: np.ndarray) -> float:
    """Return a round factor that makes most arrows about as long as the passpoints are apart."""
    used = agreement.adjustment.used()
    size = float(np.ptp(agreement.adjustment.values[used], axis=0).max()) * agreement.scale
    large = float(np.nanpercentile(np.hypot(*vectors[used].T), 90))
    # Rounding errors must not be blown up into a pattern.
    if not large > 1e-9 * size > 0:
        return 1.0
    return round_number(size * np.clip(1.4 / np.sqrt(len(used)), 0.025, 0.15) / large)


def write_residuals(job: Job, name: str, fit: PasspointFit, found: list[Agreement]) -> None:
    """Write a point at each passpoint's target, in the layer's order, and style the layer."""
    passpoints = fit.correction.passpoints
    columns: dict[str, Any] = {"name": [passpoints.name(row) for row in range(len(passpoints))]}
    columns.update(zip(("source_x", "source_y"), passpoints.source.T))
    for one in found:
        columns.update(_height_columns(fit, one) if one.of_heights else _columns(fit, one))
    columns["test"] = np.fmax.reduce([one.adjustment.tests for one in found])
    flags = fit.flags().tolist()
    words = {value: ", ".join(flag_words(value)) for value in set(flags)}
    columns["flags"] = [words[value] for value in flags]
    places = passpoints.target.copy()
    missing = ~np.isfinite(places).all(axis=1)
    places[missing] = fit.correction.forward(passpoints.source[missing])
    write_table(job, name, columns, places, fit.target_crs)
    main, present = found[0], {word for value in words for word in flag_words(value)}
    sizes = main.residuals[main.adjustment.used()]
    if main.of_heights:
        job.outputs.style(name, tr("Height residuals"), height_styler(sizes[:, 0], present))
    else:
        plane = fit.correction.target_plane
        # Residuals are lengths on the ground, and arrows are drawn in the map's units.
        units = 1 / (plane.ground.unit if plane.degrees else main.scale)
        styler = arrow_styler(
            np.hypot(*sizes.T),
            arrow_scale(main, main.residuals),
            fit.unit,
            units,
            plane.degrees,
            present,
        )
        job.outputs.style(name, tr("Passpoint residuals"), styler)


def _columns(fit: PasspointFit, agreement: Agreement) -> dict[str, Any]:
    target = fit.correction.passpoints.target
    return {
        "target_x": target[:, 0],
        "target_y": target[:, 1],
        "dx": agreement.residuals[:, 0],
        "dy": agreement.residuals[:, 1],
        "residual": np.hypot(*agreement.residuals.T),
        "loo_dx": agreement.withheld[:, 0],
        "loo_dy": agreement.withheld[:, 1],
        "loo_error": np.hypot(*agreement.withheld.T),
        "misfit": np.hypot(*agreement.misfits.T),
    }


def _height_columns(fit: PasspointFit, agreement: Agreement) -> dict[str, Any]:
    return {
        "source_z": fit.correction.passpoints.source_z,
        "target_z": fit.correction.passpoints.target_z,
        "dz": agreement.residuals[:, 0],
        "loo_dz": agreement.withheld[:, 0],
        "misfit_z": agreement.misfits[:, 0],
    }
