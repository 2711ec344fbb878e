"""The surface of collocation and of the kernel splines: one dense fit, or a blend of local ones."""

from __future__ import annotations

from copy import copy
from dataclasses import replace
from typing import Callable

import numpy as np

from ...errors import LimitError
from ...progress import SILENT, Progress
from ..calibration import Calibration
from ..propagation import Influence, LinearSurface
from ..samples import Samples, WithheldErrors
from ..sites import Sites, typical_spacing
from ..surface import Method
from .discs import Cover, Share
from .functions import Kernel
from .kriging import kernel_matrix
from .patch import KernelPatch

# The most unknowns in one dense system, and the most samples in all patches together.
DENSE = 2000
MOST_SAMPLES = 200_000
# The most samples whose prediction error is computed densely, and whose factors stay in memory.
DENSE_ERRORS, MOST_KEPT = 300, 25_000
# Points times samples in one task.
TASK = 1_000_000


def check_size(samples: Samples) -> None:
    """Refuse samples that are unfit, or too many for a kernel method."""
    if len(samples) > MOST_SAMPLES:
        raise LimitError(
            "This method takes at most {most:,} points, but there are {count:,}. "
            "Use the multilevel B-spline.",
            most=MOST_SAMPLES,
            count=len(samples),
        )
    samples.check()


