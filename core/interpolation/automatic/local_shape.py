"""A covariance whose size, reach and direction change from place to place.

The form is that of Paciorek and Schervish (2006): each place has an ellipse, and two places
are correlated by their distance in the sum of their ellipses. Along a fault the ellipses are
long and thin, so the field may change quickly across it and little along it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..kernels.functions import Kernel, Places, decay
from ..sites import clusters
from ..z_order import z_order

# The samples to a bump, at each scale on which the shape may change.
BUMP_SAMPLES = (18, 72)
# A bump's radius, over the distance within which it has that many samples.
BUMP_REACH = 2.9
CHUNK = 512


def within_discs(
    points: np.ndarray, centres: np.ndarray, radii: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return the pairs of a point and a disc that holds it, and their x and y offsets in radii."""
    low, high = points.min(axis=0, initial=np.inf), points.max(axis=0, initial=-np.inf)
    near = np.flatnonzero(np.hypot(*(centres - np.clip(centres, low, high)).T) < radii)
    dx, dy = ((points[:, axis, None] - centres[near, axis]) / radii[near] for axis in (0, 1))
    inside = dx * dx + dy * dy < 1
    rows, columns = np.nonzero(inside)
    return rows, near[columns], dx[inside], dy[inside]


class Bumps:
    """Smooth, compact basis functions that are narrow where samples are dense."""

    def __init__(self, points: np.ndarray, least_radius: float) -> None:
        tree = cKDTree(points)
        centres, radii, scales = [np.empty((0, 2))], [np.empty(0)], [np.empty(0, dtype=int)]
        for scale, size in enumerate(BUMP_SAMPLES):
            if size <= 0.7 * len(points):
                groups = clusters(points, 1.4 * size)
                centres.append(np.array([points[rows].mean(axis=0) for rows in groups]))
                radii.append(BUMP_REACH * tree.query(centres[-1], [size])[0][:, 0])
                scales.append(np.full(len(groups), scale))
        self._centres, self._scales = np.concatenate(centres), np.concatenate(scales)
        self._radii = np.maximum(np.concatenate(radii), least_radius)

    def __len__(self) -> int:
        return len(self._radii)

    def matrices(self, points: np.ndarray, gradients: bool = False) -> list[sparse.csr_matrix]:
        """Return the (m, bumps) basis, and its derivatives by x and y if asked.

        Its rows have about unit length near the samples, and fade to zero far from them.
        """
        rows, columns, dx, dy = within_discs(points, self._centres, self._radii)
        rest = 1 - dx * dx - dy * dy
        cubes = rest * rest * rest
        groups = rows * len(BUMP_SAMPLES) + self._scales[columns]
        squares = 0.1 + np.bincount(groups, cubes * cubes)[groups]
        terms = [cubes]
        for offset in (dx, dy) if gradients else ():
            slope = -6 * rest * rest * offset / self._radii[columns]
            terms.append(slope - cubes * np.bincount(groups, cubes * slope)[groups] / squares)
        norms = np.sqrt(squares * len(BUMP_SAMPLES))
        starts = np.searchsorted(rows, np.arange(len(points) + 1))
        shape = len(points), len(self)
        return [sparse.csr_matrix((term / norms, columns, starts), shape) for term in terms]


