"""The usual names of columns and fields, and the units that they state.

Names are compared by their letters and digits alone, without units, so that `V_East (mm/yr)`,
`veast` and `vEast_mmyr` are the same. Each role has patterns from the surest to the loosest.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence

from ..errors import InputError

Patterns = Mapping[str, Sequence[str]]

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0}
_PER_YEAR = {"d": 365.25, "day": 365.25, "s": 31_557_600.0}
_UNIT = re.compile(
    r"(?<=[^a-z0-9])(mm|cm|m)(?:eters?|etres?)?"
    r"(?:[\s_/.*·]*(?:per|pro|p)?[\s_]*(years?|yrs?|y|an?|jahr|j|day|d|s)(?:\^?[-−]?1)?)?"
    r"(?![a-z0-9])"
)
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_ANGLE_UNIT = re.compile(r"[\s_](?:deg|degrees?|dd|grad)$")

_AXES = {
    "e": "(?:e|east|eastward|ew|eastwest|ost|est|este)",
    "n": "(?:n|north|northward|ns|northsouth|nord|norte)",
    "u": "(?:u|up|upward|ud|updown|vert|vertical|vertikal)",
}
_LOOSE_AXES = {"e": "(?:x|lon|long)", "n": "(?:y|lat)", "u": "(?:z|height|hoe?he)"}
_RATE = "(?:v|vel|velo|veloc|velocity|rate|speed|trend|geschw|geschwindigkeit)"
_ERROR = (
    "(?:sig|sigma|σ|sd|std|stdev|stddev|stdabw|standarddeviation|err|error|unc|uncert|uncertainty)"
)
_CORRELATION = "(?:corr?|correl|correlation|korr|korrelation|rho|ρ)"
_PAIR = "(?:v?ev?n|v?nv?e|eastnorth|northeast)"

_NAME = (
    "name|(?:station|site|sta|stn|point|punkt|pkt|stations)(?:name|id|code|nr|no|number|nummer)?",
    "stat|code|dot|marker|label|pnr|pid|pt|gcp|passpoint|passpunkt|bezeichnung",
    "id|nr|no|number|nummer",
)
_LONGITUDE = ("(?:ref)?e?(?:lon|long|longitude)e?|lng|(?:geogr)?lae?nge", "lon[a-z]*(?:wgs)?84")
_LATITUDE = ("(?:ref)?n?(?:lat|latitude)n?|(?:geogr)?breite", "lat[a-z]*(?:wgs)?84")

_SOURCE = "(?:source|src|from|old|alt|start|quelle?|pixel|image|img|local|lokal|ist|orig|von)"
_TARGET = "(?:target|tgt|trg|dst|dest|destination|to|new|neu|ziel|map|world|soll|ref|nach)"
_COORDINATES = {
    "x": ("(?:e|east|easting|ost|ostwert|rechts|rechtswert|rw|lon|long|longitude)", "x"),
    "y": ("(?:n|north|northing|nord|nordwert|hoch|hochwert|hw|lat|latitude)", "y"),
    "z": ("(?:z|height|hoe?he|elev|elevation)", "h"),
}


def velocity_columns(names: Sequence[str]) -> dict[str, str]:
    """Return the column of each role found: ve, vn, vu, se, sn, su, corr, name, lon, lat.

    vx and vy count as east and north only without a vz, since the three may be geocentric.
    Raises `InputError` if two columns have an equal claim to a velocity or a sigma.
    """
    found = _match(names, {"name": _NAME, "lon": _LONGITUDE, "lat": _LATITUDE}, first_wins=True)
    geocentric = bool(_match(names, {"vz": [f"{_RATE}z|z{_RATE}"]}, first_wins=True))
    rates = _match(names, {f"v{axis}": _rate_patterns(axis)[:1] for axis in "enu"})
    if "ve" not in rates and "vn" not in rates:
        # A bare "east" is a coordinate, unless it has a rate's unit or the position is elsewhere.
        bare = [name for name in names if "lon" in found or _states_rate(name)]
        rates.update(_match(bare, {f"v{axis}": [_AXES[axis]] for axis in "enu"}))
    if "ve" in rates or not geocentric:
        loose = {f"v{axis}": _rate_patterns(axis)[1:] for axis in "enu" if f"v{axis}" not in rates}
        rates.update(_match(names, loose))
    others = [name for name in names if name not in rates.values()]
    errors = {f"s{axis}": _sigma_patterns(axis, rates.get(f"v{axis}", "")) for axis in "enu"}
    errors["corr"] = [
        f"(?:{_CORRELATION}|[rc]){_PAIR}|{_PAIR}{_CORRELATION}",
        f"{_CORRELATION}(?:coeff?|coefficient)?",
    ]
    return {**found, **rates, **_match(others, errors)}


def geocentric_columns(names: Sequence[str]) -> dict[str, str]:
    """Return the column of each role found: x, y, z, vx, vy, vz, sx, sy, sz."""
    patterns = {}
    for axis in "xyz":
        rate = f"(?:{_RATE}{axis}|{axis}{_RATE}|d{axis}dt)"
        patterns[axis] = [f"(?:ref|pos|sta|ecef)?{axis}"]
        patterns[f"v{axis}"] = [rate]
        patterns[f"s{axis}"] = [f"(?:{_ERROR}|s){rate}|{rate}{_ERROR}"]
    return _match(names, patterns)


def passpoint_columns(names: Sequence[str]) -> dict[str, str]:
    """Return the column of each role found.

    The roles are source_x, source_y, source_z, target_x, target_y, target_z, name, enable,
    weight, and x, y, z for coordinates that do not say which side they belong to.
    Raises `InputError` if two columns have an equal claim to a source or target coordinate.
    """
    sides = {}
    for axis, spellings in _COORDINATES.items():
        for side, words, short in (("source", _SOURCE, "[s1]"), ("target", _TARGET, "[t2]")):
            sides[f"{side}_{axis}"] = [
                f"{side}{axis}",
                *(f"{words}{one}|{one}{words}" for one in spellings),
                *(f"{one}{short}" for one in spellings),
                *([f"t{axis}"] if side == "target" else []),
            ]
    others: dict[str, Sequence[str]] = {
        **_COORDINATES,
        "name": _NAME,
        "enable": ["enabled?", "active|aktiv|use|used|verwenden|verwendet"],
        "weight": ["weight|gewicht", "wgt|wt"],
    }
    return {**_match(names, others, first_wins=True), **_match(names, sides)}


def header_unit(name: str) -> float | None:
    """Return the mm/yr in one unit that a velocity's or sigma's name states, or None.

    A length alone, as in `VE(mm)`, is taken per year.
    """
    unit = _UNIT.search(_fold(name))
    return _MILLIMETRES[unit[1]] * _PER_YEAR.get(unit[2], 1.0) if unit else None


def is_bare_sigma(name: str) -> bool:
    """Return whether a name means a sigma without saying of what."""
    return name.startswith(("±", "+-", "+/-")) or bool(re.fullmatch(_ERROR, column_key(name)))


def column_key(name: str) -> str:
    """Return the letters and digits of a name, without its unit, for comparing."""
    text = _ANGLE_UNIT.sub("", _UNIT.sub("", _BRACKETS.sub("", _fold(name))).strip())
    return "".join(filter(str.isalnum, text))


def _fold(name: str) -> str:
    return unicodedata.normalize("NFKD", name).casefold().replace("\u0308", "")


def _states_rate(name: str) -> bool:
    unit = _UNIT.search(_fold(name))
    return bool(unit and unit[2])


def _rate_patterns(axis: str) -> list[str]:
    sure, loose = _AXES[axis], _LOOSE_AXES[axis]
    return [f"(?:{_RATE}{sure}|{sure}{_RATE}|d{axis}dt)", f"(?:{_RATE}{loose}|{loose}{_RATE})"]


def _sigma_patterns(axis: str, rate_name: str) -> list[str]:
    """Return the patterns of a sigma, with those that name the velocity before the others."""
    sure, loose = _rate_patterns(axis)
    word = _AXES[axis]
    if re.fullmatch(loose, column_key(rate_name)):
        sure, word = f"(?:{sure}|{loose})", f"(?:{word}|{_LOOSE_AXES[axis]})"
    return [
        f"s{axis}|(?:{_ERROR}|[sde]){sure}|{sure}(?:{_ERROR}|s)"
        f"|{_RATE}{_ERROR}{word}|{word}{_ERROR}{_RATE}",
        f"(?:{_ERROR}|s){word}|{word}{_ERROR}|s{axis}d",
    ]


def _match(names: Sequence[str], roles: Patterns, first_wins: bool = False) -> dict[str, str]:
    keys = [column_key(name) for name in names]
    found = {}
    for role, patterns in roles.items():
        for pattern in patterns:
            hits = [name for name, key in zip(names, keys) if re.fullmatch(pattern, key)]
            # The name that GeoSpline itself writes beats its synonyms.
            hits = [name for name in hits if name.lower() == role] or hits
            if len(hits) > 1 and not first_wins:
                raise InputError(
                    "The columns '{first}' and '{second}' could both be {role}. "
                    "Choose the field yourself, or rename one of them.",
                    first=hits[0],
                    second=hits[1],
                    role=role,
                )
            if hits:
                found[role] = hits[0]
                break
    return found
