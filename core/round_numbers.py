"""1, 2 and 5 times a power of ten, for cell sizes, tolerances and legends."""

from __future__ import annotations

import math


def round_number(value: float) -> float:
    """Return the largest round number that is at most `value`."""
    return max(one for one in _around(value) if one <= value)


def nearest_round(value: float) -> float:
    return min(_around(value), key=lambda one: abs(math.log(one / value)))


def next_round(value: float, direction: int) -> float:
    """Return the next round number that is clearly larger (1) or smaller (-1)."""
    return next(c for c in _around(value)[::direction] if direction * (c - value) > 0.1 * value)


def _around(value: float) -> list[float]:
    power = math.floor(math.log10(value))
    return [float(f"{digit}e{power + shift}") for shift in (-1, 0, 1) for digit in (1, 2, 5)]
