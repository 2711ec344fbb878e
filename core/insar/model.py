"""The solutions of a fitted model: one for each tile, and one overall that ties them to the zero.

A tile sees distant pixels only in large blocks, and has variances of its own. If it estimated the
ramps, or tied itself to distant ground, each tile would get another offset, and steps would run
along the borders. So all tiles take the ramps and the zero from the overall solution. What a few
stations change beyond that comes from it too, as one smooth function.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Callable

import numpy as np

from ..progress import Progress
from .blocks import Box
from .covariance import Structure, Variances
from .fitting import OVERVIEW_BLOCKS, OVERVIEW_STATIONS, TILE_STATIONS, tile_variances
from .lattice import TILE_CELLS
from .solution import Solution, Weighting
from .survey import FEW_STATIONS, Survey
from .zero import Reference

_TILE_BLOCKS = 2600
# Of stable ground, a tile sees so many places in detail. That is for its sigmas alone.
_TILE_ANCHORS = 4


@dataclass(frozen=True)
class Model:
    """The result refers to `reference`. The `overall` solution's estimate is `best`.

    `anchors` are the (a, 2) places on which the zero hangs, around which cells are not averaged.
    """

    survey: Survey
    structure: Structure
    variances: Variances
    reference: Reference
    anchors: np.ndarray
    overall: Solution
    best: Weighting

    @classmethod
    def tied(
        cls,
        survey: Survey,
        structure: Structure,
        variances: Variances,
        mean: Reference,
        given: Reference | None,
        progress: Progress,
    ) -> Model:
        """Return the model whose zero is `given`, else that of the stations, else the `mean`."""
        reference, anchors = mean.only(~survey.fixed), np.zeros((0, 2))
        if survey.has_few_stations:
            anchors = np.unique(survey.station_rows.points, axis=0)
        if given is not None:
            reference = given.completed(reference)
            anchors = np.vstack([anchors, given.blocks.points])
        own = variances
        if 0 < len(anchors) <= FEW_STATIONS:
            # A station may stand on a feature that the overall variances would smooth away.
            half = TILE_CELLS * survey.pyramid.size / 2
            boxes = [Box(point, point).grown(half) for point in anchors]
            local = [tile_variances(survey, structure, variances, b, progress).all for b in boxes]
            own = Variances(np.max(local, axis=0), variances.tracks)
        rows = survey.stations_near(Box.around(survey.pyramid.cells.points), OVERVIEW_STATIONS)
        blocks = survey.pyramid.overview(OVERVIEW_BLOCKS, anchors)
        overall = Solution(structure, own, blocks, survey.station_rows.take(rows), progress)
        return cls(survey, structure, variances, reference, anchors, overall, overall.estimate())

    def around(self, box: Box, progress: Progress) -> tuple[Solution, np.ndarray]:
        """Return the solution that is good within a box, and the station rows that it distrusts."""
        survey, anchors = self.survey, self.anchors
        rows = survey.stations_near(box, TILE_STATIONS)
        stations = survey.station_rows.take(rows)
        variances = tile_variances(survey, self.structure, self.variances, box, progress)
        if len(anchors) > FEW_STATIONS:
            anchors = anchors[
                : _TILE_ANCHORS + len(survey.station_rows) // 3 * survey.has_few_stations
            ]
        blocks = survey.pyramid.seen_from(box, _TILE_BLOCKS, anchors)
        solution = Solution(self.structure, variances, blocks, stations, progress)
        if survey.has_few_stations:
            return solution, rows[self.overall.added > 0]
        return solution, rows[(solution.added > 0) & (box.distances(stations.points) == 0)]

    def motion(
        self, tile: Solution | None = None
    ) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
        """Return the function of columns and rows that gives a tile's final channels.

        Without a tile it gives those of the overall solution.
        """
        tile, offset = tile or self.overall, self._offset
        own = tile.estimate(self.best.terms, not self.survey.has_few_stations)
        if not self.survey.has_few_stations:
            return lambda x, y: tile.means(own, x, y) + offset
        overall, by_stations = self.overall, self._by_stations
        return lambda x, y: tile.means(own, x, y) + overall.means(by_stations, x, y) + offset

    @cached_property
    def _offset(self) -> np.ndarray:
        """What brings the channels to the reference."""
        return np.pad(self.overall.offset(self.best, self.reference), (0, 4))

    @cached_property
    def _by_stations(self) -> Weighting:
        """What a few stations change, which the tiles leave to the overall solution."""
        without = self.overall.estimate(self.best.terms, False)
        return Weighting(self.best.weights - without.weights, 0 * self.best.terms)
