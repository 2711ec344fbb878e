"""Noticing velocities whose unit is wrong by a factor of 1000."""

from __future__ import annotations

import math

import numpy as np

from ...progress import Progress

# All in mm/yr. The fastest plates move at 250; the stillest networks scatter by 0.2, and the
# most optimistic formal sigmas are 0.01.
_SLOWEST_NETWORK = 0.25
_SMALLEST_SIGMA = 0.005
_FASTEST_NETWORK = 400.0
_LARGEST_SIGMA = 50.0


def surely_in_metres(velocity: np.ndarray, sigma: np.ndarray | None) -> bool:
    """Return whether speeds and sigmas, both (n, 2 or more), are too small to be mm/yr."""
    return _speed(velocity, 90) < _SLOWEST_NETWORK and _typical(sigma) < _SMALLEST_SIGMA


def warn_of_odd_units(velocity: np.ndarray, sigma: np.ndarray | None, progress: Progress) -> None:
    """Warn if velocities and sigmas in mm/yr, east and north first, look 1000 times off."""
    speed, error = _speed(velocity, 50), _typical(sigma)
    if _speed(velocity, 90) < _SLOWEST_NETWORK and speed > 0 and not error > 10 * _SMALLEST_SIGMA:
        progress.warn(
            "The typical speed is only {speed:.2g} mm/yr, which looks too small by a factor "
            "of 1000. If the velocities are in m/yr, set the units to m/yr.",
            speed=speed,
        )
    elif speed > _FASTEST_NETWORK or (error > _LARGEST_SIGMA and speed > _LARGEST_SIGMA):
        progress.warn(
            "The typical speed is {speed:.0f} mm/yr, which for ground motion looks too large by a "
            "factor of 1000. If the velocities are in mm/yr, set the units to mm/yr.",
            speed=speed,
        )
    elif error > _LARGEST_SIGMA or error < _SMALLEST_SIGMA / 2:
        progress.warn(
            "The typical sigma is {sigma:.2g} mm/yr at a speed of {speed:.2g} mm/yr, which looks "
            "wrong by a factor of 1000. Check that sigmas and velocities have the same unit.",
            sigma=error,
            speed=speed,
        )


def _speed(velocity: np.ndarray, percentile: float) -> float:
    speeds = np.hypot(velocity[:, 0], velocity[:, 1])
    speeds = speeds[np.isfinite(speeds)]
    return float(np.percentile(speeds, percentile)) if len(speeds) else math.nan


def _typical(sigma: np.ndarray | None) -> float:
    known = np.empty(0) if sigma is None else sigma[:, :2][sigma[:, :2] > 0]
    return float(np.median(known)) if len(known) else math.nan
