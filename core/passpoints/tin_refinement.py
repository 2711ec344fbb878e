"""Triangles that follow a correction: small where it bends, and large where it is plain."""

from __future__ import annotations

import numpy as np
from scipy.spatial import Delaunay

from ..progress import Progress
from .shift_grid_error import PointFunction, evaluated
from .tin_shift import TinShift

# This keeps the file under 10 MB, which PROJ reads whole at every start.
MOST_VERTICES = 60_000
_MOST_ROUNDS = 14
# In a triangle of the usual size.
_PLACES = 10
# The middles of a triangle's sides, and its centre.
_PROBES = np.array([[3, 3, 0], [0, 3, 3], [3, 0, 3], [2, 2, 2]]) / 6


def follow_with_triangles(
    shifts_at: PointFunction,
    box: np.ndarray,
    passpoints: np.ndarray,
    tolerances: np.ndarray,
    progress: Progress,
) -> TinShift:
    """Cover the box between (2, 2) corners, with a vertex at each of the passpoints in it.

    A triangle is split while a probe in it misses the k shifts by more than their `tolerances`.
    """
    low, high = box.min(axis=0), box.max(axis=0)
    rim = np.stack(np.meshgrid(*np.linspace(low, high, 9).T), axis=-1)
    held = passpoints[((passpoints > low) & (passpoints < high)).all(axis=1)]
    vertices = np.unique(np.vstack([*rim[[0, -1]], *rim[:, [0, -1]], held]), axis=0)
    shifts = evaluated(shifts_at, vertices, progress.cancel_only())
    triangles, passed = _triangles(vertices), np.empty(0, np.int64)
    for _ in progress.each(range(_MOST_ROUNDS)):
        keys = np.sort(triangles) @ (1, 2**21, 2**42)
        fresh = ~np.isin(keys, passed)
        if len(vertices) >= MOST_VERTICES or not fresh.any():
            break
        probes = _probes(vertices[triangles[fresh]])
        exact = evaluated(shifts_at, probes.reshape(-1, 2), progress.cancel_only())
        exact = exact.reshape(*probes.shape[:2], -1)
        misses = np.linalg.norm((exact - _PROBES @ shifts[triangles[fresh]]) / tolerances, axis=2)
        # Where the correction has no value there is nothing to follow.
        misses = np.nan_to_num(misses)
        worst, choice = misses.max(axis=1), misses.argmax(axis=1)
        passed = np.concatenate([keys[~fresh], keys[fresh][worst <= 1]])
        rows = np.argsort(-worst)[: min(np.sum(worst > 1), MOST_VERTICES - len(vertices))]
        if not len(rows):
            break
        added, first = np.unique(probes[rows, choice[rows]], axis=0, return_index=True)
        vertices = np.vstack([vertices, added])
        shifts = np.vstack([shifts, exact[rows, choice[rows]][first]])
        triangles = _triangles(vertices)
    return TinShift(vertices, shifts, triangles)


def places_all_over(tin: TinShift) -> np.ndarray:
    """Return (m, 2) places on and in every triangle, and more in the large ones.

    The refinement has evened out the error at its own probes, so the largest lies between them.
    """
    corners, generator = tin.vertices[tin.triangles], np.random.default_rng(0)
    areas = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))
    sides = np.sqrt(areas) / np.sqrt(areas).mean()
    owners = np.repeat(np.arange(len(corners)), 2 + np.rint(_PLACES * sides).astype(int))
    # This distribution favours the sides, where a flat triangle misses most.
    weights = generator.dirichlet([0.7] * 3, len(owners))
    return np.einsum("mc,mck->mk", weights, corners[owners])


def _probes(corners: np.ndarray) -> np.ndarray:
    """Return the (t, 4, 2) places in (t, 3, 2) triangles where they are likely to be worst."""
    # No matrix product: both triangles on a side must give its middle to the last bit.
    middles = (corners + np.roll(corners, -1, axis=1)) / 2
    return np.hstack([middles, corners.mean(axis=1, keepdims=True)])


def _triangles(vertices: np.ndarray) -> np.ndarray:
    """Return Delaunay's triangles, without those along the rim that have no area."""
    triangles = Delaunay(vertices - vertices.mean(axis=0)).simplices.astype(np.int64)
    corners = vertices[triangles]
    return triangles[np.linalg.det(corners[:, 1:] - corners[:, :1]) != 0]
