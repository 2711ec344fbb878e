"""The default method: the thin plate on a lattice, with every pixel as a constraint."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..cleaning.arrays import as_shaped
from ..errors import InputError
from ..progress import SILENT, Progress
from .bending import NodeConstraints, median_filter, relax
from .correlation import dominant_shift
from .field import FlowField, checked_pair
from .filters import blur
from .lattice import evaluate_rows, node_count, subdivide
from .matching import Matcher
from .quality import as_quality, expected_error, node_mean
from .tiles import TileImages, over_tiles

# The coarsest level has at least so many pixels on its shorter side.
COARSEST = 16
COARSE_WARPS = 4
FINEST_WARPS = 3
# A coarse level has less noise, and has to bend more sharply to follow the same motion.
COARSE_STIFFNESS = 0.3
# The difference of the normalised images past which a pixel's weight falls.
MISMATCH = 0.3
# Between two levels: a change of up to so many times the finer one's noise is put down to it,
# and the coarser one's error counts so many times, since it cannot see what it blurs.
EXPLAINED = 8.0
DISTRUST = 1.5
# The error, in pixels, of the start on the coarsest level.
UNKNOWN = 100.0


def estimate_flow(
    before: ArrayLike,
    after: ArrayLike,
    smoothness: float = 1.0,
    skipped_levels: int = 0,
    progress: Progress = SILENT,
) -> FlowField:
    """Measure the motion between two images, whose brightness and contrast may differ.

    Parameters
    ----------
    before, after : array_like, shape (rows, columns)
        NaN, masked values and codes such as -9999 that stand apart are nodata.
    smoothness : float
        Scales the bending energy: about 3 suits noisy images of smooth motion, and 0.3 sharp
        images of intricate motion.
    skipped_levels : int
        Leaves out the finest levels of the pyramid, for an image that was enlarged 2, 4... times.
    progress : Progress, optional

    Returns
    -------
    FlowField
        Its `read()` gives `u` along the columns and `v` down the rows, in pixels, and `quality`.

    Examples
    --------
    >>> import numpy as np
    >>> from geospline import core
    >>> image = np.random.default_rng(0).random((40, 43))
    >>> flow = core.estimate_flow(image[:, 3:], image[:, :-3]).read()
    >>> round(float(flow.u[20, 20]), 1)
    3.0
    """
    smoothness = float(as_shaped(smoothness, "smoothness", ()))
    skipped = float(as_shaped(skipped_levels, "skipped_levels", ()))
    if skipped < 0 or not skipped.is_integer():
        raise InputError("'skipped_levels' must be a whole number from 0.")
    if not 0.01 <= smoothness <= 100:
        raise InputError("The smoothness is {value}. Give one from 0.01 to 100.", value=smoothness)
    pair = checked_pair(before, after, progress)
    pyramid = [pair]
    while min(pyramid[-1].shape) >= 2 * COARSEST:
        pyramid.append(pyramid[-1].halved(progress))
    top = len(pyramid) - 1
    finest = min(int(skipped), top)
    shift = dominant_shift(pyramid)
    # The lattice carries u, v and their expected error, all in the pixels of its level.
    state = np.full((3, *map(node_count, pyramid[top].shape)), UNKNOWN, np.float32)
    state[:2] = shift[:, None, None] / 2**top
    for level in range(top, -1, -1):
        if level < top:
            state = 2 * subdivide(state, pyramid[level].shape)
        if level >= finest:
            settings = _Level(shift / 2**level, smoothness, level == finest, progress)
            done = 4.0 ** (finest - level)
            state = over_tiles(settings.refine, pyramid.pop(), state, progress.part(done / 4, done))
    motion = partial(evaluate_rows, state[:2], columns=pair.shape[1])
    return FlowField(pair, motion, as_quality(state[2:]))


@dataclass(frozen=True)
class _Level:
    shift: np.ndarray
    smoothness: float
    finest: bool
    progress: Progress

    def refine(self, images: TileImages, coarse: np.ndarray) -> np.ndarray:
        """Return a tile's state after warping and relaxing in turn, with one search on the way."""
        warps = FINEST_WARPS if self.finest else COARSE_WARPS
        stiffness = self.smoothness * (1 if self.finest else COARSE_STIFFNESS)
        field = coarse[:2]
        for warp in range(warps):
            self.progress.check()
            if warp == (0 if self.finest else 1):
                field = Matcher(images).improve(field, self.shift, self.progress)
            constraints = _constraints(images, field)
            field = median_filter(relax(field, constraints, stiffness))
        seen = node_mean((constraints.tensor[0] > 0).astype(np.float32))
        return _combined(coarse, field, seen, *expected_error(images, field))


def _combined(
    coarse: np.ndarray, field: np.ndarray, seen: np.ndarray, noise: np.ndarray, misfit: np.ndarray
) -> np.ndarray:
    """Keep the coarser level's motion as far as this level adds only noise to it."""
    change, error = coarse[:2] - field, noise + misfit
    # A change that this level's noise cannot explain is the coarser level's error.
    missed = np.maximum(node_mean((change * change).sum(axis=0)) - (EXPLAINED * noise) ** 2, 0)
    coarse_error = np.sqrt((DISTRUST * coarse[2]) ** 2 + missed)
    # Where the images do not overlap there is no noise, only the plate's extrapolation.
    share = seen / (1 + (coarse_error / error) ** 4)
    # A coarse match may be of something that stands still, so it earns only half its credit.
    combined = error * np.minimum(coarse_error / error, 1) ** (share / 2)
    return np.concatenate([field + share * change, combined[None]])


def _constraints(images: TileImages, field: np.ndarray) -> NodeConstraints:
    """Return the constraints on a change of the field, with less weight on poor matches."""
    comparison = images.compare(field)
    change = comparison.before - comparison.after
    weight = blur(change * change, 1) + MISMATCH**2
    np.divide(MISMATCH, np.sqrt(weight, out=weight), out=weight)
    weight *= comparison.valid
    x, y = comparison.slopes()
    weighted_x, weighted_y = weight * x, weight * y
    gather = images.lattice.gather
    return NodeConstraints(
        tensor=np.stack([gather(weighted_x * x), gather(weighted_y * y), gather(weighted_x * y)]),
        pull=np.stack([gather(weighted_x * change), gather(weighted_y * change)]),
    )
