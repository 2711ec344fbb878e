"""The limits of a surface, and how it agrees with its points."""

from __future__ import annotations

import numpy as np

from ....core.cleaning.sigmas import NORMAL_DEVIATION
from ....core.errors import InputError
from ....core.interpolation.surface import OUTLIER_WEIGHT, Surface
from ....core.messages import listed
from ....core.progress import Progress
from ...framework.job import Job
from .samples import MappedSamples

# A point is missed by far if by this many times the usual residual and its own sigma, and also by
# this share of the values' usual range.
_FAR, _NOTABLE = 6.0, 0.1
# More points are only searched if their largest residual stands out.
_ALWAYS_SEARCHED = 100_000


def read_limits(job: Job) -> tuple[float, float]:
    """Return MINIMUM and MAXIMUM, which are infinite if empty."""
    low = job.number("MINIMUM") if job.given("MINIMUM") else -np.inf
    high = job.number("MAXIMUM") if job.given("MAXIMUM") else np.inf
    if low >= high:
        raise InputError(
            "MINIMUM is {low:g} and MAXIMUM is {high:g}. The minimum must be the smaller.",
            low=low,
            high=high,
        )
    return low, high


def report_misfit(
    mapped: MappedSamples, surface: Surface, limits: tuple[float, float], progress: Progress
) -> tuple[float, float]:
    """Name the points that the surface does not follow. Return the largest and the RMS residual."""
    samples, values = mapped.samples, mapped.samples.values[:, 0]
    if (beyond := np.clip(values, *limits) != values).any():
        progress.warn(
            "{count} point(s) lie beyond MINIMUM or MAXIMUM. They count in the fit, but the "
            "raster is cut off at the limit: {features}",
            count=int(beyond.sum()),
            features=listed(dict.fromkeys(mapped.ids[beyond])),
        )
    if (outliers := surface.outlier_weights() < OUTLIER_WEIGHT).any():
        progress.warn(
            "{count} point(s) disagree with their neighbours and have little weight: {features}. "
            "If their values are real, the surface misses them; use another method.",
            count=int(outliers.sum()),
            features=listed(dict.fromkeys(mapped.ids[outliers])),
        )
    if surface.levels and len(values) > _ALWAYS_SEARCHED and np.isinf(limits).all():
        largest, rms = surface.deviations()
        if largest <= max(_FAR * rms, _notable(values)):
            return largest, rms
    misses = np.abs(values - np.clip(surface.values(samples.points, progress)[:, 0], *limits))
    usual = np.hypot(np.median(misses) / NORMAL_DEVIATION, np.sqrt(samples.variances()[:, 0]))
    far = np.flatnonzero(
        (misses > np.maximum(_FAR * usual, _notable(values))) & ~outliers & ~beyond
    )
    if len(far):
        far = far[np.argsort(-misses[far])]
        progress.warn(
            "The surface misses {count} point(s) by far: {features}, with the miss in brackets. "
            "If their values are real, use a method that passes through every point, or the "
            "B-spline with a THRESHOLD. If not, remove them or use the automatic method.",
            count=len(far),
            features=listed(f"{mapped.ids[row]} ({misses[row]:.3g})" for row in far),
        )
    return float(misses.max()), float(np.sqrt(np.mean(misses**2)))


def _notable(values: np.ndarray) -> float:
    low, high = np.percentile(values[:: 1 + len(values) // _ALWAYS_SEARCHED], [5, 95])
    # Rounding is no miss, even where nearly all values are equal.
    return max(_NOTABLE * (high - low), 1e-3 * np.ptp(values), 1e-9 * abs(high), 1e-300)
