"""Bicubic B-splines on a square lattice over an image.

Node k stands (k - 1) * SPACING pixels from the image's edge. A field is an array of
coefficients whose last two axes are the lattice's rows and columns.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy.sparse import block_diag, csr_matrix

from ..interpolation.bspline.lattice import Axis, subdivided

SPACING = 4


def node_count(pixels: int) -> int:
    """Return the number of nodes along a side of so many pixels."""
    return -(-pixels // SPACING) + 3


def nodes_of(pixels: slice) -> slice:
    """Return the nodes under a run of pixels."""
    return slice(pixels.start // SPACING, node_count(pixels.stop))


class PixelLattice:
    """The two linear maps between the nodes and the pixels of an image of a given shape.

    With several `layers` they take so many images at once, one below the other.
    """

    def __init__(self, shape: tuple[int, ...], layers: int = 1) -> None:
        self.shape = (node_count(shape[0]), node_count(shape[1]))
        self._rows, self._row_sums = _basis(shape[0], layers)
        self._columns, self._column_sums = _basis(shape[1], 1)

    def evaluate(self, coefficients: np.ndarray) -> np.ndarray:
        """Return one component's values at the pixel centres."""
        return self._rows @ (self._columns @ coefficients.T).T

    def gather(self, image: np.ndarray) -> np.ndarray:
        """Return each node's weighted mean of the image: the transpose of `evaluate`, scaled."""
        return (self._column_sums @ (self._row_sums @ image).T).T


def evaluate_rows(field: np.ndarray, rows: slice, columns: int) -> np.ndarray:
    """Return all components of a field at the pixel centres of a block of rows."""
    skipped = rows.start % SPACING
    lattice = PixelLattice((rows.stop - rows.start + skipped, columns))
    return np.stack([lattice.evaluate(component[nodes_of(rows)])[skipped:] for component in field])


@lru_cache(maxsize=64)
def _basis(pixels: int, layers: int) -> tuple[csr_matrix, csr_matrix]:
    """Return the weights of the nodes at each pixel, and of the pixels in each node's mean."""
    axis = Axis(0, SPACING, node_count(pixels) - 3)
    basis = axis.matrix(np.arange(pixels) + 0.5).astype(np.float32)
    basis = block_diag([basis] * layers, "csr") if layers > 1 else basis
    return basis, basis.T.tocsr() * np.float32(1 / SPACING)


def subdivide(field: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Return the same spline on the lattice of the image of twice the resolution and `shape`."""
    rows = subdivided(field.transpose(1, 0, 2), node_count(shape[0]))
    return np.ascontiguousarray(subdivided(rows.T, node_count(shape[1])).transpose(1, 2, 0))
