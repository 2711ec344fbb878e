"""Finding what separates the cells of a table, and splitting lines by it."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence

from .numbers import is_number

SPACES = " "

# Not \s: a no-break space is a thousands mark.
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_TRAILING_COMMENT = re.compile(r"[ \t](?:#|//|!)[ \t].*")
_TWO_NUMBERS = re.compile(r"\d[ \t,]+[-+.]?\d")


def find_separator(lines: Sequence[str]) -> str:
    """Return the separator under which a sample of lines reads best as rows of numbers."""
    rows = {
        separator: [row for line in lines if count_numbers(row := split(line, separator)) >= 2]
        for separator in (";", "|", "\t", ",", SPACES)
    }
    most = max(map(len, rows.values()))
    likely = [separator for separator in rows if 2 * len(rows[separator]) > most] or [SPACES]
    best = likely[0]
    if SPACES in likely and best == "\t" and _only_aligns(rows["\t"], rows[SPACES]):
        return SPACES
    if SPACES in likely and best == "," and _run_together(rows[","]) > _run_together(rows[SPACES]):
        return SPACES
    return best


def split(line: str, separator: str) -> list[str]:
    """Return the trimmed cells of a line. Double quotes protect separators."""
    if separator == SPACES:
        words = _WORD.findall(_TRAILING_COMMENT.sub("", line))
        return [quoted or plain for quoted, plain in words]
    cells = line.split(separator)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def count_numbers(cells: Sequence[str]) -> int:
    """Return how many of the cells are numbers."""
    return sum(map(is_number, cells))


def _only_aligns(by_tabs: list[list[str]], by_spaces: list[list[str]]) -> bool:
    """Return whether tabs are used like spaces, to line up columns, and mark no empty cells."""
    for row in by_tabs:
        for cell in row:
            words = cell.split()
            if len(words) > 1 and count_numbers(words) == len(words) and not is_number(cell):
                return True
    filled = {len("\t".join(row).rstrip("\t").split("\t")) for row in by_tabs}
    return len(filled) > 1 and len(set(map(len, by_spaces))) == 1


def _run_together(rows: list[list[str]]) -> float:
    """Return a measure of the cells that hold several numbers, a sign of the wrong separator."""
    return sum(
        (0.5 if " " in cell else 0.0) if is_number(cell) else 1.0
        for row in rows
        for cell in row
        if _TWO_NUMBERS.search(cell)
    ) / len(rows)
