"""The default: locally adaptive, robust collocation, unless another method predicts better."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..messages import Message
from ..progress import SILENT, Progress
from .bspline import MultilevelBSpline
from .collocation import Collocation
from .kernel_surface import KernelSurface, check_size
from .kernels import Covariance
from .local_shape_fit import learn_shape
from .surface import Method, Samples, Surface
from .thinplate import ThinPlateSpline

# Fewer samples cannot tell an outlier from a signal; more take minutes.
LEAST_ADAPTIVE, MOST_ADAPTIVE = 10, 50_000
# The shape was learnt from all samples, so leave-one-out variances are this much too small.
CAUTION = 1.2


@dataclass(frozen=True)
class AdaptiveCollocation(Method):
    """Collocation that learns its covariance from place to place, and down-weights outliers.

    The components share the covariance, and each sample's weight. It has no settings.
    """

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        check_size(samples)
        return _AdaptiveSurface(self, samples, progress)


class _AdaptiveSurface(KernelSurface):
    def __init__(self, method: Method, samples: Samples, progress: Progress) -> None:
        shape = learn_shape(samples, progress.part(0, 0.9))
        noise = np.broadcast_to(shape.noise[:, None], samples.values.shape)
        super().__init__(method, samples, shape.kernel, noise, progress.part(0.9, 1), CAUTION)
        self._weights = np.minimum(1 / shape.factors, 1)
        signal, length, _, _, nugget = np.exp(shape.kernel.means)
        self.description = (
            Message(
                "Adaptive collocation: typical length {length:.0f}, signal {signal:.3g} and "
                "nugget {nugget:.3g}, all varying from place to place. Points with less than a "
                "quarter of their weight: {count}. The same input always gives the same fit.",
                length=length * np.sqrt(2),
                signal=signal,
                nugget=nugget,
                count=int(np.sum(self._weights < 0.25)),
            ),
        )

    def outlier_weights(self) -> np.ndarray:
        return self._weights


@dataclass(frozen=True)
class Automatic(Method):
    """Fits several methods and keeps the one with the least leave-one-out error.

    Adaptive collocation usually wins on measured data, and Gaussian collocation on very smooth
    fields. The components should be of like size, so fit heights apart from horizontal motion.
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
        candidates: list[tuple[Message, Method]] = [
            (Message("Adaptive collocation"), AdaptiveCollocation()),
            (Message("Thin-plate spline"), ThinPlateSpline()),
            (Message("Gaussian collocation"), Collocation(Covariance.GAUSSIAN)),
        ][len(samples) < LEAST_ADAPTIVE :]
        edges = [0, 0.6, 0.8, 1] if len(candidates) == 3 else [0, 0.5, 1]
        surfaces, errors = [], []
        for (_, method), start, end in zip(candidates, edges, edges[1:]):
            step = progress.part(start, end)
            surfaces.append(method.fit(samples, step.part(0, 0.9)))
            withheld = surfaces[-1].leave_one_out(step.part(0.9, 1)).errors
            lengths = np.linalg.norm(withheld, axis=1)
            errors.append(np.nansum(lengths) / max(np.isfinite(lengths).sum(), 1))
        surface = surfaces[int(np.argmin(errors))]
        surface.description += tuple(
            Message("{method}: mean leave-one-out error {error:.4g}.", method=name, error=error)
            for (name, _), error in zip(candidates, errors)
        )
        return surface
