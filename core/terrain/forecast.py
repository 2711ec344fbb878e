"""What other tolerances would give, judged by small windows, and with that the default one."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..parallel import ordered_map
from ..progress import Progress
from ..round_numbers import next_round
from .fit.fitting import fit_window
from .fit.recipe import choose_recipe
from .fit.relief import Relief, measure_relief
from .mesh.estimate import triangle_densities
from .patches.grid import Dem, DemGrid
from .patches.layout import Layout
from .patches.sample import mosaic, sample_windows
from .patches.summary import CornerMethod, Criterion, Summary
from .tile_thinning import smallest_tile

PATCHES_PER_CELL = 0.1
# Windows of one largest patch, with another of voids between them.
_PATCH, _PITCH = 64, 128


@dataclass(frozen=True)
class Outlook:
    """The sizes of the results at one tolerance, to two digits. The mesh is of the DEM."""

    tolerance: float
    patches: int
    file_size: int
    triangles: int


class Forecast:
    """Thins a sample of a DEM as the whole would be thinned."""

    def __init__(
        self,
        dem: Dem,
        windows: np.ndarray,
        relief: Relief,
        settings: tuple[int, int],
        progress: Progress,
    ) -> None:
        self._dem, self.windows, self._relief, self._progress = dem, windows, relief, progress
        self._settings = CornerMethod(settings[0]), Criterion(settings[1])
        # A window's last row and column are those of the next patch.
        self._cells = np.count_nonzero(~np.isnan(self.windows[:, :_PATCH, :_PATCH]))

    @classmethod
    def of_sample(cls, dem: Dem, progress: Progress, summary: Summary | None = None) -> Forecast:
        """Return a forecast without reading the whole DEM, of which a `summary` may tell more."""
        windows = sample_windows(dem, progress)
        cells = windows.reshape(-1, windows.shape[2])
        sample = Dem(
            DemGrid(len(cells), cells.shape[1]), lambda *at: cells[at], dem.quantum, dem.offset
        )
        # A sample may miss the little ground that a DEM has.
        relief = measure_relief(sample if len(cells) else dem, progress.cancel_only())
        if summary is None:
            return cls(dem, windows, relief, (0, 0), progress)
        relief = Relief(summary.lowest, summary.highest, relief.whole, summary.valid_cells)
        return cls(dem, windows, relief, (summary.method, summary.criterion), progress)

    def default_tolerance(self) -> float:
        """Return a round tolerance that keeps the landforms, but not the roughness."""
        tolerance = self._relief.suggest_tolerance(self._dem.quantum)
        while is_too_fine(tolerance, self.sizes(tolerance)[0], self._relief):
            tolerance = next_round(tolerance, 1)
        return tolerance

    def sizes(self, tolerance: float) -> tuple[float, float]:
        """Return the patches and the bytes of the whole DEM."""
        self._progress.check()
        if not self._cells:
            return 0.0, 0.0
        heights = mosaic(self.windows, _PITCH)[: 1 - _PATCH, : 1 - _PATCH]
        layout = replace(Layout.plan(*heights.shape), tile_size=8 * _PITCH)
        recipe = choose_recipe(self._dem, self._relief, layout, tolerance, *self._settings)
        levels = fit_window(heights, recipe).levels
        tile, data = smallest_tile(heights, levels, layout, (0, 0), recipe)
        patches = tile.patches()
        inside = (patches.row % _PITCH < _PATCH) & (patches.column % _PITCH < _PATCH)
        share = self._cells / self._relief.cells
        return np.count_nonzero(inside) / share, len(data) / share


def is_too_fine(tolerance: float, patches: float, relief: Relief, slack: float = 1.0) -> bool:
    """Tell whether a default tolerance leaves too many patches, and a larger one could help."""
    return tolerance < relief.highest - relief.lowest and patches > max(
        slack * PATCHES_PER_CELL * relief.cells, 16
    )


def outlooks(
    dem: Dem, summary: Summary, file_size: int, triangles: int | None, progress: Progress
) -> list[Outlook]:
    """Return the sizes around the tolerance that was used, scaled to those that it did give."""
    forecast = Forecast.of_sample(dem, progress, summary)
    used = summary.tolerance
    larger = next_round(used, 1) if used else dem.quantum
    tolerances = [*([next_round(used, -1)] if used else []), used, larger, next_round(larger, 1)]
    valid = np.count_nonzero(~np.isnan(forecast.windows)) / max(forecast.windows.size, 1)

    def estimate(tolerance: float) -> np.ndarray | None:
        try:
            patches, size = forecast.sizes(tolerance)
        except InputError:
            return None  # Float32 cannot keep this tolerance.
        density = triangle_densities(forecast.windows, tolerance, progress).mean() / (valid or 1)
        return np.maximum([patches, size, density * summary.valid_cells], 2)

    found = zip(tolerances, ordered_map(estimate, progress.each(tolerances)))
    sizes = {tolerance: numbers for tolerance, numbers in found if numbers is not None}
    if used not in sizes:
        return []
    real = summary.patch_count, file_size, triangles or sizes[used][2]
    return [
        Outlook(tolerance, *(int(float(f"{n:.2g}")) for n in real * sizes[tolerance] / sizes[used]))
        for tolerance in sizes
    ]
