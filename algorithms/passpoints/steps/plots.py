"""The plots of the passpoint report. Each draws into an empty matplotlib figure."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.passpoints.passpoints import Flag, Passpoints
from ....core.round_numbers import round_number
from ...display.report import plot_text
from ...framework.translation import tr
from .residuals import Agreement, arrow_scale
from .styles import BLUNDER_COLOUR

# Up to this many passpoints get their names, as far as there is room.
_MOST_NAMED = 60
# More arrows would only take time, and fill the map.
MOST_ARROWS = 15_000


def map_size(agreement: Agreement) -> tuple[float, float]:
    """Return the inches of a figure that holds the two maps of `draw_maps`."""
    width, height = np.ptp(_places(agreement)[agreement.adjustment.used()], axis=0)
    return 9.0, float(np.clip(4 * height / (width or height or 1), 2.5, 6.5)) + 1.4


def draw_maps(figure: Any, passpoints: Passpoints, agreement: Agreement, unit: str) -> None:
    """Draw the residuals beside the leave-one-out errors."""
    places, flags = _places(agreement), agreement.adjustment.flags
    shown = np.isfinite(agreement.residuals).all(axis=1)
    blunders = np.flatnonzero(flags & int(Flag.BLUNDER))
    others = np.setdiff1d(np.flatnonzero(shown & (shown.sum() <= _MOST_NAMED)), blunders)
    names = {row: passpoints.name(row)[:20] for row in (*blunders[:20], *others)}
    panels = [
        (tr("Residuals"), agreement.residuals),
        (tr("Leave-one-out errors"), agreement.withheld),
    ]
    for axes, (title, vectors) in zip(figure.subplots(1, 2, sharex=True, sharey=True), panels):
        axes.set_title(title, loc="left", fontsize=11)
        axes.set_aspect("equal", adjustable="box")
        axes.margins(0.15, 0.15)
        axes.ticklabel_format(useOffset=False, style="plain")
        axes.locator_params(nbins=5)
        axes.tick_params(labelsize=7)
        axes.tick_params(axis="y", labelrotation=90)
        axes.plot(
            *places[shown].T, ".", color="#5a6675", markersize=min(4, 40 / len(places) ** 0.5)
        )
        known = np.isfinite(vectors).all(axis=1)
        if known[agreement.adjustment.used()].any():
            draw = _draw_heights if agreement.of_heights else _draw_arrows
            draw(axes, agreement, vectors, unit)
        axes.plot(*places[blunders].T, "o", color=BLUNDER_COLOUR, fillstyle="none", markersize=10)
        for row, name in names.items():
            axes.annotate(
                plot_text(name), places[row], (4, 4), textcoords="offset points", fontsize=6
            )
    if names:
        _drop_overlaps(figure)


def _drop_overlaps(figure: Any) -> None:
    """Remove each name that would cover an earlier one. Only a drawn figure tells their boxes."""
    figure.canvas.draw()
    for axes in figure.axes:
        boxes: list[Any] = []
        for text in list(axes.texts):
            if (box := text.get_window_extent()).count_overlaps(boxes):
                text.remove()
            else:
                boxes.append(box)


def draw_distribution(figure: Any, agreement: Agreement, unit: str) -> None:
    """Draw the share of passpoints up to each length of residual and of leave-one-out error."""
    axes, used = figure.subplots(), agreement.adjustment.used()
    for label, vectors, colour in (
        (tr("Residuals"), agreement.residuals, "#c98a1b"),
        (tr("Leave-one-out errors"), agreement.withheld, "#1c4f8f"),
    ):
        lengths = np.linalg.norm(vectors[used], axis=1)
        lengths = np.sort(np.append(lengths[np.isfinite(lengths)], 0))
        axes.step(
            lengths, np.linspace(0, 100, len(lengths)), where="post", color=colour, label=label
        )
    axes.set_xlabel(tr("Length ({unit})", unit=unit))
    axes.set_ylabel(tr("Passpoints up to this length (%)"))
    axes.set_xlim(left=0)
    axes.grid(color="#e3e8ee")
    axes.legend(loc="lower right")


def _places(agreement: Agreement) -> np.ndarray:
    adjustment = agreement.adjustment
    return adjustment.points if agreement.of_heights else adjustment.values


def _draw_arrows(axes: Any, agreement: Agreement, vectors: np.ndarray, unit: str) -> None:
    scale, lengths = arrow_scale(agreement, vectors), np.hypot(*vectors.T)
    known = np.flatnonzero(np.isfinite(lengths))
    known = known[:: -(-len(known) // MOST_ARROWS)]
    longest = (
        0.2 * np.ptp(_places(agreement)[known], axis=0).max() * agreement.scale / scale or np.inf
    )
    cut = lengths[known] > longest
    shortened = vectors[known] / np.maximum(lengths[known] / longest, 1)[:, None]
    arrows = axes.quiver(
        *_places(agreement)[known].T,
        *shortened.T,
        angles="xy",
        scale_units="xy",
        scale=agreement.scale / scale,
        color=np.where(cut, "#c98a1b", "#1c4f8f"),
        width=0.0035 if len(vectors) < 2000 else 0.0012,
    )
    key = round_number(max(1.5 * float(np.percentile(lengths[known], 90)), 1e-6))
    label = tr("{length:g} {unit}", length=key, unit=unit)
    axes.quiverkey(
        arrows, 0.88, 1.025, key, label, labelpos="W", color="#1c4f8f", fontproperties={"size": 9}
    )


def _draw_heights(axes: Any, agreement: Agreement, vectors: np.ndarray, unit: str) -> None:
    limit = max(float(np.nanpercentile(np.abs(vectors), 98)), 1e-6)
    dots = axes.scatter(
        *_places(agreement).T,
        c=vectors[:, 0],
        s=float(np.clip(12_000 / len(vectors), 2, 60)),
        cmap="RdBu_r",
        vmin=-limit,
        vmax=limit,
        edgecolors="#5a6675",
        linewidths=0.2,
        zorder=3,
    )
    axes.figure.colorbar(dots, ax=axes, label=unit, shrink=0.7, extend="both")
