"""The patches of a thinned DEM as polygons, coloured by level."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qgis.core import QgsCategorizedSymbolRenderer, QgsRendererCategory, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtGui import QColor

from ....core import wkb
from ....core.errors import LimitError
from ....core.progress import Progress
from ....core.terrain.model import PatchModel
from ....core.terrain.patches.grid import Dem, DemGrid
from ....core.terrain.patches.tile import Patches, PatchTile
from ...display.styles import colour_ramp
from ...display.symbols import fill
from ...framework.job import Job
from ...framework.loading import Styler
from ...framework.translation import tr
from ...layers.fields import new_fields
from ...layers.vector_writer import VectorWriter
from .dem import grid_crs

MOST_IN_MEMORY = 2_000_000
_LEVEL_COLOURS = ("#fdfbe4", "#dcefc0", "#93cfbd", "#3d8fb8", "#1f2f78")
_FIELDS: dict[str, type] = {
    "level": int,
    "size": int,
    "error": float,
    **{f"z{row}{column}": float for row in range(4) for column in range(4)},
}


def write_patches(job: Job, model: PatchModel, dem: Dem, progress: Progress) -> None:
    """Write the output PATCHES."""
    if model.summary.patch_count > MOST_IN_MEMORY and not job.outputs.is_file("PATCHES"):
        raise LimitError(
            "{count} patch polygons are too many for a temporary layer, whose limit is {limit}. "
            "Save them to a file of their own, or raise the tolerance.",
            count=model.summary.patch_count,
            limit=MOST_IN_MEMORY,
        )
    fields, crs = new_fields(_FIELDS), grid_crs(model.grid)
    with VectorWriter(job, "PATCHES", fields, QgsWkbTypes.Type.Polygon, crs) as writer:
        for tile in model.tiles(progress):
            patches = tile.patches()
            outlines = _outlines(tile, patches, model.grid)
            errors = tile.largest(patches, tile.errors(dem))
            heights = tile.controls(patches).reshape(-1, 16)
            writer.add_rows(outlines, [patches.level, patches.size, errors, *heights.T])
    job.outputs.style("PATCHES", tr("Patches by level"), _styler(model))


def level_colours(counts: Sequence[int]) -> list[str]:
    """Return a colour for each level, pale for the largest patches and dark for the smallest."""
    ramp, used = colour_ramp(_LEVEL_COLOURS), np.flatnonzero(counts)
    shares = (np.arange(len(counts)) - used[0]) / max(used[-1] - used[0], 1)
    return [ramp.color(share).name() for share in shares.clip(0, 1).tolist()]


def _outlines(tile: PatchTile, patches: Patches, grid: DemGrid) -> list[bytes]:
    """Return rings that start at the corner of z00 and run anticlockwise."""
    last_row, last_column = tile.bounds(patches)
    rows = np.column_stack([patches.row, patches.row, last_row, last_row, patches.row])
    columns = np.column_stack(
        [patches.column, last_column, last_column, patches.column, patches.column]
    )
    rings = np.stack(grid.centre_of(rows, columns), axis=-1)
    return wkb.encode(wkb.POLYGON, rings if grid.signed_area > 0 else rings[:, ::-1])


def _styler(model: PatchModel) -> Styler:
    sizes, counts = model.layout.spacings, model.summary.patches_by_level

    def style(layer: QgsVectorLayer) -> None:
        categories = []
        for level, colour in enumerate(level_colours(counts)):
            # Dark outlines would blot out the colour of small patches.
            outline = QColor(colour).darker(100 + min(8 * sizes[level], 50)).name()
            label = tr("Level {level}: {size} × {size} cells", level=level, size=sizes[level])
            if counts[level]:
                categories.append(QgsRendererCategory(level, fill(colour, outline), label))
        layer.setRenderer(QgsCategorizedSymbolRenderer("level", categories))

    return style
