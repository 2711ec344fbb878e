"""The usual names of the columns and fields of passpoints."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...progress import Progress
from ...text.columns import NAME, column_key, match_columns, with_stated_sign

# The words that mark each side, and its marks of one letter.
_SIDES = {
    "source": (
        "source|src|from|old|oldmap|alt|start|quelle?|pixel|image|img|local|lokal|ist|orig|von",
        "[s1]",
    ),
    "target": (
        "target|tgt|trg|dst|dest|destination|to|new|newmap|neu|ziel|map|grid|world|soll|ref|nach",
        "[t2]",
    ),
}
_COORDINATES = {
    "x": ("e|east|easting|ost|ostwert|rechts|rechtswert|rw|lon|long|longitude", "x"),
    "y": ("n|north|northing|nord|nordwert|hoch|hochwert|hw|lat|latitude", "y"),
    "z": ("z|height|hoe?he|elev|elevation", "h"),
}
_OTHERS = {
    **_COORDINATES,
    # A surveyor's code says what kind of point it is, so it is the last choice for a name.
    "name": (*(f"(?!code$)(?:{names})" for names in NAME), "p", "code"),
    "enable": ("enabled?", "active|aktiv|use|used|verwenden|verwendet"),
    "weight": ("weight|gewicht", "wgt|wt"),
}


def passpoint_columns(
    names: Sequence[str], chosen: Mapping[str, str] | None = None
) -> dict[str, str]:
    """Return the column of each role found, with the `chosen` ones, which are not sought.

    The roles are source_x, source_y, source_z, target_x, target_y, target_z, name, enable,
    weight, and x, y, z for coordinates that do not say which side they belong to.
    Raises `InputError` if two columns have an equal claim to a source or target coordinate.
    """
    found = dict(chosen or {})
    names = [name for name in names if name not in found.values()]

    def sought(side: str, axis: str, words: str, letter: str) -> dict[str, str]:
        role = f"{side}_{axis}"
        patterns = [
            side + axis,
            *(f"(?:{words})(?:{one})|(?:{one})(?:{words})" for one in _COORDINATES[axis]),
            *(f"(?:{one}){letter}" for one in _COORDINATES[axis]),
            *([f"t{axis}"] if re.fullmatch(letter, "t") else []),
        ]
        return {} if role in found else match_columns(names, {role: patterns})

    for side, marks in _SIDES.items():
        found.update({**sought(side, "x", *marks), **sought(side, "y", *marks)})
    # A height must be marked as its side's x is: beside target_x, HT is the height of a pole.
    # Without such an x, one letter is enough only in a pair such as h1 and h2.
    own = {side: _mark(found.get(f"{side}_x", ""), side) for side in _SIDES}
    paired = all(
        len(own[side]) < 2 and any(len(_mark(name, side, "z")) == 1 for name in names)
        for side in _SIDES
    )
    for side, (words, letter) in _SIDES.items():
        if own[side]:
            words, letter = (side, own[side]) if len(own[side]) == 1 else (own[side], "-")
        found.update(sought(side, "z", words, letter if own[side] or paired else "-"))
    return {**match_columns(names, _OTHERS, "first"), **found}


def stated_coordinate(
    values: np.ndarray, name: str, where: object, progress: Progress
) -> np.ndarray:
    """Return a coordinate column, negated if it is named a longitude west or a latitude south."""
    angle = re.search("lon|lat", name.lower())
    # In lat_s the letter marks the source.
    name = re.sub(r"[\W_]?[sS]$", "", name) if "°" not in name else name
    return with_stated_sign(values, name, angle[0], where, progress) if angle else values


def _mark(name: str, side: str, axis: str = "x") -> str:
    """Return the word or letter by which a coordinate's name marks its side, or ""."""
    spelling, marks = "|".join(_COORDINATES[axis]), "|".join(_SIDES[side])
    marked = re.fullmatch(f"(?:{spelling})({marks})|({marks})(?:{spelling})", column_key(name))
    return marked[1] or marked[2] if marked else ""
