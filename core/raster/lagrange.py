"""The weights of the polynomial through a few nodes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

import numpy as np


def lagrange_weights(places: np.ndarray, nodes: Sequence[float] | np.ndarray) -> np.ndarray:
    """Return the (k, m) weights at (m,) places of k nodes, which are (k,) or (k, m)."""
    weights = np.ones((len(nodes), len(places)))
    for node, other in permutations(range(len(nodes)), 2):
        weights[node] *= (places - nodes[other]) / (nodes[node] - nodes[other])
    return weights
