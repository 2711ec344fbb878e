"""A fitted field on the ground: east and north, per time, masked, and less its offset."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....core.errors import InputError
from ....core.motion.field import FlowField
from ....core.motion.stable_ground import stable_ground
from ....core.parallel import ordered_map
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.grid import MapGrid
from ...layers.overlay import is_placed
from ...layers.polygon_mask import PolygonMask
from ...layers.raster_reader import RasterReader
from .units import DAYS, LengthUnit, transformed

_BLOCK_PIXELS = 1_000_000
_MOST_STABLE_PIXELS = 4_000_000


@dataclass(frozen=True)
class MotionMap:
    field: FlowField
    grid: MapGrid
    length: LengthUnit
    time_unit: int
    time_span: float | None
    least_quality: float
    offset: tuple[float, float] = (0.0, 0.0)

    @property
    def unit(self) -> str:
        return self.length.name + (f"/{list(DAYS)[self.time_unit]}" if self.time_span else "")

    def read(self, rows: slice) -> np.ndarray:
        """Return dx, dy and quality. The quality stays where it has masked the others."""
        flow = self.field.read(rows)
        axes = self.length.per_map_unit(rows) @ self.grid.axes / (self.time_span or 1.0)
        dx, dy = transformed(axes, flow.u, flow.v)
        block = np.stack([dx - self.offset[0], dy - self.offset[1], flow.quality])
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


def read_length(job: Job, reader: RasterReader) -> LengthUnit:
    """Return the unit of length of dx and dy, and say so if it is not the map's."""
    length = LengthUnit.of(reader.grid)
    if length.distorted:
        job.progress.info(
            "The CRS of '{name}' is not true to scale. dx and dy are in {unit} on the ground, "
            "not in map units.",
            name=reader.name,
            unit=length.name,
        )
    if is_placed(reader):
        return length
    job.progress.info(
        "'{name}' is not georeferenced: dx is in pixels to the right, and dy in pixels upwards.",
        name=reader.name,
    )
    return replace(length, name="px")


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
    (x, y), (noise_x, noise_y) = found.offset.tolist(), found.noise.tolist()
    progress.info(
        "Stable ground: an offset of {x:.4g} east and {y:.4g} north was removed. The noise is "
        "{noise_x:.3g} east and {noise_y:.3g} north, and the RMS {rms:.3g}. All are in {unit}.",
        x=x,
        y=y,
        noise_x=noise_x,
        noise_y=noise_y,
        rms=found.rms,
        unit=motion.unit,
    )
    figures = {"OFFSET_X": x, "OFFSET_Y": y, "NOISE_X": noise_x, "NOISE_Y": noise_y}
    return replace(motion, offset=(x, y)), {**figures, "STABLE_RMS": found.rms}
