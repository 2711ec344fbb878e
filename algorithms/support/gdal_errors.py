"""Catches GDAL's errors without changing the exception setting that other plugins rely on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Callable

from osgeo import gdal

from ...core.errors import GeoSplineError, InputError, OutputError


@contextmanager
def gdal_errors(as_error: Callable[[str], GeoSplineError]) -> Iterator[None]:
    """Raise `as_error(GDAL's message)` after the block, if GDAL failed within it.

    Inside the block a failed call may return None, so use its result after the block.
    """
    failures: list[str] = []

    def collect(level: int, number: int, text: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(text)

    # The per-thread switch exists from GDAL 3.7, which also warns if nobody has chosen.
    with gdal.ExceptionMgr(useExceptions=False) if hasattr(gdal, "ExceptionMgr") else nullcontext():
        gdal.PushErrorHandler(collect)
        try:
            yield
        except RuntimeError as error:
            failures.append(str(error))
        finally:
            gdal.PopErrorHandler()
    if failures:
        raise as_error(failures[0].strip().rstrip("."))


def reading(name: object) -> AbstractContextManager[None]:
    """Turn GDAL's errors into an `InputError` that names the layer."""
    return gdal_errors(
        lambda cause: InputError(
            "'{name}' cannot be read: {cause}. Check that the file is complete.",
            name=name,
            cause=cause,
        )
    )


def writing(path: object) -> AbstractContextManager[None]:
    """Turn GDAL's errors into an `OutputError` that names the file."""
    return gdal_errors(lambda cause: not_written(path, cause))


def not_written(path: object, cause: object) -> OutputError:
    return OutputError(
        "'{path}' could not be written: {cause}. Check the free disk space, or try another format.",
        path=path,
        cause=cause,
    )
