"""A triangle mesh of terrain, and how far it lies from what it stands for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...progress import SILENT, Progress
from ..patches.deviation import Deviation

CHUNK = 1 << 18


@dataclass(frozen=True)
class Mesh:
    """Triangles over a terrain surface.

    `vertices` has rows of x, y and height in the units of the surface. `triangles` has rows of
    three vertex numbers, anticlockwise seen from above. `crs` and `unit`, the heights' unit, are
    empty when unknown. `from_dem` is there only if a second surface was given to compare with.
    """

    vertices: np.ndarray
    triangles: np.ndarray
    crs: str
    unit: str
    from_surface: Deviation
    from_dem: Deviation | None = None
    tolerance: float = 0.0


def vertex_normals(
    points: np.ndarray, triangles: np.ndarray, progress: Progress = SILENT
) -> np.ndarray:
    """Return unit normals as Float32: the mean of the triangles at each point, weighted by area.

    All three axes of `points` must have the same unit.
    """
    normals = np.zeros((len(points), 3), np.float32)
    for chunk in progress.chunks(len(triangles), CHUNK):
        a, b, c = points[triangles[chunk].T].astype(np.float64)
        weighted = np.cross(b - a, c - a)
        # Vertices are numbered tile by tile, so a run of triangles uses a short range of them.
        corners = triangles[chunk].ravel()
        first = corners.min()
        for axis in range(3):
            sums = np.bincount(corners - first, np.repeat(weighted[:, axis], 3))
            normals[first : first + len(sums), axis] += sums
    normals /= np.sqrt(np.einsum("ij,ij->i", normals, normals))[:, None]
    return normals
