"""Whether points span an area."""

from __future__ import annotations

import numpy as np

# Points that are narrower than this, for their length, are a line but for rounding.
_LINE = 1e-6


def width_ratio(points: np.ndarray) -> float:
    """Return the spread of (n, d) points across their main direction, over that along it."""
    return float(width_ratios(points[None])[0]) if len(points) > 2 else 0.0


def width_ratios(groups: np.ndarray) -> np.ndarray:
    """Return the `width_ratio` of each of (m, n, d) groups of points."""
    offsets = np.array(groups.swapaxes(1, 2), float, order="C")
    offsets -= offsets.mean(axis=2, keepdims=True)
    narrow, wide = np.linalg.eigvalsh(offsets @ offsets.swapaxes(1, 2))[:, -2:].T
    return np.sqrt(np.maximum(narrow, 0) / np.where(wide > 0, wide, np.inf))


def on_one_line(points: np.ndarray) -> bool:
    """Tell whether (n, d) points are fewer than three, or lie on one line."""
    return width_ratio(points) <= _LINE
