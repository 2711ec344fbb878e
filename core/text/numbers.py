"""Numbers as people and spreadsheets write them, read a column at a time.

A lone value such as 1,234 can be read in two ways. The other values of its column decide,
and where they do not, it is an error rather than a guess.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import FormatError

MISSING = frozenset(
    {"", "-", "--", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null", "none", "<null>"}
)

_YES = frozenset({"true", "t", "yes", "y", "on", "x", "ja", "j", "wahr"})
_NO = frozenset({"false", "f", "no", "n", "off", "nein", "falsch"})

_SIGNS = dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\uff0d", "-")
_THOUSANDS = dict.fromkeys("\u2019\u2018\u02bc\u00b4` \u00a0\u2009\u202f", "'")
_SPELLING = str.maketrans({**_SIGNS, **_THOUSANDS})
_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(['.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_TO_PYTHON = str.maketrans(",dD", ".ee")
_OTHER_MARK = {".": ",", ",": "."}


class NumberError(FormatError):
    """A value is no number. `row` is its index in the column, for the caller to name the place."""

    row = 0


def parse_column(texts: Sequence[str | None], decimal: str | None = None) -> np.ndarray:
    """Return the values as floats, with NaN for None, empty text and the words in `MISSING`.

    `decimal` is the mark that neighbouring columns use (see `decimal_mark`). It only settles
    values that this column leaves open. Raises `NumberError`.
    """
    values = _parse_plain(texts, decimal)
    if values is not None:
        return values
    cleaned = [_clean(text) for text in texts]
    decimals, groups = _marks(cleaned)
    if not decimals and decimal:
        decimals = {decimal}
    values = np.empty(len(cleaned))
    for row, text in enumerate(cleaned):
        try:
            values[row] = _parse(text, (texts[row] or "").strip()[:40], decimals, groups)
        except NumberError as error:
            error.row = row
            raise
    return values


def parse_flags(texts: Sequence[str | None]) -> np.ndarray:
    """Return a column of yes and no, in words or numbers, as booleans. Raises `NumberError`.

    An empty cell is yes, unless the column ticks its rows with an x.
    """
    words = [_clean(text).lower() for text in texts]
    values = parse_column(
        ["1" if word in _YES else "0" if word in _NO else text for word, text in zip(words, texts)]
    )
    return np.where(np.isnan(values), "x" not in words, values != 0)


def decimal_mark(texts: Iterable[str | None]) -> str | None:
    """Return "." or "," if the numbers among the texts show that decimal mark and no other."""
    decimals, _ = _marks(map(_clean, texts))
    return decimals.pop() if len(decimals) == 1 else None


def is_number(text: str) -> bool:
    """Return whether the text is a number under either decimal mark, perhaps with ± a sigma."""
    text = _clean(text).partition("±")[0]
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def is_value(text: str) -> bool:
    """Return whether the text can stand in a column of numbers."""
    return is_number(text) or _clean(text).lower() in MISSING


def _clean(text: str | None) -> str:
    return text.strip().lstrip("± ").translate(_SPELLING) if text else ""


def _parse_plain(texts: Sequence[str | None], decimal: str | None) -> np.ndarray | None:
    """Read a column that is already written as Python would, which is ten times faster."""
    filled = [text or "nan" for text in texts]
    joined = "".join(filled)
    if "_" in joined or (decimal == "," and "." in joined):
        return None
    try:
        values = np.fromiter(map(float, filled), float, len(filled))
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def _marks(texts: Iterable[str]) -> tuple[set[str], set[str]]:
    """Return the decimal marks and the thousands marks that the values prove."""
    decimals: set[str] = set()
    groups: set[str] = set()
    for text in texts:
        if _AMBIGUOUS.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            decimals.update(mark for mark in ".," if mark in text)
        elif grouped := _GROUPED.fullmatch(text):
            groups.add(grouped[1])
            decimals.update(grouped[2] or _OTHER_MARK.get(grouped[1], ""))
    return decimals, groups


def _parse(text: str, shown: str, decimals: set[str], groups: set[str]) -> float:
    if ambiguous := _AMBIGUOUS.fullmatch(text):
        mark = ambiguous[1]
        if mark in groups and mark not in decimals:
            text = text.replace(mark, "")
        elif (decimals or {"."}) != {mark}:
            raise NumberError(
                "'{text}' can mean {small} or {large}. Write the numbers with a decimal point "
                "and without thousands marks.",
                text=shown,
                small=text.replace(mark, "."),
                large=text.replace(mark, ""),
            )
    elif not _PLAIN.fullmatch(text):
        if text.lower() in MISSING:
            return math.nan
        grouped = _GROUPED.fullmatch(text)
        if grouped is None:
            raise NumberError("'{text}' is not a number. Correct it or leave it empty.", text=shown)
        text = text.replace(grouped[1], "")
    value = float(text.translate(_TO_PYTHON))
    if math.isinf(value):
        raise NumberError("'{text}' is too large a number. Correct it.", text=shown)
    return value
