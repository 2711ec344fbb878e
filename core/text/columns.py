"""Finding columns and fields by their names, and what else a name states: sign and confidence.

Names are compared by their letters and digits alone, so that `V_East (mm/yr)`, `veast` and
`vEast_mmyr` are the same. Each job has its own names, in its formats/columns.py.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import Literal

import numpy as np

from ..errors import InputError
from ..progress import Progress
from .units import folded, without_unit

Ties = Literal["refuse", "first", "neither"]

NAME = (
    "name|(?:station|site|sta|stn|point|punkt|pkt|stations)(?:name|id|code|nr|no|number|nummer)?",
    "stat|code|dot|marker|label|pnr|pid|pt|gcp|passpoint|passpunkt|bezeichnung",
    "linkname|pk[zn]|punktkennzeichen|id|nr|no|number|nummer",
)
ERROR = (
    "(?:sig|sigma|σ|sd|std|stdev|stddev|stdabw|standarddeviation|err|error|unc|uncert|uncertainty)"
)

_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_ANGLE_UNIT = re.compile(r"[\s_](?:deg|degrees?|dd|grad)(?=[\s_]*(?:[ensw]|[a-z]+(?:st|th))?$)")
_LEVEL = r"(?:68|9[059])(?:[.,]\d+)?(?!\d)"
_INTERVAL = r"(?:c\.?[il]\.?(?![a-z])|conf[a-z]*)"
_CONFIDENCE = re.compile(
    # In ve2_std the digit is a number, not a multiple.
    r"(?<![\d.])(?P<sigmas>[123](?:\.\d+)?|\b(?:one|two|three))"
    r"(?:[\s*×x-]*(?:σ|sig(?:mas?)?|st?d)|(?<![a-z].)_sig(?:mas?)?|s\b)"
    rf"|(?<![\d.])(?P<level>{_LEVEL})(?:[\s_]*(?:%|pct|percent|{_INTERVAL}))+"
    rf"|(?:{_INTERVAL}|(?P<kept>{ERROR}(?:[\s_]*v?[enu])?|\bsv?[enu]))[\s_]*(?P<late>{_LEVEL})%?"
)
_JOINED = re.compile(r"\b(w(?=lon)|(?:lon|long|longitude)(?=w\b)|deg|v[a-z]*(?=west|south|down))")
# The words for the positive and for the negative direction of each axis.
_EAST, _NORTH = ("e|east[a-z]*", "w|west[a-z]*|ouest|oeste"), ("n|north[a-z]*", "s|south[a-z]*|sud")
_DIRECTIONS = {
    **dict.fromkeys(("lon", "east"), _EAST),
    **dict.fromkeys(("lat", "north"), _NORTH),
    "up": ("up[a-z]*", "down[a-z]*|subsidence"),
}


def match_columns(
    names: Sequence[str], roles: Mapping[str, Sequence[str]], ties: Ties = "refuse"
) -> dict[str, str]:
    """Return the name that fits each role, whose patterns go from the surest to the loosest."""
    keys = [column_key(name) for name in names]
    found = {}
    for role, patterns in roles.items():
        for pattern in patterns:
            hits = [name for name, key in zip(names, keys) if re.fullmatch(pattern, key)]
            # The name that GeoSpline itself writes beats its synonyms.
            hits = [name for name in hits if name.lower() == role] or hits
            if len(hits) > 1 and ties == "refuse":
                raise InputError(
                    "The columns '{first}' and '{second}' could both be {role}. "
                    "Choose the field yourself, or rename one of them.",
                    first=hits[0],
                    second=hits[1],
                    role=role,
                )
            if len(hits) == 1 or (hits and ties == "first"):
                found[role] = hits[0]
            if hits:
                break
    return found


def column_key(name: str) -> str:
    """Return the letters and digits of a name, without its unit and confidence, for comparing."""
    text = _ANGLE_UNIT.sub("", without_unit(_BRACKETS.sub("", folded(name))).strip())
    text, levels = _CONFIDENCE.subn(lambda level: level["kept"] or "", text)
    key = "".join(filter(str.isalnum, text))
    # In "ve_ci95" only the confidence says that it is a sigma.
    return key + "sigma" if levels and not re.search(f"{ERROR}|^s|^dv", key) else key


def sigma_multiple(name: str) -> float:
    """Return how many sigmas a name says that its values are: 1.96 for 95 %, and 2 for 2σ."""
    stated = _CONFIDENCE.search(folded(name))
    if not stated or stated["sigmas"]:
        count = stated["sigmas"] if stated else "1"
        return float({"one": "1", "two": "2", "three": "3"}.get(count, count))
    level = float((stated["level"] or stated["late"]).replace(",", "."))
    return 1.0 if level < 69 else NormalDist().inv_cdf(0.5 + level / 200)


def as_one_sigma(values: np.ndarray, name: str, where: object, progress: Progress) -> np.ndarray:
    """Return a column of uncertainties as standard deviations. `where` names it in the warning."""
    multiple = sigma_multiple(name)
    if multiple != 1:
        progress.warn(
            "{where}: by its name it holds {multiple:.3g} sigmas, so it was divided by that.",
            where=where,
            multiple=multiple,
        )
    return values / multiple


def is_reversed(name: str, axis: str) -> bool:
    """Tell whether a name counts lon or east to the west, lat or north to the south, or up down."""
    plus, minus = _DIRECTIONS[axis]
    text = folded(re.sub("(?<=[a-z])(?=[A-Z])", " ", name))
    text = _JOINED.sub(r"\1 ", without_unit(text, " ").replace("_", " "))
    for sign, reverses in ((r"(?:\bpos[a-z]*|\+)", True), (r"(?:\bneg[a-z]*|(?<=\()-)", False)):
        between = r"(?:[\s=:-]|\b(?:is|to|towards?|the|for|values)\b)*"
        either = rf"\b(?:({minus})|{plus})\b"
        if stated := re.search(f"{sign}{between}{either}|{either}{between}{sign}", text):
            return bool(stated[1] or stated[2]) == reverses
    # Beside a velocity, a lone S is as likely a sigma or a second.
    words = " ".join(re.findall("[a-z]+" if axis in ("lon", "lat") else "[a-z]{2,}", text))
    return bool(re.search(rf"\b(?:{minus})\b", words)) and not re.search(rf"\b(?:{plus})\b", words)


def with_stated_sign(
    values: np.ndarray, name: str, axis: str, where: object, progress: Progress
) -> np.ndarray:
    """Return a column along the `axis` of `is_reversed`, with east, north or up positive."""
    if not is_reversed(name, axis):
        return values
    if axis in ("lon", "lat") and not (values > 0).any():
        progress.warn(
            "{where}: it says west or south and is negative already, so its sign was kept.",
            where=where,
        )
        return values
    progress.warn(
        "{where}: by its name west, south or down is positive, so its sign was reversed.",
        where=where,
    )
    return -values
