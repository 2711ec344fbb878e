"""Catches GDAL's errors without changing the exception setting that other plugins rely on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import Callable

from osgeo import gdal, ogr, osr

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

    with ExitStack() as switches:
        # Each module has a per-thread switch from GDAL 3.7 on, and warns if nobody has chosen.
        for module in (gdal, ogr, osr):
            if hasattr(module, "ExceptionMgr"):
                switches.enter_context(module.ExceptionMgr(useExceptions=False))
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
