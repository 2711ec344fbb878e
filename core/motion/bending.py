"""The thin plate's bending energy on the lattice, and a step towards its balance with the data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..parallel import dot
from .lattice import PixelLattice

BENDING = 2.5
# Curvature, in pixels per squared node spacing, past which the plate yields and lets motion break.
YIELDING = 0.01
YIELDING_POWER = 0.6
# A little tension keeps the plate from running away where there are no data, as past edges.
TENSION = 0.04
SLACKENING = 0.05
DAMPING = 1e-4
ITERATIONS = 7
# The plate's stiffness against a node of the coarser lattice, beside that against one of its own.
COARSE_SHARE = 0.002
# The constraints are linear only for about a pixel.
LONGEST_STEP = 1.5


@dataclass(frozen=True)
class NodeConstraints:
    """The pixels' constraints v·φ = α as weighted means round each node.

    `tensor` holds φx², φy² and φx φy, and `pull` holds α φx and α φy.
    """

    tensor: np.ndarray
    pull: np.ndarray


class Plate:
    """The energy vxx² + 2 vxy² + vyy², with robust weights taken from a given field.

    Fields are flattened to (2, nodes), so that every difference runs over contiguous memory.
    Differences that would wrap round a row's end get weight zero.
    """

    def __init__(self, field: np.ndarray, stiffness: float) -> None:
        self._width = width = field.shape[-1]
        flat = field.reshape(2, -1)
        x, y, xx, yy, xy = ((d * d).sum(axis=0) for d in self._differences(flat))
        self._weights = [
            *(stiffness * TENSION / np.sqrt(1 + d / SLACKENING**2) for d in (x, y)),
            *(
                stiffness * BENDING * count * (1 + d / YIELDING**2) ** -YIELDING_POWER
                for count, d in ((1, xx), (1, yy), (2, xy))
            ),
        ]
        for term, column in ((0, 1), (2, 1), (2, 2), (4, 1)):
            self._weights[term][width - column :: width] = 0
        self._nodes = flat.shape[1]

    def force(self, flat: np.ndarray) -> np.ndarray:
        """Return half the gradient of the energy."""
        width = self._width
        x, y, xx, yy, xy = terms = self._differences(flat)
        for term, weight in zip(terms, self._weights):
            term *= weight
        force = np.zeros_like(flat)
        for target, term, step in (
            (x, xx, 1),
            (y, yy, width),
            (y, xy, 1),
            (force, x, 1),
            (force, y, width),
        ):
            target[:, step:] += term
            target[:, :-step] -= term
        return force

    def diagonal(self) -> np.ndarray:
        """Return the diagonal of the operator that `force` applies."""
        width = self._width
        stencils = (
            {0: 1, 1: 1},
            {0: 1, width: 1},
            {0: 1, 1: 4, 2: 1},
            {0: 1, width: 4, 2 * width: 1},
            {0: 1, 1: 1, width: 1, width + 1: 1},
        )
        diagonal = np.zeros(self._nodes, np.float32)
        for weight, stencil in zip(self._weights, stencils):
            for offset, square in stencil.items():
                diagonal[offset : offset + len(weight)] += square * weight
        return diagonal

    def _differences(self, flat: np.ndarray) -> tuple[np.ndarray, ...]:
        width = self._width
        x, y = flat[:, 1:] - flat[:, :-1], flat[:, width:] - flat[:, :-width]
        return x, y, x[:, 1:] - x[:, :-1], y[:, width:] - y[:, :-width], y[:, 1:] - y[:, :-1]


def relax(field: np.ndarray, constraints: NodeConstraints, stiffness: float) -> np.ndarray:
    """Return the field after one damped Gauss-Newton step, by conjugate gradients.

    The constraints' normal matrix is lumped onto its diagonal. That shortens the step, but
    leaves the field to which the steps converge as it is.
    """
    plate = Plate(field, stiffness)
    tensor = constraints.tensor.reshape(3, -1)
    along, across = tensor[:2] + DAMPING, tensor[2]
    approximate_inverse = _preconditioner(
        constraints.tensor, plate.diagonal().reshape(field.shape[1:])
    )

    residual = constraints.pull.reshape(2, -1) - plate.force(field.reshape(2, -1))
    step, direction = np.zeros_like(residual), np.zeros_like(residual)
    previous = 1.0
    for _ in range(ITERATIONS):
        scaled = approximate_inverse(residual.reshape(field.shape)).reshape(2, -1)
        size = dot(residual, scaled)
        if size < 1e-12:
            break
        direction *= size / previous
        direction += scaled
        response = plate.force(direction)
        response += along * direction
        response += across * direction[::-1]
        length = size / dot(direction, response)
        step += length * direction
        residual -= length * response
        previous = size
    return field + step.clip(-LONGEST_STEP, LONGEST_STEP).reshape(field.shape)


def _preconditioner(tensor: np.ndarray, diagonal: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """Invert each node's own block, and add the same on a coarser lattice for the long waves."""
    coarse = PixelLattice(diagonal.shape)
    fine_inverse = _block_inverse(tensor, diagonal)
    coarse_inverse = _block_inverse(
        np.stack([coarse.gather(part) for part in tensor]), COARSE_SHARE * coarse.gather(diagonal)
    )

    both, columns = PixelLattice(diagonal.shape, layers=2), diagonal.shape[1]

    def apply(residual: np.ndarray) -> np.ndarray:
        waves = coarse_inverse(both.gather(residual.reshape(-1, columns)).reshape(2, *coarse.shape))
        result = fine_inverse(residual)
        result += both.evaluate(waves.reshape(-1, coarse.shape[1])).reshape(result.shape)
        return result

    return apply


def _block_inverse(tensor: np.ndarray, diagonal: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    block = tensor[:2] + (diagonal + DAMPING)
    determinant = block[0] * block[1] - tensor[2] * tensor[2]
    along, across = block[::-1] / determinant, -tensor[2] / determinant
    return lambda residual: along * residual + across * residual[::-1]
