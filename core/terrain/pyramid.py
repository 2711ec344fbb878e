"""Writes a DEM of any size as a pyramid of quantized-mesh tiles."""

from __future__ import annotations

import hashlib
import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np

from ..cleaning.arrays import as_shaped
from ..errors import InputError, LimitError
from ..parallel import ordered_map, thread_count
from ..progress import SILENT, Progress
from ..text.units import metres_in
from .cluster import Cluster, fingerprint
from .forecast import Forecast
from .formats.draft import as_path
from .formats.quantized_mesh import to_degrees, to_tiles
from .patches.grid import Dem, as_dem
from .tiles.block import BLOCK_TILES, Place, TileBlock
from .tiles.coarser import coarser_block, needed_children
from .tiles.finest import finest_block
from .tiles.folder import TileFolder
from .tiles.source import Degrees, Globe, TileSource

MOST_BLOCKS = 5_000_000
# Each thread holds a block of up to a million cells.
_MOST_THREADS = 4
# The second finest level aims at so many tolerances from the finest. Each next one doubles that.
_GROWTH = 2.0
# The finest level's share of the time.
_FINEST_SHARE = 0.7


@dataclass(frozen=True)
class Pyramid:
    """`max_errors` holds for each level from 0 on how far it may be from a cell of the DEM.

    Those are metres, while `tolerance` is in the unit of the DEM's heights.
    """

    tolerance: float
    max_errors: tuple[float, ...]
    tile_count: int
    finest_triangles: int


def write_tiles(
    dem: Dem,
    folder: str | os.PathLike[str],
    tolerance: float | None = None,
    *,
    globe: Globe | None = None,
    client: Any = None,
    revision: str = "",
    progress: Progress = SILENT,
) -> Pyramid:
    """Write quantized-mesh tiles with their layer.json. An unfinished run of the same job goes on.

    Parameters
    ----------
    dem : Dem
        Its `read` is called from several threads, or on the workers.
    folder : path-like
        An earlier pyramid in it is replaced.
    tolerance : float, optional
        The finest level is within this of every valid cell. By default it suits the DEM.
    globe : optional
        Has `to_globe(x, y)`, which gives (3, n) WGS 84 longitudes, latitudes and the ellipsoidal
        height of zero; its inverse `from_globe(lon, lat)`; and the metres in a `height_unit`.
        Without it the DEM has to be in WGS 84 degrees, with ellipsoidal heights in its `unit`,
        or else in metres.
    client : distributed.Client, optional
        Computes the tiles on this Dask cluster.
    revision : str, optional
        Changes whenever the DEM does. Without it, only a sample tells if a run may go on.
    progress : Progress, optional

    Returns
    -------
    Pyramid
        `tile_count`, and `max_errors` in metres for each level.

    Examples
    --------
    >>> from geospline import core
    >>> dem = core.Dem.from_array([[310, 320], [305, 390]], transform=(8, 1, 0, 48, 0, -1))
    >>> core.write_tiles(dem, "tiles", 5).max_errors[-1] <= 5
    True
    """
    dem = as_dem(dem, progress)
    source = TileSource(dem, globe or _degrees(dem))
    cluster = None if client is None else Cluster(client, dem, progress, source.globe)
    if tolerance is None:
        tolerance = Forecast.of_sample(dem, progress).default_tolerance()
        progress.info(
            "Tolerance {tolerance:g}, chosen from a sample of the DEM.", tolerance=tolerance
        )
    tolerance = float(as_shaped(tolerance, "tolerance", ()))
    if not 0.001 <= (metres := tolerance * abs(source.globe.height_unit)) <= 1e5:
        raise InputError("The tolerance of tiles must be between 1 mm and 100 km.")
    firsts = _finest_blocks(source)
    job = repr((tolerance, dem.grid, revision, fingerprint(dem, source.globe)))
    tiles = TileFolder(as_path(folder), hashlib.sha256(job.encode(errors="replace")).hexdigest())
    if done := sum(len(e.places()) for level in tiles.levels.values() for e in level.values()):
        progress.info("Going on from {count:,} finished tiles.", count=done)

    for level in range(source.level, -2, -1):
        below = source.level - level
        aim = metres * (_GROWTH * 2 ** (below - 1) if below else 1)
        waiting = [first for first in firsts if first not in tiles.levels.get(level, {})]
        shares = (1 - (1 - _FINEST_SHARE) * 0.5 ** (k - 1) if k else 0 for k in (below, below + 1))
        step = progress.part(*shares).part(1 - len(waiting) / len(firsts), 1)
        _write_level(
            [TileBlock(level, *first, aim) for first in waiting], source, tiles, cluster, step
        )
        firsts = sorted(
            {_parent(first) for first, entry in tiles.levels[level].items() if entry.mask}
        )
        if not firsts and level >= 0:
            raise InputError("The DEM holds only nodata. Check its band and its nodata value.")
    return _finish(tiles, source.level, tolerance)


