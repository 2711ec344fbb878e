"""The finest tiles, which are within the tolerance of the DEM's own cells."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ...errors import InputError
from ...progress import Progress
from ..formats.quantized_mesh import UNITS, encode_mesh
from ..mesh.scattered import ScatteredPoints
from .block import BLOCK_TILES, PITCH, BlockMesh, Place, TileBlock, even_positions
from .source import HEIGHT_ERROR, TileSource

_VOID_DIVISIONS, _SEARCHED_CELLS = 8, 200_000


@dataclass(frozen=True)
class BlockResult:
    """A block's tiles, and how far they are from the DEM or from the level below.

    `finished` holds the tiles of that level again, now with their normals.
    """

    tiles: dict[Place, bytes] = field(default_factory=dict)
    error: float = 0.0
    triangles: int = 0
    finished: dict[Place, bytes] = field(default_factory=dict)


def finest_block(block: TileBlock, source: TileSource, progress: Progress) -> BlockResult:
    """Mesh those tiles of a block that hold a valid cell."""
    parts = list(source.cells(block.x, block.y, BLOCK_TILES, block.tolerance))
    if not any(len(part[0]) for part in parts):
        return BlockResult()
    across, up, heights, level = map(np.concatenate, zip(*parts))
    del parts
    # A cell on the block's far edges is the next block's, except on the north pole.
    ends = (2 << block.level) - block.x, (1 << block.level) - block.y
    column, row = across.astype(np.intp), np.minimum(up.astype(np.intp), ends[1] - 1)
    own = (column < min(BLOCK_TILES, ends[0])) & (row < BLOCK_TILES)
    x, y = ((k * PITCH + (a - k) * UNITS)[own] for k, a in ((column, across), (row, up)))
    used = np.flatnonzero(np.bincount(row[own] * BLOCK_TILES + column[own])).tolist()
    places = [(block.x + k % BLOCK_TILES, block.y + k // BLOCK_TILES) for k in used]
    if not places:
        return BlockResult()
    targets = ScatteredPoints(x, y, heights[own], level[own])
    del across, up, heights, column, row
    aim = replace(block, tolerance=block.tolerance * (1 - 2 * HEIGHT_ERROR))
    mesh = BlockMesh(aim, places, targets, source.profile, _seeds(aim, places, targets), progress)
    if not (mesh.run(progress) or mesh.run_on_delaunay(progress)):
        raise InputError(
            "The terrain near the tile {level}/{x}/{y} is too steep for this tolerance: the format "
            "cannot place its vertices finely enough. Raise it by a factor of {factor:.2g}.",
            level=block.level,
            x=places[0][0],
            y=places[0][1],
            factor=1.1 * mesh.largest_error / aim.tolerance,
        )
    tiles = mesh.tiles()
    return BlockResult(
        {(tile.x, tile.y): encode_mesh(tile) for tile in tiles},
        mesh.largest_error + HEIGHT_ERROR * block.tolerance,
        sum(len(tile.triangles) for tile in tiles),
    )


def _seeds(block: TileBlock, places: list[Place], cells: ScatteredPoints) -> np.ndarray:
    """Return the vertices of the block's lattice, on the nearest cells, and some in wide voids.

    Those keep the triangles beyond the DEM from fanning out into long ridges.
    """
    from scipy.spatial import cKDTree

    lattice = block.lattice()
    lines = max(lattice, even_positions(_VOID_DIVISIONS), key=len)
    nodes = block.nodes(places, lines)
    chosen = np.flatnonzero(
        np.random.default_rng(0).random(len(cells.x)) * len(cells.x) < _SEARCHED_CELLS
    )
    points = np.stack([*cells.place(chosen), cells.heights[chosen]])
    distances, nearest = cKDTree(points[:2].T, balanced_tree=False, compact_nodes=False).query(
        nodes.T
    )
    seeds, is_void = points[:, nearest], distances > 0.45 * lines[1]
    seeds[:2] = np.where(is_void, nodes, np.rint(seeds[:2]))
    return seeds[:, is_void | np.isin(nodes % PITCH, lattice).all(axis=0)]
