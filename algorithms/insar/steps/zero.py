"""The zero that ZERO, STABLE_GROUND and the kind of product ask for."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsRectangle

from ....core.insar.zero import Zero
from ....core.messages import Message
from ...framework.job import Job, known_crs, require_crs
from ...layers.geographic import MapFrame
from ...layers.grid import MapGrid
from ...layers.polygon_mask import PolygonMask
from .rasters import some_pixels
from .reader import TrackSet

_CELLS_ACROSS = 3000
_MOST_PLACES = 20_000


def read_zero(job: Job, given: TrackSet) -> tuple[Zero, tuple[np.ndarray, np.ndarray] | None]:
    """Return the kind of zero, and places that are spread evenly over the stable ground."""
    zero = Zero(job.choice("ZERO"))
    if job.given("STABLE_GROUND"):
        return zero, _stable_places(job, *some_pixels(given.tracks))
    if zero == Zero.AUTOMATIC and given.absolute and not job.given("INPUT"):
        job.progress.note(
            Message(
                "The tracks have the columns of EGMS, and keep their own zero. That is right for "
                "its calibrated product (L2b). For the basic one (L2a), give stable ground."
            ),
            warning=not all("l2b" in track.name.lower() for track in given.tracks),
        )
        return Zero.OWN, None
    return zero, None


def _stable_places(job: Job, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return longitudes and latitudes on the stable ground, around the tracks' given ones."""
    source = job.source("STABLE_GROUND")
    crs, box = known_crs(source.sourceCrs()), source.sourceExtent()
    require_crs(crs, source.sourceName())
    frame = MapFrame(job, crs)
    around = frame.from_lonlat(lon, lat, box.center().x())
    if np.isfinite(around).any():
        shared = box.intersect(QgsRectangle(*np.nanmin(around, axis=0), *np.nanmax(around, axis=0)))
        box = box if shared.isEmpty() else shared
    width, height = (side / _CELLS_ACROSS or 1.0 for side in (box.width(), box.height()))
    transform = (box.xMinimum(), width, 0.0, box.yMaximum(), 0.0, -height)
    grid = MapGrid(_CELLS_ACROSS, _CELLS_ACROSS, transform, crs)
    cells = np.flatnonzero(PolygonMask(job, "STABLE_GROUND", grid).read())
    cells = np.random.default_rng(0).choice(cells, min(len(cells), _MOST_PLACES), replace=False)
    rows, columns = np.divmod(cells, _CELLS_ACROSS)
    lon, lat = frame.to_lonlat(grid.to_map(columns + 0.5, rows + 0.5))
    return lon[np.isfinite(lon)], lat[np.isfinite(lon)]
