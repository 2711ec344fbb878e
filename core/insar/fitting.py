"""The steps of a line-of-sight fit: the model's structure, its strike, and its variances."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ..progress import Progress
from .blocks import BlockPyramid, Blocks, Box, cell_index
from .covariance import Structure, Variances
from .lattice import TILE_CELLS
from .likelihood import Prior, estimate_variances, log_likelihood
from .solution import Solution
from .survey import Survey
from .tracks import Track
from .variances import (
    local_variances,
    overall_prior,
    with_least_motion,
    with_stated_errors,
    without_direction,
)

# Without stations: the size in mm/yr of the plate motion and the uplift common to the whole area.
# Both are seen, faintly, since the incidence angle changes across a track.
COMMON_MOTION = (20.0, 20.0, 3.0)
OVERVIEW_BLOCKS, OVERVIEW_STATIONS, TILE_STATIONS = 1400, 150, 120
_LOCAL_BLOCKS = 500
_FEWEST_CHECKS = 10
# A track's errors may have this many times the variance that it states and that stations see.
_UNSEEN = 10.0
# A lone feature departs from its neighbours' median by this many times what most blocks do.
_NEIGHBOURS, _LONE_FEATURE = 49, 3.5
_PATCHES, _PATCH_BLOCKS = 16, 220
_STRIKE_BLOCKS, _STRIKE_STATIONS, _STRIKE_STEPS = 400, 100, 12
# Motion may be this many times smoother along the strike than across it, at these lengths.
_ELONGATION, _ELONGATED = 4.0, slice(1, 6)


@dataclass(frozen=True)
class Assumptions:
    """The components that may move, the number of terms in a ramp, and the tracks as given.

    With `small_ramps` a track tilts by about its sigma, and otherwise by any amount. With
    `own_zero` its offset is as small, and the tracks themselves fix the motion common to the area.
    """

    moving: np.ndarray
    ramp_terms: int
    tracks: Sequence[Track]
    small_ramps: bool = False
    own_zero: bool = False


def overall_variances(
    survey: Survey, assumed: Assumptions, progress: Progress
) -> tuple[Structure, Variances]:
    """Learn the variances from large blocks everywhere and from small ones in some patches."""
    structure, prior = _start(survey, assumed)
    blocks, stations = _overview(survey, OVERVIEW_BLOCKS, OVERVIEW_STATIONS)
    patches = _patches(survey) if blocks is not survey.pyramid.cells else []
    blocks, patches = _ordinary(blocks), [_ordinary(patch) for patch in patches]
    variances, sample = _robust_variances(
        structure, prior, blocks, stations, patches, progress.part(0, 0.8)
    )
    checked = _stations_bear_out(survey, structure, prior, variances)
    if not (checked or _overlap_is_redundant(survey, assumed)):
        progress.warn(
            "Too few stations and overlaps check these tracks, so their correlated errors "
            "cannot be told from motion. They are taken to be no larger than the tracks' "
            "sigma or, without one, their pixel noise. If they are larger, the result's "
            "sigmas are too small."
        )
        prior = with_stated_errors(prior, variances)
        variances = estimate_variances(structure, [sample, *patches], prior, progress.part(0.8, 1))
    cells = survey.pyramid.cells
    white = float(np.median(cells.relative * variances.white[cells.source]))
    return structure, with_least_motion(structure, variances, white)


def tile_variances(
    survey: Survey, structure: Structure, overall: Variances, box: Box, progress: Progress
) -> Variances:
    """Return the variances whose short lengths suit the data within a box."""
    *samples, context = _local_samples(survey.pyramid, box)
    stations = survey.station_rows.take(survey.stations_near(box, TILE_STATIONS))
    near = stations.take(box.distances(stations.points) <= 1.5 * TILE_CELLS * survey.pyramid.size)
    samples.append(_screened(structure, overall, context, near, progress))
    return local_variances(structure, overall, [own for own in samples if len(own)], progress)


def strike(survey: Survey, assumed: Assumptions, progress: Progress) -> float:
    """Return the direction in the plane along which the horizontal motion changes least."""
    structure, prior = _start(survey, assumed)
    blocks, stations = _overview(survey, _STRIKE_BLOCKS, _STRIKE_STATIONS)
    even = without_direction(structure, prior)
    variances, sample = _robust_variances(structure, even, blocks, stations, [], progress)
    # Half of the horizontal motion is moved to the elongated lengths, and tried in each direction.
    horizontal = variances.spectra[:, :2]
    same = np.flatnonzero(~structure.elongated)[_ELONGATED]
    horizontal[same] /= 2
    horizontal[structure.elongated] = horizontal[same]
    angles = np.linspace(0, np.pi, _STRIKE_STEPS, endpoint=False)
    scores = []
    for angle in angles:
        axes = replace(survey.plane, angle=angle).axes
        turned = replace(structure, centres=structure.centres @ axes)
        scores.append(log_likelihood(turned, sample.turned(axes), variances, progress))
    best = int(np.argmax(scores))
    before, top, after = np.take(scores, [best - 1, best, best + 1], mode="wrap")
    vertex = (after - before) / max(2 * (2 * top - before - after), 1e-6)
    return float(angles[best] + vertex * angles[1])


def _robust_variances(
    structure: Structure,
    prior: Prior,
    blocks: Blocks,
    stations: Blocks,
    patches: list[Blocks],
    progress: Progress,
) -> tuple[Variances, Blocks]:
    """Return the variances, and the blocks and stations with outliers weighed down.

    Stations are screened before the estimate too, or a blunder would hide in a large scatter.
    """
    first = _screened(
        structure, Variances(np.exp(prior.mean), structure.tracks), blocks, stations, progress
    )
    variances = estimate_variances(structure, [first, *patches], prior, progress.part(0, 0.8))
    sample = _screened(structure, variances, blocks, stations, progress)
    if not np.array_equal(first.known, sample.known):
        samples, step = [sample, *patches], progress.part(0.8, 1)
        variances = estimate_variances(structure, samples, prior, step, start=variances)
    return variances, sample


def _screened(
    structure: Structure, variances: Variances, blocks: Blocks, stations: Blocks, progress: Progress
) -> Blocks:
    """Return the blocks and the stations together, with outlying stations weighed down."""
    if not len(stations):
        return blocks
    added = Solution(structure, variances, blocks, stations, progress).added
    return Blocks.join([blocks, replace(stations, known=stations.known + added)])


def _stations_bear_out(
    survey: Survey, structure: Structure, prior: Prior, variances: Variances
) -> bool:
    """Tell whether there are stations enough, and they see errors as large as were estimated.

    If all of them stand on still ground, a moving patch between them passes for a track's error.
    """
    if len(survey.station_rows) < _FEWEST_CHECKS:
        return False
    stated = Variances(np.exp(prior.mean), structure.tracks)
    for track in range(structure.tracks):
        misfit = np.subtract(*survey.at_stations(track))
        seen = misfit.var() if len(misfit) >= 3 else np.inf
        limit = _UNSEEN * (structure.error_variance(stated, track) + seen)
        if structure.error_variance(variances, track) > limit:
            return False
    return True


def _overlap_is_redundant(survey: Survey, assumed: Assumptions) -> bool:
    """Tell whether a fair overlap gives more than the motion alone needs."""
    cells = survey.pyramid.cells
    squares = cell_index(cells.points, 2 * survey.pyramid.size)
    depth = np.bincount(np.unique(np.column_stack([squares, cells.source]), axis=0)[:, 0])
    needed = 2 if assumed.moving.all() else 1
    return bool(np.mean(depth > needed) > 0.05)


def _ordinary(blocks: Blocks) -> Blocks:
    """Return the blocks without lone features, which are for each tile's own variances."""
    kept = np.ones(len(blocks), dtype=bool)
    for track in np.unique(blocks.source):
        rows = np.flatnonzero(blocks.source == track)
        if len(rows) > 2 * _NEIGHBOURS:
            points, values = blocks.points[rows], blocks.values[rows]
            near = cKDTree(points).query(points, _NEIGHBOURS)[1]
            excess = np.abs(values - np.median(values[near], axis=1))
            kept[rows] = excess <= _LONE_FEATURE * np.percentile(excess, 80)
    return blocks.take(kept)


