"""The modified Shepard method, guarded so that close passpoints cannot throw it off."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ...cleaning.arrays import as_option
from ...messages import Message
from ...parallel import ordered_map
from ...progress import SILENT, Progress
from ..samples import Samples
from ..surface import Method
from .blend import Blend, Blending, ShepardSurface, check_counts
from .neighbours import distinct_neighbours
from .nodal import Guards, NodalFunction, NodalFunctions, mean_gradients, monomials

# The default NQ and NW by dimension.
NEIGHBOURS = {2: (18, 14), 3: (30, 24)}
# The relative misfit m of an undamped polynomial is taken for noise. Then the neighbours within
# this many radii, times m, weigh alike, since the slope towards a close one is mostly noise.
LEVELLING = 3.0
# The ridge on the slope per m², and that on the curvature per m.
SLOPE_DAMPING, CURVATURE_DAMPING = 1.5, 0.1
# Where the misfit comes from steps instead, a neighbour within this share of the radius dominates
# the fit so that a step stays a step, and the ridges per m are slight.
CLOSE, STEP_DAMPING = 0.3, (1e-4, 0.05)
# Steps are tried if this share of the nodes has a neighbour within this share of the radius.
PAIRED, PAIR = 0.1, 0.02
# A polynomial is trusted up to this many times the baseline over which it was measured.
REACH = 8.0
# It may leave its neighbours' range by this share of that range, so that peaks stay round.
MARGIN = 0.1
BACKGROUND = 1e-6
# Pairs of node and neighbour that are fitted at once.
FIT_BLOCK = 30_000


@dataclass(frozen=True)
class ModifiedShepard(Method):
    """Shepard's method after Renka (1988), in two or three dimensions, with guards.

    Each node gets a polynomial fitted to its `nq` nearest neighbours, and a point blends those of
    its `nw` nearest nodes. The surface is exact at the nodes and continuous. It never leaves the
    range of the values by more than a tenth of that range, and tends to their mean far away.
    One node is enough, and nodes may lie on a line.

    Parameters
    ----------
    nodal_function : NodalFunction
    nq, nw : int, optional
        The neighbours that shape a nodal function, and the nodes that a point blends.
    steps : bool, optional
        Whether close nodes that disagree mark a step, and not noise. By default they do only if
        that predicts withheld nodes clearly better.

    Examples
    --------
    >>> from geospline import core
    >>> samples = core.Samples([[0, 0], [4, 0], [0, 4], [4, 4]], [1, 3, 5, 7])
    >>> core.ModifiedShepard().fit(samples).values([[4, 0], [2, 2]]).round(6).tolist()
    [3.0, 4.0]
    """

    nodal_function: NodalFunction = NodalFunction.QUADRATIC
    nq: int | None = None
    nw: int | None = None
    steps: bool | None = None

    def fit(self, samples: Samples, progress: Progress = SILENT) -> ShepardSurface:
        samples.check(area=False)
        check_counts(self.nq, self.nw)
        method = self.settled(samples, progress)
        kind, nq, blending = self._settings(*samples.points.shape)
        neighbours = distinct_neighbours(cKDTree(samples.points), nq, progress)
        nodes = np.arange(len(samples))
        parts = [
            _fit_guarded(samples, kind, nodes[rows], neighbours[rows], bool(method.steps))
            for rows in progress.chunks(len(nodes), FIT_BLOCK // nq)
        ]
        surface = ShepardSurface(method, samples, NodalFunctions.joined(parts), blending)
        surface.description = (describe_nodal(kind, nq, blending.count or len(samples)),)
        if method.steps:
            surface.description += (Message("Close pairs that disagree are kept as steps."),)
        return surface

    def withheld_errors(
        self, samples: Samples, progress: Progress = SILENT, rows: np.ndarray | None = None
    ) -> np.ndarray:
        # Leave-one-out for two or more distinct nodes, or for some `rows` of them. It is exact,
        # although only the functions that a node's place blends are refitted.
        kind, nq, blending = self._settings(len(samples) - 1, samples.points.shape[1])
        nw = blending.count or len(samples) - 1
        neighbours = distinct_neighbours(cKDTree(samples.points), max(nq + 1, nw), progress)
        mean, steps = samples.values.mean(axis=0), bool(self.settled(samples, progress).steps)
        withheld = np.arange(len(samples)) if rows is None else rows

        def errors(part: slice) -> np.ndarray:
            rows = withheld[part]
            blended = neighbours[rows, :nw].T
            around = neighbours[blended, : nq + 1]
            passed = np.cumsum(around == rows[:, None], axis=2)
            others = np.where(passed[..., :nq], around[..., 1:], around[..., :nq])
            nodal = _fit_guarded(samples, kind, blended.ravel(), others.reshape(-1, nq), steps)
            nodes = np.arange(blended.size).reshape(blended.shape)
            axes = list(samples.points[rows].T[..., None])
            return (
                samples.values[rows] - Blend(nodal, blending, mean, nodes, axes).values()[..., 0].T
            )

        chunks = progress.chunks(len(withheld), FIT_BLOCK // (nq * nw))
        return np.concatenate(list(ordered_map(errors, chunks)))

    def settled(self, samples: Samples, progress: Progress) -> ModifiedShepard:
        # The same settings with `steps` decided, for those who fit many times.
        if self.steps is not None:
            return self
        calm, stepped = replace(self, steps=False), replace(self, steps=True)
        rows = np.arange(0, len(samples), 1 + len(samples) // 3000)
        if len(rows) < 50:
            return calm
        near, far = cKDTree(samples.points).query(samples.points[rows], [2, 19])[0].T
        paired = (near > 0) & (near < PAIR * far)
        if paired.mean() < PAIRED:
            return calm
        one, other = (
            np.sum(method.withheld_errors(samples, progress.cancel_only(), rows) ** 2, axis=1)
            for method in (calm, stepped)
        )
        gains = one - other
        return stepped if gains.mean() > 2 * gains.std() / np.sqrt(len(gains)) else calm

    def _settings(self, count: int, dimensions: int) -> tuple[NodalFunction, int, Blending]:
        """Return the nodal function, NQ and the blending that this many nodes can carry."""
        usual_nq, usual_nw = NEIGHBOURS[dimensions]
        nq = max(min(self.nq or usual_nq, count - 1), 1)
        # The farthest node has no weight, and a grid's cell has 2 ** D corners.
        nw = max(self.nw or usual_nw, 2**dimensions + 1)
        kind = as_option(self.nodal_function, "nodal_function", NodalFunction)
        if kind == NodalFunction.QUADRATIC and nq < dimensions * (dimensions + 3) // 2 + 3:
            kind = NodalFunction.LINEAR
        return kind, nq, Blending(nw if nw < count else None, background=BACKGROUND)


def describe_nodal(kind: NodalFunction, nq: int, nw: int) -> Message:
    """Return the settings of a modified Shepard method in words."""
    return (
        Message("Constant nodal functions, NW = {nw}.", nw=nw),
        Message("Linear nodal functions, NQ = {nq}, NW = {nw}.", nq=nq, nw=nw),
        Message("Quadratic nodal functions, NQ = {nq}, NW = {nw}.", nq=nq, nw=nw),
        Message("Fast linear nodal functions, NQ = {nq}, NW = {nw}.", nq=nq, nw=nw),
    )[kind]


def _fit_guarded(
    samples: Samples, kind: NodalFunction, nodes: np.ndarray, neighbours: np.ndarray, steps: bool
) -> NodalFunctions:
    centres, values = samples.points[nodes], samples.values[nodes]
    if kind == NodalFunction.CONSTANT:
        return NodalFunctions.constant(centres, values)
    offsets = samples.points.take(neighbours, axis=0) - centres[:, None]
    rises = samples.values.take(neighbours, axis=0) - values[:, None]
    distances = np.sqrt(np.einsum("nqd,nqd->nq", offsets, offsets))
    radii = 1.1 * distances.max(axis=1, keepdims=True)
    radii[radii == 0] = 1.0
    shares = np.where(distances > 0, np.maximum(distances / radii, 1e-12), 1.0)
    # Weights on the slopes towards the neighbours; Renka's on the rises are these over d².
    weights = _normalised((1 - shares) ** 2 + 1e-300)
    if kind == NodalFunction.FAST_LINEAR:
        weights = _normalised(weights / shares**2)
        coefficients = mean_gradients(offsets, rises, weights)
    else:
        quadratic = kind == NodalFunction.QUADRATIC
        design = monomials(offsets / radii[..., None], quadratic) / shares[..., None]
        slopes, dimensions = rises / shares[..., None], centres.shape[1]
        # Both guards grow with the misfit, so data that a polynomial fits are reproduced.
        misfits = _misfits(design, slopes, weights)[:, None]
        if steps:
            weights = _normalised(weights * (1 + np.square(misfits * np.square(CLOSE / shares))))
            damping = misfits * STEP_DAMPING
        else:
            weights = _normalised(weights / (1 + np.square(LEVELLING * misfits / shares)))
            damping = np.hstack([SLOPE_DAMPING * misfits**2, CURVATURE_DAMPING * misfits])
        coefficients = _ridge_fit(design, slopes, weights, _ridges(damping, dimensions, quadratic))
        coefficients /= monomials(np.repeat(radii, dimensions, axis=1), quadratic)[..., None]
    # Reducing over the first axis is several times faster than over a short inner one.
    stacked = rises.transpose(1, 2, 0).copy()
    low, high = np.minimum(stacked.min(axis=0), 0), np.maximum(stacked.max(axis=0), 0)
    margin = MARGIN * (high - low)
    guards = Guards(REACH * radii[:, 0] * np.sum(weights * shares, 1), low - margin, high + margin)
    return NodalFunctions(centres.T.copy(), values.T.copy(), coefficients.T.copy(), guards)


def _normalised(weights: np.ndarray) -> np.ndarray:
    return weights / weights.sum(axis=1, keepdims=True)


def _misfits(design: np.ndarray, slopes: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the (n,) share of the slopes, from 0 to 1, that an undamped fit leaves unexplained."""
    misses = design @ _ridge_fit(design, slopes, weights, np.zeros(design.shape[2])) - slopes
    left, total = (np.einsum("nq,nqk,nqk->n", weights, part, part) for part in (misses, slopes))
    return np.sqrt(left / np.where(total > 0, total, 1.0))


def _ridges(damping: np.ndarray, dimensions: int, quadratic: bool) -> np.ndarray:
    # A mixed term stands twice in the Hessian. Halving its ridge makes the fit turn with the axes.
    pure = monomials(np.eye(dimensions), quadratic).sum(axis=0)
    return (
        np.where(np.arange(len(pure)) < dimensions, damping[:, :1], damping[:, 1:]) * (1 + pure) / 2
    )


def _ridge_fit(
    design: np.ndarray, slopes: np.ndarray, weights: np.ndarray, ridges: np.ndarray
) -> np.ndarray:
    weighted = (design * weights[..., None]).transpose(0, 2, 1)
    normal = weighted @ design
    # The least ridge settles directions in which the neighbours do not spread.
    np.einsum("ntt->nt", normal)[...] += ridges + 1e-12
    return np.linalg.solve(normal, weighted @ slopes)
