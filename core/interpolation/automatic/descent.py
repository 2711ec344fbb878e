"""Quasi-Newton descent (L-BFGS) that stops early on purpose.

SciPy's would do the same job, but its path differs between versions, and with it the result of
stopping early. Its line search also tries steps long enough to make a covariance singular.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ...progress import Progress

Cost = Callable[[np.ndarray, Progress], "tuple[float, np.ndarray]"]


def descend(
    cost: Cost, limits: np.ndarray, steps: int, notable: float, progress: Progress
) -> np.ndarray:
    """Return the unknowns after `steps` steps from zero, each within `limits`.

    `cost` gives a value and its gradient. The descent goes on, to three times as many steps,
    while the last three together still gained more than `notable`.
    """
    unknowns = np.zeros(len(limits))
    value, gradient = cost(unknowns, progress.part(0, 0))
    history: list[tuple[np.ndarray, np.ndarray]] = []
    values, shrink = [value], 1.0
    for step in range(3 * steps):
        if step >= steps and values[-4] - value <= notable:
            break
        move = _direction(gradient, history)
        move *= shrink / max(np.max(np.abs(move) / limits), 1.0)
        part = progress.part(min(step / steps, 1), min((step + 1) / steps, 1))
        trial, trial_gradient = cost(unknowns + move, part)
        change = trial_gradient - gradient
        if move @ change > 1e-12:
            history.append((move, change))
        shrink = 1.0 if trial < value else shrink / 2
        if trial < value:
            unknowns, value, gradient = unknowns + move, trial, trial_gradient
        values.append(value)
    return unknowns


def _direction(gradient: np.ndarray, history: list[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    direction = -gradient
    if not history:
        return direction / max(float(np.linalg.norm(gradient)), 1e-12)
    shares = []
    for move, change in reversed(history):
        shares.append(move @ direction / (move @ change))
        direction -= shares[-1] * change
    move, change = history[-1]
    direction *= move @ change / (change @ change)
    for (move, change), share in zip(history, reversed(shares)):
        direction += (share - change @ direction / (move @ change)) * move
    return direction
