"""How well a field fits each station, with and without that station."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cleaning.sigmas import SIGMAS_IN_95
from ..interpolation.automatic.method import AdaptiveSurface
from ..interpolation.surface import OUTLIER_WEIGHT
from ..progress import SILENT, Progress
from .faults.surface import FaultedSurface
from .field import VelocityField
from .stations import Stations

# Errors in sigmas that chance exceeds once in a thousand: of a 2-D vector, and of one component.
_HORIZONTAL_LIMIT = 3.72
_VERTICAL_LIMIT = 3.29


@dataclass(frozen=True)
class StationResiduals:
    """Station minus field, as (n, 3) east, north and up in mm/yr; NaN where there is no up.

    `withheld` is the same for the field without the station's site. The (n, 2) arrays have a
    horizontal and a vertical column: `scores` is the length of the site's withheld error in
    units of its expected size, and `weights` the share of its weight that the site kept.
    `covered` is the (n,) share of the site's horizontal components within their 95 % interval,
    and NaN for all but the first station of a site.
    """

    residuals: np.ndarray
    withheld: np.ndarray
    scores: np.ndarray
    weights: np.ndarray
    covered: np.ndarray
    trusted: np.ndarray

    @classmethod
    def joined(cls, parts: list[StationResiduals], rows: np.ndarray) -> StationResiduals:
        """Return some rows of several sets of stations, counted through."""
        columns = zip(*(vars(part).values() for part in parts))
        return cls(*(np.concatenate(column)[rows] for column in columns))

    @property
    def coverage(self) -> float:
        """The share of the sites' horizontal components within their 95 % interval."""
        return _mean(self.covered)

    @property
    def outliers(self) -> np.ndarray:
        """The (n, 2) flags of horizontal and vertical outliers, which no trusted site is."""
        limits = np.array([_HORIZONTAL_LIMIT, _VERTICAL_LIMIT])
        strays = (np.nan_to_num(self.scores) > limits) | (self.weights < OUTLIER_WEIGHT)
        return strays & ~self.trusted[:, None]

    @property
    def mean_withheld_error(self) -> float:
        """The mean length of the horizontal leave-one-out errors."""
        return _mean(np.linalg.norm(self.withheld[:, :2], axis=1))

    @property
    def usual_withheld_error(self) -> float:
        """The same without the horizontal outliers, of which one can set the mean."""
        return _mean(np.linalg.norm(self.withheld[~self.outliers[:, 0], :2], axis=1))


def station_residuals(
    field: VelocityField, stations: Stations, progress: Progress = SILENT
) -> StationResiduals:
    """Return the residuals of the `stations` to which the field was fitted."""
    reduction = field.reduction
    sites, index = reduction.sites.stations, reduction.sites.index
    errors = np.full((len(sites), 3), np.nan)
    scores = np.full((len(sites), 2), np.nan)
    weights = np.ones((len(sites), 2))
    horizontal = field.horizontal.leave_one_out(progress.part(0, 0.5))
    errors[:, :2] = reduction.frame.to_local(horizontal.errors)
    ratios = _ratios(horizontal.errors, horizontal.sigmas)
    scores[:, 0] = np.linalg.norm(ratios, axis=1)
    weights[:, 0] = field.horizontal.outlier_weights()
    if field.vertical is not None:
        vertical = field.vertical.leave_one_out(progress.part(0.5, 0.9))
        errors[reduction.up_rows, 2:] = vertical.errors
        scores[reduction.up_rows, 1:] = _ratios(vertical.errors, vertical.sigmas)
        weights[reduction.up_rows, 1] = field.vertical.outlier_weights()
    covered = np.full(len(stations), np.nan)
    within = np.where(np.isfinite(ratios), np.nan_to_num(ratios) <= SIGMAS_IN_95, np.nan)
    covered[np.unique(index, return_index=True)[1]] = within.mean(axis=1)
    return StationResiduals(
        field.residuals(stations, progress.part(0.9, 1)),
        stations.velocity - (sites.velocity - errors)[index],
        scores[index],
        weights[index],
        covered,
        sites.trusted[index],
    )


def discounted_sites(field: VelocityField, up: bool) -> list[tuple[str, float]]:
    """Return the name and misfit in mm/yr of each site that the fit took for an outlier.

    The largest misfit comes first. `up` chooses the vertical fit in place of the horizontal.
    """
    surface = field.vertical if up else field.horizontal
    if surface is None:
        return []
    rows = np.flatnonzero(surface.outlier_weights() < OUTLIER_WEIGHT)
    if not len(rows):
        return []
    sites = field.reduction.sites.stations.take(field.reduction.up_rows[rows] if up else rows)
    residuals = field.residuals(sites)
    misfits = np.linalg.norm(residuals[:, 2:] if up else residuals[:, :2], axis=1)
    return [(str(sites.names[row]), float(misfits[row])) for row in np.argsort(-misfits)]


def followed_sites(field: VelocityField) -> list[str]:
    """Return the names of the sites that the automatic method follows though they stand out."""
    names = field.reduction.sites.stations.names
    found = np.zeros(len(names), dtype=bool)
    for surface, rows in (
        (field.horizontal, slice(None)),
        (field.vertical, field.reduction.up_rows),
    ):
        surface = surface.background if isinstance(surface, FaultedSurface) else surface
        if isinstance(surface, AdaptiveSurface):
            found[rows] |= surface.strays > 0
    return [str(name) for name in names[found]]


def _mean(values: np.ndarray) -> float:
    known = values[np.isfinite(values)]
    return float(known.mean()) if len(known) else np.nan


def _ratios(errors: np.ndarray, sigmas: np.ndarray) -> np.ndarray:
    # The floor keeps the rounding errors of a perfect fit from counting as outliers.
    return np.abs(errors) / np.maximum(sigmas, 1e-6)
