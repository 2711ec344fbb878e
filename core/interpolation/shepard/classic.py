"""Shepard's methods without guards: the original, and the two that GeoSuite takes from ALGLIB."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...cleaning.arrays import as_option
from ...errors import InputError, LimitError
from ...messages import Message
from ...progress import SILENT, Progress
from ..samples import Samples
from ..surface import Method
from .blend import Blending, ShepardSurface, check_counts
from .modified import FIT_BLOCK, describe_nodal
from .neighbours import distinct_neighbours
from .nodal import NodalFunction, NodalFunctions, mean_gradients, monomials

# Renka's NQ and NW by dimension.
NEIGHBOURS = {2: (13, 19), 3: (17, 32)}
MOST_ORIGINAL_NODES = 20_000


@dataclass(frozen=True)
class OriginalShepard(Method):
    """The mean of all values, weighted by distance ** -`power` (Shepard 1968).

    Parameters
    ----------
    power : float
        Up to 50. The higher it is, the more the nearest node counts.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [4, 0], [0, 4], [4, 4]], [1, 3, 5, 7])
    >>> core.OriginalShepard(3).fit(samples).values([[4, 0], [2, 2]]).round(6).tolist()
    [3.0, 4.0]
    """

    power: float = 2.0

    def fit(self, samples: Samples, progress: Progress = SILENT) -> ShepardSurface:
        samples.check(area=False)
        if not 0 < self.power <= 50:
            raise InputError("The power must be greater than 0 and at most 50.")
        if len(samples) > MOST_ORIGINAL_NODES:
            raise LimitError(
                "The original Shepard method takes at most {most} points, but there are {count}. "
                "Use the modified Shepard method.",
                most=MOST_ORIGINAL_NODES,
                count=len(samples),
            )
        nodal = NodalFunctions.constant(samples.points, samples.values)
        surface = ShepardSurface(self, samples, nodal, Blending(None, power=self.power))
        surface.description = (
            Message("Inverse distance to the power {power:g}.", power=self.power),
        )
        return surface


@dataclass(frozen=True)
class RadiusShepard(Method):
    """ALGLIB 3.9's blend of the values within `radius`, and of at least the 2 ** D + 1 nearest.

    The surface jumps where a node enters the radius.

    Parameters
    ----------
    radius : float, optional
        By default the median distance to a node's 19th neighbour, or the 32nd in three dimensions.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [4, 0], [0, 4], [4, 4]], [1, 3, 5, 7])
    >>> core.RadiusShepard(5).fit(samples).values([[4, 0], [2, 2]]).round(6).tolist()
    [3.0, 4.0]
    """

    radius: float | None = None

    def fit(self, samples: Samples, progress: Progress = SILENT) -> ShepardSurface:
        samples.check(area=False)
        points, radius = samples.points, self.radius
        if radius is None:
            rank = min(NEIGHBOURS[points.shape[1]][1] + 1, len(points))
            radius = float(np.median(cKDTree(points).query(points, [rank])[0])) or 1.0
        if not 0 < radius < np.inf:
            raise InputError("The radius must be greater than 0.")
        nodal = NodalFunctions.constant(points, samples.values)
        blending = Blending(2 ** points.shape[1] + 1, radius)
        surface = ShepardSurface(RadiusShepard(radius), samples, nodal, blending)
        surface.description = (Message("Radius {radius:.6g}.", radius=radius),)
        return surface


@dataclass(frozen=True)
class AlglibShepard(Method):
    """The modified Shepard method as ALGLIB 3.9 computes it.

    `nq` and `nw` are raised to ALGLIB's least values. Nodes that lie close together and disagree
    make linear and quadratic nodal functions overshoot without bound.

    Parameters
    ----------
    nodal_function : NodalFunction
    nq, nw : int, optional
        The neighbours that shape a nodal function, and the nodes that a point blends.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [4, 0], [0, 4], [4, 4]], [1, 3, 5, 7])
    >>> core.AlglibShepard(0).fit(samples).values([[4, 0], [2, 2]]).round(6).tolist()
    [3.0, 4.0]
    """

    nodal_function: NodalFunction = NodalFunction.QUADRATIC
    nq: int | None = None
    nw: int | None = None

    def fit(self, samples: Samples, progress: Progress = SILENT) -> ShepardSurface:
        samples.check(area=False)
        check_counts(self.nq, self.nw)
        count, dimensions = samples.points.shape
        kind = as_option(self.nodal_function, "nodal_function", NodalFunction)
        least = 2**dimensions + 1
        terms = {
            NodalFunction.LINEAR: dimensions + 1,
            NodalFunction.QUADRATIC: (dimensions + 1) * (dimensions + 2) // 2,
        }.get(kind, 0)
        usual_nq, usual_nw = NEIGHBOURS[dimensions]
        nq = min(max(self.nq or usual_nq, int(np.ceil(1.5 * terms)) + 1, least), count)
        nw = min(max(self.nw or usual_nw, least), count)
        nodal = NodalFunctions.constant(samples.points, samples.values)
        if kind != NodalFunction.CONSTANT:
            neighbours = distinct_neighbours(cKDTree(samples.points), nq, progress)
            parts = [
                _coefficients(samples, kind, rows, neighbours[rows])
                for rows in progress.chunks(count, FIT_BLOCK // nq)
            ]
            nodal = NodalFunctions(nodal.centres, nodal.values, np.concatenate(parts).T.copy())
        surface = ShepardSurface(self, samples, nodal, Blending(nw))
        surface.description = (describe_nodal(kind, nq, nw),)
        return surface


def _coefficients(
    samples: Samples, kind: NodalFunction, rows: slice, neighbours: np.ndarray
) -> np.ndarray:
    offsets = samples.points[neighbours] - samples.points[rows, None]
    rises = samples.values[neighbours] - samples.values[rows, None]
    distances = np.linalg.norm(offsets, axis=2)
    real = distances > 0
    farthest = distances.max(axis=1, keepdims=True)
    weights = (real * (farthest - distances) / np.where(real, distances, 1.0)) ** 2
    # The nearest neighbour has weight 1, even if it is also the farthest.
    nearest = weights[:, :1]
    weights = np.where(nearest > 0, weights / np.where(nearest > 0, nearest, 1.0), real)
    if kind == NodalFunction.FAST_LINEAR:
        return mean_gradients(offsets, rises, weights)
    design = monomials(offsets, kind == NodalFunction.QUADRATIC) * weights[..., None]
    return np.linalg.pinv(design, 5e-12) @ (rises * weights[..., None])
