"""Reads windows of a raster as real values, with NaN wherever there are none. Needs no QGIS."""

from __future__ import annotations

import threading
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.cleaning.codes import find_codes, looks_like_code, usual_range
from ...core.errors import InputError
from ...core.progress import SILENT, Progress
from ...core.raster.grid import Grid
from .gdal_errors import reading

_MOST_CACHED_BYTES = 128_000_000
# A band is sampled in patches, since every n-th cell would take unpacking all of its blocks.
_PATCH = 32
_FEWEST_SAMPLES = 2000
_MOST_NAMED_CODES = 10
_LARGEST_COUNT = 2**32
_ALL = slice(None)


class RasterFile:
    """A source as QGIS spells it. Each thread opens it for itself, and it can be pickled.

    By band, `user_nodata` holds further ranges without a value, and `unticked` the declared
    nodata that counts as a value.
    """

    def __init__(
        self,
        name: str,
        source: str,
        user_nodata: Mapping[int, Sequence[tuple[float, float]]],
        unticked: Mapping[int, float],
        progress: Progress = SILENT,
    ) -> None:
        self.name, self._source, self._progress = name, source, progress
        self._user_nodata, self._unticked = user_nodata, unticked
        self._thread = threading.local()
        self._samples: dict[int, tuple[np.ndarray, tuple[float, float]]] = {}
        self._is_code: dict[tuple[int, float], bool] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = (self.name, self._source, self._user_nodata, self._unticked)
        return RasterFile, arguments, {"_is_code": self._is_code}

    @property
    def dataset(self) -> gdal.Dataset:
        if getattr(self._thread, "dataset", None) is None:
            source, *options = self._source.split("|option:")
            with reading(self.name):
                flags = gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR
                self._thread.dataset = gdal.OpenEx(source, flags, open_options=options)
        return self._thread.dataset

    @property
    def band_count(self) -> int:
        return self.dataset.RasterCount

    def band(self, number: int) -> gdal.Band:
        if not 1 <= number <= self.band_count:
            raise InputError(
                "'{name}' has no band {band}. Choose one from 1 to {count}.",
                name=self.name,
                band=number,
                count=self.band_count,
            )
        return self.dataset.GetRasterBand(number)

    def nodata(self, number: int) -> float | None:
        """Return the stored value that the file declares as nodata, unless the user unticked it."""
        return None if number in self._unticked else self.band(number).GetNoDataValue()

    def read(
        self,
        number: int = 1,
        rows: slice = _ALL,
        columns: slice = _ALL,
        dtype: type = np.float64,
        without_codes: bool = True,
    ) -> np.ndarray:
        """Return a window of a band, with its scale and offset applied."""
        stored, void = self.read_stored(number, rows, columns, without_codes)
        stored[void] = 0
        values: np.ndarray = self._scaled(number, stored).astype(dtype, copy=False)
        values[void] = np.nan
        return values

    def read_stored(
        self, number: int, rows: slice, columns: slice, without_codes: bool = False
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return a window in the band's own type, and the mask of its cells without a value.

        `without_codes` adds the undeclared codes to the mask. Among classes, 999 is a class.
        """
        band = self.band(number)
        top, bottom, _ = rows.indices(band.YSize)
        left, right, _ = columns.indices(band.XSize)
        window = (left, top, right - left, bottom - top)
        unmasked = gdal.GMF_ALL_VALID | (gdal.GMF_NODATA if number in self._unticked else 0)
        cached = gdal.GetCacheUsed()
        with reading(self.name):
            stored = band.ReadAsArray(*window)
            all_valid = band.GetMaskFlags() & unmasked
            mask = None if all_valid else band.GetMaskBand().ReadAsArray(*window)
        self._limit_cache(cached, stored.nbytes)
        void = np.zeros(stored.shape, bool) if stored.dtype.kind in "iu" else ~np.isfinite(stored)
        if mask is not None:
            void |= mask == 0
        for low, high in self._user_nodata.get(number, ()):
            # Users type what Identify shows: the scaled value, in single precision.
            shown = self._scaled(number, stored)
            with np.errstate(over="ignore"):
                if shown.dtype != stored.dtype:
                    shown = shown.astype(np.float32)
                # QGIS writes an open end as NaN.
                void |= ~(shown < low) & ~(shown > high)
        # No code fits in a byte.
        if without_codes and stored.itemsize > 1 and stored.dtype.kind != "c":
            self._mask_codes(number, stored, void)
        return stored, void

    def _scaled(self, number: int, stored: np.ndarray) -> np.ndarray:
        scale, offset = self.band(number).GetScale() or 1.0, self.band(number).GetOffset() or 0.0
        return stored if (scale, offset) == (1.0, 0.0) else stored.astype(float) * scale + offset

    def _mask_codes(self, number: int, stored: np.ndarray, void: np.ndarray) -> None:
        if number not in self._samples:
            sample = self._sample(number)
            self._samples[number] = sample, usual_range(sample)
        low, high = usual = self._samples[number][1]
        outer = np.unique(stored[~(void | ((stored >= low) & (stored <= high)))])
        suspects = outer[looks_like_code(outer)]
        codes = [
            c for c in suspects[find_codes(suspects, usual)].tolist() if self._judge(number, c)
        ]
        if codes:
            void |= np.isin(stored, np.array(codes, stored.dtype))

    def _judge(self, number: int, code: float) -> bool:
        """Tell a code by the whole band, so that all windows and all processes agree."""
        if (number, code) not in self._is_code and code != self._unticked.get(number):
            values, usual = self._samples[number]
            found = abs(code) > _LARGEST_COUNT
            if not found:
                # A value that is rare in the sample may lie on a lone peak, among its like.
                if np.count_nonzero(values == code) < _PATCH:
                    values = self._near(number, code)
                found = bool(find_codes(values, usual)[values == code].any())
            self._is_code[number, code] = found
            if found and sum(self._is_code.values()) <= _MOST_NAMED_CODES:
                self._progress.warn(
                    "'{name}', band {band}: cells of {codes} stand apart from the rest, and are "
                    "taken to mean that there is no value.",
                    name=self.name,
                    band=number,
                    codes=f"{code:.7g}" if code % 1 else f"{code:.10g}",
                )
        return self._is_code.get((number, code), False)

    def _sample(self, number: int) -> np.ndarray:
        """Return values from all over a band. One that is mostly void is searched more closely."""
        band = self.band(number)
        for across in (10, 40):
            rows, columns = (_patches(size, across) for size in (band.YSize, band.XSize))
            windows = (self.read_stored(number, row, column) for row in rows for column in columns)
            values = np.concatenate([stored[~void] for stored, void in windows])
            if np.count_nonzero(~looks_like_code(values)) >= _FEWEST_SAMPLES:
                break
            self._progress.check()
        return values

    def _near(self, number: int, value: float) -> np.ndarray:
        """Return all of a band's values that lie within a tenth of `value`."""
        band, (low, high), found = self.band(number), sorted([0.9 * value, 1.1 * value]), []
        for rows in self._progress.cancel_only().each(Grid(band.YSize, band.XSize).blocks(2**22)):
            stored, void = self.read_stored(number, rows, _ALL)
            found.append(stored[(stored > low) & (stored < high) & ~void])
        return np.concatenate(found)

    def _limit_cache(self, before: int, wanted: int) -> None:
        """Drop this thread's blocks now and then. GDAL's limit is a share of the machine's memory.

        A window of a file in strips brings in whole rows, so only the cache's growth tells the
        cost. There is always room for such rows, or the next window would read them again.
        """
        own, used = self._thread, gdal.GetCacheUsed()
        own.least = min(getattr(own, "least", before), before)
        own.surplus = max(getattr(own, "surplus", 0), used - before - wanted)
        if used - own.least > max(_MOST_CACHED_BYTES, 3 * own.surplus):
            self.dataset.FlushCache()
            own.least = gdal.GetCacheUsed()


def _patches(size: int, count: int) -> list[slice]:
    """Return `count` evenly spread stretches of an axis, or the whole of a short one."""
    if size <= 2 * count * _PATCH:
        return [_ALL]
    starts = [(2 * index + 1) * size // (2 * count) // _PATCH * _PATCH for index in range(count)]
    return [slice(start, start + _PATCH) for start in starts]
