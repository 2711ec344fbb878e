"""The error of slopes that a method chooses without a statistical model of the field."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Lock

import numpy as np

from ...cleaning.collinearity import on_one_line
from ...messages import Message
from ...progress import SILENT, Progress
from ..automatic.method import Automatic
from ..propagation import Influence, LinearSurface
from ..samples import Samples
from ..surface import Method, Surface
from ..triangles import TriangleSurface

# Times the median sigma. Such a sample says nothing, and a triangle cannot weigh it down.
_USELESS = 30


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
            return self._value_covariance(points, progress)
        with self._fitting:
            self._judge = self._judge or Automatic().fit(self.samples, progress.cancel_only())
        apart = self.values_and_gradients(points, progress.part(0, 0.2))
        apart -= self._judge.values_and_gradients(points, progress.part(0.2, 0.4))
        covariance = self._judge.prediction_covariance(points, True, progress.part(0.4, 1))
        return covariance + np.einsum("mai,mbj->maibj", apart, apart)

    def _value_covariance(self, points: np.ndarray, progress: Progress) -> np.ndarray:
        """Return that of withheld samples, but no less than a poor sample nearby passes on."""
        result = super().prediction_covariance(points, False, progress.part(0, 0.5))
        noise = self.samples.variances()[:, :, None] * np.eye(result.shape[1])
        passed = self.propagated_covariance(points, noise, False, progress.part(0.5, 1))
        return np.maximum(result, passed)


@dataclass(frozen=True)
class JudgedTriangles(Method):
    """`Triangles`, for those who map their slopes, without the samples that have a huge sigma."""

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        samples.check()
        return _JudgedTriangleSurface(self, samples, progress)


class _JudgedTriangleSurface(JudgedSurface):
    def __init__(self, method: Method, samples: Samples, progress: Progress) -> None:
        super().__init__(method, samples)
        variances = samples.variances().max(axis=1)
        useful = variances <= _USELESS**2 * (np.median(variances) or np.inf)
        self._rows = np.flatnonzero(useful | on_one_line(samples.points[useful]))
        self._triangles = TriangleSurface(method, samples.take(self._rows), progress)
        self.description = (
            Message(
                "Triangles between {count} points. Left out for a sigma of over {factor} times the "
                "median: {left}. Outside their hull, slopes mean nothing.",
                count=len(self._rows),
                factor=_USELESS,
                left=len(samples) - len(self._rows),
            ),
        )

    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        return self._triangles.evaluate(points, gradients, progress)

    def influence(self, points: np.ndarray, gradients: bool, progress: Progress) -> list[Influence]:
        parts = self._triangles.influence(points, gradients, progress)
        entries = np.arange(self.samples.values.size).reshape(len(self.samples), -1)[self._rows]
        return [Influence(entries.ravel()[part.columns], part.weights) for part in parts]
