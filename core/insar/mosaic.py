"""The solutions of all tiles, blended on one lattice."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..messages import listed
from ..parallel import ordered_map
from ..progress import Progress
from .lattice import LatticeTile, NodeLattice
from .model import Model
from .solution import CHANNELS


@dataclass(frozen=True)
class Mosaic:
    """The `CHANNELS` on a lattice, and the covariance of the first few at every other node.

    `determined` is the (3, rows, columns) mask of east, north and up. `means` holds the
    coefficients of a cubic B-spline.
    """

    lattice: NodeLattice
    determined: np.ndarray
    means: np.ndarray
    covariances: np.ndarray

    @classmethod
    def solve(
        cls,
        model: Model,
        lattice: NodeLattice,
        determined: np.ndarray,
        channels: int,
        progress: Progress,
    ) -> Mosaic:
        """Solve each tile that holds a result, with the covariances of so many channels."""
        determined = determined.T.reshape(3, *lattice.shape)
        coarse, mapped = replace(lattice, density=1), determined.any(axis=0)
        pairs = [
            pair for pair in zip(lattice.tiles(), coarse.tiles()) if mapped[pair[0].window].any()
        ]
        waiting = progress.cancel_only()

        def solve_tile(
            pair: tuple[LatticeTile, LatticeTile],
        ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
            fine, wide = pair
            solution, outliers = model.around(fine.box, waiting)
            motion, squares = model.motion(solution), np.zeros((1, 1, 0, 0))
            if channels:
                mean = motion(wide.x, wide.y)[..., :channels]
                squares = solution.covariances(wide.x, wide.y, model.reference, channels)
                squares += mean[..., None] * mean[..., None, :]
            return motion(fine.x, fine.y), squares, outliers

        means = np.zeros((len(CHANNELS), *lattice.shape))
        moments = np.zeros((channels, channels, *coarse.shape))
        outliers: list[int] = []
        solved = ordered_map(solve_tile, progress.each(pairs))
        for (fine, wide), (mean, squares, rows) in zip(pairs, solved):
            means[(..., *fine.window)] += mean.transpose(2, 0, 1) * fine.weights
            moments[(..., *wide.window)] += squares.transpose(2, 3, 0, 1) * wide.weights
            outliers += list(model.survey.station_index[rows])
        # From blended second moments, the covariance includes the tiles' disagreement.
        centres = means[:channels, :: lattice.density, :: lattice.density]
        for row, centre in zip(moments, centres):
            row -= centre * centres
        for layer in means:
            layer[:] = ndimage.spline_filter(layer, order=3, mode="mirror")
        if outliers and model.survey.stations is not None:
            names = model.survey.stations.names[np.unique(outliers)]
            progress.warn(
                "{count} station(s) disagree with all other data and lost most of their weight: "
                "{names}.",
                count=len(names),
                names=listed(names),
            )
        return cls(lattice, determined, means, moments)

    def known(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 3) mask of the determined components at points of the plane."""
        where = np.rint(np.nan_to_num(self.lattice.indices(points), nan=-1.0))
        inside = ((where >= 0) & (self.lattice.shape > where.T).T).all(axis=0)
        rows, columns = (where * inside).astype(int)
        return (self.determined[:, rows, columns] & inside).T

    def values(self, points: np.ndarray, channels: list[int]) -> np.ndarray:
        """Return some channels at (m, 2) points, whether they are determined or not."""
        return _sample(self.lattice, [self.means[channel] for channel in channels], points, 3)

    def covariance(self, points: np.ndarray, channels: list[int]) -> np.ndarray:
        """Return the covariance of some channels. Linear weights keep it positive definite."""
        first, second = np.triu_indices(len(channels))
        table = [self.covariances[channels[a], channels[b]] for a, b in zip(first, second)]
        result = np.empty((len(points), len(channels), len(channels)))
        sampled = _sample(replace(self.lattice, density=1), table, points, 1)
        result[:, first, second] = result[:, second, first] = sampled
        return result


def _sample(
    lattice: NodeLattice, layers: list[np.ndarray], points: np.ndarray, order: int
) -> np.ndarray:
    where = np.nan_to_num(lattice.indices(points))
    return np.column_stack(
        [
            ndimage.map_coordinates(layer, where, order=order, mode="mirror", prefilter=False)
            for layer in layers
        ]
    )
