"""The default method: the thin plate on a lattice, with every pixel as a constraint."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..cleaning.arrays import as_shaped
from ..errors import InputError
from ..progress import SILENT, Progress
from .bending import NodeConstraints, relax
from .correlation import dominant_shift
from .field import FlowField, Rows, as_mask, checked_pair
from .filters import blur, median_filter
from .lattice import evaluate_rows, node_count, subdivide
from .matching import Matcher
from .quality import NodeErrors, expected_error, node_mean
from .stripes import without_stripes
from .tiles import ImagePair, TileImages, over_tiles

# The coarsest level has at least so many pixels on its shorter side.
COARSEST = 16
COARSE_WARPS = 4
FINEST_WARPS = 3
# A node tries the motion of those that are so many nodes away.
COARSE_NEIGHBOURS = (6, 2)
FINEST_NEIGHBOURS = (3, 1)
# A coarse level has less noise, and has to bend more sharply to follow the same motion.
COARSE_STIFFNESS = 0.3
# The difference of the normalised images past which a pixel's weight falls.
MISMATCH = 0.3
# Between two levels: the shares of the coarser one's error, and of the change between them, that
# are expected in its motion.
INHERITED, MISSED = 0.85, 0.43
# Against them count the finer one's errors. Averaging mends noise best, and a misfit comes with
# the detail that only the finer level can show.
NOISE_SHARE, BLANK_SHARE, MISFIT_SHARE = 2.5, 0.55, 0.36
# A change of up to so many times the first two is put down to them.
EXPLAINED = 9.0
# Ice shears most in the last pixels before its outline, where its motion is extrapolated. The
# error there grows by this many times the share of outside among the pixels round it.
RIM, RIM_PIXELS = 12.0, 6
# The error, in pixels, of the start on the coarsest level.
UNKNOWN = 100.0


def estimate_flow(
    before: ArrayLike,
    after: ArrayLike,
    smoothness: float = 1.0,
    skipped_levels: int = 0,
    progress: Progress = SILENT,
    moving_area: ArrayLike | None = None,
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
    moving_area : array_like of bool, shape (rows, columns), optional
        The ground inside and outside it is followed separately, so that neither holds the other.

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
    clean = without_stripes(pair, progress.part(0, 0))
    solve = partial(_solved, smoothness=smoothness, skipped=int(skipped))
    if moving_area is None:
        return FlowField(pair, solve(clean, progress=progress))
    inside = as_mask(moving_area, "moving_area", pair.shape)
    moving = solve(clean.within(inside), progress=progress.part(0, 0.5))
    still = solve(clean.within(~inside), progress=progress.part(0.5, 1))
    return FlowField(pair, partial(_joined, inside, moving, still))


def _joined(inside: np.ndarray, moving: Rows, still: Rows, rows: slice) -> np.ndarray:
    top = max(rows.start - RIM_PIXELS, 0)
    outside = blur(~inside[top : rows.stop + RIM_PIXELS], RIM_PIXELS)
    own = moving(rows)
    own[2] += np.log1p(RIM * outside[rows.start - top : rows.stop - top])
    return np.where(inside[rows], own, still(rows))


def _solved(pair: ImagePair, smoothness: float, skipped: int, progress: Progress) -> Rows:
    pyramid, columns = [pair], pair.shape[1]
    while min(pyramid[-1].shape) >= 2 * COARSEST:
        pyramid.append(pyramid[-1].halved(progress))
    top = len(pyramid) - 1
    finest = min(skipped, top)
    shift = dominant_shift(pyramid)
    # The lattice carries u, v and their expected error, all in the pixels of its level.
    state = np.full((3, *map(node_count, pyramid[top].shape)), UNKNOWN, np.float32)
    state[:2] = shift[:, None, None] / 2**top
    for level in range(top, -1, -1):
        images = pyramid.pop()
        if level < top:
            state = 2 * subdivide(state, images.shape)
        if level >= finest:
            settings = _Level(shift / 2**level, smoothness, level == finest, progress)
            done = 4.0 ** (finest - level)
            state = over_tiles(settings.refine, images, state, progress.part(done / 4, done))
    np.log(state[2], out=state[2])
    return partial(evaluate_rows, state, columns=columns)


@dataclass(frozen=True)
class _Level:
    shift: np.ndarray
    smoothness: float
    finest: bool
    progress: Progress

    def refine(self, images: TileImages, coarse: np.ndarray) -> np.ndarray:
        """Return a tile's state after warping and relaxing in turn, with one search on the way."""
        if np.isnan(images.before).all():
            return np.concatenate([coarse[:2], np.full_like(coarse[2:], UNKNOWN)])
        warps = FINEST_WARPS if self.finest else COARSE_WARPS
        stiffness = self.smoothness * (1 if self.finest else COARSE_STIFFNESS)
        field = coarse[:2]
        for warp in range(warps):
            self.progress.check()
            if warp == (0 if self.finest else 1):
                field = self._searched(Matcher(images), field)
            constraints = _constraints(images, field)
            field = median_filter(relax(field, constraints, stiffness))
        seen = node_mean((constraints.tensor[0] > 0).astype(np.float32))
        return _combined(coarse, field, seen, expected_error(images, field))

    def _searched(self, matcher: Matcher, field: np.ndarray) -> np.ndarray:
        field = matcher.with_wide_blocks(field, self.progress)
        if self.finest:
            field = matcher.with_narrow_blocks(field, self.progress)
        return matcher.with_neighbours(
            field, self.shift, FINEST_NEIGHBOURS if self.finest else COARSE_NEIGHBOURS
        )


def _combined(
    coarse: np.ndarray, field: np.ndarray, seen: np.ndarray, errors: NodeErrors
) -> np.ndarray:
    """Keep the coarser level's motion as far as this level adds only noise to it."""
    change, inherited = coarse[:2] - field, (INHERITED * coarse[2]) ** 2
    squares = node_mean((change * change).sum(axis=0))
    # A change that this level's noise cannot explain is the coarser level's error.
    noise = NOISE_SHARE * errors.noise + BLANK_SHARE * errors.blank
    unexplained = np.maximum(squares - (EXPLAINED * noise) ** 2, 0)
    doubt = noise + MISFIT_SHARE * errors.misfit
    # Where the images do not overlap there is no noise, only the plate's extrapolation.
    share = seen / (1 + ((inherited + unexplained) / doubt**2) ** 2)
    error, coarse_error = errors.own, np.sqrt(inherited + MISSED**2 * squares)
    combined = error * np.minimum(coarse_error / error, 1) ** share + errors.anomaly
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
