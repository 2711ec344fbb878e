"""The unit of a track: as the user chose it, or as the product states it, and checked."""

from __future__ import annotations

import numpy as np

from ....core.errors import InputError
from ....core.insar.conventions import FASTEST, is_too_small
from ....core.progress import Progress
from ...velocity.steps.parameters import UNIT_NAMES, UNITS
from .parameters import FROM_PRODUCT


def track_unit(
    option: int,
    stated: float | None,
    is_mintpy: bool,
    table: np.ndarray,
    name: str,
    progress: Progress,
) -> float:
    """Return the mm/yr in one unit of `table`, whose columns are the velocity and its sigma.

    `stated` is what the track says of itself. MintPy's GeoTIFFs say nothing, and are in m/yr.
    """
    if option == FROM_PRODUCT and stated is not None and np.isnan(stated):
        raise InputError(
            "Track {name} states a unit that is no known velocity. Convert it, or if the label "
            "is wrong, choose its unit as LOS_UNITS.",
            name=name,
        )
    velocity, sigma = table[:, 0], table[table[:, 1] > 0, 1]
    if stated is None and is_mintpy and np.percentile(np.abs(velocity), 99) < FASTEST:
        stated = 1000.0
    unit = UNITS[option] if option != FROM_PRODUCT else stated or 1.0
    if option == FROM_PRODUCT and stated not in (None, 1):
        progress.info(
            "Track {name}: by its product, one unit is {factor:.6g} mm/yr.", name=name, factor=unit
        )
    too_large = unit > 1 and stated is None and np.std(velocity) * unit > 1000 * FASTEST
    too_small = is_too_small(velocity * unit, sigma * unit if len(sigma) else None)
    if stated not in (None, unit) or too_small or too_large:
        progress.warn(
            "Track {name} was read in {unit}, but its label or its size suggests another unit. "
            "Check the unit of the tracks.",
            name=name,
            unit=UNIT_NAMES[UNITS.index(unit)] if unit in UNITS else f"{unit:.6g} mm/yr",
        )
    return unit
