"""The correction that passpoints define: from source to target, and back."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ..cleaning.arrays import as_points
from ..errors import InputError
from ..messages import Message
from ..progress import SILENT, Progress
from .adjustment import Adjustment
from .checks import Hull
from .fitting import fit_adjustment
from .methods import CorrectionSettings
from .passpoints import Passpoints
from .plane import Plane
from .sides import Side, choose_planes
from .transformation import POWERS

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MOST_STEPS = 60


@dataclass(frozen=True)
class Correction:
    """The correction that passpoints define. `fit` makes one; it may be used from many threads.

    Parameters
    ----------
    passpoints : Passpoints
        What it was fitted to.
    source_plane, target_plane : Plane
        The coordinates in which it works.
    positions, heights : Adjustment or None
        Its two parts. Their `residuals()`, `misfits()` and `withheld_errors()` are lengths on the
        ground: in the target's unit, or in metres if that is an angle.

    Examples
    --------
    >>> from geospline import core
    >>> passpoints = core.Passpoints([[0, 0], [10, 0]], [[5, 5], [5, 15]])
    >>> core.Correction.fit(passpoints).forward([10, 2]).round(6).tolist()
    [3.0, 15.0]
    """

    passpoints: Passpoints
    source_plane: Plane
    target_plane: Plane
    positions: Adjustment | None
    heights: Adjustment | None

    @classmethod
    def fit(
        cls,
        passpoints: Passpoints,
        settings: CorrectionSettings | None = None,
        source_degrees: float | None = None,
        target_degrees: float | None = None,
        progress: Progress = SILENT,
        sides: tuple[Side, Side] | None = None,
    ) -> Correction:
        """Fit the passpoints. Blunders, conflicts, overshoots and folds come as warnings.

        Parameters
        ----------
        passpoints : Passpoints
        settings : CorrectionSettings, optional
        source_degrees, target_degrees : float, optional
            For a side in longitude and latitude, the size of its unit in degrees: usually 1.
        progress : Progress, optional
        sides : pair of Side, optional
            What the plugin knows of the two CRSs, if they are not true to scale.

        Returns
        -------
        Correction
        """
        if not isinstance(passpoints, Passpoints):
            raise InputError("'passpoints' must be Passpoints(source, target).")
        passpoints.check()
        settings = settings or CorrectionSettings()
        has_positions = bool(np.isfinite(passpoints.target).all(axis=1).any())
        has_heights = bool(np.isfinite(passpoints.height_changes()).any())
        if not (has_positions or has_heights):
            raise InputError("No passpoint has a target position, or a source and a target height.")
        source, target = sides or (Side(), Side())
        sides = replace(source, degrees=source_degrees), replace(target, degrees=target_degrees)
        source_plane, target_plane = choose_planes(
            passpoints, settings.transform, sides, settings.plain_degrees, progress
        )
        points, positions, heights = source_plane.project(passpoints.source), None, None
        split = has_positions / (has_positions + has_heights)
        if has_positions:
            targets = target_plane.project(passpoints.target)
            stretch = target_plane.stretch(passpoints.target)
            positions = fit_adjustment(
                passpoints, points, targets, stretch, settings, progress.part(0, split)
            )
        if has_heights:
            heights = _fit_heights(passpoints, points, settings, progress.part(split, 1))
        return cls(passpoints, source_plane, target_plane, positions, heights)

    def forward(self, points: ArrayLike, progress: Progress = SILENT) -> np.ndarray:
        """Move points from the source to the target system.

        Parameters
        ----------
        points : array_like, shape (..., 2) or (..., 3)
            Positions, with or without heights.
        progress : Progress, optional

        Returns
        -------
        ndarray, in the shape of `points`
        """
        result, shape = as_points(points, "points", (2, 3))
        result = result.copy()
        finite = np.isfinite(result[:, 0] + result[:, 1])
        rows = slice(None) if finite.all() else finite
        plane = self.source_plane.project(np.ascontiguousarray(result[rows, :2]))
        split = 1.0
        if self.heights is not None and result.shape[1] > 2:
            split = 0.5
            result[rows, 2] += self.heights.forward(plane, progress.part(split, 1))[:, 0]
        if self.positions is not None:
            moved = self.positions.forward(plane, progress.part(0, split))
            result[rows, :2] = self.target_plane.unproject(moved)
        return result.reshape(*shape, result.shape[1])

    def inverse(
        self, points: ArrayLike, progress: Progress = SILENT, tolerance: float = 1e-6
    ) -> np.ndarray:
        """Move points from the target back to the source system.

        Parameters
        ----------
        points : array_like, shape (..., 2) or (..., 3)
        progress : Progress, optional
        tolerance : float
            How near `forward` has to bring a source, in the unit of the residuals.

        Returns
        -------
        ndarray, in the shape of `points`
            NaN where no source was found, which happens where the correction jumps or folds.
        """
        result, shape = as_points(points, "points", (2, 3))
        result = result.copy()
        rows = np.flatnonzero(np.isfinite(result[:, 0] + result[:, 1]))
        if self.positions is not None:
            targets = self.target_plane.project(result[rows, :2])
            scale = np.abs(self.positions.stretch[self.positions.used()[0]]).max()
            sources = _invert(self.positions, targets, tolerance / scale, progress)
            result[rows, :2] = self.source_plane.unproject(sources)
        if self.heights is not None and result.shape[1] > 2:
            result[:, 2] -= self.forward(result * [1, 1, 0])[:, 2]
        return result.reshape(*shape, result.shape[1])

    @property
    def mirrored(self) -> bool:
        """Whether the correction reflects the plane."""
        return bool(self.positions and np.linalg.det(self.positions.transformation.matrix) < 0)

    def hull(self) -> Hull:
        """Return the hull, in `source_plane`, of the passpoints in use."""
        adjustment = self.adjustments()[0]
        return Hull(adjustment.points[adjustment.used()])

    def adjustments(self) -> list[Adjustment]:
        """Return those that exist, the one of positions first."""
        return [one for one in (self.positions, self.heights) if one is not None]


def _fit_heights(
    passpoints: Passpoints, points: np.ndarray, settings: CorrectionSettings, progress: Progress
) -> Adjustment:
    """Fit the changes of height, and mark every note and error as one about heights."""

    def listener(message: Message, warning: bool) -> None:
        progress.note(Message("Heights: {note}", note=message), warning)

    changes, marked = passpoints.height_changes()[:, None], replace(progress, listener=listener)
    try:
        return fit_adjustment(
            passpoints, points, changes, np.ones((len(points), 1, 1)), settings, marked
        )
    except InputError as error:
        raise InputError("Heights: {note}", note=error) from error


def _invert(
    adjustment: Adjustment, targets: np.ndarray, tolerance: float, progress: Progress
) -> np.ndarray:
    """Solve forward(source) = target, taking a step only where it brings the point closer."""
    transformation, surface = adjustment.transformation, adjustment.interpolation.surface
    sources = transformation.inverse(targets)
    if (surface is None and transformation.kind not in POWERS) or not len(targets):
        return sources
    misses = targets - adjustment.forward(sources, progress.part(0, 0.3))
    lengths = np.hypot(*misses.T)
    strides = np.ones(len(targets))
    for step in range(MOST_STEPS):
        rows = np.flatnonzero((lengths > tolerance / 10) & (strides > 1e-4))
        if not len(rows):
            break
        part = progress.part(1 - 0.7 ** (step + 1), 1 - 0.7 ** (step + 2))
        # The transformation's own slope is nearly always enough, and costs no gradients.
        if step < 3 and transformation.kind.linear:
            moves = transformation.steps_back(misses[rows])
        else:
            moves = _newton_moves(adjustment, sources[rows], misses[rows], step >= 3)
        trials = sources[rows] + strides[rows, None] * moves
        left = targets[rows] - adjustment.forward(trials, part)
        closer = np.hypot(*left.T) < lengths[rows]
        strides[rows] = np.where(closer, np.minimum(2 * strides[rows], 1), strides[rows] / 2)
        sources[rows[closer]], misses[rows[closer]] = trials[closer], left[closer]
        lengths[rows] = np.hypot(*misses[rows].T)
    sources[lengths > tolerance] = np.nan
    return sources


def _newton_moves(
    adjustment: Adjustment, points: np.ndarray, misses: np.ndarray, gradients: bool
) -> np.ndarray:
    matrix, surface = adjustment.transformation.matrix, adjustment.interpolation.surface
    slopes = adjustment.transformation.slopes(points)
    if gradients and surface is not None:
        slopes += surface.gradients(points)
    slopes[~(np.linalg.det(np.nan_to_num(slopes)) / np.linalg.det(matrix) >= 1e-6)] = matrix
    return np.linalg.solve(slopes, misses[..., None])[..., 0]
