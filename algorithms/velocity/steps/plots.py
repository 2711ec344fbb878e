"""The plots of the velocity reports. Each draws on an empty matplotlib figure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.progress import Progress
from ....core.raster.coverage import Coverage
from ....core.raster.ellipsoid import wrap_longitude
from ....core.raster.projection import PlaneFrame, WorkingProjection
from ....core.round_numbers import round_number
from ....core.velocity.comparison import MethodScore
from ....core.velocity.field import VelocityField
from ....core.velocity.model import evaluate
from ....core.velocity.residuals import StationResiduals
from ....core.velocity.stations import Stations
from ....core.velocity.strain import strain_quantities
from ...framework.translation import tr

_PIXELS = 140
_INK, _ALERT = "#27415f", "#c8372d"


def field_maps(figure: Any, field: VelocityField, coverage: Coverage, progress: Progress) -> None:
    """Draw the sites' velocities beside the second invariant."""
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    frame = field.reduction.frame
    _arrows(left, frame, field.reduction.sites.stations.velocity[:, :2], _INK)
    low, high = frame.points.min(axis=0), frame.points.max(axis=0)
    margin = 0.05 * (high - low).max()
    x, y = np.linspace(low - margin, high + margin, _PIXELS).T
    lon, lat = field.reduction.projection.inverse(np.dstack(np.meshgrid(x, y)).reshape(-1, 2))
    rate = strain_quantities(evaluate(field.strains, lon, lat, progress))["second_invariant"]
    shown = np.ma.masked_where(~coverage.contains(lon, lat), rate).reshape(_PIXELS, _PIXELS)
    top = max(np.percentile(rate, 99), 1e-3)
    image = right.pcolormesh(
        x / 1000, y / 1000, shown, shading="nearest", cmap="magma_r", vmin=0, vmax=top
    )
    right.plot(*frame.points.T / 1000, ".", color=_INK, markersize=1.5)
    right.set(aspect="equal", xlabel="km")
    for axes in (left, right):
        _graticule(axes, field.reduction.projection)
    label = tr("Second invariant (nanostrain/yr)")
    figure.colorbar(image, ax=right, label=label, shrink=0.8, extend="max")


def withheld_errors(
    figure: Any, field: VelocityField, stations: Stations, residuals: StationResiduals
) -> None:
    """Draw the errors on a map, and their scores against the Rayleigh distribution."""
    left, right = figure.subplots(1, 2)
    frame = field.reduction.projection.frame(stations.lon, stations.lat)
    colours = np.where(residuals.outliers[:, 0], _ALERT, _INK)
    _arrows(left, frame, np.nan_to_num(residuals.withheld[:, :2]), colours)
    _graticule(left, field.reduction.projection)
    scores = np.minimum(residuals.scores[np.isfinite(residuals.scores[:, 0]), 0], 5.9)
    bins = np.linspace(0, 6, 25)
    right.hist(scores, bins, density=True, color="#9db7d5", label=tr("Stations"))
    steps = np.linspace(0, 6, 100)
    right.plot(steps, steps * np.exp(-(steps**2) / 2), color=_INK, label=tr("Normal errors"))
    right.set(xlabel=tr("Error in sigmas"), yticks=[])
    right.legend(frameon=False)


def error_distributions(figure: Any, scores: Sequence[MethodScore]) -> None:
    """Draw each method's cumulative distribution of errors."""
    axes = figure.subplots()
    for score in scores:
        lengths = np.sort(score.lengths)
        if len(lengths):
            axes.plot(lengths, 100 * (np.arange(len(lengths)) + 1) / len(lengths), label=score.name)
    axes.set_xlim(0, max(1.5 * np.percentile(scores[0].lengths, 95), 1e-6))
    axes.set(xlabel=tr("Error (mm/yr)"), ylabel=tr("Sites with a smaller error (%)"))
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)


def _graticule(axes: Any, projection: WorkingProjection) -> None:
    """Draw labelled meridians and parallels over a map in kilometres."""
    limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
    x, y = np.meshgrid(*(np.linspace(low, high, 60) for low, high in limits.values()))
    lon, lat = projection.inverse(1000 * np.column_stack([x.ravel(), y.ravel()]))
    lon = wrap_longitude(lon, projection.lon)
    # Where the meridians wrap, around a pole, their lines would pile up.
    lon[np.abs(lon - projection.lon) > 170] = np.nan
    for degrees, sides in ((lon, "EW"), (lat, "NS")):
        low, high = np.nanmin(degrees), np.nanmax(degrees)
        step = round_number((high - low) / 2.5)
        levels = step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)
        lines = axes.contour(
            x,
            y,
            degrees.reshape(x.shape),
            levels,
            colors="#8a93a0",
            linewidths=0.4,
            linestyles="solid",
        )
        signed = wrap_longitude(levels).round(9)
        labels = {level: f"{abs(at):.9g}°{sides[int(at < 0)]}" for level, at in zip(levels, signed)}
        axes.clabel(lines, fmt=labels, fontsize=7)
    axes.set(**limits)


def _arrows(axes: Any, frame: PlaneFrame, vectors: np.ndarray, colours: Any) -> None:
    x, y = frame.points.T / 1000
    key = round_number(max(np.percentile(np.hypot(*vectors.T), 95), 1e-3))
    size = {"scale": 18 * key, "scale_units": "width", "width": 0.003}
    arrows = axes.quiver(x, y, *frame.to_plane(vectors).T, color=colours, **size)
    axes.quiverkey(
        arrows, 0.08, 1.03, key, tr("{speed:g} mm/yr", speed=key), labelpos="E", color=_INK
    )
    axes.set(aspect="equal", xlabel="km", ylabel="km", title=" ")
