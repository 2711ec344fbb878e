"""Collocation of blocks and stations: the motion on a lattice, its covariance, and the ramps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..progress import Progress
from .blocks import Blocks
from .covariance import TREND_TERMS, Structure, Variances

# Each channel is a component and the orders of its derivative by x and y: the three velocities
# in the plane's axes, then the horizontal gradients.
CHANNELS = ((0, 0, 0), (1, 0, 0), (2, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, 0, 1))
# A station is an outlier if all other data miss it by this many standard deviations.
OUTLIER_LIMIT = 4.0


@dataclass(frozen=True)
class Reference:
    """The mean over `blocks`, by `shares` (n, 3), that is taken from each component.

    A component that stations fix has no shares.
    """

    blocks: Blocks
    shares: np.ndarray


class Solution:
    """The field given some blocks and the rows of some stations.

    `added` is the variance that each station row got on top of its own, as an outlier.
    """

    def __init__(
        self,
        structure: Structure,
        variances: Variances,
        datum: Reference,
        blocks: Blocks,
        stations: Blocks,
        progress: Progress,
    ) -> None:
        self._structure, self._datum = structure, datum
        self._rows = rows = Blocks.join([blocks, stations])
        self._spectra = variances.spectra[:, :3] * structure.moving
        self._priors = structure.priors
        matrix = structure.covariance(rows, variances, structure.panels(rows, progress))
        self._factor = linalg.cholesky(matrix.T, overwrite_a=True, check_finite=False).T
        self.added = self._weigh_down_outliers(len(blocks))
        self._weights = linalg.cho_solve((self._factor.T, False), rows.values, check_finite=False)
        self._with_terms = structure.design(rows) * self._priors
        shares = datum.shares
        self._datum_trend = np.einsum(
            "nc,nct->ct", shares, structure.trend_basis(datum.blocks.points)
        )
        self._with_datum = self._datum_covariance(rows) * rows.look
        self._datum_variance = (self._datum_covariance(datum.blocks) * shares).sum(axis=0)

    def means(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the (len(y), len(x), 7) `CHANNELS` where the given columns and rows cross."""
        across, down = self._bells(self._rows, x, 0), self._bells(self._rows, y, 1)
        result = self._trend(x, y) @ (self._weights @ self._with_terms[:, :TREND_TERMS])
        loads = self._weights[:, None] * self._rows.look
        for channel, (component, by_x, by_y) in enumerate(CHANNELS):
            scaled = (
                down[by_y] * np.outer(loads[:, component], self._spectra[:, component])[..., None]
            )
            result[..., channel] += scaled.reshape(-1, len(y)).T @ across[by_x].reshape(-1, len(x))
        result[..., :3] -= self._weights @ self._with_datum
        return result

    def covariances(self, x: np.ndarray, y: np.ndarray, channels: int) -> np.ndarray:
        """Return the (len(y), len(x), channels, channels) covariance of the first channels."""
        trend = self._trend(x, y)[:, :, :channels].reshape(-1, channels, TREND_TERMS)
        components = [channel[0] for channel in CHANNELS[:channels]]
        cross = self._lattice_covariance(self._rows, self._rows.look, x, y, channels)
        cross[:, :, :3] -= self._with_datum[:, None, :]
        cross = cross.reshape(len(self._rows), -1)
        cross += self._with_terms[:, :TREND_TERMS] @ trend.reshape(-1, TREND_TERMS).T
        explained = self._whiten(cross).T.reshape(-1, channels, len(self._rows))

        orders = np.array(CHANNELS[:channels])[:, 1:]
        divisors = np.prod(self._structure.lengths[:, None] ** (2 * orders), axis=2)
        own = (self._spectra[:, components] / divisors).sum(axis=0)
        own[:3] += self._datum_variance
        prior = np.diag(own) + (trend * self._priors[:TREND_TERMS]) @ trend.transpose(0, 2, 1)
        datum = self._datum
        shared = self._lattice_covariance(datum.blocks, datum.shares, x, y, channels).sum(axis=0)
        for channel, component in enumerate(components):
            prior[:, channel, component] -= shared[:, channel]
            prior[:, component, channel] -= shared[:, channel]
        result = prior - explained @ explained.transpose(0, 2, 1)
        return result.reshape(len(y), len(x), channels, channels)

    def ramps(self, looks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return each track's ramp coefficients and their covariance, given its mean look vector.

        The offset takes up what the datum removes from the field.
        """
        terms, tracks = self._structure.ramp_terms, len(looks)
        seen = np.zeros((tracks, terms, 3))
        seen[:, 0] = looks
        seen = seen.reshape(-1, 3)
        picked = np.hstack([seen @ self._datum_trend, np.eye(tracks * terms)])
        cross = self._with_terms @ picked.T + self._with_datum @ seen.T
        prior = (picked * self._priors) @ picked.T + (seen * self._datum_variance) @ seen.T
        explained = self._whiten(cross)
        covariance = (prior - explained.T @ explained).reshape(tracks, terms, tracks, terms)
        return (self._weights @ cross).reshape(tracks, terms), np.einsum("tatb->tab", covariance)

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

    def _datum_covariance(self, blocks: Blocks) -> np.ndarray:
        """Return the (n, 3) covariance of each component at the blocks with its datum."""
        means = self._structure.correlations(blocks, self._datum.blocks) @ self._datum.shares
        return np.einsum("knc,kc->nc", means, self._spectra)

    def _trend(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the (len(y), len(x), 7, 4) channels of the trend's terms, less the datum's."""
        structure = self._structure
        nodes = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
        origin, *steps = structure.trend_basis(np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]))
        slopes = [(steps[by_y] - origin)[component] for component, _, by_y in CHANNELS[3:]]
        parts = [
            structure.trend_basis(nodes) - self._datum_trend,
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
