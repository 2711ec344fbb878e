"""Numbers such as -9999 that stand for "no value" without having been declared so."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..messages import listed
from ..progress import Progress

# 99.9, 999, 9999.99, ...; and 9.999 to 9.999999, where a column of fixed width saturates.
_NINES = [
    10.0**whole - 10.0**-decimals
    for whole in range(1, 11)
    for decimals in range(7)
    if whole + decimals >= (3 if whole > 1 else 4)
]
_INTEGER_LIMITS = [2**15 - 1, 2**15, 2**16 - 1, 2**31 - 1, 2**31, 2**32 - 1]
_SIZES = np.array([*_NINES, *_INTEGER_LIMITS], np.float32)
# Single precision rounds many nines to a power of ten, which is an ordinary number.
_SIZES = _SIZES[np.log10(_SIZES.astype(float)) % 1 != 0]
# From here on lie the fill values of netCDF, Surfer and Float32, and nothing that is measured.
_HUGE = 0.99e20
SAMPLE_SIZE = 100_000
_MOST_ZEROS = 0.05


def looks_like_code(values: np.ndarray) -> np.ndarray:
    """Return the mask of the values that are customary codes, whatever the data around them."""
    sizes = np.minimum(np.abs(values, dtype=float), 2 * _HUGE)
    exact = np.isin(sizes, _NINES)
    return exact | np.isin(sizes.astype(np.float32), _SIZES) | (sizes > _HUGE) | (values == -99)


def usual_range(values: np.ndarray) -> tuple[float, float]:
    """Return the range of the middle 98 % of the values that cannot be codes, or NaN for none."""
    some = np.ravel(values)
    for step in (1 + len(some) // SAMPLE_SIZE, 1):
        plain = some[::step][np.isfinite(some[::step]) & ~looks_like_code(some[::step])]
        if len(plain):
            plain = np.sort(plain)
            return float(plain[len(plain) // 100]), float(plain[-1 - len(plain) // 100])
    return np.nan, np.nan


def find_codes(values: np.ndarray, usual: tuple[float, float] | None = None) -> np.ndarray:
    """Return the mask of the codes that stand apart from the data, in the file's own unit.

    A height of 999 among others of 950 to 1050 is a height. For a window of a raster, `usual` is
    the `usual_range` of the whole band, so that all windows are judged alike.
    """
    low, high = usual or usual_range(values)
    if np.isnan(low):
        return looks_like_code(values) & ((values < 0) | (values >= 9999))
    margin = 0.1 * (high - low)
    found = (values < low - margin) | (values > high + margin)
    outer = values[found].astype(float)
    coded = looks_like_code(outer) & np.isfinite(outer)
    plain = outer[~coded]
    for code in np.unique(outer[coded & (np.abs(outer) < _HUGE)]):
        apart = max(low - code, code - high) > 0.2 * abs(code)
        # In the long tail of real values, a code is no more frequent than its neighbours.
        neighbours = np.count_nonzero(np.abs(plain - code) < 0.05 * abs(code))
        if not apart or np.count_nonzero(outer == code) <= neighbours:
            coded[outer == code] = False
    found[found.copy()] = coded
    return found


def without_codes(
    values: np.ndarray,
    where: object,
    progress: Progress,
    labels: Sequence[object] | np.ndarray | None = None,
) -> np.ndarray:
    """Return a column with NaN for its codes, and warn of them.

    `where` names the column and its layer or file. `labels` name the rows: features or lines.
    """
    found = find_codes(values)
    if not found.any():
        return values
    rows = np.flatnonzero(found)
    progress.warn(
        "{where}: {count} value(s) such as {code:.10g} stand apart from the rest, and are taken "
        "to mean that there is no value: {rows}",
        where=where,
        count=len(rows),
        code=values[found][0],
        rows=listed(row + 1 if labels is None else labels[row] for row in rows),
    )
    return np.where(found, np.nan, values)


def is_filled_with_zeros(values: np.ndarray) -> bool:
    """Tell a fill value of 0 from the zeros of rounded data, whose other values are as common."""
    zeros = np.count_nonzero(values == 0)
    if zeros <= max(_MOST_ZEROS * values.size, 1):
        return False
    return bool(zeros > 3 * np.unique(values[values != 0], return_counts=True)[1].max(initial=0))
