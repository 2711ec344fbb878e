"""Cells that hold a value and its sigma, as in 1.2 ± 0.3."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from .table import Table

_PLUS_MINUS = re.compile(r"(?<=\d)[ \u00a0\u2009]*(?:±|\+/?[-−])[ \u00a0\u2009]*(?=[.,]?\d)")
_YEAR = r"(?:19|20)\d\d(?:[.,]\d+)?"
# Printed tables give the years observed. Their dash is no missing value.
_PERIOD = re.compile(rf"(?<= )({_YEAR}) [-–] ({_YEAR})(?!\d)")


def glued(text: str) -> str:
    """Return a line without spaces around the ± between numbers, so that each pair is one cell."""
    if "±" not in text and "+" not in text:
        return text
    text, pairs = _PLUS_MINUS.subn("±", text)
    return _PERIOD.sub(r"\1…\2", text) if pairs else text


def one_name_a_cell(names: list[str], row: Sequence[str]) -> list[str]:
    """Join the two names that a header has for each of a row's pairs, if it has two."""
    for words in (names, [name for name in names if name != "±"]):
        for marks in ("±", "±…"):
            double = [any(mark in cell for mark in marks) for cell in row]
            if len(words) == len(row) + sum(double):
                rest = iter(words)
                return ["±".join([next(rest), next(rest)]) if two else next(rest) for two in double]
    return names


def with_pairs_split(table: Table) -> Table:
    """Return the table with each sigma in a column of its own, after its value."""
    pairs = {index for row in table.rows for index, cell in enumerate(row) if "±" in cell[1:]}
    if not pairs:
        return table

    def spread(row: Sequence[str]) -> list[str]:
        cells = (
            cell.partition("±")[::2] if at in pairs else (cell,) for at, cell in enumerate(row)
        )
        return [part for parts in cells for part in parts]

    header = []
    for index, name in enumerate(table.header):
        # The unit belongs to both, wherever it stands in "Ve ± 2σ (mm/yr)".
        both = [re.sub(r"±[^()\[\]]*", "", name), remarked("±", name)]
        header += both if index in pairs else [name]
    return replace(table, rows=list(map(spread, table.rows)), header=header, paired=True)


def remarked(name: str, remark: str) -> str:
    """Return a name with another in brackets, where only its unit, sign and confidence count."""
    return "{} ({})".format(name, " ".join(re.sub(r"[()\[\]]", " ", remark).split()))
