"""Metres from a local origin, for the formats that know no map."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...cleaning.arrays import as_shaped
from ...errors import InputError
from ..mesh.mesh import Mesh


@dataclass(frozen=True)
class LocalFrame:
    """Where a file's origin is on the map, and the matrix from x, y and height to metres."""

    origin: tuple[float, float, float]
    axes: np.ndarray

    def to_local(self, vertices: np.ndarray) -> np.ndarray:
        """Return metres east, north and up."""
        return (vertices - self.origin) @ self.axes.T


def local_frame(mesh: Mesh, metres_per_unit: Any) -> LocalFrame:
    """Return the frame at the mesh's middle, given the matrix or its diagonal."""
    if metres_per_unit is None:
        metres_per_unit = np.full(3, np.nan if mesh.crs else 1.0)
    axes = as_shaped(metres_per_unit, "metres_per_unit", (3,), (3, 3))
    axes = np.diag(axes) if axes.ndim == 1 else axes
    if not (np.isfinite(axes).all() and (np.diag(axes) > 0).all()):
        raise InputError(
            "This format is in metres. Give 'metres_per_unit' as three positive numbers, for x, y "
            "and height: (1, 1, 1) in UTM."
        )
    return LocalFrame(local_origin(mesh), axes)


def local_origin(mesh: Mesh) -> tuple[float, float, float]:
    """Return a point near the middle of the mesh, on its lines of cell centres.

    From there the other centres of a metric grid are mostly exact in Float32.
    """
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    middle = (low + high) / 2
    x, y = (axis[np.abs(axis - at).argmin()] for axis, at in zip(mesh.vertices.T[:2], middle))
    return float(x), float(y), float(np.round(middle[2]))
