"""Reads a sheet of a workbook through GDAL, for the readers of text tables."""

from __future__ import annotations

from itertools import islice
from pathlib import Path

from osgeo import gdal, ogr

from ...core.errors import FormatError
from ...core.messages import listed
from ...core.progress import Progress
from ...core.text.decoding import WORKBOOKS, Sheet
from ...core.text.delimited import MOST_ROWS, HeaderTest, names_columns
from ...core.text.separators import count_numbers
from ..framework.job import Job
from .gdal_errors import gdal_option, reading

_DRIVERS = {".xlsx": "XLSX", ".xlsm": "XLSX", ".xls": "XLS", ".ods": "ODS"}
_ROWS_SEARCHED = 200

Rows = list[tuple[int, list[str]]]


def table_file(job: Job, name: str, is_header: HeaderTest) -> Path | Sheet:
    """Return the file parameter `name`, or of a workbook the sheet that holds the table.

    That is the first sheet with numbers and a row that passes `is_header`, or else with numbers.
    """
    path, progress = job.file(name), job.progress.part(0, 0)
    driver = _DRIVERS.get(path.suffix.lower())
    with path.open("rb") as file:
        # Instruments also call their text files .xls.
        if driver is None or not file.read(4).startswith(WORKBOOKS):
            return path
    rows: Rows = []
    with gdal_option(f"OGR_{driver}_HEADERS", "DISABLE"), reading(path.name):  # noqa: SIM117
        with gdal_option(f"OGR_{driver}_FIELD_TYPES", "STRING"):
            book = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR, [driver])
            sheets = [book.GetLayer(index) for index in range(book.GetLayerCount() if book else 0)]
            ranks = [_rank(_rows(sheet, _ROWS_SEARCHED, progress), is_header) for sheet in sheets]
            names = [sheet.GetName() for sheet, rank in zip(sheets, ranks) if rank]
            if names:
                best = sheets[ranks.index(max(ranks))]
                title, rows = best.GetName(), _rows(best, MOST_ROWS + 1, progress)
    if not rows:
        raise FormatError("No sheet of {file} has rows of numbers. Check the file.", file=path.name)
    if len(names) > 1:
        progress.warn(
            "{file} has several sheets with numbers ({sheets}), and only '{sheet}' was read. "
            "To read another, save it as a file of its own.",
            file=path.name,
            sheets=listed(names),
            sheet=title,
        )
    return Sheet(path, rows)


def _rows(sheet: ogr.Layer, most: int, progress: Progress) -> Rows:
    """Return the first rows that are not empty, with their numbers in the sheet."""
    sheet.ResetReading()
    rows = []
    for feature in islice(iter(sheet.GetNextFeature, None), most):
        progress.check()
        cells = [feature.GetFieldAsString(index) for index in range(feature.GetFieldCount())]
        if any(cells):
            rows.append((feature.GetFID(), cells))
    return rows


def _rank(rows: Rows, is_header: HeaderTest) -> int:
    if not any(count_numbers(cells) >= 2 for _, cells in rows):
        return 0
    return 1 + any(names_columns(cells, is_header) for _, cells in rows if not count_numbers(cells))
