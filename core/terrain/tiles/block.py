"""A block of up to 4 x 4 tiles, which are meshed together, side by side in one plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ...errors import InputError
from ...progress import Progress
from ...raster.ellipsoid import MEAN_RADIUS
from ..formats.quantized_mesh import UNITS, TileMesh, finest_step
from ..mesh.outline import simplify_line
from ..mesh.refinement import Refinement
from ..mesh.scattered import ScatteredPoints
from ..mesh.tin import Tin

BLOCK_TILES = 4
PITCH = UNITS + 1
# The rest of the tolerance is for what lies beside an edge.
_EDGE_SHARE = 0.85
_MOST_DIVISIONS = 16
# The error that Cesium expects of level 0, in metres. It halves with each level.
_VIEWERS_ERROR = 77_000.0

Place = tuple[int, int]
# Ascending whole positions along an edge, from 0 to `UNITS`, and the heights there.
Profile = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class TileBlock:
    """The tiles of a level from (`x`, `y`) on, and how near they are to come to their source."""

    level: int
    x: int
    y: int
    tolerance: float

    @property
    def edge_step(self) -> float:
        """The power of two whose multiples are the heights on the edges of this level's tiles."""
        return 2.0 ** math.floor(math.log2(self.tolerance / 4))

    def lattice(self) -> np.ndarray:
        """Return where a tile is divided, so that flat triangles follow the curve of the Earth."""
        sag = min(self.tolerance, _VIEWERS_ERROR / 4 / 2**self.level)
        needed = math.pi * MEAN_RADIUS / 2**self.level / math.sqrt(4 * MEAN_RADIUS * sag)
        return even_positions(min(2 ** max(math.ceil(math.log2(needed)), 0), _MOST_DIVISIONS))

    def nodes(self, places: Sequence[Place], lines: np.ndarray) -> np.ndarray:
        """Return the (2, n) crossings of such lines inside the tiles, in the block's plane."""
        inner = np.array([axis.ravel() for axis in np.meshgrid(lines[1:-1], lines[1:-1])])
        return np.hstack([inner + PITCH * np.c_[[x - self.x, y - self.y]] for x, y in places])


def even_positions(parts: int) -> np.ndarray:
    """Return the whole positions that divide a tile's side into a power of two of parts."""
    return np.arange(parts + 1) * UNITS // parts


