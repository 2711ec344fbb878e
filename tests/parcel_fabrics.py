"""Generated cadastres, as well-known text."""

import numpy as np
from passpoint_cases import ORIGIN


def ring_text(points):
    return ", ".join(f"{x!r} {y!r}" for x, y in np.asarray(points, float).tolist())


def polygon(corners):
    return f"Polygon (({ring_text([*corners, corners[0]])}))"


def turned(points, degrees):
    points = np.asarray(points, float) @ [1, 1j] * np.exp(1j * np.radians(degrees))
    return np.column_stack([points.real, points.imag])


def subdivided(count, seed, square=False):
    """Return the corners of parcels that come from cutting one again and again.

    No parcel has a vertex where its neighbours meet, so nearly every corner is a T-junction.
    """
    random = np.random.default_rng(seed)
    parcels = [np.array([[0.0, 0], [600, 0], [600, 600], [0, 600]])]
    while len(parcels) < count:
        parcels.sort(key=lambda one: np.ptp(one, axis=0).sum())
        a, b, c, d = corners = parcels.pop()
        if np.hypot(*(b - a)) < np.hypot(*(d - a)):
            a, b, c, d = np.roll(corners, 1, axis=0)
        one, other = random.uniform(0.35, 0.65, 2)
        p, q = a + one * (b - a), d + (one if square else other) * (c - d)
        parcels += [np.array([a, p, q, d]), np.array([p, b, c, q])]
    return [ORIGIN + np.array([300, 100]) + turned(one, 17) for one in parcels]


def corner_angles(ring):
    """Return the degrees by which a closed ring turns at each vertex."""
    steps = np.diff(np.asarray(ring) @ [1, 1j])
    return np.angle(steps / np.roll(steps, 1), deg=True)