class KernelSurface(LinearSurface):
    """The fit of a kernel to samples whose noise the model takes to have (n, k) variances.

    `caution` widens the prediction variance of a model that has itself learnt from the samples.
    """

    def __init__(
        self,
        method: Method,
        samples: Samples,
        kernel: Kernel,
        noise: np.ndarray,
        progress: Progress,
        caution: float = 1.0,
    ) -> None:
        super().__init__(method, samples)
        self.kernel, self.noise, self._caution = kernel, noise, caution
        self._sites = sites = Sites(samples.points, noise)
        self._cover = Cover(sites.points, DENSE // kernel.coupled, progress)
        self._patches = self._fit(self._cover, progress)
        self._local: tuple[Cover, list[KernelPatch]] | None = None
        self._calibration: Calibration | None = None
        self._step = typical_spacing(sites.points) / 2

    def with_values(self, values: np.ndarray) -> KernelSurface:
        surface = copy(self)
        surface.samples = replace(self.samples, values=values)
        merged = self._sites.merge(values)
        pairs = zip(self._patches, self._cover.nodes)
        surface._patches = [patch.with_values(merged[rows]) for patch, rows in pairs]
        surface._calibration = None
        return surface

    def leave_one_out(self, progress: Progress = SILENT) -> WithheldErrors:
        return self._calibrated(progress).withheld

    def prediction_covariance(
        self, points: np.ndarray, gradients: bool = False, progress: Progress = SILENT
    ) -> np.ndarray:
        """A gradient's error is that of its mean across the typical spacing of the samples.

        At a point it would be infinite for the rougher kernels.
        """

        def prepare(share: Share) -> Callable[[Share], np.ndarray]:
            patch = patches[share.patch]
            groups, step = patch.groups(), self._step if gradients else None
            return lambda piece: patch.covariance(groups, places[:, piece.rows], step)

        calibration = self._calibrated(progress.part(0, 0.1))
        places = self.kernel.locate(points)
        cover, patches = self._local_fits(progress.cancel_only())
        result = np.zeros((len(points), *(self.samples.values.shape[1], 1 + 2 * gradients) * 2))
        for share, part in cover.map(prepare, points, False, TASK // 8, progress.part(0.1, 0.9)):
            result[share.rows] += share.weights[:, :, None, None, None] * part
        for rows in progress.part(0.9, 1).chunks(len(points), 4096):
            diagonal = np.einsum("maiai->mai", result[rows])
            np.maximum(diagonal, 0, out=diagonal)
            diagonal[:, :, 0] += self._scatter(places[:, rows])
            scales = np.sqrt(calibration.factors(points[rows]))
            result[rows] *= scales[:, :, None, None, None] * scales[:, None, None, :, None]
        return self.widened_in_gaps(result, points, progress.part(1, 1))

    def joint_covariance(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (m, k, m, k) error of the values, without what is peculiar to each site."""
        count, components, coupled = len(points), self.samples.values.shape[1], self.kernel.coupled
        own = self.influence(points, False, progress)
        rows = own[0].columns[: len(own[0].columns) // coupled] // components
        places, nodes = self.kernel.locate(points), self.kernel.locate(self.samples.points[rows])
        prior, cross, inner = (
            kernel_matrix(self.kernel, a, b)
            for a, b in ((places, places), (places, nodes), (nodes, nodes))
        )
        result = np.zeros((components, count, components, count))
        for first in range(0, components, coupled):
            some = slice(first, first + coupled)
            weights = np.vstack([each.weights[:, 0] for each in own[some]])
            half = (
                cross - (weights @ inner + weights * self.noise[rows, some].T.ravel()) / 2
            ) @ weights.T
            result[some, :, some] = (prior - half - half.T).reshape(coupled, count, coupled, count)
        factors = self._calibrated(progress).factors(points)
        variances = factors * np.maximum(np.einsum("amam->ma", result), 1e-300)
        widened = self.widened_in_gaps(
            (variances[:, :, None] * np.eye(components))[:, :, None, :, None], points
        )
        scales = np.sqrt(factors * np.einsum("maiai->a", widened) / variances.sum(axis=0))
        return result.transpose(1, 0, 3, 2) * scales[:, :, None, None] * scales

    def influence(
        self, points: np.ndarray, gradients: bool, progress: Progress, nearby: bool = False
    ) -> list[Influence]:
        """`nearby` takes the small patches of the prediction error, which are much quicker."""
        cover, patches = self._local_fits(progress) if nearby else (self._cover, self._patches)
        shares = cover.shares(points, gradients)
        used = np.unique(np.concatenate([cover.nodes[share.patch] for share in shares]))
        components, coupled = self.samples.values.shape[1], self.kernel.coupled
        total = np.zeros((components, len(points), 1 + 2 * gradients, coupled, len(used)))
        for share in shares:
            progress.check()
            patch, columns = patches[share.patch], np.searchsorted(used, cover.nodes[share.patch])
            for a, weights in enumerate(
                patch.weights(patch.groups(), points[share.rows], gradients)
            ):
                weights = _product(share.weights, weights.swapaxes(1, 2)).swapaxes(1, 2)
                weights = weights.reshape(len(weights), -1, coupled, len(columns))
                if len(shares) == 1:
                    total[a] = weights
                else:
                    total[a][share.rows[:, None], :, :, columns] += weights.transpose(0, 3, 1, 2)
        sources = [list(range(coupled)) if coupled > 1 else [a] for a in range(components)]
        return [self._sites.influence(used, *pair) for pair in zip(sources, total)]

    def evaluate(self, points: np.ndarray, gradients: bool, progress: Progress) -> np.ndarray:
        def prepare(share: Share) -> Callable[[Share], np.ndarray]:
            return lambda piece: self._patches[share.patch].evaluate(points[piece.rows], gradients)

        result = np.zeros((len(points), self.samples.values.shape[1], 1 + 2 * gradients))
        for share, part in self._cover.map(prepare, points, gradients, TASK, progress):
            result[share.rows] += _product(share.weights, part)
        return result

    def _fit(self, cover: Cover, progress: Progress) -> list[KernelPatch]:
        sites = self._sites
        values, keep = sites.merge(self.samples.values), len(sites.points) <= MOST_KEPT
        return [
            KernelPatch(self.kernel, sites.points[rows], values[rows], sites.noise[rows], keep)
            for rows in progress.each(cover.nodes)
        ]

    def _local_fits(self, progress: Progress) -> tuple[Cover, list[KernelPatch]]:
        """Return small patches. An error costs their size squared, and far samples add little."""
        if len(self._patches) > 1 or len(self._sites.points) <= DENSE_ERRORS:
            return self._cover, self._patches
        if self._local is None:
            cover = Cover(self._sites.points, DENSE_ERRORS, progress)
            self._local = cover, self._fit(cover, progress)
        return self._local

    def _scatter(self, places: np.ndarray) -> np.ndarray:
        return np.reshape(self.kernel.scatter(places), (-1, 1))

    def _calibrated(self, progress: Progress) -> Calibration:
        if self._calibration is None:
            sites = self._sites
            errors, variances = np.zeros((2, *sites.noise.shape))
            for share in progress.each(self._cover.shares(sites.points, False)):
                nodes = self._cover.nodes[share.patch]
                own = np.minimum(np.searchsorted(nodes, share.rows), len(nodes) - 1)
                for total, part in zip((errors, variances), self._patches[share.patch].withheld()):
                    total[share.rows] += share.weights * part[own]
            values = self.samples.values
            errors = values - (sites.merge(values) - errors)[sites.of_sample]
            variances = (variances + self._scatter(self.kernel.locate(sites.points)))[
                sites.of_sample
            ]
            self._calibration = self._calibrate(errors, variances)
        return self._calibration

    def _calibrate(self, errors: np.ndarray, variances: np.ndarray) -> Calibration:
        return Calibration(self.samples, errors, variances, self._caution)


def nearby_influence(
    surface: LinearSurface, points: np.ndarray, gradients: bool
) -> list[Influence]:
    """Return the samples' weights in any surface, near enough for an error estimate."""
    if isinstance(surface, KernelSurface):
        return surface.influence(points, gradients, SILENT, nearby=True)
    return surface.influence(points, gradients, SILENT)


def _product(weights: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """Multiply (m, j, d) values and derivatives by (m, d) weights and their derivatives."""
    product = weights[:, None, :1] * terms
    product[:, :, 1:] += weights[:, None, 1:] * terms[:, :, :1]
    return product
