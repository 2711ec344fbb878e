"""A level's tiles from those of the level below, with the exact distance between the two."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

import numpy as np

from ...progress import Progress
from ...raster.ellipsoid import normals
from ...runs import ranges
from ..formats.quantized_mesh import (
    UNITS,
    TileMesh,
    decode_mesh,
    encode_mesh,
    encode_normals,
    to_degrees,
)
from ..mesh.mesh import vertex_normals
from ..mesh.overlay import differences, drop
from ..mesh.scattered import ScatteredPoints
from .block import BLOCK_TILES, PITCH, BlockMesh, Place, Profile, TileBlock
from .finest import BlockResult

# A mesh that is near the vertices below may still miss where their edges cross its own. Those
# places are added to its targets until it is within this share of the tolerance, a few times.
_SLACK, _MOST_ROUNDS = 1.15, 4
_POINTS_PER_EDGE = 2
# A wall below may be too thin to follow at all. What is left of it goes into the bound.
_MOST_STEPS = 40
# From this step of the heights on, a tile can reach from any height down to the ellipsoid.
_STEP_TO_ELLIPSOID = 0.5


def needed_children(block: TileBlock) -> list[Place]:
    """Return the places on the level below that a block reads: its own and two more all round."""
    steps, columns = range(-2, 2 * BLOCK_TILES + 2), 4 << block.level if block.level >= 0 else 2
    return sorted(
        {((2 * block.x + i) % columns, 2 * block.y + j) for i, j in product(steps, steps)}
    )


def coarser_block(
    block: TileBlock, below: Mapping[Place, bytes], progress: Progress
) -> BlockResult:
    """Mesh the parents of the tiles in a block, and give these their normals.

    Normals need the neighbours' triangles, which are first at hand here. Level -1 has only those.
    """
    decoded = {place: decode_mesh(block.level + 1, *place, data) for place, data in below.items()}
    children = _Children(block.level + 1, {place: tile for place, (tile, _) in decoded.items()})
    own = [
        tile
        for (x, y), tile in children.tiles.items()
        if 0 <= x // 2 - block.x < BLOCK_TILES and 0 <= y // 2 - block.y < BLOCK_TILES
    ]
    found = children.normals(own)
    finished = {place: decoded[place][1] + encode_normals(found[place]) for place in found}
    if block.level < 0:
        return BlockResult(finished=finished)
    places = sorted({(t.x // 2, t.y // 2) for t in own}) if block.level else [(0, 0), (1, 0)]
    points, corners = _joined(own, block)
    level = np.concatenate([_on_level_ground(tile) for tile in own])
    x, y, heights = np.hstack([points, _along_edges(points, corners)])
    nodes = block.nodes(places, block.lattice())
    to_ellipsoid = block.edge_step >= _STEP_TO_ELLIPSOID
    mesh = BlockMesh(
        block,
        places,
        ScatteredPoints(x, y, heights, np.pad(level, (0, len(x) - len(level)))),
        lambda x, y, axis: children.profile(x, y, axis, to_ellipsoid),
        # Half a unit on, the middle lines are the children's edges, whose heights they need.
        np.vstack([nodes, drop(nodes + 0.5, points, corners)[1]]),
        progress,
    )
    for _ in range(_MOST_ROUNDS):
        mesh.run(progress, most_rounds=_MOST_STEPS)
        where, errors = differences(mesh.tin, mesh.z, points, corners, progress)
        if (largest := float(np.abs(errors).max())) <= _SLACK * block.tolerance:
            break
        old, more = mesh.targets, where[:, np.abs(errors) > block.tolerance]
        x, y, heights = np.hstack([[old.x, old.y, old.heights], more])
        mesh.aim_at(ScatteredPoints(x, y, heights, np.pad(old.level, (0, more.shape[1]))))
    tiles = mesh.tiles()
    data = {(tile.x, tile.y): encode_mesh(tile) for tile in tiles}
    return BlockResult(data, largest, sum(len(tile.triangles) for tile in tiles), finished)


def _joined(tiles: list[TileMesh], block: TileBlock) -> tuple[np.ndarray, np.ndarray]:
    """Return the (3, n) vertices of tiles in their parents' plane, and the (3, m) triangles."""
    points = [
        [
            (tile.x // 2 - block.x) * PITCH + (tile.x % 2 * UNITS + tile.u) / 2,
            (tile.y // 2 - block.y) * PITCH + (tile.y % 2 * UNITS + tile.v) / 2,
            tile.heights,
        ]
        for tile in tiles
    ]
    return np.hstack(points), _triangles(tiles).T


def _along_edges(points: np.ndarray, corners: np.ndarray) -> np.ndarray:
    """Return (3, k) points on the edges, or a mesh would thread its way between the vertices."""
    starts, ends = corners.ravel(), corners[[1, 2, 0]].ravel()
    first, last = points[:, starts[starts < ends]], points[:, ends[starts < ends]]
    lengths = np.hypot(*(last - first)[:2])
    counts = np.rint(_POINTS_PER_EDGE * lengths / lengths.mean()).clip(1, 64).astype(np.intp)
    edge, step = ranges(counts)
    return first[:, edge] + (last - first)[:, edge] * ((step + 1) / (counts[edge] + 1))


def _triangles(tiles: list[TileMesh]) -> np.ndarray:
    firsts = np.cumsum([0, *(len(tile.u) for tile in tiles)])
    return np.vstack([tile.triangles + first for tile, first in zip(tiles, firsts)])


def _on_level_ground(tile: TileMesh) -> np.ndarray:
    level, heights = np.zeros(len(tile.u), bool), tile.heights[tile.triangles]
    level[tile.triangles[np.ptp(heights, axis=1) == 0]] = True
    return level


class _Children:
    """The tiles that there are in and around a block."""

    def __init__(self, level: int, tiles: dict[Place, TileMesh]) -> None:
        self.tiles, self._level = tiles, level

    def normals(self, wanted: list[TileMesh]) -> dict[Place, np.ndarray]:
        """Return the normals of tiles, from the triangles on both sides of their edges."""
        around = {
            (tile.x + i, tile.y + j) for tile in wanted for i, j in product((-1, 0, 1), repeat=2)
        }
        tiles = [tile for _, tile in sorted({(t.x, t.y): t for t in self._at(around)}.items())]
        x = np.concatenate([tile.x * UNITS + tile.u for tile in tiles]) % (
            UNITS * (2 << self._level)
        )
        y = np.concatenate([tile.y * UNITS + tile.v for tile in tiles])
        keys = np.unique(x, return_inverse=True)[1] * (np.ptp(y) + 1) + y - y.min()
        _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
        positions = np.vstack([tile.positions() for tile in tiles])[first]
        with np.errstate(invalid="ignore"):
            vectors = vertex_normals(positions, numbers[_triangles(tiles)])[numbers]
        # On a pole the triangles may have no area.
        lon, lat = to_degrees(self._level, x / UNITS, y / UNITS)
        vectors[np.abs(lat) == 90] = normals(lon, lat)[np.abs(lat) == 90]
        parts = np.split(vectors, np.cumsum([len(tile.u) for tile in tiles]))
        found = {(tile.x, tile.y): part for tile, part in zip(tiles, parts)}
        return {(tile.x, tile.y): found[tile.x, tile.y] for tile in wanted}

    def profile(self, x: int, y: int, axis: int, to_ellipsoid: bool) -> Profile:
        """Return the heights on the edge that runs east (0) or north (1) from a parent's corner."""
        start, ahead, aside = np.array([2 * x, 2 * y]), *np.eye(2, dtype=int)[[axis, 1 - axis]]
        positions, heights = [], []
        for half, behind in product((0, 1), (0, 1)):
            for tile in self._at([start + half * ahead - behind * aside]):
                along, across = (tile.v, tile.u) if axis else (tile.u, tile.v)
                positions += ((half * UNITS + along[across == behind * UNITS]) / 2).tolist()
                heights += tile.heights[across == behind * UNITS].tolist()
        heights += [self._corner(start + end * ahead, to_ellipsoid) for end in (0, 2)]
        known, first = np.unique([*positions, 0, UNITS], return_index=True)
        whole = np.unique([np.floor(known), np.ceil(known)])
        return whole.astype(int), np.interp(whole, known, np.take(heights, first))

    def _corner(self, place: np.ndarray, to_ellipsoid: bool) -> float:
        for offset in product((0, 1), (0, 1)):
            for tile in self._at([place - offset]):
                at_corner = (tile.u == offset[0] * UNITS) & (tile.v == offset[1] * UNITS)
                return float(tile.heights[at_corner][0])
        if to_ellipsoid:
            return 0.0
        near = self._at([place + offset for offset in product(range(-2, 2), repeat=2)])
        return float(np.mean([tile.heights.mean() for tile in near] or 0))

    def _at(self, places: Iterable[Any]) -> list[TileMesh]:
        found = (self.tiles.get((int(x) % (2 << self._level), int(y))) for x, y in places)
        return [tile for tile in found if tile is not None]
