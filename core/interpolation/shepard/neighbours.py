"""Nearest nodes for Shepard's methods, searched once for each group of close points.

A tree search costs several times as much as the blend that follows it. Points that lie close
together therefore share one list of candidates, which is certain to hold the nearest nodes of each.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...progress import SILENT, Progress

GROUP_SIZES = (128, 16)
# Pairs of point and candidate in one block: few enough for the processor's cache, and enough that
# threads seldom wait for the GIL.
BLOCK = 120_000


@dataclass(frozen=True)
class Candidates:
    """g groups of m points: their (g, m) `rows`, and the (c, g) candidate `nodes` of each group.

    Candidates ascend by index. Sums over them then run in one order whatever the group, and a
    point gets the same value to the last bit, whichever points it is evaluated with.
    """

    rows: np.ndarray
    nodes: np.ndarray


def nearest_blocks(tree: cKDTree, points: np.ndarray, count: int) -> Iterator[Candidates]:
    """Cover the points, which should be in spatial order, with their `count` nearest nodes."""
    rows = np.arange(len(points))
    if count >= tree.n:
        yield from _all_nodes(tree.n, rows)
        return
    most = min(2 * count + 4, tree.n)
    for size in GROUP_SIZES:
        if len(rows) < size:
            continue
        groups = np.pad(rows, (0, -len(rows) % size), mode="edge").reshape(-1, size)
        members = [axis[groups] for axis in points.T]
        centres = [(axis.min(axis=1) + axis.max(axis=1)) / 2 for axis in members]
        squares = np.sum([(a - c[:, None]) ** 2 for a, c in zip(members, centres)], axis=0)
        distances, nodes = tree.query(np.column_stack(centres), np.arange(1, most + 2))
        # By the triangle inequality, no node past this is among any member's nearest.
        reach = (distances[:, count - 1] + 2 * np.sqrt(squares.max(axis=1))) * (1 + 1e-9)
        needed = (distances <= reach[:, None]).sum(axis=1)
        for width in np.unique(needed[needed <= most]):
            yield from _blocks(groups[needed == width], nodes[needed == width, :width])
        rows = groups[needed > most].ravel()
    if len(rows):
        yield from _blocks(rows[:, None], tree.query(points[rows], np.arange(1, count + 1))[1])


def radius_blocks(
    tree: cKDTree, points: np.ndarray, radius: float, least: int
) -> Iterator[Candidates]:
    """Cover the points with all nodes within `radius`, and at least the `least` nearest."""
    step = max(50 * BLOCK // tree.n, 16)
    for first in range(0, len(points), step):
        rows = np.arange(first, min(first + step, len(points)))
        inside = tree.query_ball_point(points[rows], radius * (1 + 1e-9), return_length=True)
        count = min(max(int(inside.max()), least), tree.n)
        yield from _blocks(rows[:, None], tree.query(points[rows], np.arange(1, count + 1))[1])


def distinct_neighbours(tree: cKDTree, count: int, progress: Progress = SILENT) -> np.ndarray:
    """Return each node's `count` nearest others, nearest first, leaving out its duplicates.

    Where there are too few, the node itself fills the row.
    """
    copies = tree.query_ball_point(tree.data, 0.0, return_length=True)
    neighbours = np.empty((tree.n, count), dtype=np.intp)
    for skipped in np.unique(copies):
        alike = np.flatnonzero(copies == skipped)
        for part in progress.cancel_only().chunks(len(alike), max(10 * BLOCK // count, 1)):
            rows = alike[part]
            found = tree.query(tree.data[rows], np.arange(skipped + 1, skipped + count + 1))[1]
            neighbours[rows] = np.where(found < tree.n, found, rows[:, None])
    return neighbours


def _all_nodes(count: int, rows: np.ndarray) -> Iterator[Candidates]:
    nodes = np.arange(count)[:, None]
    step = max(BLOCK // count, 32)
    for first in range(0, len(rows), step):
        yield Candidates(_at_least_two(rows[first : first + step])[None], nodes)


def _blocks(groups: np.ndarray, nodes: np.ndarray) -> Iterator[Candidates]:
    step = max(BLOCK // (groups.shape[1] * nodes.shape[1]), 2)
    for first in range(0, len(groups), step):
        part = slice(first, first + step)
        ascending = np.sort(_at_least_two(nodes[part]), axis=1)
        yield Candidates(_at_least_two(groups[part]), np.ascontiguousarray(ascending.T))


def _at_least_two(rows: np.ndarray) -> np.ndarray:
    # numpy sums a lone column pairwise, which is another order than it takes for several.
    return np.repeat(rows, 2, axis=0) if len(rows) == 1 else rows
