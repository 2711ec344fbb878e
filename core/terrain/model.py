"""A thinned DEM, read from its file tile by tile."""

from __future__ import annotations

import os
import threading
from collections import OrderedDict
from collections.abc import Iterator

import numpy as np

from ..errors import FormatError
from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .formats.patches import PatchReader, damaged
from .formats.patches_tile import decode_tile, height_checksum
from .patches.tile import Tile

_CACHED_TILES = 12


class PatchModel:
    """An open `.patches` file. Use it in a `with` block. Several threads may read from it.

    `grid` says where the cells lie, `summary` what the thinning reached, and `layout` how the
    grid is divided into tiles.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._reader = PatchReader(path)
        header = self._reader.header
        self.grid, self.layout, self.summary = header.grid, header.layout, header.summary
        self._cache: OrderedDict[tuple[int, int], Tile] = OrderedDict()
        self._lock = threading.Lock()

    def __enter__(self) -> PatchModel:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the file."""
        self._reader.close()

    def verify(self, rows: slice, columns: slice, progress: Progress = SILENT) -> None:
        """Test the checksums of the tiles of a window, which is much quicker than decoding."""
        across = self._spans(columns, self.grid.columns, self.layout.tile_columns)
        for i, _, _ in self._spans(rows, self.grid.rows, self.layout.tile_rows):
            progress.check()
            for j, _, _ in across:
                self._reader.read(i, j)

    def tile(self, i: int, j: int) -> Tile:
        """Return the tile in row `i` and column `j` of the tiles."""
        with self._lock:
            tile = self._cache.pop((i, j), None)
        tile = tile or self._decode((i, j))
        with self._lock:
            self._cache[i, j] = tile
            if len(self._cache) > _CACHED_TILES:
                self._cache.popitem(last=False)
        return tile

    def tiles(self, progress: Progress = SILENT) -> Iterator[Tile]:
        """Yield all tiles row by row, decoded on all cores."""
        return ordered_map(self._decode, progress.each(self.layout.positions()))

    def read(self, rows: slice = slice(None), columns: slice = slice(None)) -> np.ndarray:
        """Return the heights of a window of the original grid, with NaN at voids."""
        down = self._spans(rows, self.grid.rows, self.layout.tile_rows)
        across = self._spans(columns, self.grid.columns, self.layout.tile_columns)
        heights = np.empty([spans[-1][2].stop if spans else 0 for spans in (down, across)])
        for i, from_rows, to_rows in down:
            for j, from_columns, to_columns in across:
                heights[to_rows, to_columns] = self.tile(i, j).heights[from_rows, from_columns]
        return heights

    def _spans(self, window: slice, cells: int, tiles: int) -> list[tuple[int, slice, slice]]:
        """Split a window along one axis: the tile, the cells in it, and those in the window."""
        first, stop, step = window.indices(cells)
        if step != 1:
            raise IndexError("a window has no step")
        size, spans, start = self.layout.tile_size, [], first
        while start < stop:
            index = min(start // size, tiles - 1)
            origin = index * size
            # A last cell on the seam is taken from this tile, which spares decoding the next.
            end = stop if stop <= origin + size + 1 else origin + size
            spans.append(
                (index, slice(start - origin, end - origin), slice(start - first, end - first))
            )
            start = end
        return spans

    def _decode(self, position: tuple[int, int]) -> Tile:
        data = self._reader.read(*position)
        try:
            stored, checksum = decode_tile(data, self.layout, position)
            tile = Tile(self.layout, position, self._reader.header.quantiser, stored)
            if data and height_checksum(tile) != checksum:
                raise FormatError("a tile's heights are not those that were stored")
        except FormatError as error:
            raise damaged(self._reader.name, error) from error
        return tile
