"""The default: locally adaptive, robust collocation, unless another method predicts better."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...messages import Message
from ...progress import SILENT, Progress
from ..bspline.multilevel import MultilevelBSpline
from ..kernels.collocation import Collocation
from ..kernels.functions import Covariance
from ..kernels.surface import KernelSurface, check_size
from ..kernels.thinplate import ThinPlateSpline
from ..samples import Samples
from ..surface import OUTLIER_WEIGHT, Method, Surface
from .local_shape_fit import learn_shape

# Fewer samples cannot tell an outlier from a signal; more take minutes.
LEAST_ADAPTIVE, MOST_ADAPTIVE = 10, 50_000
# The shape was learnt from all samples, so leave-one-out variances are this much too small.
CAUTION = 1.2
# For the same reason its errors look too good, so the smoothest rival may have this much more,
# unless there are outliers, which that rival would follow.
GAUSSIAN_ALLOWANCE, FEW_OUTLIERS = 1.07, 0.005
# In a large set that rival is only worth its time if the learnt covariance leans towards it.
ALWAYS_GAUSSIAN, SMOOTH_CORE = 500, 0.25


@dataclass(frozen=True)
class AdaptiveCollocation(Method):
    """Collocation that learns its covariance from place to place, and down-weights outliers.

    The components share the covariance, and each sample's weight. It has no settings.
    """

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        check_size(samples)
        return AdaptiveSurface(self, samples, progress)


class AdaptiveSurface(KernelSurface):
    """`core` is the learnt smoothness: the share of the length over which the tip is rounded."""

    def __init__(self, method: Method, samples: Samples, progress: Progress) -> None:
        shape = learn_shape(samples, progress.part(0, 0.9))
        noise = np.broadcast_to(shape.noise[:, None], samples.values.shape)
        super().__init__(method, samples, shape.kernel, noise, progress.part(0.9, 1), CAUTION)
        self._weights = np.minimum(1 / shape.factors, 1)
        self.core = shape.kernel.core
        signal, length, _, _, nugget = np.exp(shape.kernel.means)
        self.description = (
            Message(
                "Adaptive collocation: typical length {length:,.10g}, signal {signal:.3g} and "
                "nugget {nugget:.3g}, all varying from place to place. Points with less than a "
                "quarter of their weight: {count}. The same input always gives the same fit.",
                length=float(f"{length * np.sqrt(2):.3g}"),
                signal=signal,
                nugget=nugget,
                count=int(np.sum(self._weights < OUTLIER_WEIGHT)),
            ),
        )

    def outlier_weights(self) -> np.ndarray:
        return self._weights


@dataclass(frozen=True)
class Automatic(Method):
    """Fits several methods and keeps the one with the least leave-one-out error.

    Adaptive collocation usually wins on measured data, and Gaussian collocation on very smooth
    fields. The components should be of like size, so fit heights apart from horizontal motion.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [1, 0], [0, 1], [1, 1]], [[0], [1], [2], [3]])
    >>> core.Automatic().fit(samples).values([[0.5, 0.5]]).round(3).tolist()
    [[1.5]]
    """

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        if len(samples) > MOST_ADAPTIVE:
            surface: Surface = MultilevelBSpline().fit(samples, progress)
            surface.description += (
                Message(
                    "Past {most:,} points the automatic method is the multilevel B-spline.",
                    most=MOST_ADAPTIVE,
                ),
            )
            return surface
        check_size(samples)
        fits: list[tuple[Message, Surface, float]] = []
        credence, smooth = samples.credence(), True
        if len(samples) >= LEAST_ADAPTIVE:
            adaptive = AdaptiveSurface(AdaptiveCollocation(), samples, progress.part(0, 0.7))
            credence *= adaptive.outlier_weights() >= OUTLIER_WEIGHT
            smooth = len(samples) <= ALWAYS_GAUSSIAN or adaptive.core >= SMOOTH_CORE
            fits.append((Message("Adaptive collocation"), adaptive, 1.0))
        plate = ThinPlateSpline().fit(samples, progress.part(0.7, 0.8))
        fits.append((Message("Thin-plate spline"), plate, 1.0))
        if smooth:
            gaussian = Collocation(Covariance.GAUSSIAN).fit(samples, progress.part(0.8, 0.9))
            allowance = GAUSSIAN_ALLOWANCE if np.mean(credence == 0) <= FEW_OUTLIERS else 1.0
            fits.append((Message("Gaussian collocation"), gaussian, allowance))
        return _choose(fits, credence, progress.part(0.9, 1))


def _choose(
    fits: list[tuple[Message, Surface, float]], credence: np.ndarray, progress: Progress
) -> Surface:
    """Return the surface whose weighted mean error is least for its allowance."""
    scores, notes = [], []
    for index, (name, surface, allowance) in enumerate(fits):
        step = progress.part(index / len(fits), (index + 1) / len(fits))
        lengths = np.linalg.norm(surface.leave_one_out(step).errors, axis=1)
        total, weight = np.nansum(credence * lengths), credence @ np.isfinite(lengths)
        scores.append(total / allowance)
        if weight:
            notes.append(
                Message(
                    "{method}: mean leave-one-out error without outliers {error:.4g}.",
                    method=name,
                    error=total / weight,
                )
            )
    name, surface, _ = fits[int(np.argmin(scores))]
    verdict = Message("The automatic method chose: {method}.", method=name)
    surface.description = (verdict, *surface.description, *notes)
    return surface
