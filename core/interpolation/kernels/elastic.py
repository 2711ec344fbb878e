"""The coupled spline of a thin elastic sheet (Sandwell and Wessel 2016)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...messages import Message
from ...progress import SILENT, Progress
from ..samples import Samples
from ..sites import typical_spacing
from ..surface import Method
from .functions import Kernel, Places
from .surface import KernelSurface, check_size
from .thinplate import ThinPlateSpline, warn_if_inexact
from .tuning import BlockScorer, Range, check_settings, minimise


@dataclass(frozen=True)
class ElasticKernel(Kernel):
    """The displacement under a force that is spread over a radius of about `length`.

    With d in units of that and s = 1 + |d|², it is (2/s - (3 - ν)/2 ln s) I + (1 + ν) d dᵀ/s.
    Far away that is the paper's response to a point force. Unlike the paper's, it is smooth
    at the force and positive definite.
    """

    length: float
    poisson: float
    nugget: float

    coupled = 2

    def between(self, a: Places, b: Places) -> np.ndarray:
        dx, dy, inverse = self._offsets(a, b)
        common = 2 * inverse + (3 - self.poisson) / 2 * np.log(inverse)
        shear = (1 + self.poisson) * inverse
        across = shear * dx * dy
        return np.array([[common + shear * dx * dx, across], [across, common + shear * dy * dy]])

    def slopes(self, a: Places, b: Places) -> list[np.ndarray]:
        dx, dy, inverse = self._offsets(a, b)
        shear = (1 + self.poisson) / self.length * inverse
        common = -(4 * inverse + (3 - self.poisson)) / self.length * inverse
        fall = -2 * shear * inverse
        xx, xy, yy = common + fall * dx * dx, fall * dx * dy, common + fall * dy * dy
        across_x, across_y = xy * dx + shear * dy, xy * dy + shear * dx
        return [
            self.between(a, b),
            np.array([[(xx + 2 * shear) * dx, across_x], [across_x, yy * dx]]),
            np.array([[xx * dy, across_y], [across_y, (yy + 2 * shear) * dy]]),
        ]

    def scatter(self, places: np.ndarray) -> float:
        return self.nugget

    def _offsets(self, a: Places, b: Places) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        dx, dy = (a[0] - b[0]) / self.length, (a[1] - b[1]) / self.length
        return dx, dy, 1 / (1 + dx * dx + dy * dy)


@dataclass(frozen=True)
class ElasticSpline(Method):
    """Interpolates the two components of a vector together. One component gets a thin plate.

    Parameters
    ----------
    poisson : float
        Poisson's ratio: -1 uncouples the components, 0.5 is elastic, 1 is incompressible.
    smoothing, length : float, optional
        As for `ThinPlateSpline`, and the radius of each force in the units of the points.
        Cross-validation chooses those that are left out.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [1, 0], [0, 1], [1, 1]], [[0, 1], [1, 1]] * 2)
    >>> core.ElasticSpline().fit(samples).values([[0.5, 0.5]]).round(3).tolist()
    [[0.5, 1.0]]
    """

    poisson: float = 0.5
    smoothing: float | None = None
    length: float | None = None

    def __post_init__(self) -> None:
        check_settings(True, smoothing=self.smoothing)
        check_settings(False, length=self.length)
        if not (isinstance(self.poisson, (int, float, np.number)) and -1 <= self.poisson <= 1):
            raise InputError("Poisson's ratio must lie between -1 and 1.")

    def fit(self, samples: Samples, progress: Progress = SILENT) -> KernelSurface:
        check_size(samples)
        if samples.values.shape[1] == 1:
            return ThinPlateSpline(self.smoothing).fit(samples, progress)
        if samples.values.shape[1] > 2:
            raise InputError("The elastic spline couples two components. Fit the others apart.")
        spacing, relative = typical_spacing(samples.points), samples.relative_variances()

        def model(smoothing: float, length: float) -> tuple[ElasticKernel, np.ndarray]:
            return ElasticKernel(length, self.poisson, smoothing / 2), smoothing * relative

        extent = float(np.ptp(samples.points, axis=0).max())
        ranges = (
            Range(self.smoothing, 0.02, 1e-9, 1e4),
            Range(self.length, spacing, spacing / 2, 2 * extent),
        )
        trial = BlockScorer(samples)
        smoothing, length = minimise(
            lambda *settings: trial.withheld_error(*model(*settings)), ranges, progress.part(0, 0.7)
        )
        method = ElasticSpline(self.poisson, smoothing, length)
        surface = KernelSurface(method, samples, *model(smoothing, length), progress.part(0.7, 1))
        if not smoothing:
            warn_if_inexact(surface, progress.part(1, 1))
        surface.description = (
            Message(
                "Elastic spline: Poisson's ratio {poisson:.10g}, smoothing {smoothing:.10g}, "
                "length {length:.10g}.",
                poisson=self.poisson,
                smoothing=smoothing,
                length=length,
            ),
        )
        return surface
