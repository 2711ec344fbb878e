"""A fault as it is given, and as it is estimated."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...cleaning.arrays import as_lonlat
from ...errors import InputError
from .patterns import CREEP, SlipPatterns
from .slip import Slip

DEEPEST = 100.0
# A rate or a depth is reported if the stations take its variance below this share of its prior's.
_RESOLVED = 0.5


@dataclass(frozen=True, eq=False)
class Fault:
    """The trace of a fault, for `VelocityField.fit`.

    Parameters
    ----------
    lon, lat : 1-D array_like
        Its vertices in degrees, in either direction.
    depth : float, optional
        The locking depth in km, which is 0 for creep. If left out, depth and creep are estimated.
    name : str, optional

    Examples
    --------
    >>> from geospline import core
    >>> core.Fault([-120.56, -121.48], [36.0, 36.8], depth=0).depth
    0
    """

    lon: np.ndarray
    lat: np.ndarray
    depth: float | None = None
    name: str = ""

    def __post_init__(self) -> None:
        lon, lat, _ = as_lonlat(self.lon, self.lat)
        if len(lon) < 2 or not np.isfinite(lon + lat).all():
            raise InputError("A fault needs two or more finite positions in 'lon' and 'lat'.")
        number = isinstance(self.depth, (int, float, np.number))
        if self.depth is not None and not (number and 0 <= self.depth <= DEEPEST):
            raise InputError(
                "The locking depth is {depth}, but must be 0 to {most:g} km, or empty to be "
                "estimated. Give kilometres, positive downwards.",
                depth=self.depth,
                most=DEEPEST,
            )
        object.__setattr__(self, "lon", lon)
        object.__setattr__(self, "lat", lat)


@dataclass(frozen=True)
class SlipRate:
    """A fault's length in km, and with sigmas its mean rates in mm/yr and locking depth in km.

    `strike_slip` is right-lateral and includes the `creep`, and a negative `opening` is shortening.
    What the stations do not determine is NaN, and so are the sigmas of what was not estimated.
    """

    fault: Fault
    length: float
    strike_slip: tuple[float, float]
    opening: tuple[float, float]
    creep: tuple[float, float]
    depth: tuple[float, float]


def slip_rates(faults: list[Fault], patterns: SlipPatterns, slip: Slip) -> list[SlipRate]:
    """Return the estimate for each of the faults that `patterns` was made of."""
    count, columns = len(slip.chosen), []
    # Patterns that were not chosen are as uncertain as ever, but for creep without any evidence.
    unseen = np.where(patterns.kinds < CREEP, slip.scales[patterns.kinds], 0) ** 2
    unseen[slip.chosen] = 0
    for rate in patterns.rates():
        own, rest = rate[:, slip.chosen].toarray(), rate.power(2) @ unseen
        variances = np.sum((own @ slip.covariance[:count, :count]) * own, axis=1) + rest
        resolved = variances < _RESOLVED * (own**2 @ slip.widths[:count] ** 2 + rest)
        found = own @ slip.amounts[:count], np.sqrt(np.abs(variances))
        columns.append(np.where(resolved, found, np.nan).T)
    kilometres, depths = patterns.depths(slip.logs) / 1000, np.full((len(faults), 2), np.nan)
    columns[2][kilometres == 0] = columns[0][kilometres == 0]
    depths[~patterns.unknown, 0] = kilometres[~patterns.unknown]
    for row, trace in enumerate(slip.deepened, count):
        if slip.covariance[row, row] < _RESOLVED * slip.widths[row] ** 2:
            depth = kilometres[trace] * np.exp(np.clip(slip.amounts[row], -1, 1))
            depths[trace] = depth, depth * np.sqrt(slip.covariance[row, row])
    pairs = (map(tuple, column.tolist()) for column in (*columns, depths))
    return list(map(SlipRate, faults, (patterns.lengths / 1000).tolist(), *pairs))
