"""The steps of a line-of-sight fit: the model, its overall variances, and each tile's solution."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ..progress import Progress
from .blocks import Blocks, Box, Pyramid, cell_index
from .covariance import Structure, Variances
from .lattice import TILE_CELLS
from .likelihood import Prior, estimate_variances, log_likelihood
from .solution import Reference, Solution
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
_OVERVIEW_BLOCKS, _OVERVIEW_STATIONS = 1400, 150
_TILE_BLOCKS, _TILE_STATIONS = 2600, 120
_LOCAL_BLOCKS = 500
_FEWEST_CHECKS = 10
# A lone feature departs from its neighbours' median by this many times what most blocks do.
_NEIGHBOURS, _LONE_FEATURE = 49, 3.5
_PATCHES, _PATCH_BLOCKS = 16, 220
_STRIKE_BLOCKS, _STRIKE_STATIONS, _STRIKE_STEPS = 400, 100, 12
# Motion may be this many times smoother along the strike than across it, at these lengths.
_ELONGATION, _ELONGATED = 4.0, slice(1, 6)


@dataclass(frozen=True)
class Assumptions:
    """The components that may move, the number of terms in a ramp, and the tracks as given.

    With `small_ramps` a track tilts by about its sigma, and otherwise by any amount.
    """

    moving: np.ndarray
    ramp_terms: int
    tracks: Sequence[Track]
    small_ramps: bool = False


@dataclass(frozen=True)
class Model:
    """The structure and the overall variances of a survey, from which solutions are made."""

    survey: Survey
    structure: Structure
    variances: Variances
    datum: Reference

    @classmethod
    def estimate(
        cls, survey: Survey, assumed: Assumptions, datum: Reference, progress: Progress
    ) -> Model:
        """Learn the variances from large blocks everywhere and from small ones in some patches."""
        structure, prior = _start(survey, assumed)
        blocks, stations = _overview(survey, _OVERVIEW_BLOCKS, _OVERVIEW_STATIONS)
        patches = _patches(survey) if blocks is not survey.pyramid.cells else []
        blocks, patches = _ordinary(blocks), [_ordinary(patch) for patch in patches]
        variances, sample = _robust_variances(
            structure, prior, blocks, stations, patches, progress.part(0, 0.8)
        )
        if not _is_redundant(survey, assumed):
            progress.warn(
                "Too few stations and overlaps check these tracks, so their correlated errors "
                "cannot be told from motion. They are taken to be no larger than the tracks' "
                "sigma or, without one, their pixel noise. If they are larger, the result's "
                "sigmas are too small."
            )
            prior = with_stated_errors(prior, variances)
            variances = estimate_variances(
                structure, [sample, *patches], prior, progress.part(0.8, 1)
            )
        cells = survey.pyramid.cells
        white = float(np.median(cells.relative * variances.white[cells.source]))
        variances = with_least_motion(structure, variances, white)
        return cls(survey, structure, variances, datum)

    def overall(self, progress: Progress) -> Solution:
        """Return the solution from large blocks everywhere, which gives the ramps."""
        blocks, stations = _overview(self.survey, _OVERVIEW_BLOCKS, _OVERVIEW_STATIONS)
        return Solution(self.structure, self.variances, self.datum, blocks, stations, progress)

    def around(self, box: Box, progress: Progress) -> tuple[Solution, np.ndarray]:
        """Return the solution that is good within a box, and its outliers' station rows there."""
        survey = self.survey
        rows = survey.stations_near(box, _TILE_STATIONS)
        stations = survey.station_rows.take(rows)
        *samples, context = _local_samples(survey.pyramid, box)
        near = stations.take(
            box.distances(stations.points) <= 1.5 * TILE_CELLS * survey.pyramid.size
        )
        samples.append(_screened(self.structure, self.variances, context, near, progress))
        samples = [sample for sample in samples if len(sample)]
        variances = local_variances(self.structure, self.variances, samples, progress)
        blocks = survey.pyramid.seen_from(box, _TILE_BLOCKS)
        solution = Solution(self.structure, variances, self.datum, blocks, stations, progress)
        return solution, rows[(solution.added > 0) & (box.distances(stations.points) == 0)]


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
    no_datum = Reference(blocks.take(slice(0)), np.zeros((0, 3)))
    added = Solution(structure, variances, no_datum, blocks, stations, progress).added
    return Blocks.join([blocks, replace(stations, known=stations.known + added)])


def _is_redundant(survey: Survey, assumed: Assumptions) -> bool:
    """Tell whether stations or a fair overlap give more than the motion alone needs."""
    cells = survey.pyramid.cells
    squares = cell_index(cells.points, 2 * survey.pyramid.size)
    depth = np.bincount(np.unique(np.column_stack([squares, cells.source]), axis=0)[:, 0])
    needed = 2 if assumed.moving.all() else 1
    return len(survey.station_rows) >= _FEWEST_CHECKS or bool(np.mean(depth > needed) > 0.05)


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


def _local_samples(pyramid: Pyramid, box: Box) -> list[Blocks]:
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
    tilt = float(np.median(stated)) if assumed.small_ramps else 25 * motion
    structure = _structure(survey, assumed, motion, tilt)
    scatter = [0.003 * motion, 0.01 * motion]
    return structure, overall_prior(structure, motion, np.array(stated), np.append(white, scatter))


def _structure(survey: Survey, assumed: Assumptions, motion: float, tilt: float) -> Structure:
    size, rows = survey.pyramid.size, survey.station_rows
    span = Box.around(np.vstack([survey.pyramid.cells.points, rows.points])).size.max()
    lengths = size * 2.0 ** np.arange(int(np.log2(max(span / size, 8))) + 1)
    radius = np.median([Box.around(own.points).size.max() for own in survey.cells]) / 2
    # So wide that the data alone decide, and no wider, for the sake of rounding.
    free = 1e3 * motion + 1e2 * (rows.values**2).max(initial=0)
    means = np.array([own.values.mean() for own in survey.cells])
    shifts = np.where(survey.fixed, free, np.square(COMMON_MOTION))
    ramp = [free + 1e2 * (means**2).max() + 1e4] + [tilt] * 5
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
