"""Least-squares collocation: a plane, a correlated signal, and noise."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...messages import Message
from ...progress import SILENT, Progress
from ..samples import Samples
from ..sites import typical_spacing
from ..surface import Method
from ..trend import spread_about_plane
from .functions import Covariance, CovarianceKernel
from .surface import KernelSurface, check_size
from .tuning import BlockScorer, Range, check_settings, minimise

# The least noise, as a share of the sill, that keeps the smooth covariances solvable.
LEAST_NOISE = 1e-12
# Noise alone makes the median squared error 0.45 of the variance. Under this, sigmas are too large.
TOO_GOOD = 0.2


@dataclass(frozen=True)
class Collocation(Method):
    """Collocation with one covariance function for all components.

    Settings that are left out are estimated by restricted maximum likelihood.

    Parameters
    ----------
    covariance : Covariance
    length : float, optional
        In the units of the points.
    signal, nugget : float, optional
        The root of the sill, and the scatter of a site beyond its sigma, in the values' units.
    sigma_scale : float, optional
        Multiplies the stated sigmas. If left out it is 1, unless the nugget is left out too and
        the samples predict each other far better than their sigmas allow.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [1, 0], [0, 1], [1, 1]], [[0], [1], [2], [3]])
    >>> core.Collocation(length=2, signal=1).fit(samples).values([[0.5, 0.5]]).round(3).tolist()
    [[1.5]]
    """

    covariance: Covariance = Covariance.MATERN
    length: float | None = None
    signal: float | None = None
    nugget: float | None = None
    sigma_scale: float | None = None

    def __post_init__(self) -> None:
        if self.covariance not in list(Covariance):
            raise InputError(
                "'covariance' must be a member of Covariance, not {value!r}.", value=self.covariance
            )
        check_settings(False, length=self.length, signal=self.signal)
        check_settings(True, nugget=self.nugget, sigma_scale=self.sigma_scale)

    def fit(self, samples: Samples, progress: Progress = SILENT) -> KernelSurface:
        check_size(samples)
        shape, variances = Covariance(self.covariance), samples.variances()

        def model(
            length: float, signal: float, nugget: float, scale: float
        ) -> tuple[CovarianceKernel, np.ndarray]:
            kernel = CovarianceKernel(length, nugget**2, shape, signal**2)
            return kernel, scale**2 * variances + (nugget**2 + LEAST_NOISE * signal**2)

        def score(*settings: float) -> float:
            return trial.likelihood(*model(*settings))

        spacing, spread = typical_spacing(samples.points), spread_about_plane(samples)
        extent = float(np.ptp(samples.points, axis=0).max())
        ranges = [
            Range(self.length, 2 * spacing, spacing / 2, 10 * extent),
            Range(self.signal, spread / 2, spread / 100, 100 * spread),
            Range(self.nugget, spread / 20, spread / 1e5, 10 * spread),
            Range(1.0 if self.sigma_scale is None else self.sigma_scale, 1, 1, 1),
        ]
        trial = BlockScorer(samples)
        settings = minimise(score, ranges, progress.part(0, 0.5))
        if self.sigma_scale is None and self.nugget is None:
            squares = np.nan_to_num(trial.withheld(*model(*settings)) ** 2, nan=np.inf)
            if np.median(squares) < TOO_GOOD * np.median(variances):
                ranges = [replace(one, start=found) for one, found in zip(ranges, settings)]
                ranges[2:] = replace(ranges[2], start=spread / 1e4), Range(None, 0.03, 1e-4, 1)
                settings = minimise(score, ranges, progress.part(0.5, 0.7))
        length, signal, nugget, scale = settings
        method = Collocation(shape, length, signal, nugget, scale)
        surface = KernelSurface(method, samples, *model(*settings), progress.part(0.7, 1))
        surface.description = (
            Message(
                "Collocation: covariance {covariance}, length {length:.10g}, signal "
                "{signal:.10g}, nugget {nugget:.10g}, scale of the sigmas {scale:.10g}.",
                covariance=shape.label,
                length=length,
                signal=signal,
                nugget=nugget,
                scale=scale,
            ),
        )
        return surface
