"""The usual names of the columns and fields of stations, and the values that they stand for."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ...cleaning.codes import without_codes
from ...messages import Message
from ...progress import Progress
from ...text.columns import (
    ERROR,
    NAME,
    Ties,
    as_one_sigma,
    column_key,
    is_reversed,
    match_columns,
    with_stated_sign,
)
from ...text.units import stated_unit

RATES = ("ve", "vn", "vu", "se", "sn", "su")
KNOWN_NAMES = Message(
    "name; lon and lat in degrees; ve, vn and vu for east, north and up; their sigmas se, sn and "
    "su; corr. For geocentric axes: x, y, z, vx, vy, vz, sx, sy, sz."
)

_AXES = {
    "e": "e|east|eastward|ew|eastwest|ost|est|este",
    "n": "n|north|northward|ns|northsouth|nord|norte",
    "u": "u|up|upward|ud|updown|vert|vertical|vertikal",
}
_OPPOSITES = {"e": "west|westward", "n": "south|southward", "u": "down|downward"}
_LOOSE_AXES = {"e": "x|lon|long", "n": "y|lat", "u": "z|height|hoe?he"}
_RATE = "(?:v|vel|velo|veloc|velocity|rate|speed|trend|geschw|geschwindigkeit)"
_CORRELATION = "(?:corr?|correl|correlation|korr|korrelation|rho|ρ)"
_PAIR = "(?:v?ev?n|v?nv?e|eastnorth|northeast)"
_LON = "(?:[ew]|east|west)?"
_PLACE = {
    "name": NAME,
    "lon": (f"(?:ref)?{_LON}lon(?:g|gitude)?{_LON}|lng|(?:geogr)?lae?nge", "lon[a-z]*(?:wgs)?84"),
    "lat": (
        "(?:ref)?(?:n|north|south)?lat(?:itude)?(?:[ns]|north|south)?|(?:geogr)?breite",
        "lat[a-z]*(?:wgs)?84",
    ),
}
_TAGGED = re.compile(r"v_?e(?:ast)?[_ .-]([^\W_]+)", re.IGNORECASE)
# Words that fit a role by chance, such as a serial number, and count only beside their kin.
_KIN = {"uv": "ev", "zv": "xv", "sup": "seast", "sud": "sed"}
_SIGNED = {"lon": "lon", "lat": "lat", "ve": "east", "vn": "north", "vu": "up"}
# Beyond these a value is impossible, and only then may it be a code: -99 is a fine longitude.
_LARGEST = {"lon": 360, "lat": 90, "corr": 1}


def velocity_columns(
    names: Sequence[str], chosen: Mapping[str, str] | None = None
) -> dict[str, str]:
    """Return the column of each role found: ve, vn, vu, se, sn, su, corr, name, lon, lat.

    vx and vy count as east and north only without a vz, since the three may be geocentric.
    Two equal claims to a velocity or a sigma are an error, unless ve and vn are `chosen`.
    """
    chosen = chosen or {}
    ties: Ties = "neither" if {"ve", "vn"} <= chosen.keys() else "refuse"
    found = _untagged_columns(names, ties)
    if "ve" not in found and "vn" not in found:
        # Names may carry their frame, as in Ve_ITRF. Several frames are left to the user.
        tags = {tag[1] for name in names if (tag := _TAGGED.match(name))}
        tags = {tag for tag in tags if not re.search(ERROR, column_key(tag))}
        if len(tags) == 1:
            ending = re.compile(rf"[\W_]{re.escape(tags.pop())}(?![^\W_])", re.IGNORECASE)
            full = {ending.sub("", name): name for name in sorted(names, key=len)}
            found = {role: full[name] for role, name in _untagged_columns([*full], ties).items()}
    if "se" not in {**found, **chosen} and column_key(found.get("sn", "")) == "sn":
        del found["sn"]
    taken = {name.lower() for name in chosen.values()}
    return {**{role: name for role, name in found.items() if name.lower() not in taken}, **chosen}


def _untagged_columns(names: Sequence[str], ties: Ties) -> dict[str, str]:
    keys = [column_key(name) for name in names]
    names = [name for name, key in zip(names, keys) if _KIN.get(key, key) in keys]
    found = match_columns(names, _PLACE, "first")
    rates = match_columns(names, {f"v{axis}": _rate_patterns(axis)[:1] for axis in "enu"}, ties)
    if "ve" not in rates and "vn" not in rates:
        # A bare "east" is a coordinate, unless it has a rate's unit or the position is elsewhere.
        bare = [name for name in names if _may_be_rate(name, "lon" in found)]
        rates.update(match_columns(bare, {f"v{axis}": [_AXES[axis]] for axis in "enu"}, ties))
    if "ve" in rates or not any(re.fullmatch(f"{_RATE}z|z{_RATE}", key) for key in keys):
        loose = {f"v{axis}": _rate_patterns(axis)[1:] for axis in "enu"}
        rates = {
            **match_columns(names, {r: loose[r] for r in loose if r not in rates}, ties),
            **rates,
        }
    errors = {f"s{axis}": _sigma_patterns(axis, rates.get(f"v{axis}", "")) for axis in "enu"}
    errors["corr"] = [
        f"(?:{_CORRELATION}|[rc]){_PAIR}|{_PAIR}{_CORRELATION}",
        f"{_CORRELATION}(?:coeff?|coefficient)?",
    ]
    others = [name for name in names if name not in rates.values()]
    return {**found, **rates, **match_columns(others, errors, ties)}


def _may_be_rate(name: str, placed: bool) -> bool:
    unit = stated_unit(name)
    if unit is None:
        return placed
    return unit.days is not None or (placed and unit.metres < 0.1)


def geocentric_columns(names: Sequence[str]) -> dict[str, str]:
    """Return the column of each role found: x, y, z, vx, vy, vz, sx, sy, sz."""
    patterns = {}
    for axis in "xyz":
        rate = f"(?:{_RATE}{axis}|{axis}{_RATE}|d{axis}dt)"
        patterns[axis] = [f"(?:ref|pos|sta|ecef)?{axis}"]
        patterns[f"v{axis}"] = [rate]
        patterns[f"s{axis}"] = [f"(?:{ERROR}|s){rate}|{rate}{ERROR}"]
    return match_columns(names, patterns)


def as_stated(
    columns: Mapping[str, np.ndarray],
    names: Mapping[str, str],
    where: Callable[[str], object],
    labels: Sequence[object] | np.ndarray,
    progress: Progress,
) -> dict[str, np.ndarray]:
    """Return each role's column without codes, with east, north and up positive, as one sigma.

    `names` has those of ve and vn if there is a correlation. `where` turns a name into its place
    for a message, and `labels` name the rows.
    """
    result = {}
    for role, values in columns.items():
        name = names[role]
        # A sigma of 999 is no code: it says "do not trust this".
        sure = values > 0 if role[0] == "s" else np.abs(values) <= _LARGEST.get(role, -1)
        rest = without_codes(np.where(sure, np.nan, values), where(name), progress, labels)
        result[role] = np.where(sure, values, rest)
        if role in _SIGNED:
            result[role] = with_stated_sign(
                result[role], name, _SIGNED[role], where(name), progress
            )
        elif role[0] == "s":
            result[role] = as_one_sigma(result[role], name, where(name), progress)
    # Turning one axis round also turns the sense in which the two vary together.
    east, north = (is_reversed(names.get(role, ""), _SIGNED[role]) for role in ("ve", "vn"))
    if east != north and np.nan_to_num(result.get("corr", 0.0)).any():
        result["corr"] = -result["corr"]
        progress.warn(
            "{where}: its sign was reversed together with that of one velocity.",
            where=where(names["corr"]),
        )
    return result


def _rate_patterns(axis: str) -> list[str]:
    sure, loose = f"(?:{_AXES[axis]}|{_OPPOSITES[axis]})", f"(?:{_LOOSE_AXES[axis]})"
    return [f"(?:{_RATE}{sure}|{sure}{_RATE}|d{axis}dt)", f"(?:{_RATE}{loose}|{loose}{_RATE})"]


def _sigma_patterns(axis: str, rate_name: str) -> list[str]:
    """Return the patterns of a sigma, with those that name the velocity before the others."""
    sure, loose = _rate_patterns(axis)
    word = f"(?:{_AXES[axis]}|{_OPPOSITES[axis]})"
    if re.fullmatch(loose, column_key(rate_name)):
        sure, word = f"(?:{sure}|{loose})", f"(?:{word}|{_LOOSE_AXES[axis]})"
    return [
        f"s{axis}|(?:{ERROR}|[sde]){sure}|{sure}(?:{ERROR}|s)"
        f"|{_RATE}{ERROR}{word}|{word}{ERROR}{_RATE}",
        f"(?:{ERROR}|s){word}|{word}{ERROR}|s{axis}d",
    ]
