"""How many triangles a tolerance takes, and which tolerance a number of triangles allows."""

from __future__ import annotations

import math
from typing import Callable

import numpy as np

from ...progress import Progress
from ..patches.sample import mosaic
from .mesh_tile import refine_on_grid
from .tin import Tin
from .water import level_cells

# Triangles fall with about this power of the tolerance, until two meshes tell better.
_USUAL_POWER = 1.3
# Cells along a window's edge, whose vertices say more about the edge than about the terrain.
_EDGE = 2


def triangle_densities(windows: np.ndarray, tolerance: float, progress: Progress) -> np.ndarray:
    """Return the triangles per cell in each of some windows, or a zero if there are none.

    What the rims of voids take is left out.
    """
    from scipy.ndimage import distance_transform_edt

    count, rows, columns = windows.shape
    if min(rows, columns) < 2 or (void := np.isnan(windows)).all():
        return np.zeros(1)
    if void.any():
        options = {"return_distances": False, "return_indices": True}
        windows = windows[tuple(distance_transform_edt(void, (1e3, 1, 1), **options))]
    pitch = max(rows, columns)
    heights = np.nan_to_num(mosaic(windows, pitch))
    places = pitch * np.array(np.divmod(np.arange(count), len(heights) // pitch))[::-1]
    tin = Tin.of_rectangles(places, (columns - 1, rows - 1))
    refine_on_grid(tin, heights, level_cells(heights), tolerance, progress)
    (across, x), (down, y) = (np.divmod(axis[: tin.vertex_count], pitch) for axis in (tin.x, tin.y))
    owners = down * (len(heights) // pitch) + across
    edge = _EDGE if min(rows, columns) > 8 * _EDGE else 0
    inner = (x >= edge) & (y >= edge) & (x < columns - edge) & (y < rows - edge)
    vertices = np.bincount(owners, inner & ~void[owners, y, x], count)
    return 2 * vertices / ((rows - 2 * edge) * (columns - 2 * edge))


class ToleranceSearch:
    """Closes in on the tolerance between `least` and `widest` that just fits a budget."""

    def __init__(self, least: float, widest: float, budget: int) -> None:
        self._least, self._widest, self._budget = least, widest, budget
        self._trials: list[tuple[float, float]] = []

    def first_guess(self, estimate: Callable[[float], float]) -> float:
        """Return where to start, given a cheap estimate of the triangles."""
        tolerance = max(self._widest / 400, self._least)
        for _ in range(3):
            tolerance = self._towards(tolerance, estimate(tolerance), _USUAL_POWER)
        return tolerance

    def after(self, tolerance: float, count: float) -> float | None:
        """Take in a mesh, and return the next tolerance to try, or None if none is worth it."""
        power = _USUAL_POWER
        if self._trials and min(last := self._trials[-1]) > 0 and tolerance not in (0, last[0]):
            power = math.log(last[1] / max(count, 1)) / math.log(tolerance / last[0])
        self._trials.append((tolerance, count))
        low = max((t for t, n in self._trials if n > self._budget), default=-1.0)
        high = min((t for t, n in self._trials if n <= self._budget), default=math.inf)
        if high <= 1.002 * low:
            return None
        if low < 0 and len(self._trials) >= 3 and count < 0.9 * self._budget:
            return self._least
        guess = self._towards(tolerance, count, min(max(power, 0.25), 4))
        return (
            guess if low < guess < high else (max(low, self._least) + min(high, self._widest)) / 2
        )

    def _towards(self, tolerance: float, count: float, power: float) -> float:
        factor = (max(count, 1) / (0.99 * self._budget)) ** (1 / power)
        guess = max(tolerance, 1e-9 * self._widest) * min(max(factor, 1 / 8), 8)
        return min(max(guess, self._least), self._widest)
