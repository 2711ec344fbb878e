"""The arrows of opticalflow: lines from a pixel centre along its motion, exaggerated."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsVectorLayer, QgsWkbTypes

from ....core import wkb
from ....core.errors import LimitError
from ....core.motion.quality import TRUSTED
from ...display.symbols import apply_rules, arrow
from ...framework.job import Job
from ...framework.translation import tr
from ...layers.grid import MapGrid
from ...layers.vector_writer import write_table
from .units import LengthUnit

MOST_ARROWS = 100_000
_ARROWS_ACROSS = 50
_FIELDS = ("dx", "dy", "speed", "azimuth", "quality")


class ArrowSample:
    """Collects every so many pixels of the blocks as they are written."""

    def __init__(self, job: Job, grid: MapGrid) -> None:
        self._job, self._grid = job, grid
        usual = max(round(max(grid.rows, grid.columns) / _ARROWS_ACROSS), 4)
        asked = job.outputs.wanted("ARROWS") and job.optional_integer("ARROW_SPACING")
        self._step = step = asked or usual
        self._rows, self._columns = (
            np.arange((size - 1) % step // 2, size, step) for size in (grid.rows, grid.columns)
        )
        count = len(self._rows) * len(self._columns)
        if count > MOST_ARROWS:
            raise LimitError(
                "This spacing gives {count:,} symbols, and the limit is {most:,}. Widen the "
                "spacing.",
                count=count,
                most=MOST_ARROWS,
            )
        self._values = np.full((3, len(self._rows), len(self._columns)), np.nan)

    def collect(self, rows: slice, block: np.ndarray) -> None:
        inside = (self._rows >= rows.start) & (self._rows < rows.stop)
        self._values[:, inside] = block[:, self._rows[inside] - rows.start][..., self._columns]

    def write(self, length: LengthUnit, unit: str, full_speed: float) -> None:
        job, grid = self._job, self._grid
        known = np.isfinite(self._values[0])
        dx, dy, quality = self._values[:, known]
        places = (slice(axis[0], None, self._step) for axis in (self._rows, self._columns))
        stretch = np.broadcast_to(length.per_map_unit(*places), (*known.shape, 2, 2))
        spacing = self._step * np.nanmedian(np.abs(np.linalg.det(stretch @ grid.axes))) ** 0.5
        scale = float(f"{2 * spacing / full_speed:.2g}")
        tails = grid.to_map(self._columns + 0.5, self._rows[:, None] + 0.5)[known]
        tips = tails + scale * np.linalg.solve(stretch[known], np.c_[dx, dy][..., None])[..., 0]
        values = (dx, dy, np.hypot(dx, dy), np.degrees(np.arctan2(dx, dy)) % 360, quality)
        lines, kind = (
            wkb.encode(wkb.LINE_STRING, np.stack([tails, tips], 1)),
            QgsWkbTypes.Type.LineString,
        )
        write_table(job, "ARROWS", dict(zip(_FIELDS, values)), lines, grid.crs, kind)
        label = tr(
            "1 {unit} is drawn {scale:g} {length} long", unit=unit, scale=scale, length=length.name
        )

        def style(layer: QgsVectorLayer) -> None:
            full = arrow(f'{scale * length.metres!r} * "speed"', grid.crs)
            faint = full.clone()
            faint.setOpacity(0.25)
            doubtful = tr("Quality below {trusted}", trusted=TRUSTED)
            rules = [
                (full, f'"quality" >= {TRUSTED}', label),
                (faint, f'"quality" < {TRUSTED}', doubtful),
            ]
            apply_rules(layer, rules)

        job.outputs.style("ARROWS", tr("Motion arrows"), style)
