"""The usual colour coding of motion: hue for the direction and saturation for the speed."""

from __future__ import annotations

import numpy as np

# Red, yellow, green, cyan, blue, magenta and red again, clockwise from east, at the uneven
# steps of the Middlebury benchmark.
STEPS = np.cumsum([0, 15, 6, 4, 11, 13, 6]) / 55
CHANNELS = ((1, 1, 0, 0, 0, 1, 1), (0, 1, 1, 1, 0, 0, 0), (0, 0, 0, 1, 1, 1, 0))


def wheel_colours(east: np.ndarray, north: np.ndarray, full_speed: float) -> np.ndarray:
    """Return red, green, blue and alpha bytes: white at rest, and transparent for NaN."""
    known = np.isfinite(east + north)
    east, north = np.where(known, east, 0), np.where(known, north, 0)
    turn = np.arctan2(-north, east) / (2 * np.pi) % 1
    saturation = np.minimum(np.hypot(east, north) / full_speed, 1)
    colours = [1 - saturation * (1 - np.interp(turn, STEPS, channel)) for channel in CHANNELS]
    return np.array([np.rint(255 * channel) for channel in (*colours, known)], np.uint8)
