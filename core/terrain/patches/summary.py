"""The choices of a thinning and the figures that it reached. Both are kept in the file."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum


class CornerMethod(IntEnum):
    """How patch corners get their height and slopes."""

    LEAST_SQUARES = 0
    MEAN = 1
    INVERSE_DISTANCE = 2
    EXPONENTIAL = 3
    SELECTION = 4


class Criterion(IntEnum):
    """Which measure of a patch's deviations is compared with the tolerance."""

    MAXIMUM = 0
    RMSE = 1
    SUM = 2


@dataclass(frozen=True)
class Summary:
    """What a thinning reached, in the unit of the heights.

    Errors are the restored Float32 heights minus the DEM, over all valid cells. `sum_error`
    adds up their absolute values; `mean_error` keeps their sign. `lowest` and `highest` are the
    DEM's. `patches_by_level` starts with the largest patches.
    """

    method: int
    criterion: int
    tolerance: float
    lowest: float
    highest: float
    max_error: float
    rmse: float
    mean_error: float
    sum_error: float
    valid_cells: int
    patches_by_level: tuple[int, ...]

    @property
    def patch_count(self) -> int:
        """The number of patches that hold a valid cell."""
        return sum(self.patches_by_level)
