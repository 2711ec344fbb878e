"""The plots of the thinning report. Each draws on an empty matplotlib figure."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ....core.terrain.error_survey import ErrorSurvey
from ....core.terrain.model import PatchModel
from ....core.terrain.patches.grid import DemGrid
from ...display.report import plot_text
from ...display.styles import ELEVATION, SEQUENTIAL
from ...framework.translation import tr
from .dem import is_geographic
from .patch_polygons import level_colours

_WIDTH = 8.0
_BLUE, _INK, _VOID = "#4f86b8", "#1d2530", "#b9c2cc"


def map_size(grid: DemGrid) -> tuple[float, float]:
    """Return the size in inches of a figure for `draw_maps`."""
    shape = _shape(grid)
    return _WIDTH, max(13 * shape + 0.9, 3.5) if _stacks(grid) else min(2.7 * shape + 0.9, 8)


def draw_maps(figure: Any, survey: ErrorSurvey, grid: DemGrid) -> None:
    """Draw the shaded terrain with its highest peaks, and the errors on the same ground."""
    layout = (2, 1) if _stacks(grid) else (1, 2)
    terrain, errors = figure.subplots(*layout, sharex=True, sharey=True)
    reach = survey.bin_edges[-1]
    for axes, blocks, colours, limits, label in (
        (terrain, survey.mean_heights, ELEVATION, (None, None), tr("Height")),
        (errors, survey.largest_errors, SEQUENTIAL, (0, reach), tr("Largest absolute error")),
    ):
        image = _image(axes, blocks.values, grid, blocks.step, cmap=_ramp(colours))
        image.set_clim(*limits)
        figure.colorbar(image, ax=axes, shrink=0.85, label=_labelled(label, grid.unit))
    _image(terrain, _shadows(survey.mean_heights.values, grid), grid, survey.mean_heights.step)
    for number, (row, column, _, _) in enumerate(survey.highest_peaks, 1):
        place = grid.centre_of(row, column)
        terrain.plot(*place, "^", color=_INK, markeredgecolor="white", markersize=6)
        terrain.annotate(str(number), place, (3, 3), textcoords="offset points", fontsize=7)


def draw_histogram(figure: Any, survey: ErrorSurvey, unit: str) -> None:
    axes = _plain_axes(figure)
    edges, shares = survey.bin_edges, 100 * survey.histogram / survey.histogram.sum()
    axes.bar((edges[:-1] + edges[1:]) / 2, shares, 0.9 * np.diff(edges), color=_BLUE)
    axes.set_xlabel(_labelled(tr("Restored height minus DEM"), unit))
    axes.set_ylabel(tr("Share of the cells (%)"))


def draw_levels(figure: Any, model: PatchModel) -> None:
    axes = _plain_axes(figure)
    counts = model.summary.patches_by_level
    names = [f"{level}\n{size} × {size}" for level, size in enumerate(model.layout.spacings)]
    axes.bar(names, counts, color=level_colours(counts), edgecolor=_INK, linewidth=0.5)
    for level, count in enumerate(counts):
        axes.annotate(str(count), (level, count), (0, 3), textcoords="offset points", ha="center")
    axes.margins(y=0.12)
    axes.set_xlabel(tr("Level and size in cells"))
    axes.set_ylabel(tr("Patches"))


def _plain_axes(figure: Any) -> Any:
    axes = figure.subplots()
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)
    return axes


def _labelled(text: str, unit: str) -> str:
    return plot_text(f"{text} ({unit})" if unit else text)


def _ramp(colours: tuple[str, ...]) -> Any:
    from matplotlib.colors import LinearSegmentedColormap

    return LinearSegmentedColormap.from_list("ramp", colours)


def _stretch(grid: DemGrid) -> float:
    """Return how much longer a unit of y is on the ground than a unit of x."""
    if not is_geographic(grid):
        return 1.0
    return 1 / max(math.cos(math.radians(grid.corners[1].mean())), 0.1)


def _shape(grid: DemGrid) -> float:
    """Return the map's height over its width."""
    x, y = grid.corners
    return float(np.ptp(y) / np.ptp(x)) * _stretch(grid)


def _stacks(grid: DemGrid) -> bool:
    return _shape(grid) < 0.75


def _image(axes: Any, values: np.ndarray, grid: DemGrid, step: int, **style: Any) -> Any:
    """Show blocks of cells at their place on the map, however the grid is turned."""
    from matplotlib.transforms import Affine2D

    x0, xc, xr, y0, yc, yr = grid.transform
    image = axes.imshow(
        values,
        extent=(0, step * values.shape[1], step * values.shape[0], 0),
        transform=Affine2D.from_values(xc, yc, xr, yr, x0, y0) + axes.transData,
        aspect=_stretch(grid),
        **style,
    )
    x, y = grid.corners
    axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()), facecolor=_VOID)
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(nbins=5 if _stacks(grid) else 3)
    axes.tick_params(labelsize=8)
    return image


def _shadows(heights: np.ndarray, grid: DemGrid) -> np.ndarray:
    """Return a black RGBA image that darkens the slopes that face south-east."""
    shadows = np.zeros((*heights.shape, 4))
    if min(heights.shape) < 2:
        return shadows
    down, across = np.gradient(heights)
    x0, _, _, y0, _, _ = grid.transform
    column, row = grid.from_xy(x0 - _stretch(grid), y0 + 1)
    rise = np.nan_to_num(row * down + column * across)
    if rise.any():
        shadows[..., 3] = 0.2 + 0.2 * np.tanh(rise / (2 * np.abs(rise[rise != 0]).mean()))
    return shadows
