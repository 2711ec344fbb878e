"""Points known in two systems, and the rule for those that repeat or contradict each other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntFlag

import numpy as np
from scipy.spatial import cKDTree

from ..cleaning.arrays import as_shaped
from ..cleaning.coincident import equal_rows
from ..errors import InputError
from ..messages import listed


class Flag(IntFlag):
    """What is special about a passpoint."""

    DISABLED = 1
    DUPLICATE = 2
    CONFLICT = 4
    BLUNDER = 8
    REJECTED = 16
    OVERSHOOT = 32
    FOLD = 64


@dataclass(frozen=True)
class Passpoints:
    """n points that are known in two systems, with x east and y north.

    Parameters
    ----------
    source, target : array_like, shape (n, 2)
        The positions. A passpoint that only has heights has NaN for its target.
    names : sequence of str, optional
        For messages. By default passpoints are numbered from 1.
    weights : array_like, shape (n,), optional
        Inverse variances, in any common unit.
    enabled : array_like of bool, shape (n,), optional
        A passpoint that is not enabled, or has the weight 0, only serves as a check.
    source_z, target_z : array_like, shape (n,), optional
        The heights, with NaN where there is none.

    Examples
    --------
    >>> from geospline import core
    >>> len(core.Passpoints([[0, 0], [10, 0]], [[5, 5], [5, 15]], names=["A", "B"]))
    2
    """

    source: np.ndarray
    target: np.ndarray
    names: Sequence[str] | None = None
    weights: np.ndarray | None = None
    enabled: np.ndarray | None = None
    source_z: np.ndarray | None = None
    target_z: np.ndarray | None = None

    def __post_init__(self) -> None:
        count = len(as_shaped(self.source, "source", (None, 2)))
        for name in ("source", "target", "weights", "enabled", "source_z", "target_z"):
            shape = (count, 2) if name in ("source", "target") else (count,)
            if len(shape) == 2 or getattr(self, name) is not None:
                array = as_shaped(getattr(self, name), name, shape)
                object.__setattr__(self, name, array > 0 if name == "enabled" else array)
        if self.names is not None:
            as_shaped(np.zeros(np.shape(self.names)), "names", (count,))

    def __len__(self) -> int:
        return len(self.source)

    def check(self) -> None:
        """Raise `InputError` unless every passpoint has a source position and a usable weight."""
        bad = np.flatnonzero(~np.isfinite(self.source).all(axis=1))
        if len(bad):
            raise InputError(
                "These passpoints have no source position: {names}. Remove them.",
                names=self.listed(bad),
            )
        if self.weights is not None:
            bad = np.flatnonzero(~(np.isfinite(self.weights) & (self.weights >= 0)))
            if len(bad):
                raise InputError(
                    "These passpoints have a weight that is negative or missing: {names}. "
                    "Give each a weight of 0 or more.",
                    names=self.listed(bad),
                )

    def name(self, row: int) -> str:
        """Return a passpoint's name, which is its number from 1 if there are no names."""
        return str(row + 1) if self.names is None else str(self.names[row])

    def listed(self, rows: np.ndarray) -> str:
        """Return the first few names of some rows, or of (m, 2) pairs of rows, for a message."""
        return listed(" / ".join(map(self.name, np.atleast_1d(row))) for row in rows)

    def active_weights(self) -> np.ndarray:
        """Return the (n,) weights, with 0 for disabled passpoints."""
        weights = np.ones(len(self)) if self.weights is None else self.weights
        return weights if self.enabled is None else np.where(self.enabled, weights, 0.0)

    def height_changes(self) -> np.ndarray:
        """Return the (n,) target minus source heights, with NaN where either is missing."""
        if self.source_z is None or self.target_z is None:
            return np.full(len(self), np.nan)
        return self.target_z - self.source_z


@dataclass(frozen=True)
class Nodes:
    """The m distinct places that take part: (m, 2) `points`, (m, k) `values`, (m,) `weights`.

    `rows` holds each node's first passpoint, and `node_of` each passpoint's node, or -1.
    `duplicates` are the passpoints that repeat an earlier one, and `clashes` the (c, 2) pairs
    that give one place different values.
    """

    points: np.ndarray
    values: np.ndarray
    weights: np.ndarray
    rows: np.ndarray
    node_of: np.ndarray
    duplicates: np.ndarray
    clashes: np.ndarray

    def __len__(self) -> int:
        return len(self.points)


def merge_nodes(points: np.ndarray, values: np.ndarray, weights: np.ndarray) -> Nodes:
    """Count exact duplicates once, and give a place with several values their weighted mean."""
    active = np.flatnonzero((weights > 0) & np.isfinite(values).all(axis=1))
    distinct = active[equal_rows(points[active], values[active]).first]
    places = equal_rows(points[active])
    rows, node_of = active[places.first], np.full(len(points), -1)
    node_of[active] = places.index
    counted = np.where(np.isin(active, distinct), weights[active], 0.0)
    # Averaging differences leaves a lone passpoint's value as it is, to the last bit.
    differences = values[active] - values[rows][places.index]
    later = np.setdiff1d(distinct, rows)
    return Nodes(
        points[rows],
        values[rows] + places.sums(differences * places.shares(counted)[:, None]),
        places.sums(counted),
        rows,
        node_of,
        np.setdiff1d(active, distinct),
        np.column_stack([rows[node_of[later]], later]),
    )


def close_conflicts(positions: np.ndarray, residuals: np.ndarray) -> np.ndarray:
    """Return the (c, 2) pairs of distinct nodes that disagree too much for their distance.

    Their residuals differ by nearly their distance, which tears or folds the plane. Or they are
    unusually close, and differ by a tenth of it and by more than neighbours usually do.
    The pairs that differ most come first.
    """
    if len(positions) < 3:
        return np.empty((0, 2), dtype=int)
    ranks = np.arange(2, min(5, len(positions)) + 1)
    distances, others = cKDTree(positions).query(positions, ranks)
    differences = np.linalg.norm(residuals[others] - residuals[:, None], axis=2)
    close = (distances < 0.1 * np.median(distances[:, -1])) & (differences > np.median(differences))
    nodes, columns = np.nonzero(differences > np.where(close, 0.1, 0.9) * distances)
    pairs = np.sort(np.column_stack([nodes, others[nodes, columns]]), axis=1)
    pairs = pairs[np.argsort(-differences[nodes, columns], kind="stable")]
    return pairs[equal_rows(pairs).first]
