"""A fitted field in map units: east and north, per time, masked, and less its offset."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsUnitTypes

from ....core.errors import InputError
from ....core.motion.field import FlowField
from ....core.motion.stable_ground import stable_ground
from ....core.parallel import ordered_map
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.grid import MapGrid
from ...layers.raster_reader import RasterReader
from ...layers.reprojection import metres_per_unit
from .overlay import is_placed, pixel_axes
from .polygon_mask import PolygonMask

# The raster's metadata item that turns its velocities back into displacements.
TIME_SPAN_KEY = "TIME_SPAN"
_LENGTH_UNITS = {1.0: "m", 0.305: "ft", 1000.0: "km"}
_TIME_UNITS = ("day", "yr", "h", "s")
_BLOCK_PIXELS = 1_000_000
_MOST_STABLE_PIXELS = 4_000_000


@dataclass(frozen=True)
class MotionMap:
    field: FlowField
    grid: MapGrid
    unit: str
    time_span: float | None
    least_quality: float
    offset: tuple[float, float] = (0.0, 0.0)

    def read(self, rows: slice) -> np.ndarray:
        """Return dx, dy and quality. The quality stays where it has masked the others."""
        flow = self.field.read(rows)
        axes = (pixel_axes(self.grid) / (self.time_span or 1.0)).tolist()
        motion = [a * flow.u + b * flow.v - offset for (a, b), offset in zip(axes, self.offset)]
        block = np.stack([*motion, flow.quality])
        block[:2, flow.quality < self.least_quality] = np.nan
        return block

    def blocks(self, progress: Progress) -> Iterator[tuple[slice, np.ndarray]]:
        blocks = self.grid.blocks(_BLOCK_PIXELS)
        return zip(progress.each(blocks), ordered_map(self.read, blocks))


def read_time_span(job: Job) -> float | None:
    span = job.optional_number("TIME_SPAN")
    if span is not None and span <= 0:
        raise InputError(
            "The time span is {span:g}. Give one above zero, or none for displacements.", span=span
        )
    return span


def motion_unit(job: Job, reader: RasterReader) -> str:
    """Return the unit of dx and dy, and warn if it is no length."""
    crs, units = reader.grid.crs, QgsUnitTypes.DistanceUnit
    if not is_placed(reader):
        length = "px"
        job.progress.info(
            "'{name}' is not georeferenced: dx is in pixels to the right, and dy in pixels "
            "upwards.",
            name=reader.name,
        )
    elif crs.isGeographic():
        length = "deg"
        job.progress.warn(
            "'{name}' is in degrees, and so are dx and dy. Speeds and directions are then "
            "distorted: reproject it for a result in metres.",
            name=reader.name,
        )
    else:
        metres = metres_per_unit(crs)
        known = crs.mapUnits() != units.DistanceUnknownUnit
        length = _LENGTH_UNITS.get(round(metres, 3) if known else 0, "map units")
    return f"{length}/{_TIME_UNITS[job.choice('TIME_UNIT')]}" if job.given("TIME_SPAN") else length


def without_offset(
    motion: MotionMap, ground: PolygonMask, progress: Progress
) -> tuple[MotionMap, dict[str, float]]:
    """Return the map less its median on stable ground, and the figures found there."""
    samples: list[np.ndarray] = []
    stride = 1
    for rows in progress.each(motion.grid.blocks(_BLOCK_PIXELS)):
        inside = ground.read(rows)
        if inside.any():
            values = motion.read(rows)[:2, inside]
            samples.append(values[:, np.isfinite(values[0])][:, ::stride].copy())
        if sum(sample.shape[1] for sample in samples) > _MOST_STABLE_PIXELS:
            samples, stride = [sample[:, ::2].copy() for sample in samples], 2 * stride
    found = stable_ground(np.concatenate([np.empty((2, 0)), *samples], axis=1))
    (offset_x, offset_y), (noise_x, noise_y) = found.offset.tolist(), found.noise.tolist()
    progress.info(
        "Stable ground: an offset of {x:.4g} east and {y:.4g} north was removed. The noise is "
        "{noise_x:.3g} east and {noise_y:.3g} north, and the RMS {rms:.3g}. All are in {unit}.",
        x=offset_x,
        y=offset_y,
        noise_x=noise_x,
        noise_y=noise_y,
        rms=found.rms,
        unit=motion.unit,
    )
    figures = {
        "OFFSET_X": offset_x,
        "OFFSET_Y": offset_y,
        "NOISE_X": noise_x,
        "NOISE_Y": noise_y,
        "STABLE_RMS": found.rms,
    }
    return replace(motion, offset=(offset_x, offset_y)), figures