class BlockMesh(Refinement):
    """The tiles at some places of a block. Each starts `PITCH` units after the one before.

    `profile(x, y, axis)` gives the edge that runs east (0) or north (1) from a tile's south-west
    corner. Its vertices follow from that alone, so neighbours share them. `seeds` are (3, n)
    vertices inside the tiles to start with, whose unknown heights are blended from the edges.
    """

    targets: ScatteredPoints

    def __init__(
        self,
        block: TileBlock,
        places: Sequence[Place],
        targets: ScatteredPoints,
        profile: Callable[[int, int, int], Profile],
        seeds: np.ndarray,
        progress: Progress,
    ) -> None:
        self._block, self._places = block, places
        firsts = PITCH * (np.array(places) - (block.x, block.y))
        edges: dict[tuple[int, int, int], Profile] = {}
        starts, others = [], []
        for number, ((x, y), first) in enumerate(zip(places, firsts)):
            progress.check()
            keys = (x, y, 0), (x, y + 1, 0), (x, y, 1), (x + 1, y, 1)
            edges.update(
                {key: self._simplified(*profile(*key)) for key in keys if key not in edges}
            )
            south, north, *_ = sides = [edges[key] for key in keys]
            starts += [south[1][0], south[1][-1], north[1][-1], north[1][0]]
            own = seeds[:, (seeds[:2] // PITCH * PITCH == first[:, None]).all(axis=0)]
            own[2] = np.where(np.isnan(own[2]), _blend(sides, *own[:2] % PITCH), own[2])
            others.append(np.insert(np.hstack([_edge_vertices(sides, first), own]), 0, number, 0))
        near, x, y, z = np.hstack(others)
        tin = Tin.of_rectangles(firsts.T, (UNITS, UNITS))
        numbers = tin.add(near.astype(np.intp), x.astype(np.intp), y.astype(np.intp), progress)
        heights = np.append(starts, z)
        heights[numbers] = z
        step = self._inner_step(tin, heights, targets)
        super().__init__(tin, np.rint(heights / step) * step, targets, block.tolerance, step)
        self.release(numbers[(x % PITCH % UNITS > 0) & (y % PITCH % UNITS > 0)])

    def tiles(self) -> list[TileMesh]:
        """Return the mesh of each place."""
        tin, block, tiles = self.tin, self._block, []
        corners = tin.corners(tin.triangles())
        owners = _owners(tin.x.take(corners[0]), tin.y.take(corners[0]))
        for x, y in self._places:
            own = corners[:, owners == (y - block.y) * BLOCK_TILES + x - block.x]
            used, numbers = np.unique(own, return_inverse=True)
            vertices = tin.x[used] % PITCH, tin.y[used] % PITCH, self.z[used]
            tiles.append(TileMesh(block.level, x, y, *vertices, numbers.reshape(3, -1).T))
        return tiles

    def _simplified(self, positions: np.ndarray, heights: np.ndarray) -> Profile:
        lattice, step = self._block.lattice(), self._block.edge_step
        every = np.union1d(positions, lattice)
        heights, tolerance = (
            np.interp(every, positions, heights),
            _EDGE_SHARE * self._block.tolerance,
        )
        kept = simplify_line(heights, np.isin(every, lattice), tolerance, every, step)
        return every[kept], np.rint(heights[kept] / step) * step

    def _inner_step(self, tin: Tin, heights: np.ndarray, targets: ScatteredPoints) -> float:
        """Return a step of the heights that all tiles can store, and refuse a too coarse one."""
        tolerance, step = self._block.tolerance, self._block.edge_step / 8
        owners = np.append(_owners(tin.x, tin.y)[: len(heights)], _owners(targets.x, targets.y))
        heights = np.append(heights, targets.heights)
        for x, y in self._places:
            own = heights[owners == (y - self._block.y) * BLOCK_TILES + x - self._block.x]
            step = max(step, finest_step(own.min() - 2 * tolerance, own.max() + 2 * tolerance))
            if step > self._block.edge_step:
                raise InputError(
                    "A tile holds heights from {low:.6g} to {high:.6g} m, and the format has only "
                    "32,768 steps for them. Raise the tolerance by a factor of {factor:g}.",
                    low=own.min(),
                    high=own.max(),
                    factor=step / self._block.edge_step,
                )
        return step

    def _sites(self, failing: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, ...]:
        """Take the nearest whole place around each point that is off the edges and still free."""
        tin, exact = self.tin, np.array(self.targets.place(points))
        corner = tin.origin[4 * failing]
        nearest, first = np.rint(exact), np.array([tin.x[corner], tin.y[corner]]) // PITCH * PITCH
        other = nearest + np.where(exact < nearest, -1, 1)
        hosts, sites, waiting = failing.copy(), nearest.astype(np.intp), np.arange(len(failing))
        for along_x, along_y in (
            (nearest, nearest),
            (other, nearest),
            (nearest, other),
            (other, other),
        ):
            wanted = np.clip([along_x[0], along_y[1]], first + 1, first + UNITS - 1)
            sites[:, waiting] = x, y = wanted[:, waiting].astype(np.intp)
            hosts[waiting] = tin.locate(hosts[waiting], x, y)
            corners = tin.corners(hosts[waiting])
            waiting = waiting[((tin.x[corners] == x) & (tin.y[corners] == y)).any(axis=0)]
            if not len(waiting):
                break
        return tuple(np.delete(array, waiting) for array in (failing, hosts, *sites))

    def _on_water(self, heights: np.ndarray) -> np.ndarray:
        """Round as on the edges, so that a lake across them stays level."""
        return np.rint(heights / self._block.edge_step) * self._block.edge_step


def _owners(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return (y / PITCH).astype(np.intp) * BLOCK_TILES + (x / PITCH).astype(np.intp)


def _edge_vertices(sides: Sequence[Profile], first: np.ndarray) -> np.ndarray:
    """Return x, y and height of the vertices on a tile's south, north, west and east edge."""
    parts = []
    for number, (along, heights) in enumerate(sides):
        across = np.full(len(along), number % 2 * UNITS)
        u, v = (along, across) if number < 2 else (across, along)
        parts.append(np.stack([u + first[0], v + first[1], heights])[:, 1:-1])
    return np.hstack(parts)


def _blend(sides: Sequence[Profile], u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """Return heights inside a tile from those on its edges."""
    heights = [np.interp(along, *side) for along, side in zip((u, u, v, v), sides)]
    weights = 1 / np.array([v, UNITS - v, u, UNITS - u])
    return (weights * heights).sum(axis=0) / weights.sum(axis=0)
