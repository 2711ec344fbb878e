"""Least-squares collocation: a plane, a correlated signal, and noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..messages import Message
from ..progress import SILENT, Progress
from .kernel_surface import KernelSurface, check_size
from .kernels import Covariance, CovarianceKernel
from .sites import typical_spacing
from .surface import Method, Samples
from .trend import spread_about_plane
from .tuning import Range, Trial, minimise

# The least noise, as a share of the sill, that keeps the smooth covariances solvable.
LEAST_NOISE = 1e-12


@dataclass(frozen=True)
class Collocation(Method):
    """Collocation with one covariance function for all components.

    `length` is in the units of the points. `signal` (the root of the sill) and `nugget` (the
    scatter of a site beyond its stated sigma) are standard deviations in the units of the values.
    Those left out are estimated by restricted maximum likelihood.
    """

    covariance: Covariance = Covariance.MATERN
    length: float | None = None
    signal: float | None = None
    nugget: float | None = None

    def __post_init__(self) -> None:
        if any(value is not None and not value > 0 for value in (self.length, self.signal)):
            raise InputError("The correlation length and the signal must be greater than zero.")
        if self.nugget is not None and not self.nugget >= 0:
            raise InputError("The nugget must not be negative.")

    def fit(self, samples: Samples, progress: Progress = SILENT) -> KernelSurface:
        check_size(samples)
        shape, variances = Covariance(self.covariance), samples.variances()

        def model(
            length: float, signal: float, nugget: float
        ) -> tuple[CovarianceKernel, np.ndarray]:
            kernel = CovarianceKernel(length, nugget**2, shape, signal**2)
            return kernel, variances + (nugget**2 + LEAST_NOISE * signal**2)

        spacing, spread = typical_spacing(samples.points), spread_about_plane(samples)
        extent = float(np.ptp(samples.points, axis=0).max())
        ranges = (
            Range(self.length, 2 * spacing, spacing / 2, 10 * extent),
            Range(self.signal, spread / 2, spread / 100, 100 * spread),
            Range(self.nugget, spread / 20, spread / 1e5, 10 * spread),
        )
        trial = Trial(samples)
        length, signal, nugget = minimise(
            lambda *settings: trial.likelihood(*model(*settings)), ranges, progress.part(0, 0.7)
        )
        method = Collocation(shape, length, signal, nugget)
        surface = KernelSurface(
            method, samples, *model(length, signal, nugget), progress.part(0.7, 1)
        )
        surface.description = (
            Message(
                "Collocation: covariance {covariance}, length {length:.10g}, "
                "signal {signal:.10g}, nugget {nugget:.10g}.",
                covariance=shape.label,
                length=length,
                signal=signal,
                nugget=nugget,
            ),
        )
        return surface
