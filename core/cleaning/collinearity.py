"""Whether points span an area."""

from __future__ import annotations

import numpy as np

# Points that are narrower than this, for their length, are a line but for rounding.
_LINE = 1e-6


def width_ratio(points: np.ndarray) -> float:
    """Return the spread of (n, d) points across their main direction, over that along it."""
    if len(points) < 3:
        return 0.0
    narrow, wide = np.linalg.eigvalsh(np.cov(np.ascontiguousarray(points.T)))[-2:]
    return float(np.sqrt(max(narrow, 0.0) / wide)) if wide > 0 else 0.0


def on_one_line(points: np.ndarray) -> bool:
    """Tell whether (n, d) points are fewer than three, or lie on one line."""
    return width_ratio(points) <= _LINE
