"""A window of a thinned DEM as spline surfaces, up to the size that CAD programs can take."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..errors import InputError, LimitError
from ..progress import Progress
from .model import PatchModel
from .patches.grid import DemGrid
from .patches.splines import SplineSurface, spline_surfaces

# About 170 MB of IGES.
MOST_POLES = 4_000_000


def cad_surfaces(
    model: PatchModel, window: tuple[slice, slice], progress: Progress
) -> list[SplineSurface]:
    """Return the surfaces between the centres of a window's first and last cells."""
    surfaces: list[SplineSurface] = []
    poles = 0
    for position in progress.each(model.tiles_under(*window)):
        found = spline_surfaces(model.tile(*position), window)
        surfaces += found
        if (poles := poles + sum(surface.heights.size for surface in found)) > MOST_POLES:
            raise LimitError(
                "The surfaces would have more than {most:,} control points, which is the limit. "
                "Choose a smaller extent, or thin the DEM with a larger tolerance.",
                most=MOST_POLES,
            )
    if not surfaces:
        raise InputError(
            "The extent holds no ground of at least 2 x 2 cells. Check the extent and its CRS."
        )
    if spanned := sum(surface.spanned_voids for surface in surfaces):
        progress.warn(
            "The surfaces span about {count:,} void cell(s). Their heights there are made up.",
            count=spanned,
        )
    return surfaces


def surface_corners(
    surfaces: Sequence[SplineSurface], grid: DemGrid
) -> tuple[tuple[float, float], np.ndarray]:
    """Return the cell centre in the middle of the surfaces, and the (4, 2) corners around them."""
    ends = np.array([[s.rows[[0, -1]], s.columns[[0, -1]]] for s in surfaces])
    rows, columns = np.column_stack([ends.min(axis=(0, 2)), ends.max(axis=(0, 2))])
    x, y = grid.centre_of(rows.sum() // 2, columns.sum() // 2)
    return (float(x), float(y)), np.stack(grid.centre_of(rows[:, None], columns), -1).reshape(4, 2)
