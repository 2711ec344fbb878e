"""Thins tiles on a cluster. Tasks read their own windows, and only seams travel between them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from .cluster import Cluster
from .fit.recipe import Recipe
from .fit.seams import Part, fit_line, part_task
from .patches.grid import Dem
from .patches.layout import Layout
from .tile_thinning import ThinnedTile, thin_tile

# Tiles in a task: enough for the client to have little to do.
RUN = 8


def cluster_tiles(
    cluster: Cluster, dem: Dem, layout: Layout, recipe: Recipe
) -> Iterator[ThinnedTile]:
    """Yield the tiles in the order of the file.

    Runs of tiles along a row have corners and seams just as single tiles do, and are named alike.
    """
    shared, runs = cluster.share(dem), -(-layout.tile_columns // RUN)
    started: dict[Part, Any] = {}

    def start(row: int, run: int) -> Any:
        if (row, run) not in started:
            ends = [(row - 1, run), (row + 1, run)] * (row % 2)
            ends += [(row, run - 1), (row, run + 1)] * (run % 2)
            inner = [(r, k) for r, k in ends if 0 < r < 2 * layout.tile_rows and 0 < k < 2 * runs]
            first = run // 2 * 2 * RUN
            columns = range(first + 1, min(first + 2 * RUN, 2 * layout.tile_columns))
            parts = [(row, column) for column in (columns if run % 2 else [first])]
            task = partial(_fit_parts, parts, layout, recipe)
            started[row, run] = cluster.submit(task, shared, *(start(*end) for end in inner))
        return started[row, run]

    def futures() -> Iterator[Any]:
        for row in range(1, 2 * layout.tile_rows, 2):
            for run in range(1, 2 * runs, 2):
                start(row, run)
                yield started.pop((row, run))
            for part in [part for part in started if part[0] <= row]:
                del started[part]

    return chain.from_iterable(cluster.results(futures()))


def _fit_parts(
    parts: list[Part],
    layout: Layout,
    recipe: Recipe,
    dem: Dem,
    *earlier: dict[Part, list[np.ndarray]],
) -> dict[Part, list[np.ndarray]] | list[ThinnedTile]:
    """Return the tiles among the parts, or if there are none, the corners and seams."""
    fitted, tiles = {part: lines for some in earlier for part, lines in some.items()}, []
    for part in sorted(parts, key=lambda part: part[1] % 2):
        task = part_task(part, dem, layout, fitted)
        if part[0] % 2 and part[1] % 2:
            tiles.append(thin_tile(task, layout, recipe))
        else:
            fitted[part] = fit_line(task, recipe)
    return tiles or {part: fitted[part] for part in parts}
