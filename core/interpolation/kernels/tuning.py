"""Estimates a kernel's few settings on blocks of neighbouring samples."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Callable

import numpy as np

from ...errors import InputError
from ...progress import Progress
from ..samples import Samples
from ..sites import Sites, clusters
from .functions import Kernel
from .patch import KernelPatch

# The samples in a block, and in all blocks together.
BLOCK, TOTAL = 300, 2000


@dataclass(frozen=True)
class Range:
    """A positive setting: its `given` value, or where to `start` looking and between what."""

    given: float | None
    start: float
    low: float
    high: float


def check_settings(zero: bool, **settings: object) -> None:
    """Refuse settings that are neither left out nor positive numbers, or `zero` if allowed."""
    for name, value in settings.items():
        number = float(value) if isinstance(value, Real) else np.nan
        if value is None or 0 < number < np.inf or (zero and number == 0):
            continue
        if zero:
            raise InputError(
                "'{name}' must be a finite number that is not negative, not {value!r}.",
                name=name,
                value=value,
            )
        raise InputError(
            "'{name}' must be a finite number above zero, not {value!r}.", name=name, value=value
        )


class BlockScorer:
    """Scores kernels on blocks that are spread evenly over the samples."""

    def __init__(self, samples: Samples) -> None:
        blocks = clusters(samples.points, BLOCK)
        picked = np.linspace(0, len(blocks) - 1, min(len(blocks), TOTAL // len(blocks[0])))
        blocks = [blocks[index] for index in picked.round().astype(int)]
        self._blocks = [rows for rows in blocks if np.ptp(samples.points[rows], axis=0).any()]
        self._samples, self._credence = samples, samples.credence()

    def likelihood(self, kernel: Kernel, noise: np.ndarray) -> float:
        """Return the negative restricted log-likelihood for each value."""
        total = sum(patch.likelihood(values) for patch, values, _ in self._fits(kernel, noise))
        return total / max(sum(map(len, self._blocks)), 1) / noise.shape[1]

    def withheld(self, kernel: Kernel, noise: np.ndarray) -> np.ndarray:
        """Return the leave-one-out errors, each times its sample's credence."""
        parts = [np.empty((0, noise.shape[1]))]
        for rows, (patch, _, sites) in zip(self._blocks, self._fits(kernel, noise)):
            parts.append(patch.withheld()[0][sites.of_sample] * self._credence[rows, None])
        return np.concatenate(parts)

    def withheld_error(self, kernel: Kernel, noise: np.ndarray) -> float:
        """Return the logarithm of the summed lengths of the leave-one-out errors."""
        lengths = np.linalg.norm(self.withheld(kernel, noise), axis=1)
        return float(np.log(np.nansum(lengths) + 1e-200))

    def _fits(
        self, kernel: Kernel, noise: np.ndarray
    ) -> Iterator[tuple[KernelPatch, np.ndarray, Sites]]:
        for rows in self._blocks:
            sites = Sites(self._samples.points[rows], noise[rows])
            values = sites.merge(self._samples.values[rows])
            values -= np.median(values, axis=0)
            yield KernelPatch(kernel, sites.points, values, sites.noise, True), values, sites


def minimise(
    score: Callable[..., float], ranges: Sequence[Range], progress: Progress
) -> list[float]:
    """Return the settings that give the least `score(*settings)`, to four digits.

    They are rounded so that what is logged repeats the fit exactly.
    """
    from scipy.optimize import minimize

    free = [one for one in ranges if one.given is None]
    low, high, start = np.log([[one.low, one.high, one.start] for one in free]).reshape(-1, 3).T
    most, calls = 60 * len(free), 0

    def settings(logs: np.ndarray) -> list[float]:
        found = (float(f"{value:.4g}") for value in np.exp(np.clip(logs, low, high)))
        return [next(found) if one.given is None else one.given for one in ranges]

    def objective(logs: np.ndarray) -> float:
        nonlocal calls
        calls += 1
        progress.update(min(calls / most, 1))
        return score(*settings(logs)) + float(np.abs(logs - np.clip(logs, low, high)).sum())

    if not free:
        return settings(start)
    simplex = np.vstack([start, start + 1.5 * np.eye(len(free))])
    options = {"initial_simplex": simplex, "xatol": 0.1, "fatol": 3e-4, "maxfev": most}
    return settings(minimize(objective, start, method="Nelder-Mead", options=options).x)
