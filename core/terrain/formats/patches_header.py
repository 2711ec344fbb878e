"""The header of a `.patches` file. docs/formats/patches.md defines it."""

from __future__ import annotations

import math
import struct
from dataclasses import astuple, dataclass

from ...errors import FormatError, InputError
from ..patches.grid import LARGEST_NUMBER, DemGrid
from ..patches.layout import MOST_CELLS_PER_SIDE, Layout
from ..patches.quantisation import Quantiser
from ..patches.summary import Summary

_LAYOUT = "<IIHHB"  # rows, columns, tile size, coarsest spacing, levels
_PLACE = "<7d"  # geotransform, nodata
_CELLS = "<B4d"  # whole, correction step, cell step, quantum, offset
_FIGURES = "<BB7dQ"  # the summary without its patch counts
_TILE_SIZES = range(128, 1025)


@dataclass(frozen=True)
class Header:
    """All that a file says about itself."""

    grid: DemGrid
    layout: Layout
    quantiser: Quantiser
    summary: Summary


def pack_header(header: Header) -> bytes:
    """Return the bytes of a header, before compression."""
    grid, layout, quantiser = header.grid, header.layout, header.quantiser
    *figures, patches = astuple(header.summary)
    levels = len(layout.spacings)
    parts = [
        struct.pack(_LAYOUT, grid.rows, grid.columns, layout.tile_size, layout.spacings[0], levels),
        struct.pack(_PLACE, *grid.transform, grid.nodata),
        struct.pack(_CELLS, *astuple(quantiser)[1:]),
        *(struct.pack("<2d", *steps) for steps in quantiser.steps),
        struct.pack(_FIGURES, *figures),
        struct.pack(f"<{levels}Q", *patches),
    ]
    for text in (grid.crs.encode(errors="replace"), grid.unit.encode(errors="replace")):
        parts += [struct.pack("<I", len(text)), text]
    return b"".join(parts)


def unpack_header(content: bytes) -> Header:
    """Return a header whose numbers are all possible. Bytes after the known fields are skipped."""
    fields = _Fields(content)
    layout = _layout(*fields.take(_LAYOUT))
    *transform, nodata = fields.take(_PLACE)
    whole, correction_step, cell_step, quantum, offset = fields.take(_CELLS)
    steps = tuple(fields.take("<2d") for spacing in layout.spacings if spacing > 1)
    figures: tuple = (*fields.take(_FIGURES), fields.take(f"<{len(layout.spacings)}Q"))
    summary = Summary(*figures)
    crs, unit = fields.text(), fields.text()
    try:
        grid = DemGrid(layout.rows, layout.columns, tuple(transform), crs, unit, nodata)
    except InputError as error:
        raise FormatError("its header holds impossible numbers") from error
    positive = [correction_step, cell_step, quantum, *(s for pair in steps for s in pair)]
    if (
        whole > 1
        or not all(1 / LARGEST_NUMBER < number < LARGEST_NUMBER for number in positive)
        or not abs(offset) < LARGEST_NUMBER
        or not all(math.isfinite(figure) for figure in figures[:-1])
    ):
        raise FormatError("its header holds impossible numbers")
    return Header(
        grid,
        layout,
        Quantiser(steps, bool(whole), correction_step, cell_step, quantum, offset),
        summary,
    )


def _layout(rows: int, columns: int, tile_size: int, root: int, levels: int) -> Layout:
    if min(rows, columns) < 1 or max(rows, columns) > MOST_CELLS_PER_SIDE:
        raise FormatError("its header claims {columns} x {rows} cells", columns=columns, rows=rows)
    if (
        tile_size not in _TILE_SIZES
        or root < 2
        or levels < 1
        or tile_size % root
        or root % (1 << (levels - 1))
    ):
        raise FormatError("its header holds impossible numbers")
    return Layout(rows, columns, tile_size, tuple(root >> level for level in range(levels)))


class _Fields:
    def __init__(self, content: bytes) -> None:
        self._content, self._position = content, 0

    def take(self, layout: str) -> tuple:
        try:
            values = struct.unpack_from(layout, self._content, self._position)
        except struct.error as error:
            raise FormatError("its header is incomplete") from error
        self._position += struct.calcsize(layout)
        return values

    def text(self) -> str:
        (length,) = self.take("<I")
        return self.take(f"{length}s")[0].decode(errors="replace")
