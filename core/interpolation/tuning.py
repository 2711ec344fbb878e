"""Estimates a kernel's few settings on blocks of neighbouring samples."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..progress import Progress
from .kernel_patch import KernelPatch
from .kernels import Kernel
from .sites import Sites, clusters
from .surface import Samples

# The samples in a block, and in all blocks together.
BLOCK, TOTAL = 300, 2000


@dataclass(frozen=True)
class Range:
    """A positive setting: its `given` value, or where to `start` looking and between what."""

    given: float | None
    start: float
    low: float
    high: float


class Trial:
    """Scores kernels on blocks that are spread evenly over the samples."""

    def __init__(self, samples: Samples) -> None:
        blocks = clusters(samples.points, BLOCK)
        picked = np.linspace(0, len(blocks) - 1, min(len(blocks), TOTAL // len(blocks[0])))
        self._blocks = [blocks[index] for index in picked.round().astype(int)]
        self._samples = samples

    def likelihood(self, kernel: Kernel, noise: np.ndarray) -> float:
        """Return the negative restricted log-likelihood for each value."""
        fits = self._fits(kernel, noise)
        return sum(patch.likelihood(v) for patch, v in fits) / sum(v.size for _, v in fits)

    def withheld(self, kernel: Kernel, noise: np.ndarray) -> np.ndarray:
        """Return the blocks' leave-one-out errors."""
        return np.concatenate([patch.withheld()[0] for patch, _ in self._fits(kernel, noise)])

    def withheld_error(self, kernel: Kernel, noise: np.ndarray) -> float:
        """Return the logarithm of the summed lengths of the leave-one-out errors."""
        lengths = np.linalg.norm(self.withheld(kernel, noise), axis=1)
        return float(np.log(np.nansum(lengths) + 1e-200))

    def _fits(self, kernel: Kernel, noise: np.ndarray) -> list[tuple[KernelPatch, np.ndarray]]:
        fits = []
        for rows in self._blocks:
            sites = Sites(self._samples.points[rows], noise[rows])
            if len(sites.points) > 1:
                values = sites.merge(self._samples.values[rows])
                values -= values.mean(axis=0)
                fits.append((KernelPatch(kernel, sites.points, values, sites.noise, True), values))
        return fits


def minimise(
    score: Callable[..., float], ranges: Sequence[Range], progress: Progress
) -> list[float]:
    """Return the settings that give the least `score(*settings)`, to four digits.

    They are rounded so that what is logged repeats the fit exactly.
    """
    from scipy.optimize import minimize

    free = [one for one in ranges if one.given is None]
    low, high, start = np.log([[one.low, one.high, one.start] for one in free]).reshape(-1, 3).T
    most, calls = 40 * len(free), 0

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
    options = {"initial_simplex": simplex, "xatol": 0.2, "fatol": 1e-3, "maxfev": most}
    return settings(minimize(objective, start, method="Nelder-Mead", options=options).x)
