"""Catches GDAL's errors without changing the exception setting that other plugins rely on."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import Callable

from osgeo import gdal, ogr, osr

from ...core.errors import GeoSplineError, InputError, OutputError

# Newer GDAL keeps the system's reason to itself, and says only that a TIFF came out short.
_FULL_DISK = re.compile(
    r"no space|enough space|disk (is )?full|file too large|quota|(read|write|seek) error",
    re.IGNORECASE,
)
_LEAST_FREE_BYTES = 10_000_000


@contextmanager
def gdal_errors(
    as_error: Callable[[str], GeoSplineError], warnings: list[str] | None = None
) -> Iterator[None]:
    """Raise `as_error(GDAL's message)` after the block, if GDAL failed within it.

    Inside the block a failed call may return None, so use its result after the block.
    """
    failures: list[str] = []

    def collect(level: int, number: int, text: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(text)
        elif level == gdal.CE_Warning and warnings is not None:
            warnings.append(text)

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


def writing(path: object, warnings: list[str] | None = None) -> AbstractContextManager[None]:
    """Turn GDAL's errors into an `OutputError` that names the file, and collect `warnings`."""
    return gdal_errors(lambda cause: not_written(path, cause), warnings)


def not_written(path: object, cause: object) -> OutputError:
    """Blame the disk only if the cause does, or if the disk is nearly full."""
    folder = os.path.dirname(str(path))
    is_full = os.path.isdir(folder) and shutil.disk_usage(folder).free < _LEAST_FREE_BYTES
    if is_full or _FULL_DISK.search(str(cause)):
        return OutputError(
            "'{path}' could not be written: {cause}. Free some disk space.", path=path, cause=cause
        )
    return OutputError(
        "'{path}' could not be written: {cause}. Try another file or another format.",
        path=path,
        cause=cause,
    )


@contextmanager
def gdal_option(key: str, value: str) -> Iterator[None]:
    """Set a configuration option within the block: for this thread, or in GDAL 3.3 for all."""
    get = getattr(gdal, "GetThreadLocalConfigOption", gdal.GetConfigOption)
    put = getattr(gdal, "SetThreadLocalConfigOption", gdal.SetConfigOption)
    before = get(key, None)
    put(key, value)
    try:
        yield
    finally:
        put(key, before)
