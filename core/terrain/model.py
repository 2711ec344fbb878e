"""A thinned DEM, read from its file tile by tile."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from functools import lru_cache

import numpy as np

from ..errors import FormatError, InputError
from ..parallel import ordered_map
from ..progress import SILENT, Progress
from .formats.patches import PatchReader, damaged
from .formats.patches_tile import decode_tile, height_checksum
from .patches.tile import PatchTile

_CACHED_TILES = 12


class PatchModel(AbstractContextManager):
    """An open `.patches` file. Use it in a `with` block. Several threads may read from it.

    Parameters
    ----------
    path : path-like
        A file that `thin` wrote. `grid` then says where its cells lie, and `summary` what the
        thinning reached.

    Examples
    --------
    >>> from geospline import core
    >>> _ = core.thin([[10, 12, 15], [11, 14, 19]], "slope.patches", 0)
    >>> with core.PatchModel("slope.patches") as model:
    ...     model.read(1).tolist()
    [11.0, 14.0, 19.0]
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._reader = PatchReader(path)
        header = self._reader.header
        self.grid, self.layout, self.summary = header.grid, header.layout, header.summary
        self._cached = lru_cache(_CACHED_TILES)(self._decode)

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the file."""
        self._reader.close()
        self._cached.cache_clear()

    def verify(self, rows: slice, columns: slice, progress: Progress = SILENT) -> None:
        """Test the checksums of the tiles of a window, which is much quicker than decoding."""
        for position in self.tiles_under(rows, columns):
            progress.check()
            self._reader.read(*position)

    def tiles_under(self, rows: slice, columns: slice) -> list[tuple[int, int]]:
        """Return the positions of the tiles of a window."""
        down = self._spans(rows, self.grid.rows, self.layout.tile_rows)
        across = self._spans(columns, self.grid.columns, self.layout.tile_columns)
        return [(i, j) for i, _, _ in down for j, _, _ in across]

    def tile(self, i: int, j: int) -> PatchTile:
        """Return the tile in row `i` and column `j` of the tiles."""
        return self._cached((i, j))

    def tiles(self, progress: Progress = SILENT) -> Iterator[PatchTile]:
        """Yield all tiles row by row, decoded on all cores."""
        return ordered_map(self._decode, progress.each(self.layout.positions()))

    def read(
        self, rows: slice | int = slice(None), columns: slice | int = slice(None)
    ) -> np.ndarray:
        """Return heights of the original grid.

        Parameters
        ----------
        rows, columns : slice or int, optional
            As for an array, but without a step.

        Returns
        -------
        ndarray
            The heights, with NaN at voids.
        """
        (rows, tall), (columns, wide) = map(_as_window, (rows, columns), self.grid.shape)
        down = self._spans(rows, self.grid.rows, self.layout.tile_rows)
        across = self._spans(columns, self.grid.columns, self.layout.tile_columns)
        heights = np.empty([spans[-1][2].stop if spans else 0 for spans in (down, across)])
        for i, from_rows, to_rows in down:
            for j, from_columns, to_columns in across:
                heights[to_rows, to_columns] = self.tile(i, j).heights[from_rows, from_columns]
        return heights[tall, wide]

    def _spans(self, window: slice, cells: int, tiles: int) -> list[tuple[int, slice, slice]]:
        """Split a window along one axis: the tile, the cells in it, and those in the window."""
        first, stop, _ = window.indices(cells)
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

    def _decode(self, position: tuple[int, int]) -> PatchTile:
        data = self._reader.read(*position)
        try:
            stored, checksum = decode_tile(data, self.layout, position)
            tile = PatchTile(self.layout, position, self._reader.header.quantiser, stored)
            if data and height_checksum(tile) != checksum:
                raise FormatError("a tile's heights are not those that were stored")
        except FormatError as error:
            raise damaged(self._reader.name, error) from error
        return tile


def _as_window(index: slice | int, cells: int) -> tuple[slice, slice | int]:
    """Return the cells to read along an axis, and the index that gives them their shape."""
    with suppress(TypeError, ValueError, IndexError):
        span = range(cells)[index]
        if isinstance(span, int):
            return slice(span, span + 1), 0
        if span.step == 1:
            return slice(span.start, span.stop), slice(None)
    raise InputError("'rows' and 'columns' must each be a slice without a step, or a cell's index.")
