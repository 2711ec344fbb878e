"""Everything that is decided once for a whole DEM, before its tiles are fitted."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ..patches.grid import Dem
from ..patches.layout import Layout
from ..patches.quantisation import Quantiser
from ..patches.summary import CornerMethod, Criterion
from .relief import Relief

# Steps in units of the allowed deviation. Coarser ones give smaller files and more patches;
# both change slowly around these values on lidar, photogrammetric and radar DEMs alike.
_HEIGHT_STEP = 1.05
_STEP_PER_DOUBLING = 0.8
_SLOPE_STEPS = 6.0
# Patches of two cells have nearly as many numbers as cells, so theirs have to be cheaper.
_LAST_STEPS = (1.15, 9.0)
# Most single cells miss only just. The widest possible step, 2, would turn them into pimples.
_CORRECTION_STEP = 0.75
# Without finer levels to make up for rounding, or where the corner values are the very point
# of the method, they are kept more closely.
_FIXED_GRID_STEP = 1 / 16
_FILTER_STEP = 1 / 4
_LARGEST_TOLERANCE = 1e15


@dataclass(frozen=True)
class Recipe:
    """How to fit a window. Patches aim to come within `scale` of the DEM, and a cell is then
    corrected singly if it is off by more than `reach`."""

    spacings: tuple[int, ...]
    method: CornerMethod
    criterion: Criterion
    tolerance: float
    reach: float
    scale: float
    quantiser: Quantiser

    @property
    def adaptive(self) -> bool:
        """Whether patches are quartered down to single cells, as opposed to a fixed grid."""
        return self.spacings[-1] == 1


def choose_recipe(
    dem: Dem,
    relief: Relief,
    layout: Layout,
    tolerance: float,
    method: CornerMethod,
    criterion: Criterion,
) -> Recipe:
    """Choose the steps so that the tolerance still holds after rounding to Float32."""
    if not 0 <= tolerance <= _LARGEST_TOLERANCE:
        raise InputError(
            "The tolerance must be a height difference of zero or more, not {tolerance:g}.",
            tolerance=tolerance,
        )
    # A sum is spread over the nine cells of the smallest patch that can be quartered.
    shares = 9 if criterion == Criterion.SUM else 1
    allowed = tolerance / shares
    rounding = relief.rounding(tolerance)
    exact = relief.whole and dem.quantum % 1 == dem.offset % 1 == 0 and rounding <= 1
    if not exact and allowed < 2 * rounding:
        raise InputError(
            "Float32 heights of this size cannot keep a tolerance of {tolerance:g}. "
            "Use at least {smallest:.2g}.",
            tolerance=tolerance,
            smallest=2.2 * shares * rounding,
        )
    reach = max(allowed - rounding, 0.0)
    # The rounding of integer heights is noise that quartering should not try to follow.
    noisy = relief.whole and (len(layout.spacings) > 1 or reach == 0)
    scale = max(reach, dem.quantum / 2) if noisy else reach
    steps = tuple(
        _shorten(scale * _level_steps(layout.spacings, spacing, method, criterion))
        for spacing in layout.spacings
        if spacing > 1
    )
    quantiser = Quantiser(steps, False, _CORRECTION_STEP * reach, 2 * reach)
    if relief.whole:
        quanta = math.floor((allowed if exact else reach) / dem.quantum)
        if (2 * quanta + 1) * dem.quantum > 2 * reach:
            correction = math.floor(_CORRECTION_STEP * quanta) + 1
            quantiser = Quantiser(steps, True, correction, 2 * quanta + 1, dem.quantum, dem.offset)
    return Recipe(layout.spacings, method, criterion, tolerance, reach, scale, quantiser)


def _level_steps(
    spacings: tuple[int, ...], spacing: int, method: CornerMethod, criterion: Criterion
) -> np.ndarray:
    """Return the steps of height and slope at one level, in units of the recipe's scale."""
    steps = np.array([1, _SLOPE_STEPS])
    if len(spacings) == 1:
        steps *= _FIXED_GRID_STEP
    elif method != CornerMethod.LEAST_SQUARES:
        steps *= _FILTER_STEP
    elif spacing == 2:
        steps[:] = _LAST_STEPS
    else:
        steps *= _HEIGHT_STEP * _STEP_PER_DOUBLING ** math.log2(spacing / 2)
    return steps * 9 / (spacing + 1) ** 2 if criterion == Criterion.SUM else steps


def _shorten(steps: np.ndarray) -> tuple[float, float]:
    """Keep eight bits. Unlike the last bits of a power, they are the same on every machine."""
    mantissa, exponent = np.frexp(steps)
    height, slope = np.ldexp(np.rint(mantissa * 256) / 256, exponent).tolist()
    return height, slope
