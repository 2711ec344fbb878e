"""Corner values after Wälder and Buchroithner: total filtering and controlled selection."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..patches.summary import CornerMethod

# A corner stands on a cell, whose inverse distance would be infinite.
_SHORTEST_DISTANCE = 0.5
# The exponential weight has fallen to 5 % at the edge of the neighbourhood.
_DECAY = 3.0


def corner_values(
    heights: np.ndarray, spacing: int, nodes: np.ndarray, method: CornerMethod
) -> np.ndarray:
    """Return height and the two slopes per patch side, (3, k), at the nodes of a mask.

    A node's neighbourhood reaches half a patch each way. What it cannot tell is NaN.
    """
    reach = spacing // 2
    padded = np.pad(heights, reach, constant_values=np.nan)
    cells = sliding_window_view(padded, (2 * reach + 1,) * 2)[::spacing, ::spacing][nodes]
    valid = ~np.isnan(cells)
    cells[~valid] = 0
    with np.errstate(invalid="ignore", divide="ignore"):
        weights = valid * _weights(reach, method)
        height = (weights * cells).sum(axis=(1, 2)) / weights.sum(axis=(1, 2))
        if method == CornerMethod.SELECTION:
            height = _select(cells, valid, height)
        slopes = [_slope(cells.sum(axis=axis), valid.sum(axis=axis)) * spacing for axis in (2, 1)]
    return np.stack([height, *slopes])


def _weights(reach: int, method: CornerMethod) -> np.ndarray:
    offsets = np.arange(-reach, reach + 1)
    distance = np.hypot(offsets[:, None], offsets)
    if method == CornerMethod.INVERSE_DISTANCE:
        return np.maximum(distance, _SHORTEST_DISTANCE) ** -2.0
    if method == CornerMethod.EXPONENTIAL:
        return np.exp(-_DECAY * distance / reach)
    return np.ones_like(distance)


def _select(cells: np.ndarray, valid: np.ndarray, mean: np.ndarray) -> np.ndarray:
    """The cell that the mean of the others predicts worst is the one farthest from the mean."""
    miss = np.where(valid, np.abs(cells - mean[:, None, None]), -1.0)
    flat = len(cells), cells.shape[1] * cells.shape[2]
    chosen = cells.reshape(flat)[np.arange(len(cells)), miss.reshape(flat).argmax(axis=1)]
    return np.where(np.isnan(mean), np.nan, chosen)


def _slope(sums: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Divide the difference of the two halves' means by the distance of their centroids.

    That distance is the paper's d/2 in a full neighbourhood, and stays right beside voids.
    """
    reach = sums.shape[1] // 2
    moments = counts * np.arange(-reach, reach + 1)

    def difference(totals: np.ndarray) -> np.ndarray:
        after = totals[:, reach:].sum(axis=1) / counts[:, reach:].sum(axis=1)
        return after - totals[:, : reach + 1].sum(axis=1) / counts[:, : reach + 1].sum(axis=1)

    return difference(sums) / difference(moments)
