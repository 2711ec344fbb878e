"""The surface of all Shepard methods: nodal functions, blended by inverse distance."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy.spatial import cKDTree

from ...errors import InputError
from ...parallel import ordered_map
from ...progress import SILENT, Progress
from ..samples import Samples
from ..surface import Method, Surface
from ..z_order import z_order
from .neighbours import Candidates, nearest_blocks, radius_blocks
from .nodal import NodalFunctions

# Stands in for a distance of zero: the node then outweighs all others without overflowing.
TOUCHING = 1e-60
TASK = 32_768


@dataclass(frozen=True)
class Blending:
    """The weight (1/d - 1/R) ** `power` of a node at the distance d.

    R is the distance of the `count`-th nearest node, or of the farthest within `radius` if that
    is more. Without a count, R is infinite and all nodes take part. The mean of all values gets
    the weight `background` / R², which only tells where the nodes' weights all vanish.
    """

    count: int | None
    radius: float = 0.0
    power: float = 2.0
    background: float = 0.0

    def blocks(self, tree: cKDTree, points: np.ndarray) -> Iterator[Candidates]:
        """Cover the points with the nodes that can have weight."""
        if self.count and self.radius:
            return radius_blocks(tree, points, self.radius, self.count)
        return nearest_blocks(tree, points, self.count or tree.n)

    def limits(self, distances: np.ndarray) -> np.ndarray:
        """Return R, from the distances of the candidates along the first axis."""
        if self.count is None:
            return np.full(distances.shape[1:], np.inf)
        if self.count >= len(distances):
            return distances.max(axis=0)
        limits = np.partition(distances, self.count - 1, axis=0)[self.count - 1]
        if self.radius:
            limits = np.maximum(limits, (distances * (distances <= self.radius)).max(axis=0))
        return limits

    def weights(self, distances: np.ndarray, limits: np.ndarray) -> np.ndarray:
        """Return the weights, which are not normalised."""
        weights = 1 / distances
        weights -= 1 / limits
        np.maximum(weights, 0, out=weights)
        if self.power != 2:
            return (weights / weights.max(axis=0)) ** self.power
        weights *= weights
        if self.count and not self.background:
            # Nodes that are all equally far share the weight.
            weights += (distances == limits) & ~weights.any(axis=0)
        return weights


class ShepardSurface(Surface):
    """A blend of nodal functions, in any number of dimensions D. Gradients are (m, k, D)."""

    def __init__(
        self, method: Method, samples: Samples, nodal: NodalFunctions, blending: Blending
    ) -> None:
        super().__init__(method, samples)
        self._tree = cKDTree(samples.points)
        self._nodal = nodal
        self._blending = blending
        self._mean = samples.values.mean(axis=0)

    def values(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (m, k) values at (m, D) points."""
        return self._evaluate(points, Blend.values, self._mean.shape, progress)

    def gradients(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (m, k, D) analytic derivatives."""
        return self._evaluate(points, Blend.gradients, (len(self._mean), self._tree.m), progress)

    def _evaluate(
        self,
        points: np.ndarray,
        quantity: Callable[[Blend], np.ndarray],
        shape: tuple[int, ...],
        progress: Progress,
    ) -> np.ndarray:
        result, order = np.empty((len(points), *shape)), z_order(points)

        def task(part: slice) -> None:
            rows = order[part]
            own = points.take(rows, axis=0)
            found = np.empty((*shape, len(rows)))
            for block in self._blending.blocks(self._tree, own):
                progress.check()
                axes = [axis[block.rows] for axis in own.T]
                blend = Blend(self._nodal, self._blending, self._mean, block.nodes, axes)
                found[..., block.rows] = quantity(blend)
            result[rows] = np.moveaxis(found, -1, 0)

        threads = None if len(order) > TASK else 1
        list(ordered_map(task, progress.chunks(len(order), TASK), threads))
        return result


class Blend:
    """The weights and nodal values of (c, g) candidate `nodes` at D `axes` of shape (g, m)."""

    def __init__(
        self,
        nodal: NodalFunctions,
        blending: Blending,
        mean: np.ndarray,
        nodes: np.ndarray,
        axes: list[np.ndarray],
    ) -> None:
        self._nodal, self._blending, self._mean = nodal, blending, mean
        self._nodes = nodes[..., None]
        self._offsets = [axis - centres[self._nodes] for axis, centres in zip(axes, nodal.centres)]
        squares = self._offsets[0] ** 2
        for offset in self._offsets[1:]:
            squares += offset**2
        squares += TOUCHING**2
        self._distances = np.sqrt(squares, out=squares)
        self._limits = blending.limits(self._distances)
        self._weights = blending.weights(self._distances, self._limits)
        self._background = blending.background / self._limits**2
        self._total = self._weights.sum(axis=0) + self._background
        self._parts = nodal.evaluate(self._nodes, self._offsets, self._distances)

    def values(self) -> np.ndarray:
        """Return the (k, g, m) values."""
        sums = [
            (self._weights * part).sum(axis=0) + self._background * mean
            for part, mean in zip(self._parts, self._mean)
        ]
        return np.array(sums) / self._total

    def gradients(self) -> np.ndarray:
        """Return the (k, D, g, m) derivatives, with R moving along with its node."""
        offsets, distances, limits = np.array(self._offsets), self._distances, self._limits
        directions = offsets / distances
        farthest = np.argmax(distances == limits, axis=0)[None, None]
        by_limit = np.take_along_axis(directions, farthest, axis=1) / limits**2
        bases = 1 / distances - 1 / limits
        factors = self._blending.power * self._weights / np.where(bases > 0, bases, np.inf)
        weight_slopes = factors * (by_limit - directions / distances**2)
        background_slope = -2 * self._blending.background / limits * by_limit[:, 0]
        gradients = []
        for component, (part, value) in enumerate(zip(self._parts, self.values())):
            slopes = self._nodal.slopes(component, self._nodes, offsets, distances)
            sums = (self._weights * slopes + weight_slopes * (part - value)).sum(axis=1)
            gradients.append(sums + background_slope * (self._mean[component] - value))
        return np.array(gradients) / self._total


def check_counts(*counts: int | None) -> None:
    """Raise `InputError` unless NQ and NW are left open or of a usable size."""
    if any(count is not None and count not in range(1, 201) for count in counts):
        raise InputError("NQ and NW must lie between 1 and 200.")
