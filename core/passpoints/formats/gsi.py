"""Leica's GSI-8 and GSI-16: lines of words, each with an index, a unit, a sign and digits."""

from __future__ import annotations

import re

import numpy as np

from ...errors import FormatError
from ...messages import Message, listed
from ...text.decoding import TextFile
from .coordinate_list import CoordinateList

MARK = re.compile(r"\s*\*?[14]1[\d.]{4}[+-]\S{8}(?:\S{8})?\s+\d\d[\d.]{4}[+-]")

# A name may hold spaces, so a word is cut by its length, which a * at the line's start doubles.
_WORDS = {
    size: re.compile(rf"\s*(\d\d)[\d.]{{3}}([\d.])([+-])(.{{{size}}})(?!\S)") for size in (8, 16)
}
# The word indices of east, north and height: of a target, and of a station.
_COORDINATES = (("81", "82", "83"), ("84", "85", "86"))
_DECIMALS = {".": 3, "0": 3, "1": 3, "6": 4, "7": 4, "8": 5}
_FEET = ("1", "7")
# In metres or feet. Closer observations of one name are of one point.
_SAME_POINT = 0.05


def read_gsi(file: TextFile) -> CoordinateList:
    """Read the points that have coordinates, in the file's unit of length."""
    names, points, lines, in_feet = [], [], [], set()
    for number, text in file.lines():
        words = _words(file, number, text.strip())
        keys = next((keys for keys in _COORDINATES if words.keys() & keys[:2]), None)
        if keys and "11" in words:
            names.append(words["11"][2].strip().lstrip("0") or "0")
            points.append([_length(file, number, words.get(key)) for key in keys])
            lines.append(number)
            in_feet |= {words[key][0] in _FEET for key in keys[:2] if key in words}
    if not names or len(in_feet) > 1:
        raise FormatError(
            "{file} is a GSI file without coordinates, or with both metres and feet. "
            "Export the coordinates from the instrument in one unit.",
            file=file.name,
        )
    if True in in_feet:
        file.progress.warn("{file} is in feet, and so are the passpoints.", file=file.name)
    return CoordinateList(
        file, names, [""] * len(names), _averaged(file, names, np.array(points)), lines
    )


def _words(file: TextFile, number: int, text: str) -> dict[str, tuple[str, ...]]:
    """Return the unit, the sign and the digits of each word, by its index."""
    wide, words = text.startswith("*"), {}
    at = int(wide)
    while word := _WORDS[16 if wide else 8].match(text, at):
        words[word[1]], at = word.groups()[1:], word.end()
    if words and re.search(r"(?<!\S)8[1-6]", text[at:]):
        raise file.error(number, Message("A word of this GSI line is cut or damaged. Correct it."))
    if not words:
        file.progress.warn(
            "{file}: line {line} is not GSI, and was skipped.", file=file.name, line=number
        )
    return words


def _length(file: TextFile, number: int, word: tuple[str, ...] | None) -> float:
    if word is None or word[2].endswith("-"):
        return np.nan
    unit, sign, digits = word
    if unit not in _DECIMALS or not re.fullmatch("[0-9]+", digits):
        raise file.error(number, Message("A word of this GSI line is cut or damaged. Correct it."))
    return float(f"{sign}{digits}e-{_DECIMALS[unit]}")


def _averaged(file: TextFile, names: list[str], points: np.ndarray) -> np.ndarray:
    """Give the observations of a point their mean. Heights that disagree are left out."""
    rows_of: dict[str, list[int]] = {}
    for row in np.flatnonzero(np.isfinite(points[:, :2]).all(axis=1)):
        rows_of.setdefault(names[row], []).append(row)
    merged, heightless = [], []
    for name, rows in rows_of.items():
        if len(rows) > 1 and np.ptp(points[rows, :2], axis=0).max() <= _SAME_POINT:
            heights = points[rows, 2][np.isfinite(points[rows, 2])]
            agree = len(heights) and np.ptp(heights) <= _SAME_POINT
            points[rows] = *points[rows, :2].mean(axis=0), heights.mean() if agree else np.nan
            merged.append(name)
            heightless += [name] if len(heights) and not agree else []
    if merged:
        file.progress.warn(
            "{file}: points that were measured more than once get their mean: {names}.",
            file=file.name,
            names=listed(merged),
        )
    if heightless:
        file.progress.warn(
            "{file}: the heights of these points disagree, and were left out: {names}.",
            file=file.name,
            names=listed(heightless),
        )
    return points
