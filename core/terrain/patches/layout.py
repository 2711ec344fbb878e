"""How a grid is divided into tiles, and a tile into the lattices of its levels."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import InputError, LimitError

TILE_SIZE = 512
LARGEST_FIXED_PATCH = 256
MOST_CELLS_PER_SIDE = 1_000_000
ADAPTIVE_SPACINGS = (64, 32, 16, 8, 4, 2, 1)


@dataclass(frozen=True)
class Layout:
    """Tiles of `tile_size` cells that share their border cells with their neighbours.

    `spacings` is the side of a patch in cells at each level, coarsest first. Patch corners,
    called nodes, stand on cell centres.
    """

    rows: int
    columns: int
    tile_size: int
    spacings: tuple[int, ...]

    @classmethod
    def plan(cls, rows: int, columns: int, patch_size: int | None = None) -> Layout:
        """Return the layout for adaptive quartering, or for a fixed grid of `patch_size`."""
        if max(rows, columns) > MOST_CELLS_PER_SIDE:
            raise LimitError(
                "The DEM has {columns} x {rows} cells, and at most {most} a side can be thinned. "
                "Cut it into parts.",
                columns=columns,
                rows=rows,
                most=MOST_CELLS_PER_SIDE,
            )
        if patch_size is None:
            return cls(rows, columns, TILE_SIZE, ADAPTIVE_SPACINGS)
        if patch_size not in range(2, LARGEST_FIXED_PATCH + 1):
            raise InputError(
                "The fixed patch size must be 2 to {most} whole cells, not {size}.",
                most=LARGEST_FIXED_PATCH,
                size=patch_size,
            )
        size = int(patch_size)
        return cls(rows, columns, TILE_SIZE // size * size, (size,))

    @property
    def tile_rows(self) -> int:
        """The number of rows of tiles."""
        return _cover(self.rows, self.tile_size)

    @property
    def tile_columns(self) -> int:
        """The number of columns of tiles."""
        return _cover(self.columns, self.tile_size)

    def positions(self) -> list[tuple[int, int]]:
        """Return the row and column of every tile, in the order of the file."""
        return [(i, j) for i in range(self.tile_rows) for j in range(self.tile_columns)]

    def shape(self, i: int, j: int) -> tuple[int, int]:
        """Return the rows and columns of the cells of a tile, with all its borders."""
        size = self.tile_size
        return min(size + 1, self.rows - i * size), min(size + 1, self.columns - j * size)

    def padded_shape(self, i: int, j: int) -> tuple[int, int]:
        """Return `shape`, grown to hold whole patches of the coarsest level."""
        rows, columns = self.shape(i, j)
        root = self.spacings[0]
        return _cover(rows, root) * root + 1, _cover(columns, root) * root + 1

    def seams(self, i: int, j: int) -> list[tuple[slice, slice]]:
        """Return the borders that a tile shares with others, for arrays of its nodes or cells."""
        first, last, every = slice(1), slice(-1, None), slice(None)
        sides = [(first, every), (last, every), (every, first), (every, last)]
        shared = [i > 0, i < self.tile_rows - 1, j > 0, j < self.tile_columns - 1]
        return [side for side, is_seam in zip(sides, shared) if is_seam]

    def level_shapes(self, i: int, j: int) -> list[tuple[int, int, int]]:
        """Return the numbers per node, and the rows and columns of nodes, of a tile's levels."""
        rows, columns = self.padded_shape(i, j)
        return [
            (1 if spacing == 1 else 3, (rows - 1) // spacing + 1, (columns - 1) // spacing + 1)
            for spacing in self.spacings
        ]


def _cover(cells: int, size: int) -> int:
    """Return how many stretches of `size` reach from the first cell centre to the last."""
    return max(1, -(-(cells - 1) // size))
