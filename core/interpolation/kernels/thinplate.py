"""The thin-plate spline, exact or smoothing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...messages import Message
from ...progress import SILENT, Progress
from ..samples import Samples
from ..sites import typical_spacing
from ..surface import Method
from .functions import RadialKernel
from .surface import KernelSurface, check_size
from .tuning import BlockScorer, Range, check_settings, minimise


class ThinPlateKernel(RadialKernel):
    """r² ln r, the shape of least bending energy."""

    def profile(self, squares: np.ndarray) -> np.ndarray:
        return 0.5 * squares * np.log(squares)

    def slope(self, squares: np.ndarray, profile: np.ndarray) -> np.ndarray:
        return profile / squares + 0.5


@dataclass(frozen=True)
class ThinPlateSpline(Method):
    """The surface that bends least.

    Parameters
    ----------
    smoothing : float, optional
        0 passes through the samples, and through the mean of coincident ones. It has no unit, as
        distances count in typical spacings. If left out, cross-validation chooses it.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [1, 0], [0, 1], [1, 1]], [[0], [1], [2], [3]])
    >>> core.ThinPlateSpline(0).fit(samples).values([[0.5, 0.5]]).round(3).tolist()
    [[1.5]]
    """

    smoothing: float | None = None

    def __post_init__(self) -> None:
        check_settings(True, smoothing=self.smoothing)

    def fit(self, samples: Samples, progress: Progress = SILENT) -> KernelSurface:
        check_size(samples)
        spacing, relative = typical_spacing(samples.points), samples.relative_variances()

        def model(smoothing: float) -> tuple[ThinPlateKernel, np.ndarray]:
            return ThinPlateKernel(spacing, smoothing / 2), smoothing * relative

        trial = BlockScorer(samples)
        (smoothing,) = minimise(
            lambda value: trial.withheld_error(*model(value)),
            [Range(self.smoothing, 0.2, 1e-6, 1e6)],
            progress.part(0, 0.4),
        )
        method = ThinPlateSpline(smoothing)
        surface = KernelSurface(method, samples, *model(smoothing), progress.part(0.4, 1))
        if not smoothing:
            warn_if_inexact(surface, progress.part(1, 1))
        surface.description = (
            Message("Thin-plate spline: smoothing {smoothing:.10g}.", smoothing=smoothing),
        )
        return surface


def warn_if_inexact(surface: KernelSurface, progress: Progress) -> None:
    """Report a spline without smoothing that does not pass through its samples."""
    largest = surface.deviations(progress)[0]
    if largest > 1e-5 * np.abs(surface.samples.values).max():
        progress.warn(
            "The exact spline misses a point by {deviation:.3g}, because points with different "
            "values coincide or nearly do. It may swing widely there. Allow some smoothing.",
            deviation=largest,
        )
