"""The usual names of a track's files, bands and fields."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime
from fnmatch import fnmatchcase
from pathlib import Path

from ....core.errors import InputError
from ....core.messages import listed
from ....core.text.columns import ERROR, column_key
from ....core.text.units import DAYS_IN_YEAR
from .parameters import AZIMUTH, MASK, PHI, SIGMA, THETA, VELOCITY

_RATE = "(?:mean)?(?:los)?(?:vel|velocity|rate)(?:los)?|vlos|los"
_LOOK = "(?:los|look|unit|uv|l)?"
_NAMES = {
    VELOCITY: f"{_RATE}|losdisp",
    SIGMA: f"(?:{_RATE}|v)?{ERROR}|{ERROR}(?:{_RATE}|v)",
    MASK: "mask(?:tempcoh)?",
    "LOOK_EAST": f"{_LOOK}(?:e|east)",
    "LOOK_NORTH": f"{_LOOK}(?:n|north)",
    "LOOK_UP": f"{_LOOK}(?:u|up)",
    "HEADING": "(?:head|heading)(?:angle)?|trackangle",
    "INCIDENCE": "(?:inc|incid|incidence)(?:angle)?",
    AZIMUTH: "(?:los)?azimuthangle",
    PHI: "lvphi",
    THETA: "lvtheta",
}
# Words that say how a file was processed, not to which track it belongs.
_FILLERS = {"geo", "mskd", "msk", "masked", "filt", "filtered", "ll"}
_RASTER_SUFFIXES = {".tif", ".tiff", ".vrt", ".grd", ".nc", ".img"}
_PASSES = {
    True: re.compile(r"(?<![a-z])(?:asc|ascending|\d{3}a)(?![a-z])"),
    False: re.compile(r"(?<![a-z])(?:dsc|desc|descending|\d{3}d)(?![a-z])"),
}
_INTERFEROGRAM = re.compile(r"_(\d{8})(?:T\d{6})?_(\d{8})(?:T\d{6})?_.*los_disp")


def part_named(name: str) -> str | None:
    """Return the part of a track that a field or a band of this name holds."""
    key = column_key(name)
    return next((part for part, pattern in _NAMES.items() if re.fullmatch(pattern, key)), None)


def only_one(found: Sequence[str], track: str, part: str) -> str | None:
    """Return the one name that was found, or None, and refuse to choose among several."""
    if len(found) > 1:
        raise InputError(
            "Track {track}: {names} could each be {part}. Name the right one in that parameter.",
            track=track,
            names=listed(found),
            part=part,
        )
    return found[0] if found else None


def velocity_files(folder: Path, pattern: str) -> list[Path]:
    """Return the velocity rasters of one folder: those that match `pattern`, or else by name."""
    if pattern:
        return matching_files(folder, pattern)
    packed = [path for path in folder.iterdir() if path.stem in ("velocity", "geo_velocity")]
    files = [path for path in _rasters(folder) if _parse(path)[0] == VELOCITY]
    files += [path for path in packed if path.suffix == ".h5"]
    for path in files:
        # vel and vel.mskd are one track, which must not count twice.
        only_one([p.name for p in files if _parse(p) == _parse(path)], folder.name, VELOCITY)
    # An archive that has been unpacked counts once.
    tables = {path.stem: path for path in sorted(folder.iterdir())[::-1] if is_egms_file(path)}
    return files + sorted(tables.values())


def is_egms_file(path: Path) -> bool:
    """Tell a table of EGMS's line-of-sight points by its columns, or its archive by its name."""
    if path.suffix.lower() == ".csv" and path.is_file():
        with path.open("rb") as file:
            header = file.readline(2000).decode("latin-1")
        return has_egms_fields(re.findall(r"\w+", header))
    return path.suffix.lower() == ".zip" and path.name.upper().startswith("EGMS_L2")


def has_egms_fields(names: Sequence[str]) -> bool:
    return {"meanvelocity", "loseast", "losup"} <= set(map(column_key, names))


def is_mintpy_export(velocity: Path) -> bool:
    """Tell MintPy's GeoTIFFs by the spelling of the files beside them."""
    spelt = ("velocityStd", "azimuthAngle", "incidenceAngle")
    return any(word in path.name for path in _rasters(velocity.parent) for word in spelt)


def interferogram_unit(velocity: Path) -> float | None:
    """Return the mm/yr that one metre of HyP3's displacement is, by the dates in its name."""
    match = _INTERFEROGRAM.search(velocity.name)
    try:
        first, last = (
            datetime.strptime(day, "%Y%m%d") for day in (match.groups() if match else ())
        )
    except ValueError:
        return None
    return 1000 * DAYS_IN_YEAR / abs(last - first).days if last != first else None


def is_ascending(name: str) -> bool | None:
    """Return the pass that a track's name states, as in "asc" or LiCSAR's "014A", or None."""
    stated = [kind for kind, pattern in _PASSES.items() if pattern.search(name.lower())]
    return stated[0] if len(stated) == 1 else None


def part_in_file_name(path: Path) -> str | None:
    return _parse(path)[0]


def matching_files(folder: Path, pattern: str) -> list[Path]:
    """Return the rasters whose name matches, with or without its extension, in any letter case."""
    return [
        path
        for path in _rasters(folder)
        if any(fnmatchcase(name.lower(), pattern.lower()) for name in (path.name, path.stem))
    ]


def companion(velocity: Path, part: str) -> Path | None:
    """Return the file of another part of a velocity raster's track.

    Its name differs from the velocity's only by the part. Where the folder holds one track
    alone, either name may also leave out words of the other.
    """
    own = _parse(velocity)[1]
    files = [*_rasters(velocity.parent), *_rasters(velocity.parent / "metadata")]
    parsed = {path: _parse(path) for path in files}
    candidates = {path: words for path, (kind, words) in parsed.items() if kind == part}
    found = [path for path, words in candidates.items() if words == own]
    if not found and all(words == own for kind, words in parsed.values() if kind == VELOCITY):
        found = [path for path, words in candidates.items() if words <= own or own <= words]
    only_one([path.name for path in found], velocity.name, part)
    return found[0] if found else None


def track_name(velocity: Path) -> str:
    """Return the file's name, or its folder's if it says no more than "velocity"."""
    folder = velocity.parents[1] if velocity.parent.name == "geo" else velocity.parent
    return velocity.stem if _parse(velocity)[1] else folder.name


def _rasters(folder: Path) -> list[Path]:
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    found = [p for p in paths if p.suffix.lower() in _RASTER_SUFFIXES and p.name[0] != "."]
    # GMTSAR keeps vel.grd in radar coordinates beside vel_ll.grd.
    geocoded = {path.name for path in found}
    return [path for path in found if f"{path.stem}_ll{path.suffix}" not in geocoded]


def _parse(path: Path) -> tuple[str | None, frozenset[str]]:
    """Return the part that a file's name ends on or holds, and the name's other words."""
    words = [w for w in re.split(r"[\W_]+", path.stem.lower()) if w and w not in _FILLERS]
    spans = [(end - size, end) for end in range(len(words), 0, -1) for size in (3, 2, 1)]
    # A lone letter within a name is as likely a direction of the compass or of the pass.
    spans.sort(key=lambda span: span[1] < len(words) and len("".join(words[slice(*span)])) < 2)
    for first, end in spans:
        part = part_named("".join(words[first:end])) if first >= 0 else None
        if part:
            return part, frozenset(words[:first] + words[end:])
    return None, frozenset(words)
