"""The library's arguments: any array-like goes in, and an error names the argument."""

from __future__ import annotations

from enum import Enum
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError

Option = TypeVar("Option", bound=Enum)


def as_floats(value: ArrayLike, name: str) -> np.ndarray:
    """Return real numbers as float64, with NaN for masked ones. Such an array is not copied."""
    try:
        array = np.asanyarray(value)
        if array.dtype.kind in "biufO":
            return np.asarray(np.ma.filled(array.astype(float, copy=False), np.nan))
    except (TypeError, ValueError):
        pass
    raise InputError("'{name}' must hold real numbers, in rows of equal length.", name=name)


def as_shaped(value: ArrayLike, name: str, *shapes: tuple[int | None, ...]) -> np.ndarray:
    """Return floats that have one of the shapes, in which None stands for any length."""
    array = as_floats(value, name)
    for shape in shapes:
        if len(shape) == array.ndim and all(a in (None, b) for a, b in zip(shape, array.shape)):
            return array
    raise InputError(
        "'{name}' has the shape {shape}, but needs {wanted}.",
        name=name,
        shape=array.shape,
        wanted=" / ".join(str(shape).replace("None", "n") for shape in shapes),
    )


def as_points(
    value: ArrayLike, name: str, dimensions: tuple[int, ...] = (2,)
) -> tuple[np.ndarray, tuple[int, ...]]:
    """Return (..., d) points as (m, d), and the leading shape that a result gets back."""
    array = as_floats(value, name)
    if array.shape == (0,):
        array = array.reshape(0, dimensions[0])
    leading = array.shape[:-1]
    array = as_shaped(array, name, *((*leading, count) for count in dimensions))
    return array.reshape(-1, array.shape[-1]), leading


def as_broadcast(**values: ArrayLike) -> list[np.ndarray]:
    """Return named arguments as floats of one shape."""
    arrays = [as_floats(value, name) for name, value in values.items()]
    try:
        return list(np.broadcast_arrays(*arrays))
    except ValueError:
        raise InputError(
            "These shapes do not fit together: {shapes}. Give one value for each point.",
            shapes=", ".join(f"'{name}' {array.shape}" for name, array in zip(values, arrays)),
        ) from None


def as_lonlat(lon: ArrayLike, lat: ArrayLike) -> tuple[np.ndarray, np.ndarray, tuple[int, ...]]:
    """Return degrees that broadcast together as two (m,) arrays, and their common shape."""
    lon, lat = as_broadcast(lon=lon, lat=lat)
    if (np.abs(lat) > 90).any():
        raise InputError(
            "'lat' holds {value:g}, which is beyond ±90°. Give degrees, with the longitude first.",
            value=lat[np.abs(lat) > 90][0],
        )
    return lon.flatten(), lat.flatten(), lon.shape


def as_option(value: object, name: str, options: type[Option]) -> Option:
    """Return the member of an enumeration that a number stands for."""
    try:
        return options(value)
    except ValueError:
        raise InputError(
            "'{name}' is {value}. Choose one of: {options}.",
            name=name,
            value=value,
            options=", ".join(f"{option.value} ({option.name})" for option in options),
        ) from None
