"""The error of slopes that a method chooses without a statistical model of the field."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Lock

import numpy as np

from ...progress import SILENT, Progress
from ..automatic.method import Automatic
from ..propagation import LinearSurface
from ..samples import Samples
from ..surface import Method, Surface
from ..triangles import TriangleSurface


class JudgedSurface(LinearSurface):
    """A surface whose slopes are judged by the automatic fit of the same samples.

    Withheld samples show the error of values, but not that a slope is smoothed away or made of
    noise. If the truth scatters about the automatic fit with the covariance C, a slope that
    differs from that fit by d has the mean square error C + d dᵀ.
    """

    _judge: Surface | None = None
    _fitting = Lock()

    def prediction_covariance(
        self, points: np.ndarray, gradients: bool = False, progress: Progress = SILENT
    ) -> np.ndarray:
        if not gradients:
            return super().prediction_covariance(points, False, progress)
        with self._fitting:
            self._judge = self._judge or Automatic().fit(self.samples, progress.cancel_only())
        apart = self.values_and_gradients(points, progress.part(0, 0.2))
        apart -= self._judge.values_and_gradients(points, progress.part(0.2, 0.4))
        covariance = self._judge.prediction_covariance(points, True, progress.part(0.4, 1))
        return covariance + np.einsum("mai,mbj->maibj", apart, apart)


@dataclass(frozen=True)
class JudgedTriangles(Method):
    """`Triangles`, for those who map their slopes."""

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        samples.check()
        return _JudgedTriangleSurface(self, samples, progress)


class _JudgedTriangleSurface(JudgedSurface, TriangleSurface):
    pass
