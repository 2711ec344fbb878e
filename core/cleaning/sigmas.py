"""Sigmas that are missing, and values that only fill a column."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..messages import listed
from ..progress import Progress
from .codes import find_codes

# Of a normal distribution, in sigmas: half of the values lie within the one, 95 % within the other.
NORMAL_DEVIATION, SIGMAS_IN_95 = 0.6745, 1.96
# A value that does not state its precision is more likely a poor one than a typical one.
_STAND_IN_QUANTILE = 0.9
# In typical sigmas. Such a value has no weight, and its variance can still be computed with.
_LARGEST = 1e6
_FEWEST_PLACEHOLDERS = 5


def is_stated(sigmas: np.ndarray) -> np.ndarray:
    """Return the mask of the sigmas that say something: all but zero, negative and NaN ones."""
    return np.nan_to_num(sigmas) > 0


def usable_sigmas(
    sigmas: np.ndarray,
    where: object,
    progress: Progress,
    labels: Sequence[object] | np.ndarray | None = None,
    others: np.ndarray | None = None,
) -> np.ndarray | None:
    """Return (n,) positive sigmas, or None if none is stated. Gaps are filled and reported.

    A huge sigma such as 999 says "do not trust this", and stays huge. `where` names the column
    and `labels` its rows. `others` fill the gaps of a column that has no sigma of its own.
    """
    stated = is_stated(sigmas)
    pool = sigmas[stated] if stated.any() or others is None else others[is_stated(others)]
    if not len(pool):
        return None
    ordinary = pool[np.isfinite(pool) & ~find_codes(pool)]
    pool = ordinary if len(ordinary) else np.minimum(pool, _LARGEST)
    # No interpolation between ranks, so that repeating every row changes nothing.
    rank = int(np.ceil(round(_STAND_IN_QUANTILE * len(pool), 6))) - 1
    stand_in = float(np.partition(pool, rank)[rank])
    if not stated.all():
        rows = np.flatnonzero(~stated)
        progress.warn(
            "{where}: {count} sigma(s) are zero, negative or missing, and get {value:.3g}, the "
            "90th percentile of the others: {rows}",
            where=where,
            count=len(rows),
            value=stand_in,
            rows=listed(row + 1 if labels is None else labels[row] for row in rows),
        )
    return np.where(stated, np.minimum(sigmas, _LARGEST * stand_in), stand_in)


def placeholder_zeros(values: np.ndarray, sigmas: np.ndarray) -> np.ndarray:
    """Return the mask of the zeros that mean "not estimated", which one sigma gives away."""
    zero = values == 0
    measured = np.isfinite(values) & ~zero
    found = zero & ~measured.any()
    if measured.sum() >= 3:
        sigmas = np.nan_to_num(sigmas)
        for sigma, count in zip(*np.unique(sigmas[zero], return_counts=True)):
            alike = sigmas == sigma
            if count >= _FEWEST_PLACEHOLDERS and count > 3 * (alike & measured).sum():
                found |= zero & alike
    return found
