"""A fitted field on the ground: east and north, per time, masked, and less the images' misfit."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....core.errors import InputError
from ....core.motion.field import FlowField
from ....core.motion.stable_ground import Misregistration
from ....core.parallel import ordered_map
from ....core.progress import Progress
from ...framework.job import Job
from ...layers.grid import MapGrid
from ...layers.overlay import is_placed
from ...layers.raster_reader import RasterReader
from .units import PIXELS, TIME_UNITS, LengthUnit, transformed

_BLOCK_PIXELS = 1_000_000


@dataclass(frozen=True)
class MotionMap:
    field: FlowField
    grid: MapGrid
    length: LengthUnit
    time_unit: int
    time_span: float | None
    least_quality: float
    misfit: Misregistration | None = None

    @property
    def unit(self) -> str:
        return self.length.name + (f"/{TIME_UNITS[self.time_unit]}" if self.time_span else "")

    def axes(self, rows: slice, columns: slice = slice(None)) -> np.ndarray:
        """Return the matrices that turn a motion in pixels into dx and dy."""
        return self.length.per_map_unit(rows, columns) @ self.grid.axes / (self.time_span or 1.0)

    def read(self, rows: slice) -> np.ndarray:
        """Return dx, dy and quality. The quality stays where it has masked the others."""
        flow = self.field.read(rows)
        u, v = self.misfit.removed(flow.u, flow.v, rows.start) if self.misfit else (flow.u, flow.v)
        block = np.stack([*transformed(self.axes(rows), u, v), flow.quality])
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
    return replace(length, name=PIXELS)