def _overview(survey: Survey, blocks: int, stations: int) -> tuple[Blocks, Blocks]:
    rows = survey.stations_near(Box.around(survey.pyramid.cells.points), stations)
    return survey.pyramid.overview(blocks), survey.station_rows.take(rows)


def _local_samples(pyramid: BlockPyramid, box: Box) -> list[Blocks]:
    """Return the cells in each quarter of a tile, and last the larger blocks around it."""
    cells = pyramid.cells.take(box.distances(pyramid.cells.points) <= 2 * pyramid.size)
    quarters = (cells.points > (box.low + box.high) / 2) @ [1, 2]
    samples = [cells.take(quarters == quarter) for quarter in range(4)]
    around = pyramid.coarse(2)
    samples.append(around.take(box.distances(around.points) <= TILE_CELLS * pyramid.size))
    return [own.take(slice(None, None, len(own) // _LOCAL_BLOCKS + 1)) for own in samples]


def _start(survey: Survey, assumed: Assumptions) -> tuple[Structure, Prior]:
    motion = _motion_variance(survey)
    white = np.array([max(_pixel_variance(own), 1e-6 * motion) for own in survey.cells])
    stated = [
        guess if track.sigma is None else np.median(track.sigma) ** 2
        for track, guess in zip(assumed.tracks, white)
    ]
    structure = _structure(survey, assumed, motion, float(np.median(stated)))
    scatter = [0.003 * motion, 0.01 * motion]
    white, directed = np.append(white, scatter), survey.has_network or not assumed.moving[2]
    return structure, overall_prior(structure, motion, np.array(stated), white, directed)


def _structure(survey: Survey, assumed: Assumptions, motion: float, stated: float) -> Structure:
    size, rows = survey.pyramid.size, survey.station_rows
    span = Box.around(np.vstack([survey.pyramid.cells.points, rows.points])).size.max()
    lengths = size * 2.0 ** np.arange(int(np.log2(max(span / size, 8))) + 1)
    radius = np.median([Box.around(own.points).size.max() for own in survey.cells]) / 2
    # So wide that the data alone decide, and no wider, for the sake of rounding.
    free = 1e3 * motion + 1e2 * (rows.values**2).max(initial=0)
    means = np.array([own.values.mean() for own in survey.cells])
    shifts = np.where(survey.fixed, free, np.square(COMMON_MOTION))
    offset = free + 1e2 * (means**2).max() + 1e4
    ramp = [offset] + [stated if assumed.small_ramps else 25 * motion] * 5
    if assumed.own_zero:
        # The common north motion is unseen, and is taken to be as large as the east motion.
        looks = np.array([track.look[:, ::2].mean(axis=0) for track in assumed.tracks])
        east = np.linalg.lstsq(looks * assumed.moving[::2], means, rcond=0.1)[0][0]
        shifts = np.where(survey.fixed, free, [east**2 + motion] * 2 + [offset])
        ramp[0] = stated
    return Structure(
        lengths=np.vstack(
            [np.outer(lengths, [1, 1]), np.outer(lengths[_ELONGATED], [_ELONGATION, 1])]
        ),
        moving=assumed.moving,
        centres=np.array([own.points.mean(axis=0) for own in survey.cells]),
        radius=float(max(radius, size)),
        ramp_terms=assumed.ramp_terms,
        passes=np.array([track.look[:, 0].mean() > 0 for track in assumed.tracks], dtype=int),
        priors=np.array([*shifts, motion, *ramp[: assumed.ramp_terms] * len(means)]),
    )


def _motion_variance(survey: Survey) -> float:
    """Return the rough variance of the motion, from the tracks."""
    return max(float(np.mean([own.values.var() for own in survey.cells])), 1e-6)


def _pixel_variance(cells: Blocks) -> float:
    """Return the rough factor of a track's white noise, from neighbouring cells."""
    if len(cells) < 5:
        return float(cells.values.var())
    step = len(cells) // 5000 + 1
    near = cKDTree(cells.points).query(cells.points[::step], 5)[1]
    weights = np.array([1, -0.25, -0.25, -0.25, -0.25])
    squares = (cells.values[near] @ weights) ** 2 / (cells.relative[near] @ weights**2)
    # The median of a squared normal variable is 0.455 of its mean.
    return float(np.median(squares)) / 0.455


def _patches(survey: Survey) -> list[Blocks]:
    """Return groups of neighbouring cells of all tracks, spread over the mapped part."""
    cells = survey.pyramid.cells
    inside = np.flatnonzero(survey.is_mapped(cells.points))
    count = min(_PATCHES, len(inside) // _PATCH_BLOCKS + 1)
    # Golden-ratio steps through cells that are sorted by track and column never line up.
    picks = inside[(np.arange(0.5, count) * 0.618034 % 1 * len(inside)).astype(int)]
    return [
        cells.take(np.argsort(np.abs(cells.points - centre).max(axis=1))[:_PATCH_BLOCKS])
        for centre in cells.points[picks]
    ]
