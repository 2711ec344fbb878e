"""Runs of different lengths that lie end to end in one array."""

from __future__ import annotations

import numpy as np


def ranges(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Count from 0 to below each count in turn. Return whose turn it is, and the number."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts).take(owners)