def _degrees(dem: Dem) -> Degrees:
    x, y = dem.grid.centre_of(np.array([[0], [dem.grid.rows - 1]]), [0, dem.grid.columns - 1])
    if dem.grid.crs not in ("", "EPSG:4326", "EPSG:4979") or np.abs(y).max() > 90.001:
        raise InputError("The DEM is not in WGS 84 degrees. Give its 'globe'.")
    metres = metres_in(dem.grid.unit or "m")
    if metres is None:
        raise InputError(
            "The DEM's unit '{unit}' is no known length. Give one such as m or ft.",
            unit=dem.grid.unit,
        )
    return Degrees(float(x.mean()), metres)


def _finest_blocks(source: TileSource) -> list[Place]:
    """Return the first tile of each block that may hold cells, row by row."""
    west, south, east, north = source.bounds
    x, y = to_tiles(source.level, np.array([west, east]), np.array([south, north]))
    across, down = (
        (math.floor(a), math.floor(b) + 1) for a, b in (x, y.clip(max=2**source.level - 1))
    )
    if (count := np.ptp(across) * np.ptp(down) / BLOCK_TILES**2) > MOST_BLOCKS:
        raise LimitError(
            "The DEM spans {count:,.0f} tiles, and the limit is {most:,}. Cut it into parts.",
            count=count * BLOCK_TILES**2,
            most=MOST_BLOCKS * BLOCK_TILES**2,
        )
    columns, rows = (
        sorted({index % (2 << source.level) // BLOCK_TILES for index in range(*span)})
        for span in (across, down)
    )
    return [(BLOCK_TILES * column, BLOCK_TILES * row) for row in rows for column in columns]


def _parent(first: Place) -> Place:
    x, y = (index // (2 * BLOCK_TILES) * BLOCK_TILES for index in first)
    return x, y


def _write_level(
    blocks: list[TileBlock],
    source: TileSource,
    folder: TileFolder,
    cluster: Cluster | None,
    progress: Progress,
) -> None:
    def tasks() -> Iterator[Any]:
        for block in blocks:
            if block.level == source.level:
                yield partial(finest_block, block)
            else:
                there = [at for at in needed_children(block) if folder.has(block.level + 1, at)]
                yield partial(
                    _coarser, block, {at: folder.read(block.level + 1, at) for at in there}
                )

    if cluster is None:
        threads, quiet = min(thread_count(), _MOST_THREADS), progress.cancel_only()
        results = ordered_map(lambda task: task(source, quiet), tasks(), threads)
    else:
        shared = cluster.share(source)
        results = cluster.results(cluster.submit(task, shared, progress=SILENT) for task in tasks())
    for done, (result, block) in enumerate(zip(results, blocks), 1):
        folder.add(block, result)
        progress.update(done / len(blocks))


def _coarser(block: TileBlock, below: dict[Place, bytes], _: TileSource, progress: Progress) -> Any:
    return coarser_block(block, below, progress)


def _finish(folder: TileFolder, finest: int, tolerance: float) -> Pyramid:
    levels = [folder.levels[level].values() for level in range(finest, -1, -1)]
    errors = tuple(accumulate(max(entry.error for entry in level) for level in levels))[::-1]
    ends = np.array([[np.min(at, 0), np.max(at, 0) + 1] for e in levels[0] if (at := e.places())])
    (west, east), (south, north) = to_degrees(
        finest, *np.array([ends[:, 0].min(0), ends[:, 1].max(0)]).T
    )
    folder.finish([west, south, east, north], {"max_error_by_level": errors})
    count = sum(len(entry.places()) for level in levels for entry in level)
    return Pyramid(tolerance, errors, count, sum(entry.triangles for entry in levels[0]))
