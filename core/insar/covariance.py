"""The stochastic model of line-of-sight data: motion, each track's errors, and their sizes.

Every correlated part is a sum of Gaussian covariances whose lengths double. The mean of such a
field over a Gaussian patch has a closed form, so blocks of any size fit in one matrix.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..progress import Progress
from .blocks import Blocks

# The terms of the field's trend: a shift along each axis, and a rotation about the vertical.
TREND_TERMS = 4
# Columns of the spectra. Ascending and descending passes come at their own times of day, so the
# tracks of each share the errors that follow the terrain or the land cover.
PASSES = slice(3, 5)
FIRST_TRACK = 5
_CHUNK_PAIRS = 1 << 15

# Some rows, and their (lengths, rows, columns) correlations up to the last row's column.
Panel = tuple[slice, np.ndarray]


@dataclass(frozen=True)
class Variances:
    """The variances to estimate, in (mm/yr)², as views of the flat array `all`.

    `spectra` is (lengths, 5 + tracks): the motion along x, y and up, the correlated errors that
    all tracks of one pass share, and each track's own. `white` has one factor for each source.
    """

    all: np.ndarray
    tracks: int

    @property
    def spectra(self) -> np.ndarray:
        return self.all[: -self.tracks - 2].reshape(-1, FIRST_TRACK + self.tracks)

    @property
    def white(self) -> np.ndarray:
        return self.all[-self.tracks - 2 :]


@dataclass(frozen=True)
class Structure:
    """What is fixed in the model.

    `lengths` holds pairs of correlation lengths, along x and along y. Those that are longer along
    x, the strike, are for horizontal motion only. `moving` marks the components that may move. Each
    track has 1, 3 or 6 `ramp_terms` about its row of `centres`, in units of `radius`, and one
    of two `passes`. `priors` are the variances of the field's trend, then of the ramps' terms.
    """

    lengths: np.ndarray
    moving: np.ndarray
    centres: np.ndarray
    radius: float
    ramp_terms: int
    passes: np.ndarray
    priors: np.ndarray

    @property
    def tracks(self) -> int:
        return len(self.centres)

    @property
    def elongated(self) -> np.ndarray:
        return self.lengths[:, 0] > self.lengths[:, 1]

    def blank(self) -> Variances:
        """Return variances that are all zero."""
        return Variances(
            np.zeros(len(self.lengths) * (FIRST_TRACK + self.tracks) + self.tracks + 2), self.tracks
        )

    def error_variance(self, variances: Variances, track: int) -> float:
        """Return a track's correlated error, but for lengths past its size, which are an offset."""
        spectra = variances.spectra[self.lengths[:, 1] <= self.radius].sum(axis=0)
        return float(spectra[FIRST_TRACK + track] + spectra[PASSES][self.passes[track]])

    def loadings(self, blocks: Blocks) -> np.ndarray:
        """Return how much of each column of the spectra each block sees."""
        own = blocks.source[:, None] == np.arange(self.tracks)
        return np.hstack([blocks.look * self.moving, own @ np.eye(2)[self.passes], own])

    def trend_basis(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 3, 4) velocities of the trend's terms."""
        basis = np.tile(np.eye(3, TREND_TERMS), (len(points), 1, 1))
        basis[:, :2, 3] = points[:, ::-1] * [-1, 1] / self.radius
        return basis * self.moving[:, None]

    def ramp_basis(self, blocks: Blocks) -> np.ndarray:
        """Return the terms 1, x, y, x², xy, y² of each block's own track, or zeros."""
        own = np.minimum(blocks.source, self.tracks - 1)
        x, y = ((blocks.points - self.centres[own]) / self.radius).T
        spread = blocks.spread / self.radius**2
        terms = [np.ones_like(x), x, y, x * x + spread, x * y, y * y + spread]
        return np.column_stack(terms[: self.ramp_terms]) * (own == blocks.source)[:, None]

    def design(self, blocks: Blocks) -> np.ndarray:
        """Return the columns of the trend, then those of each track's ramp."""
        trend = np.einsum("nc,nct->nt", blocks.look, self.trend_basis(blocks.points))
        ramps = self.loadings(blocks)[:, FIRST_TRACK:, None] * self.ramp_basis(blocks)[:, None, :]
        return np.hstack([trend, ramps.reshape(len(blocks), -1)])

    def correlations(self, first: Blocks, second: Blocks) -> np.ndarray:
        """Return the (lengths, n, m) covariances of block means, for variances of one."""
        apart = [np.subtract.outer(a, b) ** 2 / -2 for a, b in zip(first.points.T, second.points.T)]
        both, spread = apart[0] + apart[1], np.add.outer(first.spread, second.spread)
        result = np.empty((len(self.lengths), *spread.shape))
        for layer, (along, across) in zip(result, self.lengths):
            narrow = 1 / (spread + across**2)
            if along == across:
                np.multiply(both, narrow, out=layer)
            else:
                wide = 1 / (spread + along**2)
                np.add(apart[0] * wide, apart[1] * narrow, out=layer)
                narrow = np.sqrt(narrow * wide)
            # Far smaller numbers are denormal, and slow every later step a hundredfold.
            np.exp(np.maximum(layer, -60.0, out=layer), out=layer)
            narrow *= along * across
            layer *= narrow
        return result

    def _uncorrelated(self, blocks: Blocks, variances: Variances) -> np.ndarray:
        """Return the covariance matrix of the trend, the ramps and the white noise."""
        design = self.design(blocks)
        matrix = (design * self.priors) @ design.T
        noise = blocks.known + blocks.relative * variances.white[blocks.source]
        # The last term keeps the matrix positive definite in spite of rounding.
        matrix[np.diag_indices_from(matrix)] += noise + 1e-13 * matrix.diagonal().max()
        return matrix

    def panels(self, blocks: Blocks, progress: Progress) -> Iterator[Panel]:
        """Yield the correlations below the diagonal, in strips that fit the processor's cache."""
        step = max(_CHUNK_PAIRS // len(blocks), 16)
        for rows in progress.cancel_only().chunks(len(blocks), step):
            yield rows, self.correlations(blocks.take(rows), blocks.take(slice(rows.stop)))

    def covariance(
        self, blocks: Blocks, variances: Variances, panels: Iterable[Panel]
    ) -> np.ndarray:
        """Return the covariance of the blocks' values. Only the lower triangle is complete."""
        matrix, loadings = self._uncorrelated(blocks, variances), self.loadings(blocks)
        for rows, correlations in panels:
            for layer, spectrum in zip(correlations, variances.spectra):
                part = (loadings[rows] * spectrum) @ loadings[: rows.stop].T
                part *= layer
                matrix[rows, : rows.stop] += part
        return matrix
