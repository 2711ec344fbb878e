"""The size of map units on the ground. A figure in metres is in these metres, in every CRS."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from .grid import Grid

# A projection whose lengths are as near as this to the ground's, such as UTM or a national grid,
# is taken at its word: its users expect a residual to be the difference of their coordinates.
TRUE_TO_SCALE = 0.005
_STEP_METRES = 10.0
_MOST_NODES = 129


@dataclass(frozen=True)
class Ground:
    """A map whose unit is about `unit` metres long.

    `locate` gives the (m, 3) geocentric positions of (m, 2) map points, NaN off the globe. It is
    None for a map that is true to scale, or that has no place on a globe.
    """

    unit: float = 1.0
    locate: Callable[[np.ndarray], np.ndarray] | None = None

    def around(self, points: np.ndarray) -> Ground:
        """Return the ground for data at (n, 2) points: without `locate` if true to scale there."""
        errors = self.stretch(points[:: 1 + len(points) // 200]) / self.unit - np.eye(2)
        return self if (np.abs(errors) > TRUE_TO_SCALE).any() else Ground(self.unit)

    def stretch(self, points: np.ndarray) -> np.ndarray:
        """Return the (m, 2, 2) matrices that turn small steps at (m, 2) points into metres.

        They are symmetric, so a step stays along the map's axes and is not turned to true north.
        """
        if self.locate is None:
            return np.broadcast_to(self.unit * np.eye(2), (len(points), 2, 2))
        step = _STEP_METRES / self.unit
        ahead, behind = (
            np.stack([self.locate(points + sign * step * axis) for axis in np.eye(2)], axis=1)
            for sign in (1, -1)
        )
        tangents = (ahead - behind) / (2 * step)
        squares = tangents @ tangents.transpose(0, 2, 1)
        # The square root of a 2 x 2 matrix in closed form.
        area = np.linalg.norm(np.cross(tangents[:, 0], tangents[:, 1]), axis=1)[:, None, None]
        trace = np.einsum("mii->m", squares)[:, None, None]
        return (squares + area * np.eye(2)) / np.sqrt(trace + 2 * area)

    def metres(self, points: np.ndarray, steps: np.ndarray) -> np.ndarray:
        """Return small (m, 2) steps from (m, 2) points in metres along the map's x and y."""
        return np.einsum("mij,mj->mi", self.stretch(points), steps)


class GroundGrid:
    """`Ground.stretch` for the many cells of a grid, interpolated. It is safe on any thread."""

    def __init__(self, ground: Ground, grid: Grid) -> None:
        counts = [1 if ground.locate is None else min(size, _MOST_NODES) for size in grid.shape]
        self._nodes = [np.linspace(0, size - 1, count) for size, count in zip(grid.shape, counts)]
        points = grid.to_map(self._nodes[1] + 0.5, self._nodes[0][:, None] + 0.5)
        stretch = ground.stretch(points.reshape(-1, 2)).reshape(*counts, 2, 2)
        # In degrees and in Mercator's projection a whole row has one scale.
        if np.allclose(stretch, stretch[:, :1], rtol=0, atol=1e-7 * ground.unit, equal_nan=True):
            stretch = stretch[:, :1]
        self._stretch = stretch

    def stretch(self, rows: slice = slice(None), columns: slice = slice(None)) -> np.ndarray:
        """Return matrices that broadcast to the (rows, columns, 2, 2) of a window."""
        result = self._stretch
        for axis, (window, nodes) in enumerate(zip((rows, columns), self._nodes)):
            if result.shape[axis] > 1:
                places = np.arange(round(nodes[-1]) + 1)[window] / nodes[1]
                first = np.minimum(places.astype(int), len(nodes) - 2)
                share = (places - first).reshape(-1, *[1] * (3 - axis))
                low, high = result.take(first, axis), result.take(first + 1, axis)
                result = low + share * (high - low)
        return result
