"""Makes tiles independent of each other by fitting their corners and seams first.

Along a lattice line, the surface and its slopes depend only on the nodes of that line. So two
tiles that hold the same corrections for the nodes of their seam join with C1 continuity. These
are fitted once, in a strip that reaches one coarsest patch into both tiles; the corners that
seams share are fitted before that, in the same way.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...parallel import ordered_map
from ...progress import Progress
from ..patches.grid import Dem
from ..patches.layout import Layout
from .fitting import Pin, fit_window
from .recipe import Recipe

# A part is a corner, seam or tile. It is named by its place on a board of twice the tiles' rows
# and columns, where odd numbers run along a tile and even numbers lie between two.
Part = tuple[int, int]


@dataclass(frozen=True)
class Task:
    """The heights around a part, and what earlier parts have fixed there."""

    part: Part
    heights: np.ndarray
    pins: list[Pin]


def tile_tasks(
    dem: Dem, layout: Layout, recipe: Recipe, threads: int | None, progress: Progress
) -> Iterator[Task]:
    """Yield a task for each tile in the order of the file, with its seams fitted."""
    fitted: dict[Part, list[np.ndarray]] = {}
    last_row, last_column = 2 * layout.tile_rows - 1, 2 * layout.tile_columns - 1
    along, between = range(1, last_column + 1, 2), range(2, last_column, 2)

    def tasks(parts: list[Part]) -> Iterator[Task]:
        for part in parts:
            progress.check()
            yield part_task(part, dem, layout, fitted)

    def fit(parts: list[Part]) -> None:
        results = ordered_map(lambda task: fit_line(task, recipe), tasks(parts), threads)
        fitted.update(zip(parts, list(results)))

    for row in range(1, last_row + 1, 2):
        below = [row + 1] if row < last_row else []
        fit([(r, c) for r in below for c in between])
        fit([(r, c) for r in below for c in along] + [(row, c) for c in between])
        yield from tasks([(row, c) for c in along])
        for part in [part for part in fitted if part[0] <= row]:
            del fitted[part]


def part_task(part: Part, dem: Dem, layout: Layout, fitted: dict[Part, list[np.ndarray]]) -> Task:
    reach = layout.spacings[0]
    padded = layout.padded_shape(part[0] // 2, part[1] // 2)
    first = [index // 2 * layout.tile_size - (0 if index % 2 else reach) for index in part]
    rows, columns = (side if index % 2 else 2 * reach + 1 for index, side in zip(part, padded))
    heights = dem.window(first[0], first[1], (rows, columns))
    down, across = (0 if index % 2 else 0.5 for index in part)
    ends: dict[Part, tuple[float, float]] = {}
    if part[0] % 2:
        ends[part[0] - 1, part[1]] = 0, across
        ends[part[0] + 1, part[1]] = 1, across
    if part[1] % 2:
        ends[part[0], part[1] - 1] = down, 0
        ends[part[0], part[1] + 1] = down, 1
    pins = [Pin(*place, fitted[end]) for end, place in ends.items() if end in fitted]
    return Task(part, heights, pins)


def fit_line(task: Task, recipe: Recipe) -> list[np.ndarray]:
    """Return the corrections of the seam or corner in the middle of a task's window."""
    lines, narrow = [], [axis for axis, index in enumerate(task.part) if index % 2 == 0]
    for counts in fit_window(task.heights, recipe, task.pins, narrow).levels:
        rows, columns = (
            slice(None) if index % 2 else slice(side // 2, side // 2 + 1)
            for index, side in zip(task.part, counts.shape[1:])
        )
        lines.append(counts[:, rows, columns].copy())
    return lines
