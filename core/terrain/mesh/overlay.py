"""How far two meshes lie apart. That is largest at a vertex of either, or where edges cross."""

from __future__ import annotations

import numpy as np

from ...progress import Progress
from .scattered import ScatteredPoints
from .tin import OUTSIDE, Tin

# Edges are drawn this far into one of their triangles, so that none runs through a vertex.
_NUDGE = 1e-7 * np.array([[0.31830988], [0.27182818], [0.40986194]])


def differences(
    tin: Tin, z: np.ndarray, points: np.ndarray, corners: np.ndarray, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return all such (3, k) places on another mesh, and how far it lies above the `tin` there.

    The other has (3, n) `points` and (3, m) `corners`, and lies within the tin's convex parts.
    """
    triangles, count = tin.triangles(), tin.vertex_count
    own = np.stack([tin.x[:count], tin.y[:count], z[:count]]).astype(float)
    hosts, below = drop(points, own, tin.corners(triangles))
    covered, above = drop(own, points, corners)
    places = [points, np.vstack([own[:2], above])[:, covered >= 0]]
    errors = [points[2] - below, (above - own[2])[covered >= 0]]

    starts, ends = corners.ravel(), corners[[1, 2, 0]].ravel()
    keys = np.minimum(starts, ends) * points.shape[1] + np.maximum(starts, ends)
    edges = np.unique(keys, return_index=True)[1]
    inward = (points[:, corners] * (_NUDGE / _NUDGE.sum())).sum(axis=1)[:, edges % corners.shape[1]]
    a, b = (
        p + (inward - p) * _NUDGE.sum() for p in (points[:, starts[edges]], points[:, ends[edges]])
    )
    at, way = tin.locate(triangles[hosts[starts[edges]]], a[0], a[1]), b - a
    while len(at):
        progress.check()
        seen = own[:, tin.corners(at)] - a[:, None]
        left = way[0] * seen[1] - way[1] * seen[0]
        leaves = (left < 0) & (left[[1, 2, 0]] >= 0)
        side, each = leaves.argmax(axis=0), np.arange(len(at))
        first, last = left[side, each], left[(side + 1) % 3, each]
        share = first / np.where(first != last, first - last, 1)
        crossing = (1 - share) * seen[:, side, each] + share * seen[:, (side + 1) % 3, each]
        done = (crossing[:2] * way[:2]).sum(axis=0) / (way[:2] ** 2).sum(axis=0)
        twins = tin.twin[4 * at + side]
        going = leaves.any(axis=0) & (done < 1) & (twins != OUTSIDE)
        places.append((a + done * way)[:, going])
        errors.append((done * way[2] - crossing[2])[going])
        at, a, way = twins[going] >> 2, a[:, going], way[:, going]
    return np.hstack(places), np.concatenate(errors)


def drop(
    points: np.ndarray, vertices: np.ndarray, corners: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the triangle under each point, or -1, and its height there, or NaN."""
    hosts, heights = np.full(points.shape[1], -1), np.full(points.shape[1], np.nan)
    x, y, z = vertices[:, corners]
    for scan in ScatteredPoints(points[0], points[1], heights, hosts).scan(x, y):
        found = scan.points[scan.inside]
        hosts[found] = np.broadcast_to(scan.which, scan.points.shape)[scan.inside]
        heights[found] = scan.planes(z)[scan.inside]
    return hosts, heights
