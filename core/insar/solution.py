"""Collocation of blocks and stations: the motion on a lattice, its covariance, and the ramps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..progress import Progress
from .blocks import Blocks
from .covariance import TREND_TERMS, Structure, Variances
from .zero import Reference

# Each channel is a component and the orders of its derivative by x and y: the three velocities
# in the plane's axes, then the horizontal gradients.
CHANNELS = ((0, 0, 0), (1, 0, 0), (2, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, 0, 1))
# A station is an outlier if all other data miss it by this many standard deviations.
OUTLIER_LIMIT = 4.0


@dataclass(frozen=True)
class _Tie:
    """A reference's means: their (3, 4) trend, their covariances with the rows, their variance."""

    trend: np.ndarray
    with_rows: np.ndarray
    variance: np.ndarray


@dataclass(frozen=True)
class Weighting:
    """The weight of each row in the correlated parts, and the terms of trend and ramps."""

    weights: np.ndarray
    terms: np.ndarray


class Solution:
    """The field given some blocks and the rows of some stations.

    `added` is the variance that each station row got on top of its own, as an outlier.
    """

    def __init__(
        self,
        structure: Structure,
        variances: Variances,
        blocks: Blocks,
        stations: Blocks,
        progress: Progress,
    ) -> None:
        self._structure, self._block_count = structure, len(blocks)
        self._rows = rows = Blocks.join([blocks, stations])
        self._spectra = variances.spectra[:, :3] * structure.moving
        self._priors = structure.priors
        matrix = structure.covariance(rows, variances, structure.panels(rows, progress))
        self._factor = linalg.cholesky(matrix.T, overwrite_a=True, check_finite=False).T
        self.added = self._weigh_down_outliers(len(blocks))
        self._whitened = self._whiten(rows.values)
        self._design = structure.design(rows)
        self._with_terms = self._design * self._priors
        self._ties: dict[Reference, _Tie] = {}

    def estimate(self, terms: np.ndarray | None = None, with_stations: bool = True) -> Weighting:
        """Return the best estimate, or the best one in which trend and ramps are `terms`."""
        # The stations come last, so without their innovations the blocks alone are solved.
        used = with_stations | (np.arange(len(self._rows)) < self._block_count)
        design, values = self._whiten(self._design) * used[:, None], self._whitened * used
        own = self._priors * (values @ design)
        if terms is not None:
            # The prior means of the terms are moved until their estimates are the given ones.
            response = np.eye(len(own)) - self._priors[:, None] * (design.T @ design)
            values = values - design @ np.linalg.solve(response, terms - own)
        weights = linalg.solve_triangular(self._factor.T, values, check_finite=False)
        return Weighting(weights, own if terms is None else terms)

    def offset(self, estimate: Weighting, reference: Reference) -> np.ndarray:
        """Return the (3,) velocity to add so that an estimate's reference has its level."""
        tie = self._tie(reference)
        mean = tie.trend @ estimate.terms[:TREND_TERMS] + estimate.weights @ tie.with_rows
        return reference.level * self._structure.moving - mean

    def means(self, estimate: Weighting, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the (len(y), len(x), 7) `CHANNELS` where the given columns and rows cross."""
        across, down = self._bells(self._rows, x, 0), self._bells(self._rows, y, 1)
        result = self._trend(x, y) @ estimate.terms[:TREND_TERMS]
        loads = estimate.weights[:, None] * self._rows.look
        for channel, (component, by_x, by_y) in enumerate(CHANNELS):
            scaled = (
                down[by_y] * np.outer(loads[:, component], self._spectra[:, component])[..., None]
            )
            result[..., channel] += scaled.reshape(-1, len(y)).T @ across[by_x].reshape(-1, len(x))
        return result

    def covariances(
        self, x: np.ndarray, y: np.ndarray, reference: Reference, channels: int
    ) -> np.ndarray:
        """Return the (len(y), len(x), channels, channels) covariance of the first channels."""
        tie = self._tie(reference)
        trend = self._trend(x, y, tie.trend)[:, :, :channels].reshape(-1, channels, TREND_TERMS)
        components = [channel[0] for channel in CHANNELS[:channels]]
        cross = self._lattice_covariance(self._rows, self._rows.look, x, y, channels)
        cross[:, :, :3] -= tie.with_rows[:, None, :]
        cross = cross.reshape(len(self._rows), -1)
        cross += self._with_terms[:, :TREND_TERMS] @ trend.reshape(-1, TREND_TERMS).T
        explained = self._whiten(cross).T.reshape(-1, channels, len(self._rows))

        orders = np.array(CHANNELS[:channels])[:, 1:]
        divisors = np.prod(self._structure.lengths[:, None] ** (2 * orders), axis=2)
        own = (self._spectra[:, components] / divisors).sum(axis=0)
        own[:3] += tie.variance
        prior = np.diag(own) + (trend * self._priors[:TREND_TERMS]) @ trend.transpose(0, 2, 1)
        shared = self._lattice_covariance(reference.blocks, reference.shares, x, y, channels)
        shared = shared.sum(axis=0)
        for channel, component in enumerate(components):
            prior[:, channel, component] -= shared[:, channel]
            prior[:, component, channel] -= shared[:, channel]
        result = prior - explained @ explained.transpose(0, 2, 1)
        return result.reshape(len(y), len(x), channels, channels)

    def ramps(self, looks: np.ndarray, reference: Reference) -> tuple[np.ndarray, np.ndarray]:
        """Return each track's ramp coefficients and their covariance, given its mean look vector.

        The offset takes up what the reference removes from the field.
        """
        terms, tracks, tie = self._structure.ramp_terms, len(looks), self._tie(reference)
        seen = np.zeros((tracks, terms, 3))
        seen[:, 0] = looks
        seen = seen.reshape(-1, 3)
        picked = np.hstack([seen @ tie.trend, np.eye(tracks * terms)])
        cross = self._with_terms @ picked.T + tie.with_rows @ seen.T
        prior = (picked * self._priors) @ picked.T + (seen * tie.variance) @ seen.T
        explained = self._whiten(cross)
        covariance = (prior - explained.T @ explained).reshape(tracks, terms, tracks, terms)
        ramps = self.estimate().weights @ cross - seen @ (reference.level * self._structure.moving)
        return ramps.reshape(tracks, terms), np.einsum("tatb->tab", covariance)

    def _whiten(self, columns: np.ndarray) -> np.ndarray:
        return linalg.solve_triangular(self._factor, columns, lower=True, check_finite=False)

    def _weigh_down_outliers(self, first: int) -> np.ndarray:
        """Add variance to the stations that the rest contradicts, the worst one first.

        The stations come last, so the factor's corner is their covariance given the blocks.
        """
        corner = self._factor[first:, first:]
        added = np.zeros(len(corner))
        if not len(corner):
            return added
        surprise = corner @ self._whiten(self._rows.values)[first:]
        inverse = linalg.cho_solve((corner, True), np.eye(len(corner)))
        for _ in range(len(corner) // 5):
            errors = inverse @ surprise / inverse.diagonal()
            worst = np.argmax(errors**2 * inverse.diagonal())
            if errors[worst] ** 2 * inverse[worst, worst] < OUTLIER_LIMIT**2:
                break
            added[worst] += errors[worst] ** 2
            column = inverse[:, worst].copy()
            inverse -= np.outer(column, column) / (column[worst] + 1 / errors[worst] ** 2)
        if added.any():
            corner[:] = np.linalg.cholesky(corner @ corner.T + np.diag(added))
        return added

    def _tie(self, reference: Reference) -> _Tie:
        def covariance(blocks: Blocks) -> np.ndarray:
            means = self._structure.correlations(blocks, reference.blocks) @ reference.shares
            return np.einsum("knc,kc->nc", means, self._spectra)

        if reference not in self._ties:
            basis = self._structure.trend_basis(reference.blocks.points)
            variance = (covariance(reference.blocks) * reference.shares).sum(axis=0)
            self._ties[reference] = _Tie(
                np.einsum("nc,nct->ct", reference.shares, basis),
                covariance(self._rows) * self._rows.look,
                variance + reference.variance * self._structure.moving,
            )
        return self._ties[reference]

    def _trend(self, x: np.ndarray, y: np.ndarray, less: np.ndarray | float = 0.0) -> np.ndarray:
        """Return the (len(y), len(x), 7, 4) channels of the trend's terms, `less` a (3, 4) mean."""
        structure = self._structure
        nodes = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
        origin, *steps = structure.trend_basis(np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]))
        slopes = [(steps[by_y] - origin)[component] for component, _, by_y in CHANNELS[3:]]
        parts = [
            structure.trend_basis(nodes) - less,
            np.tile(slopes, (len(nodes), 1, 1)),
        ]
        return np.concatenate(parts, axis=1).reshape(len(y), len(x), len(CHANNELS), -1)

    def _bells(self, blocks: Blocks, at: np.ndarray, axis: int) -> tuple[np.ndarray, np.ndarray]:
        """Return one axis's (n, lengths, len(at)) factor of the correlation, and its derivative."""
        lengths = self._structure.lengths[:, axis, None]
        width = blocks.spread[:, None, None] + lengths**2
        step = at - blocks.points[:, axis, None, None]
        bell = np.exp(np.maximum(step**2 / (-2 * width), -60.0)) * (lengths / np.sqrt(width))
        return bell, bell * (-step / width)

    def _lattice_covariance(
        self, blocks: Blocks, look: np.ndarray, x: np.ndarray, y: np.ndarray, channels: int
    ) -> np.ndarray:
        """Return the (n, nodes, channels) covariance of the correlated motion."""
        across, down = self._bells(blocks, x, 0), self._bells(blocks, y, 1)
        result = np.empty((len(blocks), len(y), len(x), channels))
        for channel, (component, by_x, by_y) in enumerate(CHANNELS[:channels]):
            scaled = (
                down[by_y] * np.outer(look[:, component], self._spectra[:, component])[..., None]
            )
            result[..., channel] = scaled.transpose(0, 2, 1) @ across[by_x]
        return result.reshape(len(blocks), len(x) * len(y), channels)
