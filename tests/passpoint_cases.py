"""Synthetic passpoints with a known distortion, at seven-digit coordinates."""

import numpy as np

from geospline.core.passpoints.correction import Correction
from geospline.core.passpoints.methods import CorrectionSettings
from geospline.core.passpoints.passpoints import Passpoints
from geospline.core.progress import Progress

ORIGIN = np.array([600_000.0, 5_200_000.0])


def places(count, seed=0):
    """Return points in a square of 1 km."""
    return ORIGIN + np.random.default_rng(seed).uniform(0, 1000, (count, 2))


def similar(points, scale=1.0003, degrees=0.2):
    turned = ((points - ORIGIN) @ [1, 1j]) * scale * np.exp(1j * np.radians(degrees))
    return ORIGIN + np.column_stack([turned.real + 12, turned.imag - 7])


def distorted(points):
    """Return a similarity plus waves of 0.3 m."""
    x, y = (points - ORIGIN).T
    return similar(points) + 0.3 * np.column_stack([np.sin(y / 200), np.cos(x / 250 + y / 500)])


def noisy(points, sigma=0.01, seed=1):
    return points + np.random.default_rng(seed).normal(0, sigma, points.shape)


def fit(source, target, columns=None, degrees=(None, None), **settings):
    """Return the correction, and its warnings as one text."""
    warnings = []
    progress = Progress(listener=lambda note, warning: warning and warnings.append(str(note)))
    passpoints = Passpoints(source, target, **(columns or {}))
    correction = Correction.fit(passpoints, CorrectionSettings(**settings), *degrees, progress)
    return correction, "\n".join(warnings)
