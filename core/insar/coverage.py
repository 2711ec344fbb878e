"""Which components the viewing geometry determines where, and what their zero is."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..progress import Progress
from .blocks import Blocks, average_blocks, cell_index
from .lattice import NodeLattice
from .solution import Reference

# A direction that the look vectors see with less than this sensitivity counts as unseen.
_LEAST_SENSITIVITY = 0.1
# A component is determined if this share of it, or more, lies in the directions that are seen.
_LEAST_RESOLUTION = 0.9
_DATUM_BLOCKS_ACROSS = 10


def determined_components(
    nodes: np.ndarray,
    axes: np.ndarray,
    sources: list[tuple[Blocks, float]],
    moving: np.ndarray,
    progress: Progress,
) -> np.ndarray:
    """Return for (m, 2) nodes whether east, north and up are determined, as an (m, 3) mask.

    Each source lends a node the look vector of its nearest block, if that is within the source's
    reach. `axes` (m, 2, 2) turns east and north into the plane's axes. Ascending and descending
    tracks give east and up but not north, and one track gives nothing.
    """
    seen = np.zeros((len(nodes), 3, 3))
    for blocks, reach in progress.each(sources):
        distance, nearest = cKDTree(blocks.points).query(nodes, distance_upper_bound=reach)
        near = np.isfinite(distance)
        look = blocks.look[nearest[near]]
        look[:, :2] = np.einsum("mi,mij->mj", look[:, :2], axes[near])
        look *= moving
        seen[near] += look[:, :, None] * look[:, None, :]
    # Many tracks of one geometry must not add up to a sensitivity that none of them has.
    seen /= np.maximum(np.einsum("mii->m", seen) / 3, 1)[:, None, None]
    damping = _LEAST_SENSITIVITY**2
    unresolved = damping * np.einsum("mii->mi", np.linalg.inv(seen + damping * np.eye(3)))
    return unresolved <= 1 - _LEAST_RESOLUTION


def mean_datum(lattice: NodeLattice, determined: np.ndarray, relative: np.ndarray) -> Reference:
    """Return the datum in which each `relative` component is zero on average where it is given."""
    nodes = lattice.nodes()
    parts, shares = [], []
    # The two horizontal components share one area, since the plane's axes mix them.
    for component, area in enumerate((0, 0, 2)):
        given = determined[:, area] if determined[:, area].any() else determined.any(axis=1)
        points = nodes[given] if relative[component] else nodes[:1]
        zeros, ones = np.zeros(len(points)), np.ones(len(points))
        index = cell_index(
            points, max(np.ptp(points, axis=0).max(), lattice.cell) / _DATUM_BLOCKS_ACROSS
        )
        looks = np.zeros((len(points), 3))
        blocks = Blocks(points, zeros, looks, zeros, zeros.astype(int), ones, zeros)
        parts.append(average_blocks(blocks, index, ones)[0])
        shares.append(np.outer(np.bincount(index) / len(points), np.eye(3)[component] * relative))
    return Reference(Blocks.join(parts), np.vstack(shares))
