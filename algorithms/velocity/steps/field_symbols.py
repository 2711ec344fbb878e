"""Velocity arrows and principal strain crosses of any `MotionModel`.

They are real lines on the ground, so they keep their true direction in any map projection.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from qgis.core import QgsWkbTypes

from ....core import wkb
from ....core.errors import LimitError
from ....core.progress import Progress
from ....core.raster.ellipsoid import arc_length, displace, normals
from ....core.velocity.bands import COMPONENTS, StrainBands, at_points
from ....core.velocity.model import MotionModel, evaluate
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.vector_writer import write_table
from .field_rasters import FieldMap
from .symbol_styles import arrow_styler, cross_styler

MOST_SYMBOLS = 100_000
_SYMBOLS_ACROSS = 25
# A 95 % ellipse is this many times the standard one.
_ELLIPSE_95 = 2.4477
_ELLIPSE_VERTICES = 33


def write_arrows(
    job: Job, field_map: FieldMap, model: MotionModel, uncertainty: bool, progress: Progress
) -> None:
    """Write ARROWS: each is a line, and with `uncertainty` the 95 % ellipse around its tip."""
    lon, lat, spacing = _places(job, field_map)
    if not len(lon):
        return
    velocity = evaluate(model.velocities, lon, lat, progress.part(0, 0.2))
    speed = np.hypot(velocity[:, 0], velocity[:, 1])
    columns = dict(zip(COMPONENTS, velocity.T))
    columns.update(speed=speed, azimuth=np.degrees(np.arctan2(*velocity.T[:2])) % 360)
    tips = velocity[:, None, :2]
    parts = [np.array([[0], [1]]) * tips]
    reach = speed
    if uncertainty:
        covariance = evaluate(model.velocity_covariances, lon, lat, progress.part(0.2, 0.7))
        sigmas = np.sqrt(np.maximum(np.einsum("mii->im", covariance), 0))
        columns.update({f"sigma_{name}": sigma for name, sigma in zip(COMPONENTS, sigmas)})
        columns["corr"] = covariance[:, 0, 1] / np.maximum(sigmas[0] * sigmas[1], 1e-300)
        variances, axes = np.linalg.eigh(np.nan_to_num(covariance[:, :2, :2]))
        half_axes = _ELLIPSE_95 * np.sqrt(np.maximum(variances, 0))
        angles = np.linspace(0, 2 * np.pi, _ELLIPSE_VERTICES)
        circle = np.column_stack([np.cos(angles), np.sin(angles)])
        parts.append(tips + (circle * half_axes[:, None]) @ axes.transpose(0, 2, 1))
        reach = np.maximum(speed, 2.5 * np.median(half_axes[:, 1]))
    scale = _scale(job, 1.5 * spacing, reach)
    progress.info("An arrow is {scale:g} m long for each mm/yr.", scale=scale)
    _write(job, "ARROWS", field_map, (lon, lat), [scale * part for part in parts], columns)
    job.outputs.style("ARROWS", tr("Velocity arrows"), arrow_styler(scale, uncertainty))


def write_crosses(
    job: Job, field_map: FieldMap, model: MotionModel, uncertainty: bool, progress: Progress
) -> None:
    """Write CROSSES: two features a place, the bars of e1 and of e2. Names fit a shapefile."""
    lon, lat, spacing = _places(job, field_map)
    if not len(lon):
        return
    bands = at_points(StrainBands(model, uncertainty), lon, lat, progress.part(0, 0.7))

    def both(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return np.column_stack([first, second]).ravel()

    rate = both(bands["e1"], bands["e2"])
    azimuth = both(bands["azimuth"], (bands["azimuth"] + 90) % 180)
    columns = {"axis": np.tile(["e1", "e2"], len(lon)), "rate": rate, "azimuth": azimuth}
    columns.update({name: bands[name].repeat(2) for name in ("e1", "e2")})
    if uncertainty:
        columns["sigma_rate"] = both(bands["sigma_e1"], bands["sigma_e2"])
        columns["sigma_azim"] = bands["sigma_azimuth"].repeat(2)
        columns["signif_95"] = (bands["significance"] > 1).repeat(2)
    scale = _scale(job, 1.2 * spacing, np.maximum(np.abs(bands["e1"]), np.abs(bands["e2"])))
    progress.info("A bar of a cross is {scale:g} m long for each nanostrain/yr.", scale=scale)
    direction = np.column_stack([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
    bars = np.array([[-0.5], [0.5]]) * (scale * np.abs(rate)[:, None] * direction)[:, None]
    _write(job, "CROSSES", field_map, (lon.repeat(2), lat.repeat(2)), [bars], columns)
    job.outputs.style("CROSSES", tr("Principal strain rates"), cross_styler(scale, uncertainty))


def _places(job: Job, field_map: FieldMap) -> tuple[np.ndarray, np.ndarray, float]:
    """Return the covered cell centres that get a symbol, and the metres between them."""
    grid = field_map.grid
    asked = job.optional_number("SYMBOL_SPACING")
    cells = asked / grid.transform[1] if asked else max(grid.rows, grid.columns) / _SYMBOLS_ACROSS
    step = max(round(cells), 1)
    axes = [np.arange((size - 1) % step // 2, size, step) for size in (grid.rows, grid.columns)]
    if len(axes[0]) * len(axes[1]) > MOST_SYMBOLS:
        raise LimitError(
            "This spacing gives {count:,} symbols, and the limit is {most:,}. Widen the spacing.",
            count=len(axes[0]) * len(axes[1]),
            most=MOST_SYMBOLS,
        )
    rows, columns = (index.ravel() for index in np.meshgrid(*axes, indexing="ij"))
    lon, lat = field_map.locate(rows, columns)
    kept = field_map.coverage.contains(lon, lat)
    if not kept.any():
        job.progress.warn("No symbol falls on a cell with a value. Use a closer spacing.")
        return lon[kept], lat[kept], 0.0
    here, rows, columns = normals(lon[kept], lat[kept]), rows[kept], columns[kept]
    # A cell in degrees is not square on the ground.
    height = 4 * arc_length(here, normals(*field_map.locate(rows + 0.25, columns)))
    width = 4 * arc_length(here, normals(*field_map.locate(rows, columns + 0.25)))
    return lon[kept], lat[kept], step * float(np.nanmedian(height + width)) / 2


def _scale(job: Job, length: float, sizes: np.ndarray) -> float:
    """Return the metres for one unit of size that make a large symbol `length` metres long."""
    # The floor keeps rounding errors from being blown up into a pattern.
    large = max(float(np.percentile(sizes, 95)), 1e-3)
    return job.optional_number("SYMBOL_SCALE") or float(f"{length / large:.2g}")


def _write(
    job: Job,
    name: str,
    field_map: FieldMap,
    places: tuple[np.ndarray, np.ndarray],
    parts: list[np.ndarray],
    columns: Mapping[str, np.ndarray],
) -> None:
    """Write one feature a place, whose lines are (m, p, 2) metres east and north of it."""
    frame, grid = field_map.frame, field_map.grid
    anchors = frame.from_lonlat(*places, grid.xs[grid.columns // 2])[:, 0]
    lines = []
    for offsets in parts:
        lon, lat = displace(*places, offsets)
        points = frame.from_lonlat(lon.ravel(), lat.ravel(), anchors.repeat(lon.shape[1]))
        lines.append(wkb.encode(wkb.LINE_STRING, points.reshape(offsets.shape)))
    shapes = wkb.collect(wkb.MULTI_LINE_STRING, *lines)
    write_table(job, name, columns, shapes, frame.crs, QgsWkbTypes.Type.MultiLineString)
