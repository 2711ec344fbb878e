"""One adjustment, of positions or of heights: a transformation, then its residuals' surface."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..interpolation.samples import Samples
from ..interpolation.shepard.modified import ModifiedShepard
from ..interpolation.surface import Surface
from ..progress import SILENT, Progress
from .methods import Interpolation
from .passpoints import Nodes
from .plane import stretched
from .transformation import Transformation, fit_transformation

# Up to this many nodes, leaving one out refits the transformation as well.
MOST_REFITTED = 100


@dataclass(frozen=True)
class Adjustment:
    """A fitted map from positions in the plane to k values, and how n passpoints agree with it.

    `points` (n, 2) and `values` (n, k) are those of all passpoints, and NaN marks a missing value.
    Of their `nodes`, the masks `fitted` and `interpolated` pick those that went into the
    transformation and into the surface. `flags` holds each passpoint's `Flag`s, and `tests` its
    value in the blunder test, which fails above 1. The (n, k, k) `stretch` turns steps of the
    values into steps on the ground, which is where residuals, misfits and errors are measured.
    """

    transformation: Transformation
    interpolation: Interpolation
    points: np.ndarray
    values: np.ndarray
    nodes: Nodes
    fitted: np.ndarray
    interpolated: np.ndarray
    flags: np.ndarray
    tests: np.ndarray
    stretch: np.ndarray

    def forward(self, points: np.ndarray, progress: Progress = SILENT) -> np.ndarray:
        """Return the (m, k) values at (m, 2) finite positions."""
        values = self.transformation.forward(points)
        if self.interpolation.surface is not None and len(points):
            values += self.interpolation.surface.values(points, progress)
        return values

    def used(self) -> np.ndarray:
        """Return the rows of the passpoints that count in statistics: one for each node in use."""
        return self.nodes.rows[self.interpolated]

    def residuals(self) -> np.ndarray:
        """Return the (n, k) targets minus the transformed sources."""
        return stretched(self.stretch, self.values - self.transformation.forward(self.points))

    def sigma0(self) -> float:
        """Return the standard deviation of a coordinate of weight 1; NaN without redundancy."""
        nodes, fit = self.nodes, self.transformation
        steps = stretched(self.stretch[nodes.rows], nodes.values - fit.forward(nodes.points))
        squares = (nodes.weights * self.fitted) @ np.sum(steps**2, axis=1)
        return float(np.sqrt(squares / fit.redundancy)) if fit.redundancy > 0 else np.nan

    def misfits(self, progress: Progress = SILENT) -> np.ndarray:
        """Return the (n, k) targets minus the corrected sources."""
        return stretched(self.stretch, self.values - self.forward(self.points, progress))

    def withheld_errors(self, progress: Progress = SILENT) -> np.ndarray:
        """Return the (n, k) targets minus what the other passpoints predict for them.

        A passpoint's duplicates are withheld with it. The error is NaN if too few are left.
        """
        kept = np.flatnonzero(self.interpolated)
        predictions = np.full(self.nodes.values.shape, np.nan)
        if len(kept) <= MOST_REFITTED:
            for node in progress.each(list(kept)):
                predictions[[node]] = self.predict_without(
                    [node], self.nodes.points[[node]], progress.cancel_only()
                )
        else:
            predictions[kept] = self.nodes.values[kept] - self._errors_of_many(kept, progress)
        node_of = self.nodes.node_of
        inside = (node_of >= 0) & self.interpolated[node_of]
        errors = self.values - predictions[node_of]
        errors[~inside] = self.values[~inside] - self.forward(self.points[~inside])
        return stretched(self.stretch, errors)

    def predict_without(
        self,
        withheld: Sequence[int] | np.ndarray,
        places: np.ndarray,
        progress: Progress,
    ) -> np.ndarray:
        """Refit without some nodes, with the settings held, and predict at places; or NaN."""
        points, values, weights = self.nodes.points, self.nodes.values, self.nodes.weights
        others = ~np.isin(np.arange(len(points)), withheld)
        rows, surface = self.fitted & others, self.interpolation.surface
        kind, mirrored = self.transformation.kind, self.transformation.mirrored
        try:
            fit = fit_transformation(kind, points[rows], values[rows], weights[rows], mirrored)
            prediction = fit.forward(places)
            if surface is not None:
                rest = Samples(points, values - fit.forward(points)).take(
                    self.interpolated & others
                )
                prediction += surface.method.fit(rest, progress).values(places, progress)
        except InputError:
            return np.full((len(places), values.shape[1]), np.nan)
        return prediction

    def _errors_of_many(self, kept: np.ndarray, progress: Progress) -> np.ndarray | float:
        surface = self.interpolation.surface
        if surface is None:
            points, weights = self.nodes.points[kept], (self.nodes.weights * self.fitted)[kept]
            residuals = self.nodes.values[kept] - self.transformation.forward(points)
            shares = np.eye(residuals.shape[1]) - self.transformation.leverages(points, weights)
            return (np.linalg.pinv(shares) @ residuals[..., None])[..., 0]
        try:
            return leave_one_out(surface, progress)
        except InputError:
            return np.nan


def leave_one_out(surface: Surface, progress: Progress) -> np.ndarray:
    """Return the errors at withheld nodes, by the default method's exact shortcut if it applies."""
    if isinstance(surface.method, ModifiedShepard):
        return surface.method.withheld_errors(surface.samples, progress)
    return surface.leave_one_out(progress).errors


def rms(vectors: np.ndarray) -> float:
    """Return the root mean square length of the finite ones of (n, k) vectors, or NaN."""
    squares = np.sum(vectors**2, axis=1)
    squares = squares[np.isfinite(squares)]
    return float(np.sqrt(squares.mean())) if len(squares) else np.nan
