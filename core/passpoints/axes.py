"""Recognising swapped axes and mirrored systems."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..cleaning.collinearity import on_one_line
from ..messages import Message
from .blunders import resolution, typical_miss
from .choices import Transform
from .passpoints import Nodes, merge_nodes
from .transformation import fit_transformation

# How far the axis of a reflection may lie from a diagonal or an axis to be named so, in degrees.
NAMING_ANGLE = 10.0


def find_mirroring(nodes: Nodes) -> Message | None:
    """Return what is wrong with the axes, if a reflected similarity fits far better."""
    if on_one_line(nodes.points) or on_one_line(nodes.values):
        return None
    # A perfect reflection of a symmetric figure has no best rotation; the nudge gives it one.
    nudges = np.random.default_rng(0).normal(size=nodes.values.shape)
    nudged = nodes.values + resolution(nodes.values) * nudges
    nodes = replace(nodes, values=nudged, weights=np.ones(len(nodes)))
    fits = [
        fit_transformation(Transform.HELMERT, nodes.points, nudged, nodes.weights, mirrored)
        for mirrored in (False, True)
    ]
    if 10 * fits[0].sigma0 < fits[1].sigma0:
        return None
    plain, reflected = (
        typical_miss(Transform.HELMERT, nodes, mirrored) for mirrored in (False, True)
    )
    spread = np.median(np.linalg.norm(nodes.values - np.median(nodes.values, axis=0), axis=1))
    # Few passpoints near one line can fit either way by chance.
    factor = 3.0 if plain > 0.2 * spread else max(3.0, 100.0 ** (1 / (len(nodes) - 2)))
    if plain <= factor * reflected:
        return None
    matrix = fits[1].matrix
    axis = np.degrees(np.arctan2(matrix[1, 0], matrix[0, 0])) / 2
    if abs(axis - 45) < NAMING_ANGLE:
        return Message(
            "The axes are swapped: x of the source runs along y of the target. GeoSpline takes x "
            "as east and y as north, so check the order of the coordinates."
        )
    if abs(axis) < NAMING_ANGLE:
        return Message(
            "The systems are mirrored: y runs the opposite way in source and target, as it does "
            "when the rows of an image are counted downwards."
        )
    return Message(
        "The systems are mirrored: one is right-handed and the other left-handed. "
        "Check for swapped axes or a wrong sign."
    )


def shows_mirror(source: np.ndarray, target: np.ndarray) -> bool | None:
    """Tell whether (n, 2) targets are a mirror image of their sources; None if none could show."""
    nodes = merge_nodes(source, target, np.ones(len(source)))
    return None if on_one_line(nodes.points) else find_mirroring(nodes) is not None
