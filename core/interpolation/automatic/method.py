"""The default: locally adaptive, robust collocation, unless another method predicts better."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...cleaning.collinearity import on_one_line
from ...messages import Message
from ...progress import SILENT, Progress
from ..bspline.multilevel import MultilevelBSpline
from ..kernels.collocation import Collocation
from ..kernels.functions import Covariance
from ..kernels.surface import KernelSurface, check_size
from ..kernels.thinplate import ThinPlateSpline
from ..samples import Samples
from ..surface import OUTLIER_WEIGHT, Method, Surface
from .lines import fit_across_gaps
from .local_motion import LocalMotion, LocalMotionKernel
from .local_shape_fit import learn_shape
from .robust import RobustSurface
from .strays import borne_out

# Fewer samples cannot tell an outlier from a signal; more take minutes.
LEAST_ADAPTIVE, MOST_ADAPTIVE = 10, 50_000
# The shape was learnt from all samples, so leave-one-out variances are this much too small.
CAUTION = 1.2
# For the same reason its errors look too good, so the smoothest rival may have this much more,
# unless there are outliers, which that rival would follow.
GAUSSIAN_ALLOWANCE, FEW_OUTLIERS = 1.07, 0.012
# In a large set that rival is only worth its time if the learnt covariance leans towards it.
ALWAYS_GAUSSIAN, SMOOTH_CORE = 500, 0.25
# A rival meets a sample that strays if it misses it by less than this share.
MET = 0.3
# A sample that is followed scatters by no more than its sigma and this share of how far it strays.
STRAY_NOISE = 0.1


@dataclass(frozen=True)
class AdaptiveCollocation(Method):
    """Collocation that learns its covariance from place to place, and down-weights outliers.

    The components share the covariance, and each sample's weight. It has no settings.
    """

    def fit(self, samples: Samples, progress: Progress = SILENT) -> Surface:
        check_size(samples)
        return AdaptiveSurface(self, samples, progress)


class AdaptiveSurface(RobustSurface):
    """`core` is the learnt smoothness: the share of the length over which the tip is rounded.

    `strays` holds how far each sample lies from the learnt field if it is followed all the same,
    because its neighbours bear it out or it is trusted, and else 0.
    """

    def __init__(self, method: Method, samples: Samples, progress: Progress) -> None:
        shape = learn_shape(samples, progress.part(0, 0.9))
        kernel, factors, components = shape.kernel, shape.factors, samples.values.shape[1]
        plain, step = shape.noise / factors, progress.part(0.9, 1)
        trusted = np.zeros(len(samples), bool) if samples.trusted is None else samples.trusted
        suspects, self.strays = factors * OUTLIER_WEIGHT > 1, np.zeros(len(samples))
        if suspects.any():
            noise = shape.noise[:, None].repeat(components, axis=1)
            first = KernelSurface(method, samples, kernel, noise, step.cancel_only())
            residuals = samples.values - first.values(samples.points, step.cancel_only())
            followed = borne_out(samples, residuals, plain, suspects) | (suspects & trusted)
            self.strays[followed] = np.linalg.norm(residuals[followed], axis=1)
        if len(rows := np.flatnonzero(self.strays)):
            motion = LocalMotion(samples.points, rows, self.strays[rows] / np.sqrt(components))
            kernel = LocalMotionKernel(
                kernel.bumps, kernel.means, kernel.heights, kernel.core, motion
            )
        factors = np.where(trusted | (self.strays > 0), np.minimum(factors, 1), factors)
        # The learnt nugget grew to explain these very samples as noise.
        most = samples.variances().mean(axis=1) + (STRAY_NOISE * self.strays) ** 2
        plain[rows] = np.minimum(plain, most)[rows]
        noise = (plain * factors)[:, None].repeat(components, axis=1)
        super().__init__(method, samples, kernel, noise, np.minimum(1 / factors, 1), step, CAUTION)
        self.core = kernel.core
        signal, length, _, _, nugget = np.exp(kernel.means)
        self.description = (
            Message(
                "Adaptive collocation: typical length {length:,.10g}, signal {signal:.3g} and "
                "nugget {nugget:.3g}, all varying from place to place. Points with less than a "
                "quarter of their weight: {count}. The same input always gives the same fit.",
                length=float(f"{length * np.sqrt(2):.3g}"),
                signal=signal,
                nugget=nugget,
                count=int(np.sum(self._aside)),
            ),
        )
        if len(rows):
            self.description += (
                Message(
                    "{count} point(s) stand out but are followed, because their neighbours stray "
                    "with them or they are trusted.",
                    count=len(rows),
                ),
            )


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
        if samples.gaps.wide:
            return fit_across_gaps(self, samples, self._fit_scattered, progress)
        return self._fit_scattered(samples, progress)

    def _fit_scattered(self, samples: Samples, progress: Progress) -> Surface:
        fits: list[tuple[Message, Surface, float]] = []
        credence, smooth, adaptive, allowance = samples.credence(), True, None, GAUSSIAN_ALLOWANCE
        if len(samples) >= LEAST_ADAPTIVE:
            adaptive = AdaptiveSurface(AdaptiveCollocation(), samples, progress.part(0, 0.7))
            adaptive.leave_one_out(progress.part(0.7, 0.7))
            credence *= adaptive.outlier_weights() >= OUTLIER_WEIGHT
            smooth = len(samples) <= ALWAYS_GAUSSIAN or adaptive.core >= SMOOTH_CORE
            if np.mean((credence == 0) & ~adaptive.blunders) > FEW_OUTLIERS:
                allowance = 1.0
            fits.append((Message("Adaptive collocation"), adaptive, 1.0))
        rivals: list[tuple[Message, Any, float]] = [
            (Message("Thin-plate spline"), ThinPlateSpline(), 1.0),
            (Message("Gaussian collocation"), Collocation(Covariance.GAUSSIAN), allowance),
        ]
        for index, (name, method, allowed) in enumerate(rivals[: 1 + smooth]):
            step = progress.part(0.7 + index / 10, 0.8 + index / 10)
            rival = _fit_rival(method, adaptive, step) if adaptive else method.fit(samples, step)
            if rival is not None:
                fits.append((name, rival, allowed))
        return _choose(fits, credence, progress.part(0.9, 1))


def _fit_rival(
    method: ThinPlateSpline | Collocation, adaptive: AdaptiveSurface, progress: Progress
) -> KernelSurface | None:
    """Fit a method without the blunders. Return None if it misses what has to be followed."""
    samples, blunders = adaptive.samples, adaptive.blunders
    if on_one_line(samples.points[~blunders]):
        return None
    rival = method.fit(samples.take(~blunders), progress)
    rows = np.flatnonzero(blunders | (adaptive.strays > 0))
    misses, own = np.zeros((2, len(samples)))
    for lengths, surface in ((misses, rival), (own, adaptive)):
        lengths[rows] = np.linalg.norm(
            samples.values[rows] - surface.values(samples.points[rows]), axis=1
        )
    if np.linalg.norm(misses[~blunders]) > MET * np.linalg.norm(adaptive.strays):
        return None
    if not blunders.any():
        return rival
    # In a very smooth field it may be the adaptive fit that errs, and not the sample.
    blunders = blunders & (misses > MET * own)
    noise = np.tile(np.median(rival.noise, axis=0), (len(samples), 1))
    noise[~adaptive.blunders] = rival.noise
    weights = np.where(blunders, adaptive.outlier_weights(), 1)
    noise[blunders] *= 1e4 / weights[blunders, None]
    surface = RobustSurface(Automatic(), samples, rival.kernel, noise, weights, progress.part(1, 1))
    surface.description = rival.description
    return surface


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