def ellipses(fields: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Turn (5, m) fields into the (5, m) properties of places, and their (5, 5, m) Jacobian.

    The fields are the logarithms of the signal and of the length, two terms of anisotropy, and
    the logarithm of the nugget. The properties are the ellipse's xx, xy and yy, the logarithm of
    the place's factor in the covariance, and the nugget's variance.
    """
    signal, length, u, v, nugget = fields
    size, stretch = np.exp(2 * length), np.sqrt(1 + u * u + v * v)
    xx, xy, yy = size * (stretch + u), size * v, size * (stretch - u)
    by_u, by_v, scatter = size * u / stretch, size * v / stretch, np.exp(2 * nugget)
    zero, one = np.zeros_like(u), np.ones_like(u)
    jacobian = [
        [zero, 2 * xx, by_u + size, by_v, zero],
        [zero, 2 * xy, zero, size, zero],
        [zero, 2 * yy, by_u - size, by_v, zero],
        [one, one, zero, zero, zero],
        [zero, zero, zero, zero, 2 * scatter],
    ]
    return np.array([xx, xy, yy, signal + length + np.log(2) / 2, scatter]), np.array(jacobian)


class Pairs:
    """The covariance between places (x, y and their properties), and its derivatives.

    The profile is exp(core - sqrt(core² + r²)): exponential, with its tip rounded off.
    """

    def __init__(self, a: Places, b: Places, core: float) -> None:
        self._core = core
        dx, dy = a[0] - b[0], a[1] - b[1]
        self._xx, self._xy, self._yy = xx, xy, yy = a[2] + b[2], a[3] + b[3], a[4] + b[4]
        self._inverse = 1 / (xx * yy - xy * xy)
        self.along_x = _difference_of_products(yy, dx, xy, dy, self._inverse)
        self.along_y = _difference_of_products(xx, dy, xy, dx, self._inverse)
        dx *= self.along_x
        dy *= self.along_y
        dx += dy
        dx += core * core
        self._distance = np.sqrt(dx, out=dx)
        self.covariance = decay(self._distance - core)
        self.covariance *= np.sqrt(self._inverse) * np.exp(a[5]) * np.exp(b[5])

    def log_slopes(self) -> list[np.ndarray]:
        """Return the derivatives of the covariance's logarithm by the x, y, xx, xy, yy of `a`."""
        fall = -1 / self._distance
        by_x, by_y = fall * self.along_x, fall * self.along_y
        return [
            by_x,
            by_y,
            -0.5 * (by_x * self.along_x + self._yy * self._inverse),
            self._xy * self._inverse - by_x * self.along_y,
            -0.5 * (by_y * self.along_y + self._xx * self._inverse),
        ]

    def log_core_slope(self) -> np.ndarray:
        """Return the derivative of the covariance's logarithm by that of the core."""
        return self._core - self._core**2 / self._distance


def _difference_of_products(
    a: np.ndarray, b: np.ndarray, c: np.ndarray, d: np.ndarray, factor: np.ndarray
) -> np.ndarray:
    result = a * b
    result -= c * d
    result *= factor
    return result


@dataclass(frozen=True, eq=False)
class LocalShapeKernel(Kernel):
    """The five fields of `ellipses` are `means` plus the bumps times (bumps, 5) `heights`."""

    bumps: Bumps
    means: np.ndarray
    heights: np.ndarray
    core: float

    def locate(self, points: np.ndarray, gradients: bool = False) -> np.ndarray:
        if len(points) <= CHUNK:
            return self._locate(points, gradients)
        # Neighbours share their few bumps.
        order = z_order(points)
        parts = np.array_split(points[order], -(-len(points) // CHUNK))
        return np.hstack([self._locate(part, gradients) for part in parts]).take(
            np.argsort(order), axis=1
        )

    def between(self, a: Places, b: Places) -> np.ndarray:
        return Pairs(a, b, self.core).covariance[None, None]

    def slopes(self, a: Places, b: Places) -> list[np.ndarray]:
        pairs = Pairs(a, b, self.core)
        by_x, by_y, by_xx, by_xy, by_yy = pairs.log_slopes()
        terms = [pairs.covariance]
        for slope, (xx, xy, yy, factor) in ((by_x, a[7:11]), (by_y, a[12:16])):
            terms.append((slope + by_xx * xx + by_xy * xy + by_yy * yy + factor) * terms[0])
        return [term[None, None] for term in terms]

    def scatter(self, places: np.ndarray) -> np.ndarray:
        return places[6]

    def _locate(self, points: np.ndarray, gradients: bool) -> np.ndarray:
        fields, *slopes = (basis @ self.heights for basis in self.bumps.matrices(points, gradients))
        properties, jacobian = ellipses(np.ascontiguousarray((fields + self.means).T))
        changes = [np.einsum("pfm,mf->pm", jacobian, slope) for slope in slopes]
        return np.vstack([points.T, properties, *changes])
